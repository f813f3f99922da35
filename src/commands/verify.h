/* kh_verify, for a certificate that is already in memory. */
#ifndef KH_COMMANDS_VERIFY_H
#define KH_COMMANDS_VERIFY_H

#include "job/source.h"

kh_status kh_verify_source(kh_result **result, const kh_source *source, kh_error *error);

#endif
