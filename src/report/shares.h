/* The solutions that the processes of a network hold, as text in the first one's temporary files. */
#ifndef KH_REPORT_SHARES_H
#define KH_REPORT_SHARES_H

#include "report/report.h"

/* Called by all processes. Solutions pass a few at a time, in the order that one process would list them. */
kh_status kh_report_shares(kh_report *report, kh_pool *pool, kh_context *context);

#endif
