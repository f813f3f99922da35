/* The variety Y of a `meets` condition. Its Chow form becomes an equation of the problem, so all that is said here is
 * proved over Q: no prime and no random choice is trusted. */
#ifndef KH_SPACE_MEETS_H
#define KH_SPACE_MEETS_H

#include "problem/problem.h"

typedef struct {
    long degree; /* at most INT_MAX, which stands for all higher ones */
    bool is_complete_intersection;
    kh_polys basis; /* a Gröbner basis over Q, unless it is a complete intersection */
} kh_met_variety;

/* Fails unless Y has the dimension in which meeting it is one condition on the problem's planes. */
kh_status kh_met_variety_new(kh_met_variety *variety, kh_pool *pool, const kh_problem *problem, kh_polys forms,
                             kh_place place, kh_error *error);

/* True only if a form of Y's degree is its Chow form. The ideal of Y need hold only the multiples of F(y ^ w) by
 * forms of degree `extra`. Not for a complete intersection. */
bool kh_is_chow_form(const kh_poly *form, const kh_met_variety *variety, const kh_problem *problem, long extra,
                     kh_random *random);

#endif
