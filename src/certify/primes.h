/* An upper bound from counts modulo many primes. docs/proofs.md gives the theorem. */
#ifndef KH_CERTIFY_PRIMES_H
#define KH_CERTIFY_PRIMES_H

#include "base/context.h"
#include "groebner/trace.h"
#include "problem/problem.h"

/* A system over the integers whose zeros include a problem's solutions, each `copies` times with its multiplicity. */
typedef struct {
    kh_polys polys; /* each stands for its primitive integer multiple */
    long variables, copies;
    double height; /* H of the theorem in bits, rounded up to a whole number; it may be infinite */
} kh_integral_system;

bool kh_many_primes_apply(const kh_problem *problem);
kh_integral_system kh_integral_system_of(kh_pool *pool, const kh_problem *problem);

/* A proof if it has primes; else what is known of one. */
typedef struct {
    kh_trace trace;
    ulong *primes; /* increasing; the terms are learnt at the first */
    long count;
    double height;
    double work;             /* that the replays take; 0 if that is not known */
    double miss_probability; /* 0 if there is no such figure */
} kh_many_primes;

/* The work of the replays, roughly, where there is no trace but that of a count is known. */
double kh_many_primes_estimate(const kh_problem *problem, double count_work);

/* Tries to show that there are at most `solutions`, with multiplicity. */
kh_status kh_bound_by_primes(kh_many_primes *proof, kh_pool *pool, const kh_problem *problem, long solutions,
                             kh_budget budget, kh_context *context);

#endif
