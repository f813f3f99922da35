/* What the files of the parser share. */
#ifndef KH_JOB_CURSOR_H
#define KH_JOB_CURSOR_H

#include "job/matrices.h"
#include "job/scope.h"
#include "job/token.h"

typedef struct kh_cursor {
    kh_parser *parser;
    const kh_node *node;
    kh_token token;
    long depth;
    kh_status (*read_sum)(kh_value *out,
                          struct kh_cursor *in); /* the way back into the grammar, from a name or a call */
} kh_cursor;

/* Finding a place takes a pass over the text, so it waits for a failure: until then, KH_NOWHERE stands for it. */
kh_status kh_failure_at(kh_status status, const kh_cursor *in, const char *at);

#define KH_REFUSE(in, at, ...) KH_FAIL((in)->parser->error, KH_INVALID, kh_node_place((in)->node, at), __VA_ARGS__)
#define KH_TRY_AT(in, at, call) KH_TRY(kh_failure_at(call, in, at))

static inline void kh_advance(kh_cursor *in) {
    in->token = kh_token_read(in->token.end);
    if (in->parser->scope && in->parser->scope->repeats)
        in->parser->scope->steps++;
}

static inline bool kh_is_sign(const kh_cursor *in, const char *signs) {
    return in->token.kind == KH_TOKEN_SIGN && strchr(signs, in->token.sign);
}

kh_status kh_unexpected(const kh_cursor *in);
/* Stops at the first token that is not part of it. */
static inline kh_status kh_read_sum(kh_value *out, kh_cursor *in) {
    return in->read_sum(out, in);
}

kh_status kh_past_limit(const kh_cursor *in, const char *at, const char *limit);
/* Notes where the node was typed. An obstacle to its terms is then an error at that place. */
const kh_expression *kh_marked(const kh_cursor *in, const kh_expression *node, const char *at);
kh_status kh_marked_terms(kh_expansion *out, kh_pool *pool, const kh_parser *parser, const kh_expression *root,
                          const kh_node *scalar);
kh_status kh_add_poles(kh_cursor *in, const kh_expression *divisor, const char *at);
kh_status kh_read_integer(long *out, kh_cursor *in, const char *what);
/* The terms of a node, with the parameters at their values. */
kh_status kh_cursor_terms(kh_fraction *out, kh_pool *pool, const kh_cursor *in, const kh_expression *node);
/* `is_whole` tells whether the node is a whole number, once the parameters have their values. Those are then pinned. */
kh_status kh_whole_value(fmpz_t value, bool *is_whole, const kh_cursor *in, const kh_expression *node);
/* Replaces a node by its inverse, and makes it a pole. */
kh_status kh_invert(const kh_expression **divisor, kh_cursor *in, const char *at);

/* These two begin at a name, and stop at their last token. */
kh_status kh_read_name(kh_value *out, kh_cursor *in);
kh_status kh_read_call(kh_value *out, kh_cursor *in);

#endif
