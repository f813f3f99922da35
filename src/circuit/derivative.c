/* Derivatives of a circuit, as further gates of it. */
#include "circuit/circuit.h"

/* A sum this short costs less to repeat than to keep. */
enum { SHORT_SUM = 2 };

typedef struct {
    kh_pool *pool;
    kh_term *terms;
    long count;
} term_list;

static void add(term_list *list, int constant, kh_wire a, kh_wire b) {
    if (a != KH_ZERO && b != KH_ZERO)
        KH_PUSH(list->pool, list->terms, list->count, (kh_term){constant, a, b});
}

static kh_wire take_sum(kh_circuit *circuit, term_list *list) {
    kh_wire wire = kh_sum(circuit, list->terms, list->count);
    list->count = 0;
    return wire;
}

static kh_wire *forward_jacobian(kh_circuit *circuit, const kh_wire *outputs, long count, const bool *needed,
                                 long size) {
    KH_SCRATCH(scratch);
    long n = circuit->unknowns;
    kh_wire *jacobian = KH_NEW(circuit->pool, kh_wire, count * n), *slopes = KH_NEW(scratch, kh_wire, size);
    term_list sum = {.pool = scratch};
    for (long j = 0; j < n; j++) {
        memset(slopes, 0, size * sizeof *slopes);
        slopes[kh_input(circuit, 0, j)] = KH_ONE;
        for (kh_wire wire = kh_first_gate(circuit); wire < size; wire++) {
            kh_gate gate = circuit->gates[wire];
            for (long i = gate.first; needed[wire] && gate.varies && i < gate.first + gate.count; i++) {
                kh_term term = circuit->terms[i];
                add(&sum, term.constant, slopes[term.a], term.b);
                add(&sum, term.constant, term.a, slopes[term.b]);
            }
            slopes[wire] = take_sum(circuit, &sum);
        }
        for (long i = 0; i < count; i++)
            jacobian[i * n + j] = slopes[outputs[i]];
    }
    return jacobian;
}

static kh_wire *reverse_jacobian(kh_circuit *circuit, const kh_wire *outputs, long count, long size) {
    KH_SCRATCH(scratch);
    long n = circuit->unknowns;
    kh_wire *jacobian = KH_NEW(circuit->pool, kh_wire, count * n);
    term_list *adjoints = KH_NEW(scratch, term_list, size);
    for (long wire = 0; wire < size; wire++)
        adjoints[wire].pool = scratch;
    for (long row = 0; row < count; row++) {
        if (circuit->gates[outputs[row]].varies)
            add(adjoints + outputs[row], KH_PLUS, KH_ONE, KH_ONE);
        for (kh_wire wire = outputs[row]; wire >= kh_first_gate(circuit); wire--) {
            if (!adjoints[wire].count)
                continue;
            kh_wire adjoint = take_sum(circuit, adjoints + wire);
            kh_gate gate = circuit->gates[wire];
            for (long i = gate.first; i < gate.first + gate.count; i++) {
                kh_term term = circuit->terms[i];
                if (circuit->gates[term.a].varies)
                    add(adjoints + term.a, term.constant, adjoint, term.b);
                if (circuit->gates[term.b].varies)
                    add(adjoints + term.b, term.constant, adjoint, term.a);
            }
        }
        for (long j = 0; j < n; j++)
            jacobian[row * n + j] = take_sum(circuit, adjoints + kh_input(circuit, 0, j));
    }
    return jacobian;
}

static long added_cost(const kh_circuit *circuit, const bool *needed, long size, const kh_wire *wires, long count) {
    KH_SCRATCH(scratch);
    bool *marks = memcpy(KH_NEW(scratch, bool, circuit->gate_count), needed, size * sizeof *needed);
    return kh_mark_needed(marks, circuit, wires, count);
}

/* Forward mode suits dense forms in a shared basis, and reverse mode long products. Both are built, and the cheaper
 * is used. */
kh_wire *kh_jacobian(kh_circuit *circuit, const kh_wire *outputs, long count) {
    KH_SCRATCH(scratch);
    long size = circuit->gate_count, entries = count * circuit->unknowns;
    bool *needed = KH_NEW(scratch, bool, size);
    kh_mark_needed(needed, circuit, outputs, count);
    kh_wire *forward = forward_jacobian(circuit, outputs, count, needed, size),
            *reverse = reverse_jacobian(circuit, outputs, count, size);
    return added_cost(circuit, needed, size, forward, entries) <= added_cost(circuit, needed, size, reverse, entries)
               ? forward
               : reverse;
}

/* `series` has a row of `size` wires for each lower order. The terms that do not involve this order are the same with
 * and without the unknowns' own coefficients, so they are summed once. */
static void expand_gate(kh_circuit *circuit, kh_wire wire, long order, kh_wire *series, long size, kh_wire *partial,
                        term_list *sum) {
    kh_gate gate = circuit->gates[wire];
    for (long i = gate.first; i < gate.first + gate.count; i++)
        for (long k = 1; k < order; k++)
            add(sum, circuit->terms[i].constant, series[k * size + circuit->terms[i].a],
                series[(order - k) * size + circuit->terms[i].b]);
    kh_term middle[SHORT_SUM];
    long middle_count = sum->count;
    if (middle_count > SHORT_SUM && order < KH_ORDER && gate.varies) {
        add(sum, KH_PLUS, take_sum(circuit, sum), KH_ONE);
        middle_count = 1;
    }
    for (long i = 0; i < KH_MIN(middle_count, SHORT_SUM); i++)
        middle[i] = sum->terms[i];
    for (int whole = 0; whole <= (order < KH_ORDER); whole++) {
        kh_wire *top = whole ? series + order * size : partial;
        if (whole && !gate.varies) {
            top[wire] = partial[wire];
            break;
        }
        for (long i = 0; whole && i < middle_count; i++)
            add(sum, middle[i].constant, middle[i].a, middle[i].b);
        for (long i = gate.first; i < gate.first + gate.count; i++) {
            kh_term term = circuit->terms[i];
            add(sum, term.constant, top[term.a], term.b);
            add(sum, term.constant, term.a, top[term.b]);
        }
        top[wire] = take_sum(circuit, sum);
    }
}

kh_wire *kh_taylor_residuals(kh_circuit *circuit, const kh_wire *outputs, long count) {
    KH_SCRATCH(scratch);
    long size = kh_first_gate(circuit);
    for (long i = 0; i < count; i++)
        size = KH_MAX(size, outputs[i] + 1);
    bool *needed = KH_NEW(scratch, bool, circuit->gate_count);
    kh_mark_needed(needed, circuit, outputs, count);
    kh_wire *residuals = KH_NEW(circuit->pool, kh_wire, KH_ORDER * count);
    kh_wire *series = KH_NEW(scratch, kh_wire, (KH_ORDER + 1) * size), *partial = KH_NEW(scratch, kh_wire, size);
    term_list sum = {.pool = scratch};
    for (long order = 1; order <= KH_ORDER; order++) {
        for (long j = 0; j < circuit->unknowns + circuit->parameters; j++) {
            series[order * size + kh_input(circuit, 0, j)] = kh_input(circuit, order, j);
            if (j >= circuit->unknowns)
                partial[kh_input(circuit, 0, j)] = kh_input(circuit, order, j);
        }
        for (kh_wire wire = kh_first_gate(circuit); wire < size; wire++)
            if (needed[wire])
                expand_gate(circuit, wire, order, series, size, partial, &sum);
        for (long i = 0; i < count; i++)
            residuals[(order - 1) * count + i] = partial[outputs[i]];
    }
    return residuals;
}
