#include "solutions/boundary.h"

#include "interval/ball.h"

/* Far out, the entries of a basis cancel to many digits. */
enum { IMAGE_BITS = 1024 };

static const double IMAGE_ERROR = 1e-8;

/* The key is a general quotient of linear forms in each block, added up. */
kh_solution kh_boundary_point(kh_pool *pool, const kh_problem *problem, const kh_complex *coordinates, double error) {
    kh_solution point = kh_solution_new(pool, problem->coordinates->size);
    kh_random random = kh_random_stream(0, 0);
    for (const kh_block *block = problem->blocks; block < problem->blocks + problem->block_count; block++) {
        long largest = block->first;
        for (long j = block->first; j < block->first + block->count; j++)
            if (cabs(coordinates[j]) > cabs(coordinates[largest]) * (1 + 10 * error))
                largest = j;
        kh_complex above = 0, below = 0;
        for (long j = block->first; j < block->first + block->count; j++) {
            point.point[j] = j == largest ? 1 : coordinates[j] / coordinates[largest];
            above += kh_random_phase(&random) * point.point[j];
            below += kh_random_phase(&random) * point.point[j];
        }
        point.chart = point.chart * 31 % 1000003 + largest;
        point.key =
            kh_disc_of(point.key.centre + above / below,
                       point.key.radius + error * (double)block->count * (1 + cabs(above / below)) / cabs(below));
    }
    kh_solution_estimate(&point, problem->coordinates->size, 0, error);
    return point;
}

kh_solution kh_image_point(kh_pool *pool, const kh_system *system, acb_srcptr values, double error) {
    KH_SCRATCH(scratch);
    kh_ball_machine machine = kh_ball_machine_new(scratch, system->checks, IMAGE_BITS);
    for (long j = 0; j < system->width; j++)
        acb_get_mid(kh_ball_inputs(&machine) + j, values + j);
    kh_ball_evaluate(&machine, KH_KEY);
    kh_ball_evaluate(&machine, KH_COORDINATES);
    kh_complex *coordinates = KH_NEW(scratch, kh_complex, system->problem->coordinates->size);
    for (long j = 0; j < system->problem->coordinates->size; j++)
        coordinates[j] = kh_ball_midpoint(kh_ball_output(&machine, KH_COORDINATES, j));
    return kh_boundary_point(pool, system->problem, coordinates, error);
}

kh_solutions kh_unreached_points(kh_pool *pool, const kh_system *system, kh_solutions points, kh_solutions solutions) {
    KH_SCRATCH(scratch);
    kh_solutions all = {0}, unreached = {0};
    if (!points.count)
        return unreached;
    kh_probe *probe = kh_probe_new(scratch, system);
    long size = system->problem->coordinates->size;
    kh_complex *coordinates = KH_NEW(scratch, kh_complex, size);
    for (long i = 0; i < solutions.count; i++) {
        kh_probe_check(probe, solutions.at + i, KH_COORDINATES);
        for (long j = 0; j < size; j++)
            coordinates[j] = kh_probe_output(probe, KH_COORDINATES, j).centre;
        KH_PUSH(scratch, all.at, all.count, kh_boundary_point(scratch, system->problem, coordinates, IMAGE_ERROR));
    }
    for (long i = 0; i < points.count; i++)
        KH_PUSH(scratch, all.at, all.count, points.at[i]);
    const long *firsts = kh_solutions_cluster(scratch, all, size);
    for (long i = solutions.count; i < all.count; i++)
        if (firsts[i] == i)
            KH_PUSH(pool, unreached.at, unreached.count, all.at[i]);
    return unreached;
}
