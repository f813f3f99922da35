/* The plan and the verdict, on made-up evidence. Nothing is solved here. */
#include "support.h"

#include "plan/plan.h"

static const kh_demand DEFAULTS = {{KH_POLYHEDRAL}, 1, .wants_proof = true};

/* The points 1, 2, ... on the line, of which the first `certified` have boxes. */
static kh_solution_set points(kh_pool *pool, long count, long certified) {
    kh_solution_set set = {.paths = 20};
    for (long i = 0; i < count; i++) {
        kh_solution solution = kh_solution_new(pool, 1);
        solution.key = kh_disc_of(solution.point[0] = (double)i + 1, solution.radii[0] = 1e-9);
        solution.standing = i < certified ? KH_CERTIFIED : KH_APPROXIMATE;
        solution.is_real = true;
        KH_PUSH(pool, set.solutions.at, set.solutions.count, solution);
    }
    kh_solution_set_tally(&set);
    return set;
}

static kh_solution_set count_of(long count) {
    return (kh_solution_set){.is_counted_only = true, .distinct = count, .with_multiplicity = count};
}

static void add_run(kh_evidence *evidence, kh_pool *pool, kh_method method, kh_solution_set set) {
    kh_method_run *run = kh_evidence_enter(evidence, method);
    run->set = set;
    run->attempts++;
    if (method == KH_ALGEBRAIC) {
        evidence->has_algebraic = true;
        evidence->algebraic.set = set;
        evidence->depth = evidence->depth ? KH_ALL_POINTS : KH_CHEAP_POINTS;
        evidence->algebraic_attempts = 1;
    }
    kh_evidence_weigh(evidence, pool);
}

/* After one homotopy and all the root counts. */
static kh_evidence tracked(kh_pool *pool, kh_demand demand, kh_solution_set set, double upper) {
    kh_evidence evidence = kh_evidence_new(problem_of(pool, "equations: [x]"), demand);
    add_run(&evidence, pool, demand.homotopies[0], set);
    evidence.tried_bounds = ~0U;
    kh_proof_offer(&evidence.proof, KH_BY_MIXED_VOLUME, upper);
    return evidence;
}

static kh_step next(const kh_evidence *evidence) {
    return kh_plan_next(evidence, &kh_default_allowances);
}

static kh_verdict verdict_of(kh_pool *pool, kh_evidence *evidence) {
    kh_evidence_prune(evidence, pool);
    return kh_verdict_of(pool, evidence, NULL);
}

TEST(bounds_are_tried_until_one_is_reached) {
    kh_evidence evidence = tracked(pool, DEFAULTS, points(pool, 5, 5), 6);
    evidence.tried_bounds = 1U << KH_BY_DIMENSION;
    assert_true(next(&evidence).action == KH_BOUND && next(&evidence).source == KH_BY_DEGREE);
    kh_proof_offer(&evidence.proof, KH_BY_DEGREE, 5);
    assert_int_equal(next(&evidence).action, KH_ELIMINATE);
}

TEST(an_unproved_count_gets_a_dearer_check) {
    kh_evidence proved = tracked(pool, DEFAULTS, points(pool, 5, 5), 5),
                open = tracked(pool, DEFAULTS, points(pool, 5, 5), 9);
    assert_true(next(&open).work > next(&proved).work);
    add_run(&open, pool, KH_ALGEBRAIC, count_of(5));
    assert_int_equal(next(&open).action, KH_POLISH);
    open.is_polished = true;
    assert_int_equal(next(&open).action, KH_FINISH);
    kh_verdict verdict = verdict_of(pool, &open);
    assert_true(verdict.status == KH_LOWER_BOUND && verdict.finite == KH_FINITE_CHECKED && !verdict.doubts.count);
}

TEST(a_missing_solution_is_pursued_and_then_doubted) {
    kh_evidence evidence = tracked(pool, DEFAULTS, points(pool, 4, 4), 9);
    add_run(&evidence, pool, KH_ALGEBRAIC, count_of(5));
    assert_true(next(&evidence).action == KH_ELIMINATE && next(&evidence).depth == KH_ALL_POINTS);
    add_run(&evidence, pool, KH_ALGEBRAIC, count_of(5));
    for (int attempt = 1; attempt < kh_default_allowances.attempts; attempt++) {
        assert_int_equal(next(&evidence).action, KH_TRACK);
        add_run(&evidence, pool, KH_POLYHEDRAL, points(pool, 4, 4));
    }
    assert_int_equal(next(&evidence).action, KH_POLISH);
    assert_int_equal(verdict_of(pool, &evidence).doubts.count, 1);
}

TEST(lost_paths_cast_doubt_until_a_count_confirms_the_list) {
    kh_solution_set set = points(pool, 5, 5);
    set.failed_paths = 1;
    kh_evidence evidence = tracked(pool, DEFAULTS, set, 9);
    assert_int_equal(next(&evidence).action, KH_TRACK);
    assert_int_equal(verdict_of(pool, &evidence).doubts.count, 1);
    add_run(&evidence, pool, KH_ALGEBRAIC, count_of(5));
    kh_verdict verdict = verdict_of(pool, &evidence);
    assert_true(!verdict.doubts.count && verdict.notes.count == 1 && next(&evidence).action == KH_POLISH);
}

TEST(a_degeneration_that_misses_solutions_gives_way) {
    kh_evidence evidence =
        tracked(pool, (kh_demand){{KH_TORIC_TWO_STEP}, 1, .wants_proof = true}, points(pool, 4, 4), 9);
    add_run(&evidence, pool, KH_ALGEBRAIC, points(pool, 5, 5));
    assert_true(next(&evidence).action == KH_REPLACE && next(&evidence).method == KH_POLYHEDRAL);
}

/* Whatever the runs found: a proof leaves no doubt, and the list is then what is certified. */
TEST(no_verdict_contradicts_itself) {
    kh_random random = kh_random_stream(12, 0);
    long proved = 0, doubted = 0;
    for (long round = 0; round < 400; round++) {
        long found = (long)kh_random_below(&random, 5), other = (long)kh_random_below(&random, 5);
        kh_solution_set set = points(pool, found, (long)kh_random_below(&random, found + 1));
        set.failed_paths = (long)kh_random_below(&random, 2);
        kh_evidence evidence = tracked(pool, DEFAULTS, set, (double)kh_random_below(&random, 5));
        add_run(&evidence, pool, KH_ALGEBRAIC, round % 2 ? count_of(other) : points(pool, other, other));
        kh_verdict verdict = verdict_of(pool, &evidence);
        assert_true(verdict.solutions == evidence.set.solutions.count && verdict.solutions >= evidence.proof.lower);
        if (verdict.status == KH_PROVED)
            assert_true(!verdict.doubts.count && (double)verdict.solutions == evidence.proof.upper);
        if ((double)verdict.solutions > evidence.proof.upper ||
            (verdict.status != KH_PROVED && verdict.solutions != other))
            assert_true(verdict.doubts.count > 0);
        proved += verdict.status == KH_PROVED;
        doubted += verdict.doubts.count > 0;
    }
    assert_true(proved > 20 && doubted > 20);
}

TEST(an_interruption_ends_the_work_and_proves_only_what_the_bounds_do) {
    for (long found = 0; found <= 3; found++) {
        kh_evidence evidence = tracked(pool, DEFAULTS, points(pool, found, found), 3);
        evidence.interruption = KH_OUT_OF_TIME;
        assert_int_equal(next(&evidence).action, KH_POLISH);
        kh_verdict verdict = verdict_of(pool, &evidence);
        assert_int_equal(verdict.status, found == 3 ? KH_PROVED : found ? KH_LOWER_BOUND : KH_NO_PROOF);
        assert_int_equal(verdict.doubts.count, found < 3);
        assert_non_null(strstr((found < 3 ? verdict.doubts : verdict.shortfalls).at[0], "time limit"));
    }
}

TEST(a_method_that_is_cut_short_contradicts_no_other) {
    kh_evidence evidence = tracked(pool, DEFAULTS, points(pool, 3, 3), 5);
    kh_evidence_enter(&evidence, KH_TOTAL_DEGREE)->is_cut_short = true;
    add_run(&evidence, pool, KH_TOTAL_DEGREE, points(pool, 1, 1));
    evidence.interruption = KH_CANCELLED;
    kh_verdict verdict = verdict_of(pool, &evidence);
    assert_true(!evidence.has_agreement && verdict.solutions == 3 && verdict.doubts.count == 1);
    assert_non_null(strstr(verdict.doubts.at[0], "interrupted"));
}

RUN_CASES(CASE(an_interruption_ends_the_work_and_proves_only_what_the_bounds_do),
          CASE(a_method_that_is_cut_short_contradicts_no_other), CASE(bounds_are_tried_until_one_is_reached),
          CASE(an_unproved_count_gets_a_dearer_check), CASE(a_missing_solution_is_pursued_and_then_doubted),
          CASE(lost_paths_cast_doubt_until_a_count_confirms_the_list),
          CASE(a_degeneration_that_misses_solutions_gives_way), CASE(no_verdict_contradicts_itself))
