#include "algebraic/rewriting.h"

/* The images of so many rules are held at a time. */
enum { BATCH_ROWS = 512 };

static long class_size(const kh_classes *classes, long j) {
    return classes->starts[j + 1] - classes->starts[j];
}

static long rule_count(const kh_classes *classes, long j) {
    return (classes->size - 1 - j) * class_size(classes, j);
}

/* Where the product of a rule stands in A_1 times A_d. */
static long rule_product(const kh_classes *classes, long j, long rule) {
    long k = j + 1 + rule / class_size(classes, j);
    return k * classes->starts[classes->size] + classes->starts[j] + rule % class_size(classes, j);
}

kh_classes kh_linear_classes(kh_pool *pool, long size) {
    kh_classes classes = {size, KH_NEW(pool, long, size + 2), KH_NEW(pool, long, size)};
    for (long j = 0; j <= size; j++)
        classes.starts[j] = j;
    return classes;
}

static kh_class_rules rules_of(kh_pool *pool, const kh_rewriting *rewriting, kh_residues maps, long j) {
    KH_SCRATCH(scratch);
    const kh_classes *classes = &rewriting->classes;
    long count = rule_count(classes, j), *dense = KH_NEW(scratch, long, count), dense_count = 0;
    kh_class_rules rules = {KH_NEW(pool, long, count), {0}};
    for (long i = 0; i < count; i++) {
        long product = rule_product(classes, j, i);
        long row = product / maps.columns * (maps.rows / classes->size) + classes->origins[product % maps.columns];
        rules.elements[i] = kh_unit_index(kh_row(maps, row), maps.columns);
        if (rules.elements[i] < 0)
            dense[dense_count++] = row;
    }
    rules.other = kh_residues_factor(pool, maps, dense, dense_count, rewriting->mod);
    return rules;
}

kh_rewriting kh_rewriting_new(kh_pool *pool, kh_classes classes, kh_residues maps, nmod_t mod) {
    kh_rewriting rewriting = {
        classes, maps.columns, mod, KH_NEW(pool, kh_class_rules, classes.size), KH_NEW(pool, long, classes.size), 0, 0};
    for (long k = classes.size - 1; k >= 0; k--) {
        rewriting.offsets[k] = rewriting.columns - classes.starts[k];
        rewriting.columns += maps.columns - classes.starts[k];
        rewriting.rules[k] = rules_of(pool, &rewriting, maps, k);
        rewriting.dense_rules += (double)rewriting.rules[k].other.rows;
    }
    return rewriting;
}

/* Moves the products of class j with higher y_k into the part of y_j. */
static void apply_rules(kh_residues rows, const kh_rewriting *rewriting, long j) {
    KH_SCRATCH(scratch);
    const kh_class_rules *rules = rewriting->rules + j;
    long h = rewriting->dimension, *dense = KH_NEW(scratch, long, rules->other.rows), dense_count = 0;
    for (long i = 0; i < rule_count(&rewriting->classes, j); i++) {
        long product = rule_product(&rewriting->classes, j, i);
        if (rules->elements[i] < 0)
            dense[dense_count++] = product;
        for (long r = 0; rules->elements[i] >= 0 && r < rows.rows; r++) {
            ulong *sum = kh_row(rows, r) + j * h + rules->elements[i];
            *sum = nmod_add(*sum, kh_row(rows, r)[product], rewriting->mod);
        }
    }
    if (!dense_count)
        return;
    kh_residues moved = kh_residues_product(scratch, kh_residues_columns(scratch, rows, dense, dense_count),
                                            rules->other, rewriting->mod);
    for (long r = 0; r < rows.rows; r++)
        _nmod_vec_add(kh_row(rows, r) + j * h, kh_row(rows, r) + j * h, kh_row(moved, r), h, rewriting->mod);
}

kh_residues kh_rewrite(kh_pool *pool, const kh_rewriting *rewriting, kh_residues rows) {
    const kh_classes *classes = &rewriting->classes;
    long h = rewriting->dimension;
    kh_residues out = kh_residues_new(pool, rows.rows, rewriting->columns);
    for (long j = classes->size - 1; j >= 0 && rows.rows; j--) {
        apply_rules(rows, rewriting, j);
        for (long r = 0, first = classes->starts[j]; r < rows.rows; r++)
            _nmod_vec_set(kh_row(out, r) + rewriting->offsets[j] + first, kh_row(rows, r) + j * h + first, h - first);
    }
    return out;
}

/* Pivots stand as far left as they can, so the free columns are of the lowest classes. Returns their order. */
static long *choose_basis(kh_classes *next, kh_pool *pool, const kh_rewriting *rewriting, const kh_echelon *relations) {
    const kh_classes *classes = &rewriting->classes;
    long count = relations->rest.columns, *order = KH_NEW(pool, long, count), end = count;
    *next = (kh_classes){classes->size, KH_NEW(pool, long, classes->size + 1), KH_NEW(pool, long, count)};
    for (long k = 0, taken = 0; k < classes->size; k++) {
        long first = end;
        while (first && relations->free[first - 1] >= rewriting->offsets[k] + classes->starts[k])
            first--;
        for (long i = first; i < end; i++, taken++) {
            order[taken] = i;
            next->origins[taken] = relations->free[i] - rewriting->offsets[k];
        }
        next->starts[k + 1] = taken;
        end = first;
    }
    return order;
}

/* Fills in y_k b for the b of class j and all higher k, from the finished map of y_j. */
static void follow_rules(kh_residues out, const kh_rewriting *rewriting, long j, bool is_inclusion) {
    KH_SCRATCH(scratch);
    const kh_class_rules *rules = rewriting->rules + j;
    long h = rewriting->dimension;
    kh_residues map = kh_residues_rows(out, j * h, h), images = {0};
    if (!is_inclusion && rules->other.rows)
        map = kh_residues_prepare(scratch, map, rewriting->mod);
    kh_pool *batch = kh_pool_child(scratch);
    for (long i = 0, dense = 0; i < rule_count(&rewriting->classes, j); i++) {
        ulong *row = kh_row(out, rule_product(&rewriting->classes, j, i));
        if (is_inclusion) {
            memset(row, 0, out.columns * sizeof *row);
            if (rules->elements[i] < 0)
                kh_residues_read_row(row, rules->other, dense++, rewriting->mod);
            else
                row[rules->elements[i]] = 1;
        } else if (rules->elements[i] >= 0) {
            memcpy(row, kh_row(map, rules->elements[i]), out.columns * sizeof *row);
        } else {
            if (dense % BATCH_ROWS == 0) {
                kh_pool_clear(batch);
                images = kh_residues_product(
                    batch, kh_residues_rows(rules->other, dense, KH_MIN(BATCH_ROWS, rules->other.rows - dense)), map,
                    rewriting->mod);
            }
            memcpy(row, kh_row(images, dense++ % BATCH_ROWS), out.columns * sizeof *row);
        }
    }
}

kh_residues kh_rewriting_advance(kh_classes *next, kh_pool *pool, kh_pool *map_pool, const kh_rewriting *rewriting,
                                 const kh_echelon *relations) {
    KH_SCRATCH(scratch);
    const kh_classes *classes = &rewriting->classes;
    long h = rewriting->dimension, count = relations->rest.columns;
    kh_residues kernel = kh_residues_columns(scratch, kh_echelon_kernel(scratch, relations),
                                             choose_basis(next, pool, rewriting, relations), count),
                out = kh_residues_view(classes->size * h, count,
                                       kh_pool_raw(map_pool, classes->size * h * count, sizeof(ulong)));
    for (long j = 0; j < classes->size; j++) {
        long first = classes->starts[j];
        memcpy(kh_row(out, j * h + first), kh_row(kernel, rewriting->offsets[j] + first),
               (h - first) * count * sizeof(ulong));
        follow_rules(out, rewriting, j, j == 0 && next->starts[1] == h);
    }
    return out;
}
