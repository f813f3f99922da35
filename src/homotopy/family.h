/* A family is a general member with its solutions. A path from there to any other member meets no singular one on the
 * way, and so reaches all its isolated solutions (Morgan and Sommese). */
#ifndef KH_HOMOTOPY_FAMILY_H
#define KH_HOMOTOPY_FAMILY_H

#include "homotopy/homotopy.h"

typedef struct {
    kh_start start;            /* the general member; its route has no legs, and lists the solutions */
    kh_method method;          /* that found them */
    const kh_problem *problem; /* any member, for the shape of all */
    /* If not null, the equations with their parameter as the time. They stand for the start's section at `value`. */
    kh_homotopy *homotopy;
    kh_complex value;
} kh_family;

/* Where to go: to a problem, which has that value of the parameter, or round a loop. With neither, nothing moves. */
typedef struct {
    const kh_problem *problem;
    kh_complex value;
    kh_homotopy *out, *back;
} kh_member;

/* The unknowns at the ends of those paths to one member that arrived. */
typedef struct {
    kh_complex *points;
    long count;
} kh_fibre;

/* Moves the solutions to each member, in one loop that threads, ranks and checkpoints share. There are no endgames. */
kh_status kh_family_move(kh_fibre *fibres, kh_pool *pool, const kh_family *family, const kh_member *members, long count,
                         int attempt, kh_context *context);

/* One solution on its way between two values of the parameter. Its point is replaced by the end, if it arrives. */
typedef struct {
    kh_complex *point;
    kh_complex from, to;
    bool has_arrived;
} kh_hop;

/* The same loop for a family with a parameter, where each solution has a way of its own between general members. */
kh_status kh_family_hop(kh_hop *hops, long count, const kh_family *family, kh_context *context);

bool kh_problems_share_variety(const kh_problem *a, const kh_problem *b);

/* Whether the problem lies on the family's variety, and has equations of the same degrees and kinds. */
bool kh_family_has(const kh_family *family, const kh_problem *problem);

/* The solutions of the task's member, or null unless every path has ended at a simple one of its own. */
const kh_solution_set *kh_family_solutions(const kh_family *family, kh_fibre fibre, const kh_task *task);

#endif
