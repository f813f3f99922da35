/* The last leg on a network, where each process keeps only the solutions of its own paths. That is for a large problem
 * whose paths all end at simple solutions: those need nothing of each other but to be distinct. */
#ifndef KH_HOMOTOPY_SHARDS_H
#define KH_HOMOTOPY_SHARDS_H

#include "homotopy/homotopy.h"

enum { KH_MIN_SHARDED_PATHS = 20000 };

/* Called by all processes. The set lists this one's share, and counts all. KH_UNSUITABLE on every process if a path
 * ends otherwise, or at an interruption; then the set has only what this one found, as if the others had not been. */
kh_status kh_solve_in_shards(kh_solution_set *set, const kh_start *start, const kh_task *task);

/* Called by all processes: the number of boxes that are not shown to be disjoint from all others. */
long kh_shards_overlap(kh_solutions share, const kh_network *network);

#endif
