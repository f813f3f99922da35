/* The functions that an expression can call. */
#include "job/atoms.h"
#include "job/cursor.h"

typedef struct {
    kh_cursor *in;
    const char *name, *at;
    kh_value arguments[2];
} call;

static kh_status refuse_shape(const call *self, const char *wanted, kh_value given) {
    KH_SCRATCH(scratch);
    return KH_REFUSE(self->in, self->at, "`%s` needs %s, and this is %s", self->name, wanted,
                     kh_shape_name(scratch, given));
}

static kh_status square_root(kh_value *out, const call *self) {
    return kh_atom_root(&out->scalar, self->in->parser, self->arguments->scalar);
}

static kh_status logarithm(kh_value *out, const call *self) {
    KH_TRY(kh_invert(&(const kh_expression *){self->arguments->scalar}, self->in, self->at));
    return kh_atom_logarithm(&out->scalar, self->in->parser, self->arguments->scalar);
}

static kh_status trigonometric(kh_value *out, const call *self) {
    const kh_expression *point[2];
    KH_TRY(kh_atom_circle(point, self->in->parser, self->arguments->scalar));
    const char *name = self->name;
    bool is_cotangent = strcmp(name, "cot") == 0;
    out->scalar = point[(*name | 0x20) != 'c'];
    if (!is_cotangent && (*name | 0x20) != 't')
        return KH_OK;
    KH_TRY(kh_invert(point + is_cotangent, self->in, self->at));
    out->scalar = kh_expression_mul(self->in->parser->graph, out->scalar, point[is_cotangent]);
    return KH_OK;
}

static kh_status determinant(kh_value *out, const call *self) {
    KH_TRY(kh_expect_square(self->in->parser, *self->arguments, "`det`", KH_NOWHERE));
    return kh_value_determinant(&out->scalar, self->in->parser, *self->arguments, KH_NOWHERE);
}

static kh_status trace(kh_value *out, const call *self) {
    KH_SCRATCH(scratch);
    kh_value matrix = *self->arguments;
    KH_TRY(kh_expect_square(self->in->parser, matrix, "`trace`", KH_NOWHERE));
    kh_expressions diagonal = {0};
    for (long i = 0; i < KH_MAX(matrix.rows, 1); i++)
        kh_expressions_push(scratch, &diagonal, kh_value_entry(matrix, i * (matrix.rows + 1)));
    out->scalar = kh_expression_sum(self->in->parser->graph, diagonal);
    return KH_OK;
}

static kh_status transpose(kh_value *out, const call *self) {
    return kh_value_transposed(out, self->in->parser, *self->arguments, KH_NOWHERE);
}

static bool is_vector(kh_value value) {
    return value.rows <= 1 || value.columns == 1;
}

static kh_status dot(kh_value *out, const call *self) {
    KH_SCRATCH(scratch);
    kh_value a = self->arguments[0], b = self->arguments[1];
    if (!is_vector(a))
        return refuse_shape(self, "vectors", a);
    if (!is_vector(b) || kh_value_count(a) != kh_value_count(b))
        return refuse_shape(self, kh_format(scratch, "a second vector of %ld", kh_value_count(a)), b);
    if (a.rows) {
        a = (kh_value){NULL, a.entries, 1, kh_value_count(a)};
        b = (kh_value){NULL, b.entries, a.columns, 1};
    }
    return kh_value_product(out, self->in->parser, a, b, KH_NOWHERE);
}

static kh_status cross(kh_value *out, const call *self) {
    const kh_parser *parser = self->in->parser;
    const kh_value *a = self->arguments, *b = a + 1;
    if (kh_value_count(*a) != 3 || kh_value_count(*b) != 3)
        return refuse_shape(self, "vectors of 3", kh_value_count(*a) != 3 ? *a : *b);
    KH_TRY(kh_matrix_new(out, parser, 3, 1, KH_NOWHERE));
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        const kh_expression *entries[] = {a->entries[j], a->entries[k], b->entries[j], b->entries[k]};
        KH_TRY(kh_value_determinant(out->entries + i, parser, (kh_value){NULL, entries, 2, 2}, KH_NOWHERE));
    }
    return KH_OK;
}

static kh_status identity(kh_value *out, const call *self) {
    KH_SCRATCH(scratch);
    fmpz *size = kh_new_integers(scratch, 1);
    bool is_whole;
    KH_TRY(kh_whole_value(size, &is_whole, self->in, self->arguments->scalar));
    if (!is_whole || fmpz_sgn(size) <= 0)
        return KH_REFUSE(self->in, self->at, "`identity` needs a whole number above 0");
    return kh_matrix_identity(out, self->in->parser, fmpz_bits(size) < 31 ? fmpz_get_si(size) : INT32_MAX, KH_NOWHERE);
}

/* Entry i of the first argument by entry j of the second goes to place i columns + j. */
static kh_status differentiate(kh_value *out, const call *self, long rows, long columns) {
    kh_parser *parser = self->in->parser;
    kh_value functions = self->arguments[0], inputs = self->arguments[1];
    long count = kh_value_count(inputs);
    for (long j = 0; j < count; j++) {
        const kh_expression *input = kh_value_entry(inputs, j);
        if (input->operation != KH_PARAMETER && (input->operation != KH_UNKNOWN || kh_atom_of(parser, input->index)))
            return KH_REFUSE(self->in, self->at, "`%s` differentiates by an unknown or a parameter", self->name);
    }
    KH_TRY(kh_matrix_new(out, parser, rows, columns, KH_NOWHERE));
    for (long i = 0; i < rows * columns; i++)
        KH_TRY(kh_total_derivative(out->entries + i, parser, kh_value_entry(functions, i / count),
                                   kh_value_entry(inputs, i % count)));
    *out = kh_value_settled(*out);
    return KH_OK;
}

static kh_status derivative(kh_value *out, const call *self) {
    if (self->arguments[1].rows)
        return refuse_shape(self, "one unknown, where `jacobian` takes several", self->arguments[1]);
    return differentiate(out, self, KH_MAX(self->arguments->rows, 1), KH_MAX(self->arguments->columns, 1));
}

static kh_status jacobian(kh_value *out, const call *self) {
    for (int i = 0; i < 2; i++)
        if (!is_vector(self->arguments[i]))
            return refuse_shape(self, "vectors", self->arguments[i]);
    return differentiate(out, self, kh_value_count(self->arguments[0]), kh_value_count(self->arguments[1]));
}

static kh_status expect(kh_cursor *in, const char *sign, const call *self, const char *usage) {
    return kh_is_sign(in, sign)
               ? KH_OK
               : KH_REFUSE(in, in->token.start, "`%s` is missing here: `%s` takes %s", sign, self->name, usage);
}

/* The body comes before its index, so it is skipped, and then read for each value. */
static kh_status repeat(kh_value *out, const call *self) {
    KH_SCRATCH(scratch);
    static const char USAGE[] = "a term, an index and its two bounds";
    kh_cursor *in = self->in, body = *in;
    kh_parser *parser = in->parser;
    kh_scope *scope = parser->scope;
    if (!scope)
        return KH_REFUSE(in, self->at, "`%s` cannot stand here", self->name);
    for (long depth = 0; kh_advance(in), in->token.kind != KH_TOKEN_END && (depth || !kh_is_sign(in, ",)]}"));)
        depth += kh_is_sign(in, "([{") - kh_is_sign(in, ")]}");
    KH_TRY(expect(in, ",", self, USAGE));
    kh_advance(in);
    if (in->token.kind != KH_TOKEN_NAME)
        return KH_REFUSE(in, in->token.start, "the name of the index must stand here");
    const char *name = kh_format(scratch, "%s", in->token.word);
    long bounds[2], count = 0;
    kh_advance(in);
    for (int i = 0; i < 2; i++) {
        KH_TRY(expect(in, ",", self, USAGE));
        kh_advance(in);
        KH_TRY(kh_read_integer(bounds + i, in, "a bound"));
    }
    KH_TRY(expect(in, ")", self, USAGE));
    KH_TRY(kh_scope_spend(parser, fmax(0, (double)(bounds[1] - bounds[0])), KH_NOWHERE));
    kh_binding *index = kh_scope_bind(scope, name, (kh_value){0});
    kh_value *terms = NULL;
    scope->repeats++;
    for (long j = bounds[0]; j <= bounds[1]; j++) {
        kh_cursor again = body;
        index->value = kh_scalar_value(kh_expression_integer(parser->graph, j));
        kh_advance(&again);
        KH_TRY(kh_read_sum(out, &again));
        KH_TRY(kh_is_sign(&again, ",") ? kh_scope_spend(parser, 1, KH_NOWHERE) : kh_unexpected(&again));
        KH_PUSH(scratch, terms, count, *out);
    }
    scope->repeats--;
    scope->count--;
    if (*self->name == 's')
        return kh_value_sum(out, parser, terms, count, KH_NOWHERE);
    *out = kh_scalar_value(kh_expression_integer(parser->graph, 1));
    for (long i = 0; i < count; i++)
        KH_TRY(kh_value_product(out, parser, *out, terms[i], KH_NOWHERE));
    return KH_OK;
}

static const struct {
    const char *name;
    kh_status (*apply)(kh_value *out, const call *self);
    int arguments; /* with 0 it reads them itself */
    bool takes_scalar;
} FUNCTIONS[] = {{"sqrt", square_root, 1, true},  {"Sqrt", square_root, 1, true},   {"log", logarithm, 1, true},
                 {"Log", logarithm, 1, true},     {"ln", logarithm, 1, true},       {"sin", trigonometric, 1, true},
                 {"cos", trigonometric, 1, true}, {"tan", trigonometric, 1, true},  {"cot", trigonometric, 1, true},
                 {"Sin", trigonometric, 1, true}, {"Cos", trigonometric, 1, true},  {"Tan", trigonometric, 1, true},
                 {"det", determinant, 1, false},  {"trace", trace, 1, false},       {"transpose", transpose, 1, false},
                 {"identity", identity, 1, true}, {"dot", dot, 2, false},           {"cross", cross, 2, false},
                 {"diff", derivative, 2, false},  {"jacobian", jacobian, 2, false}, {"sum", repeat, 0, false},
                 {"prod", repeat, 0, false}};

static const char *advice_for(const char *name) {
    static const struct {
        const char *names, *advice;
    } ADVICE[] = {{" exp Exp sinh cosh tanh ", "is not algebraic; if x stands only so, take exp(x) as the unknown"},
                  {" asin acos atan ",
                   "is not algebraic; take its value as an unknown angle a, and write sin(a), cos(a) or tan(a)"},
                  {" abs Abs conj ", "is not algebraic over the complex numbers; for real x, sqrt(x^2) is |x|"},
                  {" pow ", "is written with ^"},
                  {" Rational ", "is written with /"},
                  {" Eq ", "is written with ="}};
    KH_SCRATCH(scratch);
    long i = 0;
    while (i < KH_COUNT(ADVICE) - 1 && !strstr(ADVICE[i].names, kh_format(scratch, " %s ", name)))
        i++;
    return ADVICE[i].advice;
}

kh_status kh_read_call(kh_value *out, kh_cursor *in) {
    long f = 0;
    while (f < KH_COUNT(FUNCTIONS) && strcmp(FUNCTIONS[f].name, in->token.word) != 0)
        f++;
    if (f == KH_COUNT(FUNCTIONS))
        return KH_REFUSE(in, in->token.start, "the function `%s` %s", in->token.word, advice_for(in->token.word));
    call self = {in, FUNCTIONS[f].name, .at = in->token.start};
    int count = FUNCTIONS[f].arguments;
    kh_advance(in);
    const char *closing = in->token.sign == '{' ? "}" : ")";
    for (int i = 0; i < count; i++) {
        kh_advance(in);
        KH_TRY(kh_read_sum(self.arguments + i, in));
        KH_TRY(expect(in, i + 1 < count ? "," : closing, &self, count == 1 ? "one argument" : "two arguments"));
    }
    if (FUNCTIONS[f].takes_scalar && self.arguments->rows)
        return refuse_shape(&self, "a scalar", *self.arguments);
    *out = (kh_value){0};
    return kh_failure_at(FUNCTIONS[f].apply(out, &self), in, self.at);
}
