/* Judges values of k from elsewhere against the modes of a case.
 *
 * With d = |value - k| / |k| and our own error e, a value agrees if d + e <= rtol and deviates if
 * d - e > rtol. In between, our digits cannot tell. */
#ifndef STUDY_CHECK_H
#define STUDY_CHECK_H

#include "modes/solution.h"
#include "study/slip.h"

enum { MOST_CLAIMS = 10000 };

/* A value to be judged. */
typedef struct {
    cplx k;
    int line; /* in its file; 0 if it has none */
} Claim;

typedef struct {
    Claim *items;
    size_t count, capacity;
} Claims;

/* In the order of sheetmode_finding. */
enum { FINDING_KINDS = SHEETMODE_UNDECIDED + 1 };

typedef struct {
    sheetmode_finding kind;
    const Mode *mode;   /* NULL for an extra or invalid value */
    const Claim *claim; /* NULL for a missing mode */
    double deviation;   /* d; NAN unless there are both */
    const char *remark; /* a likely cause, or NULL */
} Finding;

typedef struct {
    Solution *solution; /* the check's own: destroy it in any event */
    double rtol;
    bool is_widened;   /* the default rtol had to make room for our error */
    bool is_unsound;   /* our solve fell short of the case's tolerance */
    Finding *findings; /* one for each mode in its order, then the values left over */
    size_t finding_count, tally[FINDING_KINDS];
    Slip slip;
} Check;

/* Solves the case, again and more accurately if that can decide a value, and judges the claims. An
 * `rtol` of 0 asks for the default. SHEETMODE_INACCURATE comes with a check that has no verdict. */
Status check_claims(const Waveguide *guide, const Request *request, const Claims *claims,
                    double rtol, const Run *run, Pool *pool, Check *check, Error *error);

/* Fills in the findings, from check->solution and check->rtol. */
Status check_judge(const Request *request, const Claims *claims, Pool *pool, Check *check,
                   Error *error);

/* A check without a single value never passes. */
bool check_passes(const Check *check);

#endif
