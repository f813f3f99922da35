#include "support.h"

static long coefficient(kh_random *random) {
    return (1 + (long)kh_random_below(random, 999)) * (kh_random_below(random, 2) ? 1 : -1);
}

/* Each equation has the text of `cubic`, with its own numbers for C and D, and a general linear part. */
static const char *oscillators(kh_pool *pool, long count, const char *cubic, const char *unit, kh_random *random) {
    kh_text *job = kh_text_new(pool);
    kh_text_add(job, "equations:\n");
    for (long i = 0; i < 2 * count; i++) {
        long numbers[] = {coefficient(random), coefficient(random)};
        kh_text_printf(job, "  - %ld + ", coefficient(random));
        for (long j = 0; j < 2 * count; j++)
            kh_text_printf(job, "(%ld)*%s%c%ld + ", coefficient(random), unit, "uv"[j % 2], j / 2);
        for (const char *letter = cubic; *letter; letter++)
            if (*letter == 'C' || *letter == 'D')
                kh_text_printf(job, "(%ld)", numbers[*letter - 'C']);
            else if (*letter == 'u' || *letter == 'v')
                kh_text_printf(job, "(%s%c%ld)", unit, *letter, i / 2);
            else
                kh_text_printf(job, "%c", *letter);
        kh_text_add(job, "\n");
    }
    return job->data;
}

static const char *kuramoto(kh_pool *pool, long free, kh_random *random) {
    kh_text *job = kh_text_new(pool);
    kh_text_add(job, "equations:\n");
    for (long i = 0; i < free; i++) {
        kh_text_printf(job, "  - s%ld^2 + c%ld^2 - 1\n  - %ld", i, i, coefficient(random));
        kh_text_printf(job, " + (%ld)*s%ld", coefficient(random), i);
        for (long j = 0; j < free; j++)
            kh_text_printf(job, " + (%ld)*(s%ld*c%ld - c%ld*s%ld)", coefficient(random), i, j, i, j);
        kh_text_add(job, "\n");
    }
    return job->data;
}

/* With both homotopies named, the answer compares their points, and no algebra fills a gap. */
static void assert_structure(kh_pool *pool, const char *job, const char *words, long paths, long solutions) {
    const kh_evidence *evidence = &answer_of(pool, job, WITH("methods", "khovanskii,polyhedral"))->evidence;
    const kh_method_run *guessed = kh_evidence_run(evidence, KH_KHOVANSKII),
                        *plain = kh_evidence_run(evidence, KH_POLYHEDRAL);
    assert_true(guessed->structure && strstr(guessed->structure, words) && !plain->structure);
    assert_int_equal(guessed->set.paths, paths);
    assert_int_equal(guessed->set.distinct, solutions);
    assert_int_equal(plain->set.distinct, solutions);
    assert_true(plain->set.paths > paths && evidence->agree && guessed->attempts == 1);
}

TEST(oscillators_have_five_paths_each_however_they_are_typed) {
    const char *forms[][2] = {{"(C*u + D*v)*(u^2 + v^2)", "isotropic"},
                              {"C*u*(u^2 + 3*v^2) + D*v*(u^2 + 3*v^2)", "as typed"},
                              {"C*u^3 + 2*C*u*v^2 + D*u^2*v + 2*D*v^3", "ratio"}};
    kh_random random = kh_random_stream(13, 0);
    for (long round = 0; round < 12; round++) {
        long count = 1 + round / 3 % 2, paths = count == 1 ? 5 : 25;
        assert_structure(pool, oscillators(pool, count, forms[round % 3][0], round < 6 ? "" : "1e30*", &random),
                         forms[round % 3][1], paths, paths);
    }
}

TEST(a_circle_is_a_torus) {
    kh_random random = kh_random_stream(14, 0);
    for (long free = 2; free <= 3; free++) {
        long paths = lround(kh_binomial(2 * free, free));
        assert_structure(pool, kuramoto(pool, free, &random), "isotropic", paths, paths);
    }
}

/* At the origin z and w vanish, at (1, i) one of them does, and circles that touch have a double point. Complex
 * coefficients keep simplification from finding the line through the points. */
TEST(special_solutions_are_reached) {
    assert_structure(pool, "equations: [I*(x^2 + y^2 - 2*x), x^2 + y^2 - 3*y]", "x^2 + y^2", 2, 2);
    assert_structure(pool, "equations: [x^2 + y^2 + x - 1, x^2 + y^2 + 2*y - 2*I]", "x^2 + y^2", 2, 2);
    assert_structure(pool, "equations: [I*(x^2 + y^2 - 1), (x - 3)^2 + y^2 - 4]", "x^2 + y^2", 2, 1);
}

TEST(a_structure_is_the_default_only_where_it_pays) {
    kh_random random = kh_random_stream(15, 0);
    const kh_result *result =
        result_of(pool, oscillators(pool, 1, "C*u*(u^2 + 3*v^2) + D*v*(u^2 + 3*v^2)", "", &random), NULL);
    assert_non_null(strstr(printed(pool, result, KH_JSON), "\"structure\": \"1 block from the summands as typed\""));
    const char *others[] = {"equations: [x^2 + y^2 - 1, x + 2*y - 1]", "equations: [x^2 + y^2 - 1, x^2 + 3*y^2 - x]",
                            "equations: [x^2 + y^2 - 1]", "equations: [x + y + z, x*y + y*z + z*x, x*y*z - 1]"};
    for (long i = 0; i < KH_COUNT(others); i++)
        assert_null(kh_structure_find(pool, problem_of(pool, others[i]), KH_UNLIMITED, 1));
    assert_null(kh_structure_find(pool, problem_of(pool, kuramoto(pool, 3, &random)), (kh_budget){100}, 1));
}

/* It is large enough for several rounds. */
TEST(the_cells_do_not_depend_on_the_threads) {
    kh_random random = kh_random_stream(16, 0);
    kh_polys polys = kh_problem_polynomials(pool, problem_of(pool, random_sparse_job(pool, 7, 6, 2, &random)));
    kh_subdivision cells[2];
    kh_budget budgets[] = {{1e12}, {1e12}};
    for (int i = 0; i < 2; i++) {
        kh_random lifts = kh_random_stream(17, 0);
        assert_int_equal(kh_subdivide_affine(cells + i, &(double){0}, pool, polys, NULL,
                                             (kh_enumeration){&lifts, budgets + i, INFINITY, 1 + 2 * i}),
                         KH_OK);
    }
    assert_true(budgets[0].left < 1e12 - 5e6 && budgets[0].left == budgets[1].left);
    assert_int_equal(cells[0].entry_count, cells[1].entry_count);
    assert_memory_equal(cells[0].cells, cells[1].cells, cells[0].entry_count * sizeof(int));
}

RUN_CASES(CASE(oscillators_have_five_paths_each_however_they_are_typed), CASE(a_circle_is_a_torus),
          CASE(special_solutions_are_reached), CASE(a_structure_is_the_default_only_where_it_pays),
          CASE(the_cells_do_not_depend_on_the_threads))
