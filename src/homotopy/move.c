/* Tracks a family's solutions. Path i takes solution i % n to member i / n, where there are n solutions. */
#include "homotopy/family.h"

typedef struct {
    const kh_family *family;
    const kh_member *members;
    int attempt;
    size_t record_size;
    kh_context *context;
} move;

/* A linear homotopy is made only when its turn comes: it is large, and another rank may take its paths. There is none
 * to equations that are squared up, whose further solutions need the full last leg. */
static kh_homotopy *first_leg(kh_pool *pool, const kh_family *family, const kh_member *member) {
    const kh_start *start = &family->start;
    if (family->homotopy || !member->problem)
        return family->homotopy ? family->homotopy : member->out;
    const kh_problem *problem = kh_problem_scaled(pool, member->problem, start->scaling);
    bool is_squared_up;
    kh_section target = kh_target_section(&is_squared_up, pool, problem, start);
    return is_squared_up ? NULL : kh_section_homotopy(pool, problem, &start->section, &target, start->fixed);
}

static void keep_ends(kh_path_results results, const kh_batch *batch) {
    for (long i = 0; i < batch->count; i++) {
        kh_path_result_at(results, i)->state = batch->paths[i].state;
        for (long j = 0; j < batch->homotopy->tape->unknowns; j++)
            kh_path_result_at(results, i)->point[j] = kh_batch_coordinate(batch, i, j);
    }
}

/* For paths that share their homotopy. A loop ends at a general member, where more precision is all that a hard path
 * needs, and on a first attempt another loop is cheaper than that; any other member may be singular, and is better left
 * to the endgames. */
static void track(kh_path_results results, const move *job, long first, long count) {
    KH_SCRATCH(scratch);
    const kh_family *family = job->family;
    const kh_route *general = &family->start.route;
    const kh_member *member = job->members + first / general->count;
    long n = general->unknowns, parts = kh_parts(job->attempt ? KH_BITS_256 : KH_DOUBLE_DOUBLE);
    kh_batch batch = {first_leg(scratch, family, member),
                      KH_LINEAR,
                      KH_NEW(scratch, kh_path, count),
                      count,
                      KH_NEW(scratch, double, 2 * count * n * parts),
                      parts,
                      .options = kh_attempt_options(job->attempt).tracker,
                      .polishes = !member->back,
                      .min_radius = member->back ? 0 : KH_MIN_RADIUS};
    if (!member->back || !job->attempt)
        batch.options.max_precision = KH_DOUBLE_DOUBLE;
    if (!batch.homotopy)
        return;
    for (long i = 0; i < count; i++) {
        kh_complex *point = kh_path_result_at(results, i)->point;
        general->start(point, NULL, general->subject, (first + i) % general->count);
        for (long j = 0; j < n; j++)
            kh_parts_set(kh_batch_point(&batch, i) + 2 * j * parts, parts, point[j]);
        batch.paths[i] = family->homotopy
                             ? (kh_path){.time = family->value, .end = job->members[(first + i) / general->count].value}
                             : (kh_path){.time = 1};
    }
    kh_track(&batch, job->context);
    if (member->back) {
        for (long i = 0; i < count; i++)
            if (batch.paths[i].state == KH_ARRIVED)
                batch.paths[i] = (kh_path){.time = 1};
        batch.homotopy = member->back;
        batch.polishes = true;
        kh_track(&batch, job->context);
    }
    keep_ends(results, &batch);
}

static void track_chunk(void *subject, void *records, long first, long count) {
    const move *job = subject;
    long each = job->family->start.route.count;
    for (long done = 0, size; done < count; done += size) {
        size = job->family->homotopy ? count : KH_MIN(count - done, each - (first + done) % each);
        track((kh_path_results){(char *)records + done * job->record_size, job->record_size}, job, first + done, size);
    }
}

static uint64_t with_constants(uint64_t digest, const kh_homotopy *homotopy) {
    for (long i = 0; homotopy && i < homotopy->tape->constant_count; i++)
        digest =
            kh_digest(digest, &(kh_complex){kh_number_to_complex(homotopy->tape->constants[i])}, sizeof(kh_complex));
    return digest;
}

/* The solutions stand for the general member, so that a checkpoint never answers for another. */
static uint64_t digest_of(const move *job, long count) {
    KH_SCRATCH(scratch);
    const kh_route *general = &job->family->start.route;
    kh_complex *point = KH_NEW(scratch, kh_complex, general->unknowns);
    uint64_t digest = job->family->start.seed + job->attempt;
    for (long i = 0; i < general->count; i++) {
        general->start(point, NULL, general->subject, i);
        digest = kh_digest(digest, point, general->unknowns * sizeof *point);
    }
    for (const kh_member *member = job->members; member < job->members + count; member++) {
        digest = kh_digest(digest + (member->problem ? kh_problem_digest(member->problem) : 0), &member->value,
                           sizeof member->value);
        digest = with_constants(with_constants(digest, member->out), member->back);
    }
    return digest | 1;
}

kh_status kh_family_move(kh_fibre *fibres, kh_pool *pool, const kh_family *family, const kh_member *members, long count,
                         int attempt, kh_context *context) {
    KH_SCRATCH(scratch);
    long each = family->start.route.count, n = family->start.route.unknowns;
    move job = {family, members, attempt, sizeof(kh_path_result) + n * sizeof(kh_complex), context};
    kh_path_results results = {kh_pool_alloc(scratch, count * each, job.record_size), job.record_size};
    KH_TRY(kh_loop_run(results.records,
                       &(kh_loop){"paths", context->checkpoint ? digest_of(&job, count) : 0, count * each,
                                  job.record_size, track_chunk, .subject = &job},
                       context));
    for (long m = 0; m < count; m++) {
        fibres[m] = (kh_fibre){KH_NEW(pool, kh_complex, each * n), 0};
        for (long i = m * each; i < (m + 1) * each; i++)
            if (kh_path_result_at(results, i)->state == KH_ARRIVED)
                memcpy(fibres[m].points + fibres[m].count++ * n, kh_path_result_at(results, i)->point,
                       n * sizeof(kh_complex));
    }
    return KH_OK;
}

typedef struct {
    move common;
    const kh_hop *hops;
} hopping;

static void track_hops(void *subject, void *records, long first, long count) {
    KH_SCRATCH(scratch);
    const hopping *job = subject;
    kh_homotopy *homotopy = job->common.family->homotopy;
    long n = homotopy->tape->unknowns;
    kh_batch batch = {homotopy,
                      KH_LINEAR,
                      KH_NEW(scratch, kh_path, count),
                      count,
                      KH_NEW(scratch, double, 2 * count * n),
                      1,
                      .options = kh_tracker_options_up_to(KH_DOUBLE),
                      .polishes = true};
    for (long i = 0; i < count; i++) {
        const kh_hop *hop = job->hops + first + i;
        memcpy(kh_batch_point(&batch, i), hop->point, n * sizeof(kh_complex));
        batch.paths[i] = (kh_path){.time = hop->from, .end = hop->to};
    }
    kh_track(&batch, job->common.context);
    keep_ends((kh_path_results){records, job->common.record_size}, &batch);
}

kh_status kh_family_hop(kh_hop *hops, long count, const kh_family *family, kh_context *context) {
    KH_SCRATCH(scratch);
    size_t bytes = family->homotopy->tape->unknowns * sizeof(kh_complex);
    hopping job = {{family, NULL, 0, sizeof(kh_path_result) + bytes, context}, hops};
    kh_path_results results = {kh_pool_alloc(scratch, count, job.common.record_size), job.common.record_size};
    uint64_t digest = context->checkpoint ? with_constants(0, family->homotopy) | 1 : 0;
    for (long i = 0; digest && i < count; i++)
        digest = kh_digest(kh_digest(digest, hops[i].point, bytes), &hops[i].to, sizeof hops[i].to) | 1;
    KH_TRY(kh_loop_run(results.records, &(kh_loop){"paths", digest, count, results.size, track_hops, .subject = &job},
                       context));
    for (long i = 0; i < count; i++) {
        hops[i].has_arrived = kh_path_result_at(results, i)->state == KH_ARRIVED;
        memcpy(hops[i].point, kh_path_result_at(results, i)->point, bytes);
    }
    return KH_OK;
}
