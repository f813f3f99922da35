#include "commands/stream.h"

#include "base/destination.h"
#include "base/file.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

enum { LINES_PER_WRITE = 512 };

static void close_file(void *object) {
    const kh_stream *stream = object;
    if (stream->file >= 0)
        close(stream->file);
}

/* A full disk leaves whole lines. */
static kh_status append(kh_stream *stream, const kh_text *lines) {
    int cause = kh_file_write_all(stream->file, lines->data, lines->length);
    if (!cause) {
        stream->length += lines->length;
        return KH_OK;
    }
    if (stream->target && ftruncate(stream->file, stream->length) != 0)
        cause = errno;
    return kh_file_write_failure(stream->path, cause, stream->error);
}

static kh_status write_solutions(void *user, const kh_system *system, kh_solutions fresh) {
    kh_stream *stream = user;
    for (long first = 0; first < fresh.count; first += LINES_PER_WRITE) {
        KH_SCRATCH(scratch);
        kh_json json = {.text = kh_text_new(scratch)};
        kh_solutions some = {fresh.at + first, KH_MIN(LINES_PER_WRITE, fresh.count - first)};
        kh_json_solutions(&json, some, system, stream->options);
        KH_TRY(append(stream, json.text));
    }
    return KH_OK;
}

kh_status kh_stream_open(kh_stream **stream, kh_pool *pool, const kh_options *options, kh_error *error) {
    kh_stream *opened = *stream = kh_pool_objects(pool, 1, sizeof *opened, close_file);
    *opened = (kh_stream){options, error, kh_feed_new(pool, write_solutions, opened), options->stream, .file = -1};
    kh_destination destination = kh_destination_of(pool, options->stream);
    if (destination.cause)
        return kh_file_write_failure(options->stream, destination.cause, error);
    if (destination.is_own) {
        opened->target = destination.target;
        opened->path = kh_destination_part(pool, &destination);
        /* What a killed run left is removed, and not truncated: it might be a link to something else. */
        if (unlink(opened->path) != 0 && errno != ENOENT)
            return kh_file_write_failure(opened->path, errno, error);
    }
    opened->file =
        destination.is_own ? kh_destination_create(&destination, opened->path) : kh_destination_append(&destination);
    return opened->file < 0 ? kh_file_write_failure(opened->path, errno, error) : KH_OK;
}

kh_status kh_stream_members(kh_stream *stream, const kh_report *report, const kh_solved *solved, long count) {
    KH_SCRATCH(scratch);
    kh_json json = {.text = kh_text_new(scratch), .is_one_line = true};
    for (const kh_solved *one = solved; one < solved + count; one++) {
        kh_json_open(&json, NULL, '{', false);
        if (!report->points)
            kh_json_integer(&json, "instance", report->options.instance + one->index);
        kh_json_answer(&json, &one->answer, (kh_parameters){report->parameters.names, one->values}, &report->options,
                       NULL);
        kh_json_close(&json, '}');
    }
    return append(stream, json.text);
}

kh_status kh_stream_finish(kh_stream *stream, const kh_report *report) {
    KH_SCRATCH(scratch);
    kh_withdrawals withdrawn = {0};
    if (report->answer)
        KH_TRY(
            kh_feed_finish(&withdrawn, stream->feed, report->answer->system, report->answer->evidence.set.solutions));
    kh_text *line = kh_text_new(scratch);
    kh_report_last_line(line, report, withdrawn);
    KH_TRY(append(stream, line));
    if (stream->target && (fsync(stream->file) != 0 || rename(stream->path, stream->target) != 0))
        return kh_file_write_failure(stream->target, errno, stream->error);
    return KH_OK;
}
