/* Solutions modulo a prime by affine Gröbner bases. A projective variety, or the complement of a base locus, is covered
 * by the open sets of several functions. Piece i is where function i is a unit and the earlier ones are nilpotent, so
 * that each point falls in one piece, with its whole multiplicity. */
#include "algebraic/model.h"

#include "algebraic/algebraic.h"
#include "algebraic/krylov.h"
#include "groebner/hilbert.h"
#include "groebner/isolated.h"
#include "groebner/rational.h"
#include "problem/cover.h"

enum { CHART_PRIME_BITS = 31, BOUND_ATTEMPTS = 3 };

typedef struct {
    kh_pool *pool;
    const kh_model *model;
    const kh_prime *prime;
    kh_budget *budget;
    kh_error *error;
    kh_chart_result *result;
    const kh_ring *ring; /* of the entries */
    kh_polys *covers;
    long cover_count;
    long *choices;
    kh_chart_request request;
    long dimension;
    bool is_proof;
} covering;

/* Over Q a general function misses no solution, or else the prime is unlucky. Over the job's own field it may, and a
 * proof cannot rest on luck: they take the whole cover. */
static kh_polys cover_of(kh_pool *pool, const kh_model *model, const kh_ring *ring, kh_block block, ulong prime,
                         bool is_whole) {
    const kh_problem *problem = model->problem;
    kh_random random = kh_random_stream(prime, block.first);
    kh_number *factor = kh_new_numbers(pool, 1);
    kh_polys cover = {0};
    kh_polys_push(pool, &cover, kh_poly_new(pool, ring));
    for (long j = block.first; j < block.first + block.count; j++) {
        kh_poly *entry = problem->space->has_map ? problem->basis.at[j] : kh_poly_variable(pool, ring, j);
        kh_number_set_si(factor, problem->space->has_map ? (long)kh_random_below(&random, prime) : model->km.chart[j]);
        kh_poly_add_scaled(cover.at[0], entry, factor);
        kh_polys_push(pool, &cover, entry);
    }
    if (!is_whole && (problem->space->has_map || problem->block_count > 1 || model->has_curve))
        cover.count = 1;
    return cover;
}

static kh_polys earlier_powers(kh_pool *pool, const covering *state, long power) {
    kh_polys powers = {0};
    for (long c = 0; power && c < state->cover_count; c++)
        for (long i = 0; i < state->choices[c]; i++) {
            kh_polys_push(pool, &powers, kh_poly_copy(pool, state->covers[c].at[i]));
            kh_poly_pow(powers.at[powers.count - 1], powers.at[powers.count - 1], power);
        }
    return powers;
}

/* The chosen functions are units there. With a power, that of each earlier function is 0. */
static kh_status chart_basis(kh_ideal **ideal, kh_pool *pool, const covering *state, long power) {
    const kh_problem *problem = state->model->problem;
    kh_polys polys = {0}, units = {0};
    kh_polys_append(pool, &polys, *state->model->polynomials);
    kh_polys_append(pool, &polys, earlier_powers(pool, state, power));
    kh_polys_append(pool, &units, problem->nonzero);
    for (long c = 0; c < state->cover_count; c++) {
        kh_poly *f = kh_poly_copy(pool, state->covers[c].at[state->choices[c]]);
        if (!problem->space->has_map)
            kh_poly_sub(f, f, kh_poly_integer(pool, f->ring, 1));
        kh_polys_push(pool, problem->space->has_map ? &units : &polys, f);
    }
    *ideal = kh_ideal_of(pool, kh_localised(pool, polys, units), state->ring->size + (units.count > 0), (kh_order){0},
                         state->prime);
    if (!*ideal)
        return KH_UNSUITABLE;
    (*ideal)->threads = state->request.threads;
    return kh_ideal_groebner(*ideal, state->budget);
}

/* What is isolated can be told only in a whole chart, before the earlier functions cut it. */
static kh_status piece_basis(kh_ideal **ideal, kh_pool *pool, const covering *state, long power) {
    if (!state->model->has_curve)
        return chart_basis(ideal, pool, state, power);
    KH_TRY(chart_basis(ideal, pool, state, 0));
    KH_TRY(kh_isolated_part(ideal, pool, *ideal, state->model->problem->prime, state->budget));
    kh_polys powers = earlier_powers(pool, state, power);
    const kh_ring *ring = kh_ring_new(pool, (*ideal)->variables, NULL);
    for (long i = 0; i < powers.count; i++)
        if (!kh_ideal_add(*ideal, kh_poly_moved(pool, ring, powers.at[i], NULL)))
            return KH_UNSUITABLE;
    return powers.count ? kh_ideal_groebner(*ideal, state->budget) : KH_OK;
}

/* KH_UNSUITABLE if it takes the matrices of all the variables, as it does to join several pieces. */
static kh_status represent_by_one_form(covering *state, kh_ideal *ideal) {
    kh_chart_result *result = state->result;
    bool is_whole = true;
    for (long c = 0; c < state->cover_count; c++)
        is_whole &= state->covers[c].count == 1;
    if (state->request.wants_matrices || !is_whole)
        return KH_UNSUITABLE;
    long size = state->ring->size;
    const long *given = state->request.form;
    long *form = given ? KH_COPY(state->pool, long, given, size) : KH_NEW(state->pool, long, size);
    KH_TRY(kh_limit_matrix(state->model->limits, (double)result->colength, (double)result->colength, state->error));
    KH_TRY(given ? kh_krylov_for(&result->univariate, form, state->pool, ideal, size, state->budget)
                 : kh_krylov_univariate(&result->univariate, form, state->pool, ideal, size,
                                        kh_problem_determining(state->model->problem), !state->model->problem->prime,
                                        state->budget));
    result->form = form;
    result->quotient = (kh_quotient){.prime = *state->prime, .dimension = result->colength};
    return KH_OK;
}

static kh_status add_matrices(covering *state, kh_ideal *ideal) {
    kh_chart_result *result = state->result;
    kh_quotient piece;
    KH_TRY(kh_limit_matrix(state->model->limits, (double)result->colength * (double)state->ring->size,
                           (double)result->colength, state->error));
    KH_TRY(kh_quotient_of(&piece, state->pool, ideal, state->ring->size, state->budget));
    result->quotient = kh_quotient_sum(state->pool, &result->quotient, &piece);
    return KH_OK;
}

static kh_status add_points(covering *state, kh_ideal *ideal, long colength) {
    kh_chart_result *result = state->result;
    result->colength = colength < 0 ? -1 : result->colength + colength;
    if (colength <= 0 || !result->has_matrices)
        return KH_OK;
    kh_status status = represent_by_one_form(state, ideal);
    if (status == KH_UNSUITABLE)
        status = add_matrices(state, ideal);
    result->has_matrices = status == KH_OK;
    return status == KH_LIMIT && isinf(state->budget->left) ? status : KH_OK;
}

static bool is_first_piece(const covering *state) {
    for (long c = 0; c < state->cover_count; c++)
        if (state->choices[c])
            return false;
    return true;
}

/* By Nakayama's lemma, the powers are high enough once higher ones add nothing. */
static kh_status add_piece(covering *state) {
    KH_SCRATCH(scratch);
    kh_ideal *ideal;
    long colength = 0;
    for (long power = 1, before = -1; colength != before && colength >= 0 && (power == 1 || !is_first_piece(state));
         power *= 2) {
        KH_TRY(piece_basis(&ideal, scratch, state, power));
        before = colength;
        colength = kh_ideal_colength(ideal);
    }
    return add_points(state, ideal, colength);
}

static kh_status add_dimension(covering *state) {
    KH_SCRATCH(scratch);
    kh_ideal *ideal;
    KH_TRY(chart_basis(&ideal, scratch, state, 1));
    long dimension = kh_hilbert_series(scratch, ideal).dimension;
    state->dimension = KH_MAX(state->dimension, dimension);
    return KH_OK;
}

static kh_status each_piece(covering *state, long cover, kh_status (*take)(covering *)) {
    if (cover == state->cover_count)
        return take(state);
    for (state->choices[cover] = 0; state->choices[cover] < state->covers[cover].count && state->result->colength >= 0;
         state->choices[cover]++)
        KH_TRY(each_piece(state, cover + 1, take));
    return KH_OK;
}

static void find_covers(covering *state, kh_pool *pool) {
    const kh_problem *problem = state->model->problem;
    state->ring = kh_problem_has_values(problem) ? problem->variables : problem->coordinates;
    state->choices = KH_NEW(pool, long, problem->block_count);
    for (long b = 0; b < problem->block_count; b++)
        if (!kh_problem_has_values(problem) || kh_block_may_vanish(problem, b))
            KH_PUSH(pool, state->covers, state->cover_count,
                    cover_of(pool, state->model, state->ring, problem->blocks[b], state->prime->mod.n,
                             problem->prime || state->is_proof));
}

kh_status kh_dimension_in_charts(long *dimension, const kh_problem *problem, kh_budget *budget, kh_context *context) {
    KH_SCRATCH(scratch);
    kh_model *model = kh_model_bare(scratch, problem, &context->limits);
    model->has_curve = true;
    kh_model_polynomials(model);
    kh_model_choose_chart(model, &context->random);
    kh_prime prime = kh_model_prime(model, CHART_PRIME_BITS, &context->random);
    covering state = {scratch,
                      model,
                      &prime,
                      budget,
                      context->error,
                      &(kh_chart_result){.colength = 0},
                      .request = {.threads = context->threads},
                      .dimension = -1};
    find_covers(&state, scratch);
    KH_TRY(each_piece(&state, 0, add_dimension));
    *dimension = state.dimension;
    return KH_OK;
}

/* F4 gives members of the ideal, so it can neither lower a count nor empty a piece by mistake. */
static kh_status add_bound(covering *state) {
    KH_SCRATCH(scratch);
    kh_ideal *ideal;
    KH_TRY(chart_basis(&ideal, scratch, state, 1));
    long colength = kh_ideal_colength(ideal);
    if (colength && !is_first_piece(state))
        return KH_UNSUITABLE;
    state->result->colength += colength;
    return KH_OK;
}

long kh_bound_in_charts(kh_model *model, kh_budget *budget, kh_context *context) {
    KH_SCRATCH(scratch);
    kh_model_polynomials(model);
    for (int attempt = 0; attempt < BOUND_ATTEMPTS; attempt++) {
        kh_model_choose_chart(model, &context->random);
        kh_prime prime = kh_model_prime(model, CHART_PRIME_BITS, &context->random);
        kh_chart_result result = {.colength = 0};
        covering state = {
            scratch,         model, &prime, budget, context->error, &result, .request = {.threads = context->threads},
            .is_proof = true};
        find_covers(&state, scratch);
        kh_status status = each_piece(&state, 0, add_bound);
        if (status != KH_UNSUITABLE)
            return status == KH_OK ? result.colength : -1;
    }
    return -1;
}

kh_status kh_solve_in_charts(kh_chart_result *result, kh_pool *pool, const kh_model *model, const kh_prime *prime,
                             kh_chart_request request, kh_budget *budget, kh_error *error) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = model->problem;
    const kh_ring *ring = kh_problem_has_values(problem) ? problem->variables : problem->coordinates;
    *result = (kh_chart_result){.has_matrices = true};
    if (model->sparse && !model->has_curve && kh_sparse_quotient(&result->quotient, NULL, pool, model->sparse, prime)) {
        result->colength = result->quotient.dimension;
        kh_budget_spend(budget, 300 * pow((double)model->sparse->monomials[(2L << ring->size) - 1]->count, 2));
        return KH_OK;
    }
    result->quotient = kh_quotient_new(pool, prime, 0, ring->size);
    covering state = {pool, model, prime, budget, error, result, .request = request};
    find_covers(&state, scratch);
    return each_piece(&state, 0, add_piece);
}
