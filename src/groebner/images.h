/* An ideal of finite colength modulo many primes, from one run of F4: its reduced basis in grevlex, or its
 * multiplication matrices. */
#ifndef KH_GROEBNER_IMAGES_H
#define KH_GROEBNER_IMAGES_H

#include "groebner/quotient.h"
#include "groebner/remainders.h"

typedef struct {
    const kh_ideal *model;
    const kh_table *standard;
    const kh_remainders *remainders;
    long matrices; /* so many of the first variables get theirs; with 0, the basis is wanted */
} kh_images;

/* `model` is the reduced basis of the real polynomials modulo one prime. Null if its colength is infinite or 0, if the
 * trace at `prime` gives another, or past the budget. */
const kh_images *kh_images_new(kh_pool *pool, kh_polys polys, const kh_ideal *model, long matrices, ulong prime,
                               kh_budget *budget, int threads);

/* Both take the rows that kh_remainders_run gives for a prime, with one entry for each standard monomial. */
kh_quotient kh_image_quotient(kh_pool *pool, const kh_images *images, const uint32_t *rows, ulong prime);

/* It has the model's terms, of which some may be 0. Null if it has a further one. */
kh_ideal *kh_image_basis(kh_pool *pool, const kh_images *images, const uint32_t *rows, ulong prime);

#endif
