#include "plan/verdict.h"
#include "base/network.h"

static const double WORK_PER_SECOND = 1e9;

void kh_remark(kh_pool *pool, kh_remarks *remarks, const char *format, ...) {
    kh_text *text = kh_text_new(pool);
    va_list arguments;
    va_start(arguments, format);
    kh_text_vprintf(text, format, arguments);
    va_end(arguments);
    KH_PUSH(pool, remarks->at, remarks->count, text->data);
}

const char *kh_finiteness_name(kh_finiteness finite) {
    return (const char *[]){"unchecked", "checked", "proved", "no"}[finite];
}

/* A prime outweighs a homotopy, whose paths can both miss a curve and mistake bad conditioning for one. */
static kh_finiteness finiteness_of(const kh_evidence *evidence) {
    if (evidence->proof.has_hypersurface)
        return KH_NOT_FINITE;
    if (kh_proof_shows_finite(&evidence->proof, evidence->problem))
        return KH_FINITE_PROVED;
    if (!evidence->has_algebraic)
        return evidence->set.is_positive_dimensional ? KH_NOT_FINITE : KH_FINITE_UNCHECKED;
    if (evidence->algebraic.set.is_positive_dimensional)
        return KH_NOT_FINITE;
    return evidence->demand.is_modular ? KH_FINITE_PROVED : KH_FINITE_CHECKED;
}

static bool may_be_positive(const kh_solution *solution, const kh_problem *problem) {
    bool may = solution->is_real && solution->may_be_nonzero && kh_problem_has_values(problem);
    for (long j = 0; may && j < problem->variables->size; j++)
        may = arf_sgn(arb_midref(acb_realref(solution->precise + j))) >= 0;
    return may;
}

static void count_list(kh_verdict *verdict, const kh_evidence *evidence) {
    kh_solutions list = evidence->set.solutions;
    verdict->solutions = list.count;
    for (const kh_solution *solution = list.at; solution < list.at + list.count; solution++) {
        bool is_certified = evidence->proof.is_wanted && solution->standing == KH_CERTIFIED;
        verdict->real += solution->is_real;
        verdict->positive += kh_solution_is_positive(solution, evidence->problem);
        verdict->singular += solution->multiplicity > 1;
        verdict->stable += solution->is_real && solution->traits && solution->traits->stability == KH_STABLE;
        verdict->with_multiplicity += solution->multiplicity;
        verdict->open_reality += is_certified && solution->may_be_nonreal;
        verdict->open_zeros += is_certified && solution->may_be_nonzero;
        verdict->open_signs += is_certified && may_be_positive(solution, evidence->problem);
    }
}

void kh_verdict_recount(kh_verdict *verdict, const kh_evidence *evidence) {
    *verdict = (kh_verdict){.status = kh_proof_status_of(&evidence->proof),
                            .has_multiplicities = kh_proof_is_complete(&evidence->proof),
                            .finite = verdict->finite,
                            .dimension = verdict->dimension,
                            .miss_probability = verdict->miss_probability,
                            .notes = verdict->notes,
                            .doubts = verdict->doubts,
                            .shortfalls = verdict->shortfalls};
    count_list(verdict, evidence);
}

static void count_modulo_prime(kh_verdict *verdict, kh_pool *pool, const kh_evidence *evidence) {
    bool has_count = verdict->finite != KH_NOT_FINITE || evidence->set.distinct >= 0;
    verdict->real = verdict->positive = -1;
    verdict->solutions = has_count ? evidence->set.distinct : -1;
    verdict->singular = has_count ? evidence->algebraic.singular : -1;
    verdict->with_multiplicity = has_count ? evidence->set.with_multiplicity : -1;
    if (!has_count)
        kh_remark(pool, &verdict->notes, "the isolated solutions beside the infinitely many could not be counted");
}

static void judge_run(kh_verdict *verdict, kh_pool *pool, const kh_evidence *evidence, const kh_method_run *run) {
    const char *name = kh_method_name(run->method);
    const kh_solution_set *set = &run->set;
    bool is_settled = kh_evidence_is_settled(evidence);
    if (set->failed_paths)
        kh_remark(pool, is_settled ? &verdict->notes : &verdict->doubts, "%s lost %ld of its %ld paths%s", name,
                  set->failed_paths, set->paths,
                  !is_settled    ? ", so solutions may be missing"
                  : run->differs ? ""
                                 : ", none of which can have led to a further solution");
    if (is_settled && (run->differs || (!set->is_counted_only && set->distinct != verdict->solutions)))
        kh_remark(pool, &verdict->notes, "the answer is not that of %s: %s", name,
                  verdict->has_multiplicities
                      ? "the proof overrules it"
                      : "the listed points are shown to be solutions, and a prime counts no more");
    if (set->diverging_paths && !is_settled && !kh_evidence_has_count(evidence))
        kh_remark(pool, &verdict->notes,
                  "%s took %ld of its %ld paths to diverge; a very large solution looks the same, and "
                  "no independent count rules that out",
                  name, set->diverging_paths, set->paths);
    if (set->stopped_idle && !is_settled)
        kh_remark(
            pool, &verdict->notes,
            "monodromy stopped when its loops found nothing new; no count confirms that there are no other solutions");
    if (run->caveat && !is_settled)
        kh_remark(pool, &verdict->doubts, "%s", run->caveat);
}

static void raise_alarms(kh_verdict *verdict, kh_pool *pool, const kh_evidence *evidence) {
    if (evidence->proof.upper >= 0 && (double)verdict->with_multiplicity > evidence->proof.upper)
        kh_remark(pool, &verdict->doubts, "more solutions were found than the upper bound allows");
    if (kh_evidence_is_settled(evidence))
        return;
    if (!evidence->agree)
        kh_remark(pool, &verdict->doubts, "the methods disagree%s",
                  evidence->unmatched.count ? "; the points that only one of them found are listed" : " on the count");
    else if (kh_evidence_contradicts_count(evidence))
        kh_remark(pool, &verdict->doubts,
                  "a count modulo a prime gives %ld solutions with multiplicity, which is not what the "
                  "homotopy found; add the method algebraic",
                  evidence->algebraic.set.with_multiplicity);
}

static void add_notes(kh_verdict *verdict, kh_pool *pool, const kh_evidence *evidence) {
    const kh_demand *demand = &evidence->demand;
    if (demand->names_algebraic && !demand->names_homotopy && evidence->run_count > 1)
        kh_remark(pool, &verdict->notes,
                  "the algebraic method gave no points, so a homotopy looked for the isolated solutions");
    if (demand->wants_exact && !evidence->algebraic.exact)
        kh_remark(pool, &verdict->notes, "the %ssolutions were not found exactly",
                  verdict->finite == KH_NOT_FINITE ? "isolated " : "");
    if (verdict->open_reality)
        kh_remark(pool, &verdict->notes, "for %ld of the solutions that are counted as real, that is not proved",
                  verdict->open_reality);
    if (verdict->open_zeros)
        kh_remark(pool, &verdict->notes, "in %ld of the solutions, an entry that is given as 0 is not proved to be 0",
                  verdict->open_zeros);
    if (evidence->rough)
        kh_remark(pool, &verdict->shortfalls, "%ld solution%s could not be given to the digits asked for",
                  evidence->rough, kh_plural(evidence->rough));
}

static const char *duration(kh_pool *pool, double seconds) {
    double hours = seconds / 3600;
    return hours < 2    ? kh_format(pool, "%.0f s", ceil(seconds))
           : hours < 48 ? kh_format(pool, "%.0f hours", hours)
                        : kh_format(pool, "%.0f days", hours / 24);
}

/* The figure is about missed solutions, so it needs every listed one to be certified. */
static void judge_primes(kh_verdict *verdict, kh_pool *pool, const kh_evidence *evidence) {
    const kh_many_primes *primes = &evidence->primes;
    if (verdict->has_multiplicities || !primes->work || primes->count || evidence->interruption)
        return;
    if (evidence->proof.lower == verdict->with_multiplicity)
        verdict->miss_probability = primes->miss_probability;
    if (isfinite(primes->work))
        kh_remark(pool, &verdict->notes, "--prove would take roughly %s of one core to bound the count by many primes",
                  duration(pool, primes->work / WORK_PER_SECOND));
    else
        kh_remark(pool, &verdict->notes, "--prove would not help: a bound by many primes needs more than there are");
}

/* The methods have not had their say, so neither their losses nor their differences mean anything. */
static void judge_interrupted(kh_verdict *verdict, kh_pool *pool, const kh_evidence *evidence) {
    const char *cause = kh_interruption_phrase(evidence->interruption);
    if (verdict->has_multiplicities)
        kh_remark(pool, &verdict->shortfalls, "%s, after its count was proved", cause);
    else
        kh_remark(pool, &verdict->doubts, "%s, so solutions may be missing", cause);
    if (evidence->demand.is_modular && !evidence->has_algebraic)
        verdict->solutions = verdict->real = verdict->positive = verdict->singular = verdict->with_multiplicity = -1;
}

kh_verdict kh_verdict_of(kh_pool *pool, const kh_evidence *evidence, const kh_network *network) {
    kh_verdict verdict = {.status = kh_proof_status_of(&evidence->proof),
                          .has_multiplicities = kh_proof_is_complete(&evidence->proof),
                          .finite = finiteness_of(evidence),
                          .dimension = KH_UNKNOWN_DIMENSION};
    if (evidence->demand.is_modular) {
        count_modulo_prime(&verdict, pool, evidence);
        if (evidence->interruption)
            judge_interrupted(&verdict, pool, evidence);
        return verdict;
    }
    count_list(&verdict, evidence);
    long *counts[] = {&verdict.solutions,    &verdict.with_multiplicity, &verdict.real,      &verdict.positive,
                      &verdict.open_reality, &verdict.open_zeros,        &verdict.open_signs};
    if (evidence->is_sharded)
        kh_network_sum(network, counts, KH_COUNT(counts));
    for (const kh_method_run *run = evidence->runs; run < evidence->runs + evidence->run_count; run++)
        if (!run->skipped && !evidence->interruption)
            judge_run(&verdict, pool, evidence, run);
    (evidence->interruption ? judge_interrupted : raise_alarms)(&verdict, pool, evidence);
    add_notes(&verdict, pool, evidence);
    judge_primes(&verdict, pool, evidence);
    return verdict;
}

long kh_verdict_dimension(const kh_verdict *verdict) {
    if (verdict->finite == KH_NOT_FINITE)
        return verdict->dimension;
    return verdict->finite == KH_FINITE_UNCHECKED || verdict->solutions < 0 ||
                   (!verdict->solutions && verdict->doubts.count)
               ? KH_UNKNOWN_DIMENSION
           : verdict->solutions ? 0
                                : -1;
}
