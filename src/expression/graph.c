/* Making nodes. */
#include "base/limits.h"
#include "base/random.h"
#include "expression/expression.h"

kh_graph *kh_graph_new(kh_pool *pool) {
    return KH_COPY(pool, kh_graph, (&(kh_graph){pool, .hashes = kh_table_new(pool, 3)}), 1);
}

void kh_expressions_push(kh_pool *pool, kh_expressions *list, const kh_expression *node) {
    KH_PUSH(pool, list->at, list->count, node);
}

bool kh_expression_is_zero(const kh_expression *node) {
    return node->operation == KH_CONSTANT && kh_number_is_zero(node->value);
}

static bool is_one(const kh_number *a) {
    return kh_number_is_real(a) && fmpq_is_one(a->re);
}

/* Of its numerator or denominator, less the one that 1 has. */
static double bits_of(const kh_number *a) {
    return (double)fmpq_height_bits(a->re) + (double)fmpq_height_bits(a->im) - 2;
}

static uint64_t hash_of(const kh_expression *node) {
    uint64_t hash = kh_mix(node->operation + 8 * (uint64_t)node->index + 1);
    for (int i = 0; node->value && i < 2; i++) {
        const fmpq *part = i ? node->value->im : node->value->re;
        hash = kh_mix(hash + fmpz_fdiv_ui(fmpq_numref(part), UWORD_MAX_PRIME));
        hash = kh_mix(hash + fmpz_fdiv_ui(fmpq_denref(part), UWORD_MAX_PRIME));
    }
    for (long i = 0; i < node->count; i++)
        hash = kh_mix(hash + node->operands[i]->hash);
    return hash;
}

static bool are_equal(const kh_expression *a, const kh_expression *b) {
    bool equal = a->operation == b->operation && a->index == b->index && a->count == b->count &&
                 (!a->value || kh_number_equal(a->value, b->value));
    for (long i = 0; equal && i < a->count; i++)
        equal = a->operands[i] == b->operands[i];
    return equal;
}

/* What a node inherits from its operands. */
static void describe(kh_expression *node) {
    bool is_sum = node->operation == KH_SUM, are_expanded = true;
    double times = node->operation == KH_POWER ? (double)node->index : 1;
    node->degree = node->operation == KH_UNKNOWN;
    node->bits = node->value ? bits_of(node->value) : 0;
    node->has_parameter = node->operation == KH_PARAMETER;
    node->has_quotient = node->operation == KH_QUOTIENT;
    node->has_imaginary_unit = node->value && !kh_number_is_real(node->value);
    node->is_term = !is_sum;
    for (long i = 0; i < node->count; i++) {
        const kh_expression *operand = node->operands[i];
        node->degree = is_sum ? fmax(node->degree, operand->degree) : node->degree + times * operand->degree;
        node->bits = is_sum ? fmax(node->bits, operand->bits) : node->bits + times * operand->bits;
        node->has_parameter |= operand->has_parameter;
        node->has_quotient |= operand->has_quotient;
        node->has_imaginary_unit |= operand->has_imaginary_unit;
        node->is_term &= operand->is_term;
        are_expanded &= operand->is_expanded;
    }
    node->bits += is_sum ? log2((double)node->count) : 0;
    node->is_expanded =
        node->is_term || (are_expanded && (is_sum || (node->operation == KH_PRODUCT && node->count == 1)));
}

/* The graph's node that equals `draft`. The last entry of a key tells apart nodes that share a hash. */
static const kh_expression *intern(kh_graph *graph, kh_expression draft) {
    draft.hash = hash_of(&draft);
    int key[3] = {(int)(draft.hash >> 33), (int)(draft.hash & INT32_MAX), 0};
    for (long known; (known = kh_table_add(graph->hashes, key)) < graph->nodes.count; key[2]++)
        if (are_equal(graph->nodes.at[known], &draft))
            return graph->nodes.at[known];
    if (draft.value) {
        kh_number *value = kh_new_numbers(graph->pool, 1);
        kh_number_set(value, draft.value);
        draft.value = value;
    }
    if (draft.count)
        draft.operands = KH_COPY(graph->pool, const kh_expression *, draft.operands, draft.count);
    describe(&draft);
    kh_expressions_push(graph->pool, &graph->nodes, KH_COPY(graph->pool, kh_expression, &draft, 1));
    return graph->nodes.at[graph->nodes.count - 1];
}

const kh_expression *kh_expression_constant(kh_graph *graph, const kh_number *value) {
    return intern(graph, (kh_expression){KH_CONSTANT, .value = value});
}

const kh_expression *kh_expression_integer(kh_graph *graph, long value) {
    KH_SCRATCH(scratch);
    kh_number *number = kh_new_numbers(scratch, 1);
    kh_number_set_si(number, value);
    return kh_expression_constant(graph, number);
}

const kh_expression *kh_expression_input(kh_graph *graph, kh_operation kind, long index) {
    return intern(graph, (kh_expression){kind, .index = index});
}

const kh_expression *kh_expression_sum(kh_graph *graph, kh_expressions summands) {
    KH_SCRATCH(scratch);
    kh_number *constant = kh_new_numbers(scratch, 1);
    kh_expressions kept = {KH_NEW(scratch, const kh_expression *, summands.count + 1), 0};
    for (long i = 0; i < summands.count; i++)
        if (summands.at[i]->operation == KH_CONSTANT && bits_of(constant) <= KH_MAX_NUMBER_BITS)
            kh_number_add(constant, constant, summands.at[i]->value);
        else
            kept.at[kept.count++] = summands.at[i];
    if (!kept.count || !kh_number_is_zero(constant))
        kept.at[kept.count++] = kh_expression_constant(graph, constant);
    return kept.count == 1 ? kept.at[0]
                           : intern(graph, (kh_expression){KH_SUM, .operands = kept.at, .count = kept.count});
}

static int by_hash(const void *a, const void *b) {
    return KH_COMPARE((*(const kh_expression *const *)a)->hash, (*(const kh_expression *const *)b)->hash);
}

static bool folds_into(kh_number *coefficient, const kh_number *factor) {
    if (bits_of(coefficient) + bits_of(factor) > KH_MAX_NUMBER_BITS)
        return false;
    kh_number_mul(coefficient, coefficient, factor);
    return true;
}

/* A product inside a product stays a node, which others may share, unless it or the outer one is a mere multiple. A
 * zero does not swallow a quotient, whose divisor belongs to the denominator. */
static const kh_expression *product_of(kh_graph *graph, kh_number *coefficient, kh_expressions factors) {
    KH_SCRATCH(scratch);
    kh_expressions kept = {KH_NEW(scratch, const kh_expression *, factors.count), 0};
    bool has_quotient = false;
    for (long i = 0; i < factors.count; i++) {
        const kh_expression *factor = factors.at[i];
        has_quotient |= factor->has_quotient;
        if (!factor->value || factor->count > 1 || !folds_into(coefficient, factor->value))
            kept.at[kept.count++] = factor;
        else if (factor->count)
            kept.at[kept.count++] = factor->operands[0];
    }
    if (!kept.count || (kh_number_is_zero(coefficient) && !has_quotient))
        return kh_expression_constant(graph, coefficient);
    if (kept.count == 1 && is_one(coefficient))
        return kept.at[0];
    qsort((void *)kept.at, kept.count, sizeof *kept.at, by_hash);
    kh_expression draft = {KH_PRODUCT, coefficient, .operands = kept.at, .count = kept.count};
    if (kept.count == 1 && kept.at[0]->operation == KH_PRODUCT && folds_into(coefficient, kept.at[0]->value)) {
        draft.operands = kept.at[0]->operands;
        draft.count = kept.at[0]->count;
    }
    return intern(graph, draft);
}

const kh_expression *kh_expression_product(kh_graph *graph, kh_expressions factors) {
    KH_SCRATCH(scratch);
    kh_number *coefficient = kh_new_numbers(scratch, 1);
    kh_number_set_si(coefficient, 1);
    return product_of(graph, coefficient, factors);
}

const kh_expression *kh_expression_scale(kh_graph *graph, const kh_expression *a, const kh_number *factor) {
    KH_SCRATCH(scratch);
    kh_number *coefficient = kh_new_numbers(scratch, 1);
    kh_number_set(coefficient, factor);
    return product_of(graph, coefficient, (kh_expressions){&a, 1});
}

const kh_expression *kh_expression_mul_2exp(kh_graph *graph, const kh_expression *a, long exponent) {
    KH_SCRATCH(scratch);
    kh_number *factor = kh_new_numbers(scratch, 1);
    kh_number_set_si(factor, 1);
    kh_number_mul_2exp(factor, factor, exponent);
    return kh_expression_scale(graph, a, factor);
}

const kh_expression *kh_expression_add(kh_graph *graph, const kh_expression *a, const kh_expression *b) {
    return kh_expression_sum(graph, (kh_expressions){(const kh_expression *[]){a, b}, 2});
}

const kh_expression *kh_expression_mul(kh_graph *graph, const kh_expression *a, const kh_expression *b) {
    return kh_expression_product(graph, (kh_expressions){(const kh_expression *[]){a, b}, 2});
}

const kh_expression *kh_expression_power(kh_graph *graph, const kh_expression *base, long exponent) {
    KH_SCRATCH(scratch);
    if (exponent < 0)
        return kh_expression_power(graph, kh_expression_quotient(graph, kh_expression_integer(graph, 1), base),
                                   -exponent);
    if (exponent < 2)
        return exponent ? base : kh_expression_integer(graph, 1);
    if (base->operation != KH_CONSTANT || (base->bits + 1) * (double)exponent > KH_MAX_NUMBER_BITS)
        return intern(graph, (kh_expression){KH_POWER, .index = exponent, .operands = &base, .count = 1});
    kh_number *power = kh_new_numbers(scratch, 1);
    kh_number_pow(power, base->value, exponent);
    return kh_expression_constant(graph, power);
}

const kh_expression *kh_expression_quotient(kh_graph *graph, const kh_expression *a, const kh_expression *b) {
    KH_SCRATCH(scratch);
    if (b->operation != KH_CONSTANT || kh_expression_is_zero(b))
        return intern(graph, (kh_expression){KH_QUOTIENT, .operands = (const kh_expression *[]){a, b}, .count = 2});
    kh_number *inverse = kh_new_numbers(scratch, 1);
    kh_number_inv(inverse, b->value);
    return kh_expression_scale(graph, a, inverse);
}

const kh_expression *kh_expression_of_poly(kh_graph *graph, const kh_poly *f) {
    KH_SCRATCH(scratch);
    kh_terms terms = kh_poly_terms(scratch, f);
    kh_expressions summands = {0}, factors = {KH_NEW(scratch, const kh_expression *, terms.width), 0};
    for (long i = 0; i < terms.count; i++) {
        const int *exponents = terms.exponents + i * terms.width;
        factors.count = 0;
        for (long j = 0; j < terms.width; j++)
            if (exponents[j])
                factors.at[factors.count++] =
                    kh_expression_power(graph, kh_expression_input(graph, KH_UNKNOWN, j), exponents[j]);
        kh_expressions_push(scratch, &summands, product_of(graph, terms.coefficients + i, factors));
    }
    return kh_expression_sum(graph, summands);
}
