/* A step of the climb in floating point, in few unknowns. If m general linear forms w_i generate A_d from A_(d-1), each
 * element b is the sum of w_i (L_i b). Then y_k b is the sum of w_i (y_k L_i b), so the maps of the w_i into A_(d+1)
 * determine all the others. A sample of the commutation relations fixes those m maps. */
#ifndef KH_ALGEBRAIC_NARROW_STEP_H
#define KH_ALGEBRAIC_NARROW_STEP_H

#include "base/context.h"
#include "linear/dense.h"

typedef struct {
    long size, below, here, above; /* the dimensions of A_1, A_(d-1), A_d and A_(d+1) */
    long m;
} kh_step_shape;

/* For the step from a degree of 1 or more. */
kh_step_shape kh_step_shape_of(const long *dimensions, long degree);

/* In real arithmetic, roughly. Infinite where the step does not apply. */
double kh_narrow_step_flops(kh_step_shape shape);

/* From the stacked maps into A_d, and the forms of the next degree as unit rows in A_1 times A_d, to the stacked maps
 * into A_(d+1). Both stacks have orthonormal columns. False if the result fails a fresh relation. */
bool kh_narrow_step(kh_dense *next, kh_pool *pool, kh_step_shape shape, kh_dense maps, kh_dense forms,
                    kh_context *context);

#endif
