/* Text that waits to be written, in memory while it is short and then in a nameless temporary file. */
#ifndef KH_BASE_SPOOL_H
#define KH_BASE_SPOOL_H

#include "base/error.h"
#include "base/text.h"

typedef struct {
    kh_text *recent;
    int file; /* -1 until it is needed */
    long stored;
} kh_spool;

/* The pool closes the file. */
kh_spool *kh_spool_new(kh_pool *pool);
kh_status kh_spool_add(kh_spool *spool, const kh_text *text, kh_error *error);

static inline bool kh_spool_is_empty(const kh_spool *spool) {
    return !spool->stored && !spool->recent->length;
}

/* Appends all of it. If the file cannot be read, the text is broken. */
void kh_spool_copy(kh_text *text, const kh_spool *spool);

#endif
