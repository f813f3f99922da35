/* The second stage: the points, and the result. */
#include "algebraic/count.h"

#include "algebraic/km_float.h"
#include "algebraic/one_unknown.h"
#include "linear/small.h"
#include "solutions/boundary.h"
#include "solutions/refine.h"
#include "space/plain.h"

/* A cross-check spends no more than this on exact points, which the count already stands in for. */
static const double EXACT_SHARE = 4e7;

/* Points from eigenvectors may be this far off, and multiple ones are matched to this. */
static const double EIGENVALUE_ERROR = 1e-5, MULTIPLE_ERROR = 1e-9;

/* From this degree on, the roots of a representation cost more than its lifting. The sums of known points then stand in
 * for them, to this share of their moduli. */
enum { DEAR_ROOTS = 32 };
static const double TRACE_ERROR = 1e-11;

/* Roots get this many bits beyond the digits asked for. */
enum { ROOT_BITS = 64 };

static kh_solution solution_from_entries(const kh_task *task, acb_srcptr entries, long bits) {
    const kh_problem *problem = task->problem;
    long width = task->system->width;
    kh_solution solution = kh_solution_new(task->pool, width);
    solution.chart = kh_chart_of_balls(problem, entries);
    acb_ptr precise = kh_new_balls(task->pool, width);
    kh_point_in_chart(precise, entries, problem, solution.chart, bits);
    kh_solution_set_precise(&solution, precise, width);
    return solution;
}

/* False at a point where the inverse map is not defined. */
static bool solution_from_coordinates(kh_solution *solution, const kh_task *task, const kh_inverse_map *inverse,
                                      const kh_complex *coordinates) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = task->problem;
    long count = kh_problem_has_values(problem) ? problem->variables->size : problem->coordinates->size;
    acb_ptr entries = kh_new_balls(scratch, count);
    for (long j = 0; j < count; j++) {
        kh_complex value = inverse ? kh_poly_value(NULL, inverse->numerators.at[j], coordinates) /
                                         kh_poly_value(NULL, inverse->denominators.at[j], coordinates)
                                   : coordinates[j];
        if (!isfinite(kh_size(value)))
            return false;
        kh_ball_set_complex(entries + j, value);
    }
    *solution = solution_from_entries(task, entries, 64);
    solution->precise = NULL;
    return true;
}

/* The points stand only if Newton's method takes them to as many distinct simple solutions as the prime counted. */
static kh_status float_points(kh_solution_set *set, const kh_task *task, const kh_modular_count *count) {
    KH_SCRATCH(scratch);
    const kh_model *model = count->model;
    long total = count->km.quotient.dimension, size = model->km.system->size, kept = 0;
    kh_complex *points;
    KH_TRY(kh_km_float(&points, scratch, &model->km, &count->km, !kh_polys_are_real(model->forms), task->context));
    kh_solutions found = {KH_NEW(task->pool, kh_solution, total), 0}, on_x = {KH_NEW(scratch, kh_solution, total), 0};
    for (long i = 0; i < total; i++) {
        found.count += solution_from_coordinates(found.at + found.count, task, model->inverse, points + i * size);
        if (task->problem->space->has_map && total > count->colength)
            on_x.at[on_x.count++] = kh_boundary_point(task->pool, task->problem, points + i * size, EIGENVALUE_ERROR);
    }
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, total);
    KH_TRY(kh_refine(outcomes, found, task->pool, task->system, 0, task->context));
    kh_probe *probe = kh_probe_new(scratch, task->system);
    for (long i = 0; i < found.count; i++)
        if (outcomes[i] == KH_REFINED)
            found.at[kept++] = found.at[i];
    found.count = kept;
    kh_solutions_merge(&found, task->system->width);
    if (found.count != count->colength)
        return KH_UNSUITABLE;
    /* A rough point may have chosen another chart than the true one would. */
    for (long i = 0; i < found.count && !kh_problem_has_values(task->problem); i++) {
        kh_solution again = kh_solution_copy(task->pool, found.at + i, task->system->width);
        kh_probe_normalise(probe, &again);
        if (again.chart != found.at[i].chart)
            KH_TRY(kh_refine(outcomes, (kh_solutions){&again, 1}, task->pool, task->system, 0, task->context));
        if (again.chart != found.at[i].chart && outcomes[0] == KH_REFINED)
            found.at[i] = again;
    }
    kh_solutions boundary = kh_unreached_points(task->pool, task->system, on_x, found);
    if (boundary.count != set->boundary_count)
        return KH_UNSUITABLE;
    set->solutions = found;
    set->boundary = boundary;
    return KH_OK;
}

/* Over Q the entries at a real root have imaginary parts of exactly 0, and a ball about 0 stands for 0 itself. */
static void settle_exact(kh_solution *solution, kh_probe *probe) {
    const kh_system *system = probe->system;
    solution->is_real = solution->is_exact = true;
    for (long j = 0; j < system->width; j++) {
        acb_ptr entry = solution->precise + j;
        solution->is_real &= (system->is_real ? arb_is_zero : arb_contains_zero)(acb_imagref(entry));
        if (arb_contains_zero(acb_realref(entry)))
            arf_zero(arb_midref(acb_realref(entry)));
        if (arb_contains_zero(acb_imagref(entry)))
            arf_zero(arb_midref(acb_imagref(entry)));
    }
    solution->may_be_nonreal = solution->is_real && !system->is_real;
    kh_solution_set_precise(solution, solution->precise, system->width);
    for (long j = 0; j < system->width; j++)
        solution->radii[j] = MULTIPLE_ERROR * kh_size(solution->point[j]);
    kh_probe_set_key(probe, solution);
}

/* From balls as kh_exact_points gives them. */
static kh_status list_points(kh_solution_set *set, const kh_task *task, const kh_exact *exact, acb_srcptr points,
                             long bits, bool with_unit) {
    KH_SCRATCH(scratch);
    kh_probe *probe = kh_probe_new(scratch, task->system);
    kh_solutions simple = {0};
    set->solutions = (kh_solutions){0};
    for (long i = 0; i < fmpq_poly_degree(exact->polynomial); i++, points += exact->count + 1) {
        if (with_unit && cimag(kh_ball_midpoint(points + exact->count - 1)) < 0)
            continue;
        kh_solution solution = solution_from_entries(task, points, bits);
        solution.multiplicity = lround(creal(kh_ball_midpoint(points + exact->count)));
        settle_exact(&solution, probe);
        if (solution.multiplicity == 1)
            KH_PUSH(scratch, simple.at, simple.count, solution);
        else
            KH_PUSH(task->pool, set->solutions.at, set->solutions.count, solution);
    }
    KH_TRY(kh_refine(KH_NEW(scratch, kh_refinement, simple.count), simple, task->pool, task->system, 0, task->context));
    for (long i = 0; i < simple.count; i++)
        KH_PUSH(task->pool, set->solutions.at, set->solutions.count, simple.at[i]);
    return KH_OK;
}

kh_status kh_exact_solutions(kh_solution_set *set, const kh_task *task, const kh_exact *exact, long digits,
                             bool with_unit) {
    KH_SCRATCH(scratch);
    long bits = lround((double)digits * log2(10)) + 4 * task->system->height + 128;
    return list_points(set, task, exact, kh_exact_points(scratch, exact, bits), bits, with_unit);
}

/* They stand only if each gets a box of its own. */
static kh_status roots_from_doubles(kh_solution_set *set, const kh_task *task) {
    KH_SCRATCH(scratch);
    long degree = kh_poly_degree(task->problem->equations->form);
    acb_srcptr roots = kh_roots_in_doubles(scratch, task->problem);
    if (!roots)
        return KH_UNSUITABLE;
    kh_solutions found = {KH_NEW(task->pool, kh_solution, degree), degree};
    for (long i = 0; i < degree; i++) {
        found.at[i] = kh_solution_new(task->pool, 1);
        found.at[i].point[0] = kh_ball_midpoint(roots + i);
    }
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, degree);
    KH_TRY(kh_refine(outcomes, found, task->pool, task->system, 0, task->context));
    for (long i = 0; i < degree; i++)
        if (outcomes[i] != KH_REFINED)
            return KH_UNSUITABLE;
    kh_solutions_merge(&found, 1);
    set->solutions = found;
    return found.count == degree ? KH_OK : KH_UNSUITABLE;
}

static kh_status solve_by_roots(kh_algebraic_result *result, const kh_task *task, long digits) {
    KH_SCRATCH(scratch);
    long bits = lround((double)digits * log2(10)) + ROOT_BITS;
    *result = (kh_algebraic_result){
        .route = "root isolation", .upper = -1, .exact = kh_roots_exactly(task->pool, task->problem)};
    kh_status status = roots_from_doubles(&result->set, task);
    if (status == KH_UNSUITABLE)
        status = list_points(&result->set, task, result->exact, kh_roots_in_balls(scratch, task->problem, bits), bits,
                             false);
    kh_solution_set_tally(&result->set);
    return status;
}

static kh_status exact_boundary(kh_solution_set *set, const kh_task *task, const kh_modular_count *count,
                                kh_budget *budget) {
    KH_SCRATCH(scratch);
    const kh_quotient *quotient = &count->km.quotient;
    kh_separator separator = kh_separator_new(scratch, quotient);
    kh_univariate unused;
    kh_exact *exact;
    long *form = KH_NEW(scratch, long, quotient->count);
    if (!kh_univariate_find(&unused, form, &separator, true))
        return KH_GAVE_UP;
    KH_TRY(kh_exact_over_q(&exact, scratch, count->model,
                           (kh_exact_request){KH_POINTS_OF_X, form, quotient->dimension, true}, budget, task->context));
    acb_srcptr points = kh_exact_points(scratch, exact, 64);
    kh_solutions on_x = {0};
    kh_complex *coordinates = KH_NEW(scratch, kh_complex, exact->count);
    for (long i = 0; i < fmpq_poly_degree(exact->polynomial); i++) {
        for (long j = 0; j < exact->count; j++)
            coordinates[j] = kh_ball_midpoint(points + i * (exact->count + 1) + j);
        KH_PUSH(scratch, on_x.at, on_x.count, kh_boundary_point(task->pool, task->problem, coordinates, 1e-13));
    }
    set->boundary = kh_unreached_points(task->pool, task->system, on_x, set->solutions);
    return KH_OK;
}

/* The same equations over Q, with one more variable for the imaginary unit. */
static kh_problem *with_unit_adjoined(kh_pool *pool, const kh_problem *problem) {
    kh_problem *real = kh_problem_new(pool, &kh_affine_space, kh_ring_extended(pool, problem->variables, 1));
    kh_poly *unit = kh_poly_variable(pool, real->variables, problem->variables->size),
            *relation = kh_poly_new(pool, real->variables);
    kh_polys polys = kh_problem_polynomials(pool, problem);
    for (long i = 0; i < polys.count; i++)
        kh_problem_add_form(real, kh_poly_made_real(pool, unit->ring, polys.at[i]), 0);
    kh_poly_mul(relation, unit, unit);
    kh_poly_add(relation, relation, kh_poly_integer(pool, real->variables, 1));
    kh_problem_add_form(real, relation, 0);
    for (long i = 0; i < problem->nonzero.count; i++)
        kh_problem_add_pole(real, kh_poly_made_real(pool, unit->ring, problem->nonzero.at[i]));
    return real;
}

/* Null unless as many points are known as there are roots. */
static const kh_complex *guessed_roots(kh_pool *pool, const kh_exact *exact, const kh_algebraic_request *request) {
    if (!exact->is_of_values || request->known.count != fmpq_poly_degree(exact->polynomial))
        return NULL;
    kh_complex *roots = KH_NEW(pool, kh_complex, request->known.count);
    for (long i = 0; i < request->known.count; i++)
        for (long j = 0; j < exact->count; j++)
            roots[i] +=
                fmpz_get_d(exact->form + j) * request->known.at[i].point[request->places ? request->places[j] : j];
    return roots;
}

/* Over all roots, an entry adds up to the coefficient of its numerator just below the degree of f. */
static bool known_points_fit(const kh_exact *exact, const kh_task *task, const kh_algebraic_request *request) {
    KH_SCRATCH(scratch);
    kh_solutions known = request->known;
    fmpq *trace = kh_new_rationals(scratch, 1);
    for (long i = 0; i < known.count; i++)
        if (known.at[i].multiplicity != 1 || (task->wants_boxes && known.at[i].standing != KH_CERTIFIED))
            return false;
    for (long j = 0; j < exact->count; j++) {
        kh_complex sum = 0;
        double size = 0;
        for (long i = 0; i < known.count; i++) {
            kh_complex entry = known.at[i].point[request->places ? request->places[j] : j];
            sum += entry;
            size += cabs(entry);
        }
        fmpq_poly_get_coeff_fmpq(trace, exact->numerators + j, known.count - 1);
        if (!isfinite(size) || !(cabs(sum - fmpq_get_d(trace)) <= TRACE_ERROR * size))
            return false;
    }
    return true;
}

static kh_status solve_exactly(kh_algebraic_result *result, const kh_task *task, const kh_modular_count *count,
                               kh_algebraic_request *request) {
    KH_SCRATCH(scratch);
    kh_budget *budget = &request->budget;
    const kh_problem *problem = task->problem;
    bool with_unit = !kh_problem_is_real(problem);
    kh_modular_count over_q = *count;
    if (with_unit && (!kh_problem_has_values(problem) || kh_block_may_vanish(problem, 0) || problem->block_count > 1))
        return KH_GAVE_UP;
    if (with_unit)
        KH_TRY(kh_count_modulo_prime(
            &over_q, scratch,
            kh_model_new(scratch, with_unit_adjoined(scratch, problem), NULL, &task->context->limits, budget), budget,
            task->context));
    if (!over_q.has_univariate)
        return KH_GAVE_UP;
    kh_exact *exact;
    KH_TRY(kh_exact_over_q(&exact, task->pool, over_q.model,
                           (kh_exact_request){over_q.route, over_q.form, over_q.colength, task->wants_boxes}, budget,
                           task->context));
    if (with_unit)
        return kh_exact_solutions(&result->set, task, exact, request->digits, true);
    exact->guesses = guessed_roots(task->pool, exact, request);
    result->exact = exact;
    result->set.is_counted_only = request->may_keep_known && exact->guesses &&
                                  request->known.count == count->colength && count->colength >= DEAR_ROOTS &&
                                  !result->set.boundary_count && known_points_fit(exact, task, request);
    if (request->places || result->set.is_counted_only)
        return KH_OK;
    KH_TRY(kh_exact_solutions(&result->set, task, exact, request->digits, false));
    kh_exact_certify(result->set.solutions, exact, problem);
    return result->set.boundary_count ? exact_boundary(&result->set, task, count, budget) : KH_OK;
}

/* With more equations than unknowns, only exact points certify a box. */
static bool needs_exact_points(const kh_task *task, const kh_algebraic_request *request) {
    return request->wants_exact ||
           (task->system->square.mixing && task->wants_boxes && kh_problem_is_real(task->problem));
}

static kh_status find_points(kh_algebraic_result *result, const kh_task *task, const kh_modular_count *count,
                             kh_algebraic_request *request) {
    const kh_problem *problem = task->problem;
    bool is_check = isfinite(request->budget.left), needs_exact = needs_exact_points(task, request);
    bool may_float = count->has_km && count->distinct == count->colength &&
                     (count->model->inverse || !kh_problem_has_values(problem));
    result->set.is_counted_only = false;
    kh_status status = KH_UNSUITABLE;
    if (may_float && !needs_exact &&
        kh_budget_spend(&request->budget, kh_km_float_cost(&count->km, !kh_problem_is_real(problem)))) {
        status = float_points(&result->set, task, count);
        if (status == KH_OK)
            result->route = "eigenvalues";
    }
    if (status != KH_OK && status != KH_INVALID && request->budget.left > 0) {
        if (is_check && !needs_exact && !request->wants_points)
            request->budget.left = fmin(request->budget.left, EXACT_SHARE);
        status = solve_exactly(result, task, count, request);
        if (status == KH_OK)
            result->route = "exact elimination";
    }
    /* A method that gives up, or that meets a limit as a mere cross-check, still has its count. */
    if (status == KH_INVALID || (status == KH_LIMIT && !is_check))
        return status;
    result->set.is_counted_only |= status != KH_OK;
    if (!result->set.is_counted_only)
        kh_solution_set_tally(&result->set);
    else
        result->set.solutions = result->set.boundary = (kh_solutions){0};
    return KH_OK;
}

/* Either route multiplies matrices with a row for each solution, of which a theorem may tell the number. */
static bool is_hopeless(const kh_problem *problem, const kh_budget *budget) {
    KH_SCRATCH(scratch);
    fmpz *count = kh_new_integers(scratch, 1);
    if (isinf(budget->left) || kh_problem_conditions(problem) != kh_problem_unknowns(problem))
        return false;
    if (!kh_problem_intersection_number(count, problem) && problem->space->degree)
        problem->space->degree(count, problem);
    return kh_km_work(fmpz_get_d(count), problem->coordinates->size) > budget->left;
}

kh_status kh_algebraic_solve(kh_algebraic_result *result, const kh_task *task, kh_algebraic_request request) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = task->problem;
    if (!kh_problem_has_terms(problem))
        return KH_FAIL(task->context->error, KH_LIMIT, KH_NOWHERE,
                       "the method algebraic cannot apply: " KH_LACKS_TERMS);
    if (task->system && !request.degree && isinf(request.budget.left) && kh_is_one_polynomial(problem))
        return solve_by_roots(result, task, request.digits);
    if (is_hopeless(problem, &request.budget))
        return KH_GAVE_UP;
    kh_pool *pool = problem->prime ? task->pool : scratch;
    kh_modular_count count;
    /* On a plain system, KM matrices serve only for eigenvalues and for the bound. */
    bool is_bare = request.wants_count_only || (request.wants_no_bound && !problem->space->has_forms && task->system &&
                                                needs_exact_points(task, &request));
    kh_model *model = is_bare ? kh_model_bare(scratch, problem, &task->context->limits)
                              : kh_model_new(scratch, problem, request.basis, &task->context->limits, &request.budget);
    model->wants_matrices = problem->prime && request.wants_exact;
    double allowance = request.budget.left;
    KH_TRY(kh_count_modulo_prime(&count, pool, model, &request.budget, task->context));
    if (count.has_km && request.degree && request.degree < count.km.degree)
        return KH_FAIL(task->context->error, KH_INVALID, request.degree_place,
                       "degree %ld is too low: the kernel of the KM matrix settles only in degree %ld", request.degree,
                       count.km.degree);
    *result = (kh_algebraic_result){.route = "a count modulo a prime",
                                    .degree = count.has_km ? KH_MAX(count.km.degree, request.degree) : 0,
                                    .upper = count.upper,
                                    .count_work = isinf(allowance) ? 0 : allowance - request.budget.left};
    result->set = (kh_solution_set){.is_counted_only = true,
                                    .is_positive_dimensional = model->has_curve,
                                    .distinct = count.distinct,
                                    .with_multiplicity = count.colength,
                                    .boundary_count = kh_count_boundary(&count)};
    if (count.colength < 0 || count.distinct < 0)
        return KH_OK;
    if (!problem->prime)
        return task->system && !request.wants_count_only ? find_points(result, task, &count, &request) : KH_OK;
    result->route = count.route == KH_IN_AFFINE_CHARTS ? "a Gröbner basis" : "KM matrices";
    result->quotient = count.quotient;
    result->singular = count.singular;
    result->field_points =
        kh_points_in_field(task->pool, &count.quotient, count.has_univariate ? &count.univariate : NULL);
    if (count.has_univariate)
        result->exact =
            kh_exact_from_residues(task->pool, &count.univariate, count.form, kh_problem_has_values(problem));
    return KH_OK;
}
