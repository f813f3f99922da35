#include "job/token.h"

#include "job/source.h"

enum { CURLY_APOSTROPHE = 0x2019, PRIME = 0x2032 };

typedef struct {
    const char *spelling, *plain;
} synonym;

/* A longer spelling stands before its prefix. */
static const synonym SIGNS[] = {{"**", "^"}, {"!=", "!"}, {"≠", "!"}, {"==", "="},  {"//", "/"},
                                {"−", "-"},  {"–", "-"},  {"‐", "-"}, {"‑", "-"},   {"·", "*"},
                                {"⋅", "*"},  {"∙", "*"},  {"•", "*"}, {"×", "*"},   {"∗", "*"},
                                {"÷", "/"},  {"⁄", "/"},  {"∕", "/"}, {"\\{", "("}, {"\\}", ")"}};
static const synonym COMMANDS[] = {{"cdot", "*"}, {"times", "*"}, {"ast", "*"}, {"div", "/"}, {"neq", "!"}};
static const char *const FUNCTION_COMMANDS[] = {"sin", "cos", "tan", "sqrt", "log", "ln", "det"};
static const char *const SPACES[] = {" ",      "\t",     "\n",     "$",      "&",       "\\\\",    "\\,",
                                     "\\;",    "\\!",    "\\ ",    "\\left", "\\right", "\\qquad", "\\quad",
                                     "\\bigl", "\\bigr", "\\Bigl", "\\Bigr", "\\big",   "\\Big"};
static const char *const SUPERSCRIPTS[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻"};
/* From U+03B1 on. */
static const char *const GREEK[] = {"alpha",   "beta", "gamma", "delta",    "epsilon", "zeta", "eta",
                                    "theta",   "iota", "kappa", "lambda",   "mu",      "nu",   "xi",
                                    "omicron", "pi",   "rho",   "varsigma", "sigma",   "tau",  "upsilon",
                                    "phi",     "chi",  "psi",   "omega"};

static bool skip(const char **at, const char *prefix) {
    if (**at != *prefix || strncmp(*at, prefix, strlen(prefix)) != 0)
        return false;
    *at += strlen(prefix);
    return true;
}

/* The number of the prefix that was skipped, or -1. */
static long skip_any(const char **at, const char *const *prefixes, long count) {
    for (long i = 0; i < count; i++)
        if (skip(at, prefixes[i]))
            return i;
    return -1;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Latin, Greek and Cyrillic letters. */
static bool is_letter(uint32_t c) {
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == 0xb5 ||
           (c >= 0xc0 && c < 0x250 && c != 0xd7 && c != 0xf7) || (c >= 0x386 && c < 0x530 && c != 0x387);
}

static const char *after_digits(const char *at) {
    return at + strspn(at, "0123456789");
}

static const char *after_number(const char *at) {
    at = after_digits(at);
    if (*at == '.')
        at = after_digits(at + 1);
    if (*at != 'e' && *at != 'E')
        return at;
    const char *exponent = at + 1;
    if (!skip(&exponent, "−"))
        exponent += *exponent == '+' || *exponent == '-';
    return is_digit(*exponent) ? after_digits(exponent) : at;
}

static void spell(kh_token *token, const char *bytes, long count) {
    long length = (long)strlen(token->word);
    if (length + count < (long)sizeof token->word)
        memcpy(token->word + length, bytes, count);
    else
        token->kind = KH_TOKEN_UNKNOWN;
}

/* Reads {12}, (1,2) or [1] as part of a name; false if that is not what follows. */
static bool read_index(kh_token *token, const char **at, char closing) {
    const char *inside = *at + 1;
    long length = (long)strspn(inside, closing == '}' ? "0123456789,abcdefghijklmnopqrstuvwxyz" : "0123456789,");
    if (!length || inside[length] != closing)
        return false;
    if (closing == ']')
        spell(token, "_", 1);
    for (long i = 0; i < length; i++)
        spell(token, inside[i] == ',' ? "_" : inside + i, 1);
    *at = inside + length + 1;
    return true;
}

static const char *read_name(kh_token *token, const char *at) {
    while (*at) {
        bool is_index = *at == '[' || (at > token->start && at[-1] == '_' && (*at == '{' || *at == '('));
        /* A bracket ends the name: x_{1}y is a product. */
        if (is_index && read_index(token, &at, *at == '[' ? ']' : *at == '{' ? '}' : ')'))
            break;
        const char *next = at;
        uint32_t c = kh_utf8_next(&next);
        bool is_subscript = c >= 0x2080 && c <= 0x2089;
        if (is_subscript)
            spell(token, &(char){(char)('0' + c - 0x2080)}, 1);
        else if (c == '\'' || c == CURLY_APOSTROPHE || c == PRIME)
            spell(token, "'", 1);
        else if (is_letter(c) || is_digit(*at) || c == '_')
            spell(token, at, next - at);
        else
            break;
        at = next;
        if (is_subscript && strncmp(at, "₀", 2) != 0)
            break;
    }
    return at;
}

static const char *read_command(kh_token *token, const char *at) {
    for (long i = 0; i < KH_COUNT(COMMANDS); i++)
        if (skip(&at, COMMANDS[i].spelling)) {
            token->kind = KH_TOKEN_SIGN;
            token->sign = *COMMANDS[i].plain;
            return at;
        }
    token->kind = KH_TOKEN_FRACTION;
    if (skip(&at, "frac") || skip(&at, "dfrac") || skip(&at, "tfrac"))
        return at;
    long function = skip_any(&at, FUNCTION_COMMANDS, KH_COUNT(FUNCTION_COMMANDS));
    if (function >= 0) {
        token->kind = KH_TOKEN_NAME;
        spell(token, FUNCTION_COMMANDS[function], (long)strlen(FUNCTION_COMMANDS[function]));
        return at;
    }
    long letter = skip_any(&at, GREEK, KH_COUNT(GREEK));
    token->kind = letter < 0 ? KH_TOKEN_UNKNOWN : KH_TOKEN_NAME;
    if (letter < 0)
        return at + strspn(at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    long code = 0x3b1 + letter;
    spell(token, (char[]){(char)(0xc0 | code >> 6), (char)(0x80 | (code & 0x3f))}, 2);
    return *at == '_' || *at == '[' ? read_name(token, at) : at;
}

static const char *read_sign(kh_token *token, const char *at) {
    token->kind = KH_TOKEN_SIGN;
    for (long i = 0; i < KH_COUNT(SIGNS) && !token->sign; i++)
        if (skip(&at, SIGNS[i].spelling))
            token->sign = *SIGNS[i].plain;
    if (!token->sign && strchr("+-*/^=()[]{},;", *at))
        token->sign = *at++;
    if (token->sign)
        return at;
    if (*at == '\\')
        return read_command(token, at + 1);
    token->kind = KH_TOKEN_SUPERSCRIPT;
    for (long digit; (digit = skip_any(&at, SUPERSCRIPTS, KH_COUNT(SUPERSCRIPTS))) >= 0;)
        spell(token, &"0123456789-"[digit], 1);
    if (*token->word)
        return at;
    token->kind = KH_TOKEN_UNKNOWN;
    kh_utf8_next(&at);
    return at;
}

kh_token kh_token_read(const char *text) {
    while (*text && strchr(" \t\n$&\\", *text) && skip_any(&text, SPACES, KH_COUNT(SPACES)) >= 0)
        continue;
    kh_token token = {.start = text, .end = text};
    if (!*text)
        return token;
    if (is_digit(*text) || (*text == '.' && is_digit(text[1]))) {
        token.kind = KH_TOKEN_NUMBER;
        token.end = after_number(text);
    } else if (is_letter(kh_utf8_next(&(const char *){text}))) {
        token.kind = KH_TOKEN_NAME;
        token.end = read_name(&token, text);
    } else {
        token.end = read_sign(&token, text);
    }
    return token;
}

bool kh_names_resemble(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, "_");
        b += strspn(b, "_");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

static bool is_among(const char *name, const char *const *words, long count) {
    for (long i = 0; i < count; i++)
        if (strcmp(name, words[i]) == 0)
            return true;
    return false;
}

bool kh_name_is_imaginary_unit(const char *name) {
    static const char *const names[] = {"i", "I", "im", "ii"};
    return is_among(name, names, KH_COUNT(names));
}

bool kh_name_is_function(const char *name) {
    static const char *const names[] = {"sin",  "cos", "tan", "cot", "sinh", "cosh", "tanh",     "asin", "acos",
                                        "atan", "exp", "log", "ln",  "sqrt", "abs",  "conj",     "pow",  "Sin",
                                        "Cos",  "Tan", "Exp", "Log", "Sqrt", "Abs",  "Rational", "Eq"};
    return is_among(name, names, KH_COUNT(names));
}

bool kh_name_is_pi(const char *name) {
    static const char *const names[] = {"pi", "Pi", "π"};
    return is_among(name, names, KH_COUNT(names));
}

bool kh_name_is_operator(const char *name) {
    static const char *const names[] = {"diff",      "sum", "prod",  "det",      "trace",
                                        "transpose", "dot", "cross", "identity", "jacobian"};
    return is_among(name, names, KH_COUNT(names));
}
