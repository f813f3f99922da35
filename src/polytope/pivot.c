#include "polytope/pivot.h"

bool kh_adjugate_exchange(long *adjugate, long *determinant, long n, long index, const long *image) {
    long old = *determinant, sign = image[index] < 0 ? -1 : 1, fresh = sign * image[index];
    /* The division by `old` is exact, so in one word it is a shift and a product with an inverse modulo 2^64. */
    int shift = __builtin_ctzl(old);
    ulong odd = (ulong)old >> shift, inverse = odd;
    for (int bits = 3; odd > 1 && bits < 64; bits *= 2)
        inverse *= 2 - odd * inverse;
    for (long *row = adjugate; row < adjugate + n * n; row += n) {
        long pivot = row[index] *= sign;
        if (!pivot && fresh == old)
            continue;
        for (long j = 0; j < n; j++) {
            if (j == index)
                continue;
            kh_int128 entry = (kh_int128)row[j] * fresh - (kh_int128)pivot * image[j];
            entry = entry == (long)entry ? (long)((ulong)((long)entry >> shift) * inverse) : entry / old;
            if (entry > KH_MAX_DETERMINANT || entry < -KH_MAX_DETERMINANT)
                return false;
            row[j] = (long)entry;
        }
    }
    *determinant = fresh;
    return fresh <= KH_MAX_DETERMINANT;
}

static void set_product(fmpz_t out, kh_int128 wide, long factor) {
    fmpz_set_signed_uiui(out, (ulong)(wide >> 64), (ulong)wide);
    fmpz_mul_si(out, out, factor);
}

static int compare_exactly(const kh_least_ratio *least, kh_int128 numerator, long denominator) {
    fmpz_t left, right;
    fmpz_init(left);
    fmpz_init(right);
    set_product(left, numerator, least->denominator);
    set_product(right, least->numerator, denominator);
    int order = fmpz_cmp(left, right);
    fmpz_clear(left);
    fmpz_clear(right);
    return order;
}

/* Doubles decide only where their rounding cannot matter. */
void kh_least_ratio_offer(kh_least_ratio *least, kh_int128 numerator, long denominator, long index) {
    double value = kh_wide_to_double(numerator) / (double)denominator;
    int order = !least->denominator                                  ? -1
                : fabs(value - least->value) > 0x1p-49 * fabs(value) ? KH_COMPARE(value, least->value)
                                                                     : compare_exactly(least, numerator, denominator);
    if (order < 0)
        *least = (kh_least_ratio){numerator, denominator, value, index, false};
    least->is_tied |= order == 0;
}
