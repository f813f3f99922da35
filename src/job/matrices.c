#include "job/matrices.h"

#include "job/scope.h"

/* The columns of a minor are the bits of two keys. */
enum { MAX_DETERMINANT = 62 };

const char *kh_shape_name(kh_pool *pool, kh_value value) {
    return !value.rows          ? "a scalar"
           : value.columns == 1 ? kh_format(pool, "a vector of %ld", value.rows)
                                : kh_format(pool, "a %ld x %ld matrix", value.rows, value.columns);
}

static kh_status misfit(const kh_parser *parser, const char *verb, kh_value a, kh_value b, kh_place place) {
    KH_SCRATCH(scratch);
    return KH_FAIL(parser->error, KH_INVALID, place, "the shapes do not fit: %s and %s cannot be %s",
                   kh_shape_name(scratch, a), kh_shape_name(scratch, b), verb);
}

kh_status kh_matrix_new(kh_value *out, const kh_parser *parser, long rows, long columns, kh_place place) {
    KH_TRY(kh_scope_spend(parser, (double)rows * (double)columns, place));
    *out = (kh_value){NULL, KH_NEW(parser->graph->pool, const kh_expression *, rows *columns), rows, columns};
    return KH_OK;
}

kh_value kh_value_settled(kh_value value) {
    return kh_value_count(value) == 1 ? kh_scalar_value(kh_value_entry(value, 0)) : value;
}

kh_status kh_value_list(kh_value *out, const kh_parser *parser, const kh_value *items, long count, kh_place place) {
    if (!count)
        return KH_FAIL(parser->error, KH_INVALID, place, "a vector needs an entry");
    long columns = kh_value_count(*items);
    for (long i = 0; i < count; i++)
        if (items[i].columns > 1 || kh_value_count(items[i]) != columns)
            return misfit(parser, "rows of one matrix", *items, items[i], place);
    kh_value list;
    KH_TRY(kh_matrix_new(&list, parser, count, columns, place));
    for (long i = 0; i < count * columns; i++)
        list.entries[i] = kh_value_entry(items[i / columns], i % columns);
    *out = kh_value_settled(list);
    return KH_OK;
}

kh_status kh_value_sum(kh_value *out, const kh_parser *parser, const kh_value *summands, long count, kh_place place) {
    KH_SCRATCH(scratch);
    kh_value shape = {0}, sum = {0};
    for (long i = 0; i < count && !shape.rows; i++)
        shape = summands[i];
    for (long i = 0; shape.rows && i < count; i++)
        if (summands[i].rows ? summands[i].rows != shape.rows || summands[i].columns != shape.columns
                             : !kh_expression_is_zero(summands[i].scalar))
            return misfit(parser, "added or compared", shape, summands[i], place);
    if (shape.rows) {
        KH_TRY(kh_scope_spend(parser, (double)kh_value_count(shape) * (double)(count - 1), place));
        KH_TRY(kh_matrix_new(&sum, parser, shape.rows, shape.columns, place));
    }
    kh_expressions nodes = {KH_NEW(scratch, const kh_expression *, count), count};
    for (long k = 0; k < kh_value_count(sum); k++) {
        for (long i = 0; i < count; i++)
            nodes.at[i] = kh_value_entry(summands[i], k);
        *(sum.rows ? sum.entries + k : &sum.scalar) = kh_expression_sum(parser->graph, nodes);
    }
    *out = sum;
    return KH_OK;
}

kh_status kh_value_product(kh_value *out, const kh_parser *parser, kh_value a, kh_value b, kh_place place) {
    KH_SCRATCH(scratch);
    kh_value product;
    if (!a.rows && !b.rows) {
        *out = kh_scalar_value(kh_expression_mul(parser->graph, a.scalar, b.scalar));
        return KH_OK;
    }
    bool is_multiple = !a.rows || !b.rows;
    if (!is_multiple && a.columns != b.rows)
        return misfit(parser, a.columns == 1 && b.columns == 1 ? "multiplied; there is `dot`" : "multiplied", a, b,
                      place);
    KH_TRY(kh_matrix_new(&product, parser, a.rows ? a.rows : b.rows, b.rows ? b.columns : a.columns, place));
    kh_expressions terms = {KH_NEW(scratch, const kh_expression *, is_multiple ? 1 : b.rows), is_multiple ? 1 : b.rows};
    KH_TRY(kh_scope_spend(parser, (double)kh_value_count(product) * (double)terms.count, place));
    for (long i = 0; i < kh_value_count(product); i++) {
        for (long k = 0; k < terms.count; k++)
            terms.at[k] =
                kh_expression_mul(parser->graph, kh_value_entry(a, is_multiple ? i : i / b.columns * a.columns + k),
                                  kh_value_entry(b, is_multiple ? i : k * b.columns + i % b.columns));
        product.entries[i] = kh_expression_sum(parser->graph, terms);
    }
    *out = kh_value_settled(product);
    return KH_OK;
}

kh_status kh_matrix_identity(kh_value *out, const kh_parser *parser, long size, kh_place place) {
    KH_TRY(kh_matrix_new(out, parser, size, size, place));
    const kh_expression *zero = kh_expression_integer(parser->graph, 0), *one = kh_expression_integer(parser->graph, 1);
    for (long i = 0; i < size * size; i++)
        out->entries[i] = i / size == i % size ? one : zero;
    *out = kh_value_settled(*out);
    return KH_OK;
}

kh_status kh_expect_square(const kh_parser *parser, kh_value value, const char *user, kh_place place) {
    KH_SCRATCH(scratch);
    return value.rows == value.columns
               ? KH_OK
               : KH_FAIL(parser->error, KH_INVALID, place, "%s needs a square matrix, and this is %s", user,
                         kh_shape_name(scratch, value));
}

kh_status kh_matrix_power(kh_value *out, const kh_parser *parser, kh_value base, long exponent, kh_place place) {
    KH_TRY(kh_expect_square(parser, base, "a power", place));
    if (!exponent)
        return kh_matrix_identity(out, parser, base.rows, place);
    *out = base;
    for (int bit = (int)FLINT_BIT_COUNT(exponent) - 2; bit >= 0; bit--) {
        KH_TRY(kh_value_product(out, parser, *out, *out, place));
        if (exponent >> bit & 1)
            KH_TRY(kh_value_product(out, parser, *out, base, place));
    }
    return KH_OK;
}

kh_status kh_value_transposed(kh_value *out, const kh_parser *parser, kh_value value, kh_place place) {
    *out = value;
    if (value.rows)
        KH_TRY(kh_matrix_new(out, parser, value.columns, value.rows, place));
    for (long i = 0; i < value.rows * value.columns; i++)
        out->entries[i % value.columns * value.rows + i / value.columns] = value.entries[i];
    return KH_OK;
}

typedef struct {
    const kh_parser *parser;
    kh_value matrix;
    kh_place place;
    kh_table *known;
    kh_expressions minors;
} laplace;

/* The minor of the last rows, in a set of columns. */
static kh_status expand_minor(const kh_expression **out, laplace *work, long row, uint64_t columns) {
    KH_SCRATCH(scratch);
    kh_graph *graph = work->parser->graph;
    int key[2] = {(int)(columns >> 31), (int)(columns & INT32_MAX)};
    long n = work->matrix.rows, known = kh_table_find(work->known, key);
    if (!columns || known >= 0) {
        *out = columns ? work->minors.at[known] : kh_expression_integer(graph, 1);
        return KH_OK;
    }
    KH_TRY(kh_scope_spend(work->parser, (double)(2 * (n - row)), work->place));
    kh_expressions terms = {0};
    for (long j = 0, sign = -1; j < n; j++) {
        const kh_expression *factors[3] = {work->matrix.entries[row * n + j]};
        sign = columns >> j & 1 ? -sign : sign;
        if (!(columns >> j & 1) || kh_expression_is_zero(*factors))
            continue;
        KH_TRY(expand_minor(factors + 1, work, row + 1, columns ^ UINT64_C(1) << j));
        factors[2] = kh_expression_integer(graph, sign);
        kh_expressions_push(scratch, &terms, kh_expression_product(graph, (kh_expressions){factors, 3}));
    }
    kh_table_add(work->known, key);
    kh_expressions_push(work->known->pool, &work->minors, *out = kh_expression_sum(graph, terms));
    return KH_OK;
}

kh_status kh_value_determinant(const kh_expression **out, const kh_parser *parser, kh_value value, kh_place place) {
    KH_SCRATCH(scratch);
    *out = value.scalar;
    if (value.rows > MAX_DETERMINANT)
        return KH_FAIL(parser->error, KH_LIMIT, place, "a determinant is past the limit of %d rows", MAX_DETERMINANT);
    return value.rows ? expand_minor(out, &(laplace){parser, value, place, .known = kh_table_new(scratch, 2)}, 0,
                                     (UINT64_C(1) << value.rows) - 1)
                      : KH_OK;
}
