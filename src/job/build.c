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
    bool by_lines = !as_json && (value->kind == KH_MAP || strcmp(key, "equations") == 0) && value->count;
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

/* The variables and the field are spelled out too, since they may have come from the old text or from a flag. So are
 * the digits, where constants are rounded by them. */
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
        print_entry(text, key->text, job->root->items[i + 1], as_json);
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
    if (builder->written)
        print_expanded(builder);
    return KH_OK;
}

kh_status kh_job_problem(kh_problem **problem, kh_pool *pool, const kh_job *job, kh_selection selection,
                         kh_error *error) {
    KH_SCRATCH(scratch);
    kh_parameters parameters = {job->parameters.names, kh_new_numbers(pool, job->parameters.names.count)};
    for (long i = 0; i < parameters.names.count; i++)
        kh_number_set(parameters.values + i,
                      i == job->swept && selection.value ? selection.value : job->parameters.values + i);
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
