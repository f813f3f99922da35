/* Schubert conditions. With the rows of a flag as the basis, a plane is in the Schubert variety of the bracket a just
 * when its Plücker coordinates q_S vanish for all S that do not precede a. */
#include "problem/schubert.h"

static bool is_essential(const kh_problem *problem, const int *bracket, long i) {
    return bracket[i] <= problem->m - problem->k + i && (i + 1 == problem->k || bracket[i + 1] > bracket[i] + 1);
}

long kh_schubert_rows(const kh_problem *problem, const int *bracket) {
    for (long i = problem->k - 1; i >= 0; i--)
        if (is_essential(problem, bracket, i))
            return bracket[i];
    return 0;
}

/* The derivatives are divided by their factorials, which keeps them independent in every characteristic. */
kh_number *kh_osculating_flag(kh_pool *pool, long m, const kh_number *point) {
    kh_number *flag = kh_new_numbers(pool, m * m);
    kh_number_set_si(flag, 1);
    for (long j = 1; j < m; j++)
        for (long row = 0; row <= j; row++) {
            kh_number *entry = flag + row * m + j;
            kh_number_mul(entry, entry - 1, point);
            if (row)
                kh_number_add(entry, entry, entry - m - 1);
        }
    return flag;
}

/* Appends unit vectors to independent rows. */
static kh_number *completed_flag(const kh_problem *problem, const kh_number *rows, long count) {
    long m = problem->m;
    kh_number *flag = kh_new_numbers(problem->pool, m * m);
    for (long i = 0; i < count * m; i++)
        kh_number_set(flag + i, rows + i);
    for (long column = m - 1; count < m; column--) {
        kh_number_set_si(flag + count * m + column, 1);
        if (kh_matrix_rank(flag, count + 1, m, problem->prime) > count)
            count++;
        else
            kh_number_set_si(flag + count * m + column, 0);
    }
    return flag;
}

/* q_S is the determinant of the plane above the flag's rows outside S. In lexicographic order, complements of the
 * k-subsets are the (m - k)-subsets backwards. */
static kh_poly *coordinate_form(const kh_problem *problem, const kh_subsets *subsets, const kh_number *flag,
                                const int *chosen) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m;
    kh_number *rest = kh_new_numbers(scratch, (m - k) * m), *coefficients = kh_new_numbers(scratch, subsets->count);
    for (long row = 0, skipped = 0; row < m; row++) {
        if (skipped < k && chosen[skipped] == row)
            skipped++;
        else
            for (long j = 0; j < m; j++)
                kh_number_set(rest + (row - skipped) * m + j, flag + row * m + j);
    }
    const kh_number *minors = kh_maximal_minors(scratch, rest, m - k, m);
    for (long i = 0; i < subsets->count; i++)
        (kh_exponent_sum(subsets->members + i * k, k) % 2 ? kh_number_neg : kh_number_set)(
            coefficients + i, minors + subsets->count - 1 - i);
    return kh_poly_linear(problem->pool, problem->coordinates, coefficients);
}

bool kh_problem_add_schubert(kh_problem *problem, const int *bracket, const kh_number *rows) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m, count = kh_schubert_rows(problem, bracket);
    if (!count)
        return true;
    if (kh_matrix_rank(rows, count, m, problem->prime) < count)
        return false;
    kh_schubert condition = {KH_COPY(problem->pool, int, bracket, k), completed_flag(problem, rows, count), 0};
    int *top = KH_NEW(scratch, int, k);
    for (long i = 0; i < k; i++) {
        top[i] = bracket[i] - 1;
        condition.codimension += m - k + i - top[i];
    }
    KH_PUSH(problem->pool, problem->conditions, problem->condition_count, condition);
    kh_subsets subsets = kh_subsets_new(scratch, k, m);
    for (long i = 0; i < subsets.count; i++) {
        if (kh_subset_precedes(subsets.members + i * k, top, k))
            continue;
        kh_problem_add_form(problem, coordinate_form(problem, &subsets, condition.flag, subsets.members + i * k), 0);
        problem->equations[problem->equation_count - 1].is_implied = condition.codimension > 1;
    }
    return true;
}

/* Adds to each row multiples of the later rows of its step: the spaces that the bracket names stay as they are. */
static void mix_within_steps(kh_number *rows, const kh_problem *problem, const int *bracket) {
    KH_SCRATCH(scratch);
    long m = problem->m;
    kh_random random = kh_random_stream(m, 0);
    kh_number *factor = kh_new_numbers(scratch, 1);
    for (long row = 0; row < m; row++) {
        long end = m;
        for (long i = problem->k - 1; i >= 0; i--)
            if (is_essential(problem, bracket, i) && bracket[i] > row)
                end = bracket[i];
        for (long later = row + 1; later < end; later++) {
            kh_number_set_si(factor, kh_random_nonzero(&random, 1L << 16));
            kh_number_mul_2exp(factor, factor, -16);
            for (long j = 0; j < m; j++)
                kh_number_addmul(rows + row * m + j, 1, factor, rows + later * m + j);
        }
    }
}

kh_number *kh_schubert_frame(kh_pool *pool, const kh_problem *problem, const kh_schubert *condition) {
    KH_SCRATCH(scratch);
    long m = problem->m;
    kh_number *rows = kh_new_numbers(scratch, m * m), *frame = kh_new_numbers(pool, m * m);
    for (long i = 0; i < m * m; i++)
        kh_number_set(rows + i, condition->flag + i);
    kh_orthogonalise(rows, m, m);
    mix_within_steps(rows, problem, condition->bracket);
    kh_orthogonalise(rows, m, m);
    for (long i = 0; i < m * m; i++) {
        kh_number_set(frame + i, rows + i % m * m + i / m);
        fmpq_neg(frame[i].im, frame[i].im);
    }
    return frame;
}
