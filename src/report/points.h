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

/* The first arrays of kh_array follow the texts. */
typedef enum {
    KH_AS_JSON,
    KH_AS_CSV,
    KH_AS_CLAIMS,
    KH_AS_ARRAY,
    KH_POINT_FORMS = KH_AS_ARRAY + KH_SOLUTION_INFOS + 1
} kh_point_form;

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

/* The members of the list that is open. */
static inline void kh_json_spooled(kh_json *json, const kh_spool *members) {
    kh_spool_copy(json->text, members);
    json->is_first = kh_spool_is_empty(members);
}

#endif
