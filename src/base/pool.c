#include "base/pool.h"

#include <stddef.h>

typedef struct kh_pool_block {
    struct kh_pool_block *older, *newer;
    void (*release)(void *);
    long count;
    size_t size;
    _Alignas(16) char data[];
} block;

static size_t block_bytes(long count, size_t size) {
    size_t bytes;
    /* An overflow becomes a request that the allocator refuses. */
    if (__builtin_mul_overflow((size_t)count, size, &bytes) || bytes > PTRDIFF_MAX / 2)
        return PTRDIFF_MAX;
    return sizeof(block) + bytes;
}

static void *adopt(kh_pool *pool, block *fresh, long count, size_t size, void (*release)(void *)) {
    *fresh = (block){.older = pool->newest, .release = release, .count = count, .size = size};
    if (fresh->older)
        fresh->older->newer = fresh;
    pool->newest = fresh;
    return fresh->data;
}

void *kh_pool_raw(kh_pool *pool, long count, size_t size) {
    return adopt(pool, flint_malloc(block_bytes(count, size)), count, size, NULL);
}

void *kh_pool_aligned(kh_pool *pool, long count, size_t size) {
    char *bytes = kh_pool_raw(pool, count + (long)(KH_CACHE_LINE / size) + 1, size);
    return bytes + -(uintptr_t)bytes % KH_CACHE_LINE;
}

/* Small blocks are cleared by hand, since calloc passes by the allocator's fast cache. */
void *kh_pool_objects(kh_pool *pool, long count, size_t size, void (*release)(void *)) {
    size_t bytes = block_bytes(count, size);
    return adopt(pool, bytes > 1024 ? flint_calloc(1, bytes) : memset(flint_malloc(bytes), 0, bytes), count, size,
                 release);
}

void *kh_pool_alloc(kh_pool *pool, long count, size_t size) {
    return kh_pool_objects(pool, count, size, NULL);
}

void *kh_pool_copy(kh_pool *pool, const void *source, long count, size_t size) {
    void *copy = kh_pool_alloc(pool, count, size);
    return count ? memcpy(copy, source, count * size) : copy;
}

void *kh_pool_grow(kh_pool *pool, void *array, long count, size_t size) {
    if (!array)
        return kh_pool_alloc(pool, 4, size);
    block *old = (block *)((char *)array - offsetof(block, data));
    if (count < old->count)
        return array;
    block *moved = flint_realloc(old, block_bytes(2 * count, size));
    moved->count = 2 * count;
    if (moved->older)
        moved->older->newer = moved;
    *(moved->newer ? &moved->newer->older : &pool->newest) = moved;
    return moved->data;
}

void kh_pool_clear(kh_pool *pool) {
    while (pool->newest) {
        block *last = pool->newest;
        pool->newest = last->older;
        for (long i = 0; last->release && i < last->count; i++)
            last->release(last->data + i * last->size);
        flint_free(last);
    }
}

#define RELEASER(name, clear)        \
    static void name(void *object) { \
        clear(object);               \
    }

RELEASER(release_pool, kh_pool_clear)
RELEASER(release_integer, fmpz_clear)
RELEASER(release_rational, fmpq_clear)
RELEASER(release_ball, acb_clear)
RELEASER(release_magnitude, mag_clear)
RELEASER(release_integer_matrix, fmpz_mat_clear)
RELEASER(release_rational_matrix, fmpq_mat_clear)
RELEASER(release_ball_matrix, acb_mat_clear)
RELEASER(release_residue_matrix, nmod_mat_clear)
RELEASER(release_integer_poly, fmpz_poly_clear)
RELEASER(release_rational_poly, fmpq_poly_clear)
RELEASER(release_residue_poly, nmod_poly_clear)

/* The body of a constructor: `init` sets up `object`. */
#define RETURN_OBJECTS(type, count, release, init)                                   \
    __typeof__(type) *objects = kh_pool_objects(pool, count, sizeof(type), release); \
    for (__typeof__(type) *object = objects; object < objects + (count); object++)   \
        (init);                                                                      \
    return objects

kh_pool *kh_pool_child(kh_pool *parent) {
    return kh_pool_objects(parent, 1, sizeof(kh_pool), release_pool);
}

fmpz *kh_new_integers(kh_pool *pool, long count) {
    RETURN_OBJECTS(fmpz, count, release_integer, fmpz_init(object));
}

fmpq *kh_new_rationals(kh_pool *pool, long count) {
    RETURN_OBJECTS(fmpq, count, release_rational, fmpq_init(object));
}

acb_ptr kh_new_balls(kh_pool *pool, long count) {
    RETURN_OBJECTS(acb_struct, count, release_ball, acb_init(object));
}

mag_ptr kh_new_magnitudes(kh_pool *pool, long count) {
    RETURN_OBJECTS(mag_struct, count, release_magnitude, mag_init(object));
}

fmpz_mat_struct *kh_new_integer_matrix(kh_pool *pool, long rows, long columns) {
    RETURN_OBJECTS(fmpz_mat_struct, 1, release_integer_matrix, fmpz_mat_init(object, rows, columns));
}

fmpq_mat_struct *kh_new_rational_matrix(kh_pool *pool, long rows, long columns) {
    RETURN_OBJECTS(fmpq_mat_struct, 1, release_rational_matrix, fmpq_mat_init(object, rows, columns));
}

acb_mat_struct *kh_new_ball_matrix(kh_pool *pool, long rows, long columns) {
    RETURN_OBJECTS(acb_mat_struct, 1, release_ball_matrix, acb_mat_init(object, rows, columns));
}

nmod_mat_struct *kh_new_residue_matrix(kh_pool *pool, long rows, long columns, ulong prime) {
    RETURN_OBJECTS(nmod_mat_struct, 1, release_residue_matrix, nmod_mat_init(object, rows, columns, prime));
}

fmpz_poly_struct *kh_new_integer_polys(kh_pool *pool, long count) {
    RETURN_OBJECTS(fmpz_poly_struct, count, release_integer_poly, fmpz_poly_init(object));
}

fmpq_poly_struct *kh_new_rational_polys(kh_pool *pool, long count) {
    RETURN_OBJECTS(fmpq_poly_struct, count, release_rational_poly, fmpq_poly_init(object));
}

nmod_poly_struct *kh_new_residue_polys(kh_pool *pool, long count, ulong prime) {
    RETURN_OBJECTS(nmod_poly_struct, count, release_residue_poly, nmod_poly_init(object, prime));
}

static void release_ball_poly(void *f) {
    arb_poly_clear(f);
}

arb_poly_struct *kh_new_ball_polys(kh_pool *pool, long count) {
    arb_poly_struct *polys = kh_pool_objects(pool, count, sizeof *polys, release_ball_poly);
    for (long i = 0; i < count; i++)
        arb_poly_init(polys + i);
    return polys;
}
