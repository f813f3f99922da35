/* Polynomial text to expressions. */
#ifndef KH_JOB_PARSER_H
#define KH_JOB_PARSER_H

#include "expression/expand.h"
#include "job/tree.h"

typedef struct {
    const char **at;
    long count;
} kh_names;

/* The number of the name, or else of the only one that resembles it, or -1. */
long kh_names_find(kh_names names, const char *name);

typedef struct {
    kh_names names;
    kh_number *values;
} kh_parameters;

/* The second takes complex multiples of monomials too. */
typedef enum { KH_BY_CONSTANTS, KH_BY_REAL_POLYNOMIALS, KH_BY_ANYTHING } kh_division;

/* Where a node was typed. */
typedef struct {
    const kh_expression *node;
    const char *at;
} kh_mark;

/* A scalar, or with rows a matrix; a vector is a column. */
typedef struct {
    const kh_expression *scalar, **entries;
    long rows, columns;
} kh_value;

static inline long kh_value_count(kh_value value) {
    return value.rows ? value.rows * value.columns : 1;
}

static inline const kh_expression *kh_value_entry(kh_value value, long index) {
    return value.rows ? value.entries[index] : value.scalar;
}

typedef struct {
    kh_pool *pool; /* for terms */
    kh_graph *graph;
    kh_error *error;
    const kh_ring *ring; /* its names hide those of the parameters */
    const kh_parameters *parameters;
    kh_division division;
    ulong prime;             /* if not 0, every coefficient must have a residue */
    kh_polys poles;          /* grows by all that is divided by, before any cancelling */
    kh_expressions divisors; /* the same as typed, and constants that have a parameter too */
    bool *is_pinned;         /* if not null, is set for each parameter whose value has gone into an exponent */
    kh_mark *marks;          /* of the latest text */
    long mark_count;
    struct kh_scope *scope; /* null where nothing can be defined */
    struct kh_atoms *atoms; /* null where no unknown can be added */
    kh_names *discovered;   /* if not null, any name is an unknown, and is entered here and in the ring */
} kh_parser;

/* An equation `a = b` is a - b. Parameters stay inputs, and only exponents and divisors are expanded. */
kh_status kh_parse(const kh_expression **out, kh_parser *parser, const kh_node *scalar);

/* The same for a value of any shape. If `differs` is not null, the text may be `a != b`, and sets it. */
kh_status kh_parse_value(kh_value *out, bool *differs, kh_parser *parser, const kh_node *scalar);
/* Makes a pole of what was parsed last. */
kh_status kh_parsed_nonzero(kh_parser *parser, const kh_expression *root, const kh_node *scalar);
kh_status kh_parse_integer(long *out, kh_parser *parser, const kh_node *scalar);
/* The terms of what was parsed last. An obstacle is an error at the place where it was typed. */
kh_status kh_parsed_terms(kh_expansion *out, const kh_parser *parser, const kh_expression *root, const kh_node *scalar);

/* Both in turn. */
kh_status kh_parse_terms(kh_fraction *out, kh_parser *parser, const kh_node *scalar);
kh_status kh_parse_number(kh_number *out, const kh_parser *parser, const kh_node *scalar);

/* Refuses a node that is not text, with the likely cause. */
kh_status kh_expect_text(const kh_node *node, kh_error *error);

/* A list of polynomials as it is, or a block of text cut into one scalar for each. */
kh_status kh_polynomial_items(const kh_node **list, kh_pool *pool, const kh_node *node, const char *what,
                              kh_error *error);

/* Reads declared names. */
kh_status kh_names_read(kh_names *names, kh_pool *pool, const kh_node *node, const char *what, long most,
                        kh_error *error);

/* Adds the names that the scalars below `node` use, in order, other than `taken`. Unless the text is `literal`, as a
 * PHCpack file is, a name that may well mean something else is refused. */
kh_status kh_names_collect(kh_names *names, kh_pool *pool, const kh_node *node, kh_names taken, bool literal,
                           kh_error *error);

/* Whether it has loops, sums or computed indices, so that only parsing tells which names are unknowns. */
bool kh_text_is_structured(const kh_node *node);
/* Whether the name is a row of other names, as xy is. If so, `product` is x*y. */
bool kh_name_is_glued(kh_text *product, const char *name, kh_names names);

#endif
