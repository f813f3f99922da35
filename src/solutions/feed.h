/* Passes on each solution once, as soon as it is found, however many paths, attempts and methods reach it. */
#ifndef KH_SOLUTIONS_FEED_H
#define KH_SOLUTIONS_FEED_H

#include "solutions/system.h"

typedef struct kh_feed kh_feed;
typedef kh_status kh_feed_sink(void *user, const kh_system *system, kh_solutions fresh);

kh_feed *kh_feed_new(kh_pool *pool, kh_feed_sink *sink, void *user);

/* The points must last as long as the feed. One that is too rough to be told from its neighbours has to wait. */
kh_status kh_feed_offer(kh_feed *feed, const kh_system *system, kh_solutions found);

typedef struct {
    long *at, count;
} kh_withdrawals;

/* Passes on the rest of the answer, and lists what was passed on and is not in it, by its number in the feed. */
kh_status kh_feed_finish(kh_withdrawals *withdrawn, kh_feed *feed, const kh_system *system, kh_solutions answer);

#endif
