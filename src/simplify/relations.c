#include "simplify/relations.h"

#include "base/random.h"
#include "base/sort.h"
#include "poly/span.h"

static const ulong PRIME = 2147483647;
/* Each monomial goes into this many columns of a sketch, which has some more columns than twice its rows. */
enum { SPREAD = 3, SPARE_COLUMNS = 8 };
static const double WORK_PER_TERM = 50;

double kh_addition_work(const kh_poly *f) {
    double words = 1 + (double)(labs(fmpz_mpoly_max_bits(f->re->zpoly)) + fmpq_height_bits(f->re->content)) / 64;
    return (double)kh_poly_length(f) * words * (WORK_PER_TERM + words);
}

static int simpler_first(const void *context, long a, long b) {
    kh_poly *const *at = context;
    int by_degree = KH_COMPARE(kh_poly_degree(at[a]), kh_poly_degree(at[b])),
        by_length = KH_COMPARE(kh_poly_length(at[a]), kh_poly_length(at[b]));
    return by_degree ? by_degree : by_length ? by_length : KH_COMPARE(a, b);
}

long *kh_simplest_first(kh_pool *pool, kh_polys polys) {
    return kh_sorted_indices(pool, polys.count, simpler_first, polys.at);
}

/* True proves that the parts of `degree` or more are independent: the sketch is a linear image of their integer
 * coefficients modulo a prime, and so its rank can only be lower. */
static bool are_independent(kh_polys polys, long degree) {
    KH_SCRATCH(scratch);
    long n = polys.at[0]->ring->size, columns = 2 * polys.count + SPARE_COLUMNS;
    nmod_mat_struct *sketch = kh_new_residue_matrix(scratch, polys.count, columns, PRIME);
    ulong *exponents = KH_NEW(scratch, ulong, n);
    for (long i = 0; i < polys.count; i++) {
        const fmpz_mpoly_struct *f = polys.at[i]->re->zpoly;
        for (long t = 0; t < f->length; t++) {
            uint64_t hash = 0;
            long total = 0;
            fmpz_mpoly_get_term_exp_ui(exponents, f, t, polys.at[i]->ring->context->zctx);
            for (long j = 0; j < n; j++) {
                total += (long)exponents[j];
                hash = exponents[j] ? kh_mix(hash + exponents[j] * n + j) : hash;
            }
            ulong residue = fmpz_fdiv_ui(f->coeffs + t, PRIME);
            for (int k = 0; total >= degree && k < SPREAD; k++) {
                hash = kh_mix(hash + 1);
                ulong *entry = &nmod_mat_entry(sketch, i, hash % columns);
                *entry = (*entry + residue * (hash >> 33)) % PRIME;
            }
        }
    }
    return nmod_mat_rank(sketch) == polys.count;
}

/* The order is graded, so a remainder has the least degree that the earlier polynomials allow. */
kh_poly **kh_low_remainders(kh_pool *pool, kh_polys polys, long degree, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_poly **remainders = KH_NEW(pool, kh_poly *, polys.count);
    if (!polys.count || !kh_budget_spend(budget, pow((double)polys.count, 3) / 2) || are_independent(polys, degree))
        return remainders;
    const long *order = kh_simplest_first(scratch, polys);
    kh_span *span = kh_span_new(scratch, polys.at[0]->ring);
    kh_poly *no_tag = kh_poly_new(scratch, polys.at[0]->ring);
    double work = 0;
    for (long i = 0; i < polys.count && kh_budget_spend(budget, work); i++) {
        kh_poly *f = kh_poly_copy(scratch, polys.at[order[i]]);
        kh_span_insert(span, f, no_tag);
        work += kh_addition_work(f);
        if (kh_poly_degree(f) < degree)
            remainders[order[i]] = kh_poly_copy(pool, f);
    }
    return remainders;
}
