/* Reads the tables of data/reference: rows of numbers, and comments that start with #. */
#ifndef TESTS_EXACT_TABLE_H
#define TESTS_EXACT_TABLE_H

#include "base/number.h"
#include "base/scalar.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    char line[4096];
    const char *next;
} TableRow;

static inline bool table_read_row(FILE *file, TableRow *row)
{
    row->next = row->line;
    while (fgets(row->line, sizeof row->line, file))
        if (row->line[0] != '#')
            return true;
    return false;
}

/* NAN past the end of the row. */
static inline double table_real(TableRow *row)
{
    double value = NAN;
    row->next += strspn(row->next, " ");
    row->next += number_read(row->next, strlen(row->next), &value);
    return value;
}

static inline cplx table_complex(TableRow *row)
{
    const double re = table_real(row);
    return cplx_of(re, table_real(row));
}

#endif
