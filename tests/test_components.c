/* Dimension, components, and isolated points beside them. */
#include "components/breakup.h"
#include "support.h"

/* Ideals in u, v and w, of which no variety lies in another. */
static const struct {
    const char *generators[3];
    long dimension, degree;
    bool is_reduced;
} PIECES[] = {{{"u^2 + v^2 + w^2 - 7"}, 2, 2, true},
              {{"v - u^2", "w - u^3"}, 1, 3, true},
              {{"u - 3", "(w - v^2 - 5)^2"}, 1, 2, false},
              {{"u + v - 9", "w + 4"}, 1, 1, true},
              {{"u - 1", "v - 5", "w - 8"}, 0, 1, true}};

static const char *in_random_coordinates(kh_pool *pool, kh_random *random) {
    kh_text *job = kh_text_new(pool);
    kh_text_add(job, "variables: [x, y, z]\ncomponents: true\nlet:\n");
    for (int i = 0; i < 3; i++) {
        kh_text_printf(job, "  %c: %ld", "uvw"[i], kh_random_integer(random, 3));
        for (int j = 0; j < 3; j++)
            kh_text_printf(job, " + (%ld)*%c", i == j ? 5 : kh_random_integer(random, 2), "xyz"[j]);
        kh_text_add(job, "\n");
    }
    return job->data;
}

/* The product of two ideals has the union of their varieties. */
TEST(unions_of_known_components_come_back) {
    kh_random random = kh_random_stream(18, 0);
    for (long a = 0; a < KH_COUNT(PIECES); a++)
        for (long b = a + 1; b < KH_COUNT(PIECES); b++) {
            kh_text *job = kh_text_new(pool);
            kh_text_printf(job, "%sequations:\n", in_random_coordinates(pool, &random));
            for (long e = 0; e < 9; e++)
                if (PIECES[a].generators[e / 3] && PIECES[b].generators[e % 3])
                    kh_text_printf(job, "- (%s)*(%s)\n", PIECES[a].generators[e / 3], PIECES[b].generators[e % 3]);
            const kh_answer *answer = answer_of(pool, job->data, NULL);
            assert_int_equal(answer->verdict.dimension, PIECES[a].dimension);
            assert_int_equal(answer->verdict.solutions, !PIECES[b].dimension);
            assert_int_equal(answer->components.count, 1 + (PIECES[b].dimension > 0));
            for (long i = 0; i < answer->components.count; i++) {
                const kh_component *found = answer->components.at + i;
                assert_int_equal(found->dimension, PIECES[i ? b : a].dimension);
                assert_int_equal(found->witnesses.count, PIECES[i ? b : a].degree);
                assert_true(found->is_reduced == PIECES[i ? b : a].is_reduced &&
                            found->is_certified == found->is_reduced && found->is_counted);
            }
        }
}

static bool lies_on(const kh_result *result, long index, const double *parts) {
    bool contains;
    assert_int_equal(kh_result_component_contains(result, index, parts, &contains, NULL), KH_OK);
    return contains;
}

/* Each is within 1e-12 of two lines where a slice of size 1 meets it. */
TEST(a_nearly_flat_conic_is_one_component) {
    const char *jobs[] = {"equations: [(x - 1)*(y - 2) - 1e-24]", "equations: [(x - 1e7)^2 + (y - 1)^2 - 1]",
                          "equations: [1e-12*x^2 + 1e12*y^2 - 1]", "equations: [(x + y)^2 - 1 - 1e-30*x]"};
    for (long j = 0; j < KH_COUNT(jobs); j++) {
        const kh_answer *answer = answer_of(pool, jobs[j], WITH("components", "true"));
        assert_int_equal(answer->components.count, 1);
        assert_int_equal(answer->components.at->witnesses.count, 2);
        assert_true(answer->components.at->passes_trace);
    }
}

/* Far out, these curves lie so close to each other, and to their asymptotes, that paths jump and branches look
 * straight. */
TEST(close_curves_stay_apart_and_flat_ones_whole) {
    const struct {
        const char *equations;
        long count, degree;
    } jobs[] = {{"(x^6 + y^6 - 1)*(x^6 + y^6 - 2)", 2, 6},
                {"(y^2 - x^3 - 1)*(y^2 - x^3 - 1.001)", 2, 3},
                {"(x^2 + y^2 - 1)*(x^2 + y^2 - 1.000001)", 2, 2},
                {"x^40 + y^40 - 1", 1, 40},
                {"y - x^2/10^40 - x - 1", 1, 2},
                {"x^2 + y^2 - 1, z - 1 - x/10^90", 1, 2}};
    for (long round = 0; round < 4 * KH_COUNT(jobs); round++) {
        long j = round / 4;
        const kh_components found =
            answer_of(pool,
                      kh_format(pool, "components: true\nseed: %ld\nequations: [%s]", round % 4, jobs[j].equations),
                      NULL)
                ->components;
        assert_int_equal(found.count, jobs[j].count);
        for (const kh_component *curve = found.at; curve < found.at + found.count; curve++) {
            assert_int_equal(curve->witnesses.count, jobs[j].degree);
            assert_true(curve->passes_trace);
            assert_null(memchr(curve->is_constant, true, curve->locus->ring->size));
        }
    }
}

/* On slices that a reflection keeps, each point and its mirror image have a trace that is linear. */
TEST(a_symmetric_slice_splits_nothing) {
    kh_context *context = context_of(pool);
    kh_component like = {kh_locus_new(pool, problem_of(pool, "equations: [x^4 + y^4 - 1]"), &context->random),
                         .dimension = 1, .slice = (kh_complex[]){1, 1, -0.5}};
    kh_solutions found = answer_of(pool, "equations: [x^4 + y^4 - 1, x + y - 1/2]", NULL)->evidence.set.solutions;
    kh_witnesses points = {.origins = KH_NEW(pool, long, found.count)};
    for (long i = 0; i < found.count; i++)
        KH_PUSH(pool, points.points, points.count, found.at[i].point);
    kh_witness_classes classes = {0};
    kh_components components = {0};
    kh_deflate(&classes, pool, like.locus, like.slice, 1, points, true, &context->random);
    kh_break_up(&components, pool, &like, *classes.at, context);
    assert_int_equal(components.count, 1);
    assert_true(components.at->passes_trace && components.at->moving.count == 4);
}

TEST(units_change_neither_components_nor_constants) {
    const kh_result *result =
        result_of(pool, "variables: [x, y, z]\nequations: [(1e5*y - (1e-4*x)^2)*(x - 5000), z - (1e-4*x)^3]",
                  WITH("components", "true"));
    assert_non_null(strstr(printed(pool, result, KH_SUMMARY), "a curve of degree 3 and a line"));
    assert_non_null(strstr(printed(pool, result, KH_SUMMARY), "on it x = 5000, z = 0.125\n"));
    for (long i = 0; i < 2; i++) {
        bool contains;
        assert_int_equal(kh_result_component_contains(result, i, (double[]){2e4, 0, 4e-5, 0, 8, 0}, &contains, NULL),
                         KH_OK);
        assert_int_equal(contains, !i);
    }
}

TEST(samples_lie_on_their_own_component_only) {
    const char *jobs[] = {"equations: [x^2 + y^2 - z^2 = 1, (x^2 + y^2 - 1)*(x - 1)]",
                          "equations: [cos(a) + cos(b) - cos(c) = 1, sin(a) + sin(b) = sin(c)]",
                          "variety: {grassmannian: [2, 4]}\nequations: [p12, p13]",
                          "variety: {flags: {dimensions: [1, 2], ambient: 3}}\nequations: [{permutation: [2, 1, 3]}]"};
    for (long j = 0; j < KH_COUNT(jobs); j++) {
        const kh_result *result = result_of(pool, jobs[j], WITH("components", "true"));
        long count = kh_result_component_count(result);
        double *point = KH_NEW(pool, double, 2 * kh_result_width(result));
        assert_int_equal(count, ((long[]){3, 3, 2, 1})[j]);
        for (long i = 0; i < count; i++) {
            assert_int_equal(kh_result_component_sample(result, i, 5, point, NULL), KH_OK);
            for (long k = 0; k < count; k++)
                assert_int_equal(lies_on(result, k, point), i == k);
        }
        assert_int_equal(kh_result_component_sample(result, count, 0, point, NULL), KH_INVALID);
    }
    const kh_result *cusp = result_of(pool, "equations: [x^3 - y^2]", NULL);
    assert_true(lies_on(cusp, 0, (double[]){0, 0, 0, 0}) && lies_on(cusp, 0, (double[]){4, 0, -8, 0}));
    assert_false(lies_on(cusp, 0, (double[]){4, 0, -8.001, 0}));
}

TEST(the_summary_names_what_there_is) {
    const char *summary = printed(
        pool, result_of(pool, "equations: [x*(x^2 + y^2 + z^2 - 1), (y - 2)*(x^2 + y^2 + z^2 - 1)]", NULL), KH_SUMMARY);
    assert_non_null(strstr(
        summary, "fewer independent equations than unknowns. The solutions form a surface of degree 2 and a line."));
    assert_non_null(strstr(summary, "on it x = 0, y = 2\n"));
    assert_int_equal(kh_result_dimension(result_of(pool, "equations: [x*y - 1, x]", NULL)), -1);
    assert_int_equal(kh_result_dimension(result_of(pool, "equations: [x^2 - 1]", NULL)), 0);
}

/* A line, a double point and a simple one. */
TEST(isolated_points_are_counted_beside_a_curve_in_any_field) {
    static const long primes[] = {3, 7, 32003};
    for (long i = 0; i < KH_COUNT(primes); i++) {
        const kh_verdict
            *plain =
                &answer_of(pool, kh_format(pool, "field: %ld\nequations: [y*x^2*(x - 1), y*(y - 1)]", primes[i]), NULL)
                     ->verdict,
            *projective =
                &answer_of(
                     pool,
                     kh_format(
                         pool,
                         "field: %ld\nvariety: {coordinates: [x, y, z], ideal: [y*x^2*z]}\nequations: [y*(y - x - z)]",
                         primes[i]),
                     NULL)
                     ->verdict;
        assert_true(plain->dimension == 1 && plain->solutions == 2 && plain->with_multiplicity == 3);
        assert_true(projective->dimension == 1 && projective->solutions == 2 && projective->with_multiplicity == 3);
    }
}

RUN_CASES(CASE(unions_of_known_components_come_back), CASE(a_nearly_flat_conic_is_one_component),
          CASE(close_curves_stay_apart_and_flat_ones_whole), CASE(a_symmetric_slice_splits_nothing),
          CASE(units_change_neither_components_nor_constants), CASE(samples_lie_on_their_own_component_only),
          CASE(the_summary_names_what_there_is), CASE(isolated_points_are_counted_beside_a_curve_in_any_field))
