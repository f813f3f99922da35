#include "base/text.h"
#include "base/digits.h"

#include <stdarg.h>
#include <stdio.h>

kh_text *kh_text_new(kh_pool *pool) {
    kh_text *text = KH_NEW(pool, kh_text, 1);
    *text = (kh_text){.pool = pool, .data = kh_pool_grow(pool, NULL, 0, 1)};
    return text;
}

bool kh_text_flush(kh_text *text) {
    text->is_broken = text->is_broken || !text->writer(text->user, text->data, text->length);
    text->length = 0;
    return !text->is_broken;
}

static char *extend(kh_text *text, long count) {
    if (text->writer && text->length > 1 << 16)
        kh_text_flush(text);
    text->length += count;
    if (text->length >= text->room) {
        text->room = text->length + text->length / 2;
        text->data = kh_pool_grow(text->pool, text->data, text->room, 1);
    }
    text->data[text->length] = 0;
    return text->data + text->length - count;
}

void kh_text_append(kh_text *text, const char *bytes, long count) {
    memcpy(extend(text, count), bytes, count);
}

void kh_text_add(kh_text *text, const char *string) {
    kh_text_append(text, string, (long)strlen(string));
}

void kh_text_vprintf(kh_text *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int count = vsnprintf(NULL, 0, format, again);
    va_end(again);
    vsnprintf(extend(text, count), count + 1, format, arguments);
}

void kh_text_printf(kh_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    kh_text_vprintf(text, format, arguments);
    va_end(arguments);
}

char *kh_format(kh_pool *pool, const char *format, ...) {
    kh_text *text = kh_text_new(pool);
    va_list arguments;
    va_start(arguments, format);
    kh_text_vprintf(text, format, arguments);
    va_end(arguments);
    return text->data;
}

void kh_text_double(kh_text *text, double value, int digits) {
    if (value == 0 || value == 1) {
        kh_text_add(text, value == 0 ? "0" : "1");
        return;
    }
    char printed[48];
    int length = digits == KH_DOUBLE_DIGITS ? kh_print_double(printed, value) : 0;
    if (length) {
        kh_text_append(text, printed, length);
        return;
    }
    snprintf(printed, sizeof printed, "%.*g", digits, value);
    size_t whole = strspn(printed, "-0123456789"),
           point = isfinite(value) ? strcspn(printed + whole, "0123456789e") : 0;
    kh_text_append(text, printed, (long)whole);
    if (point)
        kh_text_add(text, ".");
    kh_text_add(text, printed + whole + point);
}

void kh_text_complex(kh_text *text, kh_complex z, int digits) {
    if (creal(z) != 0 || cimag(z) == 0)
        kh_text_double(text, creal(z), digits);
    if (cimag(z) == 0)
        return;
    kh_text_add(text, creal(z) == 0 ? (cimag(z) < 0 ? "-" : "") : cimag(z) < 0 ? " - " : " + ");
    kh_text_double(text, fabs(cimag(z)), digits);
    kh_text_add(text, "i");
}

void kh_text_rational(kh_text *text, const fmpq_t value) {
    char *digits = fmpq_get_str(NULL, 10, value);
    kh_text_add(text, digits);
    flint_free(digits);
}

void kh_text_integer(kh_text *text, const fmpz_t value) {
    char *digits = fmpz_get_str(NULL, 10, value);
    kh_text_add(text, digits);
    flint_free(digits);
}

void kh_text_quoted(kh_text *text, const char *string) {
    kh_text_add(text, "\"");
    for (const char *at = string, *plain = at;; at++) {
        if ((unsigned char)*at >= ' ' && *at != '"' && *at != '\\' && *at != '<' && *at != '>' && *at != '&' &&
            *at != 0x7f)
            continue;
        kh_text_append(text, plain, at - plain);
        if (!*at)
            break;
        kh_text_printf(text, *at == '"' || *at == '\\' ? "\\%c" : "\\u%04x", *at);
        plain = at + 1;
    }
    kh_text_add(text, "\"");
}

const char *kh_plural(long count) {
    return count == 1 ? "" : "s";
}

int kh_utf8_length(unsigned char first) {
    return first < 0xc2 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : first < 0xf5 ? 4 : 1;
}

uint32_t kh_utf8_next(const char **at) {
    const unsigned char *bytes = (const unsigned char *)*at;
    int length = kh_utf8_length(bytes[0]);
    uint32_t code = length == 1 ? bytes[0] : bytes[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++)
        code = code << 6 | (bytes[i] & 0x3fU);
    *at += length;
    return code;
}
