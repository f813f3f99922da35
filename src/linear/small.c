#include "linear/small.h"

static void equilibrate(kh_complex *rows, long n, long columns) {
    for (kh_complex *row = rows; row < rows + n * columns; row += columns) {
        double size = 0;
        for (long j = 0; j < n; j++)
            size += kh_size(row[j]);
        double factor = size > 0 && isfinite(size) ? ldexp(1, -ilogb(size)) : 1;
        for (long j = 0; j < columns; j++)
            row[j] *= factor;
    }
}

/* Spelled out in real numbers, since C's complex product checks for infinities. */
static void subtract_multiple(kh_complex *restrict row, const kh_complex *restrict pivot, kh_complex factor,
                              long count) {
    double re = creal(factor), im = cimag(factor);
    for (long j = 0; j < count; j++)
        row[j] -= KH_COMPLEX(re * creal(pivot[j]) - im * cimag(pivot[j]), re * cimag(pivot[j]) + im * creal(pivot[j]));
}

bool kh_small_solve(kh_complex *rows, long n, long columns) {
    equilibrate(rows, n, columns);
    for (long k = 0; k < n; k++) {
        kh_complex *pivot = rows + k * columns, *best = pivot;
        for (kh_complex *row = pivot; row < rows + n * columns; row += columns)
            if (kh_size(row[k]) > kh_size(best[k]))
                best = row;
        if (!(kh_size(best[k]) > 0))
            return false;
        kh_complex inverse = 1 / best[k];
        for (long j = k; j < columns; j++) {
            kh_complex entry = best[j] * inverse;
            best[j] = pivot[j];
            pivot[j] = entry;
        }
        for (kh_complex *row = rows; row < rows + n * columns; row += columns)
            if (row != pivot && row[k] != 0)
                subtract_multiple(row + k, pivot + k, row[k], columns - k);
    }
    return true;
}
