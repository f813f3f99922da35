#include "algebraic/replayed.h"

#include "groebner/lanes.h"
#include "groebner/rational.h"
#include "groebner/record.h"

/* From this dimension on, a sparse matrix is worth the work of so many primes to find. */
enum { SPARSE_DIMENSION = 64, TRIAL_PRIMES = 30 };

static bool has_one_chart(const kh_model *model) {
    const kh_problem *problem = model->problem;
    for (long b = 0; b < problem->block_count; b++)
        if (kh_block_may_vanish(problem, b))
            return false;
    return kh_problem_has_values(problem) && !model->has_curve;
}

/* With `adjoins`, the form is a further variable. As the last in grevlex, it leaves few rows of its matrix dense. */
static bool prepare(kh_replayed *replayed, kh_pool *pool, kh_model *model, const long *form, long dimension,
                    bool adjoins, kh_budget *budget, kh_context *context) {
    const kh_problem *problem = model->problem;
    long count = problem->variables->size;
    const kh_ring *ring = kh_ring_new(pool, count + (problem->nonzero.count > 0) + adjoins, NULL);
    kh_polys generators = {0};
    kh_polys_append(pool, &generators, kh_localised(pool, kh_model_polynomials(model), problem->nonzero));
    kh_number *coefficients = kh_new_numbers(pool, ring->size);
    for (long j = 0; j < count; j++)
        kh_number_set_si(coefficients + j, form[j]);
    kh_poly *linear = kh_poly_linear(pool, ring, coefficients), *factor = linear;
    if (adjoins) {
        factor = kh_poly_variable(pool, ring, ring->size - 1);
        kh_poly_sub(linear, linear, factor);
        kh_polys_push(pool, &generators, linear);
    }
    ulong p = kh_model_prime(model, KH_REPLAY_BITS + 1, &context->random).mod.n;
    kh_replay *replay = KH_NEW(pool, kh_replay, 1);
    if (!kh_replay_record(replay, &(kh_trace){0}, pool, generators, ring->size, p, dimension, budget, context->threads))
        return false;
    const kh_table *standard = kh_replay_standard(pool, replay, ring->size);
    replayed->shape = kh_form_shape_of(pool, standard, adjoins ? ring->size - 1 : kh_sole_variable(form, count), count);
    kh_multiples groups[] = {{kh_poly_integer(pool, ring, 1), replayed->shape.variables, count},
                             {factor, replayed->shape.dense, replayed->shape.dense_count}};
    if (!(replayed->remainders = kh_remainders_new(pool, replay, standard, groups, KH_COUNT(groups), budget)))
        return false;
    replayed->work = kh_remainders_work(replayed->remainders) + kh_form_work(&replayed->shape);
    return true;
}

const kh_replayed *kh_replayed_new(kh_pool *pool, kh_model *model, const long *form, long dimension, kh_budget *budget,
                                   kh_context *context) {
    kh_replayed replayed, other;
    if (!dimension || !has_one_chart(model) ||
        !prepare(&replayed, pool, model, form, dimension, false, budget, context))
        return NULL;
    /* The further variable makes the equations dense, so its trace may cost more than its matrix saves. */
    double allowance = fmin(budget->left, TRIAL_PRIMES * replayed.work);
    kh_budget trial = {allowance};
    if (kh_sole_variable(form, replayed.shape.variable_count) < 0 && dimension >= SPARSE_DIMENSION &&
        prepare(&other, pool, model, form, dimension, true, &trial, context) && other.work < replayed.work)
        replayed = other;
    kh_budget_spend(budget, allowance - trial.left);
    /* A second prime shows whether the first was special. */
    kh_univariate points;
    ulong p = kh_model_prime(model, KH_REPLAY_BITS + 1, &context->random).mod.n;
    kh_replayed_represent(&points, pool, &replayed, &p, 1, context->simd, kh_watch_current());
    return points.polynomial ? KH_COPY(pool, kh_replayed, &replayed, 1) : NULL;
}

void kh_replayed_represent(kh_univariate *points, kh_pool *pool, const kh_replayed *replayed, const ulong *primes,
                           long count, kh_simd simd, kh_watch *watch) {
    KH_SCRATCH(scratch);
    uint32_t *rows[KH_REPLAY_LANES];
    kh_remainders_run(rows, scratch, replayed->remainders, replayed->shape.length, primes, count, watch);
    for (long l = 0; l < count; l++) {
        nmod_t mod;
        nmod_init(&mod, primes[l]);
        if (!rows[l] || !kh_form_represent(points + l, pool, &replayed->shape, rows[l], mod, simd, 1))
            points[l] = (kh_univariate){0};
    }
}
