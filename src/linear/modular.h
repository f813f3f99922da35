/* Dense matrices modulo a prime, stored by rows. */
#ifndef KH_LINEAR_MODULAR_H
#define KH_LINEAR_MODULAR_H

#include "base/pool.h"

typedef struct {
    long rows, columns;
    ulong *data;
    const double *centred; /* the same as doubles, if kh_residues_prepare made them */
} kh_residues;

/* Up to this many bits, products go through the BLAS in doubles. */
enum { KH_FAST_PRIME_BITS = 23, KH_WIDE_PRIME_BITS = 62 };

/* FLINT 2.9's nmod_set_si shifts an int out of its range. */
static inline ulong kh_residue_of(long value, nmod_t mod) {
    long residue = value % (long)mod.n;
    return residue < 0 ? residue + mod.n : (ulong)residue;
}

kh_residues kh_residues_new(kh_pool *pool, long rows, long columns);

static inline ulong *kh_row(kh_residues matrix, long row) {
    return matrix.data + row * matrix.columns;
}

/* Some of the rows, in the same memory. */
static inline kh_residues kh_residues_rows(kh_residues matrix, long first, long count) {
    return (kh_residues){count, matrix.columns, matrix.data ? kh_row(matrix, first) : NULL,
                         matrix.centred ? matrix.centred + first * matrix.columns : NULL};
}

static inline kh_residues kh_residues_view(long rows, long columns, ulong *data) {
    return (kh_residues){rows, columns, data, NULL};
}

/* For a matrix that will be a factor many times, and no longer changes. */
kh_residues kh_residues_prepare(kh_pool *pool, kh_residues matrix, nmod_t mod);

/* The chosen rows, prepared, and of no use but as a factor. */
kh_residues kh_residues_factor(kh_pool *pool, kh_residues matrix, const long *rows, long count, nmod_t mod);

/* One row of such a factor. */
void kh_residues_read_row(ulong *out, kh_residues factor, long row, nmod_t mod);

/* The place of the 1 in a unit vector, or else -1. */
long kh_unit_index(const ulong *row, long count);

kh_residues kh_residues_columns(kh_pool *pool, kh_residues matrix, const long *columns, long count);
kh_residues kh_residues_transposed(kh_pool *pool, kh_residues matrix);

/* out += sign a b, where sign is 1 or -1. */
void kh_residues_add_product(kh_residues out, int sign, kh_residues a, kh_residues b, nmod_t mod);
kh_residues kh_residues_product(kh_pool *pool, kh_residues a, kh_residues b, nmod_t mod);

/* The nanoseconds that one multiplication in a large product takes, roughly. */
double kh_residues_cost(nmod_t mod);

/* A reduced row echelon form. Row i has a 1 in column pivots[i], and row i of `rest` in the free columns. */
typedef struct {
    kh_pool *pools[2]; /* the one in use, and one for the next form */
    nmod_t mod;
    long *pivots, *free;
    kh_residues rest;
} kh_echelon;

kh_echelon kh_echelon_new(kh_pool *pool, long columns, nmod_t mod);

/* Returns by how much the rank grows. */
long kh_echelon_add(kh_echelon *echelon, kh_residues rows);

/* Columns that span the kernel, with the identity in the rows of the free columns. */
kh_residues kh_echelon_kernel(kh_pool *pool, const kh_echelon *echelon);

/* inverse(a) b; false if a is singular. */
bool kh_residues_solve(kh_residues *out, kh_pool *pool, kh_residues a, kh_residues b, nmod_t mod);
void kh_residues_charpoly(nmod_poly_t out, kh_residues matrix);

#endif
