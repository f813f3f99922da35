/* From a job to one of its problems. */
#include "job/builder.h"
#include "job/scope.h"
#include "problem/cover.h"

static void print_entry(kh_text *text, const char *key, const kh_node *value, bool as_json) {
    if (as_json)
        kh_text_quoted(text, key);
    else
        kh_text_add(text, key);
    kh_text_add(text, ":");
    bool by_lines = !as_json &&
                    (value->kind == KH_MAP || strcmp(key, "equations") == 0 || strcmp(key, "points") == 0) &&
                    value->count;
    for (long i = 0; by_lines && i < value->count; i++) {
        kh_text_add(text, value->kind == KH_LIST ? "\n  - " : i % 2 ? ": " : "\n  ");
        kh_node_print(text, value->items[i], false);
    }
    if (by_lines)
        return;
    kh_text_add(text, " ");
    kh_node_print(text, value, as_json);
}

static kh_node *word_node(kh_pool *pool, const char *word) {
    return kh_scalar_new(pool, NULL, KH_NOWHERE, word, (long)strlen(word));
}

static const kh_node *with_general_values(kh_pool *pool, const kh_builder *builder, const kh_node *parameters) {
    kh_node *map = KH_COPY(pool, kh_node, parameters, 1);
    map->items = KH_COPY(pool, kh_node *, map->items, map->count);
    for (long i = 0; 2 * i < map->count; i++) {
        if (!builder->job->is_general[i])
            continue;
        kh_text *value = kh_text_new(pool);
        kh_number_print(value, builder->problem->parameters + i);
        map->items[2 * i + 1] = word_node(pool, value->data);
    }
    return map;
}

/* The variables and the field are spelled out too, since they may have come from the old text or from a flag. So are
 * the digits, where constants are rounded by them, and the instance, where it picks samples. */
static void print_expanded(const kh_builder *builder) {
    KH_SCRATCH(scratch);
    const kh_job *job = builder->job;
    const kh_problem *problem = kh_problem_as_typed(scratch, builder->problem);
    kh_text *text = builder->selection.expanded;
    bool as_json = builder->selection.as_json;
    const char *gap = as_json ? ",\n " : "\n";
    kh_text_add(text, as_json ? "{" : "");
    for (long i = 0; i < job->root->count; i += 2) {
        const kh_node *key = job->root->items[i];
        if (kh_node_is(key, "equations") || kh_node_is(key, "field") || kh_node_is(key, "instance") ||
            (builder->problem->slack_bits && kh_node_is(key, "digits")))
            continue;
        print_entry(text, key->text,
                    kh_node_is(key, "parameters") ? with_general_values(scratch, builder, job->root->items[i + 1])
                    : kh_node_is(key, "points")   ? job->sweep.table
                                                  : job->root->items[i + 1],
                    as_json);
        kh_text_add(text, gap);
    }
    if (kh_problem_has_values(problem) && !problem->space->has_own_variables && !kh_node_get(job->root, "variables")) {
        kh_node names = {.kind = KH_LIST};
        for (long j = 0; j < problem->variables->size; j++)
            KH_PUSH(scratch, names.items, names.count, word_node(scratch, problem->variables->names[j]));
        print_entry(text, "variables", &names, as_json);
        kh_text_add(text, gap);
    }
    if (builder->problem->slack_bits && job->options.digits) {
        print_entry(text, "digits", word_node(scratch, kh_format(scratch, "%ld", job->options.digits)), as_json);
        kh_text_add(text, gap);
    }
    if (job->sweep.kind == KH_SAMPLES) {
        print_entry(text, "instance", word_node(scratch, kh_format(scratch, "%ld", builder->selection.instance)),
                    as_json);
        kh_text_add(text, gap);
    }
    if (problem->prime || job->options.is_rational) {
        print_entry(text, "field",
                    word_node(scratch, problem->prime ? kh_format(scratch, "%lu", problem->prime) : "rational"),
                    as_json);
        kh_text_add(text, gap);
    }
    print_entry(text, "equations", builder->written, as_json);
    kh_text_add(text, as_json ? "}" : "\n");
}

static kh_status build(kh_builder *builder) {
    const kh_job *job = builder->job;
    KH_TRY(kh_build_variety(builder));
    kh_problem *problem = builder->problem;
    problem->name = kh_format(builder->pool, "%s", job->name);
    problem->prime = job->options.prime;
    problem->parameters = builder->parser.parameters->values;
    problem->parameter_count = job->parameters.names.count;
    problem->is_pinned = builder->parser.is_pinned;
    builder->algebras = KH_NEW(builder->scratch, kh_algebra *, problem->block_count);
    KH_TRY(kh_build_statements(builder));
    if (!kh_problem_has_terms(problem) && problem->equation_count != problem->variables->size) {
        if (builder->error)
            *builder->error = builder->lack_of_terms;
        return KH_LIMIT;
    }
    problem->is_random = builder->draws > 0;
    problem->has_general = job->has_general;
    KH_TRY(kh_build_symmetries(builder));
    if (builder->written)
        print_expanded(builder);
    return KH_OK;
}

kh_status kh_job_problem(kh_problem **problem, kh_pool *pool, const kh_job *job, kh_selection selection,
                         kh_error *error) {
    KH_SCRATCH(scratch);
    kh_parameters parameters = {job->parameters.names, kh_new_numbers(pool, job->parameters.names.count)};
    for (long i = 0; selection.values && i < parameters.names.count; i++)
        kh_number_set(parameters.values + i, selection.values + i);
    if (!selection.values)
        kh_job_values(parameters.values, job, selection.instance, selection.point);
    kh_node written = {.kind = KH_LIST};
    kh_builder builder = {.pool = pool,
                          .scratch = scratch,
                          .error = error,
                          .job = job,
                          .selection = selection,
                          .parser = {.pool = pool,
                                     .graph = kh_graph_new(scratch),
                                     .is_pinned = KH_NEW(pool, bool, parameters.names.count),
                                     .error = error,
                                     .scope = &(kh_scope){.pool = scratch},
                                     .parameters = &parameters,
                                     .prime = job->options.prime},
                          .written = selection.expanded ? &written : NULL};
    kh_status status = build(&builder);
    *problem = builder.problem;
    return kh_source_blame(&job->source, status, error);
}
