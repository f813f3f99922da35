/* All is tracked in the variables, so the degeneration needs no ideal. A generator g of degree a > 1 brings an unknown
 * y with y^a = g, which joins its block in degree 1. That covers the weighted embedding by an ordinary one. */
#include "khovanskii/khovanskii.h"

#include "basis/valuation.h"
#include "khovanskii/degeneration.h"
#include "space/plain.h"

static const double MAP_DEGREE_BUDGET = 1e9;

/* The start system is a general combination of powers of members in each equation. */
typedef struct {
    kh_pool *pool;
    const kh_basis *basis;
    kh_ring *ring, *member_ring;
    kh_generator *members; /* the generators, and then the unknowns y */
    long member_count;
    kh_terms *powers;  /* of each equation: its terms, in the members */
    kh_number *phases; /* if not null, a further factor for each member */
    kh_equation *equations;
} plan;

/* Only its generators, which are monic again in the scaled variables. Those of a Grassmannian stay as they are. */
static const kh_basis *scaled_basis(kh_pool *pool, const kh_basis *basis, const kh_problem *scaled,
                                    const kh_scaling *scaling) {
    if (!scaling || !scaled->space->has_map)
        return basis;
    long n = scaled->variables->size;
    kh_generator *generators = KH_COPY(pool, kh_generator, basis->generators, basis->count);
    for (kh_generator *g = generators; g < generators + basis->count; g++) {
        long shift = -kh_weight_of(scaling->entries, g->leading, n);
        kh_poly_mul_2exp(g->poly = kh_poly_rescaled(pool, g->poly, scaling->entries, n), shift);
        kh_poly_mul_2exp(g->form = kh_poly_rescaled(pool, g->form, scaling->coordinates, scaled->basis.count), shift);
    }
    kh_basis copy = {
        pool, scaled, basis->weight, generators, basis->count, basis->linear_count, .status = basis->status};
    return KH_COPY(pool, kh_basis, &copy, 1);
}

static void add_members(plan *design) {
    const kh_basis *basis = design->basis;
    long n = basis->problem->variables->size, size = design->ring->size;
    for (long i = 0; i < basis->count + size - n; i++) {
        bool is_root = i >= basis->count;
        kh_generator member = basis->generators[is_root ? i - (size - n) : i];
        int *leading = KH_NEW(design->pool, int, size);
        if (is_root)
            leading[n + i - basis->count] = 1;
        else
            memcpy(leading, member.leading, n * sizeof *leading);
        member.poly = is_root ? kh_poly_monomial(design->pool, design->ring, leading)
                              : kh_poly_moved(design->pool, design->ring, member.poly, NULL);
        member.leading = leading;
        member.degree = is_root ? 1 : member.degree;
        KH_PUSH(design->pool, design->members, design->member_count, member);
    }
    design->member_ring = kh_ring_new(design->pool, design->member_count, NULL);
}

static kh_terms powers_of(const plan *design, long equation) {
    const kh_basis *basis = design->basis;
    long n = basis->problem->variables->size, width = design->member_count;
    kh_terms terms = {0, width, KH_NEW(design->pool, int, width *width), NULL};
    if (equation >= n) {
        long generator = basis->linear_count + equation - n;
        terms.count = 2;
        terms.exponents[generator] = 1;
        terms.exponents[width + basis->count + equation - n] = (int)basis->generators[generator].degree;
    }
    for (long j = 0; equation < n && j < width; j++)
        if (design->members[j].degree == 1 && design->members[j].block == design->equations[equation].block)
            terms.exponents[terms.count++ * width + j] = (int)design->equations[equation].degree;
    return terms;
}

/* The toric Kodaira map sends each member to its leading monomial (Remark 13). */
static kh_support toric_support(const plan *design, const kh_terms *powers) {
    long size = design->ring->size;
    int *points = KH_NEW(design->pool, int, powers->count *size);
    for (long i = 0; i < powers->count * powers->width; i++)
        for (long j = 0; powers->exponents[i] && j < size; j++)
            points[i / powers->width * size + j] = powers->exponents[i] * design->members[i % powers->width].leading[j];
    return (kh_support){powers->count, points};
}

static plan plan_new(kh_pool *pool, const kh_basis *basis, const kh_problem *problem) {
    long n = problem->variables->size, size = n + basis->count - basis->linear_count;
    plan design = {pool, basis, kh_ring_extended(pool, problem->variables, size - n),
                   .powers = KH_NEW(pool, kh_terms, size), .equations = KH_NEW(pool, kh_equation, n)};
    const long *order = kh_problem_by_degree(pool, problem);
    for (long i = 0; i < n; i++)
        design.equations[i] = problem->equations[problem->equation_count > n ? order[i] : i];
    add_members(&design);
    for (long i = 0; i < size; i++)
        design.powers[i] = powers_of(&design, i);
    return design;
}

static kh_status toric_cells(kh_subdivision *subdivision, const plan *design, kh_context *context) {
    long size = design->ring->size, degree = design->equations[0].degree;
    const kh_problem *problem = design->basis->problem;
    bool has_one_degree = true;
    kh_support *supports = KH_NEW(design->pool, kh_support, size);
    for (long i = 0; i < size; i++)
        supports[i] = toric_support(design, design->powers + i);
    if (problem->space->cells) {
        double volume;
        KH_TRY(kh_basis_volume(&volume, design->basis, design->equations, size, &KH_UNLIMITED));
        KH_TRY(kh_limit_paths(&context->limits, volume, context->error));
        for (long i = 0; i < size; i++)
            has_one_degree &= design->equations[i].degree == degree;
        if (has_one_degree) {
            *subdivision = problem->space->cells(design->pool, problem,
                                                 kh_basis_body(&(long){1}, design->pool, design->basis, 0), degree);
            return KH_OK;
        }
    }
    return kh_subdivide_for_paths(subdivision, design->pool, supports, size, context);
}

static kh_polys member_polynomials(const plan *design) {
    kh_polys members = {0};
    for (long j = 0; j < design->member_count; j++)
        kh_polys_push(design->pool, &members, design->members[j].poly);
    return members;
}

static kh_polys start_forms(const plan *design) {
    kh_polys forms = {0};
    for (long i = 0; i < design->ring->size; i++)
        kh_polys_push(design->pool, &forms, kh_poly_from_terms(design->pool, design->member_ring, design->powers + i));
    return forms;
}

static void add_degeneration(kh_route *route, const plan *design, const long *strict) {
    kh_pool *pool = design->pool;
    long *weight = memcpy(KH_NEW(pool, long, design->ring->size), strict,
                          design->basis->problem->variables->size * sizeof *weight);
    kh_anderson_family family = kh_anderson_family_new(pool, member_polynomials(design), weight);
    if (!family.circuit)
        return;
    for (long g = 0; design->phases && g < design->member_count; g++)
        family.members[g] =
            kh_sum(family.circuit, (kh_term[]){kh_scaled(family.circuit, design->phases + g, family.members[g])}, 1);
    kh_route_add(
        route,
        kh_homotopy_new(family.circuit, kh_polynomial_wires(family.circuit, start_forms(design), family.members)),
        KH_POWERS, family.powers);
}

/* Random coefficients, or on a first attempt with linear equations those of a section close to the job's. */
static kh_route toric_route(plan *design, const kh_subdivision *subdivision, const kh_start *start,
                            const kh_task *task) {
    KH_SCRATCH(scratch);
    const kh_problem *problem = task->problem;
    kh_terms *toric = kh_sparse_equations(design->pool, subdivision, &task->context->random);
    if (!task->attempt && start->style == KH_AS_FORMS && subdivision->is_unmixed && problem->block_count == 1 &&
        problem->equation_count == design->ring->size && design->equations->degree == 1)
        kh_nearby_section(toric, &design->phases, design->pool, design->basis,
                          kh_target_section(&(bool){0}, scratch, problem, start).forms, &task->context->random);
    for (long i = 0; i < design->ring->size; i++)
        design->powers[i].coefficients = toric[i].coefficients;
    return kh_sparse_route(design->pool, subdivision, toric, design->phases);
}

static void multiply_phases_in(plan *design) {
    for (long i = 0; design->phases && i < design->ring->size; i++) {
        kh_number *products = kh_new_numbers(design->pool, design->member_count);
        for (long g = 0; g < design->member_count; g++)
            kh_number_mul(products + g, design->powers[i].coefficients + g, design->phases + g);
        design->powers[i].coefficients = products;
    }
    design->phases = NULL;
}

/* Lets the unknowns y drop out of the equations, which leaves a general section of the job's own space. */
static void leave_cover(kh_start *start, const plan *design) {
    kh_pool *pool = design->pool;
    const kh_basis *basis = design->basis;
    long n = basis->problem->variables->size;
    kh_polys forms = start_forms(design), members = member_polynomials(design), uncovered = {0};
    for (long i = 0; i < forms.count; i++) {
        kh_terms terms = design->powers[i];
        while (i < n && kh_exponent_sum(terms.exponents + (terms.count - 1) * terms.width, basis->linear_count) == 0)
            terms.count--;
        kh_polys_push(pool, &uncovered, kh_poly_from_terms(pool, design->member_ring, &terms));
        if (i < n)
            kh_polys_push(pool, &start->section.forms,
                          kh_poly_moved(pool, kh_ring_new(pool, basis->linear_count, NULL), uncovered.at[i], NULL));
    }
    for (long j = 0; j < basis->linear_count; j++)
        kh_polys_push(pool, &start->section.arguments, basis->generators[j].poly);
    if (forms.count > n)
        kh_route_add(&start->route,
                     kh_section_homotopy(pool, kh_problem_new(pool, &kh_affine_space, design->ring),
                                         &(kh_section){.forms = forms, .arguments = members},
                                         &(kh_section){.forms = uncovered, .arguments = members}, (kh_polys){0}),
                     KH_LINEAR, NULL);
    if (basis->problem->space->has_map)
        return;
    /* Minors are cheaper by Laplace's expansion, which the coordinates have. */
    for (long j = 0; j < basis->count; j++)
        members.at[j] = basis->generators[j].form;
    for (long i = 0; i < n; i++)
        start->section.forms.at[i] = kh_poly_composed(pool, forms.at[i], members.at);
    start->section.arguments = (kh_polys){0};
}

/* The route from the cells to a general section. */
static kh_status degenerate(kh_start *start, plan *design, const kh_subdivision *cells, const kh_task *task) {
    start->route = toric_route(design, cells, start, task);
    const long *strict = kh_basis_strict_weight(design->pool, design->basis);
    if (!strict)
        return KH_FAIL(task->context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "no weight was found that picks the leading terms");
    add_degeneration(&start->route, design, strict);
    multiply_phases_in(design);
    leave_cover(start, design);
    return KH_OK;
}

/* The solutions of a general section, or -1. The toric fibre reaches only some of them if the map is not injective
 * (Remark 11), or if the leading exponents of a Bott-Samelson variety fall short. */
static long expected_solutions(const plan *design, double toric_volume) {
    KH_SCRATCH(scratch);
    const kh_basis *basis = design->basis;
    const kh_problem *problem = basis->problem;
    long n = problem->variables->size, index = 1;
    if (problem->space->degree) {
        fmpz *degree = kh_new_integers(scratch, 1);
        problem->space->degree(degree, problem);
        for (long i = 0; i < n; i++)
            fmpz_mul_si(degree, degree, design->equations[i].degree);
        return fmpz_fits_si(degree) ? fmpz_get_si(degree) : -1;
    }
    for (long i = 0; i < basis->count; i++)
        toric_volume /= (double)basis->generators[i].degree;
    long map_degree = kh_map_degree(problem, (kh_budget){MAP_DEGREE_BUDGET});
    if (map_degree > 1)
        index = kh_basis_index(basis);
    return map_degree < 0 ? -1 : lround(toric_volume) / index * map_degree;
}

kh_status kh_khovanskii_start(kh_start *start, kh_pool *pool, const kh_basis *basis, const kh_task *task) {
    const kh_problem *problem = task->problem;
    kh_context *context = task->context;
    long n = problem->variables->size, size = n + basis->count - basis->linear_count;
    if (basis->status == KH_NOT_KHOVANSKII)
        return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "no weight that was tried gives a Khovanskii basis within the budget for completion");
    if (problem->block_count > 1 && problem->equation_count > n)
        return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "with blocks it needs as many equations as variables");
    task = kh_start_init(start, pool, task, KH_AS_FORMS, task->attempt > 0 || problem->equation_count > n);
    basis = scaled_basis(pool, basis, task->problem, start->scaling);
    start->stays_on_variety = true;
    plan design = plan_new(pool, basis, problem);
    kh_subdivision subdivision;
    KH_TRY(toric_cells(&subdivision, &design, context));
    if (!subdivision.cell_count)
        return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "the leading exponents have volume 0, so general equations have no isolated solution");
    KH_TRY(degenerate(start, &design, &subdivision, task));
    if (basis->status == KH_UNCHECKED && !problem->space->degree)
        start->caveat = "the check that the basis is Khovanskii ran out of its budget, so solutions may be missing";
    long expected = expected_solutions(&design, subdivision.volume);
    KH_TRY(kh_limit_paths(&context->limits, (double)expected, context->error));
    return size > n || expected != start->route.count ? kh_monodromy_fill(start, pool, expected, task) : KH_OK;
}

kh_status kh_khovanskii_section(kh_start *start, kh_pool *pool, const kh_basis *basis, const kh_subdivision *cells,
                                const kh_task *task) {
    const kh_problem *image = basis->problem;
    /* The target is not in the coordinates, so their units do not matter. */
    if (start->scaling)
        basis = scaled_basis(pool, basis, image,
                             &(kh_scaling){start->scaling->entries, KH_NEW(pool, long, image->basis.count)});
    plan design = plan_new(pool, basis, image);
    return degenerate(start, &design, cells, task);
}
