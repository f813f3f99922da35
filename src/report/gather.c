#include "report/gather.h"

#include "base/digits.h"
#include "base/parallel.h"

/* A short sweep has a row for each point. In a long one, counts that keep changing are no longer kept apart. */
enum { MAX_LISTED_POINTS = 40, MAX_STRETCHES = 200, POINTS_PER_PIECE = 16 };

kh_points *kh_points_new(kh_pool *pool, const kh_job *job, kh_names parameters) {
    const kh_sweep *sweep = &job->sweep;
    kh_points *points = KH_NEW(pool, kh_points, 1);
    bool is_in_order = sweep->kind == KH_GRID && sweep->axis_count == 1,
         keeps[] = {job->options.keeps_json, job->options.keeps_csv, job->options.certificate};
    *points = (kh_points){pool,
                          {KH_NEW(pool, const char *, sweep->axis_count), sweep->axis_count},
                          KH_NEW(pool, long, sweep->axis_count),
                          is_in_order,
                          (is_in_order || sweep->kind == KH_TABLE) && sweep->count <= MAX_LISTED_POINTS,
                          .claim_format = 1};
    for (long a = 0; a < sweep->axis_count; a++)
        points->axes.at[a] = parameters.at[points->places[a] = sweep->axes[a].parameter];
    for (kh_point_form form = 0; form < KH_POINT_FORMS; form++)
        points->spools[form] =
            (form < KH_AS_ARRAY ? keeps[form] : job->options.keeps_arrays) ? kh_spool_new(pool) : NULL;
    return points;
}

static bool look_alike(const kh_verdict *a, const kh_verdict *b) {
    return a->solutions == b->solutions && a->real == b->real && a->positive == b->positive && a->stable == b->stable &&
           a->status == b->status && a->has_multiplicities == b->has_multiplicities && a->finite == b->finite &&
           !a->open_reality == !b->open_reality && !a->open_signs == !b->open_signs;
}

static void tally(kh_points *points, const kh_solved *solved) {
    long k = points->axes.count, r = points->regime_count - 1;
    points->is_in_order &= points->regime_count < MAX_STRETCHES;
    while (r >= 0 && (points->lists_each || !look_alike(&points->regimes[r].verdict, &solved->answer.verdict)))
        r = points->is_in_order ? -1 : r - 1;
    if (r < 0) {
        r = points->regime_count;
        KH_PUSH(points->pool, points->regimes, points->regime_count,
                (kh_regime){solved->answer.verdict, 0, KH_NEW(points->pool, kh_complex, k),
                            KH_NEW(points->pool, kh_complex, k)});
    }
    kh_regime *regime = points->regimes + r;
    for (long a = 0; a < k; a++) {
        kh_complex value = kh_number_to_complex(solved->values + points->places[a]);
        if (!regime->count || (!points->is_in_order && creal(value) < creal(regime->least[a])))
            regime->least[a] = value;
        if (!regime->count || points->is_in_order || creal(value) > creal(regime->most[a]))
            regime->most[a] = value;
    }
    regime->count++;
    points->count++;
    if (points->spools[KH_AS_CLAIMS])
        points->claim_format = KH_MAX(points->claim_format, kh_claim_format(&solved->answer));
}

static void write_rows(kh_text *text, const kh_report *report, const kh_solved *solved) {
    KH_SCRATCH(scratch);
    kh_text *prefix = kh_text_new(scratch);
    for (long a = 0; a < report->points->axes.count; a++) {
        const kh_number *value = solved->values + report->points->places[a];
        if (kh_number_is_real(value))
            kh_text_double(prefix, creal(kh_number_to_complex(value)), KH_DOUBLE_DIGITS);
        else
            kh_number_print(prefix, value);
        kh_text_add(prefix, ",");
    }
    kh_csv_rows(text, prefix->data, &solved->answer, &report->options);
}

static void write_point(kh_text *text, kh_point_form form, const kh_report *report, const kh_solved *solved) {
    kh_json json = {text, 2, !solved->index, .by_lines = 1 << 2};
    if (form >= KH_AS_ARRAY) {
        kh_answer_array(text, form - KH_AS_ARRAY, &solved->answer,
                        (kh_parameters){report->parameters.names, solved->values});
    } else if (form == KH_AS_CSV) {
        write_rows(text, report, solved);
    } else if (form == KH_AS_CLAIMS) {
        kh_json_claim(&json, &solved->answer, NULL);
    } else {
        kh_json_open(&json, NULL, '{', true);
        kh_json_answer(&json, &solved->answer, (kh_parameters){report->parameters.names, solved->values},
                       &report->options, NULL);
        kh_json_close(&json, '}');
    }
}

typedef struct {
    const kh_report *report;
    const kh_solved *solved;
    long count;
    kh_text **texts; /* for each piece and form */
} writing;

static void write_piece(void *subject, long piece) {
    const writing *work = subject;
    const kh_solved *first = work->solved + piece * POINTS_PER_PIECE,
                    *end = work->solved + KH_MIN(work->count, (piece + 1) * POINTS_PER_PIECE);
    for (kh_point_form form = 0; form < KH_POINT_FORMS; form++) {
        kh_text *text = work->texts[piece * KH_POINT_FORMS + form] = kh_text_new(first->pool);
        for (const kh_solved *solved = first; work->report->points->spools[form] && solved < end; solved++)
            write_point(text, form, work->report, solved);
    }
}

kh_status kh_report_gather(kh_report *report, kh_solved *solved, long count, kh_context *context) {
    KH_SCRATCH(scratch);
    KH_STAGE("writing");
    kh_points *points = report->points;
    long pieces = (count + POINTS_PER_PIECE - 1) / POINTS_PER_PIECE;
    writing work = {report, solved, count, KH_NEW(scratch, kh_text *, pieces * KH_POINT_FORMS)};
    kh_parallel(pieces, context->threads, write_piece, &work);
    for (long i = 0; i < pieces * KH_POINT_FORMS; i++)
        if (points->spools[i % KH_POINT_FORMS])
            KH_TRY(kh_spool_add(points->spools[i % KH_POINT_FORMS], work.texts[i], context->error));
    for (long i = 0; i < count; i++)
        tally(points, solved + i);
    return KH_OK;
}
