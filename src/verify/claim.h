/* One claim of a certificate: so many solutions of one problem. docs/proofs.md gives the format. */
#ifndef KH_VERIFY_CLAIM_H
#define KH_VERIFY_CLAIM_H

#include "certify/multiple.h"
#include "certify/primes.h"
#include "interval/hurwitz.h"
#include "job/tree.h"
#include "simplify/simplify.h"
#include "solutions/exact.h"

enum {
    KH_REDUCED_FORMAT = 3,
    KH_MULTIPLE_FORMAT = 4,
    KH_PRIMES_FORMAT = 5,
    KH_COVER_FORMAT = 6,
    KH_FAMILY_FORMAT = 7,
    KH_VOLUME_FORMAT = 8,
    KH_CERTIFICATE_FORMAT = 8
};

typedef enum { KH_CLAIMS_NOTHING, KH_CLAIMS_REAL, KH_CLAIMS_NOT_REAL } kh_reality_claim;

/* Discs about the free entries of a chart. The centres are exact. */
typedef struct {
    long chart, bits;
    acb_ptr centre;
    mag_ptr radii;
    kh_reality_claim reality;
    bool claims_zeros; /* the entries whose centre is 0 are exactly 0 */
    kh_stability stability;
} kh_box;

/* What a claim says of the simplification that it rests on. */
typedef struct {
    long *equations, equation_count;
    long factor_degree, eliminated;
} kh_claimed_reduction;

typedef struct {
    kh_proof proof;
    kh_proof_status status;
    kh_box *boxes;
    long box_count;
    kh_duals duals;
    kh_many_primes primes;
    long partner_count;
    long family_bound;                     /* which the caller finds from the job, if the claim rests on it; else -1 */
    const kh_exact *exact;                 /* may be null */
    const kh_claimed_reduction *reduction; /* null if the claim is about the equations as they are */
} kh_claim;

/* Checks the form only. */
kh_status kh_claim_read(kh_claim *claim, kh_pool *pool, const kh_node *node, const kh_problem *problem, long format,
                        kh_error *error);

/* The boxes of a claim that holds in which every value is real and above 0. */
long kh_claim_positive(const kh_claim *claim, const kh_problem *problem);
/* Null if the claim holds, and else why it does not. Notes in its proof whether there is a hypersurface, and on a cover
 * leaves there what follows for the job itself. */
const char *kh_claim_refute(kh_pool *pool, kh_claim *claim, const kh_problem *problem, kh_context *context);

/* That last step, for a claim that holds. */
void kh_claim_uncover(kh_claim *claim, const kh_problem *problem);

#endif
