/* No input is made to fit the primes: multiplying or perturbing by them leaves every verdict true. */
#include "support.h"

#include "groebner/rational.h"

enum { DRAWS = 6 };

/* The product of the primes in the sources, and of the first that a fixed stream or the default seed gives. */
static const char *multiple_of_primes(kh_pool *pool, long factor) {
    fmpz *product = kh_new_integers(pool, 1);
    fmpz_set_si(product, factor);
    const ulong fixed[] = {2147483629, 2147483647, 1000000009};
    for (long i = 0; i < KH_COUNT(fixed); i++)
        fmpz_mul_ui(product, product, fixed[i]);
    const int sizes[] = {KH_FAST_PRIME_BITS, 31, KH_WIDE_PRIME_BITS};
    for (long i = 0; i < 2 * KH_COUNT(sizes); i++) {
        kh_random random = i % 2 ? kh_random_stream(0, 0) : context_of(pool)->random;
        for (int draw = 0; draw < DRAWS; draw++)
            fmpz_mul_ui(product, product, kh_random_prime(&random, sizes[i / 2]));
    }
    return fmpz_get_str(KH_NEW(pool, char, (long)fmpz_sizeinbase(product, 10) + 2), 10, product);
}

/* The text with each letter P replaced. */
static const char *with_multiple(kh_pool *pool, const char *pattern, const char *multiple) {
    kh_text *text = kh_text_new(pool);
    for (const char *letter = pattern; *letter; letter++)
        if (*letter == 'P')
            kh_text_add(text, multiple);
        else
            kh_text_append(text, letter, 1);
    return text->data;
}

static const char *meeting(kh_pool *pool, const char *forms, const char *multiple) {
    return kh_format(pool, "variety: {grassmannian: [2, 4]}\nequations: [{meets: [%s]}]",
                     with_multiple(pool, forms, multiple));
}

static const char *chow_form(kh_pool *pool, const char *forms, const char *multiple) {
    return spelled(pool, problem_of(pool, meeting(pool, forms, multiple))->equations->form);
}

TEST(what_is_a_curve_only_modulo_primes_is_refused) {
    const char *cases[][2] = {{"x0 + P*x2, x1, x0*x3", "dimension 0"},
                              {"x0*x2 - x1^2, x1*x3 - x2^2, x0*x3 - x1*x2 + P*x0^2", "dimension 0"},
                              {"x0*x1, x0*x2, x0*x3 + P*x1^2, x1^2*x2", "reduced"},
                              {"x0^2, x0*x1*x2, x1^2*x2, x0*x1*x3, x1^2*x3", "reduced"}};
    kh_random random = kh_random_stream(1, 0);
    for (long i = 0; i < KH_COUNT(cases); i++) {
        kh_error error;
        const char *job = meeting(pool, cases[i][0], multiple_of_primes(pool, kh_random_nonzero(&random, 1000)));
        assert_int_equal(failure_of(&error, job), KH_INVALID);
        assert_non_null(strstr(error.message, cases[i][1]));
    }
}

/* Modulo the primes, the first of each pair is a larger variety. */
TEST(the_chow_form_depends_only_on_the_ideal) {
    const char *pairs[][2] = {
        {"x0, x0 + P*x1", "x0, x1"},
        {"x0*x1 - x2^2, x0*x1 - x2^2 + P*(x3^2 - x0*x2)", "x0*x1 - x2^2, x3^2 - x0*x2"},
        {"x0*x2 - x1^2, x1*x3 - x2^2, x0*x2 - x1^2 + P*(x0*x3 - x1*x2)", "x0*x2 - x1^2, x1*x3 - x2^2, x0*x3 - x1*x2"},
        {"x0*x2, x0*x3, x1*x2, x1*x2 + P*x1*x3", "x0*x2, x0*x3, x1*x2, x1*x3"}};
    kh_random random = kh_random_stream(2, 0);
    for (long i = 0; i < KH_COUNT(pairs); i++)
        assert_string_equal(chow_form(pool, pairs[i][0], multiple_of_primes(pool, kh_random_nonzero(&random, 1000))),
                            chow_form(pool, pairs[i][1], ""));
    assert_string_equal(chow_form(pool, pairs[3][1], ""), "p12*p34");
}

TEST(counts_survive_multiples_of_the_primes) {
    const struct {
        const char *job;
        long solutions;
    } cases[] = {{"equations: [P*x^2 + x - 1]", 2},
                 {"equations: [x^2 - P]", 2},
                 {"equations: [x + y - 1, x + (1 + P)*y - 2]", 1},
                 {"equations: [x^2 - 2, x^2 - 2 + P]", 0}};
    kh_random random = kh_random_stream(3, 0);
    for (long i = 0; i < KH_COUNT(cases); i++) {
        const kh_problem *problem = problem_of(
            pool, with_multiple(pool, cases[i].job, multiple_of_primes(pool, kh_random_nonzero(&random, 9))));
        kh_algebraic_result result;
        assert_int_equal(kh_algebraic_solve(&result, &(kh_task){pool, problem, .context = context_of(pool)},
                                            (kh_algebraic_request){.budget = KH_UNLIMITED, .wants_count_only = true}),
                         KH_OK);
        assert_int_equal(result.set.distinct, cases[i].solutions);
        assert_int_equal(result.set.with_multiplicity, cases[i].solutions);
    }
}

TEST(bases_series_and_map_degrees_survive_them_too) {
    const char *multiple = multiple_of_primes(pool, 1);
    kh_polys forms =
        kh_problem_polynomials(pool, problem_of(pool, with_multiple(pool, "equations: [x, x + P*y]", multiple)));
    kh_term_lists basis;
    assert_int_equal(kh_groebner_basis(&basis, pool, forms, &(kh_groebner_request){.budget = KH_UNLIMITED}), KH_OK);
    assert_int_equal(basis.count, 2);
    kh_series series;
    assert_int_equal(kh_ideal_series(&series, pool, forms, 2, 0, &KH_UNLIMITED), KH_OK);
    assert_int_equal(series.dimension, 0);
    const char *job = "variables: [x]\nvariety: {basis: [1, x^2 + P*x^4]}\nequations: [{random: 1}]";
    assert_int_equal(kh_map_degree(problem_of(pool, with_multiple(pool, job, multiple)), KH_UNLIMITED), 4);
}

RUN_CASES(CASE(what_is_a_curve_only_modulo_primes_is_refused), CASE(the_chow_form_depends_only_on_the_ideal),
          CASE(counts_survive_multiples_of_the_primes), CASE(bases_series_and_map_degrees_survive_them_too))
