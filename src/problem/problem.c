#include "problem/problem.h"

#include "base/sort.h"

kh_problem *kh_problem_new(kh_pool *pool, const kh_space *space, kh_ring *variables) {
    kh_problem *problem = KH_NEW(pool, kh_problem, 1);
    long *cell = KH_NEW(pool, long, variables->size);
    for (long j = 0; j < variables->size; j++)
        cell[j] = j;
    *problem = (kh_problem){.pool = pool,
                            .space = space,
                            .name = "",
                            .variables = variables,
                            .k = 1,
                            .m = variables->size,
                            .dimensions = KH_COPY(pool, long, &(long){1}, 1),
                            .cell = cell};
    if (!space->has_forms || !space->is_parameterised) {
        problem->coordinates = variables;
        KH_PUSH(pool, problem->blocks, problem->block_count, (kh_block){0, variables->size, NULL});
    }
    return problem;
}

kh_problem *kh_problem_copy(kh_pool *pool, const kh_problem *problem, bool keep_equations) {
    kh_problem *copy = KH_COPY(pool, kh_problem, problem, 1);
    copy->pool = pool;
    copy->graph = NULL;
    copy->equations = NULL;
    copy->equation_count = 0;
    if (!keep_equations)
        copy->condition_count = 0;
    for (long i = 0; keep_equations && i < problem->equation_count; i++)
        KH_PUSH(pool, copy->equations, copy->equation_count, problem->equations[i]);
    return copy;
}

void kh_problem_add_block(kh_problem *problem, kh_polys basis, kh_poly *denominator) {
    KH_PUSH(problem->pool, problem->blocks, problem->block_count,
            (kh_block){problem->basis.count, basis.count, denominator});
    kh_polys_append(problem->pool, &problem->basis, basis);
}

void kh_problem_restrict(kh_problem *problem, kh_polys where) {
    long first = problem->basis.count;
    kh_polys_append(problem->pool, &problem->basis, where);
    problem->coordinates = kh_ring_new(problem->pool, problem->basis.count, NULL);
    for (long j = first; j < problem->basis.count; j++)
        kh_polys_push(problem->pool, &problem->ideal, kh_poly_variable(problem->pool, problem->coordinates, j));
}

bool kh_problem_is_restricted(const kh_problem *problem) {
    return problem->space->has_map && problem->ideal.count;
}

long *kh_form_degrees(kh_pool *pool, const kh_problem *problem, const kh_poly *form) {
    KH_SCRATCH(scratch);
    const int *exponents = kh_poly_terms(scratch, form).exponents;
    long *degrees = KH_NEW(pool, long, problem->block_count);
    for (long b = 0; b < problem->block_count; b++)
        degrees[b] = kh_exponent_sum(exponents + problem->blocks[b].first, problem->blocks[b].count);
    return degrees;
}

static void add_new_pole(kh_problem *problem, kh_poly *pole) {
    for (long i = 0; i < problem->nonzero.count; i++)
        if (kh_poly_equal(problem->nonzero.at[i], pole))
            return;
    kh_polys_push(problem->pool, &problem->nonzero, pole);
}

void kh_problem_add_pole(kh_problem *problem, const kh_poly *pole) {
    KH_SCRATCH(scratch);
    kh_poly *moved = kh_poly_moved(problem->pool, problem->variables, pole, NULL);
    kh_terms terms = kh_poly_terms(scratch, moved);
    if (terms.count > 1)
        add_new_pole(problem, moved);
    for (long j = 0; terms.count == 1 && j < terms.width; j++)
        if (terms.exponents[j])
            add_new_pole(problem, kh_poly_variable(problem->pool, problem->variables, j));
}

void kh_problem_add_form(kh_problem *problem, kh_poly *form, long block) {
    if (!kh_poly_is_zero(form))
        KH_PUSH(problem->pool, problem->equations, problem->equation_count,
                (kh_equation){form, block, kh_poly_degree(form), .is_implied = false});
}

const kh_expression *kh_problem_keep(kh_problem *problem, const kh_expression *node) {
    if (node && !problem->graph)
        problem->graph = kh_graph_new(problem->pool);
    return node ? kh_expression_substitute(problem->graph, node, NULL, NULL) : NULL;
}

void kh_problem_add_typed(kh_problem *problem, kh_poly *form, const kh_expression *typed,
                          const kh_expression *parametric) {
    if (!form || !kh_poly_is_zero(form))
        KH_PUSH(problem->pool, problem->equations, problem->equation_count,
                (kh_equation){form, .degree = form ? kh_poly_degree(form) : lround(typed->degree),
                              .typed = kh_problem_keep(problem, typed),
                              .parametric = kh_problem_keep(problem, parametric)});
    else if (parametric)
        kh_expression_mark_parameters(problem->is_pinned, parametric);
}

bool kh_problem_has_terms(const kh_problem *problem) {
    for (long i = 0; i < problem->equation_count; i++)
        if (!problem->equations[i].form)
            return false;
    return true;
}

const kh_problem *kh_problem_by_terms(kh_pool *pool, const kh_problem *problem) {
    kh_problem *copy = kh_problem_copy(pool, problem, true);
    bool differs = false;
    for (long i = 0; i < copy->equation_count; i++) {
        differs |= copy->equations[i].typed != NULL;
        copy->equations[i].typed = NULL;
    }
    return differs && kh_problem_has_terms(problem) ? copy : NULL;
}

void kh_random_coefficient(kh_number *out, ulong prime, kh_random *random) {
    kh_number_set_si(out, prime ? (long)kh_random_below(random, prime) : kh_random_integer(random, 1L << 20));
}

kh_status kh_random_form(kh_poly **form, kh_pool *pool, const kh_ring *ring, kh_block block, long degree, ulong prime,
                         kh_random *random, kh_place place, kh_error *error) {
    KH_SCRATCH(scratch);
    double count = kh_binomial(block.count + degree - 1, degree);
    if (count > KH_MAX_TERMS || count * (double)ring->size > KH_MAX_TERM_ENTRIES)
        return KH_FAIL(error, KH_LIMIT, place, "a general form of degree %ld has %.3g terms: past the limit", degree,
                       count);
    kh_terms terms = kh_terms_new(scratch, lround(count), ring->size);
    int *exponents = KH_NEW(scratch, int, block.count);
    exponents[0] = (int)degree;
    for (long i = 0; i < terms.count; i++, kh_next_monomial(exponents, block.count)) {
        memcpy(terms.exponents + i * ring->size + block.first, exponents,
               KH_MIN(block.count, ring->size) * sizeof *exponents);
        kh_random_coefficient(terms.coefficients + i, prime, random);
    }
    *form = kh_poly_from_terms(pool, ring, &terms);
    return KH_OK;
}

kh_status kh_random_multiform(kh_poly **form, const kh_problem *problem, const long *degrees, kh_random *random,
                              kh_place place, kh_error *error) {
    KH_SCRATCH(scratch);
    long width = problem->coordinates->size;
    double count = 1;
    int *exponents = KH_NEW(scratch, int, width);
    for (long b = 0; b < problem->block_count; b++) {
        count *= kh_binomial(problem->blocks[b].count + degrees[b] - 1, degrees[b]);
        exponents[problem->blocks[b].first] = (int)degrees[b];
    }
    if (count > KH_MAX_TERMS || count * (double)width > KH_MAX_TERM_ENTRIES)
        return KH_FAIL(error, KH_LIMIT, place, "a general form of these degrees has %.3g terms: past the limit", count);
    kh_terms terms = kh_terms_new(scratch, lround(count), width);
    for (long i = 0; i < terms.count; i++) {
        memcpy(terms.exponents + i * width, exponents, width * sizeof *exponents);
        kh_random_coefficient(terms.coefficients + i, problem->prime, random);
        for (long b = problem->block_count - 1; b >= 0; b--) {
            int *own = exponents + problem->blocks[b].first;
            if (degrees[b] && kh_next_monomial(own, problem->blocks[b].count))
                break;
            memset(own, 0, problem->blocks[b].count * sizeof *own);
            *own = (int)degrees[b];
        }
    }
    *form = kh_poly_from_terms(problem->pool, problem->coordinates, &terms);
    return KH_OK;
}

kh_poly *kh_problem_hyperplane(kh_pool *pool, const kh_problem *problem, long block, kh_random *random) {
    KH_SCRATCH(scratch);
    kh_number *coefficients = kh_new_numbers(scratch, problem->coordinates->size);
    for (long j = 0; j < problem->blocks[block].count; j++)
        kh_number_set_complex(coefficients + problem->blocks[block].first + j, kh_random_phase(random));
    kh_poly *form = kh_poly_linear(pool, problem->coordinates, coefficients);
    if (!problem->space->has_forms)
        kh_poly_add(form, form, kh_poly_integer(scratch, form->ring, 1));
    return form;
}

kh_poly *kh_problem_polynomial(kh_pool *pool, const kh_problem *problem, const kh_poly *form) {
    return problem->basis.count ? kh_poly_composed(pool, form, problem->basis.at) : kh_poly_copy(pool, form);
}

kh_polys kh_problem_ideal(kh_pool *pool, const kh_problem *problem) {
    kh_polys polys = {0};
    for (long i = 0; i < problem->ideal.count; i++)
        kh_polys_push(pool, &polys, kh_problem_polynomial(pool, problem, problem->ideal.at[i]));
    return polys;
}

kh_polys kh_problem_polynomials(kh_pool *pool, const kh_problem *problem) {
    kh_polys polys = kh_problem_ideal(pool, problem);
    for (long i = 0; i < problem->equation_count; i++)
        kh_polys_push(pool, &polys, kh_problem_polynomial(pool, problem, problem->equations[i].form));
    return polys;
}

bool kh_problem_is_real(const kh_problem *problem) {
    for (long i = 0; i < problem->equation_count; i++)
        if (problem->equations[i].form ? !kh_poly_is_real(problem->equations[i].form)
                                       : problem->equations[i].typed->has_imaginary_unit)
            return false;
    for (long i = 0; i < problem->condition_count; i++)
        for (long j = 0; j < problem->m * problem->m; j++)
            if (!kh_number_is_real(problem->conditions[i].flag + j))
                return false;
    return kh_polys_are_real(problem->basis) && kh_polys_are_real(problem->ideal) &&
           kh_polys_are_real(problem->nonzero);
}

bool kh_problem_has_values(const kh_problem *problem) {
    return problem->space->has_values;
}

bool kh_problem_is_multiprojective(const kh_problem *problem) {
    return !kh_problem_has_values(problem) && problem->block_count > 1;
}

bool kh_problem_has_symmetry(const kh_problem *problem) {
    return problem->space->column_degrees != NULL;
}

bool kh_problem_intersection_number(fmpz_t count, const kh_problem *problem) {
    return problem->space->intersection_number && problem->space->intersection_number(count, problem);
}

long kh_problem_width(const kh_problem *problem) {
    return problem->k * problem->m;
}

long kh_problem_unknowns(const kh_problem *problem) {
    return problem->variables->size - !problem->space->is_parameterised;
}

long kh_problem_conditions(const kh_problem *problem) {
    long count = problem->ideal.count;
    for (long i = 0; i < problem->equation_count; i++)
        count += !problem->equations[i].is_implied;
    for (long i = 0; i < problem->condition_count; i++)
        if (problem->conditions[i].codimension > 1)
            count += problem->conditions[i].codimension;
    return count;
}

bool kh_problem_has_deep_conditions(const kh_problem *problem) {
    for (long i = 0; i < problem->condition_count; i++)
        if (problem->conditions[i].codimension > 1)
            return true;
    return false;
}

bool kh_problem_is_pole(const kh_problem *problem, long variable) {
    KH_SCRATCH(scratch);
    for (long i = 0; i < problem->nonzero.count; i++)
        if (kh_poly_equal(problem->nonzero.at[i], kh_poly_variable(scratch, problem->variables, variable)))
            return true;
    return false;
}

bool *kh_problem_poles(kh_pool *pool, const kh_problem *problem) {
    bool *poles = KH_NEW(pool, bool, problem->variables->size);
    for (long j = 0; j < problem->variables->size; j++)
        poles[j] = kh_problem_is_pole(problem, j);
    return poles;
}

static bool is_unit(const kh_poly *f, ulong prime) {
    KH_SCRATCH(scratch);
    if (kh_poly_degree(f) != 0)
        return false;
    return !prime || fmpz_fdiv_ui(fmpq_numref(kh_poly_terms(scratch, f).coefficients->re), prime) != 0;
}

bool kh_block_may_vanish(const kh_problem *problem, long block) {
    if (!problem->space->has_base_points)
        return false;
    for (long j = 0; j < problem->blocks[block].count; j++)
        if (is_unit(problem->basis.at[problem->blocks[block].first + j], problem->prime))
            return false;
    return true;
}

long kh_problem_height(const kh_problem *problem) {
    long bits = 0;
    for (long i = 0; i < problem->equation_count + problem->ideal.count; i++) {
        const kh_poly *f =
            i < problem->equation_count ? problem->equations[i].form : problem->ideal.at[i - problem->equation_count];
        long own = f ? kh_poly_height(f) : lround(problem->equations[i].typed->bits) + 1;
        bits = KH_MAX(bits, own);
    }
    return bits;
}

uint64_t kh_problem_digest(const kh_problem *problem) {
    uint64_t digest = kh_polys_digest(kh_polys_digest(0, problem->ideal), problem->nonzero);
    if (problem->space->has_map)
        digest = kh_polys_digest(digest, problem->basis);
    for (long i = 0; i < problem->equation_count; i++)
        digest = problem->equations[i].form ? kh_polys_digest(digest, (kh_polys){&problem->equations[i].form, 1})
                                            : kh_mix(digest + problem->equations[i].typed->hash);
    return digest;
}

static int higher_first(const void *context, long a, long b) {
    const kh_equation *equations = context;
    return KH_COMPARE(equations[b].degree, equations[a].degree);
}

long *kh_problem_by_degree(kh_pool *pool, const kh_problem *problem) {
    return kh_sorted_indices(pool, problem->equation_count, higher_first, problem->equations);
}
