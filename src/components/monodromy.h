/* Points that a loop of slices exchanges lie on one component. */
#ifndef KH_COMPONENTS_MONODROMY_H
#define KH_COMPONENTS_MONODROMY_H

#include "components/trace.h"

/* Joins points until each set passes the trace test, or the loops find no more. Each gets the first of its set in
 * `firsts`. A path that jumps can join two components. */
void kh_join_by_loops(long *firsts, const kh_component *like, kh_witnesses points, const kh_traces *traces,
                      kh_context *context);

/* Lists the points whose first is `first`, and returns their number. */
long kh_set_members(long *members, const long *firsts, long count, long first);

#endif
