/* Seeded damage to a text, for fuzzing its reader. */
#ifndef TESTS_SUPPORT_MUTATE_H
#define TESTS_SUPPORT_MUTATE_H

#include "base/random.h"

/* Writes `sample` to `out` with one to three edits: a stretch dropped or repeated, any byte put in,
 * or one of the bytes of `alphabet`. Returns the length; `out` is terminated within `size`. */
size_t mutate_text(Random *random, const char *sample, const char *alphabet, char *out,
                   size_t size);

#endif
