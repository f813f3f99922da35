/* For a functional L and a form T, the series of L(x T^k) is a fraction whose denominator is the minimal polynomial of
 * T and whose numerator gives x (Bostan, Salvy and Schost). */
#include "algebraic/univariate.h"

enum { FORM_ATTEMPTS = 60, FUNCTIONAL_BITS = 24 };

kh_separator kh_separator_new(kh_pool *pool, const kh_quotient *quotient) {
    return (kh_separator){pool, quotient, kh_random_stream(quotient->prime.mod.n, 1), {0}, 0};
}

static kh_residues form_matrix(kh_pool *pool, const kh_quotient *quotient, const long *form) {
    kh_residues sum = kh_residues_new(pool, quotient->dimension, quotient->dimension);
    for (long j = 0; j < quotient->count; j++)
        _nmod_vec_scalar_addmul_nmod(sum.data, quotient->matrices[j].data, sum.rows * sum.columns,
                                     kh_residue_of(form[j], quotient->prime.mod), quotient->prime.mod);
    return sum;
}

/* Row 0 is L(T^k), and row j + 1 is L(x_j T^k), for k below twice the dimension. With fast matrix products, the powers
 * go by baby steps and giant steps. */
static kh_residues sequences(kh_pool *pool, const kh_quotient *quotient, kh_residues form, kh_residues functional) {
    KH_SCRATCH(scratch);
    nmod_t mod = quotient->prime.mod;
    long size = quotient->dimension, stride = 1;
    kh_dot_plan plan = kh_plan_dot(size, mod);
    kh_residues giant = form, elements = kh_residues_new(scratch, quotient->count + 1, size);
    for (; kh_residues_cost(mod) < 0.1 && stride * stride < size && size > 100; stride *= 2)
        giant = kh_residues_product(scratch, giant, giant, mod);
    bool has_giant_steps = stride > 1;
    giant = kh_residues_prepare(scratch, giant, mod);
    kh_residues baby = kh_residues_new(scratch, has_giant_steps ? stride : 2 * size, size);
    _nmod_vec_set(baby.data, functional.data, size);
    for (long i = size; i < baby.rows * size; i++)
        baby.data[i] = _nmod_vec_dot(kh_row(form, i % size), kh_row(baby, i / size - 1), size, mod, plan);
    baby = kh_residues_transposed(scratch, baby);
    _nmod_vec_set(elements.data, quotient->one.data, size);
    for (long j = 0; j < quotient->count; j++)
        for (long i = 0; i < size; i++)
            if (quotient->one.data[i])
                _nmod_vec_scalar_addmul_nmod(kh_row(elements, j + 1), kh_row(quotient->matrices[j], i), size,
                                             quotient->one.data[i], mod);
    kh_residues out = kh_residues_new(pool, elements.rows, 2 * size + baby.columns);
    /* The numerators need only the first half of their series. */
    for (long first = 0; first < 2 * size; first += baby.columns) {
        if (first >= size)
            elements.rows = 1;
        if (first)
            elements = kh_residues_product(scratch, elements, giant, mod);
        kh_residues values = kh_residues_product(scratch, elements, baby, mod);
        for (long j = 0; j < values.rows; j++)
            _nmod_vec_set(kh_row(out, j) + first, kh_row(values, j), values.columns);
    }
    return out;
}

static void minimal_polynomial(nmod_poly_t out, const ulong *sequence, long length) {
    nmod_berlekamp_massey_t solver;
    nmod_berlekamp_massey_init(solver, out->mod.n);
    nmod_berlekamp_massey_add_points(solver, sequence, length);
    nmod_berlekamp_massey_reduce(solver);
    nmod_poly_make_monic(out, nmod_berlekamp_massey_V_poly(solver));
    nmod_berlekamp_massey_clear(solver);
}

long kh_recurrence_degree(const ulong *sequence, long length, ulong prime) {
    KH_SCRATCH(scratch);
    nmod_poly_struct *minimal = kh_new_residue_polys(scratch, 1, prime);
    minimal_polynomial(minimal, sequence, length);
    return nmod_poly_degree(minimal);
}

/* The polynomial part of f times the sum of sequence[k] / T^(k + 1). */
static void series_numerator(nmod_poly_t out, const ulong *sequence, const nmod_poly_t f) {
    long degree = nmod_poly_degree(f);
    nmod_poly_zero(out);
    for (long k = 0; k < degree; k++)
        nmod_poly_set_coeff_ui(out, degree - 1 - k, sequence[k]);
    nmod_poly_mul(out, out, f);
    nmod_poly_shift_right(out, out, degree);
}

void kh_radical_of(nmod_poly_t radical, nmod_poly_t weighted, const nmod_poly_t f) {
    KH_SCRATCH(scratch);
    nmod_poly_struct *slope = kh_new_residue_polys(scratch, 2, f->mod.n), *sum = slope + 1;
    nmod_poly_factor_t factors;
    nmod_poly_factor_init(factors);
    nmod_poly_factor_squarefree(factors, f);
    nmod_poly_one(radical);
    for (long i = 0; i < factors->num; i++) {
        nmod_poly_derivative(slope, factors->p + i);
        nmod_poly_scalar_mul_nmod(slope, slope, factors->exp[i] % f->mod.n);
        nmod_poly_mul(slope, slope, radical);
        nmod_poly_mul(sum, sum, factors->p + i);
        nmod_poly_add(sum, sum, slope);
        nmod_poly_mul(radical, radical, factors->p + i);
    }
    nmod_poly_factor_clear(factors);
    if (weighted)
        nmod_poly_set(weighted, sum);
}

/* The rows of the ideal that the elements generate, as an echelon form. */
static kh_echelon generated_ideal(kh_pool *pool, const kh_quotient *quotient, kh_residues elements) {
    KH_SCRATCH(scratch);
    nmod_t mod = quotient->prime.mod;
    kh_echelon ideal = kh_echelon_new(pool, quotient->dimension, mod);
    for (long done = 0, gain = kh_echelon_add(&ideal, elements); gain; gain = ideal.rest.rows - done) {
        kh_residues fresh = kh_residues_new(scratch, gain, quotient->dimension);
        for (long i = 0; i < gain; i++, done++) {
            kh_row(fresh, i)[ideal.pivots[done]] = 1;
            for (long j = 0; j < ideal.rest.columns; j++)
                kh_row(fresh, i)[ideal.free[j]] = kh_row(ideal.rest, done)[j];
        }
        for (long j = 0; j < quotient->count; j++)
            kh_echelon_add(&ideal, kh_residues_product(scratch, fresh, quotient->matrices[j], mod));
        kh_pool_clear(scratch);
    }
    return ideal;
}

/* The squarefree parts of the variables' characteristic polynomials generate the nilradical (Seidenberg). */
static kh_residues nilpotents(kh_pool *pool, const kh_quotient *quotient) {
    KH_SCRATCH(scratch);
    nmod_t mod = quotient->prime.mod;
    long size = quotient->dimension;
    kh_dot_plan plan = kh_plan_dot(size, mod);
    kh_residues elements = kh_residues_new(pool, quotient->count, size);
    nmod_poly_struct *characteristic = kh_new_residue_polys(scratch, 2, mod.n), *radical = characteristic + 1;
    ulong *next = KH_NEW(scratch, ulong, size);
    for (long j = 0; j < quotient->count; j++) {
        KH_SCRATCH(round);
        kh_residues columns = kh_residues_transposed(round, quotient->matrices[j]);
        kh_residues_charpoly(characteristic, columns);
        kh_radical_of(radical, NULL, characteristic);
        for (long k = nmod_poly_degree(radical); k >= 0; k--) {
            for (long i = 0; i < size; i++)
                next[i] = _nmod_vec_dot(kh_row(elements, j), kh_row(columns, i), size, mod, plan);
            _nmod_vec_scalar_addmul_nmod(next, quotient->one.data, size, nmod_poly_get_coeff_ui(radical, k), mod);
            _nmod_vec_set(kh_row(elements, j), next, size);
        }
    }
    return elements;
}

long kh_separator_distinct(kh_separator *separator) {
    KH_SCRATCH(scratch);
    if (!separator->reduced_dual.data) {
        kh_echelon radical = generated_ideal(scratch, separator->quotient, nilpotents(scratch, separator->quotient));
        separator->reduced_dual = kh_echelon_kernel(separator->pool, &radical);
    }
    return separator->reduced_dual.columns;
}

/* The simple points are what the annihilator of the nilradical leaves in the reduced algebra. */
long kh_separator_singular(kh_separator *separator) {
    KH_SCRATCH(scratch);
    const kh_quotient *quotient = separator->quotient;
    nmod_t mod = quotient->prime.mod;
    long size = quotient->dimension, distinct = kh_separator_distinct(separator);
    kh_echelon products = kh_echelon_new(scratch, size, mod), simple = kh_echelon_new(scratch, distinct, mod);
    nmod_poly_struct *characteristic = kh_new_residue_polys(scratch, 2, mod.n), *radical = characteristic + 1;
    for (long j = 0; distinct < size && j < quotient->count; j++) {
        KH_SCRATCH(round);
        kh_residues columns = kh_residues_transposed(round, quotient->matrices[j]),
                    value = kh_residues_new(round, size, size);
        kh_residues_charpoly(characteristic, columns);
        kh_radical_of(radical, NULL, characteristic);
        for (long k = nmod_poly_degree(radical); k >= 0; k--) {
            value = kh_residues_product(round, value, columns, mod);
            for (long i = 0; i < size; i++)
                kh_row(value, i)[i] = nmod_add(kh_row(value, i)[i], nmod_poly_get_coeff_ui(radical, k), mod);
        }
        kh_echelon_add(&products, value);
    }
    return distinct -
           kh_echelon_add(&simple, kh_residues_product(
                                       scratch, kh_residues_transposed(scratch, kh_echelon_kernel(scratch, &products)),
                                       separator->reduced_dual, mod));
}

static kh_residues random_functional(kh_pool *pool, kh_separator *separator, bool on_reduced) {
    nmod_t mod = separator->quotient->prime.mod;
    kh_residues column =
        kh_residues_new(pool, on_reduced ? separator->reduced_dual.columns : separator->quotient->dimension, 1);
    for (long i = 0; i < column.rows; i++)
        column.data[i] = kh_random_below(&separator->random, mod.n);
    return on_reduced ? kh_residues_product(pool, separator->reduced_dual, column, mod) : column;
}

static void read_numerators(kh_univariate *out, kh_residues series, const nmod_poly_t minimal) {
    KH_SCRATCH(scratch);
    nmod_poly_struct *factor = kh_new_residue_polys(scratch, 2, minimal->mod.n), *slope = factor + 1;
    kh_radical_of(out->polynomial, out->numerators + out->count, out->characteristic);
    nmod_poly_derivative(slope, out->polynomial);
    series_numerator(factor, series.data, minimal);
    nmod_poly_rem(factor, factor, out->polynomial);
    nmod_poly_invmod(factor, factor, out->polynomial);
    nmod_poly_mulmod(factor, factor, slope, out->polynomial);
    for (long j = 0; j < out->count; j++) {
        series_numerator(out->numerators + j, kh_row(series, j + 1), minimal);
        nmod_poly_mul(out->numerators + j, out->numerators + j, factor);
        nmod_poly_rem(out->numerators + j, out->numerators + j, out->polynomial);
    }
}

kh_univariate kh_univariate_new(kh_pool *pool, long count, ulong prime) {
    nmod_poly_struct *polys = kh_new_residue_polys(pool, count + 3, prime);
    nmod_poly_one(polys);
    nmod_poly_one(polys + 1);
    return (kh_univariate){count, polys, polys + 2, polys + 1};
}

/* If T generates the whole algebra, one functional shows it. Otherwise the functionals must ignore the nilradical. */
bool kh_univariate_for(kh_univariate *out, kh_separator *separator, const long *form) {
    KH_SCRATCH(scratch);
    const kh_quotient *quotient = separator->quotient;
    ulong p = quotient->prime.mod.n;
    nmod_poly_struct *minimal = kh_new_residue_polys(scratch, 1, p);
    *out = kh_univariate_new(separator->pool, quotient->count, p);
    if (!quotient->dimension)
        return true;
    kh_residues matrix = form_matrix(scratch, quotient, form);
    for (long attempt = separator->reduced_dual.data != NULL; attempt <= 1 + FUNCTIONAL_BITS / (long)FLINT_BIT_COUNT(p);
         attempt++) {
        long wanted = attempt ? kh_separator_distinct(separator) : quotient->dimension;
        kh_residues series = sequences(scratch, quotient, matrix, random_functional(scratch, separator, attempt > 0));
        minimal_polynomial(minimal, series.data, 2 * quotient->dimension);
        if (nmod_poly_degree(minimal) != wanted)
            continue;
        if (wanted == quotient->dimension)
            nmod_poly_set(out->characteristic, minimal);
        else
            kh_residues_charpoly(out->characteristic, matrix);
        read_numerators(out, series, minimal);
        return true;
    }
    return false;
}

void kh_draw_form(long *form, long count, long dimension, long attempt, ulong prime, kh_random *random) {
    long range = count == 1 ? 1 : (dimension + 2) << KH_MIN(attempt, 20);
    for (long j = 0; j < count; j++)
        form[j] = prime ? (long)kh_random_below(random, prime) : 1 + (long)kh_random_below(random, range);
}

bool kh_univariate_find(kh_univariate *out, long *form, kh_separator *separator, bool small_coefficients) {
    const kh_quotient *quotient = separator->quotient;
    for (long attempt = 0; attempt < FORM_ATTEMPTS; attempt++) {
        kh_draw_form(form, separator->determining ? separator->determining : quotient->count, quotient->dimension,
                     attempt, small_coefficients ? 0 : quotient->prime.mod.n, &separator->random);
        if (kh_univariate_for(out, separator, form))
            return true;
    }
    return false;
}

nmod_poly_struct *kh_univariate_values(kh_pool *pool, const kh_univariate *points) {
    nmod_poly_struct *values = kh_new_residue_polys(pool, points->count + 1, points->polynomial->mod.n),
                     *inverse = values + points->count;
    if (nmod_poly_degree(points->polynomial) < 1)
        return values;
    nmod_poly_derivative(inverse, points->polynomial);
    nmod_poly_invmod(inverse, inverse, points->polynomial);
    for (long j = 0; j < points->count; j++)
        nmod_poly_mulmod(values + j, points->numerators + j, inverse, points->polynomial);
    return values;
}

bool kh_univariate_evaluate(nmod_poly_t out, const kh_poly *f, const nmod_poly_struct *values,
                            const nmod_poly_t modulus, const kh_prime *prime) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    nmod_poly_struct *term = kh_new_residue_polys(scratch, 2, prime->mod.n), *power = term + 1;
    nmod_poly_zero(out);
    for (long t = 0; t < terms.count; t++) {
        ulong coefficient;
        if (!kh_number_reduce(&coefficient, terms.coefficients + t, prime))
            return false;
        nmod_poly_zero(term);
        nmod_poly_set_coeff_ui(term, 0, coefficient);
        for (long j = 0; j < terms.width; j++) {
            if (!terms.exponents[t * terms.width + j])
                continue;
            nmod_poly_powmod_ui_binexp(power, values + j, terms.exponents[t * terms.width + j], modulus);
            nmod_poly_mulmod(term, term, power, modulus);
        }
        nmod_poly_add(out, out, term);
    }
    return true;
}
