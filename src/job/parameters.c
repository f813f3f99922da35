/* Named constants, which may be general, or swept over a grid, a table or samples. */
#include "job/csv.h"
#include "job/job.h"

/* Apart from the streams of the random entries. */
static const uint64_t GENERAL_STREAMS = UINT64_C(1) << 40;

typedef struct {
    kh_job *job;
    kh_parser parser;
    kh_parameters fixed; /* those read so far that have one value; the others have no name here */
    kh_error *error;
} reader;

static kh_status read_range(kh_axis *axis, reader *in, const kh_node *map) {
    KH_TRY(kh_node_check_keys(map, "a sweep", (const char *[]){"from", "to", "points", NULL}, in->error));
    const kh_node *from = kh_node_get(map, "from"), *to = kh_node_get(map, "to"), *points = kh_node_get(map, "points");
    if (!from || !to || !(points || kh_node_get(in->job->root, "samples")))
        return KH_FAIL(in->error, KH_INVALID, map->start, "a sweep needs `from`, `to` and `points`");
    if (points)
        KH_TRY(kh_node_integer(&axis->count, points, "points", 2, KH_MAX_SWEEP_POINTS, in->error));
    kh_number *ends = kh_new_numbers(&in->job->pool, 2);
    axis->ends = ends;
    KH_TRY(kh_parse_number(ends, &in->parser, from));
    return kh_parse_number(ends + 1, &in->parser, to);
}

static kh_status read_list(kh_axis *axis, reader *in, const kh_node *list) {
    if (!list->count)
        return KH_FAIL(in->error, KH_INVALID, list->start, "a sweep needs at least one value");
    kh_number *values = kh_new_numbers(&in->job->pool, axis->count = list->count);
    for (long i = 0; i < list->count; i++)
        KH_TRY(kh_parse_number(values + i, &in->parser, list->items[i]));
    axis->listed = values;
    return KH_OK;
}

/* A value may use the constants above it. */
static kh_status read_value(reader *in, long index, const kh_node *value) {
    kh_job *job = in->job;
    const char *name = "";
    if (value->kind != KH_SCALAR) {
        kh_axis axis = {index, .place = value->start};
        KH_TRY((value->kind == KH_MAP ? read_range : read_list)(&axis, in, value));
        KH_PUSH(&job->pool, job->sweep.axes, job->sweep.axis_count, axis);
    } else if (strcmp(value->text, "general") == 0 && kh_names_find(in->fixed.names, "general") < 0) {
        job->has_general = job->is_general[index] = true;
    } else {
        KH_TRY(kh_parse_number(job->parameters.values + index, &in->parser, value));
        name = job->parameters.names.at[index];
    }
    KH_PUSH(&job->pool, in->fixed.names.at, in->fixed.names.count, name);
    return KH_OK;
}

static kh_status find_table(kh_job *job, const kh_node *points, kh_error *error) {
    kh_node *rows = (kh_node *)points;
    if (points->kind == KH_SCALAR) {
        const kh_source *source;
        KH_TRY(kh_source_read_beside(&source, &job->pool, &job->source, points->text, points->start, error));
        KH_TRY(kh_source_blame(source, kh_csv_read(&rows, &job->pool, source, error), error));
    }
    bool has_rows = rows->kind == KH_LIST && rows->count > 1;
    for (long i = 0; has_rows && i < rows->count; i++)
        has_rows = rows->items[i]->kind == KH_LIST && rows->items[i]->count;
    if (!has_rows)
        return KH_FAIL(error, KH_INVALID, points->start,
                       "`points` needs a table, in a CSV file or as lists: a row of names, and a row for each point");
    if (rows->count - 1 > KH_MAX_SWEEP_POINTS)
        return KH_FAIL(error, KH_LIMIT, points->start, "past the limit of %ld points", KH_MAX_SWEEP_POINTS);
    job->sweep = (kh_sweep){KH_TABLE, rows->count - 1, .table = rows};
    return KH_OK;
}

/* A column adds a parameter, unless one has its name. */
static kh_status name_columns(kh_job *job, kh_error *error) {
    kh_names columns, *names = &job->parameters.names, all = {0};
    KH_TRY(kh_names_read(&columns, &job->pool, job->sweep.table->items[0], "points", KH_MAX_COORDINATES, error));
    for (long i = 0; i < names->count + columns.count; i++)
        if (i < names->count || kh_names_find(*names, columns.at[i - names->count]) < 0)
            KH_PUSH(&job->pool, all.at, all.count, i < names->count ? names->at[i] : columns.at[i - names->count]);
    *names = all;
    for (long c = 0; c < columns.count; c++)
        KH_PUSH(&job->pool, job->sweep.axes, job->sweep.axis_count,
                (kh_axis){kh_names_find(all, columns.at[c]), job->sweep.count, .listed = NULL});
    return KH_OK;
}

static kh_status read_rows(reader *in) {
    kh_sweep *sweep = &in->job->sweep;
    long width = sweep->table->items[0]->count;
    kh_number *cells = kh_new_numbers(&in->job->pool, width * sweep->count);
    for (long i = 0; i < sweep->count; i++) {
        const kh_node *row = sweep->table->items[i + 1];
        if (row->count != width)
            return KH_FAIL(in->error, KH_INVALID, row->items[KH_MIN(width, row->count - 1)]->start,
                           "this row has %ld cell%s, and the header has %ld", row->count, kh_plural(row->count), width);
        for (long c = 0; c < width; c++) {
            if (row->items[c]->kind == KH_SCALAR && !*row->items[c]->text)
                return KH_FAIL(in->error, KH_INVALID, row->items[c]->start, "this cell is empty");
            KH_TRY(kh_parse_number(cells + c * sweep->count + i, &in->parser, row->items[c]));
        }
    }
    for (long c = 0; c < width; c++)
        sweep->axes[c].listed = cells + c * sweep->count;
    return KH_OK;
}

static bool is_column(const kh_sweep *sweep, long parameter) {
    for (long c = 0; sweep->table && c < sweep->table->items[0]->count; c++)
        if (sweep->axes[c].parameter == parameter)
            return true;
    return false;
}

static kh_status lay_out_points(kh_job *job, const kh_node *samples, kh_error *error) {
    kh_sweep *sweep = &job->sweep;
    sweep->kind = samples ? KH_SAMPLES : sweep->axis_count ? KH_GRID : KH_NO_SWEEP;
    sweep->count = sweep->axis_count > 0;
    for (const kh_axis *axis = sweep->axes; axis < sweep->axes + sweep->axis_count; axis++) {
        if (samples && axis->count)
            return KH_FAIL(error, KH_INVALID, axis->place, "with `samples`, a range has only `from` and `to`");
        if ((sweep->count *= axis->count) > KH_MAX_SWEEP_POINTS)
            return KH_FAIL(error, KH_LIMIT, axis->place, "the grid is past the limit of %ld points",
                           KH_MAX_SWEEP_POINTS);
    }
    if (!samples)
        return KH_OK;
    if (!sweep->axis_count)
        return KH_FAIL(error, KH_INVALID, samples->start, "`samples` needs parameters such as a: {from: 0, to: 1}");
    KH_TRY(kh_node_integer(&sweep->count, samples, "samples", 1, KH_MAX_SWEEP_POINTS, error));
    return kh_sweep_sample(sweep, &job->pool, samples->start, error);
}

static kh_status read_names(kh_job *job, const kh_node *map, kh_error *error) {
    KH_SCRATCH(scratch);
    if (map->kind != KH_MAP)
        return KH_FAIL(error, KH_INVALID, map->start, "`parameters` must give names their values, as in {a: 1/3}");
    kh_node keys = {.kind = KH_LIST, .start = map->start};
    for (long i = 0; i < map->count; i += 2)
        KH_PUSH(scratch, keys.items, keys.count, map->items[i]);
    return kh_names_read(&job->parameters.names, &job->pool, &keys, "parameters", KH_MAX_COORDINATES, error);
}

kh_status kh_job_read_parameters(kh_job *job, const kh_node *map, kh_error *error) {
    const kh_node *points = kh_node_get(job->root, "points"), *samples = kh_node_get(job->root, "samples");
    kh_sweep *sweep = &job->sweep;
    if (points && samples)
        return KH_FAIL(error, KH_INVALID, samples->start, "`samples` does not go with `points`");
    if (map)
        KH_TRY(read_names(job, map, error));
    if (points) {
        KH_TRY(find_table(job, points, error));
        KH_TRY(kh_source_blame(sweep->table->source, name_columns(job, error), error));
    }
    long columns = sweep->axis_count;
    job->parameters.values = kh_new_numbers(&job->pool, job->parameters.names.count);
    job->is_general = KH_NEW(&job->pool, bool, job->parameters.names.count);
    reader in = {job, {.error = error, .parameters = &in.fixed}, {.values = job->parameters.values}, error};
    for (long i = 0; map && 2 * i < map->count; i++) {
        KH_TRY(read_value(&in, i, map->items[2 * i + 1]));
        if (is_column(sweep, i))
            in.fixed.names.at[i] = "";
    }
    if (!points)
        return lay_out_points(job, samples, error);
    if (sweep->axis_count > columns)
        return KH_FAIL(error, KH_INVALID, sweep->axes[columns].place,
                       "with `points`, only the table gives several values");
    return kh_source_blame(sweep->table->source, read_rows(&in), error);
}

void kh_job_values(kh_number *values, const kh_job *job, long instance, long point) {
    for (long i = 0; i < job->parameters.names.count; i++) {
        kh_random random = kh_random_stream(instance, GENERAL_STREAMS + i);
        if (job->is_general[i])
            kh_random_coefficient(values + i, job->options.prime, &random);
        else
            kh_number_set(values + i, job->parameters.values + i);
    }
    kh_sweep_values(values, &job->sweep, point, instance);
}
