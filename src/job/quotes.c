#include "job/quotes.h"

#include "base/text.h"

/* The straight quote that a character stands for, or 0. U+2018 to U+201B are single, and the next four double. */
static char straight(uint32_t code) {
    if (code == '\'' || (code >= 0x2018 && code <= 0x201b))
        return '\'';
    return code == '"' || (code >= 0x201c && code <= 0x201f) ? '"' : 0;
}

/* Past the end of a scalar in straight quotes. */
static const char *after_quoted(const char *at) {
    char quote = *at++;
    while (*at && (*at != quote || (quote == '\'' && at[1] == quote)))
        at += 1 + (*at == (quote == '"' ? '\\' : quote) && at[1]);
    return at + (*at != 0);
}

/* The quote on this line after which a scalar can end, or null. Word processors mistake its direction at times. */
static const char *closing_quote(const char *at, char quote) {
    while (*at && *at != '\n' && *at != quote) {
        const char *here = at;
        if (straight(kh_utf8_next(&at)) == quote && strchr(",]}:#\n", at[strspn(at, " \t")]))
            return here;
    }
    return *at == quote && strchr(",]}:#\n", at[1 + strspn(at + 1, " \t")]) ? at : NULL;
}

void kh_straighten_quotes(char *text) {
    if (!strstr(text, "\xe2\x80"))
        return;
    char *out = text, previous = '\n';
    bool may_start = true;
    for (const char *at = text, *next; *at; at = next) {
        next = at;
        char quote = straight(kh_utf8_next(&next));
        const char *closing = may_start && quote && *at != quote ? closing_quote(next, quote) : NULL;
        if (closing) {
            *out++ = quote;
            at = next;
            next = closing;
            kh_utf8_next(&next);
        } else if (may_start && quote && *at == quote) {
            next = after_quoted(at);
        } else if (*at == '#' && strchr(" \t\n", previous)) {
            next = at + strcspn(at, "\n");
        }
        previous = next[-1];
        may_start = strchr("\n[{,:-", previous) || (may_start && strchr(" \t", previous));
        long length = (closing ? closing : next) - at;
        out = (char *)memmove(out, at, length) + length;
        if (closing)
            *out++ = quote;
    }
    *out = 0;
}
