/* Products of Schubert classes. Of lrcalc only the coefficients are used: its products go through hash tables with
 * global state. */
#define KH_NEEDS_LRCALC
#include "problem/schubert.h"
#include "space/grassmannian.h"

static kh_partition *partition_of(kh_pool *pool, const int *members, long k, long m) {
    kh_partition *partition = kh_pool_alloc(pool, 1, sizeof(kh_partition) + k * sizeof(int));
    int *parts = (int *)((char *)partition + offsetof(kh_partition, array));
    for (long i = 0; i < k && members[i] < m - k + i; i++)
        parts[partition->length++] = (int)(m - k + i) - members[i];
    return partition;
}

static long size_of(const kh_partition *partition) {
    return kh_exponent_sum((const int *)((const char *)partition + offsetof(kh_partition, array)),
                           (long)partition->length);
}

typedef struct {
    kh_subsets subsets;
    kh_partition **partitions;
    fmpz *coefficients;
} class_sum;

/* False if lrcalc has no memory. */
static bool multiply(class_sum *sum, kh_partition *factor) {
    KH_SCRATCH(scratch);
    long count = sum->subsets.count, k = sum->subsets.k;
    fmpz *product = kh_new_integers(scratch, count);
    for (long i = 0; i < count; i++)
        for (long j = 0; j < i && !fmpz_is_zero(sum->coefficients + i); j++) {
            if (!kh_subset_precedes(sum->subsets.members + j * k, sum->subsets.members + i * k, k) ||
                size_of(sum->partitions[j]) != size_of(sum->partitions[i]) + size_of(factor))
                continue;
            long long coefficient = kh_lr_coefficient(sum->partitions[j], sum->partitions[i], factor);
            if (coefficient < 0)
                return false;
            fmpz_addmul_ui(product + j, sum->coefficients + i, coefficient);
        }
    _fmpz_vec_set(sum->coefficients, product, count);
    return true;
}

bool kh_littlewood_richardson(fmpz_t count, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m;
    if (kh_problem_conditions(problem) != k * (m - k))
        return false;
    class_sum sum = {.subsets = kh_subsets_new(scratch, k, m)};
    long last = sum.subsets.count - 1;
    sum.partitions = KH_NEW(scratch, kh_partition *, last + 1);
    sum.coefficients = kh_new_integers(scratch, last + 1);
    for (long i = 0; i <= last; i++)
        sum.partitions[i] = partition_of(scratch, sum.subsets.members + i * k, k, m);
    fmpz_one(sum.coefficients + last);
    int *pivots = KH_NEW(scratch, int, k);
    for (long i = 0; i < problem->condition_count; i++) {
        kh_schubert_pivots(pivots, problem->conditions[i].levels, k, m);
        if (!multiply(&sum, partition_of(scratch, pivots, k, m)))
            return false;
    }
    for (long i = 0; i < problem->equation_count; i++) {
        if (problem->equations[i].is_schubert)
            continue;
        if (!multiply(&sum, sum.partitions[last - 1]))
            return false;
        _fmpz_vec_scalar_mul_si(sum.coefficients, sum.coefficients, last + 1, problem->equations[i].degree);
    }
    fmpz_set(count, sum.coefficients);
    return true;
}
