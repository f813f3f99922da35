/* Loops through general sections permute the solutions of one of them. The pairs of a section and a solution form an
 * irreducible variety, so the loops reach every solution. */
#include "homotopy/ends.h"
#include "homotopy/family.h"
#include "homotopy/points.h"
#include "linear/small.h"
#include "problem/schubert.h"

enum { FIRST_LOOPS = 2, IDLE_LOOPS = 12, MAX_IDLE_LOOPS = 40 };

static const double IN_CELL = 1e-4;

/* A skew cell distorts the geometry, so a frame is drawn in the job's own coordinates. */
static kh_number *varied_frame(kh_pool *pool, const kh_number *frame, const kh_skew_cell *cell, long m, bool afresh,
                               kh_random *random) {
    kh_number *other = kh_random_numbers(pool, m * m + 1, random), *rotated = kh_new_numbers(pool, m * m);
    for (long i = 0; !afresh && i < m * m; i++)
        kh_number_mul(other + i, frame + i, other + m * m);
    if (!afresh || !cell)
        return other;
    for (long i = 0; i < m * m; i++) {
        kh_complex entry = 0;
        for (long j = 0; j < m; j++)
            entry += kh_number_to_complex(cell->basis + i / m * m + j) * kh_number_to_complex(other + j * m + i % m);
        kh_number_set_complex(rotated + i, entry);
    }
    return rotated;
}

/* The condition of the least codimension; or -1 if there are forms to move. */
static long lightest_condition(const kh_problem *problem, const kh_section *section) {
    long lightest = -1;
    for (long c = 0; section->frames && !section->forms.count && c < problem->condition_count; c++)
        if (section->frames[c] &&
            (lightest < 0 || problem->conditions[c].codimension <= problem->conditions[lightest].codimension))
            lightest = c;
    return lightest;
}

kh_section kh_section_varied(kh_pool *pool, const kh_problem *problem, const kh_section *section, kh_variation how,
                             kh_random *random) {
    kh_section other = {.arguments = section->arguments, .cell = section->cell};
    for (long i = 0; i < section->forms.count; i++) {
        kh_poly *form = how.afresh ? kh_poly_randomised(pool, section->forms.at[i], random)
                                   : kh_poly_copy(pool, section->forms.at[i]);
        kh_poly_scale(form, form, kh_random_numbers(pool, 1, random));
        kh_polys_push(pool, &other.forms, form);
    }
    if (section->frames)
        other.frames = KH_COPY(pool, kh_number *, section->frames, problem->condition_count);
    for (long c = 0, lightest = lightest_condition(problem, section); section->frames && c < problem->condition_count;
         c++)
        if (section->frames[c] && (how.moves_all || c == lightest))
            other.frames[c] = varied_frame(pool, section->frames[c], section->cell, problem->m, how.afresh, random);
    return other;
}

typedef struct {
    kh_member way;
    long done; /* the points that have been round it */
} loop;

static loop loop_new(kh_pool *pool, const kh_start *start, bool moves_all, const kh_task *task) {
    const kh_problem *problem = task->problem;
    kh_section far = kh_section_varied(pool, problem, &start->section, (kh_variation){true, moves_all},
                                       &task->context->random),
               turned =
                   kh_section_varied(pool, problem, &far, (kh_variation){false, moves_all}, &task->context->random);
    return (loop){{.out = kh_section_homotopy(pool, problem, &start->section, &far, start->fixed),
                   .back = kh_section_homotopy(pool, problem, &turned, &start->section, start->fixed)},
                  0};
}

/* The square equations of a Schubert condition have further solutions outside its cell, where a path may have jumped.
 */
static bool lies_in_cell(const kh_complex *point, const kh_complex *frame, const int *levels, long k, long m) {
    KH_SCRATCH(scratch);
    int *pivots = KH_NEW(scratch, int, k);
    kh_complex *rows = KH_NEW(scratch, kh_complex, k * (k + m));
    kh_schubert_pivots(pivots, levels, k, m);
    for (long i = 0; i < k * (k + m); i++)
        for (long j = 0, row = i / (k + m), place = i % (k + m); j < m; j++)
            rows[i] += point[row * m + j] * frame[j * m + (place < k ? pivots[place] : place - k)];
    if (!kh_small_solve(rows, k, k + m))
        return false;
    for (long row = 0; row < k; row++)
        for (long column = pivots[row] + 1; column < m; column++)
            if (!(kh_size(rows[row * (k + m) + k + column]) < IN_CELL))
                return false;
    return true;
}

/* Leaves in `ends` those that lie in the cells of one condition. */
static void keep_in_cells(kh_fibre *ends, const kh_problem *problem, const kh_section *section, long c) {
    KH_SCRATCH(scratch);
    long m = problem->m, n = kh_section_unknowns(section, problem), kept = 0;
    const int *levels = problem->conditions[c].levels;
    kh_complex *frame = KH_NEW(scratch, kh_complex, m * m), *point = KH_NEW(scratch, kh_complex, problem->k * m);
    for (long i = 0; i < m * m; i++)
        frame[i] = kh_number_to_complex(section->frames[c] + i);
    for (long i = 0; i < ends->count; i++) {
        kh_unknowns_to_point(point, ends->points + i * n, problem, &(kh_start){.section = *section});
        bool is_inside = true;
        for (const long *k = problem->dimensions; k < problem->dimensions + problem->block_count; k++)
            is_inside &= !kh_schubert_binds(levels, *k, m) || lies_in_cell(point, frame, levels, *k, m);
        memmove(ends->points + kept * n, ends->points + i * n, n * sizeof *point);
        kept += is_inside;
    }
    ends->count = kept;
}

static kh_status go_round(kh_point_set *set, loop *circuit, long most, const kh_start *start, const kh_task *task) {
    KH_SCRATCH(scratch);
    long count = KH_MIN(most, set->count - circuit->done);
    kh_family part = {.start = *start};
    part.start.route = kh_route_from_points(scratch, set->points + circuit->done * set->n, count, set->n);
    circuit->done += count;
    kh_fibre ends;
    KH_TRY(kh_family_move(&ends, scratch, &part, &circuit->way, 1, task->attempt, task->context));
    for (long c = 0; start->section.frames && c < task->problem->condition_count; c++)
        if (start->section.frames[c] && task->problem->conditions[c].codimension > 1)
            keep_in_cells(&ends, task->problem, &start->section, c);
    for (long i = 0; i < ends.count; i++)
        kh_point_set_add(set, ends.points + i * set->n);
    return kh_limit_paths(&task->context->limits, (double)set->count, task->context->error);
}

/* The loops that may find nothing. Among many solutions nearly every loop reaches a missing one, unless that is too
 * badly conditioned at this section; a new attempt at another is then the better use of the time. */
static long patience(long found, long expected) {
    return expected < 0 ? IDLE_LOOPS : KH_MIN(MAX_IDLE_LOOPS, FIRST_LOOPS + 2 + 1000 / found);
}

/* Loops that move one condition are the cheapest, and may miss solutions if the others meet in several components. */
static kh_status saturate(kh_point_set *set, const kh_start *start, long expected, const kh_task *task) {
    KH_SCRATCH(scratch);
    loop *loops = NULL;
    long loop_count = 0;
    for (long idle = 0; set->count && set->count != expected && idle < patience(set->count, expected);) {
        long behind = 0, before = set->count;
        for (long i = 1; i < loop_count; i++)
            if (loops[i].done < loops[behind].done)
                behind = i;
        if (loop_count < FIRST_LOOPS || loops[behind].done == set->count) {
            behind = loop_count;
            KH_PUSH(scratch, loops, loop_count, loop_new(scratch, start, idle >= FIRST_LOOPS && idle % 2 == 0, task));
            idle++;
        }
        KH_TRY(go_round(set, loops + behind, KH_MAX(256, set->count / 4), start, task));

        if (set->count > before)
            idle = 0;
        if (expected >= 0 && set->count > expected)
            break;
    }
    return KH_OK;
}

kh_status kh_monodromy_fill(kh_start *start, kh_pool *pool, long expected, const kh_task *task) {
    KH_SCRATCH(scratch);
    KH_TRY(kh_start_settle(start, scratch, task));
    long n = kh_section_unknowns(&start->section, task->problem);
    kh_point_set set = kh_point_set_new(pool, n, &task->context->random);
    kh_complex *point = KH_NEW(scratch, kh_complex, start->route.unknowns);
    for (long i = 0; i < start->route.count; i++) {
        start->route.start(point, NULL, start->route.subject, i);
        kh_point_set_add(&set, point);
    }
    KH_TRY(saturate(&set, start, expected, task));
    start->route = kh_route_from_points(pool, set.points, set.count, n);
    start->missing = expected < 0 ? 0 : labs(expected - set.count);
    if (expected < 0)
        start->caveat = "monodromy stopped when its loops found nothing new, and cannot know that it has all solutions";
    return KH_OK;
}
