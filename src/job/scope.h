/* The names that `let`, loops and sums define, and the work that they may cause. */
#ifndef KH_JOB_SCOPE_H
#define KH_JOB_SCOPE_H

#include "job/parser.h"

typedef struct kh_binding {
    const char *name;
    uint64_t digest; /* of the name */
    kh_value value;
    const kh_ring *ring; /* null for an index, which is a number */
    bool is_list;        /* it may be indexed even if it has one entry */
    /* What it divides by becomes a pole once an equation uses it, and likewise for the names that it uses. */
    kh_polys poles;
    struct kh_binding **uses;
    long use_count;
    bool is_used;
} kh_binding;

typedef struct kh_scope {
    kh_pool *pool;
    kh_binding **bindings; /* the innermost last */
    long count, capacity;
    kh_binding *defining; /* null in an equation */
    long repeats;         /* the loops and sums that are open */
    double steps;
} kh_scope;

/* It ends when `count` is set back. */
kh_binding *kh_scope_bind(kh_scope *scope, const char *name, kh_value value);
/* Null if there is none, or no scope. */
kh_binding *kh_scope_find(const kh_scope *scope, const char *name);
void kh_scope_use(kh_parser *parser, kh_binding *binding);
/* Fails past the limit. */
kh_status kh_scope_spend(const kh_parser *parser, double steps, kh_place place);

/* Defines the names of a `let`. */
kh_status kh_scope_define(kh_parser *parser, const kh_node *map);

#endif
