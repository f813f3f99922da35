/* Numbers in decimal, several times as fast as printf. */
#ifndef KH_BASE_DIGITS_H
#define KH_BASE_DIGITS_H

#include <stdint.h>

enum { KH_DOUBLE_DIGITS = 17, KH_MAX_PRINTED = 32 };

/* Both return the number of characters, and add no terminator. */
int kh_print_integer(char *out, long value);

/* As "%.17g" does in the C locale. Returns 0 for a value that is very small, very large or no number. */
int kh_print_double(char *out, double value);

#endif
