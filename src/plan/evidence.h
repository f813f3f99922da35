/* All that is known about one problem. The next step and the verdict are functions of it alone. */
#ifndef KH_PLAN_EVIDENCE_H
#define KH_PLAN_EVIDENCE_H

#include "algebraic/algebraic.h"
#include "certify/multiple.h"
#include "certify/primes.h"
#include "job/options.h"

/* What the job asks for, and the shape of its problem. */
typedef struct {
    kh_method homotopies[KH_METHOD_COUNT]; /* those that the job names, or else the one that suits it */
    long homotopy_count;
    bool names_homotopy, names_algebraic;
    bool wants_proof, wants_exact, wants_digits;
    bool is_one_of_many;  /* of a family, where a second method for each member would be too dear */
    bool is_tallied;      /* an experiment counts its isolated solutions, and says nothing of curves */
    bool is_quick;        /* one method is enough */
    bool leaves_choice;   /* of the homotopy to the plan, as a plain square problem on its own may */
    double path_work;     /* of one path, on a plain problem with terms; else 0 */
    double bezout_number; /* likewise */
    bool is_modular, is_underdetermined, is_overdetermined;
    bool suits_charts; /* one prime can bound its count in charts, and the algebraic method does not do so by the way */
    bool suits_primes; /* many primes can bound its count */
    bool insists_on_proof, wants_no_bound;
    bool needs_finiteness; /* without which its count is not proved */
    bool suits_duals;      /* its multiple points can be proved */
    bool suits_loops;      /* in its parameters: it has general ones, or symmetries */
    bool suits_shards;     /* nothing that it asks for needs all solutions in one place */
    bool suits_roots;      /* it is one polynomial, whose roots come far cheaper than by any path */
} kh_demand;

typedef struct {
    kh_method method;
    const char *skipped;   /* why, or null */
    const char *caveat;    /* why it may have missed solutions */
    const char *structure; /* that was found for it in a plain system, or null */
    kh_solution_set set;
    kh_path_records records; /* of all attempts, if they were asked for */
    int attempts;
    bool differs;      /* from the list */
    bool is_cut_short; /* by an interruption, so that it neither agrees nor differs */
    double seconds;
} kh_method_run;

/* How far the algebraic method goes. */
typedef enum {
    KH_NOT_ASKED,
    KH_COUNT_ONLY,
    KH_CHEAP_POINTS, /* by eigenvalues, or exactly if that takes little */
    KH_ALL_POINTS
} kh_algebraic_depth;

/* What was found out in order to choose a homotopy. Each search has had the allowance beside it. */
typedef struct {
    double start_allowance, level_allowance;
    bool has_start, has_level;
    kh_method method; /* of the best start system */
    double work;      /* of tracking its paths */
    long level;       /* the points of a general level */
} kh_survey;

typedef struct {
    const kh_problem *problem;
    kh_demand demand;
    kh_interruption interruption;

    kh_survey survey;
    kh_method_run runs[KH_METHOD_COUNT];
    long run_count;
    double tracking_work;

    kh_algebraic_depth depth; /* the greatest that was tried */
    int algebraic_attempts;   /* at that depth */
    bool has_algebraic;
    kh_algebraic_result algebraic;

    unsigned tried_bounds; /* a bit for each source */
    kh_proof proof;
    bool has_tried_primes;
    kh_many_primes primes;
    bool has_tried_duals;
    kh_duals duals;
    kh_solutions multiple_points; /* those of the duals */
    bool is_sharded;              /* the list is this process's share, and the counts are of all */
    bool is_polished;
    long rough; /* the solutions that lack the digits asked for */

    /* What kh_evidence_weigh makes of the runs. */
    kh_solution_set set;
    bool has_agreement, agree;
    double max_distance;
    kh_solutions unmatched;
} kh_evidence;

kh_evidence kh_evidence_new(const kh_problem *problem, kh_demand demand);
/* Null if the method has not been tried. */
const kh_method_run *kh_evidence_run(const kh_evidence *evidence, kh_method method);
/* The method's run, which is added if there is none. */
kh_method_run *kh_evidence_enter(kh_evidence *evidence, kh_method method);

/* Compares the runs, makes one list of their solutions, and counts the certified ones. */
void kh_evidence_weigh(kh_evidence *evidence, kh_pool *pool);
/* Where the bounds meet, whatever is neither certified nor has a dual space is no solution, and leaves the list. */
void kh_evidence_prune(kh_evidence *evidence, kh_pool *pool);

bool kh_evidence_is_proved(const kh_evidence *evidence);
/* Whether the algebraic side knows how many isolated solutions there are. */
bool kh_evidence_has_count(const kh_evidence *evidence);
bool kh_evidence_contradicts_count(const kh_evidence *evidence);
/* The count is proved; or a prime confirms it, and either the methods agree or every listed point is shown to solve the
 * problem. What a homotopy has lost or imagined then casts no doubt. */
bool kh_evidence_is_settled(const kh_evidence *evidence);

#endif
