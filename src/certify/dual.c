/* Mourrain's integration method. A functional L without a constant term is known by its derivatives, so the unknowns
 * are the weights u(j, k) in D_j L = sum over k of u(j, k) L_k, where D_j lowers exponent j. */
#include "certify/dual.h"

#include "poly/residue.h"

bool kh_dual_applies(const kh_problem *problem) {
    return !problem->prime && !problem->slack_bits && (kh_problem_has_values(problem) || !problem->nonzero.count) &&
           kh_problem_has_terms(problem) && kh_problem_is_real(problem) && kh_polys_are_real(problem->nonzero) &&
           kh_polys_are_real(problem->basis);
}

void kh_taylor_coefficient(fmpq_poly_t out, const kh_local_system *local, kh_terms terms, const int *exponents) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *term = kh_new_rational_polys(scratch, 1);
    fmpz *binomial = kh_new_integers(scratch, 1);
    fmpq_poly_zero(out);
    for (long t = 0; t < terms.count; t++) {
        const int *own = terms.exponents + t * terms.width;
        fmpq_poly_set_fmpq(term, terms.coefficients[t].re);
        for (long j = 0; j < terms.width; j++)
            if (own[j] < exponents[j])
                fmpq_poly_zero(term);
        for (long j = 0; j < terms.width && !fmpq_poly_is_zero(term); j++) {
            fmpz_bin_uiui(binomial, own[j], exponents[j]);
            fmpq_poly_scalar_mul_fmpz(term, term, binomial);
            kh_residue_mul(term, term, local->powers + j * (local->degree + 1) + own[j] - exponents[j], local->modulus);
        }
        fmpq_poly_add(out, out, term);
    }
}

static bool have_common_zero(const kh_local_system *local, kh_poly *const *polys, long count) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *common = kh_new_rational_polys(scratch, 2), *value = common + 1;
    fmpq_poly_set(common, local->modulus);
    for (long i = 0; i < count && fmpq_poly_degree(common) > 0; i++) {
        kh_taylor_coefficient(value, local, kh_poly_terms(scratch, polys[i]), KH_NEW(scratch, int, local->width));
        fmpq_poly_gcd(common, common, value);
    }
    return fmpq_poly_degree(common) > 0;
}

/* The first coordinate that is not 0 throughout, or else the last. */
static long chart_of(const kh_exact *points) {
    long chart = 0;
    while (chart < points->count - 1 && fmpq_poly_is_zero(points->numerators + chart))
        chart++;
    return chart;
}

/* A projective point is taken on the cone, where one more equation sets the coordinate of its chart to 1. */
static kh_polys affine_equations(kh_pool *pool, const kh_problem *problem, const kh_exact *points) {
    if (points->is_of_values)
        return kh_problem_polynomials(pool, problem);
    kh_polys equations = {0};
    kh_poly *in_chart = kh_poly_variable(pool, problem->coordinates, chart_of(points));
    kh_poly_sub(in_chart, in_chart, kh_poly_integer(pool, problem->coordinates, 1));
    kh_polys_push(pool, &equations, in_chart);
    kh_polys_append(pool, &equations, kh_exact_equations(pool, problem));
    return equations;
}

bool kh_local_system_init(kh_local_system *local, kh_pool *pool, const kh_problem *problem, const kh_exact *points) {
    KH_SCRATCH(scratch);
    kh_polys equations = affine_equations(scratch, problem, points), all = {0};
    kh_polys_append(scratch, &all, equations);
    kh_polys_append(scratch, &all, problem->nonzero);
    kh_polys_append(scratch, &all, problem->basis);
    long degree = KH_MAX(1, kh_polys_max_degree(all));
    *local = (kh_local_system){points->polynomial,
                               points->count,
                               degree,
                               kh_new_rational_polys(pool, points->count * (degree + 1)),
                               KH_NEW(pool, kh_terms, equations.count),
                               equations.count,
                               .orders = kh_table_new(pool, points->count)};
    for (long i = 0; i < equations.count; i++)
        local->equations[i] = kh_poly_terms(pool, equations.at[i]);
    fmpq_poly_struct *scale = kh_new_rational_polys(scratch, 1);
    fmpq_poly_derivative(scale, local->modulus);
    if (!points->is_of_values)
        fmpq_poly_set(scale, points->numerators + chart_of(points));
    if (!kh_residue_invert(scale, scale, local->modulus))
        return false;
    for (long j = 0; j < local->width; j++) {
        fmpq_poly_struct *powers = local->powers + j * (degree + 1);
        fmpq_poly_one(powers);
        kh_residue_mul(powers + 1, points->numerators + j, scale, local->modulus);
        for (long e = 2; e <= degree; e++)
            kh_residue_mul(powers + e, powers + e - 1, powers + 1, local->modulus);
    }
    for (long i = 0; i < problem->nonzero.count; i++)
        if (have_common_zero(local, problem->nonzero.at + i, 1))
            return false;
    for (long b = 0; points->is_of_values && b < problem->block_count; b++)
        if (kh_block_may_vanish(problem, b) &&
            have_common_zero(local, problem->basis.at + problem->blocks[b].first, problem->blocks[b].count))
            return false;
    return true;
}

/* The exponents that L can have. Its weight at exponent a is that of D_j L at a - e_j, for any j with a_j > 0. */
typedef struct {
    long count, width, multiplicity;
    int *exponents;
    const fmpq_poly_struct **below; /* for a, j and k, the weight of L_k at a - e_j; null for 0 */
    kh_table *places;
} support;

static bool support_init(support *next, kh_pool *pool, const kh_dual *dual, long n, kh_budget *budget) {
    long mu = dual->multiplicity, most = 0;
    for (long k = 0; k < mu; k++)
        most += n * dual->functionals[k].count;
    if (!kh_budget_spend(budget, KH_RESIDUE_WORK * (double)most * (double)(n * mu)))
        return false;
    *next = (support){0,
                      n,
                      mu,
                      KH_NEW(pool, int, (most + 1) * n),
                      KH_NEW(pool, const fmpq_poly_struct *, most *n *mu),
                      kh_table_new(pool, n)};
    for (long k = 0; k < mu; k++)
        for (long t = 0; t < dual->functionals[k].count; t++)
            for (long j = 0; j < n; j++) {
                int *raised = next->exponents + next->count * n;
                memcpy(raised, dual->functionals[k].exponents + t * n, n * sizeof *raised);
                raised[j]++;
                long place = kh_table_add(next->places, raised);
                next->count += place == next->count;
                next->below[(place * n + j) * mu + k] = dual->functionals[k].weights + t;
            }
    return true;
}

static long first_variable(const support *next, long place) {
    long j = 0;
    while (!next->exponents[place * next->width + j])
        j++;
    return j;
}

/* Adds a multiple of the weight of L at an exponent, as D_j L gives it, to a linear form in the unknowns. */
static void add_weight(kh_residue_rows *system, const support *next, long place, long j, const fmpq_poly_t factor) {
    for (long k = 0, mu = next->multiplicity; k < mu; k++)
        if (next->below[(place * next->width + j) * mu + k])
            kh_residue_rows_add(system, j * mu + k, factor, next->below[(place * next->width + j) * mu + k]);
}

/* Of all equations. Each order needs those of the lower ones again, so they are kept. Null past the budget. */
static const fmpq_poly_struct *coefficients_at(kh_local_system *local, const int *exponents, kh_budget *budget) {
    long known = local->orders->count, place = kh_table_find(local->orders, exponents);
    if (place >= 0)
        return local->coefficients[place];
    fmpq_poly_struct *coefficients = kh_new_rational_polys(local->orders->pool, local->equation_count);
    for (long i = 0; i < local->equation_count; i++) {
        if (!kh_budget_spend(budget,
                             (double)local->equations[i].count * kh_residue_work(local->modulus, local->modulus)))
            return NULL;
        kh_taylor_coefficient(coefficients + i, local, local->equations[i], exponents);
    }
    KH_PUSH(local->orders->pool, local->coefficients, known, coefficients);
    kh_table_add(local->orders, exponents);
    return coefficients;
}

/* L is 0 at the known pivots, its derivatives agree on each weight, and it vanishes on the equations. */
static bool impose_conditions(kh_residue_rows *system, const support *next, const kh_dual *dual,
                              kh_local_system *local) {
    KH_SCRATCH(scratch);
    long n = next->width;
    fmpq_poly_struct *one = kh_new_rational_polys(scratch, 2), *minus_one = one + 1;
    fmpq_poly_one(one);
    fmpq_poly_neg(minus_one, one);
    bool is_sound = true;
    for (long k = 0; is_sound && k < dual->multiplicity; k++) {
        long place = kh_table_find(next->places, dual->functionals[k].exponents);
        if (place >= 0)
            add_weight(system, next, place, first_variable(next, place), one);
        is_sound = kh_residue_rows_push(system);
    }
    for (long place = 0; place < next->count; place++)
        for (long first = first_variable(next, place), j = first + 1; is_sound && j < n; j++) {
            if (!next->exponents[place * n + j])
                continue;
            add_weight(system, next, place, first, one);
            add_weight(system, next, place, j, minus_one);
            is_sound = kh_residue_rows_push(system);
        }
    for (long i = 0; is_sound && i < local->equation_count; i++) {
        for (long place = 0; place < next->count; place++) {
            const fmpq_poly_struct *coefficients = coefficients_at(local, next->exponents + place * n, system->budget);
            if (!coefficients)
                return false;
            add_weight(system, next, place, first_variable(next, place), coefficients + i);
        }
        is_sound = kh_residue_rows_push(system);
    }
    return is_sound;
}

/* Enters the weights of the functional that belongs to a solution. */
static bool push_integral(kh_residue_rows *fresh, const support *next, const fmpq_poly_struct *unknowns) {
    for (long place = 0, mu = next->multiplicity; place < next->count; place++)
        for (long j = first_variable(next, place), k = 0; k < mu; k++)
            if (next->below[(place * next->width + j) * mu + k])
                kh_residue_rows_add(fresh, place, unknowns + j * mu + k,
                                    next->below[(place * next->width + j) * mu + k]);
    return kh_residue_rows_push(fresh);
}

static kh_functional functional_of(kh_pool *pool, const support *next, const fmpq_poly_struct *row) {
    long n = next->width, count = 0;
    for (long c = 0; c < next->count; c++)
        count += !fmpq_poly_is_zero(row + c);
    kh_functional functional = {0, KH_NEW(pool, int, count *n), kh_new_rational_polys(pool, count)};
    for (long c = 0; c < next->count; c++) {
        if (fmpq_poly_is_zero(row + c))
            continue;
        memcpy(functional.exponents + functional.count * n, next->exponents + c * n, n * sizeof(int));
        fmpq_poly_set(functional.weights + functional.count++, row + c);
    }
    return functional;
}

long kh_dual_extend(kh_dual *dual, kh_pool *pool, kh_local_system *local, kh_budget *budget) {
    KH_SCRATCH(scratch);
    support next;
    if (!support_init(&next, scratch, dual, local->width, budget))
        return -1;
    kh_residue_rows system = kh_residue_rows_new(scratch, local->width * dual->multiplicity, local->modulus, budget),
                    fresh = kh_residue_rows_new(scratch, next.count, local->modulus, budget);
    if (!impose_conditions(&system, &next, dual, local))
        return -1;
    for (long c = 0; c < system.columns; c++)
        if (!system.rows[c] && !push_integral(&fresh, &next, kh_residue_rows_solution(scratch, &system, c)))
            return -1;
    for (long c = 0; c < fresh.columns; c++)
        if (fresh.rows[c])
            KH_PUSH(pool, dual->functionals, dual->multiplicity, functional_of(pool, &next, fresh.rows[c]));
    return dual->multiplicity - next.multiplicity;
}
