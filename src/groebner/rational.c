#include "groebner/rational.h"

#include "base/checkpoint.h"
#include "base/random.h"
#include "groebner/sparse.h"
#include "poly/lift.h"

enum { MAX_FGLM_DIMENSION = 20000 };

kh_polys kh_localised(kh_pool *pool, kh_polys polys, kh_polys nonzero) {
    if (!nonzero.count)
        return polys;
    const kh_ring *ring = kh_ring_extended(pool, nonzero.at[0]->ring, 1);
    kh_polys moved = {0};
    kh_poly *product = kh_poly_variable(pool, ring, ring->size - 1);
    for (long i = 0; i < polys.count; i++)
        kh_polys_push(pool, &moved, kh_poly_moved(pool, ring, polys.at[i], NULL));
    for (long i = 0; i < nonzero.count; i++)
        kh_poly_mul(product, product, kh_poly_moved(pool, ring, nonzero.at[i], NULL));
    kh_poly_sub(product, product, kh_poly_integer(pool, ring, 1));
    kh_polys_push(pool, &moved, product);
    return moved;
}

kh_ideal *kh_ideal_of(kh_pool *pool, kh_polys polys, long variables, kh_order order, const kh_prime *prime) {
    kh_ideal *ideal = kh_ideal_new(pool, variables, order, prime);
    for (long i = 0; i < polys.count; i++)
        if (!kh_ideal_add(ideal, polys.at[i]))
            return NULL;
    return ideal;
}

kh_status kh_ideal_series(kh_series *series, kh_pool *pool, kh_polys forms, long variables, ulong prime,
                          kh_budget *budget) {
    KH_SCRATCH(scratch);
    kh_random random = kh_random_stream(kh_polys_digest(0, forms), 0);
    kh_ideal *ideal = NULL;
    for (int attempt = 0; !ideal && attempt < (prime ? 1 : 100); attempt++) {
        kh_prime field = kh_prime_of(prime ? prime : kh_random_prime(&random, KH_WIDE_PRIME_BITS));
        ideal = kh_ideal_of(scratch, forms, variables, (kh_order){0}, &field);
    }
    if (!ideal)
        return KH_GAVE_UP;
    KH_TRY(kh_ideal_groebner(ideal, budget));
    *series = kh_hilbert_series(pool, ideal);
    return KH_OK;
}

typedef struct {
    kh_groebner_request *request;
    kh_polys polys; /* localised */
    long variables, kept;
    long *places; /* the variables to eliminate come first, t among them */
    const kh_sparse_plan *sparse;
} computation;

/* Adds the polynomials of `from` with their variables at `places`, but not those that use a variable at -1. A further
 * variable of `to` makes them homogeneous, and one at -2 is set to 1. */
static void transfer(kh_ideal *to, const kh_ideal *from, const long *places, bool homogenises) {
    for (const kh_mod_poly *f = from->polys; f < from->polys + from->count; f++) {
        KH_SCRATCH(scratch);
        int *exponents = KH_NEW(scratch, int, f->length * to->variables);
        long degree = kh_exponent_sum(kh_table_key(from->monomials, f->monomials[0]), from->variables);
        bool is_kept = true;
        for (long t = 0; t < f->length; t++) {
            const int *term = kh_table_key(from->monomials, f->monomials[t]);
            for (long j = 0; j < from->variables; j++) {
                if (places[j] >= 0)
                    exponents[t * to->variables + places[j]] = term[j];
                is_kept &= places[j] != -1 || !term[j];
            }
            if (homogenises)
                exponents[(t + 1) * to->variables - 1] = (int)(degree - kh_exponent_sum(term, from->variables));
        }
        if (is_kept)
            kh_ideal_add_residues(to, exponents, f->coefficients, f->length);
    }
}

/* In a homogeneous ideal every order goes degree by degree, which keeps lex and elimination orders in bounds. */
static kh_status convert_by_homogenising(kh_ideal **ideal, kh_pool *pool, const computation *work) {
    kh_order wanted = work->request->order;
    long all = (*ideal)->variables, dropped = all - work->kept, *back = KH_NEW(pool, long, all + 1);
    kh_ideal *cone = kh_ideal_new(pool, all + 1, (kh_order){wanted.kind == KH_LEX ? KH_LEX : KH_GREVLEX, dropped, NULL},
                                  &(*ideal)->prime);
    transfer(cone, *ideal, work->places, true);
    KH_TRY(kh_ideal_groebner(cone, &work->request->budget));
    for (long j = 0; j <= all; j++)
        back[j] = j < dropped ? -1 : j == all ? -2 : j - dropped;
    *ideal = kh_ideal_new(pool, work->kept, wanted, &cone->prime);
    transfer(*ideal, cone, back, false);
    return kh_ideal_groebner(*ideal, &work->request->budget);
}

/* `ideal` is in the variables that are kept; it is null if the prime divides a denominator. */
static kh_status modular_basis(kh_ideal **ideal, kh_pool *pool, const computation *work, const kh_prime *prime) {
    kh_groebner_request *request = work->request;
    long all = work->variables + (request->nonzero.count > 0), dropped = all - work->kept;
    bool is_direct = !dropped && request->order.kind != KH_LEX;
    kh_quotient quotient;
    if (!work->sparse || !kh_sparse_quotient(&quotient, NULL, pool, work->sparse, prime)) {
        if (!(*ideal = kh_ideal_of(pool, work->polys, all, is_direct ? request->order : (kh_order){0}, prime)))
            return KH_OK;
        KH_TRY(kh_ideal_groebner(*ideal, &request->budget));
        if (is_direct)
            return KH_OK;
        long colength = kh_ideal_colength(*ideal);
        if (colength < 0 || colength > MAX_FGLM_DIMENSION / all)
            return convert_by_homogenising(ideal, pool, work);
        KH_TRY(kh_quotient_of(&quotient, pool, *ideal, work->variables, &request->budget));
    }
    for (long j = 0; j < work->variables; j++)
        if (work->places[j] >= dropped)
            quotient.matrices[work->places[j] - dropped] = quotient.matrices[j];
    quotient.count = work->kept;
    *ideal = kh_fglm(pool, &quotient, request->order);
    return KH_OK;
}

/* All the coefficients in a row, and a digest of the monomials that they belong to. */
static ulong *flatten(long *count, uint64_t *shape, kh_pool *pool, const kh_ideal *ideal) {
    ulong *residues = NULL;
    for (const kh_mod_poly *f = ideal->polys; f < ideal->polys + ideal->count; f++)
        for (long t = 0; t < f->length; t++) {
            *shape =
                kh_digest(*shape + t, kh_table_key(ideal->monomials, f->monomials[t]), ideal->variables * sizeof(int));
            KH_PUSH(pool, residues, *count, f->coefficients[t]);
        }
    return residues;
}

static kh_term_lists export_basis(kh_pool *pool, const computation *work, const kh_ideal *ideal, const fmpq *values) {
    kh_term_lists basis = {KH_NEW(pool, kh_terms, ideal->count), ideal->count};
    long n = work->variables, dropped = n + (work->request->nonzero.count > 0) - work->kept;
    for (long i = 0; i < ideal->count; i++) {
        const kh_mod_poly *f = ideal->polys + i;
        basis.at[i] = kh_terms_new(pool, f->length, n);
        for (long t = 0; t < f->length; t++) {
            for (long j = 0; j < n; j++)
                basis.at[i].exponents[t * n + j] =
                    work->places[j] < dropped
                        ? 0
                        : kh_table_key(ideal->monomials, f->monomials[t])[work->places[j] - dropped];
            if (values)
                fmpq_set(basis.at[i].coefficients[t].re, values++);
            else
                fmpq_set_ui(basis.at[i].coefficients[t].re, f->coefficients[t], 1);
        }
    }
    return basis;
}

static bool confirms(const kh_lift *lift, const ulong *residues, ulong prime) {
    ulong denominator = fmpz_fdiv_ui(lift->denominator, prime);
    for (long i = 0; i < lift->count; i++)
        if (fmpz_fdiv_ui(lift->numerators + i, prime) != n_mulmod2(residues[i], denominator, prime))
            return false;
    return true;
}

kh_status kh_groebner_basis(kh_term_lists *basis, kh_pool *pool, kh_polys polys, kh_groebner_request *request) {
    KH_SCRATCH(scratch);
    *basis = (kh_term_lists){0};
    if (!polys.count)
        return KH_OK;
    long n = polys.at[0]->ring->size, next = 0;
    computation work = {request,
                        kh_localised(scratch, polys, request->nonzero),
                        n,
                        0,
                        KH_NEW(scratch, long, n + 1),
                        request->is_in_torus ? kh_sparse_plan_new(scratch, polys) : NULL};
    for (int is_kept = 0; is_kept < 2; is_kept++)
        for (long j = 0; j < n + (request->nonzero.count > 0); j++) {
            if (is_kept != (j < n && !(request->eliminated && request->eliminated[j])))
                continue;
            work.places[j] = next++;
            work.kept += is_kept;
        }
    kh_random random = kh_random_stream(kh_polys_digest(0, work.polys), 0);
    kh_lift lift = kh_lift_new(scratch, 1);
    for (bool is_reconstructed = false;;) {
        KH_SCRATCH(round);
        kh_prime prime = kh_prime_of(request->prime ? request->prime : kh_random_prime(&random, KH_WIDE_PRIME_BITS));
        kh_ideal *ideal;
        KH_TRY(modular_basis(&ideal, round, &work, &prime));
        if (!ideal && request->prime)
            return KH_GAVE_UP;
        if (!ideal)
            continue;
        long count = 0;
        uint64_t shape = 0;
        const ulong *residues = flatten(&count, &shape, round, ideal);
        if (request->prime || (is_reconstructed && shape == lift.shape && confirms(&lift, residues, prime.mod.n))) {
            *basis = export_basis(
                pool, &work, ideal,
                request->prime ? NULL : kh_fractions_over(round, lift.numerators, lift.count, lift.denominator));
            return KH_OK;
        }
        is_reconstructed = kh_lift_add(&lift, shape, residues, count, prime.mod.n);
    }
}
