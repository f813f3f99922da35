/* The solutions of one member of a family, gathered into the orbits of the job's symmetries. */
#ifndef KH_HOMOTOPY_ORBITS_H
#define KH_HOMOTOPY_ORBITS_H

#include "homotopy/points.h"
#include "interval/disc.h"
#include "problem/parametric.h"

/* The symmetries, with the equations and guards by which an image is tested. One that fails is left out, so a false
 * symmetry saves no path and does no harm. */
typedef struct {
    const kh_tape *tape;
    const kh_disc *constants;
    long generator_count;
} kh_group;

const kh_group *kh_group_new(kh_pool *pool, const kh_parametric *parametric);

typedef struct {
    const kh_group *group; /* may be null */
    const kh_complex *parameters;
    kh_point_set points;
    long *orbits, labelled; /* of each point */
    long *leaders, count;   /* the first point of each orbit */
    kh_disc *slots;
} kh_orbits;

kh_orbits kh_orbits_new(kh_pool *pool, long n, const kh_group *group, const kh_complex *parameters, kh_random *random);

/* The number of the point's orbit, which is added if it is new; -1 on a guard. */
long kh_orbits_add(kh_orbits *orbits, const kh_complex *point);

static inline const kh_complex *kh_orbit_leader(const kh_orbits *orbits, long orbit) {
    return orbits->points.points + orbits->leaders[orbit] * orbits->points.n;
}

#endif
