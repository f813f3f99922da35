/* The points where F(x) + c + t v = 0, for general vectors c and v, form an irreducible curve (Bertini). So loops in t
 * reach all points of a level, and from there paths lead to all isolated zeros of F. */
#include "homotopy/levels.h"

#include "circuit/compile.h"
#include "homotopy/web.h"
#include "interval/disc.h"

/* A pencil has FIRST_NODES, and up to MAX_NODES while they find nothing. Its branch points may lie too close together
 * for any edge to pass between them, so then another pencil takes over. */
enum { FIRST_NODES = 5, MAX_NODES = 7, MAX_PENCILS = 10 };
/* The branch points lie at many scales, and so do the nodes: from 1 to this far from the first. The golden angle
 * between them makes their triangles wind round it. */
static const double FURTHEST_NODE = 20, GOLDEN_ANGLE = 2.39996;

static kh_status fill(kh_web *web, long count) {
    for (bool has_tracked = true; web->fullest->count < count && (has_tracked || web->node_count < MAX_NODES);) {
        for (long wanted = KH_MAX(FIRST_NODES, web->node_count + !has_tracked); web->node_count < wanted;) {
            kh_web_add_node(
                web, &(kh_complex){cexp(KH_COMPLEX(log(FURTHEST_NODE) * fabs(kh_random_real(&web->context->random)),
                                                   GOLDEN_ANGLE * (double)web->node_count))});
            kh_web_close_triangle(web);
        }
        KH_TRY(kh_web_spread(&has_tracked, web));
    }
    return KH_OK;
}

static kh_homotopy *pencil_of(kh_pool *pool, const kh_section *target, const kh_number *constants,
                              const kh_number *direction) {
    long n = target->forms.count;
    kh_circuit *circuit = kh_circuit_new(pool, n, 1);
    kh_wire *outputs = kh_form_wires(circuit, target->forms, target->typed, kh_circuit_unknowns(circuit));
    for (long i = 0; i < n; i++)
        outputs[i] = kh_sum(circuit,
                            (kh_term[]){{KH_PLUS, outputs[i], KH_ONE},
                                        kh_scaled(circuit, constants + i, KH_ONE),
                                        kh_scaled(circuit, direction + i, kh_input(circuit, 0, n))},
                            3);
    return kh_homotopy_new(circuit, outputs);
}

/* Changes the constants so that the seed is a zero at time 0. The tape refers to them, and has not yet rounded them. */
static bool fit_constants(kh_number *constants, const kh_tape *tape, const kh_complex *seed) {
    KH_SCRATCH(scratch);
    kh_disc *slots = kh_disc_slots(scratch, tape);
    for (long j = 0; j < tape->unknowns; j++)
        slots[KH_FIRST_INPUT + j] = kh_disc_of(seed[j], 0);
    kh_disc_evaluate(slots, tape->stages + KH_VALUES, kh_disc_constants(scratch, tape));
    for (long i = 0; i < tape->unknowns; i++) {
        kh_disc value = slots[tape->stages[KH_VALUES].outputs[i]];
        if (!isfinite(value.modulus))
            return false;
        kh_number_set_complex(constants + i, kh_number_to_complex(constants + i) - value.centre);
    }
    return true;
}

kh_problem *kh_general_level(kh_pool *pool, const kh_problem *problem, kh_random *random) {
    kh_problem *level = kh_problem_new(pool, problem->space, problem->variables);
    for (long i = 0; i < problem->equation_count; i++) {
        kh_poly *form = kh_poly_integer(pool, problem->variables, kh_random_nonzero(random, 1L << 30));
        kh_poly_add(form, form, problem->equations[i].form);
        kh_problem_add_form(level, form, 0);
    }
    return level;
}

/* Leaves the fullest level of one pencil, and its constants. An empty level first gets a random point. */
static kh_status search_pencil(kh_point_set *level, kh_number *constants, kh_pool *pool, const kh_section *target,
                               long count, kh_context *context) {
    KH_SCRATCH(scratch);
    long n = target->forms.count;
    kh_number *direction = kh_random_numbers(scratch, n + 1, &context->random), *time = direction + n;
    kh_web web = {pool, context, pencil_of(scratch, target, constants, direction), .group = NULL};
    kh_orbits *first = kh_web_add_node(&web, &(kh_complex){0});
    for (long i = 0; i < level->count; i++)
        kh_orbits_add(first, level->points + i * n);
    if (!level->count) {
        kh_complex *seed = KH_NEW(scratch, kh_complex, n);
        for (long j = 0; j < n; j++)
            seed[j] = kh_random_phase(&context->random);
        if (!fit_constants(constants, web.homotopy->tape, seed))
            return KH_OK;
        kh_orbits_add(first, seed);
    }
    KH_TRY(fill(&web, count));
    /* The first level is the nearest to the branch points, and so the better start for another pencil. */
    if (first->count == web.fullest->count)
        web.fullest = first;
    *level = web.fullest->points;
    kh_number_set_complex(time, *web.fullest->parameters);
    for (long i = 0; i < n; i++)
        kh_number_addmul(constants + i, 1, time, direction + i);
    return KH_OK;
}

kh_status kh_levels_start(kh_start *start, kh_pool *pool, long count, const kh_task *task) {
    KH_SCRATCH(scratch);
    KH_TRY(kh_limit_paths(&task->context->limits, (double)count, task->context->error));
    const kh_problem *problem = kh_start_init(start, pool, task, KH_AS_POLYNOMIALS, true)->problem;
    long n = problem->variables->size;
    kh_section target = kh_target_section(&(bool){false}, scratch, problem, start);
    kh_number *constants = kh_random_numbers(pool, n, &task->context->random);
    kh_point_set level = {0};
    for (long pencil = 0; pencil < MAX_PENCILS && level.count < count; pencil++)
        KH_TRY(search_pencil(&level, constants, scratch, &target, count, task->context));
    if (level.count != count)
        return KH_FAIL(task->context->error, KH_UNSUITABLE, KH_NOWHERE,
                       "its loops found %ld of the %ld points of a general level", level.count, count);
    start->section.offsets = constants;
    start->route = kh_route_from_points(pool, KH_COPY(pool, kh_complex, level.points, count * n), count, n);
    return KH_OK;
}
