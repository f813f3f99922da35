#include "groebner/products.h"

/* The slots are at most a quarter full, so that few searches take a second probe. */
enum { FIRST_SLOT_BITS = 6, SLOTS_PER_PRODUCT = 4 };

kh_products kh_products_new(kh_pool *pool, const kh_table *factors, long largest) {
    long bits = FLINT_BIT_COUNT(largest | 1), per_word = 64 / bits,
         words = KH_MAX(1, (factors->width + per_word - 1) / per_word);
    kh_products products = {.pool = pool,
                            .slot_pool = kh_pool_child(pool),
                            .factors = factors,
                            .bits = bits,
                            .words = words,
                            .slot_bits = FIRST_SLOT_BITS,
                            .factor_keys = kh_pool_raw(pool, factors->count * words, sizeof(uint64_t)),
                            .shift = KH_NEW(pool, uint64_t, words),
                            .is_packed = KH_NEW(pool, bool, factors->count)};
    products.slots = KH_NEW(products.slot_pool, int, 1L << FIRST_SLOT_BITS);
    return products;
}

static void pack(uint64_t *key, const kh_products *products, const int *exponents) {
    for (long w = 0, j = 0; w < products->words; w++) {
        key[w] = 0;
        for (long at = 0; at + products->bits <= 64 && j < products->factors->width; at += products->bits)
            key[w] |= (uint64_t)exponents[j++] << at;
    }
}

static void unpack(int *exponents, const kh_products *products, const uint64_t *key) {
    for (long w = 0, j = 0; w < products->words; w++)
        for (long at = 0; at + products->bits <= 64 && j < products->factors->width; at += products->bits)
            exponents[j++] = (int)(key[w] >> at & ((UINT64_C(1) << products->bits) - 1));
}

static inline const uint64_t *factor_key(kh_products *products, long factor, long words) {
    uint64_t *key = products->factor_keys + factor * words;
    if (!products->is_packed[factor]) {
        pack(key, products, kh_table_key(products->factors, factor));
        products->is_packed[factor] = true;
    }
    return key;
}

/* The slot of the product of two keys, or the free one where it belongs. */
static inline int *locate(const kh_products *products, const uint64_t *a, const uint64_t *b, long words) {
    uint64_t hash = 0;
    for (long w = 0; w < words; w++) {
        hash = (hash + a[w] + b[w]) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 29;
    }
    for (uint64_t at = hash * 0xbf58476d1ce4e5b9U >> (64 - products->slot_bits);;
         at = (at + 1) & ((UINT64_C(1) << products->slot_bits) - 1)) {
        int *slot = products->slots + at;
        uint64_t difference = 0;
        for (long w = 0; *slot && w < words; w++)
            difference |= products->keys[(*slot - 1) * words + w] ^ (a[w] + b[w]);
        if (!difference)
            return slot;
    }
}

static void enlarge(kh_products *products) {
    kh_pool_clear(products->slot_pool);
    products->slots = KH_NEW(products->slot_pool, int, 1L << ++products->slot_bits);
    const uint64_t *one = KH_NEW(products->slot_pool, uint64_t, products->words);
    for (long i = 0; i < products->count; i++)
        *locate(products, products->keys + i * products->words, one, products->words) = (int)i + 1;
}

static int insert(kh_products *products, int *slot, const uint64_t *factor) {
    long number = products->count++, words = products->words, width = products->factors->width;
    products->keys = kh_pool_grow(products->pool, products->keys, number, words * sizeof(uint64_t));
    products->exponents = kh_pool_grow(products->pool, products->exponents, number, width * sizeof(int));
    for (long w = 0; w < words; w++)
        products->keys[number * words + w] = factor[w] + products->shift[w];
    unpack(products->exponents + number * width, products, products->keys + number * words);
    *slot = (int)number + 1;
    if (SLOTS_PER_PRODUCT * products->count > 1L << products->slot_bits)
        enlarge(products);
    return (int)number;
}

static inline __attribute__((always_inline)) void add_terms(int *restrict numbers, kh_products *products,
                                                            const kh_mod_poly *f, long words) {
    for (long i = 0; i < f->length; i++) {
        const uint64_t *factor = factor_key(products, f->monomials[i], words);
        int *slot = locate(products, factor, products->shift, words);
        numbers[i] = *slot ? *slot - 1 : insert(products, slot, factor);
    }
}

void kh_products_add(int *numbers, kh_products *products, const kh_mod_poly *f, const int *leading) {
    pack(products->shift, products, leading);
    for (long w = 0; w < products->words; w++)
        products->shift[w] -= factor_key(products, f->monomials[0], products->words)[w];
    /* The common lengths get loops of their own. */
    if (products->words == 1)
        add_terms(numbers, products, f, 1);
    else if (products->words == 2)
        add_terms(numbers, products, f, 2);
    else
        add_terms(numbers, products, f, products->words);
}
