#include "algebraic/rational.h"

#include "poly/lift.h"

#include <omp.h>

/* From this size on, the faster matrix products make up for the shorter primes. */
enum { FAST_PRIME_DIMENSION = 30, BATCH = 8, MAX_BAD_PRIMES = 64, MAX_REFUTATIONS = 3 };

/* The least that an image costs. The coefficients grow with the dimension: a prime lifts about this many points' worth.
 */
static const double IMAGE_WORK = 5e4, POINTS_PER_PRIME = 10;

/* The most that F4's vector lanes take. */
enum { NARROW_PRIME_BITS = 31 };

typedef struct {
    kh_pool pool;
    ulong prime;
    kh_budget budget;
    kh_status status;
    long dimension, distinct, count;
    ulong *residues; /* the polynomial, and then the numerators, each with `distinct` coefficients */
} image;

static kh_status represent_by_matrices(kh_univariate *points, image *own, const kh_quotient *quotient,
                                       const long *form) {
    double size = (double)(own->dimension = quotient->dimension);
    if (!kh_budget_spend(&own->budget,
                         size * size *
                             (50 * (double)quotient->count + 6 * size * kh_residues_cost(quotient->prime.mod))))
        return KH_GAVE_UP;
    kh_separator separator = kh_separator_new(&own->pool, quotient);
    return kh_univariate_for(points, &separator, form) ? KH_OK : KH_UNSUITABLE;
}

static kh_status represent(kh_univariate *points, image *own, const kh_model *model, kh_exact_route route,
                           const long *form) {
    kh_prime prime = kh_prime_of(own->prime);
    if (route == KH_IN_AFFINE_CHARTS) {
        kh_chart_result charts;
        KH_TRY(kh_solve_in_charts(&charts, &own->pool, model, &prime, (kh_chart_request){.threads = 1, .form = form},
                                  &own->budget, NULL));
        if (charts.colength < 0 || !charts.has_matrices)
            return charts.colength < 0 ? KH_UNSUITABLE : KH_GAVE_UP;
        if (!charts.form)
            return represent_by_matrices(points, own, &charts.quotient, form);
        *points = charts.univariate;
        own->dimension = charts.colength;
        return KH_OK;
    }
    kh_km_result km;
    KH_TRY(kh_km_modular(&km, &own->pool, &model->km, &prime, &own->budget, NULL));
    kh_quotient quotient = km.quotient;
    if (route != KH_POINTS_OF_X && !kh_model_pull_back(&quotient, &own->pool, model, &km.quotient))
        return KH_UNSUITABLE;
    return represent_by_matrices(points, own, &quotient, form);
}

static kh_status reduce_modulo(image *own, const kh_model *model, kh_exact_route route, const long *form) {
    kh_univariate points;
    KH_TRY(represent(&points, own, model, route, form));
    kh_budget_spend(&own->budget, IMAGE_WORK);
    own->distinct = nmod_poly_degree(points.polynomial);
    own->count = own->distinct * (points.count + 2);
    own->residues = KH_NEW(&own->pool, ulong, own->count);
    for (long i = 0; i < own->count; i++)
        own->residues[i] = nmod_poly_get_coeff_ui(
            i < own->distinct ? points.polynomial : points.numerators + i / own->distinct - 1, i % own->distinct);
    return KH_OK;
}

static void set_coefficients(fmpq_poly_t out, const fmpq *values, long count) {
    fmpq_poly_fit_length(out, count);
    _fmpq_vec_get_fmpz_vec_fmpz(out->coeffs, out->den, values, count);
    _fmpq_poly_set_length(out, count);
    _fmpq_poly_normalise(out);
}

static kh_exact *exact_from(kh_pool *pool, const kh_lift *lift, long distinct, const long *form, long count,
                            bool is_of_values) {
    kh_exact *exact = kh_exact_new(pool, count, is_of_values);
    for (long j = 0; j < count; j++)
        fmpz_set_si(exact->form + j, form[j]);
    for (long j = 0; distinct && j < count + 2; j++)
        set_coefficients(exact->polynomial + j, lift->values + j * distinct, distinct);
    fmpq_poly_set_coeff_si(exact->polynomial, distinct, 1);
    return exact;
}

static void release_image(void *own) {
    kh_pool_clear(&((image *)own)->pool);
}

kh_status kh_exact_over_q(kh_exact **exact, kh_pool *pool, kh_model *model, kh_exact_route route, const long *form,
                          long dimension, kh_budget *budget, kh_context *context) {
    KH_SCRATCH(scratch);
    kh_polys equations = route == KH_POINTS_OF_X ? model->forms : kh_model_polynomials(model);
    bool is_of_values = route != KH_POINTS_OF_X && kh_problem_has_values(model->problem);
    long count = route == KH_POINTS_OF_X
                     ? model->km.system->size
                     : (is_of_values ? model->problem->variables : model->problem->coordinates)->size;
    kh_lift lift = kh_lift_new(scratch);
    int bits = route == KH_IN_AFFINE_CHARTS        ? NARROW_PRIME_BITS
               : dimension >= FAST_PRIME_DIMENSION ? KH_FAST_PRIME_BITS
                                                   : KH_WIDE_PRIME_BITS;
    if (pow((double)dimension, 4) / POINTS_PER_PRIME > budget->left)
        return KH_GAVE_UP;
    for (long bad = 0, refutations = 0, size = 2; bad < MAX_BAD_PRIMES + lift.primes && refutations < MAX_REFUTATIONS;
         size = lift.primes < BATCH ? 2 : BATCH) {
        KH_SCRATCH(round);
        image *images = kh_pool_objects(round, size, sizeof *images, release_image);
        double allowance = fmin(budget->left, 1e18);
        for (long i = 0; i < size; i++)
            images[i] = (image){.prime = kh_model_prime(model, bits, &context->random).mod.n, .budget = {allowance}};
#pragma omp parallel num_threads(context->threads) if (dimension > 8)
        {
#pragma omp for schedule(dynamic)
            for (long i = 0; i < size; i++)
                images[i].status = reduce_modulo(images + i, model, route, form);
            if (omp_get_thread_num() > 0)
                flint_cleanup();
        }
        for (const image *own = images; own < images + size; own++) {
            if (own->status == KH_GAVE_UP || own->status == KH_LIMIT ||
                !kh_budget_spend(budget, allowance - own->budget.left + (double)(4 * own->count * lift.primes)))
                return KH_GAVE_UP;
            bad += own->status != KH_OK;
            if (own->status != KH_OK || !kh_lift_add(&lift, own->dimension, own->residues, own->count, own->prime))
                continue;
            *exact = exact_from(pool, &lift, own->distinct, form, count, is_of_values);
            if (kh_exact_solves(*exact, equations))
                return KH_OK;
            refutations++;
        }
    }
    return KH_GAVE_UP;
}

kh_exact *kh_exact_from_residues(kh_pool *pool, const kh_univariate *points, const long *form, bool is_of_values) {
    KH_SCRATCH(scratch);
    kh_exact *exact = kh_exact_new(pool, points->count, is_of_values);
    fmpz_poly_struct *lifted = kh_new_integer_polys(scratch, 1);
    for (long j = 0; j <= points->count; j++) {
        if (j < points->count)
            fmpz_set_si(exact->form + j, form[j]);
        fmpz_poly_set_nmod_poly_unsigned(lifted, j ? points->numerators + j - 1 : points->polynomial);
        fmpq_poly_set_fmpz_poly(exact->polynomial + j, lifted);
    }
    return exact;
}
