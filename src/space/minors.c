#include "space/minors.h"

#include "poly/matrix.h"

static kh_ring *pluecker_ring(kh_pool *pool, const long *dimensions, long count, long m) {
    KH_SCRATCH(scratch);
    const char **names = NULL;
    long size = 0;
    for (const long *k = dimensions; k < dimensions + count; k++) {
        kh_subsets subsets = kh_subsets_new(scratch, *k, m);
        for (long i = 0; i < subsets.count; i++) {
            kh_text *name = kh_text_new(pool);
            for (long j = 0; j < *k; j++)
                kh_text_printf(name, "%s%d", !j ? "p" : m > 9 ? "_" : "", subsets.members[i * *k + j] + 1);
            KH_PUSH(pool, names, size, name->data);
        }
    }
    return kh_ring_new(pool, size, names);
}

kh_problem *kh_matrix_problem(kh_pool *pool, const kh_space *space, const long *dimensions, long count, long m) {
    KH_SCRATCH(scratch);
    long k = dimensions[count - 1], n = 0, *cell = KH_NEW(pool, long, k *m);
    for (long row = 0, step = 0; row < k; row++) {
        step += row == dimensions[step];
        for (long column = 0; column < m; column++)
            cell[row * m + column] = column >= dimensions[step] ? n++ : column == row ? KH_CELL_ONE : KH_CELL_ZERO;
    }
    kh_problem *problem = kh_problem_new(pool, space, kh_ring_new(pool, n, NULL));
    problem->k = k;
    problem->m = m;
    problem->dimensions = KH_COPY(pool, long, dimensions, count);
    problem->cell = cell;
    problem->coordinates = pluecker_ring(pool, dimensions, count, m);
    kh_poly **matrix = KH_NEW(scratch, kh_poly *, k * m);
    for (long i = 0; i < k * m; i++)
        matrix[i] = cell[i] >= 0 ? kh_poly_variable(scratch, problem->variables, cell[i])
                                 : kh_poly_integer(scratch, problem->variables, cell[i] == KH_CELL_ONE);
    for (long step = 0; step < count; step++)
        kh_problem_add_block(problem, kh_polynomial_minors(pool, matrix, dimensions[step], m), NULL);
    return problem;
}

const char *kh_matrix_entry_name(kh_pool *pool, const kh_problem *problem, long index) {
    return kh_format(pool, "h%ld_%ld", index / problem->m + 1, index % problem->m + 1);
}

const kh_wire *kh_pluecker_wires(kh_circuit *circuit, const kh_problem *problem, const kh_wire *point) {
    kh_wire_matrix *matrix = kh_wire_matrix_new(circuit, point, problem->k, problem->m);
    kh_wire *wires = KH_NEW(circuit->pool, kh_wire, problem->coordinates->size);
    for (long b = 0; b < problem->block_count; b++)
        kh_minor_wires(wires + problem->blocks[b].first, matrix, problem->dimensions[b]);
    return wires;
}

kh_polys kh_pluecker_polynomials(kh_pool *pool, const kh_problem *problem, kh_poly *const *point) {
    kh_polys minors = {0};
    for (long b = 0; b < problem->block_count; b++)
        kh_polys_append(pool, &minors, kh_polynomial_minors(pool, point, problem->dimensions[b], problem->m));
    return minors;
}

const int *kh_pluecker_column_degrees(kh_pool *pool, const kh_problem *problem) {
    KH_SCRATCH(scratch);
    int *degrees = KH_NEW(pool, int, problem->coordinates->size * problem->m);
    for (long b = 0; b < problem->block_count; b++) {
        kh_subsets subsets = kh_subsets_new(scratch, problem->dimensions[b], problem->m);
        for (long i = 0; i < subsets.count * subsets.k; i++)
            degrees[(problem->blocks[b].first + i / subsets.k) * problem->m + subsets.members[i]] = 1;
    }
    return degrees;
}
