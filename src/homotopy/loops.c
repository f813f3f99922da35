/* Monodromy in the job's own parameters. Loops reach all solutions on those components of the space of pairs of
 * parameters and solutions on which a seed lies. */
#include "homotopy/family.h"
#include "homotopy/web.h"
#include "linear/small.h"

enum { SEEDS = 48, MAX_NEWTON_STEPS = 60, FIRST_NODES = 3, MAX_DETOURS = 4 };

/* Newton's method for a seed takes no longer steps than the first, and ends at the second. */
static const double LONGEST_STEP = 1, LAST_STEP = 1e-12;

/* The equations and their Jacobian, with the parameters as further unknowns. */
static const kh_tape *incidence_tape(kh_pool *pool, const kh_parametric *parametric) {
    long n = parametric->equations.count;
    kh_circuit *circuit = kh_circuit_new(pool, n + parametric->count, 0);
    const kh_wire *equations = kh_parametric_wires(circuit, parametric, parametric->equations);
    kh_stage_plan plans[] = {{equations, n, false}, {kh_jacobian(circuit, equations, n), n * circuit->unknowns, false}};
    return kh_tape_new(circuit, plans, KH_COUNT(plans));
}

/* The shortest step that solves the linearised equations is -J* (J J*)^-1 f. Returns its length. */
static double step_to_incidence(kh_complex *point, const kh_tape *tape, const kh_disc *constants) {
    KH_SCRATCH(scratch);
    long width = tape->unknowns, n = tape->stages->count;
    kh_disc *slots = kh_disc_slots(scratch, tape);
    kh_complex *rows = KH_NEW(scratch, kh_complex, n * (n + 1)), *step = KH_NEW(scratch, kh_complex, width);
    for (long j = 0; j < width; j++)
        slots[KH_FIRST_INPUT + j] = kh_disc_of(point[j], 0);
    kh_disc_evaluate(slots, tape->stages, constants);
    for (long i = 0; i < n; i++)
        rows[i * (n + 1) + n] = slots[tape->stages->outputs[i]].centre;
    kh_disc_evaluate(slots, tape->stages + 1, constants);
    const int *slopes = tape->stages[1].outputs;
    for (long e = 0; e < n * n; e++)
        for (long j = 0; j < width; j++)
            rows[e + e / n] += slots[slopes[e / n * width + j]].centre * conj(slots[slopes[e % n * width + j]].centre);
    if (!kh_small_solve(rows, n, n + 1))
        return NAN;
    for (long e = 0; e < n * width; e++)
        step[e % width] += conj(slots[slopes[e]].centre) * rows[e / width * (n + 1) + n];
    double length = 0;
    for (long j = 0; j < width; j++)
        length += kh_size(step[j]) / (1 + kh_size(point[j])) / (double)width;
    for (long j = 0; j < width; j++)
        point[j] -= step[j] * fmin(1, LONGEST_STEP / length);
    return length;
}

static kh_complex *random_point(kh_pool *pool, long count, kh_random *random) {
    kh_complex *point = KH_NEW(pool, kh_complex, count);
    for (long j = 0; j < count; j++)
        point[j] = kh_random_phase(random) * exp(kh_random_real(random));
    return point;
}

static void sow(kh_orbits *node, kh_web *web, const kh_parametric *parametric) {
    KH_SCRATCH(scratch);
    const kh_tape *tape = incidence_tape(scratch, parametric);
    const kh_disc *constants = kh_disc_constants(scratch, tape);
    kh_hop hops[SEEDS];
    long count = 0;
    for (long seed = 0; seed < SEEDS; seed++) {
        kh_complex *point = random_point(scratch, tape->unknowns, &web->context->random);
        double length = INFINITY;
        for (long step = 0; step < MAX_NEWTON_STEPS && length > LAST_STEP; step++)
            length = step_to_incidence(point, tape, constants);
        if (length <= LAST_STEP)
            hops[count++] = (kh_hop){point, point + node->points.n, node->parameters, false};
    }
    kh_hops_track(hops, count, web->homotopy, KH_TO_ANY, web->context);
    for (long i = 0; i < count; i++)
        if (hops[i].has_arrived)
            kh_orbits_add(node, hops[i].point);
}

/* The new triangles that may find nothing. The more solutions there are, the less likely one leaves them all alone. */
static long patience(long orbits) {
    return 3 + lround(30 / sqrt((double)orbits));
}

static kh_status find_general(kh_family *family, kh_pool *pool, kh_context *context) {
    KH_SCRATCH(scratch);
    long k = family->parametric->count;
    kh_web web = {scratch, context, family->homotopy, family->group, .target = NULL};
    kh_orbits *first = kh_web_add_node(&web, random_point(scratch, k, &context->random));
    sow(first, &web, family->parametric);
    if (!first->count)
        return KH_FAIL(context->error, KH_UNSUITABLE, KH_NOWHERE, "it found no regular solution at general parameters");
    for (long idle = 0; idle < patience(web.fullest->count);) {
        long before = web.fullest->points.count;
        kh_web_add_node(&web, random_point(scratch, k, &context->random));
        kh_web_close_triangle(&web);
        for (bool has_tracked = true; has_tracked;) {
            KH_TRY(kh_web_spread(&has_tracked, &web));
            KH_TRY(kh_limit_paths(&context->limits, (double)web.fullest->points.count, context->error));
        }
        idle = web.fullest->points.count > before || web.node_count < FIRST_NODES ? 0 : idle + 1;
    }
    kh_family_settle(family, pool, web.fullest);
    family->method = KH_MONODROMY;
    family->stopped_idle = true;
    family->start.paths = web.paths;
    return KH_OK;
}

kh_status kh_family_carry(kh_fibre *fibre, kh_pool *pool, const kh_family *family, const kh_complex *values,
                          kh_context *context) {
    KH_SCRATCH(scratch);
    const kh_route *route = &family->start.route;
    long n = route->unknowns, k = family->parametric->count;
    kh_web web = {scratch, context, family->homotopy, family->group, .target = NULL};
    kh_orbits *general = kh_web_add_node(&web, family->values), *target = kh_web_add_node(&web, values);
    kh_complex *point = KH_NEW(scratch, kh_complex, n);
    for (long i = 0; i < route->count; i++) {
        route->start(point, NULL, route->subject, i);
        kh_orbits_add(general, point);
    }
    web.target = target;
    kh_web_add_edge(&web, general, target);
    for (long detours = 0, before = -1; k || !detours; detours++) {
        for (bool has_tracked = true; has_tracked;)
            KH_TRY(kh_web_spread(&has_tracked, &web));
        if (target->points.count >= family->count || target->points.count == before || detours == MAX_DETOURS)
            break;
        before = target->points.count;
        kh_complex *aside = random_point(scratch, k, &context->random);
        for (long j = 0; j < k; j++)
            aside[j] = (values[j] + family->values[j] + aside[j] * cabs(values[j] - family->values[j])) / 2;
        kh_orbits *between = kh_web_add_node(&web, aside);
        kh_web_add_edge(&web, general, between);
        kh_web_add_edge(&web, between, target);
    }
    *fibre =
        (kh_fibre){KH_COPY(pool, kh_complex, target->points.points, target->points.count * n), target->points.count};
    return KH_OK;
}

kh_status kh_solve_by_loops(kh_solution_set *set, const kh_task *task) {
    KH_SCRATCH(scratch);
    const kh_parametric *parametric =
        kh_parametric_new(scratch, task->problem, kh_free_parameters(scratch, task->problem));
    if (!parametric || !parametric->count)
        return KH_FAIL(task->context->error, KH_UNSUITABLE, KH_NOWHERE, "no parameter is free to move");
    kh_family *family = kh_family_in_parameters(scratch, parametric);
    const kh_complex *own = family->values;
    kh_fibre fibre;
    KH_TRY(find_general(family, scratch, task->context));
    KH_TRY(kh_family_carry(&fibre, scratch, family, own, task->context));
    return kh_fibre_solutions(set, family, fibre, task);
}
