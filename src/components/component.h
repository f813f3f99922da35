/* An irreducible component, as the points in which it meets a slice. */
#ifndef KH_COMPONENTS_COMPONENT_H
#define KH_COMPONENTS_COMPONENT_H

#include "components/deflation.h"
#include "solutions/system.h"

typedef struct {
    const kh_locus *locus;
    const kh_system *charts; /* that brings a projective point to its chart; else null */
    long dimension;
    const kh_complex *slice; /* a row of coefficients of the locus's functions for each dimension */
    kh_solutions witnesses;  /* in the form of the job's solutions; they are as many as its degree */
    bool is_reduced, is_certified;
    bool is_counted;   /* modulo a prime, the components of its dimension have the same total degree */
    bool passes_trace; /* else it may be only a part of a component, or several */
    const bool
        *is_constant; /* for each of the job's variables; null unless a solution is their values, and it passes */
    kh_complex *real_points; /* of a curve, if a report is wanted */
    long real_count;
    kh_witnesses
        moving; /* the same points in the unknowns, from which they reach any other slice; the homotopy may be null */
} kh_component;

typedef struct {
    kh_component *at;
    long count;
    bool are_known;
} kh_components;

/* A general complex slice, whose distance from the origin is about `reach`. */
kh_complex *kh_random_slice(kh_pool *pool, const kh_locus *locus, long dimension, double reach, kh_random *random);

/* The entries of a general point; null if none is reached. */
kh_complex *kh_component_sample(kh_pool *pool, const kh_component *component, kh_context *context);

/* Whether a path ends at the point when the slice moves through it. The component must have a homotopy. */
bool kh_component_contains(const kh_component *component, const kh_complex *entries, kh_context *context);

/* The unknowns of points on the real part of a curve, one after another. */
kh_complex *kh_component_real_points(long *count, kh_pool *pool, const kh_component *curve, kh_context *context);

#endif
