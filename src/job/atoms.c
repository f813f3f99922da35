#include "job/atoms.h"

#include "base/limits.h"
#include "job/scope.h"

kh_status kh_parser_add_unknown(const kh_expression **out, kh_parser *parser, const char *name) {
    if (parser->ring->size >= KH_MAX_VARIABLES)
        return KH_FAIL(parser->error, KH_LIMIT, KH_NOWHERE,
                       "past the limit of %ld variables, with those that roots, angles and constants add",
                       KH_MAX_VARIABLES);
    kh_ring *ring = kh_ring_extended(parser->pool, parser->ring, 1);
    ring->names[ring->size - 1] = name ? name : kh_format(parser->pool, "#%ld", ring->size);
    parser->ring = ring;
    *out = kh_expression_input(parser->graph, KH_UNKNOWN, ring->size - 1);
    return KH_OK;
}

const kh_atom *kh_atom_of(const kh_parser *parser, long unknown) {
    for (long i = 0; parser->atoms && i < parser->atoms->count; i++)
        if (parser->atoms->at[i].unknown->index == unknown)
            return parser->atoms->at + i;
    return NULL;
}

static void pin(const kh_parser *parser, const kh_expression *node) {
    if (parser->is_pinned && node->has_parameter)
        kh_expression_mark_parameters(parser->is_pinned, node);
}

static bool are_equal(const kh_poly *earlier, const kh_poly *f) {
    KH_SCRATCH(scratch);
    return earlier && f ? kh_poly_equal(kh_poly_moved(scratch, f->ring, earlier, NULL), f) : earlier == f;
}

/* Two roots of one polynomial would make the cover reducible, so arguments are compared by their terms too. */
static kh_status atom_for(const kh_expression **out, kh_parser *parser, kh_atom_kind kind,
                          const kh_expression *argument, kh_fraction terms) {
    kh_atoms *atoms = parser->atoms;
    if (!atoms)
        return KH_FAIL(parser->error, KH_INVALID, KH_NOWHERE, "%s",
                       parser->ring->size ? "roots, angles and irrational constants need a job with no `variety`"
                                          : "a rational number must stand here; define any other under `let`");
    if (parser->prime && kind != KH_ATOM_LOGARITHM)
        return KH_FAIL(parser->error, KH_INVALID, KH_NOWHERE,
                       "roots, angles and irrational constants have no meaning modulo a prime");
    for (const kh_atom *atom = atoms->at; atom < atoms->at + atoms->count; atom++) {
        if (atom->kind != kind ||
            (atom->argument != argument && !(terms.numerator && are_equal(atom->terms.numerator, terms.numerator) &&
                                             are_equal(atom->terms.denominator, terms.denominator))))
            continue;
        if (atom->argument != argument) {
            pin(parser, argument);
            pin(parser, atom->argument);
        }
        *out = atom->unknown;
        return KH_OK;
    }
    KH_TRY(kh_parser_add_unknown(out, parser, NULL));
    KH_PUSH(parser->graph->pool, atoms->at, atoms->count, (kh_atom){kind, argument, *out, terms, atoms->text});
    return KH_OK;
}

kh_status kh_atom_pi(const kh_expression **out, kh_parser *parser) {
    return atom_for(out, parser, KH_ATOM_PI, NULL, (kh_fraction){0});
}

kh_status kh_atom_logarithm(const kh_expression **out, kh_parser *parser, const kh_expression *argument) {
    return atom_for(out, parser, KH_ATOM_LOGARITHM, argument, (kh_fraction){0});
}

static kh_expansion expansion_of(kh_pool *pool, const kh_parser *parser, const kh_expression *node) {
    return kh_expression_expand(pool, node, parser->ring, parser->parameters->values);
}

/* The root of a rational number is a Gaussian rational times that of a whole number with no small square in it. */
static kh_status root_of_number(const kh_expression **out, kh_parser *parser, const fmpq_t value) {
    KH_SCRATCH(scratch);
    kh_number *factor = kh_new_numbers(scratch, 2), *rest = factor + 1;
    fmpz *whole = fmpq_numref(rest->re);
    fmpq *part = fmpq_sgn(value) < 0 ? factor->im : factor->re;
    fmpz_mul(whole, fmpq_numref(value), fmpq_denref(value));
    fmpz_abs(whole, whole);
    fmpz_one(fmpq_numref(part));
    for (long p = 2; p < 1000 && !fmpz_is_zero(whole); p = (long)n_nextprime(p, 1))
        for (; fmpz_divisible_si(whole, p * p); fmpz_divexact_si(whole, whole, p * p))
            fmpq_mul_si(part, part, p);
    fmpq_div_fmpz(part, part, fmpq_denref(value));
    if (fmpz_is_square(whole)) {
        fmpz_sqrt(whole, whole);
        *out = kh_expression_constant(parser->graph, rest);
    } else {
        KH_TRY(atom_for(out, parser, KH_ATOM_ROOT, kh_expression_constant(parser->graph, rest), (kh_fraction){0}));
    }
    *out = kh_expression_scale(parser->graph, *out, factor);
    return KH_OK;
}

kh_status kh_atom_root(const kh_expression **out, kh_parser *parser, const kh_expression *argument) {
    kh_fraction terms = expansion_of(parser->graph->pool, parser, argument).terms;
    if (!terms.numerator || terms.denominator || !kh_poly_is_constant(terms.numerator) ||
        !kh_poly_is_real(terms.numerator))
        return atom_for(out, parser, KH_ATOM_ROOT, argument, terms);
    kh_number *value = kh_new_numbers(parser->graph->pool, 1);
    kh_poly_get_constant(value, terms.numerator);
    pin(parser, argument);
    return root_of_number(out, parser, value->re);
}

static kh_status cosine_of_turn(const kh_expression **out, kh_parser *parser, const fmpq_t multiple) {
    KH_SCRATCH(scratch);
    kh_number *angle = kh_new_numbers(scratch, 1);
    fmpz *above = fmpq_numref(angle->re), *below = fmpq_denref(angle->re);
    fmpz_mul_2exp(below, fmpq_denref(multiple), 1);
    fmpz_smod(above, fmpq_numref(multiple), below);
    fmpz_abs(above, above);
    fmpz_set(below, fmpq_denref(multiple));
    if (fmpz_cmp_si(below, 3) > 0)
        return atom_for(out, parser, KH_ATOM_TURN, kh_expression_constant(parser->graph, angle), (kh_fraction){0});
    /* By Niven's theorem no other cosine is rational. */
    static const long DOUBLED[] = {2, 0, 1, 0, -1, 0, -2};
    fmpq_set_si(angle->re, DOUBLED[fmpz_get_si(above) * 6 / fmpz_get_si(below)], 2);
    *out = kh_expression_constant(parser->graph, angle);
    return KH_OK;
}

/* The product of two points of the circle. */
static void turn_by(const kh_expression **point, kh_graph *graph, const kh_expression *const *other) {
    const kh_expression *minus = kh_expression_integer(graph, -1),
                        *cosine = kh_expression_add(
                            graph, kh_expression_mul(graph, point[0], other[0]),
                            kh_expression_product(
                                graph, (kh_expressions){(const kh_expression *[]){minus, point[1], other[1]}, 3}));
    point[1] = kh_expression_add(graph, kh_expression_mul(graph, point[0], other[1]),
                                 kh_expression_mul(graph, point[1], other[0]));
    point[0] = cosine;
}

static kh_status circle_of(const kh_expression **point, kh_parser *parser, kh_atom_kind cosine,
                           const kh_expression *argument, bool is_negated) {
    KH_TRY(atom_for(point, parser, cosine, argument, (kh_fraction){0}));
    KH_TRY(atom_for(point + 1, parser, cosine + 1, argument, (kh_fraction){0}));
    point[1] = kh_expression_mul(parser->graph, kh_expression_integer(parser->graph, is_negated ? -1 : 1), point[1]);
    return KH_OK;
}

/* A summand of an angle: a number times an unknown, or with -1 the number alone. */
static kh_status circle_of_term(const kh_expression **point, kh_parser *parser, long unknown, kh_number *factor) {
    KH_SCRATCH(scratch);
    kh_graph *graph = parser->graph;
    const kh_atom *atom = unknown < 0 ? NULL : kh_atom_of(parser, unknown);
    bool is_negative = fmpq_sgn(factor->re) < 0;
    if (atom) {
        fmpq *rest = kh_new_rationals(scratch, 1);
        fmpq_set_si(rest, 1, 2);
        fmpq_sub(rest, rest, factor->re);
        KH_TRY(cosine_of_turn(point, parser, factor->re));
        return cosine_of_turn(point + 1, parser, rest);
    }
    fmpq_abs(factor->re, factor->re);
    if (unknown < 0)
        return circle_of(point, parser, KH_ATOM_FIXED_COSINE, kh_expression_constant(graph, factor), is_negative);
    const char *name = parser->ring->names[unknown];
    if (!fmpz_is_one(fmpq_denref(factor->re)))
        return KH_FAIL(parser->error, KH_INVALID, KH_NOWHERE,
                       "an angle must be a whole multiple of `%s`; take this fraction of it as the unknown", name);
    if (fmpz_cmp_si(fmpq_numref(factor->re), KH_MAX_EXPONENT) > 0)
        return KH_FAIL(parser->error, KH_LIMIT, KH_NOWHERE, "the multiple of `%s` is past the limit of %d", name,
                       KH_MAX_EXPONENT);
    const kh_expression *once[2];
    KH_TRY(circle_of(once, parser, KH_ATOM_COSINE, kh_expression_input(graph, KH_UNKNOWN, unknown), is_negative));
    memcpy((void *)point, (void *)once, sizeof once);
    for (long multiple = fmpz_get_si(fmpq_numref(factor->re)), bit = (long)FLINT_BIT_COUNT(multiple) - 2; bit >= 0;
         bit--) {
        turn_by(point, graph, (const kh_expression *[]){point[0], point[1]});
        if (multiple >> bit & 1)
            turn_by(point, graph, once);
    }
    return KH_OK;
}

kh_status kh_atom_circle(const kh_expression **out, kh_parser *parser, const kh_expression *angle) {
    KH_SCRATCH(scratch);
    kh_fraction f = expansion_of(scratch, parser, angle).terms;
    bool is_linear = f.numerator && !f.denominator && kh_poly_degree(f.numerator) <= 1 && kh_poly_is_real(f.numerator);
    kh_terms terms = is_linear ? kh_poly_terms(scratch, f.numerator) : (kh_terms){0};
    out[0] = kh_expression_integer(parser->graph, 1);
    out[1] = kh_expression_integer(parser->graph, 0);
    pin(parser, angle);
    for (long t = 0; t < terms.count && is_linear; t++) {
        long unknown = terms.width - 1;
        while (unknown >= 0 && !terms.exponents[t * terms.width + unknown])
            unknown--;
        const kh_expression *point[2];
        if (!(is_linear = !kh_atom_of(parser, unknown) || kh_atom_of(parser, unknown)->kind == KH_ATOM_PI))
            break;
        KH_TRY(circle_of_term(point, parser, unknown, terms.coefficients + t));
        turn_by(out, parser->graph, point);
    }
    return is_linear ? KH_OK
                     : KH_FAIL(parser->error, KH_INVALID, KH_NOWHERE,
                               "an angle must be a rational number, plus a rational multiple of pi, plus whole "
                               "multiples of unknowns; any other is not algebraic");
}

/* `slopes` are those of the earlier atoms, and null where they are 0. */
static kh_status chain(const kh_expression **out, kh_parser *parser, const kh_expression *root,
                       const kh_expression *input, const kh_expression *const *slopes, long count) {
    KH_SCRATCH(scratch);
    kh_graph *graph = parser->graph;
    kh_walk walk = kh_walk_below(scratch, root);
    kh_expressions terms = {0};
    kh_expressions_push(scratch, &terms, kh_expression_derivative(graph, root, input));
    for (long i = 0; i < walk.nodes.count; i++) {
        const kh_atom *atom =
            walk.nodes.at[i]->operation == KH_UNKNOWN ? kh_atom_of(parser, walk.nodes.at[i]->index) : NULL;
        if (!atom || atom - parser->atoms->at >= count || !slopes[atom - parser->atoms->at])
            continue;
        KH_TRY(kh_scope_spend(parser, (double)walk.nodes.count, KH_NOWHERE));
        kh_expressions_push(scratch, &terms,
                            kh_expression_mul(graph, kh_expression_derivative(graph, root, atom->unknown),
                                              slopes[atom - parser->atoms->at]));
    }
    *out = kh_expression_sum(graph, terms);
    return kh_scope_spend(parser, (double)walk.nodes.count, KH_NOWHERE);
}

kh_status kh_total_derivative(const kh_expression **out, kh_parser *parser, const kh_expression *root,
                              const kh_expression *input) {
    KH_SCRATCH(scratch);
    kh_graph *graph = parser->graph;
    long count = parser->atoms ? parser->atoms->count : 0;
    const kh_expression **slopes = KH_NEW(scratch, const kh_expression *, count), *inner;
    bool *is_used = KH_NEW(scratch, bool, parser->ring->size);
    kh_expressions_mark_unknowns(is_used, (kh_expressions){&root, 1});
    for (long i = count - 1; i >= 0; i--)
        if (is_used[parser->atoms->at[i].unknown->index] && parser->atoms->at[i].kind <= KH_ATOM_LOGARITHM)
            kh_expressions_mark_unknowns(is_used, (kh_expressions){&parser->atoms->at[i].argument, 1});
    if (input->operation == KH_PARAMETER && parser->is_pinned && parser->is_pinned[input->index])
        return KH_FAIL(parser->error, KH_INVALID, KH_NOWHERE,
                       "this parameter stands in an exponent, an index, an angle or a constant root, so nothing can be "
                       "differentiated by it");
    for (long i = 0; i < count; i++) {
        const kh_atom *atom = parser->atoms->at + i;
        if (!is_used[atom->unknown->index] || atom->kind > KH_ATOM_SINE)
            continue;
        KH_TRY(chain(&inner, parser, atom->argument, input, slopes, i));
        if (kh_expression_is_zero(inner))
            continue;
        if (atom->kind == KH_ATOM_ROOT)
            kh_polys_push(parser->pool, &parser->poles,
                          kh_poly_variable(parser->pool, parser->ring, atom->unknown->index));
        slopes[i] = atom->kind == KH_ATOM_ROOT
                        ? kh_expression_quotient(graph, kh_expression_mul_2exp(graph, inner, -1), atom->unknown)
                    : atom->kind == KH_ATOM_LOGARITHM ? kh_expression_quotient(graph, inner, atom->argument)
                    : atom->kind == KH_ATOM_SINE
                        ? atom[-1].unknown
                        : kh_expression_mul(graph, kh_expression_integer(graph, -1), atom[1].unknown);
    }
    return chain(out, parser, root, input, slopes, count);
}
