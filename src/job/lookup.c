/* What a name in an expression stands for. */
#include "base/limits.h"
#include "job/atoms.h"
#include "job/cursor.h"

static kh_names names_of(const kh_ring *ring) {
    return (kh_names){ring->names, ring->size};
}

/* Null unless it is an unknown or a parameter. */
static const kh_expression *input_named(const kh_parser *parser, const char *name) {
    long variable = parser->discovered ? kh_ring_find(parser->ring, name) : kh_names_find(names_of(parser->ring), name),
         parameter = kh_names_find(parser->parameters->names, name);
    if (variable >= 0)
        return kh_expression_input(parser->graph, KH_UNKNOWN, variable);
    return parameter >= 0 ? kh_expression_input(parser->graph, KH_PARAMETER, parameter) : NULL;
}

static kh_status discover(const kh_expression **out, kh_cursor *in, const char *name, const char *at, long position) {
    kh_parser *parser = in->parser;
    kh_names *found = parser->discovered;
    name = kh_format(parser->graph->pool, "%s", name);
    KH_TRY_AT(in, at, kh_parser_add_unknown(out, parser, name));
    KH_PUSH(parser->graph->pool, found->at, found->count, name);
    memmove((void *)(found->at + position + 1), (void *)(found->at + position),
            (found->count - 1 - position) * sizeof *found->at);
    found->at[position] = name;
    return KH_OK;
}

static kh_status refuse_name(const kh_cursor *in, const char *name, const char *at) {
    KH_SCRATCH(scratch);
    kh_text *product = kh_text_new(scratch);
    if (kh_name_is_function(name))
        return KH_REFUSE(in, at, "`%s` is a function: its argument must follow in brackets", name);
    if (kh_name_is_glued(product, name, names_of(in->parser->ring)))
        return KH_REFUSE(in, at, "unknown name `%s`; a product is written %s", name, product->data);
    if (at == kh_token_read(in->node->text).start && kh_token_read(in->token.end).sign == '=')
        return KH_REFUSE(in, at, "unknown name `%s`; if it is a label, leave out `%s =`", name, name);
    return KH_REFUSE(
        in, at, in->parser->ring->size ? "unknown name `%s`" : "`%s` is no parameter, and a number must stand here",
        name);
}

static kh_status use(kh_value *out, kh_cursor *in, kh_binding *binding, const char *at) {
    kh_parser *parser = in->parser;
    bool is_constant = true;
    for (long i = 0; !parser->atoms && binding->ring != parser->ring && i < kh_value_count(binding->value); i++)
        is_constant &= !kh_value_entry(binding->value, i)->degree;
    if (!is_constant)
        return KH_REFUSE(in, at, "`%s` must be a rational number to stand here", binding->name);
    kh_scope_use(parser, binding);
    *out = binding->value;
    return KH_OK;
}

/* `position` is where it goes among the names that are discovered. */
static kh_status look_up(kh_value *out, kh_cursor *in, const char *name, const char *at, long position) {
    KH_SCRATCH(scratch);
    kh_parser *parser = in->parser;
    kh_binding *binding = kh_scope_find(parser->scope, name);
    if (binding)
        return use(out, in, binding, at);
    if ((out->scalar = input_named(parser, name)))
        return KH_OK;
    if (kh_name_is_pi(name))
        return kh_failure_at(kh_atom_pi(&out->scalar, parser), in, at);
    if (kh_name_is_imaginary_unit(name)) {
        kh_number *unit = kh_new_numbers(scratch, 1);
        fmpq_one(unit->im);
        out->scalar = kh_expression_constant(parser->graph, unit);
        return KH_OK;
    }
    return parser->discovered && !kh_name_is_function(name) ? discover(&out->scalar, in, name, at, position)
                                                            : refuse_name(in, name, at);
}

static kh_status pick(kh_value *out, kh_cursor *in, const kh_binding *list, const long *indices, long count,
                      const char *at) {
    KH_SCRATCH(scratch);
    kh_value whole = *out;
    long rows = KH_MAX(whole.rows, 1), columns = KH_MAX(whole.columns, 1);
    if (count > 2 || indices[0] < 1 || indices[0] > rows || (count == 2 && (indices[1] < 1 || indices[1] > columns)))
        return KH_REFUSE(in, at, "`%s` is %s, counted from 1, and has no entry [%ld%s]", list->name,
                         kh_shape_name(scratch, whole), indices[0],
                         count == 1 ? "" : kh_format(scratch, ", %ld%s", indices[1], count > 2 ? ", ..." : ""));
    long first = (indices[0] - 1) * columns;
    *out = count == 2 || columns == 1
               ? kh_scalar_value(kh_value_entry(whole, first + (count == 2 ? indices[1] - 1 : 0)))
               : (kh_value){NULL, whole.entries + first, columns, 1};
    return KH_OK;
}

/* From an opening bracket to the closing one. Leaves no index unless all are whole numbers. */
static kh_status read_indices(long **indices, long *count, kh_pool *pool, kh_cursor *in) {
    fmpz *whole = kh_new_integers(pool, 1);
    bool is_whole;
    do {
        kh_value value;
        kh_advance(in);
        KH_TRY(kh_read_sum(&value, in));
        KH_TRY(kh_whole_value(whole, &is_whole, in, value.rows || value.scalar->degree ? NULL : value.scalar));
        KH_PUSH(pool, *indices, *count, (is_whole &= fmpz_fits_si(whole)) ? fmpz_get_si(whole) : 0);
    } while (is_whole && kh_is_sign(in, ","));
    *count = is_whole && kh_is_sign(in, "]") ? *count : 0;
    return KH_OK;
}

/* The cursor is at the bracket. A name that is no list, and gives no indexed name, is a factor before it. */
static kh_status read_indexed(kh_value *out, kh_cursor *in, const kh_token *base, long position) {
    KH_SCRATCH(scratch);
    kh_parser *parser = in->parser;
    kh_binding *binding = kh_scope_find(parser->scope, base->word);
    long *indices = NULL, count = 0;
    /* A factor's bracket is read twice. */
    KH_TRY_AT(in, base->start, kh_scope_spend(parser, (double)in->depth, KH_NOWHERE));
    KH_TRY(read_indices(&indices, &count, scratch, in));
    if (count && binding && binding->is_list) {
        KH_TRY(use(out, in, binding, base->start));
        KH_TRY(pick(out, in, binding, indices, count, base->start));
        if (!out->rows || *in->token.end != '[')
            return KH_OK;
        kh_advance(in);
        count = 0;
        indices = NULL;
        KH_TRY(read_indices(&indices, &count, scratch, in));
        return count ? pick(out, in, binding, indices, count, base->start)
                     : KH_REFUSE(in, base->start, "an index must be a whole number");
    }
    kh_text *name = kh_text_new(scratch);
    kh_text_add(name, base->word);
    for (long i = 0; i < count; i++)
        kh_text_printf(name, "_%ld", indices[i]);
    bool is_factor = !count || (!kh_scope_find(parser->scope, name->data) && !input_named(parser, name->data) &&
                                (binding || (!parser->discovered && input_named(parser, base->word))));
    if (!is_factor && strchr(name->data, '-'))
        return KH_REFUSE(in, base->start, "`%s` has a negative index here", base->word);
    if (is_factor)
        in->token = *base;
    return look_up(out, in, is_factor ? base->word : name->data, base->start, position);
}

static bool is_call(const kh_cursor *in) {
    const char *name = in->token.word;
    bool is_next = *in->token.end == '(';
    if (!is_next && kh_name_is_function(name))
        is_next = kh_token_read(in->token.end).sign == (*in->token.start == '\\' && *in->token.end == '{' ? '{' : '(');
    return is_next && (kh_name_is_function(name) || kh_name_is_operator(name)) &&
           !kh_scope_find(in->parser->scope, name) && !input_named(in->parser, name);
}

kh_status kh_read_name(kh_value *out, kh_cursor *in) {
    kh_parser *parser = in->parser;
    long position = parser->discovered ? parser->discovered->count : 0;
    if (is_call(in))
        return kh_read_call(out, in);
    /* The token holds an index in digits, which is part of the name unless it follows a list. */
    const char *bracket =
        in->token.end[-1] == ']' ? memchr(in->token.start, '[', in->token.end - in->token.start) : NULL;
    kh_token base = in->token;
    if (bracket) {
        base.word[strlen(base.word) - (in->token.end - bracket - 1)] = 0;
        base.end = bracket;
    }
    const kh_binding *list = bracket ? kh_scope_find(parser->scope, base.word) : NULL;
    if (bracket ? !list || !list->is_list : *base.end != '[')
        return look_up(out, in, in->token.word, in->token.start, position);
    in->token = kh_token_read(base.end);
    return read_indexed(out, in, &base, position);
}
