#include "algebraic/one_unknown.h"
#include "problem/change.h"
#include "problem/cover.h"
#include "solve/smaller.h"
#include "solve/steps.h"
#include "solve/traits.h"
#include "solve/uncover.h"
#include "space/plain.h"

static bool suits_shards(const kh_solver *solver, const kh_problem *problem) {
    const kh_options *options = solver->options;
    return solver->may_shard && solver->context->network && !solver->context->checkpoint && !options->stream &&
           !options->prove && !solver->family && options->method_count <= 1 && !options->digits &&
           !options->is_rational && !options->trace && !options->paths && !options->components &&
           options->show == KH_SHOW_FIRST && !problem->cover && !problem->slopes && !problem->symmetries;
}

static kh_demand demand_of(const kh_solver *solver, const kh_reduction *reduction) {
    const kh_options *options = solver->options;
    const kh_problem *problem = reduction->kept;
    long spare = kh_problem_conditions(problem) - kh_problem_unknowns(problem);
    kh_demand demand = {.wants_proof = options->certify && !problem->prime,
                        .is_quick = options->quick,
                        .wants_exact = options->is_rational || options->multiplication,
                        .wants_digits = options->digits > 0,
                        .is_one_of_many = solver->is_one_of_many,
                        .is_tallied = options->instances > 0,
                        .is_modular = problem->prime > 0,
                        .is_underdetermined = spare<0, .is_overdetermined = spare> 0};
    for (long i = 0; i < options->method_count; i++) {
        if (options->methods[i] == KH_ALGEBRAIC)
            demand.names_algebraic = true;
        else
            demand.homotopies[demand.homotopy_count++] = options->methods[i];
    }
    demand.names_homotopy = demand.homotopy_count > 0;
    demand.insists_on_proof = options->prove;
    demand.needs_finiteness = reduction->given->cover && reduction->given->cover->branching > 1;
    demand.wants_no_bound = solver->wants_no_bound;
    demand.suits_shards = suits_shards(solver, reduction->given);
    demand.suits_charts = !problem->prime && kh_problem_is_multiprojective(problem);
    demand.suits_primes = kh_many_primes_apply(reduction->smallest);
    demand.suits_duals = kh_dual_applies(problem);
    demand.suits_roots = !solver->family && !options->paths && !options->degree && kh_roots_beat_paths(problem);
    if (!demand.names_homotopy)
        demand.homotopies[demand.homotopy_count++] = solver->family  ? solver->family->method
                                                     : solver->moved ? solver->moved_by
                                                                     : kh_default_method(problem);
    if (problem->space->has_forms || demand.is_modular || !kh_problem_has_terms(problem) || solver->family ||
        solver->moved)
        return demand;
    KH_SCRATCH(scratch);
    demand.path_work = kh_path_work(reduction->smallest);
    demand.bezout_number = kh_upper_bound(KH_BY_BEZOUT, reduction->smallest, NULL, KH_UNLIMITED, NULL);
    demand.suits_loops = !spare && problem->parameter_count && (problem->has_general || problem->symmetry_count);
    demand.leaves_choice = !demand.names_homotopy && !spare && !kh_change_for_powers(scratch, problem) &&
                           !kh_change_for_powers(scratch, reduction->smallest);
    return demand;
}

kh_status kh_solve_aside(kh_answer *answer, kh_pool *pool, const kh_problem *problem, const kh_context *context) {
    kh_options options = kh_default_options();
    kh_context quiet = *context;
    options.certify = false;
    quiet.checkpoint = NULL;
    return kh_solve(answer, pool, &(kh_solver){pool, &options, &quiet, .is_one_of_many = true}, problem, NULL);
}

/* The base points of a block are the solutions of its entries, as a plain system. */
static void find_base_locus(kh_answer *answer, kh_pool *pool, const kh_context *context) {
    const kh_problem *problem = answer->problem;
    for (long b = 0; answer->system && b < problem->block_count && !kh_is_interrupted(); b++) {
        if (!kh_block_may_vanish(problem, b))
            continue;
        kh_problem *entries = kh_problem_new(pool, &kh_affine_space, problem->variables);
        entries->nonzero = problem->nonzero;
        for (long j = 0; j < problem->blocks[b].count; j++)
            kh_problem_add_form(entries, problem->basis.at[problem->blocks[b].first + j], 0);
        kh_answer found;
        if (entries->equation_count >= problem->variables->size &&
            kh_solve_aside(&found, pool, entries, context) == KH_OK)
            answer->base_locus = kh_solutions_joined(pool, answer->base_locus, found.evidence.set.solutions);
    }
    kh_solutions_merge(&answer->base_locus, problem->variables->size);
}

static const kh_verdict *where_rank_is_full(kh_pool *pool, const kh_problem *problem, bool keeps_gradient,
                                            const kh_context *context) {
    const kh_problem *part = kh_cover_where_rank_is_full(pool, problem, keeps_gradient);
    kh_answer *answer = KH_NEW(pool, kh_answer, 1);
    return part && kh_solve_aside(answer, pool, part, context) == KH_OK ? &answer->verdict : NULL;
}

/* Where the constraints lose rank, Lagrange's system may have a line of multipliers, which is no curve of the job's. */
static void judge_rank(kh_verdict *verdict, kh_pool *pool, const kh_problem *problem, const kh_context *context) {
    KH_SCRATCH(scratch);
    if (verdict->finite == KH_NOT_FINITE) {
        const kh_verdict *regular = where_rank_is_full(scratch, problem, true, context);
        verdict->finite = !regular                              ? KH_FINITE_UNCHECKED
                          : regular->finite == KH_FINITE_PROVED ? KH_FINITE_CHECKED
                                                                : regular->finite;
    }
    const kh_verdict *smooth = !verdict->solutions && verdict->finite != KH_NOT_FINITE
                                   ? where_rank_is_full(scratch, problem, false, context)
                                   : NULL;
    if (smooth && smooth->finite != KH_NOT_FINITE && !smooth->solutions)
        kh_remark(pool, &verdict->notes, "the Jacobian of the equations has full rank at none of their solutions");
}

/* A family's solutions are those of the equations as they are. A KM degree that the job fixes is meant for its own
 * variables, and with too few equations there is no point to lift. */
static kh_reduction reduction_for(kh_pool *pool, const kh_solver *solver, const kh_problem *problem,
                                  const kh_system *system) {
    if (system || solver->family || solver->moved)
        return kh_no_reduction(problem);
    KH_STAGE("simplifying");
    kh_reduction reduction = kh_simplify(pool, problem);
    bool keeps_form = problem->cover && solver->options->is_rational;
    if (solver->options->degree || keeps_form || !kh_elimination_helps(&reduction))
        reduction.smallest = reduction.kept;
    return reduction;
}

/* A step that is interrupted leaves only sound evidence, and its failure means nothing. */
static kh_status follow_plan(kh_solving *state) {
    kh_evidence *evidence = state->evidence;
    for (kh_status status = KH_OK;;) {
        evidence->interruption = kh_watch_poll(kh_watch_current());
        if (status != KH_OK && !evidence->interruption)
            return status;
        kh_step step = kh_plan_next(evidence, &kh_default_allowances);
        if (step.action == KH_FINISH)
            return KH_OK;
        status = kh_take_step(state, step);
    }
}

kh_status kh_solve(kh_answer *answer, kh_pool *pool, kh_solver *solver, const kh_problem *problem,
                   const kh_system *system) {
    const kh_options *options = solver->options;
    kh_reduction reduction = reduction_for(pool, solver, problem, system);
    problem = reduction.kept;

    kh_demand demand = demand_of(solver, &reduction);
    if (demand.is_modular && demand.names_homotopy)
        return KH_FAIL(solver->context->error, KH_UNSUITABLE, options->methods_place,
                       "modulo a prime there are no paths to track: only the method algebraic applies");
    if (!system && !demand.is_modular && !demand.is_underdetermined)
        system = kh_system_new(pool, problem);
    *answer =
        (kh_answer){reduction.given, system, .evidence = kh_evidence_new(problem, demand), .reduction = reduction};
    answer->evidence.proof.has_hypersurface = reduction.has_hypersurface;
    if (demand.wants_proof)
        kh_proof_offer(&answer->evidence.proof, KH_BY_FAMILY,
                       (double)kh_family_bound_at(solver->bound, problem->parameters));

    kh_task task = {pool, problem,          system,         solver->context,
                    0,    options->certify, options->trace, .feed = reduction.given->cover ? NULL : solver->feed};
    kh_solving state = {pool,
                        solver,
                        &answer->evidence,
                        task,
                        task,
                        .reduction = &answer->reduction,
                        .stable_volume = -1,
                        .tracked = problem};
    if (reduction.smallest != problem)
        state.smaller = kh_system_new(pool, reduction.smallest);
    if (demand.is_underdetermined && !demand.is_modular) {
        long missing = kh_problem_unknowns(problem) - kh_problem_conditions(problem);
        state.tracking = (kh_task){pool, kh_problem_sliced(pool, problem, missing, &solver->context->random),
                                   .context = solver->context};
        state.tracking.system = kh_system_new(pool, state.tracking.problem);
    }
    KH_TRY(follow_plan(&state));
    answer->evidence.set.is_positive_dimensional |= reduction.has_hypersurface;
    find_base_locus(answer, pool, solver->context);
    if (answer->evidence.is_sharded) /* A process that has left a shared loop early waits here for the others. */
        kh_team_has_stopped(solver->context->team);
    answer->evidence.interruption = kh_watch_poll(kh_watch_current());
    answer->verdict = kh_verdict_of(pool, state.evidence, solver->context->network);
    KH_TRY(kh_find_stability(answer, pool, solver));
    const kh_cover *cover = reduction.given->cover;
    if (cover)
        KH_TRY(kh_uncover(answer, pool, solver));
    if (cover && cover->objective && cover->stated_equations && !answer->evidence.interruption)
        judge_rank(&answer->verdict, pool, reduction.given, solver->context);
    return kh_find_orbits(answer, pool, reduction.given->parameters, solver->context->error);
}
