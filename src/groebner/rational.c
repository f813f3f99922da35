#include "groebner/rational.h"

#include "base/checkpoint.h"
#include "base/parallel.h"
#include "base/random.h"
#include "groebner/images.h"
#include "groebner/sparse.h"
#include "poly/lift.h"

enum { MAX_FGLM_DIMENSION = 20000 };

/* A basis that needs more primes than this is worth a trace. A round of replays has so many vectors of them. */
enum { UNTRACED_PRIMES = 4, ROUND_VECTORS = 4, ROUND_PRIMES = ROUND_VECTORS * KH_REPLAY_LANES };

typedef struct {
    kh_groebner_request *request;
    kh_polys polys;                /* localised */
    long variables, kept, dropped; /* t is no variable of the request, but is dropped */
    long *places;                  /* the variables to eliminate come first, t among them */
    const kh_sparse_plan *sparse;
} computation;

/* Whether F4 can run in the order that is asked for, with no change of order after it. */
static bool is_direct(const computation *work) {
    return !work->dropped && work->request->order.kind != KH_LEX;
}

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

static kh_ideal *convert_by_fglm(kh_pool *pool, const computation *work, kh_quotient quotient) {
    long dropped = work->dropped;
    for (long j = 0; j < work->variables; j++)
        if (work->places[j] >= dropped)
            quotient.matrices[work->places[j] - dropped] = quotient.matrices[j];
    quotient.count = work->kept;
    return kh_fglm(pool, &quotient, work->request->order);
}

/* `ideal` is in the variables that are kept; it is null if the prime divides a denominator. */
static kh_status modular_basis(kh_ideal **ideal, kh_pool *pool, const computation *work, const kh_prime *prime) {
    kh_groebner_request *request = work->request;
    long all = work->kept + work->dropped;
    kh_quotient quotient;
    if (!work->sparse || !kh_sparse_quotient(&quotient, NULL, pool, work->sparse, prime)) {
        if (!(*ideal = kh_ideal_of(pool, work->polys, all, is_direct(work) ? request->order : (kh_order){0}, prime)))
            return KH_OK;
        KH_TRY(kh_ideal_groebner(*ideal, &request->budget));
        if (is_direct(work))
            return KH_OK;
        long colength = kh_ideal_colength(*ideal);
        if (colength < 0 || colength > MAX_FGLM_DIMENSION / all)
            return convert_by_homogenising(ideal, pool, work);
        KH_TRY(kh_quotient_of(&quotient, pool, *ideal, work->variables, &request->budget));
    }
    *ideal = convert_by_fglm(pool, work, quotient);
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
    long n = work->variables, dropped = work->dropped;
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

/* Null unless the colength is finite, and within the reach of FGLM where the basis is not the one in grevlex. */
static const kh_images *record_images(kh_pool *pool, const computation *work, kh_random *random) {
    kh_groebner_request *request = work->request;
    long all = work->kept + work->dropped;
    if (is_direct(work) && (request->order.kind != KH_GREVLEX || request->order.eliminated || request->order.grading))
        return NULL;
    kh_prime prime = kh_prime_of(kh_random_prime(random, KH_WIDE_PRIME_BITS));
    kh_ideal *model = kh_ideal_of(pool, work->polys, all, (kh_order){0}, &prime);
    if (!model || kh_ideal_groebner(model, &request->budget) != KH_OK ||
        kh_ideal_colength(model) > MAX_FGLM_DIMENSION / all)
        return NULL;
    return kh_images_new(pool, work->polys, model, is_direct(work) ? 0 : work->variables,
                         kh_random_prime(random, KH_REPLAY_BITS + 1), &request->budget, KH_MAX(request->threads, 1));
}

typedef struct {
    ulong *residues; /* null if the prime was refused */
    long count;
    uint64_t shape;
} flat_basis;

typedef struct {
    const computation *work;
    const kh_images *images;
    kh_watch *watch;
    kh_pool *pools[ROUND_VECTORS];
    ulong primes[ROUND_PRIMES];
    flat_basis bases[ROUND_PRIMES];
} replay_round;

static void replay_vector(void *subject, long index) {
    KH_SCRATCH(scratch);
    replay_round *round = subject;
    const kh_images *images = round->images;
    const ulong *primes = round->primes + index * KH_REPLAY_LANES;
    uint32_t *rows[KH_REPLAY_LANES];
    kh_remainders_run(rows, scratch, images->remainders, images->standard->count, primes, KH_REPLAY_LANES,
                      round->watch);
    for (long l = 0; l < KH_REPLAY_LANES; l++) {
        KH_SCRATCH(own);
        flat_basis *flat = round->bases + index * KH_REPLAY_LANES + l;
        const kh_ideal *ideal =
            !rows[l]           ? NULL
            : images->matrices ? convert_by_fglm(own, round->work, kh_image_quotient(own, images, rows[l], primes[l]))
                               : kh_image_basis(own, images, rows[l], primes[l]);
        if (ideal)
            flat->residues = flatten(&flat->count, &flat->shape, round->pools[index], ideal);
    }
}

/* Adds primes until the lift succeeds. False once a round brings none that fits it, or past the budget. */
static bool lift_by_replays(kh_lift *lift, const computation *work, const kh_images *images, kh_random *random) {
    for (long before = -1; lift->prime_count > before;) {
        KH_SCRATCH(scratch);
        replay_round round = {work, images, .watch = kh_watch_current()};
        before = lift->prime_count;
        for (long i = 0; i < ROUND_PRIMES; i++)
            round.primes[i] = kh_random_prime(random, KH_REPLAY_BITS + 1);
        for (long v = 0; v < ROUND_VECTORS; v++)
            round.pools[v] = kh_pool_child(scratch);
        if (!kh_budget_spend(&work->request->budget, ROUND_PRIMES * kh_remainders_work(images->remainders)))
            return false;
        kh_parallel(ROUND_VECTORS, lift->threads, replay_vector, &round);
        for (long i = 0; i < ROUND_PRIMES; i++) {
            const flat_basis *flat = round.bases + i;
            if (flat->residues && flat->shape == lift->shape &&
                kh_lift_add(lift, flat->shape, flat->residues, flat->count, round.primes[i]))
                return true;
        }
    }
    return false;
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
                        0,
                        KH_NEW(scratch, long, n + 1),
                        request->is_in_torus ? kh_sparse_plan_new(scratch, polys) : NULL};
    for (int is_kept = 0; is_kept < 2; is_kept++)
        for (long j = 0; j < n + (request->nonzero.count > 0); j++) {
            if (is_kept != (j < n && !(request->eliminated && request->eliminated[j])))
                continue;
            work.places[j] = next++;
            work.kept += is_kept;
            work.dropped += !is_kept;
        }
    kh_random random = kh_random_stream(kh_polys_digest(0, work.polys), 0);
    kh_lift lift = kh_lift_new(scratch, KH_MAX(request->threads, 1));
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
        const kh_images *images =
            !is_reconstructed && lift.prime_count == UNTRACED_PRIMES ? record_images(round, &work, &random) : NULL;
        if (images)
            is_reconstructed = lift_by_replays(&lift, &work, images, &random);
    }
}
