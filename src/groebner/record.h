/* From generators to a replay, by one run of F4. */
#ifndef KH_GROEBNER_RECORD_H
#define KH_GROEBNER_RECORD_H

#include "base/table.h"
#include "groebner/replay.h"

/* The polynomials are real; those that are 0 get no number. False unless both F4 and its trace give the colength. */
bool kh_replay_record(kh_replay *replay, kh_trace *trace, kh_pool *pool, kh_polys polys, long variables, ulong p,
                      long colength, kh_budget *budget, int threads);

/* The monomials that its leading ones leave, which must be finitely many. */
const kh_table *kh_replay_standard(kh_pool *pool, const kh_replay *replay, long variables);

#endif
