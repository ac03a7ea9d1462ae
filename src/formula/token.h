/* The words of a formula. Private to this folder. */
#ifndef FORMULA_TOKEN_H
#define FORMULA_TOKEN_H

#include "base/scalar.h"

typedef enum { TOKEN_END, TOKEN_NUMBER, TOKEN_NAME, TOKEN_SYMBOL } TokenKind;

typedef struct {
    TokenKind kind;
    const char *start;
    size_t length;
    cplx number;
    char symbol; /* '^' also for "**"; 0 for a token of another kind */
} Token;

/* The first token of `text`, after any white space. Any other character is a symbol. */
Token token_at(const char *text);

#endif
