/* Vectors and matrices of expressions. A matrix of one entry is a scalar. Each function fails at `place` if shapes do
 * not fit, or past the limit on steps. */
#ifndef KH_JOB_MATRICES_H
#define KH_JOB_MATRICES_H

#include "job/parser.h"

static inline kh_value kh_scalar_value(const kh_expression *node) {
    return (kh_value){.scalar = node};
}

/* "a scalar", "a vector of 3" or "a 2 x 3 matrix". */
const char *kh_shape_name(kh_pool *pool, kh_value value);

/* With entries that are yet to be set. */
kh_status kh_matrix_new(kh_value *out, const kh_parser *parser, long rows, long columns, kh_place place);
kh_value kh_value_settled(kh_value value);
/* Scalars make a vector, and vectors the rows of a matrix. */
kh_status kh_value_list(kh_value *out, const kh_parser *parser, const kh_value *items, long count, kh_place place);
/* The constant 0 fits any shape. */
kh_status kh_value_sum(kh_value *out, const kh_parser *parser, const kh_value *summands, long count, kh_place place);
kh_status kh_value_product(kh_value *out, const kh_parser *parser, kh_value a, kh_value b, kh_place place);
/* The exponent is not negative. */
kh_status kh_matrix_power(kh_value *out, const kh_parser *parser, kh_value base, long exponent, kh_place place);
kh_status kh_matrix_identity(kh_value *out, const kh_parser *parser, long size, kh_place place);
kh_status kh_value_transposed(kh_value *out, const kh_parser *parser, kh_value value, kh_place place);
kh_status kh_expect_square(const kh_parser *parser, kh_value value, const char *user, kh_place place);
/* Of a square one. */
kh_status kh_value_determinant(const kh_expression **out, const kh_parser *parser, kh_value value, kh_place place);

#endif
