/* Takes the answers of a sweep into its report. */
#ifndef KH_REPORT_GATHER_H
#define KH_REPORT_GATHER_H

#include "report/report.h"

kh_points *kh_points_new(kh_pool *pool, const kh_job *job, kh_names parameters);
kh_status kh_report_gather(kh_report *report, kh_solved *solved, long count, kh_context *context);

#endif
