#include "support/mutate.h"

#include <string.h>

size_t mutate_text(Random *random, const char *sample, const char *alphabet, char *out, size_t size)
{
    size_t length = min_size(strlen(sample), size - 1);
    memcpy(out, sample, length);
    for (size_t edits = 1 + random_below(random, 3); edits > 0 && length > 0; edits--) {
        const size_t at = random_below(random, length), kind = random_below(random, 8);
        const size_t stretch = 1 + random_below(random, min_size(length - at, 12));
        if (kind == 0) {
            memmove(out + at, out + at + stretch, length - at - stretch);
            length -= stretch;
        } else if (kind == 1 && length + stretch < size) {
            memmove(out + at + stretch, out + at, length - at);
            length += stretch;
        } else if (kind == 2) {
            out[at] = (char)random_bits(random);
        } else {
            out[at] = alphabet[random_below(random, strlen(alphabet))];
        }
    }
    out[length] = '\0';
    return length;
}
