#include "support.h"

TEST(certified_solutions_are_the_mixed_volume_and_the_algebraic_count) {
    kh_random random = kh_random_stream(4, 0);
    for (long round = 0; round < 18; round++) {
        const char *job = random_sparse_job(pool, 1 + round % 3, 3 + round % 4, 2, &random);
        const kh_answer *answer = answer_of(pool, job, WITH("methods", "polyhedral,monodromy,total-degree"));
        double torus, stable;
        assert_true(kh_mixed_volumes(&torus, &stable, answer->problem, NULL, KH_UNLIMITED));
        assert_counts(answer, lround(torus), -1, KH_PROVED);
        assert_int_equal(answer->evidence.runs->set.paths, lround(torus));
        assert_int_equal(answer_of(pool, job, WITH("field", "1000003"))->evidence.set.distinct, lround(torus));
    }
}

/* The same points in another order take the search for mixed cells, not the walk over simplices. */
TEST(mixed_cells_and_triangulations_give_one_volume) {
    kh_random random = kh_random_stream(5, 0);
    for (long n = 2; n <= 5; n++) {
        kh_support *supports = KH_NEW(pool, kh_support, n);
        supports[0] =
            kh_support_of(pool, problem_of(pool, random_sparse_job(pool, n, 9, 3, &random))->equations->form, false);
        int *reversed = KH_NEW(pool, int, supports->count *n);
        for (long i = 0; i < supports->count * n; i++)
            reversed[i] = supports->points[(supports->count - 1 - i / n) * n + i % n];
        for (long i = 1; i < n; i++)
            supports[i] = (kh_support){supports->count, reversed};
        kh_subdivision mixed, unmixed;
        kh_enumeration how = {&random, &KH_UNLIMITED, INFINITY, 1};
        assert_int_equal(kh_subdivide(&mixed, pool, supports, n, how), KH_OK);
        assert_int_equal(kh_triangulate(&unmixed, NULL, pool, *supports, n, how), KH_OK);
        assert_true(!mixed.is_unmixed && mixed.volume > 0 && mixed.volume == unmixed.volume);
    }
}

TEST(the_torus_count_is_no_bound_where_coordinates_may_vanish) {
    const char *job = "equations: [x*(1 + x + 2*y), y*(3 - x + y)]";
    double torus, stable;
    assert_true(kh_mixed_volumes(&torus, &stable, problem_of(pool, job), NULL, KH_UNLIMITED));
    assert_true(torus == 1 && stable == 4);
    assert_counts(answer_of(pool, job, NULL), 4, 4, KH_PROVED);
    assert_counts(answer_of(pool, "equations: [x + 1/x + y - 3, x*y - y^-1 - 5]", NULL), 4, 2, KH_PROVED);
}

TEST(bad_scaling_loses_nothing) {
    assert_counts(
        answer_of(pool, "equations: [1e-40*x^2 + 1e30*y^2 - 3, 1e-5*x*y + 1e-20*x - 1]", WITH("methods", "polyhedral")),
        4, 2, KH_PROVED);
}

TEST(the_units_of_the_variables_change_no_count) {
    const char *forms[] = {"equations: [X^2 - 2, Y^2 - 3*X - 5]", "equations: [X^2 - Y - 2, Y^2 - 3*X*Y]",
                           "equations: [X^2 - 2, 1e-90*(Y^2 - 3*X - 5), 1e70*(X^2 - 2)*Y + 1e70*(Y^2 - 3*X - 5)]"};
    const long exponents[][2] = {{100, 100}, {0, 150}, {-200, 180}, {230, -40}};
    for (long f = 0; f < KH_COUNT(forms); f++)
        for (long e = 0; e < KH_COUNT(exponents); e++) {
            kh_text *job = kh_text_new(pool);
            for (const char *letter = forms[f]; *letter; letter++)
                if (*letter == 'X' || *letter == 'Y')
                    kh_text_printf(job, "(1e%ld*%c)", exponents[e][*letter - 'X'], *letter - 'X' + 'x');
                else
                    kh_text_append(job, letter, 1);
            const kh_answer *answer = answer_of(pool, job->data, NULL);
            assert_counts(answer, 4, 4, KH_PROVED);
            assert_int_equal(answer->evidence.runs->set.distinct, 4);
        }
}

TEST(unchecked_divergence_gets_a_note) {
    const char *job = "equations: [x + y - 1, x + (1 + 1e-30)*y - 2]";
    const kh_answer *unchecked = answer_of(pool, job, WITH("methods", "polyhedral", "certify", "false"));
    assert_int_equal(unchecked->verdict.notes.count, 1);
    assert_non_null(strstr(unchecked->verdict.notes.at[0], "1 of its 1 paths to diverge"));
    assert_counts(answer_of(pool, job, NULL), 1, 1, KH_PROVED);
    assert_int_equal(answer_of(pool, "equations: [x + y - 1, x + y - 2]", NULL)->verdict.notes.count, 0);
}

/* No scaling evens out these coefficients, so a start system with the same moduli would have points far out. */
TEST(a_nearby_start_survives_spread_coefficients) {
    for (long spread = 1; spread <= 16; spread *= 2) {
        kh_text *job = kh_text_new(pool);
        kh_text_add(job, "equations:");
        for (long i = 0; i < 4; i++)
            kh_text_printf(job, "\n- x%ld^2 + 1e%ld*x%ld + 1e-%ld*x%ld*x%ld - %ld", i, spread, (i + 1) % 4, spread, i,
                           (i + 2) % 4, i + 2);
        const kh_answer *answer = answer_of(pool, job->data, WITH("methods", "polyhedral"));
        assert_counts(answer, 16, -1, KH_PROVED);
        assert_int_equal(answer->evidence.runs->attempts, 1);
    }
}

RUN_CASES(CASE(a_nearby_start_survives_spread_coefficients),
          CASE(certified_solutions_are_the_mixed_volume_and_the_algebraic_count),
          CASE(mixed_cells_and_triangulations_give_one_volume),
          CASE(the_torus_count_is_no_bound_where_coordinates_may_vanish), CASE(bad_scaling_loses_nothing),
          CASE(the_units_of_the_variables_change_no_count), CASE(unchecked_divergence_gets_a_note))
