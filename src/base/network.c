#include "base/network.h"

kh_text **kh_network_texts(kh_pool *pool, const kh_network *network) {
    kh_text **texts = KH_NEW(pool, kh_text *, network->size);
    for (int r = 0; r < network->size; r++)
        texts[r] = kh_text_new(pool);
    return texts;
}

kh_text *kh_network_exchange(kh_pool *pool, const kh_network *network, kh_text *const *out) {
    KH_SCRATCH(scratch);
    int *out_bytes = KH_NEW(scratch, int, 3L * network->size), *in_bytes = out_bytes + network->size,
        *one = in_bytes + network->size;
    kh_text *all = kh_text_new(scratch), *in = kh_text_new(pool);
    for (int r = 0; r < network->size; r++) {
        out_bytes[r] = (int)out[r]->length;
        one[r] = sizeof(int);
        kh_text_append(all, out[r]->data, out[r]->length);
    }
    network->exchange(network->user, out_bytes, one, in_bytes, one);
    for (int r = 0; r < network->size; r++)
        in->length += in_bytes[r];
    in->data = kh_pool_grow(pool, in->data, in->length, 1);
    network->exchange(network->user, all->data, out_bytes, in->data, in_bytes);
    return in;
}

const void *kh_network_gather(kh_pool *pool, const kh_network *network, const void *bytes, size_t count) {
    KH_SCRATCH(scratch);
    kh_text **out = kh_network_texts(scratch, network);
    for (int r = 0; r < network->size; r++)
        kh_text_append(out[r], bytes, (long)count);
    return kh_network_exchange(pool, network, out)->data;
}

void kh_network_sum(const kh_network *network, long *const *numbers, long count) {
    KH_SCRATCH(scratch);
    long *own = KH_NEW(scratch, long, count);
    for (long i = 0; i < count; i++) {
        own[i] = *numbers[i];
        *numbers[i] = 0;
    }
    const long *all = kh_network_gather(scratch, network, own, count * sizeof *own);
    for (long e = 0; e < network->size * count; e++)
        *numbers[e % count] += all[e];
}
