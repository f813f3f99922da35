#include "support.h"

#include "algebraic/krylov.h"
#include "groebner/rational.h"

static const char *const SYSTEMS[] = {
    ("variables: [a, b, c, d, e]\nequations: [a+b+c+d+e, a*b+b*c+c*d+d*e+e*a, a*b*c+b*c*d+c*d*e+d*e*a+e*a*b, "
     "a*b*c*d+b*c*d*e+c*d*e*a+d*e*a*b+e*a*b*c, a*b*c*d*e-1]"),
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

TEST(one_form_gives_what_all_the_matrices_do) {
    for (long i = 0; i < KH_COUNT(SYSTEMS); i++) {
        kh_ideal *ideal = ideal_of(pool, SYSTEMS[i], 2147483647);
        long count = ideal->variables, *form = KH_NEW(pool, long, count);
        kh_univariate sparse, dense;
        kh_quotient quotient;
        assert_int_equal(kh_ideal_groebner(ideal, &KH_UNLIMITED), KH_OK);
        assert_int_equal(kh_krylov_univariate(&sparse, form, pool, ideal, count, count, false, &KH_UNLIMITED), KH_OK);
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
    assert_int_equal(kh_krylov_univariate(&(kh_univariate){0}, (long[2]){0}, pool, fat, 2, 2, false, &KH_UNLIMITED),
                     KH_UNSUITABLE);
}

RUN_CASES(CASE(every_kernel_gives_the_same_basis), CASE(threads_change_neither_the_basis_nor_the_work),
          CASE(one_form_gives_what_all_the_matrices_do))
