/* Entries of `equations` that put a condition on a plane. */
#include "job/builder.h"
#include "problem/schubert.h"
#include "space/grassmannian.h"

static kh_status read_permutation(const int **levels, kh_builder *builder, const kh_node *node) {
    const kh_problem *problem = builder->problem;
    long m = problem->m, *w, count;
    KH_TRY(kh_node_integers(&w, &count, builder->scratch, node, "permutation", 1, m, builder->error));
    bool *is_seen = KH_NEW(builder->scratch, bool, m + 1);
    for (long j = 0; j < count; j++)
        is_seen[w[j]] = true;
    if (count != m || memchr(is_seen + 1, false, m))
        return KH_FAIL(builder->error, KH_INVALID, node->start,
                       "a permutation has each of the numbers from 1 to %ld once", m);
    for (long j = 1, b = 0; j < m; j++) {
        bool is_dimension = b < problem->block_count && problem->dimensions[b] == j;
        if (w[j - 1] > w[j] && !is_dimension)
            return KH_FAIL(builder->error, KH_INVALID, node->start,
                           "the permutation descends at %ld, which is not the dimension of a subspace", j);
        b += is_dimension;
    }
    *levels = kh_permutation_levels(builder->scratch, w, m);
    return KH_OK;
}

static kh_status read_bracket(const int **levels, kh_builder *builder, const kh_node *entry, long k) {
    int *bracket = KH_NEW(builder->scratch, int, k);
    long m = builder->problem->m, *parts, count;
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
    *levels = kh_bracket_levels(builder->scratch, bracket, k, m);
    if (fits)
        return KH_OK;
    if (partition)
        return KH_FAIL(builder->error, KH_INVALID, node->start,
                       "a partition on Gr(%ld,%ld) has at most %ld parts, which do not increase and are at most %ld", k,
                       m, k, m - k);
    return KH_FAIL(builder->error, KH_INVALID, node->start,
                   "a bracket on Gr(%ld,%ld) is %ld increasing numbers from 1 to %ld", k, m, k, m);
}

static kh_status read_flag(kh_builder *builder, const int *levels, const kh_node *flag) {
    long m = builder->problem->m, needed = kh_schubert_rows(levels, m);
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
    if (kh_problem_add_schubert(builder->problem, levels, rows))
        return KH_OK;
    return KH_FAIL(builder->error, KH_INVALID, flag->start, "the first %ld rows of the flag are linearly dependent",
                   needed);
}

static kh_status read_osculating(kh_builder *builder, const int *levels, const kh_node *points) {
    KH_TRY(kh_node_items(&points, builder->scratch, points, "osculating", ", ", builder->error));
    if (points->count > KH_MAX_REPEATS)
        return KH_FAIL(builder->error, KH_LIMIT, points->start, "past the limit of %ld points", KH_MAX_REPEATS);
    kh_number *point = kh_new_numbers(builder->scratch, 1);
    for (long i = 0; i < points->count; i++) {
        KH_TRY(kh_parse_number(point, &builder->parser, points->items[i]));
        kh_problem_add_schubert(builder->problem, levels,
                                kh_osculating_flag(builder->scratch, builder->problem->m, point));
    }
    return KH_OK;
}

static void draw_flag(kh_builder *builder, const int *levels) {
    kh_problem *problem = builder->problem;
    long m = problem->m, count = kh_schubert_rows(levels, m) * m;
    kh_random random = kh_builder_draw(builder);
    kh_number *rows = kh_new_numbers(builder->scratch, count);
    do
        for (long i = 0; i < count; i++)
            kh_random_coefficient(rows + i, problem->prime, &random);
    while (!kh_problem_add_schubert(problem, levels, rows));
    if (!builder->written)
        return;
    kh_text *yaml = kh_text_new(builder->scratch);
    /* A plane's condition is written as its bracket, which the permutation gives backwards. */
    const long *w = kh_schubert_permutation(builder->scratch, levels, m);
    bool is_plane = problem->block_count == 1;
    kh_text_add(yaml, is_plane ? "{schubert: [" : "{permutation: [");
    for (long i = 0; i < (is_plane ? problem->k : m); i++)
        kh_text_printf(yaml, "%s%ld", i ? ", " : "", is_plane ? m + 1 - w[problem->k - 1 - i] : w[i]);
    kh_text_add(yaml, "], flag: [");
    for (long i = 0; i < count; i++) {
        kh_text_add(yaml, i % m ? ", " : i ? "], [" : "[");
        kh_number_print(yaml, rows + i);
    }
    kh_text_add(yaml, count ? "]]}" : "]}");
    kh_builder_write(builder, yaml);
}

static kh_status add_chow_form(kh_builder *builder, kh_polys forms, long block, kh_place place) {
    kh_problem *problem = builder->problem, *planes;
    long k = problem->dimensions[block];
    if (!forms.count)
        return KH_FAIL(builder->error, KH_INVALID, place,
                       "the variety of `meets` has dimension %ld; it must have dimension %ld", problem->m - 1,
                       problem->m - k - 1);
    if (!kh_polys_are_real(forms))
        return KH_FAIL(builder->error, KH_INVALID, place, "the entries of `meets` must have rational coefficients");
    KH_TRY(kh_grassmannian_new(&planes, builder->scratch, k, problem->m, place, builder->error));
    planes->prime = problem->prime;
    kh_poly *form;
    KH_TRY(kh_chow_form(&form, planes, forms, place, builder->error));
    long *places = KH_NEW(builder->scratch, long, planes->coordinates->size);
    for (long j = 0; j < planes->coordinates->size; j++)
        places[j] = problem->blocks[block].first + j;
    kh_problem_add_form(problem, kh_poly_moved(builder->pool, problem->coordinates, form, places), block);
    return KH_OK;
}

static kh_status draw_intersection(kh_builder *builder, const kh_ring *ring, const kh_node *node, long block) {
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
    if (builder->problem->block_count > 1)
        kh_text_printf(yaml, "], of: %ld}", builder->problem->dimensions[block]);
    else
        kh_text_add(yaml, "]}");
    if (builder->written)
        kh_builder_write(builder, yaml);
    return add_chow_form(builder, forms, block, node->start);
}

static kh_status read_meets(kh_builder *builder, const kh_node *node, long block, long times) {
    const kh_ring *ring = kh_ring_new(builder->pool, builder->problem->m, NULL);
    if (node->kind == KH_MAP) {
        KH_TRY(kh_node_check_keys(node, "`meets`", (const char *[]){"random", NULL}, builder->error));
        if (!node->count)
            return KH_FAIL(builder->error, KH_INVALID, node->start,
                           "`meets` needs forms, or `random` with their degrees");
        for (long i = 0; i < times; i++)
            KH_TRY(draw_intersection(builder, ring, node->items[1], block));
        return KH_OK;
    }
    kh_polys forms = {0};
    KH_TRY(kh_build_forms(&forms, builder, ring, ring->size, node, "meets"));
    return add_chow_form(builder, forms, block, node->start);
}

kh_status kh_build_condition(kh_builder *builder, const kh_node *entry, long times) {
    const kh_node *meets = kh_node_get(entry, "meets"), *flag = kh_node_get(entry, "flag"),
                  *points = kh_node_get(entry, "osculating");
    if (!kh_problem_has_symmetry(builder->problem))
        return KH_FAIL(builder->error, KH_INVALID, entry->start,
                       "a condition on planes needs `variety: {grassmannian: [k, m]}`, or `flags`");
    bool is_random = meets ? meets->kind == KH_MAP : !flag && !points;
    if (!is_random && times > 1)
        return KH_FAIL(builder->error, KH_INVALID, kh_node_get(entry, "times")->start,
                       "`times` repeats only a random entry");
    if (flag && points)
        return KH_FAIL(builder->error, KH_INVALID, points->start, "a condition takes `flag` or `osculating`, not both");
    if (!is_random)
        kh_builder_keep(builder, entry);
    const kh_node *permutation = kh_node_get(entry, "permutation");
    long block = 0;
    if (!permutation)
        KH_TRY(kh_build_block(&block, builder, entry));
    if (meets)
        return read_meets(builder, meets, block, times);
    const int *levels;
    KH_TRY(permutation ? read_permutation(&levels, builder, permutation)
                       : read_bracket(&levels, builder, entry, builder->problem->dimensions[block]));
    if (flag)
        return read_flag(builder, levels, flag);
    if (points)
        return read_osculating(builder, levels, points);
    for (long i = 0; i < times; i++)
        draw_flag(builder, levels);
    return KH_OK;
}
