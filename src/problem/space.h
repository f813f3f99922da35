/* A kind of variety, as a table. src/space has one for each kind, and no other folder asks which it has. */
#ifndef KH_PROBLEM_SPACE_H
#define KH_PROBLEM_SPACE_H

#include "circuit/circuit.h"
#include "groebner/hilbert.h"
#include "polytope/subdivision.h"

typedef struct kh_problem kh_problem;

typedef enum {
    KH_KHOVANSKII,
    KH_TORIC_TWO_STEP,
    KH_POLYHEDRAL,
    KH_TOTAL_DEGREE,
    KH_MONODROMY,
    KH_ALGEBRAIC,
    KH_METHOD_COUNT
} kh_method;

typedef struct {
    /* Words: the key of a point in a result, what stands between its entries, and what its equations are called. */
    const char *point_key, *separator, *equation_word;
    void (*describe)(kh_text *text, const kh_problem *problem);
    const char *(*entry_name)(kh_pool *pool, const kh_problem *problem, long index);

    bool has_values;        /* a solution is values of the variables, and not a point of a projective variety */
    bool has_forms;         /* equations are homogeneous in the coordinates */
    bool has_map;           /* the coordinates are functions of the values, and X has points that no values reach */
    bool has_base_points;   /* ... and those functions may all vanish */
    bool is_parameterised;  /* the variables are free; else they are the coordinates, and the ideal binds them */
    bool has_own_variables; /* the job does not name them */
    kh_method homotopy;     /* the one that suits it */

    /* The coordinates of a point whose k x m entries are given. */
    const kh_wire *(*coordinate_wires)(kh_circuit *circuit, const kh_problem *problem, const kh_wire *point);
    kh_polys (*coordinate_polynomials)(kh_pool *pool, const kh_problem *problem, kh_poly *const *point);

    /* What theorems give; each is null where it has to be computed, or has no meaning. */
    void (*degree)(fmpz_t degree, const kh_problem *problem); /* of a globally generated line bundle */
    kh_series (*series)(kh_pool *pool, const kh_problem *problem);
    kh_polys (*relations)(kh_pool *pool, const kh_problem *problem); /* that generate its ideal over the integers */
    /* The points on general translates of the conditions and forms. False unless their codimensions add up. */
    bool (*intersection_number)(fmpz_t count, const kh_problem *problem);
    /* A weight that makes the basis Khovanskii, with a map of degree 1; then the vertices of its body are the leading
     * exponents, and `cells` triangulates that body times a degree. */
    const long *(*khovanskii_weight)(kh_pool *pool, const kh_problem *problem);
    kh_subdivision (*cells)(kh_pool *pool, const kh_problem *problem, kh_support body, long degree);
    /* If GL(m) acts on the columns of a point, and takes any point to any other: the degree of each coordinate in each
     * column. The variables then reach only one cell, and Schubert conditions have a meaning. */
    const int *(*column_degrees)(kh_pool *pool, const kh_problem *problem);
} kh_space;

#endif
