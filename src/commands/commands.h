/* What the public commands share. */
#ifndef KH_COMMANDS_COMMANDS_H
#define KH_COMMANDS_COMMANDS_H

#include "commands/outputs.h"
#include "report/report.h"

struct kh_result {
    kh_pool pool;
    const kh_report *report; /* of a run; the other commands have their texts ready */
    kh_text *summary, *json, *doubts;
    const char *warnings;
    kh_used_files files;
    kh_phases phases;
};

/* A command fills in the result, whose texts start empty. */
typedef kh_status kh_command(kh_result *result, const kh_job *job, kh_context *context, const void *argument);

/* Sets up the context and the result, runs the command, and says where in the job a failure lies. */
kh_status kh_command_run(kh_result **result, const kh_job *job, kh_command *command, const void *argument,
                         kh_error *error);

/* The job's own problem: its instance, and the first value of a sweep. */
kh_status kh_command_problem(kh_problem **problem, kh_pool *pool, const kh_job *job, kh_error *error);

/* Solves the job into the result, with the solver's short cuts if it has any. */
kh_status kh_command_solve(kh_result *result, const kh_job *job, kh_solver *solver);

/* The Newton polytopes of a plain system, or the bodies of a basis, by their vertices where those can be afforded. */
kh_body *kh_bodies_of(long *count, kh_pool *pool, const kh_problem *problem, const kh_basis *basis);

#endif
