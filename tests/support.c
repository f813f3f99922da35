#include "support.h"

#include "base/file.h"
#include "commands/verify.h"
#include "solve/sweep.h"

int open_pool(void **state) {
    return !(*state = calloc(1, sizeof(kh_pool)));
}

int close_pool(void **state) {
    kh_pool_clear(*state);
    free(*state);
    return 0;
}

static void expect_success(kh_status status, const kh_error *error) {
    if (status != KH_OK)
        fail_msg("%ld:%ld: %s", error->line, error->column, error->message);
}

const char *example(kh_pool *pool, const char *name) {
    kh_text *text = kh_text_new(pool);
    kh_error error;
    expect_success(kh_file_read(text, kh_format(pool, KH_SOURCE "/configs/%s.yaml", name), KH_MAX_FILE_BYTES, &error),
                   &error);
    return text->data;
}

static void release_job(void *job) {
    kh_job_free(*(kh_job **)job);
}
static void release_result(void *result) {
    kh_result_free(*(kh_result **)result);
}

kh_job *job_of(kh_pool *pool, const char *text) {
    kh_job **job = kh_pool_objects(pool, 1, sizeof *job, release_job);
    kh_error error;
    expect_success(kh_job_read_text(job, text, &error), &error);
    return *job;
}

kh_problem *problem_of(kh_pool *pool, const char *text) {
    kh_problem *problem;
    kh_error error;
    expect_success(kh_command_problem(&problem, pool, job_of(pool, text), &error), &error);
    return problem;
}

kh_context *context_of(kh_pool *pool) {
    kh_context *context = KH_NEW(pool, kh_context, 1);
    assert_int_equal(kh_context_init(context, 1, KH_NEW(pool, kh_error, 1)), KH_OK);
    return context;
}

const kh_result *result_of(kh_pool *pool, const char *text, const char *const *settings) {
    kh_job *job = job_of(pool, text);
    kh_result **result = kh_pool_objects(pool, 1, sizeof *result, release_result);
    kh_error error;
    for (; settings && *settings; settings += 2)
        expect_success(kh_job_set(job, settings[0], settings[1], &error), &error);
    expect_success(kh_run(result, job, &error), &error);
    if (!kh_result_is_trusted(*result))
        fail_msg("%s\n%s", text, kh_result_doubts(*result));
    return *result;
}

kh_answer *answer_of(kh_pool *pool, const char *text, const char *const *settings) {
    return result_of(pool, text, settings)->report->answer;
}

typedef struct {
    kh_pool *pool;
    kh_answer *answers;
} shelf;

static kh_status keep(void *user, kh_solved *solved, long count) {
    const shelf *kept = user;
    for (const kh_solved *one = solved; one < solved + count; one++) {
        kh_answer *answer = kept->answers + one->index;
        assert_int_equal(one->answer.verdict.doubts.count, 0);
        *answer = (kh_answer){.evidence = one->answer.evidence, .verdict = one->answer.verdict};
        kh_solutions *list = &answer->evidence.set.solutions;
        list->at = KH_COPY(kept->pool, kh_solution, list->at, list->count);
        for (kh_solution *solution = list->at; solution < list->at + list->count; solution++) {
            *solution = kh_solution_copy(kept->pool, solution, kh_problem_width(one->answer.problem));
            solution->traits = KH_COPY(kept->pool, kh_traits, solution->traits ? solution->traits : &(kh_traits){0}, 1);
        }
    }
    return KH_OK;
}

const kh_answer *answers_of(kh_pool *pool, kh_folds *folds, const char *text) {
    const kh_job *job = job_of(pool, text);
    shelf kept = {pool, KH_NEW(pool, kh_answer, job->sweep.count)};
    kh_solver solver = {pool, &job->options, context_of(pool), .basis = NULL};
    assert_int_equal(kh_sweep_run(folds ? folds : &(kh_folds){0}, &solver, job, keep, &kept), KH_OK);
    return kept.answers;
}

static bool gather(void *text, const char *bytes, size_t count) {
    kh_text_append(text, bytes, (long)count);
    return true;
}

const char *printed(kh_pool *pool, const kh_result *result, kh_output output) {
    kh_text *text = kh_text_new(pool);
    assert_int_equal(kh_result_print(result, output, gather, text, NULL), KH_OK);
    return text->data;
}

const char *certificate_of(kh_pool *pool, const char *job) {
    return printed(pool, result_of(pool, job, WITH("certificate", "true")), KH_CERTIFICATE);
}

const char *spelled(kh_pool *pool, const kh_poly *f) {
    kh_text *text = kh_text_new(pool);
    kh_poly_print(text, f);
    return text->data;
}

bool is_verified(kh_pool *pool, const char *certificate) {
    kh_source source;
    kh_error error;
    kh_result **result = kh_pool_objects(pool, 1, sizeof *result, release_result);
    expect_success(kh_source_decode(&source, pool, "certificate", certificate, (long)strlen(certificate), &error),
                   &error);
    expect_success(kh_verify_source(result, &source, &error), &error);
    return kh_result_is_trusted(*result);
}

const char *replaced(kh_pool *pool, const char *text, const char *old, const char *fresh) {
    const char *at = strstr(text, old);
    assert_non_null(at);
    return kh_format(pool, "%.*s%s%s", (int)(at - text), text, fresh, at + strlen(old));
}

kh_status failure_of(kh_error *error, const char *text) {
    kh_job *job;
    kh_result *result = NULL;
    kh_status status = kh_job_read_text(&job, text, error);
    if (status == KH_OK)
        status = kh_run(&result, job, error);
    kh_result_free(result);
    kh_job_free(job);
    return status;
}

void assert_counts(const kh_answer *answer, long solutions, long real, kh_proof_status status) {
    assert_int_equal(answer->verdict.solutions, solutions);
    if (real >= 0)
        assert_int_equal(answer->verdict.real, real);
    assert_int_equal(answer->verdict.status, status);
}

bool has_point(kh_solutions list, const double *point, long width, double tolerance) {
    for (long i = 0; i < list.count; i++) {
        long j = 0;
        while (j < width && cabs(list.at[i].point[j] - point[j]) <= tolerance * fabs(point[j]))
            j++;
        if (j == width)
            return true;
    }
    return false;
}

const char *random_sparse_job(kh_pool *pool, long n, long terms, long top, kh_random *random) {
    kh_text *text = kh_text_new(pool);
    for (long j = 0; j < n; j++)
        kh_text_printf(text, "%sx%ld", j ? ", " : "variables: [", j);
    kh_text_add(text, "]\nequations:");
    for (long i = 0; i < n; i++) {
        kh_text_printf(text, "\n  - %ld + %ld*x%ld", kh_random_nonzero(random, 9999), kh_random_nonzero(random, 9999),
                       i);
        for (long t = 2; t < terms; t++) {
            kh_text_printf(text, " + %ld", kh_random_nonzero(random, 9999));
            for (long j = 0; j < n; j++)
                kh_text_printf(text, "*x%ld^%ld", j, (long)kh_random_below(random, top + 1));
        }
    }
    return text->data;
}
