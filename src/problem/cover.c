#include "problem/cover.h"
#include "expression/expand.h"

enum { BITS = 128 };

static long own_count(const kh_problem *problem) {
    return problem->cover->variables->size;
}

/* Whether conjugating, and then negating the `flipped` unknowns, takes the zeros of f to themselves. */
static bool is_symmetric(const kh_poly *f, const bool *flipped) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    bool is_even = true, is_odd = true;
    for (long t = 0; t < terms.count; t++) {
        long degree = 0;
        for (long j = 0; j < terms.width; j++)
            degree += flipped[j] ? terms.exponents[t * terms.width + j] : 0;
        is_even &= fmpq_is_zero(degree % 2 ? terms.coefficients[t].re : terms.coefficients[t].im);
        is_odd &= fmpq_is_zero(degree % 2 ? terms.coefficients[t].im : terms.coefficients[t].re);
    }
    return is_even || is_odd;
}

/* If that map keeps the equations and the box, it fixes the zero: the flipped entries are imaginary, and the rest real.
 */
static bool is_fixed_by_symmetry(const kh_problem *problem, kh_enclosure zero) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size;
    bool *flipped = KH_NEW(scratch, bool, n), is_fixed = zero.is_box && problem->equation_count == n;
    for (long j = 0; j < n; j++) {
        flipped[j] = !arf_is_zero(arb_midref(acb_imagref(zero.balls + j)));
        is_fixed &= !flipped[j] ||
                    (j >= own_count(problem) && problem->cover->added[j - own_count(problem)].kind == KH_ADDED_ROOT &&
                     arf_is_zero(arb_midref(acb_realref(zero.balls + j))));
    }
    for (long i = 0; is_fixed && i < problem->equation_count; i++)
        is_fixed = problem->equations[i].form && is_symmetric(problem->equations[i].form, flipped);
    return is_fixed && !problem->slack_bits;
}

static kh_branch by_sign(const arb_t x) {
    return arb_is_positive(x) ? KH_ON_BRANCH : arb_is_negative(x) ? KH_OFF_BRANCH : KH_UNDECIDED;
}

static kh_branch branch_of_root(const acb_t root, kh_enclosure zero, bool is_fixed) {
    if (!arb_contains_zero(acb_realref(root)))
        return by_sign(acb_realref(root));
    if (zero.has_true_zeros && arf_is_zero(arb_midref(acb_realref(root))) && arf_is_zero(arb_midref(acb_imagref(root))))
        return KH_ON_BRANCH;
    return is_fixed ? by_sign(acb_imagref(root)) : KH_UNDECIDED;
}

/* The other conjugates are at most 2 cos(3 pi / n). */
static kh_branch branch_of_cosine(const acb_t value, long n) {
    KH_SCRATCH(scratch);
    arb_ptr gap = acb_realref(kh_new_balls(scratch, 1));
    fmpq *angle = kh_new_rationals(scratch, 1);
    fmpq_set_si(angle, 2, n);
    arb_cos_pi_fmpq(gap, angle, BITS);
    arb_mul_2exp_si(gap, gap, 1);
    arb_sub(gap, acb_realref(value), gap, BITS);
    return by_sign(gap);
}

kh_branch kh_cover_branch(bool *is_real, const kh_problem *problem, kh_enclosure zero) {
    bool is_fixed = !zero.is_real && is_fixed_by_symmetry(problem, zero);
    kh_branch branch = KH_ON_BRANCH;
    *is_real = zero.is_real || is_fixed;
    for (long j = own_count(problem); j < problem->variables->size; j++) {
        kh_added added = problem->cover->added[j - own_count(problem)];
        kh_branch own = added.kind == KH_ADDED_ROOT     ? branch_of_root(zero.balls + j, zero, is_fixed)
                        : added.kind == KH_ADDED_COSINE ? branch_of_cosine(zero.balls + j, added.index)
                                                        : KH_ON_BRANCH;
        branch = KH_MIN(branch, own);
    }
    return branch;
}

bool kh_cover_seems_on_branch(const kh_problem *problem, acb_srcptr balls) {
    long n = problem->cover->variables->size;
    for (long j = n; j < problem->variables->size; j++)
        if (problem->cover->added[j - n].kind == KH_ADDED_ROOT && arb_contains_zero(acb_realref(balls + j)) &&
            arb_is_negative(acb_imagref(balls + j)))
            return false;
    return true;
}

bool kh_cover_misses_reals(const kh_problem *problem, acb_srcptr balls) {
    for (long j = 0; j < problem->variables->size; j++)
        if ((j < own_count(problem) || problem->cover->added[j - own_count(problem)].kind == KH_ADDED_SINE) &&
            !arb_contains_zero(acb_imagref(balls + j)))
            return true;
    return false;
}

/* From the midpoints. Of c + is and c - is, whose product is 1, the larger has not cancelled. */
static void set_angle(acb_t angle, const acb_t cosine, const acb_t sine, bool is_real, long bits) {
    KH_SCRATCH(scratch);
    acb_ptr turn = kh_new_balls(scratch, 4), back = turn + 1, side = turn + 2, half = turn + 3;
    acb_set(half, cosine);
    acb_set(side, sine);
    if (is_real) {
        arb_zero(acb_imagref(half));
        arb_zero(acb_imagref(side));
    }
    acb_mul_onei(side, side);
    acb_add(turn, half, side, bits);
    acb_sub(back, half, side, bits);
    if (!is_real && cabs(kh_ball_midpoint(back)) > cabs(kh_ball_midpoint(turn)))
        acb_inv(turn, back, bits);
    /* An angle that may be pi is taken to be pi, and not -pi. */
    if (arb_contains_zero(acb_imagref(turn)) && arb_is_negative(acb_realref(turn)))
        arb_zero(acb_imagref(turn));
    acb_get_mid(turn, turn);
    acb_log(half, turn, bits);
    acb_div_onei(angle, half);
    if (is_real)
        arb_zero(acb_imagref(angle));
}

void kh_cover_values(acb_ptr values, const kh_problem *problem, acb_srcptr balls, bool is_real, long bits) {
    long n = own_count(problem);
    _acb_vec_set(values, balls, n);
    for (long j = n; j < problem->variables->size; j++) {
        kh_added added = problem->cover->added[j - n];
        if (added.kind != KH_ADDED_SINE)
            continue;
        set_angle(values + added.index, balls + added.index, balls + j, is_real, bits);
        acb_add_error_mag(values + added.index, arb_radref(acb_realref(balls + j)));
        acb_add_error_mag(values + added.index, arb_radref(acb_realref(balls + added.index)));
    }
    for (long j = 0; is_real && j < n; j++)
        arf_zero(arb_midref(acb_imagref(values + j)));
}

void kh_cover_objective(acb_t value, const kh_problem *problem, acb_srcptr balls, bool is_real, long bits) {
    KH_SCRATCH(scratch);
    const kh_cover *cover = problem->cover;
    long n = problem->variables->size;
    acb_ptr point = kh_new_balls(scratch, n + 2), weight = point + n, logarithm = weight + 1;
    _acb_vec_set(point, balls, n);
    for (long j = 0; is_real && j < n; j++)
        if (arb_contains_zero(acb_imagref(point + j)))
            arb_zero(acb_imagref(point + j));
    kh_expression_values(value, (kh_expressions){(const kh_expression *[]){cover->objective}, 1}, point,
                         problem->parameters, bits);
    for (long k = 0; k < cover->weights.count; k++) {
        kh_expression_values(weight, (kh_expressions){cover->weights.at + k, 1}, point, problem->parameters, bits);
        kh_expression_values(logarithm, (kh_expressions){cover->arguments.at + k, 1}, point, problem->parameters, bits);
        /* What may lie on the cut is taken to lie on it, where the principal argument is pi. */
        if (arb_contains_zero(acb_imagref(logarithm)) && arb_is_negative(acb_realref(logarithm)))
            arb_zero(acb_imagref(logarithm));
        acb_log(logarithm, logarithm, bits);
        acb_addmul(value, weight, logarithm, bits);
    }
}

bool kh_cover_is_rational(const kh_problem *problem) {
    return !problem->cover || problem->variables->size == own_count(problem) ||
           problem->cover->added->kind == KH_ADDED_MULTIPLIER;
}

long kh_problem_determining(const kh_problem *problem) {
    return problem->cover && kh_cover_is_rational(problem)
               ? own_count(problem)
               : (kh_problem_has_values(problem) ? problem->variables : problem->coordinates)->size;
}

const kh_problem *kh_problem_as_typed(kh_pool *pool, const kh_problem *problem) {
    if (!problem->cover)
        return problem;
    kh_problem *typed = kh_problem_new(pool, problem->space, (kh_ring *)problem->cover->variables);
    typed->name = problem->name;
    typed->prime = problem->prime;
    typed->cover = problem->cover;
    typed->parameters = problem->parameters;
    typed->slopes = problem->slopes;
    typed->symmetries = problem->symmetries;
    typed->symmetry_count = problem->symmetry_count;
    typed->equation_count = problem->cover->stated_equations;
    typed->equations = problem->equations;
    return typed;
}

const kh_problem *kh_cover_where_rank_is_full(kh_pool *pool, const kh_problem *problem, bool keeps_gradient) {
    const kh_cover *cover = problem->cover;
    kh_poly *minor =
        cover->rank && kh_problem_has_terms(problem)
            ? kh_expression_expand(pool, cover->rank, problem->variables, problem->parameters).terms.numerator
            : NULL;
    if (!minor)
        return NULL;
    kh_problem *part = kh_problem_new(pool, problem->space, problem->variables);
    part->prime = problem->prime;
    kh_polys_append(pool, &part->nonzero, problem->nonzero);
    kh_problem_add_pole(part, minor);
    if (kh_poly_is_zero(minor))
        kh_problem_add_form(part, kh_poly_integer(pool, part->variables, 1), 0);
    long count = keeps_gradient ? problem->equation_count : KH_MIN(cover->stated_equations, problem->equation_count);
    for (long i = 0; i < count; i++)
        kh_problem_add_form(part, problem->equations[i].form, 0);
    return part;
}
