/* The straight line of a replay, and the state that runs it modulo one prime in each vector lane. */
#ifndef KH_GROEBNER_LANES_H
#define KH_GROEBNER_LANES_H

#include "base/table.h"
#include "groebner/replay.h"

/* The work of one term or one column in all the lanes, and that of finding a term's column. */
#define KH_TERM_WORK 3.0
#define KH_LOOKUP_WORK 30.0

/* Coefficients are in Montgomery's form, times 2^32. Sums lie below the square of the prime. */
typedef uint32_t kh_lane_residues[KH_REPLAY_LANES];
typedef int64_t kh_lane_sums[KH_REPLAY_LANES];

/* Monic, with its terms in decreasing order from `offset` on. One that lasts for a matrix only has no exponents. */
typedef struct kh_replay_poly {
    long offset, length;
    int *exponents;
} kh_replay_poly;

/* A multiple of a polynomial. Its columns increase. */
typedef struct {
    long offset, length;
    int *columns;
} kh_replay_row;

/* The source, less multiples of the pivots, becomes the pivot of its leading column. It is not reduced by itself. */
typedef struct {
    kh_replay_row source, result;
    bool replaces_source;
} kh_replay_step;

typedef struct kh_replay_matrix {
    long column_count, reducer_count, reduction_count;
    kh_replay_row *reducers;
    kh_replay_step *reductions;
} kh_replay_matrix;

typedef struct {
    kh_lane_residues primes, negated_inverses; /* the latter modulo 2^32 */
    kh_lane_sums squares;
    bool is_refused[KH_REPLAY_LANES];
    kh_lane_residues *coefficients;
    kh_lane_sums *dense;
    const kh_replay_row **pivots;
} kh_lanes;

/* x / 2^32, for x below the square of the prime. */
static inline uint32_t kh_lowered(uint64_t x, const kh_lanes *state, int l) {
    uint32_t multiple = (uint32_t)x * state->negated_inverses[l], p = state->primes[l];
    uint32_t value = (uint32_t)((x + (uint64_t)multiple * p) >> 32);
    return value >= p ? value - p : value;
}

kh_lanes kh_lanes_new(kh_pool *pool, long terms, long columns);
/* Reduces the generators. Spare lanes repeat the first prime. */
void kh_lanes_begin(kh_lanes *state, const kh_replay *replay, const ulong *primes, long count);
/* All the matrices. False if it is interrupted. */
bool kh_lanes_run(kh_lanes *state, const kh_replay *replay, kh_watch *watch);

void kh_lanes_place_reducers(const kh_lanes *state, const kh_replay_matrix *stage);
/* Adds the source to the dense row, which is zero, and clears every column that has a pivot. Returns the terms used. */
long kh_lanes_eliminate(const kh_lanes *state, const kh_replay_step *step, long column_count);
/* Leaves the dense row zero. A term outside the result's columns refuses the prime. */
void kh_lanes_store(kh_lanes *state, const kh_replay_step *step, long column_count);

/* A multiple of a polynomial, whose columns are the numbers of its monomials in the table. */
kh_replay_row kh_replay_multiple(kh_pool *pool, kh_table *monomials, const kh_replay_poly *f, const int *multiplier);
/* The monomials of a table from the largest, and in `places` the position of each. */
const long *kh_replay_columns(int **places, kh_pool *pool, const kh_table *monomials);
void kh_replay_renumber(kh_replay_row *rows, long count, const int *places);

#endif
