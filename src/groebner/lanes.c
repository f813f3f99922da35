/* The arithmetic of a replay, compiled once for each vector width. A column gathers what the pivots to its left put
 * into it, so its sums stay in registers and are reduced once. */
#include "groebner/lanes.h"

#include "groebner/words.h"

/* A word holds two lanes. The widest vector holds two rows, so a block's height is even. */
enum { ROW_WORDS = KH_REPLAY_LANES / 2, ABREAST = 4 };

/* The words of `residues` that go with vector v of a column. */
static inline words beside(const uint32_t *residues, long v) {
#if KH_WORDS == 8
    (void)v;
    return (words)_mm512_broadcast_i64x4(_mm256_loadu_si256((const __m256i *)residues));
#else
    return ((const words *)residues)[v % (ROW_WORDS / KH_WORDS)];
#endif
}

/* The entries of vector v, less the sums for its even and its odd lanes over 2^32. The sums are below p 2^32. */
static inline words less_sums(words entries, const words sums[2], const kh_lanes *state, long v) {
    words pair = {0};
    EACH (half, 2) {
        words p = lane_of(beside(state->primes, v), half), inverse = lane_of(beside(state->negated_inverses, v), half);
        pair |= folded(lane_of(entries, half) + p - folded(montgomery(sums[half], p, inverse), p), p) << 32 * half;
    }
    return pair;
}

/* For `width` vectors of a column from number `first` on, which is a multiple of ABREAST where a row takes several.
 * `width` is a constant in each copy. Two products add less than p to the high half of a sum. */
static inline __attribute__((always_inline)) void gather_abreast(const kh_lanes *state, long column, long count,
                                                                 long first, long width) {
    const words *block = (const words *)state->block + first;
    const long stride = state->height * ROW_WORDS / KH_WORDS;
    words sums[ABREAST][2] = {{{0}}};
    for (const kh_replay_term *term = state->chosen, *end = term + count; term < end; term += 2) {

        const words *left = block + term[0].lead * stride, *right = block + term[1].lead * stride;
        EACH (v, width) {
            words a = beside(state->coefficients[term[0].offset], v), p = beside(state->primes, v),
                  b = term + 1 < end ? beside(state->coefficients[term[1].offset], v) : spread(0);
            sums[v][0] = folded(sums[v][0] + (times(left[v], a) + times(right[v], b)), p << 32);
            sums[v][1] =
                folded(sums[v][1] + (times(left[v] >> 32, a >> 32) + times(right[v] >> 32, b >> 32)), p >> 32 << 32);
        }
    }
    words *entries = (words *)kh_lanes_entry(state, column, 0) + first;
    EACH (v, width)
        entries[v] = less_sums(entries[v], sums[v], state, v);
}

/* Subtracts from a column each chosen term, times the factors of its pivot. */
static void gather(const kh_lanes *state, long column, long count) {
    long vectors = state->height * ROW_WORDS / KH_WORDS, v = 0;
    state->chosen[count] = state->chosen[0];
    for (; v + ABREAST <= vectors; v += ABREAST)
        gather_abreast(state, column, count, v, ABREAST);
    if (vectors & 2)
        gather_abreast(state, column, count, v, 2);
    if (vectors & 1)
        gather_abreast(state, column, count, vectors - 1, 1);
}

static bool is_empty(const kh_lanes *state, long column) {
    const words *entries = (const words *)kh_lanes_entry(state, column, 0);
    words any = {0};
    for (long v = 0; v < state->height * ROW_WORDS / KH_WORDS; v++)
        any |= entries[v];
    return is_zero(any);
}

/* Pivots whose factors are all 0 are passed over. Returns the number of the others' terms. */
static long subtract_panel(const kh_lanes *state, const kh_replay_panel *panel) {
    const kh_replay_term *term = panel->terms;
    kh_replay_term *restrict chosen = state->chosen;
    bool *holds_factors = state->holds_factors;
    long total = 0;
    for (const kh_replay_column *at = panel->columns; at < panel->columns + panel->column_count; at++) {
        long count = 0;
        for (const kh_replay_term *end = term + at->count; term < end; term++) {
            chosen[count] = *term;
            count += holds_factors[term->lead];
        }
        if (count)
            gather(state, at->column, count);
        if (at->has_pivot)
            holds_factors[at->column] = !is_empty(state, at->column);
        total += count;
    }
    return total;
}

static long reduce(kh_lanes *state, const kh_replay_matrix *matrix, long first) {

    state->rows = KH_MIN(KH_BLOCK_ROWS, matrix->step_count - first);
    state->height = state->rows + state->rows % 2;
    memset(state->block, 0, matrix->column_count * state->height * sizeof *state->block);
    for (long r = 0; r < state->rows; r++) {
        const kh_replay_row *source = &matrix->steps[first + r].source;
        for (long k = 0; k < source->length; k++)
            memcpy(kh_lanes_entry(state, source->columns[k], r), state->coefficients[source->offset + k],
                   sizeof(kh_lane_residues));
    }
    memset(state->holds_factors, 0, matrix->column_count * sizeof(bool));
    long terms = 0;
    for (long p = 0; p < KH_MIN(matrix->panel_count, matrix->reducer_panels + first / KH_BLOCK_ROWS); p++)
        terms += subtract_panel(state, matrix->panels + p);
    return terms;
}

static inline void multiply(uint32_t *restrict out, const uint32_t *factors, const kh_lanes *state) {
    for (int l = 0; l < KH_REPLAY_LANES; l++)
        out[l] = kh_lowered((uint64_t)out[l] * factors[l], state, l);
}

/* The inverse is the power p - 2. */
static void make_monic(kh_lanes *state, kh_lane_residues *terms, long length) {
    if (!memcmp(terms[0], state->units, sizeof state->units))
        return;
    kh_lane_residues inverse, power, factors;
    for (int l = 0; l < KH_REPLAY_LANES; l++) {
        state->is_refused[l] |= !terms[0][l];
        inverse[l] = state->units[l];
        power[l] = terms[0][l];
    }
    for (int bit = 0; bit <= KH_REPLAY_BITS; bit++) {
        for (int l = 0; l < KH_REPLAY_LANES; l++)
            factors[l] = (state->primes[l] - 2) >> bit & 1 ? power[l] : state->units[l];
        multiply(inverse, factors, state);
        multiply(power, memcpy(factors, power, sizeof power), state);
    }
    for (long k = 0; k < length; k++)
        multiply(terms[k], inverse, state);
}

static void store(kh_lanes *state, const kh_replay_row *result, long row) {
    kh_lane_residues *terms = state->coefficients + result->offset;
    for (long k = 0; k < result->length; k++) {
        uint32_t *entry = kh_lanes_entry(state, result->columns[k], row);
        memcpy(terms[k], entry, sizeof *terms);
        memset(entry, 0, sizeof *terms);
    }
    make_monic(state, terms, result->length);
    for (long v = (row + 1) * ROW_WORDS / KH_WORDS; v < state->height * ROW_WORDS / KH_WORDS; v++) {
        const words factors = ((const words *)kh_lanes_entry(state, result->columns[0], 0))[v];
        for (long k = 0, length = is_zero(factors) ? 0 : result->length; k < length; k++) {
            words *entries = (words *)kh_lanes_entry(state, result->columns[k], 0) + v, term = beside(terms[k], v);
            *entries = less_sums(*entries, (words[]){times(factors, term), times(factors >> 32, term >> 32)}, state, v);
        }
    }
}

static void check_empty(kh_lanes *state, const kh_replay_matrix *matrix) {
    for (long c = 0; c < matrix->column_count; c++)
        for (long r = 0, rows = state->holds_factors[c] || is_empty(state, c) ? 0 : state->rows; r < rows; r++)
            for (int l = 0; l < KH_REPLAY_LANES; l++)
                state->is_refused[l] |= kh_lanes_entry(state, c, r)[l] != 0;
}

const kh_lane_kernel KH_FOR_WIDTH(kh_lane_kernel) = {reduce, store, check_empty, make_monic};
