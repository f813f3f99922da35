#include "problem/stability.h"

#include "problem/cover.h"

kh_stability kh_problem_stability(const kh_problem *problem, acb_srcptr balls, bool is_real, long bits) {
    KH_SCRATCH(scratch);
    long n = (problem->cover ? problem->cover->variables : problem->variables)->size, width = problem->variables->size;
    acb_ptr point = kh_new_balls(scratch, width), jacobian = kh_new_balls(scratch, n * n);
    _acb_vec_set(point, balls, width);
    for (long j = 0; is_real && j < width; j++)
        arb_zero(acb_imagref(point + j));
    kh_expression_values(jacobian, (kh_expressions){problem->slopes, n * n}, point, problem->parameters, bits);
    return kh_matrix_stability(jacobian, n, _acb_vec_is_real(jacobian, n * n), bits);
}
