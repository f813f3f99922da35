#include "job/foreign.h"

#include "job/scanner.h"
#include "job/token.h"

#define BLANKS " \t\n"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

static void skip_blanks(kh_scanner *in) {
    kh_scan_to(in, in->at + strspn(in->at, BLANKS));
}

/* The text up to one of the `ends`, which is left to be read. */
static kh_node *take_until(kh_scanner *in, const char *ends) {
    skip_blanks(in);
    long length = (long)strcspn(in->at, ends), kept = length;
    while (kept && strchr(BLANKS, in->at[kept - 1]))
        kept--;
    kh_node *node = kh_scalar_new(in->pool, in->source, in->place, in->at, kept);
    kh_scan_to(in, in->at + length);
    return node;
}

/* Items between commas, up to the other one of the `ends`. An empty last one is left out. */
static void take_list(kh_node *list, kh_scanner *in, const char *ends) {
    for (bool goes_on = true; goes_on;) {
        kh_node *item = take_until(in, ends);
        goes_on = *in->at == ',';
        if (*item->text || goes_on)
            kh_node_add(in->pool, list, item);
        kh_scan_to(in, in->at + goes_on);
        goes_on &= in->at[strspn(in->at, " \t")] != '\n' || !strchr(ends, '\n');
    }
}

bool kh_is_msolve(const kh_source *source) {
    const char *at = source->text + strspn(source->text, BLANKS);
    if (kh_token_read(at).kind != KH_TOKEN_NAME || *(at += strspn(at, NAME_CHARACTERS ", \t[]()")) != '\n')
        return false;
    at += strspn(at, BLANKS);
    size_t digits = strspn(at, "0123456789");
    return digits && at[digits + strspn(at + digits, " \t")] == '\n';
}

kh_status kh_msolve_read(kh_node **root, kh_pool *pool, const kh_source *source, kh_error *error) {
    kh_scanner in = {pool, source, error, source->text, {1, 1}};
    kh_node *variables = kh_collection_new(pool, source, KH_LIST, in.place);
    take_list(variables, &in, ",\n");
    kh_node *characteristic = take_until(&in, "\n"), *equations = kh_collection_new(pool, source, KH_LIST, in.place);
    take_list(equations, &in, ",");
    *root = kh_collection_new(pool, source, KH_MAP, variables->start);
    kh_node_put(pool, *root, "variables", variables);
    if (characteristic->text[strspn(characteristic->text, "0")])
        kh_node_put(pool, *root, "field", characteristic);
    kh_node_put(pool, *root, "equations", equations);
    return KH_OK;
}

static bool is_word(const char *at, const char *word) {
    return strspn(at, NAME_CHARACTERS) == strlen(word) && strncmp(at, word, strlen(word)) == 0;
}

static const struct {
    const char *word, *refusal;
} DECLARATIONS[] = {
    {"variable_group", NULL},
    {"variable", NULL},
    {"function", NULL},
    {"constant", NULL},
    {"subfunction", NULL},
    {"hom_variable_group", "use `variable_group` and add a chart such as x + 2*y = 1, or write a job with a `variety`"},
    {"pathvariable", "user-defined homotopies are not read"},
    {"parameter", "make it a `constant`, or write a job with `parameters`"},
    {"random", "make it a `constant`, or write a job with a `general` parameter"},
    {"random_real", "make it a `constant`, or write a job with a `general` parameter"},
    {"definedSubfunction", "give it by an assignment"}};

static long declaration_at(const char *at) {
    for (long i = 0; i < KH_COUNT(DECLARATIONS); i++)
        if (is_word(at, DECLARATIONS[i].word))
            return i;
    return -1;
}

bool kh_is_bertini(const kh_source *source) {
    const char *at = source->text;
    while (*(at += strspn(at, BLANKS)) == '%')
        at += strcspn(at, "\n");
    const char *next = at + strspn(at, NAME_CHARACTERS);
    return (is_word(at, "CONFIG") || is_word(at, "INPUT") || declaration_at(at) >= 0) &&
           next[strspn(next, BLANKS)] != ':' && strchr(next, ';');
}

/* A copy with blanks for its comments, in which every other character keeps its place. */
static kh_status without_comments(const kh_source **out, kh_pool *pool, const kh_source *source, kh_error *error) {
    char *text = kh_format(pool, "%s", source->text);
    for (char *at = text; (at = strchr(at, '%'));)
        memset(at, ' ', strcspn(at, "\n"));
    kh_source *copy = KH_NEW(pool, kh_source, 1);
    *out = copy;
    return kh_source_decode(copy, pool, source->path, text, (long)strlen(text), error);
}

static kh_status skip_configuration(kh_scanner *in) {
    skip_blanks(in);
    if (is_word(in->at, "CONFIG")) {
        const char *end = in->at;
        while ((end = strstr(end + 1, "END")) && !(strchr(BLANKS ";", end[-1]) && is_word(end, "END")))
            continue;
        if (!end)
            return KH_FAIL(in->error, KH_INVALID, in->place, "this CONFIG has no END");
        kh_scan_to(in, end + 3 + strspn(end + 3, BLANKS ";"));
    }
    if (is_word(in->at, "INPUT"))
        kh_scan_to(in, in->at + strlen("INPUT"));
    return KH_OK;
}

typedef struct {
    kh_node *variables, *functions, *assignments;
} bertini_system;

static kh_status read_statement(const bertini_system *system, kh_scanner *in) {
    long kind = declaration_at(in->at);
    kh_place start = in->place;
    if (kind >= 0 && DECLARATIONS[kind].refusal)
        return KH_FAIL(in->error, KH_INVALID, start, "Bertini's `%s` is not supported: %s", DECLARATIONS[kind].word,
                       DECLARATIONS[kind].refusal);
    if (kind >= 0) {
        const char *word = DECLARATIONS[kind].word;
        kh_scan_to(in, in->at + strlen(word));
        take_list(*word == 'v'   ? system->variables
                  : *word == 'f' ? system->functions
                                 : kh_collection_new(in->pool, NULL, KH_LIST, start),
                  in, ",;");
    } else {
        kh_node_add(in->pool, system->assignments, take_until(in, "=;"));
        if (*in->at != '=')
            return KH_FAIL(in->error, KH_INVALID, start,
                           "this is neither a declaration nor an assignment of Bertini's");
        kh_scan_to(in, in->at + 1);
        kh_node_add(in->pool, system->assignments, take_until(in, ";"));
    }
    if (*in->at != ';')
        return KH_FAIL(in->error, KH_INVALID, start, "this statement does not end with `;`");
    kh_scan_to(in, in->at + 1);
    return KH_OK;
}

/* Constants, subfunctions and functions all become definitions, and the equations are the functions' names. */
kh_status kh_bertini_read(kh_node **root, kh_pool *pool, const kh_source *source, kh_error *error) {
    KH_TRY(without_comments(&source, pool, source, error));
    kh_scanner in = {pool, source, error, source->text, {1, 1}};
    KH_TRY(skip_configuration(&in));
    bertini_system system = {kh_collection_new(pool, source, KH_LIST, in.place),
                             kh_collection_new(pool, source, KH_LIST, in.place),
                             kh_collection_new(pool, source, KH_MAP, in.place)};
    for (skip_blanks(&in); *in.at && !is_word(in.at, "END"); skip_blanks(&in))
        KH_TRY(read_statement(&system, &in));
    if (!system.variables->count || !system.functions->count)
        return KH_FAIL(error, KH_INVALID, system.variables->start, "the input declares no %s",
                       system.variables->count ? "function" : "variable_group");
    *root = kh_collection_new(pool, source, KH_MAP, system.variables->start);
    kh_node_put(pool, *root, "variables", system.variables);
    kh_node_put(pool, *root, "let", system.assignments);
    kh_node_put(pool, *root, "equations", system.functions);
    return KH_OK;
}
