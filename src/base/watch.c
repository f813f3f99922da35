#include "base/watch.h"

#include <string.h>
#include <time.h>

static _Thread_local kh_watch *current;

const char *kh_interruption_phrase(kh_interruption cause) {
    return cause == KH_OUT_OF_TIME ? "the run was interrupted at its time limit" : "the run was interrupted";
}

void kh_watch_begin(kh_watch *watch, kh_remote *remote, double reading, double limit) {
    double began = kh_seconds() - reading;
    *watch = (kh_watch){remote, limit > 0 ? began + limit : 0, .stage = "reading", .since = began, .outer = current};
    current = watch;
    kh_stage_enter("preparing");
}

void kh_watch_branch(kh_watch *watch, const kh_watch *run) {
    *watch = (kh_watch){run->remote, run->deadline, run->cause, .is_branch = true, .outer = current};
    current = watch;
}

void kh_watch_end(kh_watch *watch) {
    kh_stage_enter(NULL);
    current = watch->outer;
}

kh_watch *kh_watch_current(void) {
    return current;
}

kh_interruption kh_watch_poll(kh_watch *watch) {
    if (!watch)
        return KH_NOT_INTERRUPTED;
    if (!watch->cause && watch->remote->is_cancelled)
        watch->cause = KH_CANCELLED;
    if (!watch->cause && watch->deadline > 0 && kh_seconds() >= watch->deadline)
        watch->cause = KH_OUT_OF_TIME;
    return (kh_interruption)watch->cause;
}

/* Were the table ever full, its last stage would get the time of the further ones. */
static void book(kh_phases *phases, const char *stage, double seconds) {
    long i = 0;
    while (i < phases->count && i < KH_MAX_PHASES - 1 && strcmp(phases->stages[i], stage) != 0)
        i++;
    if (i == phases->count)
        phases->stages[phases->count++] = stage;
    phases->seconds[i] += seconds;
}

const char *kh_stage_enter(const char *stage) {
    kh_watch *watch = current;
    if (!watch || watch->is_branch)
        return NULL;
    const char *left = watch->stage;
    double now = kh_seconds();
    book(&watch->phases, left, now - watch->since);
    watch->since = now;
    if (!stage || strcmp(left, KH_FINISHING) != 0)
        watch->remote->stage = watch->stage = stage;
    return left;
}

void kh_stage_return(const char *const *outer) {
    kh_stage_enter(*outer);
}

double kh_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
