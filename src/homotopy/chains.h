/* The members of a family in parameters, each reached from the one before it where that is near. */
#ifndef KH_HOMOTOPY_CHAINS_H
#define KH_HOMOTOPY_CHAINS_H

#include "homotopy/family.h"

/* Tracks `count` paths from number `first`, where path i takes solution i % n to member i / n. */
void kh_chains_track(kh_path_results results, const kh_family *family, const kh_member *members, long first, long count,
                     kh_context *context);

#endif
