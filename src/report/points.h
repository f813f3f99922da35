/* What is kept of the points of a sweep: their text in each format that may be asked for, and a tally of their counts.
 * So memory does not grow with their number. */
#ifndef KH_REPORT_POINTS_H
#define KH_REPORT_POINTS_H

#include "base/spool.h"
#include "report/json.h"
#include "solve/series.h"

/* Points with the same counts. Along one parameter they follow each other. */
typedef struct {
    kh_verdict verdict; /* whose remarks are gone */
    long count;
    kh_complex *least, *most; /* of each swept parameter; along one, the first and the last */
} kh_regime;

typedef enum { KH_AS_JSON, KH_AS_CSV, KH_AS_CLAIMS, KH_POINT_FORMS } kh_point_form;

typedef struct {
    kh_pool *pool;
    kh_names axes;
    long *places; /* of those among the parameters */
    bool is_in_order, lists_each;
    long count, claim_format;
    kh_spool *spools[KH_POINT_FORMS]; /* null for a form that is not kept */
    kh_regime *regimes;
    long regime_count;
} kh_points;

/* The members of the list that is open, at depth 2. */
static inline void kh_json_spooled(kh_json *json, const kh_points *points, kh_point_form form) {
    kh_spool_copy(json->text, points->spools[form]);
    json->is_first = !points->count;
}

#endif
