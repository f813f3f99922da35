#include "certify/primes.h"

#include "base/sort.h"
#include "groebner/quotient.h"
#include "groebner/record.h"
#include "groebner/replay.h"

/* A recording prime may be unlucky, or give a polynomial a zero coefficient that the other primes do not. */
enum { RECORDINGS = 3, HEIGHT_BITS = 64 };

/* The primes between 2^30 and 2^31. A proof starts in the lower half of them, so that the upper one suffices. */
static const double PRIMES_IN_RANGE = 50697537, MAX_PRIMES = 2e7;
static const ulong LEAST_MODULUS = UWORD(1) << KH_REPLAY_BITS;

/* Of finding a prime, and of the inversions for it. */
static const double PRIME_WORK = 5e3;

/* A replay takes roughly this share of the work of a count. */
static const double REPLAY_SHARE = 0.2;

bool kh_many_primes_apply(const kh_problem *problem) {
    return !problem->prime && !problem->slack_bits && kh_problem_has_values(problem) &&
           !kh_problem_has_symmetry(problem) && kh_problem_has_terms(problem) && problem->variables->size > 0 &&
           kh_problem_conditions(problem) >= kh_problem_unknowns(problem);
}

static double height_of(const kh_integral_system *system) {
    KH_SCRATCH(scratch);
    long count = system->polys.count, r = KH_MIN(system->variables, count);
    double *degrees = KH_NEW(scratch, double, count);
    fmpz *norms = kh_new_integers(scratch, count + 2), *spare_norm = norms + count, *largest = spare_norm + 1;
    for (long i = 0; i < count; i++) {
        degrees[i] = fmax(1, (double)kh_poly_degree(system->polys.at[i]));
        fmpz_mpoly_heights(largest, norms + i, system->polys.at[i]->re->zpoly,
                           system->polys.at[i]->ring->context->zctx);
    }
    const long *order = kh_sorted_by_key(scratch, count, degrees);
    for (long i = 0; i < count - r; i++)
        fmpz_max(spare_norm, spare_norm, norms + order[i]);
    acb_ptr balls = kh_new_balls(scratch, 2);
    arb_ptr sum = acb_realref(balls), term = acb_realref(balls + 1);
    for (long i = count - r; i < count; i++) {
        fmpz_max(largest, spare_norm, norms + order[i]);
        arb_log_fmpz(term, largest, HEIGHT_BITS);
        arb_div_ui(term, term, (ulong)degrees[order[i]], HEIGHT_BITS);
        arb_add(sum, sum, term, HEIGHT_BITS);
    }
    for (long i = count - r; i < count; i++)
        arb_mul_ui(sum, sum, (ulong)degrees[order[i]], HEIGHT_BITS);
    arb_const_log2(term, HEIGHT_BITS);
    arb_div(sum, sum, term, HEIGHT_BITS);
    arb_get_ubound_arf(arb_midref(term), sum, HEIGHT_BITS);
    return ceil(arf_get_d(arb_midref(term), ARF_RND_CEIL));
}

kh_integral_system kh_integral_system_of(kh_pool *pool, const kh_problem *problem) {
    kh_polys given = kh_problem_polynomials(pool, problem), polys = {0};
    bool has_poles = problem->nonzero.count > 0,
         is_complex = !kh_polys_are_real(given) || !kh_polys_are_real(problem->nonzero);
    const kh_ring *ring = kh_ring_extended(pool, problem->variables, has_poles + is_complex);
    const kh_poly *one = kh_poly_integer(pool, ring, 1);
    for (long i = 0; i < given.count; i++)
        if (!kh_poly_is_zero(given.at[i]))
            kh_polys_push(pool, &polys, kh_poly_moved(pool, ring, given.at[i], NULL));
    if (has_poles) {
        kh_poly *inverted = kh_poly_variable(pool, ring, problem->variables->size);
        for (long i = 0; i < problem->nonzero.count; i++)
            kh_poly_mul(inverted, inverted, kh_poly_moved(pool, ring, problem->nonzero.at[i], NULL));
        kh_poly_sub(inverted, inverted, one);
        kh_polys_push(pool, &polys, inverted);
    }
    if (is_complex) {
        for (long i = 0; i < polys.count; i++)
            polys.at[i] = kh_poly_made_real(pool, ring, polys.at[i]);
        kh_poly *circle = kh_poly_variable(pool, ring, ring->size - 1);
        kh_poly_mul(circle, circle, circle);
        kh_poly_add(circle, circle, one);
        kh_polys_push(pool, &polys, circle);
    }
    kh_integral_system system = {polys, ring->size, 1 + is_complex, 0};
    system.height = height_of(&system);
    return system;
}

/* Every prime from LEAST_MODULUS to that plus `span` is as likely as any other. */
static ulong draw_prime(kh_random *random, ulong span) {
    for (;;) {
        ulong candidate = LEAST_MODULUS + kh_random_below(random, span);
        if (n_is_prime(candidate))
            return candidate;
    }
}

static bool accepts_all(const kh_replay *replay, const ulong *sample) {
    bool is_accepted[KH_REPLAY_LANES];
    kh_replay_run(is_accepted, replay, sample, KH_REPLAY_LANES, 1);
    return !memchr(is_accepted, 0, sizeof is_accepted);
}

typedef struct {
    const kh_replay *replay;
    const ulong *primes;
    int threads;
} candidates;

static void replay_chunk(void *subject, void *records, long first, long count) {
    const candidates *all = subject;
    kh_replay_run(records, all->replay, all->primes + first, count, all->threads);
}

/* Takes consecutive primes from `next` on, and replaces those that are refused. */
static kh_status gather(kh_many_primes *proof, kh_pool *pool, const kh_replay *replay, ulong next, long needed,
                        uint64_t digest, kh_context *context) {
    ulong *accepted = KH_NEW(pool, ulong, needed);
    for (long found = 0; found < needed;) {
        KH_SCRATCH(scratch);
        long count = needed - found;
        ulong *primes = KH_NEW(scratch, ulong, count);
        bool *is_accepted = KH_NEW(scratch, bool, count);
        for (long i = 0; i < count; i++, next = n_nextprime(next, 1))
            primes[i] = next;
        if (next >= 2 * LEAST_MODULUS)
            return KH_OK;
        KH_TRY(kh_loop_run(is_accepted,
                           &(kh_loop){"primes", kh_mix(digest + next), count, sizeof(bool), replay_chunk,
                                      .subject = &(candidates){replay, primes, context->threads}},
                           context));
        for (long i = 0; i < count; i++)
            if (is_accepted[i])
                accepted[found++] = primes[i];
    }
    proof->primes = accepted;
    proof->count = needed;
    return KH_OK;
}

static double primes_for(double height) {
    return floor(height / KH_REPLAY_BITS) + 1;
}

static double work_for(double needed, double replay_work) {
    return needed > MAX_PRIMES ? INFINITY : needed * (replay_work + PRIME_WORK);
}

double kh_many_primes_estimate(const kh_problem *problem, double count_work) {
    KH_SCRATCH(scratch);
    return work_for(primes_for(kh_integral_system_of(scratch, problem).height), REPLAY_SHARE * count_work);
}

kh_status kh_bound_by_primes(kh_many_primes *proof, kh_pool *pool, const kh_problem *problem, long solutions,
                             kh_budget budget, kh_context *context) {
    KH_SCRATCH(scratch);
    kh_integral_system system = kh_integral_system_of(scratch, problem);
    uint64_t digest = kh_polys_digest(0, system.polys);
    kh_random random = kh_random_stream(digest, kh_random_bits(&context->random));
    double needed = primes_for(system.height);
    *proof = (kh_many_primes){.height = system.height};
    if (needed >= PRIMES_IN_RANGE)
        return KH_OK;
    /* Drawn once, before anything is known of them: a prime that is refused gets another trace, never a replacement. */
    ulong sample[KH_REPLAY_LANES];
    for (long l = 0; l < KH_REPLAY_LANES; l++)
        sample[l] = draw_prime(&random, LEAST_MODULUS);
    for (int attempt = 0; attempt < RECORDINGS && kh_budget_spend(&budget, 0); attempt++) {
        kh_replay replay;
        ulong first = draw_prime(&random, LEAST_MODULUS / 2);
        if (!kh_replay_record(&replay, &proof->trace, pool, system.polys, system.variables, first,
                              solutions * system.copies, &budget, context->threads) ||
            !accepts_all(&replay, sample))
            continue;
        proof->miss_probability = pow(needed / PRIMES_IN_RANGE, KH_REPLAY_LANES);
        proof->work = work_for(needed, replay.work);
        return isfinite(proof->work) && proof->work <= budget.left
                   ? gather(proof, pool, &replay, first, (long)needed, digest, context)
                   : KH_OK;
    }
    return KH_OK;
}
