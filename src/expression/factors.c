/* What can be read off an expression without its terms: its factors, its parameters and its degree. */
#include "base/random.h"
#include "expression/expression.h"

/* The top terms may cancel to this many bits at the test point, and still be seen. */
enum { TOP_FORM_BITS = 512 };

void kh_expression_factors(kh_pool *pool, kh_expressions *factors, const kh_expression *root) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_below(scratch, root);
    bool *is_factor = KH_NEW(scratch, bool, walk.nodes.count);
    is_factor[*walk.roots] = true;
    for (long i = *walk.roots; i >= 0; i--) {
        const kh_expression *node = walk.nodes.at[i];
        if (!is_factor[i])
            continue;
        if (node->operation == KH_SUM || !node->count || (node->value && kh_number_is_zero(node->value)))
            kh_expressions_push(pool, factors, node);
        else
            for (long j = 0; j < (node->operation == KH_PRODUCT ? node->count : 1); j++)
                is_factor[walk.operands[i][j]] = true;
    }
}

void kh_expression_mark_parameters(bool *flags, const kh_expression *root) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_below(scratch, root);
    for (long i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.at[i]->operation == KH_PARAMETER)
            flags[walk.nodes.at[i]->index] = true;
}

/* The terms of the bound's degree are evaluated at a general point, in balls. */
bool kh_expression_reaches_degree(const kh_expression *root) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_below(scratch, root);
    acb_ptr tops = kh_new_balls(scratch, walk.nodes.count);
    for (long i = 0; i < walk.nodes.count; i++) {
        const kh_expression *node = walk.nodes.at[i];
        kh_random random = kh_random_stream(node->index, 0);
        if (node->value)
            kh_number_to_ball(tops + i, node->value, TOP_FORM_BITS);
        if (node->operation == KH_UNKNOWN)
            kh_ball_set_complex(tops + i, kh_random_phase(&random));
        for (long j = 0; j < node->count; j++) {
            acb_srcptr operand = tops + walk.operands[i][j];
            if (node->operation == KH_POWER)
                acb_pow_ui(tops + i, operand, node->index, TOP_FORM_BITS);
            else if (node->operation == KH_PRODUCT)
                acb_mul(tops + i, tops + i, operand, TOP_FORM_BITS);
            else if (node->operands[j]->degree == node->degree)
                acb_add(tops + i, tops + i, operand, TOP_FORM_BITS);
        }
    }
    return !acb_contains_zero(tops + *walk.roots);
}

void kh_expressions_mark_unknowns(bool *flags, kh_expressions roots) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_new(scratch, roots);
    for (long i = 0; i < walk.nodes.count; i++)
        if (walk.nodes.at[i]->operation == KH_UNKNOWN)
            flags[walk.nodes.at[i]->index] = true;
}
