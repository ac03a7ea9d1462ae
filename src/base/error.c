#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_record(Error *error, Status status, Origin origin, const char *format, ...)
{
    if (!error)
        return;
    /* The arguments may point into the old message, so the new one is built aside. */
    char message[sizeof error->message] = "";
    if (origin.file && origin.line > 0)
        snprintf(message, sizeof message, "%.400s:%d: ", origin.file, origin.line);
    else if (origin.file)
        snprintf(message, sizeof message, "%.400s: ", origin.file);
    size_t length = strlen(message);
    if (origin.key)
        snprintf(message + length, sizeof message - length, "%.200s: ", origin.key);
    length = strlen(message);

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + length, sizeof message - length, format, arguments);
    va_end(arguments);
    memcpy(error->message, message, sizeof message);
    error->status = status;
}
