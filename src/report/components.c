/* Curves and surfaces of solutions, in JSON and in words. */
#include "report/report.h"

#include "base/digits.h"

enum { SHOWN_DIGITS = 6, MAX_LISTED = 24, MAX_KINDS = 6 };

static void write_slice(kh_json *json, const kh_component *component) {
    long width = component->locus->functions.count;
    const long *scales = component->locus->scales;
    kh_json_open(json, "slice", '[', true);
    for (long d = 0; d < component->dimension; d++) {
        kh_json_open(json, NULL, '[', false);
        for (long j = 0; j < width; j++)
            kh_json_complex(json,
                            component->slice[d * width + j] * (scales && j < width - 1 ? exp2(-(double)scales[j]) : 1),
                            KH_DOUBLE_DIGITS);
        if (!kh_problem_has_values(component->locus->problem))
            kh_json_complex(json, 0, KH_DOUBLE_DIGITS);
        kh_json_close(json, ']');
    }
    kh_json_close(json, ']');
}

void kh_json_components(kh_json *json, const kh_answer *answer) {
    long dimension = kh_verdict_dimension(&answer->verdict);
    kh_json_double(json, "dimension", dimension == KH_UNKNOWN_DIMENSION ? NAN : (double)dimension, KH_DOUBLE_DIGITS);
    if (!answer->components.are_known)
        return;
    kh_json_open(json, "components", '[', true);
    for (const kh_component *component = answer->components.at;
         component < answer->components.at + answer->components.count; component++) {
        kh_json_open(json, NULL, '{', true);
        kh_json_integer(json, "dimension", component->dimension);
        kh_json_integer(json, "degree", component->witnesses.count);
        kh_json_boolean(json, "reduced", component->is_reduced);
        kh_json_boolean(json, "certified", component->is_certified);
        kh_json_boolean(json, "counted", component->is_counted);
        kh_json_boolean(json, "trace_test", component->passes_trace);
        if (component->is_constant) {
            kh_json_open(json, "constant", '[', false);
            for (long j = 0; j < answer->problem->variables->size; j++)
                if (component->is_constant[j])
                    kh_json_string(json, NULL, answer->problem->variables->names[j]);
            kh_json_close(json, ']');
        }
        write_slice(json, component);
        kh_json_points(json, "witness", answer->problem, component->witnesses, false);
        kh_json_close(json, '}');
    }
    kh_json_close(json, ']');
}

static void name_kind(kh_text *text, const kh_component *component, long count) {
    long dimension = component->dimension, degree = component->witnesses.count;
    if (count > 1)
        kh_text_printf(text, "%ld ", count);
    else
        kh_text_add(text, "a ");
    if (dimension > 2)
        kh_text_printf(text, "component%s of dimension %ld and degree %ld", kh_plural(count), dimension, degree);
    else if (degree == 1)
        kh_text_printf(text, "%s%s", dimension == 1 ? "line" : "plane", kh_plural(count));
    else
        kh_text_printf(text, "%s%s of degree %ld", dimension == 1 ? "curve" : "surface", kh_plural(count), degree);
}

static void name_all(kh_text *text, kh_components list, bool is_all) {
    const kh_component *end = list.at + list.count, *first = list.at;
    for (long kinds = 0, count; first < end && kinds < MAX_KINDS; first += count, kinds++) {
        for (count = 1; first + count < end && first[count].dimension == first->dimension &&
                        first[count].witnesses.count == first->witnesses.count;)
            count++;
        kh_text_add(text, !kinds ? "" : first + count == end && is_all ? " and " : ", ");
        name_kind(text, first, count);
    }
    if (first < end)
        kh_text_printf(text, ", %ld more components", end - first);
}

void kh_describe_components(kh_text *text, const kh_answer *answer) {
    const kh_verdict *verdict = &answer->verdict;
    if (answer->evidence.demand.is_underdetermined && verdict->finite == KH_NOT_FINITE)
        kh_text_add(text, "There are fewer independent equations than unknowns. ");
    if (answer->components.count) {
        kh_text_add(text, "The solutions form ");
        name_all(text, answer->components, verdict->solutions <= 0);
        if (verdict->solutions > 0)
            kh_text_printf(text, ", and %ld isolated solution%s", verdict->solutions, kh_plural(verdict->solutions));
        kh_text_add(text, ".\n");
    } else if (verdict->finite == KH_NOT_FINITE) {
        kh_text_add(text, "A curve or more of solutions");
        if (verdict->dimension > 0)
            kh_text_printf(text, ", of dimension %ld", verdict->dimension);
        kh_text_add(text, ". ");
    }
}

static void list_constants(kh_text *text, const kh_component *component, const kh_ring *variables) {
    for (long j = 0, shown = 0; component->is_constant && j < variables->size; j++) {
        if (!component->is_constant[j])
            continue;
        kh_solution value = {&(kh_complex){component->witnesses.at->point[j]}, &(double){0}, .multiplicity = 1};
        kh_solution_estimate(&value, 1, KH_REGULAR_ERROR, KH_SINGULAR_ERROR * 1e-3);
        kh_text_printf(text, "%s%s = ", shown++ ? ", " : "; on it ", variables->names[j]);
        kh_text_complex(text, *value.point, SHOWN_DIGITS);
    }
}

void kh_list_components(kh_text *text, const kh_answer *answer) {
    kh_components list = answer->components;
    bool are_counted = true, are_certified = true, has_reduced = false;
    for (long i = 0; i < list.count; i++) {
        are_counted &= list.at[i].is_counted;
        are_certified &= list.at[i].is_certified || !list.at[i].is_reduced;
        has_reduced |= list.at[i].is_reduced;
        if (i >= MAX_LISTED)
            continue;
        kh_text_printf(text, "%s  %2ld. dimension %ld, degree %ld%s", i ? "" : "\n", i + 1, list.at[i].dimension,
                       list.at[i].witnesses.count, list.at[i].is_reduced ? "" : ", not reduced");
        list_constants(text, list.at + i, answer->problem->variables);
        kh_text_add(text, "\n");
    }
    if (list.count > MAX_LISTED)
        kh_text_printf(text, "  and %ld more; --json gives all.\n", list.count - MAX_LISTED);
    if (list.count)
        kh_text_printf(text, "The components are numerical results%s.%s\n",
                       are_counted ? ", and a prime counts the same degrees" : "",
                       has_reduced && are_certified ? " The witness points of the reduced ones are certified." : "");
    else if (answer->verdict.finite == KH_NOT_FINITE && answer->verdict.dimension > 0 && !answer->problem->prime)
        kh_text_add(text, "--components gives its irreducible components.\n");
}
