/* Sections, and the linear homotopy between two. */
#include "base/sort.h"
#include "circuit/compile.h"
#include "homotopy/homotopy.h"
#include "problem/change.h"
#include "problem/schubert.h"
#include "space/plain.h"

static const double NEARLY_DEPENDENT = 1e-2;
/* A rotated frame is rounded, beyond the precision of any kernel. */
enum { FRAME_BITS = 900 };

kh_number *kh_random_numbers(kh_pool *pool, long count, kh_random *random) {
    kh_number *numbers = kh_new_numbers(pool, count);
    for (long i = 0; i < count; i++)
        kh_number_set_complex(numbers + i, kh_random_phase(random));
    return numbers;
}

kh_poly *kh_poly_randomised(kh_pool *pool, const kh_poly *f, kh_random *random) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    terms.coefficients = kh_random_numbers(scratch, terms.count, random);
    return kh_poly_from_terms(pool, f->ring, &terms);
}

kh_poly *kh_general_powers(kh_pool *pool, const kh_ring *ring, kh_block block, long degree, kh_random *random) {
    KH_SCRATCH(scratch);
    kh_terms terms = {block.count, ring->size, KH_NEW(scratch, int, block.count * ring->size),
                      kh_random_numbers(scratch, block.count, random)};
    for (long j = 0; j < block.count; j++)
        terms.exponents[j * ring->size + block.first + j] = (int)degree;
    return kh_poly_from_terms(pool, ring, &terms);
}

/* Gram-Schmidt in doubles. Returns the least length that a row had left. */
static double orthonormalise(kh_complex *rows, long count, long width) {
    double least = INFINITY;
    for (kh_complex *row = rows; row < rows + count * width; row += width)
        for (const kh_complex *other = rows; other <= row; other += width) {
            kh_complex product = 0;
            for (long j = 0; j < width; j++)
                product += row[j] * conj(other[j]);
            if (other == row)
                least = fmin(least, sqrt(creal(product)));
            for (long j = 0; j < width; j++)
                row[j] = other < row ? row[j] - product * other[j] : row[j] / sqrt(creal(product));
        }
    return least;
}

/* Random, and unitary up to rounding, so that it leaves the conditioning as it is. */
static kh_number *random_rotation(kh_pool *pool, long m, kh_random *random) {
    KH_SCRATCH(scratch);
    kh_complex *rows = KH_NEW(scratch, kh_complex, m * m);
    kh_number *rotation = kh_new_numbers(pool, m * m);
    for (long i = 0; i < m * m; i++)
        rows[i] = kh_random_phase(random);
    orthonormalise(rows, m, m);
    for (long i = 0; i < m * m; i++)
        kh_number_set_complex(rotation + i,
                              KH_COMPLEX(rint(creal(rows[i]) * 0x1p24), rint(cimag(rows[i]) * 0x1p24)) * 0x1p-24);
    return rotation;
}

const kh_task *kh_start_init(kh_start *start, kh_pool *pool, const kh_task *task, kh_target_style style,
                             bool general_chart) {
    KH_SCRATCH(scratch);
    kh_random *random = &task->context->random;
    const kh_change *change = kh_change_for_powers(scratch, task->problem);
    *start = (kh_start){.style = style,
                        .scaling = change ? kh_change_scaling(pool, change)
                                          : kh_balancing_scaling(pool, task->problem, style == KH_AS_POLYNOMIALS),
                        .seed = kh_random_bits(random)};
    if (general_chart && kh_problem_has_symmetry(task->problem))
        start->rotation = random_rotation(pool, task->problem->m, random);
    kh_task *scaled = KH_COPY(pool, kh_task, task, 1);
    scaled->problem = kh_problem_scaled(pool, task->problem, start->scaling);
    scaled->system = NULL;
    return scaled;
}

static int higher_first(const void *context, long a, long b) {
    const kh_equation *equations = context;
    return KH_COMPARE(equations[b].degree, equations[a].degree);
}

static kh_equation *equations_of(kh_pool *pool, kh_polys polys) {
    kh_equation *equations = KH_NEW(pool, kh_equation, polys.count);
    for (long i = 0; i < polys.count; i++)
        equations[i] = (kh_equation){polys.at[i], .degree = kh_poly_degree(polys.at[i])};
    return equations;
}

static const kh_expression *node_of(kh_graph *graph, const kh_equation *equation) {
    return equation->typed ? equation->typed : kh_expression_of_poly(graph, equation->form);
}

/* Equations that are typed have no need of a `linear` form. */
static void add_multiple(kh_equation *sum, kh_graph *graph, kh_equation term, const kh_poly *linear,
                         kh_random *random) {
    KH_SCRATCH(scratch);
    const kh_number *factor = kh_random_numbers(scratch, 1, random);
    if (sum->typed || term.typed)
        sum->typed =
            kh_expression_add(graph, node_of(graph, sum), kh_expression_scale(graph, node_of(graph, &term), factor));
    kh_poly *form = kh_poly_copy(scratch, term.form);
    for (long degree = term.degree; linear && degree < sum->degree; degree++)
        kh_poly_mul(form, form, linear);
    kh_poly_add_scaled(sum->form, form, factor);
}

/* As kh_square_up, but in place, on equations that are normalised already. */
static kh_section square_section(kh_graph *graph, kh_equation *equations, long given, long count, const kh_poly *linear,
                                 kh_random *random) {
    KH_SCRATCH(scratch);
    const long *order = given > count ? kh_sorted_indices(scratch, given, higher_first, equations) : NULL;
    /* One more is for the patch of a projective variety. */
    kh_section section = {.typed = KH_NEW(graph->pool, const kh_expression *, count + 1)};
    for (long i = 0; i < count; i++) {
        kh_equation *sum = equations + (order ? order[i] : i);
        for (long j = count; j < given; j++)
            add_multiple(sum, graph, equations[order[j]], linear, random);
        section.typed[i] = sum->typed;
        kh_polys_push(graph->pool, &section.forms, sum->form);
    }
    return section;
}

kh_polys kh_square_up(kh_pool *pool, kh_polys polys, long count, const kh_poly *linear, kh_random *random) {
    kh_graph *graph = kh_graph_new(pool);
    kh_equation *equations = equations_of(pool, polys);
    for (long i = 0; i < polys.count; i++)
        equations[i] = kh_equation_normalised(graph, equations[i]);
    return square_section(graph, equations, polys.count, count, linear, random).forms;
}

static kh_polys rotated_basis(kh_pool *pool, const kh_problem *problem, const kh_number *rotation) {
    long k = problem->k, m = problem->m;
    kh_poly **point = KH_NEW(pool, kh_poly *, k * m);
    for (long i = 0; i < k * m; i++) {
        point[i] = kh_poly_new(pool, problem->variables);
        for (long j = 0; j < m; j++) {
            long variable = problem->cell[i / m * m + j];
            kh_poly_add_scaled(point[i],
                               variable >= 0 ? kh_poly_variable(pool, problem->variables, variable)
                                             : kh_poly_integer(pool, problem->variables, variable == KH_CELL_ONE),
                               rotation + j * m + i % m);
        }
    }
    return problem->space->coordinate_polynomials(pool, problem, point);
}

static kh_section plain_target(bool *is_squared_up, kh_pool *pool, const kh_problem *problem, const kh_start *start,
                               kh_random *random) {
    kh_problem in_chart = *problem;
    if (start->rotation)
        in_chart.basis = rotated_basis(pool, problem, start->rotation);
    long count = problem->ideal.count + problem->equation_count, n = kh_problem_unknowns(problem);
    kh_graph *graph = kh_graph_new(pool);
    kh_equation *equations = problem->space->has_forms ? equations_of(pool, kh_problem_polynomials(pool, &in_chart))
                                                       : KH_COPY(pool, kh_equation, problem->equations, count);
    *is_squared_up = count > n;
    for (long i = 0; i < count; i++)
        equations[i] = start->magnitudes && count == n
                           ? kh_equation_mul_2exp(graph, equations[i], -start->magnitudes[i])
                           : kh_equation_normalised(graph, equations[i]);
    kh_section section = square_section(graph, equations, count, n, NULL, random);
    section.arguments = kh_ring_variables(pool, problem->variables);
    if (problem->space->is_parameterised)
        return section;
    kh_poly *patch = kh_problem_hyperplane(pool, problem, 0, random);
    kh_poly_sub(patch, patch, kh_poly_integer(pool, patch->ring, 1));
    kh_polys_push(pool, &section.forms, patch);
    return section;
}

static bool are_nearly_dependent(const kh_number *rows, long count, long width) {
    KH_SCRATCH(scratch);
    kh_complex *rounded = KH_NEW(scratch, kh_complex, count * width);
    for (long i = 0; i < count * width; i++)
        rounded[i] = kh_number_to_complex(rows + i);
    return orthonormalise(rounded, count, width) < NEARLY_DEPENDENT;
}

/* Linear forms that are nearly dependent, as those of osculating flags are, give way to an orthogonal basis of their
 * span. */
static void condition_linear_forms(kh_polys forms, kh_pool *pool) {
    KH_SCRATCH(scratch);
    if (!forms.count || kh_polys_max_degree(forms) != 1)
        return;
    const kh_ring *ring = forms.at[0]->ring;
    kh_number *rows = kh_new_numbers(scratch, forms.count * ring->size);
    for (long i = 0; i < forms.count; i++) {
        kh_terms terms = kh_poly_terms(scratch, forms.at[i]);
        for (long e = 0; e < terms.count * ring->size; e++)
            if (terms.exponents[e])
                kh_number_set(rows + i * ring->size + e % ring->size, terms.coefficients + e / ring->size);
    }
    if (!are_nearly_dependent(rows, forms.count, ring->size) ||
        kh_matrix_rank(rows, forms.count, ring->size, 0) < forms.count)
        return;
    kh_orthogonalise(rows, forms.count, ring->size);
    for (long i = 0; i < forms.count; i++)
        forms.at[i] = kh_poly_linear(pool, ring, rows + i * ring->size);
}

/* The frame of a condition as the cell sees it. */
static kh_number *rotated_frame(kh_pool *pool, const kh_problem *problem, const kh_schubert *condition,
                                const kh_number *rotation) {
    KH_SCRATCH(scratch);
    long m = problem->m;
    kh_number *frame = kh_schubert_frame(pool, problem, condition);
    if (!rotation)
        return frame;
    acb_mat_struct *left = kh_new_ball_matrix(scratch, m, m), *right = kh_new_ball_matrix(scratch, m, m);
    for (long i = 0; i < m * m; i++) {
        kh_number_to_ball(acb_mat_entry(left, i / m, i % m), rotation + i, FRAME_BITS);
        kh_number_to_ball(acb_mat_entry(right, i / m, i % m), frame + i, FRAME_BITS);
    }
    acb_mat_approx_mul(left, left, right, FRAME_BITS);
    for (long i = 0; i < m * m; i++)
        kh_number_set_midpoint(frame + i, acb_mat_entry(left, i / m, i % m));
    return frame;
}

kh_section kh_target_section(bool *is_squared_up, kh_pool *pool, const kh_problem *problem, const kh_start *start) {
    kh_random random = kh_random_stream(start->seed, 0);
    if (start->style == KH_AS_POLYNOMIALS)
        return plain_target(is_squared_up, pool, problem, start, &random);
    kh_section section = {.rotation = start->rotation, .cell = start->section.cell};
    kh_polys forms = {0};
    for (long i = 0; i < problem->equation_count; i++)
        if (start->style == KH_AS_FORMS || !problem->equations[i].is_schubert)
            kh_polys_push(pool, &forms, problem->equations[i].form);
    long count = start->style == KH_AS_FORMS ? problem->variables->size - start->fixed.count : forms.count;
    *is_squared_up = forms.count > count;
    section.forms = kh_square_up(pool, forms, count, kh_problem_hyperplane(pool, problem, 0, &random), &random);
    condition_linear_forms(section.forms, pool);
    if (start->style == KH_AS_FORMS)
        return section;
    section.frames = KH_NEW(pool, kh_number *, problem->condition_count);
    for (long i = 0; i < problem->condition_count; i++)
        if (!section.cell || (i != section.cell->absorbed[0] && i != section.cell->absorbed[1]))
            section.frames[i] = rotated_frame(pool, problem, problem->conditions + i, start->rotation);
    return section;
}

static kh_wire_matrix *cell_wires(kh_circuit *circuit, const kh_problem *problem, const long *cell) {
    kh_wire *entries = KH_NEW(circuit->pool, kh_wire, kh_problem_width(problem));
    for (long i = 0; i < kh_problem_width(problem); i++)
        entries[i] = cell[i] >= 0 ? kh_input(circuit, 0, cell[i]) : cell[i] == KH_CELL_ONE ? KH_ONE : KH_ZERO;
    return kh_wire_matrix_new(circuit, entries, problem->k, problem->m);
}

/* `coordinates` keeps those of the cell itself, which two sections share. */
static const kh_wire *form_wires(const kh_wire **coordinates, const kh_problem *problem, const kh_section *section,
                                 const kh_wire_matrix *cell) {
    kh_circuit *circuit = cell->circuit;
    const kh_wire *arguments;
    if (!section->forms.count)
        return NULL;
    if (section->arguments.count)
        arguments = kh_polynomial_wires(circuit, section->arguments, kh_circuit_unknowns(circuit));
    else if (section->rotation)
        arguments = problem->space->coordinate_wires(
            circuit, problem, kh_wire_matrix_times(cell, section->rotation, problem->m)->entries);
    else
        arguments = *coordinates =
            *coordinates ? *coordinates : problem->space->coordinate_wires(circuit, problem, cell->entries);
    return kh_form_wires(circuit, section->forms, section->typed, arguments);
}

static bool are_same_frame(const kh_number *a, const kh_number *b, long m) {
    long same = 0;
    while (same < m * m && kh_number_equal(a + same, b + same))
        same++;
    return same == m * m;
}

/* The point times a frame that goes from one section's to the other's. */
static kh_wire_matrix *framed_point(const kh_wire_matrix *point, const kh_number *from, const kh_number *to) {
    long m = point->columns;
    kh_wire_matrix *last = kh_wire_matrix_times(point, to, m);
    if (are_same_frame(from, to, m))
        return last;
    const kh_wire *first = kh_wire_matrix_times(point, from, m)->entries;
    kh_wire *entries = KH_NEW(point->circuit->pool, kh_wire, point->rows * m);
    for (long i = 0; i < point->rows * m; i++)
        entries[i] = kh_blend(point->circuit, first[i], last->entries[i]);
    return kh_wire_matrix_new(point->circuit, entries, point->rows, m);
}

/* A frame moves on a straight line, so that its condition stays a Schubert condition all the way. */
kh_homotopy *kh_section_homotopy(kh_pool *pool, const kh_problem *problem, const kh_section *from, const kh_section *to,
                                 kh_polys fixed) {
    long n = kh_section_unknowns(from, problem), count = 0;
    kh_circuit *circuit = kh_circuit_new(pool, n, 1);
    kh_wire_matrix *plane = cell_wires(circuit, problem, kh_section_cell(from, problem));
    const kh_wire *coordinates = NULL, *start = form_wires(&coordinates, problem, from, plane),
                  *target = form_wires(&coordinates, problem, to, plane);
    kh_wire *outputs = KH_NEW(pool, kh_wire, n);
    for (; from->offsets && count < n; count++)
        outputs[count] = kh_sum(circuit,
                                (kh_term[]){{KH_PLUS, target[count], KH_ONE},
                                            kh_scaled(circuit, from->offsets + count, kh_input(circuit, 0, n))},
                                2);
    for (; count < from->forms.count; count++)
        outputs[count] = kh_blend(circuit, start[count], target[count]);
    for (long i = 0; i < fixed.count; i++)
        outputs[count++] = kh_polynomial_wire(circuit, fixed.at[i], kh_circuit_unknowns(circuit));
    for (long c = 0; from->frames && c < problem->condition_count; c++) {
        if (!from->frames[c])
            continue;
        const kh_schubert *condition = problem->conditions + c;
        if (condition->codimension > 1) {
            kh_schubert_wires(outputs + count, framed_point(plane, from->frames[c], to->frames[c]), problem, condition);
        } else {
            /* A simple condition is a hyperplane, and a pencil of those costs no more than its ends. */
            kh_wire ends[2];
            kh_schubert_wires(ends, framed_point(plane, from->frames[c], from->frames[c]), problem, condition);
            kh_schubert_wires(ends + 1, framed_point(plane, to->frames[c], to->frames[c]), problem, condition);
            outputs[count] = are_same_frame(from->frames[c], to->frames[c], problem->m)
                                 ? ends[0]
                                 : kh_blend(circuit, ends[0], ends[1]);
        }
        count += problem->conditions[c].codimension;
    }
    return kh_homotopy_new(circuit, outputs);
}

kh_homotopy *kh_linear_homotopy(kh_pool *pool, kh_polys from, kh_polys to) {
    kh_problem *plain = kh_problem_new(pool, &kh_affine_space, kh_ring_new(pool, from.count, NULL));
    return kh_section_homotopy(pool, plain, &(kh_section){.forms = from}, &(kh_section){.forms = to}, (kh_polys){0});
}

kh_status kh_start_settle(kh_start *start, kh_pool *pool, const kh_task *task) {
    if (!start->route.leg_count)
        return KH_OK;
    kh_complex *points;
    long count;
    KH_TRY(kh_route_ends(&points, &count, pool, &start->route, task->attempt, task->context));
    start->missing += start->route.count - count;
    start->paths = KH_MAX(start->paths, start->route.count);
    start->route = kh_route_from_points(pool, points, count, start->route.unknowns);
    return KH_OK;
}
