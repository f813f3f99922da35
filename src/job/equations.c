/* The entries of `equations`, other than conditions on planes. */
#include "job/builder.h"

/* A block's products may cancel, so a polynomial can first appear somewhat above its own degree. */
enum { SPARE_DEGREES = 2 };

static kh_status add_member(kh_builder *builder, const kh_poly *numerator, const kh_poly *denominator, kh_place place) {
    KH_SCRATCH(scratch);
    kh_problem *problem = builder->problem;
    long own_degree = kh_poly_degree(numerator), last = own_degree + kh_poly_degree(denominator) + SPARE_DEGREES;
    kh_poly *form, *left_over = NULL;
    bool searches = true;
    long degree = 1;
    for (; degree <= last && searches; degree++) {
        searches = false;
        for (long b = 0; b < problem->block_count; b++) {
            kh_block block = problem->blocks[b];
            long reach = kh_polys_max_degree((kh_polys){problem->basis.at + block.first, block.count}) * degree;
            if (!block.denominator && !problem->reducers.count && reach < own_degree && degree < last) {
                searches = true;
                continue;
            }
            if (!builder->algebras[b])
                builder->algebras[b] = kh_algebra_new(builder->scratch, problem, b);
            if (kh_algebra_express(&form, &left_over, builder->pool, builder->algebras[b], numerator, denominator,
                                   degree) != KH_OK)
                continue;
            searches = true;
            if (!form)
                continue;
            kh_problem_add_form(problem, form, b);
            return KH_OK;
        }
    }
    if (!left_over)
        return KH_FAIL(
            builder->error, KH_LIMIT, place,
            "writing this equation in the basis is past the limit of work; give it as a form in `coordinates`");
    kh_text *term = kh_text_new(scratch);
    kh_poly_print(term, left_over);
    return KH_FAIL(builder->error, KH_INVALID, place,
                   "this equation is no form in the basis, up to degree %ld: the term %.200s is left over",
                   degree - 1 - !searches, term->data);
}

static kh_status add_form(kh_builder *builder, kh_poly *form, kh_place place) {
    KH_SCRATCH(scratch);
    kh_problem *problem = builder->problem;
    if (!kh_poly_is_homogeneous(form))
        return KH_FAIL(builder->error, KH_INVALID, place, "this equation is not homogeneous in the coordinates");
    kh_terms terms = kh_poly_terms(scratch, form);
    for (long b = 0; b < problem->block_count; b++) {
        long inside = 0;
        for (long i = 0; i < terms.count; i++)
            inside +=
                kh_exponent_sum(terms.exponents + i * terms.width + problem->blocks[b].first, problem->blocks[b].count);
        if (inside != terms.count * kh_poly_degree(form))
            continue;
        kh_problem_add_form(problem, form, b);
        return KH_OK;
    }
    if (problem->space->has_map)
        return KH_FAIL(builder->error, KH_INVALID, place, "this equation mixes the coordinates of different blocks");
    const long *degrees = kh_form_degrees(scratch, problem, form);
    for (long i = 0; i < terms.count; i++)
        for (long b = 0; b < problem->block_count; b++)
            if (kh_exponent_sum(terms.exponents + i * terms.width + problem->blocks[b].first,
                                problem->blocks[b].count) != degrees[b])
                return KH_FAIL(builder->error, KH_INVALID, place,
                               "this equation is not homogeneous in the coordinates of the subspace of dimension %ld",
                               problem->dimensions[b]);
    kh_problem_add_form(problem, form, 0);
    return KH_OK;
}

static bool uses_only(const kh_poly *f, const kh_ring *ring, const long *places) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    for (long i = 0; i < terms.count * terms.width; i++)
        if (terms.exponents[i] && (places ? places[i % terms.width] < 0 : i % terms.width >= ring->size))
            return false;
    return true;
}

/* With a basis, the text is read in the variables and the coordinates together, and may use either. */
void kh_builder_enter_equations(kh_builder *builder) {
    const kh_problem *problem = builder->problem;
    kh_parser *parser = &builder->parser;
    parser->ring = problem->coordinates;
    parser->division = problem->space->has_forms && !problem->space->has_map ? KH_BY_CONSTANTS : parser->division;
    if (!problem->space->has_forms)
        parser->division = parser->prime ? KH_BY_REAL_POLYNOMIALS : KH_BY_ANYTHING;
    if (!problem->space->has_map)
        return;
    long n = problem->variables->size, extra = *problem->coordinates->names[0] == '_' ? 0 : problem->coordinates->size;
    kh_ring *both = kh_ring_extended(builder->pool, problem->variables, extra);
    for (long j = 0; j < extra; j++)
        both->names[n + j] = problem->coordinates->names[j];
    parser->ring = both;
}

static kh_status add_on_basis(kh_builder *builder, kh_fraction f, const kh_node *entry) {
    kh_problem *problem = builder->problem;
    long *places = KH_NEW(builder->scratch, long, f.numerator->ring->size);
    for (long j = 0; j < f.numerator->ring->size; j++)
        places[j] = j - problem->variables->size;
    if (kh_poly_is_zero(f.numerator))
        return KH_OK;
    if (uses_only(f.numerator, problem->variables, NULL) &&
        (!f.denominator || uses_only(f.denominator, problem->variables, NULL)))
        return add_member(builder, kh_poly_moved(builder->scratch, problem->variables, f.numerator, NULL),
                          f.denominator ? kh_poly_moved(builder->scratch, problem->variables, f.denominator, NULL)
                                        : kh_poly_integer(builder->scratch, problem->variables, 1),
                          entry->start);
    if (f.denominator || !uses_only(f.numerator, problem->coordinates, places))
        return KH_FAIL(
            builder->error, KH_INVALID, entry->start,
            "an equation is a polynomial in the variables or a form in the coordinates, not a mixture or a quotient");
    return add_form(builder, kh_poly_moved(builder->pool, problem->coordinates, f.numerator, places), entry->start);
}

kh_status kh_build_form(kh_builder *builder, const kh_expression *root, const kh_node *text) {
    kh_expansion f;
    KH_TRY(kh_parsed_terms(&f, &builder->parser, root, text));
    return builder->problem->space->has_map ? add_on_basis(builder, f.terms, text)
                                            : add_form(builder, f.terms.numerator, text->start);
}

static kh_status read_coefficients(kh_builder *builder, const kh_node *row, long b) {
    KH_SCRATCH(scratch);
    kh_problem *problem = builder->problem;
    kh_block block = problem->blocks[b];
    if (!problem->space->has_forms)
        return KH_FAIL(builder->error, KH_INVALID, row->start, "`coefficients` needs a `variety`");
    if (row->kind != KH_LIST || row->count != block.count)
        return KH_FAIL(builder->error, KH_INVALID, row->start,
                       "there are %ld coefficients; this needs a list of %ld, one for each coordinate", row->count,
                       block.count);
    kh_number *coefficients = kh_new_numbers(scratch, problem->coordinates->size);
    for (long j = 0; j < block.count; j++)
        KH_TRY(kh_parse_number(coefficients + block.first + j, &builder->parser, row->items[j]));
    kh_problem_add_form(problem, kh_poly_linear(builder->pool, problem->coordinates, coefficients), b);
    return KH_OK;
}

static void write_form(kh_builder *builder, const kh_poly *form, long block) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = builder->problem;
    bool in_variables = problem->space->has_map && *problem->coordinates->names[0] == '_';
    const kh_poly *denominator = in_variables ? problem->blocks[block].denominator : NULL;
    kh_text *text = kh_text_new(scratch);
    kh_text_add(text, denominator ? "(" : "");
    kh_poly_print(text, in_variables ? kh_problem_polynomial(scratch, problem, form) : form);
    if (denominator) {
        kh_text_add(text, ")/(");
        kh_poly_print(text, denominator);
        kh_text_printf(text, ")^%ld", kh_poly_degree(form));
    }
    kh_builder_keep(builder, kh_scalar_new(builder->scratch, NULL, KH_NOWHERE, text->data, text->length));
}

static kh_status read_random(kh_builder *builder, const kh_node *node, long b, long times) {
    kh_problem *problem = builder->problem;
    kh_block block = problem->blocks[b];
    /* On affine space the last of the block's variables is the 1 that makes a polynomial homogeneous. */
    block.count += !problem->space->has_forms;
    long degree;
    KH_TRY(kh_node_integer(&degree, node, "random", 1, KH_MAX_EXPONENT, builder->error));
    if (kh_binomial(block.count + degree - 1, degree) * (double)(times * problem->coordinates->size) >
        KH_MAX_TERM_ENTRIES)
        return KH_FAIL(builder->error, KH_LIMIT, node->start, "these general forms are past the limit on terms");
    for (long i = 0; i < times; i++) {
        kh_random random = kh_builder_draw(builder);
        kh_poly *form;
        KH_TRY(kh_random_form(&form, builder->pool, problem->coordinates, block, degree, problem->prime, &random,
                              node->start, builder->error));
        kh_problem_add_form(problem, form, b);
        if (builder->written)
            write_form(builder, form, b);
    }
    return KH_OK;
}

static kh_status read_multidegree(kh_builder *builder, const kh_node *node, long times) {
    kh_problem *problem = builder->problem;
    long *degrees, count, total = 0;
    KH_TRY(kh_node_integers(&degrees, &count, builder->scratch, node, "random", 0, KH_MAX_EXPONENT, builder->error));
    for (long b = 0; b < count; b++)
        total += degrees[b];
    if (count != problem->block_count || !total)
        return KH_FAIL(builder->error, KH_INVALID, node->start,
                       "this needs a degree for each of the %ld subspaces, and not all 0", problem->block_count);
    for (long i = 0; i < times; i++) {
        kh_random random = kh_builder_draw(builder);
        kh_poly *form;
        KH_TRY(kh_random_multiform(&form, problem, degrees, &random, node->start, builder->error));
        if ((double)(kh_poly_length(form) * times * problem->coordinates->size) > KH_MAX_TERM_ENTRIES)
            return KH_FAIL(builder->error, KH_LIMIT, node->start, "these general forms are past the limit on terms");
        kh_problem_add_form(problem, form, 0);
        if (builder->written)
            write_form(builder, form, 0);
    }
    return KH_OK;
}

/* The keys that can go with each kind of entry; the first names the kind. */
static const char *const KINDS[][6] = {{"coefficients", "block", "of"},
                                       {"random", "block", "of", "times"},
                                       {"schubert", "flag", "osculating", "of", "times"},
                                       {"partition", "flag", "osculating", "of", "times"},
                                       {"permutation", "flag", "osculating", "times"},
                                       {"meets", "of", "times"}};
static const char *const KEYS[] = {"coefficients", "random", "schubert",   "partition", "permutation", "meets", "block",
                                   "of",           "flag",   "osculating", "times",     "for",         NULL};

kh_status kh_build_equation(kh_builder *builder, const kh_node *entry) {
    kh_error *error = builder->error;

    KH_TRY(kh_node_check_keys(entry, "an equation", KEYS, error));
    long kind = 0, times = 1, block;
    while (kind < KH_COUNT(KINDS) && !kh_node_get(entry, KINDS[kind][0]))
        kind++;
    if (kind == KH_COUNT(KINDS))
        return KH_FAIL(error, KH_INVALID, entry->start,
                       "this entry needs one of coefficients, random, schubert, partition, permutation and meets");
    for (long i = 0; i < entry->count; i += 2) {
        const char *const *key = KINDS[kind];
        while (*key && !kh_node_is(entry->items[i], *key))
            key++;
        if (!*key)
            return KH_FAIL(error, KH_INVALID, entry->items[i]->start, "`%s` does not go with `%s`",
                           entry->items[i]->text, KINDS[kind][0]);
    }
    const kh_node *repeat = kh_node_get(entry, "times"), *value = kh_node_get(entry, KINDS[kind][0]);
    if (repeat)
        KH_TRY(kh_node_integer(&times, repeat, "times", 1, KH_MAX_REPEATS, error));
    if (kind > 1)
        return kh_build_condition(builder, entry, times);
    if (kind == 1 && value->kind == KH_LIST && kh_problem_has_symmetry(builder->problem) && !kh_node_get(entry, "of") &&
        !kh_node_get(entry, "block"))
        return read_multidegree(builder, value, times);
    KH_TRY(kh_build_block(&block, builder, entry));
    if (kind == 1)
        return read_random(builder, value, block, times);
    kh_builder_keep(builder, entry);
    return read_coefficients(builder, value, block);
}
