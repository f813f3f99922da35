/* The first stage of the algebraic method: all that one prime can tell. */
#ifndef KH_ALGEBRAIC_COUNT_H
#define KH_ALGEBRAIC_COUNT_H

#include "algebraic/algebraic.h"

typedef struct {
    kh_model *model;
    kh_prime prime;
    bool has_km; /* the equations have finitely many solutions on X */
    kh_km_result km;
    long upper;
    kh_exact_route route; /* by which `quotient` was found */
    kh_quotient quotient;
    long colength, distinct; /* of the isolated solutions, or -1 where the budget did not reach */
    bool has_univariate;
    kh_univariate univariate;
    long *form;
    long singular;
} kh_modular_count;

kh_status kh_count_modulo_prime(kh_modular_count *count, kh_pool *pool, kh_model *model, kh_budget *budget,
                                kh_context *context);

/* The number of points of X that solve the equations and are the image of no solution, as far as it can be told. */
long kh_count_boundary(const kh_modular_count *count);

/* What the KM method costs at least, for so many solutions. */
double kh_km_work(double points, long coordinates);

#endif
