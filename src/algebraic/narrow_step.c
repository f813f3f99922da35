#include "algebraic/narrow_step.h"

enum { MIN_PAIRS = 8 };

/* Half as many equations again as unknowns keep a random least-squares problem well conditioned. */
static const double SURPLUS = 1.5, MAX_DEFECT = 1e-8;

typedef struct {
    kh_step_shape shape;
    kh_dense maps;
    kh_dense lift; /* row b holds L_1 b, ..., L_m b */
    kh_random *random;
} narrowing;

/* Fröberg's estimate: each general form multiplies the Hilbert series by 1 - t, and it ends where it turns negative. */
static long generating_forms(const long *dimensions, long degree) {
    KH_SCRATCH(scratch);
    long *series = KH_COPY(scratch, long, dimensions, degree + 1), count = 0;
    for (bool has_ended = false; !has_ended; count++)
        for (long d = degree; d > 0; d--)
            has_ended |= (series[d] -= series[d - 1]) <= 0;
    return count;
}

kh_step_shape kh_step_shape_of(const long *dimensions, long degree) {
    kh_step_shape shape = {dimensions[1], dimensions[degree - 1], dimensions[degree], dimensions[degree + 1], 0};
    shape.m =
        KH_MAX(generating_forms(dimensions, degree), (long)ceil(SURPLUS * (double)shape.here / (double)shape.below));
    return shape;
}

double kh_narrow_step_flops(kh_step_shape shape) {
    if (shape.m >= shape.size || shape.above > shape.m * shape.here)
        return INFINITY;
    double n = (double)(shape.m * shape.here), size = (double)shape.size, below = (double)shape.below,
           h = (double)shape.here, above = (double)shape.above;
    return n * n * (2.5 * n + 10 * below + above) + 4 * n * above * above + 2e4 * n +
           2 * size * h * (n * (below + above) + above * above + 100 * below);
}

/* Rows whose entries have modulus about `scale`. */
static kh_dense random_rows(kh_pool *pool, const narrowing *step, long rows, long columns, double scale) {
    kh_dense matrix = kh_dense_new(pool, rows, columns, step->maps.is_complex);
    for (long i = 0; i < rows * columns; i++)
        kh_dense_set(matrix, 0, i, scale * kh_random_phase(step->random));
    return matrix;
}

/* The stacked maps of linear forms, from those of the basis y. */
static kh_dense maps_of(kh_pool *pool, kh_dense forms, kh_dense maps) {
    return kh_dense_reshaped(kh_dense_product(pool, forms, kh_dense_reshaped(maps, forms.columns)),
                             forms.rows * (maps.rows / forms.columns));
}

/* Elements of A_d times a linear form, as rows in the w_i times A_d. The elements are given by their lifts. */
static kh_dense times_form(kh_pool *pool, const narrowing *step, kh_dense lifts, kh_dense map) {
    return kh_dense_reshaped(kh_dense_product(pool, kh_dense_reshaped(lifts, lifts.rows * step->shape.m), map),
                             lifts.rows);
}

static kh_dense block_of(kh_dense stack, long index, long rows) {
    return kh_dense_rows(stack, index * rows, rows);
}

/* The map of each w_i must come out as itself. */
static void add_consistency(kh_dense gram, const narrowing *step, kh_dense general) {
    for (long i = 0, h = step->shape.here; i < step->shape.m; i++) {
        KH_SCRATCH(scratch);
        kh_dense rows = times_form(scratch, step, step->lift, block_of(general, i, step->shape.below));
        for (long b = 0; b < h; b++)
            kh_dense_set(rows, b, i * h + b, kh_dense_get(rows, b, i * h + b) - 1);
        kh_dense_add_gram(gram, rows);
    }
}

/* The relations u (v a) = v (u a). Many elements a share one pair of forms, whose maps are dear. */
static void add_commutation(kh_dense gram, const narrowing *step) {
    long below = step->shape.below, group = (below + 3) / 4;
    for (long pair = 0; pair < KH_MAX(MIN_PAIRS, gram.rows / group); pair++) {
        KH_SCRATCH(scratch);
        kh_dense both = maps_of(scratch, random_rows(scratch, step, 2, step->shape.size, 1), step->maps),
                 elements = random_rows(scratch, step, group, below, 1 / sqrt((double)below)), sides[2];
        for (long i = 0; i < 2; i++) {
            kh_dense inner = kh_dense_product(scratch, elements, block_of(both, i, below));
            sides[i] =
                times_form(scratch, step, kh_dense_product(scratch, inner, step->lift), block_of(both, 1 - i, below));
        }
        kh_dense_add(sides[0], -1, sides[1]);
        kh_dense_add_gram(gram, sides[0]);
    }
}

static void add_forms(kh_dense gram, const narrowing *step, kh_dense forms) {
    KH_SCRATCH(scratch);
    long h = step->shape.here;
    kh_dense rows = kh_dense_new(scratch, forms.rows, gram.columns, gram.is_complex),
             part = kh_dense_new(scratch, forms.rows, h, gram.is_complex);
    for (long k = 0; forms.rows && k < step->shape.size; k++) {
        KH_SCRATCH(round);
        for (long i = 0; i < part.rows * h; i++)
            kh_dense_set(part, 0, i, kh_dense_get(forms, i / h, k * h + i % h));
        kh_dense_add(rows, 1,
                     times_form(round, step, kh_dense_product(round, part, step->lift),
                                block_of(step->maps, k, step->shape.below)));
    }
    kh_dense_add_gram(gram, rows);
}

/* Whether a relation that took no part holds in the new maps. */
static bool commutes(const narrowing *step, kh_dense next) {
    KH_SCRATCH(scratch);
    kh_step_shape shape = step->shape;
    kh_dense pair = random_rows(scratch, step, 2, shape.size, 1), lower = maps_of(scratch, pair, step->maps),
             upper = maps_of(scratch, pair, next), element = random_rows(scratch, step, 1, shape.below, 1), sides[2];
    for (long i = 0; i < 2; i++)
        sides[i] = kh_dense_product(scratch, kh_dense_product(scratch, element, block_of(lower, i, shape.below)),
                                    block_of(upper, 1 - i, shape.here));
    double norm = kh_dense_norm(sides[0]);
    kh_dense_add(sides[0], -1, sides[1]);
    return kh_dense_norm(sides[0]) <= MAX_DEFECT * norm;
}

bool kh_narrow_step(kh_dense *next, kh_pool *pool, kh_step_shape shape, kh_dense maps, kh_dense forms,
                    kh_context *context) {
    KH_SCRATCH(scratch);
    narrowing step = {shape, maps, .random = &context->random};
    kh_dense general = maps_of(scratch, random_rows(scratch, &step, shape.m, shape.size, 1), maps), chosen,
             gram = kh_dense_new(scratch, shape.m * shape.here, shape.m * shape.here, maps.is_complex);
    if (!kh_dense_left_inverse(&step.lift, scratch, general))
        return false;
    add_consistency(gram, &step, general);
    add_commutation(gram, &step);
    add_forms(gram, &step, forms);
    if (!kh_dense_gram_kernel(&chosen, scratch, gram, shape.above))
        return false;
    *next = kh_dense_new(pool, shape.size * shape.here, shape.above, maps.is_complex);
#pragma omp parallel for num_threads(shape.here > 100 ? context->threads : 1)
    for (long k = 0; k < shape.size; k++) {
        KH_SCRATCH(round);
        kh_dense_multiply(block_of(*next, k, shape.here),
                          times_form(round, &step, step.lift, block_of(maps, k, shape.below)), chosen, false);
    }
    return kh_dense_orthonormalise(*next) && commutes(&step, *next);
}
