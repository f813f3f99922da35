/* Finding weights: one that makes the basis Khovanskii, and a small one with the same leading terms. */
#include "base/checkpoint.h"
#include "basis/valuation.h"

#include <glpk.h>

enum { CANDIDATES = 120, COMPLETIONS = 10, MAX_ADDED = 6 };

/* The work for one attempt at completion, which may never end. */
static const double COMPLETION_BUDGET = 3e7;

/* The weight of a term of any allowed degree then fits a long. */
static const double MAX_STRICT_WEIGHT = 0x1p40;

/* Grevlex comes first. Then the highest terms lead, by random degrees, and then any. */
static void candidate_weight(long *weight, long n, long index, kh_random *random) {
    long range = 3 + index / 4;
    for (long j = 0; j < n; j++)
        weight[j] = !index      ? 0
                    : index % 3 ? -1 - (long)kh_random_below(random, range)
                                : kh_random_integer(random, range);
}

static bool has_new_leading_terms(kh_table *seen, const kh_basis *basis) {
    uint64_t digest = 0;
    for (const kh_generator *g = basis->generators; g < basis->generators + basis->count; g++)
        digest += kh_digest(g->block, g->leading, basis->problem->variables->size * sizeof(int));
    long before = seen->count;
    return kh_table_add(seen, (int[]){(int)(uint32_t)digest, (int)(uint32_t)(digest >> 32)}) == before;
}

/* The weighted homotopy tracks this many paths for each solution. */
static double cover_degree(const kh_basis *basis) {
    double degree = basis->status == KH_KHOVANSKII_BASIS ? 1 : INFINITY;
    for (long i = 0; i < basis->count; i++)
        degree *= (double)basis->generators[i].degree;
    return degree;
}

kh_basis *kh_basis_find(kh_pool *pool, const kh_problem *problem, kh_budget budget) {
    KH_SCRATCH(scratch);
    bool is_free = problem->space->has_map ? !problem->ideal.count : problem->space->khovanskii_weight != NULL;
    if (!is_free || !kh_polys_are_real(problem->basis))
        return NULL;
    if (problem->space->degree)
        return kh_basis_new(pool, problem, NULL);
    kh_basis *best = NULL, *failed[COMPLETIONS];
    if (problem->weight) {
        kh_basis_check(best = kh_basis_new(pool, problem, problem->weight), 0, &budget);
        if (best->status == KH_NOT_KHOVANSKII)
            kh_basis_check(best, MAX_ADDED, &(kh_budget){10 * COMPLETION_BUDGET});
        if (best->status != KH_NOT_KHOVANSKII)
            return best;
    }
    long *weight = KH_NEW(scratch, long, problem->variables->size), failures = 0;
    kh_random random = kh_random_stream(0, 0);
    kh_table *seen = kh_table_new(scratch, 2);
    for (long index = 0; index < CANDIDATES && (budget.left >= 0 || !failures); index++) {
        kh_pool *own = kh_pool_child(pool);
        candidate_weight(weight, problem->variables->size, index, &random);
        kh_basis *basis = kh_basis_new(own, problem, weight);
        kh_budget_spend(&budget, 1e4 * (double)basis->count);
        bool is_new = has_new_leading_terms(seen, basis);
        if (is_new)
            kh_basis_check(basis, 0, &budget);
        if (is_new && (basis->status == KH_KHOVANSKII_BASIS ||
                       (basis->status == KH_UNCHECKED && basis->lifts.count + !failures > 0)))
            return basis;
        if (is_new && failures < COMPLETIONS)
            failed[failures++] = basis;
        else
            kh_pool_clear(own);
    }
    for (long i = 0; i < failures; i++) {
        kh_basis_check(failed[i], MAX_ADDED, &(kh_budget){COMPLETION_BUDGET});
        if (failed[i]->status == KH_UNCHECKED)
            failed[i]->status = KH_NOT_KHOVANSKII;
        if (!best || cover_degree(failed[i]) < cover_degree(best))
            best = failed[i];
    }
    return best;
}

/* The differences from each leading exponent to the generator's other exponents. */
static kh_table *gaps_of(kh_pool *pool, const kh_basis *basis) {
    long n = basis->problem->variables->size;
    kh_table *gaps = kh_table_new(pool, n);
    for (const kh_generator *g = basis->generators; g < basis->generators + basis->count; g++) {
        KH_SCRATCH(scratch);
        kh_terms terms = kh_poly_terms(scratch, g->poly);
        for (int *gap = terms.exponents; gap < terms.exponents + terms.count * n; gap += n) {
            if (memcmp(gap, g->leading, n * sizeof *gap) == 0)
                continue;
            for (long j = 0; j < n; j++)
                gap[j] -= g->leading[j];
            kh_table_add(gaps, gap);
        }
    }
    return gaps;
}

/* Minimises the sum of the gaps' weights, each at least 1. A term order chose the leading terms, so there is such a
 * weight. GLPK has an environment for each thread, which is freed unless the caller was using it. */
static bool least_real_weight(double *weight, const kh_table *gaps) {
    KH_SCRATCH(scratch);
    int n = (int)gaps->width, *columns = KH_NEW(scratch, int, n + 1);
    double *row = KH_NEW(scratch, double, n + 1);
    enum { STARTED, WAS_RUNNING };
    int environment = glp_init_env();
    if (environment != STARTED && environment != WAS_RUNNING)
        return false;
    glp_prob *program = glp_create_prob();
    glp_add_cols(program, n);
    glp_add_rows(program, (int)gaps->count);
    for (int i = 1; i <= gaps->count; i++) {
        for (int j = 1; j <= n; j++) {
            columns[j] = j;
            row[j] = kh_table_key(gaps, i - 1)[j - 1];
            glp_set_obj_coef(program, j, glp_get_obj_coef(program, j) + row[j]);
        }
        glp_set_mat_row(program, i, n, columns, row);
        glp_set_row_bnds(program, i, GLP_LO, 1, 0);
    }
    for (int j = 1; j <= n; j++)
        glp_set_col_bnds(program, j, GLP_FR, 0, 0);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    /* Floating point only finds a basis for the exact method to start from. */
    if (glp_simplex(program, &settings) != 0)
        glp_std_basis(program);
    int status = glp_exact(program, &settings);
    if (status == GLP_EBADB || status == GLP_ESING) {
        glp_std_basis(program);
        status = glp_exact(program, &settings);
    }
    bool is_solved = status == 0 && glp_get_status(program) == GLP_OPT;
    for (int j = 1; j <= n; j++)
        weight[j - 1] = glp_get_col_prim(program, j);
    glp_delete_prob(program);
    if (environment == STARTED)
        glp_free_env();
    return is_solved;
}

long *kh_basis_strict_weight(kh_pool *pool, const kh_basis *basis) {
    KH_SCRATCH(scratch);
    long n = basis->problem->variables->size;
    if (basis->problem->space->khovanskii_weight)
        return KH_COPY(pool, long, basis->weight, n);
    long *weight = KH_NEW(pool, long, n);
    const kh_table *gaps = gaps_of(scratch, basis);
    double *real = KH_NEW(scratch, double, n);
    if (gaps->count && !least_real_weight(real, gaps))
        return NULL;
    /* Rounding moves a gap by at most half its length, so a multiple of that size will do at the latest. */
    for (long scale = 1; scale <= 2 * KH_MAX_EXPONENT; scale++) {
        for (long j = 0; j < n; j++) {
            if (fabs((double)scale * real[j]) > MAX_STRICT_WEIGHT)
                return NULL;
            weight[j] = lround((double)scale * real[j]);
        }
        long strict = 0;
        while (strict < gaps->count && kh_weight_of(weight, kh_table_key(gaps, strict), n) > 0)
            strict++;
        if (strict == gaps->count)
            return weight;
    }
    return NULL;
}
