/* Real numbers as the sum of KH_PARTS doubles, each below the last bit of the one before. Errors are relative to the
 * operands. */
#ifndef KH_TRACKER_KERNEL_REAL_EXPANSION_H
#define KH_TRACKER_KERNEL_REAL_EXPANSION_H

#include "tracker/kernel/lanes.h"

typedef struct {
    lanes parts[KH_PARTS];
} real;

#define EACH_PART(i, first, end) _Pragma("GCC unroll 8") for (int i = (first); i < (end); i++)

/* Knuth's exact sum: returns what rounding took from the new `sum`. */
INLINE lanes add_exactly(lanes *sum, lanes term) {
    lanes before = *sum, share = (*sum += term) - before;
    return (before - (*sum - share)) + (term - share);
}

/* Adds a term about as large as part `level`. Only the last part rounds. */
INLINE void accumulate(real *sum, int level, lanes term) {
    EACH_PART (i, level, KH_PARTS - 1)
        term = add_exactly(sum->parts + i, term);
    sum->parts[KH_PARTS - 1] += term;
}

/* Exact sums from the last part up, until nothing moves. A lane that has settled stays as it is, so its result does not
 * depend on the others. NaN, as in an idle lane, counts as settled. */
INLINE real distilled(real a) {
    for (int pass = 0; pass < 2 * KH_PARTS; pass++) {
        lane_mask moved = {0};
        EACH_PART (k, 1, KH_PARTS) {
            lanes *upper = a.parts + KH_PARTS - 1 - k, before = *upper;
            upper[1] = add_exactly(upper, upper[1]);
            moved |= absolute(*upper - before) > 0;
        }
        if (!any_lane(moved))
            break;
    }
    return a;
}

INLINE real real_of(lanes a) {
    return (real){{a}};
}
INLINE lanes rounded(real a) {
    return a.parts[0];
}

INLINE real real_neg(real a) {
    EACH_PART (i, 0, KH_PARTS)
        a.parts[i] = -a.parts[i];
    return a;
}

static real real_add(real a, real b) {
    EACH_PART (i, 0, KH_PARTS)
        accumulate(&a, i, b.parts[i]);
    return distilled(a);
}

static real real_mul_add(real a, real b, real c) {
    EACH_PART (i, 0, KH_PARTS)
        EACH_PART (j, 0, KH_PARTS - i) {
            lanes product = a.parts[i] * b.parts[j];
            accumulate(&c, i + j, product);
            if (i + j < KH_PARTS - 1)
                accumulate(&c, i + j + 1, exactly_fused(a.parts[i], b.parts[j], -product));
        }
    return distilled(c);
}

INLINE real real_mul(real a, real b) {
    return real_mul_add(a, b, real_of(spread(0)));
}

/* Each step of Newton's method doubles the parts that are right. */
static real real_inv(real a) {
    real guess = real_of(1 / rounded(a));
    for (int right = 1; right < KH_PARTS; right *= 2)
        guess = real_mul_add(guess, real_mul_add(real_neg(a), guess, real_of(spread(1))), guess);
    return guess;
}

INLINE real real_choose(lane_mask mask, real yes, real no) {
    EACH_PART (i, 0, KH_PARTS)
        yes.parts[i] = choose(mask, yes.parts[i], no.parts[i]);
    return yes;
}

INLINE real real_spread(const double *parts) {
    real out;
    EACH_PART (i, 0, KH_PARTS)
        out.parts[i] = spread(parts[i]);
    return out;
}

INLINE void real_store(double *parts, const real *a, int lane) {
    EACH_PART (i, 0, KH_PARTS)
        parts[i] = a->parts[i][lane];
}

#endif
