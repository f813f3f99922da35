/* Loos's method: the roots modulo a prime are lifted by Newton's method, and tried. Nothing is factored over Q. */
#include "poly/roots.h"

/* Primes from here on seldom divide a discriminant. Whichever is taken, all rational roots are found. */
enum { PRIME_BITS = 30 };
static const ulong FIRST_PRIME = UWORD(1) << PRIME_BITS;

static void release_factors(void *factors) {
    nmod_poly_factor_clear(factors);
}

/* Modulo a prime that keeps the degree, and keeps the roots apart. */
static const nmod_poly_struct *good_reduction(kh_pool *pool, const fmpz_poly_t f) {
    for (ulong prime = n_nextprime(FIRST_PRIME, 1);; prime = n_nextprime(prime, 1)) {
        nmod_poly_struct *reduced = kh_new_residue_polys(pool, 1, prime);
        fmpz_poly_get_nmod_poly(reduced, f);
        if (reduced->length == f->length && nmod_poly_is_squarefree(reduced))
            return reduced;
    }
}

static void evaluate_modulo(fmpz_t value, const fmpz_poly_t f, const fmpz_t root, const fmpz_t modulus) {
    fmpz_zero(value);
    for (long i = f->length - 1; i >= 0; i--) {
        fmpz_mul(value, value, root);
        fmpz_add(value, value, f->coeffs + i);
        fmpz_mod(value, value, modulus);
    }
}

/* From a simple root modulo the prime to one modulo its power, which goes to `modulus`. The slope needs half the
 * digits. */
static void lift_root(fmpz_t root, fmpz_t modulus, const fmpz_poly_t f, const fmpz_poly_t derivative, ulong prime,
                      ulong exponent) {
    KH_SCRATCH(scratch);
    fmpz *value = kh_new_integers(scratch, 2), *slope = value + 1;
    if (exponent == 1) {
        fmpz_set_ui(modulus, prime);
        return;
    }
    lift_root(root, modulus, f, derivative, prime, (exponent + 1) / 2);
    evaluate_modulo(slope, derivative, root, modulus);
    fmpz_invmod(slope, slope, modulus);
    fmpz_set_ui(modulus, prime);
    fmpz_pow_ui(modulus, modulus, exponent);
    evaluate_modulo(value, f, root, modulus);
    fmpz_submul(root, value, slope);
    fmpz_mod(root, root, modulus);
}

fmpq *kh_rational_roots(long *count, kh_pool *pool, const fmpz_poly_t f) {
    KH_SCRATCH(scratch);
    const nmod_poly_struct *reduced = good_reduction(scratch, f);
    nmod_poly_factor_struct *linear = kh_pool_objects(scratch, 1, sizeof *linear, release_factors);
    nmod_poly_factor_init(linear);
    nmod_poly_roots(linear, reduced, 0);
    fmpq *roots = kh_new_rationals(pool, linear->num), *value = kh_new_rationals(scratch, 1);
    fmpz *root = kh_new_integers(scratch, 2), *modulus = root + 1;
    /* A rational root times the leading coefficient is an integer, and by Cauchy's bound below twice the height. */
    ulong bits = (ulong)labs(fmpz_poly_max_bits(f)) + 2;
    fmpz_poly_struct *derivative = kh_new_integer_polys(scratch, 1);
    fmpz_poly_derivative(derivative, f);
    *count = 0;
    for (long i = 0; i < linear->num; i++) {
        fmpz_set_ui(root, nmod_neg(nmod_poly_get_coeff_ui(linear->p + i, 0), reduced->mod));
        lift_root(root, modulus, f, derivative, reduced->mod.n, bits / PRIME_BITS + 1);
        fmpz_mul(root, root, fmpz_poly_lead(f));
        fmpz_smod(root, root, modulus);
        fmpq *candidate = roots + *count;
        fmpq_set_fmpz_frac(candidate, root, fmpz_poly_lead(f));
        /* The numerator of a root divides the constant term, which spares almost every evaluation. */
        if (!fmpz_divisible(f->coeffs, fmpq_numref(candidate)))
            continue;
        fmpz_poly_evaluate_fmpq(value, f, candidate);
        *count += fmpq_is_zero(value);
    }
    return roots;
}
