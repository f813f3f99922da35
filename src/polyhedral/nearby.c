/* A general system may lie close to the job's own, and then the last leg is short. Each coefficient is turned by a
 * small random angle. Moduli that would throw a start point far out are drawn towards 1. */
#include "polyhedral/polyhedral.h"

static const double TURN = 0.4;

/* Up to this spread, a parameter that the tracker takes for dormant keeps its term negligible. At ten times as much,
 * the moduli would be drawn in so far that nothing is gained. */
static const double MAX_SPREAD = 14;

/* A term that the polynomial lacks starts at this share of the others. */
static const double ADDED_TERM = 0.25;

/* The logarithms of the coefficients on a support, with a mean modulus of 1 among those that f has. */
static kh_complex *logarithms_on(kh_pool *pool, double *scale, const kh_poly *f, kh_terms support) {
    KH_SCRATCH(scratch);
    kh_terms own = kh_poly_terms(scratch, f);
    kh_table *places = kh_table_new(scratch, own.width);
    kh_complex *logarithms = KH_NEW(pool, kh_complex, support.count);
    *scale = 0;
    for (long i = 0; i < own.count; i++) {
        kh_table_add(places, own.exponents + i * own.width);
        *scale += M_LN2 * kh_number_log2(own.coefficients + i) / (double)own.count;
    }
    for (long p = 0; p < support.count; p++) {
        long place = kh_table_find(places, support.exponents + p * own.width);
        logarithms[p] = place < 0 ? log(ADDED_TERM) : clog(kh_number_to_complex(own.coefficients + place)) - *scale;
    }
    return logarithms;
}

static void set_coefficients(kh_terms equation, const kh_complex *logarithms, double share, double scale) {
    for (long p = 0; p < equation.count; p++)
        kh_number_set_short(equation.coefficients + p,
                            cexp(KH_COMPLEX(share * (creal(logarithms[p]) + scale), cimag(logarithms[p]))));
}

kh_terms *kh_nearby_equations(kh_pool *pool, const kh_subdivision *subdivision, kh_polys target, kh_context *context) {
    KH_SCRATCH(scratch);
    long n = subdivision->n;
    kh_terms *equations = kh_sparse_equations(pool, subdivision, &context->random);
    kh_complex **logarithms = KH_NEW(scratch, kh_complex *, n);
    double *scales = KH_NEW(scratch, double, n);
    for (long i = 0; i < n; i++) {
        logarithms[i] = logarithms_on(scratch, scales + i, target.at[i], equations[i]);
        for (long p = 0; p < equations[i].count; p++) {
            if (!(fabs(creal(logarithms[i][p])) < 100))
                return equations;
            logarithms[i][p] += KH_COMPLEX(0, TURN * kh_random_real(&context->random));
        }
    }
    for (long i = 0; i < n; i++)
        set_coefficients(equations[i], logarithms[i], 1, scales[i]);
    double spread = kh_sparse_spread(subdivision, equations, context->threads);
    if (!(spread < 10 * MAX_SPREAD))
        return kh_sparse_equations(pool, subdivision, &context->random);
    for (long i = 0; spread > MAX_SPREAD && i < n; i++)
        set_coefficients(equations[i], logarithms[i], MAX_SPREAD / spread, scales[i]);
    return equations;
}
