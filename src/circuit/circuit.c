#include "circuit/circuit.h"

#include "poly/matrix.h"

kh_circuit *kh_circuit_new(kh_pool *pool, long unknowns, long parameters) {
    kh_circuit *circuit = KH_NEW(pool, kh_circuit, 1);
    *circuit =
        (kh_circuit){.pool = pool, .unknowns = unknowns, .parameters = parameters, .products = kh_table_new(pool, 2)};
    for (kh_wire wire = 0; wire < kh_first_gate(circuit); wire++)
        KH_PUSH(pool, circuit->gates, circuit->gate_count,
                (kh_gate){.varies = wire >= KH_FIRST_INPUT && wire < KH_FIRST_INPUT + unknowns});
    kh_number *signs = kh_new_numbers(pool, 2);
    for (int i = KH_PLUS; i <= KH_MINUS; i++) {
        kh_number_set_si(signs + i, i == KH_PLUS ? 1 : -1);
        KH_PUSH(pool, circuit->constants, circuit->constant_count, signs + i);
    }
    return circuit;
}

kh_wire *kh_circuit_unknowns(const kh_circuit *circuit) {
    kh_wire *wires = KH_NEW(circuit->pool, kh_wire, circuit->unknowns);
    for (long j = 0; j < circuit->unknowns; j++)
        wires[j] = kh_input(circuit, 0, j);
    return wires;
}

kh_term kh_scaled(kh_circuit *circuit, const kh_number *value, kh_wire a) {
    if (a == KH_ZERO || kh_number_is_zero(value))
        return (kh_term){KH_PLUS, KH_ZERO, KH_ONE};
    for (int sign = KH_PLUS; sign <= KH_MINUS; sign++)
        if (kh_number_equal(value, circuit->constants[sign]))
            return (kh_term){sign, a, KH_ONE};
    KH_PUSH(circuit->pool, circuit->constants, circuit->constant_count, value);
    return (kh_term){(int)circuit->constant_count - 1, a, KH_ONE};
}

kh_wire kh_sum(kh_circuit *circuit, const kh_term *terms, long count) {
    kh_gate gate = {.first = circuit->term_count};
    for (long i = 0; i < count; i++) {
        kh_term term = {terms[i].constant, KH_MAX(terms[i].a, terms[i].b), KH_MIN(terms[i].a, terms[i].b)};
        if (term.b == KH_ZERO)
            continue;
        KH_PUSH(circuit->pool, circuit->terms, circuit->term_count, term);
        gate.varies |= circuit->gates[term.a].varies || circuit->gates[term.b].varies;
        gate.count++;
    }
    if (!gate.count)
        return KH_ZERO;
    kh_term first = circuit->terms[gate.first];
    if (gate.count == 1 && first.constant == KH_PLUS) {
        long known = first.b == KH_ONE ? -1 : kh_table_add(circuit->products, (int[]){first.a, first.b});
        if (known < circuit->product_count) {
            circuit->term_count--;
            return known < 0 ? first.a : circuit->product_wires[known];
        }
        KH_PUSH(circuit->pool, circuit->product_wires, circuit->product_count, (kh_wire)circuit->gate_count);
    }
    KH_PUSH(circuit->pool, circuit->gates, circuit->gate_count, gate);
    return (kh_wire)circuit->gate_count - 1;
}

kh_wire kh_product(kh_circuit *circuit, kh_wire a, kh_wire b) {
    return kh_sum(circuit, &(kh_term){KH_PLUS, a, b}, 1);
}

static kh_wire power(kh_circuit *circuit, kh_wire base, int exponent) {
    if (exponent == 1)
        return base;
    kh_wire smaller = power(circuit, base, exponent % 2 ? exponent - 1 : exponent / 2);
    return kh_product(circuit, smaller, exponent % 2 ? base : smaller);
}

kh_wire kh_monomial_wire(kh_circuit *circuit, const int *exponents, long width, const kh_wire *arguments) {
    kh_wire wire = KH_ONE;
    for (long j = 0; j < width; j++)
        if (exponents[j])
            wire = kh_product(circuit, wire, power(circuit, arguments[j], exponents[j]));
    return wire;
}

kh_wire kh_polynomial_wire(kh_circuit *circuit, const kh_poly *f, const kh_wire *arguments) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(circuit->pool, f);
    kh_term *sum = KH_NEW(scratch, kh_term, terms.count);
    for (long i = 0; i < terms.count; i++)
        sum[i] = kh_scaled(circuit, terms.coefficients + i,
                           kh_monomial_wire(circuit, terms.exponents + i * terms.width, terms.width, arguments));
    return kh_sum(circuit, sum, terms.count);
}

kh_wire *kh_polynomial_wires(kh_circuit *circuit, kh_polys polys, const kh_wire *arguments) {
    kh_wire *wires = KH_NEW(circuit->pool, kh_wire, polys.count);
    for (long i = 0; i < polys.count; i++)
        wires[i] = kh_polynomial_wire(circuit, polys.at[i], arguments);
    return wires;
}

kh_wire kh_blend(kh_circuit *circuit, kh_wire from, kh_wire to) {
    kh_wire t = kh_input(circuit, 0, circuit->unknowns);
    return kh_sum(circuit, (kh_term[]){{KH_PLUS, t, from}, {KH_PLUS, to, KH_ONE}, {KH_MINUS, t, to}}, 3);
}

kh_wire_matrix *kh_wire_matrix_new(kh_circuit *circuit, const kh_wire *entries, long rows, long columns) {
    kh_wire_matrix matrix = {.circuit = circuit,
                             .entries = entries,
                             .rows = rows,
                             .columns = columns,
                             .known = kh_table_new(circuit->pool, rows)};
    return KH_COPY(circuit->pool, kh_wire_matrix, &matrix, 1);
}

/* The minor of the first `size` rows, by Laplace's expansion. The columns are padded with -1. */
static kh_wire minor_of(kh_wire_matrix *matrix, const int *columns, long size) {
    if (!size)
        return KH_ONE;
    long known = kh_table_find(matrix->known, columns);
    if (known >= 0)
        return matrix->minors[known];
    KH_SCRATCH(scratch);
    kh_term *terms = KH_NEW(scratch, kh_term, size);
    int *rest = KH_NEW(scratch, int, matrix->rows);
    for (long j = 0; j < size; j++) {
        kh_wire entry = matrix->entries[(size - 1) * matrix->columns + columns[j]];
        for (long i = 0; i < matrix->rows; i++)
            rest[i] = i >= size - 1 ? -1 : columns[i + (i >= j)];
        terms[j] = (kh_term){(size - 1 + j) % 2 ? KH_MINUS : KH_PLUS, entry,
                             entry == KH_ZERO ? KH_ZERO : minor_of(matrix, rest, size - 1)};
    }
    kh_wire wire = kh_sum(matrix->circuit, terms, size);
    kh_table_add(matrix->known, columns);
    KH_PUSH(matrix->circuit->pool, matrix->minors, matrix->count, wire);
    return wire;
}

kh_wire kh_minor_wire(kh_wire_matrix *matrix, const int *columns) {
    long size = matrix->rows;
    while (columns[size - 1] < 0)
        size--;
    return minor_of(matrix, columns, size);
}

void kh_minor_wires(kh_wire *wires, kh_wire_matrix *matrix, long size) {
    KH_SCRATCH(scratch);
    kh_subsets subsets = kh_subsets_new(scratch, size, matrix->columns);
    int *columns = KH_NEW(scratch, int, matrix->rows);
    for (long i = 0; i < subsets.count; i++) {
        for (long j = 0; j < matrix->rows; j++)
            columns[j] = j < size ? subsets.members[i * size + j] : -1;
        wires[i] = minor_of(matrix, columns, size);
    }
}

kh_wire_matrix *kh_wire_matrix_times(const kh_wire_matrix *matrix, const kh_number *factor, long columns) {
    KH_SCRATCH(scratch);
    kh_circuit *circuit = matrix->circuit;
    kh_wire *entries = KH_NEW(circuit->pool, kh_wire, matrix->rows * columns);
    kh_term *terms = KH_NEW(scratch, kh_term, matrix->columns);
    for (long i = 0; i < matrix->rows * columns; i++) {
        for (long j = 0; j < matrix->columns; j++)
            terms[j] = kh_scaled(circuit, factor + j * columns + i % columns,
                                 matrix->entries[i / columns * matrix->columns + j]);
        entries[i] = kh_sum(circuit, terms, matrix->columns);
    }
    return kh_wire_matrix_new(circuit, entries, matrix->rows, columns);
}

long kh_mark_needed(bool *needed, const kh_circuit *circuit, const kh_wire *outputs, long count) {
    KH_SCRATCH(scratch);
    bool *reached = KH_NEW(scratch, bool, circuit->gate_count);
    long cost = 0;
    for (long i = 0; i < count; i++)
        reached[outputs[i]] = true;
    for (long wire = circuit->gate_count - 1; wire >= kh_first_gate(circuit); wire--) {
        if (!reached[wire] || needed[wire])
            continue;
        needed[wire] = true;
        kh_gate gate = circuit->gates[wire];
        cost += gate.count;
        for (long i = gate.first; i < gate.first + gate.count; i++)
            reached[circuit->terms[i].a] = reached[circuit->terms[i].b] = true;
    }
    return cost;
}
