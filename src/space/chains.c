/* The leading exponents of the Plücker coordinates are the antichains of the k x (m - k) grid. The cells of their hull
 * are the maximal chains of the filters that they generate (Stanley, Two Poset Polytopes). */
#include "base/table.h"
#include "space/grassmannian.h"

typedef struct {
    kh_pool *pool;
    kh_subdivision *subdivision;
    kh_table *filters; /* as the column at which each row starts, in the order of the generators */
    int *filter, *chain;
    long volume;
} chain_walk;

static void extend(chain_walk *walk, long length) {
    long rows = walk->filters->width;
    walk->chain[length] = (int)kh_table_find(walk->filters, walk->filter);
    if (length == walk->subdivision->n)
        kh_subdivision_add(walk->subdivision, walk->pool, walk->chain, walk->volume);
    for (long row = 0; row < rows; row++) {
        if (walk->filter[row] == (row + 1 < rows ? walk->filter[row + 1] : 0))
            continue;
        walk->filter[row]--;
        extend(walk, length + 1);
        walk->filter[row]++;
    }
}

/* A filter of size s is lifted to the number of pairs of cells of the grid that it meets. That is a sum of maxima of
 * convex functions, and it bends at every wall between chains. */
kh_subdivision kh_grassmannian_cells(kh_pool *pool, const kh_problem *problem, kh_support body, long degree) {
    KH_SCRATCH(scratch);
    long k = problem->k, columns = problem->m - k, n = k * columns, *lifts = KH_NEW(pool, long, body.count);
    kh_support *supports = KH_NEW(pool, kh_support, n), support = kh_support_scaled(pool, body, n, degree);
    kh_subdivision subdivision = {n, supports, KH_NEW(pool, long *, n), .is_unmixed = true};
    chain_walk walk = {pool,
                       &subdivision,
                       kh_table_new(scratch, k),
                       KH_NEW(scratch, int, k),
                       KH_NEW(scratch, int, n + 1),
                       lround(pow((double)degree, (double)n))};
    for (long g = 0; g < body.count; g++) {
        for (long row = 0, first = columns; row < k; row++) {
            for (long column = 0; column < first; column++)
                if (body.points[g * n + row * columns + column])
                    first = column;
            walk.filter[row] = (int)first;
        }
        long outside = kh_exponent_sum(walk.filter, k);
        lifts[g] = (n * (n - 1) - outside * (outside - 1)) / 2;
        kh_table_add(walk.filters, walk.filter);
    }
    for (long i = 0; i < n; i++) {
        supports[i] = support;
        subdivision.lifts[i] = lifts;
    }
    for (long row = 0; row < k; row++)
        walk.filter[row] = (int)columns;
    extend(&walk, 0);
    return subdivision;
}
