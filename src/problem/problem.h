/* What every job becomes: exact equations on a variety. */
#ifndef KH_PROBLEM_PROBLEM_H
#define KH_PROBLEM_PROBLEM_H

#include "base/limits.h"
#include "base/random.h"
#include "expression/expression.h"
#include "problem/space.h"

/* The entries of the cell that are no variable. */
enum { KH_CELL_ZERO = -1, KH_CELL_ONE = -2 };

/* A run of coordinates. The job's entries are the basis over the denominator. */
typedef struct {
    long first, count;
    kh_poly *denominator;
} kh_block;

typedef struct {
    kh_poly *form; /* in the coordinates, and not zero; null if it is past the limits, which only a square plain system
                      may be */
    long block, degree;
    bool is_schubert; /* it comes from a Schubert condition */
    bool is_implied;  /* ... of codimension 2 or more */
    /* On a plain system: the same polynomial as it was typed, unless its terms serve as well. */
    const kh_expression *typed;
    /* ... and the whole text, with its quotients, if it has a parameter. */
    const kh_expression *parametric;
} kh_equation;

typedef struct {
    /* For each vector of the flag, the least of the subspaces whose intersection with the flag grows there; else m.
     * Only those subspaces are named that the condition needs. */
    int *levels;
    kh_number *flag; /* m x m, invertible */
    long codimension;
} kh_schubert;

/* A substitution that takes solutions to solutions, by the images of the job's variables. */
typedef struct {
    kh_expressions images;
    kh_place place;
} kh_symmetry;

typedef struct kh_cover kh_cover;

struct kh_problem {
    kh_pool *pool;
    const kh_space *space;
    const void *definition; /* for the space alone */
    const char *name;
    bool is_random;   /* it has random entries */
    bool has_general; /* parameters, whose values the instance picks too */
    ulong prime;      /* 0 in characteristic 0 */
    kh_ring *variables, *coordinates;
    kh_polys basis;
    kh_block *blocks;
    long block_count;
    kh_polys nonzero; /* in the variables: the poles, which are no solutions */
    kh_polys
        ideal; /* in the coordinates. With a map, each is a coordinate outside the blocks: see kh_problem_restrict */
    kh_polys reducers; /* ... and these, in the variables, are members of their ideal */
    kh_polys family;   /* in the coordinates and t, which comes last */
    const long *weight;
    long k, m;              /* a point is a k x m matrix: a flag, a plane, or one row */
    const long *dimensions; /* unless it is values: so many of its first rows span the subspace of each block */
    const long *cell;       /* for each of its entries, the variable that stands there */
    kh_equation *equations;
    kh_schubert *conditions;
    long equation_count, condition_count;
    kh_graph *graph;             /* null until an equation needs it */
    const kh_number *parameters; /* the values of the job's, in this problem */
    bool *is_pinned;             /* the equations hold only at that value: it is an exponent, or makes one vanish */
    long parameter_count;
    kh_expressions divisors;      /* of a plain system with parameters: all that is divided by, as it was typed */
    const kh_expression **slopes; /* if not null, the Jacobian of the rates of change, in the job's variables */
    const kh_symmetry *symmetries;
    long symmetry_count;
    const kh_cover *cover; /* null unless unknowns were added to the job's */
    /* If not 0, the true equations differ from these, once normalised, by real constants below 2 to minus this. */
    long slack_bits;
};

/* A point is the row of the variables, and so are the coordinates unless the space has a map. */
kh_problem *kh_problem_new(kh_pool *pool, const kh_space *space, kh_ring *variables);

/* The same variety with no equations, or with `keep_equations` a copy to which more can be added. */
kh_problem *kh_problem_copy(kh_pool *pool, const kh_problem *problem, bool keep_equations);

void kh_problem_add_block(kh_problem *problem, kh_polys basis, kh_poly *denominator);
/* Confines the variables of a map to the zeros of polynomials. That is a linear section of the image of the longer map
 * which has them as further coordinates. It comes after the blocks, and before the coordinates are named. */
void kh_problem_restrict(kh_problem *problem, kh_polys where);
void kh_problem_add_pole(kh_problem *problem, const kh_poly *pole);

/* A zero form is left out. */
void kh_problem_add_form(kh_problem *problem, kh_poly *form, long block);

/* The same for an equation of a plain system. The nodes are copied. */
void kh_problem_add_typed(kh_problem *problem, kh_poly *form, const kh_expression *typed,
                          const kh_expression *parametric);

/* A copy that lasts as long as the problem; null for null. */
const kh_expression *kh_problem_keep(kh_problem *problem, const kh_expression *node);

/* Whether every equation has its form. Whatever reads a form, or asks for polynomials, needs this. */
bool kh_problem_has_terms(const kh_problem *problem);
#define KH_LACKS_TERMS "it needs the terms of the equations, which are past the limit"

/* The same problem, to be evaluated by its terms. Null if it is so already, or has none. */
const kh_problem *kh_problem_by_terms(kh_pool *pool, const kh_problem *problem);

/* Every monomial of the degree in the block's coordinates, with a random coefficient. A block that is one longer than
 * the ring gives the monomials of lower degree too. */
kh_status kh_random_form(kh_poly **form, kh_pool *pool, const kh_ring *ring, kh_block block, long degree, ulong prime,
                         kh_random *random, kh_place place, kh_error *error);
/* The same with a degree for each block of the problem. */
kh_status kh_random_multiform(kh_poly **form, const kh_problem *problem, const long *degrees, kh_random *random,
                              kh_place place, kh_error *error);
void kh_random_coefficient(kh_number *out, ulong prime, kh_random *random);

/* A linear form of the block with small random coefficients; on affine space it has a constant term. */
kh_poly *kh_problem_hyperplane(kh_pool *pool, const kh_problem *problem, long block, kh_random *random);

/* An equation in the variables. */
kh_poly *kh_problem_polynomial(kh_pool *pool, const kh_problem *problem, const kh_poly *form);

/* All the equations in the variables, those of an embedded variety too. */
kh_polys kh_problem_polynomials(kh_pool *pool, const kh_problem *problem);

/* Those of the variety alone. */
kh_polys kh_problem_ideal(kh_pool *pool, const kh_problem *problem);
bool kh_problem_is_restricted(const kh_problem *problem);
/* The degree of a form in each block. */
long *kh_form_degrees(kh_pool *pool, const kh_problem *problem, const kh_poly *form);

static inline long kh_rows_before(const kh_problem *problem, long block) {
    return block ? problem->dimensions[block - 1] : 0;
}

bool kh_problem_is_real(const kh_problem *problem);

/* Whether the solutions are values of the variables, and not points of a projective variety. */
bool kh_problem_has_values(const kh_problem *problem);

/* Whether its points lie in a product of several projective spaces. */
bool kh_problem_is_multiprojective(const kh_problem *problem);

/* Whether the group of `column_degrees` acts. */
bool kh_problem_has_symmetry(const kh_problem *problem);
/* The number of points on a general member of a Schubert problem; false for any other. */
bool kh_problem_intersection_number(fmpz_t count, const kh_problem *problem);
/* The complex numbers that make up a solution: its values, a k x m matrix, or its coordinates. */
long kh_problem_width(const kh_problem *problem);

/* The dimension of the space in which a solution is sought, and the number of conditions on it. */
long kh_problem_unknowns(const kh_problem *problem);
long kh_problem_conditions(const kh_problem *problem);

bool kh_problem_has_deep_conditions(const kh_problem *problem);
bool kh_problem_is_pole(const kh_problem *problem, long variable);
/* That, for each variable. */
bool *kh_problem_poles(kh_pool *pool, const kh_problem *problem);

/* Whether the block's entries may all vanish at one point; false only if one of them is a constant. */
bool kh_block_may_vanish(const kh_problem *problem, long block);

/* The most bits in the numerator or denominator of a coefficient. */
long kh_problem_height(const kh_problem *problem);

/* Of the variety and the equations, to draw primes and points from. */
uint64_t kh_problem_digest(const kh_problem *problem);

/* The equations by decreasing degree. */
long *kh_problem_by_degree(kh_pool *pool, const kh_problem *problem);

#endif
