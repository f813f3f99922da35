#include "solutions/exact.h"

#include "base/parallel.h"
#include "poly/roots.h"
#include "problem/square.h"

enum { ZERO_BITS = 200, MAX_DOUBLINGS = 12, THREADED_DEGREE = 16, WORK_PER_WORD = 4 };

kh_exact *kh_exact_new(kh_pool *pool, long count, bool is_of_values) {
    fmpq_poly_struct *polys = kh_new_rational_polys(pool, count + 2);
    kh_exact exact = {count, is_of_values, kh_new_integers(pool, count), polys, polys + 1, polys + 1 + count, NULL, 1};
    return KH_COPY(pool, kh_exact, &exact, 1);
}

kh_polys kh_exact_equations(kh_pool *pool, const kh_problem *problem) {
    if (!problem->space->relations)
        return kh_problem_polynomials(pool, problem);
    kh_polys equations = problem->space->relations(pool, problem);
    for (long i = 0; i < problem->equation_count; i++)
        kh_polys_push(pool, &equations, problem->equations[i].form);
    return equations;
}

/* The numerators and f', over one denominator. */
static fmpz_poly_struct *integer_entries(kh_pool *pool, const kh_exact *exact) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *derivative = kh_new_rational_polys(scratch, 2), *scaled = derivative + 1;
    fmpz *common = kh_new_integers(scratch, 1);
    fmpz_poly_struct *entries = kh_new_integer_polys(pool, exact->count + 1);
    fmpq_poly_derivative(derivative, exact->polynomial);
    fmpz_set(common, derivative->den);
    for (long j = 0; j < exact->count; j++)
        fmpz_lcm(common, common, exact->numerators[j].den);
    for (long j = 0; j <= exact->count; j++) {
        fmpq_poly_scalar_mul_fmpz(scaled, j < exact->count ? exact->numerators + j : derivative, common);
        fmpq_poly_get_numerator(entries + j, scaled);
    }
    return entries;
}

typedef struct {
    kh_polys equations;
    fmpz_poly_struct *const *entries;
    const fmpz_poly_struct *f;
    long root; /* the entry that is T itself, or -1 */
    bool *vanish;
} substitution;

static long root_entry(const kh_exact *exact) {
    long root = -1;
    for (long j = 0; j < exact->count; j++) {
        if (!fmpz_is_zero(exact->form + j) && (root >= 0 || !fmpz_is_one(exact->form + j)))
            return -1;
        root = fmpz_is_one(exact->form + j) ? j : root;
    }
    return root;
}

/* Makes a form homogeneous in its variables other than `root`, with the least powers of the last. */
static void leave_out_of_degree(fmpz_mpoly_t form, long root, const kh_ring *ring) {
    KH_SCRATCH(scratch);
    const fmpz_mpoly_ctx_struct *context = ring->context->zctx;
    ulong *exponents = KH_NEW(scratch, ulong, ring->size), *last = exponents + ring->size - 1, least = UWORD_MAX;
    for (long i = 0; i < form->length; i++) {
        fmpz_mpoly_get_term_exp_ui(exponents, form, i, context);
        least = KH_MIN(least, *last + exponents[root]);
    }
    for (long i = 0; i < form->length; i++) {
        fmpz_mpoly_get_term_exp_ui(exponents, form, i, context);
        *last += exponents[root] - least;
        fmpz_mpoly_set_term_exp_ui(form, i, exponents, context);
    }
    fmpz_mpoly_sort_terms(form, context);
}

static void substitute(void *subject, long index) {
    KH_SCRATCH(scratch);
    const substitution *all = subject;
    const kh_poly *equation = all->equations.at[index];
    kh_poly *form = kh_poly_homogenised(scratch, kh_ring_extended(scratch, equation->ring, 1), equation);
    if (all->root >= 0)
        leave_out_of_degree(form->re->zpoly, all->root, form->ring);
    fmpz_poly_struct *value = kh_new_integer_polys(scratch, 2), *quotient = value + 1;
    all->vanish[index] =
        kh_poly_is_real(form) &&
        fmpz_mpoly_compose_fmpz_poly(value, form->re->zpoly, all->entries, form->ring->context->zctx) &&
        fmpz_poly_divides(quotient, value, all->f);
}

bool kh_exact_solves(const kh_exact *exact, kh_polys equations) {
    KH_SCRATCH(scratch);
    fmpz_poly_struct *f = kh_new_integer_polys(scratch, 3), *form = f + 1, *quotient = f + 2,
                     *entries = integer_entries(scratch, exact);
    fmpq_poly_get_numerator(f, exact->polynomial);
    fmpz_poly_primitive_part(f, f);
    if (fmpz_poly_degree(f) < 1)
        return fmpz_poly_degree(f) == 0;
    fmpz_poly_struct **arguments = KH_NEW(scratch, fmpz_poly_struct *, exact->count + 1);
    fmpz_poly_shift_left(form, entries + exact->count, 1);
    for (long j = 0; j <= exact->count; j++) {
        arguments[j] = entries + j;
        if (j < exact->count)
            fmpz_poly_scalar_submul_fmpz(form, entries + j, exact->form + j);
    }
    if (!fmpz_poly_is_squarefree(f) || !fmpz_poly_divides(quotient, form, f))
        return false;
    for (long i = 0; i < equations.count; i++)
        if (equations.at[i]->ring->size != exact->count)
            return false;
    bool *vanish = KH_NEW(scratch, bool, equations.count);
    long root = root_entry(exact);
    if (root >= 0) {
        fmpz_poly_zero(entries + root);
        fmpz_poly_set_coeff_si(entries + root, 1, 1);
    }
    kh_parallel(equations.count, exact->threads, substitute, &(substitution){equations, arguments, f, root, vanish});
    return !memchr(vanish, 0, equations.count);
}

/* A term of degree d becomes a polynomial d times as long as f, with numbers d times as long. */
double kh_exact_check_work(const kh_exact *exact, kh_polys equations) {
    const fmpq_poly_struct *f = exact->polynomial;
    double words = (double)(f->length * (1 + _fmpz_vec_max_limbs(f->coeffs, f->length))), work = 0;
    for (long i = 0; i < equations.count && (exact->count > 1 || root_entry(exact) < 0); i++)
        work += WORK_PER_WORD * words * (double)kh_poly_length(equations.at[i]) *
                pow((double)kh_poly_degree(equations.at[i]), 2);
    return work;
}

static bool is_sharp(const acb_t entry, long bits) {
    if (!acb_contains_zero(entry))
        return acb_rel_accuracy_bits(entry) >= bits;
    return mag_cmp_2exp_si(arb_radref(acb_realref(entry)), -bits - ZERO_BITS) < 0 &&
           mag_cmp_2exp_si(arb_radref(acb_imagref(entry)), -bits - ZERO_BITS) < 0;
}

/* An entry is 0 at the common roots of its numerator and f. Any further ball about 0 hides a small number. */
static bool zeros_are_true(acb_srcptr points, const kh_exact *exact) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *common = kh_new_rational_polys(scratch, 1);
    for (long j = 0; j < exact->count; j++) {
        long zeros = 0;
        for (long i = 0; i < fmpq_poly_degree(exact->polynomial); i++)
            zeros += acb_contains_zero(points + i * (exact->count + 1) + j);
        if (!zeros)
            continue;
        fmpq_poly_gcd(common, exact->polynomial, exact->numerators + j);
        if (zeros > fmpq_poly_degree(common))
            return false;
    }
    return true;
}

typedef struct {
    acb_ptr points;
    acb_srcptr roots;
    arb_poly_struct *polys; /* the numerators, and then f' */
    long width, degree, precision;
} evaluation;

/* The entries share the powers of their root. */
static void evaluate_at_root(void *subject, long index) {
    KH_SCRATCH(scratch);
    const evaluation *all = subject;
    acb_ptr powers = kh_new_balls(scratch, all->degree), values = kh_new_balls(scratch, all->width + 1);
    _acb_vec_set_powers(powers, all->roots + index, all->degree, all->precision);
    for (long j = 0; j <= all->width; j++) {
        const arb_poly_struct *f = all->polys + j;
        long length = KH_MIN(f->length, all->degree);
        arb_dot(acb_realref(values + j), NULL, 0, f->coeffs, 1, acb_realref(powers), 2, length, all->precision);
        arb_dot(acb_imagref(values + j), NULL, 0, f->coeffs, 1, acb_imagref(powers), 2, length, all->precision);
    }
    _acb_vec_scalar_div(all->points + index * all->width, values, all->width, values + all->width, all->precision);
}

acb_ptr kh_exact_points(kh_pool *pool, const kh_exact *exact, long bits) {
    KH_SCRATCH(scratch);
    long degree = fmpq_poly_degree(exact->polynomial), width = exact->count + 1;
    evaluation all = {kh_new_balls(pool, degree * width), NULL, kh_new_ball_polys(scratch, width + 1), width, degree,
                      bits + ZERO_BITS + 2 * degree + 64};
    fmpz_poly_struct *f = kh_new_integer_polys(scratch, 1);
    fmpq_poly_struct *numerator = kh_new_rational_polys(scratch, 1);
    fmpq_poly_get_numerator(f, exact->polynomial);
    /* Only the last round may leave wide balls. */
    bool are_sharp = degree < 1;
    for (long round = 0; !are_sharp && round < MAX_DOUBLINGS; all.precision *= 2, round++) {
        all.roots = kh_complex_roots_near(scratch, f, all.precision, exact->guesses, exact->threads);
        for (long j = 0; j < width; j++) {
            fmpq_poly_rem(numerator, exact->numerators + j, exact->polynomial);
            arb_poly_set_fmpq_poly(all.polys + j, numerator, all.precision);
        }
        arb_poly_set_fmpq_poly(all.polys + width, exact->polynomial, all.precision);
        arb_poly_derivative(all.polys + width, all.polys + width, all.precision);
        kh_parallel(degree, degree < THREADED_DEGREE ? 1 : exact->threads, evaluate_at_root, &all);
        are_sharp = true;
        for (long i = 0; i < degree * width; i++)
            are_sharp &= is_sharp(all.points + i, bits);
        are_sharp = are_sharp && zeros_are_true(all.points, exact);
    }
    return all.points;
}

bool kh_point_in_chart(acb_ptr point, acb_srcptr entries, const kh_problem *problem, long chart, long bits) {
    KH_SCRATCH(scratch);
    long width = kh_problem_width(problem);
    const kh_entry_source *sources = kh_entry_sources(scratch, problem, chart);
    for (long j = 0; j < width; j++)
        if (sources[j].sign)
            (sources[j].sign > 0 ? acb_set : acb_neg)(point + j, entries + sources[j].index);
        else
            acb_zero(point + j);
    if (kh_problem_has_values(problem))
        return true;
    bool is_inside = true;
    for (long j = 0; j < width; j++) {
        acb_div(point + j, point + j, entries + sources[j].divisor, bits);
        is_inside &= !acb_contains_zero(entries + sources[j].divisor);
    }
    kh_complex *fixed = KH_NEW(scratch, kh_complex, width);
    for (long j = 0; j < width; j++)
        fixed[j] = 2;
    kh_chart_entries(KH_NEW(scratch, long, width), fixed, problem, chart);
    for (long j = 0; j < width; j++)
        if (fixed[j] != 2)
            kh_ball_set_complex(point + j, fixed[j]);
    return is_inside;
}

static bool box_holds(acb_srcptr box, acb_srcptr point, long width, long bits) {
    KH_SCRATCH(scratch);
    acb_ptr gap = kh_new_balls(scratch, 1);
    mag_ptr distance = kh_new_magnitudes(scratch, 1);
    for (long j = 0; j < width; j++) {
        acb_get_mid(gap, box + j);
        acb_sub(gap, gap, point + j, bits);
        acb_get_mag(distance, gap);
        if (mag_cmp(distance, arb_radref(acb_realref(box + j))) > 0)
            return false;
    }
    return true;
}

void kh_exact_certify(kh_solutions solutions, const kh_exact *exact, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long width = kh_problem_width(problem), bits = 0;
    for (const kh_solution *solution = solutions.at; solution < solutions.at + solutions.count; solution++)
        for (long j = 0; solution->standing == KH_ISOLATED && j < width; j++) {
            mag_srcptr radius = arb_radref(acb_realref(solution->precise + j));
            if (!mag_is_zero(radius))
                bits = KH_MAX(bits, lround(fmax(0, (double)KH_MAX(0, kh_ball_exponent(solution->precise + j)) -
                                                       mag_get_d_log2_approx(radius))) +
                                        64);
        }
    if (!bits || problem->slack_bits)
        return;
    acb_srcptr points = kh_exact_points(scratch, exact, bits);
    acb_ptr point = kh_new_balls(scratch, width);
    for (kh_solution *solution = solutions.at; solution < solutions.at + solutions.count; solution++)
        for (long i = 0; solution->standing == KH_ISOLATED && i < fmpq_poly_degree(exact->polynomial); i++)
            if (kh_point_in_chart(point, points + i * (exact->count + 1), problem, solution->chart, bits) &&
                box_holds(solution->precise, point, width, bits))
                solution->standing = KH_CERTIFIED;
}
