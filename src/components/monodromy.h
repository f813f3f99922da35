/* Breaks witness points into irreducible components. Points that a loop of slices exchanges lie on one component, and
 * a set of them is whole once its centre of mass moves along a line with a parallel slice (Sommese, Verschelde and
 * Wampler). */
#ifndef KH_COMPONENTS_MONODROMY_H
#define KH_COMPONENTS_MONODROMY_H

#include "components/component.h"

/* Appends the components, which have only what `like` has, their moving points and the result of the trace test. */
void kh_break_up(kh_components *components, kh_pool *pool, const kh_component *like, kh_witnesses points,
                 kh_context *context);

#endif
