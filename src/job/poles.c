/* What a job divides by, as polynomials in the variables that no solution may make zero. */
#include "job/builder.h"

/* The coordinates of a block are its basis over its denominator d. So a polynomial of degree e in them, times d^e, is
 * one in the variables; d is a pole already. */
static kh_poly *pulled_back(kh_pool *pool, const kh_problem *problem, const kh_poly *pole) {
    KH_SCRATCH(scratch);
    long n = problem->variables->size, named = n + problem->basis.count;
    const kh_ring *ring = kh_ring_extended(scratch, pole->ring, problem->block_count);
    kh_terms terms = kh_poly_terms(scratch, kh_poly_moved(scratch, ring, pole, NULL));
    kh_polys images = {0};
    for (long j = 0; j < n; j++)
        kh_polys_push(scratch, &images, kh_poly_variable(scratch, problem->variables, j));
    kh_polys_append(scratch, &images, problem->basis);
    for (long b = 0; b < problem->block_count; b++) {
        kh_block block = problem->blocks[b];
        kh_polys_push(scratch, &images,
                      block.denominator ? block.denominator : kh_poly_integer(scratch, problem->variables, 1));
        int *end = terms.exponents + terms.count * terms.width;
        long degree = 0;
        for (const int *term = terms.exponents; term < end; term += terms.width)
            degree = KH_MAX(degree, kh_exponent_sum(term + n + block.first, block.count));
        for (int *term = terms.exponents; term < end; term += terms.width)
            term[named + b] = (int)(degree - kh_exponent_sum(term + n + block.first, block.count));
    }
    return kh_poly_composed(pool, kh_poly_from_terms(scratch, ring, &terms), images.at);
}

/* An upper estimate: the basis is expanded without the checks that the parser makes. */
static bool is_past_limits(const kh_problem *problem, const kh_poly *pole) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, pole);
    long n = problem->variables->size, in_coordinates = 0, entry_degree = kh_polys_max_degree(problem->basis);
    for (long i = 0; i < terms.count; i++)
        in_coordinates =
            KH_MAX(in_coordinates, kh_exponent_sum(terms.exponents + i * terms.width + n, terms.width - n));
    double length = 1;
    for (long j = 0; j < problem->basis.count; j++)
        length = fmax(length, (double)kh_poly_length(problem->basis.at[j]));
    for (const kh_block *block = problem->blocks; block < problem->blocks + problem->block_count; block++)
        if (block->denominator) {
            entry_degree = KH_MAX(entry_degree, kh_poly_degree(block->denominator));
            length = fmax(length, (double)kh_poly_length(block->denominator));
        }
    long factors = in_coordinates * problem->block_count, degree = kh_poly_degree(pole) + factors * entry_degree;
    return factors && (degree > KH_MAX_EXPONENT || fmin((double)terms.count * pow(length, (double)factors),
                                                        kh_binomial(degree + n, n)) > KH_MAX_TERMS);
}

kh_status kh_build_poles(kh_builder *builder, kh_place place) {
    KH_SCRATCH(scratch);
    kh_problem *problem = builder->problem;
    kh_polys poles = builder->parser.poles;
    builder->parser.poles = (kh_polys){0};
    for (long i = 0; i < poles.count; i++) {
        const kh_poly *pole = poles.at[i];
        if (pole->ring->size > problem->variables->size) {
            if (is_past_limits(problem, pole))
                return KH_FAIL(builder->error, KH_LIMIT, place,
                               "in the variables, what this divides by is past the limit on terms or degree");
            pole = pulled_back(scratch, problem, pole);
        }
        if (kh_poly_is_zero(pole))
            return KH_FAIL(builder->error, KH_INVALID, place, "this divides by what is zero on the whole variety");
        /* The content is the gcd of the coefficients: the prime is in it if it divides them all, or a denominator. */
        const fmpq *content = pole->re->content;
        ulong prime = builder->parser.prime;
        if (prime && (!fmpz_fdiv_ui(fmpq_numref(content), prime) || !fmpz_fdiv_ui(fmpq_denref(content), prime)))
            return KH_FAIL(builder->error, KH_INVALID, place, "the prime %lu divides a denominator", prime);
        kh_problem_add_pole(problem, pole);
    }
    return KH_OK;
}
