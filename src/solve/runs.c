/* Running one method. */
#include "solve/solving.h"

/* A cross-check may take this much work beyond the homotopy's, and more where no proof stands in for it. */
static const double CHECK_BUDGET = 5e8, UNPROVED_CHECK_BUDGET = 5e9;

/* Beside a proved count, a prime can only add that there is a curve too. */
static const double CURVE_BUDGET = 2e6;

/* For a count that helps a homotopy with its singular ends. */
static const double EARLY_BUDGET = 2e8;

/* What the tracker does in a unit of that work. */
static const double FLOPS_PER_UNIT = 30;

kh_method_run *kh_add_run(kh_solving *state, kh_method method) {
    kh_method_run *run = state->answer->runs + state->answer->run_count++;
    run->method = method;
    return run;
}

static void keep_earlier_solutions(kh_solution_set *set, const kh_solution_set *earlier, const kh_task *task) {
    for (long i = 0; i < earlier->solutions.count; i++)
        if (earlier->solutions.at[i].multiplicity == 1)
            KH_PUSH(task->pool, set->solutions.at, set->solutions.count, earlier->solutions.at[i]);
    long before = set->distinct;
    kh_solutions_merge(&set->solutions, task->system->width);
    kh_solution_set_tally(set);
    set->failed_paths = KH_MAX(0, set->failed_paths - (set->distinct - before));
}

static const kh_solution_set *early_count(void *counter) {
    kh_solving *state = counter;
    if (!state->early) {
        state->early = KH_NEW(state->pool, kh_algebraic_result, 1);
        kh_algebraic_request request = {.budget = {EARLY_BUDGET}, .wants_count_only = true};
        if (kh_algebraic_solve(state->early, &state->task, request) != KH_OK)
            state->early->set.with_multiplicity = -1;
    }
    return state->early->set.with_multiplicity < 0 ? NULL : &state->early->set;
}

kh_status kh_run_homotopy(kh_solving *state, kh_method_run *run) {
    KH_SCRATCH(scratch);
    kh_solver *solver = state->solver;
    kh_task task = state->tracking;
    double began = kh_seconds();
    task.care = run->attempts++;
    task.wants_boxes |= task.care > 0;
    if (task.problem == state->task.problem && (solver->options->certify || !solver->options->method_count)) {
        task.count = early_count;
        task.counter = state;
    }
    kh_start start = {0};
    kh_solution_set set;
    if (solver->hint && !task.care) {
        set = *solver->hint;
    } else {
        if (solver->start && !task.care && run->method == solver->start_method)
            start = *solver->start;
        else
            KH_TRY(kh_method_start(&start, scratch, run->method, solver, &task));
        KH_TRY(kh_homotopy_solve(&set, &start, &task));
    }
    if (task.care)
        keep_earlier_solutions(&set, &run->set, &task);
    if (task.problem != state->task.problem)
        set = (kh_solution_set){.is_positive_dimensional = set.distinct || set.is_positive_dimensional,
                                .paths = set.paths,
                                .failed_paths = set.failed_paths};
    else if (start.stable_volume > 0 && !solver->start && kh_problem_has_values(task.problem) &&
             !task.system->square.mixing)
        state->stable_volume = start.stable_volume;
    /* Counted from the problem's size, so that it is the same after a checkpoint and on every machine. */
    state->tracking_work += (double)set.paths * 1000 *
                            (task.system->newton->stages[KH_SLOPES].flops + pow((double)task.system->square.size, 3)) /
                            FLOPS_PER_UNIT / 2;
    run->set = set;
    run->caveat = start.caveat;
    run->seconds += kh_seconds() - began;
    return KH_OK;
}

static kh_status run_until_whole(kh_solving *state, kh_method_run *run) {
    do
        KH_TRY(kh_run_homotopy(state, run));
    while (run->set.failed_paths && run->attempts < KH_MAX_ATTEMPTS);
    return KH_OK;
}

kh_status kh_run_homotopies(kh_solving *state) {
    const kh_options *options = state->solver->options;
    kh_error *error = state->task.context->error;
    bool is_named = false;
    for (long i = 0; i < options->method_count; i++) {
        if (options->methods[i] == KH_ALGEBRAIC)
            continue;
        is_named = true;
        kh_status status = run_until_whole(state, kh_add_run(state, options->methods[i]));
        if (status == KH_UNSUITABLE)
            return KH_FAIL(error, status, options->methods_place, "the method %s cannot apply: %s",
                           kh_method_name(options->methods[i]), kh_format(state->pool, "%s", error->message));
        KH_TRY(status);
    }
    if (is_named)
        return KH_OK;
    kh_method_run *run = kh_add_run(state, state->solver->start ? state->solver->start_method
                                                                : kh_default_method(state->tracking.problem));
    kh_status status = run_until_whole(state, run);
    if (status != KH_UNSUITABLE)
        return status;
    run->skipped = kh_format(state->pool, "%s", error->message);
    return run_until_whole(state, kh_add_run(state, KH_POLYHEDRAL));
}

kh_status kh_run_algebraic(kh_solving *state, kh_method_run *run, bool is_required) {
    kh_answer *answer = state->answer;
    const kh_options *options = state->solver->options;
    double began = kh_seconds(), allowance = answer->proof.is_wanted && kh_proof_status_of(&answer->proof) != KH_PROVED
                                                 ? UNPROVED_CHECK_BUDGET
                                                 : CHECK_BUDGET;
    bool needs_digits = options->digits && answer->set.with_multiplicity > answer->set.distinct;
    kh_algebraic_request request = {
        .basis = answer->problem->kind == KH_BASIS ? kh_solver_basis(state->solver, answer->problem) : NULL,
        .budget = {is_required ? INFINITY : allowance + state->tracking_work},
        .wants_exact = options->is_rational || options->multiplication || needs_digits,
        .degree = options->degree,
        .degree_place = options->degree_place,
        .digits = options->digits};
    request.wants_count_only = state->solver->checks_count_only && !is_required && !request.wants_exact &&
                               answer->system && !answer->system->square.mixing;
    request.wants_points = !answer->agree;
    if (request.wants_points)
        request.budget.left += UNPROVED_CHECK_BUDGET;
    if (!run && !request.wants_exact && answer->system && !answer->system->square.mixing) {
        request.wants_count_only = true;
        request.budget.left = kh_proof_status_of(&answer->proof) == KH_PROVED ? CURVE_BUDGET : CHECK_BUDGET;
    }
    kh_algebraic_result result;
    kh_status status = kh_algebraic_solve(&result, &state->task, request);
    if (status == KH_GAVE_UP || (status == KH_LIMIT && !is_required)) {
        if (run && !answer->has_algebraic)
            run->skipped = "it would take far more work than the homotopy; name it in `methods` to insist";
        return is_required ? KH_FAIL(state->task.context->error, KH_LIMIT, KH_NOWHERE,
                                     "the algebraic method is past its limit of work")
                           : KH_OK;
    }
    KH_TRY(status);
    answer->has_algebraic = true;
    answer->algebraic = result;
    if (!run)
        return KH_OK;
    *run =
        (kh_method_run){KH_ALGEBRAIC, NULL, result.set, run->seconds + kh_seconds() - began, run->attempts + 1, NULL};
    return KH_OK;
}

/* The base points of a block are the solutions of its entries, as a plain system. */
kh_status kh_find_base_locus(kh_solving *state) {
    kh_answer *answer = state->answer;
    const kh_problem *problem = answer->problem;
    for (long b = 0; answer->system && b < problem->block_count; b++) {
        if (!kh_block_may_vanish(problem, b) || problem->blocks[b].count < problem->variables->size)
            continue;
        kh_problem *entries = kh_problem_new(state->pool, KH_AFFINE, problem->variables);
        entries->nonzero = problem->nonzero;
        for (long j = 0; j < problem->blocks[b].count; j++)
            kh_problem_add_form(entries, problem->basis.at[problem->blocks[b].first + j], 0);
        if (entries->equation_count < problem->variables->size)
            continue;
        kh_options options = kh_default_options();
        options.certify = false;
        kh_context quiet = *state->task.context;
        quiet.checkpoint = NULL;
        kh_answer found;
        if (kh_solve(&found, state->pool, &(kh_solver){state->pool, &options, &quiet, .checks_count_only = true},
                     entries, NULL) != KH_OK)
            continue;
        for (long i = 0; i < found.set.solutions.count; i++)
            KH_PUSH(state->pool, answer->base_locus.at, answer->base_locus.count, found.set.solutions.at[i]);
    }
    kh_solutions_merge(&answer->base_locus, problem->variables->size);
    return KH_OK;
}
