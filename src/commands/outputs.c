#include "commands/outputs.h"

#include "base/file.h"

kh_status kh_output_check(const kh_destination *output, kh_used_files files, kh_error *error) {
    for (const kh_used_file *file = files.at; !output->cause && file < files.at + files.count; file++)
        if ((output->is_own || !file->is_shared) && kh_is_same_file(output->target, file->target))
            return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "cannot write %.200s: it is %s", output->path, file->role);
    int cause = kh_destination_obstacle(output);
    return cause ? kh_file_write_failure(output->path, cause, error) : KH_OK;
}

static void add_input(kh_used_files *files, kh_pool *pool, const kh_source *source, const char *role) {
    if (source && source->file)
        KH_PUSH(pool, files->at, files->count, (kh_used_file){kh_format(pool, "%s", source->file), role, false});
}

static kh_status add_output(kh_used_files *files, kh_pool *pool, const char *path, kh_error *error) {
    if (!path)
        return KH_OK;
    kh_destination output = kh_destination_of(pool, path);
    KH_TRY(kh_output_check(&output, *files, error));
    KH_PUSH(
        pool, files->at, files->count,
        (kh_used_file){output.target, kh_format(pool, "named for two outputs, once as %.200s", path), !output.is_own});
    return KH_OK;
}

kh_status kh_job_files(kh_used_files *files, kh_pool *pool, const kh_job *job, kh_error *error) {
    const kh_options *options = &job->options;
    *files = (kh_used_files){0};
    add_input(files, pool, &job->source, "the input");
    add_input(files, pool, job->equations->source, "the file of equations that the job includes");
    add_input(files, pool, job->sweep.table ? job->sweep.table->source : NULL, "the table of points");
    if (options->start)
        KH_PUSH(pool, files->at, files->count,
                (kh_used_file){kh_destination_of(pool, options->start).target, "the prepared family", false});
    if (job->team.claim && !job->team.is_first)
        return KH_OK;
    const char *paths[] = {options->checkpoint, options->stream, options->multiplication, options->matrix,
                           options->paths};
    for (long i = 0; i < KH_COUNT(paths); i++)
        KH_TRY(add_output(files, pool, paths[i], error));
    if (!options->stream)
        return KH_OK;
    kh_destination stream = kh_destination_of(pool, options->stream);
    return stream.is_own ? add_output(files, pool, kh_destination_part(pool, &stream), error) : KH_OK;
}

kh_status kh_check_outputs(const kh_job *job, const char *const *paths, size_t count, kh_error *error) {
    KH_SCRATCH(scratch);
    kh_used_files files = {0};
    if (job)
        KH_TRY(kh_job_files(&files, scratch, job, error));
    for (size_t i = 0; i < count; i++)
        KH_TRY(add_output(&files, scratch, paths[i], error));
    return KH_OK;
}
