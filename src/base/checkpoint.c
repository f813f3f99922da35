#include "base/checkpoint.h"

#include "base/destination.h"
#include "base/file.h"
#include "base/random.h"
#include "base/table.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Format 2 only fills bytes of a path that are 0 in format 1, so both are read alike. */
enum { FORMAT = 2 };

typedef struct {
    char magic[16];
    uint64_t format, job;
} file_header;

typedef struct {
    uint64_t key, size, digest;
} record_header;

struct kh_checkpoint {
    kh_pool *pool;
    const char *path;
    int file;
    bool is_writer;
    kh_table *keys; /* the two halves of a key, and the size */
    long *offsets, count, end;
};

uint64_t kh_digest(uint64_t digest, const void *bytes, size_t count) {
    for (size_t done = 0; done < count; done += 8) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + done, KH_MIN(count - done, 8));
        digest = kh_mix(digest + word + 1);
    }
    return digest;
}

static void close_file(void *object) {
    const kh_checkpoint *checkpoint = object;
    if (checkpoint->file >= 0)
        close(checkpoint->file);
}

static bool read_at(const kh_checkpoint *checkpoint, long offset, void *bytes, size_t count) {
    return pread(checkpoint->file, bytes, count, offset) == (ssize_t)count;
}

static long find(const kh_checkpoint *checkpoint, uint64_t key, size_t size, bool add) {
    int parts[] = {(int)(uint32_t)key, (int)(uint32_t)(key >> 32), (int)size};
    return add ? kh_table_add(checkpoint->keys, parts) : kh_table_find(checkpoint->keys, parts);
}

static void note_record(kh_checkpoint *checkpoint, const record_header *record) {
    checkpoint->end += (long)sizeof *record;
    if (find(checkpoint, record->key, record->size, true) == checkpoint->count)
        KH_PUSH(checkpoint->pool, checkpoint->offsets, checkpoint->count, checkpoint->end);
    checkpoint->end += (long)record->size;
}

/* False at the end of the file, or at a torn record. */
static bool scan_record(kh_checkpoint *checkpoint, long file_size) {
    KH_SCRATCH(scratch);
    record_header record;
    long start = checkpoint->end + (long)sizeof record;
    if (!read_at(checkpoint, checkpoint->end, &record, sizeof record) || record.size > (uint64_t)(file_size - start))
        return false;
    char *bytes = KH_NEW(scratch, char, (long)record.size);
    if (!read_at(checkpoint, start, bytes, record.size) ||
        kh_digest(record.key + 1, bytes, record.size) != record.digest || !record.size)
        return false;
    note_record(checkpoint, &record);
    return true;
}

static void compose_header(kh_text *out, const void *header) {
    kh_text_append(out, header, sizeof(file_header));
}

kh_status kh_checkpoint_open(kh_checkpoint **checkpoint, kh_pool *pool, const char *path, uint64_t job, bool writer,
                             kh_error *error) {
    kh_checkpoint *log = *checkpoint = kh_pool_objects(pool, 1, sizeof *log, close_file);
    *log = (kh_checkpoint){.pool = pool,
                           .path = path,
                           .file = -1,
                           .is_writer = writer,
                           .keys = kh_table_new(pool, 3),
                           .end = sizeof(file_header)};
    file_header wanted = {"khomotopy paths", FORMAT, job}, found;
    if (!kh_destination_of(pool, path).is_own)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "the checkpoint %s must be a regular file of its own", path);
    struct stat about;
    bool exists = stat(path, &about) == 0;
    if (!exists && errno != ENOENT)
        return kh_file_write_failure(path, errno, error);
    if (!exists || about.st_size == 0) {
        if (!writer)
            return KH_OK;
        KH_TRY(kh_file_write(path, compose_header, &wanted, error));
    }
    log->file = open(path, (writer ? O_RDWR | O_APPEND : O_RDONLY) | O_CLOEXEC);
    if (log->file < 0 || fstat(log->file, &about) != 0)
        return kh_file_write_failure(path, errno, error);
    if (!read_at(log, 0, &found, sizeof found) || memcmp(found.magic, wanted.magic, sizeof found.magic) != 0)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "%s is not a checkpoint; it is left as it is", path);
    if (!found.format || found.format > FORMAT)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "the checkpoint %s is from a later release; it is left as it is",
                       path);
    if (found.job != job)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE,
                       "the checkpoint %s belongs to another job or seed; it is left as it is", path);
    while (scan_record(log, about.st_size))
        continue;
    if (writer && log->end < about.st_size && ftruncate(log->file, log->end) != 0)
        return kh_file_write_failure(path, errno, error);
    return KH_OK;
}

bool kh_checkpoint_load(const kh_checkpoint *checkpoint, uint64_t key, void *bytes, size_t count) {
    long index = find(checkpoint, key, count, false);
    return index >= 0 && read_at(checkpoint, checkpoint->offsets[index], bytes, count);
}

kh_status kh_checkpoint_store(kh_checkpoint *checkpoint, uint64_t key, const void *bytes, size_t count,
                              kh_error *error) {
    if (!checkpoint->is_writer || find(checkpoint, key, count, false) >= 0)
        return KH_OK;
    record_header record = {key, count, kh_digest(key + 1, bytes, count)};
    int cause = kh_file_write_all(checkpoint->file, &record, sizeof record);
    if (!cause)
        cause = kh_file_write_all(checkpoint->file, bytes, count);
    if (cause)
        return kh_file_write_failure(checkpoint->path, cause, error);
    note_record(checkpoint, &record);
    return KH_OK;
}
