/* A problem's square system and its derivatives in Arb's balls, straight from the typed equations or their terms. The
 * solver's circuits play no part here. */
#ifndef KH_VERIFY_JETS_H
#define KH_VERIFY_JETS_H

#include "problem/square.h"

/* A jet is a value, and then its derivatives by the n free entries of a chart. */
typedef struct {
    kh_pool *pool;
    long n, bits;
} kh_jets;

typedef struct {
    acb_ptr equations;  /* jets, one after another */
    acb_ptr keys;       /* two general functions of the point that are the same in every chart */
    bool is_admissible; /* off the poles and the base locus, and in the open cell of each Schubert condition */
} kh_evaluation;

/* `chart` gives the coordinates in the free entries. `unknowns` has a jet for each of those, and `point` for all. */
kh_evaluation kh_evaluate_square(const kh_jets *jets, const kh_square *square, kh_polys chart, acb_srcptr unknowns,
                                 acb_srcptr point);

#endif
