#include "support.h"

#include "groebner/quotient.h"
#include "groebner/replay.h"

/* The cubics have a double point in common at infinity, so no root count is sharp. */
static const char DEFICIENT[] = "equations: [(x - y)^2*(x + y) + x - 3^30, (x - y)^2*(x + 2*y) + y^2 - 5^20]";

static void assert_proved_by_primes(kh_pool *pool, const char *job, long with_multiplicity) {
    const kh_answer *answer = answer_of(pool, job, NULL);
    assert_true(answer->verdict.has_multiplicities);
    assert_int_equal(answer->evidence.proof.source, KH_BY_MANY_PRIMES);
    assert_int_equal(answer->verdict.finite, KH_FINITE_PROVED);
    assert_int_equal(answer->verdict.with_multiplicity, with_multiplicity);
    assert_true(is_verified(pool, certificate_of(pool, job)));
}

/* With u = x - y, each is a cubic or a quadric in u, and then linear or quadratic in x. */
TEST(counts_below_the_root_counts_are_proved) {
    assert_proved_by_primes(pool, "equations: [(x - y)^3 - 2, (x - y)^2*x - 5]", 3);
    assert_proved_by_primes(pool, "equations: [(x - y)^3 - 2*i, (x - y)^2*x - 5]", 3);
    assert_proved_by_primes(pool, "equations: [((x - y)^3 - 1)/(x - 5), (x - y)^2*x - 5]", 2);
    assert_proved_by_primes(pool, "equations: [((x - y)^2 - 2)^2, (x - y)^2*x - 5]", 4);
    assert_proved_by_primes(pool, "equations: [(x - y)^3*x - 1, (x - y)^2*(x^2 + 1), (x - y)*y^2]", 2);
}

/* The 2 solutions of u^2 = 2, c u x = 1 escape at the primes of c. */
TEST(the_height_covers_the_primes_at_which_solutions_escape) {
    kh_random random = kh_random_stream(14, 1);
    for (long count = 1; count <= 12; count += 3) {
        kh_text *job = kh_text_new(pool);
        kh_text_add(job, "equations: [(x + y)^2 - 2, (x + y)*x");
        for (long i = 0; i < count; i++)
            kh_text_printf(job, "*%lu", kh_random_prime(&random, KH_REPLAY_BITS + 1));
        kh_text_add(job, " - 1]");
        const kh_problem *problem = problem_of(pool, job->data);
        assert_true(kh_integral_system_of(pool, problem).height >= (double)(count * KH_REPLAY_BITS));
        for (long solutions = 0; solutions <= 2; solutions++) {
            kh_many_primes proof;
            assert_int_equal(kh_bound_by_primes(&proof, pool, problem, solutions, KH_UNLIMITED, context_of(pool)),
                             KH_OK);
            assert_int_equal(proof.count > 0, solutions == 2);
        }
    }
}

/* 8 (log2 3 / 4 + log2 7 / 2) is 14.4. With the spare line, the norm 10 stands for both: 6 log2 10 is 19.9. */
TEST(the_height_is_that_of_the_theorem) {
    assert_true(kh_integral_system_of(pool, problem_of(pool, "equations: [x^4 - 2*y, y^2/2 - 3]")).height == 15);
    assert_true(kh_integral_system_of(pool, problem_of(pool, "equations: [x^4 - 2*y, y^2/2 - 3, x - 9*y]")).height ==
                20);
}

static kh_replay learnt_at(kh_pool *pool, const char *job, ulong p, kh_simd simd) {
    kh_integral_system system = kh_integral_system_of(pool, problem_of(pool, job));
    kh_prime prime = kh_prime_of(p);
    kh_ideal *ideal = kh_ideal_new(pool, system.variables, (kh_order){.kind = KH_GREVLEX}, &prime);
    for (long i = 0; i < system.polys.count; i++)
        assert_true(kh_ideal_add(ideal, system.polys.at[i]));
    kh_trace trace;
    kh_replay replay;
    assert_int_equal(kh_ideal_groebner_traced(&trace, pool, ideal, &KH_UNLIMITED), KH_OK);
    assert_true(kh_replay_learn(&replay, pool, system.polys, &trace, p, simd, &KH_UNLIMITED));
    assert_int_equal(replay.colength, kh_ideal_colength(ideal));
    return replay;
}

/* The difference of the equations leads with p x y. A trace from p misses that term, and one from elsewhere needs it.
 */
TEST(a_replay_refuses_a_term_too_many_and_a_missing_lead) {
    const ulong primes[] = {1073741827, 1073741831, 2147483629};
    const char *job = "equations: [x^2 + x*y + y - 1, x^2 + 1073741828*x*y + x - 2]";
    for (long round = 0; round < 2 * (kh_simd_allowed() + 1L); round++) {
        long recording = round % 2;
        kh_replay replay = learnt_at(pool, job, primes[recording], (kh_simd)(round / 2));
        bool is_accepted[3];
        kh_replay_run(is_accepted, &replay, primes, 3, 1);
        assert_int_equal(replay.colength, 2 + recording);
        for (long i = 0; i < 3; i++)
            assert_int_equal(is_accepted[i], !i == !recording);
    }
}

TEST(traces_of_random_systems_replay) {
    kh_random random = kh_random_stream(14, 2);
    for (long round = 0; round < 12; round++) {
        kh_replay replay = learnt_at(pool, random_sparse_job(pool, 3 + round % 2, 4, 3, &random), 1073741827,
                                     (kh_simd)(round % (kh_simd_allowed() + 1L)));
        ulong primes[11];
        bool is_accepted[KH_COUNT(primes)];
        for (long i = 0; i < KH_COUNT(primes); i++)
            primes[i] = kh_random_prime(&random, KH_REPLAY_BITS + 1);
        kh_replay_run(is_accepted, &replay, primes, KH_COUNT(primes), 2);
        assert_null(memchr(is_accepted, 0, sizeof is_accepted));
    }
}

TEST(forged_certificates_are_refused) {
    const char *honest = certificate_of(pool, DEFICIENT);
    const kh_many_primes *proof = &answer_of(pool, DEFICIENT, NULL)->evidence.primes;
    const char *second = kh_format(pool, " %lu,", proof->primes[1]),
               *height = kh_format(pool, "\"height\": %.0f", proof->height);
    const char *forgeries[][2] = {{second, ""},
                                  {second, kh_format(pool, " %lu,", proof->primes[0])},
                                  {second, kh_format(pool, " %lu,", proof->primes[0] + 1)},
                                  {height, kh_format(pool, "\"height\": %.0f", proof->height - 1)},
                                  {"\"rows\": [[0,", "\"rows\": [[1,"},
                                  {"\"rows\": [[0,", "\"rows\": [[99,"},
                                  {"\"rows\": [[0,0", "\"rows\": [[0,1"},
                                  {"\"upper\": 7", "\"upper\": 6"}};
    assert_true(is_verified(pool, honest));
    for (long i = 0; i < KH_COUNT(forgeries); i++)
        assert_false(is_verified(pool, replaced(pool, honest, forgeries[i][0], forgeries[i][1])));
}

TEST(a_proof_that_is_too_dear_leaves_a_probability) {
    kh_many_primes proof;
    const kh_problem *problem = problem_of(pool, "equations: [(x - y)^3 - 2, (x - y)^2*x - 5^3000]");
    assert_int_equal(kh_bound_by_primes(&proof, pool, problem, 3, (kh_budget){2e6}, context_of(pool)), KH_OK);
    assert_int_equal(proof.count, 0);
    assert_true(kh_many_primes_estimate(problem, 1e6) > 1e8 &&
                isinf(kh_many_primes_estimate(problem_of(pool, "equations: [x^9000 - 5^9000*y, y^90000 - 7]"), 1)));
    assert_true(proof.work > 2e6 && proof.miss_probability > 1e-40 && proof.miss_probability < 1e-38);
}

RUN_CASES(CASE(counts_below_the_root_counts_are_proved), CASE(the_height_covers_the_primes_at_which_solutions_escape),
          CASE(the_height_is_that_of_the_theorem), CASE(a_replay_refuses_a_term_too_many_and_a_missing_lead),
          CASE(traces_of_random_systems_replay), CASE(forged_certificates_are_refused),
          CASE(a_proof_that_is_too_dear_leaves_a_probability))
