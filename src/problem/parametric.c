#include "problem/parametric.h"

#include "circuit/compile.h"

kh_wire *kh_parametric_wires(kh_circuit *circuit, const kh_problem *problem, const kh_wire *unknowns,
                             const kh_wire *parameters) {
    KH_SCRATCH(scratch);
    bool *moves = KH_NEW(scratch, bool, problem->parameter_count);
    for (long j = 0; j < problem->parameter_count; j++)
        if ((moves[j] = parameters[j] != KH_ZERO) && problem->is_pinned[j])
            return NULL;
    if (problem->space->has_forms)
        return NULL;
    kh_graph *graph = kh_graph_new(scratch);
    kh_expressions numerators = {0};
    for (long i = 0; i < problem->equation_count; i++) {
        const kh_equation *equation = problem->equations + i;
        const kh_expression *node = equation->typed;
        if (equation->parametric)
            node =
                kh_expression_split(graph, kh_expression_bind(graph, equation->parametric, problem->parameters, moves))
                    .numerator;
        if (node && (node->degree > KH_MAX_EXPONENT || node->bits > KH_MAX_NUMBER_BITS))
            return NULL;
        kh_expressions_push(scratch, &numerators, node);
    }
    kh_wire *wires = kh_expression_wires(circuit, numerators, unknowns, parameters);
    for (long i = 0; i < problem->equation_count; i++)
        if (!numerators.at[i])
            wires[i] = kh_polynomial_wire(circuit, problem->equations[i].form, unknowns);
    return wires;
}
