#include "groebner/quotient.h"

#include "groebner/hilbert.h"
#include "groebner/matrix.h"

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

typedef struct {
    int *places, *monomials; /* of each column among the standard monomials, and room for those of a form */
    kh_remainder_use *use;
    void *user;
} form_relay;

static void relay_form(void *user, long row, const kh_mod_poly *remainder) {
    const form_relay *relay = user;
    for (long t = 0; t < remainder->length; t++)
        relay->monomials[t] = relay->places[remainder->monomials[t]];
    relay->use(relay->user, row, &(kh_mod_poly){remainder->length, relay->monomials, remainder->coefficients});
}

kh_status kh_normal_forms(const kh_ideal *ideal, const kh_table *standard, const kh_mod_poly *f, const int *monomials,
                          long count, kh_remainder_use *use, void *user, kh_budget *budget) {
    KH_SCRATCH(scratch);
    long width = ideal->variables;
    int *leading = KH_COPY(scratch, int, monomials, count *width);
    kh_multiple *multiples = KH_NEW(scratch, kh_multiple, count);
    for (long i = 0; i < count; i++) {
        for (long j = 0; j < width; j++)
            leading[i * width + j] += kh_table_key(ideal->monomials, f->monomials[0])[j];
        multiples[i] = (kh_multiple){f, leading + i * width, false};
    }
    kh_f4_matrix matrix;
    KH_TRY(kh_f4_matrix_of(&matrix, scratch, ideal, NULL, ideal->count, multiples, count, budget));
    form_relay relay = {KH_NEW(scratch, int, matrix.sparse.columns), KH_NEW(scratch, int, standard->count), use, user};
    for (long c = matrix.sparse.reducer_count; c < matrix.sparse.columns; c++)
        relay.places[c] = (int)kh_table_find(standard, kh_f4_monomial(&matrix, c));
    return kh_sparse_reduce(&matrix.sparse, false, relay_form, &relay, budget);
}

/* `user` has a dense row for each form. */
static void write_form(void *user, long row, const kh_mod_poly *form) {
    for (long t = 0; t < form->length; t++)
        ((ulong **)user)[row][form->monomials[t]] = form->coefficients[t];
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
    ulong **forms = KH_NEW(scratch, ulong *, size * count); /* the first row that wants each monomial of the border */
    int *product = KH_NEW(scratch, int, width), one = (int)kh_table_add(ideal->monomials, product);
    for (long i = 0; i < size * count; i++) {
        ulong *row = kh_row(quotient->matrices[i % count], i / count);
        memcpy(product, kh_table_key(standard, i / count), width * sizeof *product);
        product[i % count]++;
        long known = kh_table_find(standard, product);
        products[i] = known < 0 ? kh_table_add(border, product) : -1;
        if (known >= 0)
            row[known] = 1;
        else if (!forms[products[i]])
            forms[products[i]] = row;
    }
    KH_TRY(kh_normal_forms(ideal, standard, &(kh_mod_poly){1, &one, (ulong[]){1}}, border->keys, border->count,
                           write_form, forms, budget));
    for (long i = 0; i < size * count; i++)
        if (products[i] >= 0)
            _nmod_vec_set(kh_row(quotient->matrices[i % count], i / count), forms[products[i]], size);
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
