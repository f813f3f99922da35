#include "space/plain.h"

enum { MAX_NAMED_VARIABLES = 8 };

static void describe_variables(kh_text *text, const kh_problem *problem) {
    long n = problem->variables->size;
    if (n > MAX_NAMED_VARIABLES)
        kh_text_printf(text, "in %ld variables", n);
    for (long j = 0; n <= MAX_NAMED_VARIABLES && j < n; j++)
        kh_text_printf(text, "%s%s", j ? ", " : "in ", problem->variables->names[j]);
}

void kh_describe_image(kh_text *text, const kh_problem *problem) {
    describe_variables(text, problem);
    for (long b = 0; b < problem->block_count; b++)
        kh_text_printf(text, "%sP^%ld", b ? " x " : ", on a variety in ", problem->blocks[b].count - 1);
}

static void describe_embedded(kh_text *text, const kh_problem *problem) {
    kh_text_printf(text, "on a variety in P^%ld", problem->m - 1);
}

const char *kh_variable_name(kh_pool *pool KH_UNUSED, const kh_problem *problem, long index) {
    return problem->variables->names[index];
}

static const kh_wire *own_wires(kh_circuit *circuit KH_UNUSED, const kh_problem *problem KH_UNUSED,
                                const kh_wire *point) {
    return point;
}

static kh_polys own_polynomials(kh_pool *pool, const kh_problem *problem, kh_poly *const *point) {
    return (kh_polys){KH_COPY(pool, kh_poly *, point, problem->m), problem->m};
}

const kh_wire *kh_basis_wires(kh_circuit *circuit, const kh_problem *problem, const kh_wire *point) {
    return kh_polynomial_wires(circuit, problem->basis, point);
}

kh_polys kh_basis_polynomials(kh_pool *pool, const kh_problem *problem, kh_poly *const *point) {
    kh_polys coordinates = {0};
    for (long j = 0; j < problem->basis.count; j++)
        kh_polys_push(pool, &coordinates, kh_poly_composed(pool, problem->basis.at[j], point));
    return coordinates;
}

const kh_space kh_affine_space = {"values",
                                  ", ",
                                  "equation",
                                  describe_variables,
                                  kh_variable_name,
                                  .has_values = true,
                                  .is_parameterised = true,
                                  .homotopy = KH_POLYHEDRAL,
                                  .coordinate_wires = own_wires,
                                  .coordinate_polynomials = own_polynomials};

const kh_space kh_image_space = {"values",
                                 ", ",
                                 "equation",
                                 kh_describe_image,
                                 kh_variable_name,
                                 .has_values = true,
                                 .has_forms = true,
                                 .has_map = true,
                                 .has_base_points = true,
                                 .is_parameterised = true,
                                 .homotopy = KH_KHOVANSKII,
                                 .coordinate_wires = kh_basis_wires,
                                 .coordinate_polynomials = kh_basis_polynomials};

const kh_space kh_embedded_space = {"coordinates",
                                    " : ",
                                    "equation",
                                    describe_embedded,
                                    kh_variable_name,
                                    .has_forms = true,
                                    .homotopy = KH_TORIC_TWO_STEP,
                                    .coordinate_wires = own_wires,
                                    .coordinate_polynomials = own_polynomials};
