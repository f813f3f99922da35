#include "homotopy/orbits.h"

#include "linear/small.h"

enum { GUARDS, EQUATIONS, IMAGES, MAX_ORBIT = 1 << 20 };

/* The relative errors of a path's end, and of an image of it. */
static const double END_ERROR = 1e-11, IMAGE_ERROR = 1e-8;

const kh_group *kh_group_new(kh_pool *pool, const kh_parametric *parametric) {
    const kh_problem *problem = parametric->problem;
    kh_circuit *circuit = kh_circuit_new(pool, problem->variables->size, parametric->count);
    kh_group *group = KH_NEW(pool, kh_group, 1);
    kh_expressions images = {0};
    group->generator_count = problem->cover ? 0 : problem->symmetry_count;
    for (long s = 0; s < group->generator_count; s++)
        for (long j = 0; j < circuit->unknowns; j++)
            kh_expressions_push(pool, &images, problem->symmetries[s].images.at[j]);
    kh_stage_plan plans[] = {
        [GUARDS] = {kh_parametric_wires(circuit, parametric, parametric->guards), parametric->guards.count, true},
        [EQUATIONS] = {kh_parametric_wires(circuit, parametric, parametric->equations), parametric->equations.count,
                       true},
        [IMAGES] = {kh_parametric_ratios(circuit, parametric, images), 2 * images.count, true}};
    group->tape = kh_tape_new(circuit, plans, KH_COUNT(plans));
    group->constants = kh_disc_constants(pool, group->tape);
    return group;
}

kh_orbits kh_orbits_new(kh_pool *pool, long n, const kh_group *group, const kh_complex *parameters, kh_random *random) {
    kh_orbits orbits = {group, parameters, kh_point_set_new(pool, n, random),
                        .slots = group ? kh_disc_slots(pool, group->tape) : NULL};
    for (long j = 0; group && j < group->tape->parameters; j++)
        orbits.slots[KH_FIRST_INPUT + n + j] = kh_disc_of(parameters[j], 0);
    return orbits;
}

/* Returns the number of outputs that are certainly not 0. */
static long evaluate(const kh_orbits *orbits, long index, const kh_complex *point, double error) {
    const kh_stage *stage = orbits->group->tape->stages + index;
    long nonzero = 0;
    for (long j = 0; j < orbits->points.n; j++)
        orbits->slots[KH_FIRST_INPUT + j] = kh_disc_of(point[j], error * (kh_size(point[j]) + 1e-6));
    kh_disc_evaluate(orbits->slots, stage, orbits->group->constants);
    for (long i = 0; i < stage->count; i++)
        nonzero += kh_disc_excludes_zero(orbits->slots[stage->outputs[i]]);
    return nonzero;
}

static bool is_off_guards(const kh_orbits *orbits, const kh_complex *point) {
    return !orbits->group || evaluate(orbits, GUARDS, point, END_ERROR) == orbits->group->tape->stages[GUARDS].count;
}

static long enter(kh_orbits *orbits, const kh_complex *point, long orbit) {
    long index = kh_point_set_add(&orbits->points, point);
    if (index == orbits->labelled)
        KH_PUSH(orbits->points.pool, orbits->orbits, orbits->labelled, orbit);
    return index;
}

static void add_images(kh_orbits *orbits, long index) {
    KH_SCRATCH(scratch);
    long n = orbits->points.n, count = orbits->group->generator_count;
    const int *outputs = orbits->group->tape->stages[IMAGES].outputs;
    kh_complex *images = KH_NEW(scratch, kh_complex, count * n);
    evaluate(orbits, IMAGES, orbits->points.points + index * n, 0);
    for (long e = 0; e < count * n; e++)
        images[e] = orbits->slots[outputs[2 * e]].centre / orbits->slots[outputs[2 * e + 1]].centre;
    for (const kh_complex *image = images; image < images + count * n; image += n) {
        double size = 0;
        for (long j = 0; j < n; j++)
            size += kh_size(image[j]);
        if (isfinite(size) && !evaluate(orbits, EQUATIONS, image, IMAGE_ERROR) && is_off_guards(orbits, image))
            enter(orbits, image, orbits->orbits[index]);
    }
}

long kh_orbits_add(kh_orbits *orbits, const kh_complex *point) {
    if (!is_off_guards(orbits, point))
        return -1;
    long first = orbits->points.count, index = enter(orbits, point, orbits->count);
    if (index == first)
        KH_PUSH(orbits->points.pool, orbits->leaders, orbits->count, index);
    for (long i = first;
         orbits->group && orbits->group->generator_count && i < KH_MIN(orbits->points.count, first + MAX_ORBIT); i++)
        add_images(orbits, i);
    return orbits->orbits[index];
}
