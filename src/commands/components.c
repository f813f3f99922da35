/* The public functions on the components of a result. */
#include "solve/components.h"

#include "commands/commands.h"

static const kh_answer *answer_of(const kh_result *result) {
    return result->report ? result->report->answer : NULL;
}

long kh_result_dimension(const kh_result *result) {
    return answer_of(result) ? kh_verdict_dimension(&answer_of(result)->verdict) : KH_UNKNOWN_DIMENSION;
}

long kh_result_component_count(const kh_result *result) {
    return answer_of(result) && answer_of(result)->components.are_known ? answer_of(result)->components.count : -1;
}

static kh_status find(const kh_component **component, const kh_result *result, long index, kh_error *error) {
    if (index < 0 || index >= kh_result_component_count(result))
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "the result has no component number %ld", index);
    *component = answer_of(result)->components.at + index;
    return KH_OK;
}

static kh_status find_movable(const kh_component **component, const kh_result *result, long index, kh_error *error) {
    KH_TRY(find(component, result, index, error));
    return (*component)->moving.homotopy
               ? KH_OK
               : KH_FAIL(error, KH_GAVE_UP, KH_NOWHERE, "the witness points of this component cannot be moved");
}

kh_status kh_result_component(const kh_result *result, long index, kh_component_info *info, kh_error *error) {
    const kh_component *component = NULL;
    KH_TRY(find(&component, result, index, error));
    *info = (kh_component_info){component->dimension, component->witnesses.count, component->is_reduced};
    return KH_OK;
}

kh_status kh_result_component_sample(const kh_result *result, long index, long seed, double *parts, kh_error *error) {
    KH_SCRATCH(scratch);
    const kh_component *component = NULL;
    kh_context context;
    KH_TRY(find_movable(&component, result, index, error));
    KH_TRY(kh_context_init(&context, seed, error));
    context.threads = 1;
    const kh_complex *entries = kh_component_sample(scratch, component, &context);
    if (!entries)
        return KH_FAIL(error, KH_GAVE_UP, KH_NOWHERE, "no path reached a general point; try another seed");
    memcpy(parts, kh_component_solution(scratch, component, entries).point, kh_result_width(result) * sizeof *entries);
    return KH_OK;
}

kh_status kh_result_component_contains(const kh_result *result, long index, const double *parts, bool *contains,
                                       kh_error *error) {
    KH_SCRATCH(scratch);
    const kh_component *component = NULL;
    kh_context context;
    KH_TRY(find_movable(&component, result, index, error));
    KH_TRY(kh_context_init(&context, 0, error));
    context.threads = 1;
    *contains = kh_component_contains(
        component,
        kh_component_entries(scratch, component, KH_COPY(scratch, kh_complex, parts, kh_result_width(result))),
        &context);
    return KH_OK;
}
