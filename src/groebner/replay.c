
#include "groebner/lanes.h"

enum { ROWS_PER_POLL = 16 };

#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__)
#define FOR_EACH_WIDTH __attribute__((target_clones("avx2", "default")))
#else
#define FOR_EACH_WIDTH
#endif

FOR_EACH_WIDTH static long eliminate(const kh_lanes *state, const kh_replay_step *step, long column_count) {
    kh_lane_sums *restrict dense = state->dense, squares;
    long terms = 0;
    memcpy(squares, state->squares, sizeof squares);
    for (long k = 0; k < step->source.length; k++)
        for (int l = 0; l < KH_REPLAY_LANES; l++)
            dense[step->source.columns[k]][l] = state->coefficients[step->source.offset + k][l];
    for (long c = step->source.columns[0] + step->replaces_source; c < column_count; c++) {
        const kh_replay_row *pivot = state->pivots[c];
        int64_t any = 0;
        for (int l = 0; pivot && l < KH_REPLAY_LANES; l++)
            any |= dense[c][l];
        if (!any)
            continue;
        kh_lane_residues factors;
        for (int l = 0; l < KH_REPLAY_LANES; l++)
            factors[l] = kh_lowered((uint64_t)dense[c][l], state, l);
        memset(dense[c], 0, sizeof(kh_lane_sums));
        const uint32_t *restrict term = state->coefficients[pivot->offset];
        for (long k = 1, length = pivot->length; k < length; k++) {
            int64_t *restrict sum = dense[pivot->columns[k]];
#pragma omp simd
            for (int l = 0; l < KH_REPLAY_LANES; l++) {
                int64_t difference = sum[l] - (int64_t)((uint64_t)factors[l] * term[k * KH_REPLAY_LANES + l]);
                sum[l] = difference + (difference < 0 ? squares[l] : 0);
            }
        }
        terms += pivot->length;
    }
    return terms;
}

static void make_monic(kh_lanes *state, kh_lane_residues *terms, long length) {
    kh_lane_residues factors;
    for (int l = 0; l < KH_REPLAY_LANES; l++) {
        uint64_t p = state->primes[l], unit = (UINT64_C(1) << 32) % p;
        state->is_refused[l] |= !terms[0][l];
        factors[l] = terms[0][l] ? (uint32_t)(unit * unit % p * n_invmod(terms[0][l], p) % p) : 0;
    }
    for (long k = 0; k < length; k++)
        for (int l = 0; l < KH_REPLAY_LANES; l++)
            terms[k][l] = kh_lowered((uint64_t)terms[k][l] * factors[l], state, l);
}

FOR_EACH_WIDTH static void store(kh_lanes *state, const kh_replay_step *step, long column_count) {
    const kh_replay_row *result = &step->result;
    kh_lane_residues strays = {0};
    for (long c = step->source.columns[0], k = 0; c < column_count; c++) {
        if (k < result->length && result->columns[k] == c) {
            for (int l = 0; l < KH_REPLAY_LANES; l++)
                state->coefficients[result->offset + k][l] = kh_lowered((uint64_t)state->dense[c][l], state, l);
            k++;
        } else if (!state->pivots[c]) {
            for (int l = 0; l < KH_REPLAY_LANES; l++)
                strays[l] |= kh_lowered((uint64_t)state->dense[c][l], state, l);
        }
        memset(state->dense[c], 0, sizeof(kh_lane_sums));
    }
    for (int l = 0; l < KH_REPLAY_LANES; l++)
        state->is_refused[l] |= strays[l] != 0;
    make_monic(state, state->coefficients + result->offset, result->length);
    state->pivots[result->columns[0]] = result;
}

void kh_lanes_begin(kh_lanes *state, const kh_replay *replay, const ulong *primes, long count) {
    for (int l = 0; l < KH_REPLAY_LANES; l++) {
        ulong p = primes[l < count ? l : 0];
        state->primes[l] = (uint32_t)p;
        state->negated_inverses[l] = -(uint32_t)n_invmod(p, UWORD(1) << 32);
        state->squares[l] = (int64_t)(p * p);
        state->is_refused[l] = false;
    }
    for (long i = 0; i < replay->generators.count; i++) {
        const fmpz *integers = replay->generators.at[i]->re->zpoly->coeffs;
        kh_lane_residues *terms = state->coefficients + replay->polys[i].offset;
        for (long k = 0; k < replay->polys[i].length; k++)
            for (int l = 0; l < KH_REPLAY_LANES; l++)
                terms[k][l] = (uint32_t)fmpz_fdiv_ui(integers + k, state->primes[l]);
        make_monic(state, terms, replay->polys[i].length);
    }
}

void kh_lanes_place_reducers(const kh_lanes *state, const kh_replay_matrix *stage) {
    memset((void *)state->pivots, 0, stage->column_count * sizeof(const kh_replay_row *));
    for (const kh_replay_row *reducer = stage->reducers; reducer < stage->reducers + stage->reducer_count; reducer++)
        state->pivots[reducer->columns[0]] = reducer;
}

bool kh_lanes_run(kh_lanes *state, const kh_replay *replay, kh_watch *watch) {
    for (const kh_replay_matrix *stage = replay->matrices; stage < replay->matrices + replay->matrix_count; stage++) {
        kh_lanes_place_reducers(state, stage);
        for (long i = 0; i < stage->reduction_count; i++) {
            if (i % ROWS_PER_POLL == 0 && kh_watch_poll(watch))
                return false;
            kh_lanes_eliminate(state, stage->reductions + i, stage->column_count);
            kh_lanes_store(state, stage->reductions + i, stage->column_count);
        }
    }
    return true;
}

/* A function that is cloned for each width must be local to its file. */
long kh_lanes_eliminate(const kh_lanes *state, const kh_replay_step *step, long column_count) {
    return eliminate(state, step, column_count);
}

void kh_lanes_store(kh_lanes *state, const kh_replay_step *step, long column_count) {
    store(state, step, column_count);
}

kh_lanes kh_lanes_new(kh_pool *pool, long terms, long columns) {
    return (kh_lanes){.coefficients = kh_pool_raw(pool, terms, sizeof(kh_lane_residues)),
                      .dense = KH_NEW(pool, kh_lane_sums, columns),
                      .pivots = KH_NEW(pool, const kh_replay_row *, columns)};
}

void kh_replay_run(bool *is_accepted, const kh_replay *replay, const ulong *primes, long count, int threads) {
    kh_watch *watch = kh_watch_current();
    memset(is_accepted, 0, count * sizeof *is_accepted);
#pragma omp parallel num_threads(count > KH_REPLAY_LANES ? threads : 1)
    {
        KH_SCRATCH(scratch);
        kh_lanes state = kh_lanes_new(scratch, replay->term_count, replay->max_columns);
#pragma omp for schedule(dynamic)
        for (long first = 0; first < count; first += KH_REPLAY_LANES) {
            if (kh_watch_poll(watch))
                continue;
            kh_lanes_begin(&state, replay, primes + first, count - first);
            bool is_whole = kh_lanes_run(&state, replay, watch);
            for (long l = 0; is_whole && l < KH_MIN(KH_REPLAY_LANES, count - first); l++)
                is_accepted[first + l] = !state.is_refused[l];
        }
    }
}
