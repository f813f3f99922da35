#include "solve/direct.h"

#include "solutions/refine.h"
#include "solve/traits.h"

enum { DISC_BITS = 60 };

/* Without a proof, an entry is 0 if it is this small beside the largest. */
static const double NEGLIGIBLE = 1e-14;

struct kh_direct {
    const kh_options *options;
    const kh_family *family;
    const kh_family_bound *bound;
    const kh_system *system;
    bool reaches_bezout;
    const kh_tape *slopes; /* the numerator and the denominator of each; or null */
    const kh_disc *slope_constants;
};

bool kh_family_reaches_bezout(const kh_family *family) {
    double product = 1;
    for (long i = 0; i < family->parametric->equations.count; i++)
        product *= family->parametric->equations.at[i]->degree;
    return product == (double)family->count;
}

const kh_direct *kh_direct_new(kh_pool *pool, const kh_solver *solver) {
    const kh_options *options = solver->options;
    const kh_parametric *parametric = solver->family ? solver->family->parametric : NULL;
    if (!parametric || solver->family->has_curve || !parametric->is_real || parametric->problem->cover ||
        options->digits || options->is_rational || options->components || options->certificate)
        return NULL;
    kh_direct direct = {options, solver->family, solver->bound, kh_system_parametric(pool, parametric),
                        .reaches_bezout = kh_family_reaches_bezout(solver->family)};
    if (parametric->problem->slopes) {
        long n = direct.system->width;
        kh_circuit *circuit = kh_circuit_new(pool, n, parametric->count);
        const kh_wire *parts =
            kh_parametric_ratios(circuit, parametric, (kh_expressions){parametric->problem->slopes, n * n});
        direct.slopes = kh_tape_new(circuit, &(kh_stage_plan){parts, 2 * n * n, false}, 1);
        direct.slope_constants = kh_disc_constants(pool, direct.slopes);
    }
    return KH_COPY(pool, kh_direct, &direct, 1);
}

static bool estimate(kh_probe *probe, kh_solution *solution) {
    long n = probe->system->width;
    kh_solution_estimate(solution, n, KH_REGULAR_ERROR, NEGLIGIBLE * kh_largest_part(solution->point, n));
    kh_probe_set_key(probe, solution);
    if (probe->system->pole_count)
        kh_probe_check(probe, solution, KH_GUARDS);
    return kh_system_is_clear(probe->system, kh_probe_is_nonzero, probe);
}

static bool enclose(kh_probe *probe, kh_solution *solution) {
    solution->standing = KH_CERTIFIED;
    return kh_refine_in_doubles(probe, solution);
}

static kh_stability stability_of(const kh_direct *direct, const kh_probe *probe, const kh_solution *solution) {
    KH_SCRATCH(scratch);
    long n = direct->system->width;
    kh_disc *slots = kh_disc_slots(scratch, direct->slopes);
    const int *parts = direct->slopes->stages->outputs;
    for (long j = 0; j < n + direct->slopes->parameters; j++)
        slots[KH_FIRST_INPUT + j] =
            j < n ? kh_disc_of(solution->point[j], solution->radii[j]) : probe->newton_slots[KH_FIRST_INPUT + j];
    kh_disc_evaluate(slots, direct->slopes->stages, direct->slope_constants);
    acb_ptr jacobian = kh_new_balls(scratch, n * n);
    for (long e = 0; e < n * n; e++) {
        kh_disc entry = parts[2 * e + 1] == KH_ONE ? slots[parts[2 * e]]
                                                   : kh_disc_quotient(slots[parts[2 * e]], slots[parts[2 * e + 1]]);
        if (!isfinite(entry.radius + entry.modulus))
            return KH_UNDECIDED_STABILITY;
        arb_set_d(acb_realref(jacobian + e), creal(entry.centre));
        mag_set_d(arb_radref(acb_realref(jacobian + e)), entry.radius);
    }
    return kh_matrix_stability(jacobian, n, true, DISC_BITS);
}

static bool list_solutions(kh_solutions *list, kh_pool *pool, const kh_direct *direct, kh_fibre fibre,
                           const kh_number *values) {
    KH_SCRATCH(scratch);
    kh_probe *probe = kh_probe_new(scratch, direct->system);
    long n = direct->system->width;
    double *radii = KH_NEW(pool, double, fibre.count *n);
    kh_complex *points = KH_COPY(pool, kh_complex, fibre.points, fibre.count * n);
    kh_probe_place(probe, direct->family->parametric, values);
    *list = (kh_solutions){KH_NEW(pool, kh_solution, fibre.count), fibre.count};
    for (long i = 0; i < fibre.count; i++) {
        kh_solution *solution = list->at + i;
        *solution = (kh_solution){points + i * n, radii + i * n, .multiplicity = 1};
        if (!(direct->options->quick && !direct->slopes ? estimate : enclose)(probe, solution))
            return false;
        if (direct->slopes && solution->is_real &&
            !(kh_solution_traits(solution, pool)->stability = stability_of(direct, probe, solution)))
            return false;
    }
    kh_solutions_merge(list, n);
    kh_solutions_sort(list);
    return list->count == fibre.count;
}

bool kh_direct_answer(kh_answer *answer, kh_pool *pool, const kh_direct *direct, kh_fibre fibre,
                      const kh_number *values) {
    const kh_family *family = direct->family;
    const kh_options *options = direct->options;
    for (long j = 0; j < family->parametric->count; j++)
        if (!kh_number_is_real(values + family->parametric->moving[j]))
            return false;
    if (!kh_fibre_is_full(fibre, family) ||
        !(options->quick || direct->reaches_bezout || kh_family_bound_at(direct->bound, values) == fibre.count))
        return false;
    kh_demand demand = {.wants_proof = options->certify, .is_quick = options->quick, .is_one_of_many = true};
    *answer = (kh_answer){family->problem, direct->system, kh_evidence_new(family->problem, demand),
                          .reduction = kh_no_reduction(family->problem)};
    kh_evidence *evidence = &answer->evidence;
    kh_method_run *run = kh_evidence_enter(evidence, family->method);
    run->attempts = 1;
    run->set = (kh_solution_set){.paths = family->start.route.count, .stopped_idle = family->stopped_idle};
    if (!list_solutions(&run->set.solutions, pool, direct, fibre, values))
        return false;
    kh_solution_set_tally(&run->set);
    kh_evidence_weigh(evidence, pool);
    if (demand.wants_proof)
        kh_proof_offer(&evidence->proof, direct->reaches_bezout ? KH_BY_BEZOUT : KH_BY_FAMILY,
                       (double)(direct->reaches_bezout ? family->count : fibre.count));
    answer->verdict = kh_verdict_of(pool, evidence, NULL);
    if (!demand.wants_proof && !demand.is_quick)
        answer->verdict.finite = KH_FINITE_CHECKED;
    return kh_find_orbits(answer, pool, values, NULL) == KH_OK;
}
