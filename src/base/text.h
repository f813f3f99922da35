/* Text that grows. With a writer it is a stream, and keeps only what it has not passed on. */
#ifndef KH_BASE_TEXT_H
#define KH_BASE_TEXT_H

#include "base/error.h"
#include "base/pool.h"

#include <stdarg.h>

typedef struct {
    kh_pool *pool;
    char *data; /* always terminated */
    long length;
    kh_writer *writer;
    void *user;
    bool is_broken; /* the writer refused */
    long room;      /* of the data, at least */
} kh_text;

kh_text *kh_text_new(kh_pool *pool);
void kh_text_append(kh_text *text, const char *bytes, long count);
void kh_text_add(kh_text *text, const char *string);
void kh_text_printf(kh_text *text, const char *format, ...) KH_PRINTF(2, 3);

void kh_text_vprintf(kh_text *text, const char *format, va_list arguments) KH_PRINTF(2, 0);
/* Passes the rest to the writer; false if that ever refused. */
bool kh_text_flush(kh_text *text);

/* With a decimal point in every locale. */
void kh_text_double(kh_text *text, double value, int digits);
void kh_text_complex(kh_text *text, kh_complex z, int digits);
void kh_text_rational(kh_text *text, const fmpq_t value);
void kh_text_integer(kh_text *text, const fmpz_t value);

/* In double quotes, escaped so that JSON, YAML and an HTML script element all read it as text. */
void kh_text_quoted(kh_text *text, const char *string);

char *kh_format(kh_pool *pool, const char *format, ...) KH_PRINTF(2, 3);

/* "s" unless the count is 1. */
const char *kh_plural(long count);

/* The bytes of the character that starts with this one. */
int kh_utf8_length(unsigned char first);
/* Reads one character of valid UTF-8, and moves past it. */
uint32_t kh_utf8_next(const char **at);

#endif
