/* The library guards its inputs and outputs as the command does. */
#include "support.h"

#include "base/file.h"

#include <unistd.h>

static const char JOB[] = "equations: [x^2 - 2]\nfield: rational\n";

static void compose(kh_text *text, const void *content) {
    kh_text_add(text, content);
}

static kh_status run_with(kh_result **result, const char *path, const char *const *settings) {
    kh_job *job;
    assert_int_equal(kh_job_read_file(&job, path, NULL), KH_OK);
    for (; *settings; settings += 2)
        assert_int_equal(kh_job_set(job, settings[0], settings[1], NULL), KH_OK);
    kh_status status = (strcmp(settings[-2], "matrix") == 0 ? kh_inspect : kh_run)(result, job, NULL);
    kh_job_free(job);
    return status;
}

TEST(no_setting_or_result_replaces_another_file) {
    const char *folder = mkdtemp(kh_format(pool, "/tmp/khomotopy-XXXXXX")), *job = kh_format(pool, "%s/job", folder),
               *out = kh_format(pool, "%s/out", folder), *same_job = kh_format(pool, "%s/./job", folder),
               *same_out = kh_format(pool, "%s//out", folder);
    assert_int_equal(kh_file_write(job, compose, JOB, NULL), KH_OK);
    static const char *const keys[] = {"stream", "checkpoint", "multiplication", "matrix"};
    kh_result *result;
    for (long i = 0; i < KH_COUNT(keys); i++) {
        assert_int_equal(run_with(&result, job, WITH("degree", "3", keys[i], same_job)), KH_INVALID);
        for (long j = 0; j < i; j++)
            assert_int_equal(run_with(&result, job, WITH("degree", "3", keys[j], out, keys[i], same_out)), KH_INVALID);
    }
    assert_int_equal(run_with(&result, job, WITH("stream", out)), KH_OK);
    assert_int_equal(kh_result_write(result, KH_JSON, same_job, NULL), KH_INVALID);
    assert_int_equal(kh_result_write(result, KH_JSON, same_out, NULL), KH_INVALID);
    kh_result_free(result);
    kh_text *kept = kh_text_new(pool);
    assert_int_equal(kh_file_read(kept, job, KH_MAX_FILE_BYTES, NULL), KH_OK);
    assert_string_equal(kept->data, JOB);
    assert_false(unlink(job) || unlink(out) || rmdir(folder));
}

RUN_CASES(CASE(no_setting_or_result_replaces_another_file))
