/* The witness points of dimension d are the isolated solutions on a general slice of codimension d, so the solver finds
 * them as it does any others. A prime tells beforehand which dimensions have any, and how many. */
#include "solve/components.h"

#include "base/sort.h"
#include "components/breakup.h"
#include "groebner/isolated.h"
#include "groebner/rational.h"
#include "linear/small.h"
#include "problem/cover.h"

/* The work on the dimension and on the degrees: as a matter of course, and where components are asked for. */
static const double DIMENSION_WORK = 1e9, CHEAP_WORK = 2e7, ASKED_WORK = 2e10;
/* Of paths beyond doubles, in the units of tracker/options.h: some tenths of a second. */
static const double CHEAP_ENDGAMES = 2e7;

enum { CHEAP_DEGREE = 32, CHEAP_PATHS = 256, PRIME_BITS = 31, SLICE_ATTEMPTS = 3, CHEAP_ATTEMPTS = 2 };

typedef struct {
    kh_pool *pool;
    kh_context *context;
    const kh_locus *locus;
    kh_polys cuts;
    kh_complex *rows;
    long least;
    long *degrees; /* with multiplicity, modulo a prime; -1 where that is not known */
    kh_components components;
    kh_remarks doubts;
} search;

/* Angles alone leave the set of solutions as it is, but for a covering of the circle. */
static bool is_faithful(const kh_problem *problem) {
    return !problem->cover || !(problem->cover->branching || problem->cover->objective || problem->slack_bits);
}

kh_solution kh_component_solution(kh_pool *pool, const kh_component *component, const kh_complex *entries) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = component->locus->problem;
    long width = kh_problem_width(problem);
    kh_solution solution = kh_solution_new(pool, width);
    memcpy(solution.point, entries, width * sizeof *entries);
    if (problem->cover) {
        acb_ptr values = kh_new_balls(scratch, width);
        kh_cover_values(values, problem, kh_solution_balls(scratch, &solution, width), false, FLINT_BITS);
        for (long j = 0; j < problem->cover->variables->size; j++)
            solution.point[j] = kh_ball_midpoint(values + j);
    }
    if (!kh_problem_has_values(problem))
        kh_probe_normalise(kh_probe_new(scratch, component->charts), &solution);
    return solution;
}

kh_complex *kh_component_entries(kh_pool *pool, const kh_component *component, const kh_complex *shown) {
    const kh_problem *problem = component->locus->problem;
    long width = kh_problem_width(problem), own = problem->cover ? problem->cover->variables->size : width;
    kh_complex *entries = memcpy(KH_NEW(pool, kh_complex, width), shown, own * sizeof *shown);
    for (long j = own; j < width; j++) {
        long angle = problem->cover->added[j - own].index;
        entries[angle] = ccos(shown[angle]);
        entries[j] = csin(shown[angle]);
    }
    return entries;
}

static void draw_cuts(search *work, long count, bool are_short) {
    long width = work->locus->functions.count;
    work->rows = KH_NEW(work->pool, kh_complex, count * width);
    work->cuts = (kh_polys){0};
    for (long d = 0; d < count; d++)
        kh_polys_push(work->pool, &work->cuts,
                      kh_locus_cut(work->rows + d * width, work->pool, work->locus, are_short, &work->context->random));
}

/* On slices of their own, so that a witness set on a special one shows. */
static void count_degrees(search *work, long top, kh_budget budget) {
    KH_SCRATCH(scratch);
    KH_STAGE("algebra");
    const kh_locus *locus = work->locus;
    kh_prime prime = kh_prime_of(kh_random_prime(&work->context->random, PRIME_BITS));
    kh_ideal *ideal = kh_ideal_of(scratch, kh_localised(scratch, locus->equations, locus->guards),
                                  locus->ring->size + (locus->guards.count > 0), (kh_order){0}, &prime);
    work->degrees = KH_NEW(work->pool, long, top + 1);
    for (long d = 0; d <= top; d++)
        work->degrees[d] = d < work->least ? 0 : -1;
    draw_cuts(work, top, false);
    if (!ideal)
        return;
    ideal->threads = work->context->threads;
    kh_ideal_degrees(work->degrees, ideal, work->cuts, work->least, &budget);
}

static void add_components(search *work, const kh_component *like, kh_solutions found) {
    KH_STAGE("components");
    for (int are_simple = 1; are_simple >= 0; are_simple--) {
        kh_witnesses points = {0};
        kh_witness_classes classes = {0};
        for (long i = 0, listed = 0; i < found.count; i++) {
            if ((found.at[i].multiplicity == 1) != are_simple)
                continue;
            KH_PUSH(work->pool, points.origins, listed, i);
            KH_PUSH(work->pool, points.points, points.count,
                    KH_COPY(work->pool, kh_complex, found.at[i].point, work->locus->ring->size));
        }
        kh_deflate(&classes, work->pool, work->locus, like->slice, like->dimension, points, are_simple,
                   &work->context->random);
        long first = work->components.count;
        for (long c = 0; c < classes.count; c++)
            kh_break_up(&work->components, work->pool, like, classes.at[c], work->context);
        for (kh_component *component = work->components.at + first;
             component < work->components.at + work->components.count; component++) {
            component->is_certified = component->is_reduced = are_simple;
            for (long i = 0; i < component->moving.count; i++) {
                const kh_solution *point = found.at + component->moving.origins[i];
                component->is_certified &= point->standing == KH_CERTIFIED;
                KH_PUSH(work->pool, component->witnesses.at, component->witnesses.count,
                        kh_component_solution(work->pool, component,
                                              kh_locus_entries(work->pool, work->locus, point->point)));
            }
        }
    }
}

static kh_status search_slice(search *work, kh_component like, bool is_short, const kh_options *given) {
    KH_SCRATCH(scratch);
    kh_options options = kh_default_options();
    kh_answer answer;
    long expected = work->degrees[like.dimension];
    options.certify = given->certify;
    draw_cuts(work, like.dimension, is_short);
    kh_solver solver = {scratch, &options, work->context, .wants_no_bound = true};
    KH_TRY(kh_solve(&answer, scratch, &solver, kh_locus_problem(scratch, work->locus, work->cuts), NULL));
    if (answer.evidence.interruption)
        return KH_INTERRUPTED;
    like.is_counted = answer.verdict.with_multiplicity == expected;
    if (expected >= 0 && !like.is_counted)
        kh_remark(work->pool, &work->doubts,
                  "in dimension %ld the witness points are %ld with multiplicity, and a prime counts %ld",
                  like.dimension, answer.verdict.with_multiplicity, expected);
    for (long d = 0; expected < 0 && d < answer.verdict.doubts.count; d++)
        kh_remark(work->pool, &work->doubts, "on the slice for dimension %ld, %s", like.dimension,
                  answer.verdict.doubts.at[d]);
    like.slice = work->rows;
    add_components(work, &like, answer.evidence.set.solutions);
    return kh_is_interrupted() ? KH_INTERRUPTED : KH_OK;
}

/* What a slice leaves in doubt may be the slice's fault. A short one stands only if its points are simple. */
static kh_status search_dimension(search *work, kh_component like, const kh_options *given) {
    long components = work->components.count, doubts = work->doubts.count;
    for (long attempt = 1;; attempt++) {
        bool is_short = attempt == 1 && work->degrees[like.dimension] > CHEAP_DEGREE;
        KH_TRY(search_slice(work, like, is_short, given));
        bool is_clear = work->doubts.count == doubts;
        for (long i = components; i < work->components.count; i++)
            is_clear &= work->components.at[i].passes_trace && (!is_short || work->components.at[i].is_reduced);
        if (is_clear || attempt == (given->components ? SLICE_ATTEMPTS : CHEAP_ATTEMPTS))
            return KH_OK;
        work->components.count = components;
        work->doubts.count = doubts;
    }
}

static int larger_first(const void *context, long a, long b) {
    const kh_component *at = context;
    return at[a].dimension != at[b].dimension ? KH_COMPARE(at[b].dimension, at[a].dimension)
                                              : KH_COMPARE(at[b].witnesses.count, at[a].witnesses.count);
}

static void draw_curve(kh_component *curve, kh_pool *pool, kh_context *context) {
    KH_SCRATCH(scratch);
    long n = curve->locus->ring->size, width = kh_problem_as_typed(scratch, curve->locus->problem)->m;
    const kh_complex *points = kh_component_real_points(&curve->real_count, scratch, curve, context);
    curve->real_points = KH_NEW(pool, kh_complex, curve->real_count * width);
    for (long i = 0; i < curve->real_count; i++)
        memcpy(curve->real_points + i * width,
               kh_component_solution(scratch, curve, kh_locus_entries(scratch, curve->locus, points + i * n)).point,
               width * sizeof *points);
}

static bool is_cheap(const search *work, long top) {
    long total = 0;
    for (long d = 1; d <= top; d++)
        total += work->degrees[d] < 0 ? CHEAP_DEGREE + 1 : work->degrees[d];
    return total <= CHEAP_DEGREE;
}

static kh_status search_all(search *work, long top, const kh_options *options) {
    const kh_problem *problem = work->locus->problem;
    count_degrees(work, top, (kh_budget){options->components ? ASKED_WORK : CHEAP_WORK});
    if (!options->components && !is_cheap(work, top))
        return KH_GAVE_UP;
    kh_component like = {work->locus, .charts = NULL};
    if (!kh_problem_has_values(problem))
        like.charts = kh_system_new(
            work->pool, kh_problem_sliced(work->pool, problem,
                                          KH_MAX(0, kh_problem_unknowns(problem) - kh_problem_conditions(problem)),
                                          &work->context->random));
    for (like.dimension = top; like.dimension >= work->least; like.dimension--)
        if (work->degrees[like.dimension])
            KH_TRY(search_dimension(work, like, options));
    kh_components *list = &work->components;
    const kh_component *found = KH_COPY(work->pool, kh_component, list->at, list->count);
    const long *order = kh_sorted_indices(work->pool, list->count, larger_first, found);
    for (long i = 0; i < list->count; i++) {
        list->at[i] = found[order[i]];
        if (!list->at[i].passes_trace)
            kh_remark(work->pool, &work->doubts,
                      "component %ld fails the trace test, so it may be several, or a part of one", i + 1);
        if (options->trace && list->at[i].dimension == 1 && kh_problem_has_values(problem))
            draw_curve(list->at + i, work->pool, work->context);
    }
    if (!list->count)
        kh_remark(work->pool, &work->doubts, "no component was found, though there seemed to be a curve or more");
    list->are_known = true;
    return KH_OK;
}

static const char *obstacle_of(const kh_problem *problem) {
    return problem->prime          ? "modulo a prime, only the dimension is given"
           : !is_faithful(problem) ? "they are not found for a job with roots, irrational constants or an objective"
           : !kh_problem_has_terms(problem) ? KH_LACKS_TERMS
                                            : NULL;
}

static kh_status decompose(kh_answer *answer, kh_pool *pool, const kh_problem *problem, const kh_options *options,
                           kh_context *context) {
    kh_verdict *verdict = &answer->verdict;
    search work = {pool, context, obstacle_of(problem) ? NULL : kh_locus_new(pool, problem, &context->random),
                   .least = 1};
    if (!work.locus && options->components)
        kh_remark(pool, &verdict->notes, "there is no list of components: %s",
                  obstacle_of(problem) ? obstacle_of(problem) : "the variety has too many coordinates");
    if (!work.locus)
        return KH_OK;
    work.least = KH_MAX(1, kh_problem_unknowns(problem) - kh_problem_conditions(problem));
    kh_budget endgames = {CHEAP_ENDGAMES};
    if (!options->components) {
        context->limits.paths = fmin(context->limits.paths, CHEAP_PATHS);
        context->limits.endgames = &endgames;
    }
    kh_status status =
        search_all(&work, verdict->dimension > 0 ? verdict->dimension : kh_problem_unknowns(problem), options);
    context->limits.endgames = NULL;
    if (!options->components && (status != KH_OK || work.doubts.count))
        return KH_OK;
    if (kh_is_interrupted())
        kh_remark(pool, &verdict->shortfalls, "%s, before the components were found",
                  kh_interruption_phrase(kh_watch_poll(kh_watch_current())));
    if (status != KH_OK)
        return kh_is_interrupted() ? KH_OK : status;
    answer->components = work.components;
    for (long d = 0; d < work.doubts.count; d++)
        kh_remark(pool, &verdict->doubts, "%s", work.doubts.at[d]);
    if (verdict->dimension < 0 && !work.doubts.count)
        verdict->dimension = work.components.at->dimension;
    return KH_OK;
}

kh_status kh_find_components(kh_answer *answer, kh_pool *pool, const kh_solver *solver, bool is_alone) {
    kh_verdict *verdict = &answer->verdict;
    const kh_options *options = solver->options;
    const kh_problem *problem = kh_answer_as_solved(answer)->problem;
    bool is_open = options->components && verdict->finite == KH_FINITE_UNCHECKED;
    answer->components.are_known = options->components && verdict->finite != KH_NOT_FINITE && !is_open;
    if ((verdict->finite != KH_NOT_FINITE && !is_open) || answer->evidence.interruption)
        return KH_OK;
    /* The solver's own choices are left as they are, so that later problems do not depend on this one. */
    kh_context context = *solver->context;
    context.checkpoint = NULL;
    long dimension = KH_UNKNOWN_DIMENSION;
    if (is_faithful(problem) && kh_problem_has_terms(problem)) {
        KH_STAGE("algebra");
        kh_budget budget = {options->components ? ASKED_WORK : options->quick ? CHEAP_WORK : DIMENSION_WORK};
        if (kh_dimension_in_charts(&dimension, problem, &budget, &context) != KH_OK)
            dimension = KH_UNKNOWN_DIMENSION;
    }
    verdict->dimension = dimension > 0 ? dimension : KH_UNKNOWN_DIMENSION;
    if (is_open && dimension != KH_UNKNOWN_DIMENSION)
        verdict->finite = dimension > 0 ? KH_NOT_FINITE : KH_FINITE_CHECKED;
    if (verdict->finite == KH_FINITE_CHECKED) {
        answer->components.are_known = true;
        return KH_OK;
    }
    if (verdict->finite == KH_FINITE_UNCHECKED)
        kh_remark(pool, &verdict->notes, "there is no list of components: no curve was met, but none is ruled out");
    return verdict->finite == KH_NOT_FINITE && (options->components || (is_alone && !options->quick && dimension > 0))
               ? decompose(answer, pool, problem, options, &context)
               : KH_OK;
}
