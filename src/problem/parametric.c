#include "problem/parametric.h"

#include "circuit/compile.h"
#include "expression/expand.h"

static kh_ratio ratio_of(const kh_parametric *parametric, const kh_expression *node) {
    return kh_expression_split(parametric->graph,
                               kh_expression_substitute(parametric->graph, node, NULL, parametric->inputs));
}

static bool enter(kh_expressions *list, kh_parametric *parametric, const kh_expression *node) {
    node = ratio_of(parametric, node).numerator;
    kh_expressions_push(parametric->graph->pool, list, node);
    parametric->is_real &= !node->has_imaginary_unit;
    return node->degree <= KH_MAX_EXPONENT && node->bits <= KH_MAX_NUMBER_BITS;
}

static bool enter_guards(kh_parametric *parametric) {
    const kh_problem *problem = parametric->problem;
    for (long i = 0; !problem->parameter_count && i < problem->nonzero.count; i++)
        if (!enter(&parametric->guards, parametric, kh_expression_of_poly(parametric->graph, problem->nonzero.at[i])))
            return false;
    for (long i = 0; i < problem->divisors.count; i++) {
        bool is_new = true;
        for (long k = 0; k < i && is_new; k++)
            is_new = problem->divisors.at[k] != problem->divisors.at[i];
        if (is_new && !enter(&parametric->guards, parametric, problem->divisors.at[i]))
            return false;
    }
    return true;
}

kh_parametric *kh_parametric_new(kh_pool *pool, const kh_problem *problem, const bool *moves) {
    if (problem->space->has_forms || problem->prime)
        return NULL;
    kh_parametric *parametric = KH_NEW(pool, kh_parametric, 1);
    kh_graph *graph = kh_graph_new(pool);
    *parametric = (kh_parametric){problem, .is_real = true, .graph = graph,
                                  .inputs = KH_NEW(pool, const kh_expression *, problem->parameter_count)};
    for (long j = 0; j < problem->parameter_count; j++) {
        if (moves[j] && problem->is_pinned[j])
            return NULL;
        parametric->inputs[j] = moves[j] ? kh_expression_input(graph, KH_PARAMETER, parametric->count)
                                         : kh_expression_constant(graph, problem->parameters + j);
        if (moves[j])
            KH_PUSH(pool, parametric->moving, parametric->count, j);
    }
    for (const kh_equation *equation = problem->equations; equation < problem->equations + problem->equation_count;
         equation++)
        if (!enter(&parametric->equations, parametric,
                   equation->parametric ? equation->parametric
                   : equation->typed    ? equation->typed
                                        : kh_expression_of_poly(graph, equation->form)))
            return NULL;
    return enter_guards(parametric) ? parametric : NULL;
}

bool *kh_free_parameters(kh_pool *pool, const kh_problem *problem) {
    bool *moves = KH_NEW(pool, bool, problem->parameter_count);
    for (long j = 0; j < problem->parameter_count; j++)
        moves[j] = !problem->is_pinned[j];
    return moves;
}

kh_complex *kh_parametric_point(kh_pool *pool, const kh_parametric *parametric, const kh_number *values) {
    kh_complex *point = KH_NEW(pool, kh_complex, parametric->count);
    for (long j = 0; j < parametric->count; j++)
        point[j] = kh_number_to_complex(values + parametric->moving[j]);
    return point;
}

kh_wire *kh_parametric_wires(kh_circuit *circuit, const kh_parametric *parametric, kh_expressions list) {
    KH_SCRATCH(scratch);
    long n = parametric->problem->variables->size;
    kh_wire *inputs = KH_NEW(scratch, kh_wire, n + parametric->count);
    for (long j = 0; j < n + parametric->count; j++)
        inputs[j] = kh_input(circuit, 0, j);
    return kh_expression_wires(circuit, list, inputs, inputs + n);
}

kh_wire *kh_parametric_ratios(kh_circuit *circuit, const kh_parametric *parametric, kh_expressions list) {
    KH_SCRATCH(scratch);
    kh_expressions parts = {0};
    for (long i = 0; i < list.count; i++) {
        kh_ratio ratio = ratio_of(parametric, list.at[i]);
        kh_expressions_push(scratch, &parts, ratio.numerator);
        kh_expressions_push(scratch, &parts, ratio.denominator);
    }
    return kh_parametric_wires(circuit, parametric, parts);
}

bool kh_parametric_polys(kh_polys *polys, kh_pool *pool, const kh_parametric *parametric, kh_expressions list,
                         const kh_ring *ring) {
    KH_SCRATCH(scratch);
    kh_graph *graph = kh_graph_new(scratch);
    const kh_expression **unknowns = KH_NEW(scratch, const kh_expression *, parametric->count);
    for (long j = 0; j < parametric->count; j++)
        unknowns[j] = kh_expression_input(graph, KH_UNKNOWN, ring->size - parametric->count + j);
    *polys = (kh_polys){0};
    for (long i = 0; i < list.count; i++) {
        kh_expansion expansion =
            kh_expression_expand(pool, kh_expression_substitute(graph, list.at[i], NULL, unknowns), ring, NULL);
        if (expansion.obstacle)
            return false;
        kh_polys_push(pool, polys, expansion.terms.numerator);
    }
    return true;
}
