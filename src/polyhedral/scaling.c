/* Least squares on the logarithms of the coefficients (Meintjes and Morgan). */
#include "linear/small.h"
#include "polyhedral/polyhedral.h"

/* Keeps the scales at 0 along a symmetry of the system. */
static const double RIDGE = 1e-3;

/* Each equation has a free factor, so its exponents are taken from their mean. */
static void add_normal_equations(kh_complex *rows, const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    long n = terms.width;
    double *mean = KH_NEW(scratch, double, n);
    for (long i = 0; i < terms.count * n; i++)
        mean[i % n] += terms.exponents[i] / (double)terms.count;
    for (long t = 0; t < terms.count; t++) {
        const int *exponents = terms.exponents + t * n;
        double size = kh_number_log2(terms.coefficients + t);
        for (long i = 0; i < n; i++) {
            if (mean[i] == 0)
                continue;
            for (long j = 0; j <= n; j++)
                rows[i * (n + 1) + j] += (exponents[i] - mean[i]) * (j < n ? exponents[j] - mean[j] : -size);
        }
    }
}

const long *kh_balancing_scales(kh_pool *pool, kh_polys polys) {
    KH_SCRATCH(scratch);
    long n = polys.at[0]->ring->size, *scales = KH_NEW(pool, long, n), largest = 0;
    kh_complex *rows = KH_NEW(scratch, kh_complex, n * (n + 1));
    for (long i = 0; i < polys.count; i++)
        add_normal_equations(rows, polys.at[i]);
    for (long j = 0; j < n; j++)
        rows[j * (n + 2)] += RIDGE;
    kh_small_solve(rows, n, n + 1);
    for (long j = 0; j < n; j++) {
        scales[j] = lround(fmin(fmax(creal(rows[j * (n + 1) + n]), -1000), 1000));
        largest = KH_MAX(largest, labs(scales[j]));
    }
    return largest > 2 ? scales : NULL;
}
