#include "simplify/factor.h"

#include "expression/expand.h"

/* A gcd interpolates densely, so past this degree it can cost more than the paths. */
enum { MAX_DEGREE = 200 };

/* False if it is constant, or if FLINT gives up. */
static bool shrink_to_gcd(kh_poly *common, const kh_poly *f) {
    return kh_poly_degree(f) <= MAX_DEGREE && fmpq_mpoly_gcd(common->re, common->re, f->re, f->ring->context) &&
           !kh_poly_is_constant(common);
}

/* By the Nullstellensatz, all zeros are poles exactly if each irreducible factor divides a pole. */
static bool leaves_poles(bool *leaves, const kh_poly *factor, kh_polys poles) {
    KH_SCRATCH(scratch);
    kh_poly *rest = kh_poly_copy(scratch, factor), *shared = kh_poly_new(scratch, factor->ring);
    for (long i = 0; i < poles.count;) {
        if (!fmpq_mpoly_gcd(shared->re, rest->re, poles.at[i]->re, factor->ring->context))
            return false;
        kh_poly_divide(rest, rest, shared);
        i += kh_poly_is_constant(shared);
    }
    *leaves = !kh_poly_is_constant(rest);
    return true;
}

/* The typed product without the operands that make up the factor. Null if none do. */
static const kh_expression *typed_cofactor(kh_graph *graph, const kh_expression *typed, const kh_poly *factor) {
    KH_SCRATCH(scratch);
    if (!typed || typed->operation != KH_PRODUCT)
        return NULL;
    kh_poly *rest = kh_poly_copy(scratch, factor);
    kh_expressions others = {0};
    for (long i = 0; i < typed->count; i++) {
        const kh_poly *operand = kh_expression_expand(scratch, typed->operands[i], factor->ring, NULL).terms.numerator;
        if (!operand || !kh_poly_is_real(operand) || kh_poly_is_zero(operand) || !kh_poly_divide(rest, rest, operand))
            kh_expressions_push(scratch, &others, typed->operands[i]);
    }
    if (!kh_poly_is_constant(rest) || !others.count)
        return NULL;
    kh_number *scale = kh_new_numbers(scratch, 1);
    kh_poly_get_constant(scale, rest);
    kh_number_inv(scale, scale);
    kh_number_mul(scale, scale, typed->value);
    const kh_expression *cofactor = kh_expression_scale(graph, kh_expression_product(graph, others), scale);
    return cofactor->is_expanded ? NULL : cofactor;
}

void kh_split_common_factor(kh_reduction *reduction, kh_pool *pool) {
    KH_SCRATCH(scratch);
    const kh_problem *given = reduction->given;
    kh_poly *factor = kh_poly_new(scratch, given->variables);
    if (given->variables->size < 2)
        return;
    for (long i = 0; i < given->equation_count; i++)
        if (!shrink_to_gcd(factor, given->equations[i].form))
            return;
    if (!leaves_poles(&reduction->has_hypersurface, factor, given->nonzero))
        return;
    kh_problem *cofactors = kh_problem_copy(pool, given, false);
    kh_graph *graph = kh_graph_new(scratch);
    for (const kh_equation *equation = given->equations; equation < given->equations + given->equation_count;
         equation++) {
        kh_poly *form = kh_poly_new(pool, given->variables);
        kh_poly_divide(form, equation->form, factor);
        kh_problem_add_typed(cofactors, form, typed_cofactor(graph, equation->typed, factor), NULL);
    }
    cofactors->nonzero = (kh_polys){0};
    kh_polys_append(pool, &cofactors->nonzero, given->nonzero);
    if (reduction->has_hypersurface)
        kh_problem_add_pole(cofactors, factor);
    reduction->factor = kh_poly_copy(pool, factor);
    reduction->kept = cofactors;
}
