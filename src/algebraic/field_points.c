/* The solutions that lie in the prime field. */
#include "algebraic/univariate.h"

static void release_factors(void *factors) {
    nmod_poly_factor_clear(factors);
}

/* Linear factors, with their multiplicities. */
static const nmod_poly_factor_struct *roots_of(kh_pool *pool, const nmod_poly_t f) {
    nmod_poly_factor_struct *roots = kh_pool_objects(pool, 1, sizeof *roots, release_factors);
    nmod_poly_factor_init(roots);
    nmod_poly_roots(roots, f, 1);
    return roots;
}

static ulong root_at(const nmod_poly_factor_struct *roots, long index) {
    return nmod_neg(nmod_poly_get_coeff_ui(roots->p + index, 0), roots->p[index].mod);
}

/* `space` has columns that span the common generalised eigenspace of the variables before `variable`. */
static void split_space(kh_field_points *found, kh_pool *pool, const kh_quotient *quotient, kh_residues space,
                        ulong *entries, long variable) {
    KH_SCRATCH(scratch);
    nmod_t mod = quotient->prime.mod;
    long size = quotient->dimension;
    if (!space.columns)
        return;
    if (variable == quotient->count) {
        KH_PUSH(pool, found->at, found->count,
                (kh_field_point){KH_COPY(pool, ulong, entries, variable), space.columns});
        return;
    }
    nmod_poly_struct *characteristic = kh_new_residue_polys(scratch, 1, mod.n);
    kh_residues_charpoly(characteristic, quotient->matrices[variable]);
    const nmod_poly_factor_struct *roots = roots_of(scratch, characteristic);
    for (long r = 0; r < roots->num; r++) {
        kh_residues power =
            kh_residues_view(size, size, KH_COPY(scratch, ulong, quotient->matrices[variable].data, size * size));
        entries[variable] = root_at(roots, r);
        for (long i = 0; i < size; i++)
            kh_row(power, i)[i] = nmod_sub(kh_row(power, i)[i], entries[variable], mod);
        for (long exponent = 1; exponent < roots->exp[r]; exponent *= 2)
            power = kh_residues_product(scratch, power, power, mod);
        kh_echelon echelon = kh_echelon_new(scratch, space.columns, mod);
        kh_echelon_add(&echelon, kh_residues_product(scratch, power, space, mod));
        split_space(found, pool, quotient,
                    kh_residues_product(scratch, space, kh_echelon_kernel(scratch, &echelon), mod), entries,
                    variable + 1);
    }
}

kh_field_points kh_points_in_field(kh_pool *pool, const kh_quotient *quotient, const kh_univariate *points) {
    KH_SCRATCH(scratch);
    kh_field_points found = {0};
    if (!points) {
        kh_echelon nothing = kh_echelon_new(scratch, quotient->dimension, quotient->prime.mod);
        split_space(&found, pool, quotient, kh_echelon_kernel(scratch, &nothing),
                    KH_NEW(scratch, ulong, quotient->count), 0);
        return found;
    }
    const nmod_poly_factor_struct *roots = roots_of(scratch, points->characteristic);
    const nmod_poly_struct *values = roots->num ? kh_univariate_values(scratch, points) : NULL;
    for (long r = 0; r < roots->num; r++) {
        KH_PUSH(pool, found.at, found.count, (kh_field_point){KH_NEW(pool, ulong, points->count), roots->exp[r]});
        for (long j = 0; j < points->count; j++)
            found.at[r].entries[j] = nmod_poly_evaluate_nmod(values + j, root_at(roots, r));
    }
    return found;
}
