#include "base/digits.h"

#include <math.h>
#include <string.h>

__extension__ typedef unsigned __int128 wide;

static const uint64_t LEAST = UINT64_C(10000000000000000);

int kh_print_integer(char *out, long value) {
    char digits[KH_MAX_PRINTED], *end = digits + sizeof digits, *at = end;
    for (uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value; rest || at == end; rest /= 10)
        *--at = (char)('0' + rest % 10);
    if (value < 0)
        *--at = '-';
    memcpy(out, at, end - at);
    return (int)(end - at);
}

/* mantissa 2^exponent 10^power, to the nearest whole number and in a tie the even one. */
static uint64_t scaled(uint64_t mantissa, int exponent, int power) {
    wide exact = mantissa;
    for (uint64_t square = 5, rest = power; rest; rest >>= 1, square *= square)
        exact *= rest & 1 ? square : 1;
    int shift = -(exponent + power);
    if (shift <= 0)
        return (uint64_t)(exact << -shift);
    wide half = (wide)1 << (shift - 1);
    return (uint64_t)((exact + half - 1 + (exact >> shift & 1)) >> shift);
}

static void print_digits(char *out, uint32_t value, int count) {
    for (; count; value /= 10)
        out[--count] = (char)('0' + value % 10);
}

int kh_print_double(char *out, double value) {
    /* In this range the mantissa times the power of 5 fits 128 bits. */
    if (!(fabs(value) >= 1e-14 && fabs(value) < 1e15))
        return 0;
    int exponent, count = KH_DOUBLE_DIGITS;
    uint64_t mantissa = (uint64_t)(frexp(fabs(value), &exponent) * 0x1p53);
    int order = (int)floor((exponent - 1) * 0.30102999566398120);
    uint64_t whole = scaled(mantissa, exponent - 53, KH_DOUBLE_DIGITS - 1 - order);
    if (whole >= 10 * LEAST)
        whole = scaled(mantissa, exponent - 53, KH_DOUBLE_DIGITS - 1 - ++order);
    char digits[KH_DOUBLE_DIGITS], *at = out;
    print_digits(digits, (uint32_t)(whole / 100000000), 9);
    print_digits(digits + 9, (uint32_t)(whole % 100000000), 8);
    int leading = order < -4 ? 1 : order < 0 ? 0 : order + 1;
    while (count > leading && digits[count - 1] == '0')
        count--;
    if (value < 0)
        *at++ = '-';
    if (leading) {
        memcpy(at, digits, leading);
        at += leading;
        *at = '.';
        at += count > leading;
    } else {
        memset(at, '0', 1 - order);
        at[1] = '.';
        at += 1 - order;
    }
    memcpy(at, digits + leading, count - leading);
    at += count - leading;
    if (order < -4) {
        *at++ = 'e';
        *at++ = '-';
        print_digits(at, -order, 2);
        at += 2;
    }
    return (int)(at - out);
}
