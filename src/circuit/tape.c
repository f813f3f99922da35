#include "circuit/tape.h"

typedef struct {
    const kh_circuit *circuit;
    kh_wire *order;
    long *last_use; /* a position in the order */
    int *slots, *spare, *code;
    long length, spare_count, slot_count;
} layout;

static kh_term_kind kind_of(const kh_circuit *circuit, kh_term term) {
    if (term.b != KH_ONE)
        return term.constant == KH_PLUS ? KH_ADDED : KH_SUBTRACTED;
    return kh_number_is_real(circuit->constants[term.constant]) ? KH_REAL_MULTIPLE : KH_COMPLEX_MULTIPLE;
}

static void release(layout *plan, kh_wire wire, long position) {
    if (wire < kh_first_gate(plan->circuit) || plan->last_use[wire] != position)
        return;
    plan->last_use[wire] = -1;
    plan->spare[plan->spare_count++] = plan->slots[wire];
}

/* An interpreter reads all the terms before it writes, so a gate may take the slot of an operand. */
static double emit(layout *plan, long position) {
    const kh_circuit *circuit = plan->circuit;
    kh_wire wire = plan->order[position];
    const kh_term *first = circuit->terms + circuit->gates[wire].first, *end = first + circuit->gates[wire].count;
    int *header = plan->code;
    plan->code += 1 + KH_TERM_KINDS;
    for (kh_term_kind kind = 0; kind < KH_TERM_KINDS; kind++)
        for (const kh_term *term = first; term < end; term++) {
            if (kind_of(circuit, *term) != kind)
                continue;
            header[1 + kind]++;
            *plan->code++ = kind <= KH_SUBTRACTED ? plan->slots[term->b] : term->constant;
            *plan->code++ = plan->slots[term->a];
        }
    for (const kh_term *term = first; term < end; term++) {
        release(plan, term->a, position);
        release(plan, term->b, position);
    }
    header[0] = plan->slots[wire] = plan->spare_count ? plan->spare[--plan->spare_count] : (int)plan->slot_count++;
    return 8.0 * (double)(end - first) - 4.0 * header[1 + KH_REAL_MULTIPLE];
}

/* Orders the gates, and gives each stage its end in that order. Returns the length of the code. A gate of a stage that
 * is aside may be listed again by a later one; it then holds its first slot for good. */
static long schedule(layout *plan, long *ends, kh_pool *pool, const kh_stage_plan *plans, long count) {
    const kh_circuit *circuit = plan->circuit;
    bool *done = KH_NEW(pool, bool, circuit->gate_count);
    long words = 0;
    for (long s = 0; s < count; s++) {
        bool *needed = KH_COPY(pool, bool, done, circuit->gate_count);
        words += 2 * kh_mark_needed(needed, circuit, plans[s].outputs, plans[s].count);
        for (kh_wire wire = kh_first_gate(circuit); wire < circuit->gate_count; wire++) {
            if (!needed[wire] || done[wire])
                continue;
            kh_gate gate = circuit->gates[wire];
            for (long i = gate.first; i < gate.first + gate.count; i++)
                plan->last_use[circuit->terms[i].a] = plan->last_use[circuit->terms[i].b] = plan->length;
            KH_PUSH(pool, plan->order, plan->length, wire);
        }
        ends[s] = plan->length;
        if (!plans[s].is_aside)
            done = needed;
    }
    for (long s = 0; s < count; s++)
        for (long i = 0; i < plans[s].count; i++)
            plan->last_use[plans[s].outputs[i]] = -1;
    return words + (1 + KH_TERM_KINDS) * plan->length;
}

kh_tape *kh_tape_new(const kh_circuit *circuit, const kh_stage_plan *plans, long count) {
    KH_SCRATCH(scratch);
    kh_pool *pool = circuit->pool;
    layout plan = {.circuit = circuit,
                   .last_use = KH_NEW(scratch, long, circuit->gate_count),
                   .slots = KH_NEW(scratch, int, circuit->gate_count),
                   .spare = KH_NEW(scratch, int, circuit->gate_count),
                   .slot_count = kh_first_gate(circuit)};
    for (kh_wire wire = 0; wire < kh_first_gate(circuit); wire++)
        plan.slots[wire] = wire;
    long *ends = KH_NEW(scratch, long, count);
    plan.code = KH_NEW(pool, int, schedule(&plan, ends, scratch, plans, count));
    kh_stage *stages = KH_NEW(pool, kh_stage, count);
    for (long s = 0, position = 0; s < count; s++) {
        int *outputs = KH_NEW(pool, int, plans[s].count);
        stages[s] = (kh_stage){.code = plan.code, .outputs = outputs, .count = plans[s].count};
        for (; position < ends[s]; position++)
            stages[s].flops += emit(&plan, position);
        stages[s].end = plan.code;
        for (long i = 0; i < plans[s].count; i++)
            outputs[i] = plan.slots[plans[s].outputs[i]];
    }
    kh_tape tape = {circuit->unknowns,
                    circuit->parameters,
                    plan.slot_count,
                    circuit->constant_count,
                    KH_COPY(pool, const kh_number *, circuit->constants, circuit->constant_count),
                    stages};
    return KH_COPY(pool, kh_tape, &tape, 1);
}
