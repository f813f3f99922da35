/* From the Krylov sequences of a form to its points, modulo a prime of the vector kernels. Beside the sequences, which
 * are cubic, schoolbook arithmetic in vectors costs little, and up to some thousand points it beats fast
 * multiplication. */
#ifndef KH_ALGEBRAIC_RECURRENCE_H
#define KH_ALGEBRAIC_RECURRENCE_H

#include "algebraic/univariate.h"
#include "groebner/kernel.h"

/* Row 0 is L(T^k) and row j + 1 is L(x_j T^k), for k below twice the dimension; of the later rows, half suffices. False
 * unless the recurrence of row 0 has that dimension as its degree. */
bool kh_univariate_from_series(kh_univariate *out, kh_pool *pool, kh_residues series, const kh_row_kernel *kernel,
                               const kh_modulus *modulus);

#endif
