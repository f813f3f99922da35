#include "components/component.h"

#include "homotopy/hops.h"
#include "linear/small.h"

enum { ATTEMPTS = 3, DIRECTIONS = 3, ROUGH_SLICES = 40, FINE_SLICES = 240, MAX_DRAWN_PATHS = 100000 };

/* A path stops short of a singular point, and so comes less near. */
static const double AT_REGULAR_POINT = 1e-7, AT_SINGULAR_POINT = 1e-4, REAL_ENOUGH = 1e-7;

kh_complex *kh_random_slice(kh_pool *pool, const kh_locus *locus, long dimension, double reach, kh_random *random) {
    long width = locus->functions.count;
    kh_complex *slice = KH_NEW(pool, kh_complex, dimension * width);
    for (long e = 0; e < dimension * width; e++)
        slice[e] = kh_random_phase(random) * (1 + kh_random_real(random) / 2) *
                   (kh_problem_has_values(locus->problem) && e % width == width - 1 ? reach : 1);
    return slice;
}

/* So many points on one slice, to each of the slices. */
static kh_hop *moved(kh_pool *pool, const kh_component *component, const kh_complex *from, kh_complex *const *points,
                     long each, const kh_complex *slices, long count, kh_hop_kind kind, kh_context *context) {
    const kh_tape *tape = component->moving.homotopy->tape;
    kh_hop *hops = KH_NEW(pool, kh_hop, count * each);
    for (long i = 0; i < count * each; i++)
        hops[i] = (kh_hop){KH_COPY(pool, kh_complex, points[i % each], tape->unknowns), from,
                           slices + i / each * tape->parameters, false};
    kh_hops_track(hops, count * each, component->moving.homotopy, kind, context);
    return hops;
}

kh_complex *kh_component_sample(kh_pool *pool, const kh_component *component, kh_context *context) {
    KH_SCRATCH(scratch);
    for (long attempt = 0; component->moving.homotopy && attempt < ATTEMPTS; attempt++) {
        const kh_hop *hop = moved(scratch, component, component->slice, component->moving.points, 1,
                                  kh_random_slice(scratch, component->locus, component->dimension, 1, &context->random),
                                  1, KH_TO_SIMPLE, context);
        if (hop->has_arrived)
            return kh_locus_entries(pool, component->locus, hop->point);
    }
    return NULL;
}

static double distance_between(const kh_complex *a, const kh_complex *b, long count) {
    double distance = 0, size = 0;
    for (long j = 0; j < count; j++) {
        distance += kh_size(a[j] - b[j]);
        size += kh_size(b[j]);
    }
    return distance / size;
}

bool kh_component_contains(const kh_component *component, const kh_complex *entries, kh_context *context) {
    KH_SCRATCH(scratch);
    const kh_locus *locus = component->locus;
    long width = locus->functions.count, degree = component->moving.count;
    const kh_complex *image = kh_locus_image(scratch, locus, locus->embedding, entries);
    bool is_open = true;
    for (long attempt = 0; is_open && attempt < ATTEMPTS; attempt++) {
        kh_complex *slice = kh_random_slice(scratch, locus, component->dimension, 1, &context->random);
        for (kh_complex *row = slice; row < slice + component->dimension * width; row += width) {
            kh_complex value = 0;
            for (long j = 0; j < width; j++)
                value += row[j] * image[j];
            for (long j = 0; j < width; j++)
                row[j] -= value * locus->unit[j];
        }
        const kh_hop *hops = moved(scratch, component, component->slice, component->moving.points, degree, slice, 1,
                                   KH_TO_SIMPLE, context);
        is_open = false;
        for (const kh_hop *hop = hops; hop < hops + degree; hop++) {
            if (distance_between(kh_locus_image(scratch, locus, locus->functions, hop->point), image, width) <
                (hop->has_arrived ? AT_REGULAR_POINT : AT_SINGULAR_POINT))
                return true;
            is_open |= !hop->has_arrived;
        }
    }
    return false;
}

typedef struct {
    kh_pool *pool;
    kh_complex *points;
    long entries;
    double *levels; /* of those slices in one direction that have a real point */
    long level_count;
    const kh_complex *base; /* a complex slice, from which a real one is reached without meeting a branch point */
    kh_complex **starts;
    long start_count;
} drawing;

static void cut_at_levels(drawing *found, const kh_component *curve, const kh_complex *direction, const double *levels,
                          long count, kh_context *context) {
    KH_SCRATCH(scratch);
    long n = curve->locus->ring->size, degree = found->start_count;
    kh_complex *slices = KH_NEW(scratch, kh_complex, count * (n + 1));
    for (long e = 0; e < count * (n + 1); e++)
        slices[e] = e % (n + 1) < n ? creal(direction[e % (n + 1)]) : -levels[e / (n + 1)];
    const kh_hop *hops = moved(scratch, curve, found->base, found->starts, degree, slices, count, KH_TO_ANY, context);
    for (long i = 0; i < count * degree; i++) {
        bool is_real = hops[i].has_arrived;
        for (long j = 0; j < n; j++)
            is_real &= fabs(cimag(hops[i].point[j])) <= REAL_ENOUGH * (1 + kh_size(hops[i].point[j]));
        for (long j = 0; is_real && j < n; j++)
            KH_PUSH(found->pool, found->points, found->entries, creal(hops[i].point[j]));
        if (is_real)
            KH_PUSH(found->pool, found->levels, found->level_count, levels[i / degree]);
    }
}

/* Slices that spread over all scales show where the curve lies, and evenly spaced ones then draw it there. */
kh_complex *kh_component_real_points(long *count, kh_pool *pool, const kh_component *curve, kh_context *context) {
    KH_SCRATCH(scratch);
    drawing fine = {.pool = pool, .base = kh_random_slice(scratch, curve->locus, 1, 1, &context->random)};
    const kh_hop *hops = curve->moving.homotopy ? moved(scratch, curve, curve->slice, curve->moving.points,
                                                        curve->moving.count, fine.base, 1, KH_TO_SIMPLE, context)
                                                : NULL;
    for (long i = 0; hops && i < curve->moving.count; i++)
        if (hops[i].has_arrived)
            KH_PUSH(scratch, fine.starts, fine.start_count, hops[i].point);
    long slices = KH_MIN(FINE_SLICES, MAX_DRAWN_PATHS / DIRECTIONS / KH_MAX(curve->moving.count, 1));
    for (long d = 0; fine.start_count && slices > 1 && d < DIRECTIONS; d++) {
        const kh_complex *direction = kh_random_slice(scratch, curve->locus, 1, 1, &context->random);
        double levels[FINE_SLICES];
        drawing rough = {scratch, .base = fine.base, fine.starts, fine.start_count};
        for (long i = 0; i < ROUGH_SLICES; i++)
            levels[i] = sinh(0.15 * ((double)i - (ROUGH_SLICES - 1) / 2.0));
        cut_at_levels(&rough, curve, direction, levels, ROUGH_SLICES, context);
        if (!rough.level_count)
            continue;
        double low = sinh(asinh(rough.levels[0]) - 0.15),
               high = sinh(asinh(rough.levels[rough.level_count - 1]) + 0.15);
        for (long i = 0; i < slices; i++)
            levels[i] = low + (high - low) * (double)i / (double)(slices - 1);
        cut_at_levels(&fine, curve, direction, levels, slices, context);
    }
    *count = fine.entries / curve->locus->ring->size;
    return fine.points;
}
