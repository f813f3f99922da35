#include "solve/smaller.h"

#include "certify/bounds.h"
#include "solutions/refine.h"

/* So few paths take less time than two mixed volumes, each of which gets this much work. */
static const double FEW_PATHS = 32, VOLUME_WORK = 1e8;
/* A lift keeps this many bits beyond its input, and stays in balls if an entry is this far from 1. */
enum { GUARD_BITS = 128, DOUBLE_RANGE = 900 };

static double bezout_number(const kh_problem *problem) {
    return kh_upper_bound(KH_BY_BEZOUT, problem, NULL, KH_UNLIMITED, NULL);
}

bool kh_elimination_helps(const kh_reduction *reduction) {
    return kh_reduction_eliminated(reduction) && bezout_number(reduction->smallest) < bezout_number(reduction->kept);
}

/* With spare equations there is no mixed volume, and squaring up would spread the nonlinear terms over them all. */
bool kh_elimination_saves_paths(const kh_reduction *reduction, kh_method method) {
    double torus, before, after;
    if (method == KH_TOTAL_DEGREE || bezout_number(reduction->smallest) <= FEW_PATHS ||
        !kh_mixed_volumes(&torus, &before, reduction->kept, NULL, (kh_budget){VOLUME_WORK}))
        return true;
    return kh_mixed_volumes(&torus, &after, reduction->smallest, NULL, (kh_budget){VOLUME_WORK}) && after <= before;
}

/* The variable in term `index` of a linear polynomial, or -1 for the constant. */
static long variable_of(kh_terms terms, long index) {
    long j = terms.width - 1;
    while (j >= 0 && !terms.exponents[index * terms.width + j])
        j--;
    return j;
}

static acb_ptr lifted_balls(kh_pool *pool, const kh_solution *solution, const kh_reduction *reduction, long bits) {
    KH_SCRATCH(scratch);
    long n = reduction->smallest->variables->size;
    acb_ptr own = kh_new_balls(scratch, n + 2), term = own + n, radius = term + 1,
            lifted = kh_new_balls(pool, reduction->values.count);
    for (long j = 0; j < n; j++) {
        kh_ball_set_complex(own + j, solution->point[j]);
        mag_set_d(arb_radref(acb_realref(radius)), solution->radii[j]);
        acb_add_error_mag(own + j, arb_radref(acb_realref(radius)));
        if (solution->precise)
            acb_set(own + j, solution->precise + j);
        bits = KH_MAX(bits, acb_bits(own + j) + GUARD_BITS);
    }
    for (long j = 0; j < reduction->values.count; j++) {
        kh_terms terms = kh_poly_terms(scratch, reduction->values.at[j]);
        for (long t = 0; t < terms.count; t++) {
            kh_number_to_ball(term, terms.coefficients + t, bits);
            if (variable_of(terms, t) >= 0)
                acb_mul(term, term, own + variable_of(terms, t), bits);
            acb_add(lifted + j, lifted + j, term, bits);
        }
    }
    return lifted;
}

/* An approximation. The map is real and injective, so it keeps multiplicity and reality. */
static kh_solution lifted_solution(kh_pool *pool, const kh_solution *solution, const kh_reduction *reduction,
                                   kh_probe *probe) {
    long width = reduction->values.count;
    kh_solution lifted = kh_solution_new(pool, width);
    acb_ptr balls = lifted_balls(pool, solution, reduction, probe->system->height + GUARD_BITS);
    bool needs_balls = solution->precise != NULL;
    for (long j = 0; j < width; j++) {
        if (solution->multiplicity > 1 && acb_contains_zero(balls + j)) {
            arf_zero(arb_midref(acb_realref(balls + j)));
            arf_zero(arb_midref(acb_imagref(balls + j)));
        }
        needs_balls |= !acb_contains_zero(balls + j) && labs(kh_ball_exponent(balls + j)) > DOUBLE_RANGE;
    }
    kh_solution_set_precise(&lifted, balls, width);
    lifted.precise = needs_balls ? balls : NULL;
    lifted.multiplicity = solution->multiplicity;
    lifted.is_real = solution->is_real;
    kh_probe_set_key(probe, &lifted);
    return lifted;
}

static void lift_trace(kh_solution_set *set, const kh_reduction *reduction, kh_pool *pool) {
    long n = reduction->smallest->variables->size, width = reduction->values.count,
         count = set->traced_paths * KH_TRACE_SAMPLES * width;
    kh_complex *trace = KH_NEW(pool, kh_complex, count);
    for (long i = 0; i < count; i++)
        trace[i] = kh_poly_value(NULL, reduction->values.at[i % width], set->trace + i / width * n);
    set->trace = trace;
}

kh_status kh_lift_set(kh_solution_set *set, const kh_reduction *reduction, const kh_task *task) {
    KH_SCRATCH(scratch);
    kh_probe *probe = kh_probe_new(scratch, task->system);
    kh_solutions found = set->solutions, simple = {0};
    set->solutions = (kh_solutions){0};
    for (long i = 0; i < found.count; i++) {
        kh_solution lifted = lifted_solution(task->pool, found.at + i, reduction, probe);
        if (lifted.multiplicity == 1)
            KH_PUSH(scratch, simple.at, simple.count, lifted);
        else
            KH_PUSH(task->pool, set->solutions.at, set->solutions.count, lifted);
    }
    kh_refinement *outcomes = KH_NEW(scratch, kh_refinement, simple.count);
    KH_TRY(kh_refine(outcomes, simple, task->pool, task->system, 0, task->context));
    for (long i = 0; i < simple.count; i++)
        if (outcomes[i] != KH_EXCLUDED)
            KH_PUSH(task->pool, set->solutions.at, set->solutions.count, simple.at[i]);
    if (!set->is_counted_only)
        kh_solution_set_tally(set);
    if (set->trace)
        lift_trace(set, reduction, task->pool);
    return KH_OK;
}

void kh_lift_records(kh_path_records records, const kh_reduction *reduction, const kh_task *task) {
    KH_SCRATCH(scratch);
    kh_probe *probe = kh_probe_new(scratch, task->system);
    for (kh_path_record *record = records.at; record && record < records.at + records.count; record++)
        if (record->solution.point)
            record->solution = lifted_solution(task->pool, &record->solution, reduction, probe);
}

/* An entry is its numerator over f', so the constant 1 has the numerator f'. */
static kh_exact *lifted_exact(kh_pool *pool, const kh_exact *exact, const kh_reduction *reduction) {
    KH_SCRATCH(scratch);
    kh_exact *lifted = kh_exact_new(pool, reduction->values.count, true);
    fmpq_poly_struct *one = kh_new_rational_polys(scratch, 2), *term = one + 1;
    lifted->threads = exact->threads;
    lifted->guesses = exact->guesses;
    fmpq_poly_derivative(one, exact->polynomial);
    fmpq_poly_set(lifted->polynomial, exact->polynomial);
    fmpq_poly_set(lifted->multiplicity, exact->multiplicity);
    for (long j = 0; j < exact->count; j++)
        fmpz_set(lifted->form + reduction->survivors[j], exact->form + j);
    for (long j = 0; j < lifted->count; j++) {
        kh_terms terms = kh_poly_terms(scratch, reduction->values.at[j]);
        for (long t = 0; t < terms.count; t++) {
            long variable = variable_of(terms, t);
            fmpq_poly_scalar_mul_fmpq(term, variable < 0 ? one : exact->numerators + variable,
                                      terms.coefficients[t].re);
            fmpq_poly_add(lifted->numerators + j, lifted->numerators + j, term);
        }
    }
    return lifted;
}

/* Exact points are taken afresh from the lifted representation, which alone can tell which entries are 0. */
kh_status kh_lift_algebraic(kh_algebraic_result *result, const kh_reduction *reduction, const kh_task *task,
                            long digits) {
    if (!result->exact)
        return kh_lift_set(&result->set, reduction, task);
    result->exact = lifted_exact(task->pool, result->exact, reduction);
    if (result->set.is_counted_only)
        return KH_OK;
    KH_TRY(kh_exact_solutions(&result->set, task, result->exact, digits, false));
    kh_exact_certify(result->set.solutions, result->exact, task->problem);
    kh_solution_set_tally(&result->set);
    return KH_OK;
}
