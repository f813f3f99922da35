/* Filling in a kh_error, and passing a status up. */
#ifndef KH_BASE_ERROR_H
#define KH_BASE_ERROR_H

#include <khomotopy/khomotopy.h>

/* A position in the job, from 1; zero where there is none. */
typedef struct {
    long line, column;
} kh_place;

#define KH_NOWHERE ((kh_place){0, 0})
#define KH_PRINTF(string, first) __attribute__((format(printf, string, first)))

/* Sets the place and the message. `error` may be null. */
void kh_error_set(kh_error *error, kh_place place, const char *format, ...) KH_PRINTF(3, 4);

/* Evaluates to `status`, for `return KH_FAIL(...)`. */
#define KH_FAIL(error, status, place, ...) (kh_error_set(error, place, __VA_ARGS__), status)

#define KH_TRY(call)               \
    do {                           \
        kh_status tried_ = (call); \
        if (tried_ != KH_OK)       \
            return tried_;         \
    } while (0)

#endif
