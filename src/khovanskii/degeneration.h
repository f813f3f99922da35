/* Anderson's degeneration in the variables: g(t^w x) over t to the least weight of g, for each member g of a basis. */
#ifndef KH_KHOVANSKII_DEGENERATION_H
#define KH_KHOVANSKII_DEGENERATION_H

#include "circuit/circuit.h"

typedef struct {
    kh_circuit *circuit; /* null if every member is homogeneous for the weight, so that nothing moves */
    kh_wire *members;
    double *powers; /* of t, one for each parameter of the circuit */
} kh_anderson_family;

/* The weight has an entry for each variable of the members. */
kh_anderson_family kh_anderson_family_new(kh_pool *pool, kh_polys members, const long *weight);

#endif
