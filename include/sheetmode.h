/* sheetmode: the guided modes of graphene waveguides. */
#ifndef SHEETMODE_H
#define SHEETMODE_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SHEETMODE_VERSION "1.0.0"

#if defined(__GNUC__)
#define SHEETMODE_API __attribute__((visibility("default")))
#else
#define SHEETMODE_API
#endif

/* What every call that can fail returns. */
typedef enum {
    SHEETMODE_OK = 0,
    SHEETMODE_BAD_INPUT,  /* the case, a file or an argument is at fault */
    SHEETMODE_INACCURATE, /* there is a result, but it falls short of its tolerance */
    SHEETMODE_FAILED,     /* the computation broke down */
    SHEETMODE_NO_MEMORY,
    SHEETMODE_WRITE_FAILED,
    SHEETMODE_CANCELLED
} sheetmode_status;

/* Receives the cause of a status other than SHEETMODE_OK. Any call accepts NULL for it. */
typedef struct {
    sheetmode_status status;
    char message[1024];
} sheetmode_error;

typedef struct {
    double re, im;
} sheetmode_complex;

/* A material at the point (x, y), in the case's unit of length: fills in the value and its x and y
 * derivatives. It may be called from several threads at once. */
typedef void (*sheetmode_material)(void *user, double x, double y, sheetmode_complex *value,
                                   sheetmode_complex gradient[2]);

/* Told what is being done, on the calling thread. `fraction` runs from 0 to 1 within a stage, or is
 * negative when unknown. A return value other than 0 cancels the call. */
typedef int (*sheetmode_progress)(void *user, const char *stage, double fraction);

#ifdef __cplusplus
}
#endif

#endif
