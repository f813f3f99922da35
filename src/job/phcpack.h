/* PHCpack's input files: the number of equations, perhaps that of the unknowns, and polynomials that end with `;`. */
#ifndef KH_JOB_PHCPACK_H
#define KH_JOB_PHCPACK_H

#include "job/tree.h"

bool kh_is_phcpack(const kh_source *source);

/* A list with a scalar for each polynomial. The text after the last one is ignored. `unknowns` is 0 if not stated. */
kh_status kh_phcpack_read(kh_node **list, long *unknowns, kh_pool *pool, const kh_source *source, kh_error *error);

#endif
