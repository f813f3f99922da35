#include "components/locus.h"
#include "problem/scaling.h"
#include "space/plain.h"

/* A slice is special about as seldom as a polynomial of the job's degree is 0 at such a number. A chart has shorter
 * numbers, since they are multiplied. */
enum { CUT_RANGE = 1 << 14, SHORT_CUT_RANGE = 1 << 7, CHART_RANGE = 1 << 7 };

/* No factor is small, since that would put a point far out on a curve whose asymptote is an axis. */
static kh_poly *combination(kh_complex *row, kh_pool *pool, kh_polys polys, long range, kh_random *random) {
    kh_poly *sum = kh_poly_new(pool, polys.at[0]->ring);
    kh_number *factor = kh_new_numbers(pool, 1);
    for (long j = 0; j < polys.count; j++) {
        long half = kh_random_nonzero(random, range / 2);
        kh_number_set_si(factor, half + (half < 0 ? -range : range) / 2);
        kh_poly_add_scaled(sum, polys.at[j], factor);
        if (row)
            row[j] = kh_number_to_complex(factor);
    }
    return sum;
}

static kh_polys composed(kh_pool *pool, kh_polys polys, kh_polys images) {
    kh_polys out = {0};
    for (long i = 0; i < polys.count; i++)
        kh_polys_push(pool, &out, kh_poly_composed(pool, polys.at[i], images.at));
    return out;
}

/* The problem's cell times a general matrix. */
static kh_polys rotated_cell(kh_pool *pool, const kh_problem *problem, const kh_ring *ring, kh_random *random) {
    long m = problem->m;
    kh_number *rotation = kh_new_numbers(pool, m * m);
    kh_polys entries = {0};
    for (long e = 0; e < m * m; e++) {
        kh_number_set_si(rotation + e, kh_random_nonzero(random, CHART_RANGE) + (e / m == e % m ? 2 * CHART_RANGE : 0));
        kh_number_mul_2exp(rotation + e, rotation + e, -8);
    }
    for (long e = 0; e < problem->k * m; e++) {
        kh_polys_push(pool, &entries, kh_poly_new(pool, ring));
        for (long j = 0; j < m; j++) {
            long variable = problem->cell[e / m * m + j];
            kh_poly_add_scaled(entries.at[e],
                               variable >= 0 ? kh_poly_variable(pool, ring, variable)
                                             : kh_poly_integer(pool, ring, variable == KH_CELL_ONE),
                               rotation + j * m + e % m);
        }
    }
    return entries;
}

static void set_affine(kh_locus *locus, kh_pool *pool, kh_random *random) {
    const kh_problem *problem = locus->problem;
    locus->equations = kh_problem_polynomials(pool, problem);
    for (long b = 0; b < problem->block_count; b++)
        if (kh_block_may_vanish(problem, b))
            kh_polys_push(
                pool, &locus->guards,
                combination(NULL, pool,
                            (kh_polys){problem->basis.at + problem->blocks[b].first, problem->blocks[b].count},
                            CUT_RANGE, random));
    locus->functions = kh_ring_variables(pool, locus->ring);
    kh_polys_push(pool, &locus->functions, kh_poly_integer(pool, locus->ring, 1));
    locus->embedding = locus->functions;
    if ((locus->scales = kh_balancing_scales(pool, locus->equations))) {
        locus->embedding = (kh_polys){0};
        for (long j = 0; j < locus->functions.count; j++)
            kh_polys_push(pool, &locus->embedding, kh_poly_copy(pool, locus->functions.at[j]));
        for (long j = 0; j < locus->ring->size; j++) {
            kh_poly_mul_2exp(locus->entries.at[j], locus->scales[j]);
            kh_poly_mul_2exp(locus->embedding.at[j], -locus->scales[j]);
        }
        locus->equations = composed(pool, locus->equations, locus->entries);
        locus->guards = composed(pool, locus->guards, locus->entries);
    }
    locus->unit = KH_NEW(pool, kh_complex, locus->embedding.count);
    locus->unit[locus->ring->size] = 1;
}

/* Segre's embedding of the product of the blocks. */
static kh_polys products_of(kh_pool *pool, const kh_problem *problem, kh_polys coordinates) {
    kh_polys products = {0};
    kh_polys_push(pool, &products, kh_poly_integer(pool, coordinates.at[0]->ring, 1));
    for (const kh_block *block = problem->blocks; block < problem->blocks + problem->block_count; block++) {
        kh_polys longer = {0};
        for (long i = 0; i < products.count * block->count; i++) {
            kh_polys_push(pool, &longer, kh_poly_copy(pool, products.at[i / block->count]));
            kh_poly_mul(longer.at[i], longer.at[i], coordinates.at[block->first + i % block->count]);
        }
        products = longer;
    }
    return products;
}

static void set_projective(kh_locus *locus, kh_pool *pool, kh_random *random) {
    const kh_problem *problem = locus->problem;
    kh_polys point = kh_ring_variables(pool, kh_ring_new(pool, kh_problem_width(problem), NULL)), forms = {0};
    if (problem->space->is_parameterised)
        locus->entries = rotated_cell(pool, problem, locus->ring, random);
    kh_polys_append(pool, &forms, problem->ideal);
    for (long i = 0; i < problem->equation_count; i++)
        kh_polys_push(pool, &forms, problem->equations[i].form);
    kh_polys coordinates = problem->space->coordinate_polynomials(pool, problem, locus->entries.at);
    locus->equations = composed(pool, forms, coordinates);
    locus->embedding = products_of(pool, problem, problem->space->coordinate_polynomials(pool, problem, point.at));
    locus->functions = products_of(pool, problem, coordinates);
    locus->unit = KH_NEW(pool, kh_complex, locus->functions.count);
    kh_poly *chart = combination(locus->unit, pool, locus->functions, CUT_RANGE, random);
    for (long j = 0; j < locus->functions.count; j++)
        locus->unit[j] /= CUT_RANGE;
    kh_poly_sub(chart, chart, kh_poly_integer(pool, locus->ring, CUT_RANGE));
    if (!problem->space->is_parameterised)
        kh_polys_push(pool, &locus->equations, chart);
}

const kh_locus *kh_locus_new(kh_pool *pool, const kh_problem *problem, kh_random *random) {
    double products = 1;
    for (long b = 0; !kh_problem_has_values(problem) && b < problem->block_count; b++)
        products *= (double)problem->blocks[b].count;
    if (products > KH_MAX_COORDINATES)
        return NULL;
    kh_locus locus = {problem, problem->variables, .entries = kh_ring_variables(pool, problem->variables)};
    kh_polys_append(pool, &locus.guards, problem->nonzero);
    (kh_problem_has_values(problem) ? set_affine : set_projective)(&locus, pool, random);
    for (long i = 0; i < locus.equations.count; i++)
        locus.height = KH_MAX(locus.height, kh_poly_height(locus.equations.at[i]));
    return KH_COPY(pool, kh_locus, &locus, 1);
}

kh_poly *kh_locus_cut(kh_complex *row, kh_pool *pool, const kh_locus *locus, bool is_short, kh_random *random) {
    long range = is_short ? SHORT_CUT_RANGE : CUT_RANGE;
    kh_poly *cut = combination(row, pool, locus->functions, range, random);
    for (long j = 0; j < locus->functions.count; j++)
        row[j] /= (double)range;
    return cut;
}

kh_problem *kh_locus_problem(kh_pool *pool, const kh_locus *locus, kh_polys cuts) {
    const kh_problem *given = locus->problem;
    bool is_rewritten = given->space->has_forms || locus->scales;
    kh_problem *problem =
        is_rewritten ? kh_problem_new(pool, &kh_affine_space, locus->ring) : kh_problem_copy(pool, given, true);
    problem->cover = NULL;
    problem->slopes = NULL;
    problem->symmetries = NULL;
    problem->symmetry_count = 0;
    problem->has_general = false;
    for (long i = 0; is_rewritten && i < locus->equations.count; i++)
        kh_problem_add_form(problem, locus->equations.at[i], 0);
    for (long i = 0; is_rewritten && i < locus->guards.count; i++)
        kh_problem_add_pole(problem, locus->guards.at[i]);
    for (long i = 0; i < cuts.count; i++)
        kh_problem_add_form(problem, cuts.at[i], 0);
    return problem;
}

static kh_complex *values_at(kh_pool *pool, kh_polys polys, const kh_complex *point) {
    kh_complex *values = KH_NEW(pool, kh_complex, polys.count);
    for (long j = 0; j < polys.count; j++)
        values[j] = kh_poly_value(NULL, polys.at[j], point);
    return values;
}

kh_complex *kh_locus_image(kh_pool *pool, const kh_locus *locus, kh_polys polys, const kh_complex *point) {
    kh_complex *values = values_at(pool, polys, point), unit = 0;
    for (long j = 0; j < polys.count; j++)
        unit += locus->unit[j] * values[j];
    for (long j = 0; j < polys.count; j++)
        values[j] /= unit;
    return values;
}

kh_complex *kh_locus_entries(kh_pool *pool, const kh_locus *locus, const kh_complex *unknowns) {
    return values_at(pool, locus->entries, unknowns);
}
