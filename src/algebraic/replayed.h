/* Representations modulo many primes from one run of F4, with a prime in each vector lane. */
#ifndef KH_ALGEBRAIC_REPLAYED_H
#define KH_ALGEBRAIC_REPLAYED_H

#include "algebraic/form_matrix.h"
#include "algebraic/model.h"
#include "groebner/remainders.h"

typedef struct {
    kh_form_shape shape;
    const kh_remainders *remainders;
    double work; /* for one prime */
} kh_replayed;

/* Null unless the solutions are `dimension` points of one affine chart, and the form generates their quotient. */
const kh_replayed *kh_replayed_new(kh_pool *pool, kh_model *model, const long *form, long dimension, kh_budget *budget,
                                   kh_context *context);
/* For up to KH_REPLAY_LANES primes. One that fails gets a null polynomial. */
void kh_replayed_represent(kh_univariate *points, kh_pool *pool, const kh_replayed *replayed, const ulong *primes,
                           long count, kh_simd simd, kh_watch *watch);

#endif
