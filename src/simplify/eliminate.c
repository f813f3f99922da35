#include "simplify/eliminate.h"

#include "simplify/relations.h"
#include "space/plain.h"

/* For all the rounds; the last one that fits stands. A term of a substitution takes about this much of it. */
static const double BUDGET = 3e8, WORK_PER_PRODUCT = 200;
/* Past this degree the terms of a power of a linear form cancel too badly to be evaluated in doubles. */
enum { MAX_DEGREE = 12 };

/* A system in the given ring. Its rows and the relations x_j = values[j] generate the ideal of the equations. */
typedef struct {
    kh_polys rows, poles, values;
    long *origins; /* the equation that each row stands for */
    bool *is_gone;
    long variables_left;
    /* A linear relation was a combination of rows. One of them may then vanish on it and still be needed to imply it,
     * as x l is for l = (x l + l) - x l. So from then on no equation is redundant. */
    bool has_combined;
} stage;

static void drop_dependent(stage *system, bool *is_redundant, kh_pool *pool, kh_budget *budget) {
    kh_poly **remainders = kh_low_remainders(pool, system->rows, 0, budget);
    long count = 0;
    for (long i = 0; i < system->rows.count; i++) {
        if (remainders[i] || kh_poly_is_zero(system->rows.at[i])) {
            is_redundant[system->origins[i]] = true;
            continue;
        }
        system->rows.at[count] = system->rows.at[i];
        system->origins[count++] = system->origins[i];
    }
    system->rows.count = count;
}

static bool has_linear_row(const stage *system) {
    for (long i = 0; i < system->rows.count; i++)
        if (kh_poly_degree(system->rows.at[i]) == 1)
            return true;
    return false;
}

static void uncover_linear_rows(stage *system, kh_pool *pool, kh_budget *budget) {
    kh_poly **remainders = kh_low_remainders(pool, system->rows, 2, budget);
    for (long i = 0; i < system->rows.count; i++)
        if (remainders[i] && kh_poly_degree(remainders[i]) == 1)
            system->rows.at[i] = remainders[i];
    system->has_combined = true;
}

/* How much a substitution for each variable fills in: the degrees of the nonlinear terms that it divides, summed. */
static long *fill_ins(kh_pool *pool, const stage *system) {
    long *fill = KH_NEW(pool, long, system->values.count);
    for (long i = 0; i < system->rows.count; i++) {
        KH_SCRATCH(scratch);
        kh_terms terms = kh_poly_terms(scratch, system->rows.at[i]);
        for (const int *term = terms.exponents; term < terms.exponents + terms.count * terms.width; term += terms.width)
            for (long j = 0, degree = kh_exponent_sum(term, terms.width); degree > 1 && j < terms.width; j++)
                fill[j] += term[j] * degree;
    }
    return fill;
}

static bool coefficient_of(kh_number *out, const kh_poly *f, const kh_poly *variable) {
    fmpq_mpoly_get_coeff_fmpq_monomial(out->re, f->re, variable->re, f->ring->context);
    return !kh_number_is_zero(out);
}

/* The variable that fills in least, and of those the one with the largest coefficient, which keeps values small. */
static long choose_pivot(const kh_poly *row, kh_polys variables, const long *fill) {
    KH_SCRATCH(scratch);
    kh_number *own = kh_new_numbers(scratch, 2), *best = own + 1;
    long pivot = -1;
    for (long j = 0; j < variables.count; j++) {
        if (!coefficient_of(own, row, variables.at[j]))
            continue;
        fmpq_abs(own->re, own->re);
        if (pivot < 0 || fill[j] < fill[pivot] || (fill[j] == fill[pivot] && fmpq_cmp(own->re, best->re) > 0)) {
            pivot = j;
            kh_number_set(best, own);
        }
    }
    return pivot;
}

/* Adds multiples of `row` to the linear polynomials of a list, so that the variable leaves them. */
static void clear_variable(kh_polys list, const kh_poly *row, const kh_poly *variable, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_number *scale = kh_new_numbers(scratch, 2), *factor = scale + 1;
    coefficient_of(scale, row, variable);
    kh_number_inv(scale, scale);
    kh_number_neg(scale, scale);
    for (long i = 0; i < list.count; i++) {
        if (!coefficient_of(factor, list.at[i], variable))
            continue;
        kh_number_mul(factor, factor, scale);
        kh_poly_add_scaled(list.at[i], row, factor);
        kh_budget_spend(budget, kh_addition_work(list.at[i]));
    }
}

/* Gauss-Jordan elimination on the linear rows, which leaves one variable at least. Marks the rows that it uses up. */
static void solve_linear_rows(stage *system, bool *is_used, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_polys variables = kh_ring_variables(scratch, system->values.at[0]->ring), linear = {0};
    const long *order = kh_simplest_first(scratch, system->rows), *fill = fill_ins(scratch, system);
    for (long i = 0; i < system->rows.count && kh_poly_degree(system->rows.at[order[i]]) <= 1; i++)
        kh_polys_push(scratch, &linear, kh_poly_copy(scratch, system->rows.at[order[i]]));
    for (long i = 0; i < linear.count && system->variables_left > 1 && budget->left >= 0; i++) {
        long pivot = choose_pivot(linear.at[i], variables, fill);
        if (pivot < 0)
            continue;
        clear_variable(system->values, linear.at[i], variables.at[pivot], budget);
        clear_variable((kh_polys){linear.at + i + 1, linear.count - i - 1}, linear.at[i], variables.at[pivot], budget);
        is_used[order[i]] = system->is_gone[pivot] = true;
        system->variables_left--;
    }
}

/* Null if that is past the budget, or the degree is too high. */
static kh_poly *substituted(kh_pool *pool, const kh_poly *f, const stage *system, kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    if (kh_poly_degree(f) > MAX_DEGREE)
        return NULL;
    for (const int *term = terms.exponents; term < terms.exponents + terms.count * terms.width; term += terms.width) {
        double products = 1, work = WORK_PER_PRODUCT;
        for (long j = 0; j < terms.width; j++) {
            long length = term[j] && system->is_gone[j] ? kh_poly_length(system->values.at[j]) : 0;
            products *= length ? kh_binomial(length + term[j] - 1, term[j]) : 1;
            work += length ? term[j] * kh_addition_work(system->values.at[j]) / (double)length : 0;
        }
        products = fmin(products, kh_binomial(system->variables_left + kh_poly_degree(f), kh_poly_degree(f)));
        if (!kh_budget_spend(budget, products * work))
            return NULL;
    }
    return kh_poly_composed(pool, f, system->values.at);
}

static stage stage_copy(kh_pool *pool, const stage *system) {
    stage copy = *system;
    copy.rows.at = KH_COPY(pool, kh_poly *, system->rows.at, system->rows.count);
    copy.origins = KH_COPY(pool, long, system->origins, system->rows.count);
    copy.is_gone = KH_COPY(pool, bool, system->is_gone, system->values.count);
    copy.poles = copy.values = (kh_polys){0};
    for (long j = 0; j < system->values.count; j++)
        kh_polys_push(pool, &copy.values, kh_poly_copy(pool, system->values.at[j]));
    return copy;
}

/* False, with nothing changed, if there is no linear row or the round cannot be finished. */
static bool take_round(stage *system, bool *is_redundant, long equation_count, kh_pool *pool, kh_budget *budget) {
    stage next = stage_copy(pool, system);
    bool *is_used = KH_NEW(pool, bool, next.rows.count);
    if (!has_linear_row(&next))
        uncover_linear_rows(&next, pool, budget);
    if (!has_linear_row(&next))
        return false;
    solve_linear_rows(&next, is_used, budget);
    if (next.variables_left == system->variables_left)
        return false;
    long count = 0;
    for (long i = 0; i < next.rows.count; i++) {
        if (is_used[i])
            continue;
        next.origins[count] = next.origins[i];
        next.rows.at[count] = substituted(pool, next.rows.at[i], &next, budget);
        if (!next.rows.at[count++])
            return false;
    }
    next.rows.count = count;
    for (long i = 0; i < system->poles.count; i++) {
        kh_poly *pole = substituted(pool, system->poles.at[i], &next, budget);
        if (!pole || kh_poly_is_zero(pole))
            return false;
        kh_polys_push(pool, &next.poles, pole);
    }
    drop_dependent(&next, next.has_combined ? KH_NEW(pool, bool, equation_count) : is_redundant, pool, budget);
    if (next.has_combined && next.rows.count < count)
        return false;
    *system = next;
    return true;
}

static void move_to_own_ring(kh_elimination *out, kh_pool *pool, const stage *system, const kh_ring *given) {
    KH_SCRATCH(scratch);
    const char **names = KH_NEW(pool, const char *, given->size);
    long *places = KH_NEW(scratch, long, given->size), count = 0;
    for (long j = 0; j < given->size; j++) {
        places[j] = system->is_gone[j] ? -1 : count;
        if (system->is_gone[j])
            continue;
        names[count] = given->names[j];
        KH_PUSH(pool, out->survivors, count, j);
    }
    kh_ring *ring = kh_ring_new(pool, count, names);
    out->problem = kh_problem_new(pool, &kh_affine_space, ring);
    for (long i = 0; i < system->rows.count; i++)
        kh_problem_add_form(out->problem, kh_poly_moved(pool, ring, system->rows.at[i], places), 0);
    for (long i = 0; i < system->poles.count; i++)
        kh_problem_add_pole(out->problem, kh_poly_moved(scratch, ring, system->poles.at[i], places));
    for (long j = 0; j < given->size; j++)
        kh_polys_push(pool, &out->values, kh_poly_moved(pool, ring, system->values.at[j], places));
}

kh_elimination kh_eliminate(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size, m = problem->equation_count;
    kh_elimination out = {.is_redundant = KH_NEW(pool, bool, m)};
    kh_budget budget = {BUDGET};
    stage system = {.poles = problem->nonzero,
                    .values = kh_ring_variables(scratch, problem->variables),
                    .origins = KH_NEW(scratch, long, m),
                    .is_gone = KH_NEW(scratch, bool, n),
                    .variables_left = n};
    for (long i = 0; i < m; i++) {
        kh_polys_push(scratch, &system.rows, problem->equations[i].form);
        system.origins[i] = i;
    }
    drop_dependent(&system, out.is_redundant, scratch, &budget);
    while (kh_polys_max_degree(system.rows) > 1 && take_round(&system, out.is_redundant, m, scratch, &budget))
        ;
    if (system.variables_left < n)
        move_to_own_ring(&out, pool, &system, problem->variables);
    return out;
}
