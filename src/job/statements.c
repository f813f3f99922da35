/* The definitions, the objective and the entries of a job, with their loops. */
#include "base/limits.h"
#include "job/atoms.h"
#include "job/builder.h"
#include "job/matrices.h"
#include "job/scope.h"
#include "job/token.h"

static bool is_plain(const kh_builder *builder) {
    return !builder->problem || !builder->problem->space->has_forms;
}

static kh_status check_count(const kh_builder *builder, kh_place place) {
    if (builder->draft_count + (builder->problem ? builder->problem->equation_count : 0) > KH_MAX_EQUATIONS)
        return KH_FAIL(builder->error, KH_LIMIT, place, "past the limit of %ld equations", KH_MAX_EQUATIONS);
    return KH_OK;
}

static kh_status read_text(kh_builder *builder, const kh_node *entry) {
    KH_SCRATCH(scratch);
    kh_parser *parser = &builder->parser;
    kh_value value;
    bool differs;
    kh_builder_keep(builder, entry);
    KH_TRY(kh_parse_value(&value, &differs, parser, entry));
    if (differs)
        KH_TRY(kh_parsed_nonzero(parser, value.scalar, entry));
    for (long i = 0; i < kh_value_count(value); i++) {
        const kh_expression *root = differs ? NULL : kh_value_entry(value, i);
        /* Each equation is expanded by itself, however much it shares with the others. */
        if (root && builder->job->is_structured)
            KH_TRY(kh_scope_spend(parser, (double)kh_walk_below(scratch, root).nodes.count / 4, entry->start));
        kh_pool_clear(scratch);
        if (is_plain(builder))
            kh_builder_draft(builder, root, entry);
        else if (root)
            KH_TRY(kh_build_form(builder, root, entry));
        KH_TRY(check_count(builder, entry->start));
    }
    return KH_OK;
}

static kh_status read_map(kh_builder *builder, const kh_node *entry) {
    kh_problem *problem = builder->problem;
    if (!problem)
        return KH_OK;
    KH_TRY(kh_build_equation(builder, entry));
    for (long i = 0; is_plain(builder) && i < problem->equation_count; i++) {
        kh_builder_draft(builder, NULL, entry);
        builder->drafts[builder->draft_count - 1].form = problem->equations[i].form;
    }
    if (is_plain(builder))
        *problem = *kh_problem_copy(builder->pool, problem, false);
    return check_count(builder, entry->start);
}

static kh_node *part_of(kh_pool *pool, const kh_node *text, const char *from, const char *to) {
    return kh_scalar_new(pool, text->source, kh_node_place(text, from), from, to - from);
}

static kh_status read_header(const char **name, long *bounds, kh_builder *builder, const kh_node *header) {
    kh_token index = kh_token_read(header->text), word = kh_token_read(index.end);
    const char *dots = strstr(word.end, "..");
    if (index.kind != KH_TOKEN_NAME || word.kind != KH_TOKEN_NAME || strcmp(word.word, "in") != 0 || !dots)
        return KH_FAIL(builder->error, KH_INVALID, header->start, "a loop begins as in `for: j in 1..5`");
    *name = kh_format(builder->scratch, "%s", index.word);
    KH_TRY(kh_parse_integer(bounds, &builder->parser, part_of(builder->scratch, header, word.end, dots)));
    KH_TRY(kh_parse_integer(bounds + 1, &builder->parser,
                            part_of(builder->scratch, header, dots + 2, dots + strlen(dots))));
    return kh_scope_spend(&builder->parser, fmax(0, (double)(bounds[1] - bounds[0])), header->start);
}

static kh_status read_entries(kh_builder *builder, const kh_node *entries);

static kh_status read_loop(kh_builder *builder, const kh_node *loop) {
    kh_parser *parser = &builder->parser;
    kh_scope *scope = parser->scope;
    KH_TRY(kh_node_check_keys(loop, "a loop", (const char *[]){"for", "let", "each", NULL}, builder->error));
    const kh_node *let = kh_node_get(loop, "let"), *each = kh_node_get(loop, "each");
    if (!each)
        return KH_FAIL(builder->error, KH_INVALID, loop->start, "a loop needs `each`, with its entries");
    const char *name;
    long bounds[2], outer = scope->count, draws = builder->draws;
    KH_TRY(read_header(&name, bounds, builder, kh_node_get(loop, "for")));
    KH_TRY(kh_polynomial_items(&each, builder->scratch, each, "each", builder->error));
    kh_builder_keep(builder, loop);
    kh_node *written = builder->written;
    builder->written = NULL;
    kh_binding *index = kh_scope_bind(scope, name, (kh_value){0});
    scope->repeats++;
    for (long j = bounds[0]; j <= bounds[1]; j++) {
        scope->count = outer + 1;
        index->value = kh_scalar_value(kh_expression_integer(parser->graph, j));
        KH_TRY(let ? kh_scope_define(parser, let) : KH_OK);
        KH_TRY(read_entries(builder, each));
        KH_TRY(kh_scope_spend(parser, 1, loop->start));
        if (builder->draws != draws)
            return KH_FAIL(builder->error, KH_INVALID, loop->start,
                           "a random entry is repeated by `times`, and not by a loop");
    }
    scope->repeats--;
    scope->count = outer;
    builder->written = written;
    return KH_OK;
}

static kh_status read_entries(kh_builder *builder, const kh_node *entries) {
    for (long i = 0; i < entries->count; i++) {
        const kh_node *entry = entries->items[i];
        if (builder->parser.atoms)
            builder->parser.atoms->text = entry;
        KH_TRY((entry->kind != KH_MAP ? read_text : kh_node_get(entry, "for") ? read_loop : read_map)(builder, entry));
        if (is_plain(builder))
            continue;
        KH_TRY(kh_build_poles(builder, entry->start));
        if (kh_builder_needs_reals(builder) && !kh_problem_is_real(builder->problem))
            return KH_FAIL(builder->error, KH_INVALID, entry->start,
                           "`field: rational` does not go with the imaginary unit");
    }
    return KH_OK;
}

/* Leaves the objective's text null if there is none. */
static kh_status read_all(kh_draft *objective, kh_builder *builder) {
    const kh_job *job = builder->job;
    kh_parser *parser = &builder->parser;
    const kh_node *let = kh_node_get(job->root, "let"), *critical = kh_node_get(job->root, "critical");
    if (critical && !is_plain(builder))
        return KH_FAIL(builder->error, KH_INVALID, critical->start,
                       "`critical` takes its constraints from `equations`, and does not go with a `variety`");
    /* A logarithm leaves no trace in the equations, so it has a meaning modulo a prime too. */
    parser->atoms = is_plain(builder) ? KH_NEW(builder->scratch, kh_atoms, 1) : NULL;
    if (parser->atoms)
        parser->atoms->text = let;
    KH_TRY(let ? kh_scope_define(parser, let) : KH_OK);
    if (critical) {
        parser->atoms->text = critical;
        KH_TRY(kh_parse(&objective->root, parser, critical));
        kh_builder_draft(builder, NULL, objective->text = critical);
    }
    return read_entries(builder, job->equations);
}

kh_status kh_discover_variables(kh_names *names, kh_builder *builder) {
    kh_builder trial = *builder;
    kh_parser *parser = &trial.parser;
    *names = (kh_names){0};
    trial.written = NULL;
    parser->divisors = (kh_expressions){0};
    trial.pool = parser->pool = builder->scratch;
    parser->ring = kh_ring_new(builder->scratch, 0, NULL);
    parser->scope = KH_COPY(builder->scratch, kh_scope, parser->scope, 1);
    parser->division = KH_BY_ANYTHING;
    parser->discovered = names;
    KH_TRY(read_all(&(kh_draft){0}, &trial));
    for (long j = 0; j < names->count; j++) {
        kh_text *product = kh_text_new(builder->scratch);
        if (kh_name_is_glued(product, names->at[j], *names))
            return KH_FAIL(builder->error, KH_INVALID, builder->job->equations->start,
                           "`%s` may be a product or an unknown: write %s, or list it under `variables`", names->at[j],
                           product->data);
        for (long k = 0; k < j; k++)
            if (kh_names_resemble(names->at[j], names->at[k]))
                return KH_FAIL(builder->error, KH_INVALID, builder->job->equations->start,
                               "`%s` and `%s` may be one unknown or two: list them under `variables`", names->at[k],
                               names->at[j]);
    }
    return KH_OK;
}

kh_status kh_build_statements(kh_builder *builder) {
    kh_draft objective = {0};
    kh_builder_enter_equations(builder);
    KH_TRY(read_all(&objective, builder));
    KH_TRY(kh_build_slopes(&builder->problem->slopes, builder, objective.text ? &objective : NULL));
    return is_plain(builder) ? kh_build_cover(builder, objective.text ? &objective : NULL) : KH_OK;
}
