/* The interpreter of tapes. */
#ifndef KH_TRACKER_KERNEL_EVALUATE_H
#define KH_TRACKER_KERNEL_EVALUATE_H

#include "circuit/tape.h"
#include "tracker/kernel/number.h"

/* Hardware takes its constants straight from their parts. For MPFR they are converted once. */
#if KH_PARTS <= 2 || KH_LANES > 1
typedef struct {
    double parts[KH_PARTS];
} constant;
#define constant_of(source) (*(const constant *)(source))
#define spread_constant(value) real_spread((value).parts)
#else
typedef real constant;
#define constant_of(source) real_spread(source)
#define spread_constant(value) (value)
#endif

/* In doubles, this many instructions go side by side, so that no product waits for another. Longer numbers keep the
 * processor busy by themselves. */
enum { ABREAST = KH_PARTS == 1 ? 4 : 1 };

#define EACH(row, rows) _Pragma("GCC unroll 4") for (long row = 0; row < (rows); row++)

INLINE number constant_number(const constant *constants, long index) {
    return (number){spread_constant(constants[2 * index]), spread_constant(constants[2 * index + 1])};
}

/* `rows` and `is_matrix` are constants in each copy of this function, so the sums stay in registers. */
INLINE void evaluate_abreast(number *slots, const constant *constants, const kh_tape_run *run, const int *code,
                             long rows, bool is_matrix) {
    const long next = run->length, operand = is_matrix ? 0 : next;
    const int *term = code + 1;
    number sums[ABREAST];
    EACH (row, rows)
        sums[row] = zero();
    for (int i = is_matrix ? 0 : run->terms[KH_ADDED]; i > 0; i--, term += 2)
        EACH (row, rows)
            sums[row] = mul_add(slots[term[row * next]], slots[term[row * next + 1]], sums[row]);
    for (int i = is_matrix ? 0 : run->terms[KH_SUBTRACTED]; i > 0; i--, term += 2)
        EACH (row, rows)
            sums[row] = mul_add(neg(slots[term[row * next]]), slots[term[row * next + 1]], sums[row]);
    for (int i = run->terms[KH_REAL_MULTIPLE]; i > 0; i--, term += 2)
        EACH (row, rows)
            sums[row] =
                scale_add(spread_constant(constants[2L * term[row * next]]), slots[term[row * operand + 1]], sums[row]);
    for (int i = run->terms[KH_COMPLEX_MULTIPLE]; i > 0; i--, term += 2)
        EACH (row, rows)
            sums[row] =
                mul_add(constant_number(constants, term[row * next]), slots[term[row * operand + 1]], sums[row]);
    EACH (row, rows)
        slots[code[row * next]] = sums[row];
}

INLINE void evaluate_run(number *slots, const constant *constants, const kh_tape_run *run, const int *code,
                         bool is_matrix) {
    long left = run->instructions;
    for (; left >= ABREAST; left -= ABREAST, code += (long)ABREAST * run->length)
        evaluate_abreast(slots, constants, run, code, ABREAST, is_matrix);
    if (ABREAST > 1 && left == 3)
        evaluate_abreast(slots, constants, run, code, 3, is_matrix);
    else if (ABREAST > 1 && left == 2)
        evaluate_abreast(slots, constants, run, code, 2, is_matrix);
    else if (ABREAST > 1 && left == 1)
        evaluate_abreast(slots, constants, run, code, 1, is_matrix);
}

static void evaluate(number *slots, const kh_stage *stage, const constant *constants) {
    const int *code = stage->code;
    for (const kh_tape_run *run = stage->runs; run < stage->end; code += (long)run->instructions * run->length, run++)
        if (ABREAST > 1 && run->is_matrix)
            evaluate_run(slots, constants, run, code, true);
        else
            evaluate_run(slots, constants, run, code, false);
}

#endif
