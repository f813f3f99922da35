#include "algebraic/km_matrix.h"

#include "base/file.h"
#include "groebner/rational.h"

enum { CHART_ATTEMPTS = 100 };

kh_status kh_km_matrix_shape(kh_km_shape *shape, kh_model *model, const kh_series *series, long degree,
                             kh_context *context) {
    KH_SCRATCH(scratch);
    fmpz *count = kh_new_integers(scratch, 1);
    kh_series_coefficient(count, series, degree);
    *shape = (kh_km_shape){.degree = degree, .columns = fmpz_get_d(count)};
    for (long i = 0; i < model->problem->equation_count; i++) {
        kh_series_coefficient(count, series, degree - model->problem->equations[i].degree);
        shape->rows += fmpz_get_d(count);
    }
    long nullity = 0;
    kh_status status = KH_UNSUITABLE;
    for (int attempt = 0; attempt < CHART_ATTEMPTS && status == KH_UNSUITABLE; attempt++) {
        kh_prime prime = kh_model_prime(model, KH_WIDE_PRIME_BITS, &context->random);
        kh_model_choose_chart(model, &context->random);
        status = kh_km_dimension(&nullity, &model->km, degree, &prime, context->error);
    }
    shape->rank = shape->columns - (double)nullity;
    return status == KH_UNSUITABLE
               ? KH_FAIL(context->error, KH_INVALID, KH_NOWHERE, "the prime divides a denominator of the equations")
               : status;
}

typedef struct {
    const kh_model *model;
    kh_table *columns;
    kh_terms *rows;
    long row_count;
} sparse_matrix;

/* Modulo a prime, the basis has residues for coefficients and is monic, so the division over Q reduces to the right
 * one. */
static kh_status build(sparse_matrix *matrix, kh_pool *pool, long degree) {
    const kh_model *model = matrix->model;
    const kh_problem *problem = model->problem;
    const kh_ring *ring =
        !problem->space->has_forms ? kh_ring_extended(pool, problem->variables, 1) : problem->coordinates;
    kh_term_lists relations;
    KH_TRY(kh_groebner_basis(&relations, pool, model->relations,
                             &(kh_groebner_request){.prime = problem->prime, .budget = KH_UNLIMITED}));
    kh_polys basis = kh_polys_from_terms(pool, ring, relations);
    int *leading = KH_NEW(pool, int, relations.count * ring->size);
    for (long i = 0; i < relations.count; i++)
        memcpy(leading + i * ring->size, relations.at[i].exponents, ring->size * sizeof *leading);
    matrix->columns = kh_standard_monomials(pool, leading, relations.count, ring->size, degree);
    for (const kh_equation *equation = problem->equations; equation < problem->equations + problem->equation_count;
         equation++) {
        if (equation->degree > degree)
            continue;
        const kh_poly *form =
            !problem->space->has_forms ? kh_poly_homogenised(pool, ring, equation->form) : equation->form;
        const kh_table *multipliers =
            kh_standard_monomials(pool, leading, relations.count, ring->size, degree - equation->degree);
        for (long m = 0; m < multipliers->count; m++) {
            KH_SCRATCH(scratch);
            kh_poly *product = kh_poly_monomial(scratch, ring, kh_table_key(multipliers, m));
            kh_poly_mul(product, product, form);
            kh_poly_reduce(product, basis);
            KH_PUSH(pool, matrix->rows, matrix->row_count, kh_poly_terms(pool, product));
        }
    }
    return KH_OK;
}

/* They are the pivot columns of the transpose. */
static void keep_independent_rows(sparse_matrix *matrix, const kh_prime *prime) {
    KH_SCRATCH(scratch);
    kh_residues transposed = kh_residues_new(scratch, matrix->columns->count, matrix->row_count);
    for (long i = 0; i < matrix->row_count; i++)
        for (long t = 0; t < matrix->rows[i].count; t++)
            kh_number_reduce(kh_row(transposed, kh_table_find(matrix->columns,
                                                              matrix->rows[i].exponents + t * matrix->columns->width)) +
                                 i,
                             matrix->rows[i].coefficients + t, prime);
    kh_echelon echelon = kh_echelon_new(scratch, matrix->row_count, prime->mod);
    kh_echelon_add(&echelon, transposed);
    long kept = 0;
    for (long i = 0, dropped = 0; i < matrix->row_count; i++) {
        if (dropped < echelon.rest.columns && echelon.free[dropped] == i)
            dropped++;
        else
            matrix->rows[kept++] = matrix->rows[i];
    }
    matrix->row_count = kept;
}

static void compose(kh_text *text, const void *subject) {
    const sparse_matrix *matrix = subject;
    const kh_problem *problem = matrix->model->problem;
    kh_prime prime = kh_prime_of(problem->prime ? problem->prime : 2);
    bool is_real = kh_problem_is_real(problem);
    long entries = 0;
    for (long i = 0; i < matrix->row_count; i++)
        entries += matrix->rows[i].count;
    kh_text_printf(text, "%%%%MatrixMarket matrix coordinate %s general\n%ld %ld %ld\n",
                   problem->prime ? "integer"
                   : is_real      ? "real"
                                  : "complex",
                   matrix->row_count, matrix->columns->count, entries);
    for (long i = 0; i < matrix->row_count; i++)
        for (long t = 0; t < matrix->rows[i].count; t++) {
            const kh_number *value = matrix->rows[i].coefficients + t;
            ulong residue = 0;
            kh_text_printf(text, "%ld %ld ", i + 1,
                           kh_table_find(matrix->columns, matrix->rows[i].exponents + t * matrix->columns->width) + 1);
            if (problem->prime && kh_number_reduce(&residue, value, &prime))
                kh_text_printf(text, "%lu", residue);
            else
                kh_text_double(text, creal(kh_number_to_complex(value)), 17);
            if (!is_real)
                kh_text_add(text, " ");
            if (!is_real)
                kh_text_double(text, cimag(kh_number_to_complex(value)), 17);
            kh_text_add(text, "\n");
        }
}

kh_status kh_km_matrix_write(const char *path, const kh_model *model, const kh_km_shape *shape,
                             bool only_independent_rows, kh_context *context) {
    KH_SCRATCH(scratch);
    sparse_matrix matrix = {.model = model};
    long terms = 1;
    for (long i = 0; i < model->problem->equation_count; i++)
        terms = KH_MAX(terms, kh_poly_length(model->problem->equations[i].form));
    KH_TRY(kh_limit_matrix(&context->limits, shape->rows + shape->columns,
                           only_independent_rows ? shape->columns : (double)(terms * (model->km.system->size + 8)),
                           context->error));
    if (build(&matrix, scratch, shape->degree) != KH_OK)
        return KH_FAIL(context->error, KH_INVALID, KH_NOWHERE, "the prime divides a denominator of the equations");
    kh_prime prime = kh_model_prime(model, KH_WIDE_PRIME_BITS, &context->random);
    if (only_independent_rows)
        keep_independent_rows(&matrix, &prime);
    return kh_file_write(path, compose, &matrix, context->error);
}
