/* The C library rounds correctly, and only its decimal point depends on the locale. So strtod is
 * given digits and an exponent with no point, and the point that snprintf writes is replaced. */
#include "base/number.h"

#include "base/scalar.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

/* A point halfway between two doubles has at most 768 significant digits. Of later digits it only
 * matters whether any is not zero. */
enum { DECIDING_DIGITS = 768 };

/* The number digits * 10^exponent, without leading zeros. */
typedef struct {
    char digits[DECIDING_DIGITS + 32];
    size_t count;
    long long exponent;
} Decimal;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static void append_digit(Decimal *decimal, char digit)
{
    if (decimal->count > DECIDING_DIGITS) {
        decimal->exponent++;
        if (digit != '0')
            decimal->digits[DECIDING_DIGITS] = '1';
    } else if (decimal->count > 0 || digit != '0') {
        decimal->digits[decimal->count++] = digit;
    }
}

/* Adds the exponent that stands at `start`, if one does, and returns where the number ends. */
static size_t read_exponent(const char *text, size_t length, size_t start, Decimal *decimal)
{
    if (start >= length || (text[start] != 'e' && text[start] != 'E'))
        return start;
    size_t at = start + 1;
    const bool negative = at < length && text[at] == '-';
    if (negative || (at < length && text[at] == '+'))
        at++;
    if (at >= length || !is_digit(text[at]))
        return start;
    long long exponent = 0;
    for (; at < length && is_digit(text[at]); at++)
        if (exponent < 1000000000000000)
            exponent = 10 * exponent + (text[at] - '0');
    decimal->exponent += negative ? -exponent : exponent;
    return at;
}

static double nearest_double(Decimal *decimal)
{
    if (decimal->count == 0)
        return 0;
    const long long most = 9999; /* far outside the doubles, whatever the digits */
    long long size = llabs(decimal->exponent) < most ? llabs(decimal->exponent) : most;
    char *tail = decimal->digits + decimal->count;
    tail[0] = 'e';
    tail[1] = decimal->exponent < 0 ? '-' : '+';
    for (int place = 5; place >= 2; place--, size /= 10)
        tail[place] = (char)('0' + size % 10);
    tail[6] = '\0';
    return strtod(decimal->digits, NULL);
}

size_t number_read(const char *text, size_t length, double *value)
{
    Decimal decimal;
    decimal.count = 0;
    decimal.exponent = 0;
    const bool negative = length > 0 && text[0] == '-';
    size_t at = negative || (length > 0 && text[0] == '+');
    bool has_point = false, has_digit = false;
    for (; at < length; at++) {
        if (is_digit(text[at])) {
            append_digit(&decimal, text[at]);
            decimal.exponent -= has_point;
            has_digit = true;
        } else if (text[at] == '.' && !has_point) {
            has_point = true;
        } else {
            break;
        }
    }
    if (!has_digit)
        return 0;
    at = read_exponent(text, length, at, &decimal);
    const double size = nearest_double(&decimal);
    *value = negative ? -size : size;
    return at;
}

NumberText number_text(double value, int digits)
{
    if (isnan(value))
        return (NumberText){"nan"};
    if (isinf(value))
        return value > 0 ? (NumberText){"inf"} : (NumberText){"-inf"};
    char local[64]; /* the locale's point may take several bytes */
    snprintf(local, sizeof local, "%.*g", max_int(1, min_int(digits, 17)), value);
    NumberText number = {""};
    size_t length = 0;
    for (const char *c = local; *c; c++) {
        if (is_digit(*c) || *c == '-' || *c == '+' || *c == 'e')
            number.text[length++] = *c;
        else if (length > 0 && number.text[length - 1] != '.')
            number.text[length++] = '.';
    }
    return number;
}

NumberText number_shortest(double value)
{
    /* Up to DBL_DIG digits survive in a normal double, and "%g" drops the zeros after them. */
    for (int digits = isnormal(value) ? DBL_DIG : 1; digits < 17; digits++) {
        const NumberText number = number_text(value, digits);
        double back = 0;
        if (number_read(number.text, sizeof number.text, &back) && back == value)
            return number;
    }
    return number_text(value, 17);
}
