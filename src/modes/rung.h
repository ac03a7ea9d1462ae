/* One discretisation of a guide and the eigenvalues found on it: a rung of the ladder of degrees.
 */
#ifndef MODES_RUNG_H
#define MODES_RUNG_H

#include "forms/operator.h"
#include "modes/slices.h"
#include "modes/solution.h"
#include "plan/blueprint.h"

/* What every rung of one solve has in common. */
typedef struct {
    const Waveguide *guide;
    const Request *request;
    Method method;
    const Form *form; /* NULL for the Bessel method */
    const Run *run;
    Aim aim;
    /* The method looks between these. The quartic form's floor follows from each rung's medium. */
    double floor, roof;
    double min_eta;   /* that of the request, or the least that the method can do */
    cplx outer_index; /* 0 between walls */
    Seconds *seconds;
} Task;

typedef struct {
    Eigenpair pair;
    const char *objection; /* why it is no guided mode, however accurate; else NULL */
    bool is_wanted;        /* it answers the request */
    bool is_spare;         /* it does not, but only because the count cuts a double mode in two */
    double change[2];      /* relative, from the rung below and between the two below; else NAN */
    double pml_energy;     /* at unit power, once it is normalised */
    double error;          /* relative; NAN if unknown */
} Candidate;

/* Whether two candidates are one double mode, as far as their errors can tell. */
bool candidates_coincide(const Candidate *a, const Candidate *b);

typedef struct {
    Pool pool; /* owns the rung */
    System system;
    int refine;
    PolarLayout polar; /* a copy of its blueprint's; all zero for a guide without layers */
    double gap;        /* these two as its blueprint has them */
    Remainder remainder;
    double floor; /* the least Re k at which the method can tell true modes from false */
    Found found;
    bool is_unsteady;      /* its modes were not those of the rung below */
    Candidate *candidates; /* nearest to the target first */
    size_t count;
} Rung;

/* The quartic form's floor over the largest index. */
#define FLOOR_FACTOR 1.5

/* How a rung looks for its modes. */
typedef struct {
    double margin;    /* how far, relatively, an eigenvalue may be from its mode */
    double tolerance; /* for the eigensolver */
    /* NULL to search all that the request covers. Otherwise only the candidates of this rung, on
     * the same cells, are followed. */
    const Rung *below;
} Pursuit;

/* What the eigensolver is asked for on a rung that may be the answer. */
double rung_tolerance(const Task *task);

/* The run with no more threads than the rung can keep busy. */
Run rung_run(const Rung *rung, const Run *run);

/* The mesh and the numbering. Refuses a mesh that is folded, or too large for the memory. */
Status rung_create(const Task *task, const Blueprint *blueprint, int refine, int order, Rung **rung,
                   Error *error);

/* Assembles, finds the candidates and marks the wanted ones. The matrices are not kept. */
Status rung_solve(const Task *task, const Pursuit *pursuit, Rung *rung, Error *error);

/* Its first and its last step, for a caller with a search of its own. Release the operator and the
 * matrices whether or not the first succeeds. */
Status rung_assemble(const Task *task, Rung *rung, const Run *run, Pool *matrices, Operator *op,
                     Error *error);
Status rung_list_candidates(const Task *task, Rung *rung, Error *error);

void rung_destroy(Rung *rung);

#endif
