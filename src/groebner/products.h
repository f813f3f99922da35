/* Numbers the monomials of multiples of polynomials. Exponents are packed into words, so that a product is a sum of one
 * or two of them. */
#ifndef KH_GROEBNER_PRODUCTS_H
#define KH_GROEBNER_PRODUCTS_H

#include "groebner/groebner.h"

typedef struct {
    long count;
    int *exponents; /* of the products, one after another; they move as more are added */

    kh_pool *pool, *slot_pool;
    const kh_table *factors;
    long bits, words, slot_bits;
    uint64_t *keys, *factor_keys, *shift;
    bool *is_packed; /* of each factor */
    int *slots;      /* a product's number plus 1; 0 in a free slot */
} kh_products;

/* For polynomials whose monomials are in `factors` already. No product may have an exponent above `largest`. */
kh_products kh_products_new(kh_pool *pool, const kh_table *factors, long largest);

/* The numbers of the monomials in the multiple of f that leads with `leading`, which may be one of the products. */
void kh_products_add(int *numbers, kh_products *products, const kh_mod_poly *f, const int *leading);

static inline const int *kh_product(const kh_products *products, long number) {
    return products->exponents + number * products->factors->width;
}

#endif
