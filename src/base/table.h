/* Numbers integer vectors of one width, in the order in which they are first seen. */
#ifndef KH_BASE_TABLE_H
#define KH_BASE_TABLE_H

#include "base/pool.h"

typedef struct {
    kh_pool *pool, *slot_pool;
    long width, count, mask;
    int *keys;
    uint32_t *factors;
    struct kh_table_slot *slots;
} kh_table;

kh_table *kh_table_new(kh_pool *pool, long width);

/* The number of `key`, which is added if it is new. `key` must not point into the table. */
long kh_table_add(kh_table *table, const int *key);

/* The number of `key`, or -1. */
long kh_table_find(const kh_table *table, const int *key);

/* Valid until the next addition. */
static inline const int *kh_table_key(const kh_table *table, long index) {
    return table->keys + index * table->width;
}

#endif
