/* From an approximation to a box: Newton's method and Krawczyk's test, in doubles and then in Arb. */
#ifndef KH_SOLUTIONS_REFINE_H
#define KH_SOLUTIONS_REFINE_H

#include "base/context.h"
#include "problem/gap.h"
#include "solutions/system.h"

typedef enum {
    KH_UNREFINED, /* no simple zero was found near it; the solution is as it was */
    KH_REFINED,
    KH_EXCLUDED /* a simple zero of the square system that is a pole, a base point, or fails another equation */
} kh_refinement;

/* For solutions in their charts. With `digits`, each gets `precise` to that many. The pool owns the precise points. */
kh_status kh_refine(kh_refinement *outcomes, kh_solutions list, kh_pool *pool, const kh_system *system, long digits,
                    kh_context *context);

/* Refines further the solutions whose boxes leave it open whether they are real, or whether an entry is 0. False if
 * there are none. */
bool kh_decide_signs(kh_solutions list, kh_pool *pool, const kh_system *system, long digits, kh_context *context);

typedef struct {
    long digits;
    long search_bits; /* the precision up to which an open sign is pursued */
    kh_gap gap;
} kh_accuracy;

/* For one solution. The first is true if doubles were enough. */
bool kh_refine_in_doubles(kh_probe *probe, kh_solution *solution);
kh_refinement kh_refine_in_balls(kh_probe *probe, kh_solution *solution, acb_ptr precise, const kh_accuracy *goal);

/* Of the square system at a solution's doubles, in the maximum norm. Its equations have coefficients up to about 1. */
typedef struct {
    double residual, inverse_condition;
} kh_quality;

kh_quality kh_probe_quality(kh_probe *probe, const kh_solution *solution);

/* The relative radius, in bits, that stands for what double precision gives: a box is far wider than the error. */
enum { KH_PLAIN_ACCURACY = 26 };

/* A box is this many times as wide as Newton's step, and grows so many times before the test gives up. */
enum { KH_BOX_MARGIN = 8, KH_BOX_ATTEMPTS = 3 };

#endif
