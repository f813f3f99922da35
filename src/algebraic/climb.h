/* The Khovanskii-Macaulay method, one degree at a time. Let A be the polynomial ring in the coordinates modulo the
 * relations of X and the equations. The kernel of the KM matrix in degree d is the dual of A_d. And A_(d+1) is
 * A_d times A_1, modulo commutation and the forms of degree d + 1, so the whole matrix is never formed. */
#ifndef KH_ALGEBRAIC_CLIMB_H
#define KH_ALGEBRAIC_CLIMB_H

#include "base/limits.h"
#include "base/table.h"
#include "poly/poly.h"

/* A monomial is one of the degree below, times a coordinate. */
typedef struct {
    int parent, coordinate;
} kh_factors;

typedef struct {
    long count;
    const kh_number *coefficients;
    kh_factors *monomials;
} kh_graded_form;

typedef struct {
    kh_graded_form *forms;
    kh_factors *monomials; /* those that divide a term of a higher form */
    long form_count, monomial_count;
} kh_graded_layer;

typedef struct {
    long size; /* the number of coordinates */
    long top_degree;
    kh_graded_layer *layers;
} kh_graded_system;

kh_graded_system kh_graded_system_new(kh_pool *pool, kh_polys forms, long size);

/* Entries of the field's own type, stored by rows. */
typedef struct {
    long rows, columns;
    void *data;
} kh_matrix;

typedef struct kh_climb kh_climb;

typedef struct {
    size_t size; /* of an entry */
    bool (*convert)(const kh_climb *climb, void *entry, const kh_number *value);
    void (*add_multiple)(const kh_climb *climb, void *row, const void *other, const void *factor, long count);
    void (*multiply)(const kh_climb *climb, kh_matrix out, kh_matrix a, kh_matrix b);
    /* The maps into the next degree, given its forms as rows in A_1 times A_d. In the first step the rows are in the
     * coordinates, and the result is their images in A_1. The old maps are not read after it. */
    kh_status (*step)(kh_matrix *maps, kh_pool *pool, kh_climb *climb, kh_matrix forms);
} kh_field;

struct kh_climb {
    const kh_field *field;
    void *state; /* the field's */
    const kh_graded_system *system;
    const kh_limits *limits;
    kh_error *error;
    kh_pool *pool, *pools[2];
    long degree, dimension, below; /* the dimensions of A_d and of A_(d-1) */
    kh_matrix linear;              /* the coordinates in the basis y of A_1 */
    kh_matrix maps;                /* row k * below + a is y_k times element a of A_(d-1) */
    kh_matrix monomials;           /* those of the layer, in A_d */
};

kh_climb kh_climb_new(kh_pool *pool, const kh_field *field, void *state, const kh_graded_system *system,
                      const kh_limits *limits, kh_error *error);

/* KH_UNSUITABLE if the field cannot do it: a coefficient has no residue, or a rank is lost in rounding. */
kh_status kh_climb_step(kh_climb *climb);

#endif
