#include "algebraic/rational.h"

#include "poly/lift.h"

#include "algebraic/replayed.h"
#include "base/parallel.h"

/* From this size on, the faster matrix products make up for the shorter primes. */
enum { FAST_PRIME_DIMENSION = 30, BATCH = 8, MAX_BAD_PRIMES = 64, MAX_REFUTATIONS = 3 };

/* The least that an image costs. The coefficients grow with the dimension: a prime lifts about this many points' worth.
 */
static const double IMAGE_WORK = 5e4, POINTS_PER_PRIME = 10;

/* A representation that is there is not given up for a check of less work than this. */
static const double SMALL_CHECK = 2e8;

/* A round of replays grows by two vectors for each so many primes. */
enum { PRIMES_PER_GROWTH = 256 };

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

static void keep_residues(image *own, const kh_univariate *points) {
    kh_budget_spend(&own->budget, IMAGE_WORK);
    own->distinct = nmod_poly_degree(points->polynomial);
    own->count = own->distinct * (points->count + 2);
    own->residues = KH_NEW(&own->pool, ulong, own->count);
    for (long i = 0; i < own->count; i++)
        own->residues[i] = nmod_poly_get_coeff_ui(
            i < own->distinct ? points->polynomial : points->numerators + i / own->distinct - 1, i % own->distinct);
}

typedef struct {
    const kh_model *model;
    kh_exact_route route;
    const long *form;
    const kh_replayed *replayed; /* if not null, it takes the place of the route */
    kh_simd simd;
    kh_watch *watch;
    image *images;
} imaging;

static void compute_image(void *subject, long index) {
    const imaging *job = subject;
    image *own = job->images + index;
    kh_univariate points;
    own->status = represent(&points, own, job->model, job->route, job->form);
    if (own->status == KH_OK)
        keep_residues(own, &points);
}

static void replay_images(void *subject, long index) {
    KH_SCRATCH(scratch);
    const imaging *job = subject;
    image *images = job->images + index * KH_REPLAY_LANES;
    ulong primes[KH_REPLAY_LANES];
    kh_univariate points[KH_REPLAY_LANES];
    for (long l = 0; l < KH_REPLAY_LANES; l++)
        primes[l] = images[l].prime;
    kh_replayed_represent(points, scratch, job->replayed, primes, KH_REPLAY_LANES, job->simd, job->watch);
    for (long l = 0; l < KH_REPLAY_LANES; l++) {
        kh_budget_spend(&images[l].budget, job->replayed->work);
        images[l].dimension = job->replayed->shape.size;
        images[l].status = points[l].polynomial ? KH_OK : KH_UNSUITABLE;
        if (points[l].polynomial)
            keep_residues(images + l, points + l);
    }
}

static kh_exact *exact_from(kh_pool *pool, const kh_lift *lift, long distinct, const long *form, long count,
                            bool is_of_values) {
    kh_exact *exact = kh_exact_new(pool, count, is_of_values);
    exact->threads = lift->threads;
    for (long j = 0; j < count; j++)
        fmpz_set_si(exact->form + j, form[j]);
    for (long j = 0; distinct && j < count + 2; j++) {
        fmpq_poly_struct *f = exact->polynomial + j;
        fmpq_poly_fit_length(f, distinct);
        _fmpz_vec_set(f->coeffs, lift->numerators + j * distinct, distinct);
        fmpz_set(f->den, lift->denominator);
        _fmpq_poly_set_length(f, distinct);
        fmpq_poly_canonicalise(f);
    }
    fmpq_poly_set_coeff_si(exact->polynomial, distinct, 1);
    return exact;
}

/* At a prime that had no part in the lifting. */
static bool solves_modulo(const kh_exact *exact, kh_polys equations, const kh_prime *prime) {
    KH_SCRATCH(scratch);
    nmod_poly_struct *polys = kh_new_residue_polys(scratch, exact->count + 2, prime->mod.n),
                     *value = polys + exact->count + 1;
    for (long j = 0; j <= exact->count; j++) {
        if (fmpz_divisible_si(exact->polynomial[j].den, (slong)prime->mod.n))
            return false;
        fmpq_poly_get_nmod_poly(polys + j, exact->polynomial + j);
    }
    const nmod_poly_struct *values =
        kh_univariate_values(scratch, &(kh_univariate){exact->count, polys, polys + 1, NULL});
    for (long i = 0; i < equations.count && nmod_poly_degree(polys) > 0; i++)
        if (!kh_univariate_evaluate(value, equations.at[i], values, polys, prime) || !nmod_poly_is_zero(value))
            return false;
    return true;
}

static void release_image(void *own) {
    kh_pool_clear(&((image *)own)->pool);
}

/* The size of a round depends on the primes so far alone, so that threads change nothing. */
static long round_size(const imaging *job, long primes) {
    if (job->replayed)
        return 2L * KH_REPLAY_LANES * (1 + primes / PRIMES_PER_GROWTH);
    return primes < BATCH ? 2 : BATCH;
}

kh_status kh_exact_over_q(kh_exact **exact, kh_pool *pool, kh_model *model, kh_exact_request request, kh_budget *budget,
                          kh_context *context) {
    KH_SCRATCH(scratch);
    kh_exact_route route = request.route;
    kh_polys equations = route == KH_POINTS_OF_X ? model->forms : kh_model_polynomials(model);
    bool is_of_values = route != KH_POINTS_OF_X && kh_problem_has_values(model->problem);
    long count = route == KH_POINTS_OF_X
                     ? model->km.system->size
                     : (is_of_values ? model->problem->variables : model->problem->coordinates)->size;
    kh_lift lift = kh_lift_new(scratch, context->threads);
    int bits = route == KH_IN_AFFINE_CHARTS                ? KH_REPLAY_BITS + 1
               : request.dimension >= FAST_PRIME_DIMENSION ? KH_FAST_PRIME_BITS
                                                           : KH_WIDE_PRIME_BITS;
    if (pow((double)request.dimension, 4) / POINTS_PER_PRIME > budget->left)
        return KH_GAVE_UP;
    imaging job = {model, route, request.form, NULL, context->simd, kh_watch_current(), NULL};
    if (route == KH_IN_AFFINE_CHARTS)
        job.replayed = kh_replayed_new(scratch, model, request.form, request.dimension, budget, context);
    for (long bad = 0, refutations = 0; bad < MAX_BAD_PRIMES + lift.prime_count && refutations < MAX_REFUTATIONS;) {
        KH_SCRATCH(round);
        long size = round_size(&job, lift.prime_count);
        job.images = kh_pool_objects(round, size, sizeof(image), release_image);
        double allowance = fmin(budget->left, 1e18);
        for (long i = 0; i < size; i++)
            job.images[i] =
                (image){.prime = kh_model_prime(model, bits, &context->random).mod.n, .budget = {allowance}};
        kh_parallel(job.replayed ? size / KH_REPLAY_LANES : size, request.dimension > 8 ? context->threads : 1,
                    job.replayed ? replay_images : compute_image, &job);
        for (const image *own = job.images; own < job.images + size; own++) {
            if (own->status == KH_GAVE_UP || own->status == KH_LIMIT ||
                !kh_budget_spend(budget, allowance - own->budget.left + (double)(own->count * lift.prime_count)))
                return KH_GAVE_UP;
            bad += own->status != KH_OK;
            if (own->status != KH_OK || !kh_lift_add(&lift, own->dimension, own->residues, own->count, own->prime))
                continue;
            *exact = exact_from(pool, &lift, own->distinct, request.form, count, is_of_values);
            if (request.needs_proof && kh_exact_check_work(*exact, equations) > fmax(budget->left, SMALL_CHECK))
                return KH_GAVE_UP;
            kh_prime fresh = kh_model_prime(model, KH_WIDE_PRIME_BITS, &context->random);
            if (request.needs_proof ? kh_exact_solves(*exact, equations) : solves_modulo(*exact, equations, &fresh))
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
