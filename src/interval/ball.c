#include "interval/ball.h"

kh_ball_machine kh_ball_machine_new(kh_pool *pool, const kh_tape *tape, long bits) {
    kh_ball_machine machine = {tape, kh_new_balls(pool, tape->slot_count), kh_new_balls(pool, tape->constant_count),
                               kh_new_balls(pool, 1), bits};
    acb_one(machine.slots + KH_ONE);
    for (long i = 0; i < tape->constant_count; i++)
        kh_number_to_ball(machine.constants + i, tape->constants[i], bits);
    return machine;
}

static void evaluate_instruction(kh_ball_machine *machine, const kh_tape_run *run, const int *code) {
    acb_ptr result = machine->slots + *code++;
    acb_zero(machine->sum);
    for (kh_term_kind kind = 0; kind < KH_TERM_KINDS; kind++)
        for (int i = run->terms[kind]; i > 0; i--, code += 2)
            (kind == KH_SUBTRACTED ? acb_submul : acb_addmul)(
                machine->sum, (kind <= KH_SUBTRACTED ? machine->slots : machine->constants) + code[0],
                machine->slots + code[1], machine->bits);
    acb_swap(result, machine->sum);
}

void kh_ball_evaluate(kh_ball_machine *machine, long stage) {
    const int *code = machine->tape->stages[stage].code;
    for (const kh_tape_run *run = machine->tape->stages[stage].runs; run < machine->tape->stages[stage].end; run++)
        for (int i = 0; i < run->instructions; i++, code += run->length)
            evaluate_instruction(machine, run, code);
}
