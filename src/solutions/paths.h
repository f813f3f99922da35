/* What became of each path of a homotopy. */
#ifndef KH_SOLUTIONS_PATHS_H
#define KH_SOLUTIONS_PATHS_H

#include "solutions/solutions.h"

typedef enum {
    KH_PATH_SIMPLE,
    KH_PATH_MULTIPLE,
    KH_PATH_ON_CURVE,
    KH_PATH_DIVERGING,
    KH_PATH_EXCLUDED, /* it ends at a pole, a base point, or a solution of the squared-up system only */
    KH_PATH_UNFINISHED,
    KH_PATH_LOST
} kh_path_status;

typedef struct {
    long path;
    kh_path_status status;
    int attempt, steps, bits;
    int winding_number;   /* 0 if it is not known */
    double valuation;     /* of the fastest growing coordinate, or 0 */
    kh_solution solution; /* if the end is simple or multiple */
} kh_path_record;

typedef struct {
    kh_path_record *at;
    long count;
} kh_path_records;

#endif
