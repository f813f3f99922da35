#include "support.h"

#include "algebraic/km_modular.h"
#include "algebraic/narrow_step.h"
#include "groebner/rational.h"
#include "poly/roots.h"

static void assert_commute(kh_pool *pool, const kh_quotient *quotient) {
    for (long i = 0; i < quotient->count; i++)
        for (long j = 0; j < i; j++) {
            kh_residues commutator =
                kh_residues_product(pool, quotient->matrices[i], quotient->matrices[j], quotient->prime.mod);
            kh_residues_add_product(commutator, -1, quotient->matrices[j], quotient->matrices[i], quotient->prime.mod);
            assert_true(_nmod_vec_is_zero(commutator.data, commutator.rows * commutator.columns));
        }
}

TEST(the_fields_agree_and_the_matrices_commute) {
    static const char *const varieties[] = {
        "variety: {grassmannian: [2, 4]}\nequations: [{random: 1, times: 3}, {random: 3}]",
        "variety: {basis: [1, x, y, x*(x^2 + y^2), y*(x^2 + y^2)]}\nequations: [{random: 1}, {random: 2}]",
        "variables: [x, y, z]\nequations: [{random: 2, times: 3}]"};
    static const long counts[] = {6, 10, 8};
    static const char *const fields[] = {"complex", "rational", "9716633", "4611686018427387847"};
    for (long i = 0; i < 2 * KH_COUNT(varieties); i++)
        for (long f = 0; f < KH_COUNT(fields); f++) {
            const kh_answer *answer =
                answer_of(pool, varieties[i / 2],
                          WITH("field", fields[f], "methods", "algebraic", "instance", i % 2 ? "7" : "8"));
            assert_int_equal(answer->evidence.set.distinct, counts[i / 2]);
            assert_int_equal(answer->evidence.run_count, 1);
            assert_int_equal(answer->evidence.algebraic.exact != NULL, f > 0);
            assert_commute(pool, &answer->evidence.algebraic.quotient);
        }
}

/* A regular sequence of degrees 2, 3, 4, 4 has the Hilbert series prod (1 - t^d) / (1 - t)^5. Sparse forms leave basis
 * elements in every class, and dense ones only in the lowest. */
TEST(the_climb_has_the_dimensions_of_a_complete_intersection) {
    static const char *const forms[] = {"a^2 - b*e, b^3 - c*e^2, c^4 - a*d*e^2, d^4 - e^4",
                                        "{random: 2}, {random: 3}, {random: 4, times: 2}"};
    static const long dimensions[] = {1, 5, 14, 29, 48, 67, 82, 91, 95, 96, 96};
    static const ulong primes[] = {101, 9716633, 4611686018427387847};
    kh_context *context = context_of(pool);
    for (long i = 0; i < KH_COUNT(forms) * KH_COUNT(primes); i++) {
        const kh_problem *problem = problem_of(
            pool, kh_format(pool, "variety: {coordinates: [a, b, c, d, e], ideal: []}\nequations: [%s]", forms[i % 2]));
        kh_graded_system system = kh_graded_system_new(pool, kh_problem_polynomials(pool, problem), 5);
        kh_km_plan plan = {&system, (long[]){0, 0, 0, 0, 1}, 20, 1000, .limits = &context->limits};
        kh_prime prime = kh_prime_of(primes[i / 2]);
        kh_km_result result;
        assert_int_equal(kh_km_modular(&result, pool, &plan, &prime, &KH_UNLIMITED, NULL), KH_OK);
        assert_memory_equal(result.dimensions, dimensions, sizeof dimensions);
        assert_commute(pool, &result.quotient);
    }
}

/* The ring of h points in projective space has diagonal maps in high degrees: the coordinates of the points. */
TEST(a_narrow_step_finds_the_maps_of_points_and_refuses_others) {
    enum { SIZE = 7, POINTS = 20 };
    kh_context *context = context_of(pool);
    kh_step_shape shape = kh_step_shape_of((long[]){1, SIZE, POINTS, POINTS, POINTS}, 3);
    assert_int_equal(shape.m, 2);
    for (int is_complex = 0; is_complex < 2; is_complex++) {
        kh_dense maps = kh_dense_new(pool, (long)SIZE * POINTS, POINTS, is_complex), next = {0},
                 forms = kh_dense_new(pool, 0, maps.rows, is_complex);
        for (long i = 0; i < maps.rows; i++)
            kh_dense_set(maps, i, i % POINTS, kh_random_phase(&context->random));
        assert_true(kh_dense_orthonormalise(maps) && kh_narrow_step(&next, pool, shape, maps, forms, context));
        kh_dense overlap = kh_dense_new(pool, POINTS, POINTS, is_complex);
        kh_dense_multiply(overlap, maps, next, true);
        assert_true(fabs(kh_dense_norm(overlap) - sqrt(POINTS)) < 1e-10);
        kh_dense_set(maps, 0, 1, 0.01);
        assert_false(kh_narrow_step(&next, pool, shape, maps, forms, context));
    }
}

TEST(eigenvalues_agree_with_the_homotopy_after_narrow_steps) {
    static const char *const equations[] = {"{partition: [1], times: 9}",
                                            "{partition: [1], times: 8}, p123 + i*p456 - 2*p135 + p246"};
    for (long i = 0; i < KH_COUNT(equations); i++) {
        const kh_answer *answer =
            answer_of(pool, kh_format(pool, "variety: {grassmannian: [3, 6]}\nequations: [%s]", equations[i]), NULL);
        assert_true(answer->evidence.agree && answer->evidence.set.distinct == 42);
        assert_string_equal(answer->evidence.algebraic.route, "eigenvalues");
    }
}

TEST(a_regular_mixed_system_has_no_reduction_to_zero) {
    kh_random random = kh_random_stream(3, 0);
    kh_prime prime = kh_prime_of(1000003);
    for (long round = 0; round < 8; round++) {
        const kh_problem *problem = problem_of(pool, random_sparse_job(pool, 2 + round % 2, 4, 2 - round % 2, &random));
        const kh_sparse_plan *plan = kh_sparse_plan_new(pool, kh_problem_polynomials(pool, problem));
        kh_quotient quotient;
        long zero_reductions = -1;
        double torus = 0, stable;
        assert_true(plan && kh_sparse_quotient(&quotient, &zero_reductions, pool, plan, &prime) &&
                    kh_mixed_volumes(&torus, &stable, problem, NULL, KH_UNLIMITED));
        assert_int_equal(zero_reductions, 0);
        assert_int_equal(quotient.dimension, lround(torus));
        assert_commute(pool, &quotient);
    }
}

/* All 7 lines over F_2 through a point, and a double point; no linear form tells them apart. */
TEST(tiny_fields_keep_every_point) {
    const kh_answer *plane = answer_of(
        pool,
        "variety: {coordinates: [a, b, c], ideal: []}\nequations: [a*b*(a + b), a*c*(a + c), b*c*(b + c)]\nfield: 2",
        NULL);
    assert_true(plane->evidence.set.distinct == 7 && plane->evidence.algebraic.field_points.count == 7 &&
                !plane->evidence.algebraic.exact);
    const kh_answer *fat = answer_of(pool, "equations: [x^2*(x + 1), y^2 + y]\nfield: 2", NULL);
    assert_true(fat->evidence.set.distinct == 4 && fat->evidence.set.with_multiplicity == 6 &&
                fat->verdict.singular == 2);
}

TEST(a_multiple_of_the_prime_is_zero) {
    const char *job = "variety: {basis: [3, x]}\nequations: [{coefficients: [1, 1]}]";
    assert_int_equal(answer_of(pool, job, WITH("field", "3"))->evidence.set.distinct, 0);
    assert_int_equal(answer_of(pool, job, WITH("field", "5"))->evidence.set.distinct, 1);
}

TEST(multiple_points_and_curves) {
    const kh_answer *fat = answer_of(pool, "equations: [x^2*(x - 1), y^2]", WITH("methods", "algebraic"));
    assert_true(fat->evidence.set.distinct == 2 && fat->evidence.set.with_multiplicity == 6 &&
                fat->evidence.run_count == 1);
    assert_int_equal(
        answer_of(pool, "equations: [(x - i)^2, y - x]", WITH("methods", "algebraic"))->evidence.set.with_multiplicity,
        2);
    assert_true(answer_of(pool, "variety: {grassmannian: [2, 4]}\nequations: [p12, p13, p14, p23]\nfield: 101", NULL)
                    ->verdict.finite == KH_NOT_FINITE);
    assert_counts(answer_of(pool, "equations: [x^2 - 1, x^5 - 1]", WITH("methods", "algebraic")), 1, 1, KH_PROVED);
}

/* The product of two ideals: a curve or a surface through the origin, and three points on a line. The one at the origin
 * is embedded; the positive coefficients keep the others off the large component. */
TEST(isolated_points_are_told_from_embedded_ones) {
    kh_random random = kh_random_stream(5, 0);
    for (long round = 0; round < 6; round++) {
        long c[4], power = 1 + round / 2;
        for (long i = 0; i < KH_COUNT(c); i++)
            c[i] = 1 + (long)kh_random_below(&random, 9);
        const char *large[] = {kh_format(pool, "x*y + %ld*z^2 + x", c[0]), kh_format(pool, "y^2 + %ld*x*z + z", c[1])},
                   *small[] = {kh_format(pool, "x*(x - %ld)^%ld*(2*x - 1)", c[2], power),
                               kh_format(pool, "y - %ld*x", c[3]), "z - x - y"};
        kh_text *job = kh_text_new(pool);
        kh_text_add(job, "variables: [x, y, z]\nequations:\n");
        for (long i = 0; i < 3 * (1 + round % 2); i++)
            kh_text_printf(job, "- (%s)*(%s)\n", large[i / 3], small[i % 3]);
        const kh_answer *answer = answer_of(pool, job->data, WITH("methods", "algebraic"));
        assert_true(answer->verdict.finite == KH_NOT_FINITE && answer->evidence.run_count == 1);
        assert_true(answer->evidence.set.distinct == 2 && answer->evidence.set.with_multiplicity == 1 + power);
        assert_true(has_point(answer->evidence.set.solutions, (double[]){0.5, (double)c[3] / 2, (double)(c[3] + 1) / 2},
                              3, 1e-12));
    }
}

TEST(a_point_beside_a_curve_is_not_lost) {
    assert_counts(answer_of(pool, "equations: [(x - y)*(x - 1e100), (x - y)*(y - 1)]", NULL), 1, 1, KH_PROVED);
    const char *touching = "equations: [(x - y)*(x - 1)^2, (x - y)*(y - 1 - 1e-12)]";
    assert_int_equal(answer_of(pool, touching, WITH("methods", "algebraic"))->evidence.set.with_multiplicity, 2);
}

TEST(a_degree_that_is_too_low_is_refused) {
    kh_error error;
    assert_int_equal(failure_of(&error, kh_format(pool, "%salgebraic: {degree: 2}", example(pool, "bott-samelson"))),
                     KH_INVALID);
    assert_non_null(strstr(error.message, "only in degree 3"));
    assert_int_equal(answer_of(pool, example(pool, "bott-samelson"), WITH("degree", "5"))->evidence.algebraic.degree,
                     5);
}

TEST(the_bound_from_a_prime_keeps_its_hypotheses) {
    const kh_problem *node =
        problem_of(pool, "variety: {basis: [1, s^2 - 1, s*(s^2 - 1)]}\nequations: [s^2 - 1, s^3 - s]");
    assert_int_equal(kh_prime_bound(node, kh_basis_find(pool, node, KH_UNLIMITED), KH_UNLIMITED, context_of(pool)), -1);
    const char *cubic = "variety: {basis: [1, x, x^2 + 101*x^3]}\nequations: [{coefficients: [1, 2, 3]}]";
    assert_counts(answer_of(pool, cubic, WITH("methods", "algebraic")), 3, 1, KH_PROVED);
    assert_int_equal(answer_of(pool, cubic, WITH("field", "101"))->evidence.set.distinct, 2);
}

static const char *basis_of(kh_pool *pool, const char *job, kh_order_kind order, const bool *eliminated) {
    const kh_problem *problem = problem_of(pool, job);
    kh_term_lists basis;
    kh_text *text = kh_text_new(pool);
    assert_int_equal(
        kh_groebner_basis(
            &basis, pool, kh_problem_polynomials(pool, problem),
            &(kh_groebner_request){{order, 0, NULL}, problem->prime, .eliminated = eliminated, .budget = KH_UNLIMITED}),
        KH_OK);
    for (long i = 0; i < basis.count; i++) {
        kh_terms_print(text, basis.at + i, problem->variables->names);
        kh_text_add(text, ";");
    }
    return text->data;
}

TEST(groebner_bases_in_any_dimension) {
    const char *curve = "variables: [t, x, y]\nequations: [x - t^2, 3*y - t^3]";
    assert_string_equal(basis_of(pool, curve, KH_LEX, NULL), "x^3 - 9*y^2;t*y - 1/3*x^2;t*x - 3*y;t^2 - x;");
    assert_string_equal(basis_of(pool, curve, KH_GRLEX, (bool[]){true, false, false}), "x^3 - 9*y^2;");
    assert_string_equal(basis_of(pool, "equations: [x^2 + y^2 - 1, x - 2*y]\nfield: 7", KH_LEX, NULL),
                        "y^2 + 4;x + 5*y;");
    assert_string_equal(basis_of(pool, "equations: [x, x - 1]", KH_LEX, NULL), "1;");
}

/* The roots are 0, i, -i, and integers of up to 600 bits in pairs that differ by 1. */
/* The coefficients have thousands of bits, so most of the primes are replayed. */
TEST(a_basis_with_long_coefficients_generates_the_ideal) {
    const char *job =
        "variables: [x, y, z]\nequations: [x^2 + 3^90*y*z - 5*x - 1, y^2 - 7^50*x + z - 2, z^2 + x*y - 11^40]";
    kh_polys given = kh_problem_polynomials(pool, problem_of(pool, job));
    kh_term_lists lists;
    assert_int_equal(
        kh_groebner_basis(&lists, pool, given, &(kh_groebner_request){.budget = KH_UNLIMITED, .threads = 2}), KH_OK);
    kh_polys basis = kh_polys_from_terms(pool, given.at[0]->ring, lists);
    assert_int_equal(kh_leading_series(pool, basis, 3).dimension, 0);
    for (long i = 0; i < given.count; i++)
        assert_true(kh_poly_reduces_to_zero(given.at[i], basis));
    assert_int_equal(
        kh_groebner_basis(&lists, pool, given, &(kh_groebner_request){{.kind = KH_LEX}, .budget = KH_UNLIMITED}),
        KH_OK);
    kh_polys shape = kh_polys_from_terms(pool, given.at[0]->ring, lists);
    assert_int_equal(shape.count, 3);
    assert_int_equal(kh_poly_degree(shape.at[0]), 8);
    for (long i = 0; i < shape.count; i++)
        assert_true(kh_poly_reduces_to_zero(shape.at[i], basis));
}

/* Noonburg's network in four cells has 73 solutions, which no variable tells apart. */
TEST(a_large_representation_solves_the_equations_and_keeps_the_points) {
    const char *job = "field: rational\nequations: [a*(b^2 + c^2 + d^2) - 1.1*a + 1, b*(a^2 + c^2 + d^2) - 1.1*b + 1, "
                      "c*(a^2 + b^2 + d^2) - 1.1*c + 1, d*(a^2 + b^2 + c^2) - 1.1*d + 1]";
    const kh_answer *answer = answer_of(pool, job, NULL),
                    *rooted = answer_of(pool, job, WITH("methods", "polyhedral,algebraic"));
    assert_counts(answer, 73, rooted->evidence.proof.real, KH_PROVED);
    assert_true(answer->evidence.algebraic.set.is_counted_only && !rooted->evidence.algebraic.set.is_counted_only);
    assert_true(kh_exact_solves(answer->evidence.algebraic.exact, kh_problem_polynomials(pool, answer->problem)));
    assert_int_equal(fmpq_poly_degree(answer->evidence.algebraic.exact->polynomial), 73);
}

TEST(roots_of_any_size_and_distance_are_isolated) {
    enum { INTEGERS = 7 };
    kh_random random = kh_random_stream(7, 0);
    for (long round = 0; round < 6; round++) {
        fmpz *integers = kh_new_integers(pool, INTEGERS);
        for (long i = 1; i < INTEGERS; i += 2) {
            fmpz_set_si(integers + i, kh_random_nonzero(&random, 1000));
            fmpz_mul_2exp(integers + i, integers + i, 20 * i * (round + 1));
            fmpz_add_ui(integers + i + 1, integers + i, 1);
        }
        fmpz_poly_struct *f = kh_new_integer_polys(pool, 2), *circle = f + 1;
        fmpz_poly_product_roots_fmpz_vec(f, integers, INTEGERS);
        fmpz_poly_set_str(circle, "3  1 0 1");
        fmpz_poly_mul(f, f, circle);
        acb_srcptr roots = kh_complex_roots(pool, f, 100);
        for (long i = 0; i < INTEGERS; i++) {
            long holders = 0;
            for (acb_srcptr root = roots; root < roots + INTEGERS + 2; root++) {
                assert_true(acb_rel_accuracy_bits(root) >= 100);
                holders += acb_is_real(root) && acb_contains_fmpz(root, integers + i);
            }
            assert_int_equal(holders, 1);
        }
    }
}

TEST(a_tiny_coordinate_is_not_zero) {
    const kh_answer *answer =
        answer_of(pool, "variables: [x, y, z]\nequations: [(y^2 - 2)^2, z - 1e-30, (x - 1)*(x - z^10)]",
                  WITH("methods", "algebraic"));
    assert_true(has_point(answer->evidence.set.solutions, (double[]){1e-300, sqrt(2), 1e-30}, 3, 1e-12));
}

TEST(a_short_root_beside_a_close_one_is_proved) {
    assert_counts(answer_of(pool, "equations: [(x - 1)*(x - 1 - 1e-100)*(x^5 + 1e-90)]\nfield: rational",
                            WITH("methods", "algebraic")),
                  7, 3, KH_PROVED);
}

RUN_CASES(CASE(roots_of_any_size_and_distance_are_isolated), CASE(a_tiny_coordinate_is_not_zero),
          CASE(a_short_root_beside_a_close_one_is_proved), CASE(the_fields_agree_and_the_matrices_commute),
          CASE(a_regular_mixed_system_has_no_reduction_to_zero),
          CASE(the_climb_has_the_dimensions_of_a_complete_intersection),
          CASE(a_narrow_step_finds_the_maps_of_points_and_refuses_others),
          CASE(eigenvalues_agree_with_the_homotopy_after_narrow_steps), CASE(tiny_fields_keep_every_point),
          CASE(a_multiple_of_the_prime_is_zero), CASE(multiple_points_and_curves),
          CASE(isolated_points_are_told_from_embedded_ones), CASE(a_point_beside_a_curve_is_not_lost),
          CASE(a_degree_that_is_too_low_is_refused), CASE(the_bound_from_a_prime_keeps_its_hypotheses),
          CASE(groebner_bases_in_any_dimension), CASE(a_basis_with_long_coefficients_generates_the_ideal),
          CASE(a_large_representation_solves_the_equations_and_keeps_the_points))
