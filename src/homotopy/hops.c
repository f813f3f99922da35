#include "homotopy/hops.h"

#include "tracker/route.h"

enum { NEIGHBOUR_STEPS = 10 };

kh_homotopy *kh_parameter_homotopy(kh_pool *pool, const kh_parametric *parametric) {
    kh_circuit *circuit = kh_circuit_new(pool, parametric->problem->variables->size, parametric->count);
    return kh_homotopy_new(circuit, kh_parametric_wires(circuit, parametric, parametric->equations));
}

void kh_hops_track(kh_hop *hops, long count, kh_homotopy *homotopy, kh_hop_kind kind, kh_context *context) {
    KH_SCRATCH(scratch);
    kh_precision precision = kind == KH_BETWEEN_GENERAL || kind == KH_TO_NEIGHBOUR ? KH_DOUBLE : KH_DOUBLE_DOUBLE;
    long n = homotopy->tape->unknowns, parts = kh_parts(precision);
    const kh_complex **segments = KH_NEW(scratch, const kh_complex *, 2 * count);
    kh_batch batch = {homotopy,
                      KH_SEGMENTS,
                      KH_NEW(scratch, kh_path, count),
                      count,
                      KH_NEW(scratch, double, 2 * count * n * parts),
                      parts,
                      .options = kh_tracker_options_up_to(precision),
                      .polishes = true,
                      .min_radius = kind <= KH_TO_SIMPLE ? 0 : KH_MIN_RADIUS,
                      .segments = segments};
    batch.options.stops_at_poles = kind == KH_ALONG_BRANCH;
    if (kind == KH_TO_NEIGHBOUR)
        batch.options.max_steps = NEIGHBOUR_STEPS;
    for (long i = 0; i < count; i++) {
        for (long j = 0; j < n; j++)
            kh_parts_set(kh_batch_point(&batch, i) + 2 * j * parts, parts, hops[i].point[j]);
        batch.paths[i].time = 1;
        segments[2 * i] = hops[i].from;
        segments[2 * i + 1] = hops[i].to;
    }
    kh_track(&batch, context);
    for (long i = 0; i < count; i++) {
        hops[i].has_arrived = batch.paths[i].state == KH_ARRIVED;
        for (long j = 0; j < n; j++)
            hops[i].point[j] = kh_batch_coordinate(&batch, i, j);
    }
}

uint64_t kh_homotopy_digest(uint64_t digest, const kh_homotopy *homotopy) {
    for (long i = 0; homotopy && i < homotopy->tape->constant_count; i++)
        digest =
            kh_digest(digest, &(kh_complex){kh_number_to_complex(homotopy->tape->constants[i])}, sizeof(kh_complex));
    return digest;
}

typedef struct {
    const kh_hop *hops;
    kh_homotopy *homotopy;
    kh_hop_kind kind;
    size_t record_size;
    kh_context *context;
} hopping;

static void track_chunk(void *subject, void *records, long first, long count) {
    KH_SCRATCH(scratch);
    const hopping *job = subject;
    kh_path_results results = {records, job->record_size};
    kh_hop *hops = KH_COPY(scratch, kh_hop, job->hops + first, count);
    for (long i = 0; i < count; i++)
        hops[i].point =
            memcpy(kh_path_result_at(results, i)->point, hops[i].point, results.size - sizeof(kh_path_result));
    kh_hops_track(hops, count, job->homotopy, job->kind, job->context);
    for (long i = 0; i < count; i++)
        kh_path_result_at(results, i)->state = hops[i].has_arrived ? KH_ARRIVED : KH_STALLED;
}

kh_status kh_hops_share(kh_hop *hops, long count, kh_homotopy *homotopy, kh_hop_kind kind, kh_context *context) {
    KH_SCRATCH(scratch);
    size_t bytes = homotopy->tape->unknowns * sizeof(kh_complex);
    hopping job = {hops, homotopy, kind, sizeof(kh_path_result) + bytes, context};
    kh_path_results results = {kh_pool_alloc(scratch, count, job.record_size), job.record_size};
    uint64_t digest = context->checkpoint ? kh_homotopy_digest(kind, homotopy) | 1 : 0;
    for (long i = 0; digest && i < count; i++)
        digest = kh_digest(kh_digest(digest, hops[i].point, bytes), hops[i].to,
                           homotopy->tape->parameters * sizeof(kh_complex)) |
                 1;
    KH_TRY(kh_loop_run(results.records, &(kh_loop){"paths", digest, count, results.size, track_chunk, .subject = &job},
                       context));
    for (long i = 0; i < count; i++) {
        hops[i].has_arrived = kh_path_result_at(results, i)->state == KH_ARRIVED;
        memcpy(hops[i].point, kh_path_result_at(results, i)->point, bytes);
    }
    return KH_OK;
}
