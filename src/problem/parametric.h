/* A plain problem's equations as functions of some of the job's parameters too. */
#ifndef KH_PROBLEM_PARAMETRIC_H
#define KH_PROBLEM_PARAMETRIC_H

#include "circuit/circuit.h"
#include "problem/problem.h"

/* At any values of the parameters, the job's solutions are the zeros of the equations at which no guard is 0. */
typedef struct {
    const kh_problem *problem;        /* a general member */
    long *moving, count;              /* parameter j of the expressions is number moving[j] of the job's */
    kh_expressions equations, guards; /* with no quotients */
    bool is_real;
    kh_graph *graph;
    const kh_expression **inputs; /* what stands for each of the job's parameters */
} kh_parametric;

/* Null if the problem is not plain, if a parameter that is to move is pinned, or past the limits. */
kh_parametric *kh_parametric_new(kh_pool *pool, const kh_problem *problem, const bool *moves);

/* The parameters that are not pinned. */
bool *kh_free_parameters(kh_pool *pool, const kh_problem *problem);

/* The moving ones among the values of all the job's parameters. */
kh_complex *kh_parametric_point(kh_pool *pool, const kh_parametric *parametric, const kh_number *values);

/* The circuit's inputs are the unknowns and then the moving parameters, however it divides them. */
kh_wire *kh_parametric_wires(kh_circuit *circuit, const kh_parametric *parametric, kh_expressions list);

/* For expressions of the problem itself: the numerator and the denominator of each in turn. */
kh_wire *kh_parametric_ratios(kh_circuit *circuit, const kh_parametric *parametric, kh_expressions list);

/* In a ring that begins with the unknowns and ends with the moving parameters. False past the limits. */
bool kh_parametric_polys(kh_polys *polys, kh_pool *pool, const kh_parametric *parametric, kh_expressions list,
                         const kh_ring *ring);

#endif
