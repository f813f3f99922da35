#include "support.h"

#include "poly/roots.h"

static void assert_multiplicities(kh_pool *pool, const char *job, long distinct, long real, long total) {
    const kh_verdict *verdict = &answer_of(pool, job, NULL)->verdict;
    assert_true(verdict->has_multiplicities);
    assert_int_equal(verdict->status == KH_PROVED, distinct == total);
    assert_int_equal(verdict->solutions, distinct);
    assert_int_equal(verdict->real, real);
    assert_int_equal(verdict->with_multiplicity, total);
    assert_true(is_verified(pool, certificate_of(pool, job)));
}

/* In the coordinates u and v, the multiplicities are the products of the exponents. */
TEST(hidden_powers_are_proved) {
    kh_random random = kh_random_stream(14, 0);
    for (long round = 0; round < 8; round++) {
        long a = 1 + round % 3, b = 1 + round / 3, c = 1 + (long)kh_random_below(&random, 9);
        const char *job =
            kh_format(pool, "equations: [((x + %ld*y)^2 - 2)^%ld, (x - y)^%ld*((x - y)^2 + %ld)]", c, a, b, c);
        assert_multiplicities(pool, job, 6, 2, 2 * a * (b + 2));
    }
}

TEST(every_kind_of_system_with_values_is_proved) {
    assert_multiplicities(pool, "equations: [x^3 - y*z, y^3 - x*z, z^3 - x*y]", 17, 5, 27);
    assert_multiplicities(pool, "equations: [(x^2 - 2)^2, x*y - 1]", 2, 2, 4);
    assert_multiplicities(pool, "equations: [x + y - z, x^2 - y, y^2 + 2*z - 2*x - 2*y, 2*x^2 - 2*y]", 1, 1, 4);
    assert_multiplicities(pool, "equations: [x^2*(x - 1)^2*(y - 5), (y - x)*(y - 5)]", 2, 2, 4);
    assert_multiplicities(pool, "equations: [(x - 1)^2/x, (y - 2)^2]", 1, 1, 4);
}

TEST(a_system_with_a_basis_is_proved) {
    assert_multiplicities(
        pool,
        "variables: [x, y]\nvariety: {basis: [1, x, y, x^2 + y^2]}\nequations: [x^2 + y^2 - 1, x^2 + y^2 - 4*x + 3]", 1,
        1, 2);
}

/* Tangents of a conic, and of the quadric of lines in space. */
static const char CONIC[] = "variety: {coordinates: [x, y, z], ideal: [x*z - y^2]}\nequations: [(x - 2*y + z)*z]";

TEST(projective_points_are_proved) {
    assert_multiplicities(pool, CONIC, 2, 2, 4);
    assert_multiplicities(pool, "variety: {grassmannian: [2, 4]}\nequations: [p12, p13 - p24, p14, p23 - p34 + p13]", 1,
                          1, 2);
}

TEST(a_point_on_a_line_is_not_counted) {
    const kh_answer *answer = answer_of(pool, "equations: [x*(x - 1), x*(y - 1)]", NULL);
    assert_int_equal(answer->verdict.with_multiplicity, 1);
    assert_int_equal(answer->verdict.finite, KH_NOT_FINITE);
}

#define TERM(i, j, weight) "{\"order\": [" #i ", " #j "], \"weight\": [\"" #weight "\"]}"
#define ONLY(i, j) "[" TERM(i, j, 1) "]"

/* It claims the origin, as often as there are `copies`. */
static bool accepts(kh_pool *pool, const char *equations, long multiplicity, const char *functionals, long copies) {
    const char *entry =
        kh_format(pool,
                  "{\"multiplicity\": %ld, \"exact\": {\"form\": [\"1\", \"0\"], \"polynomial\": [\"0\", \"1\"], "
                  "\"numerators\": [[\"0\"], [\"0\"]]}, \"functionals\": [%s]}",
                  multiplicity, functionals);
    return is_verified(
        pool, kh_format(pool,
                        "{\"khomotopy_certificate\": 4, \"job\": {\"variables\": [\"x\", \"y\"], \"equations\": [%s]}, "
                        "\"claims\": [{\"status\": \"none\", \"lower\": 0, \"real\": 0, \"nonreal\": 0, \"upper\": 4, "
                        "\"upper_from\": \"bezout\", \"boxes\": [], \"multiple\": [%s%s%s]}]}",
                        equations, entry, copies > 1 ? ", " : "", copies > 1 ? entry : ""));
}

TEST(forged_functionals_are_refused) {
    const char *twice = "\"x^2\", \"y*(y - 1)\"", *honest = ONLY(0, 0) ", " ONLY(1, 0);
    assert_true(accepts(pool, twice, 2, honest, 1));
    assert_false(accepts(pool, twice, 2, honest, 2));
    assert_false(accepts(pool, twice, 3, ONLY(0, 0) ", " ONLY(1, 0) ", " ONLY(2, 0), 1));
    assert_false(accepts(pool, twice, 3, ONLY(0, 0) ", " ONLY(1, 0) ", " ONLY(1, 0), 1));
    assert_false(accepts(pool, twice, 3, ONLY(0, 0) ", " ONLY(1, 0) ", " ONLY(3, 0), 1));
    assert_false(accepts(pool, twice, 0, "", 1));
    assert_false(accepts(pool, "\"x^2\", \"y^2\"", 2, honest, 1));
    assert_false(accepts(pool, "\"x^2/y\", \"y*(y - 1)\"", 2, honest, 1));
    assert_false(accepts(pool, "\"x*(x - 1)\", \"x*(y - 1)\"", 4,
                         ONLY(0, 0) ", " ONLY(0, 1) ", " ONLY(0, 2) ", " ONLY(0, 3), 1));
}

TEST(rational_roots_are_all_found) {
    kh_random random = kh_random_stream(14, 1);
    for (long planted = 0; planted < 8; planted++) {
        fmpz_poly_struct *f = kh_new_integer_polys(pool, 2), *linear = f + 1;
        fmpz_poly_set_str(f, "5  6 0 -5 0 1");
        for (long k = 0; k < planted; k++) {
            fmpz_poly_set_coeff_si(linear, 1, 1 + (long)kh_random_below(&random, 1L << 50));
            fmpz_poly_set_coeff_si(linear, 0, k ? (long)kh_random_below(&random, 1L << 50) - (1L << 49) : 0);
            fmpz_poly_mul(f, f, linear);
        }
        long count;
        kh_rational_roots(&count, pool, f);
        assert_int_equal(count, planted);
    }
}

TEST(rational_solutions_are_exact) {
    const kh_result *result = result_of(pool, "field: rational\nequations: [(2*x - 1)^2, (3*y - 2)*(y^2 - 2)]", NULL);
    const char *first = strstr(printed(pool, result, KH_JSON), "\"rational\": [\"1/2\", \"2/3\"]");
    assert_non_null(first);
    assert_non_null(strstr(printed(pool, result, KH_SUMMARY), "(1/2, 2/3)  multiplicity 2"));
    result = result_of(pool, "field: rational\nequations: [(x - 1)*((x - 1)^2 - 2e-80)]", NULL);
    first = strstr(printed(pool, result, KH_JSON), "\"rational\": [\"1\"]");
    assert_non_null(first);
    assert_null(strstr(first + 1, "\"rational\""));
}

TEST(one_polynomial_needs_no_paths) {
    kh_text *wilkinson = kh_text_new(pool);
    kh_text_add(wilkinson, "equations: [1");
    for (long k = 1; k <= 30; k++)
        kh_text_printf(wilkinson, "*(x - %ld)", k);
    kh_text_add(wilkinson, "]");
    assert_multiplicities(pool, wilkinson->data, 30, 30, 30);
    assert_non_null(answer_of(pool, wilkinson->data, NULL)->evidence.runs->skipped);
    assert_null(answer_of(pool, "methods: [total-degree]\nequations: [x^20 - 2]", NULL)->evidence.runs->skipped);
    assert_multiplicities(pool, "equations: [(x + 1)^110*(x - 1)]", 2, 2, 111);
    assert_multiplicities(pool, "equations: [x^5*(x^2 - 2)^7*(x^2 + 1)]", 5, 3, 21);
    assert_multiplicities(pool, "equations: [(x - 1)^3*(x - 1 - 1e-90)]", 2, 2, 4);
    assert_multiplicities(pool, "equations: [x^20 - 2*(1000*x - 1)^2]", 20, 4, 20);
}

RUN_CASES(CASE(hidden_powers_are_proved), CASE(every_kind_of_system_with_values_is_proved),
          CASE(a_system_with_a_basis_is_proved), CASE(projective_points_are_proved),
          CASE(a_point_on_a_line_is_not_counted), CASE(forged_functionals_are_refused),
          CASE(rational_roots_are_all_found), CASE(rational_solutions_are_exact), CASE(one_polynomial_needs_no_paths))
