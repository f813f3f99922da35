/* cc example.c $(pkg-config --cflags --libs khomotopy) */
#include <khomotopy/khomotopy.h>
#include <stdio.h>

int main(void) {
    kh_job *job = NULL;
    kh_result *result = NULL;
    kh_error error;
    kh_status status = kh_job_read_text(&job, "equations: [x^2 + y^2 = 25, x*y = 12]", &error);
    if (status == KH_OK)
        status = kh_job_set(job, "threads", "1", &error);
    if (status == KH_OK)
        status = kh_run(&result, job, &error);
    kh_job_free(job);
    if (status != KH_OK) {
        fprintf(stderr, "%ld:%ld: %s\n", error.line, error.column, error.message);
        return 1;
    }
    printf("%ld solutions, %s\n", kh_result_count(result), kh_result_is_proved(result) ? "proved" : "not proved");
    for (long i = 0; i < kh_result_count(result); i++) {
        double parts[4]; /* twice kh_result_width(result) */
        kh_result_solution(result, i, parts);
        printf("x = %g%+gi, y = %g%+gi\n", parts[0], parts[1], parts[2], parts[3]);
    }
    bool is_trusted = kh_result_is_trusted(result);
    kh_result_free(result);
    return !is_trusted;
}
