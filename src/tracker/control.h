/* Whether a step stands, and how long the next one is. All sizes are relative to the point. */
#ifndef KH_TRACKER_CONTROL_H
#define KH_TRACKER_CONTROL_H

#include "tracker/tracker.h"

typedef struct {
    double noise;           /* corrections below this tell nothing about convergence */
    double plateau;         /* corrections below this may be rounding, in a badly conditioned system */
    double floor;           /* the size below which a coordinate is measured absolutely */
    double max_contraction; /* of the first two Newton steps */
    double target_contraction, target_error, reach, max_step;
    int max_steps;
    bool persists; /* Newton's method goes on down to the plateau */
} kh_tolerances;

kh_tolerances kh_tolerances_for(const kh_batch *batch, long parts);

/* What one round of prediction and correction measured. */
typedef struct {
    double corrections[3];          /* the first steps of Newton's method */
    double last, largest;           /* of all its steps */
    double series[KH_ORDER + 1];    /* the sizes of the Taylor coefficients at the corrected point */
    kh_complex pole;                /* the inverse of the step that would reach their nearest singularity */
    double remainder[KH_ORDER + 1]; /* from order 2, the same sizes with a simple pole there divided out */
} kh_reading;

/* Positions count down from 1 at the start to 0 at the end, where they are most precise. */
typedef struct {
    double position, step;
    double lipschitz; /* of Newton's method: the second correction over the square of the first */
    double predicted; /* the model's error for the step that is being tried */
    double model_factor;
    kh_complex pole;
    double free_stretch; /* with the powers clock: how near the end no parameter is dormant any more */
    bool is_leaping;     /* over the stretch on which all of them are, so that the start point should still be good */
    int steps, noisy_steps, rejections, polishes;
} kh_stepper;

typedef enum {
    KH_STEP_REJECTED,
    KH_STEP_ACCEPTED,
    KH_STEP_LAST, /* accepted, and the end is reached: the point before it is the one to fall back on */
    KH_STEP_ARRIVED,
    KH_STEP_STALLED, /* this and the next reject the step */
    KH_STEP_HALTED
} kh_verdict;

/* The first step corrects the start point. With the powers clock, the parameters at position s are exp(-rate * s), and
 * it leaps to where the slowest wakes; if that is infinite, it has length 0. */
kh_stepper kh_stepper_start(double fastest, double slowest);
kh_verdict kh_stepper_judge(kh_stepper *stepper, const kh_reading *reading, const kh_tolerances *tolerances,
                            const kh_batch *batch);

#endif
