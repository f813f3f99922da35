/* Properties of what a result claims: scaled or perturbed by next to nothing, the verdict stays true. */
#include "support.h"

#include "solutions/coordinates.h"

#include <float.h>

static const kh_answer *certified_answer(kh_pool *pool, const char *job) {
    const kh_result *result = result_of(pool, job, WITH("certificate", "true"));
    if (!is_verified(pool, printed(pool, result, KH_CERTIFICATE)))
        fail_msg("refused: %s", job);
    return result->report->answer;
}

TEST(no_tolerance_makes_a_solution) {
    kh_random random = kh_random_stream(11, 0);
    for (long round = 0; round < 6; round++) {
        long a = 2 + (long)kh_random_below(&random, 20), power = 20 + (long)kh_random_below(&random, 80);
        const char *job =
            round % 2
                ? kh_format(pool, "equations: [w = 1/10, x^2 - %ld, x^2 - %ld + w^%ld]", a, a, power)
                : kh_format(pool, "equations: [(x - 1)*(x^2 - %ld), (x - 1)*(x^2 - %ld + 1e-%ld)]", a, a, 3 * power);
        const kh_answer *answer = certified_answer(pool, job);
        assert_counts(answer, !(round % 2), !(round % 2), KH_PROVED);
        assert_int_equal(answer->evidence.set.solutions.count, answer->evidence.proof.lower);
    }
}

TEST(reality_is_decided_at_any_distance) {
    for (long power = 5; power <= 150; power += 48) {
        const char *job =
            kh_format(pool, "parameters: {a: [1, 2, 3]}\nequations: [w = 1/10, y^2 = a + i*w^%ld*y]", power);
        certified_answer(pool, job);
        const kh_answer *answers = answers_of(pool, NULL, job);
        for (long i = 0; i < 3; i++) {
            assert_counts(answers + i, 2, 0, KH_PROVED);
            assert_int_equal(answers[i].evidence.proof.nonreal, 2);
        }
    }
    const kh_answer *answer = certified_answer(pool, "equations: ['(x^2 - 2)*(x - i)']");
    assert_true(answer->evidence.proof.real == 2 && !answer->verdict.open_reality);
}

TEST(signs_are_decided_at_any_size) {
    for (long power = 10; power <= 250; power += 80) {
        const char *job = kh_format(pool,
                                    "variables: [w, x, z, y]\nequations: [w = 1/10, x^2 = 2, z^2 = 2 + w^%ld, y = z - "
                                    "x]\nmethods: [polyhedral]",
                                    power);
        const kh_answer *answer = certified_answer(pool, job);
        assert_true(answer->verdict.positive == 1 && !answer->verdict.open_zeros);
    }
    const kh_answer *answer = certified_answer(pool, "variables: [x, z, y]\nequations: [x^2 = 2, z^2 = 2, y = z - x]");
    assert_true(!answer->verdict.positive && !answer->verdict.open_zeros);
}

/* The gap is out of reach in each. The first zero is pinned by its equation, and the second lies in a rational point.
 */
TEST(a_zero_is_proved_or_said_not_to_be) {
    assert_int_equal(
        certified_answer(pool, "methods: [polyhedral]\nequations: [w = 1, v = 1000*w^9000, x^2 = 2, y*(x + y + w) = 0]")
            ->verdict.open_zeros,
        0);
    assert_int_equal(
        certified_answer(pool, "methods: [polyhedral]\nequations: [w = 1, v = 1000*w^9000, 3*x = v, 3*y = 3*x - v*w]")
            ->verdict.open_zeros,
        0);
    const kh_result *result =
        result_of(pool, "methods: [polyhedral]\nequations: [w = 1, v = 1000*w^9000, x^2 = 2, y = x^2 - 2*w]", NULL);
    assert_int_equal(result->report->answer->verdict.open_zeros, 2);
    assert_non_null(strstr(printed(pool, result, KH_SUMMARY), "0?"));
    assert_non_null(strstr(printed(pool, result, KH_JSON), "\"unproved\": [\"zero\"]"));
}

/* Each certificate is true of one job, and is passed off for a job that differs by less than the boxes can see. */
TEST(forged_signs_are_refused) {
    static const char *const cases[][3] = {{"equations: [x^2 = 2, y = x^2 - 2 + 0]", "- 2 + 0", "- 2 + 1e-3000"},
                                           {"equations: [x = 1, y = x - 1 + 0]", "- 1 + 0", "- 1 + 1e-3000"},
                                           {"equations: [x^2 = 2, y*(x + y) + 0]", "y) + 0", "y) + 1e-3000"},
                                           {"equations: ['(x^2 - 2)*(x - i) + 0']", "i) + 0", "i) + 1e-3000"}};
    for (long i = 0; i < KH_COUNT(cases); i++) {
        const char *certificate =
            printed(pool, result_of(pool, cases[i][0], WITH("certificate", "true")), KH_CERTIFICATE);
        assert_true(is_verified(pool, certificate));
        assert_false(is_verified(pool, replaced(pool, certificate, cases[i][1], cases[i][2])));
    }
}

TEST(doubles_are_rounded_well) {
    for (long degree = 6; degree <= 18; degree += 4) {
        kh_text *job = kh_text_new(pool);
        kh_text_add(job, "equations: [1");
        for (long k = 1; k <= degree; k++)
            kh_text_printf(job, "*(3*x - %ld)", k);
        kh_text_add(job, "]");
        kh_solutions list = answer_of(pool, job->data, NULL)->evidence.set.solutions;
        for (long k = 1; k <= degree; k++)
            assert_true(has_point(list, (double[]){(double)k / 3}, 1, 2 * DBL_EPSILON));
    }
}

TEST(a_basis_that_cancels_is_evaluated_precisely) {
    const kh_answer *answer =
        answer_of(pool, "variety: {basis: [1, x, 1e20*(x^2 - 2)], coordinates: [a, b, c]}\nequations: [c = 3a]", NULL);
    kh_complex values[3];
    kh_basis_values(values, kh_probe_new(pool, answer->system), answer->evidence.set.solutions.at);
    assert_true(cabs(values[2] - 3) < 1e-12);
}

TEST(an_open_sign_is_marked_in_a_sweep) {
    const char *job = "parameters: {a: [2, 3]}\nequations: [x^2 = a, w = 1e-100, u = w^8, v = u^8, y = x^2 - a + v]";
    assert_non_null(strstr(printed(pool, result_of(pool, job, NULL), KH_SUMMARY), "but not which are positive"));
}

TEST(values_outside_the_doubles_come_with_digits) {
    const kh_result *result = result_of(pool, "equations: [x = 10, y = x^400, z*y = 1]", WITH("certificate", "true"));
    const char *json = printed(pool, result, KH_JSON);
    assert_true(strstr(json, "1.7976931348623157e+308") && strstr(json, "e+400") && strstr(json, "e-400"));
    assert_int_equal(result->report->answer->verdict.positive, 1);
    assert_true(is_verified(pool, printed(pool, result, KH_CERTIFICATE)));
}

TEST(a_curve_is_never_passed_over) {
    static const char *const methods[] = {"polyhedral", "algebraic", "total-degree"};
    for (long i = 0; i < 6; i++) {
        long power = 20 + 16 * i;
        const char *job =
            i % 2
                ? kh_format(pool, "equations: [x + y + z - 1, x + y + (1 + 1e-%ld)*z - 2]", power)
                : kh_format(pool, "parameters: {a: 1e%ld}\nequations: ['(x - a)*(x^2 - 2)', '(x - a)*(y - 3)']", power);
        const kh_result *result = result_of(pool, job, WITH("methods", methods[i / 2]));
        assert_int_equal(result->report->answer->verdict.finite, KH_NOT_FINITE);
        assert_int_equal(kh_result_count(result), i % 2 ? 0 : 2);
        assert_non_null(strstr(printed(pool, result, KH_SUMMARY), "isolated"));
    }
    const kh_result *unchecked =
        result_of(pool, "equations: [x^2 = 2, x*y = 1]", WITH("methods", "polyhedral", "certify", "false"));
    assert_non_null(strstr(printed(pool, unchecked, KH_SUMMARY), "2 isolated solutions"));
    assert_int_equal(answer_of(pool, "equations: [x^2 = 2, y^2 = x]", NULL)->verdict.finite, KH_FINITE_PROVED);
}

TEST(close_solutions_print_apart) {
    const kh_result *result = result_of(pool, "equations: [(x - 1)^2 = 1e-50]", NULL);
    static const kh_output outputs[] = {KH_SUMMARY, KH_JSON, KH_CSV};
    for (long i = 0; i < KH_COUNT(outputs); i++) {
        const char *text = printed(pool, result, outputs[i]);
        assert_true(strstr(text, "1.0000000000000000000000001") && strstr(text, "0.9999999999999999999999999"));
    }
}

TEST(a_long_list_shows_its_first_real_solutions) {
    const char *job = "equations: [a^2 = 2, b^2 = 3, c^2 = 5, d^2 = 7, f^2 = 11, g^2 = -13*a]";
    static const struct {
        const char *show;
        long lines;
    } cases[] = {{NULL, 12}, {"real", 32}, {"positive", 0}, {"all", 64}};
    for (long i = 0; i < KH_COUNT(cases); i++) {
        long lines = 0;
        for (const char *at =
                 printed(pool, result_of(pool, job, cases[i].show ? WITH("show", cases[i].show) : NULL), KH_SUMMARY);
             (at = strstr(at + 1, " ("));)
            lines++;
        assert_int_equal(lines, cases[i].lines);
    }
}

TEST(rounded_decimals_are_noted_where_they_decide) {
    const kh_answer *near =
        answer_of(pool, "parameters: {r: 1.7320508}\nequations: [x^2 + y^2 = 4, x = r, y = 1]", NULL);
    assert_true(!near->verdict.solutions && near->near_solutions.count == 1);
    assert_true(has_point(near->near_solutions, (double[]){sqrt(3), 1}, 2, 1e-6));
    assert_int_equal(answer_of(pool, "equations: [x^2 + y^2 = 4, x = 1.7329508, y = 1]", NULL)->verdict.notes.count, 0);
    assert_int_equal(answer_of(pool, "equations: [x + y = 1, 0.333333*x + y/3 = 2]", NULL)->verdict.notes.count, 1);
    assert_int_equal(answer_of(pool, "equations: [x + y = 1, 0.333333*x + y = 2e6]", NULL)->verdict.notes.count, 0);
}

/* At (1, 1) the Jacobian of x^2 - 1 and y - 1 is diag(2, 1). */
TEST(phcpack_gets_the_condition_number) {
    assert_non_null(strstr(printed(pool, result_of(pool, "equations: [x^2 - 1, y - 1]", NULL), KH_PHCPACK),
                           "rco :  5.00000000000000E-01"));
}

RUN_CASES(CASE(no_tolerance_makes_a_solution), CASE(reality_is_decided_at_any_distance),
          CASE(signs_are_decided_at_any_size), CASE(a_zero_is_proved_or_said_not_to_be), CASE(forged_signs_are_refused),
          CASE(doubles_are_rounded_well), CASE(a_basis_that_cancels_is_evaluated_precisely),
          CASE(an_open_sign_is_marked_in_a_sweep), CASE(values_outside_the_doubles_come_with_digits),
          CASE(a_curve_is_never_passed_over), CASE(close_solutions_print_apart),
          CASE(a_long_list_shows_its_first_real_solutions), CASE(rounded_decimals_are_noted_where_they_decide),
          CASE(phcpack_gets_the_condition_number))
