#include "cli/cli.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static int report_failure(kh_status status, const kh_error *error, const char *path) {
    if (error->line)
        fprintf(stderr, "%s:%ld:%ld: %s\n", *error->file ? error->file : path, error->line, error->column,
                error->message);
    else
        fprintf(stderr, "khomotopy: %s\n", error->message);
    if (*error->excerpt)
        fprintf(stderr, "%s\n", error->excerpt);
    if (status == KH_INTERRUPTED)
        return STATUS_IN_DOUBT;
    return status == KH_LIMIT || status == KH_GAVE_UP ? STATUS_LIMIT : STATUS_WRONG;
}

/* What `expand` and `groebner` print is meant for other programs already, so for them JSON must be asked for. */
static kh_output format_of(const arguments *given) {
    static const struct {
        const char *extension;
        kh_output output;
    } formats[] = {{".json", KH_JSON},   {".txt", KH_SUMMARY},  {".csv", KH_CSV},  {".phc", KH_PHCPACK},
                   {".sol", KH_PHCPACK}, {".sols", KH_PHCPACK}, {".html", KH_HTML}};
    const char *extension = given->command == PREPARE ? NULL : strrchr(given->output, '.');
    for (size_t i = 0; extension && i < sizeof formats / sizeof *formats; i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            return formats[i].output;
    return given->command & (EXPAND | GROEBNER) && !given->json ? KH_SUMMARY : KH_JSON;
}

/* A file that cannot be written should not be found out after a long run. */
static kh_status check_outputs(const arguments *given, const kh_job *job, kh_error *error) {
    const char *paths[] = {given->output, given->certificate, given->report};
    return kh_check_outputs(job, paths, sizeof paths / sizeof *paths, error);
}

static kh_status keep_what_is_written(kh_job *job, const arguments *given, bool writes, kh_error *error) {
    kh_output format = given->output ? format_of(given) : KH_SUMMARY;
    bool needs_json = given->json || given->report || format == KH_JSON || format == KH_HTML;
    kh_status status = kh_job_set(job, "keep-json", writes && needs_json ? "true" : "false", error);
    if (status == KH_OK)
        status = kh_job_set(job, "keep-arrays", "false", error);
    return status != KH_OK ? status : kh_job_set(job, "keep-csv", writes && format == KH_CSV ? "true" : "false", error);
}

static kh_status work_on_job(kh_result **result, const arguments *given, const cluster *peers, kh_error *error) {
    kh_job *job;
    progress_bar bar = {0};
    kh_status status = kh_job_read_file(&job, given->path, error);
    for (int i = 0; status == KH_OK && i < given->setting_count; i++)
        status = kh_job_set(job, given->settings[i].key, given->settings[i].value, error);
    if (status == KH_OK && given->certificate)
        status = kh_job_set(job, "certificate", "true", error);
    if (status == KH_OK && (given->report || (given->output && format_of(given) == KH_HTML)))
        status = kh_job_set(job, "trace", "true", error);
    if (status == KH_OK)
        status = keep_what_is_written(job, given, !peers || peers->team.is_first, error);
    if (status == KH_OK && (!peers || peers->team.is_first)) {
        fputs(kh_job_warnings(job), stderr);
        progress_watch(&bar, job);
        status = check_outputs(given, job, error);
    }
    if (status == KH_OK) {
        if (peers)
            kh_job_share(job, &peers->team);
        if (peers && !(given->output && format_of(given) == KH_PHCPACK))
            kh_job_shard(job, &peers->network);
        signals_attach(job);
        status = (given->command == RUN       ? kh_run
                  : given->command == INSPECT ? kh_inspect
                  : given->command == PREPARE ? kh_prepare
                  : given->command == EXPAND  ? kh_expand
                                              : kh_groebner)(result, job, error);
        progress_erase(&bar);
    }
    signals_detach();
    kh_job_free(job);
    return status;
}

static bool to_standard_output(void *user __attribute__((unused)), const char *bytes, size_t count) {
    return fwrite(bytes, 1, count, stdout) == count && fflush(stdout) == 0;
}

/* One output that fails does not keep the others from being written. */
static int write_outputs(const kh_result *result, const arguments *given) {
    const char *paths[] = {given->output, given->certificate, given->report, NULL};
    kh_output outputs[] = {given->output ? format_of(given) : KH_JSON, KH_CERTIFICATE, KH_HTML,
                           given->json ? KH_JSON : KH_SUMMARY};
    int status = kh_result_is_trusted(result) ? STATUS_DONE : STATUS_IN_DOUBT;
    bool prints = given->json || !given->output || !(given->command & (EXPAND | GROEBNER));
    for (int i = 0; i < 4; i++) {
        kh_error error = {0};
        kh_status outcome = paths[i]           ? kh_result_write(result, outputs[i], paths[i], &error)
                            : i == 3 && prints ? kh_result_print(result, outputs[i], to_standard_output, NULL, &error)
                                               : KH_OK;
        if (outcome != KH_OK)
            status = report_failure(outcome, &error, given->path);
    }
    for (const char *line = kh_result_doubts(result); *line; line = strchr(line, '\n') + 1)
        fprintf(stderr, "khomotopy: %.*s\n", (int)strcspn(line, "\n"), line);
    return status;
}

/* The library checks the value. */
static double time_limit_of(const arguments *given) {
    for (int i = 0; i < given->setting_count; i++)
        if (strcmp(given->settings[i].key, "time-limit") == 0)
            return strtod(given->settings[i].value, NULL);
    return 0;
}

static int run_command(const arguments *given, const cluster *peers) {
    kh_error error = {0};
    kh_result *result = NULL;
    bool writes = !peers || peers->team.is_first;
    if (given->command != VERIFY)
        signals_start(time_limit_of(given), writes);
    kh_status status = writes && given->command == VERIFY ? check_outputs(given, NULL, &error) : KH_OK;
    if (status == KH_OK)
        status = given->command == VERIFY ? kh_verify(&result, given->path, &error)
                                          : work_on_job(&result, given, peers, &error);
    int exit_status = status != KH_OK ? report_failure(status, &error, given->path)
                      : writes        ? write_outputs(result, given)
                                      : STATUS_DONE;
    kh_result_free(result);
    return exit_status;
}

/* By default a thread of GCC's OpenMP spins for milliseconds, in which the one that it waits for may need its core. The
 * library is linked statically, so it reads the setting after this. */
__attribute__((constructor(101))) static void shorten_spinning(void) {
    if (!getenv("OMP_WAIT_POLICY"))
        setenv("GOMP_SPINCOUNT", "5000", 0);
}

int run_command_line(int count, char **words, const cluster *peers) {
    arguments given;
    if (!read_arguments(&given, count, words))
        return STATUS_WRONG;
    if (given.help)
        print_help();
    else if (given.version)
        printf("khomotopy %s\n", kh_version());
    if (given.help || given.version)
        return fflush(stdout) == 0 ? STATUS_DONE : STATUS_LIMIT;
    /* A file that grows past its limit then gives an error, which is reported. */
    signal(SIGXFSZ, SIG_IGN);
    return with_memory_guard(run_command, &given, peers);
}
