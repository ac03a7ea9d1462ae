/* The eigenvalues of a polynomial, in the form of a solve's modes. */
#ifndef IO_EIG_WRITER_H
#define IO_EIG_WRITER_H

#include "io/output.h"
#include "study/eig.h"

void write_eigenvalues(Output *out, const Eigenvalues *result, sheetmode_format format);

#endif
