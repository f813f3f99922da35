/* Expressions as gates of a circuit. */
#ifndef KH_CIRCUIT_COMPILE_H
#define KH_CIRCUIT_COMPILE_H

#include "circuit/circuit.h"
#include "expression/expression.h"

/* The roots have no quotient; one that is null gives KH_ZERO. A sum of products becomes one gate, so an expression that
 * was typed expanded costs no more than its polynomial. */
kh_wire *kh_expression_wires(kh_circuit *circuit, kh_expressions roots, const kh_wire *unknowns,
                             const kh_wire *parameters);

/* Each form as it was typed, or by its terms if that is null. `typed` itself may be null. */
kh_wire *kh_form_wires(kh_circuit *circuit, kh_polys forms, const kh_expression **typed, const kh_wire *arguments);

#endif
