/* khomotopy verify */
#include "commands/verify.h"

#include "certify/family_bound.h"
#include "commands/commands.h"
#include "verify/claim.h"

static const double FAMILY_BUDGET = 1e11;

typedef struct {
    const kh_node *claims;
    long format;
} certificate;

static kh_status open_certificate(certificate *opened, kh_job *job, kh_error *error) {
    kh_node *root;
    KH_TRY(kh_tree_read(&root, &job->pool, &job->source, error));
    const kh_node *format = kh_node_get(root, "khomotopy_certificate"), *spelled = kh_node_get(root, "job");
    const kh_node *claims = kh_node_get(root, "claims");
    long version;
    if (!format || !spelled || !claims || claims->kind != KH_LIST || root->style != KH_PLAIN)
        return KH_FAIL(error, KH_INVALID, root->start, "this is not a whole certificate of khomotopy");
    KH_TRY(kh_node_integer(&version, format, "khomotopy_certificate", 1, INT32_MAX, error));
    if (version > KH_CERTIFICATE_FORMAT)
        return KH_FAIL(error, KH_INVALID, format->start, "the certificate has format %ld, from a later release",
                       version);
    KH_TRY(kh_node_check_keys(root, "the certificate", (const char *[]){"khomotopy_certificate", "job", "claims", NULL},
                              error));
    const kh_node *equations = kh_node_get(spelled, "equations");
    if (!equations || equations->kind != KH_LIST)
        return KH_FAIL(error, KH_INVALID, spelled->start, "a certificate must list its equations itself");
    if (kh_node_get(spelled, "points") && kh_node_get(spelled, "points")->kind != KH_LIST)
        return KH_FAIL(error, KH_INVALID, spelled->start, "a certificate must list its points itself");
    KH_TRY(kh_job_from_tree(job, spelled, error));
    long points = job->sweep.kind ? job->sweep.count : 1;
    *opened = (certificate){claims, version};
    return claims->count == points
               ? KH_OK
               : KH_FAIL(error, KH_INVALID, claims->start, "there are %ld claims, and the job has %ld problem%s",
                         claims->count, points, kh_plural(points));
}

static void describe_claim(kh_text *text, const kh_claim *claim, const kh_problem *problem) {
    const kh_proof *proof = &claim->proof;
    bool is_whole = proof->multiple ? kh_proof_is_complete(proof) : claim->status == KH_PROVED;
    long count = proof->lower + proof->multiple;
    kh_text_printf(text, "%s %ld %ssolution%s, ", is_whole ? "exactly" : "at least", count,
                   kh_proof_shows_finite(proof, problem) ? "" : "isolated ", kh_plural(count));
    if (proof->multiple)
        kh_text_printf(text, "%ld with multiplicity; %ld singular and %ld simple, of which ",
                       proof->lower + proof->multiple_weight, proof->multiple, proof->lower);
    else
        kh_text_add(text, is_whole ? "all simple; " : "which are simple; ");
    kh_text_printf(text, "%ld real and %ld not", proof->real, proof->nonreal);
    if (kh_claim_positive(claim, problem))
        kh_text_printf(text, "; %ld shown to be positive", kh_claim_positive(claim, problem));
    long stable = 0;
    for (long i = 0; !problem->cover && i < claim->box_count; i++)
        stable += claim->boxes[i].stability == KH_STABLE && claim->boxes[i].reality == KH_CLAIMS_REAL;
    if (stable)
        kh_text_printf(text, "; %ld shown to be stable", stable);
    if (proof->upper >= 0)
        kh_text_printf(text, "; at most %.0f by %s", proof->upper, kh_proof_bound_phrase(proof));
}

/* A certificate proves something of its own job, whatever its name says. So the reader is shown that job. */
static void describe_job(kh_result *result, kh_json *json, const kh_job *job) {
    static const char *const keys[] = {"variables", "parameters", "variety", "instance",
                                       "let",       "critical",   "points",  "samples"};
    kh_node_print(kh_json_member(json, "job"), job->root, true);
    kh_text_add(result->summary, "The problem:\n");
    for (long i = 0; i < KH_COUNT(keys); i++) {
        if (!kh_node_get(job->root, keys[i]))
            continue;
        kh_text_printf(result->summary, "  %s: ", keys[i]);
        kh_node_print(result->summary, kh_node_get(job->root, keys[i]), false);
        kh_text_add(result->summary, "\n");
    }
    kh_text_add(result->summary, "  equations:\n");
    for (long i = 0; i < job->equations->count; i++) {
        kh_text_add(result->summary, "    - ");
        kh_node_print(result->summary, job->equations->items[i], false);
        kh_text_add(result->summary, "\n");
    }
    kh_text_add(result->summary, "\n");
}

/* A name is free text, and must not pass for a verdict on a line of its own. */
static const char *one_line(kh_pool *pool, const char *name) {
    char *line = kh_format(pool, "%s", name);
    for (char *at = line; *at; at++)
        if ((unsigned char)*at < ' ')
            *at = ' ';
    return line;
}

static const kh_family_bound *family_bound_of(kh_pool *pool, const kh_job *job) {
    const bool *moves = kh_job_varying(pool, job);
    kh_problem *general;
    if (kh_job_general(&general, pool, job, moves, &(kh_random){0}, NULL) != KH_OK)
        return NULL;
    const kh_parametric *parametric = kh_parametric_new(pool, general, moves);
    return parametric ? kh_family_bound_find(pool, parametric, (kh_budget){FAMILY_BUDGET}) : NULL;
}

static kh_status verify(kh_result *result, const kh_job *job, kh_context *context, const void *argument) {
    const certificate *opened = argument;
    const kh_node *claims = opened->claims;
    const kh_family_bound *bound = NULL;
    bool has_sought_bound = false;
    kh_json json = {.text = result->json};
    kh_json_open(&json, NULL, '{', true);
    kh_json_string(&json, "name", job->name);
    describe_job(result, &json, job);
    kh_json_open(&json, "claims", '[', true);
    for (long i = 0; i < claims->count; i++) {
        KH_SCRATCH(scratch);
        kh_problem *problem;
        kh_claim claim;
        KH_TRY(kh_job_problem(&problem, scratch, job, (kh_selection){.instance = job->options.instance, .point = i},
                              context->error));
        KH_TRY(kh_claim_read(&claim, scratch, claims->items[i], problem, opened->format, context->error));
        if (claim.proof.upper >= 0 && claim.proof.source == KH_BY_FAMILY) {
            bound = has_sought_bound ? bound : family_bound_of(&result->pool, job);
            has_sought_bound = true;
            claim.family_bound = kh_family_bound_at(bound, problem->parameters);
        }
        const char *fault = kh_claim_refute(scratch, &claim, problem, context),
                   *where = claims->count > 1 ? kh_format(scratch, " at point %ld", i + 1) : "";
        kh_json_open(&json, NULL, '{', false);
        kh_json_boolean(&json, "holds", !fault);
        if (fault)
            kh_json_string(&json, "reason", fault);
        else
            kh_json_proof(&json, &claim.proof);
        kh_json_boolean(&json, "multiplicities", !fault && kh_proof_is_complete(&claim.proof));
        kh_json_string(&json, "finite",
                       kh_finiteness_name(!fault && kh_proof_shows_finite(&claim.proof, problem)
                                              ? KH_FINITE_PROVED
                                              : KH_FINITE_UNCHECKED));
        kh_json_close(&json, '}');
        kh_text_printf(result->summary, "%s: %s%s: ", one_line(scratch, job->name), fault ? "REFUSED" : "verified",
                       where);
        if (fault)
            kh_text_add(result->summary, fault);
        else
            describe_claim(result->summary, &claim, problem);
        kh_text_add(result->summary, ".\n");
        if (fault)
            kh_text_printf(result->doubts, "the certificate is refused%s: %s\n", where, fault);
    }
    kh_json_close(&json, ']');
    kh_json_boolean(&json, "verified", !result->doubts->length);
    kh_json_close(&json, '}');
    return KH_OK;
}

kh_status kh_verify_source(kh_result **result, const kh_source *source, kh_error *error) {
    kh_job job = {.source = *source};
    certificate opened = {0};
    *result = NULL;
    kh_status status = kh_source_blame(source, open_certificate(&opened, &job, error), error);
    if (status == KH_OK)
        status = kh_command_run(result, &job, verify, &opened, error);
    kh_pool_clear(&job.pool);
    return status;
}

kh_status kh_verify(kh_result **result, const char *certificate_path, kh_error *error) {
    KH_SCRATCH(scratch);
    kh_source source;
    *result = NULL;
    KH_TRY(kh_source_read(&source, scratch, certificate_path, KH_MAX_CERTIFICATE_BYTES, error));
    return kh_verify_source(result, &source, error);
}
