/* The benchmark: bench [--no-peer] [ROW ...], run from the top of the source tree.
 *
 * It ends with status 1 if a run fails or two solvers disagree, and 2 for an unknown row. */
#include "bench/job.h"
#include "bench/report.h"
#include "bench/rows.h"
#include "bench/tuning.h"

#include <stdlib.h>
#include <string.h>

/* A word picks a row by its name, its group, or the part of its name before or after the hyphen. */
static bool picks(const char *word, const Row *row)
{
    const size_t stem = strcspn(row->name, "-");
    return strcmp(word, row->name) == 0 || strcmp(word, row->group) == 0 ||
           (strlen(word) == stem && strncmp(word, row->name, stem) == 0) ||
           (row->name[stem] && strcmp(word, row->name + stem + 1) == 0);
}

static bool is_picked(const Row *row, char *const *words)
{
    if (!*words)
        return !picks("large", row);
    while (*words && !picks(*words, row))
        words++;
    return *words != NULL;
}

static bool is_known(const char *word)
{
    for (size_t i = 0; i < row_count; i++)
        if (picks(word, &rows[i]))
            return true;
    fprintf(stderr, "No row is called %s. The rows and their groups are:\n", word);
    for (size_t i = 0; i < row_count; i++)
        fprintf(stderr, "    %-18s %s\n", rows[i].name, rows[i].group);
    return false;
}

int main(int argc, char **argv)
{
    const bool has_peer = argc < 2 || strcmp(argv[1], "--no-peer") != 0;
    char *const *words = argv + (has_peer ? 1 : 2);
    for (char *const *word = words; *word; word++)
        if (!is_known(*word))
            return 2;

    printf("%s", child_run(WORKER " machine").output);
    if (!has_peer)
        printf("\nNo complex SLEPc with MUMPS and UMFPACK was found, so only our half is measured. "
               "On Debian and Ubuntu it is libslepc-complex-dev.\n");
    fflush(stdout);
    peer_prepare(has_peer ? trial_subject : NULL);
    for (const Row *row = rows; row < rows + row_count; row++)
        if (is_picked(row, words)) {
            report_row(row->name);
            row->measure(row);
        }
    remove(MATRIX_FILE);
    return report_print() ? EXIT_SUCCESS : EXIT_FAILURE;
}
