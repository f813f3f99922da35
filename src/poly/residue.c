#include "poly/residue.h"

static double words_of(const fmpq_poly_t a) {
    return (double)a->length * (double)(1 + _fmpz_vec_max_limbs(a->coeffs, a->length) + (long)fmpz_size(a->den));
}

/* The gcds that keep fractions in lowest terms make it grow faster than the size. */
double kh_residue_work(const fmpq_poly_t a, const fmpq_poly_t b) {
    return KH_RESIDUE_WORK * pow(1 + words_of(a) + words_of(b), 1.3);
}

void kh_residue_mul(fmpq_poly_t out, const fmpq_poly_t a, const fmpq_poly_t b, const fmpq_poly_t f) {
    fmpq_poly_mul(out, a, b);
    fmpq_poly_rem(out, out, f);
}

bool kh_residue_invert(fmpq_poly_t out, const fmpq_poly_t a, const fmpq_poly_t f) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *common = kh_new_rational_polys(scratch, 3), *inverse = common + 1, *cofactor = common + 2;
    fmpq_poly_xgcd(common, inverse, cofactor, a, f);
    fmpq_poly_swap(out, inverse);
    return fmpq_poly_is_one(common);
}

kh_residue_rows kh_residue_rows_new(kh_pool *pool, long columns, const fmpq_poly_t f, kh_budget *budget) {
    return (kh_residue_rows){
        pool, f, budget, columns, KH_NEW(pool, fmpq_poly_struct *, columns), kh_new_rational_polys(pool, columns)};
}

static void add_product(const kh_residue_rows *echelon, fmpq_poly_t sum, const fmpq_poly_t a, const fmpq_poly_t b) {
    if (fmpq_poly_is_zero(a) || fmpq_poly_is_zero(b) || !kh_budget_spend(echelon->budget, kh_residue_work(a, b)))
        return;
    fmpq_poly_addmul(sum, a, b);
    fmpq_poly_rem(sum, sum, echelon->modulus);
}

void kh_residue_rows_add(kh_residue_rows *echelon, long column, const fmpq_poly_t a, const fmpq_poly_t b) {
    add_product(echelon, echelon->pending + column, a, b);
}

static void clear_entry(const kh_residue_rows *echelon, fmpq_poly_struct *row, long column) {
    if (!row || !echelon->rows[column] || fmpq_poly_is_zero(row + column))
        return;
    KH_SCRATCH(scratch);
    fmpq_poly_struct *factor = kh_new_rational_polys(scratch, 1);
    fmpq_poly_neg(factor, row + column);
    for (long c = column; c < echelon->columns; c++)
        add_product(echelon, row + c, factor, echelon->rows[column] + c);
}

bool kh_residue_rows_push(kh_residue_rows *echelon) {
    KH_SCRATCH(scratch);
    fmpq_poly_struct *row = echelon->pending;
    long pivot = 0;
    for (long c = 0; c < echelon->columns; c++)
        clear_entry(echelon, row, c);
    while (pivot < echelon->columns && fmpq_poly_is_zero(row + pivot))
        pivot++;
    if (pivot == echelon->columns)
        return kh_budget_spend(echelon->budget, (double)echelon->columns);
    fmpq_poly_struct *inverse = kh_new_rational_polys(scratch, 1);
    if (!kh_budget_spend(echelon->budget,
                         (double)echelon->modulus->length * kh_residue_work(row + pivot, echelon->modulus)) ||
        !kh_residue_invert(inverse, row + pivot, echelon->modulus))
        return false;
    echelon->rows[pivot] = kh_new_rational_polys(echelon->pool, echelon->columns);
    for (long c = pivot; c < echelon->columns; c++) {
        add_product(echelon, echelon->rows[pivot] + c, inverse, row + c);
        fmpq_poly_zero(row + c);
    }
    for (long c = 0; c < pivot; c++)
        clear_entry(echelon, echelon->rows[c], pivot);
    return kh_budget_spend(echelon->budget, KH_RESIDUE_WORK * (double)echelon->columns);
}

fmpq_poly_struct *kh_residue_rows_solution(kh_pool *pool, const kh_residue_rows *echelon, long column) {
    fmpq_poly_struct *solution = kh_new_rational_polys(pool, echelon->columns);
    fmpq_poly_one(solution + column);
    for (long c = 0; c < column; c++)
        if (echelon->rows[c])
            fmpq_poly_neg(solution + c, echelon->rows[c] + column);
    return solution;
}
