/* Two ways to cut equations into pieces that are larger than terms. Either is worth a try only if two equations have
 * something in common: else no coefficients are tied, and the mixed volume is likely to be the count. */
#include "expression/expand.h"
#include "structure/guess.h"

/* Quotients of coefficients are compared modulo this prime, which has a square root of -1. That only picks a guess. */
static const ulong PRIME = 2147483629;

/* Nodes that are equal are one node, so a sum that two equations share is met twice. */
static bool share_a_sum(const kh_problem *problem) {
    KH_SCRATCH(scratch);
    kh_table *sums = kh_table_new(scratch, 2);
    for (long i = 0; i < problem->equation_count; i++) {
        if (!problem->equations[i].typed)
            continue;
        kh_expressions nodes = kh_walk_below(scratch, problem->equations[i].typed).nodes;
        for (long k = 0, earlier = sums->count; k < nodes.count; k++) {
            uint64_t hash = nodes.at[k]->hash;
            if (nodes.at[k]->operation == KH_SUM &&
                kh_table_add(sums, (int[]){(int)(uint32_t)hash, (int)(uint32_t)(hash >> 32)}) < earlier)
                return true;
        }
    }
    return false;
}

/* What the pieces lack of the equation becomes terms, so it lies in their span whatever they are. */
static void add_remainder(kh_polys *pieces, kh_pool *pool, const kh_poly *equation) {
    kh_poly *rest = kh_poly_copy(pool, equation);
    for (long k = 0; k < pieces->count; k++)
        kh_poly_sub(rest, rest, pieces->at[k]);
    kh_terms terms = kh_poly_terms(pool, rest);
    for (long t = 0; t < terms.count; t++)
        kh_polys_push(pool, pieces, kh_poly_monomial(pool, rest->ring, terms.exponents + t * terms.width));
}

/* Those of degree 2 or more that are no terms. */
static void add_summands(kh_polys *pieces, kh_pool *pool, const kh_expression *node, const kh_ring *ring) {
    if (node->degree <= 1 || node->is_term)
        return;
    if (node->operation == KH_SUM) {
        for (long k = 0; k < node->count; k++)
            add_summands(pieces, pool, node->operands[k], ring);
        return;
    }
    kh_poly *piece = kh_expression_expand(pool, node, ring, NULL).terms.numerator;
    if (piece && !kh_poly_is_zero(piece))
        kh_polys_push(pool, pieces, piece);
}

bool kh_guess_typed_blocks(kh_structure *structure, kh_pool *pool, kh_guessing *given) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = given->problem;
    if (!share_a_sum(problem))
        return false;
    kh_polys *pieces = KH_NEW(scratch, kh_polys, problem->equation_count);
    for (long i = 0; i < problem->equation_count; i++) {
        if (problem->equations[i].typed)
            add_summands(pieces + i, scratch, problem->equations[i].typed, problem->variables);
        add_remainder(pieces + i, scratch, given->polys.at[i]);
    }
    return kh_blocks_from_pieces(structure, pool, given, pieces, "the summands as typed");
}

/* A monomial's coefficients in all the equations, up to a common factor. */
typedef struct {
    ulong inverse; /* of the first */
    uint64_t digest;
    long equations;
} column;

/* For each term of each equation, a number that those of degree 2 or more share if their columns are proportional and
 * have several entries; -1 for any other. Null if no two monomials share one. */
static long **classes_of(kh_pool *pool, const kh_guessing *given) {
    long n = given->polys.count, **classes = KH_NEW(pool, long *, n), count = 0, tied = 0;
    kh_prime prime = kh_prime_of(PRIME);
    kh_table *monomials = kh_table_new(pool, n), *ratios = kh_table_new(pool, 2);
    column *columns = NULL;
    for (long i = 0; i < n; i++) {
        const kh_terms *terms = given->terms + i;
        classes[i] = KH_NEW(pool, long, terms->count);
        for (long t = 0; t < terms->count; t++) {
            ulong residue;
            classes[i][t] = -1;
            if (kh_exponent_sum(terms->exponents + t * n, n) < 2 ||
                !kh_number_reduce(&residue, terms->coefficients + t, &prime) || !residue)
                continue;
            long m = classes[i][t] = kh_table_add(monomials, terms->exponents + t * n);
            if (m == count)
                KH_PUSH(pool, columns, count, (column){nmod_inv(residue, prime.mod), 0, 0});
            columns[m].digest =
                kh_mix(columns[m].digest + i * PRIME + nmod_mul(residue, columns[m].inverse, prime.mod));
            columns[m].equations++;
        }
    }
    long *numbers = KH_NEW(pool, long, count);
    for (long m = 0; m < count; m++) {
        uint64_t digest = columns[m].digest;
        tied += columns[m].equations > 1;
        numbers[m] = columns[m].equations > 1
                         ? kh_table_add(ratios, (int[]){(int)(uint32_t)digest, (int)(uint32_t)(digest >> 32)})
                         : -1;
    }
    for (long i = 0; i < n; i++)
        for (long t = 0; t < given->terms[i].count; t++)
            classes[i][t] = classes[i][t] < 0 ? -1 : numbers[classes[i][t]];
    return tied > ratios->count ? classes : NULL;
}

static kh_polys pieces_by_class(kh_pool *pool, const kh_poly *equation, const kh_terms *terms, const long *classes) {
    kh_polys pieces = {0};
    kh_table *seen = kh_table_new(pool, 1);
    for (long t = 0; t < terms->count; t++) {
        if (classes[t] < 0)
            continue;
        long k = kh_table_add(seen, &(int){(int)classes[t]});
        if (k == pieces.count)
            kh_polys_push(pool, &pieces, kh_poly_new(pool, equation->ring));
        kh_poly_add_scaled(pieces.at[k], kh_poly_monomial(pool, equation->ring, terms->exponents + t * terms->width),
                           terms->coefficients + t);
    }
    add_remainder(&pieces, pool, equation);
    return pieces;
}

bool kh_guess_ratio_blocks(kh_structure *structure, kh_pool *pool, kh_guessing *given) {
    KH_SCRATCH(scratch);
    long **classes = classes_of(scratch, given);
    if (!classes)
        return false;
    kh_polys *pieces = KH_NEW(scratch, kh_polys, given->polys.count);
    for (long i = 0; i < given->polys.count; i++)
        pieces[i] = pieces_by_class(scratch, given->polys.at[i], given->terms + i, classes[i]);
    return kh_blocks_from_pieces(structure, pool, given, pieces, "terms in a fixed ratio");
}
