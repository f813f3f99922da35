/* Gröbner bases modulo a prime, by matrices in the manner of Faugère's F4. */
#ifndef KH_GROEBNER_GROEBNER_H
#define KH_GROEBNER_GROEBNER_H

#include "base/context.h"
#include "base/table.h"
#include "groebner/trace.h"
#include "poly/poly.h"

typedef enum { KH_GREVLEX, KH_GRLEX, KH_LEX, KH_TWO_BLOCKS } kh_order_kind;

/* The first variable is the largest. Monomials are compared by their degree in the first `eliminated` variables, and
 * then as `kind` says; two blocks are by grevlex in those variables, and then in the rest. `grading`, if not null,
 * gives the degrees of the variables. */
typedef struct {
    kh_order_kind kind;
    long eliminated;
    const int *grading;
} kh_order;

/* Terms in decreasing order; a monomial is its number in the ideal's table. */
typedef struct {
    long length;
    int *monomials;
    ulong *coefficients;
} kh_mod_poly;

typedef struct {
    kh_pool *pool;
    kh_prime prime;
    kh_order order;
    long variables;
    kh_table *monomials;
    kh_mod_poly *polys;
    long count;
    int threads; /* 1 unless it is set; like the vector width, it changes no result and no budget */
    kh_simd simd;
} kh_ideal;

kh_mod_poly kh_mod_poly_copy(kh_pool *pool, const kh_mod_poly *f);

kh_ideal *kh_ideal_new(kh_pool *pool, long variables, kh_order order, const kh_prime *prime);

/* Positive if a is the larger monomial. */
int kh_order_compare(const kh_order *order, const int *a, const int *b, long width);
long kh_order_degree(const kh_order *order, const int *exponents, long width);

/* Adds the monic multiple of a polynomial with distinct monomials, unless it is zero. */
void kh_ideal_add_residues(kh_ideal *ideal, const int *exponents, const ulong *coefficients, long count);

/* False if a coefficient has no residue. */
bool kh_ideal_add(kh_ideal *ideal, const kh_poly *f);

static inline const int *kh_ideal_leading(const kh_ideal *ideal, long index) {
    return kh_table_key(ideal->monomials, ideal->polys[index].monomials[0]);
}

/* The leading exponents, one after another. */
int *kh_ideal_leading_exponents(kh_pool *pool, const kh_ideal *ideal);

/* Replaces the generators by the reduced Gröbner basis, by increasing leading monomial. KH_GAVE_UP past the budget. */
kh_status kh_ideal_groebner(kh_ideal *ideal, kh_budget *budget);

/* The same, with a trace. It takes longer, since every row is reduced by itself. */
kh_status kh_ideal_groebner_traced(kh_trace *trace, kh_pool *pool, kh_ideal *ideal, kh_budget *budget);

static inline bool kh_monomial_divides(const int *a, const int *b, long width) {
    for (long j = 0; j < width; j++)
        if (a[j] > b[j])
            return false;
    return true;
}

/* A summary with the property that a | b implies mask(a) & ~mask(b) == 0. */
uint64_t kh_monomial_mask(const int *exponents, long width);

#endif
