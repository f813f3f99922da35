/* FLINT and Arb, whichever way they are packaged: Arb is apart from FLINT 2 and inside FLINT 3. */
#ifndef KH_BASE_LIBRARIES_H
#define KH_BASE_LIBRARIES_H

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* FLINT's headers use I as a name. */
#undef I

#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/acb_poly.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/nmod.h>
#else
#include <acb.h>
#include <acb_mat.h>
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#endif

typedef double complex kh_complex;
__extension__ typedef __int128 kh_int128;

/* glibc offers CMPLX to GCC alone. */
#define KH_COMPLEX(re, im) __builtin_complex((double)(re), (double)(im))
#define KH_UNUSED __attribute__((unused))

#define KH_PI 3.14159265358979323846
#define KH_MIN(a, b) ((a) < (b) ? (a) : (b))
#define KH_MAX(a, b) ((a) > (b) ? (a) : (b))
#define KH_COUNT(array) ((long)(sizeof(array) / sizeof *(array)))
/* Negative, zero or positive, as qsort wants it. */
#define KH_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#endif
