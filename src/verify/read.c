/* From a certificate's JSON to a claim. */
#include "base/table.h"
#include "problem/square.h"
#include "verify/claim.h"

#include <limits.h>

enum { MAX_BOX_BITS = 200000, MAX_DECIMAL_EXPONENT_DIGITS = 6, MAX_ORDER = 1000000 };

static kh_status get(const kh_node **value, const kh_node *map, const char *key, kh_error *error) {
    *value = kh_node_get(map, key);
    return *value ? KH_OK : KH_FAIL(error, KH_INVALID, map->start, "the certificate lacks `%s` here", key);
}

static kh_status expect_list(const kh_node *node, long count, kh_error *error) {
    if (node->kind == KH_LIST && (count < 0 || node->count == count))
        return KH_OK;
    return count < 0 ? KH_FAIL(error, KH_INVALID, node->start, "a list must stand here")
                     : KH_FAIL(error, KH_INVALID, node->start, "a list of %ld must stand here", count);
}

static kh_status get_list(const kh_node **list, const kh_node *map, const char *key, long count, kh_error *error) {
    KH_TRY(get(list, map, key, error));
    return expect_list(*list, count, error);
}

static kh_status get_count(long *count, const kh_node *map, const char *key, kh_error *error) {
    const kh_node *node;
    KH_TRY(get(&node, map, key, error));
    return kh_node_integer(count, node, key, 0, 1L << 53, error);
}

/* The number that is checked is the midpoint of what was read, whatever the rounding. */
static kh_status read_decimal(arb_t out, const kh_node *node, kh_error *error) {
    const char *text = node->text, *at = text + (*text == '-');
    size_t whole = strspn(at, "0123456789"), exponent = 1;
    at += whole;
    if (*at == '.')
        at += 1 + strspn(at + 1, "0123456789");
    if (*at == 'e') {
        at += 1 + (at[1] == '-' || at[1] == '+');
        at += exponent = strspn(at, "0123456789");
    }
    if (!whole || *at || !exponent || exponent > MAX_DECIMAL_EXPONENT_DIGITS || at - text > MAX_BOX_BITS / 4 ||
        arb_set_str(out, text, 4 * (at - text) + 64))
        return KH_FAIL(error, KH_INVALID, node->start, "a decimal number must stand here");
    mag_zero(arb_radref(out));
    return KH_OK;
}

static kh_status read_box(kh_box *box, kh_pool *pool, const kh_node *node, const kh_problem *problem, kh_error *error) {
    KH_SCRATCH(scratch);
    long n = kh_problem_unknowns(problem);
    const kh_node *centre, *radii, *real;
    KH_TRY(get_count(&box->chart, node, "chart", error));
    if (box->chart >= kh_chart_count(problem))
        return KH_FAIL(error, KH_INVALID, node->start, "there is no chart %ld", box->chart);
    KH_TRY(get_list(&centre, node, "centre", n, error));
    KH_TRY(get_list(&radii, node, "radii", n, error));
    KH_TRY(get(&real, node, "real", error));
    bool is_real = false;
    if (!kh_node_is(real, "null"))
        KH_TRY(kh_node_boolean(&is_real, real, "real", error));
    *box = (kh_box){box->chart,
                    0,
                    kh_new_balls(pool, n),
                    kh_new_magnitudes(pool, n),
                    kh_node_is(real, "null") ? KH_CLAIMS_NOTHING
                    : is_real                ? KH_CLAIMS_REAL
                                             : KH_CLAIMS_NOT_REAL,
                    false,
                    KH_UNDECIDED_STABILITY};
    const kh_node *stable = kh_node_get(node, "stable");
    bool is_stable;
    if (stable) {
        KH_TRY(kh_node_boolean(&is_stable, stable, "stable", error));
        box->stability = is_stable ? KH_STABLE : KH_UNSTABLE;
    }
    if (kh_node_get(node, "zeros"))
        KH_TRY(kh_node_boolean(&box->claims_zeros, kh_node_get(node, "zeros"), "zeros", error));
    arb_ptr radius = acb_realref(kh_new_balls(scratch, 1));
    for (long j = 0; j < n; j++) {
        KH_TRY(expect_list(centre->items[j], 2, error));
        KH_TRY(read_decimal(acb_realref(box->centre + j), centre->items[j]->items[0], error));
        KH_TRY(read_decimal(acb_imagref(box->centre + j), centre->items[j]->items[1], error));
        KH_TRY(read_decimal(radius, radii->items[j], error));
        arb_get_mag(box->radii + j, radius);
        double needed = (double)acb_bits(box->centre + j) + fmax(0, -mag_get_d_log2_approx(box->radii + j));
        box->bits = KH_MAX(box->bits, lround(fmin(needed, MAX_BOX_BITS)));
    }
    return KH_OK;
}

static kh_status read_rational(fmpq_t out, const kh_node *node, kh_error *error) {
    const char *digits = node->text + (*node->text == '-'), *slash = digits + strspn(digits, "0123456789");
    bool is_fraction = *slash == '/' && strspn(slash + 1, "123456789") && !slash[1 + strspn(slash + 1, "0123456789")];
    if (slash == digits || (*slash && !is_fraction) || fmpq_set_str(out, node->text, 10))
        return KH_FAIL(error, KH_INVALID, node->start, "an exact number must stand here");
    fmpq_canonicalise(out);
    return KH_OK;
}

static kh_status read_polynomial(fmpq_poly_t out, const kh_node *list, kh_error *error) {
    KH_SCRATCH(scratch);
    fmpq *value = kh_new_rationals(scratch, 1);
    KH_TRY(expect_list(list, -1, error));
    for (long k = list->count - 1; k >= 0; k--) {
        KH_TRY(read_rational(value, list->items[k], error));
        fmpq_poly_set_coeff_fmpq(out, k, value);
    }
    return KH_OK;
}

static kh_status read_exact(const kh_exact **out, kh_pool *pool, const kh_node *node, const kh_problem *problem,
                            kh_error *error) {
    kh_exact *exact =
        kh_exact_new(pool, (kh_problem_has_values(problem) ? problem->variables : problem->coordinates)->size,
                     kh_problem_has_values(problem));
    const kh_node *form, *polynomial, *numerators;
    fmpq *value = kh_new_rationals(pool, 1);
    KH_TRY(get_list(&form, node, "form", exact->count, error));
    KH_TRY(get_list(&numerators, node, "numerators", exact->count, error));
    KH_TRY(get(&polynomial, node, "polynomial", error));
    KH_TRY(read_polynomial(exact->polynomial, polynomial, error));
    for (long j = 0; j < exact->count; j++) {
        KH_TRY(read_rational(value, form->items[j], error));
        fmpz_set(exact->form + j, fmpq_numref(value));
        KH_TRY(read_polynomial(exact->numerators + j, numerators->items[j], error));
        if (fmpq_poly_length(exact->numerators + j) >= fmpq_poly_length(exact->polynomial))
            return KH_FAIL(error, KH_INVALID, numerators->items[j]->start,
                           "a numerator must have a lower degree than the polynomial");
    }
    *out = exact;
    return KH_OK;
}

static kh_status read_functional(kh_functional *functional, kh_pool *pool, const kh_node *terms, long width,
                                 kh_error *error) {
    KH_SCRATCH(scratch);
    kh_table *orders = kh_table_new(scratch, width);
    KH_TRY(expect_list(terms, -1, error));
    if (!terms->count)
        return KH_FAIL(error, KH_INVALID, terms->start, "a functional needs a term");
    *functional = (kh_functional){terms->count, KH_NEW(pool, int, terms->count *width),
                                  kh_new_rational_polys(pool, terms->count)};
    for (long t = 0; t < terms->count; t++) {
        const kh_node *order, *weight;
        KH_TRY(get_list(&order, terms->items[t], "order", width, error));
        for (long j = 0, exponent; j < width; j++) {
            KH_TRY(kh_node_integer(&exponent, order->items[j], "order", 0, MAX_ORDER, error));
            functional->exponents[t * width + j] = (int)exponent;
        }
        if (kh_table_add(orders, functional->exponents + t * width) != t)
            return KH_FAIL(error, KH_INVALID, order->start, "the functional has this order twice");
        KH_TRY(get(&weight, terms->items[t], "weight", error));
        KH_TRY(read_polynomial(functional->weights + t, weight, error));
    }
    return KH_OK;
}

static kh_status read_duals(kh_duals *duals, kh_pool *pool, const kh_node *list, const kh_problem *problem, long format,
                            kh_error *error) {
    if (format < KH_MULTIPLE_FORMAT)
        return KH_FAIL(error, KH_INVALID, list->start, "a certificate of format %ld has no `multiple`", format);
    KH_TRY(expect_list(list, -1, error));
    *duals = (kh_duals){KH_NEW(pool, kh_dual, list->count), list->count};
    for (long i = 0; i < list->count; i++) {
        kh_dual *dual = duals->at + i;
        const kh_node *exact, *functionals;
        KH_TRY(get(&exact, list->items[i], "exact", error));
        KH_TRY(read_exact(&dual->points, pool, exact, problem, error));
        KH_TRY(get_count(&dual->multiplicity, list->items[i], "multiplicity", error));
        KH_TRY(get_list(&functionals, list->items[i], "functionals", dual->multiplicity, error));
        dual->functionals = KH_NEW(pool, kh_functional, dual->multiplicity);
        for (long k = 0; k < dual->multiplicity; k++)
            KH_TRY(read_functional(dual->functionals + k, pool, functionals->items[k], dual->points->count, error));
    }
    return KH_OK;
}

/* The first row of a trace sets its number of variables, which is -1 until then. */
static kh_status read_rows(kh_trace_rows *rows, long *variables, kh_pool *pool, const kh_node *matrix, const char *key,
                           kh_error *error) {
    const kh_node *list;
    KH_TRY(get_list(&list, matrix, key, -1, error));
    *rows = (kh_trace_rows){KH_NEW(pool, kh_trace_row, list->count), list->count};
    for (long i = 0; i < list->count; i++) {
        const kh_node *row = list->items[i];
        if (*variables < 0)
            *variables = KH_MAX(row->count - 1, 0);
        KH_TRY(expect_list(row, *variables + 1, error));
        KH_TRY(kh_node_integer(&rows->at[i].polynomial, row->items[0], key, 0, INT_MAX, error));
        rows->at[i].multiplier = KH_NEW(pool, int, *variables);
        for (long j = 0, exponent; j < *variables; j++) {
            KH_TRY(kh_node_integer(&exponent, row->items[j + 1], key, 0, MAX_ORDER, error));
            rows->at[i].multiplier[j] = (int)exponent;
        }
    }
    return KH_OK;
}

static kh_status read_primes(kh_many_primes *proof, kh_pool *pool, const kh_node *claim, long format, kh_error *error) {
    const kh_node *node, *moduli, *matrices;
    long number;
    KH_TRY(get(&node, claim, "primes", error));
    if (format < KH_PRIMES_FORMAT)
        return KH_FAIL(error, KH_INVALID, node->start, "a certificate of format %ld has no `primes`", format);
    KH_TRY(get_count(&number, node, "height", error));
    KH_TRY(get_list(&moduli, node, "moduli", -1, error));
    KH_TRY(get_list(&matrices, node, "trace", -1, error));
    *proof = (kh_many_primes){{KH_NEW(pool, kh_trace_matrix, matrices->count), matrices->count, -1},
                              KH_NEW(pool, ulong, moduli->count),
                              moduli->count,
                              .height = (double)number};
    for (long i = 0; i < moduli->count; i++) {
        KH_TRY(kh_node_integer(&number, moduli->items[i], "moduli", 2, INT_MAX, error));
        proof->primes[i] = (ulong)number;
    }
    for (long m = 0; m < matrices->count; m++) {
        kh_trace_matrix *matrix = proof->trace.matrices + m;
        KH_TRY(read_rows(&matrix->reducers, &proof->trace.variables, pool, matrices->items[m], "reducers", error));
        KH_TRY(read_rows(&matrix->rows, &proof->trace.variables, pool, matrices->items[m], "rows", error));
    }
    return KH_OK;
}

static kh_status read_verdict(kh_claim *claim, const kh_node *node, kh_error *error) {
    const kh_node *status, *upper, *source;
    kh_proof *proof = &claim->proof;
    KH_TRY(get(&status, node, "status", error));
    while (claim->status <= KH_PROVED && !kh_node_is(status, kh_proof_status_name(claim->status)))
        claim->status++;
    if (claim->status > KH_PROVED)
        return KH_FAIL(error, KH_INVALID, status->start, "unknown status");
    KH_TRY(get_count(&proof->lower, node, "lower", error));
    KH_TRY(get_count(&proof->real, node, "real", error));
    KH_TRY(get_count(&proof->nonreal, node, "nonreal", error));
    KH_TRY(get(&upper, node, "upper", error));
    if (kh_node_is(upper, "null"))
        return KH_OK;
    long bound;
    KH_TRY(get_count(&bound, node, "upper", error));
    KH_TRY(get(&source, node, "upper_from", error));
    proof->upper = (double)bound;
    while (proof->source < KH_BOUND_SOURCES && !kh_node_is(source, kh_bound_name(proof->source)))
        proof->source++;
    return proof->source < KH_BOUND_SOURCES
               ? KH_OK
               : KH_FAIL(error, KH_INVALID, source->start, "unknown source of an upper bound");
}

static kh_status read_reduction(kh_claim *claim, kh_pool *pool, const kh_node *node, long format, kh_error *error) {
    kh_claimed_reduction *reduction = KH_NEW(pool, kh_claimed_reduction, 1);
    const kh_node *equations;
    if (format < KH_REDUCED_FORMAT)
        return KH_FAIL(error, KH_INVALID, node->start, "a certificate of format %ld has no `reduction`", format);
    KH_TRY(get_list(&equations, node, "equations", -1, error));
    KH_TRY(kh_node_check_keys(node, "a reduction", (const char *[]){"equations", "factor_degree", "eliminated", NULL},
                              error));
    reduction->equations = KH_NEW(pool, long, reduction->equation_count = equations->count);
    for (long i = 0; i < equations->count; i++)
        KH_TRY(kh_node_integer(reduction->equations + i, equations->items[i], "equations", 0, KH_MAX_EQUATIONS, error));
    claim->reduction = reduction;
    KH_TRY(get_count(&reduction->factor_degree, node, "factor_degree", error));
    return get_count(&reduction->eliminated, node, "eliminated", error);
}

static kh_status read_partners(kh_claim *claim, kh_pool *pool, const kh_node *node, long format, kh_error *error) {
    const kh_node *list;
    KH_TRY(get_list(&list, node, "partners", -1, error));
    if (format < KH_VOLUME_FORMAT)
        return KH_FAIL(error, KH_INVALID, list->start, "a certificate of format %ld has no `partners`", format);
    if (claim->proof.source != KH_BY_MIXED_VOLUME)
        return KH_FAIL(error, KH_INVALID, list->start, "only a mixed volume has `partners`");
    long *partners = KH_NEW(pool, long, list->count);
    for (long j = 0; j < list->count; j++)
        KH_TRY(kh_node_integer(partners + j, list->items[j], "partners", 0, list->count - 1, error));
    for (long j = 0; j < list->count; j++)
        if (partners[partners[j]] != j)
            return KH_FAIL(error, KH_INVALID, list->items[j]->start, "this variable is not its partner's partner");
    claim->proof.partners = partners;
    claim->partner_count = list->count;
    return KH_OK;
}

kh_status kh_claim_read(kh_claim *claim, kh_pool *pool, const kh_node *node, const kh_problem *problem, long format,
                        kh_error *error) {
    const kh_node *boxes, *exact = kh_node_get(node, "exact"), *reduction = kh_node_get(node, "reduction");
    *claim = (kh_claim){.proof = {.upper = -1, .is_wanted = true}, .family_bound = -1};
    KH_TRY(kh_node_check_keys(node, "a claim",
                              (const char *[]){"status", "lower", "upper", "real", "nonreal", "upper_from", "reduction",
                                               "exact", "multiple", "primes", "partners", "boxes", NULL},
                              error));
    KH_TRY(read_verdict(claim, node, error));
    if (reduction)
        KH_TRY(read_reduction(claim, pool, reduction, format, error));
    if (kh_node_get(node, "partners"))
        KH_TRY(read_partners(claim, pool, node, format, error));
    if (kh_node_get(node, "multiple"))
        KH_TRY(read_duals(&claim->duals, pool, kh_node_get(node, "multiple"), problem, format, error));
    if (claim->proof.source == KH_BY_MANY_PRIMES)
        KH_TRY(read_primes(&claim->primes, pool, node, format, error));
    KH_TRY(get_list(&boxes, node, "boxes", -1, error));
    claim->boxes = KH_NEW(pool, kh_box, claim->box_count = boxes->count);
    for (long i = 0; i < boxes->count; i++)
        KH_TRY(read_box(claim->boxes + i, pool, boxes->items[i], problem, error));
    return exact ? read_exact(&claim->exact, pool, exact, problem, error) : KH_OK;
}
