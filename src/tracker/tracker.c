/* Shares paths among threads, and passes those that stall on to a higher precision. */
#include "tracker/control.h"
#include "tracker/kernel.h"

#include <omp.h>

/* Prefetchers run far past the end of a workspace, and would take the lines that the next thread is writing. */
enum { GAP = 1 << 16 };

void kh_parts_from_rational(double *parts, long count, const fmpq_t value) {
    mpfr_t rest;
    mpfr_init2(rest, 53 * count + 11);
    fmpq_get_mpfr(rest, value, MPFR_RNDN);
    for (long i = 0; i < count; i++) {
        parts[i] = mpfr_get_d(rest, MPFR_RNDN);
        mpfr_sub_d(rest, rest, parts[i], MPFR_RNDN);
    }
    mpfr_clear(rest);
}

void kh_parts_to_ball(acb_t out, const double *parts, long count) {
    acb_t part;
    acb_init(part);
    acb_zero(out);
    for (long i = 0; i < count; i++) {
        acb_set_d_d(part, parts[i], parts[count + i]);
        acb_add(out, out, part, 53 * count + 11);
    }
    acb_get_mid(out, out);
    acb_clear(part);
}

kh_homotopy *kh_homotopy_new(kh_circuit *circuit, const kh_wire *outputs) {
    long n = circuit->unknowns;
    kh_stage_plan plans[KH_JACOBIAN + KH_ORDER + 1] = {
        [KH_VALUES] = {outputs, n, false}, [KH_JACOBIAN] = {kh_jacobian(circuit, outputs, n), n * n, true}};
    const kh_wire *residuals = kh_taylor_residuals(circuit, outputs, n);
    for (long k = 1; k <= KH_ORDER; k++)
        plans[KH_JACOBIAN + k] = (kh_stage_plan){residuals + (k - 1) * n, n, false};
    kh_homotopy homotopy = {.pool = circuit->pool, .tape = kh_tape_new(circuit, plans, KH_COUNT(plans))};
    homotopy.fronts = kh_fronts_new(circuit->pool, homotopy.tape, homotopy.tape->stages + KH_JACOBIAN);
    return KH_COPY(circuit->pool, kh_homotopy, &homotopy, 1);
}

kh_batch kh_batch_copy(kh_pool *pool, const kh_batch *batch) {
    kh_batch copy = *batch;
    copy.paths = KH_COPY(pool, kh_path, copy.paths, copy.count);
    copy.points = KH_COPY(pool, double, copy.points, copy.count *copy.homotopy->tape->unknowns * 2 * copy.parts);
    return copy;
}

static const double *constants_in(kh_homotopy *homotopy, kh_precision precision) {
    if (homotopy->constants[precision])
        return homotopy->constants[precision];
    const kh_tape *tape = homotopy->tape;
    long parts = kh_parts(precision);
    double *constants = homotopy->constants[precision] =
        KH_NEW(homotopy->pool, double, 2 * parts * tape->constant_count);
    for (long i = 0; i < 2 * tape->constant_count; i++)
        kh_parts_from_rational(constants + i * parts, parts,
                               i % 2 ? tape->constants[i / 2]->im : tape->constants[i / 2]->re);
    return constants;
}

void kh_homotopy_round(kh_homotopy *homotopy, kh_precision max_precision) {
    for (kh_precision precision = KH_DOUBLE; precision <= max_precision; precision++)
        constants_in(homotopy, precision);
}

static const kh_kernel *const KERNELS[][KH_PRECISIONS] = {
    {&kh_kernel_scalar, &kh_kernel_scalar_double_double, &kh_kernel_bits_256, &kh_kernel_bits_832},
#ifdef __x86_64__
    [KH_SIMD_AVX2] = {&kh_kernel_avx2, &kh_kernel_avx2_double_double, &kh_kernel_avx2_bits_256, &kh_kernel_bits_832},
    [KH_SIMD_AVX512] = {&kh_kernel_avx512, &kh_kernel_avx512_double_double, &kh_kernel_avx512_bits_256,
                        &kh_kernel_bits_832},
#elif defined(__aarch64__)
    [KH_SIMD_NEON] = {&kh_kernel_neon, &kh_kernel_neon_double_double, &kh_kernel_neon_bits_256, &kh_kernel_bits_832},
#endif
};

static double flops_per_step(const kh_homotopy *homotopy) {
    double flops = 2 * homotopy->fronts.factor_flops + (3 + KH_ORDER) * homotopy->fronts.solve_flops;
    for (long s = 0; s <= KH_JACOBIAN + KH_ORDER; s++)
        flops += homotopy->tape->stages[s].flops * (s == KH_VALUES ? 3 : s == KH_JACOBIAN ? 2 : 1);
    return flops;
}

static void run_kernel(kh_queue *queue, kh_precision precision, kh_context *context) {
    KH_SCRATCH(scratch);
    const kh_kernel *kernel = KERNELS[context->simd][precision];
    kh_homotopy *homotopy = queue->batch->homotopy;
    /* A thread is worth waking for a few hundred microseconds of work. */
    double work = (double)queue->count * flops_per_step(homotopy) * pow(10, precision) / (double)kernel->lanes;
    int threads = work < 1e5 ? 1 : (int)KH_MIN(context->threads, (queue->count + kernel->lanes - 1) / kernel->lanes);
    size_t bytes = kernel->workspace_bytes(homotopy), gap = threads > 1 ? GAP : 0,
           stride = (bytes + gap + KH_CACHE_LINE - 1) / KH_CACHE_LINE * KH_CACHE_LINE;
    char *memory = (char *)kh_pool_aligned(scratch, (long)(gap + threads * stride), 1) + gap;
    queue->constants = constants_in(homotopy, precision);
    double start = kh_seconds();
#pragma omp parallel num_threads(threads)
    kernel->run(memset(memory + stride * omp_get_thread_num(), 0, bytes), queue);

    if (precision != KH_DOUBLE)
        return;
    context->effort.seconds += kh_seconds() - start;
    context->effort.steps += (double)queue->steps;
    context->effort.flops += (double)queue->steps * flops_per_step(homotopy);
}

static bool creeps_outwards(const kh_batch *batch, long path, int steps) {
    kh_precision precision = batch->paths[path].precision;
    if (precision == KH_DOUBLE || steps <= batch->options.max_steps)
        return false;
    for (long j = 0; j < batch->homotopy->tape->unknowns; j++)
        if (cabs(kh_batch_coordinate(batch, path, j)) > KH_FAR_OUT)
            return true;
    return false;
}

void kh_track(kh_batch *batch, kh_context *context) {
    KH_SCRATCH(scratch);
    long *chosen = KH_NEW(scratch, long, batch->count);
    double *lengths = KH_NEW(scratch, double, batch->count);
    int *steps_before = KH_NEW(scratch, int, batch->count);
    for (long i = 0; i < batch->count; i++)
        lengths[i] = cabs(batch->paths[i].time - batch->paths[i].end);
    for (kh_precision precision = KH_DOUBLE; precision < KH_PRECISIONS; precision++) {
        kh_queue queue = {.batch = batch, .chosen = chosen, .watch = kh_watch_current()};
        for (long i = 0; i < batch->count; i++)
            if (batch->paths[i].state == KH_UNDER_WAY && batch->paths[i].precision == precision)
                chosen[queue.count++] = i;
        for (long k = 0; k < queue.count; k++)
            steps_before[k] = batch->paths[chosen[k]].steps;
        if (queue.count && !kh_is_interrupted())
            run_kernel(&queue, precision, context);
        for (long k = 0; k < queue.count; k++) {
            kh_path *path = batch->paths + chosen[k];
            if (path->state != KH_STALLED)
                continue;
            bool is_creeping = creeps_outwards(batch, chosen[k], path->steps - steps_before[k]);
            double zone = (is_creeping ? KH_CREEPING_ZONE : KH_ENDGAME_ZONE) * lengths[chosen[k]];
            if (batch->min_radius > 0 && cabs(path->time - path->end) < zone) {
                path->state = KH_HALTED;

            } else if (precision < batch->options.max_precision) {
                path->state = KH_UNDER_WAY;
                path->precision++;
            }
        }
    }
    /* Only an interruption leaves a path under way. */
    for (long i = 0; i < batch->count; i++)
        if (batch->paths[i].state == KH_UNDER_WAY)
            batch->paths[i].state = KH_STALLED;
}
