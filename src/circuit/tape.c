#include "circuit/schedule.h"

typedef struct {
    const kh_circuit *circuit;
    kh_schedule order;
    long *last_use; /* a position in the order */
    int *slots, *spare, *code;
    long spare_count, slot_count;
} layout;

static void release(layout *plan, kh_wire wire, long position) {
    if (wire < kh_first_gate(plan->circuit) || plan->last_use[wire] != position)
        return;
    plan->last_use[wire] = -1;
    plan->spare[plan->spare_count++] = plan->slots[wire];
}

/* An interpreter reads all the terms before it writes, so a gate may take the slot of an operand. */
static void emit(layout *plan, const kh_tape_run *run, long position) {
    const kh_circuit *circuit = plan->circuit;
    kh_wire wire = plan->order.wires[position];
    const kh_term *first = circuit->terms + circuit->gates[wire].first, *end = first + circuit->gates[wire].count;
    int *next[KH_TERM_KINDS] = {plan->code + 1};
    for (long kind = 1; kind < KH_TERM_KINDS; kind++)
        next[kind] = next[kind - 1] + 2L * run->terms[kind - 1];
    for (const kh_term *term = first; term < end; term++) {
        kh_term_kind kind = kh_term_kind_of(circuit, *term);
        *next[kind]++ = kind <= KH_SUBTRACTED ? plan->slots[term->b] : term->constant;
        *next[kind]++ = plan->slots[term->a];
        release(plan, term->a, position);
        release(plan, term->b, position);
    }
    *plan->code = plan->slots[wire] = plan->spare_count ? plan->spare[--plan->spare_count] : (int)plan->slot_count++;
    plan->code += run->length;
}

/* Orders the gates, and gives each stage its end among the runs. Returns the length of the code. A gate of a stage that
 * is aside may be listed again by a later one; it then holds its first slot for good. */
static long schedule(layout *plan, long *ends, kh_pool *pool, const kh_stage_plan *plans, long count) {
    const kh_circuit *circuit = plan->circuit;
    bool *done = KH_NEW(pool, bool, circuit->gate_count);
    kh_wire *fresh = KH_NEW(pool, kh_wire, circuit->gate_count);
    long words = 0;
    for (long s = 0; s < count; s++) {
        bool *needed = KH_COPY(pool, bool, done, circuit->gate_count);
        long fresh_count = 0;
        words += 2 * kh_mark_needed(needed, circuit, plans[s].outputs, plans[s].count);
        for (kh_wire wire = kh_first_gate(circuit); wire < circuit->gate_count; wire++)
            if (needed[wire] && !done[wire])
                fresh[fresh_count++] = wire;
        kh_schedule_add(&plan->order, circuit->pool, circuit, fresh, fresh_count);
        ends[s] = plan->order.run_count;
        if (!plans[s].is_aside)
            done = needed;
    }
    for (long position = 0; position < plan->order.wire_count; position++) {
        kh_gate gate = circuit->gates[plan->order.wires[position]];
        for (long i = gate.first; i < gate.first + gate.count; i++)
            plan->last_use[circuit->terms[i].a] = plan->last_use[circuit->terms[i].b] = position;
    }
    for (long s = 0; s < count; s++)
        for (long i = 0; i < plans[s].count; i++)
            plan->last_use[plans[s].outputs[i]] = -1;
    return words + plan->order.wire_count;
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
    const kh_tape_run *run = plan.order.runs;
    for (long s = 0, position = 0; s < count; s++) {
        int *outputs = KH_NEW(pool, int, plans[s].count);
        stages[s] = (kh_stage){run, plan.order.runs + ends[s], plan.code, outputs, .count = plans[s].count};
        for (; run < stages[s].end; run++) {
            for (long i = 0; i < run->instructions; i++)
                emit(&plan, run, position++);
            stages[s].flops += 4.0 * run->instructions * (run->length - 1 - run->terms[KH_REAL_MULTIPLE]);
        }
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
