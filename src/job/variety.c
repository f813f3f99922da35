/* The `variety` and the `variables` of a job. */
#include "job/builder.h"
#include "space/bott_samelson.h"
#include "space/flags.h"
#include "space/grassmannian.h"
#include "space/plain.h"

enum { MAX_WEIGHT = 1000000 };

static kh_status make_ring(kh_ring **ring, kh_builder *builder, kh_names names, kh_place place) {
    const kh_job *job = builder->job;
    if (!names.count)
        return KH_FAIL(builder->error, KH_INVALID, place, "there is no unknown to solve for");
    const char **copies = KH_NEW(builder->pool, const char *, names.count);
    for (long j = 0; j < names.count; j++) {
        long twin = kh_names_find(job->parameters.names, names.at[j]);
        if (twin >= 0)
            return KH_FAIL(builder->error, KH_INVALID, place, "`%s` is a parameter, and cannot be an unknown too",
                           names.at[j]);
        copies[j] = kh_format(builder->pool, "%s", names.at[j]);
    }
    *ring = kh_ring_new(builder->pool, names.count, copies);
    return KH_OK;
}

/* The declared variables, or else the names in `text`. */
static kh_status read_variables(kh_ring **ring, kh_builder *builder, const kh_node *text) {
    const kh_job *job = builder->job;
    const kh_node *declared = kh_node_get(job->root, "variables");
    kh_names names;
    if (declared)
        KH_TRY(kh_names_read(&names, builder->scratch, declared, "variables", KH_MAX_VARIABLES, builder->error));
    else if (text == job->equations && job->is_structured)
        KH_TRY(kh_discover_variables(&names, builder));
    else
        KH_TRY(kh_source_blame(
            text->source,
            kh_names_collect(&names, builder->scratch, text, job->parameters.names, job->is_phcpack, builder->error),
            builder->error));
    if (!declared && text == job->equations && job->stated_unknowns && job->stated_unknowns != names.count)
        return kh_source_blame(text->source,
                               KH_FAIL(builder->error, KH_INVALID, text->start,
                                       "the first line announces %ld unknowns, and the polynomials have %ld",
                                       job->stated_unknowns, names.count),
                               builder->error);
    return make_ring(ring, builder, names, (declared ? declared : text)->start);
}

/* The least common multiple of the denominators, or null, and the numerators over it. */
static kh_poly *common_denominator(kh_polys *numerators, kh_pool *pool, const kh_fraction *fractions, long count) {
    KH_SCRATCH(scratch);
    const kh_ring *ring = fractions[0].numerator->ring;
    kh_poly *common = kh_poly_integer(pool, ring, 1);
    for (long i = 0; i < count; i++)
        kh_poly_mul(common, common, kh_poly_cofactor(scratch, ring, fractions[i].denominator, common));
    for (long i = 0; i < count; i++) {
        kh_poly *numerator = kh_poly_copy(pool, common);
        if (fractions[i].denominator)
            kh_poly_divide(numerator, common, fractions[i].denominator);
        kh_poly_mul(numerator, numerator, fractions[i].numerator);
        kh_polys_push(pool, numerators, numerator);
    }
    return kh_poly_is_constant(common) ? NULL : common;
}

static kh_status read_block(kh_builder *builder, const kh_node *node) {
    kh_problem *problem = builder->problem;
    KH_TRY(kh_polynomial_items(&node, builder->scratch, node, "basis", builder->error));
    if (problem->basis.count + node->count > KH_MAX_COORDINATES)
        return KH_FAIL(builder->error, KH_LIMIT, node->start, "past the limit of %ld coordinates", KH_MAX_COORDINATES);
    kh_fraction *entries = KH_NEW(builder->scratch, kh_fraction, node->count);
    bool is_zero = true;
    for (long j = 0; j < node->count; j++) {
        KH_TRY(kh_parse_terms(entries + j, &builder->parser, node->items[j]));
        KH_TRY(kh_build_poles(builder, node->items[j]->start));

        is_zero &= kh_poly_is_zero(entries[j].numerator);
    }
    if (is_zero)
        return KH_FAIL(builder->error, KH_INVALID, node->start, "a basis needs an entry that is not zero");
    kh_polys basis = {0};
    kh_poly *denominator = common_denominator(&basis, builder->pool, entries, node->count);
    kh_problem_add_block(problem, basis, denominator);
    return KH_OK;
}

static kh_status read_basis(kh_builder *builder, const kh_node *variety) {
    const kh_node *blocks = kh_node_get(variety, "blocks"), *basis = kh_node_get(variety, "basis");
    if (blocks && (blocks->kind != KH_LIST || !blocks->count))
        return KH_FAIL(builder->error, KH_INVALID, blocks->start, "`blocks` must be a list of bases");
    kh_ring *variables;
    const kh_node *where = kh_node_get(variety, "where"), *given = blocks ? blocks : basis;
    kh_node both = {KH_LIST, .start = given->start, .source = given->source,
                    .items = (kh_node *[]){(kh_node *)given, (kh_node *)where}, .count = 2};
    KH_TRY(read_variables(&variables, builder, where ? &both : given));
    builder->problem = kh_problem_new(builder->pool, &kh_image_space, variables);
    builder->parser.ring = variables;
    builder->parser.division = KH_BY_REAL_POLYNOMIALS;
    for (long i = 0; i < (blocks ? blocks->count : 1); i++)
        KH_TRY(read_block(builder, blocks ? blocks->items[i] : basis));
    return where ? kh_build_restriction(builder, where) : KH_OK;
}

static kh_status read_grassmannian(kh_builder *builder, const kh_node *variety) {
    const kh_node *node = kh_node_get(variety, "grassmannian");
    long *sizes, count;
    KH_TRY(kh_node_integers(&sizes, &count, builder->scratch, node, "grassmannian", 1, 1000000, builder->error));
    if (count != 2)
        return KH_FAIL(builder->error, KH_INVALID, node->start, "`grassmannian` must be [k, m], for k-planes in C^m");
    return kh_grassmannian_new(&builder->problem, builder->pool, sizes[0], sizes[1], node->start, builder->error);
}

static kh_status read_flags(kh_builder *builder, const kh_node *variety) {
    const kh_node *map = kh_node_get(variety, "flags");
    KH_TRY(kh_node_check_keys(map, "`flags`", (const char *[]){"dimensions", "ambient", NULL}, builder->error));
    if (map->count != 4)
        return KH_FAIL(builder->error, KH_INVALID, map->start, "`flags` needs `dimensions` and `ambient`");
    long *dimensions, count, m;
    KH_TRY(kh_node_integers(&dimensions, &count, builder->scratch, kh_node_get(map, "dimensions"), "dimensions", 1,
                            1000000, builder->error));
    KH_TRY(kh_node_integer(&m, kh_node_get(map, "ambient"), "ambient", 2, 1000000, builder->error));
    return kh_flags_new(&builder->problem, builder->pool, dimensions, count, m, map->start, builder->error);
}

static kh_status read_bott_samelson(kh_builder *builder, const kh_node *variety) {
    const kh_node *map = kh_node_get(variety, "bott_samelson");
    KH_TRY(
        kh_node_check_keys(map, "`bott_samelson`", (const char *[]){"word", "multiplicities", NULL}, builder->error));
    if (map->count != 4)
        return KH_FAIL(builder->error, KH_INVALID, map->start,
                       "`bott_samelson` needs a `word` and its `multiplicities`");
    long *word, *multiplicities, length, count;
    KH_TRY(
        kh_node_integers(&word, &length, builder->scratch, kh_node_get(map, "word"), "word", 1, 1000, builder->error));
    KH_TRY(kh_node_integers(&multiplicities, &count, builder->scratch, kh_node_get(map, "multiplicities"),
                            "multiplicities", 0, KH_MAX_COORDINATES, builder->error));
    if (!length || count != length)
        return KH_FAIL(builder->error, KH_INVALID, map->start,
                       "the word has %ld letters and %ld multiplicities; it needs one for each letter, and a letter",
                       length, count);
    return kh_bott_samelson_new(&builder->problem, builder->pool, word, multiplicities, length, map->start,
                                builder->error);
}

static kh_status read_embedded(kh_builder *builder, const kh_node *variety) {
    const kh_node *declared = kh_node_get(variety, "coordinates"), *family = kh_node_get(variety, "family");
    if (!declared)
        return KH_FAIL(builder->error, KH_INVALID, variety->start,
                       "a variety that is given by equations needs `coordinates`");
    kh_names names;
    kh_ring *ring;
    KH_TRY(kh_names_read(&names, builder->scratch, declared, "coordinates", KH_MAX_VARIABLES, builder->error));
    if (names.count < 2)
        return KH_FAIL(builder->error, KH_INVALID, declared->start,
                       "a projective variety needs two coordinates or more");
    KH_TRY(make_ring(&ring, builder, names, declared->start));
    kh_problem *problem = builder->problem = kh_problem_new(builder->pool, &kh_embedded_space, ring);
    if (!family)
        return kh_build_forms(&problem->ideal, builder, ring, ring->size, kh_node_get(variety, "ideal"), "ideal");
    if (kh_ring_find(ring, "t") >= 0)
        return KH_FAIL(builder->error, KH_INVALID, declared->start,
                       "`t` is the parameter of the family, and cannot be a coordinate");
    kh_ring *with_t = kh_ring_extended(builder->pool, ring, 1);
    with_t->names[ring->size] = "t";
    KH_TRY(kh_build_forms(&problem->family, builder, with_t, ring->size, family, "family"));
    for (long i = 0; i < problem->family.count; i++) {
        kh_poly *fibre = kh_poly_moved(builder->pool, ring, problem->family.at[i], NULL);
        if (!kh_poly_is_zero(fibre))
            kh_polys_push(builder->pool, &problem->ideal, fibre);
    }
    return KH_OK;
}

/* Names that no job can spell stand in where it gives none. */
static kh_status name_coordinates(kh_builder *builder, const kh_node *declared) {
    kh_problem *problem = builder->problem;
    long count = problem->basis.count - problem->ideal.count;
    kh_names names = {0};
    if (declared) {
        kh_node flat = {.kind = KH_LIST, .start = declared->start};
        for (long i = 0; i < declared->count; i++)
            for (long j = 0; declared->items[i]->kind == KH_LIST && j < declared->items[i]->count; j++)
                KH_PUSH(builder->scratch, flat.items, flat.count, declared->items[i]->items[j]);
        KH_TRY(kh_names_read(&names, builder->scratch, flat.count ? &flat : declared, "coordinates", KH_MAX_COORDINATES,
                             builder->error));
        if (names.count != count)
            return KH_FAIL(builder->error, KH_INVALID, declared->start,
                           "there are %ld coordinates for the %ld entries of the basis", names.count, count);
    }
    for (long j = 0; j < names.count; j++)
        if (kh_ring_find(problem->variables, names.at[j]) >= 0)
            return KH_FAIL(builder->error, KH_INVALID, declared->start,
                           "`%s` is a variable, and cannot be a coordinate too", names.at[j]);
    for (long j = names.count; j < problem->basis.count; j++)
        KH_PUSH(builder->scratch, names.at, names.count, kh_format(builder->scratch, "_%ld", j));
    KH_TRY(make_ring(&problem->coordinates, builder, names, declared ? declared->start : KH_NOWHERE));
    for (long i = 0; i < problem->ideal.count; i++)
        problem->ideal.at[i] = kh_poly_moved(builder->pool, problem->coordinates, problem->ideal.at[i], NULL);
    return KH_OK;
}

static kh_status read_weight(kh_builder *builder, const kh_node *node) {
    kh_problem *problem = builder->problem;
    long *weight, count;
    KH_TRY(kh_node_integers(&weight, &count, builder->pool, node, "weight", -MAX_WEIGHT, MAX_WEIGHT, builder->error));
    if (count != problem->variables->size)
        return KH_FAIL(builder->error, KH_INVALID, node->start,
                       "the weight has %ld entries; it needs %ld, one for each %s", count, problem->variables->size,
                       problem->space->has_map ? "variable" : "coordinate");
    problem->weight = weight;
    return KH_OK;
}

static const struct {
    const char *key;
    kh_status (*read)(kh_builder *builder, const kh_node *variety);
    bool takes_variables, takes_coordinates, takes_weight;
} FORMS[] = {
    {"basis", read_basis, true, true, true},
    {"blocks", read_basis, true, true, true},
    {"grassmannian", read_grassmannian, false, false, false},
    {"flags", read_flags, false, false, false},
    {"bott_samelson", read_bott_samelson, false, true, false},
    {"ideal", read_embedded, false, true, true},
    {"family", read_embedded, false, true, false},
};

/* A variety with names of its own may still have them listed. */
static kh_status check_own_variables(kh_builder *builder, const kh_node *declared, const char *form) {
    const kh_ring *ring = builder->problem->variables;
    kh_names names;
    KH_TRY(kh_names_read(&names, builder->scratch, declared, "variables", KH_MAX_VARIABLES, builder->error));
    bool is_same = names.count == ring->size && !kh_problem_has_symmetry(builder->problem);
    for (long j = 0; is_same && j < names.count; j++)
        is_same = strcmp(names.at[j], ring->names[j]) == 0;
    return is_same ? KH_OK
                   : KH_FAIL(builder->error, KH_INVALID, declared->start,
                             "`%s` names its own unknowns; leave out `variables`", form);
}

kh_status kh_build_variety(kh_builder *builder) {
    const kh_node *variety = kh_node_get(builder->job->root, "variety"),
                  *variables = kh_node_get(builder->job->root, "variables");
    if (!variety) {
        kh_ring *ring;
        KH_TRY(read_variables(&ring, builder, builder->job->equations));
        builder->problem = kh_problem_new(builder->pool, &kh_affine_space, ring);
        return KH_OK;
    }
    KH_TRY(kh_node_check_keys(variety, "`variety`",
                              (const char *[]){"basis", "blocks", "grassmannian", "bott_samelson", "ideal", "family",
                                               "coordinates", "weight", "flags", "where", NULL},
                              builder->error));
    long form = -1;
    for (long i = 0; i < KH_COUNT(FORMS); i++) {
        const kh_node *node = kh_node_get(variety, FORMS[i].key);
        if (node && form >= 0)
            return KH_FAIL(builder->error, KH_INVALID, node->start,
                           "a variety is given by `%s` or by `%s`, not by both", FORMS[form].key, FORMS[i].key);
        if (node)
            form = i;
    }
    if (form < 0)
        return KH_FAIL(builder->error, KH_INVALID, variety->start,
                       "`variety` needs one of basis, blocks, grassmannian, flags, bott_samelson, ideal and family");
    const kh_node *coordinates = kh_node_get(variety, "coordinates"), *weight = kh_node_get(variety, "weight");
    if (coordinates && !FORMS[form].takes_coordinates)
        return KH_FAIL(builder->error, KH_INVALID, coordinates->start, "`coordinates` does not go with `%s`",
                       FORMS[form].key);
    if (weight && !FORMS[form].takes_weight)
        return KH_FAIL(builder->error, KH_INVALID, weight->start, "`weight` does not go with `%s`", FORMS[form].key);
    if (kh_node_get(variety, "where") && !FORMS[form].takes_variables)
        return KH_FAIL(builder->error, KH_INVALID, kh_node_get(variety, "where")->start,
                       "`where` does not go with `%s`", FORMS[form].key);
    KH_TRY(FORMS[form].read(builder, variety));
    if (variables && !FORMS[form].takes_variables)
        KH_TRY(check_own_variables(builder, variables, FORMS[form].key));
    if (builder->problem->space->has_map)
        KH_TRY(name_coordinates(builder, coordinates));
    return weight ? read_weight(builder, weight) : KH_OK;
}
