/* khomotopy groebner */
#include "commands/commands.h"
#include "expression/expand.h"
#include "groebner/rational.h"
#include "problem/cover.h"

static kh_status read_eliminated(bool *eliminated, const char *list, const kh_ring *ring, kh_error *error) {
    KH_SCRATCH(scratch);
    kh_names names;
    KH_TRY(kh_names_read(&names, scratch, kh_scalar_new(scratch, NULL, KH_NOWHERE, list, (long)strlen(list)),
                         "variables to eliminate", ring->size, error));
    for (long i = 0; i < names.count; i++) {
        long index = kh_names_find((kh_names){ring->names, ring->size}, names.at[i]);
        if (index < 0)
            return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "--eliminate: the job has no variable `%s`", names.at[i]);
        eliminated[index] = true;
    }
    return names.count < ring->size ? KH_OK : KH_FAIL(error, KH_INVALID, KH_NOWHERE, "--eliminate leaves no variable");
}

/* Over Q, coprime integers read better than a monic polynomial's fractions. */
static void clear_denominators(kh_terms *terms) {
    KH_SCRATCH(scratch);
    fmpz *common = kh_new_integers(scratch, 1);
    fmpz_one(common);
    for (long t = 0; t < terms->count; t++)
        fmpz_lcm(common, common, fmpq_denref(terms->coefficients[t].re));
    for (long t = 0; t < terms->count; t++)
        fmpq_mul_fmpz(terms->coefficients[t].re, terms->coefficients[t].re, common);
}

static void write_basis(kh_result *result, kh_term_lists basis, const kh_ring *ring, long shown,
                        const kh_options *options) {
    KH_SCRATCH(scratch);
    kh_json json = {.text = result->json};
    kh_json_open(&json, NULL, '{', true);
    kh_json_string(&json, "order", kh_order_name(options->order));
    kh_json_strings(&json, "variables", ring->names, shown, false);
    kh_json_integer(&json, "size", basis.count);
    kh_json_open(&json, "basis", '[', true);
    for (long i = 0; i < basis.count; i++) {
        kh_text *poly = kh_text_new(scratch);
        clear_denominators(basis.at + i);
        kh_terms_print(poly, basis.at + i, ring->names);
        kh_json_string(&json, NULL, poly->data);
        kh_text_printf(result->summary, "%s%s\n", poly->data, i + 1 < basis.count ? "," : "");
    }
    if (!basis.count)
        kh_text_add(result->summary, "0\n");
    kh_json_close(&json, ']');
    kh_json_close(&json, '}');
}

static kh_status groebner(kh_result *result, const kh_job *job, kh_context *context, const void *argument KH_UNUSED) {
    KH_SCRATCH(scratch);
    const kh_options *options = &job->options;
    kh_problem *problem;
    KH_TRY(kh_command_problem(&problem, scratch, job, context->error));
    if (job->sweep.kind || !kh_problem_is_real(problem))
        return KH_FAIL(
            context->error, KH_INVALID, KH_NOWHERE,
            "a Gröbner basis is over Q or a prime field: it does not go with a sweep, or with the imaginary unit");
    const kh_ring *ring = kh_exact_ring(problem);
    bool *eliminated = KH_NEW(scratch, bool, ring->size);
    if (!kh_cover_is_rational(problem))
        return KH_FAIL(
            context->error, KH_INVALID, KH_NOWHERE,
            "the solutions of a job with roots, angles or irrational constants are not those of an ideal over Q");
    const kh_ring *typed = kh_exact_ring(kh_problem_as_typed(scratch, problem));
    for (long j = typed->size; j < ring->size; j++)
        eliminated[j] = true;
    if (options->eliminate)
        KH_TRY(read_eliminated(eliminated, options->eliminate, typed, context->error));
    kh_groebner_request request = {{(kh_order_kind)options->order, 0, NULL},
                                   problem->prime,
                                   .eliminated = eliminated,
                                   .budget = KH_UNLIMITED,
                                   .threads = context->threads};
    kh_polys_append(scratch, &request.nonzero,
                    (kh_polys){kh_ring_variables(scratch, ring).at, options->torus ? typed->size : 0});
    kh_poly *minor =
        problem->cover && problem->cover->rank
            ? kh_expression_expand(scratch, problem->cover->rank, ring, problem->parameters).terms.numerator
            : NULL;
    kh_polys_append(scratch, &request.nonzero, (kh_polys){&minor, minor != NULL});
    kh_polys_append(scratch, &request.nonzero, problem->nonzero);
    request.is_in_torus = options->torus && !problem->space->has_forms && !problem->cover;
    kh_term_lists basis;
    if (kh_groebner_basis(&basis, scratch, kh_exact_equations(scratch, problem), &request) != KH_OK)
        return KH_FAIL(context->error, KH_INVALID, KH_NOWHERE, "the prime divides a denominator of the equations");
    write_basis(result, basis, ring, typed->size, options);
    return KH_OK;
}

kh_status kh_groebner(kh_result **result, const kh_job *job, kh_error *error) {
    return kh_command_run(result, job, groebner, NULL, error);
}
