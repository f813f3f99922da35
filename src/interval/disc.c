#include "interval/disc.h"

kh_disc kh_disc_of(kh_complex centre, double radius) {
    kh_disc disc = kh_disc_total(&(kh_disc_sum){.re = creal(centre), .im = cimag(centre)});
    disc.radius = radius;
    return disc;
}

kh_disc kh_disc_of_ball(const acb_t ball) {
    kh_disc disc = kh_disc_of(kh_ball_midpoint(ball), 0);
    disc.radius =
        (mag_get_d(arb_radref(acb_realref(ball))) + mag_get_d(arb_radref(acb_imagref(ball))) + 0x1p-51 * disc.modulus) *
        (1 + 0x1p-50);
    return disc;
}

/* With q near the quotient of the centres, a / b - q = (a - q b) / b. */
kh_disc kh_disc_quotient(kh_disc a, kh_disc b) {
    kh_disc quotient = kh_disc_of(a.centre / b.centre, 0), one = kh_disc_of(1, 0);
    kh_disc_sum sum = {0};
    kh_disc_add_product(&sum, 1, &a, &one);
    kh_disc_add_product(&sum, -1, &quotient, &b);
    kh_disc rest = kh_disc_total(&sum);
    double least = b.modulus * (1 - 0x1p-48) - 1e-140 - b.radius * (1 + 0x1p-48);
    quotient.radius = (rest.modulus + rest.radius) / least * (1 + 0x1p-48);
    return least > 0 && isfinite(quotient.radius) ? quotient : kh_disc_of(0, INFINITY);
}

kh_disc *kh_disc_constants(kh_pool *pool, const kh_tape *tape) {
    kh_disc *constants = KH_NEW(pool, kh_disc, tape->constant_count);
    for (long i = 0; i < tape->constant_count; i++) {
        constants[i] = kh_disc_of(kh_number_to_complex(tape->constants[i]), 0);
        constants[i].radius = 0x1p-51 * constants[i].modulus;
    }
    return constants;
}

kh_disc *kh_disc_slots(kh_pool *pool, const kh_tape *tape) {
    kh_disc *slots = KH_NEW(pool, kh_disc, tape->slot_count);
    slots[KH_ONE] = kh_disc_of(1, 0);
    return slots;
}

static void evaluate_instruction(kh_disc *slots, const kh_tape_run *run, const int *code, const kh_disc *constants) {
    kh_disc *result = slots + *code++;
    kh_disc_sum sum = {0};
    for (int i = run->terms[KH_ADDED]; i > 0; i--, code += 2)
        kh_disc_add_product(&sum, 1, slots + code[0], slots + code[1]);
    for (int i = run->terms[KH_SUBTRACTED]; i > 0; i--, code += 2)
        kh_disc_add_product(&sum, -1, slots + code[0], slots + code[1]);
    for (int i = run->terms[KH_REAL_MULTIPLE] + run->terms[KH_COMPLEX_MULTIPLE]; i > 0; i--, code += 2)
        kh_disc_add_product(&sum, 1, constants + code[0], slots + code[1]);
    *result = kh_disc_total(&sum);
}

void kh_disc_evaluate(kh_disc *slots, const kh_stage *stage, const kh_disc *constants) {
    const int *code = stage->code;
    for (const kh_tape_run *run = stage->runs; run < stage->end; run++)
        for (int i = 0; i < run->instructions; i++, code += run->length)
            evaluate_instruction(slots, run, code, constants);
}
