/* Blocks from the pieces of the equations. Each block holds 1, so it has no base point; and the variables of its
 * pieces, so the map has degree 1 and the leading exponents span the lattice. If the basis is Khovanskii, a general
 * section therefore has as many solutions as the bodies' mixed volume, and the Khovanskii homotopy finds them all. */
#include "space/plain.h"
#include "structure/guess.h"

/* Most guesses that are not Khovanskii show it within this work, before any cells are sought. */
static const double FIRST_CHECK = 3e6;

/* Where the cells take more than this, the rest of the check has little hope of ending. */
static const double UNCHECKED_CELLS = 1e7;

/* The rest of the check may take this share of the work that the guess would save. */
static const double CHECK_SHARE = 0.5;

/* Of bringing one term of a piece into a reduced basis. */
static const double TERM_WORK = 2000;

/* Sets the flag of each variable in a piece with at least so many terms. */
static void mark_variables(int *flags, kh_polys pieces, long least_terms) {
    for (long k = 0; k < pieces.count; k++) {
        KH_SCRATCH(scratch);
        kh_terms terms = kh_poly_terms(scratch, pieces.at[k]);
        for (long e = 0; terms.count >= least_terms && e < terms.count * terms.width; e++)
            flags[e % terms.width] |= terms.exponents[e] > 0;
    }
}

/* Equations share a block if their larger pieces are in the same variables. One that has only terms keeps its own. */
static long assign_blocks(long *blocks, const kh_polys *pieces, long n) {
    KH_SCRATCH(scratch);
    kh_table *keys = kh_table_new(scratch, n + 1);
    for (long i = 0; i < n; i++) {
        int *key = KH_NEW(scratch, int, n + 1);
        mark_variables(key, pieces[i], 2);
        key[n] = kh_exponent_sum(key, n) ? -1 : (int)i;
        blocks[i] = kh_table_add(keys, key);
    }
    return keys->count;
}

static kh_polys entries_of(kh_pool *pool, const kh_ring *ring, kh_polys pieces) {
    int *flags = KH_NEW(pool, int, ring->size);
    kh_polys entries = {0};
    mark_variables(flags, pieces, 1);
    kh_polys_push(pool, &entries, kh_poly_integer(pool, ring, 1));
    for (long j = 0; j < ring->size; j++)
        if (flags[j])
            kh_polys_push(pool, &entries, kh_poly_variable(pool, ring, j));
    for (long k = 0; k < pieces.count; k++)
        if (kh_poly_degree(pieces.at[k]) > 1)
            kh_polys_push(pool, &entries, kh_poly_copy(pool, pieces.at[k]));
    return entries;
}

/* Of its equations only the blocks and degrees are read. Null if it is past the limits, or is not real. */
static kh_problem *image_of(kh_pool *pool, const kh_guessing *given, const kh_polys *pieces) {
    kh_problem *image = kh_problem_new(pool, &kh_image_space, given->problem->variables);
    long n = given->polys.count, *blocks = KH_NEW(pool, long, n), count = assign_blocks(blocks, pieces, n), terms = 0;
    for (long b = 0; b < count; b++) {
        kh_polys shared = {0};
        for (long i = 0; i < n; i++)
            if (blocks[i] == b)
                kh_polys_append(pool, &shared, pieces[i]);
        kh_problem_add_block(image, entries_of(pool, image->variables, shared), NULL);
    }
    for (long j = 0; j < image->basis.count; j++)
        terms += kh_poly_length(image->basis.at[j]);
    if (terms == image->basis.count || image->basis.count > KH_MAX_COORDINATES || !kh_polys_are_real(image->basis) ||
        !kh_budget_spend(given->how.budget, TERM_WORK * (double)terms))
        return NULL;
    image->coordinates = kh_ring_new(pool, image->basis.count, NULL);
    for (long i = 0; i < n; i++)
        kh_problem_add_form(image, kh_poly_variable(pool, image->coordinates, image->blocks[blocks[i]].first),
                            blocks[i]);
    return image;
}

static void check_within(kh_basis *basis, double work, kh_budget *budget) {
    double allowed = fmin(work, budget->left);
    kh_budget share = {allowed};
    kh_basis_check(basis, 0, &share);
    kh_budget_spend(budget, allowed - share.left);
}

bool kh_blocks_from_pieces(kh_structure *structure, kh_pool *pool, kh_guessing *given, const kh_polys *pieces,
                           const char *origin) {
    long n = given->polys.count;
    const kh_problem *image = image_of(pool, given, pieces);
    if (!image)
        return false;
    /* The weight 0 leaves the leading terms to grevlex. */
    kh_basis *basis = kh_basis_new(pool, image, KH_NEW(pool, long, n));
    check_within(basis, FIRST_CHECK, given->how.budget);
    if (basis->status == KH_NOT_KHOVANSKII)
        return false;
    *structure = (kh_structure){
        KH_KHOVANSKII,
        kh_format(pool, "%ld block%s from %s", image->block_count, kh_plural(image->block_count), origin),
        .basis = basis};
    kh_support *bodies = KH_NEW(pool, kh_support, n);
    for (long i = 0; i < n; i++)
        bodies[i] = kh_basis_body(&(long){1}, pool, basis, image->equations[i].block);
    kh_enumeration how = given->how;
    kh_budget share = {fmin(UNCHECKED_CELLS, how.budget->left)};
    if (basis->status == KH_UNCHECKED)
        how.budget = &share;
    if (kh_subdivide(&structure->cells, pool, bodies, n, how) != KH_OK ||
        !kh_guess_pays(given, structure->cells.volume))
        return false;
    if (basis->status == KH_UNCHECKED)
        check_within(basis, CHECK_SHARE * (given->how.most - structure->cells.volume) * given->path_work,
                     given->how.budget);
    return basis->status == KH_KHOVANSKII_BASIS && kh_basis_strict_weight(pool, basis);
}
