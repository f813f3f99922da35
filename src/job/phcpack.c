#include "job/phcpack.h"

#include "base/limits.h"

/* Returns the end of the first line, or null if that is not one or two numbers. */
static const char *read_header(long numbers[2], const char *at) {
    at += strspn(at, " \t\n");
    numbers[0] = numbers[1] = 0;
    for (int i = 0; i < 2 && strspn(at, "0123456789"); i++) {
        char *end;
        numbers[i] = strtol(at, &end, 10);
        at = end + strspn(end, " \t");
    }
    return numbers[0] && *at == '\n' ? at : NULL;
}

bool kh_is_phcpack(const kh_source *source) {
    return read_header((long[2]){0}, source->text);
}

kh_status kh_phcpack_read(kh_node **list, long *unknowns, kh_pool *pool, const kh_source *source, kh_error *error) {
    long numbers[2];
    kh_place place = {1, 1};
    const char *at = read_header(numbers, source->text), *located = source->text;
    if (!at)
        return KH_FAIL(error, KH_INVALID, place,
                       "a PHCpack file starts with a line that gives the number of equations");
    if (numbers[0] > KH_MAX_EQUATIONS)
        return KH_FAIL(error, KH_LIMIT, place, "past the limit of %ld equations", KH_MAX_EQUATIONS);
    *unknowns = numbers[1];
    *list = kh_collection_new(pool, source, KH_LIST, place);
    while ((*list)->count < numbers[0]) {
        at += strspn(at, " \t\n");
        place = kh_place_after(place, located, at);
        located = at;
        const char *end = strchr(at, ';');
        if (!end)
            return KH_FAIL(error, KH_INVALID, place,
                           "the first line announces %ld polynomials, and only %ld end with `;`", numbers[0],
                           (*list)->count);
        KH_PUSH(pool, (*list)->items, (*list)->count, kh_scalar_new(pool, source, place, at, end - at));
        at = end + 1;
    }
    return KH_OK;
}
