#include "base/file.h"

#include "base/destination.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

kh_status kh_file_read(kh_text *text, const char *path, long max_bytes, kh_error *error) {
    bool is_input = strcmp(path, "-") == 0;
    FILE *file = is_input ? stdin : fopen(path, "rb");
    if (!file)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "cannot read %s: %s", path, strerror(errno));
    char chunk[1 << 14];
    while (!feof(file) && !ferror(file) && text->length <= max_bytes)
        kh_text_append(text, chunk, (long)fread(chunk, 1, sizeof chunk, file));
    int cause = ferror(file) ? errno : 0;
    if (!is_input)
        fclose(file);
    if (cause)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "cannot read %s: %s", path, strerror(cause));
    if (text->length > max_bytes)
        return KH_FAIL(error, KH_LIMIT, KH_NOWHERE, "%s is past the limit of %ld MiB", path, max_bytes >> 20);
    return KH_OK;
}

int kh_file_write_all(int file, const void *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        ssize_t written = write(file, (const char *)bytes + done, count - done);
        if (written >= 0)
            done += written;
        else if (errno == EAGAIN) /* an inherited descriptor may be set not to block */
            (void)poll(&(struct pollfd){.fd = file, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

kh_status kh_file_write_failure(const char *path, int cause, kh_error *error) {
    bool is_full = cause == ENOSPC || cause == EDQUOT || cause == EFBIG || cause == EIO || cause == ENOMEM;
    return KH_FAIL(error, is_full ? KH_LIMIT : KH_INVALID, KH_NOWHERE, "cannot write %s: %s", path, strerror(cause));
}

typedef struct {
    kh_composer *compose;
    const void *subject;
    int file, cause;
} output;

static bool pass_on(void *user, const char *bytes, size_t count) {
    output *out = user;
    out->cause = kh_file_write_all(out->file, bytes, count);
    return !out->cause;
}

static void write_and_close(output *out, bool durable) {
    if (out->file < 0) {
        out->cause = errno;
        return;
    }
    KH_SCRATCH(scratch);
    kh_text *text = kh_text_new(scratch);
    text->writer = pass_on;
    text->user = out;
    out->compose(text, out->subject);
    if (kh_text_flush(text) && durable && fsync(out->file) != 0)
        out->cause = errno;
    if (close(out->file) != 0 && !out->cause)
        out->cause = errno;
}

/* Writes beside the target and renames, so that an older file stays whole until the new one is. The temporary name does
 * not grow with the target's, which may be as long as a name can be. */
static void replace(output *out, const kh_destination *destination) {
    KH_SCRATCH(scratch);
    const char *target = destination->target, *temporary = NULL;
    for (int attempt = 0; attempt == 0 || (out->file < 0 && errno == EEXIST); attempt++) {
        temporary = kh_format(scratch, "%.*s/khomotopy-%ld-%d.part", (int)(strrchr(target, '/') - target), target,
                              (long)getpid(), attempt);
        out->file = kh_destination_create(destination, temporary);
    }
    write_and_close(out, true);
    if (!out->cause && rename(temporary, target) != 0)
        out->cause = errno;
    if (out->cause && out->file >= 0)
        unlink(temporary);
}

kh_status kh_file_write(const char *path, kh_composer *compose, const void *subject, kh_error *error) {
    KH_SCRATCH(scratch);
    kh_destination destination = kh_destination_of(scratch, path);
    output out = {compose, subject, -1, kh_destination_obstacle(&destination)};
    if (!out.cause && destination.is_own) {
        replace(&out, &destination);
    } else if (!out.cause) {
        out.file = kh_destination_append(&destination);
        write_and_close(&out, false);
    }
    return out.cause ? kh_file_write_failure(path, out.cause, error) : KH_OK;
}
