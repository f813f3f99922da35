#include "problem/square.h"

#include "problem/schubert.h"

long kh_poly_magnitude(const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    long largest = terms.count ? -(1L << 40) : 0;
    for (long i = 0; i < 2 * terms.count; i++) {
        const fmpq *part = i % 2 ? terms.coefficients[i / 2].im : terms.coefficients[i / 2].re;
        if (!fmpq_is_zero(part))
            largest = KH_MAX(largest, (long)fmpz_bits(fmpq_numref(part)) - (long)fmpz_bits(fmpq_denref(part)));
    }
    return largest;
}

kh_poly *kh_poly_normalised(kh_pool *pool, const kh_poly *f) {
    kh_poly *normalised = kh_poly_copy(pool, f);
    kh_poly_mul_2exp(normalised, -kh_poly_magnitude(f));
    return normalised;
}

kh_equation kh_equation_mul_2exp(kh_graph *graph, kh_equation equation, long exponent) {
    if (equation.form)
        kh_poly_mul_2exp(equation.form = kh_poly_copy(graph->pool, equation.form), exponent);
    if (equation.typed)
        equation.typed = kh_expression_mul_2exp(graph, equation.typed, exponent);
    return equation;
}

kh_equation kh_equation_normalised(kh_graph *graph, kh_equation equation) {
    return equation.form ? kh_equation_mul_2exp(graph, equation, -kh_poly_magnitude(equation.form)) : equation;
}

kh_square kh_square_new(kh_pool *pool, const kh_problem *problem) {
    kh_square square = {.problem = problem, .size = kh_problem_unknowns(problem)};
    bool is_overdetermined = kh_problem_conditions(problem) > square.size;
    for (long i = 0; i < problem->ideal.count; i++)
        kh_polys_push(pool, &square.forms, kh_poly_normalised(pool, problem->ideal.at[i]));
    kh_graph *graph = kh_graph_new(pool);
    square.typed = KH_NEW(pool, const kh_expression *, problem->ideal.count + problem->equation_count);
    for (long i = 0; i < problem->equation_count; i++) {
        if (!is_overdetermined && problem->equations[i].is_implied)
            continue;
        kh_equation equation = kh_equation_normalised(graph, problem->equations[i]);
        square.typed[square.forms.count] = equation.typed;
        kh_polys_push(pool, &square.forms, equation.form);
    }
    if (is_overdetermined) {
        long count = square.size * (square.forms.count - square.size), *mixing = KH_NEW(pool, long, count);
        kh_random random = kh_random_stream(count, 0);
        for (long i = 0; i < count; i++)
            mixing[i] = kh_random_nonzero(&random, 1L << KH_MIXING_BITS);
        square.mixing = mixing;
        return square;
    }
    square.conditions = KH_NEW(pool, const kh_schubert *, problem->condition_count);
    square.frames = KH_NEW(pool, kh_number *, problem->condition_count);
    for (const kh_schubert *condition = problem->conditions; condition < problem->conditions + problem->condition_count;
         condition++) {
        if (condition->codimension == 1)
            continue;
        square.conditions[square.condition_count] = condition;
        square.frames[square.condition_count++] = kh_schubert_frame(pool, problem, condition);
    }
    return square;
}

kh_poly *kh_square_form(kh_pool *pool, const kh_square *square, long index) {
    long spare = square->mixing ? square->forms.count - square->size : 0;
    kh_poly *sum = kh_poly_copy(pool, square->forms.at[index]);
    kh_number *factor = kh_new_numbers(pool, 1);
    for (long j = 0; j < spare; j++) {
        fmpq_set_si(factor->re, square->mixing[index * spare + j], 1L << KH_MIXING_BITS);
        kh_poly_add_scaled(sum, square->forms.at[square->size + j], factor);
    }
    return sum;
}
