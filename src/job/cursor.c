#include "job/cursor.h"

kh_status kh_failure_at(kh_status status, const kh_cursor *in, const char *at) {
    kh_error *error = in->parser->error;
    if (status != KH_OK && error && !error->line) {
        kh_place place = kh_node_place(in->node, at);
        error->line = place.line;
        error->column = place.column;
    }
    return status;
}

kh_status kh_past_limit(const kh_cursor *in, const char *at, const char *limit) {
    return KH_FAIL(in->parser->error, KH_LIMIT, kh_node_place(in->node, at), "%s", limit);
}

const kh_expression *kh_marked(const kh_cursor *in, const kh_expression *node, const char *at) {
    KH_PUSH(in->parser->graph->pool, in->parser->marks, in->parser->mark_count, (kh_mark){node, at});
    return node;
}

kh_status kh_marked_terms(kh_expansion *out, kh_pool *pool, const kh_parser *parser, const kh_expression *root,
                          const kh_node *scalar) {
    *out = kh_expression_expand(pool, root, parser->ring, parser->parameters->values);
    if (!out->obstacle)
        return KH_OK;
    const char *at = scalar->text;
    for (long i = parser->mark_count - 1; i >= 0; i--)
        if (parser->marks[i].node == out->culprit)
            at = parser->marks[i].at;
    return KH_FAIL(parser->error, out->obstacle == KH_DIVISION_BY_ZERO ? KH_INVALID : KH_LIMIT,
                   kh_node_place(scalar, at), "%s", kh_obstacle_phrase(out->obstacle));
}

kh_status kh_cursor_terms(kh_fraction *out, kh_pool *pool, const kh_cursor *in, const kh_expression *node) {
    kh_expansion expansion;
    kh_status status = kh_marked_terms(&expansion, pool, in->parser, node, in->node);
    *out = expansion.terms;
    return status;
}

kh_status kh_unexpected(const kh_cursor *in) {
    const char *at = in->token.start;
    if (in->token.kind == KH_TOKEN_END)
        return KH_REFUSE(in, at, *in->node->text ? "the polynomial ends too soon" : "a polynomial is missing here");
    if (*at == ',' && at > in->node->text && strspn(at - 1, "0123456789") && strspn(at + 1, "0123456789"))
        return KH_REFUSE(in, at, "a decimal comma: write a point, as in 1.5");
    if (kh_is_sign(in, ",;"))
        return KH_REFUSE(in, at, "one entry holds one polynomial; start a new entry after this `%c`", *at);
    if (kh_is_sign(in, ")]}"))
        return KH_REFUSE(in, at, "this bracket closes nothing");
    if (kh_is_sign(in, "!"))
        return KH_REFUSE(in, at, "`!=` stands only between the two sides of an entry of `equations`");
    if (in->token.kind == KH_TOKEN_NUMBER)
        return KH_REFUSE(in, at, "an operator is missing before this number");
    return KH_REFUSE(in, at, "`%.*s` cannot stand here in a polynomial", (int)KH_MIN(in->token.end - at, 40), at);
}

static kh_status add_pole(kh_cursor *in, const kh_expression *divisor, const char *at) {
    KH_SCRATCH(scratch);
    kh_parser *parser = in->parser;
    kh_expansion expansion;
    KH_TRY(kh_marked_terms(&expansion, scratch, parser, divisor, in->node));
    kh_poly *pole = expansion.terms.numerator;
    if (kh_poly_is_zero(pole))
        return KH_REFUSE(in, at, "division by zero");
    if (parser->parameters->names.count)
        kh_expressions_push(parser->pool, &parser->divisors, divisor);
    if (kh_poly_is_constant(pole))
        return KH_OK;
    if (parser->division == KH_BY_CONSTANTS)
        return KH_REFUSE(in, at, "only constants may divide here");
    kh_terms terms = kh_poly_terms(scratch, pole);
    if (terms.count == 1 && !kh_poly_is_real(pole))
        pole = kh_poly_monomial(scratch, parser->ring, terms.exponents);
    if (parser->division == KH_BY_REAL_POLYNOMIALS && !kh_poly_is_real(pole))
        return KH_REFUSE(in, at, "only monomials and real polynomials may divide here; multiply the equation through");
    kh_polys_push(parser->pool, &parser->poles, kh_poly_copy(parser->pool, pole));
    return KH_OK;
}

/* Where anything may divide, the poles are the typed factors: 1 + r, and not the terms of (1 + r)^180. */
kh_status kh_add_poles(kh_cursor *in, const kh_expression *divisor, const char *at) {
    KH_SCRATCH(scratch);
    kh_expressions factors = {0};
    if (in->parser->division == KH_BY_ANYTHING)
        kh_expression_factors(scratch, &factors, divisor);
    else
        kh_expressions_push(scratch, &factors, divisor);
    for (long i = 0; i < factors.count; i++)
        if (factors.at[i]->operation != KH_CONSTANT || kh_expression_is_zero(factors.at[i]))
            KH_TRY(add_pole(in, factors.at[i], at));
    return KH_OK;
}

kh_status kh_invert(const kh_expression **divisor, kh_cursor *in, const char *at) {
    KH_TRY(kh_add_poles(in, *divisor, at));
    *divisor = kh_marked(in, kh_expression_power(in->parser->graph, *divisor, -1), at);
    return KH_OK;
}

kh_status kh_whole_value(fmpz_t value, bool *is_whole, const kh_cursor *in, const kh_expression *node) {
    KH_SCRATCH(scratch);
    const kh_number *number = node && node->operation == KH_CONSTANT ? node->value : NULL;
    if (node && !number) {
        kh_fraction terms;
        KH_TRY(kh_cursor_terms(&terms, scratch, in, node));
        kh_number *constant = kh_new_numbers(scratch, 1);
        kh_poly_get_constant(constant, terms.numerator);
        number = !terms.denominator && kh_poly_is_constant(terms.numerator) ? constant : NULL;
    }
    if (!(*is_whole = number && kh_number_is_real(number) && fmpz_is_one(fmpq_denref(number->re))))
        return KH_OK;
    fmpz_set(value, fmpq_numref(number->re));
    if (in->parser->is_pinned && node->has_parameter)
        kh_expression_mark_parameters(in->parser->is_pinned, node);
    return KH_OK;
}

kh_status kh_read_integer(long *out, kh_cursor *in, const char *what) {
    KH_SCRATCH(scratch);
    const char *at = in->token.start;
    fmpz *whole = kh_new_integers(scratch, 1);
    kh_value value;
    bool is_whole;
    KH_TRY(kh_read_sum(&value, in));
    KH_TRY(kh_whole_value(whole, &is_whole, in, value.scalar));
    if (!is_whole)
        return KH_REFUSE(in, at, "%s must be a whole number", what);
    *out = fmpz_bits(whole) < 61 ? fmpz_get_si(whole) : 0;
    return fmpz_bits(whole) < 61 ? KH_OK : kh_past_limit(in, at, "this whole number is past the limit of 60 bits");
}
