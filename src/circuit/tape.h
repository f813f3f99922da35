/* A circuit laid out for an interpreter: only the gates that are needed, in stages, on as few slots as will do. */
#ifndef KH_CIRCUIT_TAPE_H
#define KH_CIRCUIT_TAPE_H

#include "circuit/circuit.h"

/* An instruction is the slot to write, and then two numbers for each term, kind after kind: two slots for a product,
 * and a constant and a slot otherwise. Zero, one and the inputs keep their wires' numbers as slots. */
typedef enum { KH_ADDED, KH_SUBTRACTED, KH_REAL_MULTIPLE, KH_COMPLEX_MULTIPLE, KH_TERM_KINDS } kh_term_kind;

/* Instructions of one shape. None reads another's result, so an interpreter may take several at once. */
typedef struct {
    int instructions, length; /* of each, in numbers */
    int terms[KH_TERM_KINDS];
    bool is_matrix; /* they are multiples of the same slots */
} kh_tape_run;

typedef struct {
    const kh_wire *outputs;
    long count;
    bool is_aside; /* later stages do not build on it */
} kh_stage_plan;

typedef struct {
    const kh_tape_run *runs, *end;
    const int *code;
    const int *outputs; /* slots, which hold until the next stage runs */
    long count;
    double flops;
} kh_stage;

/* A stage builds on the slots of the stages before it. */
typedef struct {
    long unknowns, parameters, slot_count, constant_count;
    const kh_number *const *constants;
    kh_stage *stages;
} kh_tape;

/* The tape lasts as long as the circuit. */
kh_tape *kh_tape_new(const kh_circuit *circuit, const kh_stage_plan *plans, long count);

#endif
