#include "support.h"

#include "interval/ball.h"
#include "solutions/refine.h"

#include <pthread.h>

TEST(discs_hold_the_exact_value) {
    kh_random random = kh_random_stream(2, 0);
    for (long round = 0; round < 40; round++) {
        const kh_system *system = kh_system_new(pool, problem_of(pool, random_sparse_job(pool, 3, 20, 6, &random)));
        kh_disc *slots = kh_disc_slots(pool, system->newton);
        kh_ball_machine exact = kh_ball_machine_new(pool, system->newton, 4000);
        for (long j = 0; j < 3; j++) {
            kh_complex x = KH_COMPLEX(kh_random_real(&random), kh_random_real(&random)) * 3;
            slots[KH_FIRST_INPUT + j] = kh_disc_of(x, round % 2 ? 1e-6 : 0);
            kh_ball_set_complex(kh_ball_inputs(&exact) + j, round % 2 ? x + 0.99e-6 * kh_random_phase(&random) : x);
        }
        kh_disc_evaluate(slots, system->newton->stages, system->constants);
        kh_ball_evaluate(&exact, 0);
        for (long i = 0; i < 3; i++) {
            kh_disc disc = slots[system->newton->stages->outputs[i]];
            kh_ball_set_complex(exact.sum, disc.centre);
            acb_sub(exact.sum, exact.sum, kh_ball_output(&exact, 0, i), 4000);
            assert_true(cabs(kh_ball_midpoint(exact.sum)) <= disc.radius && disc.radius < 1e-2 * disc.modulus);
        }
    }
}

TEST(a_dropped_or_moved_solution_breaks_the_agreement) {
    const kh_answer *answer = answer_of(pool, example(pool, "bott-samelson"), NULL);
    kh_solution_set first = answer->evidence.runs[0].set, second = answer->evidence.runs[1].set;
    assert_true(kh_solution_sets_compare(pool, &first, &second, 3).agree);
    second.solutions.at->point[0] += 1e-6;
    assert_int_equal(kh_solution_sets_compare(pool, &first, &second, 3).unmatched_count, 2);
    second = first;
    second.solutions.count--;
    kh_solution_set_tally(&second);
    assert_false(kh_solution_sets_compare(pool, &first, &second, 3).agree);
}

TEST(a_doubled_or_moved_solution_breaks_the_proof) {
    for (int is_moved = 0; is_moved < 2; is_moved++) {
        kh_answer *answer = answer_of(pool, example(pool, "bott-samelson"), NULL);
        kh_solutions list = answer->evidence.set.solutions;
        list.at[0] = kh_solution_copy(pool, list.at + 1, 3);
        list.at[0].point[0] += is_moved ? 1e-3 : 0;
        for (long i = 0; i < list.count; i++)
            list.at[i].standing = KH_APPROXIMATE;
        assert_int_equal(kh_refine(KH_NEW(pool, kh_refinement, 6), list, pool, answer->system, 0, context_of(pool)),
                         KH_OK);
        kh_proof_count(&answer->evidence.proof, list, answer->problem);
        assert_int_equal(answer->evidence.proof.lower, 5);
        assert_int_equal(kh_verdict_of(pool, &answer->evidence, NULL).status, KH_LOWER_BOUND);
    }
}

/* The moved solutions stand for a homotopy that lost a path without noticing. */
TEST(the_cross_check_repairs_a_silent_loss) {
    const kh_answer *whole = answer_of(pool, example(pool, "duffing"), NULL);
    kh_solution_set short_of_one = whole->evidence.set;
    short_of_one.solutions.count--;
    kh_solution_set_tally(&short_of_one);
    kh_options options = kh_default_options();
    kh_answer answer;
    assert_int_equal(kh_solve(&answer, pool, &(kh_solver){pool, &options, context_of(pool), .moved = &short_of_one},
                              whole->problem, NULL),
                     KH_OK);
    assert_true(answer.evidence.runs->attempts == 2 && answer.evidence.agree && !answer.verdict.doubts.count);
    assert_counts(&answer, 5, 1, KH_PROVED);
}

TEST(an_overdetermined_system_is_certified_by_its_exact_solutions) {
    const kh_answer *answer = answer_of(pool, "equations: [x^2 + y^2 - 5, x*y - 2, x^3 + y^3 - 9]", NULL);
    assert_counts(answer, 2, 2, KH_PROVED);
    assert_true(has_point(answer->evidence.set.solutions, (double[]){1, 2}, 2, 1e-15));
    assert_false(kh_exact_solves(answer->evidence.algebraic.exact,
                                 kh_problem_polynomials(pool, problem_of(pool, "equations: [x*y - 3]"))));
}

TEST(an_overflow_does_not_clear_a_base_point) {
    const char *job = "variety: {basis: [x^2 - 2e20, x*(x^2 - 2e20), 1e130*x^3*(x^2 - 2e20)]}\nequations: "
                      "[{coefficients: [-3e10, 1, 0]}]";
    assert_int_equal(answer_of(pool, job, WITH("methods", "total-degree"))->evidence.proof.lower, 1);
}

/* The numerator of the first entry is padded so that no precision resolves it. The second must still be a true ball. */
TEST(exact_points_enclose_even_where_they_are_wide) {
    kh_exact *exact = kh_exact_new(pool, 2, true);
    fmpz *padding = kh_new_integers(pool, 1);
    fmpq_poly_set_str(exact->polynomial, "3  -2 0 1");
    fmpq_poly_set_str(exact->numerators + 1, "2  0 2");
    fmpz_setbit(padding, 1000000);
    fmpq_poly_scalar_mul_fmpz(exact->numerators, exact->polynomial, padding);
    assert_true(arb_contains_si(acb_realref(kh_exact_points(pool, exact, 53) + 1), 1));
}

static void *solve_alone(void *job) {
    kh_result *result = NULL;
    kh_run(&result, job, NULL);
    flint_cleanup();
    return result;
}

TEST(two_threads_solve_their_own_jobs) {
    static const char *const names[] = {"completion", "nine-planes"};
    pthread_t threads[2];
    for (long i = 0; i < 2; i++)
        assert_int_equal(pthread_create(threads + i, NULL, solve_alone, job_of(pool, example(pool, names[i]))), 0);
    for (long i = 0; i < 2; i++) {
        void *result;
        pthread_join(threads[i], &result);
        assert_true(result && kh_result_is_proved(result) && kh_result_count(result) == (i ? 42 : 5));
        assert_non_null(strstr(printed(pool, result, KH_SUMMARY), "point by point"));
        kh_result_free(result);
    }
}

RUN_CASES(CASE(discs_hold_the_exact_value), CASE(a_dropped_or_moved_solution_breaks_the_agreement),
          CASE(a_doubled_or_moved_solution_breaks_the_proof), CASE(the_cross_check_repairs_a_silent_loss),
          CASE(an_overdetermined_system_is_certified_by_its_exact_solutions),
          CASE(an_overflow_does_not_clear_a_base_point), CASE(exact_points_enclose_even_where_they_are_wide),
          CASE(two_threads_solve_their_own_jobs))
