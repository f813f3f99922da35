/* Entries of `equations` that put a condition on a plane. */
#include "job/builder.h"
#include "problem/schubert.h"
#include "space/grassmannian.h"

static kh_status read_bracket(int *bracket, kh_builder *builder, const kh_node *entry) {
    long k = builder->problem->k, m = builder->problem->m, *parts, count;
    const kh_node *partition = kh_node_get(entry, "partition"),
                  *node = partition ? partition : kh_node_get(entry, "schubert");
    KH_TRY(kh_node_integers(&parts, &count, builder->scratch, node, partition ? "partition" : "schubert", !partition,
                            1L << 30, builder->error));
    while (partition && count > k && parts[count - 1] == 0)
        count--;
    bool fits = partition ? count <= k : count == k;
    for (long i = 0; fits && i < k; i++) {
        bracket[i] = (int)(partition ? m - k + i + 1 - (i < count ? parts[i] : 0) : parts[i]);
        fits = bracket[i] > (i ? bracket[i - 1] : 0) && bracket[i] <= m;
    }
    if (fits)
        return KH_OK;
    if (partition)
        return KH_FAIL(builder->error, KH_INVALID, node->start,
                       "a partition on Gr(%ld,%ld) has at most %ld parts, which do not increase and are at most %ld", k,
                       m, k, m - k);
    return KH_FAIL(builder->error, KH_INVALID, node->start,
                   "a bracket on Gr(%ld,%ld) is %ld increasing numbers from 1 to %ld", k, m, k, m);
}

static kh_status read_flag(kh_builder *builder, const int *bracket, const kh_node *flag) {
    long m = builder->problem->m, needed = kh_schubert_rows(builder->problem, bracket);
    if (flag->kind != KH_LIST || flag->count < needed || flag->count > m)
        return KH_FAIL(builder->error, KH_INVALID, flag->start,
                       "the flag has %ld rows; this condition needs from %ld to %ld", flag->count, needed, m);
    kh_number *rows = kh_new_numbers(builder->scratch, m * m);
    for (long i = 0; i < flag->count; i++) {
        const kh_node *row = flag->items[i];
        if (row->kind != KH_LIST || row->count != m)
            return KH_FAIL(builder->error, KH_INVALID, row->start, "a row of a flag must be a list of %ld numbers", m);
        for (long j = 0; j < m; j++)
            KH_TRY(kh_parse_number(rows + i * m + j, &builder->parser, row->items[j]));
    }
    if (kh_problem_add_schubert(builder->problem, bracket, rows))
        return KH_OK;
    return KH_FAIL(builder->error, KH_INVALID, flag->start, "the first %ld rows of the flag are linearly dependent",
                   needed);
}

static kh_status read_osculating(kh_builder *builder, const int *bracket, const kh_node *points) {
    KH_TRY(kh_node_items(&points, builder->scratch, points, "osculating", ", ", builder->error));
    if (points->count > KH_MAX_REPEATS)
        return KH_FAIL(builder->error, KH_LIMIT, points->start, "past the limit of %ld points", KH_MAX_REPEATS);
    kh_number *point = kh_new_numbers(builder->scratch, 1);
    for (long i = 0; i < points->count; i++) {
        KH_TRY(kh_parse_number(point, &builder->parser, points->items[i]));
        kh_problem_add_schubert(builder->problem, bracket,
                                kh_osculating_flag(builder->scratch, builder->problem->m, point));
    }
    return KH_OK;
}

static void draw_flag(kh_builder *builder, const int *bracket) {
    kh_problem *problem = builder->problem;
    long m = problem->m, count = kh_schubert_rows(problem, bracket) * m;
    kh_random random = kh_builder_draw(builder);
    kh_number *rows = kh_new_numbers(builder->scratch, count);
    do
        for (long i = 0; i < count; i++)
            kh_random_coefficient(rows + i, problem->prime, &random);
    while (!kh_problem_add_schubert(problem, bracket, rows));
    if (!builder->written)
        return;
    kh_text *yaml = kh_text_new(builder->scratch);
    for (long i = 0; i < problem->k; i++)
        kh_text_printf(yaml, "%s%d", i ? ", " : "{schubert: [", bracket[i]);
    kh_text_add(yaml, "], flag: [");
    for (long i = 0; i < count; i++) {
        kh_text_add(yaml, i % m ? ", " : i ? "], [" : "[");
        kh_number_print(yaml, rows + i);
    }
    kh_text_add(yaml, count ? "]]}" : "]}");
    kh_builder_write(builder, yaml);
}

static kh_status add_chow_form(kh_builder *builder, kh_polys forms, kh_place place) {
    const kh_problem *problem = builder->problem;
    if (!forms.count)
        return KH_FAIL(builder->error, KH_INVALID, place,
                       "the variety of `meets` has dimension %ld; it must have dimension %ld", problem->m - 1,
                       problem->m - problem->k - 1);
    kh_poly *form;
    KH_TRY(kh_chow_form(&form, problem, forms, place, builder->error));
    kh_problem_add_form(builder->problem, form, 0);
    return KH_OK;
}

static kh_status draw_intersection(kh_builder *builder, const kh_ring *ring, const kh_node *node) {
    long *degrees, count;
    KH_TRY(kh_node_integers(&degrees, &count, builder->scratch, node, "random", 1, KH_MAX_EXPONENT, builder->error));
    kh_random random = kh_builder_draw(builder);
    kh_polys forms = {0};
    kh_text *yaml = kh_text_new(builder->scratch);
    for (long i = 0; i < KH_MIN(count, ring->size); i++) {
        kh_poly *form;
        KH_TRY(kh_random_form(&form, builder->scratch, ring, (kh_block){.count = ring->size}, degrees[i],
                              builder->problem->prime, &random, node->start, builder->error));
        if (!kh_poly_is_zero(form))
            kh_polys_push(builder->scratch, &forms, form);
        kh_text_add(yaml, i ? ", " : "{meets: [");
        kh_poly_print(yaml, form);
    }
    kh_text_add(yaml, "]}");
    if (builder->written)
        kh_builder_write(builder, yaml);
    return add_chow_form(builder, forms, node->start);
}

static kh_status read_meets(kh_builder *builder, const kh_node *node, long times) {
    const kh_ring *ring = kh_ring_new(builder->pool, builder->problem->m, NULL);
    if (node->kind == KH_MAP) {
        KH_TRY(kh_node_check_keys(node, "`meets`", (const char *[]){"random", NULL}, builder->error));
        if (!node->count)
            return KH_FAIL(builder->error, KH_INVALID, node->start,
                           "`meets` needs forms, or `random` with their degrees");
        for (long i = 0; i < times; i++)
            KH_TRY(draw_intersection(builder, ring, node->items[1]));
        return KH_OK;
    }
    kh_polys forms = {0};
    KH_TRY(kh_build_forms(&forms, builder, ring, ring->size, node, "meets"));
    return add_chow_form(builder, forms, node->start);
}

kh_status kh_build_condition(kh_builder *builder, const kh_node *entry, long times) {
    const kh_node *meets = kh_node_get(entry, "meets"), *flag = kh_node_get(entry, "flag"),
                  *points = kh_node_get(entry, "osculating");
    if (!kh_problem_has_symmetry(builder->problem))
        return KH_FAIL(builder->error, KH_INVALID, entry->start,
                       "a condition on planes needs `variety: {grassmannian: [k, m]}`");
    bool is_random = meets ? meets->kind == KH_MAP : !flag && !points;
    if (!is_random && times > 1)
        return KH_FAIL(builder->error, KH_INVALID, kh_node_get(entry, "times")->start,
                       "`times` repeats only a random entry");
    if (flag && points)
        return KH_FAIL(builder->error, KH_INVALID, points->start, "a condition takes `flag` or `osculating`, not both");
    if (!is_random)
        kh_builder_keep(builder, entry);
    if (meets)
        return read_meets(builder, meets, times);
    int *bracket = KH_NEW(builder->scratch, int, builder->problem->k);
    KH_TRY(read_bracket(bracket, builder, entry));
    if (flag)
        return read_flag(builder, bracket, flag);
    if (points)
        return read_osculating(builder, bracket, points);
    for (long i = 0; i < times; i++)
        draw_flag(builder, bracket);
    return KH_OK;
}
