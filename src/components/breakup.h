/* Breaks witness points into irreducible components. */
#ifndef KH_COMPONENTS_BREAKUP_H
#define KH_COMPONENTS_BREAKUP_H

#include "components/component.h"

/* Appends the components, which have only what `like` has, their moving points, their constant unknowns and the result
 * of the trace test. */
void kh_break_up(kh_components *components, kh_pool *pool, const kh_component *like, kh_witnesses points,
                 kh_context *context);

#endif
