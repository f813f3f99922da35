#include "components/relations.h"

#include <flint/fmpz_lll.h>

enum { MARGIN_BITS = 32 };

/* Each of the sums, times 2^bits, gets the first that no short relation tells apart from it. */
static const long *alike(kh_pool *pool, acb_srcptr sums, long count, long bits) {
    KH_SCRATCH(scratch);
    fmpz_mat_struct *lattice = kh_new_integer_matrix(scratch, count, count + 2);
    acb_ptr scaled = kh_new_balls(scratch, 1);
    for (long i = 0; i < count; i++) {
        fmpz_one(fmpz_mat_entry(lattice, i, i));
        acb_mul_2exp_si(scaled, sums + i, bits);
        arf_get_fmpz(fmpz_mat_entry(lattice, i, count), arb_midref(acb_realref(scaled)), ARF_RND_NEAR);
        arf_get_fmpz(fmpz_mat_entry(lattice, i, count + 1), arb_midref(acb_imagref(scaled)), ARF_RND_NEAR);
    }
    /* Every vector whose squared length is within the bound lies in the span of the rows that are kept. A set has such
     * a vector, with its rounding. */
    fmpz *bound = kh_new_integers(scratch, 1);
    fmpz_set_si(bound, count + count * count / 2 + 1);
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    long kept = fmpz_lll_with_removal(lattice, NULL, bound, settings), *firsts = KH_NEW(pool, long, count);
    for (long i = 0; i < count; i++)
        for (long r = 0; r < kept;) {
            bool differ = !fmpz_equal(fmpz_mat_entry(lattice, r, i), fmpz_mat_entry(lattice, r, firsts[i]));
            firsts[i] += differ;
            r = differ ? 0 : r + 1;
        }
    return firsts;
}

/* The leading bits leave few sets, which later rounds join by more bits. */
void kh_join_by_relations(long *firsts, const kh_traces *traces, const long *chosen, long count) {
    KH_SCRATCH(scratch);
    long *sets = KH_NEW(scratch, long, traces->count), *leaders = KH_NEW(scratch, long, count), set_count = 0,
         largest = -traces->bits;
    acb_ptr sums = kh_new_balls(scratch, count);
    for (const long *point = chosen; point < chosen + count; point++) {
        if (firsts[*point] == *point)
            leaders[sets[*point] = set_count++] = *point;
        acb_ptr sum = sums + (sets[*point] = sets[firsts[*point]]);
        acb_add(sum, sum, traces->defects + *point, 2 * traces->bits);
        acb_get_mid(sum, sum);
    }
    for (long s = 0; s < set_count; s++)
        largest = acb_is_zero(sums + s) ? largest : KH_MAX(largest, kh_ball_exponent(sums + s));
    for (long more = KH_BITS_PER_POINT * set_count + MARGIN_BITS, bits = LONG_MIN; bits < traces->bits && set_count > 1;
         more *= 2) {
        bits = KH_MIN(more - largest, traces->bits);
        const long *same = alike(scratch, sums, set_count, bits);
        long *places = KH_NEW(scratch, long, set_count), left = 0;
        for (long s = 0; s < set_count; s++) {
            places[s] = same[s] == s ? left++ : places[same[s]];
            if (same[s] == s) {
                acb_swap(sums + places[s], sums + s);
                leaders[places[s]] = leaders[s];
            } else {
                acb_add(sums + places[s], sums + places[s], sums + s, 2 * traces->bits);
            }
        }
        for (long i = 0; i < count; i++)
            sets[chosen[i]] = places[sets[chosen[i]]];
        set_count = left;
    }
    for (long i = 0; i < count; i++)
        firsts[chosen[i]] = leaders[sets[chosen[i]]];
}
