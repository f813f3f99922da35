/* The Chow form F of a variety Y has the degree of Y, and is up to a factor the one such form for which F(y ^ w) lies
 * in the ideal of Y for all w. That is linear in the coefficients of F on the standard monomials.
 *
 * Conditions that are independent modulo a prime are so over Q, so no other form meets them. For a complete
 * intersection F is known to meet them, and otherwise the form is checked. Bad luck can thus lead only to a refusal. */
#include "base/table.h"
#include "space/grassmannian.h"
#include "space/meets.h"

enum { MAX_MONOMIALS = 3000, EXTRA_DEGREES = 4, PRIME_BITS = 31 };

typedef struct {
    kh_pool *pool;
    const kh_problem *problem;
    const kh_ring *ring;
    kh_subsets subsets;
    long degree;
    kh_table *standard; /* multichains of Plücker coordinates */
    kh_random random;
    ulong prime; /* for ranks */
} chow_state;

static void list_chains(chow_state *state, int *chain, long length) {
    long k = state->subsets.k;
    if (length == state->degree) {
        kh_table_add(state->standard, chain);
        return;
    }
    for (int next = length ? chain[length - 1] : 0;
         next < state->subsets.count && state->standard->count <= MAX_MONOMIALS; next++) {
        if (length &&
            !kh_subset_precedes(state->subsets.members + chain[length - 1] * k, state->subsets.members + next * k, k))
            continue;
        chain[length] = next;
        list_chains(state, chain, length + 1);
    }
}

static kh_table *monomials_of_degree(kh_pool *pool, long width, long degree) {
    kh_table *table = kh_table_new(pool, width);
    int *exponents = KH_NEW(pool, int, width);
    exponents[0] = (int)degree;
    do
        kh_table_add(table, exponents);
    while (kh_next_monomial(exponents, width));
    return table;
}

static void set_row(fmpq_mat_t matrix, long row, const kh_table *monomials, const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    for (long i = 0; i < terms.count; i++)
        fmpq_set(fmpq_mat_entry(matrix, row, kh_table_find(monomials, terms.exponents + i * terms.width)),
                 terms.coefficients[i].re);
}

/* Columns that span the functionals which vanish on the ideal in the degree of `monomials`. */
static fmpz_mat_struct *annihilator(kh_pool *pool, kh_polys forms, const kh_table *monomials, long degree) {
    KH_SCRATCH(scratch);
    kh_polys multiples = {0};
    for (long i = 0; i < forms.count; i++) {
        if (kh_poly_degree(forms.at[i]) > degree)
            continue;
        const kh_table *factors = monomials_of_degree(scratch, monomials->width, degree - kh_poly_degree(forms.at[i]));
        for (long j = 0; j < factors->count; j++) {
            kh_poly *multiple = kh_poly_monomial(scratch, forms.at[i]->ring, kh_table_key(factors, j));
            kh_poly_mul(multiple, multiple, forms.at[i]);
            kh_polys_push(scratch, &multiples, multiple);
        }
    }
    long size = monomials->count;
    fmpq_mat_struct *rows = kh_new_rational_matrix(scratch, multiples.count + 1, size);
    for (long i = 0; i < multiples.count; i++)
        set_row(rows, i, monomials, multiples.at[i]);
    fmpz_mat_struct *cleared = kh_new_integer_matrix(scratch, rows->r, size),
                    *kernel = kh_new_integer_matrix(scratch, size, size);
    fmpq_mat_get_fmpz_mat_rowwise(cleared, NULL, rows);
    fmpz_mat_struct *columns = kh_new_integer_matrix(pool, size, fmpz_mat_nullspace(kernel, cleared));
    for (long i = 0; i < size; i++)
        _fmpz_vec_set(fmpz_mat_entry(columns, i, 0), fmpz_mat_entry(kernel, i, 0), columns->c);
    return columns;
}

/* Row i is standard monomial i at y ^ w, times a power of a linear form in y, for one random w. */
static fmpz_mat_struct *sample(kh_pool *pool, chow_state *state, const kh_table *monomials, long extra) {
    KH_SCRATCH(scratch);
    long k = state->problem->k, m = state->problem->m;
    kh_poly **matrix = KH_NEW(scratch, kh_poly *, k * m);
    kh_number *coefficients = kh_new_numbers(scratch, m);
    for (long i = 0; i < k * m; i++)
        matrix[i] = i < m ? kh_poly_variable(scratch, state->ring, i)
                          : kh_poly_integer(scratch, state->ring, kh_random_integer(&state->random, 1000));
    for (long j = 0; j < m; j++)
        kh_number_set_si(coefficients + j, kh_random_nonzero(&state->random, 1000));
    kh_polys minors = kh_polynomial_minors(scratch, matrix, k, m);
    kh_poly *power = kh_poly_linear(scratch, state->ring, coefficients), *product = kh_poly_new(scratch, state->ring);
    kh_poly_pow(power, power, extra);
    fmpq_mat_struct *rows = kh_new_rational_matrix(scratch, state->standard->count, monomials->count);
    for (long i = 0; i < rows->r; i++) {
        kh_poly_set(product, power);
        for (long j = 0; j < state->degree; j++)
            kh_poly_mul(product, product, minors.at[kh_table_key(state->standard, i)[j]]);
        set_row(rows, i, monomials, product);
    }
    fmpz_mat_struct *integers = kh_new_integer_matrix(pool, rows->r, rows->c);
    fmpq_mat_get_fmpz_mat(integers, rows);
    return integers;
}

/* The pivot columns of a matrix modulo a prime; returns their number. */
static long pivots_of(long *pivots, const fmpz_mat_t matrix, ulong prime) {
    KH_SCRATCH(scratch);
    nmod_mat_struct *residues = kh_new_residue_matrix(scratch, matrix->r, matrix->c, prime);
    fmpz_mat_get_nmod_mat(residues, matrix);
    long rank = nmod_mat_rref(residues);
    for (long i = 0, column = 0; i < rank; i++) {
        while (!nmod_mat_entry(residues, i, column))
            column++;
        pivots[i] = column;
    }
    return rank;
}

/* The conditions, one to a column, from samples until three in a row add nothing. Returns their rank. */
static long conditions(fmpz_mat_t kept, chow_state *state, kh_polys forms, long extra) {
    KH_SCRATCH(scratch);
    const kh_table *monomials = monomials_of_degree(scratch, state->problem->m, state->degree + extra);
    const fmpz_mat_struct *functionals = annihilator(scratch, forms, monomials, state->degree + extra);
    long size = state->standard->count, rank = 0, *pivots = KH_NEW(scratch, long, size);
    for (long idle = 0; idle < 3 && rank < size;) {
        KH_SCRATCH(round);
        fmpz_mat_struct *fresh = kh_new_integer_matrix(round, size, functionals->c),
                        *both = kh_new_integer_matrix(round, size, size + fresh->c);
        fmpz_mat_mul(fresh, sample(round, state, monomials, extra), functionals);
        fmpz_mat_concat_horizontal(both, kept, fresh);
        long before = rank;
        rank = pivots_of(pivots, both, state->prime);
        for (long j = before; j < rank; j++)
            for (long i = 0; i < size; i++)
                fmpz_swap(fmpz_mat_entry(kept, i, j), fmpz_mat_entry(both, i, pivots[j]));
        idle = rank > before ? 0 : idle + 1;
    }
    return rank;
}

/* The primitive form whose coefficients meet all but the last, empty, column of conditions. */
static kh_poly *solve_conditions(chow_state *state, const fmpz_mat_t kept) {
    KH_SCRATCH(scratch);
    long size = kept->r, width = state->problem->coordinates->size, *pivots = KH_NEW(scratch, long, size), spare = 0;
    fmpz_mat_struct *system = kh_new_integer_matrix(scratch, size, size),
                    *side = kh_new_integer_matrix(scratch, size, 1);
    fmpz_mat_transpose(system, kept);
    pivots_of(pivots, system, state->prime);
    while (spare < size - 1 && pivots[spare] == spare)
        spare++;
    for (long i = 0; i < size - 1; i++) {
        _fmpz_vec_content(side->entries, fmpz_mat_entry(system, i, 0), size);
        _fmpz_vec_scalar_divexact_fmpz(fmpz_mat_entry(system, i, 0), fmpz_mat_entry(system, i, 0), size, side->entries);
    }
    fmpz_zero(side->entries);
    fmpz_one(fmpz_mat_entry(system, size - 1, spare));
    fmpz_one(fmpz_mat_entry(side, size - 1, 0));
    fmpq_mat_struct *solution = kh_new_rational_matrix(scratch, size, 1);
    fmpq_mat_solve_fmpz_mat_dixon(solution, system, side);
    kh_terms terms = kh_terms_new(scratch, size, width);
    for (long i = 0; i < size; i++) {
        fmpq_set(terms.coefficients[i].re, fmpq_mat_entry(solution, i, 0));
        for (long j = 0; j < state->degree; j++)
            terms.exponents[i * width + kh_table_key(state->standard, i)[j]]++;
    }
    kh_poly *form = kh_poly_from_terms(state->problem->pool, state->problem->coordinates, &terms);
    fmpq_one(form->re->content);
    return form;
}

kh_status kh_chow_form(kh_poly **form, const kh_problem *problem, kh_polys forms, kh_place place, kh_error *error) {
    KH_SCRATCH(scratch);
    chow_state state = {scratch, problem, forms.at[0]->ring, kh_subsets_new(scratch, problem->k, problem->m),
                        .random = kh_random_stream(kh_polys_digest(0, forms), 1)};
    kh_met_variety variety;
    KH_TRY(kh_met_variety_new(&variety, scratch, problem, forms, place, error));
    state.degree = KH_MIN(variety.degree, MAX_MONOMIALS);
    state.prime = kh_random_prime(&state.random, PRIME_BITS);
    state.standard = kh_table_new(scratch, state.degree);
    list_chains(&state, KH_NEW(scratch, int, state.degree), 0);
    long size = state.standard->count;
    if (size > MAX_MONOMIALS)
        return KH_FAIL(error, KH_LIMIT, place, "a Chow form of degree %ld is past the limit of %d terms", state.degree,
                       MAX_MONOMIALS);
    /* An ideal that is not saturated holds only multiples of F. */
    for (long extra = 0; extra <= EXTRA_DEGREES; extra++) {
        fmpz_mat_struct *kept = kh_new_integer_matrix(scratch, size, size);
        long rank = conditions(kept, &state, forms, extra);
        if (rank < size - 1)
            break;
        if (rank == size)
            continue;
        *form = solve_conditions(&state, kept);
        if (variety.is_complete_intersection || kh_is_chow_form(*form, &variety, problem, extra, &state.random))
            return KH_OK;
    }
    return KH_FAIL(error, KH_INVALID, place,
                   "the forms of `meets` must define a reduced variety with all its components of dimension %ld",
                   problem->m - problem->k - 1);
}
