/* Schubert conditions. With the rows of a flag as the basis, a plane is in the Schubert variety of the bracket a just
 * when its Plücker coordinates q_S vanish for all S that do not precede a. */
#include "problem/schubert.h"

/* Whether the condition depends on the span of the flag's first q vectors. */
static bool is_essential(const int *levels, long q, long m) {
    return q < m && levels[q - 1] < levels[q];
}

int *kh_bracket_levels(kh_pool *pool, const int *bracket, long k, long m) {
    int *levels = KH_NEW(pool, int, m);
    for (long q = 0, i = 0; q < m; q++) {
        levels[q] = (int)(i < k && bracket[i] == q + 1 ? k : m);
        i += levels[q] == k;
    }
    return levels;
}

int *kh_permutation_levels(kh_pool *pool, const long *permutation, long m) {
    int *levels = KH_NEW(pool, int, m);
    for (long j = m - 1, level = m; j >= 0; j--) {
        if (j + 1 < m && permutation[j] > permutation[j + 1])
            level = j + 1;
        levels[m - permutation[j]] = (int)level;
    }
    return levels;
}

long *kh_schubert_permutation(kh_pool *pool, const int *levels, long m) {
    long *permutation = KH_NEW(pool, long, m), count = 0;
    for (long level = 1; level <= m; level++)
        for (long q = m - 1; q >= 0; q--)
            if (levels[q] == level)
                permutation[count++] = m - q;
    return permutation;
}

void kh_schubert_pivots(int *pivots, const int *levels, long dimension, long m) {
    for (int q = 0; q < m; q++)
        if (levels[q] <= dimension)
            *pivots++ = q;
}

bool kh_schubert_binds(const int *levels, long dimension, long m) {
    long q = 0;
    while (q < m && levels[q] != dimension)
        q++;
    return q < m;
}

long kh_schubert_rows(const int *levels, long m) {
    long q = m - 1;
    while (q > 0 && !is_essential(levels, q, m))
        q--;
    return q;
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
static kh_poly *coordinate_form(const kh_problem *problem, long block, const kh_subsets *subsets, const kh_number *flag,
                                const int *chosen) {
    KH_SCRATCH(scratch);
    long k = subsets->k, m = problem->m;
    kh_number *rest = kh_new_numbers(scratch, (m - k) * m),
              *coefficients = kh_new_numbers(scratch, problem->coordinates->size);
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
            coefficients + problem->blocks[block].first + i, minors + subsets->count - 1 - i);
    return kh_poly_linear(problem->pool, problem->coordinates, coefficients);
}

/* The Schubert variety of a permutation is the intersection of those that it gives for each subspace. */
static void add_forms(kh_problem *problem, const kh_schubert *condition, long block) {
    KH_SCRATCH(scratch);
    long k = problem->dimensions[block];
    int *top = KH_NEW(scratch, int, k);
    kh_schubert_pivots(top, condition->levels, k, problem->m);
    kh_subsets subsets = kh_subsets_new(scratch, k, problem->m);
    for (long i = 0; i < subsets.count; i++) {
        if (kh_subset_precedes(subsets.members + i * k, top, k))
            continue;
        kh_problem_add_form(problem,
                            coordinate_form(problem, block, &subsets, condition->flag, subsets.members + i * k), block);
        problem->equations[problem->equation_count - 1].is_schubert = true;
        problem->equations[problem->equation_count - 1].is_implied = condition->codimension > 1;
    }
}

bool kh_problem_add_schubert(kh_problem *problem, const int *levels, const kh_number *rows) {
    long m = problem->m, count = kh_schubert_rows(levels, m);
    if (!count)
        return true;
    if (kh_matrix_rank(rows, count, m, problem->prime) < count)
        return false;
    kh_schubert condition = {KH_COPY(problem->pool, int, levels, m), completed_flag(problem, rows, count), 0};
    for (long q = 0; q < m; q++)
        for (long later = q + 1; later < m; later++)
            condition.codimension += levels[q] < levels[later];
    KH_PUSH(problem->pool, problem->conditions, problem->condition_count, condition);
    for (long block = 0; block < problem->block_count; block++)
        if (kh_schubert_binds(levels, problem->dimensions[block], m))
            add_forms(problem, &condition, block);
    return true;
}

/* Adds to each row multiples of the later rows of its step: the spaces that the condition names stay as they are. */
static void mix_within_steps(kh_number *rows, const kh_problem *problem, const int *levels) {
    KH_SCRATCH(scratch);
    long m = problem->m;
    kh_random random = kh_random_stream(m, 0);
    kh_number *factor = kh_new_numbers(scratch, 1);
    for (long row = 0; row < m; row++) {
        long end = row + 1;
        while (end < m && !is_essential(levels, end, m))
            end++;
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
    mix_within_steps(rows, problem, condition->levels);
    kh_orthogonalise(rows, m, m);
    for (long i = 0; i < m * m; i++) {
        kh_number_set(frame + i, rows + i % m * m + i / m);
        fmpq_neg(frame[i].im, frame[i].im);
    }
    return frame;
}

/* The pivots of a subspace, with `dropped` replaced by `added`. */
static int *write_minor(int *columns, const kh_problem *problem, const int *levels, long dimension, long dropped,
                        long added) {
    long count = 0;
    for (int q = 0; q < problem->m; q++)
        if (q == added || (levels[q] <= dimension && q != dropped))
            columns[count++] = q;
    while (count < problem->k)
        columns[count++] = -1;
    return columns + count;
}

kh_schubert_minors kh_schubert_minors_of(kh_pool *pool, const kh_problem *problem, const kh_schubert *condition) {
    long k = problem->k, m = problem->m;
    const int *levels = condition->levels;
    kh_schubert_minors minors = {KH_NEW(pool, int, problem->block_count *k),
                                 KH_NEW(pool, int, condition->codimension *k), 0};
    for (const long *dimension = problem->dimensions; dimension < problem->dimensions + problem->block_count;
         dimension++)
        if (kh_schubert_binds(levels, *dimension, m))
            write_minor(minors.guards + minors.guard_count++ * k, problem, levels, *dimension, -1, -1);
    int *next = minors.equations;
    for (long q = 0; q < m; q++)
        for (long later = q + 1; later < m; later++)
            if (levels[q] < levels[later])
                next = write_minor(next, problem, levels, levels[q], q, later);
    return minors;
}
