#include "report/json.h"
#include "base/digits.h"

static void break_line(const kh_json *json) {
    static const char margin[] = "\n                                ";
    kh_text_append(json->text, margin, KH_MIN(1 + 2 * json->depth, KH_COUNT(margin) - 1));
}

kh_text *kh_json_member(kh_json *json, const char *key) {
    bool breaks = json->by_lines >> json->depth & 1;
    if (json->depth && !json->is_first)
        kh_text_add(json->text, breaks ? "," : ", ");
    if (breaks)
        break_line(json);
    json->is_first = false;
    if (!key)
        return json->text;
    kh_text_quoted(json->text, key);
    kh_text_add(json->text, ": ");
    return json->text;
}

void kh_json_open(kh_json *json, const char *key, char bracket, bool by_lines) {
    kh_text_append(kh_json_member(json, key), &bracket, 1);
    json->depth++;
    json->by_lines = (json->by_lines & ~(UINT64_C(1) << json->depth)) | (uint64_t)(by_lines && !json->is_one_line)
                                                                            << json->depth;
    json->is_first = true;
}

void kh_json_close(kh_json *json, char bracket) {
    if (json->by_lines >> json->depth-- & 1 && !json->is_first)
        break_line(json);
    kh_text_append(json->text, &bracket, 1);
    json->is_first = false;
    if (!json->depth)
        kh_text_add(json->text, "\n");
}

void kh_json_string(kh_json *json, const char *key, const char *value) {
    (value ? kh_text_quoted : kh_text_add)(kh_json_member(json, key), value ? value : "null");
}

/* From 2^53 on a count is no longer exact, and is written so that it shows. */
void kh_json_count(kh_json *json, const char *key, double count) {
    if (count >= 0 && count < 0x1p53)
        kh_json_integer(json, key, lround(count));
    else
        kh_json_double(json, key, count < 0 ? NAN : count, 15);
}

void kh_json_integer(kh_json *json, const char *key, long value) {
    char digits[KH_MAX_PRINTED];
    kh_text_append(kh_json_member(json, key), digits, kh_print_integer(digits, value));
}

void kh_json_boolean(kh_json *json, const char *key, bool value) {
    kh_text_add(kh_json_member(json, key), value ? "true" : "false");
}

void kh_json_double(kh_json *json, const char *key, double value, int digits) {
    if (isfinite(value))
        kh_text_double(kh_json_member(json, key), value, digits);
    else
        kh_json_string(json, key, NULL);
}

void kh_json_complex(kh_json *json, kh_complex value, int digits) {
    kh_json_open(json, NULL, '[', false);
    kh_json_double(json, NULL, creal(value), digits);
    kh_json_double(json, NULL, cimag(value), digits);
    kh_json_close(json, ']');
}

void kh_json_rational(kh_json *json, const char *key, const fmpq_t value) {
    kh_text_add(kh_json_member(json, key), "\"");
    kh_text_rational(json->text, value);
    kh_text_add(json->text, "\"");
}

void kh_json_strings(kh_json *json, const char *key, const char *const *values, long count, bool by_lines) {
    kh_json_open(json, key, '[', by_lines);
    for (long i = 0; i < count; i++)
        kh_json_string(json, NULL, values[i]);
    kh_json_close(json, ']');
}
