/* The life of a result. */
#include "base/file.h"
#include "base/parallel.h"
#include "commands/commands.h"
#include "linear/dense.h"

const char *kh_version(void) {
    return KH_VERSION;
}

void kh_thread_end(void) {
    flint_cleanup();
}

static kh_status set_up(kh_context *context, const kh_job *job, kh_error *error) {
    const kh_options *options = &job->options;
    KH_TRY(kh_context_init(context, options->seed, error));
    if (options->threads)
        context->threads = kh_threads_allowed(options->threads);
    if (options->max_paths)
        context->limits.paths = (double)options->max_paths;
    if (options->max_matrix)
        context->limits.matrix_bytes = (double)options->max_matrix * 0x1p20;
    context->progress = job->progress;
    context->progress_user = job->progress_user;
    context->team = job->team.claim ? &job->team : NULL;
    context->network = context->team && job->network.size > 1 ? &job->network : NULL;
    return KH_OK;
}

/* Only a run knows what is left of its answer after an interruption. Any other outcome may be an effect of it. */
static kh_status run_watched(kh_result *result, const kh_job *job, kh_command *command, const void *argument,
                             kh_context *context) {
    kh_watch watch;
    kh_watch_begin(&watch, job->remote, job->reading_seconds, job->options.time_limit);
    kh_status status = kh_source_blame(&job->source, command(result, job, context, argument), context->error);
    if (watch.cause && !result->report)
        status = KH_FAIL(context->error, KH_INTERRUPTED, KH_NOWHERE, "%s; there is no result",
                         kh_interruption_phrase(watch.cause));
    if (context->team && (status == KH_OK || status == KH_INTERRUPTED))
        kh_team_has_stopped(context->team);
    kh_watch_end(&watch);
    result->phases = watch.phases;
    return status;
}

kh_status kh_command_run(kh_result **result, const kh_job *job, kh_command *command, const void *argument,
                         kh_error *error) {
    kh_error own = {0};
    kh_context context;
    kh_result *fresh = flint_calloc(1, sizeof *fresh);
    fresh->summary = kh_text_new(&fresh->pool);
    fresh->json = kh_text_new(&fresh->pool);
    fresh->doubts = kh_text_new(&fresh->pool);
    fresh->warnings = kh_format(&fresh->pool, "%s", job->warnings);
    kh_status status = set_up(&context, job, &own);
    if (status == KH_OK)
        status = kh_job_files(&fresh->files, &fresh->pool, job, &own);
    if (status == KH_OK) {
        int threads = kh_blas_threads(context.threads);
        status = run_watched(fresh, job, command, argument, &context);
        kh_blas_threads(threads);
        kh_threads_release();
    }
    *result = status == KH_OK ? fresh : NULL;
    if (status == KH_OK)
        return KH_OK;
    kh_result_free(fresh);
    if (error)
        *error = own;
    return status;
}

kh_status kh_command_problem(kh_problem **problem, kh_pool *pool, const kh_job *job, kh_error *error) {
    return kh_job_problem(problem, pool, job, (kh_selection){.instance = job->options.instance, .needs_terms = true},
                          error);
}

void kh_result_free(kh_result *result) {
    if (!result)
        return;
    kh_pool_clear(&result->pool);
    flint_free(result);
}

bool kh_result_is_trusted(const kh_result *result) {
    return !result->doubts->length;
}

const char *kh_result_doubts(const kh_result *result) {
    return result->doubts->data;
}

const char *kh_result_warnings(const kh_result *result) {
    return result->warnings;
}

static const kh_answer *single_answer(const kh_result *result) {
    return result->report ? result->report->answer : NULL;
}

bool kh_result_is_proved(const kh_result *result) {
    return single_answer(result) && single_answer(result)->verdict.status == KH_PROVED;
}

long kh_result_count(const kh_result *result) {
    return single_answer(result) ? KH_MAX(single_answer(result)->verdict.solutions, 0) : 0;
}

long kh_result_real_count(const kh_result *result) {
    return single_answer(result) ? KH_MAX(single_answer(result)->verdict.real, 0) : 0;
}

long kh_result_width(const kh_result *result) {
    return result->report ? kh_problem_width(result->report->problem) : 0;
}

long kh_result_solution(const kh_result *result, long index, double *parts) {
    const kh_answer *answer = single_answer(result);
    if (!answer || index < 0 || index >= answer->evidence.set.solutions.count)
        return 0;
    memcpy(parts, answer->evidence.set.solutions.at[index].point, kh_result_width(result) * sizeof(kh_complex));
    return answer->evidence.set.solutions.at[index].multiplicity;
}

const char *kh_result_entry_name(const kh_result *result, long index) {
    return index >= 0 && index < kh_result_width(result) ? result->report->entry_names[index] : NULL;
}

const char *kh_result_parameter_name(const kh_result *result, long index) {
    return result->report && index >= 0 && index < result->report->parameters.names.count
               ? result->report->parameters.names.at[index]
               : NULL;
}

typedef struct {
    char *out;
    long size;
} byte_array;

static bool copy_bytes(void *user, const char *bytes, size_t count) {
    byte_array *to = user;
    if (to->out)
        memcpy(to->out + to->size, bytes, count);
    to->size += (long)count;
    return true;
}

long kh_result_array(const kh_result *result, kh_array array, void *out) {
    KH_SCRATCH(scratch);
    byte_array to = {out, 0};
    kh_text *bytes = kh_text_new(scratch);
    bytes->writer = copy_bytes;
    bytes->user = &to;
    return result->report && kh_report_array(bytes, result->report, array) && kh_text_flush(bytes) ? to.size : -1;
}

typedef struct {
    const kh_result *result;
    kh_output output;
} rendering;

static void compose(kh_text *text, const void *subject) {
    static void (*const writers[])(kh_text *, const kh_report *) = {
        [KH_SUMMARY] = kh_report_summary, [KH_JSON] = kh_report_json, [KH_CSV] = kh_report_csv,
        [KH_PHCPACK] = kh_report_phcpack, [KH_HTML] = kh_report_html, [KH_CERTIFICATE] = kh_report_certificate};
    const rendering *wanted = subject;
    if (wanted->result->report)
        writers[wanted->output](text, wanted->result->report);
    else
        kh_text_add(text, (wanted->output == KH_JSON ? wanted->result->json : wanted->result->summary)->data);
}

static kh_status check_output(const kh_result *result, kh_output output, kh_error *error) {
    const kh_report *report = result->report;
    if (output > KH_CERTIFICATE || (!report && output > KH_JSON))
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "only the result of a run has that format");
    if (output == KH_PHCPACK && (!single_answer(result) || report->problem->prime))
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "PHCpack's format holds the complex solutions of one problem");
    bool is_spooled = report && (report->points || report->shares[KH_AS_JSON]);
    if (is_spooled && output != KH_SUMMARY && output != KH_CERTIFICATE &&
        (output == KH_PHCPACK || !(output == KH_CSV ? report->options.keeps_csv : report->options.keeps_json)))
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE,
                       "the solutions were not kept in that form: see `keep-json` and `keep-csv`");
    if (output == KH_CERTIFICATE && !report->job_json)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE,
                       "there is no certificate: set `certificate` to true before the run. A quick run and a prime "
                       "field have none");
    return KH_OK;
}

kh_status kh_result_print(const kh_result *result, kh_output output, kh_writer *writer, void *user, kh_error *error) {
    KH_SCRATCH(scratch);
    KH_TRY(check_output(result, output, error));
    kh_text *text = kh_text_new(scratch);
    text->writer = writer;
    text->user = user;
    compose(text, &(rendering){result, output});
    return kh_text_flush(text) ? KH_OK : KH_FAIL(error, KH_LIMIT, KH_NOWHERE, "the output could not be written whole");
}

kh_status kh_result_write(const kh_result *result, kh_output output, const char *path, kh_error *error) {
    KH_SCRATCH(scratch);
    KH_TRY(check_output(result, output, error));
    kh_destination destination = kh_destination_of(scratch, path);
    KH_TRY(kh_output_check(&destination, result->files, error));
    return kh_file_write(path, compose, &(rendering){result, output}, error);
}
