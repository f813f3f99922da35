/* Lists of polynomials, and the ways in which YAML can read one otherwise than it was meant. */
#include "job/parser.h"
#include "job/token.h"

kh_status kh_expect_text(const kh_node *node, kh_error *error) {
    if (node->kind == KH_SCALAR)
        return KH_OK;
    if (node->kind == KH_LIST && node->style == KH_BLOCK)
        return KH_FAIL(error, KH_INVALID, node->start,
                       "YAML reads `- ` as the start of a list: write the minus sign without a space after it, or "
                       "quote the polynomial");
    return KH_FAIL(error, KH_INVALID, node->start,
                   "a polynomial must stand here; quote it if it holds `[`, `{` or `: `");
}

static bool ends_with_digit(const char *text) {
    return *text && strspn(text + strlen(text) - 1, "0123456789");
}

static bool has_name(const char *text) {
    for (kh_token token = kh_token_read(text); token.kind != KH_TOKEN_END; token = kh_token_read(token.end))
        if (token.kind == KH_TOKEN_NAME)
            return true;
    return false;
}

/* In brackets, x - 1,5 is two entries. */
static kh_status check_commas(const kh_node *list, kh_error *error) {
    for (long i = 1; list->style == KH_PLAIN && i < list->count; i++) {
        const kh_node *left = list->items[i - 1], *right = list->items[i];
        bool touch = left->end.line == right->start.line && left->end.column + 1 == right->start.column &&
                     left->style == KH_PLAIN && right->style == KH_PLAIN;
        if (touch && ends_with_digit(left->text) && strspn(right->text, "0123456789") &&
            (has_name(left->text) || has_name(right->text)))
            return KH_FAIL(error, KH_INVALID, left->end,
                           "this may be a decimal comma: write a point, or a space after the comma");
    }
    return KH_OK;
}

typedef struct {
    const kh_node *block;
    kh_node *list;
    kh_pool *pool;
    const char *start; /* of the polynomial that is being read */
    kh_node rest; /* the block from the last polynomial on, so that finding a place does not start again at its top */
} splitter;

static void cut(splitter *split, const char *end) {
    kh_place place = kh_node_place(&split->rest, split->start);
    split->rest = (kh_node){.start = place, .source = split->block->source, .text = split->start};
    KH_PUSH(split->pool, split->list->items, split->list->count,
            kh_scalar_new(split->pool, split->block->source, place, split->start, end - split->start));
    split->start = NULL;
}

static bool has_sign(const kh_token *token, const char *signs) {
    return token->kind == KH_TOKEN_SIGN && strchr(signs, token->sign);
}

static bool is_separator(const kh_token *token, const char *text) {
    return has_sign(token, ";") ||
           (has_sign(token, ",") &&
            !(token->start > text && strspn(token->start - 1, "0123456789") && strspn(token->end, "0123456789")));
}

static bool line_has_equals(const char *at) {
    return at[strcspn(at, "=\n")] == '=';
}

/* Polynomials end at `;` or `,`. Where there is no `;`, they also end with a line that leaves nothing open. */
static kh_status split_text(splitter *split, kh_error *error) {
    const char *text = split->block->text;
    bool by_lines = !strchr(text, ';'), has_equals = false;
    long depth = 0;
    kh_token last = {.end = text};
    for (kh_token token = kh_token_read(text); token.kind != KH_TOKEN_END;
         last = token, token = kh_token_read(token.end)) {
        bool new_line = by_lines && split->start && !depth && memchr(last.end, '\n', token.start - last.end) &&
                        !has_sign(&last, "+-*/^=!") && !has_sign(&token, "*/^=");
        if (new_line && has_sign(&token, "+-") && !(has_equals && line_has_equals(token.start)))
            return KH_FAIL(error, KH_INVALID, kh_node_place(split->block, token.start),
                           "this line may go on from the last or start a new polynomial: end each polynomial with `;`");
        if (new_line)
            cut(split, last.end);
        if (!split->start)
            has_equals = false;
        if (!depth && is_separator(&token, text)) {
            if (split->start)
                cut(split, last.end);
            continue;
        }
        if (!split->start)
            split->start = token.start;
        has_equals |= has_sign(&token, "=");
        depth += has_sign(&token, "([{") - has_sign(&token, ")]}");
    }
    if (split->start)
        cut(split, last.end);
    return KH_OK;
}

kh_status kh_polynomial_items(const kh_node **list, kh_pool *pool, const kh_node *node, const char *what,
                              kh_error *error) {
    *list = node;
    if (node->kind == KH_LIST)
        return check_commas(node, error);
    if (node->kind == KH_MAP)
        return KH_FAIL(error, KH_INVALID, node->start, "`%s` must be a list: start each entry with `- `", what);
    const char *opening = node->source && node->style == KH_BLOCK ? kh_source_at(node->source, node->start) : "";
    bool is_folded = node->style == KH_BLOCK ? opening && *opening == '>' : node->end.line > node->start.line;
    if (is_folded && !strpbrk(node->text, ";,"))
        return KH_FAIL(error, KH_INVALID, node->start,
                       "YAML joins these lines into one: start each with `- `, or write `%s: |` above them", what);
    splitter split = {node, KH_NEW(pool, kh_node, 1), pool, NULL, *node};
    *split.list =
        (kh_node){.kind = KH_LIST, .style = KH_BLOCK, .start = node->start, .source = node->source, .text = ""};
    *list = split.list;
    return split_text(&split, error);
}
