/* Names that become unknowns because no `variables` are listed, and were likely meant as something else. They keep
 * their meaning, and the user is told. A name that was not meant as an unknown leaves the system with too few
 * equations, so the weaker signs count only then. */
#include "job/job.h"
#include "job/token.h"

typedef struct {
    const kh_node *node;
    const char *start, *end; /* of the first use */
    bool is_first_word, follows_number;
    long uses, calls; /* the second: directly before `(` */
} usage;

typedef struct {
    kh_names unknowns, all; /* the second has the parameters too */
    usage *usages;
    bool lacks_equations;
} survey;

static void count_uses(survey *seen, const kh_node *node) {
    for (long i = 0; node->kind == KH_LIST && i < node->count; i++)
        count_uses(seen, node->items[i]);
    kh_token last = {.kind = KH_TOKEN_END};
    for (kh_token token = kh_token_read(node->text); token.kind != KH_TOKEN_END;
         last = token, token = kh_token_read(token.end)) {
        long j = token.kind == KH_TOKEN_NAME ? kh_names_find(seen->unknowns, token.word) : -1;
        if (j < 0)
            continue;
        usage *use = seen->usages + j;
        if (!use->uses)
            *use = (usage){node,
                           token.start,
                           token.end,
                           last.kind == KH_TOKEN_END,
                           last.kind == KH_TOKEN_NUMBER && last.end == token.start,
                           .uses = 0};
        use->uses++;
        use->calls += *token.end == '(';
    }
}

/* Each of these gives what was likely meant by unknown number j, or null. */
typedef const char *suspicion(kh_pool *pool, const survey *seen, long j);

static const char *as_label(kh_pool *pool, const survey *seen, long j) {
    const usage *use = seen->usages + j;
    if (!seen->lacks_equations || use->uses > 1 || !use->is_first_word || kh_token_read(use->end).sign != '=')
        return NULL;
    return kh_format(pool, "if it is a label, leave out `%s =`", seen->unknowns.at[j]);
}

static const char *as_function(kh_pool *pool KH_UNUSED, const survey *seen, long j) {
    const usage *use = seen->usages + j;
    if (!seen->lacks_equations || use->calls < use->uses)
        return NULL;
    return "it multiplies the bracket: if it is a label or a function, write the polynomial itself";
}

/* x2 beside x, or x2y beside x and y; but x, x1, x2 are a row of names. */
static const char *as_power(kh_pool *pool, const survey *seen, long j) {
    const char *name = seen->unknowns.at[j];
    kh_text *meant = kh_text_new(pool);
    for (const char *at = name; *at;) {
        int letters = (int)strcspn(at, "0123456789"), digits = (int)strspn(at + letters, "0123456789");
        const char *base = kh_format(pool, "%.*s", letters, at);
        kh_text_add(meant, at == name ? "" : "*");
        if (strcmp(base, name) == 0 || strchr(base, '_') || at[letters] == '0' ||
            kh_names_find(seen->all, kh_format(pool, "%s1", base)) >= 0)
            return NULL;
        if (kh_names_find(seen->all, base) >= 0)
            kh_text_add(meant, base);
        else if (!kh_name_is_glued(meant, base, seen->all))
            return NULL;
        kh_text_printf(meant, "%s%.*s", digits ? "^" : "", digits, at + letters);
        at += letters + digits;
    }
    return kh_format(pool, "if it is a power, write %s", meant->data);
}

static const char *as_exponent(kh_pool *pool, const survey *seen, long j) {
    const usage *use = seen->usages + j;
    const char *name = seen->unknowns.at[j], *power = name[1] ? name + 1 : use->end + (strspn(use->end, "+-") == 1);
    if (!seen->lacks_equations || !use->follows_number || !strchr("dD", *name) || !strspn(power, "0123456789"))
        return NULL;
    return kh_format(pool, "if it starts a power of ten, as in Fortran, write e for %c", *name);
}

static const char *as_constant(kh_pool *pool, const survey *seen, long j) {
    static const struct {
        const char *name, *advice;
        bool is_common_unknown;
    } constants[] = {{"E", "Euler's number, write its digits", false},
                     {"e", "Euler's number, write its digits", true},
                     {"PI", "the number pi, write pi", false},
                     {"j", "the imaginary unit, write i", true},
                     {"J", "the imaginary unit, write i", true},
                     {"Inf", "infinity, no equation can hold it", false},
                     {"inf", "infinity, no equation can hold it", false},
                     {"Infinity", "infinity, no equation can hold it", false},
                     {"oo", "infinity, no equation can hold it", false},
                     {"NaN", "a missing number, fill it in", false},
                     {"nan", "a missing number, fill it in", false}};
    for (long i = 0; i < KH_COUNT(constants); i++)
        if (strcmp(seen->unknowns.at[j], constants[i].name) == 0 &&
            (seen->lacks_equations || !constants[i].is_common_unknown))
            return kh_format(pool, "if it is %s", constants[i].advice);
    return NULL;
}

static const char *as_other_case(kh_pool *pool, const survey *seen, long j) {
    char *twin = kh_format(pool, "%s", seen->unknowns.at[j]);
    if (!seen->lacks_equations || (*twin | 0x20) < 'a' || (*twin | 0x20) > 'z')
        return NULL;
    *twin ^= 0x20;
    long other = kh_names_find(seen->all, twin);
    bool is_later = other >= 0 && (other < j || other >= seen->unknowns.count);
    return is_later ? kh_format(pool, "if it is `%s`, spell them alike", twin) : NULL;
}

static const char *as_product(kh_pool *pool, const survey *seen, long j) {
    const usage *use = seen->usages + j;
    const char *bracket = memchr(use->start, '[', use->end - use->start);
    if (!bracket)
        return NULL;
    const char *base = kh_format(pool, "%.*s", (int)(bracket - use->start), use->start);
    return kh_names_find(seen->unknowns, base) >= 0 ? kh_format(pool, "if it is a product, write `*` after %s", base)
                                                    : NULL;
}

static long equation_count(const kh_node *equations) {
    long count = 0;
    for (long i = 0; i < equations->count; i++) {
        const kh_node *repeat = kh_node_get(equations->items[i], "times");
        long times;
        count += repeat && kh_node_integer(&times, repeat, "times", 1, KH_MAX_REPEATS, NULL) == KH_OK ? times : 1;
    }
    return count;
}

/* The text whose names become the unknowns, or null. */
static const kh_node *naming_text(const kh_job *job) {
    const kh_node *variety = kh_node_get(job->root, "variety");
    if (job->is_phcpack || job->is_structured || kh_node_get(job->root, "variables"))
        return NULL;
    if (!variety)
        return job->equations;
    return kh_node_get(variety, kh_node_get(variety, "blocks") ? "blocks" : "basis");
}

const char *kh_job_find_warnings(kh_pool *pool, const kh_job *job) {
    static suspicion *const suspicions[] = {as_label,    as_function,   as_power,  as_exponent,
                                            as_constant, as_other_case, as_product};
    KH_SCRATCH(scratch);
    const kh_node *text = naming_text(job);
    survey seen = {0};
    /* A name that is refused is reported when the problem is built. */
    if (!text || kh_names_collect(&seen.unknowns, scratch, text, job->parameters.names, false, NULL) != KH_OK)
        return "";
    long n = seen.unknowns.count;
    for (long j = 0; j < n + job->parameters.names.count; j++)
        KH_PUSH(scratch, seen.all.at, seen.all.count, j < n ? seen.unknowns.at[j] : job->parameters.names.at[j - n]);
    seen.usages = KH_NEW(scratch, usage, n);
    seen.lacks_equations = equation_count(job->equations) < n;
    count_uses(&seen, text);
    kh_text *warnings = kh_text_new(pool);
    for (long j = 0; j < n; j++) {
        const char *advice = NULL;
        for (long i = 0; !advice && i < KH_COUNT(suspicions); i++)
            advice = suspicions[i](scratch, &seen, j);
        if (!advice)
            continue;
        kh_place place = kh_node_place(seen.usages[j].node, seen.usages[j].start);
        kh_text_printf(warnings, "%s:%ld:%ld: warning: `%s` is read as an unknown; %s\n", job->source.path, place.line,
                       place.column, seen.unknowns.at[j], advice);
    }
    return warnings->data;
}
