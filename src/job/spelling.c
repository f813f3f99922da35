#include "job/spelling.h"

#include "job/token.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

typedef struct {
    kh_job *job;
    kh_error *error;
    kh_names defined;
    bool has_numbered_names; /* the variety's own: p12, x0, t1 */
} speller;

/* The length of a formula with a charge in square brackets, or 0. No polynomial ends with a sign. */
static long ion_length(const char *at) {
    if (*at != '[' || !strspn(at + 1, LETTERS))
        return 0;
    const char *end = at + 1 + strcspn(at + 1, "[], \n"), *last = end - (end[-1] == '}' || end[-1] == ')') - 1;
    bool is_charged =
        strchr("+-", *last) || (last - at > 2 && (strncmp(last - 2, "⁺", 3) == 0 || strncmp(last - 2, "⁻", 3) == 0 ||
                                                  strncmp(last - 2, "−", 3) == 0));
    return *end == ']' && is_charged ? end + 1 - at : 0;
}

static kh_status refuse_ion(const char *at, kh_place place, kh_error *error) {
    return KH_FAIL(error, KH_INVALID, place,
                   "`%.*s` is not a name: that is a letter, then letters, digits and `_`, such as %.*s",
                   (int)KH_MIN(ion_length(at), 40), at, (int)KH_MIN(strspn(at + 1, LETTERS "0123456789"), 40), at + 1);
}

kh_status kh_refuse_ions(const char *line, kh_place place, kh_error *error) {
    for (const char *at = line; *at && *at != '\n'; at++)
        if (ion_length(at))
            return refuse_ion(at, kh_place_after(place, line, at), error);
    return KH_OK;
}

/* The closing bracket of (1) or (1, 2), or null. */
static const char *index_end(const char *at) {
    if (*at != '(')
        return NULL;
    do {
        at += 1 + strspn(at + 1, " ");
        size_t digits = strspn(at, "0123456789");
        if (!digits)
            return NULL;
        at += digits + strspn(at + digits, " ");
    } while (*at == ',');
    return *at == ')' ? at : NULL;
}

static bool is_defined(const speller *state, const char *name) {
    return kh_name_is_function(name) || kh_name_is_operator(name) || kh_name_is_pi(name) ||
           kh_names_find(state->defined, name) >= 0 ||
           (state->has_numbered_names && strspn(name + strlen(name) - 1, "0123456789"));
}

/* Blanks move behind the bracket. The other characters keep their order, and so their places in the file. */
static void square_brackets(char *out, const char *opening, const char *closing) {
    memset(out, ' ', closing + 1 - opening);
    *out++ = '[';
    for (const char *at = opening + 1; at < closing; at++)
        if (*at != ' ')
            *out++ = *at;
    *out = ']';
}

static kh_status respell_scalar(speller *state, kh_node *node) {
    const char *text = node->text;
    for (const char *at = text; (at = strchr(at, '[')); at++)
        if (ion_length(at))
            return refuse_ion(at, kh_node_place(node, at), state->error);
    const char *first = strchr(text, '(');
    while (first && !index_end(first))
        first = strchr(first + 1, '(');
    if (!first)
        return KH_OK;
    char *copy = kh_format(&state->job->pool, "%s", text);
    for (kh_token token = kh_token_read(text); token.kind != KH_TOKEN_END; token = kh_token_read(token.end)) {
        const char *closing = token.kind == KH_TOKEN_NAME ? index_end(token.end) : NULL;
        if (closing && !is_defined(state, token.word))
            square_brackets(copy + (token.end - text), token.end, closing);
    }
    node->text = copy;
    return KH_OK;
}

/* Without quotes, YAML takes an entry [H+] for a list. */
static kh_status check_entry(const kh_node *entry, kh_error *error) {
    KH_SCRATCH(scratch);
    if (entry->kind != KH_LIST || entry->count != 1 || entry->style != KH_PLAIN || entry->items[0]->style != KH_PLAIN)
        return KH_OK;
    const char *typed = kh_format(scratch, "[%s]", entry->items[0]->text);
    return ion_length(typed) ? refuse_ion(typed, entry->start, error) : KH_OK;
}

static kh_status respell(speller *state, kh_node *node) {
    for (long i = 0; i < node->count; i++) {
        if (node->kind == KH_LIST)
            KH_TRY(check_entry(node->items[i], state->error));
        KH_TRY(respell(state, node->items[i]));
    }
    return node->kind == KH_SCALAR ? respell_scalar(state, node) : KH_OK;
}

/* In a declaration, x(1) is never a product. Of a map, only the keys are declared. */
static kh_status respell_declared(speller *state, kh_node *node) {
    if (node->kind != KH_MAP)
        return respell(state, node);
    for (long i = 0; i < node->count; i += 2)
        KH_TRY(respell(state, node->items[i]));
    return KH_OK;
}

static void define(speller *state, kh_pool *pool, const kh_node *node) {
    for (long i = 0; i < node->count; i += node->kind == KH_MAP ? 2 : 1)
        define(state, pool, node->items[i]);
    for (kh_token token = kh_token_read(node->text); token.kind != KH_TOKEN_END; token = kh_token_read(token.end))
        if (token.kind == KH_TOKEN_NAME)
            KH_PUSH(pool, state->defined.at, state->defined.count, kh_format(pool, "%s", token.word));
}

/* The job owns its tree. */
static kh_node *value_of(const kh_node *map, const char *key) {
    return map ? (kh_node *)kh_node_get(map, key) : NULL;
}

kh_status kh_respell_names(kh_job *job, kh_error *error) {
    KH_SCRATCH(scratch);
    kh_node *variety = value_of(job->root, "variety"), *parameters = value_of(job->root, "parameters"),
            *equations = job->equations ? (kh_node *)job->equations : value_of(job->root, "equations"),
            *lists[] = {value_of(job->root, "variables"), value_of(variety, "coordinates"), parameters,
                        value_of(job->root, "let")};
    speller state = {job,
                     error,
                     {0},
                     value_of(variety, "grassmannian") || value_of(variety, "flags") ||
                         value_of(variety, "bott_samelson")};
    for (long i = 0; i < KH_COUNT(lists); i++)
        if (lists[i])
            KH_TRY(respell_declared(&state, lists[i]));
    for (long i = 0; i < KH_COUNT(lists); i++)
        if (lists[i])
            define(&state, scratch, lists[i]);
    if (value_of(variety, "family"))
        KH_PUSH(scratch, state.defined.at, state.defined.count, "t");
    kh_node *texts[] = {parameters,
                        variety,
                        equations,
                        value_of(job->root, "let"),
                        value_of(job->root, "critical"),
                        value_of(job->root, "symmetries")};
    for (long i = 0; i < KH_COUNT(texts); i++)
        if (texts[i])
            KH_TRY(kh_source_blame(texts[i]->source, respell(&state, texts[i]), error));
    return KH_OK;
}
