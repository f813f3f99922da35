/* Writes JSON, with the commas and line breaks in their places. */
#ifndef KH_REPORT_JSON_H
#define KH_REPORT_JSON_H

#include "base/text.h"

typedef struct {
    kh_text *text;
    int depth;
    bool is_first;
    uint64_t by_lines; /* a bit for each depth */
    bool is_one_line;  /* whatever its parts ask for */
} kh_json;

/* `key` is null inside a list. `bracket` is '{' or '['; with `by_lines`, each member gets a line of its own. */
void kh_json_open(kh_json *json, const char *key, char bracket, bool by_lines);
void kh_json_close(kh_json *json, char bracket);

/* Starts a member, whose value the caller writes to the text. */
kh_text *kh_json_member(kh_json *json, const char *key);

/* A null string, and a count below 0, are null. */
void kh_json_string(kh_json *json, const char *key, const char *value);
void kh_json_count(kh_json *json, const char *key, double count);
void kh_json_integer(kh_json *json, const char *key, long value);
void kh_json_boolean(kh_json *json, const char *key, bool value);
void kh_json_double(kh_json *json, const char *key, double value, int digits);
void kh_json_complex(kh_json *json, kh_complex value, int digits);
void kh_json_rational(kh_json *json, const char *key, const fmpq_t value);
void kh_json_strings(kh_json *json, const char *key, const char *const *values, long count, bool by_lines);

#endif
