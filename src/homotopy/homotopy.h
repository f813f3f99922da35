/* What all the homotopy methods share. Each of them solves one general section of the variety, in its own way. From
 * there a linear homotopy leads to the problem's equations (Burr, Sottile and Walker, Proposition 1). */
#ifndef KH_HOMOTOPY_HOMOTOPY_H
#define KH_HOMOTOPY_HOMOTOPY_H

#include "problem/scaling.h"
#include "solutions/task.h"
#include "tracker/route.h"

/* Unknowns that fill a part of the matrix only, so that up to two Schubert conditions hold of themselves. */
typedef struct {
    const long *entries; /* as the problem's cell */
    long unknowns;
    const kh_number *basis; /* the rotation that it goes with */
    long absorbed[2];       /* those conditions, or -1 */
} kh_skew_cell;

/* As many equations as the variety has dimensions. The unknowns are the problem's variables. */
typedef struct {
    kh_polys forms;
    kh_polys arguments; /* of the forms, in the unknowns; if there are none, the problem's coordinates */
    kh_number **frames; /* for each Schubert condition, if they are kept apart; they act on the cell, unrotated */
    const kh_number *rotation;   /* if not null, the unknowns X stand for the plane [I | X] times this */
    const kh_expression **typed; /* if not null: for each form, as in kh_equation */
    const kh_number *offsets;    /* if not null, the section is the target plus these constants, and has no forms */
    const kh_skew_cell *cell;    /* if not null, it takes the place of the problem's */
} kh_section;

typedef enum {
    KH_AS_FORMS,      /* in the coordinates, squared up within their degrees */
    KH_AS_CONDITIONS, /* the same, but Schubert conditions keep their frames */
    KH_AS_POLYNOMIALS /* in the unknowns, with those of the variety, as a plain system */
} kh_target_style;

typedef struct {
    kh_route route; /* to the solutions of the section */
    kh_section section;
    kh_polys fixed; /* further equations, the same all the way */
    kh_target_style style;
    const kh_number *rotation; /* of the target */
    const kh_scaling *scaling; /* if not null, all of the start is in these units */
    const long *magnitudes;    /* if not null, the target's equations are divided by 2 to these, and not normalised */
    uint64_t seed;             /* for the squaring up */
    bool stays_on_variety;     /* so a path that diverges ends on the boundary */
    long paths;                /* the start points, where the route no longer shows them */
    long missing;              /* solutions of the section that were not found */
    double stable_volume;      /* of a plain target, if the method came by it */
    const char *caveat;        /* why the section may have more solutions */
} kh_start;

static inline const long *kh_section_cell(const kh_section *section, const kh_problem *problem) {
    return section->cell ? section->cell->entries : problem->cell;
}

static inline long kh_section_unknowns(const kh_section *section, const kh_problem *problem) {
    return section->cell ? section->cell->unknowns : problem->variables->size;
}

/* Sets the style, the units and the random choices, and returns the task in those units, without its system. A
 * Grassmannian gets a rotation if `general_chart` asks for one. */
const kh_task *kh_start_init(kh_start *start, kh_pool *pool, const kh_task *task, kh_target_style style,
                             bool general_chart);

/* The problem's equations as a square section. `is_squared_up` tells whether it may have further solutions. */
kh_section kh_target_section(bool *is_squared_up, kh_pool *pool, const kh_problem *problem, const kh_start *start);

/* Random combinations, `count` of them: the first polynomials of the highest degree, each plus multiples of the rest.
 * With a `linear` form, powers of it keep them homogeneous. */
kh_polys kh_square_up(kh_pool *pool, kh_polys polys, long count, const kh_poly *linear, kh_random *random);

/* From one section at time 1 to the other at time 0. */
kh_homotopy *kh_section_homotopy(kh_pool *pool, const kh_problem *problem, const kh_section *from, const kh_section *to,
                                 kh_polys fixed);

/* The same for plain systems. */
kh_homotopy *kh_linear_homotopy(kh_pool *pool, kh_polys from, kh_polys to);

/* The same terms with random complex coefficients. */
kh_poly *kh_poly_randomised(kh_pool *pool, const kh_poly *f, kh_random *random);
/* A general combination of the powers of a block's coordinates. They have the base locus of all its forms of that
 * degree, so they give a section with as many solutions. */
kh_poly *kh_general_powers(kh_pool *pool, const kh_ring *ring, kh_block block, long degree, kh_random *random);
kh_number *kh_random_numbers(kh_pool *pool, long count, kh_random *random);

/* Tracks the route now, so that many problems can be reached from its ends. */
kh_status kh_start_settle(kh_start *start, kh_pool *pool, const kh_task *task);

/* Tracks all paths to the task's problem, and again with shorter steps those that were lost or that met. */
kh_status kh_homotopy_solve(kh_solution_set *set, const kh_start *start, const kh_task *task);

typedef struct {
    bool afresh;    /* a random member of the family; else the same equations times random phases */
    bool moves_all; /* of the Schubert conditions; else only the forms move, or without any the lightest condition */
} kh_variation;

kh_section kh_section_varied(kh_pool *pool, const kh_problem *problem, const kh_section *section, kh_variation how,
                             kh_random *random);

/* Adds solutions of the start's section by monodromy, until there are `expected`, or if that is negative until several
 * loops in a row find none. Only the first `unknowns` of the route's ends are kept. The task is in the start's units.
 */
kh_status kh_monodromy_fill(kh_start *start, kh_pool *pool, long expected, const kh_task *task);

/* The monodromy method, from one solution of a section that is made to fit it. */
kh_status kh_monodromy_start(kh_start *start, kh_pool *pool, long expected, const kh_task *task);

#endif
