#include "base/spool.h"

#include "base/file.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_IN_MEMORY = 2 << 20, PIECE = 1 << 18 };

static void close_file(void *object) {
    const kh_spool *spool = object;
    if (spool->file >= 0)
        close(spool->file);
}

kh_spool *kh_spool_new(kh_pool *pool) {
    kh_spool *spool = kh_pool_objects(pool, 1, sizeof *spool, close_file);
    *spool = (kh_spool){kh_text_new(pool), -1, 0};
    return spool;
}

kh_status kh_spool_add(kh_spool *spool, const kh_text *text, kh_error *error) {
    kh_text *recent = spool->recent;
    kh_text_append(recent, text->data, text->length);
    if (recent->length < (spool->file < 0 ? MAX_IN_MEMORY : PIECE))
        return KH_OK;
    KH_SCRATCH(scratch);
    const char *folder = getenv("TMPDIR");
    char *path = kh_format(scratch, "%s/khomotopy-XXXXXX", folder && *folder ? folder : "/tmp");
    if (spool->file < 0 && (spool->file = mkstemp(path)) >= 0)
        unlink(path);
    int cause = spool->file < 0 ? errno : kh_file_write_all(spool->file, recent->data, recent->length);
    if (cause)
        return KH_FAIL(error, KH_LIMIT, KH_NOWHERE, "cannot keep the results in a temporary file; see TMPDIR: %s",
                       strerror(cause));
    spool->stored += recent->length;
    recent->length = 0;
    return KH_OK;
}

void kh_spool_copy(kh_text *text, const kh_spool *spool) {
    KH_SCRATCH(scratch);
    char *piece = kh_pool_raw(scratch, PIECE, 1);
    for (long done = 0, count; done < spool->stored && !text->is_broken; done += count) {
        count = pread(spool->file, piece, KH_MIN(PIECE, spool->stored - done), done);
        text->is_broken = count <= 0;
        kh_text_append(text, piece, KH_MAX(count, 0));
    }
    for (long done = 0; done < spool->recent->length; done += PIECE)
        kh_text_append(text, spool->recent->data + done, KH_MIN(PIECE, spool->recent->length - done));
}
