#include "groebner/images.h"

#include "groebner/record.h"

const kh_images *kh_images_new(kh_pool *pool, kh_polys polys, const kh_ideal *model, long matrices, ulong prime,
                               kh_budget *budget, int threads) {
    long width = model->variables, colength = kh_ideal_colength(model);
    kh_replay *replay = KH_NEW(pool, kh_replay, 1);
    if (colength <= 0 ||
        !kh_replay_record(replay, &(kh_trace){0}, pool, polys, width, prime, colength, budget, threads))
        return NULL;
    kh_images images = {model, kh_replay_standard(pool, replay, width), NULL, matrices};
    const kh_ring *ring = kh_ring_new(pool, width, NULL);
    kh_multiples *groups = KH_NEW(pool, kh_multiples, matrices + 1);
    for (long j = 0; j < matrices; j++)
        groups[j] = (kh_multiples){kh_poly_variable(pool, ring, j), images.standard->keys, colength};
    if (!matrices)
        groups[0] =
            (kh_multiples){kh_poly_integer(pool, ring, 1), kh_ideal_leading_exponents(pool, model), model->count};
    images.remainders = kh_remainders_new(pool, replay, images.standard, groups, KH_MAX(matrices, 1), budget);
    return images.remainders ? KH_COPY(pool, kh_images, &images, 1) : NULL;
}

kh_quotient kh_image_quotient(kh_pool *pool, const kh_images *images, const uint32_t *rows, ulong prime) {
    kh_prime field = kh_prime_of(prime);
    long size = images->standard->count;
    kh_quotient quotient = kh_quotient_new(pool, &field, size, images->matrices);
    for (long j = 0; j < images->matrices; j++)
        for (long i = 0; i < size * size; i++)
            quotient.matrices[j].data[i] = *rows++;
    quotient.one.data[0] = 1;
    return quotient;
}

kh_ideal *kh_image_basis(kh_pool *pool, const kh_images *images, const uint32_t *rows, ulong prime) {
    const kh_ideal *model = images->model;
    kh_ideal *ideal = KH_COPY(pool, kh_ideal, model, 1);
    ideal->prime = kh_prime_of(prime);
    ideal->polys = KH_COPY(pool, kh_mod_poly, model->polys, model->count);
    for (kh_mod_poly *f = ideal->polys; f < ideal->polys + ideal->count; f++, rows += images->standard->count) {
        long unplaced = 0;
        for (long b = 0; b < images->standard->count; b++)
            unplaced += rows[b] != 0;
        f->coefficients = KH_NEW(pool, ulong, f->length);
        f->coefficients[0] = 1;
        for (long t = 1; t < f->length; t++) {
            long place = kh_table_find(images->standard, kh_table_key(model->monomials, f->monomials[t]));
            if (place < 0)
                return NULL;
            f->coefficients[t] = nmod_neg(rows[place], ideal->prime.mod);
            unplaced -= rows[place] != 0;
        }
        if (unplaced)
            return NULL;
    }
    return ideal;
}
