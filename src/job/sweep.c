#include "job/sweep.h"

#include "base/random.h"

#include <gsl/gsl_qrng.h>

/* Apart from the streams of the random entries and the general parameters. */
static const uint64_t SAMPLE_STREAMS = UINT64_C(1) << 41;

static void release_sequence(void *sequence) {
    gsl_qrng_free(*(gsl_qrng **)sequence);
}

kh_status kh_sweep_sample(kh_sweep *sweep, kh_pool *pool, kh_place place, kh_error *error) {
    KH_SCRATCH(scratch);
    long k = sweep->axis_count;
    const gsl_qrng_type *type = k <= gsl_qrng_sobol->max_dimension ? gsl_qrng_sobol : gsl_qrng_halton;
    if (k > type->max_dimension)
        return KH_FAIL(error, KH_LIMIT, place, "past the limit of %u sampled parameters", type->max_dimension);
    gsl_qrng **sequence = kh_pool_objects(scratch, 1, sizeof(gsl_qrng *), release_sequence);
    *sequence = gsl_qrng_alloc(type, (unsigned)k);
    uint32_t *samples = KH_NEW(pool, uint32_t, sweep->count * k);
    double *point = KH_NEW(scratch, double, k);
    /* GSL leaves out the origin, without which the first 2^m points are no net. */
    for (long i = 1; i < sweep->count; i++) {
        gsl_qrng_get(*sequence, point);
        for (long a = 0; a < k; a++)
            samples[i * k + a] = (uint32_t)ldexp(point[a], KH_SAMPLE_BITS);
    }
    sweep->samples = samples;
    return KH_OK;
}

/* A digital shift keeps a net a net, and makes each of its points uniform. */
static void sampled_share(fmpq_t share, const kh_sweep *sweep, long point, long axis, long instance) {
    kh_random random = kh_random_stream(instance, SAMPLE_STREAMS + axis);
    uint64_t place =
        sweep->samples[point * sweep->axis_count + axis] ^ kh_random_bits(&random) >> (64 - KH_SAMPLE_BITS);
    fmpq_set_ui(share, 2 * place + 1, UINT64_C(2) << KH_SAMPLE_BITS);
}

void kh_sweep_values(kh_number *values, const kh_sweep *sweep, long point, long instance) {
    KH_SCRATCH(scratch);
    kh_number *share = kh_new_numbers(scratch, 1);
    for (long a = sweep->axis_count - 1, rest = point; a >= 0; a--) {
        const kh_axis *axis = sweep->axes + a;
        kh_number *value = values + axis->parameter;
        long index = sweep->kind == KH_GRID ? rest % axis->count : point;
        rest /= sweep->kind == KH_GRID ? axis->count : 1;
        if (axis->listed) {
            kh_number_set(value, axis->listed + index);
            continue;
        }
        if (sweep->kind == KH_GRID)
            fmpq_set_si(share->re, index, axis->count - 1);
        else
            sampled_share(share->re, sweep, point, a, instance);
        kh_number_sub(value, axis->ends + 1, axis->ends);
        kh_number_mul(value, value, share);
        kh_number_add(value, value, axis->ends);
    }
}

bool kh_sweep_is_range(const kh_sweep *sweep) {
    const kh_number *ends = sweep->kind == KH_GRID && sweep->axis_count == 1 ? sweep->axes->ends : NULL;
    return ends && kh_number_is_real(ends) && kh_number_is_real(ends + 1);
}
