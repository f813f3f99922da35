/* Each rounding error is found exactly and added up apart (Ogita, Rump and Oishi's Dot2). */
#include "interval/compensated.h"

kh_compensated *kh_compensated_constants(kh_pool *pool, const kh_tape *tape) {
    KH_SCRATCH(scratch);
    kh_compensated *constants = KH_NEW(pool, kh_compensated, tape->constant_count);
    acb_ptr exact = kh_new_balls(scratch, 2), rounded = exact + 1;
    for (long i = 0; i < tape->constant_count; i++) {
        kh_number_to_ball(exact, tape->constants[i], 128);
        kh_ball_set_complex(rounded, constants[i].value = kh_ball_midpoint(exact));
        acb_sub(exact, exact, rounded, 128);
        constants[i].error = kh_ball_midpoint(exact);
    }
    return constants;
}

kh_compensated *kh_compensated_slots(kh_pool *pool, const kh_tape *tape) {
    kh_compensated *slots = KH_NEW(pool, kh_compensated, tape->slot_count);
    slots[KH_ONE].value = 1;
    return slots;
}

typedef struct {
    double value, error;
} real_sum;

static inline void add_real_product(real_sum *sum, double a, double b) {
    double product = a * b, total = sum->value + product, part = total - sum->value;
    sum->error += fma(a, b, -product) + ((sum->value - (total - part)) + (product - part));
    sum->value = total;
}

static inline void add_product(real_sum *re, real_sum *im, double sign, const kh_compensated *a,
                               const kh_compensated *b) {
    double x = sign * creal(a->value), y = sign * cimag(a->value), dx = sign * creal(a->error),
           dy = sign * cimag(a->error);
    double u = creal(b->value), v = cimag(b->value), du = creal(b->error), dv = cimag(b->error);
    add_real_product(re, x, u);
    add_real_product(im, x, v);
    if (y != 0) {
        add_real_product(re, -y, v);
        add_real_product(im, y, u);
    }
    re->error += x * du - y * dv + dx * u - dy * v;
    im->error += x * dv + y * du + dx * v + dy * u;
}

/* After a cancellation the error may exceed the value, and the next product would neglect too much. */
static real_sum renormalised(real_sum sum) {
    real_sum fresh = {sum.value, 0};
    add_real_product(&fresh, sum.error, 1);
    return fresh;
}

static void evaluate_instruction(kh_compensated *slots, const kh_tape_run *run, const int *code,
                                 const kh_compensated *constants) {
    kh_compensated *result = slots + *code++;
    real_sum re = {0}, im = {0};
    for (kh_term_kind kind = 0; kind < KH_TERM_KINDS; kind++)
        for (int i = run->terms[kind]; i > 0; i--, code += 2)
            add_product(&re, &im, kind == KH_SUBTRACTED ? -1 : 1, (kind <= KH_SUBTRACTED ? slots : constants) + code[0],
                        slots + code[1]);
    re = renormalised(re);
    im = renormalised(im);
    *result = (kh_compensated){KH_COMPLEX(re.value, im.value), KH_COMPLEX(re.error, im.error)};
}

void kh_compensated_evaluate(kh_compensated *slots, const kh_stage *stage, const kh_compensated *constants) {
    const int *code = stage->code;
    for (const kh_tape_run *run = stage->runs; run < stage->end; run++)
        for (int i = 0; i < run->instructions; i++, code += run->length)
            evaluate_instruction(slots, run, code, constants);
}
