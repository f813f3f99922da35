/* Paths whose ends are closer, or larger, than the vector kernels can carry. */
#include "support.h"

/* The homotopy's own run must have them all: the exact points of the algebraic method do not count. */
static void assert_tracked(kh_pool *pool, const char *job, long solutions, long real) {
    const kh_answer *answer = answer_of(pool, job, WITH("methods", "polyhedral"));
    assert_counts(answer, solutions, real, KH_PROVED);
    assert_int_equal(kh_evidence_run(&answer->evidence, KH_POLYHEDRAL)->set.distinct, solutions);
}

TEST(solutions_that_agree_to_300_digits_are_told_apart) {
    assert_tracked(pool, "equations: ['(x - 1)^2 + y = 2 + 1e-600', y^2 + x*y = 4 + 2*x]", 4, 4);
}

TEST(solutions_past_the_range_of_doubles_are_reached) {
    assert_tracked(pool, "equations: ['(x - 1e400)*(x - 1)*(x - 1e-400)', y^2 = x + 1]", 6, 6);
    assert_tracked(pool, "equations: [x^2 + y^2 = 1, 'x^2 + (1 + 1e-500)*y^2 + x = 3']", 4, 0);
}

TEST(short_numbers_can_give_a_solution_past_that_range) {
    assert_tracked(pool, "equations: ['(a - 1000)*(a - 1)', b = a^7 + 1, c = b^7 + a, d = c^3 + 1]", 2, 2);
}

RUN_CASES(CASE(solutions_that_agree_to_300_digits_are_told_apart),
          CASE(solutions_past_the_range_of_doubles_are_reached),
          CASE(short_numbers_can_give_a_solution_past_that_range))
