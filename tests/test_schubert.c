#include "support.h"

#include "problem/schubert.h"

/* Example 7.2 of Betti, Panizzut and Telen gives the plane with the identity in its first two columns. */
TEST(the_osculating_plane_of_the_paper) {
    static const double tail[2][3] = {{0, 2.24227, -16.3333}, {0, -4.66667, 17.9382}};
    const kh_answer *answer = answer_of(pool, example(pool, "osculating"), NULL);
    assert_counts(answer, 5, 5, KH_PROVED);
    long matches = 0;
    for (long i = 0; i < 5; i++) {
        const kh_complex *h = answer->evidence.set.solutions.at[i].point;
        double distance = 0;
        for (long e = 0; e < 6; e++)
            distance +=
                cabs(h[e / 3 * 5] * tail[0][e % 3] + h[e / 3 * 5 + 1] * tail[1][e % 3] - h[e / 3 * 5 + 2 + e % 3]);
        matches += distance < 1e-3;
    }
    assert_int_equal(matches, 1);
}

TEST(crowded_osculating_flags_keep_all_their_planes) {
    assert_counts(answer_of(pool,
                            "variety: {grassmannian: [2, 6]}\nequations: [{partition: [1], osculating: [21, 22, 23, "
                            "24, 25, 26, 27, 28]}]",
                            WITH("methods", "khovanskii")),
                  14, 14, KH_PROVED);
}

static const char *random_problem(kh_pool *pool, long k, long m, kh_random *random) {
    kh_text *text = kh_text_new(pool);
    kh_text_printf(text, "variety: {grassmannian: [%ld, %ld]}\nequations:", k, m);
    for (long left = k * (m - k); left > 0;) {
        long first = 1 + (long)kh_random_below(random, KH_MIN(left, 2)),
             second = (long)kh_random_below(random, KH_MIN(first, left - first) + 1);
        kh_text_printf(text, "\n  - partition: [%ld, %ld]", first, second);
        left -= first + second;
    }
    return text->data;
}

TEST(the_proved_count_is_the_littlewood_richardson_number) {
    static const long sizes[][2] = {{2, 4}, {2, 5}, {2, 6}, {3, 6}, {3, 7}, {3, 5}};
    kh_random random = kh_random_stream(6, 0);
    fmpz *count = kh_new_integers(pool, 1);
    for (long round = 0; round < 3 * KH_COUNT(sizes); round++) {
        const kh_answer *answer =
            answer_of(pool, random_problem(pool, sizes[round / 3][0], sizes[round / 3][1], &random),
                      WITH("methods", "monodromy,algebraic"));
        assert_true(kh_problem_intersection_number(count, answer->problem));
        assert_counts(answer, fmpz_get_si(count), -1, KH_PROVED);
        assert_true(answer->evidence.has_agreement);
    }
}

/* Lines of one ruling of a quadric, and a last one that settles what meets them all. */
static const char *with_ruling(kh_pool *pool, long lines, const char *last) {
    kh_text *text = kh_text_new(pool);
    kh_text_add(text, "variety: {grassmannian: [2, 4]}\nequations:");
    for (long s = 0; s < lines; s++)
        kh_text_printf(text, "\n  - {partition: [1], flag: [[1, %ld, 0, 0], [0, 0, 1, %ld]]}", s, s);
    kh_text_printf(text, "\n  - {partition: [1], flag: %s}", last);
    return text->data;
}

TEST(flags_in_special_position) {
    const kh_answer *five = answer_of(pool, with_ruling(pool, 4, "[[1, 0, 0, 0], [0, 0, 0, 1]]"), NULL);
    assert_false(kh_problem_intersection_number(kh_new_integers(pool, 1), five->problem));
    assert_counts(five, 2, 2, KH_PROVED);
    assert_counts(answer_of(pool, with_ruling(pool, 3, "[[1, 0, 0, 0], [0, 0, 0, 1]]"), WITH("methods", "khovanskii")),
                  2, 2, KH_PROVED);
    assert_int_equal(answer_of(pool, with_ruling(pool, 3, "[[1, 0, 0, 0], [0, 1, 1, 0]]"), NULL)
                         ->evidence.set.solutions.at->multiplicity,
                     2);
    assert_true(answer_of(pool, with_ruling(pool, 3, "[[1, 5, 0, 0], [0, 0, 1, 5]]"), NULL)->verdict.finite ==
                KH_NOT_FINITE);
}

TEST(monodromy_takes_forms_of_any_degree) {
    for (long degree = 1; degree <= 3; degree++) {
        const char *job = kh_format(
            pool, "variety: {grassmannian: [2, 4]}\nequations: [{schubert: [1, 4]}, {random: %ld}, {random: 2}]",
            degree);
        const kh_answer *answer = answer_of(pool, job, WITH("methods", "monodromy"));
        assert_counts(answer, 2 * degree, -1, KH_PROVED);
        assert_int_equal(answer->evidence.runs->attempts, 1);
    }
}

TEST(the_chow_form_of_a_line_is_a_schubert_condition) {
    const kh_problem *problem = problem_of(pool, "variety: {grassmannian: [2, 4]}\nequations: [{meets: [x2, x3]}, "
                                                 "{meets: [x2^2, x2*x3, x3^2, x0*x2, x1*x2, x0*x3, x1*x3]}]");
    for (long i = 0; i < 2; i++)
        assert_string_equal(spelled(pool, problem->equations[i].form), "p34");
}

TEST(an_experiment_names_instances_that_reproduce_it) {
    const char *job = "variety: {grassmannian: [2, 5]}\nequations: [{partition: [1], times: 6}]";
    const kh_experiment *experiment = &result_of(pool, job, WITH("instances", "40"))->report->experiment;
    long total = 0;
    assert_true(experiment->count > 1);
    for (const kh_outcome *row = experiment->outcomes; row < experiment->outcomes + experiment->count; row++) {
        total += row->is_proved ? row->frequency : 0;
        assert_counts(answer_of(pool, job, WITH("instance", kh_format(pool, "%ld", row->instance))), 5, row->real,
                      KH_PROVED);
    }
    assert_int_equal(total, 40);
}

RUN_CASES(CASE(the_osculating_plane_of_the_paper), CASE(the_proved_count_is_the_littlewood_richardson_number),
          CASE(crowded_osculating_flags_keep_all_their_planes), CASE(flags_in_special_position),
          CASE(monodromy_takes_forms_of_any_degree), CASE(the_chow_form_of_a_line_is_a_schubert_condition),
          CASE(an_experiment_names_instances_that_reproduce_it))
