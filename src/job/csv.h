/* A table as a spreadsheet saves it. */
#ifndef KH_JOB_CSV_H
#define KH_JOB_CSV_H

#include "job/tree.h"

/* A list of rows, each a list of cells with their places. Blank rows are left out. The first of , ; and tab in the
 * header separates the cells; unless that is the comma, a comma in a cell is a decimal point. */
kh_status kh_csv_read(kh_node **rows, kh_pool *pool, const kh_source *source, kh_error *error);

#endif
