/* The maps P_k of a degree, stacked, have orthonormal columns. A functional on the next degree is a list of vectors q_k
 * with P_j q_k = P_k q_j that the forms annul. The sum of the squares of those conditions has the Gram matrix
 * I - [adjoint(P_k) P_j], in block (j, k), plus that of the forms; its kernel is the next stack of maps. */
#include "algebraic/km_float.h"

#include "algebraic/narrow_step.h"
#include "problem/scaling.h"

/* A form that is this small in A was a consequence of the others. */
static const double NEGLIGIBLE = 1e-9;

typedef struct {
    const long *dimensions;
    kh_context *context;
} float_state;

static bool is_complex_field(const kh_climb *climb) {
    return climb->field->size == sizeof(kh_complex);
}

static kh_dense dense_of(const kh_climb *climb, kh_matrix matrix) {
    return (kh_dense){matrix.rows, matrix.columns, is_complex_field(climb), matrix.data};
}

static bool convert(const kh_climb *climb, void *entry, const kh_number *value) {
    memcpy(entry, &(kh_complex){kh_number_to_complex(value)}, climb->field->size);
    return true;
}

static void add_multiple(const kh_climb *climb, void *row, const void *other, const void *factor, long count) {
    double *sum = row, parts[2] = {0};
    const double *term = other;
    memcpy(parts, factor, climb->field->size);
    for (long i = 0; i < count << is_complex_field(climb); i++)
        sum[i] += parts[0] * term[i];
    for (long i = 0; parts[1] != 0 && i < 2 * count; i++)
        sum[i] += (i % 2 ? parts[1] : -parts[1]) * term[i ^ 1];
}

static void multiply(const kh_climb *climb, kh_matrix out, kh_matrix a, kh_matrix b) {
    kh_dense_multiply(dense_of(climb, out), dense_of(climb, a), dense_of(climb, b), false);
}

static void normalise_rows(kh_dense forms) {
    long length = forms.columns << forms.is_complex;
    for (double *row = forms.data; row < forms.data + forms.rows * length; row += length) {
        double norm = 0;
        for (long j = 0; j < length; j++)
            norm += row[j] * row[j];
        double factor = norm > NEGLIGIBLE * NEGLIGIBLE ? 1 / sqrt(norm) : 0;
        for (long j = 0; j < length; j++)
            row[j] *= factor;
    }
}

static kh_dense gram_matrix(kh_pool *pool, const kh_climb *climb, kh_dense forms) {
    KH_SCRATCH(scratch);
    long size = climb->linear.columns, h = climb->dimension, below = climb->below;
    kh_dense gram = kh_dense_new(pool, size * h, size * h, forms.is_complex), maps = dense_of(climb, climb->maps),
             block = kh_dense_new(scratch, h, h, forms.is_complex);
    kh_dense_add_gram(gram, forms);
    /* Only the upper triangle is read. */
    for (long j = 0; j < size; j++)
        for (long k = j; k < size; k++) {
            kh_dense_multiply(block, kh_dense_rows(maps, k * below, below), kh_dense_rows(maps, j * below, below),
                              true);
            for (long a = 0; a < h; a++)
                for (long b = 0; b < h; b++)
                    kh_dense_set(gram, j * h + a, k * h + b,
                                 kh_dense_get(gram, j * h + a, k * h + b) + (j == k && a == b) -
                                     kh_dense_get(block, a, b));
        }
    return gram;
}

static double whole_step_flops(kh_step_shape shape) {
    double width = (double)(shape.size * shape.here), above = (double)shape.above;
    return width * (width * (width / 3 + above + (double)shape.below + 300) + 4 * above * above);
}

static kh_status whole_step(kh_dense *kernel, kh_pool *pool, const kh_climb *climb, kh_dense forms, long next) {
    KH_SCRATCH(scratch);
    KH_TRY(kh_limit_matrix(climb->limits, (double)forms.columns, (double)(forms.columns << forms.is_complex),
                           climb->error));
    bool is_found = climb->degree ? kh_dense_gram_kernel(kernel, pool, gram_matrix(scratch, climb, forms), next)
                                  : kh_dense_kernel(kernel, pool, forms, next, 0);
    return is_found ? KH_OK : KH_UNSUITABLE;
}

static kh_status step_up(kh_matrix *maps, kh_pool *pool, kh_climb *climb, kh_matrix rows) {
    const float_state *state = climb->state;
    kh_dense forms = dense_of(climb, rows), kernel;
    normalise_rows(forms);
    bool is_done = false;
    if (climb->degree) {
        kh_step_shape shape = kh_step_shape_of(state->dimensions, climb->degree);
        is_done = kh_narrow_step_flops(shape) < whole_step_flops(shape) &&
                  kh_narrow_step(&kernel, pool, shape, dense_of(climb, climb->maps), forms, state->context);
    }
    if (!is_done)
        KH_TRY(whole_step(&kernel, pool, climb, forms, state->dimensions[climb->degree + 1]));
    *maps = (kh_matrix){kernel.rows, kernel.columns, kernel.data};
    return KH_OK;
}

static const kh_field REAL_FIELD = {sizeof(double), convert, add_multiple, multiply, step_up},
                      COMPLEX_FIELD = {sizeof(kh_complex), convert, add_multiple, multiply, step_up};

double kh_km_float_cost(const kh_km_result *ranks, bool is_complex) {
    double flops = 100 * pow((double)ranks->quotient.dimension, 3);
    for (long d = 1; d < ranks->degree; d++) {
        kh_step_shape shape = kh_step_shape_of(ranks->dimensions, d);
        flops += fmin(whole_step_flops(shape), kh_narrow_step_flops(shape));
    }
    return flops * (is_complex ? 4 : 1) / 35;
}

static kh_dense general_map(kh_pool *pool, const kh_climb *climb, kh_random *random) {
    long size = climb->linear.columns, h = climb->dimension;
    kh_dense form = kh_dense_new(pool, 1, size, is_complex_field(climb)),
             map = kh_dense_new(pool, h, h, form.is_complex);
    for (long k = 0; k < size; k++)
        kh_dense_set(form, 0, k, kh_random_phase(random));
    kh_dense_multiply((kh_dense){1, h * h, form.is_complex, map.data}, form,
                      (kh_dense){size, h * h, form.is_complex, climb->maps.data}, false);
    return map;
}

/* Evaluation at a point is an eigenvector w, and P_k w is y_k there, times one vector. */
static void read_points(kh_complex *points, const kh_climb *climb, kh_dense vectors) {
    KH_SCRATCH(scratch);
    long size = climb->linear.columns, h = climb->dimension, count = climb->system->size;
    kh_dense images = kh_dense_new(scratch, size * h, h, true);
    kh_dense_multiply(images, kh_dense_complex(scratch, dense_of(climb, climb->maps)), vectors, false);
    for (long i = 0; i < h; i++) {
        long largest = 0;
        double best = 0;
        for (long row = 0; row < size * h; row++) {
            kh_complex entry = kh_dense_get(images, row, i);
            if (fabs(creal(entry)) + fabs(cimag(entry)) <= best)
                continue;
            best = fabs(creal(entry)) + fabs(cimag(entry));
            largest = row / h;
        }
        for (long k = 0; k < size; k++) {
            kh_complex y = 0;
            for (long a = 0; a < h; a++)
                y += conj(kh_dense_get(images, largest * h + a, i)) * kh_dense_get(images, k * h + a, i);
            for (long j = 0; j < count; j++)
                points[i * count + j] += kh_dense_get(dense_of(climb, climb->linear), j, k) * y;
        }
    }
}

/* A change of units keeps every rank. */
static const kh_graded_system *scaled_system(kh_pool *pool, const kh_km_plan *plan, const long *scales) {
    if (!scales)
        return plan->system;
    long size = plan->system->size;
    kh_graded_system system = kh_graded_system_new(pool, kh_equations_rescaled(pool, plan->forms, scales, size), size);
    return KH_COPY(pool, kh_graded_system, &system, 1);
}

kh_status kh_km_float(kh_complex **points, kh_pool *pool, const kh_km_plan *plan, const kh_km_result *ranks,
                      bool is_complex, kh_context *context) {
    KH_SCRATCH(scratch);
    *points = KH_NEW(pool, kh_complex, ranks->quotient.dimension * plan->system->size);
    if (!ranks->quotient.dimension)
        return KH_OK;
    const long *scales = kh_balancing_scales(scratch, plan->forms);
    kh_climb climb =
        kh_climb_new(scratch, is_complex ? &COMPLEX_FIELD : &REAL_FIELD, &(float_state){ranks->dimensions, context},
                     scaled_system(scratch, plan, scales), plan->limits, context->error);
    while (climb.degree < ranks->degree)
        KH_TRY(kh_climb_step(&climb));
    kh_dense vectors, numerator = general_map(scratch, &climb, &context->random),
                      denominator = general_map(scratch, &climb, &context->random);
    if (!kh_dense_eigenvectors(&vectors, scratch, numerator, denominator))
        return KH_UNSUITABLE;
    read_points(*points, &climb, vectors);
    for (long i = 0, size = plan->system->size; scales && i < ranks->quotient.dimension * size; i++)
        (*points)[i] *= exp2((double)scales[i % size]);
    return KH_OK;
}
