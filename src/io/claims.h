/* Reads the values of k in a result, ours or another program's. An empty or null value is NaN. */
#ifndef IO_CLAIMS_H
#define IO_CLAIMS_H

#include "io/k_columns.h"
#include "io/text.h"
#include "study/check.h"

enum { MOST_RESULT_BYTES = 16 << 20 };

/* The text itself shows whether it is JSON or a table; it may be changed. */
Status claims_read(Pool *pool, Text text, const char *file, Claims *claims, Error *error);

/* For the two readers. */
Status claims_from_json(Pool *pool, Text text, const char *file, Claims *claims, Error *error);
Status claims_from_table(Pool *pool, Text text, const char *file, Claims *claims, Error *error);
Status claims_add(Pool *pool, Claims *claims, cplx k, Origin origin, Error *error);

/* Refuses names of which none, or more than one, stands for k. */
Status claims_check_names(const char *const *names, KColumns columns, Origin origin, Error *error);

/* Reads a cell that holds k or, with `is_part`, one part of it. */
Status claims_read_cell(const char *cell, bool is_part, Origin origin, cplx *value, Error *error);

#endif
