#include "job/scope.h"

#include "base/checkpoint.h"
#include "base/limits.h"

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
