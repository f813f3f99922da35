#include "algebraic/count.h"
#include "problem/cover.h"

enum { CHART_ATTEMPTS = 3, PRIME_ATTEMPTS = 20, CHECK_PRIME_BITS = 31, SMALL_BEZOUT = 64 };

/* For the isolated solutions beside a curve: in a cross-check, and where the job names the method. */
static const double ISOLATED_SHARE = 5e8, NAMED_ISOLATED_SHARE = 1e10;

/* Of the work of a climb, for a look beforehand at whether there is a curve. */
static const double CURVE_SHARE = 0.1;

/* With spare equations, nothing foretells a curve at infinity, on which a climb never settles. So it gets a fixed
 * allowance, and this many times the work of a square system with as many solutions. */
static const double SPARE_CLIMB = 1e8, SPARE_CLIMB_FACTOR = 100;

double kh_km_work(double points, long coordinates) {
    return points * points * (double)coordinates * (20 + points / 50);
}

static double km_work(const kh_model *model, double size) {
    return kh_km_work(size, model->km.system ? model->km.system->size : 0);
}

/* What a climb costs at least, if the equations are general. */
static double least_km_work(const kh_model *model) {
    return km_work(model, model->expected);
}

/* Leaves `has_km` false if the climb does not settle, under a few charts and primes. */
static kh_status try_km(kh_modular_count *count, kh_pool *pool, kh_budget *budget, kh_context *context) {
    kh_model *model = count->model;
    const kh_problem *problem = model->problem;
    if (!model->km.system || kh_problem_conditions(problem) < kh_problem_unknowns(problem))
        return KH_OK;
    double size = model->expected;
    if (kh_problem_conditions(problem) == kh_problem_unknowns(problem) && problem->space->is_parameterised) {
        if (least_km_work(model) > budget->left)
            return KH_GAVE_UP;
        KH_TRY(kh_limit_matrix(model->limits, size * (double)model->km.system->size, size, context->error));
    }
    for (int attempt = 0; attempt < CHART_ATTEMPTS && !count->has_km && (!attempt || problem->prime || size < 1000);
         attempt++) {
        kh_prime prime = kh_model_prime(model, KH_FAST_PRIME_BITS, &context->random);
        kh_model_choose_chart(model, &context->random);
        kh_status status = kh_km_modular(&count->km, pool, &model->km, &prime, budget, context->error);
        if (status != KH_UNSUITABLE)
            KH_TRY(status);
        count->has_km = status == KH_OK;
    }
    if (count->has_km && (!problem->space->has_map || (model->inverse && !problem->ideal.count &&
                                                       problem->equation_count == problem->variables->size)))
        count->upper = count->km.quotient.dimension;
    return KH_OK;
}

static void count_roots(kh_modular_count *count, kh_pool *pool) {
    nmod_poly_struct *repeated = kh_new_residue_polys(pool, 1, count->quotient.prime.mod.n);
    nmod_poly_div(repeated, count->univariate.characteristic, count->univariate.polynomial);
    nmod_poly_gcd(repeated, repeated, count->univariate.polynomial);
    count->distinct = nmod_poly_degree(count->univariate.polynomial);
    count->singular = nmod_poly_degree(repeated);
}

static void separate(kh_modular_count *count, kh_pool *pool, kh_budget *budget) {
    const kh_quotient *quotient = &count->quotient;
    double size = (double)quotient->dimension;
    count->colength = quotient->dimension;
    count->has_univariate = false;
    if (!kh_budget_spend(budget, size * size *
                                     (10 * (double)quotient->count + 3 * size * kh_residues_cost(quotient->prime.mod))))
        return;
    kh_separator separator = kh_separator_new(pool, quotient);
    count->form = KH_NEW(pool, long, quotient->count);
    separator.determining = count->model->problem->cover ? kh_problem_determining(count->model->problem) : 0;
    count->has_univariate =
        kh_univariate_find(&count->univariate, count->form, &separator, !count->model->problem->prime);
    if (count->has_univariate) {
        count_roots(count, pool);
        return;
    }
    count->distinct = kh_separator_distinct(&separator);
    count->singular = kh_separator_singular(&separator);
}

/* Whether at each point one of the polynomials does not vanish. */
static bool never_all_vanish(const kh_modular_count *count, const nmod_poly_struct *values, kh_polys polys) {
    KH_SCRATCH(scratch);
    const nmod_poly_struct *f = count->univariate.polynomial;
    nmod_poly_struct *common = kh_new_residue_polys(scratch, 2, f->mod.n), *value = common + 1;
    nmod_poly_set(common, f);
    for (long i = 0; i < polys.count && nmod_poly_degree(common) > 0; i++)
        if (kh_univariate_evaluate(value, polys.at[i], values, f, &count->quotient.prime))
            nmod_poly_gcd(common, common, value);
    return nmod_poly_degree(common) == 0;
}

/* A restricted variety is known only by some of its relations, so its points must be tried in the equations. */
static bool solve_restriction(const kh_modular_count *count) {
    KH_SCRATCH(scratch);
    if (!count->has_univariate || count->distinct != count->colength)
        return !count->colength;
    const nmod_poly_struct *values = kh_univariate_values(scratch, &count->univariate),
                           *f = count->univariate.polynomial;
    nmod_poly_struct *value = kh_new_residue_polys(scratch, 1, f->mod.n);
    kh_polys polys = kh_problem_polynomials(scratch, count->model->problem);
    for (long i = 0; count->colength && i < polys.count; i++)
        if (!kh_univariate_evaluate(value, polys.at[i], values, f, &count->quotient.prime) || !nmod_poly_is_zero(value))
            return false;
    return true;
}

static bool are_all_solutions(const kh_modular_count *count) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = count->model->problem;
    bool may_vanish = kh_block_may_vanish(problem, 0);
    if (!count->colength || (!may_vanish && !problem->nonzero.count))
        return true;
    if (!count->has_univariate)
        return false;
    const nmod_poly_struct *values = kh_univariate_values(scratch, &count->univariate);
    for (long i = 0; i < problem->nonzero.count; i++)
        if (!never_all_vanish(count, values, (kh_polys){problem->nonzero.at + i, 1}))
            return false;
    return !may_vanish || never_all_vanish(count, values, problem->basis);
}

static bool answer_by_km(kh_modular_count *count, kh_pool *pool, kh_budget *budget) {
    const kh_problem *problem = count->model->problem;
    if (!count->has_km)
        return false;
    count->route = kh_problem_has_values(problem) ? KH_PULLED_BACK : KH_POINTS_OF_X;
    count->quotient = count->km.quotient;
    if (count->route == KH_PULLED_BACK &&
        !kh_model_pull_back(&count->quotient, pool, count->model, &count->km.quotient))
        return false;
    /* The inverse map is defined at every point, so none has two preimages. */
    count->upper = count->km.quotient.dimension;
    separate(count, pool, budget);
    return are_all_solutions(count) && (!kh_problem_is_restricted(problem) || solve_restriction(count));
}

static kh_status answer_in_charts(kh_modular_count *count, kh_pool *pool, kh_budget *budget, kh_context *context) {
    kh_model *model = count->model;
    kh_chart_result charts;
    kh_status status = KH_UNSUITABLE;
    kh_model_polynomials(model);
    if (!model->km.chart)
        kh_model_choose_chart(model, &context->random);
    for (int attempt = 0; attempt < PRIME_ATTEMPTS && status == KH_UNSUITABLE; attempt++) {
        kh_prime prime = kh_model_prime(model, CHECK_PRIME_BITS, &context->random);
        status = kh_solve_in_charts(&charts, pool, model, &prime,
                                    (kh_chart_request){model->wants_matrices, context->threads, NULL}, budget,
                                    context->error);
    }
    if (status == KH_UNSUITABLE)
        return KH_FAIL(context->error, KH_INVALID, KH_NOWHERE, "the prime divides a denominator of the equations");
    KH_TRY(status);
    count->route = KH_IN_AFFINE_CHARTS;
    count->colength = charts.colength;
    count->distinct = -1;
    count->has_univariate = charts.form != NULL;
    count->form = charts.form;
    count->univariate = charts.univariate;
    count->quotient = charts.quotient;
    if (count->has_univariate)
        count_roots(count, pool);
    else if (charts.colength >= 0 && charts.has_matrices)
        separate(count, pool, budget);
    return KH_OK;
}

/* A plain system often has curves at infinity, so its affine count comes first and tells whether a climb will pay. */
static kh_status count_plain(kh_modular_count *count, kh_pool *pool, kh_budget *budget, kh_context *context) {
    const kh_model *model = count->model;
    KH_TRY(answer_in_charts(count, pool, budget, context));
    bool is_square = model->problem->equation_count == model->problem->variables->size;
    if (model->problem->prime || count->colength < 0 ||
        (is_square && (double)count->colength < model->expected && model->expected > SMALL_BEZOUT))
        return KH_OK;
    kh_budget share = {
        fmin(budget->left,
             is_square ? INFINITY : SPARE_CLIMB + SPARE_CLIMB_FACTOR * km_work(model, (double)count->colength))};
    double before = share.left;
    if (try_km(count, pool, &share, context) != KH_OK)
        count->has_km = false;
    if (isfinite(before))
        kh_budget_spend(budget, before - share.left);
    return KH_OK;
}

/* A climb learns of a curve only by growing far past the expected size. In the variables, one may show at once. */
static bool shows_curve(kh_modular_count *count, kh_pool *pool, const kh_budget *budget, kh_context *context) {
    const kh_model *model = count->model;
    if (!model->problem->space->has_map || !model->km.system)
        return false;
    kh_budget share = {CURVE_SHARE * fmin(budget->left, least_km_work(model))};
    kh_modular_count trial = *count;
    if (answer_in_charts(&trial, pool, &share, context) != KH_OK || trial.colength >= 0)
        return false;
    *count = trial;
    return true;
}

static kh_status count_on_variety(kh_modular_count *count, kh_pool *pool, kh_budget *budget, kh_context *context) {
    if (shows_curve(count, pool, budget, context))
        return KH_OK;
    KH_TRY(try_km(count, pool, budget, context));
    return answer_by_km(count, pool, budget) ? KH_OK : answer_in_charts(count, pool, budget, context);
}

/* It takes eliminations, which can cost far more than the count that found the curve. Past its share, it leaves the
 * colength at -1. */
static void count_isolated(kh_modular_count *count, kh_pool *pool, kh_budget *budget, kh_context *context) {
    kh_budget share = {isinf(budget->left) ? NAMED_ISOLATED_SHARE : fmin(budget->left, ISOLATED_SHARE)};
    double before = share.left;
    count->has_km = false;
    kh_model_choose_chart(count->model, &context->random);
    if (answer_in_charts(count, pool, &share, context) == KH_OK)
        kh_budget_spend(budget, before - share.left);
}

kh_status kh_count_modulo_prime(kh_modular_count *count, kh_pool *pool, kh_model *model, kh_budget *budget,
                                kh_context *context) {
    const kh_problem *problem = model->problem;
    *count = (kh_modular_count){.model = model, .upper = -1, .distinct = -1};
    KH_TRY((!problem->space->has_forms ? count_plain : count_on_variety)(count, pool, budget, context));
    model->has_curve = count->colength < 0;
    if (model->has_curve && kh_problem_conditions(problem) >= kh_problem_unknowns(problem))
        count_isolated(count, pool, budget, context);
    return KH_OK;
}

/* The images are the values of a general quotient of linear forms, which are counted by the rank of its powers. */
static long count_images(const kh_modular_count *count) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = count->model->problem;
    const nmod_poly_struct *f = count->univariate.polynomial,
                           *values = kh_univariate_values(scratch, &count->univariate);
    nmod_poly_struct *sums = kh_new_residue_polys(scratch, 3, f->mod.n), *value = sums + 2;
    kh_random random = kh_random_stream(f->mod.n, 0);
    for (long j = 0; j < problem->basis.count; j++) {
        kh_univariate_evaluate(value, problem->basis.at[j], values, f, &count->quotient.prime);
        nmod_poly_scalar_addmul_nmod(sums, value, kh_random_below(&random, f->mod.n));
        nmod_poly_scalar_addmul_nmod(sums + 1, value, kh_residue_of(count->model->km.chart[j], f->mod));
    }
    if (nmod_poly_is_zero(sums + 1) || !nmod_poly_invmod(sums + 1, sums + 1, f))
        return count->distinct;
    nmod_poly_mulmod(sums, sums, sums + 1, f);
    kh_residues powers = kh_residues_new(scratch, count->distinct, count->distinct);
    nmod_poly_one(value);
    for (long k = 0; k < powers.rows; k++, nmod_poly_mulmod(value, value, sums, f))
        _nmod_vec_set(kh_row(powers, k), value->coeffs, value->length);
    kh_echelon echelon = kh_echelon_new(scratch, powers.columns, f->mod);
    return kh_echelon_add(&echelon, powers);
}

long kh_count_boundary(const kh_modular_count *count) {
    KH_SCRATCH(scratch);
    if (!count->model->problem->space->has_map || count->model->problem->ideal.count || !count->has_km ||
        count->route != KH_IN_AFFINE_CHARTS || count->distinct < 0)
        return 0;
    kh_modular_count on_x = {.model = count->model, .quotient = count->km.quotient};
    separate(&on_x, scratch, &KH_UNLIMITED);
    /* In a tiny field a general quotient takes too few values. */
    bool can_tell = count->has_univariate && count->distinct > 0 &&
                    count->quotient.prime.mod.n > (ulong)(100 * count->distinct * count->distinct);
    return KH_MAX(0, on_x.distinct - (can_tell ? count_images(count) : count->distinct));
}

long kh_prime_bound(const kh_problem *problem, kh_basis *basis, kh_budget budget, kh_context *context) {
    KH_SCRATCH(scratch);
    kh_modular_count count = {.model = kh_model_new(scratch, problem, basis, &context->limits, &budget), .upper = -1};
    if (kh_problem_is_multiprojective(problem))
        return kh_bound_in_charts(count.model, &budget, context);
    if (try_km(&count, scratch, &budget, context) == KH_OK && count.upper < 0)
        answer_by_km(&count, scratch, &(kh_budget){0});
    return count.upper;
}
