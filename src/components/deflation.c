#include "components/deflation.h"

#include "interval/disc.h"
#include "linear/dense.h"
#include "linear/small.h"
#include "problem/square.h"

enum { MAX_STAGES = 6, MAX_UNKNOWNS = 240, MAX_SQUAREFREE_DEGREE = 200 };

/* What a point's error may explain is taken for 0: in an entry of the Jacobian, and then among its singular values. */
static const double POINT_ERROR = 1e-9, RANK_TOLERANCE = 1e-7;

/* The kernel's vector is `directions` times rank + 1 new unknowns, on which one linear form is 1. */
typedef struct {
    long unknowns, rank;
    kh_number *directions, *scale;
} stage;

typedef struct {
    kh_witness_classes *classes;
    kh_pool *pool;
    const kh_locus *locus;
    kh_polys equations;
    const kh_complex *slice;
    long dimension;
    kh_random *random;
    stage stages[MAX_STAGES];
} deflater;

typedef struct {
    kh_circuit *circuit;
    kh_wire *at; /* the slice's rows come first */
    long count;
} wire_list;

static kh_number *random_numbers(const deflater *work, long count) {
    kh_number *numbers = kh_new_numbers(work->pool, count);
    for (long i = 0; i < count; i++)
        kh_number_set_complex(numbers + i, kh_random_phase(work->random));
    return numbers;
}

static kh_wire combined(kh_circuit *circuit, const kh_number *factors, const kh_wire *wires, long count) {
    KH_SCRATCH(scratch);
    kh_term *terms = KH_NEW(scratch, kh_term, count);
    for (long j = 0; j < count; j++)
        terms[j] = kh_scaled(circuit, factors + j, wires[j]);
    return kh_sum(circuit, terms, count);
}

static void add_product(wire_list *rows, const kh_wire *a, const kh_wire *b, long count) {
    KH_SCRATCH(scratch);
    kh_term *terms = KH_NEW(scratch, kh_term, count);
    for (long j = 0; j < count; j++)
        terms[j] = (kh_term){KH_PLUS, a[j], b[j]};
    KH_PUSH(rows->circuit->pool, rows->at, rows->count, kh_sum(rows->circuit, terms, count));
}

static void add_stage(wire_list *rows, const stage *step) {
    kh_circuit *circuit = rows->circuit;
    const kh_wire *jacobian = kh_jacobian(circuit, rows->at, rows->count),
                  *fresh = kh_circuit_unknowns(circuit) + step->unknowns;
    kh_wire *vector = KH_NEW(circuit->pool, kh_wire, step->unknowns);
    for (long j = 0; j < step->unknowns; j++)
        vector[j] = combined(circuit, step->directions + j * (step->rank + 1), fresh, step->rank + 1);
    for (long i = 0, count = rows->count; i < count; i++)
        add_product(rows, jacobian + i * circuit->unknowns, vector, step->unknowns);
    kh_term terms[] = {{KH_PLUS, combined(circuit, step->scale, fresh, step->rank + 1), KH_ONE},
                       {KH_MINUS, KH_ONE, KH_ONE}};
    KH_PUSH(circuit->pool, rows->at, rows->count, kh_sum(circuit, terms, KH_COUNT(terms)));
}

static long unknowns_after(const deflater *work, long depth) {
    return depth ? work->stages[depth - 1].unknowns + work->stages[depth - 1].rank + 1 : work->locus->ring->size;
}

static wire_list system_after(const deflater *work, long depth) {
    long width = work->locus->functions.count;
    kh_circuit *circuit = kh_circuit_new(work->pool, unknowns_after(work, depth), work->dimension * width);
    const kh_wire *unknowns = kh_circuit_unknowns(circuit),
                  *functions = kh_polynomial_wires(circuit, work->locus->functions, unknowns);
    kh_wire *row = KH_NEW(work->pool, kh_wire, width);
    wire_list rows = {.circuit = circuit};
    for (long d = 0; d < work->dimension; d++) {
        for (long j = 0; j < width; j++)
            row[j] = kh_input(circuit, 0, circuit->unknowns + d * width + j);
        add_product(&rows, row, functions, width);
    }
    for (long i = 0; i < work->equations.count; i++)
        KH_PUSH(work->pool, rows.at, rows.count, kh_polynomial_wire(circuit, work->equations.at[i], unknowns));
    for (long s = 0; s < depth; s++)
        add_stage(&rows, work->stages + s);
    return rows;
}

static kh_homotopy *squared_up(const deflater *work, wire_list rows) {
    long n = rows.circuit->unknowns, kept = rows.count == n ? n : work->dimension;
    kh_wire *outputs = KH_COPY(work->pool, kh_wire, rows.at, n);
    for (long i = kept; i < n; i++)
        outputs[i] = combined(rows.circuit, random_numbers(work, rows.count - kept), rows.at + kept, rows.count - kept);
    return kh_homotopy_new(rows.circuit, outputs);
}

/* Each column is times the size of its unknown, and then each row has length 1 or 0. */
static kh_dense scaled_jacobian(kh_pool *pool, const deflater *work, const kh_tape *tape, const kh_complex *point) {
    long n = tape->unknowns;
    kh_disc *slots = kh_disc_slots(pool, tape);
    for (long j = 0; j < n + tape->parameters; j++)
        slots[KH_FIRST_INPUT + j] =
            j < n ? kh_disc_of(point[j], POINT_ERROR * (1 + kh_size(point[j]))) : kh_disc_of(work->slice[j - n], 0);
    kh_disc_evaluate(slots, tape->stages, kh_disc_constants(pool, tape));
    kh_dense jacobian = kh_dense_new(pool, tape->stages->count / n, n, true);
    for (long i = 0; i < jacobian.rows; i++) {
        const int *row = tape->stages->outputs + i * n;
        double length = 0;
        for (long j = 0; j < n; j++)
            length =
                hypot(length, kh_disc_excludes_zero(slots[row[j]]) ? slots[row[j]].modulus * (1 + cabs(point[j])) : 0);
        for (long j = 0; length > 0 && j < n; j++)
            kh_dense_set(jacobian, i, j, slots[row[j]].centre * (1 + cabs(point[j])) / length);
    }
    return jacobian;
}

/* The point with the new unknowns of a stage. */
static kh_complex *extended(const deflater *work, const stage *step, kh_dense jacobian, const kh_complex *point) {
    KH_SCRATCH(scratch);
    long n = step->unknowns, count = step->rank + 1;
    kh_dense directions = kh_dense_new(scratch, n, count, true), kernel;
    for (long e = 0; e < n * count; e++)
        kh_dense_set(directions, e / count, e % count,
                     kh_number_to_complex(step->directions + e) / (1 + cabs(point[e / count])));
    kh_complex *longer = memcpy(KH_NEW(work->pool, kh_complex, n + count), point, n * sizeof *point), scale = 0;
    if (!kh_dense_kernel(&kernel, scratch, kh_dense_product(scratch, jacobian, directions), 1, 0))
        return longer;
    for (long k = 0; k < count; k++)
        scale += kh_number_to_complex(step->scale + k) * kh_dense_get(kernel, k, 0);
    for (long k = 0; k < count; k++)
        longer[n + k] = kh_dense_get(kernel, k, 0) / scale;
    return longer;
}

static void classify(deflater *work, kh_witnesses points, long depth) {
    KH_SCRATCH(scratch);
    wire_list rows = system_after(work, depth);
    long n = rows.circuit->unknowns, *ranks = KH_NEW(scratch, long, points.count);
    const kh_tape *tape = kh_tape_new(
        rows.circuit, &(kh_stage_plan){kh_jacobian(rows.circuit, rows.at, rows.count), rows.count * n, false}, 1);
    kh_dense *jacobians = KH_NEW(scratch, kh_dense, points.count), kernel;
    for (long i = 0; i < points.count; i++) {
        jacobians[i] = scaled_jacobian(scratch, work, tape, points.points[i]);
        ranks[i] = kh_dense_kernel(&kernel, scratch, jacobians[i], -1, RANK_TOLERANCE) ? n - kernel.columns : 0;
    }
    for (long rank = 0; rank <= n; rank++) {
        kh_witnesses alike = {0};
        bool goes_on = rank < n && depth < MAX_STAGES && n + rank < MAX_UNKNOWNS;
        for (long i = 0, listed = 0; i < points.count; i++) {
            if (ranks[i] != rank)
                continue;
            if (goes_on && !alike.count)
                work->stages[depth] =
                    (stage){n, rank, random_numbers(work, n * (rank + 1)), random_numbers(work, rank + 1)};
            KH_PUSH(work->pool, alike.origins, listed, points.origins[i]);
            KH_PUSH(work->pool, alike.points, alike.count,
                    goes_on ? extended(work, work->stages + depth, jacobians[i], points.points[i]) : points.points[i]);
        }
        alike.homotopy = alike.count && rank == n ? squared_up(work, rows) : NULL;
        if (alike.count && goes_on)
            classify(work, alike, depth + 1);
        else if (alike.count)
            KH_PUSH(work->pool, work->classes->at, work->classes->count, alike);
    }
}

/* It has the same zeros, and spares a deflation for each power. */
static kh_poly *squarefree_part(kh_pool *pool, kh_poly *f) {
    if (!kh_poly_is_real(f) || kh_poly_degree(f) > MAX_SQUAREFREE_DEGREE)
        return f;
    kh_poly *common = kh_poly_copy(pool, f), *slope = kh_poly_new(pool, f->ring), *part = kh_poly_new(pool, f->ring);
    for (long j = 0; j < f->ring->size && !kh_poly_is_constant(common); j++) {
        fmpq_mpoly_derivative(slope->re, f->re, j, f->ring->context);
        if (!fmpq_mpoly_gcd(common->re, common->re, slope->re, f->ring->context))
            return f;
    }
    return kh_poly_divide(part, f, common) ? part : f;
}

void kh_deflate(kh_witness_classes *classes, kh_pool *pool, const kh_locus *locus, const kh_complex *slice,
                long dimension, kh_witnesses points, bool are_simple, kh_random *random) {
    deflater work = {classes, pool, locus, .slice = slice, dimension, random};
    for (long i = 0; points.count && i < locus->equations.count; i++)
        if (!kh_poly_is_zero(locus->equations.at[i]))
            kh_polys_push(pool, &work.equations,
                          kh_poly_normalised(pool, are_simple ? locus->equations.at[i]
                                                              : squarefree_part(pool, locus->equations.at[i])));
    if (points.count && are_simple) {
        points.homotopy = squared_up(&work, system_after(&work, 0));
        KH_PUSH(pool, classes->at, classes->count, points);
    } else if (points.count) {
        classify(&work, points, 0);
    }
}
