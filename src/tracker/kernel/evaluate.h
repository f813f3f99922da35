/* The interpreter of tapes. */
#ifndef KH_TRACKER_KERNEL_EVALUATE_H
#define KH_TRACKER_KERNEL_EVALUATE_H

#include "circuit/tape.h"
#include "tracker/kernel/number.h"

/* Hardware takes its constants straight from their parts. For MPFR they are converted once. */
#if KH_PARTS <= 2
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

/* Two sums, so that the four products of a term do not wait for one another. */
typedef struct {
    number by_re, by_im;
} accumulator;

INLINE void accumulate(accumulator *sum, real re, real im, const number *b) {
    sum->by_re = scale_add(re, *b, sum->by_re);
    sum->by_im = scale_add(im, *b, sum->by_im);
}

static void evaluate(number *slots, const kh_stage *stage, const constant *constants) {
    for (const int *code = stage->code; code < stage->end;) {
        const int *header = code, *counts = header + 1;
        code += 1 + KH_TERM_KINDS;
        accumulator sum = {zero(), zero()};
        for (int i = counts[KH_ADDED]; i > 0; i--, code += 2)
            accumulate(&sum, slots[code[0]].re, slots[code[0]].im, slots + code[1]);
        for (int i = counts[KH_SUBTRACTED]; i > 0; i--, code += 2)
            accumulate(&sum, real_neg(slots[code[0]].re), real_neg(slots[code[0]].im), slots + code[1]);
        for (int i = counts[KH_REAL_MULTIPLE]; i > 0; i--, code += 2)
            sum.by_re = scale_add(spread_constant(constants[2L * code[0]]), slots[code[1]], sum.by_re);
        for (int i = counts[KH_COMPLEX_MULTIPLE]; i > 0; i--, code += 2)
            accumulate(&sum, spread_constant(constants[2L * code[0]]), spread_constant(constants[2L * code[0] + 1]),
                       slots + code[1]);
        slots[*header] = (number){real_add(sum.by_re.re, real_neg(sum.by_im.im)), real_add(sum.by_re.im, sum.by_im.re)};
    }
}

#endif
