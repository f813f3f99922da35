/* Tapes in Arb's balls. */
#ifndef KH_INTERVAL_BALL_H
#define KH_INTERVAL_BALL_H

#include "circuit/tape.h"

typedef struct {
    const kh_tape *tape;
    acb_ptr slots, constants, sum;
    long bits;
} kh_ball_machine;

kh_ball_machine kh_ball_machine_new(kh_pool *pool, const kh_tape *tape, long bits);

static inline acb_ptr kh_ball_inputs(const kh_ball_machine *machine) {
    return machine->slots + KH_FIRST_INPUT;
}

void kh_ball_evaluate(kh_ball_machine *machine, long stage);

static inline acb_srcptr kh_ball_output(const kh_ball_machine *machine, long stage, long index) {
    return machine->slots + machine->tape->stages[stage].outputs[index];
}

#endif
