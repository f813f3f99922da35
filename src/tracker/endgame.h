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
} kh_endgame_status;

typedef struct {
    kh_endgame_status status;
    double time;       /* given: where the path stands, with `point` */
    kh_complex *point; /* afterwards its end, if it has one */
    acb_ptr last;      /* the end if it is regular, and else the last point of the path, in full precision */
    long bits;
    int steps, winding_number; /* the second is 0 if it is not known */
    double valuation;          /* of the fastest growing coordinate, or 0 */
} kh_endgame_result;

/* Goes down to time 2^-depth, or as far as the precision for that depth carries. That is used from the start: in a
 * lower one, paths that come closer than the rounding would merge unseen. */
void kh_endgame(kh_endgame_result *results, long count, kh_pool *pool, kh_homotopy *homotopy, double depth,
                kh_context *context);

#endif
