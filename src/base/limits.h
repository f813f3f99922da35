/* The stated limits; docs/limits.md lists them. */
#ifndef KH_BASE_LIMITS_H
#define KH_BASE_LIMITS_H

#include "base/libraries.h"
#include "base/watch.h"

#define KH_MAX_FILE_BYTES (64L << 20)
#define KH_MAX_CERTIFICATE_BYTES (16L << 30)
#define KH_MAX_NESTING 200
#define KH_MAX_ANCHORS 1000
#define KH_MAX_ALIASED_BYTES (4L << 20)
#define KH_MAX_EXPONENT 100000
#define KH_MAX_DIGITS 10000L
#define KH_MAX_NUMBER_BITS 1000000
#define KH_MAX_TERMS 2000000
#define KH_MAX_TERM_ENTRIES 5e7 /* terms times variables */
#define KH_MAX_VARIABLES 500L
#define KH_MAX_COORDINATES 2000L
#define KH_MAX_EQUATIONS 100000L
#define KH_MAX_REPEATS 1000L
#define KH_MAX_STEPS 2000000 /* of loops, sums and matrices */
#define KH_MAX_DEFINITIONS 20000
#define KH_MAX_SWEEP_POINTS 1000000L
#define KH_MAX_THREADS 1024L
#define KH_MAX_SECONDS 1e9

#define KH_SPELLED(limit) KH_QUOTED_(limit)
#define KH_QUOTED_(digits) #digits

/* The limits on work, which a flag can raise. */
typedef struct {
    double paths;
    double matrix_bytes, bytes; /* the second is all the memory, which no flag raises */
    struct kh_budget
        *endgames; /* if not null, for work that nobody asked for: a homotopy gives up once this is spent */
} kh_limits;

kh_limits kh_default_limits(void);
kh_status kh_limit_paths(const kh_limits *limits, double paths, kh_error *error);

/* To be asked before so many solutions of so many bytes each are made. */
kh_status kh_limit_solutions(const kh_limits *limits, double count, double bytes, kh_error *error);

/* To be asked before a matrix of 8-byte words is allocated. */
kh_status kh_limit_matrix(const kh_limits *limits, double rows, double columns, kh_error *error);

/* An allowance of work, in operations that take about a nanosecond. It never reads the clock, so a run that gives up
 * does so on every machine. */
typedef struct kh_budget {
    double left;
} kh_budget;

#define KH_UNLIMITED ((kh_budget){INFINITY})

/* False once the budget is spent. An interruption spends it all. */
static inline bool kh_budget_spend(kh_budget *budget, double work) {
    budget->left = kh_is_interrupted() ? -1 : budget->left - work;
    return budget->left >= 0;
}

#endif
