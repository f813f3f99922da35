/* What the harnesses share. */
#ifndef KH_TESTS_FUZZ_FUZZ_H
#define KH_TESTS_FUZZ_FUZZ_H

#include "job/job.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reads the prefix and the bytes as a job, and builds its problem. */
static inline int fuzz_job(const char *prefix, const uint8_t *data, size_t size) {
    kh_job job = {0};
    kh_error error;
    kh_problem *problem;
    kh_text *text = kh_text_new(&job.pool);
    kh_text_add(text, prefix);
    kh_text_append(text, (const char *)data, (long)size);
    /* A job may name a file, and a fuzzer must not go reading others. */
    if (kh_source_decode(&job.source, &job.pool, "job", text->data, text->length, &error) == KH_OK &&
        !strcasestr(job.source.text, "file") && kh_job_from_source(&job, &error) == KH_OK)
        kh_job_problem(&problem, &job.pool, &job, (kh_selection){.instance = 1}, &error);
    kh_pool_clear(&job.pool);
    return 0;
}

#endif
