/* A path that passes close to a pole can need thousands of steps in any precision. It has no branch point there, so a
 * small detour leads to the same end. Should one lie within, two paths share an end, and both are tracked again. */
#ifndef KH_TRACKER_DETOUR_H
#define KH_TRACKER_DETOUR_H

#include "tracker/tracker.h"

/* As kh_track, for paths that end at time 0. */
void kh_track_with_detours(kh_batch *batch, kh_context *context);

#endif
