/* The toric ideal of the leading exponents: a basis of the lattice of relations, saturated by one variable after
 * another (Sturmfels, Gröbner Bases and Convex Polytopes, Algorithm 12.3). */
#include "base/sort.h"
#include "basis/basis.h"
#include "groebner/binomial.h"

#include <flint/fmpz_lll.h>

/* It only holds the coefficients 1 and -1. The basis is found from the exponents, and is the same over every field. */
enum { PRIME = 2147483647 };

/* The values of the generators as columns, the smallest first. */
static fmpz_mat_struct *value_matrix(kh_pool *pool, const kh_basis *basis, const long *order) {
    long blocks = basis->problem->block_count, n = basis->problem->variables->size;
    fmpz_mat_struct *values = kh_new_integer_matrix(pool, blocks + n, basis->count);
    for (long c = 0; c < basis->count; c++) {
        const kh_generator *g = basis->generators + order[c];
        fmpz_set_si(fmpz_mat_entry(values, g->block, c), g->degree);
        for (long j = 0; j < n; j++)
            fmpz_set_si(fmpz_mat_entry(values, blocks + j, c), g->leading[j]);
    }
    return values;
}

/* If some generators are a basis of the lattice, each other one is a Laurent monomial in them, and only those that
 * stand in a denominator need saturating. */
static bool add_laurent_relations(kh_table *binomials, bool *saturates, const fmpz_mat_t values, const long *order) {
    KH_SCRATCH(scratch);
    fmpz_mat_struct *reduced = kh_new_integer_matrix(scratch, values->r, values->c);
    fmpz *denominator = kh_new_integers(scratch, 1);
    long rank = fmpz_mat_rref(reduced, denominator, values), *pivots = KH_NEW(scratch, long, rank + 1);
    for (long i = 0; i < rank * values->c; i++)
        if (!fmpz_divisible(fmpz_mat_entry(reduced, i / values->c, i % values->c), denominator))
            return false;
    fmpz_mat_scalar_divexact_fmpz(reduced, reduced, denominator);
    for (long c = 0, found = 0; c < values->c; c++) {
        if (found < rank && !fmpz_is_zero(fmpz_mat_entry(reduced, found, c))) {
            pivots[found++] = order[c];
            continue;
        }
        int *binomial = KH_NEW(scratch, int, values->c);
        binomial[order[c]] = -1;
        for (long i = 0; i < found; i++) {
            binomial[pivots[i]] = (int)fmpz_get_si(fmpz_mat_entry(reduced, i, c));
            saturates[pivots[i]] |= binomial[pivots[i]] < 0;
        }
        kh_table_add(binomials, binomial);
    }
    return true;
}

static void add_lattice_basis(kh_table *binomials, bool *saturates, const fmpz_mat_t values, const long *order) {
    KH_SCRATCH(scratch);
    long count = values->c, rank = fmpz_mat_rank(values);
    fmpz_mat_struct *rows = kh_new_integer_matrix(scratch, count, values->r),
                    *hermite = kh_new_integer_matrix(scratch, count, values->r);
    fmpz_mat_struct *transform = kh_new_integer_matrix(scratch, count, count),
                    *kernel = kh_new_integer_matrix(scratch, count - rank, count);
    fmpz_mat_transpose(rows, values);
    fmpz_mat_hnf_transform(hermite, transform, rows);
    for (long i = rank; i < count; i++)
        _fmpz_vec_set(fmpz_mat_entry(kernel, i - rank, 0), fmpz_mat_entry(transform, i, 0), count);
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    fmpz_lll(kernel, NULL, settings);
    int *binomial = KH_NEW(scratch, int, count);
    for (long i = 0; i < kernel->r; i++) {
        for (long c = 0; c < count; c++) {
            binomial[order[c]] = (int)fmpz_get_si(fmpz_mat_entry(kernel, i, c));
            saturates[order[c]] |= binomial[order[c]] != 0;
        }
        kh_table_add(binomials, binomial);
    }
}

/* Variable j of the ideal is generator places[j]. */
static kh_ideal *ideal_of(kh_pool *pool, const kh_basis *basis, const kh_table *binomials, const long *places) {
    long count = basis->count;
    int *grading = KH_NEW(pool, int, count), *exponents = KH_NEW(pool, int, 2 * count);
    for (long j = 0; j < count; j++)
        grading[j] = (int)basis->generators[places[j]].degree;
    kh_prime prime = kh_prime_of(PRIME);
    kh_ideal *ideal = kh_ideal_new(pool, count, (kh_order){KH_GREVLEX, 0, grading}, &prime);
    for (long i = 0; i < binomials->count; i++) {
        for (long j = 0; j < count; j++) {
            exponents[j] = KH_MAX(kh_table_key(binomials, i)[places[j]], 0);
            exponents[count + j] = KH_MAX(-kh_table_key(binomials, i)[places[j]], 0);
        }
        kh_ideal_add_residues(ideal, exponents, (ulong[]){1, PRIME - 1}, 2);
    }
    return ideal;
}

kh_status kh_toric_ideal(kh_table **binomials, kh_ideal **ideal, kh_pool *pool, const kh_basis *basis,
                         const kh_table *known, kh_budget *budget) {
    KH_SCRATCH(scratch);
    long count = basis->count, *places = KH_NEW(scratch, long, count);
    double *sizes = KH_NEW(scratch, double, count);
    for (long i = 0; i < count; i++)
        sizes[i] = (double)(kh_exponent_sum(basis->generators[i].leading, basis->problem->variables->size) +
                            1000 * basis->generators[i].degree);
    const long *order = kh_sorted_by_key(scratch, count, sizes);
    *binomials = kh_table_new(scratch, count);
    for (long i = 0; i < known->count; i++)
        kh_table_add(*binomials, kh_table_key(known, i));
    bool *saturates = KH_NEW(scratch, bool, count);
    const fmpz_mat_struct *values = value_matrix(scratch, basis, order);
    if (!add_laurent_relations(*binomials, saturates, values, order))
        add_lattice_basis(*binomials, saturates, values, order);
    saturates[order[0]] = true;
    int *grading = KH_NEW(scratch, int, count);
    for (long i = 0; i < count; i++)
        grading[i] = (int)basis->generators[i].degree;
    for (long last = count - 1; last >= 0; last--) {
        if (!saturates[order[last]])
            continue;
        for (long j = 0, next = count - 1; j < count; j++) {
            next -= next == last;
            places[j] = order[j == count - 1 ? last : next--];
        }
        KH_TRY(kh_binomial_groebner(binomials, pool, *binomials, places, grading, budget));
    }
    *ideal = ideal_of(pool, basis, *binomials, places);
    return KH_OK;
}
