/* A problem's equations as functions of the job's parameters too. */
#ifndef KH_PROBLEM_PARAMETRIC_H
#define KH_PROBLEM_PARAMETRIC_H

#include "problem/problem.h"

/* A wire for each equation, with its denominators cleared. `parameters` has a wire for each parameter of the job, or
 * KH_ZERO for one that keeps its value in the problem. Null if the problem is not plain, or if one that is to move is
 * pinned. */
kh_wire *kh_parametric_wires(kh_circuit *circuit, const kh_problem *problem, const kh_wire *unknowns,
                             const kh_wire *parameters);

#endif
