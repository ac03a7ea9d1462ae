/* Climbs from degree to degree on one mesh, and judges each mode's error by how it moves.
 *
 * The first rung searches all that the request covers. Each later one follows the modes of the rung
 * below, as long as every mode is found again close to where it was; otherwise it searches anew. */
#ifndef MODES_LADDER_H
#define MODES_LADDER_H

#include "modes/rung.h"

typedef struct {
    const Task *task;
    const Blueprint *blueprint;
    int refine;
    Rung *top;         /* NULL before the first step */
    int height, order; /* the number of rungs, and the degree of the top one */
    bool is_steady;    /* the last step found the same modes as the one before it */
    double margin;     /* how far the modes may yet move */
    double worst;    /* the largest error of a wanted mode; infinite until there are three rungs */
    double slowness; /* that mode's last change over the one before it */
} Ladder;

/* Adds a rung of the given degree. The candidates' errors are those of the discretisation and the
 * eigensolver. After a failure the ladder is as it was. */
Status ladder_step(Ladder *ladder, int order, Error *error);

void ladder_release(Ladder *ladder);

#endif
