/* Lagrange's equations. Where the constraints lose rank, the multipliers do not exist or form a line, so the isolated
 * solutions are just the critical points. */
#include "job/atoms.h"
#include "job/builder.h"
#include "job/matrices.h"
#include "poly/span.h"
#include "problem/cover.h"

/* The most constraints for which a minor of their Jacobian is kept. */
enum { MAX_RANK = 10 };

/* Splits off the terms c log(u). */
static kh_status split_objective(kh_cover *cover, kh_builder *builder, const kh_draft *objective) {
    KH_SCRATCH(scratch);
    const kh_parser *parser = &builder->parser;
    const kh_expression **zeros = KH_NEW(scratch, const kh_expression *, parser->ring->size);
    for (const kh_atom *atom = parser->atoms->at; atom < parser->atoms->at + parser->atoms->count; atom++) {
        if (atom->kind != KH_ATOM_LOGARITHM)
            continue;
        const kh_expression *weight = kh_expression_derivative(parser->graph, objective->root, atom->unknown);
        bool *is_used = KH_NEW(scratch, bool, parser->ring->size);
        kh_expressions_mark_unknowns(is_used, (kh_expressions){&weight, 1});
        for (long j = 0; j < parser->ring->size; j++) {
            const kh_atom *factor = is_used[j] ? kh_atom_of(parser, j) : NULL;
            if (is_used[j] && (!factor || (factor->kind <= KH_ATOM_SINE && factor->argument->degree) ||
                               factor->kind == KH_ATOM_LOGARITHM))
                return KH_FAIL(builder->error, KH_INVALID, objective->text->start,
                               "a logarithm may only be added to the objective, times a constant; otherwise its "
                               "critical points are not algebraic");
        }
        zeros[atom->unknown->index] = kh_expression_integer(parser->graph, 0);
        if (kh_expression_is_zero(weight))
            continue;
        kh_expressions_push(builder->pool, &cover->weights, weight);
        kh_expressions_push(builder->pool, &cover->arguments, atom->argument);
    }
    cover->objective = kh_expression_substitute(parser->graph, objective->root, zeros, NULL);
    return KH_OK;
}

/* Over the Gaussian rationals, as the span of each polynomial and i times it. */
static bool extends(kh_span *span, const kh_ring *ring, const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_number *unit = kh_new_numbers(scratch, 1);
    kh_poly *turned = kh_poly_copy(scratch, f);
    fmpq_one(unit->im);
    kh_poly_scale(turned, turned, unit);
    return kh_span_insert(span, kh_poly_made_real(scratch, ring, f), kh_poly_new(scratch, ring)) &&
           kh_span_insert(span, kh_poly_made_real(scratch, ring, turned), kh_poly_new(scratch, ring));
}

/* The numerators of the equations. One that is a constant combination of others leaves the drafts. */
static kh_expressions independent_constraints(kh_builder *builder) {
    KH_SCRATCH(scratch);
    const kh_parser *parser = &builder->parser;
    const kh_ring *ring = kh_ring_extended(scratch, parser->ring, 1);
    kh_span *span = kh_span_new(scratch, ring);
    kh_expressions constraints = {0};
    for (kh_draft *draft = builder->drafts; draft < builder->drafts + builder->draft_count; draft++) {
        const kh_expression *root = draft->form ? kh_expression_of_poly(parser->graph, draft->form) : draft->root;
        const kh_poly *terms =
            root ? kh_expression_expand(scratch, root, parser->ring, parser->parameters->values).terms.numerator : NULL;
        if (root && (!terms || extends(span, ring, terms))) {
            kh_expressions_push(builder->scratch, &constraints, kh_expression_split(parser->graph, root).numerator);
            continue;
        }
        if (root)
            kh_expression_mark_parameters(parser->is_pinned, root);
        draft->root = NULL;
        draft->form = NULL;
    }
    return constraints;
}

static kh_status general_minor(const kh_expression **out, const kh_parser *parser, kh_value jacobian, kh_place place) {
    kh_random random = kh_random_stream(0, 0);
    kh_value mixing, square;
    KH_TRY(kh_matrix_new(&mixing, parser, jacobian.columns, jacobian.rows, place));
    for (long i = 0; i < kh_value_count(mixing); i++)
        mixing.entries[i] = kh_expression_integer(parser->graph, kh_random_nonzero(&random, 1L << 20));
    KH_TRY(kh_value_product(&square, parser, jacobian, mixing, place));
    return kh_value_determinant(out, parser, square, place);
}

static kh_status add_lagrange_equations(kh_cover *cover, kh_builder *builder, const kh_draft *objective) {
    kh_parser *parser = &builder->parser;
    kh_graph *graph = parser->graph;
    kh_expressions constraints = independent_constraints(builder);
    long n = cover->variables->size, count = cover->stated_equations = constraints.count;
    const kh_expression **multipliers = KH_NEW(builder->scratch, const kh_expression *, count),
                        **terms = KH_NEW(builder->scratch, const kh_expression *, count + 1);
    kh_value jacobian;
    KH_TRY(kh_matrix_new(&jacobian, parser, count, n, KH_NOWHERE));
    for (long i = 0; i < count; i++)
        KH_TRY(kh_parser_add_unknown(multipliers + i, parser, NULL));
    for (long j = 0; j < n; j++) {
        const kh_expression *unknown = kh_expression_input(graph, KH_UNKNOWN, j);
        for (long i = 0; i < count; i++) {
            KH_TRY(kh_total_derivative(jacobian.entries + i * n + j, parser, constraints.at[i], unknown));
            terms[i] = kh_expression_mul(graph, multipliers[i], jacobian.entries[i * n + j]);
        }
        KH_TRY(kh_total_derivative(terms + count, parser, objective->root, unknown));
        parser->mark_count = 0;
        kh_builder_draft(builder, kh_expression_sum(graph, (kh_expressions){terms, count + 1}), objective->text);
    }
    return count && count <= MAX_RANK ? general_minor(&cover->rank, parser, jacobian, KH_NOWHERE) : KH_OK;
}

kh_status kh_build_critical(kh_cover *cover, kh_builder *builder, const kh_draft *objective) {
    KH_TRY(split_objective(cover, builder, objective));
    kh_status status = add_lagrange_equations(cover, builder, objective);
    if (status != KH_OK && builder->error && !builder->error->line) {
        builder->error->line = objective->text->start.line;
        builder->error->column = objective->text->start.column;
    }
    return status;
}
