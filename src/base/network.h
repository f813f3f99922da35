/* Collective operations on the processes of a network. Each is called by all at the same point. */
#ifndef KH_BASE_NETWORK_H
#define KH_BASE_NETWORK_H

#include "base/text.h"

/* Sends each process its text, and returns all that were sent to this one, by their ranks. */
kh_text *kh_network_exchange(kh_pool *pool, const kh_network *network, kh_text *const *out);

/* A text for each process. */
kh_text **kh_network_texts(kh_pool *pool, const kh_network *network);

/* The bytes of every process, one after another. They are as many on each. */
const void *kh_network_gather(kh_pool *pool, const kh_network *network, const void *bytes, size_t count);

/* Replaces each number by its sum over the processes. */
void kh_network_sum(const kh_network *network, long *const *numbers, long count);

#endif
