/* The sets whose defects cancel span all short integer relations among the defects. Lattice reduction finds those, as
 * in van Hoeij's factorisation. */
#ifndef KH_COMPONENTS_RELATIONS_H
#define KH_COMPONENTS_RELATIONS_H

#include "components/trace.h"

/* `firsts` has the first of each point's set. Joins the sets of the chosen points, which increase, into the least ones
 * that cancel, and one rest. */
void kh_join_by_relations(long *firsts, const kh_traces *traces, const long *chosen, long count);

#endif
