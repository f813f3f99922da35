#include "job/nudge.h"

#include "base/checkpoint.h"
#include "job/token.h"

/* Shorter decimals, such as 0.25, are mostly meant exactly. */
enum { LEAST_DIGITS = 3 };

typedef struct {
    kh_pool *pool;
    uint64_t seed;
    long count;
} nudger;

static void add_number(kh_text *text, nudger *state, const kh_token *token) {
    int length = (int)(token->end - token->start), mantissa = (int)strspn(token->start, "0123456789.");
    const char *point = memchr(token->start, '.', mantissa), *first = token->start + strspn(token->start, "0.");
    if (!point || token->start + mantissa - first - (point > first) < LEAST_DIGITS) {
        kh_text_append(text, token->start, length);
        return;
    }
    kh_random random = kh_random_stream(kh_digest(state->seed, token->start, length), 0);
    long places = token->start + mantissa - point - 1, shift = 30 + (long)kh_random_below(&random, 20);
    kh_text_printf(text, "(%.*s %c %ld%.*s/10^%ld)", length, token->start, "+-"[kh_random_below(&random, 2)], shift,
                   length - mantissa, token->start + mantissa, places + 2);
    state->count++;
}

static kh_node *nudged(nudger *state, const kh_node *node) {
    kh_node *copy = KH_COPY(state->pool, kh_node, node, 1);
    copy->items = KH_NEW(state->pool, kh_node *, node->count);
    for (long i = 0; i < node->count; i++)
        copy->items[i] = nudged(state, node->items[i]);
    if (node->kind != KH_SCALAR)
        return copy;
    kh_text *text = kh_text_new(state->pool);
    const char *done = node->text;
    for (kh_token token = kh_token_read(done); token.kind != KH_TOKEN_END; token = kh_token_read(token.end)) {
        if (token.kind != KH_TOKEN_NUMBER)
            continue;
        kh_text_append(text, done, token.start - done);
        add_number(text, state, &token);
        done = token.end;
    }
    kh_text_add(text, done);
    return memcpy(copy, kh_scalar_new(state->pool, NULL, KH_NOWHERE, text->data, text->length), sizeof *copy);
}

static void release_job(void *job) {
    kh_pool_clear(&((kh_job *)job)->pool);
}

const kh_job *kh_job_nudged(kh_pool *pool, const kh_job *job, uint64_t seed) {
    nudger state = {pool, seed, 0};
    kh_job *copy = kh_pool_objects(pool, 1, sizeof *copy, release_job);
    const kh_node *parameters = kh_node_get(job->root, "parameters");
    *copy = *job;
    copy->pool = (kh_pool){0};
    copy->sweep = (kh_sweep){0};
    copy->equations = nudged(&state, job->equations);
    if (parameters && kh_job_read_parameters(copy, nudged(&state, parameters), NULL) != KH_OK)
        return NULL;
    return state.count ? copy : NULL;
}
