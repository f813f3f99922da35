/* Follows paths towards time 0 of a linear leg, where the system may be singular. */
#ifndef KH_TRACKER_ENDGAME_H
#define KH_TRACKER_ENDGAME_H

#include "tracker/tracker.h"

typedef enum {
    KH_LOST,
    KH_REGULAR,
    KH_SMOOTH, /* the path closes after one turn: its end is singular, or too badly conditioned for the precision */
    KH_SINGULAR,
    KH_DIVERGES
} kh_fate;

typedef struct {
    kh_fate fate;
    double time;         /* given: where the path stands, with `point` */
    kh_complex *point;   /* afterwards its end, if it has one */
    const double *parts; /* the end if it is regular, and else the last point of the path, in full precision */
    long part_count;
} kh_ending;

/* Goes down to time 2^-depth, or as far as `precision` carries. That is used from the start: in a lower one, paths that
 * come closer than the rounding would merge unseen. A solution that is larger, or closer to another, than that depth
 * resolves is taken for infinite, or for singular. */
void kh_endgame(kh_ending *endings, long count, kh_pool *pool, kh_homotopy *homotopy, double depth,
                kh_precision precision, kh_context *context);

#endif
