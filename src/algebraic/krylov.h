/* A univariate representation straight from a Gröbner basis, by the multiplication matrix of one linear form. */
#ifndef KH_ALGEBRAIC_KRYLOV_H
#define KH_ALGEBRAIC_KRYLOV_H

#include "algebraic/univariate.h"

/* For the first `count` variables of an ideal of finite, positive colength. The form is in the `determining` first of
 * them: it tries their last, and then forms as kh_univariate_find does. KH_UNSUITABLE if none generates the quotient,
 * or if kh_is_narrow refuses the prime. */
kh_status kh_krylov_univariate(kh_univariate *out, long *form, kh_pool *pool, kh_ideal *ideal, long count,
                               long determining, bool small_coefficients, kh_budget *budget);

/* The same for one given form. */
kh_status kh_krylov_for(kh_univariate *out, const long *form, kh_pool *pool, kh_ideal *ideal, long count,
                        kh_budget *budget);

#endif
