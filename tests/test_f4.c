#include "support.h"

#include "algebraic/krylov.h"
#include "groebner/rational.h"

static const char *const SYSTEMS[] = {
    "variables: [a, b, c, d, e]\nequations: [a+b+c+d+e, a*b+b*c+c*d+d*e+e*a, a*b*c+b*c*d+c*d*e+d*e*a+e*a*b, "
    "a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c, a*b*c*d*e-1]",
    "variables: [a, b, c, d, e, f]\nequations: [{random: 2, times: 6}]",
    "variables: [x, y]\nequations: [(x-1)^2*(x-2), y^2-x]"};
static const long COLENGTHS[] = {70, 64, 6}, DISTINCT[] = {70, 64, 4};

static kh_ideal *ideal_of(kh_pool *pool, const char *text, ulong p) {
    const kh_problem *problem = problem_of(pool, text);
    kh_prime prime = kh_prime_of(p);
    return kh_ideal_of(pool, kh_problem_polynomials(pool, problem), problem->variables->size, (kh_order){0}, &prime);
}

static void assert_same_basis(const kh_ideal *a, const kh_ideal *b) {
    assert_int_equal(a->count, b->count);
    for (long i = 0; i < a->count; i++) {
        const kh_mod_poly *f = a->polys + i, *g = b->polys + i;
        assert_int_equal(f->length, g->length);
        assert_memory_equal(f->coefficients, g->coefficients, f->length * sizeof(ulong));
        for (long t = 0; t < f->length; t++)
            assert_memory_equal(kh_table_key(a->monomials, f->monomials[t]),
                                kh_table_key(b->monomials, g->monomials[t]), a->variables * sizeof(int));
    }
}

/* Row by row with a trace, and by random combinations without. */
TEST(every_kernel_gives_the_same_basis) {
    static const ulong primes[] = {2, 3, 32003, 2147483647, 2147483659, 4611686018427387847};
    for (long i = 0; i < KH_COUNT(primes) * KH_COUNT(SYSTEMS); i++) {
        const char *text = SYSTEMS[i / KH_COUNT(primes)];
        kh_ideal *traced = ideal_of(pool, text, primes[i % KH_COUNT(primes)]);
        assert_int_equal(kh_ideal_groebner_traced(&(kh_trace){0}, pool, traced, &KH_UNLIMITED), KH_OK);
        for (kh_simd simd = KH_SIMD_SCALAR; simd <= kh_simd_allowed(); simd++) {
            kh_ideal *ideal = ideal_of(pool, text, traced->prime.mod.n);
            ideal->simd = simd;
            assert_int_equal(kh_ideal_groebner(ideal, &KH_UNLIMITED), KH_OK);
            assert_same_basis(ideal, traced);
        }
    }
}

TEST(threads_change_neither_the_basis_nor_the_work) {
    kh_ideal *ideals[2];
    kh_budget budgets[] = {{1e12}, {1e12}};
    for (int i = 0; i < 2; i++) {
        ideals[i] =
            ideal_of(pool, "variables: [a, b, c, d, e, f, g, h, j]\nequations: [{random: 2, times: 9}]", 1073741827);
        ideals[i]->threads = 1 + 2 * i;
        assert_int_equal(kh_ideal_groebner(ideals[i], budgets + i), KH_OK);
    }
    assert_same_basis(ideals[0], ideals[1]);
    assert_true(budgets[0].left == budgets[1].left);
}

/* The row, dense, after a check that its columns are those of the product. */
static ulong *dense_row(kh_pool *pool, const kh_ideal *ideal, const kh_trace_matrix *matrix, const kh_trace_row *row) {
    const kh_mod_poly *f = ideal->polys + row->polynomial;
    ulong *dense = KH_NEW(pool, ulong, matrix->column_count);
    assert_int_equal(f->length, row->support.length);
    for (long t = 0; t < f->length; t++) {
        for (long j = 0; j < ideal->variables; j++)
            assert_int_equal(matrix->monomials[row->support.columns[t] * ideal->variables + j],
                             kh_table_key(ideal->monomials, f->monomials[t])[j] + row->multiplier[j]);
        dense[row->support.columns[t]] = f->coefficients[t];
    }
    return dense;
}

/* Appends the results to the ideal. */
static void replay(kh_ideal *ideal, const kh_trace_matrix *matrix, bool is_last) {
    KH_SCRATCH(scratch);
    nmod_t mod = ideal->prime.mod;
    long columns = matrix->column_count;
    nmod_mat_struct *rows = kh_new_residue_matrix(scratch, matrix->row_count, columns, mod.n);
    for (long r = 0; r < matrix->row_count; r++)
        _nmod_vec_set(&nmod_mat_entry(rows, r, 0), dense_row(scratch, ideal, matrix, matrix->rows + r), columns);
    for (long c = 0; c < matrix->reducer_count; c++) {
        const ulong *reducer = dense_row(scratch, ideal, matrix, matrix->reducers + c);
        for (long r = 0; r < matrix->row_count; r++)
            if (!is_last || matrix->rows[r].support.columns[0] != c)
                _nmod_vec_scalar_addmul_nmod(&nmod_mat_entry(rows, r, 0), reducer, columns,
                                             nmod_neg(nmod_mat_entry(rows, r, c), mod), mod);
    }
    if (!is_last)
        assert_int_equal(nmod_mat_rref(rows), matrix->row_count);
    for (long r = 0; r < matrix->row_count; r++) {
        kh_ideal_add_residues(ideal, matrix->monomials, &nmod_mat_entry(rows, r, 0), columns);
        assert_memory_equal(kh_ideal_leading(ideal, ideal->count - 1),
                            matrix->monomials + matrix->results[r].columns[0] * ideal->variables,
                            ideal->variables * sizeof(int));
    }
}

TEST(a_trace_replays_modulo_another_prime) {
    for (long i = 0; i < KH_COUNT(SYSTEMS); i++) {
        kh_trace trace;
        kh_ideal *replayed = ideal_of(pool, SYSTEMS[i], 2147483629), *direct = ideal_of(pool, SYSTEMS[i], 2147483629);
        assert_int_equal(kh_ideal_groebner_traced(&trace, pool, ideal_of(pool, SYSTEMS[i], 1073741827), &KH_UNLIMITED),
                         KH_OK);
        assert_int_equal(kh_ideal_groebner(direct, &KH_UNLIMITED), KH_OK);
        for (long m = 0; m < trace.count; m++)
            replay(replayed, trace.matrices + m, m == trace.count - 1);
        replayed->polys += replayed->count - direct->count;
        replayed->count = trace.matrices[trace.count - 1].row_count;
        assert_same_basis(replayed, direct);
    }
}

TEST(one_form_gives_what_all_the_matrices_do) {
    for (long i = 0; i < KH_COUNT(SYSTEMS); i++) {
        kh_ideal *ideal = ideal_of(pool, SYSTEMS[i], 2147483647);
        long count = ideal->variables, *form = KH_NEW(pool, long, count);
        kh_univariate sparse, dense;
        kh_quotient quotient;
        assert_int_equal(kh_ideal_groebner(ideal, &KH_UNLIMITED), KH_OK);
        assert_int_equal(kh_krylov_univariate(&sparse, form, pool, ideal, count, false, &KH_UNLIMITED), KH_OK);
        assert_int_equal(nmod_poly_degree(sparse.characteristic), COLENGTHS[i]);
        assert_int_equal(nmod_poly_degree(sparse.polynomial), DISTINCT[i]);
        assert_int_equal(kh_quotient_of(&quotient, pool, ideal, count, &KH_UNLIMITED), KH_OK);
        kh_separator separator = kh_separator_new(pool, &quotient);
        assert_true(kh_univariate_for(&dense, &separator, form));
        for (long j = 0; j <= count; j++)
            assert_true(nmod_poly_equal(sparse.numerators + j, dense.numerators + j));
    }
    kh_ideal *fat = ideal_of(pool, "variables: [x, y]\nequations: [x^2, y^2]", 32003);
    assert_int_equal(kh_ideal_groebner(fat, &KH_UNLIMITED), KH_OK);
    assert_int_equal(kh_krylov_univariate(&(kh_univariate){0}, (long[2]){0}, pool, fat, 2, false, &KH_UNLIMITED),
                     KH_UNSUITABLE);
}

RUN_CASES(CASE(every_kernel_gives_the_same_basis), CASE(threads_change_neither_the_basis_nor_the_work),
          CASE(a_trace_replays_modulo_another_prime), CASE(one_form_gives_what_all_the_matrices_do))
