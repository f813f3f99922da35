#include "groebner/quotient.h"

#include "groebner/hilbert.h"

kh_quotient kh_quotient_new(kh_pool *pool, const kh_prime *prime, long dimension, long count) {
    kh_quotient quotient = {*prime, dimension, count, KH_NEW(pool, kh_residues, count),
                            kh_residues_new(pool, 1, dimension)};
    for (long j = 0; j < count; j++)
        quotient.matrices[j] = kh_residues_new(pool, dimension, dimension);
    return quotient;
}

long kh_ideal_colength(const kh_ideal *ideal) {
    KH_SCRATCH(scratch);
    for (long j = 0; j < ideal->variables; j++) {
        long i = 0;
        while (i < ideal->count &&
               kh_ideal_leading(ideal, i)[j] != kh_exponent_sum(kh_ideal_leading(ideal, i), ideal->variables))
            i++;
        if (i == ideal->count)
            return -1;
    }
    kh_series series = kh_hilbert_series(scratch, ideal);
    fmpz *count = kh_new_integers(scratch, 1);
    kh_series_degree(count, &series);
    return fmpz_fits_si(count) ? fmpz_get_si(count) : INT64_MAX;
}

static bool is_standard(const int *monomial, const int *leading, long count, long width) {
    for (long i = 0; i < count; i++)
        if (kh_monomial_divides(leading + i * width, monomial, width))
            return false;
    return true;
}

/* Each monomial is reached once, through its last variable. */
static void add_standard(kh_table *table, int *monomial, long first, const int *leading, long count, long left) {
    if (!is_standard(monomial, leading, count, table->width))
        return;
    if (left <= 0)
        kh_table_add(table, monomial);
    for (long j = first; left && j < table->width; j++) {
        int before = monomial[j];
        /* The powers of one variable go by a loop, so that the depth stays at the number of variables. */
        for (long rest = left; rest && (monomial[j]++, is_standard(monomial, leading, count, table->width));)
            add_standard(table, monomial, j + 1, leading, count, rest -= rest > 0);
        monomial[j] = before;
    }
}

kh_table *kh_standard_monomials(kh_pool *pool, const int *leading, long count, long width, long degree) {
    kh_table *table = kh_table_new(pool, width);
    add_standard(table, KH_NEW(pool, int, width), 0, leading, count, degree);
    return table;
}

kh_status kh_quotient_of(kh_quotient *quotient, kh_pool *pool, kh_ideal *ideal, long count, kh_budget *budget) {
    KH_SCRATCH(scratch);
    long width = ideal->variables;
    const kh_table *standard =
        kh_standard_monomials(scratch, kh_ideal_leading_exponents(scratch, ideal), ideal->count, width, -1);
    kh_table *border = kh_table_new(scratch, width);
    long size = standard->count, *products = KH_NEW(scratch, long, size *count);
    if (!kh_budget_spend(budget, (double)(size * size * count)))
        return KH_GAVE_UP;
    *quotient = kh_quotient_new(pool, &ideal->prime, size, count);
    int *product = KH_NEW(scratch, int, width);
    for (long i = 0; i < size * count; i++) {
        memcpy(product, kh_table_key(standard, i / count), width * sizeof *product);
        product[i % count]++;
        long known = kh_table_find(standard, product);
        products[i] = known < 0 ? kh_table_add(border, product) : -1;
        if (known >= 0)
            kh_row(quotient->matrices[i % count], i / count)[known] = 1;
    }
    kh_mod_poly *forms = KH_NEW(scratch, kh_mod_poly, border->count);
    KH_TRY(kh_ideal_normal_forms(forms, scratch, ideal, border->keys, border->count, budget));
    long *places = KH_NEW(scratch, long, ideal->monomials->count);
    for (long m = 0; m < ideal->monomials->count; m++)
        places[m] = kh_table_find(standard, kh_table_key(ideal->monomials, m));
    for (long i = 0; i < size * count; i++)
        for (long t = 0; products[i] >= 0 && t < forms[products[i]].length; t++)
            kh_row(quotient->matrices[i % count], i / count)[places[forms[products[i]].monomials[t]]] =
                forms[products[i]].coefficients[t];
    if (size)
        quotient->one.data[0] = 1;
    return KH_OK;
}

kh_quotient kh_quotient_sum(kh_pool *pool, const kh_quotient *a, const kh_quotient *b) {
    if (!a->dimension)
        return *b;
    kh_quotient sum = kh_quotient_new(pool, &a->prime, a->dimension + b->dimension, a->count);
    for (long side = 0; side < 2; side++) {
        const kh_quotient *part = side ? b : a;
        long offset = side * a->dimension;
        _nmod_vec_set(sum.one.data + offset, part->one.data, part->dimension);
        for (long j = 0; j < sum.count; j++)
            for (long i = 0; i < part->dimension; i++)
                _nmod_vec_set(kh_row(sum.matrices[j], offset + i) + offset, kh_row(part->matrices[j], i),
                              part->dimension);
    }
    return sum;
}

bool kh_quotient_evaluate(kh_residues *out, kh_pool *pool, const kh_quotient *quotient, const kh_poly *f) {
    KH_SCRATCH(scratch);
    long size = quotient->dimension;
    nmod_t mod = quotient->prime.mod;
    kh_terms terms = kh_poly_terms(scratch, f);
    *out = kh_residues_new(pool, size, size);
    for (long t = 0; t < terms.count; t++) {
        KH_SCRATCH(round);
        ulong coefficient;
        if (!kh_number_reduce(&coefficient, terms.coefficients + t, &quotient->prime))
            return false;
        kh_residues term = {0};
        for (long j = 0; j < terms.width; j++)
            for (int power = terms.exponents[t * terms.width + j]; power > 0; power--)
                term = term.data ? kh_residues_product(round, term, quotient->matrices[j], mod) : quotient->matrices[j];
        if (term.data)
            _nmod_vec_scalar_addmul_nmod(out->data, term.data, size * size, coefficient, mod);
        for (long i = 0; !term.data && i < size; i++)
            kh_row(*out, i)[i] = nmod_add(kh_row(*out, i)[i], coefficient, mod);
    }
    return true;
}
