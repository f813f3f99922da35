/* Files, which are written whole or not at all. */
#ifndef KH_BASE_FILE_H
#define KH_BASE_FILE_H

#include "base/text.h"

/* The path "-" is standard input. */
kh_status kh_file_read(kh_text *text, const char *path, long max_bytes, kh_error *error);

typedef void kh_composer(kh_text *out, const void *subject);

/* Replaces a regular file, and appends to anything else: see kh_destination. */
kh_status kh_file_write(const char *path, kh_composer *compose, const void *subject, kh_error *error);

/* These two speak in values of errno, where 0 is success. */
int kh_file_write_all(int file, const void *bytes, size_t count);
kh_status kh_file_write_failure(const char *path, int cause, kh_error *error);

#endif
