#include "circuit/compile.h"

/* A sum whose coefficients are further from 1 than this many bits hands a power of 2 on to its own coefficient. Then
 * the circuit stays in the range of doubles wherever the whole expression does, in any units. */
static const double FAR_BITS = 32;

/* The value coefficient * a * b. It has no gate yet, so that a sum can take it as one of its terms. */
typedef struct {
    kh_number *coefficient;
    kh_wire a, b;
} pending;

static kh_wire factors_wire(kh_circuit *circuit, pending value) {
    return kh_product(circuit, value.a, value.b);
}

static kh_term term_of(kh_circuit *circuit, pending value, long shift) {
    kh_number *coefficient = kh_new_numbers(circuit->pool, 1);
    kh_number_mul_2exp(coefficient, value.coefficient, -shift);
    for (int sign = KH_PLUS; sign <= KH_MINUS; sign++)
        if (kh_number_equal(coefficient, circuit->constants[sign]))
            return (kh_term){sign, value.a, value.b};
    return kh_scaled(circuit, coefficient, factors_wire(circuit, value));
}

static void compile_sum(kh_circuit *circuit, pending *out, const pending *values, const long *places, long count) {
    KH_SCRATCH(scratch);
    kh_term *terms = KH_NEW(scratch, kh_term, count);
    double largest = -INFINITY;
    for (long j = 0; j < count; j++)
        if (!kh_number_is_zero(values[places[j]].coefficient))
            largest = fmax(largest, kh_number_log2(values[places[j]].coefficient));
    long shift = isfinite(largest) && fabs(largest) > FAR_BITS ? lround(largest) : 0;
    for (long j = 0; j < count; j++)
        terms[j] = term_of(circuit, values[places[j]], shift);
    kh_number_mul_2exp(out->coefficient, out->coefficient, shift);
    out->a = kh_sum(circuit, terms, count);
}

static void compile_product(kh_circuit *circuit, pending *out, const pending *values, const long *places, long count) {
    for (long j = 0; j < count; j++) {
        pending factor = values[places[j]];
        kh_number_mul(out->coefficient, out->coefficient, factor.coefficient);
        *out = j ? (pending){out->coefficient, factors_wire(circuit, *out), factors_wire(circuit, factor)}
                 : (pending){out->coefficient, factor.a, factor.b};
    }
}

/* The last multiplication is left pending. */
static void compile_power(kh_circuit *circuit, pending *out, pending base, int exponent) {
    kh_wire wire = factors_wire(circuit, base),
            smaller = kh_monomial_wire(circuit, &(int){exponent % 2 ? exponent - 1 : exponent / 2}, 1, &wire);
    kh_number_pow(out->coefficient, base.coefficient, exponent);
    out->a = smaller;
    out->b = exponent % 2 ? wire : smaller;
}

kh_wire *kh_expression_wires(kh_circuit *circuit, kh_expressions roots, const kh_wire *unknowns,
                             const kh_wire *parameters) {
    KH_SCRATCH(scratch);
    kh_walk walk = kh_walk_new(scratch, roots);
    pending *values = KH_NEW(scratch, pending, walk.nodes.count);
    kh_number *coefficients = kh_new_numbers(scratch, walk.nodes.count);
    for (long i = 0; i < walk.nodes.count; i++) {
        const kh_expression *node = walk.nodes.at[i];
        values[i] = (pending){coefficients + i, KH_ONE, KH_ONE};
        kh_number_set(coefficients + i, node->value ? node->value : circuit->constants[KH_PLUS]);
        if (node->operation == KH_UNKNOWN || node->operation == KH_PARAMETER)
            values[i].a = (node->operation == KH_UNKNOWN ? unknowns : parameters)[node->index];
        else if (node->operation == KH_SUM)
            compile_sum(circuit, values + i, values, walk.operands[i], node->count);
        else if (node->operation == KH_POWER)
            compile_power(circuit, values + i, values[*walk.operands[i]], (int)node->index);
        else
            compile_product(circuit, values + i, values, walk.operands[i], node->count);
    }
    kh_wire *wires = KH_NEW(circuit->pool, kh_wire, roots.count);
    for (long i = 0; i < roots.count; i++)
        if (roots.at[i])
            wires[i] = kh_sum(circuit, (kh_term[]){term_of(circuit, values[walk.roots[i]], 0)}, 1);
    return wires;
}

kh_wire *kh_form_wires(kh_circuit *circuit, kh_polys forms, const kh_expression **typed, const kh_wire *arguments) {
    if (!typed)
        return kh_polynomial_wires(circuit, forms, arguments);
    kh_wire *wires = kh_expression_wires(circuit, (kh_expressions){typed, forms.count}, arguments, NULL);
    for (long i = 0; i < forms.count; i++)
        if (!typed[i])
            wires[i] = kh_polynomial_wire(circuit, forms.at[i], arguments);
    return wires;
}
