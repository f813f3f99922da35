#include "algebraic/climb.h"

/* The monomial must not be 1. Its parent is added to the layer below. */
static kh_factors factorise(kh_pool *pool, kh_graded_system *system, kh_table **tables, int *exponents, long degree) {
    long j = system->size - 1;
    while (!exponents[j])
        j--;
    exponents[j]--;
    long parent = kh_table_find(tables[degree - 1], exponents);
    if (parent < 0) {
        kh_graded_layer *layer = system->layers + degree - 1;
        kh_factors own = degree > 1 ? factorise(pool, system, tables, exponents, degree - 1) : (kh_factors){0};
        KH_PUSH(pool, layer->monomials, layer->monomial_count, own);
        parent = kh_table_add(tables[degree - 1], exponents);
    }
    exponents[j]++;
    return (kh_factors){(int)parent, (int)j};
}

kh_graded_system kh_graded_system_new(kh_pool *pool, kh_polys forms, long size) {
    KH_SCRATCH(scratch);
    kh_graded_system system = {size, KH_MAX(kh_polys_max_degree(forms), 1), NULL};
    system.layers = KH_NEW(pool, kh_graded_layer, system.top_degree + 1);
    kh_table **tables = KH_NEW(scratch, kh_table *, system.top_degree);
    for (long d = 0; d < system.top_degree; d++)
        tables[d] = kh_table_new(scratch, size);
    for (long i = 0; i < forms.count; i++) {
        long degree = kh_poly_degree(forms.at[i]);
        /* A constant has the solutions of all its multiples of degree 1: none. */
        for (long j = 0; j < (degree ? 1 : size); j++) {
            KH_SCRATCH(round);
            kh_terms terms = kh_poly_terms(round, degree ? forms.at[i] : kh_poly_variable(round, forms.at[i]->ring, j));
            kh_number *coefficients = kh_new_numbers(pool, terms.count);
            kh_graded_form form = {terms.count, coefficients, KH_NEW(pool, kh_factors, terms.count)};
            for (long t = 0; t < terms.count; t++) {
                kh_number_set(coefficients + t, terms.coefficients + t);
                form.monomials[t] = factorise(pool, &system, tables, terms.exponents + t * size, KH_MAX(degree, 1));
            }
            KH_PUSH(pool, system.layers[KH_MAX(degree, 1)].forms, system.layers[KH_MAX(degree, 1)].form_count, form);
        }
    }
    return system;
}

static kh_matrix matrix_new(kh_pool *pool, const kh_climb *climb, long rows, long columns) {
    return (kh_matrix){rows, columns, kh_pool_alloc(pool, (rows + 1) * (columns + 1), climb->field->size)};
}

static char *entry(const kh_climb *climb, kh_matrix matrix, long row, long column) {
    return (char *)matrix.data + (row * matrix.columns + column) * climb->field->size;
}

static kh_matrix identity(kh_pool *pool, const kh_climb *climb, long size) {
    kh_matrix matrix = matrix_new(pool, climb, size, size);
    kh_number *one = kh_new_numbers(pool, 1);
    kh_number_set_si(one, 1);
    for (long i = 0; i < size; i++)
        climb->field->convert(climb, entry(climb, matrix, i, i), one);
    return matrix;
}

kh_climb kh_climb_new(kh_pool *pool, const kh_field *field, void *state, const kh_graded_system *system,
                      const kh_limits *limits, kh_error *error) {
    kh_climb climb = {field,         state, system, limits, error, pool, {kh_pool_child(pool), kh_pool_child(pool)},
                      .dimension = 1};
    climb.linear = identity(pool, &climb, system->size);
    climb.monomials = identity(pool, &climb, 1);
    return climb;
}

/* The terms are gathered by their last coordinate, which is then written in the basis of A_1. */
static bool write_form(char *row, const kh_climb *climb, const kh_graded_form *form, kh_matrix gathered,
                       bool *is_used) {
    const kh_field *field = climb->field;
    long h = climb->dimension;
    kh_complex coefficient;
    for (long t = 0; t < form->count; t++) {
        if (!field->convert(climb, &coefficient, form->coefficients + t))
            return false;
        field->add_multiple(climb, entry(climb, gathered, form->monomials[t].coordinate, 0),
                            entry(climb, climb->monomials, form->monomials[t].parent, 0), &coefficient, h);
        is_used[form->monomials[t].coordinate] = true;
    }
    for (long j = 0; j < gathered.rows; j++) {
        for (long k = 0; is_used[j] && k < climb->linear.columns; k++)
            field->add_multiple(climb, row + k * h * field->size, entry(climb, gathered, j, 0),
                                entry(climb, climb->linear, j, k), h);
        if (is_used[j])
            memset(entry(climb, gathered, j, 0), 0, h * field->size);
        is_used[j] = false;
    }
    return true;
}

/* Row j is the map from A_(d-1) to A_d of coordinate j, its rows one after another. */
static kh_matrix coordinate_maps(kh_pool *pool, const kh_climb *climb) {
    kh_matrix out = matrix_new(pool, climb, climb->system->size, climb->below * climb->dimension);
    climb->field->multiply(climb, out, climb->linear,
                           (kh_matrix){climb->linear.columns, out.columns, climb->maps.data});
    return out;
}

static kh_matrix layer_monomials(kh_pool *pool, const kh_climb *climb, const kh_graded_layer *layer) {
    KH_SCRATCH(scratch);
    kh_matrix out = matrix_new(pool, climb, layer->monomial_count, climb->dimension),
              coordinates = coordinate_maps(scratch, climb);
    long *chosen = KH_NEW(scratch, long, layer->monomial_count);
    for (long j = 0; j < climb->system->size; j++) {
        KH_SCRATCH(round);
        long count = 0;
        for (long m = 0; m < layer->monomial_count; m++)
            if (layer->monomials[m].coordinate == j)
                chosen[count++] = m;
        kh_matrix parents = matrix_new(round, climb, count, climb->below),
                  products = matrix_new(round, climb, count, climb->dimension);
        for (long i = 0; i < count; i++)
            memcpy(entry(climb, parents, i, 0), entry(climb, climb->monomials, layer->monomials[chosen[i]].parent, 0),
                   climb->below * climb->field->size);
        climb->field->multiply(climb, products, parents,
                               (kh_matrix){climb->below, climb->dimension, entry(climb, coordinates, j, 0)});
        for (long i = 0; i < count; i++)
            memcpy(entry(climb, out, chosen[i], 0), entry(climb, products, i, 0),
                   climb->dimension * climb->field->size);
    }
    return out;
}

kh_status kh_climb_step(kh_climb *climb) {
    KH_SCRATCH(scratch);
    const kh_graded_system *system = climb->system;
    const kh_graded_layer *layer =
        climb->degree < system->top_degree ? system->layers + climb->degree + 1 : &(kh_graded_layer){0};
    long width = climb->linear.columns * climb->dimension;
    KH_TRY(kh_limit_matrix(climb->limits, (double)KH_MAX(layer->form_count, climb->dimension), (double)width,
                           climb->error));
    kh_matrix forms = matrix_new(scratch, climb, layer->form_count, width),
              gathered = matrix_new(scratch, climb, system->size, climb->dimension), maps;
    bool *is_used = KH_NEW(scratch, bool, system->size);
    for (long i = 0; i < layer->form_count; i++)
        if (!write_form(entry(climb, forms, i, 0), climb, layer->forms + i, gathered, is_used))
            return KH_UNSUITABLE;
    kh_pool *next = climb->pools[1];
    KH_TRY(climb->field->step(&maps, climb->degree ? next : climb->pool, climb, forms));
    if (!climb->degree++)
        climb->linear = maps;
    climb->maps = climb->degree == 1 ? identity(next, climb, maps.columns) : maps;
    climb->below = climb->dimension;
    climb->dimension = maps.columns;
    if (layer->monomial_count) {
        KH_TRY(kh_limit_matrix(climb->limits, (double)layer->monomial_count, (double)climb->dimension, climb->error));
        climb->monomials = layer_monomials(next, climb, layer);
    }
    kh_pool_clear(climb->pools[0]);
    climb->pools[1] = climb->pools[0];
    climb->pools[0] = next;
    return KH_OK;
}
