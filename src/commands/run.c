/* khomotopy run */
#include "base/file.h"
#include "commands/commands.h"
#include "commands/prepared.h"
#include "commands/stream.h"
#include "problem/cover.h"
#include "report/gather.h"
#include "report/shares.h"
#include "solve/components.h"
#include "solve/rounding.h"
#include "solve/sweep.h"

enum { MAX_DOUBTS = 1000 };

/* All that decides which paths are tracked. */
static uint64_t digest_of(const kh_job *job) {
    const kh_options *options = &job->options;
    long settings[] = {options->seed, options->instance, (long)options->prime};
    uint64_t digest = kh_digest(kh_digest(0, settings, sizeof settings), options->methods,
                                options->method_count * sizeof *options->methods);
    if (job->sweep.table || job->sweep.samples)
        digest = kh_digest(digest, &job->sweep.count, sizeof job->sweep.count);
    static const char *const keys[] = {"variables", "parameters", "variety", "let", "critical", "symmetries"};
    KH_SCRATCH(scratch);
    kh_text *text = kh_text_new(scratch);
    for (long i = 0; i < KH_COUNT(keys); i++)
        if (kh_node_get(job->root, keys[i]))
            kh_node_print(text, kh_node_get(job->root, keys[i]), true);
    kh_node_print(text, job->equations, true);
    return kh_digest(digest, text->data, text->length);
}

static void check_expectations(kh_report *report, kh_pool *pool, const kh_answer *answer) {
    const kh_options *options = &report->options;
    const kh_verdict *verdict = &answer->verdict;
    bool is_proved = verdict->status == KH_PROVED;
    if (options->expected_solutions >= 0 && options->expected_solutions != verdict->solutions)
        kh_remark(pool, &report->doubts, "the job expects %ld solutions, and there are %s", options->expected_solutions,
                  verdict->solutions < 0 ? "infinitely many" : kh_format(pool, "%ld", verdict->solutions));
    if (options->expected_real >= 0 && options->expected_real != KH_MAX(verdict->real, 0))
        kh_remark(pool, &report->doubts, "the job expects %ld real solutions, and there are %ld",
                  options->expected_real, KH_MAX(verdict->real, 0));
    /* A flag that turns the proof off overrides the job's wish for one. */
    if (options->expected_proved >= 0 && answer->evidence.proof.is_wanted && options->expected_proved != is_proved)
        kh_remark(pool, &report->doubts, "the job expects %s",
                  is_proved ? "no proof, and there is one" : "a proof, and there is none");
}

/* The answers of a series that was cut short are whole, so the doubt is its own. */
static void doubt_series(kh_report *report, kh_pool *pool, const kh_job *job) {
    kh_remark(pool, &report->doubts, "%s, after %ld of its %ld %s", kh_interruption_phrase(report->interruption),
              report->points ? report->points->count : report->experiment.instances, kh_series_length(job),
              report->points ? "points" : "instances");
}

static void gather_doubts(kh_report *report, kh_pool *pool, const kh_answer *answer) {
    for (long d = 0; d < answer->verdict.doubts.count; d++)
        kh_remark(pool, &report->doubts, "%s", answer->verdict.doubts.at[d]);
    report->is_count_in_doubt |= answer->verdict.doubts.count > 0;
    if (report->options.instances)
        return;
    for (long d = 0; d < answer->verdict.shortfalls.count; d++)
        kh_remark(pool, &report->doubts, "%s", answer->verdict.shortfalls.at[d]);
    if (!answer->evidence.interruption)
        check_expectations(report, pool, answer);
}

typedef struct {
    kh_report *report;
    kh_pool *pool;
    kh_stream *stream; /* may be null */
    kh_context *context;
    long unlisted_doubts;
} recipient;

static kh_status take_answers(void *user, kh_solved *solved, long count) {
    recipient *run = user;
    kh_report *report = run->report;
    for (const kh_solved *one = solved; one < solved + count; one++) {
        long instance = report->options.instance + one->index;
        kh_report own = {.options = report->options};
        gather_doubts(&own, one->pool, &one->answer);
        report->is_count_in_doubt |= own.is_count_in_doubt;
        for (long d = 0; d < own.doubts.count; d++)
            if (report->doubts.count >= MAX_DOUBTS)
                run->unlisted_doubts++;
            else if (report->points)
                kh_remark(run->pool, &report->doubts, "point %ld of the sweep: %s", one->index + 1, own.doubts.at[d]);
            else
                kh_remark(run->pool, &report->doubts, "instance %ld: %s", instance, own.doubts.at[d]);
        if (!report->points)
            kh_experiment_add(&report->experiment, run->pool, &one->answer.verdict, instance);
    }
    if (run->stream)
        KH_TRY(kh_stream_members(run->stream, report, solved, count));
    return report->points ? kh_report_gather(report, solved, count, run->context) : KH_OK;
}

static kh_report *report_new(kh_pool *pool, const kh_job *job) {
    kh_report *report = KH_NEW(pool, kh_report, 1);
    long count = job->parameters.names.count;
    *report = (kh_report){.options = job->options,
                          .parameters = {{KH_NEW(pool, const char *, count), count}, kh_new_numbers(pool, count)}};
    for (long i = 0; i < count; i++)
        report->parameters.names.at[i] = kh_format(pool, "%s", job->parameters.names.at[i]);
    kh_job_values(report->parameters.values, job, job->options.instance, 0);
    report->points = job->sweep.kind ? kh_points_new(pool, job, report->parameters.names) : NULL;
    return report;
}

static kh_status check_requests(const kh_job *job, kh_error *error) {
    const kh_options *options = &job->options;
    if (options->certificate && (!options->certify || options->prime || options->instances))
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE,
                       "a certificate needs a proof: it does not go with --no-certify, a prime field or --instances");
    if (options->multiplication && (job->sweep.kind || options->instances || !(options->prime || options->is_rational)))
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE,
                       "--multiplication needs one problem, over `rational` or a prime field");
    if (options->stream && !kh_series_length(job) && (options->prime || options->digits))
        return KH_FAIL(
            error, KH_INVALID, KH_NOWHERE,
            "the --stream of one problem is in double precision: it does not go with a prime field or `digits`");
    if (options->paths && (job->sweep.kind || options->instances || options->prime))
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE,
                       "--paths is for one problem: it does not go with a sweep, --instances or a prime field");
    return KH_OK;
}

static bool writes_files(const kh_context *context) {
    return !context->team || context->team->is_first;
}

static void compose_multiplication(kh_text *text, const void *report) {
    kh_report_multiplication(text, report);
}

static void compose_paths(kh_text *text, const void *report) {
    kh_report_paths(text, report);
}

static kh_status write_multiplication(const kh_report *report, kh_context *context) {
    if (!report->options.multiplication || !writes_files(context) ||
        (report->interruption && !report->answer->evidence.algebraic.exact))
        return KH_OK;
    if (report->answer->verdict.finite == KH_NOT_FINITE ||
        (!report->problem->prime && !report->answer->evidence.algebraic.exact))
        return KH_FAIL(context->error, KH_INVALID, KH_NOWHERE,
                       "there are no multiplication matrices: the solutions are not finitely many");
    return kh_file_write(report->options.multiplication, compose_multiplication, report, context->error);
}

static kh_status solve_one(kh_report *report, kh_pool *pool, const kh_job *job, const kh_problem *problem,
                           kh_solver *solver) {
    kh_answer *answer = report->answer = KH_NEW(pool, kh_answer, 1);
    solver->may_shard = true;
    KH_TRY(solver->family && solver->family->is_partial ? kh_solve_member(answer, pool, solver, problem)
                                                        : kh_solve(answer, pool, solver, problem, NULL));
    KH_TRY(kh_find_components(answer, pool, solver, true));
    report->interruption = answer->evidence.interruption;
    if (answer->evidence.is_sharded)
        KH_TRY(kh_report_shares(report, pool, solver->context));
    else if (!report->interruption)
        kh_note_rounding(answer, pool, job, solver->context);
    gather_doubts(report, pool, answer);
    return KH_OK;
}

static kh_status solve_many(recipient *run, const kh_job *job, const kh_problem *problem, kh_solver *solver) {
    kh_report *report = run->report;
    kh_status status = job->options.instances ? kh_experiment_run(solver, job, problem, take_answers, run)
                                              : kh_sweep_run(&report->folds, solver, job, take_answers, run);
    if (run->unlisted_doubts)
        kh_remark(run->pool, &report->doubts, "and %ld more such doubts", run->unlisted_doubts);
    if (status != KH_OK && (report->interruption = kh_watch_poll(kh_watch_current())))
        doubt_series(report, run->pool, job);
    return report->interruption ? KH_OK : status;
}

kh_status kh_command_solve(kh_result *result, const kh_job *job, kh_solver *solver) {
    kh_pool *pool = &result->pool;
    kh_context *context = solver->context;
    const kh_options *options = &job->options;
    KH_TRY(check_requests(job, context->error));
    kh_report *report = report_new(pool, job);
    bool can_keep = options->keeps_certificate && options->certify && !options->prime && !kh_series_length(job);
    kh_text *expanded = options->certificate || can_keep ? kh_text_new(pool) : NULL;
    kh_problem *problem;
    KH_TRY(kh_job_problem(&problem, pool, job,
                          (kh_selection){.instance = options->instance, .expanded = expanded, .as_json = true},
                          context->error));
    KH_SCRATCH(scratch);
    if (options->checkpoint)
        KH_TRY(kh_checkpoint_open(&context->checkpoint, scratch, options->checkpoint, digest_of(job),
                                  writes_files(context), context->error));
    kh_stream *stream = NULL;
    if (options->stream && writes_files(context))
        KH_TRY(kh_stream_open(&stream, scratch, options, context->error));
    solver->feed = stream ? stream->feed : NULL;
    report->problem = kh_problem_as_typed(pool, problem);
    report->entry_names = KH_NEW(pool, const char *, kh_problem_width(report->problem));
    for (long j = 0; j < kh_problem_width(report->problem); j++)
        report->entry_names[j] = problem->space->entry_name(pool, report->problem, j);
    report->job_json = expanded ? expanded->data : NULL;
    if (options->start || job->start)
        KH_TRY(kh_prepared_load(solver, job));
    KH_TRY(kh_series_length(job) ? solve_many(&(recipient){report, pool, stream, context, 0}, job, problem, solver)
                                 : solve_one(report, pool, job, problem, solver));
    long n = problem->variables->size;
    if (options->trace && (n == 2 || n == 3) && !problem->cover && !report->interruption)
        report->bodies = kh_bodies_of(&report->body_count, pool, problem, kh_solver_basis(solver, problem));
    kh_stage_enter(KH_FINISHING);
    report->phases = &result->phases;
    report->effort = context->effort;
    report->simd = context->simd;
    result->report = report;
    for (long d = 0; d < report->doubts.count; d++)
        kh_text_printf(result->doubts, "%s\n", report->doubts.at[d]);
    if (stream)
        KH_TRY(kh_stream_finish(stream, report));
    if (options->paths && writes_files(context))
        KH_TRY(kh_file_write(options->paths, compose_paths, report, context->error));
    return write_multiplication(report, context);
}

static kh_status run(kh_result *result, const kh_job *job, kh_context *context, const void *argument KH_UNUSED) {
    return kh_command_solve(result, job, &(kh_solver){&result->pool, &job->options, context, .basis = NULL});
}

kh_status kh_run(kh_result **result, const kh_job *job, kh_error *error) {
    return kh_command_run(result, job, run, NULL, error);
}
