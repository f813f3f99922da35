#include "job/options.h"

#include <limits.h>

static const char *const METHODS[] = {"khovanskii", "toric-two-step", "polyhedral", "total-degree",
                                      "monodromy",  "algebraic",      NULL};
static const char *const ORDERS[] = {"grevlex", "grlex", "lex", NULL};
static const char *const SHOWINGS[] = {"real", "positive", "all", NULL};

typedef enum { INTEGER, BOOLEAN, TEXT } option_kind;

static const struct {
    const char *key;
    option_kind kind;
    size_t offset;
    long least, most;
} PLAIN_OPTIONS[] = {
    {"certify", BOOLEAN, offsetof(kh_options, certify), 0, 0},
    {"quick", BOOLEAN, offsetof(kh_options, quick), 0, 0},
    {"components", BOOLEAN, offsetof(kh_options, components), 0, 0},
    {"prove", BOOLEAN, offsetof(kh_options, prove), 0, 0},
    {"digits", INTEGER, offsetof(kh_options, digits), 1, KH_MAX_DIGITS},
    {"instance", INTEGER, offsetof(kh_options, instance), 0, LONG_MAX / 2},
    {"instances", INTEGER, offsetof(kh_options, instances), 1, KH_MAX_SWEEP_POINTS},
    {"seed", INTEGER, offsetof(kh_options, seed), 0, LONG_MAX},
    {"threads", INTEGER, offsetof(kh_options, threads), 1, KH_MAX_THREADS},
    {"degree", INTEGER, offsetof(kh_options, degree), 1, KH_MAX_EXPONENT},
    {"max-paths", INTEGER, offsetof(kh_options, max_paths), 1, INT_MAX},
    {"max-matrix", INTEGER, offsetof(kh_options, max_matrix), 1, INT_MAX},
    {"checkpoint", TEXT, offsetof(kh_options, checkpoint), 0, 0},
    {"stream", TEXT, offsetof(kh_options, stream), 0, 0},
    {"paths", TEXT, offsetof(kh_options, paths), 0, 0},
    {"start", TEXT, offsetof(kh_options, start), 0, 0},
    {"keep-json", BOOLEAN, offsetof(kh_options, keeps_json), 0, 0},
    {"keep-arrays", BOOLEAN, offsetof(kh_options, keeps_arrays), 0, 0},
    {"keep-certificate", BOOLEAN, offsetof(kh_options, keeps_certificate), 0, 0},
    {"keep-csv", BOOLEAN, offsetof(kh_options, keeps_csv), 0, 0},
    {"matrix", TEXT, offsetof(kh_options, matrix), 0, 0},
    {"multiplication", TEXT, offsetof(kh_options, multiplication), 0, 0},
    {"eliminate", TEXT, offsetof(kh_options, eliminate), 0, 0},
    {"reduced", BOOLEAN, offsetof(kh_options, reduced), 0, 0},
    {"ideal", BOOLEAN, offsetof(kh_options, ideal), 0, 0},
    {"trace", BOOLEAN, offsetof(kh_options, trace), 0, 0},
    {"certificate", BOOLEAN, offsetof(kh_options, certificate), 0, 0},
    {"torus", BOOLEAN, offsetof(kh_options, torus), 0, 0},
};

const char *kh_method_name(kh_method method) {
    return METHODS[method];
}

const char *kh_order_name(long order) {
    return ORDERS[order];
}

kh_options kh_default_options(void) {
    return (kh_options){.certify = true,
                        .keeps_json = true,
                        .keeps_csv = true,
                        .keeps_arrays = true,
                        .show = KH_SHOW_FIRST,
                        .instance = 1,
                        .expected_solutions = -1,
                        .expected_real = -1,
                        .expected_proved = -1};
}

static kh_status read_choice(long *choice, const kh_node *node, const char *what, const char *const *known,
                             kh_error *error) {
    for (*choice = 0; known[*choice]; ++*choice)
        if (kh_node_is(node, known[*choice]))
            return KH_OK;
    return KH_FAIL(error, KH_INVALID, node->start, "unknown %s `%.40s`; the nearest is `%s`", what, node->text,
                   kh_nearest_word(node->text, known));
}

static kh_status read_methods(kh_options *options, const kh_node *list, kh_error *error) {
    KH_SCRATCH(scratch);
    KH_TRY(kh_node_items(&list, scratch, list, "methods", ", ", error));
    if (!list->count)
        return KH_FAIL(error, KH_INVALID, list->start, "`methods` names no method");
    options->method_count = 0;
    options->methods_place = list->start;
    for (long i = 0, method; i < list->count; i++) {
        KH_TRY(read_choice(&method, list->items[i], "method", METHODS, error));
        for (long j = 0; j < i; j++)
            if (options->methods[j] == (kh_method)method)
                return KH_FAIL(error, KH_INVALID, list->items[i]->start, "the method `%s` is named twice",
                               METHODS[method]);
        options->methods[options->method_count++] = (kh_method)method;
    }
    return KH_OK;
}

static kh_status read_field(kh_options *options, const kh_node *node, kh_error *error) {
    options->is_rational = kh_node_is(node, "rational");
    options->prime = 0;
    if (options->is_rational || kh_node_is(node, "complex"))
        return KH_OK;
    long prime;
    if (kh_node_integer(&prime, node, "field", 2, (1L << 62) - 1, NULL) != KH_OK)
        return KH_FAIL(error, KH_INVALID, node->start, "`field` must be complex, rational or a prime below 2^62");
    if (!n_is_prime(prime))
        return KH_FAIL(error, KH_INVALID, node->start, "the modulus %ld is not a prime", prime);
    options->prime = prime;
    return KH_OK;
}

/* Arb reads a decimal alike in every locale. */
static kh_status read_time_limit(kh_options *options, const kh_node *node, kh_error *error) {
    KH_SCRATCH(scratch);
    arb_ptr value = acb_realref(kh_new_balls(scratch, 1));
    bool is_decimal = !node->text[strspn(node->text, "0123456789.eE+-")] && arb_set_str(value, node->text, 53) == 0;
    options->time_limit = is_decimal ? arf_get_d(arb_midref(value), ARF_RND_NEAR) : 0;
    if (options->time_limit > 0 && options->time_limit <= KH_MAX_SECONDS)
        return KH_OK;
    return KH_FAIL(error, KH_INVALID, node->start,
                   "`time-limit` must be a number of seconds, above 0 and at most " KH_SPELLED(KH_MAX_SECONDS));
}

kh_status kh_options_set(kh_options *options, kh_pool *pool, const char *key, const kh_node *value, kh_error *error) {
    if (strcmp(key, "methods") == 0)
        return read_methods(options, value, error);
    if (strcmp(key, "field") == 0)
        return read_field(options, value, error);
    if (strcmp(key, "time-limit") == 0)
        return read_time_limit(options, value, error);
    if (strcmp(key, "order") == 0)
        return read_choice(&options->order, value, "order", ORDERS, error);
    if (strcmp(key, "show") == 0)
        return read_choice(&options->show, value, "choice of solutions", SHOWINGS, error);
    if (strcmp(key, "degree") == 0)
        options->degree_place = value->start;
    for (long i = 0; i < KH_COUNT(PLAIN_OPTIONS); i++) {
        if (strcmp(key, PLAIN_OPTIONS[i].key) != 0)
            continue;
        void *field = (char *)options + PLAIN_OPTIONS[i].offset;
        if (PLAIN_OPTIONS[i].kind == INTEGER)
            return kh_node_integer(field, value, key, PLAIN_OPTIONS[i].least, PLAIN_OPTIONS[i].most, error);
        if (PLAIN_OPTIONS[i].kind == BOOLEAN)
            return kh_node_boolean(field, value, key, error);
        *(const char **)field = kh_format(pool, "%s", value->text);
        return KH_OK;
    }
    return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "there is no setting `%.40s`", key);
}

static kh_status read_expectations(kh_options *options, const kh_node *map, kh_error *error) {
    KH_TRY(kh_node_check_keys(map, "`expect`", (const char *[]){"solutions", "real", "proved", NULL}, error));
    const kh_node *solutions = kh_node_get(map, "solutions"), *real = kh_node_get(map, "real"),
                  *proved = kh_node_get(map, "proved");
    if (solutions)
        KH_TRY(kh_node_integer(&options->expected_solutions, solutions, "solutions", 0, LONG_MAX, error));
    if (real)
        KH_TRY(kh_node_integer(&options->expected_real, real, "real", 0, LONG_MAX, error));
    if (!proved)
        return KH_OK;
    bool wanted;
    KH_TRY(kh_node_boolean(&wanted, proved, "proved", error));
    options->expected_proved = wanted;
    return KH_OK;
}

kh_status kh_options_read(kh_options *options, kh_pool *pool, const kh_node *root, kh_error *error) {
    static const char *const keys[] = {"field", "methods", "certify", "digits", "instance", "seed", "components"};
    for (long i = 0; i < KH_COUNT(keys); i++)
        if (kh_node_get(root, keys[i]))
            KH_TRY(kh_options_set(options, pool, keys[i], kh_node_get(root, keys[i]), error));
    const kh_node *algebraic = kh_node_get(root, "algebraic"), *expect = kh_node_get(root, "expect");
    if (algebraic)
        KH_TRY(kh_node_check_keys(algebraic, "`algebraic`", (const char *[]){"degree", NULL}, error));
    if (algebraic && algebraic->count)
        KH_TRY(kh_options_set(options, pool, "degree", algebraic->items[1], error));
    return expect ? read_expectations(options, expect, error) : KH_OK;
}
