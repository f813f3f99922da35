/* A gate's level is the longest chain of gates that leads to it. The gates of one level are independent, so they can be
 * gathered by their shapes. */
#include "circuit/schedule.h"

#include "base/sort.h"

/* Fewer terms, or fewer rows, gain nothing from loading their slots once. */
enum { MATRIX_COLUMNS = 4, MATRIX_ROWS = 2 };

/* What the gates of a run have in common. `slots` numbers the operands of a row of a matrix, and is 0 otherwise. */
typedef struct {
    int level, terms[KH_TERM_KINDS], slots;
} shape;

enum { SHAPE_WIDTH = sizeof(shape) / sizeof(int) };

static bool have_same_operands(const kh_circuit *circuit, kh_wire a, kh_wire b) {
    const kh_term *first = circuit->terms + circuit->gates[a].first, *second = circuit->terms + circuit->gates[b].first;
    for (long i = 0; i < circuit->gates[a].count; i++)
        if (first[i].a != second[i].a)
            return false;
    return true;
}

/* Only a gate whose terms are of one kind counts as a row, so that they keep their order. */
static shape shape_of(const kh_circuit *circuit, kh_wire wire, const int *levels) {
    kh_gate gate = circuit->gates[wire];
    shape found = {0};
    uint32_t digest = 0;
    for (const kh_term *term = circuit->terms + gate.first; term < circuit->terms + gate.first + gate.count; term++) {
        found.level = KH_MAX(found.level, KH_MAX(levels[term->a], levels[term->b]) + 1);
        found.terms[kh_term_kind_of(circuit, *term)]++;
        digest = (digest + (uint32_t)term->a) * 2654435761U;
    }
    if (gate.count >= MATRIX_COLUMNS &&
        gate.count == KH_MAX(found.terms[KH_REAL_MULTIPLE], found.terms[KH_COMPLEX_MULTIPLE]))
        found.slots = (int)(digest >> 1 | 1);
    return found;
}

/* Numbers the shapes, and gives each gate its own. */
static kh_table *classify(long *classes, kh_pool *pool, const kh_circuit *circuit, const kh_wire *gates, long count) {
    KH_SCRATCH(scratch);
    int *levels = KH_NEW(scratch, int, circuit->gate_count);
    kh_table *shapes = kh_table_new(pool, SHAPE_WIDTH);
    for (long i = 0; i < count; i++) {
        shape found = shape_of(circuit, gates[i], levels);
        levels[gates[i]] = found.level;
        classes[i] = kh_table_add(shapes, &found.level);
    }
    return shapes;
}

static int lower_level_first(const void *shapes, long a, long b) {
    return KH_COMPARE(*kh_table_key(shapes, a), *kh_table_key(shapes, b));
}

static kh_tape_run run_of(const kh_circuit *circuit, const int *key, const kh_wire *gates, long count) {
    shape common;
    memcpy(&common, key, sizeof common);
    kh_tape_run run = {(int)count, 1 + 2 * (int)circuit->gates[gates[0]].count,
                       .is_matrix = common.slots && count >= MATRIX_ROWS};
    memcpy(run.terms, common.terms, sizeof run.terms);
    for (long i = 1; run.is_matrix && i < count; i++)
        run.is_matrix = have_same_operands(circuit, gates[0], gates[i]);
    return run;
}

void kh_schedule_add(kh_schedule *schedule, kh_pool *pool, const kh_circuit *circuit, const kh_wire *gates,
                     long count) {
    KH_SCRATCH(scratch);
    long *classes = KH_NEW(scratch, long, count);
    const kh_table *shapes = classify(classes, scratch, circuit, gates, count);
    const long *order = kh_sorted_indices(scratch, shapes->count, lower_level_first, shapes);
    long *sizes = KH_NEW(scratch, long, shapes->count), *next = KH_NEW(scratch, long, shapes->count);
    for (long i = 0; i < count; i++) {
        sizes[classes[i]]++;
        KH_PUSH(pool, schedule->wires, schedule->wire_count, KH_ZERO);
    }
    for (long k = 0, start = schedule->wire_count - count; k < shapes->count; start += sizes[order[k++]])
        next[order[k]] = start;
    for (long i = 0; i < count; i++)
        schedule->wires[next[classes[i]]++] = gates[i];
    for (const long *kind = order; kind < order + shapes->count; kind++)
        KH_PUSH(
            pool, schedule->runs, schedule->run_count,
            run_of(circuit, kh_table_key(shapes, *kind), schedule->wires + next[*kind] - sizes[*kind], sizes[*kind]));
}
