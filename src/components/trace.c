#include "components/trace.h"

#include "base/parallel.h"
#include "interval/ball.h"
#include "linear/small.h"

/* The test takes LEAST_BITS and twice those of the coefficients, and the arithmetic GUARD_BITS more. Newton's method
 * keeps its first Jacobian for CHORD_STEPS. */
enum { LEAST_BITS = 80, MAX_BITS = 4000, GUARD_BITS = 80, CHORD_STEPS = 4, MAX_STEPS = 16 };

typedef struct {
    const kh_locus *locus;
    const kh_witnesses *points;
    const kh_tape *functions;
    const kh_complex *base, *form;
    kh_complex shift;
    kh_traces *traces;
    bool *has_converged;
} tracing;

static bool is_negligible(const acb_t value, double size, long bits) {
    KH_SCRATCH(scratch);
    acb_ptr scaled = kh_new_balls(scratch, 1);
    acb_mul_2exp_si(scaled, value, bits);
    return kh_size(kh_ball_midpoint(scaled)) <= size;
}

/* The unknowns are the first inputs of the machine. */
static bool refine(kh_ball_machine *machine, long bits) {
    KH_SCRATCH(scratch);
    long n = machine->tape->unknowns;
    acb_ptr point = kh_ball_inputs(machine);
    acb_mat_struct *jacobian = kh_new_ball_matrix(scratch, n, n), *values = kh_new_ball_matrix(scratch, n, 1),
                   *update = kh_new_ball_matrix(scratch, n, 1);
    slong *pivots = KH_NEW(scratch, slong, n);
    bool has_converged = false;
    for (long step = 0; !has_converged && step < MAX_STEPS; step++) {
        kh_ball_evaluate(machine, KH_VALUES);
        for (long i = 0; i < n; i++)
            acb_get_mid(acb_mat_entry(values, i, 0), kh_ball_output(machine, KH_VALUES, i));
        if (!step || step >= CHORD_STEPS) {
            kh_ball_evaluate(machine, KH_JACOBIAN);
            for (long e = 0; e < n * n; e++)
                acb_get_mid(acb_mat_entry(jacobian, e / n, e % n), kh_ball_output(machine, KH_JACOBIAN, e));
            if (!acb_mat_approx_lu(pivots, jacobian, jacobian, machine->bits))
                return false;
        }
        acb_mat_approx_solve_lu_precomp(update, pivots, jacobian, values, machine->bits);
        has_converged = true;
        for (long j = 0; j < n; j++) {
            acb_sub(point + j, point + j, acb_mat_entry(update, j, 0), machine->bits);
            acb_get_mid(point + j, point + j);
            has_converged &= is_negligible(acb_mat_entry(update, j, 0), 1 + kh_size(kh_ball_midpoint(point + j)), bits);
        }
    }
    return has_converged;
}

/* The sum of the functions with these factors. */
static void combine(acb_t out, const kh_ball_machine *functions, const kh_complex *factors) {
    KH_SCRATCH(scratch);
    acb_ptr factor = kh_new_balls(scratch, 1);
    acb_zero(out);
    for (long j = 0; j < functions->tape->stages->count; j++) {
        kh_ball_set_complex(factor, factors[j]);
        acb_addmul(out, factor, kh_ball_output(functions, 0, j), functions->bits);
    }
}

static void trace_point(void *subject, long index) {
    KH_SCRATCH(scratch);
    const tracing *all = subject;
    const kh_tape *tape = all->points->homotopy->tape;
    long bits = all->traces->bits + GUARD_BITS, n = tape->unknowns, width = all->locus->functions.count;
    kh_ball_machine system = kh_ball_machine_new(scratch, tape, bits),
                    functions = kh_ball_machine_new(scratch, all->functions, bits);
    acb_ptr inputs = kh_ball_inputs(&system), value = kh_new_balls(scratch, 2), unit = value + 1;
    for (long side = -1; side <= 1; side++) {
        const kh_complex *point = all->points[side + 1].points[index];
        for (long j = 0; j < n + tape->parameters; j++)
            kh_ball_set_complex(inputs + j, j < n ? point[j] : all->base[j - n]);
        kh_ball_set_complex(value, (double)side * all->shift);
        for (long j = 0; j < width; j++) {
            kh_ball_set_complex(unit, all->locus->unit[j]);
            acb_addmul(inputs + n + j, value, unit, bits);
        }
        if (!refine(&system, all->traces->bits))
            return;
        _acb_vec_set(kh_ball_inputs(&functions), inputs, all->functions->unknowns);
        kh_ball_evaluate(&functions, 0);
        combine(value, &functions, all->form);
        combine(unit, &functions, all->locus->unit);
        acb_div(value, value, unit, bits);
        acb_addmul_si(all->traces->defects + index, value, side ? 1 : -2, bits);
        const kh_complex *image = kh_locus_image(scratch, all->locus, all->locus->functions, point);
        for (long j = 0; j < width; j++)
            all->traces->sizes[index] += kh_size(image[j]);
    }
    all->has_converged[index] = true;
}

bool kh_traces_take(kh_traces *traces, kh_pool *pool, const kh_locus *locus, const kh_witnesses points[3],
                    const kh_complex *base, kh_complex shift, kh_context *context) {
    KH_SCRATCH(scratch);
    long count = points->count;
    *traces = (kh_traces){kh_new_balls(pool, count), KH_NEW(pool, double, count),
                          KH_MIN(LEAST_BITS + 2 * locus->height, MAX_BITS)};
    kh_circuit *circuit = kh_circuit_new(scratch, locus->ring->size, 0);
    kh_stage_plan plan = {kh_polynomial_wires(circuit, locus->functions, kh_circuit_unknowns(circuit)),
                          locus->functions.count, false};
    tracing all = {
        locus, points, kh_tape_new(circuit, &plan, 1), base, kh_random_slice(scratch, locus, 1, 1, &context->random),
        shift, traces, KH_NEW(scratch, bool, count)};
    kh_parallel(count, context->threads, trace_point, &all);
    return !memchr(all.has_converged, 0, count);
}

bool kh_traces_cancel(const kh_traces *traces, const long *chosen, long count) {
    KH_SCRATCH(scratch);
    acb_ptr defect = kh_new_balls(scratch, 1);
    double size = 0;
    for (long k = 0; k < count; k++) {
        acb_add(defect, defect, traces->defects + chosen[k], traces->bits + GUARD_BITS);
        size += traces->sizes[chosen[k]];
    }
    return is_negligible(defect, size, traces->bits);
}

void kh_traces_merge(kh_traces *traces, long into, long from) {
    acb_add(traces->defects + into, traces->defects + into, traces->defects + from, traces->bits + GUARD_BITS);
    traces->sizes[into] += traces->sizes[from];
}
