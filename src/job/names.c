/* The names of unknowns: declared, or gathered from the text. */
#include "base/limits.h"
#include "job/parser.h"
#include "job/token.h"

long kh_names_find(kh_names names, const char *name) {
    long found = -1, count = 0;
    for (long j = 0; j < names.count; j++)
        if (strcmp(names.at[j], name) == 0)
            return j;
    for (long j = 0; j < names.count; j++)
        if (kh_names_resemble(names.at[j], name)) {
            found = j;
            count++;
        }
    return count == 1 ? found : -1;
}

bool kh_name_is_glued(kh_text *product, const char *name, kh_names names) {
    for (const char *at = name; *at;) {
        long longest = 0;
        for (long j = 0; j < names.count; j++) {
            long length = (long)strlen(names.at[j]);
            if (length > longest && strncmp(at, names.at[j], length) == 0 && strcmp(name, names.at[j]) != 0)
                longest = length;
        }
        if (!longest)
            return false;
        kh_text_printf(product, "%s%.*s", at == name ? "" : "*", (int)longest, at);
        at += longest;
    }
    return true;
}

/* Appends the names from `first` to `last`, which differ in their numbers alone. The last number runs fastest. */
static bool add_range(kh_names *names, kh_pool *pool, const char *prefix, const char *first, const char *last,
                      long most) {
    int letters = (int)strcspn(first, "0123456789");
    if (strncmp(first, last, letters) != 0 || !first[letters] != !last[letters])
        return false;
    if (!first[letters]) {
        KH_PUSH(pool, names->at, names->count, kh_format(pool, "%s%s", prefix, first));
        return true;
    }
    char *first_rest, *last_rest;
    long from = strtol(first + letters, &first_rest, 10), to = strtol(last + letters, &last_rest, 10);
    int width = first[letters] == '0' ? (int)(first_rest - first) - letters : 0;
    bool fits = strspn(last + letters, "0123456789") && from <= to && to < LONG_MAX;
    for (long j = from; fits && j <= to && names->count <= most; j++)
        fits = add_range(names, pool, kh_format(pool, "%s%.*s%0*ld", prefix, letters, first, width, j), first_rest,
                         last_rest, most);
    return fits;
}

static kh_status add_declared(kh_names *names, kh_pool *pool, const kh_node *item, long most, kh_error *error) {
    kh_token token = kh_token_read(item->text), last = token;
    const char *dots = token.end + strspn(token.end, " ");
    if (strncmp(dots, "..", 2) == 0)
        last = kh_token_read(dots + 2);
    if (token.kind != KH_TOKEN_NAME || last.kind != KH_TOKEN_NAME || *last.end)
        return KH_FAIL(error, KH_INVALID, item->start,
                       "`%.40s` is not a name: that is a letter, then letters, digits and `_`", item->text);
    if (last.start == token.start)
        KH_PUSH(pool, names->at, names->count, kh_format(pool, "%s", token.word));
    else if (!add_range(names, pool, "", token.word, last.word, most))
        return KH_FAIL(error, KH_INVALID, item->start,
                       "the ends of a range of names differ only in numbers, which increase, as in x_1..x_5");
    return KH_OK;
}

kh_status kh_names_read(kh_names *names, kh_pool *pool, const kh_node *node, const char *what, long most,
                        kh_error *error) {
    KH_TRY(kh_node_items(&node, pool, node, what, ", ;\n", error));
    if (node->count > most)
        return KH_FAIL(error, KH_LIMIT, node->start, "%ld %s: past the limit of %ld", node->count, what, most);
    *names = (kh_names){0};
    for (long i = 0; i < node->count; i++) {
        long known = names->count;
        KH_TRY(add_declared(names, pool, node->items[i], most, error));
        if (names->count > most)
            return KH_FAIL(error, KH_LIMIT, node->items[i]->start, "the %s are past the limit of %ld", what, most);
        for (; known < names->count; known++)
            for (long j = 0; j < known; j++)
                if (strcmp(names->at[j], names->at[known]) == 0)
                    return KH_FAIL(error, KH_INVALID, node->items[i]->start, "`%s` is twice among the %s", names->at[j],
                                   what);
    }
    return KH_OK;
}

typedef struct {
    const kh_node *node;
    const char *at;
} first_use;

typedef struct {
    kh_pool *pool;
    kh_error *error;
    kh_names *names, taken;
    bool literal;
    first_use *uses;
} collector;

static kh_status collect_name(collector *found, const kh_node *node, const kh_token *token) {
    const char *name = token->word;
    kh_names *names = found->names;
    if (kh_name_is_imaginary_unit(name) || (!found->literal && kh_name_is_pi(name)) || kh_name_is_function(name) ||
        kh_names_find(found->taken, name) >= 0)
        return KH_OK;
    long known = kh_names_find(*names, name);
    if (known >= 0 && strcmp(names->at[known], name) == 0)
        return KH_OK;
    if (!found->literal) {
        bool is_python_unit =
            strcmp(name, "j") == 0 && token->start > node->text && strspn(token->start - 1, "0123456789.");
        if (known >= 0)
            return KH_FAIL(found->error, KH_INVALID, kh_node_place(node, token->start),
                           "`%s` and `%s` may be one unknown or two: list them under `variables`", names->at[known],
                           name);
        if (is_python_unit)
            return KH_FAIL(found->error, KH_INVALID, kh_node_place(node, token->start),
                           "`j` may be a constant or an unknown: write i, or list it under `variables`");
    }
    if (names->count == KH_MAX_VARIABLES)
        return KH_FAIL(found->error, KH_LIMIT, kh_node_place(node, token->start), "past the limit of %ld variables",
                       KH_MAX_VARIABLES);
    found->uses[names->count] = (first_use){node, token->start};
    KH_PUSH(found->pool, names->at, names->count, kh_format(found->pool, "%s", name));
    return KH_OK;
}

static kh_status collect(collector *found, const kh_node *node) {
    for (long i = 0; node->kind == KH_LIST && i < node->count; i++)
        KH_TRY(collect(found, node->items[i]));
    for (kh_token token = kh_token_read(node->kind == KH_SCALAR ? node->text : ""); token.kind != KH_TOKEN_END;
         token = kh_token_read(token.end))
        if (token.kind == KH_TOKEN_NAME)
            KH_TRY(collect_name(found, node, &token));
    return KH_OK;
}

kh_status kh_names_collect(kh_names *names, kh_pool *pool, const kh_node *node, kh_names taken, bool literal,
                           kh_error *error) {
    KH_SCRATCH(scratch);
    *names = (kh_names){0};
    collector found = {pool, error, names, taken, literal, KH_NEW(scratch, first_use, KH_MAX_VARIABLES)};
    KH_TRY(collect(&found, node));
    kh_names all = {0};
    for (long j = 0; j < names->count + taken.count; j++)
        KH_PUSH(scratch, all.at, all.count, j < names->count ? names->at[j] : taken.at[j - names->count]);
    for (long j = 0; !literal && j < names->count; j++) {
        kh_text *product = kh_text_new(scratch);
        if (kh_name_is_glued(product, names->at[j], all))
            return KH_FAIL(error, KH_INVALID, kh_node_place(found.uses[j].node, found.uses[j].at),
                           "`%s` may be a product or an unknown: write %s, or list it under `variables`", names->at[j],
                           product->data);
    }
    return KH_OK;
}

bool kh_text_is_structured(const kh_node *node) {
    if (kh_node_get(node, "for"))
        return true;
    for (long i = 0; node->kind == KH_LIST && i < node->count; i++)
        if (kh_text_is_structured(node->items[i]))
            return true;
    if (!strpbrk(node->text, "(["))
        return false;
    for (kh_token token = kh_token_read(node->text); token.kind != KH_TOKEN_END; token = kh_token_read(token.end))
        if (token.kind == KH_TOKEN_NAME &&
            (*token.end == '[' || (*token.end == '(' && kh_name_is_operator(token.word))))
            return true;
    return false;
}
