/* Goes through a text once, and keeps track of its place. */
#ifndef KH_JOB_SCANNER_H
#define KH_JOB_SCANNER_H

#include "job/tree.h"

typedef struct {
    kh_pool *pool;
    const kh_source *source;
    kh_error *error;
    const char *at;
    kh_place place;
} kh_scanner;

static inline void kh_scan_to(kh_scanner *in, const char *to) {
    in->place = kh_place_after(in->place, in->at, to);
    in->at = to;
}

#endif
