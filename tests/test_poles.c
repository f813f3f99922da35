/* Whatever a job divides by, as typed, is nonzero in every solution. */
#include "support.h"

#include "commands/verify.h"

/* Ways to make D a divisor in the equation F D. One that is an entry of its own stands beside that equation. */
static const struct {
    const char *pattern;
    bool is_entry_of_its_own;
} DISGUISES[] = {
    {"(F)/(D)^-1", false}, {"(F)*((D)^-1)^-1", false}, {"(F)/(1/(D))", false}, {"(F)*(D)^(1 + 0/(D)^-1)", false},
    {"0/(D)", true},       {"1/(D) - (D)^-1", true},   {"(D)/(D) = 1", true},  {"((D)^-2)^0 - 1", true}};

/* The line, with the factor x - R as each space spells it. */
static const struct {
    const char *variety, *factor;
} SPACES[] = {{"{basis: [1, x]}", "x - (R)"},
              {"{basis: [1, x], coordinates: [a, b]}", "b - (R)*a"},
              {"{basis: [1/(x - 50), x/(x - 50)], coordinates: [a, b]}", "b - (R)*a"},
              {"{blocks: [[2, x + 1]], coordinates: [a, b]}", "2*b - (R + 1)*a"}};

static const char *substituted(kh_pool *pool, const char *pattern, char letter, const char *by) {
    kh_text *text = kh_text_new(pool);
    for (const char *at = pattern; *at; at++)
        kh_text_append(text, *at == letter ? by : at, *at == letter ? (long)strlen(by) : 1);
    return text->data;
}

static const char *factor_at(kh_pool *pool, long space, long root) {
    return substituted(pool, SPACES[space].factor, 'R', kh_format(pool, "%ld", root));
}

static void assert_only_root(const kh_answer *answer, long root) {
    assert_int_equal(answer->evidence.set.distinct, 1);
    assert_true(cabs(answer->evidence.set.solutions.at->point[0] - (double)root) < 1e-9);
}

static void assert_verified(kh_pool *pool, const char *certificate) {
    kh_source source;
    kh_result *result;
    assert_int_equal(kh_source_decode(&source, pool, "", certificate, (long)strlen(certificate), NULL), KH_OK);
    assert_int_equal(kh_verify_source(&result, &source, NULL), KH_OK);
    bool is_trusted = kh_result_is_trusted(result);
    kh_result_free(result);
    assert_true(is_trusted);
}

static const char *expanded(kh_pool *pool, const char *job) {
    kh_problem *problem;
    kh_selection selection = {.instance = 1, .expanded = kh_text_new(pool)};
    assert_int_equal(kh_job_problem(&problem, pool, job_of(pool, job), selection, NULL), KH_OK);
    return selection.expanded->data;
}

TEST(a_root_that_is_a_pole_is_no_solution) {
    kh_random random = kh_random_stream(3, 0);
    for (long space = 0; space < KH_COUNT(SPACES); space++)
        for (long way = 0; way < KH_COUNT(DISGUISES); way++) {
            long pole = kh_random_integer(&random, 3), root = pole + kh_random_nonzero(&random, 9);
            const char *f = factor_at(pool, space, root), *d = factor_at(pool, space, pole),
                       *entry = substituted(pool, substituted(pool, DISGUISES[way].pattern, 'D', d), 'F', f),
                       *product = DISGUISES[way].is_entry_of_its_own ? kh_format(pool, "(%s)*(%s), ", f, d) : "",
                       *job = kh_format(pool, "variety: %s\nequations: [%s%s]", SPACES[space].variety, product, entry);
            const kh_result *result = result_of(pool, job, WITH("certificate", "true"));
            assert_only_root(result->report->answer, root);
            assert_verified(pool, printed(pool, result, KH_CERTIFICATE));
            assert_only_root(answer_of(pool, expanded(pool, job), NULL), root);
            assert_int_equal(answer_of(pool, job, WITH("field", "101"))->evidence.set.distinct, 1);
        }
}

TEST(a_pole_moves_with_a_sweep) {
    const kh_answer *answers = answers_of(pool, NULL,
                                          "parameters: {k: [1, 2, 3]}\nvariety: {basis: [1, x], coordinates: [a, b]}\n"
                                          "equations: [(b - a)*(b - 2a), 0/(b - k a)]");
    assert_only_root(answers, 2);
    assert_only_root(answers + 1, 1);
    assert_int_equal(answers[2].evidence.set.distinct, 2);
    answers = answers_of(pool, NULL, "parameters: {k: [1, 0]}\nequations: [(x - k)*(x - 2)/x]");
    assert_int_equal(answers[0].evidence.set.distinct, 2);
    assert_only_root(answers + 1, 2);
}

/* A coordinate is the entry as typed, with its denominator: b - 1 is 1/x - 1, and c - b mixes two blocks. */
TEST(a_divisor_need_not_be_a_form) {
    assert_only_root(
        answer_of(pool, "variety: {basis: [1, 1/x], coordinates: [a, b]}\nequations: [(a - b)*(a - 2b), 0/(b - 1)]",
                  NULL),
        2);
    assert_only_root(answer_of(pool,
                               "variety: {blocks: [[1, 1/x], [1, y]], coordinates: [a, b, c, d]}\n"
                               "equations: [(a - 2b)*(a - 3b), 2d - c, 0/(d - b)]",
                               NULL),
                     3);
}

TEST(a_plain_system_may_divide_by_any_polynomial) {
    static const struct {
        const char *equations;
        long root;
    } cases[] = {{"(x - 3)*(x - 2)/(x - 3)", 2},
                 {"(x^2 - 5x + 6)/(x - 2)^40", 3},
                 {"(x - i)*(x - 2)/(x - i)", 2},
                 {"(x^2 + 1)*(x - 2)/(x - i)/(x + i)", 2},
                 {"1/(x^2 - 1) + 1/(x - 1) = 0", -2},
                 {"x^2 - 1, 0/(x - 1)", -1},
                 {"(x - y)*(x - 1)/(x - y), (x - y)*(y - 2)", 1},
                 {"(x*y - 1)*(x - 4), (x*y - 1)^2*(y - 2)/(x*y - 1)", 4}};
    static const char *const methods[] = {"polyhedral", "total-degree", "algebraic"};
    for (long i = 0; i < KH_COUNT(cases) * KH_COUNT(methods); i++) {
        const kh_answer *answer = answer_of(pool, kh_format(pool, "equations: [%s]", cases[i / 3].equations),
                                            WITH("methods", methods[i % 3]));
        assert_only_root(answer, cases[i / 3].root);
        assert_false(answer->evidence.set.is_positive_dimensional);
    }
    assert_int_equal(answer_of(pool, "equations: [(x^2 - 1)/(x - 8)]\nfield: 7", NULL)->evidence.set.distinct, 1);
}

TEST(a_pole_that_cannot_be_honoured_is_refused) {
    static const char *const cases[][2] = {
        {"variety: {basis: [1, x, x^2], coordinates: [a, b, c]}\nequations: [a - b, 0/(a*c - b^2)]", "whole variety"},
        {"variety: {grassmannian: [1, 2]}\nequations: [(p1 - p2)/p1^-1]", "only constants"},
        {"variety: {coordinates: [a, b, c], ideal: [a*c - b^2]}\nequations: [a - b, 0/a]", "only constants"},
        {"variety: {bott_samelson: {word: [1], multiplicities: [1]}}\nequations: [t1/t1^-1]", "only constants"},
        {"variety: {basis: [1, x]}\nequations: [x - 1, 0/(x - i)]", "real polynomials"},
        {"equations: [(x - 1)/(7x)]\nfield: 7", "divides a denominator"},
        {"variety: {basis: [1, 1 + 7x], coordinates: [a, b]}\nequations: [b, 0/(b - a)]\nfield: 7",
         "divides a denominator"}};
    for (long i = 0; i < KH_COUNT(cases); i++) {
        kh_error error = {0};
        assert_int_equal(failure_of(&error, cases[i][0]), KH_INVALID);
        if (!strstr(error.message, cases[i][1]))
            fail_msg("%s", kh_format(pool, "%s\n%s", cases[i][0], error.message));
    }
}

RUN_CASES(CASE(a_root_that_is_a_pole_is_no_solution), CASE(a_pole_moves_with_a_sweep),
          CASE(a_plain_system_may_divide_by_any_polynomial), CASE(a_divisor_need_not_be_a_form),
          CASE(a_pole_that_cannot_be_honoured_is_refused))
