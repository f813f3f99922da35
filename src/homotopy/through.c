/* A family whose general member is one of the job's own problems. */
#include "homotopy/family.h"
#include "linear/small.h"

/* Brings the plane or flag to the start's cell. The point is the cell times the rotation. */
static void to_cell(kh_complex *cell, const kh_complex *point, const kh_problem *problem, const kh_number *rotation) {
    KH_SCRATCH(scratch);
    long k = problem->k, m = problem->m;
    kh_complex *rows = KH_NEW(scratch, kh_complex, m * (m + k)), *room = KH_NEW(scratch, kh_complex, k * m);
    for (long i = 0; i < m; i++)
        for (long j = 0; j < m + k; j++)
            rows[i * (m + k) + j] = j < m ? kh_number_to_complex(rotation + j * m + i) : point[(j - m) * m + i];
    kh_small_solve(rows, m, m + k);
    for (long b = 0; b < problem->block_count; b++) {
        long first = kh_rows_before(problem, b) * m, size = problem->dimensions[b];
        for (long e = 0; e < size * m; e++)
            room[e] = rows[e % m * (m + k) + m + e / m];
        kh_small_solve(room, size, m);
        memcpy(cell + first, room + first, (size * m - first) * sizeof *cell);
    }
}

static void to_unknowns(kh_complex *unknowns, const kh_complex *point, const kh_problem *problem,
                        const kh_start *start) {
    KH_SCRATCH(scratch);
    long width = kh_problem_width(problem);
    kh_complex *cell = KH_COPY(scratch, kh_complex, point, width), scale = 1;
    if (start->rotation)
        to_cell(cell, point, problem, start->rotation);
    /* The last form is then the chart, which is 0 where its linear part is minus its constant. */
    if (!problem->space->is_parameterised) {
        const kh_poly *chart = start->section.forms.at[start->section.forms.count - 1];
        kh_complex constant = kh_poly_value(NULL, chart, KH_NEW(scratch, kh_complex, width));
        scale = constant / (constant - kh_poly_value(NULL, chart, point));
    }
    for (long e = 0; e < width; e++)
        if (problem->cell[e] >= 0)
            unknowns[problem->cell[e]] = scale * cell[e];
}

kh_family *kh_family_through(kh_pool *pool, const kh_problem *general, const kh_complex *points, long count,
                             kh_context *context) {
    bool has_frames = kh_problem_has_deep_conditions(general), is_squared_up,
         has_forms =
             general->space->has_forms && general->space->is_parameterised && !kh_problem_is_restricted(general);
    kh_family family = {.method = has_frames ? KH_MONODROMY : general->space->homotopy, general, .is_partial = true};
    kh_start *start = &family.start;
    kh_start_init(start, pool, &(kh_task){pool, general, .context = context},
                  has_frames  ? KH_AS_CONDITIONS
                  : has_forms ? KH_AS_FORMS
                              : KH_AS_POLYNOMIALS,
                  true);
    start->scaling = NULL;
    kh_section own = kh_target_section(&is_squared_up, pool, general, start);
    if (is_squared_up)
        return NULL;
    /* Random phases keep the way to a real problem off the singular ones. */
    start->section = kh_section_varied(pool, general, &own, (kh_variation){false, true}, &context->random);
    start->section.rotation = own.rotation;
    long n = general->variables->size;
    kh_complex *unknowns = KH_NEW(pool, kh_complex, count * n);
    for (long i = 0; i < count; i++)
        to_unknowns(unknowns + i * n, points + i * kh_problem_width(general), general, start);
    start->route = kh_route_from_points(pool, unknowns, count, n);
    return KH_COPY(pool, kh_family, &family, 1);
}
