#include "expression/expression.h"

void kh_expression_values(acb_ptr out, kh_expressions roots, acb_srcptr unknowns, const kh_number *parameters,
                          long bits) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_new(scratch, roots);
    acb_ptr values = kh_new_balls(scratch, walk.nodes.count);
    for (long i = 0; i < walk.nodes.count; i++) {
        const kh_expression *node = walk.nodes.at[i];
        if (node->value || node->operation == KH_PARAMETER)
            kh_number_to_ball(values + i, node->value ? node->value : parameters + node->index, bits);
        if (node->operation == KH_UNKNOWN)
            acb_set(values + i, unknowns + node->index);
        for (long j = 0; j < node->count; j++) {
            acb_srcptr operand = values + walk.operands[i][j];
            if (node->operation == KH_POWER)
                acb_pow_ui(values + i, operand, node->index, bits);
            else
                (node->operation == KH_PRODUCT         ? acb_mul
                 : node->operation == KH_QUOTIENT && j ? acb_div
                                                       : acb_add)(values + i, values + i, operand, bits);
        }
    }
    for (long i = 0; i < roots.count; i++)
        acb_set(out + i, values + walk.roots[i]);
}
