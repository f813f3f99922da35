#include "solutions/feed.h"

#include "base/table.h"

/* The real part of a key falls into cells, which are fine enough to hold a few solutions among millions. */
static const double CELLS_PER_UNIT = 0x1p18;
enum { MAX_CELLS = 4 };

typedef struct {
    long solution, earlier; /* the entry before it in its cell, or -1 */
} entry;

struct kh_feed {
    kh_pool *pool;
    kh_feed_sink *sink;
    void *user;
    kh_solutions passed;
    kh_table *cells;
    long *latest, cell_count; /* the newest entry of each cell */
    entry *entries;
    long entry_count;
};

kh_feed *kh_feed_new(kh_pool *pool, kh_feed_sink *sink, void *user) {
    kh_feed feed = {pool, sink, user, .cells = kh_table_new(pool, 1)};
    return KH_COPY(pool, kh_feed, &feed, 1);
}

/* Rises with the key, so boxes that touch share a cell. It is an int for every finite double. */
static int cell_of(double key) {
    return (int)floor(asinh(key) * CELLS_PER_UNIT);
}

static bool is_passed(const kh_feed *feed, const kh_solution *solution, int cell, long width) {
    long index = kh_table_find(feed->cells, &cell);
    for (long e = index < 0 ? -1 : feed->latest[index]; e >= 0; e = feed->entries[e].earlier)
        if (kh_solutions_touch(solution, feed->passed.at + feed->entries[e].solution, width))
            return true;
    return false;
}

static void enter(kh_feed *feed, long solution, int cell) {
    long index = kh_table_add(feed->cells, &cell);
    if (index == feed->cell_count)
        KH_PUSH(feed->pool, feed->latest, feed->cell_count, -1);
    KH_PUSH(feed->pool, feed->entries, feed->entry_count, (entry){solution, feed->latest[index]});
    feed->latest[index] = feed->entry_count - 1;
}

static void add_if_fresh(kh_feed *feed, const kh_solution *solution, long width) {
    double centre = creal(solution->key.centre), reach = 2 * solution->key.radius + 0x1p-50 * fabs(centre);
    if (!isfinite(fabs(centre) + reach))
        return;
    int first = cell_of(centre - reach), last = cell_of(centre + reach);
    if (last - first >= MAX_CELLS)
        return;
    for (int cell = first; cell <= last; cell++)
        if (is_passed(feed, solution, cell, width))
            return;
    for (int cell = first; cell <= last; cell++)
        enter(feed, feed->passed.count, cell);
    KH_PUSH(feed->pool, feed->passed.at, feed->passed.count, *solution);
}

kh_status kh_feed_offer(kh_feed *feed, const kh_system *system, kh_solutions found) {
    long before = feed->passed.count;
    for (long i = 0; i < found.count; i++)
        add_if_fresh(feed, found.at + i, system->width);
    if (feed->passed.count == before)
        return KH_OK;
    return feed->sink(feed->user, system, (kh_solutions){feed->passed.at + before, feed->passed.count - before});
}

/* A cluster stands as it was passed on only if it is one simple solution on each side. */
kh_status kh_feed_finish(kh_withdrawals *withdrawn, kh_feed *feed, const kh_system *system, kh_solutions answer) {
    KH_SCRATCH(scratch);
    long passed = feed->passed.count, count = passed + answer.count;
    *withdrawn = (kh_withdrawals){0};
    if (!count)
        return KH_OK;
    kh_solutions both = kh_solutions_joined(scratch, feed->passed, answer), rest = {0};
    const long *firsts = kh_solutions_cluster(scratch, both, system->width);
    long *early = KH_NEW(scratch, long, count), *late = KH_NEW(scratch, long, count);
    for (long i = 0; i < count; i++)
        (i < passed ? early : late)[firsts[i]] += both.at[i].multiplicity;
    for (long i = 0; i < count; i++) {
        if (early[firsts[i]] == 1 && late[firsts[i]] == 1)
            continue;
        if (i < passed)
            KH_PUSH(feed->pool, withdrawn->at, withdrawn->count, i);
        else
            KH_PUSH(scratch, rest.at, rest.count, both.at[i]);
    }
    return rest.count ? feed->sink(feed->user, system, rest) : KH_OK;
}
