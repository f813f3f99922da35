/* Rational expressions as they were typed: a graph in which equal subexpressions are one node. Nodes never change, so
 * threads may share them. A node may have operands in another graph, which must outlive its own. */
#ifndef KH_EXPRESSION_EXPRESSION_H
#define KH_EXPRESSION_EXPRESSION_H

#include "base/table.h"
#include "poly/poly.h"

typedef enum {
    KH_CONSTANT,
    KH_UNKNOWN,
    KH_PARAMETER,
    KH_SUM,     /* its operands are the summands as typed, with the constants gathered into the last */
    KH_PRODUCT, /* `value` times its operands */
    KH_POWER,   /* its operand to the power `index`, which is 2 or more */
    KH_QUOTIENT /* its first operand over its second */
} kh_operation;

typedef struct kh_expression kh_expression;
struct kh_expression {
    kh_operation operation;
    const kh_number *value; /* of a constant; the coefficient of a product */
    long index;             /* of an input; the exponent of a power */
    const kh_expression *const *operands;
    long count;
    uint64_t hash; /* of the structure, and so the same in every graph and every run */

    double degree; /* in the unknowns, at most, where no unknown divides */
    double bits;   /* of the coefficients once it is expanded, roughly */
    bool has_parameter, has_quotient, has_imaginary_unit;
    bool is_term;     /* there is no sum in it */
    bool is_expanded; /* it is a sum of terms, or a multiple of one */
};

typedef struct {
    const kh_expression **at;
    long count;
} kh_expressions;

typedef struct {
    kh_pool *pool;
    kh_table *hashes;
    kh_expressions nodes;
} kh_graph;

kh_graph *kh_graph_new(kh_pool *pool);
void kh_expressions_push(kh_pool *pool, kh_expressions *list, const kh_expression *node);

/* Constants fold, as far as the limit on numbers lets them. Nothing else is multiplied out or cancelled. */
const kh_expression *kh_expression_constant(kh_graph *graph, const kh_number *value);
const kh_expression *kh_expression_integer(kh_graph *graph, long value);
const kh_expression *kh_expression_input(kh_graph *graph, kh_operation kind, long index);
const kh_expression *kh_expression_sum(kh_graph *graph, kh_expressions summands);
const kh_expression *kh_expression_product(kh_graph *graph, kh_expressions factors);
const kh_expression *kh_expression_power(kh_graph *graph, const kh_expression *base, long exponent);
const kh_expression *kh_expression_quotient(kh_graph *graph, const kh_expression *a, const kh_expression *b);
const kh_expression *kh_expression_add(kh_graph *graph, const kh_expression *a, const kh_expression *b);
const kh_expression *kh_expression_mul(kh_graph *graph, const kh_expression *a, const kh_expression *b);
const kh_expression *kh_expression_scale(kh_graph *graph, const kh_expression *a, const kh_number *factor);
const kh_expression *kh_expression_mul_2exp(kh_graph *graph, const kh_expression *a, long exponent);
const kh_expression *kh_expression_of_poly(kh_graph *graph, const kh_poly *f);

/* The constant 0; not whatever cancels to it. */
bool kh_expression_is_zero(const kh_expression *node);

/* The nodes below some roots, each once and after its operands. Work on a graph is a loop over this, so that it takes
 * time in proportion to the graph, and no stack. */
typedef struct {
    kh_expressions nodes;
    long **operands; /* for each node, their places in `nodes` */
    long *roots;     /* likewise; -1 for a root that is null */
} kh_walk;

kh_walk kh_walk_new(kh_pool *pool, kh_expressions roots);
/* The root comes last. */
kh_walk kh_walk_below(kh_pool *pool, const kh_expression *root);

/* A copy in `graph` with nodes in place of inputs. An input stays if its entry, or its whole array, is null. */
const kh_expression *kh_expression_substitute(kh_graph *graph, const kh_expression *root,
                                              const kh_expression *const *unknowns,
                                              const kh_expression *const *parameters);

/* A copy in which the parameters have their values, other than those that `stay`, which may be null. */
const kh_expression *kh_expression_bind(kh_graph *graph, const kh_expression *root, const kh_number *values,
                                        const bool *stay);

/* By an unknown or a parameter. */
const kh_expression *kh_expression_derivative(kh_graph *graph, const kh_expression *root, const kh_expression *input);

/* Neither part has a quotient in it. The denominator is a product of factors of the divisors, and nothing cancels. */
typedef struct {
    const kh_expression *numerator, *denominator;
} kh_ratio;

kh_ratio kh_expression_split(kh_graph *graph, const kh_expression *root);

/* Appends the factors as typed, without their powers: wherever `root` has a value, it is 0 exactly if one of them is.
 */
void kh_expression_factors(kh_pool *pool, kh_expressions *factors, const kh_expression *root);

/* In balls. */
void kh_expression_values(acb_ptr out, kh_expressions roots, acb_srcptr unknowns, const kh_number *parameters,
                          long bits);
/* Sets the flag of each unknown below the roots. */
void kh_expressions_mark_unknowns(bool *flags, kh_expressions roots);
/* Sets the flag of each parameter in it. */
void kh_expression_mark_parameters(bool *flags, const kh_expression *root);

/* True proves that `degree` is the degree; false means that the top terms all but surely cancel. `root` has no quotient
 * and no parameter. */
bool kh_expression_reaches_degree(const kh_expression *root);

#endif
