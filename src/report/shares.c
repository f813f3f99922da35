#include "report/shares.h"

#include "base/network.h"
#include "base/sort.h"

enum { SOLUTIONS_PER_ROUND = 128, FORMS = KH_AS_CLAIMS + 1 };

/* The place of a solution in the list: real ones first, and then by their keys. */
typedef struct {
    double kind, key;
} position;

/* Its texts follow it, and are padded to whole words. */
typedef struct {
    position at;
    long lengths[FORMS], size;
} record;

static position position_of(const kh_solution *solution) {
    return (position){!solution->is_real, creal(solution->key.centre)};
}

static int order_of(position a, position b) {
    return a.kind != b.kind ? KH_COMPARE(a.kind, b.kind) : KH_COMPARE(a.key, b.key);
}

static int listed_first(const void *context, long a, long b) {
    const record *const *records = context;
    return order_of(records[a]->at, records[b]->at);
}

/* Each text is that of a member that follows another, in the list that it will stand in. */
static void add_record(kh_text *out, const kh_report *report, kh_solution *solution, const bool *is_kept) {
    KH_SCRATCH(scratch);
    kh_answer one = *report->answer;
    kh_text *text = kh_text_new(scratch);
    record head = {.at = position_of(solution)};
    one.evidence.set.solutions = (kh_solutions){solution, 1};
    for (kh_point_form form = 0; form < KH_AS_ARRAY; form++) {
        long before = text->length;
        if (is_kept[form] && form == KH_AS_JSON)
            kh_json_solutions(&(kh_json){text, 2, .by_lines = 1 << 2}, one.evidence.set.solutions, one.system,
                              &report->options);
        if (is_kept[form] && form == KH_AS_CSV)
            kh_csv_rows(text, "", &one, &report->options);
        if (is_kept[form] && form == KH_AS_CLAIMS)
            kh_json_boxes(&(kh_json){text, 4, .by_lines = 1 << 4}, &one);
        head.lengths[form] = text->length - before;
    }
    kh_text_append(text, "        ", -text->length & 7);
    head.size = (long)sizeof head + text->length;
    kh_text_append(out, (const char *)&head, sizeof head);
    kh_text_append(out, text->data, text->length);
}

static kh_status store(kh_spool *const *spools, const kh_text *in, kh_error *error) {
    KH_SCRATCH(scratch);
    const record **records = NULL;
    long count = 0;
    for (const char *at = in->data; at < in->data + in->length; at += records[count - 1]->size)
        KH_PUSH(scratch, records, count, (const record *)at);
    const long *order = kh_sorted_indices(scratch, count, listed_first, records);
    for (long i = 0; i < count; i++) {
        char *text = (char *)(records[order[i]] + 1);
        for (long form = 0; form < FORMS; text += records[order[i]]->lengths[form++]) {
            long length = records[order[i]]->lengths[form],
                 comma = length && form != KH_AS_CSV && kh_spool_is_empty(spools[form]);
            KH_TRY(kh_spool_add(spools[form], &(kh_text){.data = text + comma, .length = length - comma}, error));
        }
    }
    return KH_OK;
}

/* Every solution up to the returned position is among the next few of its process. */
static position next_limit(kh_solutions rest, const kh_network *network) {
    KH_SCRATCH(scratch);
    position limit =
        rest.count > SOLUTIONS_PER_ROUND ? position_of(rest.at + SOLUTIONS_PER_ROUND) : (position){INFINITY, 0};
    const position *limits = kh_network_gather(scratch, network, &limit, sizeof limit);
    for (int r = 0; r < network->size; r++)
        limit = order_of(limits[r], limit) < 0 ? limits[r] : limit;
    return limit;
}

kh_status kh_report_shares(kh_report *report, kh_pool *pool, kh_context *context) {
    KH_SCRATCH(scratch);
    kh_team_has_stopped(context->team);
    kh_stage_enter(KH_FINISHING);
    const kh_network *network = context->network;
    kh_solutions rest = report->answer->evidence.set.solutions;
    bool own[FORMS] = {report->options.keeps_json, report->options.keeps_csv, report->job_json != NULL};
    const bool *is_kept = kh_network_gather(scratch, network, own, sizeof own);
    long format = kh_claim_format(report->answer);
    const long *formats = kh_network_gather(scratch, network, &format, sizeof format);
    for (int r = 0; r < network->size; r++)
        report->share_format = KH_MAX(report->share_format, formats[r]);
    for (long form = 0; form < FORMS; form++)
        report->shares[form] = kh_spool_new(pool);
    kh_status status = KH_OK;
    for (position limit = {0};
         isfinite(limit.kind) && (is_kept[KH_AS_JSON] || is_kept[KH_AS_CSV] || is_kept[KH_AS_CLAIMS]);) {
        KH_SCRATCH(round);
        kh_text **out = kh_network_texts(round, network);
        for (limit = next_limit(rest, network); rest.count && order_of(position_of(rest.at), limit) <= 0; rest.count--)
            add_record(*out, report, rest.at++, is_kept);
        const kh_text *in = kh_network_exchange(round, network, out);
        status = status == KH_OK ? store(report->shares, in, context->error) : status;
    }
    return status;
}
