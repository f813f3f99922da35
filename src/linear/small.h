/* Complex matrices that are too small for LAPACK to pay, stored by rows. */
#ifndef KH_LINEAR_SMALL_H
#define KH_LINEAR_SMALL_H

#include "base/libraries.h"

static inline double kh_size(kh_complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* Gauss-Jordan elimination on n rows of `columns` numbers: [A | B] becomes [I | inverse(A) B]. Pivots are chosen as if
 * the rows of A were of one size. False if A is singular. */
bool kh_small_solve(kh_complex *rows, long n, long columns);

#endif
