#include "groebner/matrix.h"

#include "base/random.h"
#include "base/sort.h"

/* A row is a polynomial whose monomials are numbered by the matrix: as they were met, and later by column. */
struct kh_f4_matrix {
    kh_pool *pool;
    kh_ideal *ideal;
    const long *reducers;
    long reducer_count;
    kh_table *monomials;
    kh_mod_poly *rows, *pivots; /* a pivot of length 0 is none */
    long row_count, columns;
    long *monomial_of_column;
    int *shift, *product;
    ulong *dense;
    kh_mod_poly remainder;
    double work;
};

kh_f4_matrix *kh_f4_matrix_new(kh_pool *pool, kh_ideal *ideal, const long *reducers, long reducer_count) {
    kh_f4_matrix *matrix = KH_NEW(pool, kh_f4_matrix, 1);
    *matrix = (kh_f4_matrix){.pool = pool, .ideal = ideal, .reducers = reducers, .reducer_count = reducer_count};
    matrix->monomials = kh_table_new(pool, ideal->variables);
    matrix->shift = KH_NEW(pool, int, ideal->variables);
    matrix->product = KH_NEW(pool, int, ideal->variables);
    return matrix;
}

static kh_mod_poly multiple(kh_f4_matrix *matrix, const kh_mod_poly *f, const int *leading) {
    long width = matrix->ideal->variables;
    const kh_table *known = matrix->ideal->monomials;
    int *restrict shift = matrix->shift, *restrict product = matrix->product;
    for (long j = 0; j < width; j++)
        shift[j] = leading[j] - kh_table_key(known, f->monomials[0])[j];
    kh_mod_poly row = {f->length, KH_NEW(matrix->pool, int, f->length), f->coefficients};
    for (long i = 0; i < f->length; i++) {
        const int *term = kh_table_key(known, f->monomials[i]);
        for (long j = 0; j < width; j++)
            product[j] = term[j] + shift[j];
        row.monomials[i] = (int)kh_table_add(matrix->monomials, product);
    }
    while (matrix->columns < matrix->monomials->count)
        KH_PUSH(matrix->pool, matrix->pivots, matrix->columns, (kh_mod_poly){0});
    matrix->work += (double)(f->length * (15 + width));
    return row;
}

void kh_f4_matrix_add(kh_f4_matrix *matrix, const kh_mod_poly *f, const int *leading, bool may_reduce) {
    kh_mod_poly row = multiple(matrix, f, leading);
    if (may_reduce && !matrix->pivots[row.monomials[0]].length)
        matrix->pivots[row.monomials[0]] = row;
    else
        KH_PUSH(matrix->pool, matrix->rows, matrix->row_count, row);
}

static bool pay(kh_f4_matrix *matrix, kh_budget *budget) {
    double work = matrix->work;
    matrix->work = 0;
    return kh_budget_spend(budget, work);
}

/* Symbolic preprocessing: a reducer for every monomial that has one. */
static kh_status add_reducers(kh_f4_matrix *matrix, kh_budget *budget) {
    const kh_ideal *ideal = matrix->ideal;
    uint64_t *masks = KH_NEW(matrix->pool, uint64_t, matrix->reducer_count);
    for (long r = 0; r < matrix->reducer_count; r++)
        masks[r] = kh_monomial_mask(kh_ideal_leading(ideal, matrix->reducers[r]), ideal->variables);
    for (long m = 0; m < matrix->columns; m++) {
        if (matrix->pivots[m].length)
            continue;
        const int *monomial = kh_table_key(matrix->monomials, m);
        uint64_t absent = ~kh_monomial_mask(monomial, ideal->variables);
        long best = -1;
        for (long r = 0; r < matrix->reducer_count; r++) {
            long index = matrix->reducers[r];
            if (masks[r] & absent || (best >= 0 && ideal->polys[index].length >= ideal->polys[best].length))
                continue;
            if (kh_monomial_divides(kh_ideal_leading(ideal, index), monomial, ideal->variables))
                best = index;
        }
        if (best >= 0) {
            kh_mod_poly row = multiple(matrix, ideal->polys + best, monomial);
            matrix->pivots[m] = row;
        }
        matrix->work += (double)(matrix->reducer_count + 300);
        if (!pay(matrix, budget))
            return KH_GAVE_UP;
    }
    return KH_OK;
}

static int larger_first(const void *context, long a, long b) {
    const kh_f4_matrix *matrix = context;
    return kh_order_compare(&matrix->ideal->order, kh_table_key(matrix->monomials, b),
                            kh_table_key(matrix->monomials, a), matrix->ideal->variables);
}

static void renumber(kh_mod_poly *rows, long count, const int *column_of) {
    for (long r = 0; r < count; r++)
        for (long i = 0; i < rows[r].length; i++)
            rows[r].monomials[i] = column_of[rows[r].monomials[i]];
}

static kh_status prepare(kh_f4_matrix *matrix, kh_budget *budget) {
    KH_TRY(add_reducers(matrix, budget));
    long columns = matrix->columns;
    matrix->monomial_of_column = kh_sorted_indices(matrix->pool, columns, larger_first, matrix);
    int *column_of = KH_NEW(matrix->pool, int, columns);
    kh_mod_poly *pivots = KH_NEW(matrix->pool, kh_mod_poly, columns);
    for (long c = 0; c < columns; c++) {
        column_of[matrix->monomial_of_column[c]] = (int)c;
        pivots[c] = matrix->pivots[matrix->monomial_of_column[c]];
    }
    matrix->pivots = pivots;
    renumber(pivots, columns, column_of);
    renumber(matrix->rows, matrix->row_count, column_of);
    matrix->dense = KH_NEW(matrix->pool, ulong, columns);
    matrix->remainder = (kh_mod_poly){0, KH_NEW(matrix->pool, int, columns), KH_NEW(matrix->pool, ulong, columns)};
    return KH_OK;
}

/* dense += factor row. Below 2^31 the entries are kept under p^2 and reduced when they are read. */
static void add_multiple(kh_f4_matrix *matrix, const kh_mod_poly *row, long first, ulong factor) {
    ulong p = matrix->ideal->prime.mod.n, *restrict dense = matrix->dense;
    const int *columns = row->monomials;
    const ulong *values = row->coefficients;
    long length = row->length;
    if (p >> 31 == 0) {
        for (long i = first; i < length; i++) {
            ulong sum = dense[columns[i]] + factor * values[i], less = sum - p * p;
            dense[columns[i]] = KH_MIN(sum, less);
        }
    } else {
        ulong scaled = n_mulmod_precomp_shoup(factor, p);
        for (long i = first; i < length; i++) {
            ulong sum = dense[columns[i]] + n_mulmod_shoup(factor, values[i], scaled, p), less = sum - p;
            dense[columns[i]] = KH_MIN(sum, less);
        }
    }
    matrix->work += (double)length;
}

/* Moves the dense row, reduced from column `first` on, to the remainder. Its leading term may be spared. */
static void reduce_dense(kh_f4_matrix *matrix, long first, bool keep_leading) {
    nmod_t mod = matrix->ideal->prime.mod;
    kh_mod_poly *out = &matrix->remainder;
    out->length = 0;
    for (long c = first; c < matrix->columns; c++) {
        if (!matrix->dense[c])
            continue;
        ulong value = n_mod2_preinv(matrix->dense[c], mod.n, mod.ninv);
        matrix->dense[c] = 0;
        if (!value)
            continue;
        if (matrix->pivots[c].length && !(keep_leading && c == first)) {
            add_multiple(matrix, matrix->pivots + c, 1, mod.n - value);
        } else {
            out->monomials[out->length] = (int)c;
            out->coefficients[out->length++] = value;
        }
    }
    matrix->work += (double)(matrix->columns - first) / 2;
}

static void reduce_row(kh_f4_matrix *matrix, const kh_mod_poly *row, bool keep_leading) {

    add_multiple(matrix, row, 0, 1);
    reduce_dense(matrix, row->monomials[0], keep_leading);
}

static kh_mod_poly copy_of(kh_pool *pool, const kh_mod_poly *row) {
    return (kh_mod_poly){row->length, KH_COPY(pool, int, row->monomials, row->length),
                         KH_COPY(pool, ulong, row->coefficients, row->length)};
}

/* The remainder, with the ideal's numbers for its monomials. */
static kh_mod_poly export_remainder(kh_pool *pool, kh_f4_matrix *matrix) {
    kh_mod_poly f = copy_of(pool, &matrix->remainder);
    for (long i = 0; i < f.length; i++)
        f.monomials[i] = (int)kh_table_add(matrix->ideal->monomials,
                                           kh_table_key(matrix->monomials, matrix->monomial_of_column[f.monomials[i]]));
    return f;
}

/* Makes a pivot of the remainder, unless it is zero. */
static bool adopt_remainder(kh_f4_matrix *matrix, bool *is_new) {
    kh_mod_poly *row = &matrix->remainder;
    if (!row->length)
        return false;
    nmod_t mod = matrix->ideal->prime.mod;
    _nmod_vec_scalar_mul_nmod(row->coefficients, row->coefficients, row->length, nmod_inv(row->coefficients[0], mod),
                              mod);
    matrix->pivots[row->monomials[0]] = copy_of(matrix->pool, row);
    is_new[row->monomials[0]] = true;
    return true;
}

/* Most rows reduce to zero. So random combinations of a block are reduced, until they vanish often enough to leave
 * a chance below 2^-60 that the block has more to give. */
static void reduce_block(kh_f4_matrix *matrix, const kh_mod_poly *rows, long count, bool *is_new, kh_random *random) {
    ulong p = matrix->ideal->prime.mod.n;
    long zeros_wanted = (long)ceil(60 / log2((double)p));
    if (count <= 2 * zeros_wanted) {
        for (long r = 0; r < count; r++) {
            reduce_row(matrix, rows + r, false);
            adopt_remainder(matrix, is_new);
        }
        return;
    }
    for (long found = 0, zeros = 0; found < count && zeros < zeros_wanted;) {
        for (long r = 0; r < count; r++)
            add_multiple(matrix, rows + r, 0, kh_random_below(random, p));
        reduce_dense(matrix, 0, false);
        if (adopt_remainder(matrix, is_new))
            found++;
        else
            zeros++;
    }
}

kh_status kh_f4_matrix_echelon(kh_mod_poly **found, long *count, kh_pool *pool, kh_f4_matrix *matrix,
                               kh_budget *budget) {
    KH_TRY(prepare(matrix, budget));
    bool *is_new = KH_NEW(matrix->pool, bool, matrix->columns);
    kh_random random = kh_random_stream(matrix->ideal->prime.mod.n, matrix->columns);
    /* Combinations would fill in rows that are very sparse, as those of a toric ideal are. */
    double entries = 0;
    for (long r = 0; r < matrix->row_count; r++)
        entries += (double)matrix->rows[r].length;
    long block = entries < 4 * (double)matrix->row_count ? 1 : 3 * (long)sqrt((double)matrix->row_count) + 1;
    for (long start = 0; start < matrix->row_count; start += block) {
        reduce_block(matrix, matrix->rows + start, KH_MIN(block, matrix->row_count - start), is_new, &random);
        if (!pay(matrix, budget))
            return KH_GAVE_UP;
    }
    *found = NULL;
    *count = 0;
    for (long c = matrix->columns - 1; c >= 0; c--) {
        if (!is_new[c])
            continue;
        reduce_row(matrix, matrix->pivots + c, true);
        adopt_remainder(matrix, is_new);
        KH_PUSH(matrix->pool, *found, *count, export_remainder(pool, matrix));
    }
    return pay(matrix, budget) ? KH_OK : KH_GAVE_UP;
}

kh_status kh_f4_matrix_reduce(kh_mod_poly *forms, kh_pool *pool, kh_f4_matrix *matrix, bool keep_leading,
                              kh_budget *budget) {
    KH_TRY(prepare(matrix, budget));
    KH_SCRATCH(scratch);
    double *keys = KH_NEW(scratch, double, matrix->row_count);
    for (long r = 0; r < matrix->row_count; r++)
        keys[r] = -matrix->rows[r].monomials[0];
    const long *order = kh_sorted_by_key(scratch, matrix->row_count, keys);
    for (long k = 0; k < matrix->row_count; k++) {
        reduce_row(matrix, matrix->rows + order[k], keep_leading);
        forms[order[k]] = export_remainder(pool, matrix);
        if (!pay(matrix, budget))
            return KH_GAVE_UP;
    }
    return KH_OK;
}
