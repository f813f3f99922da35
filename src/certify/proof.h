/* What is proved about a solution set. */
#ifndef KH_CERTIFY_PROOF_H
#define KH_CERTIFY_PROOF_H

#include "certify/bounds.h"
#include "solutions/solutions.h"

typedef enum { KH_NO_PROOF, KH_LOWER_BOUND, KH_PROVED } kh_proof_status;

typedef struct {
    long lower, real, nonreal;
    long multiple, multiple_weight; /* the isolated points of proved multiplicity 2 or more, and the sum of those */
    double upper;                   /* -1 if there is none */
    kh_bound_source source;
    const long *partners; /* if not null, the mixed volume is that in these isotropic coordinates */
    bool lies_in_torus;   /* in the coordinates of the mixed volume, no solution has a 0 */
    bool is_wanted;
    bool is_of_smallest;   /* the upper bound is that of the problem without its linear equations */
    bool has_hypersurface; /* of solutions, from a common factor that the bounds no longer see */
} kh_proof;

kh_proof_status kh_proof_status_of(const kh_proof *proof);
const char *kh_proof_status_name(kh_proof_status status);

/* The source of the upper bound in words, after "by". */
const char *kh_proof_bound_phrase(const kh_proof *proof);

/* Whether the simple and the multiple points reach the upper bound, so that there are no other isolated ones. */
bool kh_proof_is_complete(const kh_proof *proof);

/* Whether the proof also shows that there is no curve of solutions. */
bool kh_proof_shows_finite(const kh_proof *proof, const kh_problem *problem);

/* Counts the certified solutions. Of those whose boxes touch, only the first stays certified. */
void kh_proof_count(kh_proof *proof, kh_solutions solutions, const kh_problem *problem);

/* Keeps the bound if it is the best so far, and tells whether it is. */
bool kh_proof_offer(kh_proof *proof, kh_bound_source source, double bound);

#endif
