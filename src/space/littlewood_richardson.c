/* Products of Schubert classes, with lrcalc's coefficients. */
#include "space/grassmannian.h"

/* Of lrcalc, only lrcoef is used: its products go through hash tables with global state. */
#include "problem/schubert.h"
#include <lrcalc/symfcn.h>

static vector *partition_of(kh_pool *pool, const int *members, long k, long m) {
    vector *partition = kh_pool_alloc(pool, 1, sizeof(vector) + k * sizeof(int));
    int *parts = (int *)((char *)partition + offsetof(vector, array));
    for (long i = 0; i < k && members[i] < m - k + i; i++)
        parts[partition->length++] = (int)(m - k + i) - members[i];
    return partition;
}

typedef struct {
    kh_subsets subsets;
    vector **partitions;
    fmpz *coefficients;
} class_sum;

static void multiply(class_sum *sum, vector *factor) {
    KH_SCRATCH(scratch);
    long count = sum->subsets.count, k = sum->subsets.k;
    fmpz *product = kh_new_integers(scratch, count);
    for (long i = 0; i < count; i++)
        for (long j = 0; j < i && !fmpz_is_zero(sum->coefficients + i); j++) {
            if (!kh_subset_precedes(sum->subsets.members + j * k, sum->subsets.members + i * k, k) ||
                v_sum(sum->partitions[j]) != v_sum(sum->partitions[i]) + v_sum(factor))
                continue;
            fmpz_addmul_ui(product + j, sum->coefficients + i, lrcoef(sum->partitions[j], sum->partitions[i], factor));
        }
    _fmpz_vec_set(sum->coefficients, product, count);
}

bool kh_littlewood_richardson(fmpz_t count, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m;
    if (kh_problem_conditions(problem) != k * (m - k))
        return false;
    class_sum sum = {.subsets = kh_subsets_new(scratch, k, m)};
    long last = sum.subsets.count - 1;
    sum.partitions = KH_NEW(scratch, vector *, last + 1);
    sum.coefficients = kh_new_integers(scratch, last + 1);
    for (long i = 0; i <= last; i++)
        sum.partitions[i] = partition_of(scratch, sum.subsets.members + i * k, k, m);
    fmpz_one(sum.coefficients + last);
    int *pivots = KH_NEW(scratch, int, k);
    for (long i = 0; i < problem->condition_count; i++) {
        kh_schubert_pivots(pivots, problem->conditions[i].levels, k, m);
        multiply(&sum, partition_of(scratch, pivots, k, m));
    }
    for (long i = 0; i < problem->equation_count; i++) {
        if (problem->equations[i].is_schubert)
            continue;
        multiply(&sum, sum.partitions[last - 1]);
        _fmpz_vec_scalar_mul_si(sum.coefficients, sum.coefficients, last + 1, problem->equations[i].degree);
    }
    fmpz_set(count, sum.coefficients);
    return true;
}
