/* Jobs from text, and their answers. All that a test makes goes into its pool. */
#ifndef KH_TESTS_SUPPORT_H
#define KH_TESTS_SUPPORT_H

#include "commands/commands.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#ifndef assert_int_in_range /* before cmocka 2 */
#define assert_int_in_range assert_in_range
#endif

/* A test's body gets `pool`, which is cleared after it even if it fails. */
#define TEST(name)                          \
    static void name##_body(kh_pool *pool); \
    static void name(void **state) {        \
        name##_body(*state);                \
    }                                       \
    static void name##_body(kh_pool *pool)
#define CASE(name) cmocka_unit_test_setup_teardown(name, open_pool, close_pool)
#define RUN_CASES(...)                                    \
    int main(void) {                                      \
        const struct CMUnitTest cases[] = {__VA_ARGS__};  \
        return cmocka_run_group_tests(cases, NULL, NULL); \
    }

int open_pool(void **state);
int close_pool(void **state);

/* The text of configs/NAME.yaml. */
const char *example(kh_pool *pool, const char *name);
kh_job *job_of(kh_pool *pool, const char *text);
kh_problem *problem_of(kh_pool *pool, const char *text);
kh_context *context_of(kh_pool *pool);

/* `settings` is keys and values in turn, and ends with null; it may be null. The result must be trusted. */
const kh_result *result_of(kh_pool *pool, const char *text, const char *const *settings);
kh_answer *answer_of(kh_pool *pool, const char *text, const char *const *settings);
/* Those at the points of a sweep: their verdicts, proofs and solutions. `folds` may be null. */
const kh_answer *answers_of(kh_pool *pool, kh_folds *folds, const char *text);

#define WITH(...) ((const char *[]){__VA_ARGS__, NULL})

const char *printed(kh_pool *pool, const kh_result *result, kh_output output);
const char *certificate_of(kh_pool *pool, const char *job);
const char *spelled(kh_pool *pool, const kh_poly *f);

/* Whether `verify` accepts the text of a certificate. */
bool is_verified(kh_pool *pool, const char *certificate);
/* The text with the first `old` in it replaced. */
const char *replaced(kh_pool *pool, const char *text, const char *old, const char *fresh);
/* Of reading and running a job that is wrong. */
kh_status failure_of(kh_error *error, const char *text);

void assert_counts(const kh_answer *answer, long solutions, long real, kh_proof_status status);
bool has_point(kh_solutions list, const double *point, long width, double tolerance);

/* A square system of `terms` random terms each, with a constant term. */
const char *random_sparse_job(kh_pool *pool, long n, long terms, long top, kh_random *random);

#endif
