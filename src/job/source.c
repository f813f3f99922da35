#include "job/source.h"

#include "base/destination.h"
#include "base/file.h"
#include "base/limits.h"
#include "job/quotes.h"

#include <stdio.h>

enum { EXCERPT_REACH = 45, REPLACEMENT = 0xfffd, BYTE_ORDER_MARK = 0xfeff };

static bool is_continuation(unsigned char byte) {
    return (byte & 0xc0) == 0x80;
}

static void append_utf8(kh_text *text, uint32_t code) {
    int length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    char bytes[4];
    for (int i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(length == 1 ? code : code | 0xf00U >> length);
    kh_text_append(text, bytes, length);
}

static uint32_t next_of_bytes(const char **at, const char *end) {
    unsigned char first = (unsigned char)**at;
    int length = kh_utf8_length(first);
    bool is_utf8 = end - *at >= length;
    for (int i = 1; is_utf8 && i < length; i++)
        is_utf8 = is_continuation((unsigned char)(*at)[i]);
    if (is_utf8)
        return kh_utf8_next(at);
    ++*at;
    return first;
}

static uint32_t next_of_utf16(const char **at, const char *end, bool big_endian) {
    if (end - *at < 2) {
        *at = end;
        return REPLACEMENT;
    }
    uint32_t unit = (uint32_t)(unsigned char)(*at)[!big_endian] << 8 | (unsigned char)(*at)[big_endian];
    *at += 2;
    if ((unit & 0xfc00) != 0xd800 || end - *at < 2 || ((*at)[!big_endian] & 0xfc) != 0xdc)
        return unit;
    return 0x10000 + ((unit & 0x3ff) << 10 | (next_of_utf16(at, end, big_endian) & 0x3ff));
}

/* Keeps out what YAML refuses even in a comment, and spaces that only look like spaces. */
static uint32_t plain_character(uint32_t code) {
    if (code == 0xa0 || code == 0x202f || code == '\f' || (code >= 0x2000 && code <= 0x200a))
        return ' ';
    if (code == '\r' || code == 0x2028 || code == 0x2029)
        return '\n';
    bool is_control = (code < ' ' && code != '\n' && code != '\t') || (code >= 0x7f && code < 0xa0);
    return is_control || (code >= 0xd800 && code < 0xe000) || (code & 0xfffe) == 0xfffe || code > 0x10ffff ? REPLACEMENT
                                                                                                           : code;
}

kh_status kh_source_decode(kh_source *source, kh_pool *pool, const char *path, const char *bytes, long count,
                           kh_error *error) {
    bool little = count >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1]));
    bool big = count >= 2 && (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1]));
    kh_text *text = kh_text_new(pool);
    *source = (kh_source){.path = kh_format(pool, "%s", path), .text = ""};
    uint32_t previous = 0;
    for (const char *at = bytes, *end = bytes + count; at < end;) {
        uint32_t code = little || big ? next_of_utf16(&at, end, big) : next_of_bytes(&at, end);
        if (!code)
            return kh_source_blame(source,
                                   KH_FAIL(error, KH_INVALID,
                                           kh_place_after((kh_place){1, 1}, text->data, text->data + text->length),
                                           "a zero byte: this is not a text file"),
                                   error);
        if (code != BYTE_ORDER_MARK && code != 0x200b && !(code == '\n' && previous == '\r'))
            append_utf8(text, plain_character(code));
        previous = code;
    }
    kh_straighten_quotes(text->data);
    source->text = text->data;
    for (const char *line = text->data; line; line = strchr(line, '\n'))
        KH_PUSH(pool, source->lines, source->line_count, line += source->line_count > 0);
    return KH_OK;
}

kh_status kh_source_read(kh_source *source, kh_pool *pool, const char *path, long max_bytes, kh_error *error) {
    KH_SCRATCH(scratch);
    kh_text *bytes = kh_text_new(scratch);
    KH_TRY(kh_file_read(bytes, path, max_bytes, error));
    bool is_input = strcmp(path, "-") == 0;
    KH_TRY(kh_source_decode(source, pool, is_input ? "<stdin>" : path, bytes->data, bytes->length, error));
    source->file = kh_destination_of(pool, is_input ? "/dev/stdin" : path).target;
    return KH_OK;
}

const char *kh_source_at(const kh_source *source, kh_place place) {
    if (place.line < 1 || place.line > source->line_count)
        return NULL;
    const char *at = source->lines[place.line - 1];
    for (long column = 1; column < place.column && *at && *at != '\n'; column++)
        kh_utf8_next(&at);
    return at;
}

kh_place kh_place_after(kh_place place, const char *from, const char *to) {
    for (; from < to; from++) {
        if (*from == '\n')
            place = (kh_place){place.line + 1, 1};
        else
            place.column += !is_continuation((unsigned char)*from);
    }
    return place;
}

kh_status kh_source_blame(const kh_source *source, kh_status status, kh_error *error) {
    if (status == KH_OK || !error || error->file[0] || !error->line)
        return status;
    snprintf(error->file, sizeof error->file, "%s", source->path);
    long first = KH_MAX(1, error->column - EXCERPT_REACH);
    const char *start = kh_source_at(source, (kh_place){error->line, first});
    const char *end = kh_source_at(source, (kh_place){error->line, error->column + EXCERPT_REACH});
    if (start == end)
        return status;
    snprintf(error->excerpt, sizeof error->excerpt, "%.*s\n%*s", (int)(end - start), start,
             (int)(error->column - first + 1), "^");
    for (char *tab = error->excerpt; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    return status;
}

const char *kh_file_name(const char *path) {
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

kh_status kh_source_read_beside(const kh_source **source, kh_pool *pool, const kh_source *other, const char *name,
                                kh_place place, kh_error *error) {
    int folder = *name == '/' ? 0 : (int)(kh_file_name(other->path) - other->path);
    kh_source *beside = KH_NEW(pool, kh_source, 1);
    const char *path = kh_format(pool, "%.*s%s", folder, other->path, name);
    kh_status status = kh_source_read(beside, pool, strcmp(path, "-") == 0 ? "./-" : path, KH_MAX_FILE_BYTES, error);
    if (status != KH_OK && error && !error->line) {
        error->line = place.line;
        error->column = place.column;
    }
    *source = beside;
    return status;
}
