#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void kh_error_set(kh_error *error, kh_place place, const char *format, ...) {
    if (!error)
        return;
    *error = (kh_error){.line = place.line, .column = place.column};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}
