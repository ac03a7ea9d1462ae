/* "Did you mean": the name with the least edit distance from what was typed. */
#include "cli.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 32 };

/* Levenshtein's distance, blind to letter case; `name` has at most LONGEST letters. */
static size_t edit_distance(const char *typed, const char *name)
{
    const size_t length = strlen(name);
    size_t row[LONGEST + 1];
    for (size_t j = 0; j <= LONGEST; j++)
        row[j] = j;
    for (; *typed; typed++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t replace = diagonal + (tolower((unsigned char)*typed) != name[j - 1]);
            const size_t shift = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replace < shift ? replace : shift;
        }
    }
    return row[length];
}

void hint_offer(Hint *hint, const char *name)
{
    const char *typed = hint->typed + strspn(hint->typed, "-");
    const char *bare = name + strspn(name, "-");
    if (!typed[0] || strlen(bare) > LONGEST)
        return;
    const bool is_start = strncmp(typed, bare, strlen(typed)) == 0;
    const size_t distance = is_start ? 0 : edit_distance(typed, bare);
    if (distance <= (strlen(bare) + 2) / 3 && (!hint->nearest || distance < hint->distance)) {
        hint->nearest = name;
        hint->distance = distance;
    }
}
