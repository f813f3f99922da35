#include "interval/krawczyk.h"

void kh_krawczyk_discs(double *image, const kh_disc *inverse, const kh_disc *values, const kh_disc *jacobian,
                       const double *radii, long n) {
    for (long i = 0; i < n; i++) {
        double reach = 0;
        for (long j = -1; j < (jacobian ? n : 0); j++) {
            kh_disc_sum sum = {.re = -(i == j), .size = i == j, .count = 1};
            for (long k = 0; k < n; k++)
                kh_disc_add_product(&sum, 1, inverse + i * n + k, j < 0 ? values + k : jacobian + k * n + j);
            kh_disc entry = kh_disc_total(&sum);
            reach += (entry.modulus + entry.radius) * (j < 0 ? 1 : radii[j]);
        }
        image[i] = reach * (1 + (double)(n + 4) * 0x1p-51);
    }
}

void kh_add_mapped_radii(mag_ptr sums, const acb_mat_t matrix, mag_srcptr radii) {
    KH_SCRATCH(scratch);
    mag_ptr size = kh_new_magnitudes(scratch, 1);
    for (long i = 0; i < acb_mat_nrows(matrix); i++)
        for (long j = 0; j < acb_mat_ncols(matrix); j++) {
            acb_get_mag(size, acb_mat_entry(matrix, i, j));
            mag_addmul(sums + i, size, radii + j);
        }
}

void kh_krawczyk_balls(mag_ptr image, const acb_mat_t inverse, const acb_mat_t values, const acb_mat_t jacobian,
                       mag_srcptr radii, long bits) {
    KH_SCRATCH(scratch);
    long n = acb_mat_nrows(inverse);
    acb_mat_struct *step = kh_new_ball_matrix(scratch, n, 1), *slope = kh_new_ball_matrix(scratch, n, n);
    acb_mat_mul(step, inverse, values, bits);
    for (long i = 0; i < n; i++)
        acb_get_mag(image + i, acb_mat_entry(step, i, 0));
    if (!jacobian)
        return;
    acb_mat_mul(slope, inverse, jacobian, bits);
    for (long i = 0; i < n; i++)
        acb_sub_ui(acb_mat_entry(slope, i, i), acb_mat_entry(slope, i, i), 1, bits);
    kh_add_mapped_radii(image, slope, radii);
}

bool kh_krawczyk_pins(const bool *pinned, acb_srcptr values_there, const acb_mat_t inverse, const acb_mat_t values,
                      const acb_mat_t jacobian, mag_srcptr radii, long bits) {
    KH_SCRATCH(scratch);
    long n = acb_mat_nrows(inverse);
    acb_mat_struct *cleared = kh_new_ball_matrix(scratch, n, n);
    mag_ptr image = kh_new_magnitudes(scratch, n);
    for (long i = 0; i < n; i++)
        for (long k = 0; k < n; k++)
            if (!pinned[i] || acb_is_zero(values_there + k))
                acb_get_mid(acb_mat_entry(cleared, i, k), acb_mat_entry(inverse, i, k));
    kh_krawczyk_balls(image, cleared, values, jacobian, radii, bits);
    for (long i = 0; i < n; i++)
        if (mag_cmp(image + i, radii + i) >= 0)
            return false;
    return true;
}
