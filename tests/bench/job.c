#include "bench/job.h"

#include "base/random.h"

#include <stdarg.h>
#include <stdlib.h>

_Noreturn void job_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(EXIT_FAILURE);
}

void job_check(Status status, const Error *error)
{
    if (status != SHEETMODE_OK)
        job_fail("%s", error->message);
}

void *job_take(Pool *pool, size_t count, size_t size)
{
    void *block = pool_take(pool, count, size);
    if (!block)
        job_fail("out of memory");
    return block;
}

FILE *matrices_open(const char *mode)
{
    FILE *file = fopen(MATRIX_FILE, mode);
    if (!file)
        job_fail("cannot open %s", MATRIX_FILE);
    return file;
}

void matrices_write(FILE *file, const SparseMatrix *matrix)
{
    const size_t entries = matrix->start[matrix->size];
    fwrite(&matrix->size, sizeof matrix->size, 1, file);
    fwrite(matrix->start, sizeof *matrix->start, matrix->size + 1, file);
    fwrite(matrix->row, sizeof *matrix->row, entries, file);
    fwrite(matrix->value, sizeof *matrix->value, entries, file);
    if (fflush(file) != 0 || ferror(file))
        job_fail("cannot write %s; is the disk full?", MATRIX_FILE);
}

static void *read_array(FILE *file, Pool *pool, size_t count, size_t size)
{
    void *array = job_take(pool, count, size);
    if (fread(array, size, count, file) != count)
        job_fail("%s is cut short", MATRIX_FILE);
    return array;
}

bool matrices_read(FILE *file, Pool *pool, SparseMatrix *matrix)
{
    if (fread(&matrix->size, sizeof matrix->size, 1, file) != 1)
        return false;
    matrix->start = read_array(file, pool, matrix->size + 1, sizeof *matrix->start);
    matrix->row = read_array(file, pool, matrix->start[matrix->size], sizeof *matrix->row);
    matrix->value = read_array(file, pool, matrix->start[matrix->size], sizeof *matrix->value);
    return true;
}

SparseMatrix matrices_at(double shift, Pool *pool)
{
    Pool scratch = {0};
    SparseMatrix terms[MOST_TERMS], sum;
    FILE *file = matrices_open("rb");
    size_t count = 0;
    while (count < MOST_TERMS && matrices_read(file, &scratch, &terms[count]))
        count++;
    fclose(file);
    if (count == 0)
        job_fail("%s is empty", MATRIX_FILE);
    cplx powers[MOST_TERMS] = {1};
    for (size_t j = 1; j < MOST_TERMS; j++)
        powers[j] = shift * powers[j - 1];
    Error error;
    job_check(sparse_combine(terms, powers, count, pool, &sum, &error), &error);
    pool_release(&scratch);
    return sum;
}

cplx *random_vector(size_t size, Pool *pool)
{
    Random random = {1};
    cplx *vector = job_take(pool, size, sizeof *vector);
    for (size_t i = 0; i < size; i++)
        vector[i] = random_cplx(&random);
    return vector;
}

static double length(const cplx *x, size_t size)
{
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += abs_squared(x[i]);
    return sqrt(sum);
}

static double norm(const SparseMatrix *matrix)
{
    return length(matrix->value, matrix->start[matrix->size]) / sqrt((double)matrix->size);
}

double solve_error(const SparseMatrix *matrix, const cplx *x, const cplx *b)
{
    const size_t size = matrix->size;
    Pool pool = {0};
    cplx *residual = job_take(&pool, size, sizeof *residual);
    for (size_t i = 0; i < size; i++)
        residual[i] = -b[i];
    sparse_multiply_add(matrix, false, 1, x, residual);
    const double error =
        length(residual, size) / (norm(matrix) * length(x, size) + length(b, size));
    pool_release(&pool);
    return error;
}

static double backward_error(const Eigenpair *pairs, size_t count)
{
    Pool pool = {0}, term_pool = {0};
    FILE *file = matrices_open("rb");
    double *scales = job_take(&pool, count, sizeof *scales), worst = 0;
    cplx *residuals = NULL;
    size_t size = 0;
    SparseMatrix term;
    for (cplx *powers = job_take(&pool, count, sizeof *powers);
         matrices_read(file, &term_pool, &term); pool_release(&term_pool)) {
        const double term_norm = norm(&term);
        const bool is_first = !residuals;
        size = term.size;
        if (is_first)
            residuals = job_take(&pool, count * size, sizeof *residuals);
        for (size_t i = 0; i < count; i++) {
            powers[i] = is_first ? 1 : powers[i] * pairs[i].value;
            sparse_multiply_add(&term, false, powers[i], pairs[i].vector, residuals + i * size);
            scales[i] += cabs(powers[i]) * term_norm * length(pairs[i].vector, size);
        }
    }
    fclose(file);
    for (size_t i = 0; i < count; i++) {
        const double error = length(residuals + i * size, size) / scales[i];
        if (!isfinite(error))
            job_fail("eigenvector %zu is zero or not finite", i + 1);
        worst = fmax(worst, error);
    }
    pool_release(&pool);
    return worst;
}

void print_pairs(const Eigenpair *pairs, size_t count)
{
    printf("\"modes\": [");
    for (size_t i = 0; i < count; i++)
        printf("%s{\"k\": {\"re\": %.17g, \"im\": %.17g}}", i ? ", " : "", creal(pairs[i].value),
               cimag(pairs[i].value));
    printf("], \"error\": %g", backward_error(pairs, count));
}

void print_lu(size_t size, LuCost cost)
{
    if (!(cost.error < 1e-8))
        job_fail("the LU's solve has the backward error %g", cost.error);
    printf("{\"unknowns\": %zu, \"entries\": %.0f, \"error\": %g, \"seconds\": {\"analyse\": %g, "
           "\"factor\": %g, \"solve\": %g, \"total\": %g}}\n",
           size, cost.entries, cost.error, cost.analyse, cost.factor, cost.solve,
           cost.analyse + cost.factor);
}
