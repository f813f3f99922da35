/* From exact polynomials to their ideal modulo a prime. */
#include "groebner/rational.h"
#include "linear/modular.h"

kh_polys kh_localised(kh_pool *pool, kh_polys polys, kh_polys nonzero) {
    if (!nonzero.count)
        return polys;
    const kh_ring *ring = kh_ring_extended(pool, nonzero.at[0]->ring, 1);
    kh_polys moved = {0};
    kh_poly *product = kh_poly_variable(pool, ring, ring->size - 1);
    for (long i = 0; i < polys.count; i++)
        kh_polys_push(pool, &moved, kh_poly_moved(pool, ring, polys.at[i], NULL));
    for (long i = 0; i < nonzero.count; i++)
        kh_poly_mul(product, product, kh_poly_moved(pool, ring, nonzero.at[i], NULL));
    kh_poly_sub(product, product, kh_poly_integer(pool, ring, 1));
    kh_polys_push(pool, &moved, product);
    return moved;
}

kh_ideal *kh_ideal_of(kh_pool *pool, kh_polys polys, long variables, kh_order order, const kh_prime *prime) {
    kh_ideal *ideal = kh_ideal_new(pool, variables, order, prime);
    for (long i = 0; i < polys.count; i++)
        if (!kh_ideal_add(ideal, polys.at[i]))
            return NULL;
    return ideal;
}

kh_status kh_ideal_series(kh_series *series, kh_pool *pool, kh_polys forms, long variables, ulong prime,
                          kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_random random = kh_random_stream(kh_polys_digest(0, forms), 0);
    kh_ideal *ideal = NULL;
    for (int attempt = 0; !ideal && attempt < (prime ? 1 : 100); attempt++) {
        kh_prime field = kh_prime_of(prime ? prime : kh_random_prime(&random, KH_WIDE_PRIME_BITS));
        ideal = kh_ideal_of(scratch, forms, variables, (kh_order){0}, &field);
    }
    if (!ideal)
        return KH_GAVE_UP;
    KH_TRY(kh_ideal_groebner(ideal, budget));
    *series = kh_hilbert_series(pool, ideal);
    return KH_OK;
}
