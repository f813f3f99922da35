/* Krawczyk's test, for a box B that is a product of discs with centre c and radii r. For any matrix Y, if
 *
 *     image_i = |Y F(c)|_i + sum over j of |I - Y J(B)|_ij r_j  <  r_i     for all i,
 *
 * then x - Y F(x) is a contraction of B, so F has exactly one zero in B, and that zero is simple. */
#ifndef KH_INTERVAL_KRAWCZYK_H
#define KH_INTERVAL_KRAWCZYK_H

#include "interval/disc.h"

/* `inverse` is Y. Without a Jacobian, gives the first term alone. */
void kh_krawczyk_discs(double *image, const kh_disc *inverse, const kh_disc *values, const kh_disc *jacobian,
                       const double *radii, long n);
void kh_krawczyk_balls(mag_ptr image, const acb_mat_t inverse, const acb_mat_t values, const acb_mat_t jacobian,
                       mag_srcptr radii, long bits);

/* sums_i += sum over j of |matrix|_ij r_j, rounded up. */
void kh_add_mapped_radii(mag_ptr sums, const acb_mat_t matrix, mag_srcptr radii);

/* Whether the zero in B has 0 in the `pinned` entries, as the centre must. `values_there` encloses F on that part of B.
 * If the test passes with a Y that lets only the equations that vanish there move those entries, then x - Y F(x) maps
 * the part into itself. */
bool kh_krawczyk_pins(const bool *pinned, acb_srcptr values_there, const acb_mat_t inverse, const acb_mat_t values,
                      const acb_mat_t jacobian, mag_srcptr radii, long bits);

#endif
