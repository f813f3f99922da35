/* What is not a rational function: each such part of the text becomes one more unknown of the parser's ring. The
 * functions here fail at KH_NOWHERE. */
#ifndef KH_JOB_ATOMS_H
#define KH_JOB_ATOMS_H

#include "job/parser.h"

typedef enum {
    KH_ATOM_ROOT,
    KH_ATOM_LOGARITHM,
    KH_ATOM_COSINE, /* of an unknown; its sine is the next atom */
    KH_ATOM_SINE,
    KH_ATOM_FIXED_COSINE, /* likewise, of a rational number */
    KH_ATOM_FIXED_SINE,
    KH_ATOM_TURN, /* the cosine of pi times a rational number */
    KH_ATOM_PI
} kh_atom_kind;

typedef struct {
    kh_atom_kind kind;
    const kh_expression *argument, *unknown;
    kh_fraction terms;   /* of the argument, where they could be had */
    const kh_node *text; /* in which it first stands */
} kh_atom;

typedef struct kh_atoms {
    kh_atom *at;
    long count;
    const kh_node *text; /* that is being read */
} kh_atoms;

kh_status kh_parser_add_unknown(const kh_expression **out, kh_parser *parser, const char *name);
/* Null if the unknown is one of the job's. */
const kh_atom *kh_atom_of(const kh_parser *parser, long unknown);

kh_status kh_atom_pi(const kh_expression **out, kh_parser *parser);
kh_status kh_atom_root(const kh_expression **out, kh_parser *parser, const kh_expression *argument);
kh_status kh_atom_logarithm(const kh_expression **out, kh_parser *parser, const kh_expression *argument);
/* The cosine, and then the sine. */
kh_status kh_atom_circle(const kh_expression **out, kh_parser *parser, const kh_expression *angle);

/* By one of the job's unknowns or parameters, through the atoms. The roots that it divides by become poles. */
kh_status kh_total_derivative(const kh_expression **out, kh_parser *parser, const kh_expression *root,
                              const kh_expression *input);

#endif
