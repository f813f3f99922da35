#include "job/tree.h"

#include <errno.h>

kh_node *kh_scalar_new(kh_pool *pool, const kh_source *source, kh_place start, const char *text, long length) {
    kh_node *node = kh_pool_alloc(pool, 1, sizeof *node + length + 1);
    *node = (kh_node){.start = start, .end = start, .source = source, .text = memcpy(node + 1, text, length)};
    return node;
}

kh_node *kh_collection_new(kh_pool *pool, const kh_source *source, kh_node_kind kind, kh_place start) {
    kh_node *node = kh_scalar_new(pool, source, start, "", 0);
    node->kind = kind;
    node->style = KH_BLOCK;
    return node;
}

void kh_node_add(kh_pool *pool, kh_node *collection, kh_node *item) {
    KH_PUSH(pool, collection->items, collection->count, item);
}

void kh_node_put(kh_pool *pool, kh_node *map, const char *key, kh_node *value) {
    kh_node_add(pool, map, kh_scalar_new(pool, map->source, value->start, key, (long)strlen(key)));
    kh_node_add(pool, map, value);
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\n';
}

/* YAML folds and indents a scalar, but keeps its other characters in order. */
kh_place kh_node_place(const kh_node *scalar, const char *at) {
    const char *start = scalar->source ? kh_source_at(scalar->source, scalar->start) : NULL, *cursor = start;
    if (!start || !*start)
        return scalar->start;
    cursor += scalar->style == KH_BLOCK ? strcspn(cursor, "\n") : scalar->style == KH_QUOTED;
    for (const char *c = scalar->text; c <= at && *c && *cursor; c++) {
        if (is_blank(*c))
            continue;
        while (is_blank(*cursor))
            cursor++;
        if (c < at && *cursor)
            cursor++;
    }
    return kh_place_after(scalar->start, start, cursor);
}

/* Not strcasecmp, which follows the locale. */
static bool same_word(const char *a, const char *b) {
    for (; *a && *b; a++, b++)
        if ((*a >= 'A' && *a <= 'Z' ? *a + 'a' - 'A' : *a) != *b)
            return false;
    return *a == *b;
}

bool kh_node_is(const kh_node *node, const char *word) {
    return same_word(node->text, word);
}

const kh_node *kh_node_get(const kh_node *map, const char *key) {
    for (long i = 0; map->kind == KH_MAP && i < map->count; i += 2)
        if (same_word(map->items[i]->text, key))
            return map->items[i + 1];
    return NULL;
}

static long edit_distance(const char *a, const char *b) {
    KH_SCRATCH(scratch);
    long length = (long)strlen(b), *row = KH_NEW(scratch, long, length + 1);
    for (long j = 0; j <= length; j++)
        row[j] = j;
    for (; *a && row[0] < 100; a++) {
        long diagonal = row[0]++;
        for (long j = 1; j <= length; j++) {
            long replaced = diagonal + ((*a | 0x20) != (b[j - 1] | 0x20)), shifted = KH_MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = KH_MIN(replaced, shifted);
        }
    }
    return row[length];
}

const char *kh_nearest_word(const char *word, const char *const *known) {
    const char *best = *known;
    for (; *known; known++)
        if (edit_distance(word, *known) < edit_distance(word, best))
            best = *known;
    return best;
}

kh_status kh_node_check_keys(const kh_node *map, const char *what, const char *const *known, kh_error *error) {
    if (map->kind != KH_MAP)
        return KH_FAIL(error, KH_INVALID, map->start, "%s must have keys with values, such as `%s: ...`", what, *known);
    for (long i = 0; i < map->count; i += 2) {
        const kh_node *key = map->items[i];
        const char *const *match = known;
        while (*match && !same_word(key->text, *match))
            match++;
        if (!*match)
            return KH_FAIL(error, KH_INVALID, key->start, "unknown key `%.60s` in %s; the nearest is `%s`", key->text,
                           what, kh_nearest_word(key->text, known));
        for (long j = 0; j < i; j += 2)
            if (same_word(map->items[j]->text, *match))
                return KH_FAIL(error, KH_INVALID, key->start, "the key `%s` is repeated; it is first on line %ld",
                               *match, map->items[j]->start.line);
    }
    return KH_OK;
}

kh_status kh_node_items(const kh_node **list, kh_pool *pool, const kh_node *node, const char *what,
                        const char *separators, kh_error *error) {
    *list = node;
    if (node->kind == KH_LIST)
        return KH_OK;
    if (node->kind == KH_MAP)
        return KH_FAIL(error, KH_INVALID, node->start, "`%s` must be a list", what);
    kh_node *parts = KH_COPY(pool, kh_node, node, 1);
    parts->kind = KH_LIST;
    for (const char *at = node->text; *(at += strspn(at, separators));) {
        long length = (long)strcspn(at, separators);
        KH_PUSH(pool, parts->items, parts->count, kh_scalar_new(pool, NULL, node->start, at, length));
        at += length;
    }
    *list = parts;
    return KH_OK;
}

kh_status kh_node_integer(long *out, const kh_node *node, const char *what, long least, long most, kh_error *error) {
    bool has_minus_sign = strncmp(node->text, "−", 3) == 0;
    const char *digits = node->text + (has_minus_sign ? 3 : 0);
    char *end;
    errno = 0;
    *out = strtol(digits, &end, 10);
    if (end == digits || *end || (has_minus_sign && *out < 0))
        return KH_FAIL(error, KH_INVALID, node->start, "`%s` must be a whole number%s%.40s", what,
                       *node->text ? ", not " : "", node->text);
    if (has_minus_sign)
        *out = -*out;
    if (*out < least)
        return KH_FAIL(error, KH_INVALID, node->start, "`%s` must be at least %ld", what, least);
    if (*out > most || errno)
        return KH_FAIL(error, KH_LIMIT, node->start, "`%s` is past the limit of %ld", what, most);
    return KH_OK;
}

kh_status kh_node_integers(long **out, long *count, kh_pool *pool, const kh_node *node, const char *what, long least,
                           long most, kh_error *error) {
    KH_TRY(kh_node_items(&node, pool, node, what, ", ", error));
    *out = KH_NEW(pool, long, *count = node->count);
    for (long i = 0; i < node->count; i++)
        KH_TRY(kh_node_integer(*out + i, node->items[i], what, least, most, error));
    return KH_OK;
}

kh_status kh_node_boolean(bool *out, const kh_node *node, const char *what, kh_error *error) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    for (long i = 0; i < KH_COUNT(words); i++) {
        *out = i % 2;
        if (same_word(node->text, words[i]))
            return KH_OK;
    }
    return KH_FAIL(error, KH_INVALID, node->start, "`%s` must be true or false", what);
}

static bool needs_no_quotes(const char *text) {
    size_t length = strlen(text);
    return length &&
           strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.+-*/^()= ") == length &&
           !strchr("*= ", text[0]) && text[length - 1] != ' ' && (text[0] != '-' || !strchr("- ", text[1]));
}

void kh_node_print(kh_text *text, const kh_node *node, bool as_json) {
    if (node->kind == KH_SCALAR) {
        (!as_json && needs_no_quotes(node->text) ? kh_text_add : kh_text_quoted)(text, node->text);
        return;
    }
    kh_text_add(text, node->kind == KH_MAP ? "{" : "[");
    for (long i = 0; i < node->count; i++) {
        if (i)
            kh_text_add(text, node->kind == KH_MAP && i % 2 ? ": " : ", ");
        kh_node_print(text, node->items[i], as_json);
    }
    kh_text_add(text, node->kind == KH_MAP ? "}" : "]");
}
