/* The state of building one problem from a job. */
#ifndef KH_JOB_BUILDER_H
#define KH_JOB_BUILDER_H

#include "job/job.h"
#include "problem/algebra.h"

/* An entry of a plain system waits until all unknowns are known. It has a root, or a random form, or only poles. */
typedef struct {
    const kh_expression *root;
    kh_poly *form;
    kh_polys poles;
    const kh_node *text;
    kh_mark *marks;
    long mark_count;
} kh_draft;

typedef struct {
    kh_pool *pool, *scratch;
    kh_error *error;
    const kh_job *job;
    kh_selection selection;
    kh_parser parser;
    kh_problem *problem;
    kh_algebra **algebras; /* of each block, once needed */
    long draws;            /* each random entry has a stream of its own */
    kh_node *written;      /* the equations with no random entry left, if the selection asks for them */
    kh_draft *drafts;
    long draft_count;
    kh_error lack_of_terms; /* why an equation has none; only a square system can do without */
} kh_builder;

/* A general member of a job over Q has complex parameters all the same. */
static inline bool kh_builder_needs_reals(const kh_builder *builder) {
    return builder->job->options.is_rational && !builder->selection.values;
}

kh_status kh_build_variety(kh_builder *builder);
/* The `where` of a basis. */
kh_status kh_build_restriction(kh_builder *builder, const kh_node *where);
/* Without `variables`, and where the text is structured: the unknowns, in the order in which parsing meets them. */
kh_status kh_discover_variables(kh_names *names, kh_builder *builder);
/* The `let`, the `critical` and the `equations` of the job. */
kh_status kh_build_statements(kh_builder *builder);
/* An entry that is a map, other than a loop. */
kh_status kh_build_equation(kh_builder *builder, const kh_node *entry);
/* The ring in which the equations on the problem's variety are parsed, and one of them from its text. */
void kh_builder_enter_equations(kh_builder *builder);
kh_status kh_build_form(kh_builder *builder, const kh_expression *root, const kh_node *text);
/* Takes the parser's poles and marks too. The root may be null. */
void kh_builder_draft(kh_builder *builder, const kh_expression *root, const kh_node *text);
/* Makes a plain system from the drafts, with the unknowns that they add. The objective may be null. */
kh_status kh_build_cover(kh_builder *builder, const kh_draft *objective);
/* Replaces the drafts by Lagrange's equations, in further unknowns. Fills in the cover's objective and rank. */
kh_status kh_build_critical(kh_cover *cover, kh_builder *builder, const kh_draft *objective);
/* For `stability`: the derivatives of the drafts by the job's variables, row after row; or null. */
kh_status kh_build_slopes(const kh_expression ***slopes, kh_builder *builder, const kh_draft *objective);

kh_status kh_build_symmetries(kh_builder *builder);

/* A polynomial or a quotient in the variables of a system with no variety. */
kh_status kh_build_plain_equation(kh_builder *builder, const kh_expression *root, const kh_node *entry);
/* Hands the problem all that the parser has divided by since the last call, in the text at `place`. */
kh_status kh_build_poles(kh_builder *builder, kh_place place);

/* The block that an entry names by `block`, or by the dimension `of` its subspace. */
kh_status kh_build_block(long *block, kh_builder *builder, const kh_node *entry);
/* An entry with `schubert`, `partition`, `permutation` or `meets`. */
kh_status kh_build_condition(kh_builder *builder, const kh_node *entry, long times);

/* Parses homogeneous polynomials in `ring`, whose variables from number `graded` on have degree 0. */
kh_status kh_build_forms(kh_polys *forms, kh_builder *builder, const kh_ring *ring, long graded, const kh_node *node,
                         const char *what);

kh_random kh_builder_draw(kh_builder *builder);

/* Adds an entry to the written equations: `entry` as it is, or one that is spelled in YAML. */
void kh_builder_keep(kh_builder *builder, const kh_node *entry);
void kh_builder_write(kh_builder *builder, const kh_text *yaml);

#endif
