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
