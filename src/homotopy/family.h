/* A family is a general member with its solutions. A path from there to any other member meets no singular one on the
 * way, and so reaches all its isolated solutions (Morgan and Sommese). */
#ifndef KH_HOMOTOPY_FAMILY_H
#define KH_HOMOTOPY_FAMILY_H

#include "homotopy/homotopy.h"
#include "homotopy/hops.h"
#include "homotopy/orbits.h"

typedef struct {
    kh_start start;            /* the general member; its route has no legs, and lists the solutions */
    kh_method method;          /* that found them */
    const kh_problem *problem; /* any member, for the shape of all */
    bool is_partial;           /* the general member is one of the job's, and not of all sections of the variety */
    bool has_curve;            /* beside the general member's solutions */
    bool stopped_idle;         /* monodromy found its solutions, and knows no count of them */
    /* If not null, the members differ in these parameters, and the route lists one solution of each orbit. */
    const kh_parametric *parametric;
    kh_homotopy *homotopy;
    const kh_group *group;
    const kh_complex *values; /* of the general member */
    long count;               /* of its solutions */
} kh_family;

/* A family in parameters, as yet with no solutions. */
kh_family *kh_family_in_parameters(kh_pool *pool, const kh_parametric *parametric);

/* Takes these as the general member and its solutions. */
void kh_family_settle(kh_family *family, kh_pool *pool, const kh_orbits *general);

/* The sections between a general problem, which has these simple solutions, and any other of its shape. Null if the
 * problem has spare equations. */
kh_family *kh_family_through(kh_pool *pool, const kh_problem *general, const kh_complex *points, long count,
                             kh_context *context);

/* Where to go: to a problem, to values of the parameters, or round a loop. With none of them, nothing moves. */
typedef struct {
    const kh_problem *problem;
    const kh_complex *values;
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

/* The same for one member of a family in parameters, by further ways while solutions are missing. */
kh_status kh_family_carry(kh_fibre *fibre, kh_pool *pool, const kh_family *family, const kh_complex *values,
                          kh_context *context);

/* Monodromy in all free parameters, and the way from there to the task's plain square problem. */
kh_status kh_solve_by_loops(kh_solution_set *set, const kh_task *task);

/* Whether all the family's solutions have arrived. */
bool kh_fibre_is_full(kh_fibre fibre, const kh_family *family);

bool kh_problems_share_variety(const kh_problem *a, const kh_problem *b);

/* Whether the problem lies on the family's variety, and has equations of the same degrees and kinds. */
bool kh_family_has(const kh_family *family, const kh_problem *problem);

/* The solutions at those ends, and their radii. Those that are no simple solution of their own count as failed paths.
 */
kh_status kh_fibre_solutions(kh_solution_set *set, const kh_family *family, kh_fibre fibre, const kh_task *task);

/* The solutions of the task's member, or null unless every path has ended at a simple one of its own. */
const kh_solution_set *kh_family_solutions(const kh_family *family, kh_fibre fibre, const kh_task *task);

#endif
