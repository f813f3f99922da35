/* The spaces whose points are one row of variables, and the parts of their tables that others share. */
#ifndef KH_SPACE_PLAIN_H
#define KH_SPACE_PLAIN_H

#include "problem/problem.h"

extern const kh_space kh_affine_space;   /* a plain system; the coordinates are the variables */
extern const kh_space kh_image_space;    /* the image of a map to one or several projective spaces */
extern const kh_space kh_embedded_space; /* given by equations; the variables are the coordinates */

void kh_describe_image(kh_text *text, const kh_problem *problem);
const char *kh_variable_name(kh_pool *pool, const kh_problem *problem, long index);
const kh_wire *kh_basis_wires(kh_circuit *circuit, const kh_problem *problem, const kh_wire *point);
kh_polys kh_basis_polynomials(kh_pool *pool, const kh_problem *problem, kh_poly *const *point);

#endif
