/* A general section may lie close to the job's own, and then the last leg is short. It is a real matrix times a phase
 * for each column: the phases keep the paths off the discriminant, and real products cost half. */
#include "khovanskii/khovanskii.h"

#include "linear/small.h"

/* How far the coefficients move, against their mean size, and how far the phases turn. */
static const double SHIFT = 0.02, TURN = 0.3;

/* A coefficient below this share of the mean counts as missing. */
static const double NEGLIGIBLE = 1e-9;

/* The basis is reduced, so a member's share in a polynomial is the coefficient of its leading monomial. */
static kh_complex *coordinates_in_members(kh_pool *pool, const kh_basis *basis) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = basis->problem;
    kh_table *leading = kh_table_new(scratch, problem->variables->size);
    for (long g = 0; g < basis->count; g++)
        kh_table_add(leading, basis->generators[g].leading);
    kh_complex *shares = KH_NEW(pool, kh_complex, problem->basis.count * basis->count);
    for (long j = 0; j < problem->basis.count; j++) {
        kh_terms terms = kh_poly_terms(scratch, problem->basis.at[j]);
        for (long i = 0; i < terms.count; i++) {
            long g = kh_table_find(leading, terms.exponents + i * terms.width);
            if (g >= 0)
                shares[j * basis->count + g] = kh_number_to_complex(terms.coefficients + i);
        }
    }
    return shares;
}

/* False if a member is missing from the form: such a form is special, and so is all that lies close to it. */
static bool shift_form(kh_number *row, const kh_poly *form, const kh_complex *shares, long count, kh_random *random) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, form);
    kh_complex *own = KH_NEW(scratch, kh_complex, count);
    for (long i = 0, j = 0; i < terms.count; i++, j = 0) {
        while (!terms.exponents[i * terms.width + j])
            j++;
        kh_complex coefficient = kh_number_to_complex(terms.coefficients + i);
        for (long g = 0; g < count; g++)
            own[g] += coefficient * shares[j * count + g];
    }
    double mean = 0;
    for (long g = 0; g < count; g++)
        mean += kh_size(own[g]) / (double)count;
    for (long g = 0; g < count; g++) {
        if (!(kh_size(own[g]) > NEGLIGIBLE * mean) || !isfinite(mean))
            return false;
        kh_number_set_short(row + g, own[g] + SHIFT * mean * kh_random_real(random));
    }
    return true;
}

bool kh_nearby_section(kh_terms *equations, kh_number **phases, kh_pool *pool, const kh_basis *basis, kh_polys forms,
                       kh_random *random) {
    KH_SCRATCH(scratch);
    const kh_complex *shares = coordinates_in_members(scratch, basis);
    kh_number *rows = kh_new_numbers(pool, forms.count * basis->count);
    for (long i = 0; i < forms.count; i++)
        if (!shift_form(rows + i * basis->count, forms.at[i], shares, basis->count, random))
            return false;
    for (long i = 0; i < forms.count; i++)
        equations[i].coefficients = rows + i * basis->count;
    *phases = kh_new_numbers(pool, basis->count);
    for (long g = 0; g < basis->count; g++)
        kh_number_set_short(*phases + g, cexp(KH_COMPLEX(0, TURN * kh_random_real(random))));
    return true;
}
