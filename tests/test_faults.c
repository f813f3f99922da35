/* Each alarm fires and each repair works. The linker's --wrap puts the faults between the solver and its parts. */
#include "support.h"

typedef enum {
    NO_FAULT,
    DROP_PATH,
    LOSE_PATH,
    DOUBLE_PATH,
    DROP_SOLUTION,
    MOVE_SOLUTION,
    ADD_SOLUTION,
    UNLUCKY_PRIME,
    LOW_BOUND
} fault_kind;

enum { ALWAYS = 1000, UNLUCKY = 2147483629 };

static struct {
    fault_kind kind;
    long left; /* the times that it will still strike */
} fault;

static bool strikes(fault_kind kind) {
    return fault.kind == kind && fault.left-- > 0;
}

static void start_twice(kh_complex *point, double *exponents, const void *subject, long path) {
    const kh_route *route = subject;
    route->start(point, exponents, route->subject, path == 1 ? 0 : path);
}

static void spoil(kh_solution_set *set, const kh_task *task) {
    if (strikes(DROP_SOLUTION))
        set->solutions.count--;
    bool adds = strikes(ADD_SOLUTION);
    if (adds)
        KH_PUSH(task->pool, set->solutions.at, set->solutions.count, set->solutions.at[0]);
    if (adds || strikes(MOVE_SOLUTION)) {
        kh_solution *moved = set->solutions.at;
        *moved = kh_solution_copy(task->pool, moved, task->system->width);
        moved->point[0] += 1e-3;
        moved->key.centre += 1e-3;
        moved->standing = KH_APPROXIMATE;
    }
    kh_solution_set_tally(set);
}

/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp): the linker chooses these names. */
__typeof__(kh_homotopy_solve) __real_kh_homotopy_solve, __wrap_kh_homotopy_solve;
__typeof__(kh_random_prime) __real_kh_random_prime, __wrap_kh_random_prime;
__typeof__(kh_upper_bound) __real_kh_upper_bound, __wrap_kh_upper_bound;

kh_status __wrap_kh_homotopy_solve(kh_solution_set *set, const kh_start *start, const kh_task *task) {
    kh_start spoiled = *start;
    bool loses = strikes(LOSE_PATH);
    spoiled.route.count -= strikes(DROP_PATH) || loses;
    spoiled.missing += loses;
    if (strikes(DOUBLE_PATH)) {
        spoiled.route.start = start_twice;
        spoiled.route.subject = &start->route;
    }
    KH_TRY(__real_kh_homotopy_solve(set, &spoiled, task));
    spoil(set, task);
    return KH_OK;
}

ulong __wrap_kh_random_prime(kh_random *random, int bits) {
    return bits == 31 && strikes(UNLUCKY_PRIME) ? UNLUCKY : __real_kh_random_prime(random, bits);
}

double __wrap_kh_upper_bound(kh_bound_source source, const kh_problem *problem, kh_basis *basis, kh_budget budget,
                             kh_context *context) {
    double bound = __real_kh_upper_bound(source, problem, basis, budget, context);
    return bound > 0 && strikes(LOW_BOUND) ? bound - 1 : bound;
}
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp) */

/* It may be in doubt. */
static kh_answer solved_with(kh_pool *pool, const char *text, fault_kind kind, long times) {
    const kh_job *job = job_of(pool, text);
    kh_answer answer;
    fault.kind = kind;
    fault.left = times;
    kh_status status = kh_solve(&answer, pool, &(kh_solver){pool, &job->options, context_of(pool), .basis = NULL},
                                problem_of(pool, text), NULL);
    bool has_struck = fault.left < times;
    fault.kind = NO_FAULT;
    assert_true(status == KH_OK && has_struck);
    return answer;
}

static bool mentions(kh_remarks remarks, const char *words) {
    for (long i = 0; i < remarks.count; i++)
        if (strstr(remarks.at[i], words))
            return true;
    return false;
}

TEST(a_second_attempt_repairs_what_the_first_lost) {
    static const fault_kind kinds[] = {DROP_PATH, DOUBLE_PATH, DROP_SOLUTION};
    for (long i = 0; i < KH_COUNT(kinds); i++) {
        kh_answer answer = solved_with(pool, example(pool, "duffing"), kinds[i], 1);
        assert_counts(&answer, 5, 1, KH_PROVED);
        assert_true(answer.evidence.runs->attempts == 2 && answer.evidence.agree && !answer.verdict.notes.count);
    }
}

TEST(the_algebraic_method_stands_in_for_a_homotopy_that_stays_wrong) {
    static const fault_kind kinds[] = {MOVE_SOLUTION, ADD_SOLUTION};
    for (long i = 0; i < 2 * KH_COUNT(kinds); i++) {
        const char *job = kh_format(pool, "%s%s", example(pool, "duffing"), i % 2 ? "methods: [khovanskii]" : "");
        kh_answer answer = solved_with(pool, job, kinds[i / 2], ALWAYS);
        assert_counts(&answer, 5, 1, KH_PROVED);
        assert_true(!answer.verdict.doubts.count && answer.evidence.set.solutions.count == 5);
        assert_true(mentions(answer.verdict.notes, "not that of khovanskii"));
    }
}

TEST(with_nothing_to_settle_it_a_fault_is_a_doubt) {
    const char *unchecked = "equations: [x^3 = 2]\ncertify: false\nmethods: [polyhedral, total-degree]";
    assert_true(mentions(solved_with(pool, unchecked, MOVE_SOLUTION, 1).verdict.doubts, "the methods disagree"));
    kh_answer answer =
        solved_with(pool, "equations: [x = 2]\ncertify: false\nmethods: [total-degree]", LOSE_PATH, ALWAYS);
    assert_true(mentions(answer.verdict.doubts, "lost 1 of its 1 paths") && answer.evidence.runs->attempts == 3);
}

TEST(a_bound_that_is_passed_is_an_alarm) {
    kh_answer answer = solved_with(pool, example(pool, "duffing"), LOW_BOUND, 1);
    assert_true(answer.verdict.status != KH_PROVED && mentions(answer.verdict.doubts, "upper bound"));
}

/* Modulo that prime, two of the four solutions are at infinity. */
TEST(an_unlucky_prime_is_outvoted) {
    const char *job = kh_format(pool, "equations: [x^2 + y^2 = 1, (x - 1)^2 + y^2 = 1, (%d*z - 1)*(z - 2)]", UNLUCKY);
    kh_answer answer = solved_with(pool, job, UNLUCKY_PRIME, 1);
    assert_true(answer.verdict.solutions == 4 && !answer.verdict.doubts.count &&
                answer.evidence.algebraic.set.distinct == 4);
}

RUN_CASES(CASE(a_second_attempt_repairs_what_the_first_lost),
          CASE(the_algebraic_method_stands_in_for_a_homotopy_that_stays_wrong),
          CASE(with_nothing_to_settle_it_a_fault_is_a_doubt), CASE(a_bound_that_is_passed_is_an_alarm),
          CASE(an_unlucky_prime_is_outvoted))
