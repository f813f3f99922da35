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

static kh_status within_limits(const cursor *in, const char *at, const char *limit) {
    return limit ? KH_FAIL(in->parser->error, KH_LIMIT, kh_node_place(in->node, at), "%s", limit) : KH_OK;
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

static kh_status read_number(kh_fraction *out, kh_pool *pool, cursor *in) {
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
        return within_limits(in, in->token.start,
                             "a number is past the limit of " KH_SPELLED(KH_MAX_NUMBER_BITS) " bits");
    kh_number *value = kh_new_numbers(scratch, 1);
    fmpz *scale = kh_new_integers(scratch, 1);
    fmpz_set_str(fmpq_numref(value->re), digits, 10);
    fmpz_set_ui(scale, 10);
    fmpz_pow_ui(scale, scale, labs(power));
    (power < 0 ? fmpq_div_fmpz : fmpq_mul_fmpz)(value->re, value->re, scale);
    *out = (kh_fraction){kh_poly_constant(pool, in->parser->ring, value), NULL};
    return KH_OK;
}

static kh_status read_name(kh_fraction *out, kh_pool *pool, cursor *in) {
    KH_SCRATCH(scratch);
    const kh_parser *parser = in->parser;
    const char *name = in->token.word, *at = in->token.start;
    long variable = kh_names_find(names_of(parser->ring), name),
         parameter = kh_names_find(parser->parameters->names, name);
    kh_number *unit = kh_new_numbers(scratch, 1);
    fmpq_one(unit->im);
    *out = (kh_fraction){0};
    if (variable >= 0)
        out->numerator = kh_poly_variable(pool, parser->ring, variable);
    else if (parameter >= 0)
        out->numerator = kh_poly_constant(pool, parser->ring, parser->parameters->values + parameter);
    else if (kh_name_is_imaginary_unit(name))
        out->numerator = kh_poly_constant(pool, parser->ring, unit);
    if (out->numerator)
        return KH_OK;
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

static kh_status read_sum(kh_fraction *out, kh_pool *pool, cursor *in);
static kh_status read_factor(kh_fraction *out, kh_pool *pool, cursor *in);

static kh_status read_bracket(kh_fraction *out, kh_pool *pool, cursor *in) {
    if (!is_sign(in, "([{"))
        return unexpected(in);
    const char *opening = in->token.start, *closing = in->token.sign == '(' ? ")" : in->token.sign == '[' ? "]" : "}";
    advance(in);
    KH_TRY(read_sum(out, pool, in));
    if (is_sign(in, closing))
        return KH_OK;
    if (in->token.kind != KH_TOKEN_END && !is_sign(in, ")]}="))
        return unexpected(in);
    return REFUSE(in, opening, "this bracket is never closed: `%s` is missing", closing);
}

static kh_status invert(kh_fraction *f, kh_pool *pool, cursor *in, const char *at) {
    KH_SCRATCH(scratch);
    kh_parser *parser = in->parser;
    if (kh_poly_is_zero(f->numerator))
        return REFUSE(in, at, "division by zero");
    if (!kh_poly_is_constant(f->numerator)) {
        kh_terms terms = kh_poly_terms(scratch, f->numerator);
        if (parser->division == KH_BY_CONSTANTS)
            return REFUSE(in, at, "only constants may divide here");
        if (terms.count > 1 && (parser->division == KH_BY_MONOMIALS || !kh_poly_is_real(f->numerator)))
            return REFUSE(in, at, "only constants and monomials may divide here; multiply the equation through");
        if (!kh_poly_is_real(f->numerator)) {
            kh_number_inv(terms.coefficients, terms.coefficients);
            kh_poly_scale(f->numerator, f->numerator, terms.coefficients);
            if (!f->denominator)
                f->denominator = kh_poly_integer(pool, parser->ring, 1);
            kh_poly_scale(f->denominator, f->denominator, terms.coefficients);
        }
        kh_polys_push(parser->pool, &parser->poles, kh_poly_copy(parser->pool, f->numerator));
    }
    kh_fraction_invert(pool, f);
    return KH_OK;
}

static kh_status read_quotient(kh_fraction *out, kh_pool *pool, cursor *in) {
    kh_fraction divisor;
    advance(in);
    KH_TRY(read_bracket(out, pool, in));
    advance(in);
    const char *at = in->token.start;
    KH_TRY(read_bracket(&divisor, pool, in));
    KH_TRY(invert(&divisor, pool, in, at));
    return within_limits(in, at, kh_fraction_mul(pool, out, divisor));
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
        kh_fraction power;
        advance(in);
        at = in->token.start;
        KH_TRY(read_factor(&power, scratch, in));
        is_whole = !power.denominator && kh_poly_is_constant(power.numerator);
        if (is_whole)
            kh_poly_get_constant(value, power.numerator);
    }
    if (!is_whole || !kh_number_is_real(value) || !fmpz_is_one(fmpq_denref(value->re)))
        return REFUSE(in, at, "an exponent must be a whole number");
    if (fabs(fmpq_get_d(value->re)) > KH_MAX_EXPONENT || fmpq_height_bits(value->re) > 32)
        return within_limits(in, at, "the exponent is past the limit of " KH_SPELLED(KH_MAX_EXPONENT));
    *exponent = fmpz_get_si(fmpq_numref(value->re));
    return KH_OK;
}

static kh_status read_power(kh_fraction *out, kh_pool *pool, cursor *in) {
    kh_token_kind kind = in->token.kind;
    KH_TRY((kind == KH_TOKEN_NUMBER     ? read_number
            : kind == KH_TOKEN_NAME     ? read_name
            : kind == KH_TOKEN_FRACTION ? read_quotient
                                        : read_bracket)(out, pool, in));
    advance(in);
    if (!is_sign(in, "^") && in->token.kind != KH_TOKEN_SUPERSCRIPT)
        return KH_OK;
    const char *at = in->token.start;
    long exponent;
    KH_TRY(read_exponent(&exponent, in));
    if (exponent < 0)
        KH_TRY(invert(out, pool, in, at));
    return within_limits(in, at, kh_fraction_pow(out, labs(exponent)));
}

static void negate(kh_poly *f) {
    fmpq_mpoly_neg(f->re, f->re, f->ring->context);
    fmpq_mpoly_neg(f->im, f->im, f->ring->context);
}

static kh_status read_factor(kh_fraction *out, kh_pool *pool, cursor *in) {
    if (++in->depth > KH_MAX_NESTING)
        return within_limits(in, in->token.start,
                             "the nesting is past the limit of " KH_SPELLED(KH_MAX_NESTING) " levels");
    bool is_negative = false;
    for (; is_sign(in, "+-"); advance(in))
        is_negative ^= is_sign(in, "-");
    KH_TRY(read_power(out, pool, in));
    if (is_negative)
        negate(out->numerator);
    in->depth--;
    return KH_OK;
}

static kh_status read_product(kh_fraction *out, kh_pool *pool, cursor *in) {
    KH_TRY(read_factor(out, pool, in));
    while (is_sign(in, "*/([{") || in->token.kind == KH_TOKEN_NAME || in->token.kind == KH_TOKEN_FRACTION) {
        KH_SCRATCH(scratch);
        bool divides = is_sign(in, "/");
        if (is_sign(in, "*/"))
            advance(in);
        const char *at = in->token.start;
        kh_fraction factor;
        KH_TRY(read_factor(&factor, scratch, in));
        if (divides)
            KH_TRY(invert(&factor, scratch, in, at));
        KH_TRY(within_limits(in, at, kh_fraction_mul(pool, out, factor)));
    }
    return KH_OK;
}

/* Up to 2^level terms. Halves of equal length are added, so that a long sum takes n log n steps. */
static kh_status read_terms(kh_fraction *out, kh_pool *pool, cursor *in, int level) {
    KH_TRY(read_product(out, pool, in));
    for (int done = 0; done < level && is_sign(in, "+-"); done++) {
        KH_SCRATCH(scratch);
        const char *at = in->token.start;
        kh_fraction more;
        KH_TRY(read_terms(&more, scratch, in, done));
        KH_TRY(within_limits(in, at, kh_fraction_add(pool, out, more)));
    }
    return KH_OK;
}

static kh_status read_sum(kh_fraction *out, kh_pool *pool, cursor *in) {
    return read_terms(out, pool, in, 62);
}

static kh_status check_residues(const cursor *in, const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    ulong prime = in->parser->prime;
    for (long i = 0; i < terms.count; i++) {
        if (!kh_number_is_real(terms.coefficients + i))
            return REFUSE(in, in->node->text, "the imaginary unit has no meaning modulo a prime");
        if (fmpz_fdiv_ui(fmpq_denref(terms.coefficients[i].re), prime) == 0)
            return REFUSE(in, in->node->text, "the prime %lu divides a denominator", prime);
    }
    return KH_OK;
}

static kh_status read_equation(kh_fraction *out, cursor *in) {
    KH_SCRATCH(scratch);
    kh_pool *pool = in->parser->pool;
    KH_TRY(read_sum(out, pool, in));
    if (is_sign(in, "=")) {
        kh_fraction right;
        advance(in);
        KH_TRY(read_sum(&right, scratch, in));
        negate(right.numerator);
        KH_TRY(within_limits(in, in->node->text, kh_fraction_add(pool, out, right)));
    }
    bool is_closed = is_sign(in, ",;") || (in->token.kind == KH_TOKEN_UNKNOWN && strchr(".:", *in->token.start));
    if (is_closed && kh_token_read(in->token.end).kind == KH_TOKEN_END)
        advance(in);
    if (in->token.kind != KH_TOKEN_END)
        return unexpected(in);
    return in->parser->prime ? check_residues(in, out->numerator) : KH_OK;
}

kh_status kh_parse(kh_fraction *out, kh_parser *parser, const kh_node *scalar) {
    KH_TRY(kh_expect_text(scalar, parser->error));
    cursor in = {parser, scalar, kh_token_read(scalar->text), 0};
    kh_status status = read_equation(out, &in);
    return scalar->source ? kh_source_blame(scalar->source, status, parser->error) : status;
}

kh_status kh_parse_number(kh_number *out, const kh_parser *parser, const kh_node *scalar) {
    KH_SCRATCH(scratch);
    if (scalar->kind != KH_SCALAR)
        return KH_FAIL(parser->error, KH_INVALID, scalar->start, "a number must stand here");
    kh_parser constants = {.pool = scratch,
                           .error = parser->error,
                           .ring = kh_ring_new(scratch, 0, NULL),
                           .parameters = parser->parameters,
                           .prime = parser->prime};
    kh_fraction value;
    KH_TRY(kh_parse(&value, &constants, scalar));
    kh_poly_get_constant(out, value.numerator);
    return KH_OK;
}
