#include "support.h"

static const char *first_form(kh_pool *pool, const char *text) {
    return spelled(pool, problem_of(pool, text)->equations->form);
}

TEST(spellings_give_one_polynomial) {
    static const char *const cases[][2] = {
        {"1/2x + 0.1", "1/2*x + 1/10"},
        {"x^2y", "x^2*y"},
        {"3(x + y) = 1.5E+1", "3*x + 3*y - 15"},
        {"-x**2 == 2^-1;", "-x^2 - 1/2"},
        {"x² − 2·x×y", "x^2 - 2*x*y"},
        {"\\frac{x}{4} \\cdot \\left(y^{10} - 1\\right) &= 0 \\\\", "1/4*x*y^10 - 1/4*x"},
        {"1//3*x + 2im", "1/3*x + (0+2*I)"},
        {"x + 1/x - y⁻¹", "x^2*y - x + y"},
        {"2^3^2 x", "512*x"},
        {"x y - y x + 1,", "1"}};
    for (long i = 0; i < KH_COUNT(cases); i++)
        assert_string_equal(first_form(pool, kh_format(pool, "variables: [x, y]\nequations:\n  - '%s'", cases[i][0])),
                            cases[i][1]);
    assert_string_equal(first_form(pool, "variables: [α, x1]\nequations: ['\\alpha x_{1} + x₁^2 + x[1]']"),
                        "α*x1 + x1^2 + x1");
}

TEST(wrong_jobs_name_the_place_and_the_cause) {
    static const struct {
        const char *job;
        long line, column;
        const char *cause;
    } cases[] = {{"equations:\n  - x + 1,5", 2, 10, "decimal comma"},
                 {"equations: [x - 1,5*y]", 1, 18, "decimal comma"},
                 {"equations:\n  - - x + 1", 2, 5, "minus"},
                 {"equations:\n  -x + 1\n  -y + 2", 2, 3, "joins"},
                 {"equations: |\n  x + y\n  - 1\n", 3, 3, "`;`"},
                 {"equations: [x + y, xy - 1]", 1, 20, "x*y"},
                 {"equations: [2e-1 + e]", 1, 14, "ambiguous"},
                 {"```yaml\nequations: [x]\n```", 1, 1, "Markdown"},
                 {"equations: [1/((x + 1)^2 - x*(x + 2) - 1) - 2]", 1, 15, "division by zero"},
                 {"parameters: {a: 2}\nequations: [x/(a - 2)]", 2, 15, "division by zero"},
                 {"equations:\n  - x +\n    (y", 3, 5, "never closed"},
                 {"equations: [x]\nmethod: [algebraic]", 2, 1, "`methods`"},
                 {"equations: [x/7 - 1]\nfield: 7", 1, 13, "divides a denominator"},
                 {"equations: [x]\nfield: 91", 2, 8, "not a prime"},
                 {"variety: {basis: [1, x^2]}\nequations: [x^3 - 1]", 2, 13, "x^3 is left over"},
                 {"variety: {basis: [1, x], weight: [1, 2]}\nequations: [x]", 1, 34, "needs 1"},
                 {"variety: {coordinates: [a, b], ideal: [a^2 - b]}\nequations: [a]", 1, 40, "not homogeneous"},
                 {"variety: {grassmannian: [2, 4]}\nequations: [{meets: [x0]}]", 2, 21,
                  "dimension 2; on Gr(2,4) it must have dimension 1"},
                 {"variety: {grassmannian: [2, 4]}\nequations: [{partition: [1], flag: [[1,0,0,0], [2,0,0,0]]}]", 2, 36,
                  "dependent"},
                 {"equations: ['2[H+] - 1']", 1, 15, "not a name"},
                 {"equations:\n  - [H+]*[OH-] = 1e-14", 2, 5, "not a name"},
                 {"equations:\n  - K*[SO4^2-] - 1", 2, 7, "such as SO4"},
                 {"variables: [[Na⁺]]\nequations: [1]", 1, 13, "not a name"},
                 {"variables: [[H+]]\nequations: [1]", 1, 13, "not a name"},
                 {"variables: [x]\nequations: [f = x]", 2, 13, "label"},
                 {"equations: [“x( 1 ) + ?”]", 1, 23, "cannot stand"},
                 {"2\nx + y;\nx - ;", 3, 4, "ends too soon"}};
    for (long i = 0; i < KH_COUNT(cases); i++) {
        kh_error error = {0};
        assert_int_equal(failure_of(&error, cases[i].job), KH_INVALID);
        if (!strstr(error.message, cases[i].cause) || error.line != cases[i].line || error.column != cases[i].column)
            fail_msg("%s", kh_format(pool, "%s\n%ld:%ld: %s", cases[i].job, error.line, error.column, error.message));
    }
}

TEST(a_whole_number_in_brackets_is_an_index_unless_the_name_is_defined) {
    static const char *const cases[][2] = {
        {"equations:\n  - x(1)^2 + 2x( 2 ) + y(1, 2) + I(1)", "x_1^2 + 2*x_2 + y_1_2 + I_1"},
        {"equations: [x (2) + x(2.0) + x(1 + 1)]", "6*x"},
        {"variables: [x]\nequations: [x(2)]", "2*x"},
        {"variables: [x(1), x2]\nequations: [x(1) - x(2)]", "x_1 - x2"},
        {"parameters: {a: 3, k(1): a(2)}\nequations: [a(2) x + k(1)]", "6*x + 6"},
        {"variety: {grassmannian: [2, 3]}\nequations: ['p12(2) + p(1,3)']", "2*p12 + p13"},
        {"1\nx(1) - 2;", "x_1 - 2"},
        {"equations: [x(2) + x]", "x_2 + x"}};
    for (long i = 0; i < KH_COUNT(cases); i++) {
        kh_selection selection = {.instance = 1, .expanded = kh_text_new(pool)};
        kh_problem *problem;
        assert_int_equal(kh_job_problem(&problem, pool, job_of(pool, cases[i][0]), selection, NULL), KH_OK);
        assert_string_equal(spelled(pool, problem->equations->form), cases[i][1]);
        assert_string_equal(first_form(pool, selection.expanded->data), cases[i][1]);
    }
}

TEST(curly_quotes_are_straight_around_a_scalar_only) {
    assert_string_equal(first_form(pool, "equations: [“x[1,2] + y’”, ‘y’]"), "x_1_2 + y'");
    static const char *const names[][2] = {{"“Euler: a, b”", "Euler: a, b"},
                                           {"„Euler“ # ‘c’", "Euler"},
                                           {"'Newton''s, ‘b’, c'", "Newton's, ‘b’, c"},
                                           {"\"a\\\", “b”, c\"", "a\", “b”, c"},
                                           {"the “best” one", "the “best” one"}};
    for (long i = 0; i < KH_COUNT(names); i++)
        assert_string_equal(job_of(pool, kh_format(pool, "name: %s\nequations: [x]", names[i][0]))->name, names[i][1]);
}

TEST(doubtful_unknowns_get_a_warning) {
    static const char *const cases[][2] = {
        {"[f = x^2 - 1]", "1:13: warning: `f` is read as an unknown; if it is a label"},
        {"[f(x) = x^2 - 1]", "label or a function"},
        {"[3x2 + y, x - y]", "write x^2\n"},
        {"[x2y3 - 1, x - y]", "write x^2*y^3\n"},
        {"[x - E]", "Euler"},
        {"[x - 1.5D-3]", "Fortran"},
        {"[x^2 - X]", "spell them alike"},
        {"[x(2) - x, x - 1]", "product"}};
    static const char *const plain[] = {"[x = 10, y = x^2]", "[x + x1 + x2]", "[x - e, e^2 - 2]", "[x(y + 1), y - 2]",
                                        "[f = x2 - x + E]\nvariables: [f, x, x2, E]"};
    for (long i = 0; i < KH_COUNT(cases); i++)
        if (!strstr(kh_job_warnings(job_of(pool, kh_format(pool, "equations: %s", cases[i][0]))), cases[i][1]))
            fail_msg("%s", cases[i][0]);
    for (long i = 0; i < KH_COUNT(plain); i++)
        assert_string_equal(kh_job_warnings(job_of(pool, kh_format(pool, "equations: %s", plain[i]))), "");
    assert_non_null(strstr(kh_result_warnings(result_of(pool, "equations: [E - 1]", NULL)), "Euler"));
}

/* An instance must give these numbers in every release. */
TEST(instances_never_change) {
    assert_string_equal(first_form(pool, "variables: [x]\nequations: [{random: 2}]"), "-348841*x^2 - 541792*x - 11760");
    assert_string_not_equal(first_form(pool, "variables: [x]\nequations: [{random: 2}]\ninstance: 2"),
                            first_form(pool, "variables: [x]\nequations: [{random: 2}]\nseed: 2"));
}

TEST(an_expanded_job_is_the_same_problem) {
    static const char *const names[] = {"del-pezzo", "nine-planes", "table-2/32", "bott-samelson-word"};
    for (long i = 0; i < KH_COUNT(names); i++) {
        kh_text *expanded = kh_text_new(pool);
        kh_problem *first;
        assert_int_equal(kh_job_problem(&first, pool, job_of(pool, example(pool, names[i])),
                                        (kh_selection){.instance = 1, .expanded = expanded}, NULL),
                         KH_OK);
        const kh_problem *second = problem_of(pool, expanded->data);
        assert_true(first->is_random && !second->is_random);
        assert_int_equal(first->equation_count, second->equation_count);
        for (long e = 0; e < first->equation_count; e++)
            assert_string_equal(spelled(pool, kh_problem_polynomials(pool, first).at[e]),
                                spelled(pool, kh_problem_polynomials(pool, second).at[e]));
    }
}

RUN_CASES(CASE(spellings_give_one_polynomial), CASE(wrong_jobs_name_the_place_and_the_cause),
          CASE(a_whole_number_in_brackets_is_an_index_unless_the_name_is_defined),
          CASE(curly_quotes_are_straight_around_a_scalar_only), CASE(doubtful_unknowns_get_a_warning),
          CASE(instances_never_change), CASE(an_expanded_job_is_the_same_problem))
