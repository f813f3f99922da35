/* The policy: what to do next. It solves nothing and reads no clock, so a test can hand it any evidence. */
#ifndef KH_PLAN_PLAN_H
#define KH_PLAN_PLAN_H

#include "plan/evidence.h"

typedef enum {
    KH_FIND_START,  /* the start system with the least work */
    KH_COUNT_LEVEL, /* the points that monodromy would have to find */
    KH_PASS_OVER,   /* the homotopy is not worth running */
    KH_TRACK,       /* one more attempt of a homotopy */
    KH_REPLACE,     /* the homotopy that the solver chose gives way to another */
    KH_BOUND,       /* an upper bound from one source */
    KH_ELIMINATE,   /* the algebraic method */
    KH_MANY_PRIMES, /* an upper bound that is the count itself */
    KH_DUALS,       /* the dual spaces of the multiple points */
    KH_POLISH,      /* digits and signs of the solutions that stand */
    KH_FINISH
} kh_action;

typedef struct {
    kh_action action;
    kh_method method;
    kh_bound_source source;
    kh_algebraic_depth depth;
    double work; /* the allowance, as in kh_budget */
} kh_step;

/* The thresholds of the plan. */
typedef struct {
    double first_turn; /* of the searches for a start system and for the count of a level, which take turns */
    double last_turn;  /* each turn is four times the last; after this one, the start system gets all that it needs */
    double vast_job;   /* from which monodromy in the parameters is preferred, though no count may stop it */
    double member_primes;   /* for one of many problems */
    double small_job;       /* tracking that is not worth a search for anything better */
    double level_share;     /* of the work of tracking, for the count of a level */
    double monodromy_paths; /* that monodromy tracks for each point, in the work of one from a start system */
    double far_dearer;      /* a second method that takes this many times the check's allowance is left out */
    double bound;           /* for one root count */
    double late_bound;      /* for a mixed volume after the degree of a Khovanskii basis, which it seldom beats */
    double early_count;     /* for a count that lets a homotopy stop, unless its own work is more */
    double max_early_count; /* since its memory grows with its work: this much takes some 300 MiB */
    double curve_check;     /* beside a proved count, a prime can only add that there is a curve too */
    double check;           /* for a cross-check, beyond the work of the homotopy */
    double unproved_check;  /* the same where no proof stands in for it */
    double repair;          /* for exact points, where the answer is open */
    double primes;          /* for a proof by many primes, beyond the work of the homotopy */
    double recording;       /* a trace and its first replays take this many times the work of a count */
    double duals;           /* for the proof of multiplicities, and again for the exact points that it needs */
    double few_lost;        /* up to this share of lost paths, another attempt is likelier to help than a count */
    int attempts;           /* of one homotopy */
} kh_allowances;

extern const kh_allowances kh_default_allowances;

kh_step kh_plan_next(const kh_evidence *evidence, const kh_allowances *allowances);

/* For the count that a homotopy asks for, in order to stop at it. */
double kh_early_count_allowance(const kh_evidence *evidence, const kh_allowances *allowances);

#endif
