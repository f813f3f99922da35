/* A plain system is solved once, at a general complex value of its parameter. From there a straight path to each point
 * of the sweep meets no bifurcation, and reaches all its isolated solutions (Morgan and Sommese). A point at which any
 * path ends otherwise than simply is solved afresh, as are all points on other varieties. */
#include "solutions/refine.h"
#include "solve/series.h"

enum { PATHS_AT_ONCE = 4096 };

typedef struct {
    kh_homotopy *homotopy;
    kh_complex value;
    kh_solutions solutions;
} general_fibre;

static kh_complex general_value(const kh_job *job, kh_random *random) {
    kh_complex first = kh_number_to_complex(job->sweep), mean = 0;
    double spread = cabs(first) / 8;
    for (long i = 0; i < job->sweep_count; i++) {
        mean += kh_number_to_complex(job->sweep + i) / (double)job->sweep_count;
        spread = fmax(spread, cabs(kh_number_to_complex(job->sweep + i) - first) / 2);
    }
    return mean +
           (spread > 0 ? spread : 1) * KH_COMPLEX(0.3 * kh_random_real(random), 1 + 0.3 * kh_random_real(random));
}

/* Leaves the homotopy null where the short cut does not apply. */
static void solve_general_fibre(general_fibre *fibre, kh_pool *pool, const kh_solver *solver, const kh_job *job) {
    kh_options options = *solver->options;
    if (kh_node_get(job->root, "variety") || options.prime || options.method_count > 1 ||
        (options.method_count && options.methods[0] == KH_ALGEBRAIC))
        return;
    options.certify = options.is_rational = options.trace = false;
    options.digits = 0;
    kh_number *value = kh_new_numbers(pool, 1);
    kh_number_set_complex(value, fibre->value = general_value(job, &solver->context->random));
    kh_problem *family, *problem;
    kh_answer answer;
    if (kh_job_problem(&family, pool, job, (kh_selection){.as_family = true}, NULL) != KH_OK ||
        kh_job_problem(&problem, pool, job, (kh_selection){.value = value}, NULL) != KH_OK)
        return;
    long n = problem->variables->size;
    if (problem->equation_count != n || family->equation_count != n ||
        kh_solve(&answer, pool, &(kh_solver){pool, &options, solver->context, .is_one_of_many = true}, problem, NULL) !=
            KH_OK)
        return;
    if (answer.verdict.doubts.count || answer.verdict.finite == KH_NOT_FINITE || !answer.evidence.set.distinct ||
        answer.evidence.set.with_multiplicity > answer.evidence.set.distinct)
        return;
    kh_circuit *circuit = kh_circuit_new(pool, n, 1);
    kh_wire *arguments = KH_NEW(pool, kh_wire, n + 1);
    for (long j = 0; j <= n; j++)
        arguments[j] = kh_input(circuit, 0, j);
    fibre->homotopy =
        kh_homotopy_new(circuit, kh_polynomial_wires(circuit, kh_problem_polynomials(pool, family), arguments));
    fibre->solutions = answer.evidence.set.solutions;
}

static kh_batch track_to_points(kh_pool *pool, const general_fibre *fibre, const kh_number *values, long count,
                                kh_context *context) {
    long n = fibre->homotopy->tape->unknowns, each = fibre->solutions.count;
    kh_batch batch = {fibre->homotopy,
                      KH_LINEAR,
                      KH_NEW(pool, kh_path, count * each),
                      count * each,
                      KH_NEW(pool, double, 2 * count * each * n),
                      1,
                      .max_precision = KH_DOUBLE_DOUBLE,
                      .polishes = true,
                      .min_radius = 1e-7};
    for (long i = 0; i < batch.count; i++) {
        batch.paths[i] = (kh_path){.time = fibre->value, .end = kh_number_to_complex(values + i / each)};
        memcpy(kh_batch_point(&batch, i), fibre->solutions.at[i % each].point, n * sizeof(kh_complex));
    }
    kh_track(&batch, context);
    return batch;
}

static bool take_ends(kh_solution_set *set, kh_pool *pool, const kh_batch *batch, long first, long count,
                      const kh_system *system, kh_context *context) {
    KH_SCRATCH(scratch);
    *set = (kh_solution_set){.paths = count};
    for (long i = first; i < first + count; i++) {
        if (batch->paths[i].state != KH_ARRIVED)
            return false;
        KH_PUSH(pool, set->solutions.at, set->solutions.count, kh_solution_new(pool, system->width));
        memcpy(set->solutions.at[i - first].point, kh_batch_point(batch, i), system->width * sizeof(kh_complex));
    }
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, count);
    if (kh_refine(outcomes, set->solutions, pool, system, 0, context) != KH_OK)
        return false;
    for (long i = 0; i < count; i++)
        if (outcomes[i] != KH_REFINED)
            return false;
    kh_solutions_merge(&set->solutions, system->width);
    kh_solution_set_tally(set);
    return set->distinct == count;
}

static kh_status solve_point(kh_answer *answer, kh_pool *pool, const kh_solver *shared, const kh_job *job, long index,
                             const kh_batch *batch, long first, long count) {
    kh_problem *problem;
    KH_TRY(kh_job_problem(&problem, pool, job,
                          (kh_selection){shared->options->instance, job->sweep + index, .as_family = false},
                          shared->context->error));
    kh_solver solver = {pool, shared->options, shared->context, .is_one_of_many = true};
    const kh_system *system =
        batch->count && problem->equation_count == problem->variables->size ? kh_system_new(pool, problem) : NULL;
    kh_solution_set hint;
    if (system && take_ends(&hint, pool, batch, first, count, system, shared->context))
        solver.hint = &hint;
    return kh_solve(answer, pool, &solver, problem, system);
}

kh_status kh_sweep(kh_answer **answers, kh_pool *pool, kh_solver *solver, const kh_job *job) {
    KH_SCRATCH(scratch);
    kh_context *context = solver->context;
    general_fibre fibre = {0};
    solve_general_fibre(&fibre, scratch, solver, job);
    *answers = KH_NEW(pool, kh_answer, job->sweep_count);
    long each = fibre.solutions.count, stride = PATHS_AT_ONCE / KH_MAX(each, 1) + 1;
    for (long first = 0; first < job->sweep_count; first += stride) {
        KH_SCRATCH(round);
        long count = KH_MIN(stride, job->sweep_count - first);
        kh_batch batch =
            fibre.homotopy ? track_to_points(round, &fibre, job->sweep + first, count, context) : (kh_batch){0};
        for (long i = 0; i < count; i++) {
            KH_TRY(solve_point(*answers + first + i, pool, solver, job, first + i, &batch, i * each, each));
            if (context->progress)
                context->progress(context->progress_user, "points", first + i + 1, job->sweep_count);
        }
    }
    return KH_OK;
}
