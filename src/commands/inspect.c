/* khomotopy inspect. Each fact goes to the JSON and to the summary together. */
#include "algebraic/km_matrix.h"
#include "commands/commands.h"
#include "groebner/rational.h"
#include "khovanskii/khovanskii.h"
#include "problem/cover.h"

enum { HILBERT_DEGREES = 7, MAX_SHOWN = 24 };

/* A fact that would take more work than this is given as unknown. */
static const double BUDGET = 1e10;

typedef struct {
    kh_pool *pool;
    kh_context *context;
    const kh_options *options;
    const kh_problem *problem;
    kh_basis *basis;
    kh_json json;
    kh_text *text;
    bool has_series;
    kh_series series;
} inspection;

static void fact(inspection *look, const char *key, const char *label, double count) {
    kh_json_count(&look->json, key, count);
    if (count >= 0)
        kh_text_printf(look->text, "  %-32s%.15g\n", label, count);
}

static void integers(inspection *look, const char *key, const char *label, const fmpz *values, long count) {
    kh_json_open(&look->json, key, '[', false);
    kh_text_printf(look->text, "  %-32s%s", label, count ? "" : "none");
    for (long i = 0; i < count; i++) {
        kh_text_integer(kh_json_member(&look->json, NULL), values + i);
        kh_text_add(look->text, i ? ", " : "");
        kh_text_integer(look->text, values + i);
    }
    kh_json_close(&look->json, ']');
    kh_text_add(look->text, "\n");
}

static void polynomials(inspection *look, const char *key, const char *label, kh_polys polys, long most_shown) {
    kh_json_open(&look->json, key, '[', true);
    if (polys.count <= most_shown)
        kh_text_printf(look->text, "  %s\n", label);
    for (long i = 0; i < polys.count; i++) {
        kh_text *spelled = kh_text_new(look->pool);
        kh_poly_print(spelled, polys.at[i]);
        kh_json_string(&look->json, NULL, spelled->data);
        if (polys.count <= most_shown)
            kh_text_printf(look->text, "    %s\n", spelled->data);
    }
    kh_json_close(&look->json, ']');
}

static double volume_of(kh_support points, long n) {
    KH_SCRATCH(scratch);
    kh_subdivision subdivision;
    kh_random random = kh_random_stream(0, 0);
    return kh_triangulate(&subdivision, NULL, scratch, points, n,
                          (kh_enumeration){&random, &(kh_budget){BUDGET / 10}, INFINITY, 1}) == KH_OK
               ? subdivision.volume
               : -1;
}

static void write_variety(inspection *look) {
    const kh_problem *problem = look->problem;
    fmpz *degree = kh_new_integers(look->pool, 1);
    bool has_full_dimension = look->basis ? kh_basis_index(look->basis) > 0 : kh_problem_has_symmetry(problem);
    fmpz_set_si(degree, -1);
    if (look->has_series)
        kh_series_degree(degree, &look->series);
    else if (problem->space->degree && kh_map_is_birational(problem))
        problem->space->degree(degree, problem);
    fact(look, "dimension", "dimension",
         look->has_series     ? (double)(look->series.dimension - 1)
         : has_full_dimension ? (double)problem->variables->size
                              : -1);
    fact(look, "degree", "degree", fmpz_get_d(degree));
}

static void write_bounds(inspection *look) {
    const kh_problem *problem = look->problem;
    long n = problem->variables->size;
    kh_budget budget = {BUDGET};
    double torus = -1, stable = -1;
    kh_table *exponents = kh_table_new(look->pool, n);
    if (kh_mixed_volumes(&torus, &stable, problem, NULL, budget) && !problem->ideal.count)
        for (long i = 0; i < n; i++) {
            kh_support support = kh_support_of(
                look->pool, kh_problem_polynomial(look->pool, problem, problem->equations[i].form), false);
            for (long p = 0; p < support.count; p++)
                kh_table_add(exponents, support.points + p * n);
        }
    kh_json_open(&look->json, "bounds", '{', false);
    kh_text_add(look->text, "\nRoot counts\n");
    fact(look, "bezout", "Bezout's number", kh_upper_bound(KH_BY_BEZOUT, problem, NULL, budget, look->context));
    fact(look, "kushnirenko", "Kushnirenko's volume",
         exponents->count ? volume_of((kh_support){exponents->count, exponents->keys}, n) : -1);
    fact(look, "mixed_volume", "mixed volume, in the torus", torus);
    fact(look, "stable_mixed_volume", "stable mixed volume", stable);
    fact(look, "degree", "by the degree of the variety",
         kh_upper_bound(KH_BY_DEGREE, problem, look->basis, budget, look->context));
    fact(look, "littlewood_richardson", "Littlewood-Richardson number",
         kh_upper_bound(KH_BY_LITTLEWOOD_RICHARDSON, problem, NULL, budget, look->context));
    kh_json_close(&look->json, '}');
}

static void write_structure(inspection *look) {
    const kh_structure *structure =
        kh_structure_find(look->pool, look->problem, (kh_budget){BUDGET}, look->context->threads);
    if (!structure)
        return;
    kh_json_open(&look->json, "structure", '{', false);
    kh_json_string(&look->json, "description", structure->phrase);
    kh_json_string(&look->json, "method", kh_method_name(structure->method));
    kh_text_printf(look->text, "\nStructure\n  %s\n", structure->phrase);
    fact(look, "paths", "paths", structure->paths);
    kh_json_close(&look->json, '}');
}

static void write_body(inspection *look, const kh_body *body) {
    long n = look->problem->variables->size;
    fmpq *value = kh_new_rationals(look->pool, 1);
    kh_json_open(&look->json, NULL, '{', false);
    kh_json_open(&look->json, "vertices", '[', false);
    kh_text_printf(look->text, "  %s: %ld vertices", body->label, body->points.count);
    for (long i = 0; i < body->points.count * n; i++) {
        fmpq_set_si(value, body->points.points[i], body->denominator);
        if (i % n == 0)
            kh_json_open(&look->json, NULL, '[', false);
        kh_json_rational(&look->json, NULL, value);
        if (i % n == n - 1)
            kh_json_close(&look->json, ']');
        if (body->points.count > MAX_SHOWN)
            continue;
        kh_text_add(look->text, i % n ? ", " : "\n    (");
        kh_text_rational(look->text, value);
        kh_text_add(look->text, i % n == n - 1 ? ")" : "");
    }
    kh_json_close(&look->json, ']');
    kh_text_add(look->text, "\n");
    const kh_space *space = look->problem->space;
    if (space->khovanskii_weight)
        space->degree(fmpq_numref(value), look->problem);
    double volume = space->khovanskii_weight ? fmpq_get_d(value) : volume_of(body->points, n);
    fact(look, "volume", "its normalised volume", volume < 0 ? -1 : volume / pow((double)body->denominator, (double)n));
    kh_json_close(&look->json, '}');
}

static void write_basis(inspection *look) {
    const kh_basis *basis = look->basis;
    long n = look->problem->variables->size, added = basis->count - basis->linear_count, body_count;
    const char *verdict = basis->status == KH_UNCHECKED                    ? "null"
                          : basis->status == KH_KHOVANSKII_BASIS && !added ? "true"
                                                                           : "false";
    kh_json_open(&look->json, "basis", '{', true);
    kh_text_add(kh_json_member(&look->json, "is_khovanskii"), verdict);
    kh_json_boolean(&look->json, "is_complete", basis->status == KH_KHOVANSKII_BASIS);
    kh_text_printf(look->text, "\nBasis\n  %-32s%s\n", "Khovanskii",
                   *verdict == 't'                        ? "yes"
                   : *verdict == 'n'                      ? "not checked within the budget"
                   : basis->status == KH_KHOVANSKII_BASIS ? "after completion"
                                                          : "no, and no completion was found");
    fmpz *values = kh_new_integers(look->pool, KH_MAX(n, added));
    bool is_own = look->problem->weight && memcmp(basis->weight, look->problem->weight, n * sizeof(long)) == 0;
    const long *weight = is_own ? NULL : kh_basis_strict_weight(look->pool, basis);
    if (!weight)
        weight = basis->weight;
    for (long j = 0; j < n; j++)
        fmpz_set_si(values + j, weight[j]);
    integers(look, "weight", "weight", values, n);
    for (long i = 0; i < added; i++)
        fmpz_set_si(values + i, basis->generators[basis->linear_count + i].degree);
    integers(look, "added_degrees", "degrees of added generators", values, added);
    fact(look, "map_degree", "degree of the map", (double)kh_map_degree(look->problem, (kh_budget){BUDGET}));
    kh_polys generators = {0};
    kh_json_open(&look->json, "leading_exponents", '[', false);
    for (const kh_generator *g = basis->generators; g < basis->generators + basis->count; g++) {
        kh_polys_push(look->pool, &generators, g->poly);
        kh_json_open(&look->json, NULL, '[', false);
        for (long j = 0; j < n; j++)
            kh_json_integer(&look->json, NULL, g->leading[j]);
        kh_json_close(&look->json, ']');
    }
    kh_json_close(&look->json, ']');
    polynomials(look, "generators", "generators", generators, MAX_SHOWN);
    const kh_body *bodies = kh_bodies_of(&body_count, look->pool, look->problem, basis);
    kh_json_open(&look->json, "bodies", '[', true);
    for (long b = 0; b < body_count; b++)
        write_body(look, bodies + b);
    kh_json_close(&look->json, ']');
    kh_json_close(&look->json, '}');
}

static void write_hilbert(inspection *look) {
    const kh_series *series = &look->series;
    const kh_problem *problem = look->problem;
    fmpz *values = kh_new_integers(look->pool, HILBERT_DEGREES);
    for (long d = 0; d < HILBERT_DEGREES; d++)
        kh_series_coefficient(values + d, series, d);
    kh_json_open(&look->json, "hilbert", '{', false);
    kh_text_add(look->text, "\nHilbert series\n");
    integers(look, "function", "function, from degree 0", values, HILBERT_DEGREES);
    integers(look, "numerator", "numerator", series->numerator->coeffs, series->numerator->length);
    long regularity = kh_series_regularity(series), bound = regularity;
    kh_json_integer(&look->json, "regularity", regularity);
    kh_text_printf(look->text, "  %-32s%ld\n", "regularity", regularity);
    for (long i = 0; i < problem->equation_count; i++)
        bound += problem->equations[i].degree;
    /* Theorem 5.4 of Betti, Panizzut and Telen. */
    fact(look, "degree_bound", "degree bound, if Cohen-Macaulay",
         problem->equation_count == series->dimension - 1 ? (double)KH_MAX(bound, 0) : -1);
    kh_json_close(&look->json, '}');
}

static kh_status write_km_matrix(inspection *look) {
    const kh_options *options = look->options;
    kh_error *error = look->context->error;
    kh_model *model =
        kh_model_new(look->pool, look->problem, look->basis, &look->context->limits, &(kh_budget){BUDGET});
    if (!look->has_series || !model->km.system)
        return KH_FAIL(error, KH_UNSUITABLE, KH_NOWHERE,
                       "the KM matrix needs a variety in one projective space, with a Khovanskii basis or equations");
    kh_km_shape shape;
    KH_TRY(kh_km_matrix_shape(&shape, model, &look->series, options->degree, look->context));
    kh_json_open(&look->json, "km_matrix", '{', false);
    kh_text_add(look->text, "\nKM matrix\n");
    fact(look, "degree", "degree", (double)options->degree);
    fact(look, "rows", "rows", shape.rows);
    fact(look, "columns", "columns", shape.columns);
    fact(look, "rank", "rank", shape.rank);
    kh_json_close(&look->json, '}');
    return options->matrix ? kh_km_matrix_write(options->matrix, model, &shape, options->reduced, look->context)
                           : KH_OK;
}

static kh_status write_ideal(inspection *look) {
    kh_polys family, ideal = {0};
    kh_problem *embedded = kh_problem_copy(look->pool, look->problem, false);
    if (!look->problem->space->has_forms ||
        (look->problem->basis.count && (!look->basis || look->basis->status != KH_KHOVANSKII_BASIS)))
        return KH_FAIL(look->context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "--ideal needs a variety with a Khovanskii basis, or with equations");
    if (look->basis && !kh_basis_embedding(embedded, look->pool, look->basis))
        return KH_FAIL(look->context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "no weight was found that picks the leading terms");
    kh_text_add(look->text, "\n");
    if (kh_degeneration(&family, look->pool, embedded, NULL) != KH_OK)
        family = (kh_polys){0};
    for (long i = 0; i < family.count; i++)
        kh_polys_push(look->pool, &ideal, kh_poly_moved(look->pool, embedded->coordinates, family.at[i], NULL));
    polynomials(look, "ideal", "The ideal:", family.count ? ideal : embedded->ideal, INT32_MAX);
    if (family.count)
        polynomials(look, "degeneration", "Its degeneration, with the toric fibre at t = 0:", family, INT32_MAX);
    return KH_OK;
}

static kh_status inspect(kh_result *result, const kh_job *job, kh_context *context, const void *argument KH_UNUSED) {
    KH_SCRATCH(scratch);
    kh_problem *problem;
    KH_TRY(kh_command_problem(&problem, scratch, job, context->error));
    if (job->options.matrix && !job->options.degree)
        return KH_FAIL(context->error, KH_INVALID, KH_NOWHERE, "--matrix needs --degree");
    inspection look = {scratch,
                       context,
                       &job->options,
                       problem,
                       problem->basis.count ? kh_basis_find(scratch, problem, (kh_budget){BUDGET}) : NULL,
                       {.text = result->json},
                       result->summary,
                       .has_series = false};
    if (look.basis && look.basis->status == KH_UNCHECKED && problem->space->degree)
        kh_basis_check(look.basis, 0, &(kh_budget){BUDGET / 5});
    look.has_series = kh_variety_series(&look.series, scratch, problem, look.basis, (kh_budget){BUDGET});
    kh_json_open(&look.json, NULL, '{', true);
    kh_json_integer(&look.json, "format", KH_RESULT_FORMAT);
    kh_json_string(&look.json, "name", problem->name);
    kh_text_printf(look.text, "%s: ", problem->name);
    kh_describe_problem(look.text, kh_problem_as_typed(scratch, problem));
    kh_text_add(look.text, "\n");
    if (problem->cover)
        kh_text_printf(look.text, "The figures are those of a polynomial system in %ld unknowns.\n",
                       problem->variables->size);
    kh_reduction reduction = kh_simplify(scratch, problem);
    kh_reduction_describe(look.text, &reduction);
    kh_text_add(look.text, "\nVariety\n");
    write_variety(&look);
    write_bounds(&look);
    write_structure(&look);
    if (look.basis)
        write_basis(&look);
    if (look.has_series)
        write_hilbert(&look);
    if (job->options.degree)
        KH_TRY(write_km_matrix(&look));
    if (job->options.ideal)
        KH_TRY(write_ideal(&look));
    kh_json_close(&look.json, '}');
    return KH_OK;
}

kh_status kh_inspect(kh_result **result, const kh_job *job, kh_error *error) {
    return kh_command_run(result, job, inspect, NULL, error);
}
