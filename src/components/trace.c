#include "components/trace.h"

#include "base/parallel.h"
#include "interval/ball.h"
#include "linear/small.h"

/* The slice is first tilted by 2^-TILT_BITS, since the test holds only for a general one, and integers may be special.
 * It then moves by 2^-SHIFT_BITS. The arithmetic has GUARD_BITS more than the test. Newton's method keeps a Jacobian
 * for CHORD_STEPS. */
enum {
    TILT_BITS = 48,
    SHIFT_BITS = 56,
    MARGIN_BITS = 64,

    MAX_BITS = 30000,
    GUARD_BITS = 80,
    CHORD_STEPS = 4,
    MAX_STEPS = 20
};

typedef struct {
    const kh_component *like;
    kh_witnesses points;
    const kh_tape *functions;
    const kh_complex *form, *tilt;
    kh_traces *traces;
    bool *has_converged;
    long extent;
} tracing;

static bool is_negligible(const acb_t value, long bits) {
    return arf_cmpabs_2exp_si(arb_midref(acb_realref(value)), -bits) <= 0 &&
           arf_cmpabs_2exp_si(arb_midref(acb_imagref(value)), -bits) <= 0;
}

/* Far out, a branch can lie as close to a line as a power of its size, and the equations cancel as much. */
static long extent_bits(const kh_locus *locus, kh_witnesses points) {
    double size = 1;
    for (long i = 0; i < points.count; i++)
        size = fmax(size, kh_largest_part(points.points[i], locus->ring->size));
    return 2 * kh_polys_max_degree(locus->equations) * (1 + ilogb(size));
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
            has_converged &= is_negligible(acb_mat_entry(update, j, 0), bits);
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
    const kh_locus *locus = all->like->locus;
    const kh_tape *tape = all->points.homotopy->tape;
    long wanted = all->traces->bits + MARGIN_BITS / 2, bits = wanted + GUARD_BITS + all->extent, n = tape->unknowns;
    kh_ball_machine system = kh_ball_machine_new(scratch, tape, bits),
                    functions = kh_ball_machine_new(scratch, all->functions, bits);
    acb_ptr inputs = kh_ball_inputs(&system), centre = kh_new_balls(scratch, n + 2), value = centre + n,
            unit = value + 1;
    for (long j = 0; j < n; j++)
        kh_ball_set_complex(centre + j, all->points.points[index][j]);
    for (long k = 0; k < 3; k++) {
        long side = k == 2 ? -1 : k;
        /* The last guess is the mirror image of the point before. */
        for (long j = 0; j < n; j++) {
            acb_mul_2exp_si(value, centre + j, side < 0);
            acb_submul_si(value, inputs + j, side < 0, bits);
            acb_get_mid(inputs + j, value);
        }
        for (long j = 0; j < tape->parameters; j++) {
            kh_ball_set_complex(inputs + n + j, all->like->slice[j]);
            kh_ball_set_complex(unit, ldexp(1, -TILT_BITS) * all->tilt[j]);
            acb_add(inputs + n + j, inputs + n + j, unit, bits);
            kh_ball_set_complex(unit,
                                j < locus->functions.count ? ldexp((double)side, -SHIFT_BITS) * locus->unit[j] : 0);
            acb_add(inputs + n + j, inputs + n + j, unit, bits);
        }
        if (!refine(&system, wanted))
            return;
        if (!side)
            _acb_vec_set(centre, inputs, n);
        for (long j = 0; j < locus->ring->size; j++) {
            acb_sub(value, inputs + j, centre + j, bits);
            all->traces->moves[index * locus->ring->size + j] |= !is_negligible(value, all->traces->bits);
        }
        _acb_vec_set(kh_ball_inputs(&functions), inputs, all->functions->unknowns);
        kh_ball_evaluate(&functions, 0);
        combine(value, &functions, all->form);
        combine(unit, &functions, locus->unit);
        acb_div(value, value, unit, bits);
        acb_addmul_si(all->traces->defects + index, value, side ? 1 : -2, bits);
    }
    all->has_converged[index] = true;
}

bool kh_traces_take(kh_traces *traces, kh_pool *pool, const kh_component *like, kh_witnesses points, long most,
                    kh_context *context) {
    KH_SCRATCH(scratch);
    const kh_locus *locus = like->locus;
    long extent = extent_bits(locus, points);
    *traces = (kh_traces){
        kh_new_balls(pool, points.count), KH_NEW(pool, bool, points.count * locus->ring->size), points.count,
        TILT_BITS + 2L * SHIFT_BITS + MARGIN_BITS + 2 * locus->height + extent + KH_BITS_PER_POINT * most};
    if (traces->bits > MAX_BITS)
        return false;
    kh_circuit *circuit = kh_circuit_new(scratch, locus->ring->size, 0);
    kh_stage_plan plan = {kh_polynomial_wires(circuit, locus->functions, kh_circuit_unknowns(circuit)),
                          locus->functions.count, false};
    tracing all = {like, points, kh_tape_new(circuit, &plan, 1),      NULL,
                   NULL, traces, KH_NEW(scratch, bool, points.count), extent};
    all.form = kh_random_slice(scratch, locus, 1, 1, &context->random);
    all.tilt = kh_random_slice(scratch, locus, like->dimension, 1, &context->random);
    kh_parallel(points.count, context->threads, trace_point, &all);
    return !memchr(all.has_converged, 0, points.count);
}

bool kh_traces_cancel(const kh_traces *traces, const long *chosen, long count) {
    KH_SCRATCH(scratch);
    acb_ptr sum = kh_new_balls(scratch, 1);
    for (long k = 0; k < count; k++)
        acb_add(sum, sum, traces->defects + chosen[k], 2 * traces->bits);
    return is_negligible(sum, traces->bits);
}
