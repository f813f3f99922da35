/* Reading a job, and its public functions. */
#include "job/job.h"

#include "job/foreign.h"
#include "job/phcpack.h"
#include "job/spelling.h"

static const char *const KEYS[] = {"equations", "name",       "variables", "parameters", "variety",  "field",
                                   "methods",   "algebraic",  "certify",   "digits",     "instance", "seed",
                                   "expect",    "let",        "critical",  "points",     "samples",  "symmetries",
                                   "stability", "components", NULL};

static kh_status read_phcpack(kh_job *job, const kh_source *source, kh_error *error) {
    kh_node *list = NULL;
    job->is_phcpack = true;
    KH_TRY(kh_source_blame(source, kh_phcpack_read(&list, &job->stated_unknowns, &job->pool, source, error), error));
    job->equations = list;
    return KH_OK;
}

static kh_status read_equation_file(kh_job *job, const kh_node *map, kh_error *error) {
    const kh_source *source;
    KH_TRY(kh_node_check_keys(map, "`equations`", (const char *[]){"file", NULL}, error));
    KH_TRY(kh_source_read_beside(&source, &job->pool, &job->source, map->items[1]->text, map->items[1]->start, error));
    return read_phcpack(job, source, error);
}

kh_status kh_job_from_tree(kh_job *job, const kh_node *root, kh_error *error) {
    job->root = root;
    job->options = kh_default_options();

    job->remote = KH_NEW(&job->pool, kh_remote, 1);
    KH_TRY(kh_node_check_keys(root, "the job", KEYS, error));
    const kh_node *name = kh_node_get(root, "name"), *parameters = kh_node_get(root, "parameters"),
                  *equations = kh_node_get(root, "equations");
    if (name && name->kind != KH_SCALAR)
        return KH_FAIL(error, KH_INVALID, name->start, "`name` must be text; put it in quotes");
    job->name = name ? name->text : kh_file_name(job->source.path);
    KH_TRY(kh_options_read(&job->options, &job->pool, root, error));
    const kh_node *critical = kh_node_get(root, "critical");
    if (!job->equations && !equations && critical)
        job->equations = kh_collection_new(&job->pool, critical->source, KH_LIST, critical->start);
    if (!job->equations && !equations)
        return KH_FAIL(error, KH_INVALID, root->start, "the job has no `equations`");
    if (!job->equations && kh_node_get(equations, "file"))
        KH_TRY(read_equation_file(job, equations, error));
    KH_TRY(kh_respell_names(job, error));
    KH_TRY(kh_job_read_parameters(job, parameters, error));
    if (!job->equations)
        KH_TRY(kh_polynomial_items(&job->equations, &job->pool, equations, "equations", error));
    job->is_structured =
        !job->is_phcpack && (critical || kh_node_get(root, "let") || kh_text_is_structured(job->equations));
    if (!job->equations->count && !critical)
        return KH_FAIL(error, KH_INVALID, equations->start, "the list of `equations` is empty");
    job->warnings = kh_job_find_warnings(&job->pool, job);
    return KH_OK;
}

static kh_status read_source(kh_job *job, kh_error *error) {
    kh_node *root = kh_scalar_new(&job->pool, &job->source, (kh_place){1, 1}, "", 0);
    root->kind = KH_MAP;
    const kh_source *source = &job->source;
    KH_TRY(kh_is_phcpack(source) ? read_phcpack(job, source, error)
                                 : (kh_is_msolve(source)    ? kh_msolve_read
                                    : kh_is_bertini(source) ? kh_bertini_read
                                                            : kh_tree_read)(&root, &job->pool, source, error));
    return kh_job_from_tree(job, root, error);
}

kh_status kh_job_from_source(kh_job *job, kh_error *error) {
    return kh_source_blame(&job->source, read_source(job, error), error);
}

static kh_status finish_reading(kh_job **job, double began, kh_status status, kh_error *error) {
    if (status == KH_OK)
        status = kh_job_from_source(*job, error);
    (*job)->reading_seconds = kh_seconds() - began;
    if (status == KH_OK)
        return KH_OK;
    kh_job_free(*job);
    *job = NULL;
    return status;
}

kh_status kh_job_read_file(kh_job **job, const char *path, kh_error *error) {
    *job = flint_calloc(1, sizeof **job);
    double began = kh_seconds();
    return finish_reading(job, began, kh_source_read(&(*job)->source, &(*job)->pool, path, KH_MAX_FILE_BYTES, error),
                          error);
}

kh_status kh_job_read_text(kh_job **job, const char *text, kh_error *error) {
    *job = flint_calloc(1, sizeof **job);
    double began = kh_seconds();
    return finish_reading(
        job, began, kh_source_decode(&(*job)->source, &(*job)->pool, "<text>", text, (long)strlen(text), error), error);
}

void kh_job_free(kh_job *job) {
    if (!job)
        return;
    kh_pool_clear(&job->pool);
    flint_free(job);
}

kh_status kh_job_set(kh_job *job, const char *key, const char *value, kh_error *error) {
    KH_SCRATCH(scratch);
    kh_options options = job->options;
    KH_TRY(kh_options_set(&options, &job->pool, key,
                          kh_scalar_new(scratch, NULL, KH_NOWHERE, value, (long)strlen(value)), error));
    options.certify &= !options.quick;
    job->options = options;
    return KH_OK;
}

kh_status kh_job_start_from(kh_job *job, const char *prepared, kh_error *error) {
    if (!prepared)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "there is no prepared family to start from");
    job->start = kh_format(&job->pool, "%s", prepared);
    return KH_OK;
}

const char *kh_job_warnings(const kh_job *job) {
    return job->warnings;
}

void kh_job_watch(kh_job *job, kh_progress *progress, void *user) {
    job->progress = progress;
    job->progress_user = user;
}

void kh_job_cancel(kh_job *job) {
    job->remote->is_cancelled = true;
}

const char *kh_job_stage(const kh_job *job) {
    return job->remote->stage;
}

void kh_job_share(kh_job *job, const kh_team *team) {
    job->team = *team;
}

void kh_job_shard(kh_job *job, const kh_network *network) {
    job->network = *network;
}
