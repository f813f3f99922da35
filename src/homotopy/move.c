/* Tracks a family's solutions. Path i takes solution i % n to member i / n, where there are n solutions. */
#include "homotopy/chains.h"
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
    if (!member->problem)
        return member->out;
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
        batch.paths[i].time = 1;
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
    if (job->family->parametric) {
        kh_chains_track((kh_path_results){records, job->record_size}, job->family, job->members, first, count,
                        job->context);
        return;
    }
    for (long done = 0, size; done < count; done += size) {
        size = KH_MIN(count - done, each - (first + done) % each);
        track((kh_path_results){(char *)records + done * job->record_size, job->record_size}, job, first + done, size);
    }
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
        digest = kh_digest(digest + (member->problem ? kh_problem_digest(member->problem) : 0), member->values,
                           member->values ? job->family->parametric->count * sizeof *member->values : 0);
        digest = kh_homotopy_digest(kh_homotopy_digest(digest, member->out), member->back);
    }
    return digest | 1;
}

static kh_fibre whole_orbits(kh_pool *pool, const kh_family *family, kh_fibre leaders, const kh_complex *values) {
    KH_SCRATCH(scratch);
    long n = family->start.route.unknowns;
    kh_random random = kh_random_stream(0, 0);
    kh_orbits orbits = kh_orbits_new(scratch, n, family->group, values, &random);
    for (long i = 0; i < leaders.count; i++)
        kh_orbits_add(&orbits, leaders.points + i * n);
    return (kh_fibre){KH_COPY(pool, kh_complex, orbits.points.points, orbits.points.count * n), orbits.points.count};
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
        if (family->group && family->group->generator_count)
            fibres[m] = whole_orbits(pool, family, fibres[m], members[m].values);
    }
    return KH_OK;
}
