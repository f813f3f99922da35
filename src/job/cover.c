/* From the drafts of a plain system to its problem. The atoms that they use become the unknowns of a cover. */
#include "problem/cover.h"

#include "job/builder.h"
#include "job/constants.h"

/* Rounded constants are right to this many bits beyond the digits asked for. Normalising costs them a few. */
enum { CONSTANT_BITS = 128, NORMALISING_BITS = 2 };

typedef struct {
    kh_builder *builder;
    kh_cover cover;
    const kh_atoms *atoms;
    bool *is_used; /* for each unknown of the parser */
    long turn;     /* see kh_common_turn */
    kh_added *added;
    long added_count;
    long *places; /* of the parser's unknowns in the cover; of an atom cos(b pi), that of the unknown that it is made of
                   */
    kh_poly **images;
    const kh_expression **nodes; /* the same as expressions */
} covering;

static void mark_poles(bool *is_used, kh_polys poles) {
    KH_SCRATCH(scratch);
    for (long i = 0; i < poles.count; i++) {
        kh_terms terms = kh_poly_terms(scratch, poles.at[i]);
        for (long e = 0; e < terms.count * terms.width; e++)
            is_used[e % terms.width] |= terms.exponents[e] > 0;
    }
}

/* The unknowns in some drafts, and in the arguments of their roots. */
static void mark_used(bool *is_used, const kh_atoms *atoms, const kh_draft *drafts, long count) {
    KH_SCRATCH(scratch);
    kh_expressions roots = {0};
    for (const kh_draft *draft = drafts; draft < drafts + count; draft++) {
        mark_poles(is_used, draft->poles);
        mark_poles(is_used, (kh_polys){(kh_poly **)&draft->form, draft->form != NULL});
        kh_expressions_push(scratch, &roots, draft->root);
    }
    kh_expressions_mark_unknowns(is_used, roots);
    for (long i = atoms->count - 1; i >= 0; i--)
        if (is_used[atoms->at[i].unknown->index] && atoms->at[i].kind == KH_ATOM_ROOT)
            kh_expressions_mark_unknowns(is_used, (kh_expressions){&atoms->at[i].argument, 1});
}

static kh_place first_use(const covering *work, long unknown, kh_place otherwise) {
    const kh_builder *builder = work->builder;
    for (long i = 0; i < builder->draft_count; i++) {
        KH_SCRATCH(scratch);
        bool *is_used = KH_NEW(scratch, bool, builder->parser.ring->size);
        mark_used(is_used, work->atoms, builder->drafts + i, 1);
        if (is_used[unknown])
            return builder->drafts[i].text->start;
    }
    return otherwise;
}

static kh_status find_used(covering *work) {
    kh_builder *builder = work->builder;
    kh_cover *cover = &work->cover;
    mark_used(work->is_used, work->atoms, builder->drafts, builder->draft_count);
    mark_used(work->is_used, work->atoms, &(kh_draft){.root = cover->objective}, 1);
    for (long k = 0; k < cover->weights.count; k++)
        mark_used(work->is_used, work->atoms,
                  (kh_draft[]){{.root = cover->weights.at[k]}, {.root = cover->arguments.at[k]}}, 2);
    for (const kh_atom *atom = work->atoms->at; atom < work->atoms->at + work->atoms->count; atom++) {
        long unknown = atom->unknown->index;
        if (atom->kind == KH_ATOM_COSINE)
            work->is_used[unknown] = work->is_used[unknown + 1] = work->is_used[unknown] || work->is_used[unknown + 1];
        if (!work->is_used[unknown])
            continue;
        if (atom->kind == KH_ATOM_LOGARITHM)
            return KH_FAIL(builder->error, KH_INVALID, first_use(work, unknown, atom->text->start),
                           "`log` is not algebraic: it may only be a term c*log(u) of `critical`. If x stands only in "
                           "log(x), take that as the unknown");
        if (atom->kind == KH_ATOM_COSINE && work->is_used[atom->argument->index])
            return KH_FAIL(
                builder->error, KH_INVALID, atom->text->start,
                "`%s` is an angle, and also stands outside sin, cos and tan on line %ld: that is not algebraic",
                cover->variables->names[atom->argument->index],
                (long)first_use(work, atom->argument->index, atom->text->start).line);
    }
    return KH_OK;
}

static long add_unknown(covering *work, kh_added_kind kind, long index) {
    KH_PUSH(work->builder->pool, work->added, work->added_count, (kh_added){kind, index});
    return work->cover.variables->size + work->added_count - 1;
}

/* Multipliers are the parser's last unknowns, and so stay last. */
static void place_unknowns(covering *work) {
    const kh_parser *parser = &work->builder->parser;
    long n = work->cover.variables->size, turn_place = -1;
    work->turn = kh_common_turn(work->atoms, work->is_used);
    for (long j = 0; j < parser->ring->size; j++) {
        const kh_atom *atom = kh_atom_of(parser, j);
        work->places[j] = j < n ? j : -1;
        if (j < n || (atom && !work->is_used[j]))
            continue;
        if (atom && atom->kind == KH_ATOM_TURN && work->turn) {
            work->cover.branching += turn_place < 0;
            work->places[j] = turn_place = turn_place < 0 ? add_unknown(work, KH_ADDED_COSINE, work->turn) : turn_place;
        } else if (atom && (atom->kind == KH_ATOM_COSINE || atom->kind == KH_ATOM_SINE)) {
            work->places[j] = atom->kind == KH_ATOM_COSINE ? atom->argument->index
                                                           : add_unknown(work, KH_ADDED_SINE, atom->argument->index);
        } else {
            work->places[j] = add_unknown(work,
                                          !atom                        ? KH_ADDED_MULTIPLIER
                                          : atom->kind == KH_ATOM_ROOT ? KH_ADDED_ROOT
                                                                       : KH_ADDED_CONSTANT,
                                          0);
            if (atom && atom->kind == KH_ATOM_ROOT)
                work->cover.branching +=
                    atom->argument->operation == KH_CONSTANT && fmpq_is_zero(atom->argument->value->im) ? 1 : 2;
        }
    }
}

static void make_images(covering *work, const kh_ring *ring) {
    const kh_parser *parser = &work->builder->parser;
    kh_pool *scratch = work->builder->scratch;
    work->images = KH_NEW(scratch, kh_poly *, parser->ring->size);
    work->nodes = KH_NEW(scratch, const kh_expression *, parser->ring->size);
    for (long j = 0; j < parser->ring->size; j++) {
        const kh_atom *atom = kh_atom_of(parser, j);
        work->images[j] =
            work->places[j] < 0 ? kh_poly_new(scratch, ring) : kh_poly_variable(scratch, ring, work->places[j]);
        if (atom && atom->kind == KH_ATOM_TURN && work->turn && work->is_used[j])
            work->images[j] = kh_turn_value(scratch, atom, work->images[j], work->turn);
        work->nodes[j] = kh_expression_of_poly(parser->graph, work->images[j]);
    }
}

static const kh_expression *in_cover(const covering *work, kh_graph *graph, const kh_expression *node) {
    return node ? kh_expression_substitute(
                      graph, kh_expression_substitute(work->builder->parser.graph, node, work->nodes, NULL), NULL, NULL)
                : NULL;
}

/* The equation that defines an atom, in the cover's unknowns; null if it has none of its own. */
static const kh_expression *relation_of(const covering *work, const kh_atom *atom, bool *has_turn) {
    KH_SCRATCH(scratch);
    kh_problem *problem = work->builder->problem;
    kh_graph *graph = work->builder->parser.graph;
    long j = atom->unknown->index;
    const kh_expression *minus = kh_expression_integer(graph, -1),
                        *square = kh_expression_power(graph, work->nodes[j], 2);
    if (atom->kind == KH_ATOM_ROOT)
        return kh_expression_add(graph, square, kh_expression_mul(graph, minus, in_cover(work, graph, atom->argument)));
    if (atom->kind == KH_ATOM_SINE)
        return kh_expression_sum(
            graph, (kh_expressions){
                       (const kh_expression *[]){kh_expression_power(graph, work->nodes[j - 1], 2), square, minus}, 3});
    if (atom->kind == KH_ATOM_COSINE || (atom->kind == KH_ATOM_TURN && *has_turn))
        return NULL;
    if ((*has_turn |= atom->kind == KH_ATOM_TURN && work->turn) && atom->kind == KH_ATOM_TURN)
        return kh_expression_of_poly(
            graph,
            kh_turn_relation(scratch, kh_poly_variable(scratch, problem->variables, work->places[j]), work->turn));
    kh_number *value = kh_new_numbers(scratch, 1);
    problem->slack_bits = CONSTANT_BITS + 4 * work->builder->job->options.digits;
    kh_atom_approximation(value->re, atom, problem->slack_bits + NORMALISING_BITS);
    kh_number_neg(value, value);
    return kh_expression_add(graph, work->nodes[j], kh_expression_constant(graph, value));
}

/* The drafts come into the cover's unknowns, and those that define the atoms join them. */
static void enter_cover(covering *work) {
    kh_builder *builder = work->builder;
    kh_parser *parser = &builder->parser;
    kh_cover *cover = &work->cover;
    kh_ring *ring = kh_ring_extended(builder->pool, cover->variables, work->added_count);
    for (long j = cover->variables->size; j < ring->size; j++)
        ring->names[j] = kh_format(builder->pool, "#%ld", j + 1);
    kh_problem *problem = builder->problem, *fresh = kh_problem_new(builder->pool, problem->space, ring);
    problem->variables = problem->coordinates = ring;
    problem->m = fresh->m;
    problem->cell = fresh->cell;
    problem->blocks = fresh->blocks;
    make_images(work, ring);
    for (kh_draft *draft = builder->drafts; draft < builder->drafts + builder->draft_count; draft++) {
        draft->root = draft->root ? kh_expression_substitute(parser->graph, draft->root, work->nodes, NULL) : NULL;
        draft->form = draft->form ? kh_poly_moved(builder->pool, ring, draft->form, NULL) : NULL;
        for (long i = 0; i < draft->poles.count; i++)
            draft->poles.at[i] =
                kh_poly_composed(builder->scratch,
                                 kh_poly_moved(builder->scratch, parser->ring, draft->poles.at[i], NULL), work->images);
    }
    bool has_turn = false;
    for (const kh_atom *atom = work->atoms->at; atom < work->atoms->at + work->atoms->count; atom++)
        if (work->is_used[atom->unknown->index])
            kh_builder_draft(builder, relation_of(work, atom, &has_turn), atom->text);
    kh_graph *graph = kh_graph_new(builder->pool);
    cover->objective = in_cover(work, graph, cover->objective);
    cover->rank = in_cover(work, graph, cover->rank);
    for (long k = 0; k < cover->weights.count; k++) {
        cover->weights.at[k] = in_cover(work, graph, cover->weights.at[k]);
        cover->arguments.at[k] = in_cover(work, graph, cover->arguments.at[k]);
    }
    cover->added = work->added;
    problem->cover = KH_COPY(builder->pool, kh_cover, cover, 1);
}

static kh_status add_draft(kh_builder *builder, const kh_draft *draft) {
    kh_parser *parser = &builder->parser;
    kh_problem *problem = builder->problem;
    long before = problem->equation_count;
    parser->marks = draft->marks;
    parser->mark_count = draft->mark_count;
    if (draft->root)
        KH_TRY(kh_build_plain_equation(builder, draft->root, draft->text));
    if (draft->form)
        kh_problem_add_form(problem, draft->form, 0);
    for (long i = 0; i < draft->poles.count; i++)
        kh_polys_push(builder->scratch, &parser->poles,
                      kh_poly_moved(builder->scratch, problem->variables, draft->poles.at[i], NULL));
    KH_TRY(kh_build_poles(builder, draft->text->start));
    kh_problem fresh = *problem;
    fresh.equations += before;
    fresh.equation_count -= before;
    if (kh_builder_needs_reals(builder) && !kh_problem_is_real(&fresh))
        return KH_FAIL(builder->error, KH_INVALID, draft->text->start,
                       "`field: rational` does not go with the imaginary unit");
    return KH_OK;
}

/* The parser's graph does not outlast the building. */
static void keep_in_problem(const covering *work, kh_expressions list) {
    for (long i = 0; i < list.count; i++)
        list.at[i] = kh_problem_keep(
            work->builder->problem, work->nodes ? in_cover(work, work->builder->parser.graph, list.at[i]) : list.at[i]);
}

kh_status kh_build_cover(kh_builder *builder, const kh_draft *objective) {
    kh_parser *parser = &builder->parser;
    covering work = {builder, .cover.variables = builder->problem->variables, .atoms = parser->atoms};
    for (long i = 0; i < builder->draft_count; i++)
        work.cover.stated_equations += builder->drafts[i].root || builder->drafts[i].form;
    if (objective)
        KH_TRY(kh_build_critical(&work.cover, builder, objective));
    work.is_used = KH_NEW(builder->scratch, bool, parser->ring->size);
    work.places = KH_NEW(builder->scratch, long, parser->ring->size);
    if (work.atoms->count)
        KH_TRY(find_used(&work));
    place_unknowns(&work);
    if (objective || work.added_count)
        enter_cover(&work);
    kh_problem *problem = builder->problem;
    long n = work.cover.variables->size;
    problem->divisors =
        (kh_expressions){KH_COPY(builder->pool, const kh_expression *, parser->divisors.at, parser->divisors.count),
                         parser->divisors.count};
    keep_in_problem(&work, problem->divisors);
    keep_in_problem(&work, (kh_expressions){problem->slopes, problem->slopes ? n * n : 0});
    parser->ring = problem->variables;
    for (long i = 0; i < builder->draft_count; i++)
        KH_TRY(add_draft(builder, builder->drafts + i));
    return KH_OK;
}
