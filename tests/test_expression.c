/* An expression and its terms are the same function, and what is typed is what gets solved. */
#include "support.h"

#include "circuit/compile.h"
#include "interval/ball.h"
#include "problem/parametric.h"

enum { UNKNOWNS = 3, ROUNDS = 150, BITS = 256 };

static const kh_expression *random_leaf(kh_graph *graph, kh_random *random) {
    kh_number *value = kh_new_numbers(graph->pool, 1);
    long kind = (long)kh_random_below(random, UNKNOWNS + 3);
    if (kind <= UNKNOWNS)
        return kh_expression_input(graph, kind < UNKNOWNS ? KH_UNKNOWN : KH_PARAMETER, kind % UNKNOWNS);
    fmpq_set_si(value->re, kh_random_nonzero(random, 9), 1 + kh_random_below(random, 4));
    fmpq_set_si(value->im, kh_random_below(random, 4) == 0, 1);
    kh_number_mul_2exp(value, value, kh_random_below(random, 8) ? 0 : 50);
    return kh_expression_constant(graph, value);
}

/* The constant in a divisor keeps it from cancelling to zero. */
static const kh_expression *random_expression(kh_graph *graph, int depth, bool divides, kh_random *random) {
    if (!depth)
        return random_leaf(graph, random);
    kh_expressions parts = {0};
    for (long count = 2 + (long)kh_random_below(random, 2); parts.count < count;)
        kh_expressions_push(
            graph->pool, &parts,
            random_expression(graph, parts.count ? (int)kh_random_below(random, depth) : depth - 1, divides, random));
    switch (kh_random_below(random, divides ? 5 : 4)) {
    case 0:
        return kh_expression_product(graph, parts);
    case 1:
        return kh_expression_power(graph, parts.at[0], (long)kh_random_below(random, 4));
    case 4:
        return kh_expression_quotient(graph, parts.at[0],
                                      kh_expression_add(graph, parts.at[1], kh_expression_integer(graph, 1009)));
    default:
        return kh_expression_sum(graph, parts);
    }
}

static kh_number *two_sevenths(kh_pool *pool) {
    kh_number *value = kh_new_numbers(pool, 1);
    fmpq_set_si(value->re, 2, 7);
    return value;
}

static kh_fraction terms_of(kh_pool *pool, const kh_expression *root, const kh_ring *ring) {
    kh_expansion expansion = kh_expression_expand(pool, root, ring, two_sevenths(pool));
    assert_int_equal(expansion.obstacle, KH_WITHIN_LIMITS);
    if (!expansion.terms.denominator)
        expansion.terms.denominator = kh_poly_integer(pool, ring, 1);
    return expansion.terms;
}

static kh_poly *product(kh_pool *pool, const kh_poly *f, const kh_poly *g) {
    kh_poly *out = kh_poly_new(pool, f->ring);
    kh_poly_mul(out, f, g);
    return out;
}

static void assert_same_function(kh_pool *pool, kh_fraction f, kh_fraction g) {
    assert_true(kh_poly_equal(product(pool, f.numerator, g.denominator), product(pool, g.numerator, f.denominator)));
}

/* The first half of the outputs against the second, at a random point, with the parameter at 2/7. */
static void assert_halves_agree(kh_circuit *circuit, const kh_wire *outputs, long half, kh_random *random) {
    const kh_tape *tape = kh_tape_new(circuit, &(kh_stage_plan){outputs, 2 * half, false}, 1);
    kh_ball_machine machine = kh_ball_machine_new(circuit->pool, tape, BITS);
    for (long j = 0; j < circuit->unknowns; j++)
        kh_ball_set_complex(kh_ball_inputs(&machine) + j, kh_random_phase(random));
    kh_number_to_ball(kh_ball_inputs(&machine) + circuit->unknowns, two_sevenths(circuit->pool), BITS);
    kh_ball_evaluate(&machine, 0);
    for (long i = 0; i < half; i++) {
        assert_true(acb_is_finite(kh_ball_output(&machine, 0, i)));
        assert_true(acb_overlaps(kh_ball_output(&machine, 0, i), kh_ball_output(&machine, 0, half + i)));
    }
}

TEST(typed_and_expanded_evaluation_agree) {
    kh_random random = kh_random_stream(1, 0);
    const kh_ring *ring = kh_ring_new(pool, UNKNOWNS, NULL);
    for (long round = 0; round < ROUNDS; round++) {
        kh_graph *graph = kh_graph_new(pool);
        const kh_expression *root = random_expression(graph, 4, false, &random);
        const kh_poly *f = terms_of(pool, root, ring).numerator;
        kh_circuit *circuit = kh_circuit_new(pool, UNKNOWNS, 1);
        const kh_wire *unknowns = kh_circuit_unknowns(circuit), parameter = kh_input(circuit, 0, UNKNOWNS);
        kh_wire both[] = {*kh_expression_wires(circuit, (kh_expressions){&root, 1}, unknowns, &parameter),
                          kh_polynomial_wire(circuit, f, unknowns)};
        assert_halves_agree(circuit, both, 1, &random);
        assert_halves_agree(circuit, kh_jacobian(circuit, both, 2), UNKNOWNS, &random);
        root = kh_expression_bind(graph, root, two_sevenths(pool), NULL);
        assert_true((double)kh_poly_degree(f) <= root->degree);
        assert_int_equal(kh_expression_reaches_degree(root), (double)kh_poly_degree(f) == root->degree);
    }
}

static kh_poly *derivative_of(kh_pool *pool, const kh_poly *f, long variable) {
    kh_poly *slope = kh_poly_new(pool, f->ring);
    fmpq_mpoly_derivative(slope->re, f->re, variable, f->ring->context);
    fmpq_mpoly_derivative(slope->im, f->im, variable, f->ring->context);
    return slope;
}

TEST(splitting_and_differentiating_agree_with_the_terms) {
    kh_random random = kh_random_stream(2, 0);
    const kh_ring *ring = kh_ring_new(pool, UNKNOWNS, NULL);
    for (long round = 0; round < ROUNDS; round++) {
        kh_graph *graph = kh_graph_new(pool);
        const kh_expression *root = random_expression(graph, 3, true, &random);
        kh_fraction f = terms_of(pool, root, ring);
        kh_ratio ratio = kh_expression_split(graph, root);
        assert_false(ratio.numerator->has_quotient || ratio.denominator->has_quotient);
        assert_same_function(pool, f,
                             (kh_fraction){terms_of(pool, ratio.numerator, ring).numerator,
                                           terms_of(pool, ratio.denominator, ring).numerator});
        long j = round % UNKNOWNS;
        kh_poly *top = product(pool, derivative_of(pool, f.numerator, j), f.denominator);
        kh_poly_sub(top, top, product(pool, f.numerator, derivative_of(pool, f.denominator, j)));
        assert_same_function(
            pool, (kh_fraction){top, product(pool, f.denominator, f.denominator)},
            terms_of(pool, kh_expression_derivative(graph, root, kh_expression_input(graph, KH_UNKNOWN, j)), ring));
    }
}

TEST(substituting_is_composing) {
    kh_random random = kh_random_stream(3, 0);
    const kh_ring *ring = kh_ring_new(pool, UNKNOWNS, NULL);
    for (long round = 0; round < ROUNDS; round++) {
        kh_graph *graph = kh_graph_new(pool);
        const kh_expression *root = random_expression(graph, 3, false, &random), *images[UNKNOWNS];
        kh_poly *polys[UNKNOWNS];
        for (long j = 0; j < UNKNOWNS; j++)
            polys[j] = terms_of(pool, images[j] = random_expression(graph, 1, false, &random), ring).numerator;
        assert_ptr_equal(kh_expression_substitute(graph, root, NULL, NULL), root);
        assert_true(kh_poly_equal(terms_of(pool, kh_expression_substitute(graph, root, images, NULL), ring).numerator,
                                  kh_poly_composed(pool, terms_of(pool, root, ring).numerator, polys)));
    }
}

TEST(work_follows_the_graph_and_not_the_tree) {
    enum { DEPTH = 20000 };
    kh_graph *graph = kh_graph_new(pool);
    const kh_expression *x = kh_expression_input(graph, KH_UNKNOWN, 0), *node = x;
    for (long i = 0; i < DEPTH; i++)
        node = kh_expression_add(graph, kh_expression_mul(graph, node, node), x);
    assert_int_equal(kh_walk_below(pool, node).nodes.count, 2 * DEPTH + 1);
    assert_true(kh_walk_below(pool, kh_expression_derivative(graph, node, x)).nodes.count < 6L * DEPTH);
}

TEST(the_typed_form_is_the_same_polynomial_or_gives_way) {
    static const struct {
        const char *text;
        bool is_typed;
    } cases[] = {{"(x + y)^3 = 2", true},
                 {"(x + 1)^2/(2x) + y/(4x^2) = 1/(3i*y)", true},
                 {"(x + y)/(x - i) = 1/(2y + 2)^2", true},
                 {"(x + 1)^30 - x^30", true},
                 {"3(x*y - 2) = 1/x", false},
                 {"(x + 1)^2 - x^2", false},
                 {"(x + 1e30)*(y + 1) - 1e30*(y + 1)", false},
                 {"1/(x^2 - 1) + y/(x - 1)", false}};
    for (long i = 0; i < KH_COUNT(cases); i++) {
        const kh_problem *problem = problem_of(pool, kh_format(pool, "equations: [%s]", cases[i].text));
        const kh_equation *equation = problem->equations;
        assert_int_equal(equation->typed != NULL, cases[i].is_typed);
        assert_int_equal(equation->degree, kh_poly_degree(equation->form));
        if (equation->typed)
            assert_true(kh_poly_equal(terms_of(pool, equation->typed, problem->variables).numerator, equation->form));
    }
    assert_int_equal(problem_of(pool, "equations: [(x + 1)^2 - x^2 = 2x + 1, x]")->equation_count, 1);
}

static const kh_wire *moving_first_parameter(kh_circuit *circuit, const kh_problem *problem) {
    const kh_parametric *parametric = kh_parametric_new(circuit->pool, problem, (bool[]){true, false});
    return parametric ? kh_parametric_wires(circuit, parametric, parametric->equations) : NULL;
}

TEST(parameters_stay_inputs) {
    const char *job = "parameters: {a: 1, b: 3}\nequations: [(x - a)^b = a*y/b, x*y - 2]";
    kh_circuit *circuit = kh_circuit_new(pool, 2, 1);
    const kh_wire *moved = moving_first_parameter(circuit, problem_of(pool, job)),
                  *there = kh_polynomial_wires(
                      circuit, kh_problem_polynomials(pool, problem_of(pool, replaced(pool, job, "a: 1", "a: 2/7"))),
                      kh_circuit_unknowns(circuit));
    kh_random random = kh_random_stream(4, 0);
    assert_halves_agree(circuit, (kh_wire[]){moved[0], moved[1], there[0], there[1]}, 2, &random);
    assert_null(moving_first_parameter(circuit, problem_of(pool, replaced(pool, job, "^b", "^a"))));
    assert_null(moving_first_parameter(circuit, problem_of(pool, replaced(pool, job, "- 2", "- 2, (a - 1)*x"))));
}

static const kh_answer *proved_answer(kh_pool *pool, const char *job, long solutions) {
    const kh_result *result = result_of(pool, job, WITH("certificate", "true"));
    assert_counts(result->report->answer, solutions, 2, KH_PROVED);
    assert_int_equal(result->report->answer->evidence.runs->attempts, 1);
    assert_int_equal(result->report->answer->evidence.runs->set.distinct, solutions);
    assert_true(is_verified(pool, printed(pool, result, KH_CERTIFICATE)));
    return result->report->answer;
}

TEST(high_powers_are_solved_as_typed) {
    const kh_answer *answer = proved_answer(pool, "equations: [(1 + g)^120 = 2]\nmethods: [polyhedral]", 120);
    assert_true(has_point(answer->evidence.set.solutions, (double[]){exp2(1.0 / 120) - 1}, 1, 1e-13));
    proved_answer(pool, "equations: [(1 + g/1200)^90 = 1e10]\nmethods: [total-degree]", 90);
    proved_answer(pool, "equations: [1000 = 30*(1 - (1 + r)^-60)/r]\nmethods: [polyhedral]", 60);
}

TEST(a_square_system_needs_no_terms) {
    const char *job = "equations: [y = 1, z = 2, (x + y + z + w + 1)^200 = 2, w = 3]";
    const kh_evidence *evidence = &proved_answer(pool, job, 200)->evidence;
    assert_int_equal(evidence->runs->method, KH_TOTAL_DEGREE);
    assert_int_equal(evidence->proof.source, KH_BY_BEZOUT);
    assert_non_null(strstr(kh_evidence_run(evidence, KH_ALGEBRAIC)->skipped, "terms"));
    kh_error error = {0};
    assert_int_equal(failure_of(&error, replaced(pool, job, ", w = 3", "")), KH_LIMIT);
    assert_int_equal(error.column, strchr(job, '^') - job + 1);
    assert_int_equal(failure_of(&error, replaced(pool, job, "^200 = 2", "^200 = (x + y + z + w)^200")), KH_LIMIT);
    assert_int_equal(failure_of(&error, kh_format(pool, "%s\nmethods: [algebraic]", job)), KH_LIMIT);
    assert_int_not_equal(failure_of(&error, kh_format(pool, "%s\nmethods: [polyhedral]", job)), KH_OK);
    assert_non_null(strstr(error.message, "terms"));
}

RUN_CASES(CASE(typed_and_expanded_evaluation_agree), CASE(splitting_and_differentiating_agree_with_the_terms),
          CASE(substituting_is_composing), CASE(work_follows_the_graph_and_not_the_tree),
          CASE(the_typed_form_is_the_same_polynomial_or_gives_way), CASE(parameters_stay_inputs),
          CASE(high_powers_are_solved_as_typed), CASE(a_square_system_needs_no_terms))
