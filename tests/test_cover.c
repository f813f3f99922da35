/* Roots, angles, constants, matrices, loops and objectives, and the files of other solvers. */
#include "commands/verify.h"
#include "support.h"

static const double CLOSE = 1e-9;

static kh_solutions solutions_of(kh_pool *pool, const char *job) {
    return answer_of(pool, job, NULL)->evidence.set.solutions;
}

static bool lists(kh_solutions list, kh_complex value) {
    for (long i = 0; i < list.count; i++)
        if (cabs(list.at[i].point[0] - value) < CLOSE * (1 + cabs(value)))
            return true;
    return false;
}

static void draw(long *numbers, long count, kh_random *random) {
    for (long i = 0; i < count; i++)
        numbers[i] = kh_random_nonzero(random, 30);
}

TEST(roots_keep_the_principal_points_of_the_squared_equation) {
    kh_random random = kh_random_stream(16, 0);
    for (long trial = 0, c[4]; trial < 20; trial++) {
        draw(c, 4, &random);
        kh_solutions found =
                         solutions_of(pool, kh_format(pool, "equations: [sqrt(x^3 + %ld*x + %ld) = %ld*x + %ld + 1/7]",
                                                      c[0], c[1], c[2], c[3])),
                     squared =
                         solutions_of(pool, kh_format(pool, "equations: [x^3 + %ld*x + %ld = (%ld*x + %ld + 1/7)^2]",
                                                      c[0], c[1], c[2], c[3]));
        long principal = 0;
        for (long i = 0; i < squared.count; i++) {
            kh_complex x = squared.at[i].point[0];
            bool is_principal = (double)c[2] * creal(x) + (double)c[3] + 1. / 7 > 0;
            principal += is_principal;
            assert_int_equal(lists(found, x), is_principal);
        }
        assert_int_equal(found.count, principal);
    }
}

TEST(angles_agree_with_the_tangent_of_the_half) {
    kh_random random = kh_random_stream(16, 1);
    for (long trial = 0, c[3]; trial < 20; trial++) {
        draw(c, 3, &random);
        kh_solutions found = solutions_of(
                         pool, kh_format(pool, "equations: [%ld*cos(2*a) + %ld*sin(a) = %ld + 1/7]", c[0], c[1], c[2])),
                     halves = solutions_of(
                         pool,
                         kh_format(pool,
                                   "equations: [%ld*(1 - 6*t^2 + t^4) + %ld*2*t*(1 + t^2) = (%ld + 1/7)*(1 + t^2)^2]",
                                   c[0], c[1], c[2]));
        assert_int_equal(found.count, halves.count);
        for (long i = 0; i < found.count; i++)
            assert_true(lists(halves, ctan(found.at[i].point[0] / 2)));
    }
}

TEST(quotients_agree_with_an_unknown_for_the_inverse) {
    kh_random random = kh_random_stream(16, 2);
    for (long trial = 0, c[3]; trial < 20; trial++) {
        draw(c, 3, &random);
        const char *second = kh_format(pool, "(x - %ld)*(x + 1/3) = %ld*y", c[0], c[2]);
        kh_solutions found = solutions_of(
                         pool, kh_format(pool, "equations: [x + y/(x - %ld + y) = %ld, %s]", c[0], c[1], second)),
                     cleared = solutions_of(pool, kh_format(pool, "equations: [x + y*w = %ld, w*(x - %ld + y) = 1, %s]",
                                                            c[1], c[0], second));
        assert_int_equal(found.count, cleared.count);
        for (long i = 0; i < found.count; i++)
            assert_true(lists(cleared, found.at[i].point[0]));
    }
}

TEST(constants_are_exact) {
    assert_counts(answer_of(pool, "equations: [x^2 = pi]", NULL), 2, 2, KH_PROVED);
    assert_counts(answer_of(pool, "equations: [sqrt(x) = 2*i]", NULL), 1, 1, KH_PROVED);
    assert_counts(answer_of(pool, "equations: [sqrt(x) = -2*i]", NULL), 0, 0, KH_PROVED);
    assert_int_equal(solutions_of(pool, "equations: [x^2 = sqrt(2) - 2*cos(pi/4)]").at[0].multiplicity, 2);
}

/* The answer, whether it is in doubt or not. */
static const kh_answer *any_answer(kh_pool *pool, const char *job) {
    kh_answer *answer = KH_NEW(pool, kh_answer, 1);
    kh_options *options = KH_COPY(pool, kh_options, &job_of(pool, job)->options, 1);
    kh_solver solver = {pool, options, context_of(pool), .basis = NULL};
    assert_int_equal(kh_solve(answer, pool, &solver, problem_of(pool, job), NULL), KH_OK);
    return answer;
}

TEST(rounded_constants_prove_nothing_false) {
    const kh_verdict *tiny = &any_answer(pool, "equations: [sin(1e-50)*x = 1]")->verdict;
    assert_true(tiny->solutions == 1 || (tiny->status != KH_PROVED && tiny->doubts.count));
    const kh_verdict *curve = &any_answer(pool, "equations: [x*y = sin(0.6), x*y = 2*sin(0.3)*cos(0.3)]")->verdict;
    assert_true(curve->finite != KH_FINITE_PROVED && curve->finite != KH_FINITE_CHECKED);
}

TEST(a_curve_off_the_branch_is_not_claimed) {
    assert_int_not_equal(any_answer(pool, "equations: [sqrt(x + y) = -1]")->verdict.finite, KH_NOT_FINITE);
    assert_int_not_equal(any_answer(pool, "equations: [(sqrt(2*i) + 1 + i)*x = 0, y = 1]")->verdict.finite,
                         KH_NOT_FINITE);
}

TEST(small_angles_and_objectives_keep_their_digits) {
    kh_solutions list = solutions_of(pool, "equations: [sin(x) = 1e-14]");
    double least = fmin(cabs(list.at[0].point[0]), cabs(list.at[1].point[0]));
    assert_true(fabs(least / 1e-14 - 1) < CLOSE);
    list = solutions_of(pool, "critical: (x^2 - 2)^2*1e40");
    assert_true(cabs(list.at[0].traits->objective) < CLOSE && cabs(list.at[1].traits->objective) < CLOSE);
}

TEST(loops_and_matrices_give_the_equations_they_stand_for) {
    assert_counts(answer_of(pool, example(pool, "cyclic"), NULL), 70, 10, KH_PROVED);
    kh_solutions values = solutions_of(pool, "let: {A: [[2, 1], [1, 2]]}\nequations: [det(A^2 - s*identity(2))]");
    assert_true(values.count == 2 && lists(values, 1) && lists(values, 9));
}

TEST(critical_points_come_by_their_objective) {
    kh_solutions list = solutions_of(pool, "critical: 3*x + 4*y\nequations: [x^2 + y^2 = 1]");
    assert_int_equal(list.count, 2);
    assert_true(cabs(list.at[0].traits->objective + 5) < CLOSE && cabs(list.at[1].traits->objective - 5) < CLOSE);
}

TEST(a_certificate_cannot_claim_the_other_branch) {
    const char *certificate = printed(
        pool, result_of(pool, "equations: [sqrt(x + 77) = x - 13]", WITH("certificate", "true")), KH_CERTIFICATE);
    assert_true(is_verified(pool, certificate));
    assert_false(is_verified(pool, replaced(pool, certificate, "\"upper\": 2", "\"upper\": 1")));
    kh_source source;
    kh_result *verdict;
    assert_int_equal(kh_source_decode(&source, pool, "", certificate, (long)strlen(certificate), NULL), KH_OK);
    assert_int_equal(kh_verify_source(&verdict, &source, NULL), KH_OK);
    const char *summary = printed(pool, verdict, KH_SUMMARY);
    kh_result_free(verdict);
    assert_non_null(strstr(summary, "exactly 1 solution"));
    assert_false(is_verified(pool, replaced(pool, certificate, "77", "78")));
    certificate = printed(pool, result_of(pool, "equations: [x^2 = pi]", WITH("certificate", "true")), KH_CERTIFICATE);
    assert_true(is_verified(pool, certificate));
    assert_false(is_verified(pool, replaced(pool, certificate, "= pi", "= pi + 1e-9")));
}

TEST(the_files_of_msolve_and_bertini_are_read) {
    assert_counts(answer_of(pool, "y, x\n0\nx^2 - 2,\ny - 3*x\n", NULL), 2, 2, KH_PROVED);
    assert_int_equal(answer_of(pool, "x\n7\nx^7 - x\n", NULL)->verdict.solutions, 7);
    kh_solutions list = solutions_of(pool, "CONFIG\nTRACKTYPE: 0;\nEND;\nINPUT\nvariable_group x; function f; constant "
                                           "c;\nc = 2*I; % a remark\nf = x^2 - c^2;\nEND;\n");
    assert_true(list.count == 2 && lists(list, KH_COMPLEX(0, 2)));
}

TEST(what_is_not_algebraic_or_too_large_is_refused) {
    static const struct {
        const char *job, *cause;
        kh_status status;
    } cases[] = {{"equations: [exp(x) = 2]", "exp", KH_INVALID},
                 {"equations: [sin(x) = x]", "angle", KH_INVALID},
                 {"equations: [\"[x, y] + [1, 2, 3]\"]", "3", KH_INVALID},
                 {"variable_group x; pathvariable t; function f; f = x;", "pathvariable", KH_INVALID},
                 {"equations: [\"sum(sum(x, j, 1, 99999), k, 1, 99999)\"]", "limit", KH_LIMIT},
                 {"equations: [det(x*identity(99999))]", "limit", KH_LIMIT}};
    for (long i = 0; i < KH_COUNT(cases); i++) {
        kh_error *error = KH_NEW(pool, kh_error, 1);
        assert_int_equal(failure_of(error, cases[i].job), cases[i].status);
        assert_non_null(strstr(error->message, cases[i].cause));
    }
}

RUN_CASES(CASE(roots_keep_the_principal_points_of_the_squared_equation),
          CASE(angles_agree_with_the_tangent_of_the_half), CASE(quotients_agree_with_an_unknown_for_the_inverse),
          CASE(constants_are_exact), CASE(rounded_constants_prove_nothing_false),
          CASE(a_curve_off_the_branch_is_not_claimed), CASE(small_angles_and_objectives_keep_their_digits),
          CASE(loops_and_matrices_give_the_equations_they_stand_for), CASE(critical_points_come_by_their_objective),
          CASE(a_certificate_cannot_claim_the_other_branch), CASE(the_files_of_msolve_and_bertini_are_read),
          CASE(what_is_not_algebraic_or_too_large_is_refused))
