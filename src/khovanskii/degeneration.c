/* Members are expanded by Horner's rule, and equal parts are shared. For minors that is Laplace's expansion. */
#include "khovanskii/degeneration.h"

#include "base/checkpoint.h"
#include "basis/valuation.h"

/* sign * t^power * monomial * part, where a constant part is given by its value. */
typedef struct {
    const int *monomial;
    long power, part; /* numbers in their tables, or -1 for t^0 and for a constant */
    int sign;
    const kh_number *value;
} summand;

typedef struct {
    kh_terms terms;
    summand *summands;
    long count;
} part;

typedef struct {
    kh_pool *pool;
    const long *weight;
    kh_table *powers, *supports;
    long *last_parts; /* with each support */
    part *parts;      /* each after those that it reads */
    long support_count, part_count;
} expansion;

static const int *exponents_of(kh_terms terms, long i) {
    return terms.exponents + i * terms.width;
}

static long least_weight(const expansion *all, kh_terms terms) {
    long least = LONG_MAX;
    for (long i = 0; i < terms.count; i++)
        least = KH_MIN(least, kh_weight_of(all->weight, exponents_of(terms, i), terms.width));
    return least;
}

/* The width for a constant. */
static long first_variable(kh_terms terms, long i) {
    long j = 0;
    while (j < terms.width && !exponents_of(terms, i)[j])
        j++;
    return j;
}

/* The terms that start with a variable, over its highest power that divides them all. */
static kh_terms cofactor(int *monomial, kh_pool *pool, kh_terms terms, const long *firsts, long variable) {
    long count = 0;
    int least = INT_MAX;
    for (long i = 0; i < terms.count; i++)
        count += firsts[i] == variable;
    kh_terms chosen = kh_terms_new(pool, count, terms.width);
    for (long i = 0, next = 0; i < terms.count; i++) {
        if (firsts[i] != variable)
            continue;
        memcpy(chosen.exponents + next * terms.width, exponents_of(terms, i), terms.width * sizeof(int));
        kh_number_set(chosen.coefficients + next++, terms.coefficients + i);
        least = variable < terms.width ? KH_MIN(least, exponents_of(terms, i)[variable]) : 0;
    }
    for (long i = 0; least && i < count; i++)
        chosen.exponents[i * terms.width + variable] -= monomial[variable] = least;
    return chosen;
}

static bool are_equal(kh_terms a, kh_terms b) {
    for (long i = 0; i < KH_MIN(a.count, b.count); i++)
        if (!kh_number_equal(a.coefficients + i, b.coefficients + i))
            return false;
    return a.count == b.count && memcmp(a.exponents, b.exponents, a.count * a.width * sizeof(int)) == 0;
}

static long part_for(expansion *all, kh_terms terms);

static summand summand_for(expansion *all, kh_terms terms, const long *firsts, long variable) {
    int *monomial = KH_NEW(all->pool, int, terms.width);
    kh_terms rest = cofactor(monomial, all->pool, terms, firsts, variable);
    long power = kh_weight_of(all->weight, monomial, terms.width) + least_weight(all, rest) - least_weight(all, terms);
    summand found = {monomial, power ? kh_table_add(all->powers, (int[]){(int)(power >> 31), power & INT_MAX}) : -1, -1,
                     KH_PLUS, rest.coefficients};
    if (rest.count == 1 && first_variable(rest, 0) == rest.width)
        return found;
    if (fmpq_sgn(rest.coefficients->re) < 0)
        found.sign = KH_MINUS;
    for (long i = 0; found.sign == KH_MINUS && i < rest.count; i++)
        kh_number_neg(rest.coefficients + i, rest.coefficients + i);
    found.part = part_for(all, rest);
    return found;
}

static long part_for(expansion *all, kh_terms terms) {
    KH_SCRATCH(scratch);
    long support = kh_table_add(
        all->supports, &(int){(int)(kh_digest(0, terms.exponents, terms.count * terms.width * sizeof(int)) & INT_MAX)});
    if (support == all->support_count)
        KH_PUSH(all->pool, all->last_parts, all->support_count, -1);
    else if (all->last_parts[support] >= 0 && are_equal(all->parts[all->last_parts[support]].terms, terms))
        return all->last_parts[support];
    long *firsts = KH_NEW(scratch, long, terms.count);
    bool *is_first = KH_NEW(scratch, bool, terms.width + 1);
    for (long i = 0; i < terms.count; i++)
        is_first[firsts[i] = first_variable(terms, i)] = true;
    part fresh = {terms, NULL, 0};
    for (long variable = 0; variable <= terms.width; variable++)
        if (is_first[variable])
            KH_PUSH(all->pool, fresh.summands, fresh.count, summand_for(all, terms, firsts, variable));
    KH_PUSH(all->pool, all->parts, all->part_count, fresh);
    return all->last_parts[support] = all->part_count - 1;
}

static kh_wire part_wire(kh_circuit *circuit, const part *whole, const kh_wire *wires, const kh_wire *unknowns) {
    KH_SCRATCH(scratch);
    kh_term *terms = KH_NEW(scratch, kh_term, whole->count);
    for (long i = 0; i < whole->count; i++) {
        summand term = whole->summands[i];
        kh_wire factor = kh_monomial_wire(circuit, term.monomial, circuit->unknowns, unknowns);
        if (term.power >= 0)
            factor = kh_product(circuit, factor, kh_input(circuit, 0, circuit->unknowns + term.power));
        terms[i] =
            term.part < 0 ? kh_scaled(circuit, term.value, factor) : (kh_term){term.sign, factor, wires[term.part]};
    }
    return kh_sum(circuit, terms, whole->count);
}

kh_anderson_family kh_anderson_family_new(kh_pool *pool, kh_polys members, const long *weight) {
    KH_SCRATCH(scratch);
    expansion all = {pool, weight, kh_table_new(scratch, 2), kh_table_new(scratch, 1), .part_count = 0};
    long *roots = KH_NEW(scratch, long, members.count);
    for (long g = 0; g < members.count; g++)
        roots[g] = part_for(&all, kh_poly_terms(pool, members.at[g]));
    if (!all.powers->count)
        return (kh_anderson_family){0};
    kh_anderson_family family = {kh_circuit_new(pool, members.at[0]->ring->size, all.powers->count),
                                 KH_NEW(pool, kh_wire, members.count), KH_NEW(pool, double, all.powers->count)};
    for (long p = 0; p < all.powers->count; p++)
        family.powers[p] = 0x1p31 * kh_table_key(all.powers, p)[0] + kh_table_key(all.powers, p)[1];
    kh_wire *wires = KH_NEW(scratch, kh_wire, all.part_count);
    const kh_wire *unknowns = kh_circuit_unknowns(family.circuit);
    for (long i = 0; i < all.part_count; i++)
        wires[i] = part_wire(family.circuit, all.parts + i, wires, unknowns);
    for (long g = 0; g < members.count; g++)
        family.members[g] = wires[roots[g]];
    return family;
}
