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

kh_status kh_names_read(kh_names *names, kh_pool *pool, const kh_node *node, const char *what, long most,
                        kh_error *error) {
    KH_TRY(kh_node_items(&node, pool, node, what, ", ;\n", error));
    if (node->count > most)
        return KH_FAIL(error, KH_LIMIT, node->start, "%ld %s: past the limit of %ld", node->count, what, most);
    *names = (kh_names){0};
    for (long i = 0; i < node->count; i++) {
        const kh_node *item = node->items[i];
        kh_token token = kh_token_read(item->text);
        if (token.kind != KH_TOKEN_NAME || *token.end)
            return KH_FAIL(error, KH_INVALID, item->start,
                           "`%.40s` is not a name: that is a letter, then letters, digits and `_`", item->text);
        for (long j = 0; j < i; j++)
            if (strcmp(names->at[j], token.word) == 0)
                return KH_FAIL(error, KH_INVALID, item->start, "`%s` is twice among the %s", token.word, what);
        KH_PUSH(pool, names->at, names->count, kh_format(pool, "%s", token.word));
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
    if (kh_name_is_imaginary_unit(name) || kh_name_is_function(name) || kh_names_find(found->taken, name) >= 0)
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
        if (is_python_unit || strcmp(name, "pi") == 0 || strcmp(name, "Pi") == 0 || strcmp(name, "π") == 0)
            return KH_FAIL(found->error, KH_INVALID, kh_node_place(node, token->start),
                           "`%s` may be a constant or an unknown: write %s, or list it under `variables`", name,
                           is_python_unit ? "i" : "its digits");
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
