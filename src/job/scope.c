#include "job/scope.h"

#include "base/checkpoint.h"
#include "base/limits.h"
#include "job/matrices.h"
#include "job/token.h"

kh_binding *kh_scope_bind(kh_scope *scope, const char *name, kh_value value) {
    kh_binding *binding = KH_NEW(scope->pool, kh_binding, 1);
    *binding = (kh_binding){kh_format(scope->pool, "%s", name), kh_digest(0, name, strlen(name)), .value = value};
    if (scope->count == scope->capacity)
        KH_PUSH(scope->pool, scope->bindings, scope->capacity, NULL);
    return scope->bindings[scope->count++] = binding;
}

kh_binding *kh_scope_find(const kh_scope *scope, const char *name) {
    if (!scope || !scope->count)
        return NULL;
    uint64_t digest = kh_digest(0, name, strlen(name));
    for (long i = scope->count - 1; i >= 0; i--)
        if (scope->bindings[i]->digest == digest && strcmp(scope->bindings[i]->name, name) == 0)
            return scope->bindings[i];
    return NULL;
}

void kh_scope_use(kh_parser *parser, kh_binding *binding) {
    KH_SCRATCH(scratch);
    kh_scope *scope = parser->scope;
    if (binding->is_used || !(binding->poles.count + binding->use_count))
        return;
    if (scope->defining) {
        KH_PUSH(scope->pool, scope->defining->uses, scope->defining->use_count, binding);
        return;
    }
    kh_binding **open = NULL;
    long count = 0;
    KH_PUSH(scratch, open, count, binding);
    for (long i = 0; i < count; i++) {
        if (open[i]->is_used)
            continue;
        open[i]->is_used = true;
        kh_polys_append(parser->pool, &parser->poles, open[i]->poles);
        for (long k = 0; k < open[i]->use_count; k++)
            KH_PUSH(scratch, open, count, open[i]->uses[k]);
    }
}

kh_status kh_scope_spend(const kh_parser *parser, double steps, kh_place place) {
    if (parser->scope ? (parser->scope->steps += steps) <= KH_MAX_STEPS : steps <= KH_MAX_STEPS)
        return KH_OK;
    return KH_FAIL(parser->error, KH_LIMIT, place,
                   "loops, sums and matrices are past the limit of " KH_SPELLED(KH_MAX_STEPS) " steps");
}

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
