/* The order in which a tape takes the gates of a circuit. */
#ifndef KH_CIRCUIT_SCHEDULE_H
#define KH_CIRCUIT_SCHEDULE_H

#include "circuit/tape.h"

typedef struct {
    kh_wire *wires;
    kh_tape_run *runs;
    long wire_count, run_count;
} kh_schedule;

static inline kh_term_kind kh_term_kind_of(const kh_circuit *circuit, kh_term term) {
    if (term.b != KH_ONE)
        return term.constant == KH_PLUS ? KH_ADDED : KH_SUBTRACTED;
    return kh_number_is_real(circuit->constants[term.constant]) ? KH_REAL_MULTIPLE : KH_COMPLEX_MULTIPLE;
}

/* Appends gates, which come in increasing order, in runs of one shape. Each follows those of them that it reads. */
void kh_schedule_add(kh_schedule *schedule, kh_pool *pool, const kh_circuit *circuit, const kh_wire *gates, long count);

#endif
