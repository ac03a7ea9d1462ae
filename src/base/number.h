/* Doubles to and from decimal text, correctly rounded and with a point whatever the locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stddef.h>

/* Reads [sign] digits [. digits] [e [sign] digits] from the start of `text`; the digits on one side
 * of the point may be absent. Returns the bytes used, or 0 if no number stands there. Nothing past
 * `length` or a zero byte is read. A number too large for a double becomes infinite. */
size_t number_read(const char *text, size_t length, double *value);

/* Returned by value, so that `printf("%s", number_text(x, 6).text)` needs no buffer. */
typedef struct {
    char text[32];
} NumberText;

/* As "%.*g" writes it in the C locale, with 1 to 17 significant digits; or nan, inf, -inf. */
NumberText number_text(double value, int digits);

/* The same with the fewest digits that read back as `value`. */
NumberText number_shortest(double value);

#endif
