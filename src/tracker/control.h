/* Whether a step stands, and how long the next one is. All sizes are relative to the point. */
#ifndef KH_TRACKER_CONTROL_H
#define KH_TRACKER_CONTROL_H

#include "tracker/tracker.h"

typedef struct {
    double noise;   /* corrections below this tell nothing about convergence */
    double plateau; /* corrections below this may be rounding, in a badly conditioned system */
    double floor;   /* the size below which a coordinate is measured absolutely */
    bool persists;  /* Newton's method goes on down to the plateau */
    const kh_tracker_options *options;
} kh_tolerances;

kh_tolerances kh_tolerances_for(const kh_tracker_options *options, long parts);

/* What one round of prediction and correction measured. */
typedef struct {
    double corrections[3];          /* the first steps of Newton's method */
    double last, largest;           /* of all its steps */
    double series[KH_ORDER + 1];    /* the sizes of the Taylor coefficients at the corrected point */
    kh_complex pole;                /* the inverse of the step that would reach their nearest singularity */
    double remainder[KH_ORDER + 1]; /* from order 2, the same sizes with a simple pole there divided out */
    double valuation;               /* the least among the coordinates that are large */
    bool is_steady;                 /* one of them has a steady valuation below 0 */
} kh_reading;

/* Takes in a coordinate, by its first three Taylor coefficients in the step from a position. */
void kh_read_valuation(kh_reading *reading, const kh_complex *series, double position);

/* Positions count down from 1 at the start to 0 at the end, where they are most precise. */
typedef struct {
    double position, step;
    double lipschitz; /* of Newton's method: the second correction over the square of the first */
    double predicted; /* the model's error for the step that is being tried */
    double model_factor;
    kh_complex pole;
    double free_stretch; /* with the powers clock: how near the end no parameter is dormant any more */
    bool is_leaping;     /* over the stretch on which all of them are, so that the start point should still be good */
    double valuation;    /* at the last accepted point */
    int steps, noisy_steps, steady_steps, rejections, polishes;
} kh_stepper;

/* What comes of trying a step. */
typedef enum {
    KH_TRIAL_REJECTED,
    KH_TRIAL_ACCEPTED,
    KH_TRIAL_LAST, /* accepted, and the end is reached: the point before it is the one to fall back on */
    KH_TRIAL_ARRIVED,
    KH_TRIAL_STALLED, /* this and the next reject the step */
    KH_TRIAL_HALTED
} kh_trial;

/* The first step corrects the start point. With the powers clock, the parameters at position s are exp(-rate * s), and
 * it leaps to where the slowest wakes; if that is infinite, it has length 0. */
kh_stepper kh_stepper_start(double fastest, double slowest);
kh_trial kh_stepper_judge(kh_stepper *stepper, const kh_reading *reading, const kh_tolerances *tolerances,
                          const kh_batch *batch);

#endif
