#include "report/prepared.h"

#include "base/checkpoint.h"
#include "report/json.h"

#include <inttypes.h>

enum { HEX_DIGITS = 16 };

static uint64_t digest_without_spaces(uint64_t digest, const kh_node *node) {
    for (const char *at = node->text; node->kind == KH_SCALAR && *at; at++)
        digest = strchr(" \t\n", *at) ? digest : kh_mix(digest + (unsigned char)*at);
    for (long i = 0; i < node->count; i++)
        digest = digest_without_spaces(digest, node->items[i]);
    return kh_mix(digest + 256 + node->count);
}

uint64_t kh_prepared_shape(const kh_job *job, const bool *moves) {
    static const char *const keys[] = {"variables", "variety", "let", "critical", "symmetries"};
    KH_SCRATCH(scratch);
    uint64_t digest = digest_without_spaces(0, job->equations);
    for (long i = 0; i < KH_COUNT(keys); i++)
        digest = kh_node_get(job->root, keys[i]) ? digest_without_spaces(digest + i, kh_node_get(job->root, keys[i]))
                                                 : digest;
    kh_number *values = kh_new_numbers(scratch, job->parameters.names.count);

    kh_job_values(values, job, job->options.instance, 0);
    for (long j = 0; j < job->parameters.names.count; j++) {
        kh_text *text = kh_text_new(scratch);
        kh_text_printf(text, "%s ", job->parameters.names.at[j]);
        if (!moves[j])
            kh_number_print(text, values + j);
        digest += kh_digest(0, text->data, text->length);
    }
    return digest;
}

static uint64_t checksum_of(const kh_prepared *file) {
    long numbers[] = {file->instance, file->solution_count, file->is_parametric, file->stopped_idle, file->has_curve};
    uint64_t digest = kh_digest(file->shape, numbers, sizeof numbers);
    for (long k = 0; k < file->moving.count; k++)
        digest = kh_digest(kh_digest(digest, file->moving.at[k], strlen(file->moving.at[k])), file->values + k,
                           sizeof *file->values);
    return kh_digest(digest, file->points, file->count * file->width * sizeof(kh_complex));
}

/* The bits of each double, which read back alike everywhere. */
static void write_words(kh_json *json, const char *key, const void *words, long count) {
    kh_text_add(kh_json_member(json, key), "\"");
    for (long i = 0; i < count; i++) {
        uint64_t word;
        memcpy(&word, (const char *)words + i * sizeof word, sizeof word);
        kh_text_printf(json->text, "%016" PRIx64, word);
    }
    kh_text_add(json->text, "\"");
}

void kh_prepared_write(kh_text *text, const kh_prepared *prepared, const char *name) {
    kh_json json = {.text = text};
    kh_json_open(&json, NULL, '{', true);
    kh_json_integer(&json, "khomotopy_prepared", KH_PREPARED_FORMAT);
    kh_json_string(&json, "name", name);
    write_words(&json, "shape", &prepared->shape, 1);
    kh_json_integer(&json, "instance", prepared->instance);
    kh_json_boolean(&json, "parametric", prepared->is_parametric);
    kh_json_boolean(&json, "stopped_idle", prepared->stopped_idle);
    kh_json_boolean(&json, "curve", prepared->has_curve);
    kh_json_integer(&json, "solutions", prepared->solution_count);
    kh_json_integer(&json, "width", prepared->width);
    kh_json_open(&json, "parameters", '{', true);
    for (long k = 0; k < prepared->moving.count; k++)
        write_words(&json, prepared->moving.at[k], prepared->values + k, 2);
    kh_json_close(&json, '}');
    kh_json_open(&json, "points", '[', true);
    for (long i = 0; i < prepared->count; i++)
        write_words(&json, NULL, prepared->points + i * prepared->width, 2 * prepared->width);
    kh_json_close(&json, ']');
    write_words(&json, "checksum", &(uint64_t){checksum_of(prepared)}, 1);
    kh_json_close(&json, '}');
}

static bool has_words(const kh_node *node, long count) {
    return node && (long)strlen(node->text) == count * HEX_DIGITS &&
           !node->text[strspn(node->text, "0123456789abcdef")];
}

static bool read_words(void *words, long count, const kh_node *node) {
    if (!has_words(node, count))
        return false;
    for (long i = 0; i < count; i++) {
        char digits[HEX_DIGITS + 1] = {0};
        uint64_t word = strtoull(memcpy(digits, node->text + i * HEX_DIGITS, HEX_DIGITS), NULL, 16);
        memcpy((char *)words + i * sizeof word, &word, sizeof word);
    }
    return true;
}

static bool read_integer(long *out, const kh_node *root, const char *key, long most) {
    return kh_node_get(root, key) && kh_node_integer(out, kh_node_get(root, key), key, 0, most, NULL) == KH_OK;
}

static bool read_boolean(bool *out, const kh_node *root, const char *key) {
    return kh_node_get(root, key) && kh_node_boolean(out, kh_node_get(root, key), key, NULL) == KH_OK;
}

static bool read_numbers(kh_prepared *file, kh_pool *pool, const kh_node *parameters, const kh_node *rows) {
    for (long i = 0; i < rows->count; i++)
        if (!has_words(rows->items[i], 2 * file->width))
            return false;
    kh_complex *values = KH_NEW(pool, kh_complex, parameters->count / 2),
               *points = KH_NEW(pool, kh_complex, rows->count * file->width);
    for (long k = 0; 2 * k < parameters->count; k++) {
        KH_PUSH(pool, file->moving.at, file->moving.count, parameters->items[2 * k]->text);
        if (!read_words(values + k, 2, parameters->items[2 * k + 1]) || !isfinite(cabs(values[k])))
            return false;
    }
    for (; file->count < rows->count; file->count++)
        read_words(points + file->count * file->width, 2 * file->width, rows->items[file->count]);
    file->values = values;
    file->points = points;
    return true;
}

static bool read_contents(kh_prepared *file, kh_pool *pool, const kh_node *root) {
    const kh_node *parameters = kh_node_get(root, "parameters"), *points = kh_node_get(root, "points");
    uint64_t checksum;
    *file = (kh_prepared){0};
    return parameters && points && parameters->kind == KH_MAP &&
           read_words(&file->shape, 1, kh_node_get(root, "shape")) &&
           read_words(&checksum, 1, kh_node_get(root, "checksum")) &&
           read_integer(&file->instance, root, "instance", LONG_MAX / 2) &&
           read_integer(&file->solution_count, root, "solutions", INT_MAX) &&
           read_integer(&file->width, root, "width", INT_MAX) &&
           read_boolean(&file->is_parametric, root, "parametric") &&
           read_boolean(&file->stopped_idle, root, "stopped_idle") && read_boolean(&file->has_curve, root, "curve") &&
           read_numbers(file, pool, parameters, points) && checksum == checksum_of(file);
}

kh_status kh_prepared_read(kh_prepared *prepared, kh_pool *pool, const kh_source *source, kh_error *error) {
    kh_node *root;
    long format;
    if (kh_tree_read(&root, pool, source, NULL) != KH_OK || !read_integer(&format, root, "khomotopy_prepared", INT_MAX))
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "%.200s is damaged, or no prepared family of khomotopy",
                       source->path);
    if (format > KH_PREPARED_FORMAT)
        return KH_FAIL(error, KH_INVALID, KH_NOWHERE, "%.200s has format %ld, from a later release", source->path,
                       format);
    return read_contents(prepared, pool, root)
               ? KH_OK
               : KH_FAIL(error, KH_INVALID, KH_NOWHERE, "%.200s is damaged; prepare it again", source->path);
}
