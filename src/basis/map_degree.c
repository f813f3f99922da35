/* How many values of the variables go to a general point of the variety. */
#include "basis/basis.h"
#include "groebner/quotient.h"
#include "space/plain.h"

enum { MAX_SEGRE_COORDINATES = 400, PRIME_BITS = 31 };

/* The products of one entry from each block, as a single block; null if they are too many. */
static const kh_problem *segre_problem(kh_pool *pool, const kh_problem *problem) {
    kh_polys products = {0};
    kh_polys_push(pool, &products, kh_poly_integer(pool, problem->variables, 1));
    for (const kh_block *block = problem->blocks; block < problem->blocks + problem->block_count; block++) {
        if (products.count * block->count > MAX_SEGRE_COORDINATES)
            return NULL;
        kh_polys longer = {0};
        for (long i = 0; i < products.count * block->count; i++) {
            kh_polys_push(pool, &longer, kh_poly_new(pool, problem->variables));
            kh_poly_mul(longer.at[i], products.at[i / block->count],
                        problem->basis.at[block->first + i % block->count]);
        }
        products = longer;
    }
    kh_problem *segre = kh_problem_new(pool, &kh_image_space, problem->variables);
    segre->coordinates = kh_ring_new(pool, products.count, NULL);
    kh_problem_add_block(segre, products, NULL);
    return segre;
}

bool kh_map_is_birational(const kh_problem *problem) {
    KH_SCRATCH(scratch);
    if (problem->space->khovanskii_weight)
        return true;
    if (kh_algebra_inverse(scratch, kh_algebra_new(scratch, problem, 0)))
        return true;
    const kh_problem *segre = problem->block_count > 1 ? segre_problem(scratch, problem) : NULL;
    return segre && kh_algebra_inverse(scratch, kh_algebra_new(scratch, segre, 0));
}

/* The fibre through a random point a is where s_b times block b equals its value at a, for new unknowns s_b. */
long kh_map_degree(const kh_problem *problem, kh_budget budget) {
    KH_SCRATCH(scratch);
    if (kh_map_is_birational(problem))
        return 1;
    long n = problem->variables->size;
    const kh_ring *ring = kh_ring_extended(scratch, problem->variables, problem->block_count);
    kh_random random = kh_random_stream(kh_polys_digest(0, problem->basis), 0);
    kh_prime prime = kh_prime_of(kh_random_prime(&random, PRIME_BITS));
    kh_poly **point = KH_NEW(scratch, kh_poly *, n);
    for (long j = 0; j < n; j++)
        point[j] = kh_poly_integer(scratch, ring, (long)kh_random_below(&random, prime.mod.n));
    kh_ideal *ideal = kh_ideal_new(scratch, ring->size, (kh_order){0}, &prime);
    for (long b = 0; b < problem->block_count; b++)
        for (long j = 0; j < problem->blocks[b].count; j++) {
            const kh_poly *entry = problem->basis.at[problem->blocks[b].first + j];
            kh_poly *equation = kh_poly_variable(scratch, ring, n + b);
            kh_poly_mul(equation, equation, kh_poly_moved(scratch, ring, entry, NULL));
            kh_poly_sub(equation, equation, kh_poly_composed(scratch, entry, point));
            if (!kh_ideal_add(ideal, equation))
                return -1;
        }
    if (kh_ideal_groebner(ideal, &budget) != KH_OK)
        return -1;
    return KH_MAX(kh_ideal_colength(ideal), 0);
}
