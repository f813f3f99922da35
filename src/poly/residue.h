/* Arithmetic and linear algebra in Q[T]/(f). Only units are inverted, so each result holds at every root of f. */
#ifndef KH_POLY_RESIDUE_H
#define KH_POLY_RESIDUE_H

#include "base/limits.h"
#include "base/pool.h"

/* The work, as in kh_budget, of the smallest operation, and of a product. */
#define KH_RESIDUE_WORK 50.0
double kh_residue_work(const fmpq_poly_t a, const fmpq_poly_t b);

void kh_residue_mul(fmpq_poly_t out, const fmpq_poly_t a, const fmpq_poly_t b, const fmpq_poly_t f);
/* False if a is 0 at a root of f. */
bool kh_residue_invert(fmpq_poly_t out, const fmpq_poly_t a, const fmpq_poly_t f);

/* A reduced row echelon form that grows by a row at a time. */
typedef struct {
    kh_pool *pool;
    const fmpq_poly_struct *modulus;
    kh_budget *budget;
    long columns;
    fmpq_poly_struct **rows; /* by the column of the leading 1; null where there is none */
    fmpq_poly_struct *pending;
} kh_residue_rows;

kh_residue_rows kh_residue_rows_new(kh_pool *pool, long columns, const fmpq_poly_t f, kh_budget *budget);
/* Adds a b to an entry of the pending row. */
void kh_residue_rows_add(kh_residue_rows *echelon, long column, const fmpq_poly_t a, const fmpq_poly_t b);
/* Takes in the pending row. False past the budget, or if its pivot is no unit. */
bool kh_residue_rows_push(kh_residue_rows *echelon);
/* The vector of the kernel that is 1 in a column without a pivot, and 0 in the other such columns. */
fmpq_poly_struct *kh_residue_rows_solution(kh_pool *pool, const kh_residue_rows *echelon, long column);

#endif
