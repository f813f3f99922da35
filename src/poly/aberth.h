/* Aberth's iteration for all roots of a squarefree polynomial whose constant term is not 0. It proves nothing. */
#ifndef KH_POLY_ABERTH_H
#define KH_POLY_ABERTH_H

#include "base/pool.h"

/* Starts afresh, and goes as far as doubles do. Returns an estimate of the largest relative error, which may be
 * infinite. */
double kh_aberth_start(acb_ptr roots, const fmpz_poly_t f);

/* Goes on until the value at each root is lost in the rounding, or for as many steps as there are bits. */
void kh_aberth_improve(acb_ptr roots, const fmpz_poly_t f, long bits);

#endif
