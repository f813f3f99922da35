#include "base/table.h"

#include "base/random.h"

typedef struct kh_table_slot {
    uint32_t hash;
    uint32_t entry; /* the key's number plus 1; 0 in a free slot */
} slot;

kh_table *kh_table_new(kh_pool *pool, long width) {
    kh_table *table = KH_NEW(pool, kh_table, 1);
    *table = (kh_table){.pool = pool, .slot_pool = kh_pool_child(pool), .width = width, .mask = 15};
    table->slots = KH_NEW(table->slot_pool, slot, table->mask + 1);
    table->factors = KH_NEW(pool, uint32_t, width);
    for (long j = 0; j < width; j++)
        table->factors[j] = (uint32_t)kh_mix(j + 1) | 1;
    return table;
}

static uint32_t hash_key(const kh_table *table, const int *key) {
    uint32_t sum = 0;
    for (long j = 0; j < table->width; j++)
        sum += table->factors[j] * (uint32_t)key[j];
    return (uint32_t)((sum * 0x9e3779b97f4a7c15U) >> 32);
}

static slot *locate(const kh_table *table, const int *key, uint32_t hash) {
    for (long at = hash & table->mask;; at = (at + 1) & table->mask) {
        slot *found = table->slots + at;
        if (!found->entry)
            return found;
        if (found->hash == hash && memcmp(kh_table_key(table, found->entry - 1), key, table->width * sizeof *key) == 0)
            return found;
    }
}

static void enlarge(kh_table *table) {
    kh_pool old_pool = *table->slot_pool;
    const slot *old = table->slots;
    long old_size = table->mask + 1;
    *table->slot_pool = (kh_pool){0};
    table->mask = 2 * old_size - 1;
    table->slots = KH_NEW(table->slot_pool, slot, table->mask + 1);
    for (long i = 0; i < old_size; i++) {
        if (!old[i].entry)
            continue;
        long at = old[i].hash & table->mask;
        while (table->slots[at].entry)
            at = (at + 1) & table->mask;
        table->slots[at] = old[i];
    }
    kh_pool_clear(&old_pool);
}

long kh_table_find(const kh_table *table, const int *key) {
    return (long)locate(table, key, hash_key(table, key))->entry - 1;
}

long kh_table_add(kh_table *table, const int *key) {
    uint32_t hash = hash_key(table, key);
    slot *found = locate(table, key, hash);
    if (found->entry)
        return found->entry - 1;
    table->keys = kh_pool_grow(table->pool, table->keys, table->count, table->width * sizeof *key);
    memcpy(table->keys + table->count * table->width, key, table->width * sizeof *key);
    *found = (slot){hash, (uint32_t)++table->count};
    if (2 * table->count > table->mask)
        enlarge(table);
    return table->count - 1;
}
