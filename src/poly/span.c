#include "poly/span.h"

kh_span *kh_span_new(kh_pool *pool, const kh_ring *ring) {
    kh_span *span = KH_NEW(pool, kh_span, 1);
    *span = (kh_span){.pool = pool, .leading = kh_table_new(pool, ring->size)};
    return span;
}

static void subtract_row(kh_poly *f, kh_poly *tag, const kh_span *span, long row, kh_number *factor) {
    kh_number_neg(factor, factor);
    kh_poly_add_scaled(f, span->rows.at[row], factor);
    kh_poly_add_scaled(tag, span->tags.at[row], factor);
}

void kh_span_reduce(kh_poly *f, kh_poly *tag, const kh_span *span) {
    KH_SCRATCH(scratch);
    int *exponent = KH_NEW(scratch, int, f->ring->size);
    kh_number *factor = kh_new_numbers(scratch, 1);
    while (!kh_poly_is_zero(f)) {
        kh_poly_leading_exponent(exponent, f);
        long row = kh_table_find(span->leading, exponent);
        if (row < 0)
            return;
        kh_poly_leading_coefficient(factor, f);
        subtract_row(f, tag, span, row, factor);
    }
}

bool kh_span_insert(kh_span *span, kh_poly *f, kh_poly *tag) {
    kh_span_reduce(f, tag, span);
    if (kh_poly_is_zero(f))
        return false;
    KH_SCRATCH(scratch);
    int *exponent = KH_NEW(scratch, int, f->ring->size);
    kh_number *factor = kh_new_numbers(scratch, 1);
    kh_poly_leading_exponent(exponent, f);
    kh_poly_leading_coefficient(factor, f);
    kh_number_inv(factor, factor);
    kh_poly_scale(f, f, factor);
    kh_poly_scale(tag, tag, factor);
    kh_table_add(span->leading, exponent);
    kh_polys_push(span->pool, &span->rows, kh_poly_copy(span->pool, f));
    kh_polys_push(span->pool, &span->tags, kh_poly_copy(span->pool, tag));
    return true;
}

void kh_span_interreduce(kh_span *span) {
    for (long i = 0; i < span->rows.count; i++) {
        KH_SCRATCH(scratch);
        kh_terms terms = kh_poly_terms(scratch, span->rows.at[i]);
        /* A subtraction changes only the terms after the one that it clears. */
        for (long k = 1; k < terms.count;) {
            long row = kh_table_find(span->leading, terms.exponents + k * terms.width);
            if (row < 0) {
                k++;
                continue;
            }
            subtract_row(span->rows.at[i], span->tags.at[i], span, row, terms.coefficients + k);
            kh_pool_clear(scratch);
            terms = kh_poly_terms(scratch, span->rows.at[i]);
        }
    }
}
