/* Term orders, and generators modulo a prime. */
#include "base/sort.h"
#include "groebner/groebner.h"

long kh_order_degree(const kh_order *order, const int *exponents, long width) {
    if (!order->grading)
        return kh_exponent_sum(exponents, width);
    long degree = 0;
    for (long j = 0; j < width; j++)
        degree += (long)order->grading[j] * exponents[j];
    return degree;
}

int kh_order_compare(const kh_order *order, const int *a, const int *b, long width) {
    long gap = kh_exponent_sum(a, order->eliminated) - kh_exponent_sum(b, order->eliminated);
    for (long j = order->eliminated - 1; order->kind == KH_TWO_BLOCKS && j >= 0 && !gap; j--)
        gap = b[j] - a[j];
    if (!gap && order->kind != KH_LEX)
        gap = kh_order_degree(order, a, width) - kh_order_degree(order, b, width);
    for (long j = 0; j < width && !gap; j++)
        gap = order->kind == KH_GREVLEX || order->kind == KH_TWO_BLOCKS ? b[width - 1 - j] - a[width - 1 - j]
                                                                        : a[j] - b[j];
    return KH_COMPARE(gap, 0);
}

kh_mod_poly kh_mod_poly_copy(kh_pool *pool, const kh_mod_poly *f) {
    return (kh_mod_poly){f->length, KH_COPY(pool, int, f->monomials, f->length),
                         KH_COPY(pool, ulong, f->coefficients, f->length)};
}

uint64_t kh_monomial_mask(const int *exponents, long width) {
    long bits = KH_MAX(1, 64 / KH_MAX(width, 1));
    bits = KH_MIN(bits, 32);
    uint64_t mask = 0;
    for (long j = 0; j < width; j++)
        mask |= ((UINT64_C(1) << KH_MIN(exponents[j], bits)) - 1) << (j * bits % 64);
    return mask;
}

kh_ideal *kh_ideal_new(kh_pool *pool, long variables, kh_order order, const kh_prime *prime) {
    kh_ideal *ideal = KH_NEW(pool, kh_ideal, 1);
    *ideal = (kh_ideal){.pool = pool,
                        .prime = *prime,
                        .order = order,
                        .variables = variables,
                        .monomials = kh_table_new(pool, variables),
                        .threads = 1,
                        .simd = kh_simd_allowed()};
    return ideal;
}

typedef struct {
    const kh_ideal *ideal;
    const int *exponents;
} term_list;

static int larger_first(const void *context, long a, long b) {
    const term_list *list = context;
    long width = list->ideal->variables;
    return kh_order_compare(&list->ideal->order, list->exponents + b * width, list->exponents + a * width, width);
}

void kh_ideal_add_residues(kh_ideal *ideal, const int *exponents, const ulong *coefficients, long count) {
    KH_SCRATCH(scratch);
    const long *order = kh_sorted_indices(scratch, count, larger_first, &(term_list){ideal, exponents});
    kh_mod_poly f = {0, KH_NEW(ideal->pool, int, count), KH_NEW(ideal->pool, ulong, count)};
    for (long i = 0; i < count; i++) {
        if (!coefficients[order[i]])
            continue;
        f.monomials[f.length] = (int)kh_table_add(ideal->monomials, exponents + order[i] * ideal->variables);
        f.coefficients[f.length++] = coefficients[order[i]];
    }
    if (!f.length)
        return;
    nmod_t mod = ideal->prime.mod;
    _nmod_vec_scalar_mul_nmod(f.coefficients, f.coefficients, f.length, nmod_inv(f.coefficients[0], mod), mod);
    KH_PUSH(ideal->pool, ideal->polys, ideal->count, f);
}

bool kh_ideal_add(kh_ideal *ideal, const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    ulong *residues = KH_NEW(scratch, ulong, terms.count);
    for (long i = 0; i < terms.count; i++)
        if (!kh_number_reduce(residues + i, terms.coefficients + i, &ideal->prime))
            return false;
    kh_ideal_add_residues(ideal, terms.exponents, residues, terms.count);
    return true;
}

int *kh_ideal_leading_exponents(kh_pool *pool, const kh_ideal *ideal) {
    int *exponents = KH_NEW(pool, int, ideal->count * ideal->variables);
    for (long i = 0; i < ideal->count; i++)
        memcpy(exponents + i * ideal->variables, kh_ideal_leading(ideal, i), ideal->variables * sizeof *exponents);
    return exponents;
}
