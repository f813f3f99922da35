/* The mixed volume as an upper bound: in isotropic coordinates, and as a proof that there is no curve. */
#include "commands/verify.h"
#include "support.h"

static const char *const TRIANGLE =
    "equations:\n"
    "  - 3*s + 5*(s*d - c*t) = 1\n  - 7*t - 2*(s*d - c*t) + 11*(s*t + c*d) = 2\n  - s^2 + c^2 = 1\n  - t^2 + d^2 = 1\n"
    "variables: [s, c, t, d]\n";

TEST(isotropic_coordinates_prove_the_count_of_oscillators) {
    const kh_answer *answer = answer_of(pool, TRIANGLE, NULL);
    assert_int_equal(answer->verdict.solutions, 6);
    assert_int_equal(answer->verdict.status, KH_PROVED);
    assert_int_equal(answer->verdict.finite, KH_FINITE_PROVED);
    assert_non_null(answer->evidence.proof.partners);
}

TEST(forged_partners_are_refused) {
    const char *honest = certificate_of(pool, TRIANGLE), *pairs = "\"partners\": [1, 0, 3, 2]";
    const char *forgeries[][2] = {{pairs, "\"partners\": [0, 1, 2, 3]"},
                                  {pairs, "\"partners\": [2, 3, 0, 1]"},
                                  {pairs, "\"partners\": [1, 0]"},
                                  {"\"upper\": 6", "\"upper\": 5"}};
    assert_true(is_verified(pool, honest));
    for (long i = 0; i < KH_COUNT(forgeries); i++)
        assert_false(is_verified(pool, replaced(pool, honest, forgeries[i][0], forgeries[i][1])));
}

TEST(malformed_partners_are_errors) {
    const char *honest = certificate_of(pool, TRIANGLE),
               *faults[][3] = {{"[1, 0, 3, 2]", "[1, 2, 3, 0]", "partner's partner"},
                               {"[1, 0, 3, 2]", "[1, 0, 3, 4]", "partners"},
                               {"certificate\": 8", "certificate\": 7", "format 7 has no"}};
    for (long i = 0; i < KH_COUNT(faults); i++) {
        const char *text = replaced(pool, honest, faults[i][0], faults[i][1]);
        kh_source source;
        kh_error error;
        kh_result *result;
        assert_int_equal(kh_source_decode(&source, pool, "certificate", text, (long)strlen(text), &error), KH_OK);
        assert_int_not_equal(kh_verify_source(&result, &source, &error), KH_OK);
        assert_non_null(strstr(error.message, faults[i][2]));
    }
}

TEST(only_terms_that_forbid_a_zero_show_the_torus) {
    assert_true(kh_lies_in_torus(problem_of(pool, "equations: [x*y - 2, x + y - 3]"), NULL));
    assert_true(kh_lies_in_torus(problem_of(pool, "equations: [y^2 + x*y - x, x^2 + x*y - 3]"), NULL));
    assert_true(kh_lies_in_torus(problem_of(pool, "equations: [1/x + y - 2, x*y + x - y^2]"), NULL));
    assert_false(kh_lies_in_torus(problem_of(pool, "equations: [x*y + x^2 - y, x*y + y^2 - x]"), NULL));
    assert_false(kh_lies_in_torus(problem_of(pool, "equations: [x*y + x - 1, x*y + x^2 + y - 1]"), NULL));
}

/* The second job has its stable mixed volume of isolated solutions, and the line x = y = 0 beside them. */
TEST(a_mixed_volume_shows_finiteness_only_in_the_torus) {
    const char *jobs[] = {"equations: [x^2*y + x*y - 2, x*y^2 + 3*x*y - 5]",
                          "equations: [x^2 - x, x*y - 2*x, x*z - 3*y]"};
    for (long i = 0; i < KH_COUNT(jobs); i++) {
        const kh_answer *answer = answer_of(pool, jobs[i], NULL);
        assert_int_equal(answer->verdict.status, KH_PROVED);
        assert_int_equal(answer->evidence.proof.source, KH_BY_MIXED_VOLUME);
        assert_int_equal(answer->verdict.finite, i ? KH_NOT_FINITE : KH_FINITE_PROVED);
    }
}

RUN_CASES(CASE(isotropic_coordinates_prove_the_count_of_oscillators), CASE(forged_partners_are_refused),
          CASE(malformed_partners_are_errors), CASE(only_terms_that_forbid_a_zero_show_the_torus),
          CASE(a_mixed_volume_shows_finiteness_only_in_the_torus))
