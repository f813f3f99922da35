#include "algebraic/krylov.h"

#include "algebraic/form_matrix.h"
#include "groebner/kernel.h"

/* After this many random forms, there is all but surely a point that no form generates, or the field is tiny. */
enum { RANDOM_FORMS = 2 };

typedef struct {
    long length;
    uint32_t *entries;
} dense_rows;

static void write_row(void *user, long row, const kh_mod_poly *form) {
    const dense_rows *rows = user;
    for (long t = 0; t < form->length; t++)
        rows->entries[row * rows->length + form->monomials[t]] = (uint32_t)form->coefficients[t];
}

static kh_mod_poly polynomial_of(kh_pool *pool, kh_ideal *ideal, const kh_form_shape *shape, const long *form) {
    kh_mod_poly f = {0, KH_NEW(pool, int, shape->variable_count), KH_NEW(pool, ulong, shape->variable_count)};
    for (long j = 0; j < shape->variable_count; j++) {
        f.monomials[f.length] = (int)kh_table_add(ideal->monomials, shape->variables + j * ideal->variables);
        f.coefficients[f.length] = kh_residue_of(form[j], ideal->prime.mod);
        f.length += f.coefficients[f.length] != 0;
    }
    return f;
}

kh_status kh_krylov_for(kh_univariate *out, const long *form, kh_pool *pool, kh_ideal *ideal, long count,
                        kh_budget *budget) {
    KH_SCRATCH(scratch);
    if (!kh_is_narrow(ideal->prime.mod.n) || !count)
        return KH_UNSUITABLE;
    const kh_table *standard =
        kh_standard_monomials(scratch, kh_ideal_leading_exponents(scratch, ideal), ideal->count, ideal->variables, -1);
    kh_form_shape shape = kh_form_shape_of(scratch, standard, kh_sole_variable(form, count), count);
    kh_mod_poly f = polynomial_of(scratch, ideal, &shape, form);
    if (!f.length)
        return KH_UNSUITABLE;
    if (!kh_budget_spend(budget, kh_form_work(&shape)))
        return KH_GAVE_UP;
    int one = (int)kh_table_add(ideal->monomials, KH_NEW(scratch, int, ideal->variables));
    uint32_t *rows = KH_NEW(scratch, uint32_t, (count + shape.dense_count) * shape.length);
    KH_TRY(kh_normal_forms(ideal, standard, &(kh_mod_poly){1, &one, (ulong[]){1}}, shape.variables, count, write_row,
                           &(dense_rows){shape.length, rows}, budget));
    KH_TRY(kh_normal_forms(ideal, standard, &f, shape.dense, shape.dense_count, write_row,
                           &(dense_rows){shape.length, rows + count * shape.length}, budget));
    return kh_form_represent(out, pool, &shape, rows, ideal->prime.mod, ideal->simd, ideal->threads) ? KH_OK
                                                                                                     : KH_UNSUITABLE;
}

kh_status kh_krylov_univariate(kh_univariate *out, long *form, kh_pool *pool, kh_ideal *ideal, long count,
                               long determining, bool small_coefficients, kh_budget *budget) {
    ulong p = ideal->prime.mod.n;
    kh_random random = kh_random_stream(p, 1);
    for (long j = 0; j < count; j++)
        form[j] = j == determining - 1;
    kh_status status = kh_krylov_for(out, form, pool, ideal, count, budget);
    for (long attempt = 0; status == KH_UNSUITABLE && attempt < RANDOM_FORMS; attempt++) {
        kh_draw_form(form, determining, kh_ideal_colength(ideal), attempt, small_coefficients ? 0 : p, &random);
        status = kh_krylov_for(out, form, pool, ideal, count, budget);
    }
    return status;
}
