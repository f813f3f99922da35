/* A pool owns memory and library objects, and releases them together. A function takes the pool that is to own its
 * result, and keeps its temporaries in a KH_SCRATCH pool, so that no return path can leak. One thread uses a pool at
 * a time. Memory comes from FLINT's allocator; work that may not fit is checked against kh_limits beforehand. */
#ifndef KH_BASE_POOL_H
#define KH_BASE_POOL_H

#include "base/libraries.h"

typedef struct {
    struct kh_pool_block *newest;
} kh_pool;

/* Declares a pool that is cleared when its scope ends. */
#define KH_SCRATCH(name)                                                  \
    __attribute__((cleanup(kh_pool_clear))) kh_pool name##_storage = {0}; \
    kh_pool *name = &name##_storage

/* Releases everything, newest first. The pool can be used again. */
void kh_pool_clear(kh_pool *pool);

/* Zeroed memory. */
void *kh_pool_alloc(kh_pool *pool, long count, size_t size) __attribute__((returns_nonnull));
/* Memory that is not zeroed. */
void *kh_pool_raw(kh_pool *pool, long count, size_t size) __attribute__((returns_nonnull));
/* The same, from the start of a cache line. It cannot grow. */
void *kh_pool_aligned(kh_pool *pool, long count, size_t size) __attribute__((returns_nonnull));
void *kh_pool_copy(kh_pool *pool, const void *source, long count, size_t size) __attribute__((returns_nonnull));

/* Zeroed objects, each of which is handed to `release` before it is freed. */
void *kh_pool_objects(kh_pool *pool, long count, size_t size, void (*release)(void *)) __attribute__((returns_nonnull));

/* Makes room for entry `count` of an array that is null, or a whole allocation of the pool that is not empty. */
void *kh_pool_grow(kh_pool *pool, void *array, long count, size_t size) __attribute__((returns_nonnull));

/* A pool that its parent clears at the latest. */
kh_pool *kh_pool_child(kh_pool *parent);

enum { KH_CACHE_LINE = 64 };

#define KH_NEW(pool, type, count) ((type *)kh_pool_alloc(pool, count, sizeof(type)))
#define KH_COPY(pool, type, source, count) ((type *)kh_pool_copy(pool, source, count, sizeof(type)))
#define KH_PUSH(pool, array, count, ...)                                          \
    do {                                                                          \
        (array) = kh_pool_grow(pool, array, count, sizeof(__typeof__(*(array)))); \
        (array)[count] = (__VA_ARGS__);                                           \
        (count)++;                                                                \
    } while (0)

/* Library objects, initialised to zero. */
fmpz *kh_new_integers(kh_pool *pool, long count);
fmpq *kh_new_rationals(kh_pool *pool, long count);
acb_ptr kh_new_balls(kh_pool *pool, long count);
mag_ptr kh_new_magnitudes(kh_pool *pool, long count);
fmpz_mat_struct *kh_new_integer_matrix(kh_pool *pool, long rows, long columns);
fmpq_mat_struct *kh_new_rational_matrix(kh_pool *pool, long rows, long columns);
acb_mat_struct *kh_new_ball_matrix(kh_pool *pool, long rows, long columns);
nmod_mat_struct *kh_new_residue_matrix(kh_pool *pool, long rows, long columns, ulong prime);
arb_poly_struct *kh_new_ball_polys(kh_pool *pool, long count);
fmpz_poly_struct *kh_new_integer_polys(kh_pool *pool, long count);
fmpq_poly_struct *kh_new_rational_polys(kh_pool *pool, long count);
nmod_poly_struct *kh_new_residue_polys(kh_pool *pool, long count, ulong prime);

#endif
