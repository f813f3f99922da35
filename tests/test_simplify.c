#include "support.h"

static const char CIRCLES[] = "equations: [x^2 + y^2 - 4, (x - 1)^2 + y^2 - 4, 2*x^2 + 2*y^2 - 8]";

static long small_nonzero(kh_random *random) {
    return (1 + (long)kh_random_below(random, 9)) * (kh_random_below(random, 2) ? 1 : -1);
}

/* u^2 = 2, v^2 = -3 or 3, w = u + 1 has 4 solutions, with u, v and w triangular in x, y and z. */
static const char *hidden_system(kh_pool *pool, bool is_real, bool has_spare, bool has_factor, kh_random *random) {
    long c[9];
    for (long i = 0; i < KH_COUNT(c); i++)
        c[i] = small_nonzero(random);
    const char *u = kh_format(pool, "(x + (%ld)*y + (%ld)*z)", c[0], c[1]),
               *v = kh_format(pool, "(y + (%ld)*z + (%ld))", c[2], c[3]), *f = kh_format(pool, "(%s^2 - 2)", u),
               *g = kh_format(pool, "(%s^2 + (%d))", v, is_real ? -3 : 3),
               *h = kh_format(pool, "(z - %s - 1 + (%ld)*%s + (%ld)*%s)", u, c[4], f, c[5], g),
               *factor = has_factor ? kh_format(pool, "(x*y*z + (%ld)/1009)", c[6]) : "1";
    kh_text *text = kh_text_new(pool);
    kh_text_printf(text, "variables: [x, y, z]\nequations: [%s*%s, %s*%s, %s*%s", factor, h, factor, f, factor, g);
    if (has_spare)
        kh_text_printf(text, ", %s*((%ld)*%s + (%ld)*%s)", factor, c[7], f, c[8], h);
    kh_text_add(text, "]");
    return text->data;
}

TEST(a_hidden_system_is_found_again) {
    kh_random random = kh_random_stream(13, 0);
    for (int round = 0; round < 24; round++) {
        bool is_real = round & 1, has_spare = round & 2, has_factor = round & 4;
        const char *job = hidden_system(pool, is_real, has_spare, has_factor, &random);
        const kh_answer *answer = answer_of(pool, job, NULL);
        assert_counts(answer, 4, is_real ? 4 : 0, KH_PROVED);
        assert_int_equal(answer->verdict.finite, has_factor ? KH_NOT_FINITE : KH_FINITE_PROVED);
        assert_int_equal(kh_reduction_dropped(&answer->reduction), has_spare);
        assert_int_equal(kh_reduction_eliminated(&answer->reduction), 1);
        assert_int_equal(answer->evidence.runs->set.paths, 4);
        assert_true(is_verified(pool, certificate_of(pool, job)));
    }
}

/* The first equation vanishes on x = y, which only it and the second imply. Without it, x = -1 would give solutions. */
TEST(an_equation_that_implies_a_linear_one_stays) {
    const char *job = "equations: [x*(x - y), (x + 1)*(x - y), y^2 - 2]";
    const kh_answer *answer = answer_of(pool, job, NULL);
    assert_int_equal(kh_reduction_dropped(&answer->reduction), 0);
    assert_int_equal(answer->verdict.solutions, 2);
}

TEST(an_equation_that_follows_modulo_linear_ones_goes) {
    const kh_answer *answer = answer_of(pool, "equations: [x - y - 1, x*y - 6, y^2 + y - 6]", NULL);
    assert_int_equal(kh_reduction_dropped(&answer->reduction), 1);
    assert_counts(answer, 2, 2, KH_PROVED);
    assert_true(has_point(answer->evidence.set.solutions, (double[]){3, 2}, 2, 1e-12));
}

TEST(multiplicities_and_exact_points_are_lifted) {
    const char *touching = "equations: [x^2 + y^2 - 1, (x - 2)^2 + y^2 - 1]";
    const char *const *settings[] = {NULL, WITH("field", "rational"), WITH("methods", "total-degree")};
    for (long i = 0; i < KH_COUNT(settings); i++) {
        const kh_answer *answer = answer_of(pool, touching, settings[i]);
        assert_true(answer->verdict.solutions == 1 && answer->verdict.with_multiplicity == 2);
        assert_true(has_point(answer->evidence.set.solutions, (double[]){1, 0}, 2, 1e-7));
    }
    const kh_answer *answer = answer_of(pool, CIRCLES, WITH("field", "rational"));
    assert_true(kh_exact_solves(answer->evidence.algebraic.exact, kh_exact_equations(pool, answer->problem)));
}

TEST(a_factor_counts_only_off_the_poles_and_hides_what_lies_on_it) {
    const kh_answer *answer = answer_of(pool, "equations: [x^2*(y - 1)/x, x*(x - 2)]", NULL);
    assert_counts(answer, 1, 1, KH_PROVED);
    assert_int_not_equal(answer->verdict.finite, KH_NOT_FINITE);
    answer = answer_of(pool, "equations: [(x - y)*(x^2 - 1), (x - y)*(y - 1)]", NULL);
    assert_true(answer->verdict.solutions == 1 && answer->verdict.finite == KH_NOT_FINITE);
    assert_int_equal(answer_of(pool, "equations: [x*(x - 1), x*(x - 2)]", NULL)->verdict.solutions, 1);
}

TEST(a_forged_reduction_is_refused) {
    kh_source stored;
    assert_int_equal(kh_source_read(&stored, pool, KH_SOURCE "/tests/stored/certificate-3-reduced.json",
                                    KH_MAX_CERTIFICATE_BYTES, NULL),
                     KH_OK);
    assert_true(is_verified(pool, stored.text));
    const char *proof = certificate_of(pool, CIRCLES);
    assert_true(is_verified(pool, proof));
    static const char *const forgeries[][2] = {{"[0, 1]", "[0, 2]"},
                                               {"2*y^2 - 8", "2*y^2 - 9"},
                                               {"\"factor_degree\": 0", "\"factor_degree\": 1"},
                                               {"\"eliminated\": 1", "\"eliminated\": 0"},
                                               {"\"eliminated\": 1", "\"eliminated\": 2"}};
    for (long i = 0; i < KH_COUNT(forgeries); i++)
        assert_false(is_verified(pool, replaced(pool, proof, forgeries[i][0], forgeries[i][1])));
}

RUN_CASES(CASE(a_hidden_system_is_found_again), CASE(an_equation_that_implies_a_linear_one_stays),
          CASE(an_equation_that_follows_modulo_linear_ones_goes), CASE(multiplicities_and_exact_points_are_lifted),
          CASE(a_factor_counts_only_off_the_poles_and_hides_what_lies_on_it), CASE(a_forged_reduction_is_refused))
