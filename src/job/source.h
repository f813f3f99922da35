/* The text of a job: its encoding, and places in it. */
#ifndef KH_JOB_SOURCE_H
#define KH_JOB_SOURCE_H

#include "base/text.h"

typedef struct {
    const char *path; /* as the user gave it */
    const char *text; /* UTF-8, with plain line ends */
    const char **lines;
    long line_count;
    const char *file; /* where the path led, or null for text from no file */
} kh_source;

/* Takes UTF-8 or UTF-16, and reads as Latin-1 any byte that is neither. */
kh_status kh_source_decode(kh_source *source, kh_pool *pool, const char *path, const char *bytes, long count,
                           kh_error *error);
kh_status kh_source_read(kh_source *source, kh_pool *pool, const char *path, long max_bytes, kh_error *error);

const char *kh_file_name(const char *path);

/* A file that another names at `place`, by a path from its own folder. */
kh_status kh_source_read_beside(const kh_source **source, kh_pool *pool, const kh_source *other, const char *name,
                                kh_place place, kh_error *error);

/* Null past the last line. */
const char *kh_source_at(const kh_source *source, kh_place place);

/* The place of `to`, given that of `from`. */
kh_place kh_place_after(kh_place place, const char *from, const char *to);

/* Adds the file and the excerpt to a failure that has neither. Returns `status`. */
kh_status kh_source_blame(const kh_source *source, kh_status status, kh_error *error);

#endif
