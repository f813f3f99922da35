#include "solutions/refine.h"
#include "solve/solving.h"

static const double BOUND_BUDGET = 2e10;

void kh_remark(kh_pool *pool, kh_remarks *remarks, const char *text) {
    KH_PUSH(pool, remarks->at, remarks->count, text);
}

bool kh_answer_has_count(const kh_answer *answer) {
    return !(answer->problem->prime && answer->set.is_positive_dimensional);
}

bool kh_answer_has_algebraic_count(const kh_answer *answer) {
    return answer->has_algebraic && answer->algebraic.set.with_multiplicity >= 0;
}

long kh_answer_real_count(const kh_answer *answer) {
    long count = 0;
    for (long i = 0; i < answer->set.solutions.count; i++)
        count += answer->set.solutions.at[i].is_real;
    return count;
}

long kh_answer_singular_count(const kh_answer *answer) {
    long count = answer->algebraic.singular;
    for (long i = 0; i < answer->set.solutions.count; i++)
        count += answer->set.solutions.at[i].multiplicity > 1;
    return count;
}

static void note_unmatched(kh_solving *state, const kh_comparison_result *comparison, kh_solutions first,
                           kh_solutions second) {
    kh_solutions *unmatched = &state->answer->unmatched;
    for (long i = 0; i < comparison->unmatched_count; i++) {
        long index = comparison->unmatched[i];
        KH_PUSH(state->pool, unmatched->at, unmatched->count,
                index < first.count ? first.at[index] : second.at[index - first.count]);
    }
}

/* The answer is the set with the most solutions; of equals, the first. */
void kh_compare_runs(kh_solving *state) {
    KH_SCRATCH(scratch);
    kh_answer *answer = state->answer;
    const kh_method_run *best = NULL, *end = answer->runs + answer->run_count;
    for (const kh_method_run *run = answer->runs; run < end; run++)
        if (run->attempts && !run->skipped &&
            (!best ||
             (!run->set.is_counted_only && (best->set.is_counted_only || run->set.distinct > best->set.distinct))))
            best = run;
    if (!best)
        return;
    answer->set = best->set;
    answer->agree = true;
    answer->max_distance = 0;
    answer->unmatched = (kh_solutions){0};
    for (const kh_method_run *run = answer->runs; run < end; run++) {
        if (run == best || !run->attempts || run->skipped)
            continue;
        kh_comparison_result comparison =
            kh_solution_sets_compare(scratch, &best->set, &run->set, kh_problem_width(answer->problem));
        answer->has_agreement = true;
        answer->agree &= comparison.agree;
        answer->max_distance = fmax(answer->max_distance, comparison.max_distance);
        note_unmatched(state, &comparison, best->set.solutions, run->set.solutions);
        /* A homotopy can miss a curve, and a boundary point that no path of it passes. */
        answer->set.is_positive_dimensional |= run->set.is_positive_dimensional;
        if (run->set.boundary.count > answer->set.boundary.count ||
            (run->method == KH_ALGEBRAIC && run->set.boundary.count))
            answer->set.boundary = run->set.boundary;
        answer->set.boundary_count = KH_MAX(answer->set.boundary.count, run->set.boundary_count);
    }
    if (answer->has_algebraic)
        answer->set.is_positive_dimensional = answer->algebraic.set.is_positive_dimensional;
}

kh_status kh_prove(kh_solving *state) {
    kh_answer *answer = state->answer;
    kh_proof *proof = &answer->proof;
    if (!proof->is_wanted)
        return KH_OK;
    double began = kh_seconds();
    if (answer->algebraic.exact)
        kh_exact_certify(answer->set.solutions, answer->algebraic.exact, answer->problem);
    kh_proof_count(proof, answer->set.solutions, answer->problem);
    for (kh_bound_source source = 0;
         source < KH_BY_PRIME && (proof->upper < 0 || proof->upper > (double)answer->set.with_multiplicity); source++) {
        /* Where a Khovanskii basis gave the degree, no support has a smaller volume. */
        bool is_dear = source == KH_BY_MIXED_VOLUME && proof->upper >= 0 && proof->source == KH_BY_DEGREE;
        if (state->tried_bounds >> source & 1)
            continue;
        state->tried_bounds |= 1U << source;
        kh_basis *basis = source == KH_BY_DEGREE && answer->problem->kind == KH_BASIS
                              ? kh_solver_basis(state->solver, answer->problem)
                              : NULL;
        bool is_known = source == KH_BY_MIXED_VOLUME && state->stable_volume >= 0;
        kh_proof_offer(proof, source,
                       is_known ? state->stable_volume
                                : kh_upper_bound(source, answer->problem, basis,
                                                 (kh_budget){is_dear ? BOUND_BUDGET / 100 : BOUND_BUDGET},
                                                 state->task.context));
    }
    if (answer->has_algebraic)
        kh_proof_offer(proof, KH_BY_PRIME, (double)answer->algebraic.upper);
    answer->proof_seconds += kh_seconds() - began;
    return KH_OK;
}

static bool is_contradicted(const kh_answer *answer) {
    const kh_solution_set *counted = &answer->algebraic.set;
    if (!kh_answer_has_algebraic_count(answer))
        return false;
    return counted->with_multiplicity != answer->set.with_multiplicity ||
           (counted->distinct >= 0 && counted->distinct != answer->set.distinct);
}

/* A disagreement sends each homotopy out again, with more care and new random choices, and a count to another prime. */
static kh_status repair(kh_solving *state, bool is_algebraic_required) {
    kh_answer *answer = state->answer;
    for (int round = 1; round < KH_MAX_ATTEMPTS && (!answer->agree || is_contradicted(answer)); round++) {
        for (kh_method_run *run = answer->runs; run < answer->runs + answer->run_count; run++) {
            if (run->skipped)
                continue;
            /* A degeneration sees only the components of the highest dimension. */
            if (run->method == KH_TORIC_TWO_STEP && round == KH_MAX_ATTEMPTS - 1 &&
                !state->solver->options->method_count)
                run->method = KH_POLYHEDRAL;
            if (run->method != KH_ALGEBRAIC)
                KH_TRY(kh_run_homotopy(state, run));
            else if (run->set.is_counted_only)
                KH_TRY(kh_run_algebraic(state, run, is_algebraic_required));
        }
        kh_compare_runs(state);
    }
    return KH_OK;
}

/* A homotopy has a multiple solution to a few digits only, too few to be sure that it is real. */
static void adopt_exact_multiples(kh_answer *answer) {
    kh_solutions list = answer->set.solutions, exact = answer->algebraic.set.solutions;
    for (long i = 0; i < list.count; i++)
        for (long j = 0; list.at[i].multiplicity > 1 && !list.at[i].precise && j < exact.count; j++)
            if (exact.at[j].multiplicity == list.at[i].multiplicity &&
                kh_solutions_touch(list.at + i, exact.at + j, answer->system->width))
                list.at[i] = exact.at[j];
}

static kh_status add_digits(kh_solving *state) {
    KH_SCRATCH(scratch);
    kh_answer *answer = state->answer;
    kh_solutions list = answer->set.solutions, simple = {KH_NEW(scratch, kh_solution, list.count), 0};
    for (long i = 0; i < list.count; i++)
        if (list.at[i].multiplicity == 1)
            simple.at[simple.count++] = list.at[i];
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, simple.count);
    KH_TRY(
        kh_refine(outcomes, simple, state->pool, answer->system, state->solver->options->digits, state->task.context));
    long rough = 0;
    for (long i = 0, k = 0; i < list.count; i++) {
        kh_solution *solution = list.at + i;
        if (solution->multiplicity == 1) {
            rough += outcomes[k] != KH_REFINED;
            *solution = simple.at[k++];
        } else {
            rough += !solution->precise;
        }
    }
    if (rough)
        kh_remark(state->pool, &answer->doubts,
                  kh_format(state->pool, "%ld solution%s could not be given to the digits asked for", rough,
                            kh_plural(rough)));
    return KH_OK;
}

static void state_doubts(kh_solving *state) {
    kh_answer *answer = state->answer;
    kh_pool *pool = state->pool;
    bool is_confirmed = kh_proof_status_of(&answer->proof) == KH_PROVED ||
                        (answer->agree && kh_answer_has_algebraic_count(answer) && !is_contradicted(answer));
    for (const kh_method_run *run = answer->runs; run < answer->runs + answer->run_count; run++) {
        const char *name = kh_method_name(run->method);
        long lost = run->set.failed_paths;
        if (lost)
            kh_remark(pool, is_confirmed ? &answer->notes : &answer->doubts,
                      kh_format(pool, "%s lost %ld of its %ld paths%s", name, lost, run->set.paths,
                                is_confirmed ? ", none of which can have led to a further solution"
                                             : ", so solutions may be missing"));
        if (run->set.diverging_paths && !is_confirmed && !kh_answer_has_algebraic_count(answer))
            kh_remark(pool, &answer->notes,
                      kh_format(pool,
                                "%s took %ld of its %ld paths to diverge; a very large solution looks the same, and "
                                "no independent count rules that out",
                                name, run->set.diverging_paths, run->set.paths));
        if (run->caveat && !is_confirmed)
            kh_remark(pool, &answer->doubts, run->caveat);
    }
    if (!answer->agree)
        kh_remark(pool, &answer->doubts,
                  answer->unmatched.count ? "the methods disagree; the points that only one of them found are listed"
                                          : "the methods disagree on the count");
    else if (is_contradicted(answer))
        kh_remark(pool, &answer->doubts,
                  kh_format(pool,
                            "a count modulo a prime gives %ld solutions with multiplicity, which is not what the "
                            "homotopy found; add the method algebraic",
                            answer->algebraic.set.with_multiplicity));
    if (answer->proof.upper >= 0 && (double)answer->set.with_multiplicity > answer->proof.upper)
        kh_remark(pool, &answer->doubts, "more solutions were found than the upper bound allows");
    if (!kh_answer_has_count(answer))
        kh_remark(pool, &answer->notes,
                  "the isolated solutions beside the infinitely many are not counted modulo a prime");
    if (state->solver->options->is_rational && !answer->algebraic.exact)
        kh_remark(pool, &answer->notes, "the isolated solutions beside the infinitely many were not found exactly");
}

static bool names_method(const kh_options *options, kh_method method) {
    for (long i = 0; i < options->method_count; i++)
        if (options->methods[i] == method)
            return true;
    return false;
}

static kh_status solve_modulo_prime(kh_solving *state) {
    const kh_options *options = state->solver->options;
    if (options->method_count > names_method(options, KH_ALGEBRAIC))
        return KH_FAIL(state->task.context->error, KH_UNSUITABLE, options->methods_place,
                       "modulo a prime there are no paths to track: only the method algebraic applies");
    state->answer->proof.is_wanted = false;
    KH_TRY(kh_run_algebraic(state, kh_add_run(state, KH_ALGEBRAIC), true));
    kh_compare_runs(state);
    return KH_OK;
}

static kh_status solve_over_c(kh_solving *state) {
    kh_answer *answer = state->answer;
    const kh_options *options = state->solver->options;
    bool is_required = names_method(options, KH_ALGEBRAIC) || options->is_rational || options->multiplication,
         is_alone = options->method_count == 1 && names_method(options, KH_ALGEBRAIC);
    if (!is_alone) {
        KH_TRY(kh_run_homotopies(state));
        kh_compare_runs(state);
        KH_TRY(kh_prove(state));
    }
    bool is_proved = kh_proof_status_of(&answer->proof) == KH_PROVED,
         is_one_of_many = state->solver->start && is_proved;
    bool serves_answer = answer->system && ((answer->proof.is_wanted && !is_one_of_many) ||
                                            (options->digits && answer->set.with_multiplicity > answer->set.distinct));
    if (is_required || (!options->method_count && !is_one_of_many))
        KH_TRY(kh_run_algebraic(state, kh_add_run(state, KH_ALGEBRAIC), is_required));
    else if (serves_answer)
        KH_TRY(kh_run_algebraic(state, NULL, false));
    if (is_alone && answer->algebraic.set.is_counted_only && answer->system) {
        kh_remark(state->pool, &answer->notes,
                  "the algebraic method gave no points, so a homotopy looked for the isolated solutions");
        KH_TRY(kh_run_homotopies(state));
    }
    kh_compare_runs(state);
    KH_TRY(repair(state, is_required));
    adopt_exact_multiples(answer);
    if (options->digits && answer->system)
        KH_TRY(add_digits(state));
    if (!is_proved || options->digits || answer->proof.lower != answer->set.distinct)
        KH_TRY(kh_prove(state));
    kh_solutions_sort(&answer->set.solutions);
    return kh_find_base_locus(state);
}

kh_status kh_solve(kh_answer *answer, kh_pool *pool, kh_solver *solver, const kh_problem *problem,
                   const kh_system *system) {
    const kh_options *options = solver->options;
    long missing = kh_problem_unknowns(problem) - kh_problem_conditions(problem);
    if (!system && !problem->prime && missing <= 0)
        system = kh_system_new(pool, problem);
    *answer = (kh_answer){problem, system, .runs = KH_NEW(pool, kh_method_run, KH_METHOD_COUNT), .agree = true,
                          .proof = {.upper = -1, .is_wanted = options->certify}};
    kh_task task = {pool, problem, system, solver->context, 0, options->certify, options->trace, .feed = solver->feed};
    kh_solving state = {pool, solver, answer, task, task, .stable_volume = -1};
    if (missing > 0 && !problem->prime) {
        state.tracking = (kh_task){pool, kh_problem_sliced(pool, problem, missing, &solver->context->random),
                                   .context = solver->context};
        state.tracking.system = kh_system_new(pool, state.tracking.problem);
    }
    KH_TRY(problem->prime ? solve_modulo_prime(&state) : solve_over_c(&state));
    state_doubts(&state);
    return KH_OK;
}
