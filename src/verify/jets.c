#include "verify/jets.h"

#include "poly/matrix.h"
#include "problem/schubert.h"

static acb_ptr new_jets(const kh_jets *jets, long count) {
    return kh_new_balls(jets->pool, count * (jets->n + 1));
}

/* out += sign a b, by Leibniz's rule. */
static void add_product(acb_ptr out, const kh_jets *jets, int sign, acb_srcptr a, acb_srcptr b) {
    void (*add)(acb_ptr, acb_srcptr, acb_srcptr, slong) = sign > 0 ? acb_addmul : acb_submul;
    add(out, a, b, jets->bits);
    for (long j = 1; j <= jets->n; j++) {
        if (!acb_is_zero(b + j))
            add(out + j, a, b + j, jets->bits);
        if (!acb_is_zero(a + j))
            add(out + j, a + j, b, jets->bits);
    }
}

/* (a^e)' = e a^(e - 1) a' */
static void set_power(acb_ptr out, const kh_jets *jets, acb_srcptr base, long exponent) {
    acb_pow_ui(out, base, exponent - 1, jets->bits);
    for (long j = 1; j <= jets->n; j++) {
        acb_mul(out + j, out, base + j, jets->bits);
        acb_mul_si(out + j, out + j, exponent, jets->bits);
    }
    acb_mul(out, out, base, jets->bits);
}

static void add_polynomial(acb_ptr out, const kh_jets *jets, const kh_poly *f, acb_srcptr arguments) {
    KH_SCRATCH(scratch);
    long size = jets->n + 1;
    kh_terms terms = kh_poly_terms(scratch, f);
    acb_ptr term = kh_new_balls(scratch, size), next = kh_new_balls(scratch, size);
    acb_ptr power = kh_new_balls(scratch, size);
    for (long t = 0; t < terms.count; t++) {
        _acb_vec_zero(term, size);
        kh_number_to_ball(term, terms.coefficients + t, jets->bits);
        for (long j = 0; j < terms.width; j++)
            if (terms.exponents[t * terms.width + j]) {
                set_power(power, jets, arguments + j * size, terms.exponents[t * terms.width + j]);
                _acb_vec_zero(next, size);
                add_product(next, jets, 1, term, power);
                _acb_vec_set(term, next, size);
            }
        _acb_vec_add(out, out, term, size, jets->bits);
    }
}

static acb_ptr polynomials(const kh_jets *jets, kh_polys polys, acb_srcptr arguments) {
    acb_ptr values = new_jets(jets, polys.count);
    for (long i = 0; i < polys.count; i++)
        add_polynomial(values + i * (jets->n + 1), jets, polys.at[i], arguments);
    return values;
}

/* The root has no quotient and no parameter. */
static void set_typed(acb_ptr out, const kh_jets *jets, const kh_expression *root, acb_srcptr arguments) {
    KH_SCRATCH(scratch);
    long size = jets->n + 1;
    kh_walk walk = kh_walk_below(scratch, root);
    acb_ptr values = kh_new_balls(scratch, walk.nodes.count * size), next = kh_new_balls(scratch, size);
    for (long i = 0; i < walk.nodes.count; i++) {
        const kh_expression *node = walk.nodes.at[i];
        acb_ptr value = values + i * size;
        if (node->value)
            kh_number_to_ball(value, node->value, jets->bits);
        if (node->operation == KH_UNKNOWN)
            _acb_vec_set(value, arguments + node->index * size, size);
        for (long j = 0; j < node->count; j++) {
            acb_srcptr operand = values + walk.operands[i][j] * size;
            if (node->operation == KH_SUM) {
                _acb_vec_add(value, value, operand, size, jets->bits);
            } else if (node->operation == KH_POWER) {
                set_power(value, jets, operand, node->index);
            } else {
                _acb_vec_zero(next, size);
                add_product(next, jets, 1, value, operand);
                _acb_vec_set(value, next, size);
            }
        }
    }
    _acb_vec_set(out, values + *walk.roots * size, size);
}

static acb_ptr forms_of(const kh_jets *jets, const kh_square *square, acb_srcptr coordinates) {
    acb_ptr values = new_jets(jets, square->forms.count);
    for (long i = 0; i < square->forms.count; i++)
        if (square->typed[i])
            set_typed(values + i * (jets->n + 1), jets, square->typed[i], coordinates);
        else
            add_polynomial(values + i * (jets->n + 1), jets, square->forms.at[i], coordinates);
    return values;
}

/* The maximal minors, by Laplace's expansion along the first row. */
static acb_ptr minors(const kh_jets *jets, acb_srcptr matrix, long rows, long columns) {
    long size = jets->n + 1;
    kh_subsets subsets = kh_subsets_new(jets->pool, rows, columns);
    acb_ptr values = new_jets(jets, subsets.count);
    if (!rows)
        acb_one(values);
    acb_srcptr smaller = rows ? minors(jets, matrix + columns * size, rows - 1, columns) : NULL;
    for (long i = 0; i < subsets.count * rows; i++)
        add_product(values + i / rows * size, jets, i % rows % 2 ? -1 : 1, matrix + subsets.members[i] * size,
                    smaller +
                        kh_subset_index_without(subsets.members + i / rows * rows, rows, columns, i % rows) * size);
    return values;
}

/* The determinant of the first rows times as many columns of an m x m matrix. */
static acb_ptr framed_minor(const kh_jets *jets, const kh_problem *problem, acb_srcptr plane, const kh_number *frame,
                            const int *columns) {
    long k = problem->k, m = problem->m, size = jets->n + 1;
    while (columns[k - 1] < 0)
        k--;
    acb_ptr product = new_jets(jets, k * k), entry = new_jets(jets, 1);
    for (long i = 0; i < m * k; i++) {
        kh_number_to_ball(entry, frame + i / k * m + columns[i % k], jets->bits);
        for (long row = 0; row < k; row++)
            add_product(product + (row * k + i % k) * size, jets, 1, entry, plane + (row * m + i / k) * size);
    }
    return minors(jets, product, k, k);
}

static void add_keys(acb_ptr keys, const kh_jets *jets, acb_srcptr entries, long count, bool is_projective) {
    acb_ptr sums = kh_new_balls(jets->pool, 4), factor = sums + 3;
    kh_random random = kh_random_stream(0, 0);
    for (long i = 0; i < 3 * count; i++) {
        kh_ball_set_complex(factor, kh_random_phase(&random));
        acb_addmul(sums + i % 3, factor, entries + i / 3 * (jets->n + 1), jets->bits);
    }
    if (is_projective)
        _acb_vec_scalar_div(sums, sums, 2, sums + 2, jets->bits);
    _acb_vec_add(keys, keys, sums, 2, jets->bits);
}

static long count_nonzero(const kh_jets *jets, acb_srcptr values, long first, long count) {
    long found = 0;
    for (long i = first; i < first + count; i++)
        found += !acb_contains_zero(values + i * (jets->n + 1));
    return found;
}

kh_evaluation kh_evaluate_square(const kh_jets *jets, const kh_square *square, kh_polys chart, acb_srcptr unknowns,
                                 acb_srcptr point) {
    const kh_problem *problem = square->problem;
    long size = jets->n + 1, spare = square->mixing ? square->forms.count - square->size : 0,
         next = square->forms.count - spare;
    acb_srcptr coordinates = polynomials(jets, chart, unknowns);
    acb_srcptr forms = forms_of(jets, square, coordinates);
    kh_evaluation result = {new_jets(jets, square->size), kh_new_balls(jets->pool, 2), true};
    acb_ptr factor = new_jets(jets, 1);
    _acb_vec_set(result.equations, forms, next * size);
    for (long i = 0; i < square->size * spare; i++) {
        acb_set_si(factor, square->mixing[i]);
        acb_mul_2exp_si(factor, factor, -KH_MIXING_BITS);
        add_product(result.equations + i / spare * size, jets, 1, factor, forms + (square->size + i % spare) * size);
    }
    for (long c = 0; c < square->condition_count; c++) {
        kh_schubert_minors columns = kh_schubert_minors_of(jets->pool, problem, square->conditions[c]);
        for (long i = 0; i < columns.guard_count; i++)
            result.is_admissible &= !acb_contains_zero(
                framed_minor(jets, problem, point, square->frames[c], columns.guards + i * problem->k));
        for (long i = 0; i < square->conditions[c]->codimension; i++)
            _acb_vec_set(result.equations + next++ * size,
                         framed_minor(jets, problem, point, square->frames[c], columns.equations + i * problem->k),
                         size);
    }
    result.is_admissible &= count_nonzero(jets, polynomials(jets, problem->nonzero, point), 0,
                                          problem->nonzero.count) == problem->nonzero.count;
    for (long b = 0; problem->space->has_map && b < problem->block_count; b++)
        result.is_admissible &=
            count_nonzero(jets, coordinates, problem->blocks[b].first, problem->blocks[b].count) > 0;
    if (kh_problem_has_values(problem))
        add_keys(result.keys, jets, point, square->size, false);
    for (long b = 0; !kh_problem_has_values(problem) && b < problem->block_count; b++)
        add_keys(result.keys, jets, coordinates + problem->blocks[b].first * size, problem->blocks[b].count, true);
    return result;
}
