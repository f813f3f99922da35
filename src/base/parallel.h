/* Independent pieces of work on several threads. */
#ifndef KH_BASE_PARALLEL_H
#define KH_BASE_PARALLEL_H

typedef void kh_piece_work(void *subject, long index);

/* Ends the threads that wait for this one's next loop. A child of `fork` would wait for them for ever. */
void kh_threads_release(void);

/* Does each piece once, in any order. A piece may use FLINT and Arb, whose caches on the other threads are freed. */
void kh_parallel(long count, int threads, kh_piece_work *work, void *subject);

#endif
