#include "job/parser.h"

#include "base/limits.h"
#include "job/token.h"

typedef struct {
    kh_parser *parser;
    const kh_node *node;
    kh_token token;
    long depth;
} cursor;

#define REFUSE(in, at, ...) KH_FAIL((in)->parser->error, KH_INVALID, kh_node_place((in)->node, at), __VA_ARGS__)

static void advance(cursor *in) {
    in->token = kh_token_read(in->token.end);
}

static bool is_sign(const cursor *in, const char *signs) {
    return in->token.kind == KH_TOKEN_SIGN && strchr(signs, in->token.sign);
}

static kh_status past_limit(const cursor *in, const char *at, const char *limit) {
    return KH_FAIL(in->parser->error, KH_LIMIT, kh_node_place(in->node, at), "%s", limit);
}

static const kh_expression *marked(const cursor *in, const kh_expression *node, const char *at) {
    KH_PUSH(in->parser->graph->pool, in->parser->marks, in->parser->mark_count, (kh_mark){node, at});
    return node;
}

static kh_status expand(kh_expansion *out, kh_pool *pool, const kh_parser *parser, const kh_expression *root,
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

static kh_status unexpected(const cursor *in) {
    const char *at = in->token.start;
    if (in->token.kind == KH_TOKEN_END)
        return REFUSE(in, at, *in->node->text ? "the polynomial ends too soon" : "a polynomial is missing here");
    if (*at == ',' && at > in->node->text && strspn(at - 1, "0123456789") && strspn(at + 1, "0123456789"))
        return REFUSE(in, at, "a decimal comma: write a point, as in 1.5");
    if (is_sign(in, ",;"))
        return REFUSE(in, at, "one entry holds one polynomial; start a new entry after this `%c`", *at);
    if (is_sign(in, ")]}"))
        return REFUSE(in, at, "this bracket closes nothing");
    if (in->token.kind == KH_TOKEN_NUMBER)
        return REFUSE(in, at, "an operator is missing before this number");
    return REFUSE(in, at, "`%.*s` cannot stand here in a polynomial", (int)KH_MIN(in->token.end - at, 40), at);
}

static kh_names names_of(const kh_ring *ring) {
    return (kh_names){ring->names, ring->size};
}

static bool is_named(const kh_parser *parser, const char *name) {
    return kh_ring_find(parser->ring, name) >= 0 || kh_names_find(parser->parameters->names, name) >= 0;
}

static kh_status read_number(const kh_expression **out, cursor *in) {
    KH_SCRATCH(scratch);
    const char *at = in->token.start, *end = in->token.end;
    char *digits = KH_NEW(scratch, char, end - at + 1);
    long count = 0, power = 0;
    for (bool is_decimal = false; at < end && (*at | 0x20) != 'e'; at++) {
        if (*at != '.')
            digits[count++] = *at;
        power -= is_decimal;
        is_decimal |= *at == '.';
    }
    if (at < end) {
        const char *letter = kh_format(scratch, "%c", *at), *name = kh_format(scratch, "%.*s", (int)(end - at), at);
        if (is_named(in->parser, letter) || is_named(in->parser, name))
            return REFUSE(
                in, at,
                "`%s` is a name in this job, so this number is ambiguous: write a `*` before it, or a power of 10",
                is_named(in->parser, letter) ? letter : name);
        long size = strtol(at + strcspn(at, "0123456789"), NULL, 10);
        power += (strchr("+0123456789", at[1]) ? 1 : -1) * KH_MIN(size, 1L << 40);
    }
    if ((double)(count + labs(power)) * log2(10) > KH_MAX_NUMBER_BITS)
        return past_limit(in, in->token.start, kh_obstacle_phrase(KH_NUMBER_TOO_LONG));
    kh_number *value = kh_new_numbers(scratch, 1);
    fmpz *scale = kh_new_integers(scratch, 1);
    fmpz_set_str(fmpq_numref(value->re), digits, 10);
    fmpz_set_ui(scale, 10);
    fmpz_pow_ui(scale, scale, labs(power));
    (power < 0 ? fmpq_div_fmpz : fmpq_mul_fmpz)(value->re, value->re, scale);
    *out = kh_expression_constant(in->parser->graph, value);
    return KH_OK;
}

static kh_status read_name(const kh_expression **out, cursor *in) {
    KH_SCRATCH(scratch);
    const kh_parser *parser = in->parser;
    const char *name = in->token.word, *at = in->token.start;
    long variable = kh_names_find(names_of(parser->ring), name),
         parameter = kh_names_find(parser->parameters->names, name);
    if (variable >= 0 || parameter >= 0) {
        *out = variable >= 0 ? kh_expression_input(parser->graph, KH_UNKNOWN, variable)
                             : kh_expression_input(parser->graph, KH_PARAMETER, parameter);
        return KH_OK;
    }
    if (kh_name_is_imaginary_unit(name)) {
        kh_number *unit = kh_new_numbers(scratch, 1);
        fmpq_one(unit->im);
        *out = kh_expression_constant(parser->graph, unit);
        return KH_OK;
    }
    if (kh_name_is_function(name))
        return REFUSE(in, at, "`%s` is a function, and only polynomials can be solved", name);
    kh_text *product = kh_text_new(scratch);
    if (kh_name_is_glued(product, name, names_of(parser->ring)))
        return REFUSE(in, at, "unknown name `%s`; a product is written %s", name, product->data);
    if (at == kh_token_read(in->node->text).start && kh_token_read(in->token.end).sign == '=')
        return REFUSE(in, at, "unknown name `%s`; if it is a label, leave out `%s =`", name, name);
    return REFUSE(
        in, at, parser->ring->size ? "unknown name `%s`" : "`%s` is no parameter, and a number must stand here", name);
}

static kh_status read_sum(const kh_expression **out, cursor *in);
static kh_status read_factor(const kh_expression **out, cursor *in);

static kh_status read_bracket(const kh_expression **out, cursor *in) {
    if (!is_sign(in, "([{"))
        return unexpected(in);
    const char *opening = in->token.start, *closing = in->token.sign == '(' ? ")" : in->token.sign == '[' ? "]" : "}";
    advance(in);
    KH_TRY(read_sum(out, in));
    if (is_sign(in, closing))
        return KH_OK;
    if (in->token.kind != KH_TOKEN_END && !is_sign(in, ")]}="))
        return unexpected(in);
    return REFUSE(in, opening, "this bracket is never closed: `%s` is missing", closing);
}

static kh_status add_pole(cursor *in, const kh_expression *divisor, const char *at) {
    KH_SCRATCH(scratch);
    kh_parser *parser = in->parser;
    kh_expansion expansion;
    KH_TRY(expand(&expansion, scratch, parser, divisor, in->node));
    kh_poly *pole = expansion.terms.numerator;
    if (kh_poly_is_zero(pole))
        return REFUSE(in, at, "division by zero");
    if (kh_poly_is_constant(pole))
        return KH_OK;
    if (parser->division == KH_BY_CONSTANTS)
        return REFUSE(in, at, "only constants may divide here");
    kh_terms terms = kh_poly_terms(scratch, pole);
    if (terms.count == 1 && !kh_poly_is_real(pole))
        pole = kh_poly_monomial(scratch, parser->ring, terms.exponents);
    if (parser->division == KH_BY_REAL_POLYNOMIALS && !kh_poly_is_real(pole))
        return REFUSE(in, at, "only monomials and real polynomials may divide here; multiply the equation through");
    kh_polys_push(parser->pool, &parser->poles, kh_poly_copy(parser->pool, pole));
    return KH_OK;
}

/* Where anything may divide, the poles are the typed factors: 1 + r, and not the terms of (1 + r)^180. */
static kh_status invert(const kh_expression **divisor, cursor *in, const char *at) {
    KH_SCRATCH(scratch);
    kh_expressions factors = {0};
    if (in->parser->division == KH_BY_ANYTHING)
        kh_expression_factors(scratch, &factors, *divisor);
    else
        kh_expressions_push(scratch, &factors, *divisor);
    for (long i = 0; i < factors.count; i++)
        if (factors.at[i]->operation != KH_CONSTANT || kh_expression_is_zero(factors.at[i]))
            KH_TRY(add_pole(in, factors.at[i], at));
    *divisor = marked(in, kh_expression_power(in->parser->graph, *divisor, -1), at);
    return KH_OK;
}

static kh_status read_quotient(const kh_expression **out, cursor *in) {
    const kh_expression *divisor;
    advance(in);
    KH_TRY(read_bracket(out, in));
    advance(in);
    const char *at = in->token.start;
    KH_TRY(read_bracket(&divisor, in));
    KH_TRY(invert(&divisor, in, at));
    *out = marked(in, kh_expression_mul(in->parser->graph, *out, divisor), at);
    return KH_OK;
}

/* Leaves `value` as it is unless the node is a constant, once the parameters have their values. */
static kh_status evaluate(kh_number *value, bool *is_constant, cursor *in, const kh_expression *node) {
    KH_SCRATCH(scratch);
    if ((*is_constant = node->operation == KH_CONSTANT)) {
        kh_number_set(value, node->value);
        return KH_OK;
    }
    kh_expansion expansion;
    KH_TRY(expand(&expansion, scratch, in->parser, node, in->node));
    if ((*is_constant = !expansion.terms.denominator && kh_poly_is_constant(expansion.terms.numerator)))
        kh_poly_get_constant(value, expansion.terms.numerator);
    if (in->parser->is_pinned)
        kh_expression_mark_parameters(in->parser->is_pinned, node);
    return KH_OK;
}

static kh_status read_exponent(long *exponent, cursor *in) {
    KH_SCRATCH(scratch);
    kh_number *value = kh_new_numbers(scratch, 1);
    const char *at = in->token.start;
    bool is_whole;
    if (in->token.kind == KH_TOKEN_SUPERSCRIPT) {
        is_whole = fmpz_set_str(fmpq_numref(value->re), in->token.word, 10) == 0;
        advance(in);
    } else {
        const kh_expression *power;
        advance(in);
        at = in->token.start;
        KH_TRY(read_factor(&power, in));
        KH_TRY(evaluate(value, &is_whole, in, power));
    }
    if (!is_whole || !kh_number_is_real(value) || !fmpz_is_one(fmpq_denref(value->re)))
        return REFUSE(in, at, "an exponent must be a whole number");
    if (fabs(fmpq_get_d(value->re)) > KH_MAX_EXPONENT || fmpq_height_bits(value->re) > 32)
        return past_limit(in, at, "the exponent is past the limit of " KH_SPELLED(KH_MAX_EXPONENT));
    *exponent = fmpz_get_si(fmpq_numref(value->re));
    return KH_OK;
}

static kh_status read_power(const kh_expression **out, cursor *in) {
    kh_token_kind kind = in->token.kind;
    KH_TRY((kind == KH_TOKEN_NUMBER     ? read_number
            : kind == KH_TOKEN_NAME     ? read_name
            : kind == KH_TOKEN_FRACTION ? read_quotient
                                        : read_bracket)(out, in));
    advance(in);
    if (!is_sign(in, "^") && in->token.kind != KH_TOKEN_SUPERSCRIPT)
        return KH_OK;
    const char *at = in->token.start;
    long exponent;
    KH_TRY(read_exponent(&exponent, in));
    if (exponent < 0)
        KH_TRY(invert(out, in, at));
    *out = marked(in, kh_expression_power(in->parser->graph, *out, labs(exponent)), at);
    return KH_OK;
}

/* A product takes the sign into its coefficient, and so becomes a new node at the old place. */
static const kh_expression *negated(const cursor *in, const kh_expression *node) {
    const kh_parser *parser = in->parser;
    const kh_expression *negative = kh_expression_mul(parser->graph, kh_expression_integer(parser->graph, -1), node);
    long last = parser->mark_count - 1;
    return last >= 0 && parser->marks[last].node == node ? marked(in, negative, parser->marks[last].at) : negative;
}

static kh_status read_factor(const kh_expression **out, cursor *in) {
    if (++in->depth > KH_MAX_NESTING)
        return past_limit(in, in->token.start,
                          "the nesting is past the limit of " KH_SPELLED(KH_MAX_NESTING) " levels");
    bool is_negative = false;
    for (; is_sign(in, "+-"); advance(in))
        is_negative ^= is_sign(in, "-");
    KH_TRY(read_power(out, in));
    if (is_negative)
        *out = negated(in, *out);
    in->depth--;
    return KH_OK;
}

static kh_status read_product(const kh_expression **out, cursor *in) {
    KH_SCRATCH(scratch);
    kh_expressions factors = {0};
    const char *at = NULL;
    KH_TRY(read_factor(out, in));
    kh_expressions_push(scratch, &factors, *out);
    while (is_sign(in, "*/([{") || in->token.kind == KH_TOKEN_NAME || in->token.kind == KH_TOKEN_FRACTION) {
        bool divides = is_sign(in, "/");
        if (is_sign(in, "*/"))
            advance(in);
        at = in->token.start;
        KH_TRY(read_factor(out, in));
        if (divides)
            KH_TRY(invert(out, in, at));
        kh_expressions_push(scratch, &factors, *out);
    }
    if (at)
        *out = marked(in, kh_expression_product(in->parser->graph, factors), at);
    return KH_OK;
}

static kh_status read_sum(const kh_expression **out, cursor *in) {
    KH_SCRATCH(scratch);
    kh_expressions summands = {0};
    const char *at;
    do {
        at = in->token.start;
        KH_TRY(read_product(out, in));
        kh_expressions_push(scratch, &summands, *out);
    } while (is_sign(in, "+-"));
    if (summands.count > 1)
        *out = marked(in, kh_expression_sum(in->parser->graph, summands), at);
    return KH_OK;
}

static kh_status read_equation(const kh_expression **out, cursor *in) {
    KH_TRY(read_sum(out, in));
    if (is_sign(in, "=")) {
        const kh_expression *right;
        advance(in);
        KH_TRY(read_sum(&right, in));
        *out = kh_expression_add(in->parser->graph, *out, negated(in, right));
    }
    bool is_closed = is_sign(in, ",;") || (in->token.kind == KH_TOKEN_UNKNOWN && strchr(".:", *in->token.start));
    if (is_closed && kh_token_read(in->token.end).kind == KH_TOKEN_END)
        advance(in);
    return in->token.kind == KH_TOKEN_END ? KH_OK : unexpected(in);
}

static kh_status blamed(kh_status status, const kh_parser *parser, const kh_node *scalar) {
    return scalar->source ? kh_source_blame(scalar->source, status, parser->error) : status;
}

kh_status kh_parse(const kh_expression **out, kh_parser *parser, const kh_node *scalar) {
    KH_TRY(kh_expect_text(scalar, parser->error));
    parser->mark_count = 0;
    return blamed(read_equation(out, &(cursor){parser, scalar, kh_token_read(scalar->text), 0}), parser, scalar);
}

static kh_status check_residues(const kh_parser *parser, const kh_poly *f, kh_place place) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    for (long i = 0; i < terms.count; i++) {
        if (!kh_number_is_real(terms.coefficients + i))
            return KH_FAIL(parser->error, KH_INVALID, place, "the imaginary unit has no meaning modulo a prime");
        if (fmpz_fdiv_ui(fmpq_denref(terms.coefficients[i].re), parser->prime) == 0)
            return KH_FAIL(parser->error, KH_INVALID, place, "the prime %lu divides a denominator", parser->prime);
    }
    return KH_OK;
}

kh_status kh_parsed_terms(kh_expansion *out, const kh_parser *parser, const kh_expression *root,
                          const kh_node *scalar) {
    kh_status status = expand(out, parser->pool, parser, root, scalar);
    if (status == KH_OK && parser->prime)
        status = check_residues(parser, out->terms.numerator, kh_node_place(scalar, scalar->text));
    return blamed(status, parser, scalar);
}

kh_status kh_parse_terms(kh_fraction *out, kh_parser *parser, const kh_node *scalar) {
    const kh_expression *root;
    kh_expansion expansion;
    KH_TRY(kh_parse(&root, parser, scalar));
    KH_TRY(kh_parsed_terms(&expansion, parser, root, scalar));
    *out = expansion.terms;
    return KH_OK;
}

kh_status kh_parse_number(kh_number *out, const kh_parser *parser, const kh_node *scalar) {
    KH_SCRATCH(scratch);
    if (scalar->kind != KH_SCALAR)
        return KH_FAIL(parser->error, KH_INVALID, scalar->start, "a number must stand here");
    kh_parser constants = {.pool = scratch,
                           .graph = kh_graph_new(scratch),
                           .error = parser->error,
                           .ring = kh_ring_new(scratch, 0, NULL),
                           .parameters = parser->parameters,
                           .prime = parser->prime};
    kh_fraction value;
    KH_TRY(kh_parse_terms(&value, &constants, scalar));
    kh_poly_get_constant(out, value.numerator);
    return KH_OK;
}
