/* What may be said of a problem. Every count, word and exit status of a result comes from here. */
#ifndef KH_PLAN_VERDICT_H
#define KH_PLAN_VERDICT_H

#include "plan/evidence.h"

typedef struct {
    const char **at;
    long count;
} kh_remarks;

void kh_remark(kh_pool *pool, kh_remarks *remarks, const char *format, ...) KH_PRINTF(3, 4);

/* Whether the solutions are finitely many. */
typedef enum { KH_FINITE_UNCHECKED, KH_FINITE_CHECKED, KH_FINITE_PROVED, KH_NOT_FINITE } kh_finiteness;

const char *kh_finiteness_name(kh_finiteness finite);

enum { KH_UNKNOWN_DIMENSION = -2 };

typedef struct {
    long solutions, real, positive, singular, with_multiplicity; /* -1 where unknown or without meaning */
    long stable, orbits;                                         /* where the job asks for them */
    kh_proof_status status;
    bool has_multiplicities; /* the number of distinct isolated solutions is proved, and the multiplicity of each */
    kh_finiteness finite;
    long dimension;                /* where the solutions are not finitely many; see kh_verdict_dimension */
    double miss_probability;       /* 0 if there is no such figure */
    long open_reality, open_zeros; /* the certified solutions for which that is not proved */
    long open_signs;               /* those that would be positive if their entries of 0 were */
    kh_remarks notes;
    kh_remarks doubts;     /* of the count; there are none if it is proved */
    kh_remarks shortfalls; /* where a result is right, but not all that was asked for */
} kh_verdict;

/* Sharded evidence needs its network, and all processes must call. */
kh_verdict kh_verdict_of(kh_pool *pool, const kh_evidence *evidence, const kh_network *network);

/* Of the set of all solutions: -1 if it is empty. */
long kh_verdict_dimension(const kh_verdict *verdict);

/* Takes the counts and the status again, after the list and the proof have changed. */
void kh_verdict_recount(kh_verdict *verdict, const kh_evidence *evidence);

#endif
