/* khomotopy expand */
#include "commands/commands.h"

static kh_status expand(kh_result *result, const kh_job *job, kh_context *context, const void *argument KH_UNUSED) {
    KH_SCRATCH(scratch);
    kh_problem *problem;
    for (int as_json = 0; as_json < 2; as_json++)
        KH_TRY(kh_job_problem(&problem, scratch, job,
                              (kh_selection){.instance = job->options.instance,
                                             .expanded = as_json ? result->json : result->summary,
                                             .as_json = as_json},
                              context->error));
    kh_text_add(result->json, "\n");
    return KH_OK;
}

kh_status kh_expand(kh_result **result, const kh_job *job, kh_error *error) {
    return kh_command_run(result, job, expand, NULL, error);
}
