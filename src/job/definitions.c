/* The `let` of a job or of a loop. */
#include "base/limits.h"
#include "job/matrices.h"
#include "job/scope.h"

static kh_status read_definition(kh_value *out, kh_parser *parser, const kh_node *node) {
    if (node->kind != KH_LIST)
        return kh_parse_value(out, NULL, parser, node);
    kh_value *items = KH_NEW(parser->scope->pool, kh_value, node->count);
    for (long i = 0; i < node->count; i++)
        KH_TRY(read_definition(items + i, parser, node->items[i]));
    return kh_value_list(out, parser, items, node->count, node->start);
}

static kh_status check_name(const char **name, const kh_parser *parser, const kh_node *key, long outer) {
    kh_scope *scope = parser->scope;
    kh_names names;
    KH_TRY(kh_names_read(&names, scope->pool, &(kh_node){KH_LIST, .items = (kh_node **)&key, .count = 1}, "definitions",
                         1, parser->error));
    *name = *names.at;
    for (long i = outer; i < scope->count; i++)
        if (strcmp(scope->bindings[i]->name, *name) == 0)
            return KH_FAIL(parser->error, KH_INVALID, key->start, "`%s` is defined twice", *name);
    bool is_unknown = kh_ring_find(parser->ring, *name) >= 0;
    if (is_unknown || kh_names_find(parser->parameters->names, *name) >= 0)
        return KH_FAIL(parser->error, KH_INVALID, key->start, "`%s` is %s, and cannot be defined here", *name,
                       !is_unknown          ? "a parameter"
                       : parser->discovered ? "used above as an unknown"
                                            : "an unknown");
    return KH_OK;
}

kh_status kh_scope_define(kh_parser *parser, const kh_node *map) {
    kh_scope *scope = parser->scope;
    if (map->kind != KH_MAP)
        return KH_FAIL(parser->error, KH_INVALID, map->start,
                       "`let` must give names their values, as in {r: x^2 + y^2}");
    if (scope->count + map->count / 2 > KH_MAX_DEFINITIONS)
        return KH_FAIL(parser->error, KH_LIMIT, map->start, "past the limit of %d definitions", KH_MAX_DEFINITIONS);
    kh_polys poles = parser->poles;
    for (long i = 0, outer = scope->count; i < map->count; i += 2) {
        const char *name;
        kh_binding draft = {0};
        KH_TRY(check_name(&name, parser, map->items[i], outer));
        parser->poles = (kh_polys){0};
        scope->defining = &draft;
        kh_status status = read_definition(&draft.value, parser, map->items[i + 1]);
        scope->defining = NULL;
        KH_TRY(status);
        kh_binding *binding = kh_scope_bind(scope, name, draft.value);
        binding->ring = parser->ring;
        binding->is_list = draft.value.rows || map->items[i + 1]->kind == KH_LIST;
        binding->poles = parser->poles;
        binding->uses = draft.uses;
        binding->use_count = draft.use_count;
    }
    parser->poles = poles;
    return KH_OK;
}
