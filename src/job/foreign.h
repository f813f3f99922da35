/* The input files of msolve and Bertini, each as the tree of a job that says the same. */
#ifndef KH_JOB_FOREIGN_H
#define KH_JOB_FOREIGN_H

#include "job/tree.h"

/* A line of variables, one with the characteristic, and polynomials between commas. */
bool kh_is_msolve(const kh_source *source);
kh_status kh_msolve_read(kh_node **root, kh_pool *pool, const kh_source *source, kh_error *error);

/* The classic format: declarations and assignments that end with `;`, perhaps after a CONFIG section. */
bool kh_is_bertini(const kh_source *source);
kh_status kh_bertini_read(kh_node **root, kh_pool *pool, const kh_source *source, kh_error *error);

#endif
