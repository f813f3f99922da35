/* What becomes of each path on the last leg. */
#ifndef KH_HOMOTOPY_ENDS_H
#define KH_HOMOTOPY_ENDS_H

#include "homotopy/homotopy.h"

typedef enum {
    KH_END_LOST,
    KH_END_SIMPLE,
    KH_END_SINGULAR, /* not yet told apart into the next two */
    KH_END_MULTIPLE,
    KH_END_ON_CURVE,
    KH_END_ELSEWHERE /* at infinity, a pole or a base point, or a solution of the squared-up system only */
} kh_end_kind;

typedef struct kh_end {
    kh_end_kind kind;
    kh_solution solution; /* of a multiple end, the first path of its cluster has the multiplicity and the others 0 */
    const kh_path_result *tracked; /* where the endgame starts */
    acb_srcptr last;               /* the last point of the endgame */
    bool has_crossed;              /* it may have run into another path */
    bool diverges;                 /* as far as it was followed */
    bool is_unresolved;            /* a multiple end that is too close to another end to be told from it */
    bool is_deep;                  /* its point comes from an endgame in 256 bits or more */
    double depth;                  /* to which the endgame went */
    const struct kh_end *first;    /* of its cluster, if it is multiple */
    int steps, winding_number;
    int bits; /* the most that were used */
    double valuation;
} kh_end;

typedef struct {
    kh_pool *pool;
    const kh_task *given; /* in the job's units */
    const kh_task *task;  /* in those of the start, like all that follows */
    const kh_start *start;
    kh_route route;
    bool is_squared_up;
    kh_probe *probe;
    kh_end *ends;
    kh_endgame_options endgame;
    bool seeks_boundary;
    double work;      /* done or planned, beyond the first pass */
    bool is_at_count; /* work was left undone, since no solution is missing */
} kh_last_leg;

/* Finds the ends of all paths, or of enough to meet the task's count. */
kh_status kh_ends_find(kh_last_leg *leg);

/* Tracks the chosen paths from their starts, and settles the ends of those that arrive. */
kh_status kh_ends_track(kh_last_leg *leg, const long *chosen, long count, int attempt, kh_precision max_precision);

/* Marks the paths that have halted and are one and the same. */
void kh_ends_find_crossings(kh_last_leg *leg);

/* Runs the endgame on the chosen paths, from where they halted. Past KH_MAX_DEPTH it is the unbounded one. */
kh_status kh_ends_descend(kh_last_leg *leg, const long *chosen, long count, double depth);

/* Clusters all singular ends, and tells isolated solutions from points on curves. */
void kh_ends_classify(kh_last_leg *leg);

/* Whether the end stands for an isolated solution: a simple one, or the first path of a multiple one. */
bool kh_end_is_solution(const kh_end *end);

bool kh_end_is_lost(const kh_last_leg *leg, const kh_end *end);

/* The problem's point for values of the unknowns, before it is brought to its chart. */
void kh_unknowns_to_point(kh_complex *point, const kh_complex *unknowns, const kh_problem *problem,
                          const kh_start *start);

#endif
