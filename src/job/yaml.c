/* From libyaml's events to a tree. */
#include "base/limits.h"
#include "job/spelling.h"

#include <yaml.h>

typedef struct {
    const char *name;
    kh_node *node;
    long size, height;
} anchor;

typedef struct {
    kh_pool *pool;
    const kh_source *source;
    kh_error *error;
    yaml_parser_t parser;
    yaml_event_t event;
    anchor *anchors;
    long anchor_count;
    long size, aliased_size; /* in bytes of text, with one for each node */
    long deepest;
} reader;

static kh_place place_of(yaml_mark_t mark) {
    return (kh_place){(long)mark.line + 1, (long)mark.column + 1};
}

static kh_status next_event(reader *in) {
    yaml_event_delete(&in->event);
    if (yaml_parser_parse(&in->parser, &in->event))
        return KH_OK;
    if (in->parser.error == YAML_MEMORY_ERROR)
        return KH_FAIL(in->error, KH_LIMIT, KH_NOWHERE, "out of memory");
    kh_place place = place_of(in->parser.problem_mark);
    /* An error in the encoding has an offset, and no mark. */
    if (in->parser.error == YAML_READER_ERROR)
        place = kh_place_after((kh_place){1, 1}, in->source->text, in->source->text + in->parser.problem_offset);
    const char *at = kh_source_at(in->source, place), *context = in->parser.context;
    if (at)
        KH_TRY(kh_refuse_ions(in->source->lines[place.line - 1], (kh_place){place.line, 1}, in->error));
    if (at && *at == '\t')
        return KH_FAIL(in->error, KH_INVALID, place, "a tab: YAML indents with spaces only");
    if (at && strncmp(at, "```", 3) == 0)
        return KH_FAIL(in->error, KH_INVALID, place, "a Markdown fence: remove the lines that start with ```");
    bool may_need_quotes = at && *at && strchr("*{}[]:&!%@`\\", *at);
    return KH_FAIL(in->error, KH_INVALID, place, "%s%s%s%s", in->parser.problem, context ? " " : "",
                   context ? context : "",
                   may_need_quotes ? "; if this is part of a polynomial or a name, put that in single quotes" : "");
}

static kh_status too_deep(const reader *in) {
    return KH_FAIL(in->error, KH_LIMIT, place_of(in->event.start_mark), "the nesting is past the limit of %d levels",
                   KH_MAX_NESTING);
}

static kh_status read_alias(kh_node **node, reader *in, long depth) {
    const char *name = (const char *)in->event.data.alias.anchor;
    kh_place place = place_of(in->event.start_mark);
    for (long i = in->anchor_count - 1; i >= 0; i--) {
        const anchor *known = in->anchors + i;
        if (strcmp(known->name, name) != 0)
            continue;
        *node = known->node;
        in->size += known->size;
        in->deepest = KH_MAX(in->deepest, depth + known->height);
        if (in->deepest > KH_MAX_NESTING)
            return too_deep(in);
        if ((in->aliased_size += known->size) <= KH_MAX_ALIASED_BYTES)
            return KH_OK;
        return KH_FAIL(in->error, KH_LIMIT, place, "the aliases stand for more than the limit of %ld MiB",
                       KH_MAX_ALIASED_BYTES >> 20);
    }
    return KH_FAIL(in->error, KH_INVALID, place, "YAML reads *%s as an alias, and there is no anchor &%s", name, name);
}

static kh_status read_node(kh_node **node, reader *in, long depth);

static kh_status read_items(kh_node *node, reader *in, long depth) {
    for (;;) {
        KH_TRY(next_event(in));
        if (in->event.type == YAML_SEQUENCE_END_EVENT || in->event.type == YAML_MAPPING_END_EVENT)
            return KH_OK;
        kh_node *item;
        KH_TRY(read_node(&item, in, depth + 1));
        KH_PUSH(in->pool, node->items, node->count, item);
    }
}

static kh_status read_node(kh_node **node, reader *in, long depth) {
    const yaml_event_t *event = &in->event;
    if (depth > KH_MAX_NESTING)
        return too_deep(in);
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(node, in, depth);
    bool is_scalar = event->type == YAML_SCALAR_EVENT, is_list = event->type == YAML_SEQUENCE_START_EVENT;
    const char *label = (const char *)(is_scalar ? event->data.scalar.anchor
                                       : is_list ? event->data.sequence_start.anchor
                                                 : event->data.mapping_start.anchor);
    anchor named = {label ? kh_format(in->pool, "%s", label) : NULL, .size = in->size};
    long length = is_scalar ? (long)event->data.scalar.length : 0, deepest_before = in->deepest;
    *node = kh_scalar_new(in->pool, in->source, place_of(event->start_mark),
                          is_scalar ? (const char *)event->data.scalar.value : "", length);
    in->size += length + 1;
    in->deepest = depth;
    if (is_scalar) {
        yaml_scalar_style_t style = event->data.scalar.style;
        (*node)->style = style == YAML_PLAIN_SCALAR_STYLE                                          ? KH_PLAIN
                         : style == YAML_LITERAL_SCALAR_STYLE || style == YAML_FOLDED_SCALAR_STYLE ? KH_BLOCK
                                                                                                   : KH_QUOTED;
        const char *text = (*node)->text;
        if (style == YAML_DOUBLE_QUOTED_SCALAR_STYLE &&
            ((long)strlen(text) != length || strpbrk(text, "\a\b\f\r\v\x1b")))
            return KH_FAIL(in->error, KH_INVALID, (*node)->start,
                           "in double quotes YAML reads a backslash as an escape; use single quotes");
    } else {
        bool is_flow = is_list ? event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE
                               : event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
        (*node)->kind = is_list ? KH_LIST : KH_MAP;
        (*node)->style = is_flow ? KH_PLAIN : KH_BLOCK;
        KH_TRY(read_items(*node, in, depth));
    }
    (*node)->end = place_of(event->end_mark);
    if (named.name && in->anchor_count == KH_MAX_ANCHORS)
        return KH_FAIL(in->error, KH_LIMIT, (*node)->start, "past the limit of %d anchors", KH_MAX_ANCHORS);
    if (named.name)
        KH_PUSH(in->pool, in->anchors, in->anchor_count,
                (anchor){named.name, *node, in->size - named.size, in->deepest - depth});
    in->deepest = KH_MAX(in->deepest, deepest_before);
    return KH_OK;
}

static kh_status read_stream(kh_node **root, reader *in) {
    *root = kh_scalar_new(in->pool, in->source, (kh_place){1, 1}, "", 0);
    (*root)->kind = KH_MAP;
    do {
        KH_TRY(next_event(in));
        if (in->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        kh_node *document;
        KH_TRY(next_event(in));
        KH_TRY(read_node(&document, in, 0));
        if (!document->count && !*document->text)
            continue;
        if ((*root)->count || *(*root)->text)
            return KH_FAIL(in->error, KH_INVALID, document->start,
                           "a second document starts here; a file holds one job");
        *root = document;
    } while (in->event.type != YAML_STREAM_END_EVENT);
    return KH_OK;
}

kh_status kh_tree_read(kh_node **root, kh_pool *pool, const kh_source *source, kh_error *error) {
    reader in = {.pool = pool, .source = source, .error = error};
    if (!yaml_parser_initialize(&in.parser))
        return KH_FAIL(error, KH_LIMIT, KH_NOWHERE, "out of memory");
    yaml_parser_set_input_string(&in.parser, (const unsigned char *)source->text, strlen(source->text));
    kh_status status = read_stream(root, &in);
    yaml_event_delete(&in.event);
    yaml_parser_delete(&in.parser);
    return status;
}
