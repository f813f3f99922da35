/* The summary of a sweep. */
#include "report/report.h"

enum { SHOWN_DIGITS = 6, LEAST_WIDTH = 28, MAX_FOLDS = 20 };

static const char *cell(kh_pool *pool, long count) {
    return count < 0 ? "-" : kh_format(pool, "%ld", count);
}

static const char *extent_of(kh_pool *pool, const kh_points *points, const kh_regime *regime) {
    kh_text *text = kh_text_new(pool);
    for (long a = 0; a < points->axes.count; a++) {
        kh_text_add(text, a ? ", " : "");
        kh_text_complex(text, regime->least[a], SHOWN_DIGITS);
        if (regime->most[a] == regime->least[a])
            continue;
        kh_text_add(text, " to ");
        kh_text_complex(text, regime->most[a], SHOWN_DIGITS);
    }
    return text->data;
}

static void describe_proof(kh_text *text, const kh_verdict *verdict) {
    kh_text_printf(text, "  %s%s%s\n",
                   verdict->has_multiplicities && verdict->singular ? "proved, some multiple"
                                                                    : kh_proof_status_name(verdict->status),
                   verdict->open_reality ? ", but not which are real"
                   : verdict->open_signs ? ", but not which are positive"
                                         : "",
                   verdict->finite == KH_NOT_FINITE         ? "; also a curve or more"
                   : verdict->finite == KH_FINITE_UNCHECKED ? "; isolated ones only"
                                                            : "");
}

static void write_table(kh_text *text, const kh_points *points, bool has_stability) {
    KH_SCRATCH(scratch);
    kh_text *names = kh_text_new(scratch);
    for (long a = 0; a < points->axes.count; a++)
        kh_text_printf(names, "%s%s", a ? ", " : "", points->axes.at[a]);
    long width = KH_MAX(LEAST_WIDTH, names->length);
    for (long r = 0; r < points->regime_count; r++)
        width = KH_MAX(width, (long)strlen(extent_of(scratch, points, points->regimes + r)));
    kh_text_printf(text, "  %-*s %9s %6s %8s%s%s  proof\n", (int)width, names->data, "solutions", "real", "positive",
                   has_stability ? " stable" : "", points->lists_each ? "" : "  points");
    for (const kh_regime *regime = points->regimes; regime < points->regimes + points->regime_count; regime++) {
        const kh_verdict *verdict = &regime->verdict;
        kh_text_printf(text, "  %-*s %9s %6s %8s", (int)width, extent_of(scratch, points, regime),
                       cell(scratch, verdict->solutions), cell(scratch, verdict->real),
                       cell(scratch, verdict->positive));
        if (has_stability)
            kh_text_printf(text, " %6ld", verdict->stable);
        if (!points->lists_each)
            kh_text_printf(text, " %7ld", regime->count);
        describe_proof(text, verdict);
    }
}

typedef struct {
    const char *value, *relation;
} limit;

/* A fold between the last point of a stretch and the next is a sharper end for it, if it is the only one. */
static limit end_of(kh_pool *pool, const kh_folds *folds, double end, double beyond) {
    kh_text *text = kh_text_new(pool);
    double least = INFINITY, most = -INFINITY;
    for (const kh_fold *fold = folds->at; fold < folds->at + folds->count; fold++)
        if ((fold->parameter - end) * (beyond - fold->parameter) >= 0) {
            least = fmin(least, fold->parameter);
            most = fmax(most, fold->parameter);
        }
    bool is_fold = least <= most && most - least <= 1e-9 * fabs(most) && fabs(least - end) > 1e-9 * fabs(end);
    kh_text_double(text, is_fold ? least : end, SHOWN_DIGITS);
    return (limit){text->data, is_fold ? "<" : "<="};
}

static bool is_same_regime(const kh_regime *a, const kh_regime *b) {
    return a->verdict.real == b->verdict.real && a->verdict.stable == b->verdict.stable;
}

static void write_regimes(kh_text *text, const kh_report *report) {
    KH_SCRATCH(scratch);
    const kh_points *points = report->points;
    const kh_regime *begin = points->regimes, *end = begin + points->regime_count;
    bool falls = creal(*begin->least) > creal(*end[-1].most);
    kh_text_add(text, "\nAt the points of the sweep:\n");
    for (const kh_regime *first = begin, *last = begin; first < end; first = ++last) {
        while (last + 1 < end && is_same_regime(first, last + 1))
            last++;
        double from = creal(*first->least), to = creal(*last->most);
        limit ends[] = {end_of(scratch, &report->folds, from, first > begin ? creal(*first[-1].most) : from),
                        end_of(scratch, &report->folds, to, last + 1 < end ? creal(*last[1].least) : to)};
        kh_text_printf(text, "  %ld real, ", first->verdict.real);
        if (report->problem->slopes)
            kh_text_printf(text, "%ld stable, ", first->verdict.stable);
        if (strcmp(ends[0].value, ends[1].value) == 0)
            kh_text_printf(text, "for %s = %s\n", *points->axes.at, ends->value);
        else
            kh_text_printf(text, "for %s %s %s %s %s\n", ends[falls].value, ends[falls].relation, *points->axes.at,
                           ends[!falls].relation, ends[!falls].value);
    }
}

static void write_folds(kh_text *text, const kh_report *report) {
    const kh_folds *folds = &report->folds;
    kh_text_add(
        text,
        folds->state == KH_FOLDS_INFINITE ? "\nThere is a curve of singular solutions, so no folds are listed.\n"
        : folds->state == KH_FOLDS_NOT_FOUND
            ? "\nThe folds are not known: their system is too large, or its answer is in doubt. --prove tries harder.\n"
        : folds->count ? "\nFolds and other singular real solutions:\n"
                       : "\nThe range has no fold.\n");
    for (long i = 0; i < KH_MIN(folds->count, MAX_FOLDS); i++) {
        kh_text_printf(text, "  %s = ", *report->points->axes.at);
        kh_text_double(text, folds->at[i].parameter, SHOWN_DIGITS);
        for (long j = 0; j < report->problem->variables->size; j++) {
            kh_text_add(text, j ? ", " : " at (");
            kh_text_complex(text, folds->at[i].values[j], SHOWN_DIGITS);
        }
        kh_text_add(text, ")\n");
    }
    if (folds->count > MAX_FOLDS)
        kh_text_printf(text, "  and %ld more; --json gives all.\n", folds->count - MAX_FOLDS);
}

void kh_summarise_points(kh_text *text, const kh_report *report) {
    write_table(text, report->points, report->problem->slopes != NULL);
    if (report->folds.state && report->points->is_in_order && report->points->count)
        write_regimes(text, report);
    if (report->folds.state)
        write_folds(text, report);
}
