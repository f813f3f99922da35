/* The words of a polynomial, as papers, LaTeX and computer algebra systems spell them. */
#ifndef KH_JOB_TOKEN_H
#define KH_JOB_TOKEN_H

#include "base/text.h"

typedef enum {
    KH_TOKEN_END,
    KH_TOKEN_NUMBER,
    KH_TOKEN_NAME,
    KH_TOKEN_SUPERSCRIPT, /* a whole power, such as ⁻² */
    KH_TOKEN_FRACTION,    /* LaTeX's \frac */
    KH_TOKEN_SIGN,        /* one of + - * / ^ = ( ) [ ] { } , ; and ! for != */
    KH_TOKEN_UNKNOWN
} kh_token_kind;

typedef struct {
    kh_token_kind kind;
    char sign;
    const char *start, *end;
    char word[128]; /* a name, or a power, in plain spelling: x₁, x_{1} and x[1] are x1, x_1 and x_1 */
} kh_token;

/* The token at `text`, after any spaces. */
kh_token kh_token_read(const char *text);

/* Whether two names differ in underscores only. */
bool kh_names_resemble(const char *a, const char *b);

/* i, I, and Julia's im and Macaulay2's ii. */
bool kh_name_is_imaginary_unit(const char *name);

bool kh_name_is_pi(const char *name);
/* sum, det, diff and their like, which are functions only directly before a bracket. */
bool kh_name_is_operator(const char *name);
/* sin, exp, sqrt and their like, which are unknowns only if they are listed. */
bool kh_name_is_function(const char *name);

#endif
