/* Flag varieties, deep Schubert problems, words, and functions on a variety. */
#include "support.h"

static const char *on_flags(kh_pool *pool, const char *dimensions, long ambient, const char *equations) {
    return kh_format(pool, "variety: {flags: {dimensions: [%s], ambient: %ld}}\nequations: [%s]", dimensions, ambient,
                     equations);
}

static void assert_proved_by_both(kh_pool *pool, const char *job) {
    const kh_answer *answer = answer_of(pool, job, NULL);
    assert_int_equal(kh_proof_status_of(&answer->evidence.proof), KH_PROVED);
    assert_int_equal(answer_of(pool, job, WITH("field", "1000003"))->verdict.solutions, answer->verdict.solutions);
}

/* The degree of the full flags of C^m is the factorial of their dimension. */
TEST(full_flags_have_their_degree) {
    assert_counts(answer_of(pool, on_flags(pool, "1, 2", 3, "{random: [1, 1], times: 3}"), NULL), 6, -1, KH_PROVED);
    assert_int_equal(
        answer_of(pool, on_flags(pool, "1, 2, 3", 4, "{random: [1, 1, 1], times: 6}"), WITH("methods", "monodromy"))
            ->verdict.solutions,
        720);
}

static long inversions(const long *w, long m) {
    long count = 0;
    for (long i = 0; i < m * m; i++)
        count += i / m < i % m && w[i / m] > w[i % m];
    return count;
}

TEST(random_flag_problems_agree_with_a_prime) {
    kh_random random = kh_random_stream(15, 0);
    for (int trial = 0; trial < 8; trial++) {
        kh_text *equations = kh_text_new(pool);
        for (long left = 6; left > 0;) {
            long w[] = {1, 2, 3, 4};
            for (long swaps = 1 + labs(kh_random_integer(&random, 2)); swaps > 0; swaps--) {
                long at = 1 + kh_random_integer(&random, 1), first = w[at];
                w[at] = w[at + 1];
                w[at + 1] = first;
            }
            long length = inversions(w, 4);
            if (!length || length > left)
                continue;
            left -= length;
            kh_text_printf(equations, "{permutation: [%ld, %ld, %ld, %ld]}, ", w[0], w[1], w[2], w[3]);
        }
        assert_proved_by_both(pool, on_flags(pool, "1, 2, 3", 4, equations->data));
    }
}

TEST(random_schubert_problems_agree_with_a_prime) {
    kh_random random = kh_random_stream(15, 1);
    for (int trial = 0; trial < 8; trial++) {
        kh_text *job = kh_text_new(pool);
        kh_text_add(job, "variety: {grassmannian: [3, 6]}\nequations:\n");
        for (long left = 9; left > 0;) {
            long first = 1 + labs(kh_random_integer(&random, 1)), second = labs(kh_random_integer(&random, first));
            if (first + second > left)
                continue;
            left -= first + second;
            kh_text_printf(job, "  - partition: [%ld, %ld]\n", first, second);
        }
        assert_proved_by_both(pool, job->data);
    }
}

TEST(random_words_agree_with_a_prime) {
    kh_random random = kh_random_stream(15, 2);
    for (int trial = 0; trial < 8; trial++) {
        long letters[3], powers[3];
        for (int j = 0; j < 3; j++) {
            letters[j] = 2 + kh_random_integer(&random, 1);
            powers[j] = j == 2 ? 1 : labs(kh_random_integer(&random, 2));
        }
        assert_proved_by_both(pool, kh_format(pool,
                                              "variety: {bott_samelson: {word: [%ld, %ld, %ld], multiplicities: [%ld, "
                                              "%ld, %ld]}}\nequations: [{random: 1, times: 3}]",
                                              letters[0], letters[1], letters[2], powers[0], powers[1], powers[2]));
    }
}

TEST(a_certificate_holds_for_its_own_flags_only) {
    const char *job = on_flags(pool, "1, 2", 3, "{permutation: [3, 1, 2], flag: [[1, 2, 77]]}, {random: 2, of: 2}");
    const char *certificate = printed(pool, result_of(pool, job, WITH("certificate", "true")), KH_CERTIFICATE);
    assert_true(is_verified(pool, certificate));
    assert_false(is_verified(pool, replaced(pool, certificate, "77", "78")));
    assert_false(is_verified(pool, replaced(pool, certificate, "\"upper\": 2", "\"upper\": 1")));
}

/* The last equation is a multiple of the third. Without the second, there is a curve and no bound. */
TEST(a_prime_bounds_more_conditions_than_dimensions) {
    const char *job = "variety: {flags: {dimensions: [1, 2], ambient: 3}}\n"
                      "equations: [p1 - 2*p2, p12 - 3*p23, p3*p13 - p1*p12, p3^2*p13 - p1*p3*p12]",
               *honest = certificate_of(pool, job);
    const kh_answer *answer = answer_of(pool, job, NULL);
    assert_counts(answer, 2, 2, KH_PROVED);
    assert_int_equal(answer->verdict.finite, KH_FINITE_PROVED);
    assert_true(is_verified(pool, honest));
    assert_false(is_verified(pool, replaced(pool, honest, "\"upper\": 2", "\"upper\": 1")));
    assert_true(kh_upper_bound(KH_BY_PRIME, problem_of(pool, replaced(pool, job, "p12 - 3*p23", "2*p1 - 4*p2")), NULL,
                               KH_UNLIMITED, context_of(pool)) < 0);
}

TEST(functions_on_a_curve_need_a_path_for_each_solution) {
    const char *job = "variables: [x, y]\nvariety: {basis: [1, x, y, x^2, x*y], where: [y^2 - x^3 + 77*x - 1]}\n"
                      "equations: [{coefficients: [3, -1, 1, -5, 2]}]";
    const kh_answer *answer = answer_of(pool, job, WITH("methods", "khovanskii"));
    assert_counts(answer, 5, -1, KH_PROVED);
    assert_int_equal(answer->evidence.runs[0].set.paths, 5);
    const char *certificate = printed(pool, result_of(pool, job, WITH("certificate", "true")), KH_CERTIFICATE);
    assert_true(is_verified(pool, certificate));
    assert_false(is_verified(pool, replaced(pool, certificate, "77", "78")));
}

TEST(a_prime_may_divide_the_coefficients_of_where) {
    const char *job = "variables: [x, y]\nfield: 7\nvariety: {basis: [1, x, y, x^2], where: [7*x^2 + y - x]}\n"
                      "equations: [x^2 + y - 2]";
    assert_int_equal(answer_of(pool, job, NULL)->verdict.solutions, 2);
}

TEST(a_basis_may_be_complex) {
    assert_counts(answer_of(pool, "variety: {basis: [1, x^2 + i*x]}\nequations: [{coefficients: [2, 1]}]", NULL), 2, 0,
                  KH_PROVED);
}

TEST(wrong_conditions_are_refused_with_their_cause) {
    const char *cases[][2] = {
        {on_flags(pool, "1", 3, "{permutation: [1, 3, 2]}"), "descends"},
        {on_flags(pool, "1, 2", 3, "{permutation: [1, 3, 3]}"), "permutation"},
        {on_flags(pool, "2, 1", 3, "{random: 1, of: 1}"), "increase"},
        {"variables: [x, y, z]\nvariety: {basis: [1, x, y, z], where: [x*y, x*z]}\nequations: [{random: 1}]",
         "pure dimension"}};
    for (long i = 0; i < KH_COUNT(cases); i++) {
        kh_error error;
        assert_int_equal(failure_of(&error, cases[i][0]), KH_INVALID);
        assert_non_null(strstr(error.message, cases[i][1]));
    }
}

RUN_CASES(CASE(full_flags_have_their_degree), CASE(a_prime_bounds_more_conditions_than_dimensions),
          CASE(random_flag_problems_agree_with_a_prime), CASE(random_schubert_problems_agree_with_a_prime),
          CASE(random_words_agree_with_a_prime), CASE(a_certificate_holds_for_its_own_flags_only),
          CASE(functions_on_a_curve_need_a_path_for_each_solution), CASE(a_basis_may_be_complex),
          CASE(a_prime_may_divide_the_coefficients_of_where), CASE(wrong_conditions_are_refused_with_their_cause))
