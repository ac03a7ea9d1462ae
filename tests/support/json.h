/* A strict reader of JSON, apart from the product's writer, for checking what that writes. */
#ifndef TESTS_SUPPORT_JSON_H
#define TESTS_SUPPORT_JSON_H

#include "base/error.h"
#include "base/scalar.h"

/* Where the value at a path such as "modes.0.k" starts. NULL if there is none, or if any part of
 * the document is not valid JSON. */
const char *json_find(const char *document, const char *path, ...) PRINTF_LIKE(2, 3);

/* These take what json_find returns. A value that is no number gives NAN. */
bool json_is(const char *value, const char *spelling);
double json_as_number(const char *value);
cplx json_as_complex(const char *value);

#endif
