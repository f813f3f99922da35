/* A report as the arrays of kh_result_array. */
#include "report/report.h"

static void add(kh_text *bytes, const void *data, size_t size) {
    kh_text_append(bytes, data, (long)size);
}

static kh_counts counts_of(const kh_answer *answer) {
    const kh_verdict *verdict = &answer->verdict;
    const kh_proof *proof = &answer->evidence.proof;
    return (kh_counts){verdict->solutions,
                       verdict->real,
                       kh_problem_has_values(answer->problem) ? verdict->positive : -1,
                       verdict->singular,
                       verdict->with_multiplicity,
                       answer->problem->slopes ? verdict->stable : -1,
                       answer->problem->symmetries ? verdict->orbits : -1,
                       kh_verdict_dimension(verdict),
                       proof->lower,
                       (long)proof->upper,
                       verdict->status == KH_PROVED,
                       verdict->has_multiplicities,
                       verdict->finite == KH_NOT_FINITE,
                       answer->evidence.set.solutions.count};
}

static kh_solution_info info_of(const kh_solution *solution, const kh_answer *answer) {
    kh_traits traits = solution->traits ? *solution->traits : (kh_traits){0};
    return (kh_solution_info){solution->multiplicity,
                              solution->is_real,
                              kh_solution_is_positive(solution, answer->problem),
                              answer->evidence.proof.is_wanted && solution->standing == KH_CERTIFIED,
                              traits.stability ? traits.stability == KH_STABLE : -1,
                              traits.orbit,
                              traits.branch,
                              {creal(traits.objective), cimag(traits.objective)}};
}

static void add_points(kh_text *bytes, kh_solutions list, const kh_problem *problem) {
    for (long i = 0; i < list.count; i++)
        add(bytes, list.at[i].point, kh_problem_width(problem) * sizeof(kh_complex));
}

void kh_answer_array(kh_text *bytes, kh_array array, const kh_answer *answer, kh_parameters parameters) {
    kh_solutions list = answer->evidence.set.solutions;
    if (array == KH_COUNTS)
        add(bytes, (kh_counts[]){counts_of(answer)}, sizeof(kh_counts));
    for (long j = 0; array == KH_PARAMETER_VALUES && j < parameters.names.count; j++)
        add(bytes, &(kh_complex){kh_number_to_complex(parameters.values + j)}, sizeof(kh_complex));
    if (array == KH_SOLUTIONS)
        add_points(bytes, list, answer->problem);
    for (long i = 0; array == KH_SOLUTION_INFOS && i < list.count; i++)
        add(bytes, (kh_solution_info[]){info_of(list.at + i, answer)}, sizeof(kh_solution_info));
    for (long i = 0; array == KH_WITNESSES && i < answer->components.count; i++)
        add_points(bytes, answer->components.at[i].witnesses, answer->problem);
}

bool kh_report_array(kh_text *bytes, const kh_report *report, kh_array array) {
    if (array == KH_FOLDS) {
        for (const kh_fold *fold = report->folds.at; fold < report->folds.at + report->folds.count; fold++) {
            add(bytes, &(kh_complex){fold->parameter}, sizeof(kh_complex));
            add(bytes, fold->values, report->problem->variables->size * sizeof(kh_complex));
        }
        return report->folds.state == KH_FOLDS_LISTED;
    }
    if (array == KH_OUTCOMES) {
        for (const kh_outcome *row = report->experiment.outcomes;
             row < report->experiment.outcomes + report->experiment.count; row++)
            add(bytes, (long[]){row->solutions, row->real, row->is_proved, row->frequency, row->instance},
                5 * sizeof(long));
        return report->options.instances > 0;
    }
    const kh_spool *spool =
        report->points && array <= KH_SOLUTION_INFOS ? report->points->spools[KH_AS_ARRAY + array] : NULL;
    if (spool)
        kh_spool_copy(bytes, spool);
    bool is_whole =
        report->answer && array < KH_OUTCOMES && (!report->answer->evidence.is_sharded || array < KH_SOLUTIONS);
    if (is_whole)
        kh_answer_array(bytes, array, report->answer, report->parameters);
    return spool || is_whole;
}
