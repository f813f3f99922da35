/* The watch over one run: the stage that it is in, the time that each has taken, and whether it must stop.
 *
 * The run owns its watch. For the length of a command its thread holds a pointer to it, so that code which has no more
 * than a budget can be stopped too. Nothing outlasts the command, and no other run sees it.
 *
 * Once a run is interrupted, every budget is spent and every path stalls. So what a computation returns from then on
 * says nothing about the problem: whoever draws a conclusion from it must ask kh_is_interrupted first. */
#ifndef KH_BASE_WATCH_H
#define KH_BASE_WATCH_H

#include "base/error.h"

#include <stdatomic.h>

typedef enum { KH_NOT_INTERRUPTED, KH_CANCELLED, KH_OUT_OF_TIME } kh_interruption;

/* The start of a sentence, such as "the run was interrupted". */
const char *kh_interruption_phrase(kh_interruption cause);

/* What other threads and signal handlers may touch. */
typedef struct {
    atomic_bool is_cancelled;
    _Atomic(const char *) stage;
} kh_remote;

enum { KH_MAX_PHASES = 24 };

typedef struct {
    const char *stages[KH_MAX_PHASES];
    double seconds[KH_MAX_PHASES];
    long count;
} kh_phases;

typedef struct kh_watch {
    kh_remote *remote;
    double deadline;  /* by kh_seconds; 0 for none */
    atomic_int cause; /* a kh_interruption, which stays once it is seen */
    bool is_branch;
    bool is_agreed; /* all processes of the team know of it */
    kh_phases phases;
    const char *stage;
    double since;
    struct kh_watch *outer; /* of a run whose callback started this one */
} kh_watch;

/* The run has spent `reading` seconds on its job already. They count towards the limit, which is 0 for none. */
void kh_watch_begin(kh_watch *watch, kh_remote *remote, double reading, double limit);
void kh_watch_end(kh_watch *watch);

/* Gives a thread a watch of its own, which stops when the run does and books no time to it. */
void kh_watch_branch(kh_watch *watch, const kh_watch *run);

/* Null outside a command, and on the threads that a command starts: those must be handed the watch. */
kh_watch *kh_watch_current(void);

/* For any thread. A null watch is never interrupted. */
kh_interruption kh_watch_poll(kh_watch *watch);

static inline bool kh_is_interrupted(void) {
    return kh_watch_poll(kh_watch_current()) != KH_NOT_INTERRUPTED;
}

/* Books the time so far, and returns the stage that is left. The name must be a literal. KH_FINISHING is never
 * left. */
const char *kh_stage_enter(const char *stage);
void kh_stage_return(const char *const *outer);

/* The rest of the scope is this stage, but for the stages within it. */
#define KH_STAGE(stage) \
    __attribute__((cleanup(kh_stage_return), unused)) const char *const outer_stage = kh_stage_enter(stage)

/* For reports and the time limit only. */
double kh_seconds(void);

#endif
