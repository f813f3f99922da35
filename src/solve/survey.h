/* The numbers from which the plan chooses a homotopy for a plain square problem. */
#ifndef KH_SOLVE_SURVEY_H
#define KH_SOLVE_SURVEY_H

#include "simplify/simplify.h"
#include "structure/structure.h"

/* The start system with the least work, or null if none is found within the allowance. Eliminating variables may reveal
 * a structure or spoil it, and may raise the mixed volume, so both the kept and the smallest problem are tried. */
const kh_structure *kh_survey_starts(kh_pool *pool, const kh_reduction *reduction, double allowance, bool takes_plain,
                                     kh_context *context);

/* The points of a general level, modulo a prime; -1 past the allowance. */
long kh_survey_level(const kh_problem *problem, double allowance, kh_context *context);

#endif
