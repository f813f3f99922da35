#include "job/parser.h"

#include "base/limits.h"
#include "job/cursor.h"
#include "job/token.h"

static bool is_named(const kh_parser *parser, const char *name) {
    return kh_scope_find(parser->scope, name) || kh_ring_find(parser->ring, name) >= 0 ||
           kh_names_find(parser->parameters->names, name) >= 0;
}

static kh_status read_number(const kh_expression **out, kh_cursor *in) {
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
            return KH_REFUSE(
                in, at,
                "`%s` is a name in this job, so this number is ambiguous: write a `*` before it, or a power of 10",
                is_named(in->parser, letter) ? letter : name);
        long size = strtol(at + strcspn(at, "0123456789"), NULL, 10);
        power += (strchr("+0123456789", at[1]) ? 1 : -1) * KH_MIN(size, 1L << 40);
    }
    if ((double)(count + labs(power)) * log2(10) > KH_MAX_NUMBER_BITS)
        return kh_past_limit(in, in->token.start, kh_obstacle_phrase(KH_NUMBER_TOO_LONG));
    kh_number *value = kh_new_numbers(scratch, 1);
    fmpz *scale = kh_new_integers(scratch, 1);
    fmpz_set_str(fmpq_numref(value->re), digits, 10);
    fmpz_set_ui(scale, 10);
    fmpz_pow_ui(scale, scale, labs(power));
    (power < 0 ? fmpq_div_fmpz : fmpq_mul_fmpz)(value->re, value->re, scale);
    *out = kh_expression_constant(in->parser->graph, value);
    return KH_OK;
}

static kh_status read_factor(kh_value *out, kh_cursor *in);

static kh_status read_bracket(kh_value *out, kh_cursor *in) {
    KH_SCRATCH(scratch);
    if (!kh_is_sign(in, "([{"))
        return kh_unexpected(in);
    const char *opening = in->token.start, *closing = in->token.sign == '(' ? ")" : in->token.sign == '[' ? "]" : "}";
    kh_value *items = NULL;
    long count = 0;
    do {
        kh_advance(in);
        KH_TRY(kh_read_sum(out, in));
        if (*closing == ']')
            KH_PUSH(scratch, items, count, *out);
    } while (count && kh_is_sign(in, ","));
    if (kh_is_sign(in, closing))
        return count > 1 || (count && out->rows)
                   ? kh_failure_at(kh_value_list(out, in->parser, items, count, KH_NOWHERE), in, opening)
                   : KH_OK;
    if (in->token.kind != KH_TOKEN_END && !kh_is_sign(in, ")]}="))
        return kh_unexpected(in);
    return KH_REFUSE(in, opening, "this bracket is never closed: `%s` is missing", closing);
}

static kh_status invert_value(kh_value *divisor, kh_cursor *in, const char *at) {
    return divisor->rows ? KH_REFUSE(in, at, "only a scalar can divide; multiply the equation by this instead")
                         : kh_invert(&divisor->scalar, in, at);
}

static kh_status read_quotient(kh_value *out, kh_cursor *in) {
    kh_value divisor;
    kh_advance(in);
    KH_TRY(read_bracket(out, in));
    kh_advance(in);
    const char *at = in->token.start;
    KH_TRY(read_bracket(&divisor, in));
    KH_TRY(invert_value(&divisor, in, at));
    KH_TRY_AT(in, at, kh_value_product(out, in->parser, *out, divisor, KH_NOWHERE));
    kh_marked(in, out->scalar, at);
    return KH_OK;
}

static kh_status read_exponent(long *exponent, kh_cursor *in) {
    KH_SCRATCH(scratch);
    fmpz *value = kh_new_integers(scratch, 1);
    const char *at = in->token.start;
    bool is_whole;
    if (in->token.kind == KH_TOKEN_SUPERSCRIPT) {
        is_whole = fmpz_set_str(value, in->token.word, 10) == 0;
        kh_advance(in);
    } else {
        kh_value power;
        kh_advance(in);
        at = in->token.start;
        KH_TRY(read_factor(&power, in));
        KH_TRY(kh_whole_value(value, &is_whole, in, power.scalar));
    }
    if (!is_whole)
        return KH_REFUSE(in, at,
                         "an exponent must be a whole number; for a half there is sqrt, and for x^(1/3) a new unknown "
                         "y with y^3 = x");
    if (fmpz_bits(value) > 32 || labs(fmpz_get_si(value)) > KH_MAX_EXPONENT)
        return kh_past_limit(in, at, "the exponent is past the limit of " KH_SPELLED(KH_MAX_EXPONENT));
    *exponent = fmpz_get_si(value);
    return KH_OK;
}

static kh_status read_power(kh_value *out, kh_cursor *in) {
    kh_token_kind kind = in->token.kind;
    *out = (kh_value){0};
    KH_TRY(kind == KH_TOKEN_NUMBER ? read_number(&out->scalar, in)
                                   : (kind == KH_TOKEN_NAME       ? kh_read_name
                                      : kind == KH_TOKEN_FRACTION ? read_quotient
                                                                  : read_bracket)(out, in));
    kh_advance(in);
    if (!kh_is_sign(in, "^") && in->token.kind != KH_TOKEN_SUPERSCRIPT)
        return KH_OK;
    const char *at = in->token.start;
    long exponent;
    KH_TRY(read_exponent(&exponent, in));
    if (exponent < 0)
        KH_TRY(invert_value(out, in, at));
    if (out->rows)
        return kh_failure_at(kh_matrix_power(out, in->parser, *out, exponent, KH_NOWHERE), in, at);
    out->scalar = kh_marked(in, kh_expression_power(in->parser->graph, out->scalar, labs(exponent)), at);
    return KH_OK;
}

/* A product takes the sign into its coefficient, and so becomes a new node at the old place. */
static kh_status negate(kh_value *value, const kh_cursor *in) {
    const kh_parser *parser = in->parser;
    const kh_expression *node = value->scalar;
    long last = parser->mark_count - 1;
    KH_TRY_AT(
        in, in->token.start,
        kh_value_product(value, parser, kh_scalar_value(kh_expression_integer(parser->graph, -1)), *value, KH_NOWHERE));
    if (node && last >= 0 && parser->marks[last].node == node)
        kh_marked(in, value->scalar, parser->marks[last].at);
    return KH_OK;
}

static kh_status read_factor(kh_value *out, kh_cursor *in) {
    if (++in->depth > KH_MAX_NESTING)
        return kh_past_limit(in, in->token.start,
                             "the nesting is past the limit of " KH_SPELLED(KH_MAX_NESTING) " levels");
    bool is_negative = false;
    for (; kh_is_sign(in, "+-"); kh_advance(in))
        is_negative ^= kh_is_sign(in, "-");
    KH_TRY(read_power(out, in));
    if (is_negative)
        KH_TRY(negate(out, in));
    in->depth--;
    return KH_OK;
}

/* The scalars make one node, and the matrices are multiplied from the left. */
static kh_status read_product(kh_value *out, kh_cursor *in) {
    KH_SCRATCH(scratch);
    kh_expressions factors = {0};
    kh_value matrix = {0};
    const char *at = NULL;
    for (bool divides = false;; at = in->token.start) {
        KH_TRY(read_factor(out, in));
        if (divides)
            KH_TRY(invert_value(out, in, at));
        if (out->rows && matrix.rows)
            KH_TRY_AT(in, at, kh_value_product(out, in->parser, matrix, *out, KH_NOWHERE));
        else if (!out->rows && matrix.rows) {
            kh_expressions_push(scratch, &factors, out->scalar);
            *out = matrix;
        }
        matrix = *out;
        if (!out->rows)
            kh_expressions_push(scratch, &factors, out->scalar);
        if (!kh_is_sign(in, "*/([{") && in->token.kind != KH_TOKEN_NAME && in->token.kind != KH_TOKEN_FRACTION)
            break;
        divides = kh_is_sign(in, "/");
        if (kh_is_sign(in, "*/"))
            kh_advance(in);
    }
    if (!at || !factors.count)
        return KH_OK;
    *out = kh_scalar_value(kh_marked(in, kh_expression_product(in->parser->graph, factors), at));
    return matrix.rows ? kh_failure_at(kh_value_product(out, in->parser, *out, matrix, KH_NOWHERE), in, at) : KH_OK;
}

static kh_status read_sum(kh_value *out, kh_cursor *in) {
    KH_SCRATCH(scratch);
    kh_value *summands = NULL;
    long count = 0;
    const char *at;
    do {
        at = in->token.start;
        KH_TRY(read_product(out, in));
        KH_PUSH(scratch, summands, count, *out);
    } while (kh_is_sign(in, "+-"));
    if (count == 1)
        return KH_OK;
    KH_TRY_AT(in, at, kh_value_sum(out, in->parser, summands, count, KH_NOWHERE));
    kh_marked(in, out->scalar, at);
    return KH_OK;
}

static kh_status read_equation(kh_value *out, bool *differs, kh_cursor *in) {
    KH_TRY(kh_read_sum(out, in));
    if (differs)
        *differs = kh_is_sign(in, "!");
    if (kh_is_sign(in, differs ? "=!" : "=")) {
        kh_value sides[2] = {*out};
        const char *at = in->token.start;
        kh_advance(in);
        KH_TRY(kh_read_sum(sides + 1, in));
        KH_TRY(negate(sides + 1, in));
        KH_TRY_AT(in, at, kh_value_sum(out, in->parser, sides, 2, KH_NOWHERE));
        if (differs && *differs && out->rows)
            return KH_REFUSE(in, at, "`!=` compares scalars");
    }
    bool is_closed = kh_is_sign(in, ",;") || (in->token.kind == KH_TOKEN_UNKNOWN && strchr(".:", *in->token.start));
    if (is_closed && kh_token_read(in->token.end).kind == KH_TOKEN_END)
        kh_advance(in);
    return in->token.kind == KH_TOKEN_END ? KH_OK : kh_unexpected(in);
}

static kh_status blamed(kh_status status, const kh_parser *parser, const kh_node *scalar) {
    return scalar->source ? kh_source_blame(scalar->source, status, parser->error) : status;
}

kh_status kh_parse_value(kh_value *out, bool *differs, kh_parser *parser, const kh_node *scalar) {
    KH_TRY(kh_expect_text(scalar, parser->error));
    parser->marks = NULL;
    parser->mark_count = 0;
    return blamed(read_equation(out, differs, &(kh_cursor){parser, scalar, kh_token_read(scalar->text), 0, read_sum}),
                  parser, scalar);
}

kh_status kh_parse(const kh_expression **out, kh_parser *parser, const kh_node *scalar) {
    KH_SCRATCH(scratch);
    kh_value value;
    KH_TRY(kh_parse_value(&value, NULL, parser, scalar));
    *out = value.scalar;
    return value.rows ? KH_FAIL(parser->error, KH_INVALID, scalar->start, "a scalar must stand here, and this is %s",
                                kh_shape_name(scratch, value))
                      : KH_OK;
}

kh_status kh_parsed_nonzero(kh_parser *parser, const kh_expression *root, const kh_node *scalar) {
    KH_SCRATCH(scratch);
    kh_cursor in = {parser, scalar, .depth = 0};
    kh_expansion expansion = kh_expression_expand(scratch, root, parser->ring, parser->parameters->values);
    if (!expansion.obstacle && kh_poly_is_zero(expansion.terms.numerator))
        return blamed(KH_REFUSE(&in, scalar->text, "the two sides of this `!=` are the same"), parser, scalar);
    if (parser->division == KH_BY_CONSTANTS)
        return blamed(KH_REFUSE(&in, scalar->text, "`!=` needs a job whose solutions are values of its variables"),
                      parser, scalar);
    return blamed(kh_add_poles(&in, root, scalar->text), parser, scalar);
}

kh_status kh_parse_integer(long *out, kh_parser *parser, const kh_node *scalar) {
    kh_cursor in = {parser, scalar, kh_token_read(scalar->text), 0, read_sum};
    KH_TRY(kh_read_integer(out, &in, "a bound"));
    return in.token.kind == KH_TOKEN_END ? KH_OK : kh_unexpected(&in);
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
    kh_status status = kh_marked_terms(out, parser->pool, parser, root, scalar);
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
                           .prime = parser->prime,
                           .scope = parser->scope};
    kh_fraction value;
    KH_TRY(kh_parse_terms(&value, &constants, scalar));
    kh_poly_get_constant(out, value.numerator);
    return KH_OK;
}
