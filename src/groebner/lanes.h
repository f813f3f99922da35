/* The straight line of a replay, and the state that runs it modulo one prime in each vector lane. */
#ifndef KH_GROEBNER_LANES_H
#define KH_GROEBNER_LANES_H

#include "base/table.h"
#include "base/watch.h"
#include "groebner/replay.h"

/* The work of one term of one row in all the lanes, and that of finding a term's column. */
#define KH_TERM_WORK 0.75
#define KH_LOOKUP_WORK 30.0

/* So many rows are reduced together, and share each reading of a pivot. */
enum { KH_BLOCK_ROWS = 16 };

/* So that an int can name a coefficient, with room for those of the remainders' factors. */
enum { KH_MAX_REPLAY_TERMS = 1 << 30 };

/* In Montgomery's form: times 2^32. */
typedef uint32_t kh_lane_residues[KH_REPLAY_LANES];

/* Monic, with its terms in decreasing order from `offset` on. */
typedef struct kh_replay_poly {
    long offset, length;
    int *exponents;
} kh_replay_poly;

/* A multiple of a polynomial. Its columns increase. */
typedef struct {
    long offset, length;
    int *columns;
} kh_replay_row;

/* A term of a pivot, other than its first. */
typedef struct {
    int lead, offset; /* the pivot's leading column, and the term's coefficient */
} kh_replay_term;

/* What the pivots of a panel have in one column. */
typedef struct {
    int column, count;
    bool has_pivot; /* of this panel */
} kh_replay_column;

/* Pivots that are few enough for their factors to stay in the cache. None has a term where one of an earlier panel
 * leads. The columns increase, and their terms follow each other. */
typedef struct {
    kh_replay_column *columns;
    kh_replay_term *terms;
    long column_count;
} kh_replay_panel;

/* The source, less multiples of the pivots so far, is made monic and becomes a pivot. */
typedef struct {
    kh_replay_row source, result;
} kh_replay_step;

/* The panels of the reducers come first, and then one for each block of results but the last. */
typedef struct kh_replay_matrix {
    kh_replay_panel *panels;
    kh_replay_step *steps;
    long column_count, step_count, reducer_panels, panel_count;
} kh_replay_matrix;

typedef struct {
    const struct kh_lane_kernel *kernel;
    kh_lane_residues primes, negated_inverses, units; /* -1 / p modulo 2^32, and 2^32 modulo p */
    bool is_refused[KH_REPLAY_LANES];
    kh_lane_residues *coefficients;
    /* The rows of some steps. Row r has its entry of column c at c * height + r. */
    kh_lane_residues *block;
    long rows, height;
    bool *holds_factors;    /* for each column: its entries are what its pivot was multiplied by, and stand for 0 */
    kh_replay_term *chosen; /* room for the terms of a column */
} kh_lanes;

typedef struct kh_lane_kernel {
    /* Loads the sources of a block of steps, and takes from them multiples of the pivots that precede the block, until
     * their columns are 0. Returns the number of terms of pivots that this took. */
    long (*reduce)(kh_lanes *state, const kh_replay_matrix *matrix, long first);

    /* Moves a step's result out of the block, and takes its multiples from the later rows. */
    void (*store)(kh_lanes *state, const kh_replay_row *result, long row);

    /* Refuses each prime at which anything is left in the block. */
    void (*check_empty)(kh_lanes *state, const kh_replay_matrix *matrix);

    /* Refuses each prime at which the first term is 0. */
    void (*make_monic)(kh_lanes *state, kh_lane_residues *terms, long length);
} kh_lane_kernel;

extern const kh_lane_kernel kh_lane_kernel_scalar, kh_lane_kernel_avx2, kh_lane_kernel_avx512, kh_lane_kernel_neon;

static inline uint32_t *kh_lanes_entry(const kh_lanes *state, long column, long row) {
    return state->block[column * state->height + row];
}

/* x / 2^32, for x below the square of the prime. */
static inline uint32_t kh_lowered(uint64_t x, const kh_lanes *state, int l) {
    uint32_t multiple = (uint32_t)x * state->negated_inverses[l], p = state->primes[l];
    uint32_t value = (uint32_t)((x + (uint64_t)multiple * p) >> 32);
    return KH_MIN(value, value - p);
}

/* With no room yet. */
kh_lanes kh_lanes_new(kh_simd simd);

/* For so many coefficients, if that is not 0, and for a matrix. */
void kh_lanes_make_room(kh_lanes *state, kh_pool *pool, long terms, long columns);

/* Reduces the generators. Spare lanes repeat the first prime. */
void kh_lanes_begin(kh_lanes *state, const kh_replay *replay, const ulong *primes, long count);

/* All the matrices. False if it is interrupted. */
bool kh_lanes_run(kh_lanes *state, const kh_replay *replay, kh_watch *watch);

#endif
