/* Named constants, one of which may be swept. */
#include "job/job.h"

static kh_status read_range(kh_job *job, const kh_parser *parser, const kh_node *map) {
    KH_SCRATCH(scratch);
    KH_TRY(kh_node_check_keys(map, "a sweep", (const char *[]){"from", "to", "points", NULL}, parser->error));
    if (map->count != 6)
        return KH_FAIL(parser->error, KH_INVALID, map->start, "a sweep needs `from`, `to` and `points`");
    KH_TRY(kh_node_integer(&job->sweep_count, kh_node_get(map, "points"), "points", 2, KH_MAX_SWEEP_POINTS,
                           parser->error));
    job->sweep = kh_new_numbers(&job->pool, job->sweep_count);
    kh_number *step = kh_new_numbers(scratch, 2), *share = step + 1;
    KH_TRY(kh_parse_number(job->sweep, parser, kh_node_get(map, "from")));
    KH_TRY(kh_parse_number(step, parser, kh_node_get(map, "to")));
    fmpq_set_si(share->re, 1, job->sweep_count - 1);
    kh_number_sub(step, step, job->sweep);
    kh_number_mul(step, step, share);
    for (long i = 1; i < job->sweep_count; i++)
        kh_number_add(job->sweep + i, job->sweep + i - 1, step);
    return KH_OK;
}

static kh_status read_sweep(kh_job *job, const kh_parser *parser, const kh_node *node) {
    if (job->swept >= 0)
        return KH_FAIL(parser->error, KH_INVALID, node->start, "only one parameter may have several values");
    if (node->kind == KH_MAP)
        return read_range(job, parser, node);
    if (!node->count)
        return KH_FAIL(parser->error, KH_INVALID, node->start, "a sweep needs at least one value");
    job->sweep = kh_new_numbers(&job->pool, job->sweep_count = node->count);
    for (long i = 0; i < node->count; i++)
        KH_TRY(kh_parse_number(job->sweep + i, parser, node->items[i]));
    return KH_OK;
}

/* A value may use the constants above it, but not the swept one. */
kh_status kh_job_read_parameters(kh_job *job, const kh_node *map, kh_error *error) {
    KH_SCRATCH(scratch);
    if (map->kind != KH_MAP)
        return KH_FAIL(error, KH_INVALID, map->start, "`parameters` must give names their values, as in {a: 1/3}");
    kh_node keys = {.kind = KH_LIST, .start = map->start};
    for (long i = 0; i < map->count; i += 2)
        KH_PUSH(scratch, keys.items, keys.count, map->items[i]);
    KH_TRY(kh_names_read(&job->parameters.names, &job->pool, &keys, "parameters", KH_MAX_COORDINATES, error));
    kh_number *values = job->parameters.values = kh_new_numbers(&job->pool, keys.count);
    kh_parameters above = {.values = values};
    kh_parser parser = {.error = error, .parameters = &above};
    for (long i = 0; i < keys.count; i++) {
        const kh_node *value = map->items[2 * i + 1];
        KH_TRY(value->kind == KH_SCALAR ? kh_parse_number(values + i, &parser, value)
                                        : read_sweep(job, &parser, value));
        if (value->kind != KH_SCALAR) {
            job->swept = i;
            kh_number_set(values + i, job->sweep);
        }
        KH_PUSH(scratch, above.names.at, above.names.count, job->swept == i ? "" : job->parameters.names.at[i]);
    }
    return KH_OK;
}
