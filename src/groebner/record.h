/* From generators to a replay, by one run of F4. */
#ifndef KH_GROEBNER_RECORD_H
#define KH_GROEBNER_RECORD_H

#include "base/context.h"
#include "groebner/replay.h"

/* The generators are as kh_replay_learn wants them. False unless both F4 and its trace give the colength. */
bool kh_replay_record(kh_replay *replay, kh_trace *trace, kh_pool *pool, kh_polys generators, long variables, ulong p,
                      long colength, kh_budget *budget, const kh_context *context);

#endif
