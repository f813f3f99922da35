/* The multiplication matrices, as JSON. Row i of a matrix is the entry times basis element i. */
#include "report/report.h"

static void write_modular(kh_json *json, kh_residues matrix) {
    for (long i = 0; i < matrix.rows; i++) {
        kh_json_open(json, NULL, '[', false);
        for (long j = 0; j < matrix.columns; j++)
            kh_text_printf(kh_json_member(json, NULL), "\"%lu\"", kh_row(matrix, i)[j]);
        kh_json_close(json, ']');
    }
}

/* Over Q the basis is T^i / f'(T), in the algebra of the distinct solutions; `inverse` is 1 / f'. */
static void write_rational(kh_json *json, const fmpq_poly_t numerator, const fmpq_poly_t inverse, const fmpq_poly_t f) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *row = kh_new_rational_polys(scratch, 1);
    fmpq *entry = kh_new_rationals(scratch, 1);
    fmpq_poly_mul(row, numerator, inverse);
    for (long i = 0; i < fmpq_poly_degree(f); i++, fmpq_poly_shift_left(row, row, 1)) {
        fmpq_poly_rem(row, row, f);
        kh_json_open(json, NULL, '[', false);
        for (long j = 0; j < fmpq_poly_degree(f); j++) {
            fmpq_poly_get_coeff_fmpq(entry, row, j);
            kh_json_rational(json, NULL, entry);
        }
        kh_json_close(json, ']');
    }
}

void kh_report_multiplication(kh_text *text, const kh_report *report) {
    KH_SCRATCH(scratch);
    const kh_algebraic_result *result = &report->answer->evidence.algebraic;
    const kh_ring *ring = kh_exact_ring(report->problem);
    ulong prime = report->problem->prime;
    fmpq_poly_struct *slope = kh_new_rational_polys(scratch, 4), *inverse = slope + 1;
    if (!prime) {
        fmpq_poly_derivative(slope, result->exact->polynomial);
        fmpq_poly_xgcd(slope + 2, slope + 3, inverse, result->exact->polynomial, slope);
    }
    kh_json json = {.text = text};
    kh_json_open(&json, NULL, '{', true);
    kh_json_integer(&json, "format", KH_RESULT_FORMAT);
    kh_json_string(&json, "field", prime ? kh_format(scratch, "%lu", prime) : "rational");
    kh_json_integer(&json, "dimension",
                    prime ? result->quotient.dimension : fmpq_poly_degree(result->exact->polynomial));
    kh_json_open(&json, "matrices", '{', true);
    for (long j = 0; j < ring->size; j++) {
        kh_json_open(&json, ring->names[j], '[', true);
        if (prime)
            write_modular(&json, result->quotient.matrices[j]);
        else
            write_rational(&json, result->exact->numerators + j, inverse, result->exact->polynomial);
        kh_json_close(&json, ']');
    }
    kh_json_close(&json, '}');
    kh_json_close(&json, '}');
}
