/* A general linear form t is constant on no component of positive dimension. So those components are what is left over
 * the field k(t), and their ideal is J = I : h^∞, for the leading coefficients h(t) of a basis in a product order
 * (Gianni, Trager and Zacharias). The isolated points are where a general element of J is a unit. */
#include "groebner/isolated.h"

#include "base/random.h"
#include "groebner/quotient.h"

/* In a small field, random choices often fail. */
enum { ATTEMPTS = 40 };

/* Adds the generators of one ideal to another, where variable j is variable j + shift. One with no place becomes 1. */
static void add_generators(kh_ideal *to, const kh_ideal *from, long shift) {
    for (const kh_mod_poly *f = from->polys; f < from->polys + from->count; f++) {
        KH_SCRATCH(scratch);
        int *exponents = KH_NEW(scratch, int, f->length * to->variables);
        for (long i = 0; i < f->length; i++)
            memcpy(exponents + i * to->variables + shift, kh_table_key(from->monomials, f->monomials[i]),
                   KH_MIN(from->variables, to->variables) * sizeof *exponents);
        kh_ideal_add_residues(to, exponents, f->coefficients, f->length);
    }
}

/* A Gröbner basis that need not be reduced. In an order that eliminates, F4 keeps to low degrees only on forms. */
static kh_status groebner_through_forms(kh_ideal *ideal, kh_budget *budget) {
    KH_SCRATCH(scratch);
    long n = ideal->variables;
    kh_ideal *forms = kh_ideal_new(scratch, n + 1, ideal->order, &ideal->prime);
    for (const kh_mod_poly *f = ideal->polys; f < ideal->polys + ideal->count; f++) {
        int *exponents = KH_NEW(scratch, int, f->length *(n + 1));
        long degree = 0;
        for (long i = 0; i < f->length; i++) {
            memcpy(exponents + i * (n + 1), kh_table_key(ideal->monomials, f->monomials[i]), n * sizeof *exponents);
            degree = KH_MAX(degree, kh_exponent_sum(exponents + i * (n + 1), n));
        }
        for (long i = 0; i < f->length; i++)
            exponents[i * (n + 1) + n] = (int)(degree - kh_exponent_sum(exponents + i * (n + 1), n));
        kh_ideal_add_residues(forms, exponents, f->coefficients, f->length);
    }
    KH_TRY(kh_ideal_groebner(forms, budget));
    ideal->polys = NULL;
    ideal->count = 0;
    add_generators(ideal, forms, 0);
    return KH_OK;
}

/* The same ideal with one more variable, the last, for a general linear form. */
static kh_ideal *with_linear_form(kh_pool *pool, const kh_ideal *ideal, kh_random *random) {
    long width = ideal->variables + 1;
    kh_ideal *graph = kh_ideal_new(pool, width, (kh_order){0}, &ideal->prime);
    int *exponents = KH_NEW(pool, int, width *width);
    ulong *coefficients = KH_NEW(pool, ulong, width);
    for (long j = 0; j < width; j++) {
        exponents[j * width + j] = 1;
        coefficients[j] = j + 1 < width ? kh_random_below(random, ideal->prime.mod.n) : 1;
    }
    kh_ideal_add_residues(graph, exponents, coefficients, width);
    add_generators(graph, ideal, 0);
    return graph;
}

static bool is_needed_over_fractions(const kh_ideal *basis, long index) {
    for (long i = 0; i < index; i++)
        if (kh_monomial_divides(kh_ideal_leading(basis, i), kh_ideal_leading(basis, index), basis->variables - 1))
            return false;
    return true;
}

/* The squarefree polynomial in the last variable whose roots are those of the leading coefficients. */
static const nmod_poly_struct *special_values(kh_pool *pool, const kh_ideal *basis) {
    long n = basis->variables - 1;
    nmod_poly_struct *product = kh_new_residue_polys(pool, 2, basis->prime.mod.n), *factor = product + 1;
    nmod_poly_one(product);
    for (long k = 0; k < basis->count; k++) {
        if (!is_needed_over_fractions(basis, k))
            continue;
        const kh_mod_poly *f = basis->polys + k;
        nmod_poly_zero(factor);
        for (long i = 0; i < f->length; i++) {
            const int *exponents = kh_table_key(basis->monomials, f->monomials[i]);
            if (!memcmp(exponents, kh_ideal_leading(basis, k), n * sizeof *exponents))
                nmod_poly_set_coeff_ui(factor, exponents[n], f->coefficients[i]);
        }
        nmod_poly_mul(product, product, factor);
    }
    nmod_poly_derivative(factor, product);
    nmod_poly_gcd(factor, factor, product);
    /* A root whose multiplicity the prime divides would be lost. */
    if ((ulong)nmod_poly_degree(product) < product->mod.n)
        nmod_poly_div(product, product, factor);
    return product;
}

/* Adds z h(t) - 1, for the first variable z and the last one t. */
static void invert_univariate(kh_ideal *ideal, const nmod_poly_t h) {
    KH_SCRATCH(scratch);
    long width = ideal->variables;
    int *exponents = KH_NEW(scratch, int, (h->length + 1) * width);
    ulong *coefficients = KH_NEW(scratch, ulong, h->length + 1);
    for (long i = 0; i < h->length; i++) {
        exponents[i * width] = 1;
        exponents[i * width + width - 1] = (int)i;
        coefficients[i] = h->coeffs[i];
    }
    coefficients[h->length] = h->mod.n - 1;
    kh_ideal_add_residues(ideal, exponents, coefficients, h->length + 1);
}

/* Adds z g - 1 for the last variable z, or else g. It is a sum of the elements of `basis` that are free of its first
 * variable, times the factors. */
static void add_combination(kh_ideal *ideal, const kh_ideal *basis, const ulong *factors, bool inverts) {
    KH_SCRATCH(scratch);
    long width = ideal->variables, known = basis->monomials->count;
    nmod_t mod = ideal->prime.mod;
    int *exponents = KH_NEW(scratch, int, (known + 1) * width);
    ulong *coefficients = KH_NEW(scratch, ulong, known + 1);
    for (long k = 0; k < basis->count && !kh_ideal_leading(basis, k)[0]; k++) {
        const kh_mod_poly *f = basis->polys + k;

        for (long i = 0; i < f->length; i++) {
            long m = f->monomials[i];
            memcpy(exponents + m * width, kh_table_key(basis->monomials, m) + 1, (width - 1) * sizeof *exponents);
            exponents[m * width + width - 1] = inverts;
            coefficients[m] = nmod_addmul(coefficients[m], factors[k], f->coefficients[i], mod);
        }
    }
    coefficients[known] = inverts ? mod.n - 1 : 0;
    kh_ideal_add_residues(ideal, exponents, coefficients, known + 1);
}

/* KH_UNSUITABLE if the combination is 0 at an isolated point: that is where some element of the basis is not. */
static kh_status check_combination(const kh_ideal *graph, const kh_ideal *basis, const ulong *factors,
                                   kh_budget *budget) {
    for (long k = 0; k < basis->count && !kh_ideal_leading(basis, k)[0]; k++) {
        KH_SCRATCH(scratch);
        kh_ideal *missed = kh_ideal_new(scratch, basis->variables, (kh_order){0}, &basis->prime);
        ulong *only = KH_NEW(scratch, ulong, basis->count);
        only[k] = 1;
        add_generators(missed, graph, 0);
        add_combination(missed, basis, factors, false);
        add_combination(missed, basis, only, true);
        KH_TRY(kh_ideal_groebner(missed, budget));
        if (kh_ideal_colength(missed))
            return KH_UNSUITABLE;
    }
    return KH_OK;
}

/* A linear form that is constant on a curve leaves that curve in the part, where it shows. */
static kh_status try_to_isolate(kh_ideal **part, kh_pool *pool, const kh_ideal *ideal, bool is_checked,
                                kh_random *random, kh_budget *budget) {
    KH_SCRATCH(scratch);
    long n = ideal->variables;
    kh_ideal *graph = with_linear_form(scratch, ideal, random),
             *over_line = kh_ideal_new(scratch, n + 1, (kh_order){KH_LEX, .eliminated = n}, &ideal->prime),
             *saturated = kh_ideal_new(scratch, n + 2, (kh_order){KH_GREVLEX, .eliminated = 1}, &ideal->prime);
    KH_TRY(kh_ideal_groebner(graph, budget));
    add_generators(over_line, graph, 0);
    KH_TRY(groebner_through_forms(over_line, budget));
    add_generators(saturated, graph, 1);
    invert_univariate(saturated, special_values(scratch, over_line));
    KH_TRY(groebner_through_forms(saturated, budget));
    ulong *factors = KH_NEW(scratch, ulong, saturated->count);
    for (long k = 0; k < saturated->count; k++)
        factors[k] = kh_random_below(random, ideal->prime.mod.n);
    *part = kh_ideal_new(pool, n + 2, (kh_order){0}, &ideal->prime);
    add_generators(*part, graph, 0);
    add_combination(*part, saturated, factors, true);
    KH_TRY(kh_ideal_groebner(*part, budget));
    return !is_checked                    ? KH_OK
           : kh_ideal_colength(*part) < 0 ? KH_UNSUITABLE
                                          : check_combination(graph, saturated, factors, budget);
}

kh_status kh_isolated_part(kh_ideal **part, kh_pool *pool, const kh_ideal *ideal, bool is_checked, kh_budget *budget) {
    kh_random random = kh_random_stream(ideal->prime.mod.n, 0);
    kh_status status = KH_UNSUITABLE;
    for (long attempt = 0; attempt < ATTEMPTS && status == KH_UNSUITABLE; attempt++)
        status = try_to_isolate(part, pool, ideal, is_checked, &random, budget);
    return status == KH_UNSUITABLE ? KH_GAVE_UP : status;
}

kh_status kh_ideal_degrees(long *degrees, kh_ideal *ideal, kh_polys cuts, long least, kh_budget *budget) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = kh_ring_new(scratch, ideal->variables, NULL);
    for (long d = 0; d <= cuts.count; d++) {
        kh_ideal *part = ideal;
        if (d && !kh_ideal_add(ideal, kh_poly_moved(scratch, ring, cuts.at[d - 1], NULL)))
            return KH_GAVE_UP;
        if (d < least)
            continue;
        KH_TRY(kh_ideal_groebner(ideal, budget));
        if (d < cuts.count)
            KH_TRY(kh_isolated_part(&part, scratch, ideal, false, budget));
        degrees[d] = kh_ideal_colength(part);
    }
    return KH_OK;
}
