/* A change of units changes no count, for any variety and any method. */
#include "support.h"

enum { ROUNDS = 3, MAX_POWER = 20 };

/* The text with each of the letters A to E replaced by its power of 10. */
static const char *in_units(kh_pool *pool, const char *pattern, const long *powers) {
    kh_text *text = kh_text_new(pool);
    for (const char *letter = pattern; *letter; letter++)
        if (*letter >= 'A' && *letter <= 'E')
            kh_text_printf(text, "1e%ld", powers[*letter - 'A']);
        else
            kh_text_append(text, letter, 1);
    return text->data;
}

static void assert_alike_in_all_units(kh_pool *pool, const char *pattern, const char *method, long solutions) {
    kh_random random = kh_random_stream(solutions, 0);
    long powers[5] = {0};
    const kh_answer *plain = answer_of(pool, in_units(pool, pattern, powers), WITH("methods", method));
    assert_int_equal(plain->evidence.set.distinct, solutions);
    for (int round = 0; round < ROUNDS; round++) {
        for (long j = 0; j < KH_COUNT(powers); j++)
            powers[j] = kh_random_integer(&random, MAX_POWER);
        const kh_answer *answer = answer_of(pool, in_units(pool, pattern, powers), WITH("methods", method));
        assert_counts(answer, solutions, plain->verdict.real, plain->verdict.status);
        assert_int_equal(answer->evidence.set.with_multiplicity, plain->evidence.set.with_multiplicity);
        assert_int_equal(answer->evidence.runs->set.failed_paths, 0);
    }
}

TEST(a_basis_in_any_units) {
    const char *methods[] = {"khovanskii", "monodromy", "polyhedral", "algebraic"};
    for (long i = 0; i < KH_COUNT(methods); i++)
        assert_alike_in_all_units(
            pool,
            "variables: [x, y]\nvariety: {basis: [C, A*x, D*B*y, (A*x)^2 + (B*y)^2], coordinates: "
            "[a, b, c, d]}\nequations: [3*a/C - b + 2*c/D - d, a/C*b + 5*(c/D)^2 - 2*d^2 + b*d]",
            methods[i], 4);
}

TEST(an_ideal_in_any_units) {
    const char *methods[] = {"toric-two-step", "polyhedral", "algebraic"};
    for (long i = 0; i < KH_COUNT(methods); i++)
        assert_alike_in_all_units(pool,
                                  "variety: {ideal: [(A*a)*(C*c) - (B*b)^2 + (A*a)^2], coordinates: [a, b, c], weight: "
                                  "[2, 1, 0]}\nequations: [(A*a)^2 - 3*(B*b)*(C*c) + 2*(C*c)^2]",
                                  methods[i], 4);
}

TEST(flags_in_any_units) {
    const char *methods[] = {"khovanskii", "monodromy", "algebraic"};
    for (long i = 0; i < KH_COUNT(methods); i++)
        assert_alike_in_all_units(pool,
                                  "variety: {grassmannian: [2, 4]}\nequations:\n"
                                  "  - {schubert: [2, 4], flag: [[A, B, 0, D], [0, B, C, -D]]}\n"
                                  "  - {schubert: [2, 4], flag: [[A, 0, C, D], [-A, B, C, 0]]}\n"
                                  "  - {schubert: [2, 4], flag: [[A, -B, C, 0], [0, B, 0, D]]}\n"
                                  "  - {schubert: [2, 4], flag: [[A, B, -C, -D], [A, 0, 0, D]]}",
                                  methods[i], 2);
}

TEST(multiple_points_in_any_units) {
    assert_alike_in_all_units(pool, "variety: {ideal: [b^2], coordinates: [a, b, c]}\nequations: [a*(A*a - C*c)]",
                              "polyhedral", 2);
}

TEST(close_double_points_stay_apart) {
    const kh_answer *answer =
        answer_of(pool, "equations: [(x - 1)^2*(x - 1 - 1e-12)^2]", WITH("methods", "polyhedral"));
    assert_int_equal(answer->evidence.runs->set.distinct, 2);
    assert_int_equal(answer->evidence.runs->set.with_multiplicity, 4);
}

RUN_CASES(CASE(a_basis_in_any_units), CASE(an_ideal_in_any_units), CASE(flags_in_any_units),
          CASE(multiple_points_in_any_units), CASE(close_double_points_stay_apart))
