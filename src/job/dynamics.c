/* What a job says about its solutions beside their equations: `stability` and `symmetries`. */
#include "job/atoms.h"
#include "job/builder.h"
#include "job/scope.h"
#include "problem/cover.h"

kh_status kh_build_slopes(const kh_expression ***slopes, kh_builder *builder, const kh_draft *objective) {
    const kh_node *key = kh_node_get(builder->job->root, "stability");
    kh_parser *parser = &builder->parser;
    bool is_wanted = false;
    *slopes = NULL;
    if (key)
        KH_TRY(kh_node_boolean(&is_wanted, key, "stability", builder->error));
    if (!is_wanted)
        return KH_OK;
    if (objective || builder->problem->space->has_forms || parser->prime)
        return KH_FAIL(builder->error, KH_INVALID, key->start,
                       "`stability` takes the equations as rates of change, so it does not go with `critical`, a "
                       "`variety` or a prime field");
    kh_expressions rates = {0};
    for (const kh_draft *draft = builder->drafts; draft < builder->drafts + builder->draft_count; draft++)
        if (draft->root || draft->form)
            kh_expressions_push(builder->scratch, &rates,
                                draft->root ? draft->root : kh_expression_of_poly(parser->graph, draft->form));
    long n = builder->problem->variables->size;
    if (rates.count != n)
        return KH_FAIL(builder->error, KH_INVALID, key->start,
                       "`stability` needs one equation for each variable, and there are %ld for %ld", rates.count, n);
    if (n > 1 && !kh_node_get(builder->job->root, "variables"))
        return KH_FAIL(builder->error, KH_INVALID, key->start,
                       "`stability` needs `variables`, in the order of the equations that give their rates");
    /* Where a root is 0 the rates have no derivative, but may still vanish. */
    kh_polys poles = parser->poles;
    parser->poles = (kh_polys){0};
    *slopes = KH_NEW(builder->pool, const kh_expression *, n *n);
    for (long e = 0; e < n * n; e++)
        KH_TRY(kh_total_derivative(*slopes + e, parser, rates.at[e / n],
                                   kh_expression_input(parser->graph, KH_UNKNOWN, e % n)));
    parser->poles = poles;
    return KH_OK;
}

static kh_status read_substitution(const kh_expression **images, kh_parser *parser, const kh_node *map) {
    const kh_ring *ring = parser->ring;
    if (map->kind != KH_MAP || !map->count)
        return KH_FAIL(parser->error, KH_INVALID, map->start, "a symmetry is a substitution, such as {x: y, y: x}");
    for (long i = 0; i < map->count; i += 2) {
        const kh_node *name = map->items[i];
        long j = kh_names_find((kh_names){ring->names, ring->size}, name->text);
        if (j < 0 || images[j])
            return KH_FAIL(parser->error, KH_INVALID, name->start,
                           j < 0 ? "`%.40s` is no variable" : "this symmetry substitutes for `%.40s` twice",
                           name->text);
        KH_TRY(kh_expect_text(map->items[i + 1], parser->error));
        KH_TRY(kh_parse(images + j, parser, map->items[i + 1]));
    }
    return KH_OK;
}

kh_status kh_build_symmetries(kh_builder *builder) {
    const kh_node *list = kh_node_get(builder->job->root, "symmetries");
    kh_problem *problem = builder->problem;
    if (!list)
        return KH_OK;
    if (list->kind != KH_LIST)
        return KH_FAIL(builder->error, KH_INVALID, list->start, "`symmetries` is a list, as in [{x: y, y: x}]");
    if (!kh_problem_has_values(problem) || problem->prime)
        return KH_FAIL(builder->error, KH_INVALID, list->start,
                       "`symmetries` needs solutions that are complex values of the variables");
    kh_parser parser = {.pool = builder->scratch,
                        .graph = builder->parser.graph,
                        .error = builder->error,
                        .ring = problem->cover ? problem->cover->variables : problem->variables,
                        .parameters = builder->parser.parameters,
                        .division = KH_BY_ANYTHING,
                        .is_pinned = problem->is_pinned,
                        .scope = problem->cover || problem->space->has_forms ? &(kh_scope){.pool = builder->scratch}
                                                                             : builder->parser.scope};
    long n = parser.ring->size;
    kh_symmetry *symmetries = KH_NEW(builder->pool, kh_symmetry, list->count);
    for (long s = 0; s < list->count; s++) {
        const kh_expression **images = KH_NEW(builder->pool, const kh_expression *, n);
        KH_TRY(read_substitution(images, &parser, list->items[s]));
        for (long j = 0; j < n; j++)
            images[j] =
                kh_problem_keep(problem, images[j] ? images[j] : kh_expression_input(parser.graph, KH_UNKNOWN, j));
        symmetries[s] = (kh_symmetry){{images, n}, list->items[s]->start};
    }
    problem->symmetries = symmetries;
    problem->symmetry_count = list->count;
    return KH_OK;
}
