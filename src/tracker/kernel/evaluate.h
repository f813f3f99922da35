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

/* A stage's code is bound to one workspace: its numbers become addresses, in the order in which they are read. For each
 * group of instructions that is the first term of each, then the second, and so on, and last their results. */
typedef union {
    number *slot;
    const constant *constant; /* a real part, and then an imaginary one */
} address;

static long address_count(const kh_stage *stage) {
    long count = 0;
    for (const kh_tape_run *run = stage->runs; run < stage->end; run++)
        count += (long)run->instructions * run->length;
    return count;
}

/* The rows of a matrix share their operands, which are listed once. */
static address *bind_group(address *out, number *slots, const constant *constants, const kh_tape_run *run,
                           const int *code, long rows) {
    for (long at = 1; at < run->length; at += 2)
        for (long row = 0; row < rows; row++) {
            const int *term = code + row * run->length + at;
            if (at / 2 < run->terms[KH_ADDED] + run->terms[KH_SUBTRACTED])
                out++->slot = slots + term[0];
            else
                out++->constant = constants + 2L * term[0];
            if (!run->is_matrix || row == rows - 1)
                out++->slot = slots + term[1];
        }
    for (long row = 0; row < rows; row++)
        out++->slot = slots + code[row * run->length];
    return out;
}

static void bind_stage(address *out, number *slots, const constant *constants, const kh_stage *stage) {
    const int *code = stage->code;
    for (const kh_tape_run *run = stage->runs; run < stage->end; code += (long)run->instructions * run->length, run++)
        for (long i = 0; i < run->instructions; i += ABREAST)
            out =
                bind_group(out, slots, constants, run, code + i * run->length, KH_MIN(ABREAST, run->instructions - i));
}

INLINE number constant_number(const constant *parts) {
    return (number){spread_constant(parts[0]), spread_constant(parts[1])};
}

/* The commonest runs have copies of the interpreter to themselves, which skip the kinds of term that they lack. */
typedef enum { ANY_TERMS, ONE_PRODUCT, ADDED_PRODUCTS, MATRIX_ROWS } run_form;

/* `rows` and `form` are constants in each copy of this function, so the sums stay in registers. */
INLINE const address *evaluate_abreast(const address *at, const kh_tape_run *run, long rows, run_form form) {
    const bool is_matrix = form == MATRIX_ROWS, has_multiples = is_matrix || form == ANY_TERMS;
    const long stride = is_matrix ? 1 : 2, length = is_matrix ? rows + 1 : 2 * rows;
    number sums[ABREAST];
    EACH (row, rows)
        sums[row] = zero();
    for (int i = is_matrix ? 0 : form == ONE_PRODUCT ? 1 : run->terms[KH_ADDED]; i > 0; i--, at += length)
        EACH (row, rows)
            sums[row] = mul_add(*at[2 * row].slot, *at[2 * row + 1].slot, sums[row]);
    for (int i = form == ANY_TERMS ? run->terms[KH_SUBTRACTED] : 0; i > 0; i--, at += length)
        EACH (row, rows)
            sums[row] = mul_sub(*at[2 * row].slot, *at[2 * row + 1].slot, sums[row]);
    for (int i = has_multiples ? run->terms[KH_REAL_MULTIPLE] : 0; i > 0; i--, at += length)
        EACH (row, rows)
            sums[row] = scale_add(spread_constant(*at[stride * row].constant), *at[is_matrix ? rows : 2 * row + 1].slot,
                                  sums[row]);
    for (int i = has_multiples ? run->terms[KH_COMPLEX_MULTIPLE] : 0; i > 0; i--, at += length)
        EACH (row, rows)
            sums[row] = mul_add(constant_number(at[stride * row].constant), *at[is_matrix ? rows : 2 * row + 1].slot,
                                sums[row]);
    EACH (row, rows)
        *at[row].slot = sums[row];
    return at + rows;
}

INLINE const address *evaluate_run(const address *at, const kh_tape_run *run, run_form form) {
    long left = run->instructions;
    for (; left >= ABREAST; left -= ABREAST)
        at = evaluate_abreast(at, run, ABREAST, form);
    if (ABREAST == 1 || !left)
        return at;
    return left == 3   ? evaluate_abreast(at, run, 3, form)
           : left == 2 ? evaluate_abreast(at, run, 2, form)
                       : evaluate_abreast(at, run, 1, form);
}

/* With one instruction to a group, all forms are bound alike. */
static void evaluate(const kh_stage *stage, const address *at) {
    for (const kh_tape_run *run = stage->runs, *end = stage->end; run < end; run++)
        if (ABREAST > 1 && run->is_matrix)
            at = evaluate_run(at, run, MATRIX_ROWS);
        else if (ABREAST == 1 || run->length > 1 + 2 * run->terms[KH_ADDED])
            at = evaluate_run(at, run, ANY_TERMS);
        else if (run->terms[KH_ADDED] == 1)
            at = evaluate_run(at, run, ONE_PRODUCT);
        else
            at = evaluate_run(at, run, ADDED_PRODUCTS);
}

#endif
