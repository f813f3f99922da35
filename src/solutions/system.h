/* A problem's square system as tapes, and what they can tell about a point. */
#ifndef KH_SOLUTIONS_SYSTEM_H
#define KH_SOLUTIONS_SYSTEM_H

#include "interval/compensated.h"
#include "problem/parametric.h"
#include "problem/square.h"
#include "solutions/solutions.h"

/* The stages of the tape for Newton's method, and of the one for checks. */
enum { KH_EQUATIONS, KH_SLOPES };
enum { KH_KEY, KH_COORDINATES, KH_GUARDS, KH_RESIDUALS };

typedef struct {
    const kh_problem *problem;
    kh_square square;
    long width, height, pole_count;
    bool is_real;
    const kh_tape *newton, *checks;
    const kh_disc *constants;
    const kh_compensated *fine_constants;
} kh_system;

kh_system *kh_system_new(kh_pool *pool, const kh_problem *problem);

/* One system for all real members of a square family, for work in doubles. See kh_probe_place. */
kh_system *kh_system_parametric(kh_pool *pool, const kh_parametric *parametric);

/* Writes the equations of a Schubert condition, for a plane that is already times the frame. Returns the guard. */
kh_wire kh_schubert_wires(kh_wire *equations, kh_wire_matrix *plane, const kh_problem *problem,
                          const kh_schubert *condition);

/* Whether a zero of the square system may still be no solution. */
bool kh_system_has_guards(const kh_system *system);

/* One thread's room to evaluate the system. */
typedef struct {
    const kh_system *system;
    kh_disc *newton_slots, *check_slots, *inverse, *values, *jacobian;
    kh_disc *wide; /* the box on which the Jacobian was last taken for Newton's method */
    kh_compensated *fine_slots;
    kh_complex *matrix;
    double *radii, *image, *offsets; /* of Krawczyk's test, whose first terms are the offsets */
    double *steps;                   /* the moduli of the latest Newton step */
    long *free;
} kh_probe;

kh_probe *kh_probe_new(kh_pool *pool, const kh_system *system);

/* Chooses the member, by the values of all the job's parameters. */
void kh_probe_place(kh_probe *probe, const kh_parametric *parametric, const kh_number *values);

/* Does `count` pieces of work, on threads if there are more than `grain`. Each thread makes its own probe, which keeps
 * them from sharing cache lines. */
typedef void kh_probe_work(void *subject, kh_probe *probe, long index);
void kh_probe_each(const kh_system *system, long count, long grain, int threads, kh_probe_work *work, void *subject);

/* Evaluates the checks up to `stage` on the solution's box. */
void kh_probe_check(kh_probe *probe, const kh_solution *solution, long stage);

static inline kh_disc kh_probe_output(const kh_probe *probe, long stage, long index) {
    return probe->check_slots[probe->system->checks->stages[stage].outputs[index]];
}

/* Tells whether output `index` of a stage of the checks is certainly not zero. */
typedef bool kh_nonzero_test(const void *subject, long stage, long index);
bool kh_probe_is_nonzero(const void *probe, long stage, long index);

/* Off the poles and the base locus. */
bool kh_system_is_clear(const kh_system *system, kh_nonzero_test *is_nonzero, const void *subject);

/* In the open cell of every Schubert condition, where the square system implies all its forms. */
bool kh_system_is_in_cells(const kh_system *system, kh_nonzero_test *is_nonzero, const void *subject);

/* Some equation of the problem certainly fails. */
bool kh_system_rejects(const kh_system *system, kh_nonzero_test *is_nonzero, const void *subject);

/* Brings a projective point or a plane, and its precise form, to the chart of its largest coordinate. */
void kh_probe_normalise(kh_probe *probe, kh_solution *solution);
void kh_probe_set_key(kh_probe *probe, kh_solution *solution);

#endif
