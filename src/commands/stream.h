/* --stream: the solutions as JSON Lines while they are found, and then the verdict. */
#ifndef KH_COMMANDS_STREAM_H
#define KH_COMMANDS_STREAM_H

#include "report/report.h"

typedef struct {
    const kh_options *options;
    kh_error *error;
    kh_feed *feed;
    const char *path, *target; /* the first becomes the second at the end, unless that is null */
    int file;
    long length; /* of the whole lines */
} kh_stream;

/* The pool closes the file. */
kh_status kh_stream_open(kh_stream **stream, kh_pool *pool, const kh_options *options, kh_error *error);
/* For a sweep or an experiment: a line for each problem. */
kh_status kh_stream_members(kh_stream *stream, const kh_report *report, const kh_solved *solved, long count);

kh_status kh_stream_finish(kh_stream *stream, const kh_report *report);

#endif
