/* All that differs between the releases of FLINT, Arb and lrcalc. Arb is apart from FLINT 2 and inside FLINT 3. */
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
#include <flint/fmpz_poly_factor.h>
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
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#include <flint/nmod.h>
#else
#include <acb.h>
#include <acb_mat.h>
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#endif

#if __FLINT_RELEASE >= 30200
typedef dot_params_t kh_dot_plan;
#define kh_plan_dot _nmod_vec_dot_params
#else
typedef int kh_dot_plan;
#define kh_plan_dot _nmod_vec_dot_bound_limbs
#endif

/* FLINT's view of entries that lie row after row. Before release 3.3 it needs room for a pointer to each row. */
static inline nmod_mat_struct kh_nmod_mat_view(ulong *entries, long rows, long columns, nmod_t mod, ulong **starts) {
    for (long i = 0; i < rows; i++)
        starts[i] = entries + i * columns;
#if __FLINT_RELEASE >= 30300
    return (nmod_mat_struct){.entries = entries, .r = rows, .c = columns, .stride = columns, .mod = mod};
#else
    return (nmod_mat_struct){.entries = entries, .r = rows, .c = columns, .rows = starts, .mod = mod};
#endif
}

/* lrcalc takes many short names, so a file that needs it says so before its first include. Release 1 jumps where memory
 * runs out, and release 2 returns -1. */
#if defined(KH_NEEDS_LRCALC) && __has_include(<lrcalc/schur.h>)
#include <lrcalc/ivlincomb.h>
#include <lrcalc/schur.h>
typedef ivector kh_partition;
#define kh_lr_coefficient schur_lrcoef
#define KH_LRCALC_HAS_JUMPED() false
#elif defined(KH_NEEDS_LRCALC)
#include <lrcalc/alloc.h>
#include <lrcalc/symfcn.h>
typedef vector kh_partition;
#define kh_lr_coefficient lrcoef
#define KH_LRCALC_HAS_JUMPED() setjmp(lrcalc_panic_frame)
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
