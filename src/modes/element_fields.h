/* The fields of finite-element modes at any point. */
#ifndef MODES_ELEMENT_FIELDS_H
#define MODES_ELEMENT_FIELDS_H

#include "mesh/locate.h"
#include "modes/rung.h"

typedef struct {
    Rung *rung; /* owned */
    Locator locator;
    Candidate **modes; /* in the order of the solution's */
} ElementFields;

/* Gives the rung to the solution, as the source of its fields, even if this fails. `modes` has room
 * for all of the rung's candidates. */
Status element_fields_attach(Rung *rung, Solution *solution, ElementFields **fields, Error *error);

/* Inside the PML this is the stretched field, and beyond the wall it is zero. */
Status element_field_at(const ElementFields *fields, size_t mode, Point point,
                        cplx field[FIELD_COMPONENTS], Error *error);

#endif
