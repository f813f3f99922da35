#include "support.h"

#include "tracker/cauchy.h"

/* x^2 = 4 t + 2 (1 - t) in every kernel, against Arb's square root. */
TEST(each_kernel_reaches_its_precision) {
    kh_polys from = kh_problem_polynomials(pool, problem_of(pool, "equations: [x^2 - 4]")),
             to = kh_problem_polynomials(pool, problem_of(pool, "equations: [x^2 - 2]"));
    kh_context *context = context_of(pool);
    acb_ptr error = kh_new_balls(pool, 1);
    for (int simd = (int)context->simd; simd >= KH_SIMD_SCALAR; simd--)
        for (kh_precision precision = KH_DOUBLE; precision < KH_PRECISIONS; precision++) {
            long parts = kh_parts(precision);
            kh_batch batch = {kh_linear_homotopy(pool, from, to),
                              KH_LINEAR,
                              &(kh_path){.time = 1, .precision = precision},
                              1,
                              KH_NEW(pool, double, 2 * parts),
                              parts,
                              .options = kh_tracker_options_up_to(precision),
                              .polishes = true};
            batch.points[0] = 2;
            context->simd = (kh_simd)simd;
            kh_track(&batch, context);
            assert_int_equal(batch.paths->state, KH_ARRIVED);
            kh_parts_to_ball(error, batch.points, parts);
            acb_sqr(error, error, 2000);
            acb_sub_ui(error, error, 2, 2000);
            assert_true(cabs(kh_ball_midpoint(error)) < exp2(-48 * (double)parts));
        }
}

/* x = 1 / (t - 1/2 + d i) comes within d of a pole. Steps that only shrink near it would need many for each digit. */
TEST(a_near_pole_costs_few_steps) {
    for (long digits = 2; digits <= 8; digits += 3) {
        kh_polys ends[2];
        for (int i = 0; i < 2; i++)
            ends[i] = kh_problem_polynomials(
                pool, problem_of(pool, kh_format(pool, "equations: [(1e-%ld*i %c 1/2)*x - 1]", digits, "+-"[i])));
        kh_complex gap = KH_COMPLEX(0, pow(10, -(double)digits)), first = 1 / (gap + 0.5);
        kh_batch batch = {kh_linear_homotopy(pool, ends[0], ends[1]),
                          KH_LINEAR,
                          &(kh_path){.time = 1},
                          1,
                          (double[]){creal(first), cimag(first)},
                          1,
                          .options = kh_tracker_options_up_to(KH_DOUBLE),
                          .polishes = true};
        kh_track(&batch, context_of(pool));
        assert_int_equal(batch.paths->state, KH_ARRIVED);
        assert_true(cabs(kh_parts_rounded(batch.points, 1) * (gap - 0.5) - 1) < 1e-14);
        assert_int_in_range(batch.paths->steps, 1, 12);
    }
}

/* A matrix with a random pattern about a shifted diagonal. One entry in three beside it is tiny, and unfit as a pivot.
 */
static kh_polys sparse_equations(kh_pool *pool, long n, uint64_t seed, bool is_target) {
    kh_random random = kh_random_stream(seed, 0);
    const char *names = "", *equations = "";
    for (long i = 0; i < n; i++) {
        names = kh_format(pool, "%s%sx%ld", names, i ? ", " : "", i);
        equations = kh_format(pool, "%s%s0", equations, i ? ", " : "");
        for (long j = 0; j < n; j++) {
            bool is_large = j == (i + 3) % n, is_present = creal(kh_random_phase(&random)) > 0.9,
                 is_tiny = creal(kh_random_phase(&random)) > 0.5;
            if (is_large || is_present)
                equations = kh_format(pool, "%s + %s*(x%ld - %ld)", equations,
                                      is_large  ? "(20 + 9*i)"
                                      : is_tiny ? "1e-30"
                                                : "(1 - i)",
                                      j, is_target ? j + 2 : 1);
        }
    }
    return kh_problem_polynomials(
        pool, problem_of(pool, kh_format(pool, "variables: [%s]\nequations: [%s]", names, equations)));
}

/* The path is a straight line, on which only wrong or unstable factors could cost steps. */
TEST(sparse_jacobians_are_factored_stably_in_each_kernel) {
    kh_context *context = context_of(pool);
    long widest = context->simd, fronts = 0;
    for (long n = 1; n <= 24; n++) {
        kh_homotopy *homotopy =
            kh_linear_homotopy(pool, sparse_equations(pool, n, n, false), sparse_equations(pool, n, n, true));
        fronts += homotopy->fronts.count;
        for (long kernel = 0; kernel < (widest + 1) * KH_PRECISIONS; kernel++) {
            kh_precision precision = (kh_precision)(kernel % KH_PRECISIONS);
            long parts = kh_parts(precision);
            kh_batch batch = {homotopy,
                              KH_LINEAR,
                              &(kh_path){.time = 1, .precision = precision},
                              1,
                              KH_NEW(pool, double, 2 * n * parts),
                              parts,
                              .options = kh_tracker_options_up_to(precision)};
            for (long j = 0; j < n; j++)
                batch.points[2 * j * parts] = 1;
            context->simd = (kh_simd)(kernel / KH_PRECISIONS);
            kh_track(&batch, context);
            assert_int_equal(batch.paths->state, KH_ARRIVED);
            assert_int_in_range(batch.paths->steps, 1, 5);
            for (long j = 0; j < n; j++)
                assert_true(cabs(kh_batch_coordinate(&batch, 0, j) - (double)(j + 2)) < 1e-13);
        }
    }
    assert_true(fronts > 3L * 24);
}

/* Blocks with a border, the border first, which in that order would fill the whole matrix. */
TEST(a_bordered_jacobian_stays_sparse_and_no_path_depends_on_its_neighbours) {
    enum { N = 7, PATHS = 1 << N };
    const char *jobs[] = {"[a^2 - 1, b^2 - 1, c^2 - 1, d^2 - 1, e^2 - 1, f^2 - 1, g^2 - 1]",
                          "[i*a^2 + g - 3, i*b^2 + a*c - 2, i*c^2 + 9*a*b - 5, i*d^2 + 7*a*e + 1, i*e^2 + a*d - 4, "
                          "i*f^2 + 30*a*g + 2, i*g^2 + a*f - 7]"};
    kh_polys ends[2];
    for (int i = 0; i < 2; i++)
        ends[i] = kh_problem_polynomials(
            pool, problem_of(pool, kh_format(pool, "variables: [a, b, c, d, e, f, g]\nequations: %s", jobs[i])));
    kh_batch together = {kh_linear_homotopy(pool, ends[0], ends[1]),
                         KH_LINEAR,
                         KH_NEW(pool, kh_path, PATHS),
                         PATHS,
                         KH_NEW(pool, double, 2L * N * PATHS),
                         1,
                         .options = kh_tracker_options_up_to(KH_DOUBLE)};
    assert_int_equal(together.homotopy->fronts.count, 3);
    for (long i = 0; i < PATHS; i++) {
        together.paths[i].time = 1;
        for (long j = 0; j < N; j++)
            kh_batch_point(&together, i)[2 * j] = i >> j & 1 ? 1 : -1;
    }
    kh_batch starts = kh_batch_copy(pool, &together);
    kh_context *context = context_of(pool);
    kh_track(&together, context);
    for (long i = 0; i < PATHS; i++) {
        kh_batch alone = starts;
        alone.paths += i;
        alone.points = kh_batch_point(&starts, i);
        alone.count = 1;
        kh_track(&alone, context);
        assert_int_equal(alone.paths->state, KH_ARRIVED);
        assert_int_equal(alone.paths->steps, together.paths[i].steps);
        assert_memory_equal(alone.points, kh_batch_point(&together, i), N * sizeof(kh_complex));
    }
}

/* y = 1 / t. Steps of the length that the clearance allows reach the zone of divergence in 16. */
TEST(a_diverging_path_does_not_keep_trying_for_its_end) {
    kh_polys from = kh_problem_polynomials(pool, problem_of(pool, "variables: [x, y]\nequations: [y - 1, x - y - 3]")),
             to = kh_problem_polynomials(pool, problem_of(pool, "variables: [x, y]\nequations: [-1, x - y - 3]"));
    kh_batch batch = {kh_linear_homotopy(pool, from, to),
                      KH_LINEAR,
                      &(kh_path){.time = 1},
                      1,
                      (double[]){4, 0, 1, 0},
                      1,
                      .options = kh_tracker_options_up_to(KH_DOUBLE),
                      .min_radius = KH_MIN_RADIUS};
    kh_track(&batch, context_of(pool));
    assert_true(batch.paths->diverges);
    assert_int_in_range(batch.paths->steps, 1, 22);
}

static kh_status count_fresh(void *user, const kh_system *system KH_UNUSED, kh_solutions fresh) {
    *(long *)user += fresh.count;
    return KH_OK;
}

TEST(a_feed_passes_each_solution_once_and_withdraws_what_the_answer_lacks) {
    const kh_answer *answer = answer_of(pool, "equations: [x^5 - 2]", NULL);
    kh_solution *at = answer->evidence.set.solutions.at;
    long passed = 0;
    kh_feed *feed = kh_feed_new(pool, count_fresh, &passed);
    assert_int_equal(kh_feed_offer(feed, answer->system, (kh_solutions){at, 3}), KH_OK);
    assert_int_equal(kh_feed_offer(feed, answer->system, (kh_solutions){at + 1, 3}), KH_OK);
    assert_int_equal(passed, 4);
    at[2].multiplicity = 2;
    kh_withdrawals withdrawn;
    assert_int_equal(kh_feed_finish(&withdrawn, feed, answer->system, (kh_solutions){at + 1, 4}), KH_OK);
    assert_true(passed == 6 && withdrawn.count == 2 && withdrawn.at[0] == 0 && withdrawn.at[1] == 2);
}

TEST(threads_do_not_change_the_result) {
    const kh_answer *one = answer_of(pool, example(pool, "nine-planes"), WITH("threads", "1", "methods", "khovanskii"));
    const kh_answer *three =
        answer_of(pool, example(pool, "nine-planes"), WITH("threads", "3", "methods", "khovanskii"));
    assert_counts(three, 42, -1, KH_PROVED);
    for (long i = 0; i < 42; i++)
        assert_memory_equal(one->evidence.set.solutions.at[i].point, three->evidence.set.solutions.at[i].point,
                            18 * sizeof(kh_complex));
}

TEST(endgames_tell_the_ends_apart) {
    static const struct {
        const char *equations;
        long solutions, with_multiplicity;
        bool has_curve;
    } cases[] = {{"(x - 7)^5*(x + 1)", 2, 6, false},
                 {"x^2, y^3", 1, 6, false},
                 {"(x - 1)^3*(x - 1.001)^2", 2, 5, false},
                 {"(x^2 + y^2 - 1)^3, (x - y)^4", 2, 24, false},
                 {"3e18*x^3 - 2e15*y + 1, 1e39*x^4*y + 1e42*x^2*y^2", 7, 8, false},
                 {"(x - 1)*(x - 1 - 1e-25)", 2, 2, false},
                 {"x*y - 1, x*y + x - 2", 1, 1, false},
                 {"x*y - 1, x*y + 1e-12*x - 2", 1, 1, false},
                 {"(x - y)*(x - 2), (x - y)*(y - 3)", 1, 1, true},
                 {"x^2, x*y", 0, 0, true},
                 {"x^2, x*y, y^2", 1, 3, false},
                 {"x^2 - 2, x - 1.41421356237309504880", 0, 0, false},
                 {"x*(x - 2*y), y^2 - y", 3, 4, false},
                 {"x^2 + y^2 - 1", 0, 0, true},
                 {"x - 1, 5", 0, 0, false}};
    for (long i = 0; i < KH_COUNT(cases); i++)
        for (int method = 0; method < 2; method++) {
            const kh_answer *answer = answer_of(pool, kh_format(pool, "equations: [%s]", cases[i].equations),
                                                WITH("methods", method ? "total-degree" : "polyhedral"));
            if (answer->evidence.set.distinct != cases[i].solutions ||
                answer->evidence.set.with_multiplicity != cases[i].with_multiplicity ||
                (answer->verdict.finite == KH_NOT_FINITE) != cases[i].has_curve)
                fail_msg("%s: %ld, %ld, %d", cases[i].equations, answer->evidence.set.distinct,
                         answer->evidence.set.with_multiplicity, answer->verdict.finite == KH_NOT_FINITE);
        }
}

TEST(multiplicities_need_no_count_from_a_prime) {
    const char *jobs[] = {"equations: [(x^2 + y^2 - 1)^2, (x - y)^2*(x + 2)]",
                          "equations: [3e18*x^3 - 2e15*y + 1, 1e39*x^4*y + 1e42*x^2*y^2]"};
    for (long i = 0; i < KH_COUNT(jobs); i++) {
        const kh_answer *answer = answer_of(pool, jobs[i], WITH("methods", "polyhedral", "certify", "false"));
        assert_true(!answer->evidence.has_algebraic && answer->verdict.finite != KH_NOT_FINITE);
        assert_true(answer->evidence.set.distinct == (i ? 7 : 4) &&
                    answer->evidence.set.with_multiplicity == (i ? 8 : 12));
    }
}

/* The paths of (x - 3)^8 = t wind together. It makes no difference which of them take part. */
TEST(cauchy_shares_turns_among_any_paths) {
    enum { WINDING = 8 };
    kh_polys from = kh_problem_polynomials(pool, problem_of(pool, "equations: [(x - 3)^8 - 1]")),
             to = kh_problem_polynomials(pool, problem_of(pool, "equations: [(x - 3)^8]"));
    for (long stride = 1; stride <= WINDING; stride++) {
        kh_batch starts = {kh_linear_homotopy(pool, from, to),
                           KH_LOGARITHMIC,
                           KH_NEW(pool, kh_path, WINDING),
                           WINDING,
                           KH_NEW(pool, double, 4L * WINDING),
                           2,
                           .options = kh_tracker_options_up_to(KH_DOUBLE_DOUBLE),
                           .polishes = true};
        for (long i = 0; i < WINDING; i++) {
            starts.paths[i] = (kh_path){
                .time = -WINDING, .precision = KH_DOUBLE_DOUBLE, .state = i % stride ? KH_HALTED : KH_UNDER_WAY};
            kh_parts_set(kh_batch_point(&starts, i), 2, 3 + cexp(KH_COMPLEX(-1, 2 * KH_PI * (double)i / WINDING)));
        }
        const kh_cycle *cycles = kh_cauchy_cycles(pool, &starts, context_of(pool));
        for (long i = 0; i < WINDING; i++) {
            assert_int_equal(cycles[i].turns, i % stride ? 0 : WINDING);
            assert_true(i % stride || cabs(cycles[i].mean[0] - 3) < 1e-14);
        }
    }
}

/* The equations all but share a circle, and the paths slide along it to six of the seven solutions. */
TEST(paths_slide_along_what_is_nearly_a_curve) {
    for (int digits = 14; digits < 30; digits += 11) {
        const char *job = kh_format(
            pool,
            "equations: [(x^2 + y^2 - 1)*(x - 2) + 1e-%d*(x*y + 3), (x^2 + y^2 - 1)*(y - 3) + 1e-%d*(x - y^2 + 1)]",
            digits, digits);
        const kh_answer *answer = answer_of(pool, job, WITH("methods", "polyhedral"));
        assert_counts(answer, 7, 1, KH_PROVED);
        assert_true(answer->evidence.runs[0].set.distinct == 7 && answer->evidence.runs[0].attempts == 1);
    }
}

TEST(a_tiny_imaginary_part_is_not_real) {
    assert_counts(answer_of(pool, "equations: [(x - 1 - 1e-100*i)*(x - 2)]", NULL), 2, 1, KH_PROVED);
    assert_counts(answer_of(pool, "equations: [(x - 1 - 1e-40*i)^2*(x - 2)]", NULL), 2, 1, KH_LOWER_BOUND);
    assert_counts(
        answer_of(pool, "equations: [(x - 1 - 1e-20*i)*(x - 2)]", WITH("methods", "polyhedral", "certify", "false")), 2,
        1, KH_NO_PROOF);
}

TEST(a_homotopy_on_its_own_is_not_silently_wrong) {
    kh_text *wilkinson = kh_text_new(pool);
    for (long k = 1; k <= 25; k++)
        kh_text_printf(wilkinson, "%s(x - %ld)", k > 1 ? "*" : "equations: [", k);
    kh_text_add(wilkinson, "]");
    const kh_answer *answer = answer_of(pool, wilkinson->data, WITH("methods", "total-degree", "certify", "false"));
    assert_true(answer->evidence.set.distinct == 25 && answer->verdict.finite != KH_NOT_FINITE);
    assert_counts(answer_of(pool, "equations: [x + y - 1, x + (1 + 1e-20)*y - 2]", WITH("methods", "polyhedral")), 1, 1,
                  KH_PROVED);
    assert_true(
        answer_of(pool, "variables: [x, y]\nequations: [x, 2*x]", WITH("methods", "polyhedral"))->verdict.finite ==
        KH_NOT_FINITE);
}

TEST(traced_paths_run_from_start_to_end) {
    const kh_solution_set *set = &answer_of(pool, "equations: [x^2 - 9]", WITH("trace", "true"))->evidence.runs->set;
    assert_int_equal(set->traced_paths, 2);
    for (long i = 0; i < 2L * KH_TRACE_SAMPLES; i++)
        assert_true(isfinite(creal(set->trace[i])));
    assert_true(fabs(cabs(set->trace[KH_TRACE_SAMPLES - 1]) - 3) < 1e-2);
}

TEST(digits_are_correct) {
    const kh_answer *answer = answer_of(pool, "equations: [(x^2 - 2)^2*(x^2 - 3)]", WITH("digits", "2000"));
    acb_ptr square = kh_new_balls(pool, 1);
    assert_counts(answer, 4, 4, KH_LOWER_BOUND);
    for (long i = 0; i < 4; i++) {
        const kh_solution *solution = answer->evidence.set.solutions.at + i;
        acb_sqr(square, solution->precise, 10000);
        acb_sub_ui(square, square, 4 - solution->multiplicity, 10000);
        assert_true(arf_cmpabs_2exp_si(arb_midref(acb_realref(square)), -6644) < 0);
    }
}

/* The two roots meet at a = 0, and are real only beyond it. */
TEST(a_sweep_passes_a_bifurcation) {
    const kh_answer *answers =
        answers_of(pool, NULL, "parameters: {a: {from: -1, to: 1, points: 5}}\nequations: [x^2 - a]");
    for (long i = 0; i < 5; i++)
        assert_counts(answers + i, i == 2 ? 1 : 2, i < 2 ? 0 : i == 2 ? 1 : 2, i == 2 ? KH_NO_PROOF : KH_PROVED);
}

/* The paths of x^m = 1/t have the valuation -1/m. */
TEST(divergence_is_read_in_doubles) {
    for (long m = 1; m <= 7; m += 2) {
        kh_polys from = kh_problem_polynomials(pool, problem_of(pool, kh_format(pool, "equations: [x^%ld - 1]", m))),
                 to = kh_problem_polynomials(pool, problem_of(pool, "variables: [x]\nequations: [-1]"));
        kh_batch batch = {kh_linear_homotopy(pool, from, to),
                          KH_LINEAR,
                          &(kh_path){.time = 1},
                          1,
                          (double[]){1, 0},
                          1,
                          .options = kh_tracker_options_up_to(KH_BITS_256),
                          .polishes = true,
                          .min_radius = KH_MIN_RADIUS};
        kh_track(&batch, context_of(pool));
        assert_true(batch.paths->diverges && batch.paths->precision == KH_DOUBLE);
        assert_true(fabs(batch.paths->valuation + 1 / (double)m) < 1e-3);
        assert_int_in_range(batch.paths->steps, 1, 50);
    }
}

/* Of 256 paths, 4 lead to solutions. The second job has a fifth, whose path seems to diverge in doubles. Being complex,
 * they keep their hidden linear equations. */
static const char *const FEW_SOLUTIONS[] = {"equations: [x^4 - y, x^4 - z, x^4 - w, x^4 + y + z + w - 5*I]",
                                            "equations: [x^4 - y, x^4 - z, x^4 - w, x^4 + y + z + w - 5*I + x*y/4]"};

static const kh_method_run *recorded_run(kh_pool *pool, const char *job, const char *certify) {
    return answer_of(pool, job, WITH("methods", "total-degree", "certify", certify, "paths", "/dev/null"))
        ->evidence.runs;
}

TEST(no_path_gets_an_endgame_past_the_count) {
    const kh_method_run *run = recorded_run(pool, FEW_SOLUTIONS[0], "true");
    assert_true(run->set.distinct == 4 && run->set.stopped_at_count && !run->set.failed_paths);
    assert_int_equal(run->records.count, 256);
    for (long i = 0; i < run->records.count; i++)
        assert_int_equal(run->records.at[i].bits, 53);
}

TEST(without_a_count_diverging_paths_are_given_up_in_doubles) {
    const kh_method_run *run = recorded_run(pool, FEW_SOLUTIONS[0], "false");
    assert_true(run->set.distinct == 4 && !run->set.stopped_at_count && run->set.diverging_paths == 252);
    long given_up = 0;
    for (long i = 0; i < run->records.count; i++)
        given_up += run->records.at[i].status == KH_PATH_DIVERGING && run->records.at[i].bits == 53;
    assert_int_in_range(given_up, 200, 252);
}

TEST(diverging_paths_are_followed_while_a_solution_is_missing) {
    const kh_method_run *run = recorded_run(pool, FEW_SOLUTIONS[1], "true");
    assert_true(run->set.distinct == 5 && run->attempts == 1);
}

TEST(a_proved_bound_stops_the_work) {
    const kh_answer *answer = answer_of(pool, FEW_SOLUTIONS[0], NULL);
    kh_options options = kh_default_options();
    kh_solver solver = {pool, &options, context_of(pool), .basis = NULL};
    kh_task task = {pool, answer->problem, answer->system, solver.context, .wants_boxes = true, .upper_bound = 4};
    kh_start start;
    kh_solution_set set;
    assert_int_equal(kh_method_start(&start, pool, KH_TOTAL_DEGREE, &solver, &task), KH_OK);
    assert_int_equal(kh_homotopy_solve(&set, &start, &task), KH_OK);
    assert_true(set.distinct == 4 && set.stopped_at_count);
}

RUN_CASES(CASE(divergence_is_read_in_doubles), CASE(no_path_gets_an_endgame_past_the_count),
          CASE(without_a_count_diverging_paths_are_given_up_in_doubles),
          CASE(diverging_paths_are_followed_while_a_solution_is_missing), CASE(a_proved_bound_stops_the_work),
          CASE(each_kernel_reaches_its_precision), CASE(a_near_pole_costs_few_steps),
          CASE(sparse_jacobians_are_factored_stably_in_each_kernel),
          CASE(a_bordered_jacobian_stays_sparse_and_no_path_depends_on_its_neighbours),
          CASE(a_diverging_path_does_not_keep_trying_for_its_end),
          CASE(a_feed_passes_each_solution_once_and_withdraws_what_the_answer_lacks),
          CASE(threads_do_not_change_the_result), CASE(endgames_tell_the_ends_apart),
          CASE(multiplicities_need_no_count_from_a_prime), CASE(cauchy_shares_turns_among_any_paths),
          CASE(paths_slide_along_what_is_nearly_a_curve), CASE(a_tiny_imaginary_part_is_not_real),
          CASE(a_homotopy_on_its_own_is_not_silently_wrong), CASE(traced_paths_run_from_start_to_end),
          CASE(digits_are_correct), CASE(a_sweep_passes_a_bifurcation))
