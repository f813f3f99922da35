/* Tapes in twice the precision of doubles, for the residual of a last Newton step. Nothing here is an enclosure. */
#ifndef KH_INTERVAL_COMPENSATED_H
#define KH_INTERVAL_COMPENSATED_H

#include "circuit/tape.h"

/* The unevaluated sum of the two. */
typedef struct {
    kh_complex value, error;
} kh_compensated;

kh_compensated *kh_compensated_constants(kh_pool *pool, const kh_tape *tape);
kh_compensated *kh_compensated_slots(kh_pool *pool, const kh_tape *tape);
void kh_compensated_evaluate(kh_compensated *slots, const kh_stage *stage, const kh_compensated *constants);

#endif
