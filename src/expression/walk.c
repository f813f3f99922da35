/* The nodes of a graph in an order in which they can be computed. */
#include "expression/expression.h"

/* A node whose first `done` operands have their places. */
typedef struct {
    const kh_expression *node;
    long *places;
    long done;
} visit;

typedef struct {
    int words[sizeof(uintptr_t) / sizeof(int)];
} address;

static address address_of(const kh_expression *node) {
    address key;
    memcpy(key.words, &(uintptr_t){(uintptr_t)node}, sizeof key);
    return key;
}

/* Depth first. Returns the place of the root. */
static long add_below(kh_walk *walk, kh_pool *pool, kh_table *seen, const kh_expression *root) {
    KH_SCRATCH(scratch);
    visit *stack = NULL;
    long depth = 0, place = -1;
    KH_PUSH(scratch, stack, depth, (visit){NULL, &place, 0});
    for (const kh_expression *next = root; !stack->done;) {
        long known = kh_table_find(seen, address_of(next).words);
        if (known >= 0)
            stack[depth - 1].places[stack[depth - 1].done++] = known;
        else
            KH_PUSH(scratch, stack, depth, (visit){next, KH_NEW(pool, long, next->count), 0});
        while (depth > 1 && stack[depth - 1].done == stack[depth - 1].node->count) {
            visit whole = stack[--depth];
            long count = walk->nodes.count;
            stack[depth - 1].places[stack[depth - 1].done++] = kh_table_add(seen, address_of(whole.node).words);
            KH_PUSH(pool, walk->operands, count, whole.places);
            kh_expressions_push(pool, &walk->nodes, whole.node);
        }
        if (depth > 1)
            next = stack[depth - 1].node->operands[stack[depth - 1].done];
    }
    return place;
}

kh_walk kh_walk_new(kh_pool *pool, kh_expressions roots) {
    KH_SCRATCH(scratch);
    kh_walk walk = {.roots = KH_NEW(pool, long, roots.count)};
    kh_table *seen = kh_table_new(scratch, sizeof(address) / sizeof(int));
    for (long i = 0; i < roots.count; i++)
        walk.roots[i] = roots.at[i] ? add_below(&walk, pool, seen, roots.at[i]) : -1;
    return walk;
}

kh_walk kh_walk_below(kh_pool *pool, const kh_expression *root) {
    return kh_walk_new(pool, (kh_expressions){&root, 1});
}
