#include "groebner/lanes.h"

kh_lanes kh_lanes_new(kh_simd simd) {
    static const kh_lane_kernel *const kernels[] = {
        &kh_lane_kernel_scalar,
#ifdef __x86_64__
        &kh_lane_kernel_avx2,
        &kh_lane_kernel_avx512,
#elif defined(__aarch64__)
        &kh_lane_kernel_neon,
#endif
    };
    return (kh_lanes){.kernel = kernels[simd]};
}

void kh_lanes_make_room(kh_lanes *state, kh_pool *pool, long terms, long columns) {
    if (terms)
        state->coefficients = kh_pool_aligned(pool, terms, sizeof(kh_lane_residues));
    state->block = kh_pool_aligned(pool, columns * KH_BLOCK_ROWS, sizeof(kh_lane_residues));
    state->holds_factors = KH_NEW(pool, bool, columns);
    state->chosen = KH_NEW(pool, kh_replay_term, columns + 1);
}

void kh_lanes_begin(kh_lanes *state, const kh_replay *replay, const ulong *primes, long count) {
    for (int l = 0; l < KH_REPLAY_LANES; l++) {
        ulong p = primes[l < count ? l : 0];
        state->primes[l] = (uint32_t)p;
        state->negated_inverses[l] = -(uint32_t)n_invmod(p, UWORD(1) << 32);
        state->units[l] = (uint32_t)((UWORD(1) << 32) % p);
        state->is_refused[l] = false;
    }
    for (long i = 0; i < replay->generators.count; i++) {
        const fmpz *integers = replay->generators.at[i]->re->zpoly->coeffs;
        kh_lane_residues *terms = state->coefficients + replay->polys[i].offset;
        for (long k = 0; k < replay->polys[i].length; k++)
            for (int l = 0; l < KH_REPLAY_LANES; l++)
                terms[k][l] = (uint32_t)fmpz_fdiv_ui(integers + k, state->primes[l]);
        state->kernel->make_monic(state, terms, replay->polys[i].length);
    }
}

bool kh_lanes_run(kh_lanes *state, const kh_replay *replay, kh_watch *watch) {
    for (const kh_replay_matrix *matrix = replay->matrices; matrix < replay->matrices + replay->matrix_count; matrix++)
        for (long first = 0; first < matrix->step_count; first += KH_BLOCK_ROWS) {
            if (kh_watch_poll(watch))
                return false;
            state->kernel->reduce(state, matrix, first);
            for (long r = 0; r < state->rows; r++)
                state->kernel->store(state, &matrix->steps[first + r].result, r);
            state->kernel->check_empty(state, matrix);
        }
    return true;
}

void kh_replay_run(bool *is_accepted, const kh_replay *replay, const ulong *primes, long count, int threads) {
    kh_watch *watch = kh_watch_current();
    memset(is_accepted, 0, count * sizeof *is_accepted);
#pragma omp parallel num_threads(count > KH_REPLAY_LANES ? threads : 1)
    {
        KH_SCRATCH(scratch);
        kh_lanes state = kh_lanes_new(replay->simd);
        kh_lanes_make_room(&state, scratch, replay->term_count, replay->max_columns);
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
