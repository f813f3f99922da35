/* The guesses at a structure. Each takes a plain square problem that has its terms. */
#ifndef KH_STRUCTURE_GUESS_H
#define KH_STRUCTURE_GUESS_H

#include "basis/basis.h"
#include "homotopy/homotopy.h"

typedef struct {
    kh_method method;          /* the homotopy that tracks: polyhedral, or Khovanskii */
    const char *phrase;        /* for people */
    double paths, work;        /* the work of tracking them, roughly, in the units of a budget */
    kh_subdivision cells;      /* of the start system */
    double stable_volume;      /* polyhedral: in the coordinates of the cells */
    const long *partners;      /* polyhedral: the pairs of isotropic coordinates; if null, there is no phrase */
    kh_polys forms, inverse;   /* polyhedral: the coordinates of the cells in the variables, and back */
    const kh_basis *basis;     /* Khovanskii: of the blocks, with an equation for each of the problem's */
    const kh_problem *problem; /* that it was found in */
} kh_structure;

typedef struct {
    const kh_problem *problem;
    kh_polys polys;
    const kh_terms *terms;
    double path_work;   /* of one path, roughly */
    kh_enumeration how; /* its `most` is the number of paths to beat */
    bool has_compared;  /* the plain cells have been sought */
} kh_guessing;

/* Of one path of a plain problem, roughly. */
double kh_path_work(const kh_problem *problem);

/* At first, the number to beat comes from Bezout's. */
kh_guessing kh_guessing_new(kh_pool *pool, const kh_problem *problem, kh_enumeration how);

/* Whether so many paths beat the earlier guesses, and the plain polyhedral homotopy. */
bool kh_guess_pays(kh_guessing *given, double paths);

/* Each is false unless its guess pays, and leaves `problem`, `paths` and `work` to the caller. */
bool kh_guess_isotropic(kh_structure *structure, kh_pool *pool, kh_guessing *given);
bool kh_guess_typed_blocks(kh_structure *structure, kh_pool *pool, kh_guessing *given);
bool kh_guess_ratio_blocks(kh_structure *structure, kh_pool *pool, kh_guessing *given);

/* Equation i is a combination of pieces[i], which are not zero. `origin` says in a few words where they come from. */
bool kh_blocks_from_pieces(kh_structure *structure, kh_pool *pool, kh_guessing *given, const kh_polys *pieces,
                           const char *origin);

#endif
