#include "groebner/hilbert.h"

/* f *= 1 - u^degree */
static void times_one_minus_power(fmpz_poly_t f, long degree) {
    KH_SCRATCH(scratch);
    fmpz_poly_struct *shifted = kh_new_integer_polys(scratch, 1);
    fmpz_poly_shift_left(shifted, f, degree);
    fmpz_poly_sub(f, f, shifted);
}

/* The minimal generators of the ideal quotient by x_variable^power. */
static long colon(int *out, const int *generators, long count, long width, long variable, int power) {
    KH_SCRATCH(scratch);
    int *all = KH_COPY(scratch, int, generators, count *width);
    uint64_t *masks = KH_NEW(scratch, uint64_t, count);
    bool *spare = KH_NEW(scratch, bool, count);
    for (long i = 0; i < count; i++) {
        all[i * width + variable] = KH_MAX(0, all[i * width + variable] - power);
        masks[i] = kh_monomial_mask(all + i * width, width);
    }
    for (long i = 0; i < count; i++) {
        if (spare[i] || !generators[i * width + variable])
            continue;
        for (long k = 0; k < count; k++)
            if (k != i && !(masks[i] & ~masks[k]) && kh_monomial_divides(all + i * width, all + k * width, width))
                spare[k] = true;
    }
    long kept = 0;
    for (long i = 0; i < count; i++)
        if (!spare[i])
            memcpy(out + kept++ * width, all + i * width, width * sizeof *out);
    return kept;
}

/* The numerator over the product of all 1 - u^deg(x), from N(I) = N(I + m) + u^deg(m) N(I : m) for a pivot m. */
static void numerator(fmpz_poly_t out, const int *generators, long count, long width, const kh_order *order) {
    KH_SCRATCH(scratch);
    long *uses = KH_NEW(scratch, long, width + 1), variable = 0;
    for (long i = 0; i < count * width; i++)
        uses[i % width] += generators[i] > 0;
    for (long j = 1; j < width; j++)
        if (uses[j] > uses[variable])
            variable = j;
    if (uses[variable] <= 1) {
        fmpz_poly_one(out);
        for (long i = 0; i < count; i++)
            times_one_minus_power(out, kh_order_degree(order, generators + i * width, width));
        return;
    }
    int power = INT32_MAX, *part = KH_NEW(scratch, int, count *width);
    long kept = 0;
    for (long i = 0; i < count; i++) {
        const int *generator = generators + i * width;
        if (generator[variable])
            power = KH_MIN(power, generator[variable]);
        else
            memcpy(part + kept++ * width, generator, width * sizeof *part);
    }
    long degree = (long)power * (order->grading ? order->grading[variable] : 1);
    numerator(out, part, kept, width, order);
    times_one_minus_power(out, degree);
    fmpz_poly_struct *rest = kh_new_integer_polys(scratch, 1);
    numerator(rest, part, colon(part, generators, count, width, variable, power), width, order);
    fmpz_poly_shift_left(rest, rest, degree);
    fmpz_poly_add(out, out, rest);
}

kh_series kh_hilbert_series(kh_pool *pool, const kh_ideal *ideal) {
    KH_SCRATCH(scratch);
    kh_series series = {kh_new_integer_polys(pool, 1), ideal->variables};
    numerator(series.numerator, kh_ideal_leading_exponents(scratch, ideal), ideal->count, ideal->variables,
              &ideal->order);
    if (fmpz_poly_is_zero(series.numerator))
        return (kh_series){series.numerator, -1};
    fmpz_poly_struct *factor = kh_new_integer_polys(scratch, 2), *quotient = factor + 1;
    for (long j = 0; ideal->order.grading && j < ideal->variables; j++) {
        fmpz_poly_zero(factor);
        for (long k = 0; k < ideal->order.grading[j]; k++)
            fmpz_poly_set_coeff_si(factor, k, 1);
        fmpz_poly_div(series.numerator, series.numerator, factor);
    }
    fmpz_poly_one(factor);
    times_one_minus_power(factor, 1);
    for (; series.dimension > 0 && fmpz_poly_divides(quotient, series.numerator, factor); series.dimension--)
        fmpz_poly_swap(series.numerator, quotient);
    return series;
}

void kh_series_coefficient(fmpz_t out, const kh_series *series, long degree) {
    KH_SCRATCH(scratch);
    fmpz *count = kh_new_integers(scratch, 1);
    fmpz_zero(out);
    for (long k = 0; k <= KH_MIN(degree, fmpz_poly_degree(series->numerator)); k++) {
        if (series->dimension > 0)
            fmpz_bin_uiui(count, degree - k + series->dimension - 1, series->dimension - 1);
        else
            fmpz_set_si(count, k == degree);
        fmpz_addmul(out, count, series->numerator->coeffs + k);
    }
}

void kh_series_degree(fmpz_t out, const kh_series *series) {
    fmpz_zero(out);
    for (long k = 0; k < series->numerator->length; k++)
        fmpz_add(out, out, series->numerator->coeffs + k);
}

long kh_series_regularity(const kh_series *series) {
    return fmpz_poly_degree(series->numerator) - series->dimension + 1;
}
