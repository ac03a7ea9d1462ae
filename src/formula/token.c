#include "formula/token.h"

#include "base/number.h"

#include <stdint.h>
#include <string.h>

static bool starts_name(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static bool continues_name(char c)
{
    return starts_name(c) || (c >= '0' && c <= '9');
}

Token token_at(const char *text)
{
    text += strspn(text, " \t\r\n");
    if (!*text)
        return (Token){TOKEN_END, .start = text};

    double size = 0;
    size_t length = *text == '+' || *text == '-' ? 0 : number_read(text, SIZE_MAX, &size);
    if (length > 0) {
        const bool imaginary =
            (text[length] == 'i' || text[length] == 'j') && !continues_name(text[length + 1]);
        return (Token){TOKEN_NUMBER, text, length + imaginary,
                       .number = imaginary ? cplx_of(0, size) : size};
    }
    if (starts_name(*text)) {
        while (continues_name(text[length]))
            length++;
        return (Token){TOKEN_NAME, text, .length = length};
    }
    if (text[0] == '*' && text[1] == '*')
        return (Token){TOKEN_SYMBOL, text, 2, .symbol = '^'};
    do /* a whole UTF-8 character, for the message about it */
        length++;
    while (((unsigned char)text[length] & 0xc0) == 0x80);
    return (Token){TOKEN_SYMBOL, text, length, .symbol = *text};
}
