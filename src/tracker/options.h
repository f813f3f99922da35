/* How carefully paths are tracked, and every threshold by which their ends are judged. The time t falls from 1 to 0. */
#ifndef KH_TRACKER_OPTIONS_H
#define KH_TRACKER_OPTIONS_H

#include <stdbool.h>

typedef enum { KH_DOUBLE, KH_DOUBLE_DOUBLE, KH_BITS_256, KH_BITS_832, KH_PRECISIONS } kh_precision;

/* Sizes are relative to the point. */
typedef struct {
    double max_contraction;    /* of Newton's first two steps, past which a step is rejected */
    double target_contraction; /* the one that a step aims at */
    double target_error;       /* of the prediction */
    double floor;              /* in doubles, the size below which a coordinate is measured absolutely */
    double reach;              /* the longest step, as a share of the distance to the nearest singularity */
    double max_step;           /* ... and as a share of the leg */
    int max_steps;             /* on one leg in one precision */
    double dormant;            /* the logarithm of a parameter that is negligible beside a start point's monomials */
    bool leaps;                /* over the stretch on which all parameters are dormant */
    bool stops_at_poles;       /* which a step may otherwise pass, to come back from infinity */
    kh_precision max_precision;
} kh_tracker_options;

/* An endgame of depth d goes down to t = 2^-d. It takes for infinite, or for singular, a solution that is larger, or
 * closer to another, than that resolves. */
typedef struct {
    double depth;           /* for each path that does not arrive */
    double max_depth;       /* for one that is still lost there */
    bool follows_diverging; /* even if no count shows that solutions are missing */
} kh_endgame_options;

typedef struct {
    kh_tracker_options tracker;
    kh_endgame_options endgame;
} kh_path_options;

/* From 0. Each attempt takes shorter steps than the last, and goes deeper. */
kh_path_options kh_attempt_options(int attempt);

/* Those of the first attempt, for a batch that is not part of a route. */
kh_tracker_options kh_tracker_options_up_to(kh_precision max_precision);

/* The least that carries an endgame to the depth. */
kh_precision kh_precision_for_depth(double depth);

/* ---- Steps ---- */

enum {
    KH_MAX_REJECTIONS = 6,  /* in a row, after which a path has stalled */
    KH_MAX_POLISHES = 4,    /* rounds of Newton's method at the end */
    KH_MAX_NOISY_STEPS = 12 /* in an endgame, whose conditioning only gets worse, with corrections that are rounding */
};

/* A rejected step is tried again at this share of its length. The error goes with the fifth power, and most miss by
 * little. */
static const double KH_FIRST_RETRY = 0.65, KH_LATER_RETRY = 0.25;

/* A step ends no nearer to a pole than this share of the distance at which it began. */
static const double KH_POLE_CLEARANCE = 0.4;

/* A dormant parameter wakes at exp(-KH_WAKING). */
static const double KH_WAKING = 4;

/* A detour leaves the leg this far before the obstacle, and passes it as far off, as a share of the time left. */
static const double KH_DETOUR_WIDTH = 0.03;

/* ---- Halting short of an end that may be singular ---- */

/* At a regular end the series converges over this share of the leg. A path that needs steps nearer than that halts. */
static const double KH_MIN_RADIUS = 1e-7;

/* So does one that stalls below this time. */
static const double KH_ENDGAME_ZONE = 0.01;

/* So does one in this zone that runs out of steps beyond doubles with a coordinate this large. It creeps along a bend
 * on its way to infinity, and more precision would make the same steps at fifty times the cost. */
static const double KH_CREEPING_ZONE = 0.1, KH_FAR_OUT = 1e4;

/* ---- Divergence: a coordinate behaves like t^v, with a valuation v below 0 ---- */

/* Valuations are read below this time. */
static const double KH_VALUATION_ZONE = 0.1;

/* Slower growth would take a winding number above 200. */
static const double KH_MIN_GROWTH = 0.005;

/* A valuation is steady if it changes by less than this share as log t changes by 1, or in a stage of the endgame. */
static const double KH_MAX_VALUATION_DRIFT = 0.1;

/* A path diverges once it is steady for so many steps, and either rounding shows or it is below this time. Until then a
 * step costs little, and may still lead to a large solution. */
enum { KH_STEADY_STEPS = 3 };
static const double KH_DIVERGENCE_ZONE = 1e-6;

/* ---- Endgames ---- */

/* The depths that double-double, 256 bits and 832 bits carry, and the factor from one endgame to the next. */
enum { KH_PLAIN_DEPTH = 64, KH_DEPTH_OF_256_BITS = 192, KH_MAX_DEPTH = 720, KH_DEEPENING = 3 };

/* Past the kernels, an endgame goes up to this many times as deep as the numbers of the job are long. */
enum { KH_MAX_HEIGHT_FACTOR = 8 };

/* A path that grows more slowly than this tries to jump to a regular end, in so many steps. The series there must
 * converge over this share of the jump. */
static const double KH_MAX_JUMP_GROWTH = 0.1, KH_MIN_JUMP_RADIUS = 0.1;
enum { KH_JUMP_STEPS = 10 };

/* One that grows faster than this has no end for Cauchy's integral to find. */
static const double KH_MAX_CAUCHY_GROWTH = 0.05;

/* A loop is back at a start when it is this near, as a share of its furthest distance from its own. */
static const double KH_LOOP_CLOSURE = 1e-5;
enum { KH_MAX_WINDING_NUMBER = 1024 };

/* ---- Ends ---- */

/* The errors that are allowed for: at a regular end, at one from Cauchy's integral, and in telling a solution of the
 * squared-up system from a true one. */
static const double KH_REGULAR_ERROR = 1e-8, KH_SINGULAR_ERROR = 1e-9, KH_SPURIOUS_ERROR = 1e-6;

/* From 256 bits on, the error of Cauchy's integral is the rounding of its sum to doubles. */
static const double KH_DEEP_ERROR = 1e-14;

/* The image of an endgame's last point is this close to its limit, or the path is left out of the boundary. */
static const double KH_BOUNDARY_ERROR = 1e-5;

/* Newton's method has left for another solution if it moves an end by more than this. */
static const double KH_MAX_NEWTON_DRIFT = 1e-4;

/* Two paths have crossed if they are this close at this time. */
static const double KH_CROSSING_DISTANCE = 1e-8, KH_CROSSING_TIME = 0.1;

/* ---- Work: for each path, the operations of one Jacobian and its factors, times the cost of the precision ---- */

static const double KH_PRECISION_COSTS[KH_PRECISIONS] = {1, 10, 300, 20000};

/* Past this much work beyond the first pass, some milliseconds, it pays to ask for a count. */
static const double KH_WORTH_A_COUNT = 5e4;

/* With short numbers, paths go past the kernels only if that takes no more than this, a few seconds. */
static const double KH_MAX_UNBOUNDED_WORK = 1e9;

/* Ends on a curve get a closer look only if their Jacobians take fewer operations than this. */
static const double KH_MAX_CURVE_WORK = 3e5;

enum {
    KH_FIRST_BATCH = 32, /* the paths that are finished before the count is looked at again; it doubles */
    KH_RETRACKINGS = 2   /* of a path that is lost or has met another, each with the options of the next attempt */
};

#endif
