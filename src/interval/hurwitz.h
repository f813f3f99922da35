/* Where the eigenvalues of all matrices in a box lie, by the criterion of Routh and Hurwitz. */
#ifndef KH_INTERVAL_HURWITZ_H
#define KH_INTERVAL_HURWITZ_H

#include "base/pool.h"

/* All real parts are negative, or one is positive. */
typedef enum { KH_UNDECIDED_STABILITY, KH_STABLE, KH_UNSTABLE } kh_stability;

/* The entries come by rows. If the matrix is known to be real, their imaginary parts are not looked at. */
kh_stability kh_matrix_stability(acb_srcptr entries, long n, bool is_real, long bits);

#endif
