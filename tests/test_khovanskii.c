/* The numbers are those of Burr, Sottile and Walker. */
#include "support.h"

#include "khovanskii/khovanskii.h"

TEST(the_bott_samelson_point_of_the_paper) {
    static const double point[] = {1, -0.689522, 0.928435, -1.35986, 0.937652, -1.26254, -1.28671, 1.73254};
    const kh_answer *answer = answer_of(pool, example(pool, "bott-samelson"), NULL);
    assert_counts(answer, 6, 4, KH_PROVED);
    long matches = 0;
    for (long i = 0; i < 6; i++) {
        double distance = 0;
        for (long j = 0; j < 8; j++)
            distance = fmax(distance, cabs(kh_poly_value(NULL, answer->problem->basis.at[j],
                                                         answer->evidence.set.solutions.at[i].point) -
                                           point[j]));
        matches += distance < 1e-5;
    }
    assert_int_equal(matches, 1);
    assert_int_equal(answer->evidence.runs->set.paths, 6);
}

TEST(example_10_has_its_groebner_basis_and_start_point) {
    const kh_problem *problem = problem_of(pool, example(pool, "ideal"));
    kh_polys family, fibre = {0}, equations = {0}, at_zero = kh_ring_variables(pool, problem->coordinates);
    assert_int_equal(kh_degeneration(&family, pool, problem, NULL), KH_OK);
    assert_int_equal(family.count, 13);
    kh_polys_push(pool, &at_zero, kh_poly_new(pool, problem->coordinates));
    for (long i = 0; i < family.count; i++)
        kh_polys_push(pool, &fibre, kh_poly_composed(pool, family.at[i], at_zero.at));
    for (long i = 0; i < 3; i++)
        kh_polys_push(pool, &equations, problem->equations[i].form);
    kh_polys_push(pool, &equations, kh_poly_integer(pool, problem->coordinates, 1));
    kh_poly_sub(equations.at[3], equations.at[3], at_zero.at[0]);
    kh_complex *points;
    long count, matches = 0;
    assert_int_equal(kh_special_fibre_points(&points, &count, pool, fibre, equations, context_of(pool)), KH_OK);
    assert_int_equal(count, 6);
    for (const kh_complex *x = points; x < points + 8 * count; x += 8)
        matches += cabs(x[1] + 1.33613) + cabs(x[2] - 1.51406) + cabs(x[3] + 1.22871) < 2e-5;
    assert_int_equal(matches, 1);
}

TEST(example_23_is_completed_and_bounds_nothing_before) {
    const kh_problem *problem = problem_of(pool, example(pool, "completion"));
    kh_basis *basis = kh_basis_new(pool, problem, problem->weight);
    assert_true(kh_upper_bound(KH_BY_DEGREE, problem, basis, KH_UNLIMITED, context_of(pool)) < 0);
    assert_int_equal(basis->status, KH_NOT_KHOVANSKII);
    kh_basis_check(basis, 5, &KH_UNLIMITED);
    assert_int_equal(basis->status, KH_KHOVANSKII_BASIS);
    assert_int_equal(basis->count, 8);
    assert_memory_equal(basis->generators[6].leading, ((int[]){1, 3}), 2 * sizeof(int));
    assert_memory_equal(basis->generators[7].leading, ((int[]){4, 1}), 2 * sizeof(int));
    assert_true(kh_upper_bound(KH_BY_DEGREE, problem, basis, KH_UNLIMITED, context_of(pool)) == 5);
}

TEST(a_spanning_set_is_reduced_first) {
    assert_counts(answer_of(pool, "variety: {basis: [1 + x, x, 2, x^3 + x, 0, x^3]}\nequations: [x^3 - 2*x + 1]", NULL),
                  3, 3, KH_PROVED);
}

TEST(a_map_of_higher_degree_gives_no_degree_bound) {
    const kh_problem *problem = problem_of(pool, example(pool, "symmetric"));
    assert_int_equal(kh_map_degree(problem, KH_UNLIMITED), 6);
    assert_true(kh_upper_bound(KH_BY_DEGREE, problem, kh_basis_find(pool, problem, KH_UNLIMITED), KH_UNLIMITED,
                               context_of(pool)) < 0);
}

TEST(bott_samelson_degrees_are_the_solutions) {
    static const char *const varieties[] = {"[1, 1], multiplicities: [1, 2]", "[1, 2, 2], multiplicities: [1, 1, 1]",
                                            "[2, 1, 2, 1], multiplicities: [0, 1, 1, 1]",
                                            "[1, 3, 2], multiplicities: [2, 0, 1]"};
    fmpz *degree = kh_new_integers(pool, 1);
    for (long i = 0; i < KH_COUNT(varieties); i++) {
        const char *job = kh_format(pool, "variety: {bott_samelson: {word: %s}}\nequations: [{random: 1, times: %ld}]",
                                    varieties[i], (long)strcspn(varieties[i], "]") / 3 + 1);
        const kh_answer *answer = answer_of(pool, job, WITH("methods", "khovanskii"));
        assert_int_equal(answer_of(pool, job, WITH("field", "1000003"))->evidence.set.distinct,
                         answer->evidence.set.distinct);
        answer->problem->space->degree(degree, answer->problem);
        assert_counts(answer, fmpz_get_si(degree), -1, KH_PROVED);
    }
}

TEST(the_boundary_and_the_base_locus_are_apart) {
    const char *job = "variety: {basis: [1, x, y, x*(x^2 + y^2), y*(x^2 + y^2)]}\nequations: [1 + 3*x + 5*y, "
                      "{coefficients: [11, 13, 17, 7, 19]}]";
    for (int i = 0; i < 2; i++) {
        const kh_answer *answer = answer_of(pool, job, WITH("methods", i ? "algebraic" : "khovanskii"));
        assert_true(answer->evidence.set.distinct == 3 && answer->evidence.set.boundary.count == 1);
    }
    assert_int_equal(answer_of(pool, example(pool, "del-pezzo"), WITH("methods", "khovanskii"))->base_locus.count, 2);
}

TEST(a_useless_fibre_is_refused_only_if_the_method_is_named) {
    const char *job = "variety: {coordinates: [a, b, c], ideal: [a*b, a*c], weight: [0, 1, 2]}\nequations: [2*b - 3*c]";
    kh_error error;
    assert_int_equal(answer_of(pool, job, NULL)->evidence.set.distinct, 2);
    assert_int_equal(failure_of(&error, kh_format(pool, "%s\nmethods: [toric-two-step]", job)), KH_UNSUITABLE);
    assert_non_null(strstr(error.message, "component of dimension 0"));
}

TEST(a_witness_set_moves_to_other_sections) {
    static const char *const names[] = {"bott-samelson", "ideal"};
    for (long i = 0; i < KH_COUNT(names); i++) {
        kh_witness_set *set;
        kh_result *moved;
        const kh_job *job = job_of(pool, example(pool, names[i]));
        assert_int_equal(kh_witness_set_new(&set, job, NULL), KH_OK);
        assert_int_equal(kh_witness_set_degree(set), 6);
        assert_int_equal(kh_witness_set_move(&moved, set, job_of(pool, example(pool, "duffing")), NULL), KH_INVALID);
        assert_int_equal(kh_witness_set_move(&moved, set, job, NULL), KH_OK);
        kh_witness_set_free(set);
        assert_true(kh_result_count(moved) == 6 && kh_result_real_count(moved) == 4 && kh_result_is_trusted(moved));
        kh_result_free(moved);
    }
}

/* The start section lies near the job's own, so it is special in the same ways unless the solver sees to it. */
TEST(one_attempt_is_enough_near_general_and_special_sections) {
    static const struct {
        const char *equations;
        long solutions;
    } cases[] = {{"{partition: [1], times: 8}", 14},
                 {"p12 - p56, p16 + p25 - p34, {random: 1, times: 6}", 14},
                 {"{random: 2}, {random: 1, times: 7}", 28}};
    for (long i = 0; i < 4 * KH_COUNT(cases); i++) {
        const kh_answer *answer =
            answer_of(pool, kh_format(pool, "variety: {grassmannian: [2, 6]}\nequations: [%s]", cases[i / 4].equations),
                      WITH("methods", "khovanskii", "seed", kh_format(pool, "%ld", i)));
        assert_counts(answer, cases[i / 4].solutions, -1, KH_PROVED);
        assert_true(answer->evidence.runs->attempts == 1 && answer->evidence.runs->set.paths == cases[i / 4].solutions);
    }
}

RUN_CASES(CASE(one_attempt_is_enough_near_general_and_special_sections), CASE(the_bott_samelson_point_of_the_paper),
          CASE(example_10_has_its_groebner_basis_and_start_point),
          CASE(example_23_is_completed_and_bounds_nothing_before), CASE(a_spanning_set_is_reduced_first),
          CASE(a_map_of_higher_degree_gives_no_degree_bound), CASE(bott_samelson_degrees_are_the_solutions),
          CASE(the_boundary_and_the_base_locus_are_apart), CASE(a_useless_fibre_is_refused_only_if_the_method_is_named),
          CASE(a_witness_set_moves_to_other_sections))
