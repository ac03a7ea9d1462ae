/* Legendre polynomials on [-1, 1], and the quadrature rules at their zeros. */
#ifndef BASE_LEGENDRE_H
#define BASE_LEGENDRE_H

/* The most points that a rule may have. */
enum { MAX_POINTS = 16 };

typedef struct {
    int count;
    double point[MAX_POINTS]; /* rising */
    double weight[MAX_POINTS];
} Rule;

/* values[j] = P_j(x) for j = 0 .. degree. */
void legendre_values(int degree, double x, double *values);

/* Gauss's rule, exact up to degree 2 count - 1. */
Rule gauss_rule(int count);

/* The Gauss-Lobatto rule: it includes both ends, and is exact up to degree 2 count - 3. */
Rule lobatto_rule(int count);

/* The single point x, with weight 1. */
Rule point_rule(double x);

#endif
