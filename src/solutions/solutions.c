#include "solutions/solutions.h"

#include "base/sort.h"
#include "linear/small.h"

#include <float.h>

kh_solution kh_solution_new(kh_pool *pool, long width) {
    kh_complex *point = kh_pool_alloc(pool, width, sizeof(kh_complex) + sizeof(double));
    return (kh_solution){.point = point, .radii = (double *)(point + width), .multiplicity = 1};
}

kh_solution kh_solution_copy(kh_pool *pool, const kh_solution *solution, long width) {
    kh_solution fresh = kh_solution_new(pool, width), copy = *solution;
    copy.point = memcpy(fresh.point, solution->point, width * sizeof *copy.point);
    copy.radii = memcpy(fresh.radii, solution->radii, width * sizeof *copy.radii);
    if (solution->precise)
        _acb_vec_set(copy.precise = kh_new_balls(pool, width), solution->precise, width);
    return copy;
}

kh_traits *kh_solution_traits(kh_solution *solution, kh_pool *pool) {
    return solution->traits = solution->traits ? solution->traits : KH_NEW(pool, kh_traits, 1);
}

acb_ptr kh_solution_balls(kh_pool *pool, const kh_solution *solution, long width) {
    acb_ptr balls = kh_new_balls(pool, width);
    mag_ptr radius = kh_new_magnitudes(pool, 1);
    for (long j = 0; j < width; j++) {
        kh_ball_set_complex(balls + j, solution->point[j]);
        mag_set_d(radius, solution->radii[j]);
        acb_add_error_mag(balls + j, radius);
        if (solution->precise && (solution->standing != KH_APPROXIMATE || solution->is_exact))
            acb_set(balls + j, solution->precise + j);
    }
    return balls;
}

long kh_working_bits(acb_srcptr balls, long count) {
    long bits = 0;
    for (long j = 0; j < count; j++)
        bits = KH_MAX(bits, acb_bits(balls + j));
    return bits + FLINT_BITS;
}

void kh_solution_estimate(kh_solution *solution, long width, double relative, double absolute) {
    solution->is_real = true;
    for (long j = 0; j < width; j++) {
        if (kh_size(solution->point[j]) <= absolute)
            solution->point[j] = 0;
        solution->radii[j] = relative * kh_size(solution->point[j]) + absolute;
        solution->is_real &= fabs(cimag(solution->point[j])) <= solution->radii[j];
    }
    for (long j = 0; solution->is_real && j < width; j++)
        solution->point[j] = creal(solution->point[j]);
}

static double within_range(double value) {
    return isinf(value) ? copysign(DBL_MAX, value) : value;
}

void kh_solution_set_precise(kh_solution *solution, acb_ptr precise, long width) {
    solution->precise = precise;
    for (long j = 0; j < width; j++) {
        kh_disc disc = kh_disc_of_ball(precise + j);
        solution->point[j] = KH_COMPLEX(within_range(creal(disc.centre)), within_range(cimag(disc.centre)));
        solution->radii[j] = disc.radius;
    }
}

bool kh_solution_entry_is_zero(const kh_solution *solution, long index) {
    if (!solution->precise)
        return solution->point[index] == 0;
    return arf_is_zero(arb_midref(acb_realref(solution->precise + index))) &&
           arf_is_zero(arb_midref(acb_imagref(solution->precise + index)));
}

bool kh_solution_is_positive(const kh_solution *solution, const kh_problem *problem) {
    bool is_positive = solution->is_real && kh_problem_has_values(problem);
    for (long j = 0; is_positive && j < problem->variables->size; j++)
        is_positive = solution->precise ? arf_sgn(arb_midref(acb_realref(solution->precise + j))) > 0
                                        : creal(solution->point[j]) > 0;
    return is_positive;
}

long kh_ball_exponent(const acb_t ball) {
    long re = arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(ball))),
         im = arf_abs_bound_lt_2exp_si(arb_midref(acb_imagref(ball)));
    return KH_MAX(KH_MAX(re, im), LONG_MIN / 4);
}

double kh_largest_part(const kh_complex *point, long width) {
    double largest = 0;
    for (long j = 0; j < width; j++) {
        double part = KH_MAX(fabs(creal(point[j])), fabs(cimag(point[j])));
        largest = KH_MAX(largest, part);
    }
    return largest;
}

/* The factor covers the rounding of the test itself. */
static bool discs_touch(kh_complex a, kh_complex b, double radii) {
    return !(fmax(fabs(creal(a) - creal(b)), fabs(cimag(a) - cimag(b))) > radii * (1 + 0x1p-48));
}

static bool has_precise_box(const kh_solution *solution) {
    return solution->precise && solution->standing != KH_APPROXIMATE;
}

/* Past the range of doubles an entry's disc is infinite, and only its ball tells where it is. */
static bool entries_touch(const kh_solution *a, const kh_solution *b, long j) {
    if (has_precise_box(a) && has_precise_box(b))
        return acb_overlaps(a->precise + j, b->precise + j);
    if (has_precise_box(b))
        return entries_touch(b, a, j);
    if (!has_precise_box(a) || isfinite(a->radii[j]))
        return discs_touch(a->point[j], b->point[j], a->radii[j] + b->radii[j]);
    KH_SCRATCH(scratch);
    mag_ptr least = kh_new_magnitudes(scratch, 2), most = least + 1;
    acb_get_mag_lower(least, a->precise + j);
    double reach = 2 * (cabs(b->point[j]) + b->radii[j]);
    mag_set_d(most, isfinite(reach) ? reach : INFINITY);
    return mag_cmp(least, most) <= 0;
}

bool kh_solutions_touch(const kh_solution *a, const kh_solution *b, long width) {
    if (!discs_touch(a->key.centre, b->key.centre, a->key.radius + b->key.radius))
        return false;
    if (a->chart != b->chart)
        return discs_touch(a->second_key.centre, b->second_key.centre, a->second_key.radius + b->second_key.radius);
    for (long j = 0; j < width; j++)
        if (!entries_touch(a, b, j))
            return false;
    return true;
}

static long root_of(long *parents, long index) {
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}

long *kh_solutions_cluster(kh_pool *pool, kh_solutions list, long width) {
    KH_SCRATCH(scratch);
    long *parents = KH_NEW(pool, long, list.count);
    double *left_ends = KH_NEW(scratch, double, list.count), *right_ends = KH_NEW(scratch, double, list.count);
    for (long i = 0; i < list.count; i++) {
        double centre = creal(list.at[i].key.centre), reach = 2 * list.at[i].key.radius + 0x1p-50 * fabs(centre);
        parents[i] = i;
        left_ends[i] = isfinite(reach) ? centre - reach : -INFINITY;
        right_ends[i] = isfinite(reach) ? centre + reach : INFINITY;
    }
    const long *order = kh_sorted_by_key(scratch, list.count, left_ends);
    for (long i = 0; i < list.count; i++)
        for (long later = i + 1; later < list.count && left_ends[order[later]] <= right_ends[order[i]]; later++) {
            long a = root_of(parents, order[i]), b = root_of(parents, order[later]);
            if (a != b && kh_solutions_touch(list.at + order[i], list.at + order[later], width))
                parents[KH_MAX(a, b)] = KH_MIN(a, b);
        }
    for (long i = 0; i < list.count; i++)
        parents[i] = root_of(parents, i);
    return parents;
}

kh_solutions kh_solutions_joined(kh_pool *pool, kh_solutions first, kh_solutions second) {
    kh_solutions both = {0};
    for (long i = 0; i < first.count + second.count; i++)
        KH_PUSH(pool, both.at, both.count, i < first.count ? first.at[i] : second.at[i - first.count]);
    return both;
}

void kh_solutions_merge(kh_solutions *list, long width) {
    KH_SCRATCH(scratch);
    const long *firsts = kh_solutions_cluster(scratch, *list, width);
    long kept = 0;
    for (long i = 0; i < list->count; i++)
        if (firsts[i] == i)
            list->at[kept++] = list->at[i];
    list->count = kept;
}

static int listed_first(const void *context, long a, long b) {
    const kh_solution *at = context;
    if (at[a].is_real != at[b].is_real)
        return at[a].is_real ? -1 : 1;
    return KH_COMPARE(creal(at[a].key.centre), creal(at[b].key.centre));
}

void kh_solutions_sort(kh_solutions *list) {
    KH_SCRATCH(scratch);
    const kh_solution *old = KH_COPY(scratch, kh_solution, list->at, list->count);
    const long *order = kh_sorted_indices(scratch, list->count, listed_first, old);
    for (long i = 0; i < list->count; i++)
        list->at[i] = old[order[i]];
}

void kh_solution_set_tally(kh_solution_set *set) {
    set->distinct = set->solutions.count;
    set->boundary_count = set->boundary.count;
    set->with_multiplicity = 0;
    for (long i = 0; i < set->solutions.count; i++)
        set->with_multiplicity += set->solutions.at[i].multiplicity;
}

static double distance_between(const kh_solution *a, const kh_solution *b, long width) {
    double distance = a->chart == b->chart ? 0 : cabs(a->key.centre - b->key.centre) / fmax(1, a->key.modulus);
    for (long j = 0; a->chart == b->chart && j < width; j++)
        distance = fmax(distance, cabs(a->point[j] - b->point[j]) / fmax(1, cabs(a->point[j])));
    return distance;
}

/* A cluster matches if it has as many points, of the same total multiplicity, from each side. */
kh_comparison_result kh_solution_sets_compare(kh_pool *pool, const kh_solution_set *a, const kh_solution_set *b,
                                              long width) {
    KH_SCRATCH(scratch);
    kh_comparison_result result = {.agree = true};
    bool both_count = a->with_multiplicity >= 0 && b->with_multiplicity >= 0;
    if (both_count)
        result.agree &= (a->distinct == b->distinct || a->distinct < 0 || b->distinct < 0) &&
                        a->with_multiplicity == b->with_multiplicity;
    if (a->is_counted_only || b->is_counted_only)
        return result;
    long count = a->solutions.count + b->solutions.count;
    kh_solutions both = kh_solutions_joined(scratch, a->solutions, b->solutions);
    const long *firsts = kh_solutions_cluster(scratch, both, width);
    long *balance = KH_NEW(scratch, long, count), *weight = KH_NEW(scratch, long, count);
    for (long i = 0; i < count; i++) {
        long side = i < a->solutions.count ? 1 : -1;
        balance[firsts[i]] += side;
        weight[firsts[i]] += side * both.at[i].multiplicity;
        result.max_distance = fmax(result.max_distance, distance_between(both.at + firsts[i], both.at + i, width));
    }
    for (long i = 0; i < count; i++)
        if (balance[firsts[i]] || weight[firsts[i]])
            KH_PUSH(pool, result.unmatched, result.unmatched_count, i);
    for (long i = a->solutions.count; i < count; i++)
        if (firsts[i] == i && both.at[i].standing == KH_CERTIFIED)
            KH_PUSH(pool, result.strays.at, result.strays.count, both.at[i]);
    result.agree &= !result.unmatched_count;
    return result;
}
