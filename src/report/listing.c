/* Solutions in digits: as few as will do, and never so few that two print alike. */
#include "base/checkpoint.h"
#include "base/table.h"
#include "report/report.h"

#include "problem/cover.h"
#include <float.h>

/* Solutions that look alike get SPARE_DIGITS beyond the first in which they differ. */
enum { SHOWN_DIGITS = 6, SPARE_DIGITS = 1, DOUBLE_DIGITS = 17 };

void kh_text_decimal(kh_text *text, const arb_t value, long digits) {
    arb_t midpoint;
    arb_init(midpoint);
    arb_get_mid_arb(midpoint, value);
    char *printed = arb_get_str(midpoint, digits, ARB_STR_NO_RADIUS);
    kh_text_add(text, printed);
    flint_free(printed);
    arb_clear(midpoint);
}

static bool is_out_of_range(const kh_solution *solution, long index) {
    for (int is_imaginary = 0; solution->precise && is_imaginary < 2; is_imaginary++) {
        arf_srcptr part =
            arb_midref(is_imaginary ? acb_imagref(solution->precise + index) : acb_realref(solution->precise + index));
        if (!arf_is_zero(part) &&
            (arf_cmpabs_2exp_si(part, DBL_MIN_EXP - 1) < 0 || arf_cmpabs_2exp_si(part, DBL_MAX_EXP) >= 0))
            return true;
    }
    return false;
}

static void write_entry(kh_text *text, const kh_solution *solution, long index, long digits, bool is_precise) {
    if (solution->rational) {
        char *printed = fmpq_get_str(NULL, 10, solution->rational + index);
        kh_text_add(text, printed);
        flint_free(printed);
        return;
    }
    if (!solution->precise || !(is_precise || digits > DOUBLE_DIGITS - 2 || is_out_of_range(solution, index))) {
        kh_text_complex(text, solution->point[index], (int)KH_MIN(digits, DOUBLE_DIGITS));
        return;
    }
    int side = arf_sgn(arb_midref(acb_imagref(solution->precise + index)));
    kh_text_decimal(text, acb_realref(solution->precise + index), digits);
    if (!side)
        return;
    kh_text_add(text, side > 0 ? " +" : " ");
    kh_text_decimal(text, acb_imagref(solution->precise + index), digits);
    kh_text_add(text, "i");
}

/* Past these, more digits tell nothing. */
static long known_digits(const kh_solution *solution, long width) {
    long bits = 0;
    for (long j = 0; solution->precise && j < width; j++)
        bits = KH_MAX(bits, acb_bits(solution->precise + j));
    return DOUBLE_DIGITS + lround((double)bits * log10(2));
}

/* Keeps those of the chosen solutions that print like another in so many digits. Returns their number. */
static long keep_alike(long *chosen, long count, kh_solutions list, long width, long digits) {
    KH_SCRATCH(scratch);
    kh_table *prints = kh_table_new(scratch, 2);
    long *groups = KH_NEW(scratch, long, count), *sizes = KH_NEW(scratch, long, count), kept = 0;
    kh_text *text = kh_text_new(scratch);
    for (long i = 0; i < count; i++, text->length = 0) {
        for (long j = 0; j < width; j++) {
            write_entry(text, list.at + chosen[i], j, digits, false);
            kh_text_add(text, ",");
        }
        uint64_t digest = kh_digest(0, text->data, text->length);
        sizes[groups[i] = kh_table_add(prints, (int[]){(int)(uint32_t)digest, (int)(uint32_t)(digest >> 32)})]++;
    }
    for (long i = 0; i < count; i++)
        if (sizes[groups[i]] > 1 && digits < known_digits(list.at + chosen[i], width))
            chosen[kept++] = chosen[i];
    return kept;
}

/* Raises the digits of the chosen solutions that print alike in `least`. */
static void tell_apart(long *digits, long *chosen, long count, kh_solutions list, long width, long least) {
    for (long tried = least; (count = keep_alike(chosen, count, list, width, tried));) {
        tried += 1 + tried / DOUBLE_DIGITS;
        for (long i = 0; i < count; i++)
            digits[chosen[i]] = tried + SPARE_DIGITS;
    }
}

long *kh_precise_digits(kh_pool *pool, kh_solutions list, long width, long asked_for) {
    KH_SCRATCH(scratch);
    long *digits = KH_NEW(pool, long, list.count), *chosen = KH_NEW(scratch, long, list.count), count = 0;
    for (long i = 0; i < list.count; i++) {
        if (!list.at[i].precise)
            continue;
        chosen[count++] = i;
        digits[i] = asked_for;
        for (long j = 0; !digits[i] && j < width; j++)
            digits[i] = is_out_of_range(list.at + i, j) ? DOUBLE_DIGITS : 0;
    }
    /* Two doubles that agree in all but their last two digits may be the same. */
    tell_apart(digits, chosen, count, list, width, asked_for ? asked_for : DOUBLE_DIGITS - 2);
    return digits;
}

static const char *label_of(kh_pool *pool, const kh_solution *solution, const kh_problem *problem,
                            bool marks_unproved) {
    return kh_format(pool, "%s%s",
                     kh_solution_is_positive(solution, problem) ? "positive"
                     : solution->is_real                        ? "real"
                                                                : "",
                     marks_unproved && solution->may_be_nonreal ? "?" : "");
}

void kh_list_solutions(kh_text *text, const kh_problem *problem, kh_solutions list, long asked_for,
                       bool marks_unproved) {
    KH_SCRATCH(scratch);
    long width = kh_problem_width(problem), least = asked_for ? asked_for : SHOWN_DIGITS;
    long *digits = KH_NEW(scratch, long, list.count), *chosen = KH_NEW(scratch, long, list.count);
    for (long i = 0; i < list.count; i++) {
        chosen[i] = i;
        digits[i] = least;
    }
    tell_apart(digits, chosen, list.count, list, width, least);
    for (long i = 0; i < list.count; i++) {
        KH_SCRATCH(line);
        const kh_solution *solution = list.at + i;
        kh_text_printf(text, "  %-9s", label_of(line, solution, problem, marks_unproved));
        for (long j = 0; j < width; j++) {
            kh_text_add(text, !j ? "(" : j % problem->m ? problem->space->separator : ")\n           (");
            write_entry(text, solution, j, digits[i], asked_for > 0);
            if (marks_unproved && !solution->rational && solution->may_be_nonzero &&
                kh_solution_entry_is_zero(solution, j) && !acb_is_exact(solution->precise + j))
                kh_text_add(text, "?");
        }
        kh_text_add(text, ")");
        if (problem->cover && problem->cover->objective) {
            kh_text_add(text, "  objective ");
            kh_text_complex(text, solution->traits->objective, SHOWN_DIGITS);
        }
        if (solution->multiplicity > 1)
            kh_text_printf(text, "  multiplicity %ld", solution->multiplicity);
        kh_text_add(text, "\n");
    }
}
