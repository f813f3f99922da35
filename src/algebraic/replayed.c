#include "algebraic/replayed.h"

#include "groebner/lanes.h"
#include "groebner/rational.h"
#include "groebner/record.h"

static bool has_one_chart(const kh_model *model) {
    const kh_problem *problem = model->problem;
    for (long b = 0; b < problem->block_count; b++)
        if (kh_block_may_vanish(problem, b))
            return false;
    return kh_problem_has_values(problem) && !model->has_curve;
}

static kh_polys in_grevlex(kh_pool *pool, const kh_ring *ring, kh_polys polys) {
    kh_polys moved = {0};
    for (long i = 0; i < polys.count; i++)
        if (!kh_poly_is_zero(polys.at[i]))
            kh_polys_push(pool, &moved, kh_poly_moved(pool, ring, polys.at[i], NULL));
    return moved;
}

static const kh_table *standard_monomials(kh_pool *pool, const kh_replay *replay, long width) {
    int *leading = KH_NEW(pool, int, replay->poly_count *width);
    for (long i = 0; i < replay->poly_count; i++)
        memcpy(leading + i * width, replay->polys[i].exponents, width * sizeof *leading);
    return kh_standard_monomials(pool, leading, replay->poly_count, width, -1);
}

const kh_replayed *kh_replayed_new(kh_pool *pool, kh_model *model, const long *form, long dimension, kh_budget *budget,
                                   kh_context *context) {
    const kh_problem *problem = model->problem;
    if (!dimension || !has_one_chart(model))
        return NULL;
    long count = problem->variables->size;
    const kh_ring *ring = kh_ring_new(pool, count + (problem->nonzero.count > 0), NULL);
    kh_polys generators = in_grevlex(pool, ring, kh_localised(pool, kh_model_polynomials(model), problem->nonzero));
    ulong p = kh_model_prime(model, KH_REPLAY_BITS + 1, &context->random).mod.n;
    kh_replay *replay = KH_NEW(pool, kh_replay, 1);
    if (!kh_replay_record(replay, &(kh_trace){0}, pool, generators, ring->size, p, dimension, budget, context))
        return NULL;
    const kh_table *standard = standard_monomials(pool, replay, ring->size);
    kh_number *coefficients = kh_new_numbers(pool, ring->size);
    for (long j = 0; j < count; j++)
        kh_number_set_si(coefficients + j, form[j]);
    kh_replayed replayed = {.shape = kh_form_shape_of(pool, standard, form, count)};
    kh_multiples groups[] = {
        {kh_poly_integer(pool, ring, 1), replayed.shape.variables, count},
        {kh_poly_linear(pool, ring, coefficients), replayed.shape.dense, replayed.shape.dense_count}};
    if (!(replayed.remainders = kh_remainders_new(pool, replay, standard, groups, KH_COUNT(groups), budget)))
        return NULL;
    replayed.work = kh_remainders_work(replayed.remainders) + kh_form_work(&replayed.shape);
    /* A second prime shows whether the first was special. */
    kh_univariate points;
    p = kh_model_prime(model, KH_REPLAY_BITS + 1, &context->random).mod.n;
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
