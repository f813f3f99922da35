#include "tracker/detour.h"

static void take_detour(kh_batch *batch, const kh_batch *before, long path, kh_context *context) {
    kh_complex obstacle = batch->paths[path].time, offset = KH_DETOUR_WIDTH * obstacle;
    kh_complex waypoints[] = {obstacle + offset, obstacle + KH_COMPLEX(0, 1) * offset, obstacle - offset, 0};
    kh_path *own = before->paths + path;
    kh_batch alone = *before;
    alone.count = 1;
    alone.paths = own;
    alone.points = kh_batch_point(before, path);
    alone.exponents = before->exponents ? before->exponents + path * before->homotopy->tape->parameters : NULL;
    alone.options.leaps = false;
    for (long k = cabs(waypoints[0]) >= cabs(own->time); k < KH_COUNT(waypoints); k++) {
        alone.is_detour = waypoints[k] != 0;
        alone.polishes = before->polishes && !alone.is_detour;
        alone.min_radius = alone.is_detour ? 0 : before->min_radius;
        *own = (kh_path){own->time, waypoints[k], .steps = own->steps};
        kh_track(&alone, context);
        if (alone.is_detour ? own->state != KH_ARRIVED : own->state == KH_STALLED)
            return;
    }
    batch->paths[path] = *own;
    memcpy(kh_batch_point(batch, path), alone.points,
           2 * batch->parts * batch->homotopy->tape->unknowns * sizeof(double));
}

/* A detour in double-double costs far less than a step beyond it. */
void kh_track_with_detours(kh_batch *batch, kh_context *context) {
    KH_SCRATCH(scratch);
    kh_precision most = batch->options.max_precision;
    if (most == KH_DOUBLE) {
        kh_track(batch, context);
        return;
    }
    batch->options.max_precision = KH_DOUBLE_DOUBLE;
    kh_batch before = kh_batch_copy(scratch, batch);
    kh_track(batch, context);
    batch->options.max_precision = most;
    for (long i = 0; i < batch->count; i++) {
        kh_path *path = batch->paths + i;
        if (path->state != KH_STALLED || before.paths[i].state != KH_UNDER_WAY)
            continue;
        if (path->time != before.paths[i].time)
            take_detour(batch, &before, i, context);
        if (path->state == KH_STALLED && most > KH_DOUBLE_DOUBLE) {
            path->state = KH_UNDER_WAY;
            path->precision = KH_BITS_256;
        }
    }
    kh_track(batch, context);
}
