/* Solutions modulo a prime by affine Gröbner bases. A projective variety, or the complement of a base locus, is covered
 * by the open sets of several functions. Piece i is where function i is a unit and the earlier ones are nilpotent, so
 * that each point falls in one piece, with its whole multiplicity. */
#include "algebraic/model.h"

#include "algebraic/krylov.h"
#include "groebner/isolated.h"
#include "groebner/rational.h"
#include "problem/cover.h"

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
} covering;

/* Over Q a general function misses no solution, or else the prime is unlucky. Over the job's own field it may. */
static kh_polys cover_of(kh_pool *pool, const kh_model *model, const kh_ring *ring, kh_block block, ulong prime) {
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
    if (!problem->prime && (problem->space->has_map || problem->block_count > 1))
        cover.count = 1;
    return cover;
}

static kh_status piece_basis(kh_ideal **ideal, kh_pool *pool, const covering *state, long power) {
    const kh_problem *problem = state->model->problem;
    kh_polys polys = {0}, units = {0};
    kh_polys_append(pool, &polys, *state->model->polynomials);
    kh_polys_append(pool, &units, problem->nonzero);
    for (long c = 0; c < state->cover_count; c++)
        for (long i = 0; i <= state->choices[c]; i++) {
            kh_poly *f = kh_poly_copy(pool, state->covers[c].at[i]);
            bool is_unit = i == state->choices[c];
            if (!is_unit)
                kh_poly_pow(f, f, power);
            else if (!problem->space->has_map)
                kh_poly_sub(f, f, kh_poly_integer(pool, f->ring, 1));
            kh_polys_push(pool, is_unit && problem->space->has_map ? &units : &polys, f);
        }
    *ideal = kh_ideal_of(pool, kh_localised(pool, polys, units), state->ring->size + (units.count > 0), (kh_order){0},
                         state->prime);
    if (!*ideal)
        return KH_UNSUITABLE;
    (*ideal)->threads = state->request.threads;
    return kh_ideal_groebner(*ideal, state->budget);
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

/* By Nakayama's lemma, the powers are high enough once higher ones add nothing. */
static kh_status add_piece(covering *state) {
    KH_SCRATCH(scratch);
    kh_ideal *ideal;
    long colength = 0, choices = 0;
    for (long c = 0; c < state->cover_count; c++)
        choices += state->choices[c];
    for (long power = 1, before = -1; colength != before && colength >= 0 && (choices || power == 1); power *= 2) {
        KH_TRY(piece_basis(&ideal, scratch, state, power));
        before = colength;
        colength = kh_ideal_colength(ideal);
    }
    return add_points(state, ideal, colength);
}

static kh_status add_pieces(covering *state, long cover) {
    if (cover == state->cover_count)
        return add_piece(state);
    for (state->choices[cover] = 0; state->choices[cover] < state->covers[cover].count && state->result->colength >= 0;
         state->choices[cover]++)
        KH_TRY(add_pieces(state, cover + 1));
    return KH_OK;
}

/* No piece but the first can tell what is isolated, so this relies on a general chart. */
static kh_status add_isolated_points(covering *state) {
    KH_SCRATCH(scratch);
    kh_ideal *ideal, *part;
    KH_TRY(piece_basis(&ideal, scratch, state, 1));
    KH_TRY(kh_isolated_part(&part, scratch, ideal, state->budget));
    return add_points(state, part, kh_ideal_colength(part));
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
    covering state = {pool,
                      model,
                      prime,
                      budget,
                      error,
                      result,
                      ring,
                      .choices = KH_NEW(scratch, long, problem->block_count),
                      .request = request};
    for (long b = 0; b < problem->block_count; b++)
        if (!kh_problem_has_values(problem) || kh_block_may_vanish(problem, b))
            KH_PUSH(scratch, state.covers, state.cover_count,
                    cover_of(scratch, model, ring, problem->blocks[b], prime->mod.n));
    return model->has_curve ? add_isolated_points(&state) : add_pieces(&state, 0);
}
