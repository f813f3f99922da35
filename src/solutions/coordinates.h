/* The values of a job's basis at a solution. */
#ifndef KH_SOLUTIONS_COORDINATES_H
#define KH_SOLUTIONS_COORDINATES_H

#include "solutions/system.h"

/* For a certified solution each is right to about 12 digits of the largest in its block, however the terms cancel. */
void kh_basis_values(kh_complex *values, kh_probe *probe, const kh_solution *solution);

#endif
