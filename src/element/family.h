/* A family of like elements, and their part of the matrices A_j:
 *
 *     A_j = sum over elements, points and terms of power j of
 *           coefficient * (test channel of the row) * (trial channel of the column).
 *
 * Only the coefficients are stored. Products with A_j and element matrices are formed from them by
 * sum factorisation, one direction at a time. This file knows no physics. */
#ifndef ELEMENT_FAMILY_H
#define ELEMENT_FAMILY_H

#include "element/numbering.h"

/* Elements are processed in batches, one in each lane of the processor's vectors. */
enum { LANES = 8, MAX_POWER = 4 };

/* A complex number for each element of a batch: the real parts, then the imaginary parts. */
typedef struct {
    double part[2 * LANES];
} Lanes;

/* A real number for each. */
typedef struct {
    double lane[LANES];
} RealLanes;

/* Terms whose coefficients are equal, or opposite, share a slot. */
typedef struct {
    int power, test, trial;
    int slot, sign;
} Term;

typedef struct {
    Element element;
    size_t count;
    Link *links; /* element by element */
    Term terms[(MAX_POWER + 1) * MAX_CHANNELS * MAX_CHANNELS];
    int term_count; /* by rising power */
    int slot_count;
    /* The real and the imaginary parts, as [batch][slot][point]. Most cells have no loss, and their
     * imaginary parts are never touched, so they take neither time nor memory. */
    RealLanes *coefficients[2];
    bool *is_complex; /* of each batch */
} Family;

static inline size_t family_batches(const Family *family)
{
    return (family->count + LANES - 1) / LANES;
}

static inline Link *family_links(const Family *family, size_t element)
{
    return family->links + element * (size_t)element_size(&family->element);
}

/* Makes room for the coefficients, once the terms are known. They start as zero. */
Status family_reserve(Family *family, Pool *pool, Error *error);

/* One part of the first of a slot's coefficients; it has one for each point. */
static inline RealLanes *family_coefficients(const Family *family, int part, size_t batch, int slot)
{
    const size_t index = batch * (size_t)family->slot_count + (size_t)slot;
    return family->coefficients[part] + index * (size_t)family->element.points;
}

/* Threads may set coefficients in different batches at once. */
static inline void family_set(const Family *family, size_t element, int slot, int point, cplx value)
{
    const size_t batch = element / LANES, lane = element % LANES;
    family_coefficients(family, 0, batch, slot)[point].lane[lane] = creal(value);
    if (cimag(value) != 0) {
        family_coefficients(family, 1, batch, slot)[point].lane[lane] = cimag(value);
        family->is_complex[batch] = true;
    }
}

/* The bytes of scratch space that either function below needs. */
size_t family_scratch_bytes(const Family *family);

/* A batch's part of A0 w[0] + ... + A4 w[4], one Lanes for each shape function. A NULL w[j] counts
 * as zero. */
void family_apply(const Family *family, size_t batch, const cplx *const w[MAX_POWER + 1],
                  void *scratch, Lanes *part);

/* Adds such a part to a vector. */
void family_scatter(const Family *family, size_t batch, const Lanes *part, cplx *sum);

/* An element's part of factor[0] A0 + ... + factor[4] A4, by columns, over its linked functions. */
void family_matrix(const Family *family, size_t element, const cplx factor[MAX_POWER + 1],
                   void *scratch, cplx *matrix);

#endif
