#include "job/builder.h"

kh_random kh_builder_draw(kh_builder *builder) {
    return kh_random_stream(builder->selection.instance, ++builder->draws);
}

void kh_builder_keep(kh_builder *builder, const kh_node *entry) {
    if (builder->written)
        KH_PUSH(builder->scratch, builder->written->items, builder->written->count,
                KH_COPY(builder->scratch, kh_node, entry, 1));
}

void kh_builder_write(kh_builder *builder, const kh_text *yaml) {
    kh_source *source = KH_COPY(builder->scratch, kh_source, (&(kh_source){.path = "", .text = yaml->data}), 1);
    kh_node *entry;
    if (kh_tree_read(&entry, builder->scratch, source, NULL) == KH_OK)
        kh_builder_keep(builder, entry);
}

void kh_builder_draft(kh_builder *builder, const kh_expression *root, const kh_node *text) {
    kh_parser *parser = &builder->parser;
    KH_PUSH(builder->scratch, builder->drafts, builder->draft_count,
            (kh_draft){root, NULL, parser->poles, text, parser->marks, parser->mark_count});
    parser->poles = (kh_polys){0};
}

kh_status kh_build_block(long *block, kh_builder *builder, const kh_node *entry) {
    const kh_problem *problem = builder->problem;
    const kh_node *number = kh_node_get(entry, "block"), *of = kh_node_get(entry, "of"), *chosen = of ? of : number;
    long count = problem->block_count, value = 1;
    bool has_subspaces = kh_problem_has_symmetry(problem);
    if (of && (number || !has_subspaces))
        return KH_FAIL(builder->error, KH_INVALID, of->start,
                       "`of` names a subspace of a flag, and does not go with `block`");
    if (chosen)
        KH_TRY(kh_node_integer(&value, chosen, of ? "of" : "block", 1, KH_MAX_COORDINATES, builder->error));
    for (*block = of ? 0 : value - 1; of && *block < count && problem->dimensions[*block] != value;)
        ++*block;
    if (*block < count && (chosen || count == 1))
        return KH_OK;
    kh_place place = (chosen ? chosen : entry)->start;
    return has_subspaces && !number
               ? KH_FAIL(builder->error, KH_INVALID, place,
                         "this entry needs `of`, with the dimension of one of the subspaces")
               : KH_FAIL(builder->error, KH_INVALID, place, "this entry needs a `block` from 1 to %ld", count);
}

static bool is_homogeneous_in(const kh_poly *f, long graded) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    for (long i = 1; i < terms.count; i++)
        if (kh_exponent_sum(terms.exponents + i * terms.width, graded) != kh_exponent_sum(terms.exponents, graded))
            return false;
    return true;
}

kh_status kh_build_forms(kh_polys *forms, kh_builder *builder, const kh_ring *ring, long graded, const kh_node *node,
                         const char *what) {
    KH_TRY(kh_polynomial_items(&node, builder->scratch, node, what, builder->error));
    kh_parser parser = builder->parser;
    parser.marks = NULL;
    parser.ring = ring;
    parser.division = KH_BY_CONSTANTS;
    for (long i = 0; i < node->count; i++) {
        kh_fraction f;
        KH_TRY(kh_parse_terms(&f, &parser, node->items[i]));
        if (!is_homogeneous_in(f.numerator, graded))
            return KH_FAIL(builder->error, KH_INVALID, node->items[i]->start, "this entry of `%s` is not homogeneous",
                           what);

        if (!kh_poly_is_zero(f.numerator))
            kh_polys_push(builder->pool, forms, f.numerator);
    }
    return KH_OK;
}
