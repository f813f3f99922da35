/* The whole KM matrix in one degree (Betti, Panizzut and Telen, Definition 3.1): a column for each basis element of the
 * coordinate ring of X there, and a row for each equation times each basis element of the degree that is left. */
#ifndef KH_ALGEBRAIC_KM_MATRIX_H
#define KH_ALGEBRAIC_KM_MATRIX_H

#include "algebraic/model.h"
#include "base/context.h"

typedef struct {
    long degree;
    double rows, columns, rank;
} kh_km_shape;

/* The rank is taken modulo the job's prime, or a random one of 62 bits. */
kh_status kh_km_matrix_shape(kh_km_shape *shape, kh_model *model, const kh_series *series, long degree,
                             kh_context *context);

/* In Matrix Market format. The bases are the standard monomials in the coordinates, for grevlex. */
kh_status kh_km_matrix_write(const char *path, const kh_model *model, const kh_km_shape *shape,
                             bool only_independent_rows, kh_context *context);

#endif
