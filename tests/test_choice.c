/* How a method is chosen for a plain system, on made-up evidence and on jobs. */
#include "support.h"

#include "plan/plan.h"

static kh_step next(const kh_evidence *evidence) {
    return kh_plan_next(evidence, &kh_default_allowances);
}

static kh_evidence plain_evidence(kh_pool *pool) {
    return kh_evidence_new(problem_of(pool, "equations: [x^2 - 2]"), (kh_demand){.homotopies = {KH_POLYHEDRAL},
                                                                                 .homotopy_count = 1,
                                                                                 .wants_proof = true,
                                                                                 .leaves_choice = true,
                                                                                 .path_work = 1e5,
                                                                                 .bezout_number = 1e6,
                                                                                 .suits_primes = true});
}

TEST(monodromy_is_taken_only_for_far_fewer_points_than_paths) {
    kh_evidence evidence = plain_evidence(pool);
    assert_int_equal(next(&evidence).action, KH_FIND_START);
    evidence.survey = (kh_survey){.start_allowance = 1e7, .has_start = true, .method = KH_POLYHEDRAL, .work = 1e9};
    assert_int_equal(next(&evidence).action, KH_COUNT_LEVEL);
    evidence.survey.has_level = true;
    evidence.survey.level = 100;
    assert_int_equal(next(&evidence).method, KH_MONODROMY);
    evidence.survey.level = 5000;
    assert_int_equal(next(&evidence).method, KH_POLYHEDRAL);
}

TEST(spare_equations_go_to_algebra_first) {
    kh_evidence evidence = plain_evidence(pool);
    evidence.demand.is_overdetermined = true;
    evidence.demand.leaves_choice = false;
    assert_int_equal(next(&evidence).action, KH_ELIMINATE);
    evidence.depth = KH_CHEAP_POINTS;
    assert_int_equal(next(&evidence).action, KH_TRACK);
    evidence.has_algebraic = true;
    assert_int_equal(next(&evidence).action, KH_PASS_OVER);
}

TEST(many_primes_wait_for_a_count_unless_the_job_insists) {
    kh_evidence evidence = plain_evidence(pool);
    evidence.demand.leaves_choice = false;
    evidence.set = (kh_solution_set){.distinct = 5, .with_multiplicity = 5};
    kh_evidence_enter(&evidence, KH_POLYHEDRAL)->set = evidence.set;
    evidence.proof.lower = 5;
    evidence.proof.upper = 8;
    evidence.tried_bounds = ~0U;
    evidence.depth = KH_CHEAP_POINTS;
    assert_int_equal(next(&evidence).action, KH_POLISH);
    evidence.demand.insists_on_proof = true;
    assert_true(next(&evidence).action == KH_MANY_PRIMES && isinf(next(&evidence).work));
    evidence.demand.insists_on_proof = false;
    evidence.has_algebraic = true;
    evidence.algebraic.set = evidence.set;
    assert_true(next(&evidence).action == KH_MANY_PRIMES && isfinite(next(&evidence).work));
}

/* In u = x - y and v = y - z, it is a cubic and then a quadric and a line. */
static const char DEFICIENT[] = "equations: [(x - y)^3 - 2, (x - y)^2*(y - z)^2 - 3, (x - y)*(y - z)*z - 5]";

TEST(monodromy_on_levels_finds_every_solution) {
    for (long seed = 0; seed < 5; seed++) {
        const kh_answer *answer =
            answer_of(pool, DEFICIENT, WITH("methods", "monodromy", "seed", kh_format(pool, "%ld", seed)));
        assert_int_equal(answer->evidence.survey.level, 6);
        assert_counts(answer, 6, 2, KH_PROVED);
    }
}

TEST(quick_takes_one_method_and_no_proof) {
    const kh_answer *answer = answer_of(pool, DEFICIENT, WITH("quick", "true"));
    assert_counts(answer, 6, 2, KH_NO_PROOF);
    assert_int_equal(answer->evidence.run_count, 1);
}

RUN_CASES(CASE(monodromy_is_taken_only_for_far_fewer_points_than_paths), CASE(spare_equations_go_to_algebra_first),
          CASE(many_primes_wait_for_a_count_unless_the_job_insists), CASE(monodromy_on_levels_finds_every_solution),
          CASE(quick_takes_one_method_and_no_proof))
