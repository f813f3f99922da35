/* The equations of a system with no variety, which keep the shape in which they were typed. */
#include "job/builder.h"

static bool is_within_limits(const kh_expression *node) {
    return node->degree <= KH_MAX_EXPONENT && node->bits <= KH_MAX_NUMBER_BITS;
}

/* The typed numerator times the constant that makes it the expanded one. Null if the expansion has found a smaller
 * common denominator than the typed factors give. */
static const kh_expression *matching_numerator(const kh_parser *parser, kh_ratio ratio, kh_fraction terms) {
    KH_SCRATCH(scratch);
    kh_poly *typed = kh_expression_expand(scratch, ratio.denominator, parser->ring, NULL).terms.numerator;
    const kh_poly *expanded = terms.denominator ? terms.denominator : kh_poly_integer(scratch, parser->ring, 1);
    if (!typed || kh_poly_is_zero(typed))
        return NULL;
    kh_terms own = kh_poly_terms(scratch, typed), other = kh_poly_terms(scratch, expanded);
    kh_number *factor = own.coefficients;
    kh_number_inv(factor, factor);
    kh_number_mul(factor, factor, other.coefficients);
    kh_poly_scale(typed, typed, factor);
    return kh_poly_equal(typed, expanded) ? kh_expression_scale(parser->graph, ratio.numerator, factor) : NULL;
}

/* All zeros of such a factor are singular, and only terms can tell their multiplicity. */
static bool has_repeated_factor(const kh_expression *node) {
    for (long i = 0; node->operation == KH_PRODUCT && i < node->count; i++)
        if (has_repeated_factor(node->operands[i]))
            return true;
    return node->operation == KH_POWER && !node->is_term;
}

/* Null where the terms serve as well: the text is expanded already, or it cancels to something no longer than itself.
 */
static const kh_expression *typed_numerator(const kh_parser *parser, const kh_expression *root,
                                            kh_expansion expansion) {
    KH_SCRATCH(scratch);
    if (root->is_expanded)
        return NULL;
    root = kh_expression_bind(parser->graph, root, parser->parameters->values, NULL);
    if (root->is_expanded)
        return NULL;
    kh_ratio ratio = kh_expression_split(parser->graph, root);
    if (!is_within_limits(ratio.numerator))
        return NULL;
    if (expansion.obstacle)
        return kh_expression_reaches_degree(ratio.numerator) && !has_repeated_factor(ratio.numerator) ? ratio.numerator
                                                                                                      : NULL;
    if (expansion.cancels && kh_poly_length(expansion.terms.numerator) <= kh_walk_below(scratch, root).nodes.count)
        return NULL;
    return root->has_quotient ? matching_numerator(parser, ratio, expansion.terms) : root;
}

kh_status kh_build_plain_equation(kh_builder *builder, const kh_expression *root, const kh_node *entry) {
    kh_parser *parser = &builder->parser;

    /* Too many terms may turn out to be no error. */
    kh_error error = {0};
    kh_parser quiet = *parser;
    kh_expansion expansion;
    quiet.error = &error;
    kh_status status = kh_parsed_terms(&expansion, &quiet, root, entry);
    bool may_lack_terms = expansion.obstacle == KH_TOO_MANY_TERMS && !parser->prime && !builder->selection.needs_terms;
    const kh_expression *typed = status == KH_OK || may_lack_terms ? typed_numerator(parser, root, expansion) : NULL;
    if (status != KH_OK && !typed) {
        if (builder->error)
            *builder->error = error;
        return status;
    }
    if (status != KH_OK && kh_problem_has_terms(builder->problem))
        builder->lack_of_terms = error;
    kh_problem_add_typed(builder->problem, expansion.terms.numerator, typed, root->has_parameter ? root : NULL);
    return KH_OK;
}
