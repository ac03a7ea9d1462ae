/* What the readers of a case's tables share: typed and checked access to its values.
 *
 * Each read_ function takes a key's path, and leaves its result alone if the key is absent. */
#ifndef IO_CASE_BUILDER_H
#define IO_CASE_BUILDER_H

#include "io/case_entries.h"

typedef struct {
    const Case *input;
    Problem *problem;
    size_t number; /* the table of a list that paths refer to, from 1; 0 outside lists */
    size_t warning_capacity;
    Error *error;
} Builder;

/* The values that a real key allows, between two bounds that are themselves not allowed. */
typedef struct {
    double above, below;
    const char *wording; /* completes "must be" */
} Interval;

extern const Interval any_real, positive, not_negative, fraction;

bool is_given(const Builder *builder, const char *path);

/* Where the key was given, in the problem's memory; the file alone if it is absent. */
Origin origin_of(Builder *builder, const char *path);
Origin origin_of_entry(Builder *builder, const Entry *entry);
#define REFUSE_KEY(builder, path, ...)                                                             \
    REFUSE((builder)->error, origin_of(builder, path), __VA_ARGS__)

/* A copy in the problem's memory, or NULL; that of a formula has plain minus signs and spaces. */
const char *keep_text(Builder *builder, const char *text);
const char *keep_formula(Builder *builder, const char *text);

/* Refuses anything but a number or a string. */
Status check_numeric(Builder *builder, Item item, Origin origin);

Status read_coefficient(Builder *builder, const char *path, Coefficient *coefficient);

/* These read one value if `count` is 1, and otherwise an array of that length. */
Status read_complex(Builder *builder, const char *path, size_t count, cplx *values);
Status read_real(Builder *builder, const char *path, size_t count, Interval allowed,
                 double *values);

Status read_whole(Builder *builder, const char *path, int least, int most, int *value);
Status read_boolean(Builder *builder, const char *path, bool *value);

/* The text belongs to the case. */
Status read_text(Builder *builder, const char *path, const char **text);

/* The parts of a problem, in the order in which they are built. */
Status build_guide(Builder *builder);
Status build_request(Builder *builder);
Status build_warnings(Builder *builder);

#endif
