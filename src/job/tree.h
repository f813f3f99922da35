/* A YAML or JSON document as a tree, in which scalars stay text and every node knows its place. */
#ifndef KH_JOB_TREE_H
#define KH_JOB_TREE_H

#include "job/source.h"

typedef enum { KH_SCALAR, KH_LIST, KH_MAP } kh_node_kind;
typedef enum { KH_PLAIN, KH_QUOTED, KH_BLOCK } kh_node_style;

typedef struct kh_node {
    kh_node_kind kind;
    kh_node_style style; /* a list or map in brackets is KH_PLAIN */
    kh_place start, end;
    const kh_source *source;
    const char *text;
    struct kh_node **items; /* of a map: a key, its value, the next key, ... */
    long count;
} kh_node;

/* An empty document is an empty map. */
kh_status kh_tree_read(kh_node **root, kh_pool *pool, const kh_source *source, kh_error *error);

kh_node *kh_scalar_new(kh_pool *pool, const kh_source *source, kh_place start, const char *text, long length);

/* An empty list or map, and what fills one. */
kh_node *kh_collection_new(kh_pool *pool, const kh_source *source, kh_node_kind kind, kh_place start);
void kh_node_add(kh_pool *pool, kh_node *collection, kh_node *item);
void kh_node_put(kh_pool *pool, kh_node *map, const char *key, kh_node *value);
/* The place in the file of a byte of a scalar's text. */
kh_place kh_node_place(const kh_node *scalar, const char *at);

/* Whether a scalar is the word, in small or capital letters. */
bool kh_node_is(const kh_node *node, const char *word);

/* The value of a key, in small or capital letters, or null. */
const kh_node *kh_node_get(const kh_node *map, const char *key);

/* Refuses anything but a map, and a key that repeats or is not among `known`, which ends with null. */
kh_status kh_node_check_keys(const kh_node *map, const char *what, const char *const *known, kh_error *error);

/* The word of `known` that is closest to `word`. */
const char *kh_nearest_word(const char *word, const char *const *known);

/* A list as it is, or the parts of a scalar between any of the `separators`. */
kh_status kh_node_items(const kh_node **list, kh_pool *pool, const kh_node *node, const char *what,
                        const char *separators, kh_error *error);

kh_status kh_node_integer(long *out, const kh_node *node, const char *what, long least, long most, kh_error *error);
kh_status kh_node_integers(long **out, long *count, kh_pool *pool, const kh_node *node, const char *what, long least,
                           long most, kh_error *error);
kh_status kh_node_boolean(bool *out, const kh_node *node, const char *what, kh_error *error);

/* On one line, in YAML's flow style, or as JSON. */
void kh_node_print(kh_text *text, const kh_node *node, bool as_json);

#endif
