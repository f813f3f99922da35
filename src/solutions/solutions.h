/* What a method finds, whichever it is. */
#ifndef KH_SOLUTIONS_SOLUTIONS_H
#define KH_SOLUTIONS_SOLUTIONS_H

#include "interval/disc.h"
#include "interval/hurwitz.h"
#include "problem/problem.h"

typedef enum {
    KH_APPROXIMATE, /* the radii are estimates */
    KH_ISOLATED,    /* the box holds one simple zero of the square system */
    KH_CERTIFIED    /* ... and that is a solution of the problem */
} kh_standing;

/* What some jobs ask about each solution, beside its place. */
typedef struct {
    kh_complex objective;
    kh_stability stability;
    long orbit, branch; /* from 1; 0 for none */
} kh_traits;

typedef struct {
    kh_complex *point;  /* kh_problem_width numbers, in the chart */
    double *radii;      /* discs about them that hold the solution */
    acb_ptr precise;    /* if not null, the point in more precision; the radius of its real parts is that of its box */
    fmpq *rational;     /* if not null, the point exactly */
    kh_disc key;        /* a general function of the solution that does not depend on the chart */
    kh_disc second_key; /* another, or 0: among many thousands of solutions, some agree in one by chance */
    kh_traits *traits;  /* null unless the job asks for any */
    long chart, multiplicity;
    kh_standing standing;
    bool is_real;
    bool is_exact; /* a point of a representation that was substituted exactly */
    /* What a box leaves open: that a solution of a complex problem is real, or that its entries of 0 are exactly so. */
    bool may_be_nonreal, may_be_nonzero;
} kh_solution;

typedef struct {
    kh_solution *at;
    long count;
} kh_solutions;

kh_solution kh_solution_new(kh_pool *pool, long width);
kh_solution kh_solution_copy(kh_pool *pool, const kh_solution *solution, long width);

/* Its own, which are made if it has none. */
kh_traits *kh_solution_traits(kh_solution *solution, kh_pool *pool);

/* Balls that hold it, as far as its standing says. */
acb_ptr kh_solution_balls(kh_pool *pool, const kh_solution *solution, long width);

/* The precision to which such balls are given, and some bits to spare. */
long kh_working_bits(acb_srcptr balls, long count);

/* Sets the radii to an estimate of the error, clears what lies within them of 0, and judges reality by them. */
void kh_solution_estimate(kh_solution *solution, long width, double relative, double absolute);

/* Takes the balls as the precise point, and the nearest doubles as the plain one. */
void kh_solution_set_precise(kh_solution *solution, acb_ptr precise, long width);
/* These two look at the precise point, if there is one: doubles can underflow. */
bool kh_solution_entry_is_zero(const kh_solution *solution, long index);
bool kh_solution_is_positive(const kh_solution *solution, const kh_problem *problem);
/* The midpoint's parts are below 2 to this power. Very negative for 0. */
long kh_ball_exponent(const acb_t ball);
/* The largest real or imaginary part in size. */
double kh_largest_part(const kh_complex *point, long width);
/* False only if the boxes are disjoint. */
bool kh_solutions_touch(const kh_solution *a, const kh_solution *b, long width);

/* For each solution, the first of those that it is linked to by touching boxes. Takes n log n steps. */
long *kh_solutions_cluster(kh_pool *pool, kh_solutions list, long width);

kh_solutions kh_solutions_joined(kh_pool *pool, kh_solutions first, kh_solutions second);
/* Keeps the first of each cluster. */
void kh_solutions_merge(kh_solutions *list, long width);

/* Real solutions first, and then by their keys. */
void kh_solutions_sort(kh_solutions *list);

typedef struct {
    kh_solutions solutions;
    kh_solutions boundary; /* points of X, as their coordinates with the largest of each block 1 */
    bool is_positive_dimensional;
    /* The algebraic method may know these and not the points. */
    bool is_counted_only;
    long distinct, with_multiplicity, boundary_count;
    long paths, failed_paths, diverging_paths;
    bool stopped_at_count; /* an independent count or a bound was met, and further work on the paths left undone */
    bool stopped_idle;     /* monodromy's loops found nothing new, and it knew no count */
    long unfinished_paths; /* those whose end is not known for that reason */
    kh_complex *trace;     /* KH_TRACED_PATHS paths at most, at KH_TRACE_SAMPLES times, each a point */
    long traced_paths;
} kh_solution_set;

enum { KH_TRACED_PATHS = 48, KH_TRACE_SAMPLES = 60 };

/* Sets the counts from the lists. */
void kh_solution_set_tally(kh_solution_set *set);

typedef struct {
    bool agree;
    double max_distance;
    long *unmatched; /* numbers in the first set, and then in the second counted on from the first */
    long unmatched_count;
    kh_solutions strays; /* the certified solutions of the second set that touch none of the first */
} kh_comparison_result;

/* Point by point and with multiplicities, or by the counts if that is all that one of them has. */
kh_comparison_result kh_solution_sets_compare(kh_pool *pool, const kh_solution_set *a, const kh_solution_set *b,
                                              long width);

#endif
