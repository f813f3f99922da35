/* The job is nudged within its rounding a few times, and a Newton step shows where that takes a point. */
#include "solve/rounding.h"

#include "base/sort.h"
#include "interval/ball.h"
#include "job/nudge.h"
#include "space/plain.h"

/* Near solutions take a further solve, which a job with solutions and more than MAX_PATHS paths is spared. */
enum { NUDGES = 3, BITS = 512, MAX_PATHS = 300, MAX_TRIED = 8, MAX_NAMED = 3, NAMED_DIGITS = 10 };
/* Of points with more entries than this, a note names one. */
enum { FEW_ENTRIES = 4 };

/* A solution is huge from this size on, and owes that to rounding if a nudge moves it by this share of itself. */
static const double HUGE_ENTRY = 100, HUGE_SHARE = 0.25;
/* A near solution misses the equations by at most this many times what a nudge changes in that miss. */
static const double NEAR = 3;

static bool nudge_systems(const kh_system **systems, kh_pool *pool, const kh_job *job, const kh_reduction *reduction) {
    for (long k = 0; k < NUDGES; k++) {
        const kh_job *nudged = kh_job_nudged(pool, job, k);
        kh_problem *other;
        if (!nudged ||
            kh_job_problem(&other, pool, nudged, (kh_selection){.instance = job->options.instance}, NULL) != KH_OK ||
            other->equation_count != reduction->given->equation_count)
            return false;
        systems[k] = kh_system_new(pool, kh_reduction_select(pool, reduction, other));
    }
    return true;
}

static acb_ptr balls_of(kh_pool *pool, const kh_solution *solution, long n) {
    acb_ptr point = kh_new_balls(pool, n);
    for (long j = 0; j < n; j++)
        if (solution->precise)
            acb_get_mid(point + j, solution->precise + j);
        else
            kh_ball_set_complex(point + j, solution->point[j]);
    return point;
}

/* In balls, since these are the points that are too badly conditioned for doubles. */
static acb_ptr newton_step(kh_pool *pool, const kh_system *system, acb_srcptr point) {
    KH_SCRATCH(scratch);
    long n = system->width;
    kh_ball_machine machine = kh_ball_machine_new(scratch, system->newton, BITS);
    acb_mat_struct *values = kh_new_ball_matrix(scratch, n, 1), *jacobian = kh_new_ball_matrix(scratch, n, n),
                   *step = kh_new_ball_matrix(scratch, n, 1);
    _acb_vec_set(kh_ball_inputs(&machine), point, n);
    kh_ball_evaluate(&machine, KH_EQUATIONS);
    for (long i = 0; i < n; i++)
        acb_set(acb_mat_entry(values, i, 0), kh_ball_output(&machine, KH_EQUATIONS, i));
    kh_ball_evaluate(&machine, KH_SLOPES);
    for (long i = 0; i < n * n; i++)
        acb_set(acb_mat_entry(jacobian, i / n, i % n), kh_ball_output(&machine, KH_SLOPES, i));
    if (!acb_mat_approx_solve(step, jacobian, values, BITS))
        acb_mat_zero(step);
    acb_ptr next = kh_new_balls(pool, n);
    for (long j = 0; j < n; j++)
        acb_sub(next + j, point + j, acb_mat_entry(step, j, 0), BITS);
    return next;
}

static acb_ptr residuals(kh_pool *pool, const kh_system *system, acb_srcptr point) {
    kh_ball_machine machine = kh_ball_machine_new(pool, system->checks, BITS);
    acb_ptr values = kh_new_balls(pool, system->square.forms.count);
    _acb_vec_set(kh_ball_inputs(&machine), point, system->width);
    for (long stage = 0; stage <= KH_RESIDUALS; stage++)
        kh_ball_evaluate(&machine, stage);
    for (long i = 0; i < system->square.forms.count; i++)
        acb_set(values + i, kh_ball_output(&machine, KH_RESIDUALS, i));
    return values;
}

/* From the origin, if `b` is null. */
static double distance(acb_srcptr a, acb_srcptr b, long count) {
    KH_SCRATCH(scratch);
    acb_ptr gap = kh_new_balls(scratch, 2);
    double largest = 0;
    for (long j = 0; j < count; j++) {
        acb_sub(gap, a + j, b ? b + j : gap + 1, BITS);
        largest = fmax(largest, cabs(kh_ball_midpoint(gap)));
    }
    return largest;
}

static bool is_huge(const kh_solution *solution, long n) {
    return solution->multiplicity == 1 && kh_largest_part(solution->point, n) >= HUGE_ENTRY;
}

static bool owes_size_to_rounding(const kh_solution *solution, const kh_system *const *nudged) {
    KH_SCRATCH(scratch);
    long n = nudged[0]->width;
    acb_srcptr point = balls_of(scratch, solution, n);
    for (long k = 0; k < NUDGES; k++)
        if (distance(point, newton_step(scratch, nudged[k], point), n) > HUGE_SHARE * distance(point, NULL, n))
            return true;
    return false;
}

/* `candidate` solves the square system. A nudge that moves it far makes it no near solution, only a loose one. */
static bool is_near_solution(const kh_solution *candidate, const kh_system *system, const kh_system *const *nudged) {
    KH_SCRATCH(scratch);
    long n = system->width, count = system->square.forms.count;
    acb_srcptr point = newton_step(scratch, system, balls_of(scratch, candidate, n)),
               miss = residuals(scratch, system, point);
    double noise = 0;
    for (long k = 0; k < NUDGES; k++) {
        acb_srcptr moved = newton_step(scratch, nudged[k], point);
        if (distance(point, moved, n) > HUGE_SHARE * distance(point, NULL, n))
            return false;
        noise = fmax(noise, distance(miss, residuals(scratch, nudged[k], moved), count));
    }
    return distance(miss, NULL, count) <= NEAR * noise;
}

static kh_solutions near_solutions(kh_pool *pool, const kh_answer *answer, const kh_system *const *nudged,
                                   const kh_context *context) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = answer->problem;
    kh_problem *square = kh_problem_new(scratch, &kh_affine_space, problem->variables);
    kh_solutions near = {0};
    kh_answer found;
    square->nonzero = problem->nonzero;
    for (long i = 0; i < problem->variables->size; i++)
        kh_problem_add_form(
            square, kh_problem_polynomial(scratch, problem, kh_square_form(scratch, &answer->system->square, i)), 0);
    if (kh_solve_aside(&found, scratch, square, context) != KH_OK || !found.system)
        return near;
    kh_solutions listed = answer->evidence.set.solutions,
                 both = kh_solutions_joined(scratch, listed, found.evidence.set.solutions);
    const long *firsts = kh_solutions_cluster(scratch, both, problem->variables->size);
    for (long i = listed.count; i < both.count; i++)
        if (firsts[i] == i && both.at[i].multiplicity == 1 && is_near_solution(both.at + i, answer->system, nudged))
            KH_PUSH(pool, near.at, near.count, kh_solution_copy(pool, both.at + i, problem->variables->size));
    return near;
}

static const char *first_points(kh_pool *pool, kh_solutions list, long n) {
    kh_text *text = kh_text_new(pool);
    long named = KH_MIN(list.count, n > FEW_ENTRIES ? 1 : MAX_NAMED);
    for (long i = 0; i < named * n; i++) {
        kh_text_add(text, i % n ? ", " : i ? "), (" : "(");
        kh_text_complex(text, list.at[i / n].point[i % n], NAMED_DIGITS);
    }
    kh_text_add(text, list.count > named ? "), ..." : ")");
    return text->data;
}

/* Squaring up mixes the linear equations with the others, so it loses what their elimination had saved. */
static double paths_of_square(const kh_answer *answer) {
    return kh_reduction_eliminated(&answer->reduction)
               ? kh_upper_bound(KH_BY_BEZOUT, answer->reduction.kept, NULL, KH_UNLIMITED, NULL)
               : (double)answer->evidence.runs->set.paths;
}

void kh_note_rounding(kh_answer *answer, kh_pool *pool, const kh_job *job, const kh_context *context) {
    KH_SCRATCH(scratch);
    const kh_evidence *evidence = &answer->evidence;
    /* A nudge would destroy a common factor. */
    if (!answer->system || answer->covering || answer->reduction.factor || !kh_problem_has_values(answer->problem))
        return;
    long n = answer->system->width;
    kh_solutions list = evidence->set.solutions, huge = {0};
    bool may_miss = evidence->demand.is_overdetermined && (!list.count || paths_of_square(answer) <= MAX_PATHS),
         has_huge = false;
    for (long i = 0; i < list.count; i++)
        has_huge |= is_huge(list.at + i, n);
    const kh_system *nudged[NUDGES];
    if (!(may_miss || has_huge) || !nudge_systems(nudged, scratch, job, &answer->reduction))
        return;
    double *sizes = KH_NEW(scratch, double, list.count);
    for (long i = 0; i < list.count; i++)
        sizes[i] = -kh_largest_part(list.at[i].point, n);
    const long *order = kh_sorted_by_key(scratch, list.count, sizes);
    for (long i = 0; i < KH_MIN(list.count, MAX_TRIED); i++)
        if (is_huge(list.at + order[i], n) && owes_size_to_rounding(list.at + order[i], nudged))
            KH_PUSH(scratch, huge.at, huge.count, list.at[order[i]]);
    if (huge.count)
        kh_remark(pool, &answer->verdict.notes,
                  "if the decimals are rounded, that alone may account for the huge solution%s %s",
                  kh_plural(huge.count), first_points(scratch, huge, n));
    answer->near_solutions = may_miss ? near_solutions(pool, answer, nudged, context) : (kh_solutions){0};
    if (answer->near_solutions.count)
        kh_remark(pool, &answer->verdict.notes,
                  "decimals are exact as typed; if they are rounded, the equations have the near solution%s %s, missed "
                  "by about that rounding",
                  kh_plural(answer->near_solutions.count), first_points(scratch, answer->near_solutions, n));
}
