/* Straight-line programs with exact constants. Every gate is a sum of terms, and comes after the gates that it reads.
 */
#ifndef KH_CIRCUIT_CIRCUIT_H
#define KH_CIRCUIT_CIRCUIT_H

#include "base/table.h"
#include "poly/poly.h"

typedef int kh_wire;

enum { KH_ZERO, KH_ONE, KH_FIRST_INPUT };
enum { KH_PLUS, KH_MINUS };

/* The inputs are the Taylor coefficients, up to this order, of the unknowns and then of the parameters. */
enum { KH_ORDER = 4 };

/* constant * a * b, where b is KH_ONE unless the constant is KH_PLUS or KH_MINUS. */
typedef struct {
    int constant;
    kh_wire a, b;
} kh_term;

typedef struct {
    long first, count; /* of the circuit's terms */
    bool varies;       /* with the unknowns */
} kh_gate;

typedef struct {
    kh_pool *pool;
    long unknowns, parameters;
    kh_gate *gates;
    kh_term *terms;
    const kh_number **constants;
    long gate_count, term_count, constant_count;
    kh_table *products;
    kh_wire *product_wires;
    long product_count;
} kh_circuit;

kh_circuit *kh_circuit_new(kh_pool *pool, long unknowns, long parameters);

static inline kh_wire kh_input(const kh_circuit *circuit, long order, long index) {
    return (kh_wire)(KH_FIRST_INPUT + order * (circuit->unknowns + circuit->parameters) + index);
}

static inline kh_wire kh_first_gate(const kh_circuit *circuit) {
    return kh_input(circuit, KH_ORDER + 1, 0);
}

kh_wire *kh_circuit_unknowns(const kh_circuit *circuit);

/* The term value * a. The value must last as long as the circuit. */
kh_term kh_scaled(kh_circuit *circuit, const kh_number *value, kh_wire a);

kh_wire kh_sum(kh_circuit *circuit, const kh_term *terms, long count);
kh_wire kh_product(kh_circuit *circuit, kh_wire a, kh_wire b);
kh_wire kh_monomial_wire(kh_circuit *circuit, const int *exponents, long width, const kh_wire *arguments);
kh_wire kh_polynomial_wire(kh_circuit *circuit, const kh_poly *f, const kh_wire *arguments);
kh_wire *kh_polynomial_wires(kh_circuit *circuit, kh_polys polys, const kh_wire *arguments);

/* t from + (1 - t) to, where t is the first parameter. */
kh_wire kh_blend(kh_circuit *circuit, kh_wire from, kh_wire to);

/* A matrix of wires, by rows, whose minors share their subexpressions. */
typedef struct {
    kh_circuit *circuit;
    const kh_wire *entries;
    long rows, columns;
    kh_table *known;
    kh_wire *minors;
    long count;
} kh_wire_matrix;

kh_wire_matrix *kh_wire_matrix_new(kh_circuit *circuit, const kh_wire *entries, long rows, long columns);

/* The minor of the first rows in increasing columns, which are padded with -1 to the number of rows. */
kh_wire kh_minor_wire(kh_wire_matrix *matrix, const int *columns);
/* All minors of the first `size` rows. */
void kh_minor_wires(kh_wire *wires, kh_wire_matrix *matrix, long size);

/* The matrix times a constant one, which must last as long as the circuit. */
kh_wire_matrix *kh_wire_matrix_times(const kh_wire_matrix *matrix, const kh_number *factor, long columns);

/* The derivatives of the outputs by the unknowns, a row for each output. */
kh_wire *kh_jacobian(kh_circuit *circuit, const kh_wire *outputs, long count);

/* Row k - 1 is the coefficient of order k of the outputs, with the unknowns' own coefficients of order k left out. */
kh_wire *kh_taylor_residuals(kh_circuit *circuit, const kh_wire *outputs, long count);

/* Marks the gates that the outputs read, and returns the number of their terms that were not marked before. */
long kh_mark_needed(bool *needed, const kh_circuit *circuit, const kh_wire *outputs, long count);

#endif
