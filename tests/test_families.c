/* Sweeps, their proofs, stability, folds, branches, symmetries and prepared families. */
#include "base/digits.h"
#include "support.h"

static const char DUFFING[] =
    "equations: [(1 - w^2)*v - w*u/10 + 3/4*v*(u^2 + v^2), F - (1 - w^2)*u - w*v/10 - 3/4*u*(u^2 + v^2)]\n"
    "variables: [u, v]\nstability: true\n";

/* Of the real solution that is nearest to the value. */
static const kh_traits *traits_near(const kh_answer *answer, double value) {
    const kh_solution *list = answer->evidence.set.solutions.at, *nearest = list;
    for (long i = 1; i < answer->verdict.real; i++)
        nearest = cabs(*list[i].point - value) < cabs(*nearest->point - value) ? list + i : nearest;
    return nearest->traits;
}

TEST(the_points_of_a_grid_are_as_when_solved_alone) {
    const kh_answer *answers = answers_of(
        pool, NULL,
        kh_format(pool, "%sparameters: {w: {from: 0, to: 2, points: 5}, F: {from: 0, to: 1/2, points: 6}}", DUFFING));
    for (long i = 0; i < 30; i++) {
        const kh_verdict *alone =
                             &answer_of(pool,
                                        kh_format(pool, "%sparameters: {w: %ld/2, F: %ld/10}", DUFFING, i / 6, i % 6),
                                        NULL)
                                  ->verdict,
                         *swept = &answers[i].verdict;
        assert_true(swept->solutions == alone->solutions && swept->real == alone->real &&
                    swept->stable == alone->stable);
        assert_int_equal(swept->finite == KH_NOT_FINITE, alone->finite == KH_NOT_FINITE);
    }
    assert_int_equal(answers[29].evidence.proof.source, KH_BY_FAMILY);
    assert_int_equal(answers[0].verdict.finite, KH_NOT_FINITE);
}

/* At a = 0 the general solution stays, and a line appears beside it. */
TEST(a_curve_at_one_point_escapes_no_bound) {
    const kh_answer *answers = answers_of(
        pool, NULL, "parameters: {a: {from: -4, to: 4, points: 9}}\nequations: [x*(y - 1) = a, x*(x - 2) = 3*a*y]");
    for (long i = 0; i < 9; i++)
        assert_int_equal(answers[i].verdict.finite, i == 4 ? KH_NOT_FINITE : KH_FINITE_PROVED);
}

TEST(forged_bounds_and_stability_are_refused) {
    const char *job = kh_format(pool, "%sparameters: {F: 1/4, w: {from: 1.2, to: 1.6, points: 9}}", DUFFING);
    const char *certificate = printed(pool, result_of(pool, job, WITH("certificate", "true")), KH_CERTIFICATE);
    assert_non_null(strstr(certificate, "\"upper_from\": \"family\""));
    assert_true(is_verified(pool, certificate));
    assert_false(is_verified(pool, replaced(pool, certificate, "\"stable\": false", "\"stable\": true")));
    assert_false(is_verified(pool, replaced(pool, certificate, "\"stable\": true", "\"stable\": false")));
    assert_false(is_verified(pool, replaced(pool, replaced(pool, certificate, "\"upper\": 3", "\"upper\": 2"),
                                            "\"proved\"", "\"lower-bound\"")));
    /* A further solution, too far out to disturb the boxes. */
    assert_false(is_verified(pool, replaced(pool, certificate, "- w*u/10", "- w*u/10 + 1e-60*u^4")));
}

/* A matrix with the eigenvalues a + bi, a - bi, c and d. */
TEST(stability_follows_the_eigenvalues) {
    kh_random random = kh_random_stream(17, 0);
    for (long trial = 0; trial < 40; trial++) {
        long a = kh_random_integer(&random, 2) - 1, b = kh_random_nonzero(&random, 9),
             c = kh_random_nonzero(&random, 3), d = -1 - (long)kh_random_below(&random, 5);
        const char *job =
            kh_format(pool,
                      "variables: [x, y, z, u]\nstability: true\nparameters: {a: %ld, b: %ld, c: %ld, d: %ld}\n"
                      "equations: [a*x - b*y + z, b*x + a*y - u, c*z + 7*u, d*u]",
                      a, b, c, d);
        kh_stability expected = a > 0 || c > 0 ? KH_UNSTABLE : a < 0 ? KH_STABLE : KH_UNDECIDED_STABILITY;
        assert_int_equal(answer_of(pool, job, NULL)->evidence.set.solutions.at->traits->stability, expected);
    }
    assert_int_equal(answer_of(pool, "stability: true\nequations: [1/2 - sin(t)]", NULL)->verdict.stable, 1);
    const char *centre = "variables: [x, y]\nstability: true\nequations: [(sin(2) - 2*sin(1)*cos(1))*x - y, x - 1]";
    assert_int_equal(answer_of(pool, centre, WITH("quick", "true"))->verdict.stable, 0);
}

TEST(branches_end_at_folds_crossings_poles_and_infinity) {
    kh_folds folds;
    const kh_answer *at =
        answers_of(pool, &folds, "parameters: {a: {from: -3, to: 3, points: 601}}\nequations: [x^3 - 3*x = a]");
    assert_true(folds.count == 2 && fabs(folds.at[0].parameter + 2) < 1e-12 && cabs(*folds.at[1].values + 1) < 1e-12);
    assert_int_equal(traits_near(at, -2)->branch, traits_near(at + 499, -2)->branch);
    assert_int_equal(traits_near(at + 101, 2)->branch, traits_near(at + 600, 2)->branch);
    assert_int_equal(traits_near(at + 101, 0.9)->branch, traits_near(at + 499, -0.9)->branch);
    assert_int_not_equal(traits_near(at, -2)->branch, traits_near(at + 600, 2)->branch);
    const char *broken[] = {"x^3 - x/100 = a", "x*(x - a)", "a*x = 1", "(x^2 - a^2)/(x + a)", "x - 1, x != 1 + a"};
    for (long i = 0; i < KH_COUNT(broken); i++) {
        at = answers_of(pool, NULL,
                        kh_format(pool, "parameters: {a: {from: -1, to: 2, points: 2}}\nequations: [%s]", broken[i]));
        assert_int_not_equal(traits_near(at, 0)->branch, traits_near(at + 1, 0)->branch);
    }
}

TEST(folds_are_listed_unless_a_curve_of_them_is_in_range) {
    const char *circles = "equations: [x^2 + y^2 = 4, (x - c)^2 + y^2 = 4]";
    kh_folds folds;
    answers_of(pool, &folds, kh_format(pool, "parameters: {c: {from: 1, to: 4, points: 2}}\n%s", circles));
    assert_true(folds.state == KH_FOLDS_LISTED && folds.count == 1 && fabs(folds.at->parameter - 4) < 1e-12);
    answers_of(pool, &folds, kh_format(pool, "parameters: {c: {from: -1, to: 4, points: 2}}\n%s", circles));
    assert_int_equal(folds.state, KH_FOLDS_INFINITE);
    answers_of(pool, &folds,
               "parameters: {a: {from: 1, to: 2, points: 2}}\nequations: [sqrt(x)*sqrt(x - 1) + a + x^2/4]");
    assert_true(folds.count == 1 && fabs(folds.at->parameter - 1.449901) < 1e-6);
}

TEST(samples_fill_their_box_evenly) {
    const kh_answer *answers = answers_of(
        pool, NULL, "samples: 64\nparameters: {a: {from: 0, to: 8}, b: {from: 0, to: 8}}\nequations: [x = a, y = b]");
    uint64_t cells = 0;
    for (long i = 0; i < 64; i++) {
        const kh_complex *point = answers[i].evidence.set.solutions.at->point;
        cells |= UINT64_C(1) << (8 * (int)creal(point[0]) + (int)creal(point[1]));
    }
    assert_true(cells == UINT64_MAX);
}

TEST(loops_in_the_parameters_find_whole_orbits) {
    const char *job = "parameters: {a: general, b: general, c: general}\nvariables: [x, y, z]\n"
                      "symmetries: [{x: y, y: x}, {x: y, y: z, z: x}, {x: x + 1}]\n"
                      "equations: [x^2 + y^2 + z^2 = a, x^3 + y^3 + z^3 = b, x*y*z*(x + y + z) = c]";
    const kh_problem *problem = problem_of(pool, job);
    kh_solution_set set;
    assert_int_equal(
        kh_solve_by_loops(&set, &(kh_task){pool, problem, kh_system_new(pool, problem), .context = context_of(pool)}),
        KH_OK);
    assert_true(set.distinct == 24 && set.stopped_idle && !set.failed_paths);
    kh_error error;
    assert_int_equal(failure_of(&error, job), KH_INVALID);
    assert_int_equal(error.line, 3);
    assert_int_equal(answer_of(pool, replaced(pool, job, ", {x: x + 1}", ""), NULL)->verdict.orbits, 4);
}

static const char *prepared(kh_pool *pool, const char *text) {
    kh_result *result;
    assert_int_equal(kh_prepare(&result, job_of(pool, text), NULL), KH_OK);
    const char *file = printed(pool, result, KH_JSON);
    kh_result_free(result);
    return file;
}

/* The paths of a run that is proved, or -1 if it is refused. */
static long paths_from(kh_pool *pool, const char *file, const char *text) {
    kh_job *job = job_of(pool, text);
    kh_result *result;
    assert_int_equal(kh_job_start_from(job, file, NULL), KH_OK);
    if (kh_run(&result, job, NULL) != KH_OK)
        return -1;
    const kh_answer *answer = result->report->answer;
    long paths =
        answer->verdict.has_multiplicities && !answer->verdict.notes.count ? answer->evidence.runs->set.paths : 0;
    kh_result_free(result);
    return paths;
}

TEST(a_prepared_family_costs_a_path_for_each_orbit) {
    const char *job = "parameters: {a: 5, b: 2, n: 2}\nsymmetries: [{x: y, y: x}]\nequations: [x^n + y^n = a, x*y = b]",
               *file = prepared(pool, job);
    assert_int_equal(paths_from(pool, file, replaced(pool, job, "a: 5", "a: -7/3")), 2);
    assert_int_equal(paths_from(pool, file, replaced(pool, job, "n: 2", "n: 3")), -1);
    assert_int_equal(paths_from(pool, file, replaced(pool, job, "n: 2", "n: [2, 3]")), -1);
    assert_int_equal(paths_from(pool, file, replaced(pool, job, "= b", "= b + 1")), -1);
    assert_int_equal(paths_from(pool, replaced(pool, file, "\"solutions\": 4", "\"solutions\": 2"), job), -1);
    assert_int_equal(paths_from(pool, kh_format(pool, "%.200s", file), job), -1);
    const char *varieties[] = {"variety: {grassmannian: [2, 6]}\nequations: [{partition: [2], times: 4}]",
                               "variety: {grassmannian: [2, 4]}\nequations: [{random: 1, times: 3}, {random: 2}]",
                               "variety: {coordinates: [a, b, c], ideal: [a*b - c^2]}\nequations: [{random: 3}]"};
    for (long i = 0; i < KH_COUNT(varieties); i++)
        assert_int_equal(
            paths_from(pool, prepared(pool, varieties[i]), kh_format(pool, "%s\ninstance: 9", varieties[i])),
            ((long[]){3, 4, 6})[i]);
}

static void wilsons_interval_has_its_textbook_value(void **state KH_UNUSED) {
    kh_confidence interval = kh_confidence_of(81, 263);
    assert_true(fabs(interval.low - 0.2553) < 1e-4 && fabs(interval.high - 0.3662) < 1e-4);
}

static void doubles_print_as_with_printf(void **state KH_UNUSED) {
    kh_random random = kh_random_stream(3, 0);
    for (long trial = 0; trial < 200000; trial++) {
        double value = trial % 2
                           ? ldexp(kh_random_real(&random), (int)kh_random_integer(&random, 50))
                           : (double)kh_random_integer(&random, 99) * pow(10, (double)kh_random_integer(&random, 14));
        char own[KH_MAX_PRINTED] = {0}, theirs[KH_MAX_PRINTED];
        snprintf(theirs, sizeof theirs, "%.17g", value);
        int length = kh_print_double(own, value);
        own[length] = 0;
        if (length || (fabs(value) > 1e-13 && fabs(value) < 1e14))
            assert_string_equal(own, theirs);
    }
}

RUN_CASES(CASE(the_points_of_a_grid_are_as_when_solved_alone), CASE(a_curve_at_one_point_escapes_no_bound),
          CASE(forged_bounds_and_stability_are_refused), CASE(stability_follows_the_eigenvalues),
          CASE(branches_end_at_folds_crossings_poles_and_infinity),
          CASE(folds_are_listed_unless_a_curve_of_them_is_in_range), CASE(samples_fill_their_box_evenly),
          CASE(loops_in_the_parameters_find_whole_orbits), CASE(a_prepared_family_costs_a_path_for_each_orbit),
          CASE(wilsons_interval_has_its_textbook_value), CASE(doubles_print_as_with_printf))
