/* The state of solving one problem. */
#ifndef KH_SOLVE_SOLVING_H
#define KH_SOLVE_SOLVING_H

#include "solve/solve.h"

typedef struct {
    kh_pool *pool;
    kh_solver *solver;
    kh_answer *answer;
    kh_task task;
    kh_task tracking;     /* the same, or for a problem with too few equations a general slice of it */
    double stable_volume; /* from a polyhedral homotopy, or -1 */
    double tracking_work;
    kh_algebraic_result *early; /* a count modulo a prime, if a homotopy has asked for it */
    unsigned tried_bounds;      /* a bit for each source */
} kh_solving;

/* One more attempt of a homotopy method, whose simple solutions join those of the earlier ones. */
kh_status kh_run_homotopy(kh_solving *state, kh_method_run *run);

/* The homotopy methods that the job names, or the one that suits it, each tried again while it loses paths. */
kh_status kh_run_homotopies(kh_solving *state);

/* `run` is null if the method only serves the proof, or guards a homotopy that the job names alone. */
kh_status kh_run_algebraic(kh_solving *state, kh_method_run *run, bool is_required);

/* Compares the methods and sets the answer's solutions. */
void kh_compare_runs(kh_solving *state);
kh_status kh_prove(kh_solving *state);
kh_status kh_find_base_locus(kh_solving *state);
kh_method_run *kh_add_run(kh_solving *state, kh_method method);

enum { KH_MAX_ATTEMPTS = 3 };

#endif
