/* Matrices that are real in whole or in part, whose real fronts are stored at half the size. */
#include "sparse/meshes.h"
#include "sparse/residual.h"

/* Random entries of unlike sizes, which are real unless their row is `first_complex` or later. */
static SparseMatrix partly_real(TestMesh *mesh, int first_complex)
{
    const SparseMatrix matrix = mesh_assemble(mesh);
    for (size_t k = 0; k < matrix.start[matrix.size]; k++) {
        matrix.value[k] *= 1 + matrix.row[k] % 7;
        if (matrix.row[k] < first_complex)
            matrix.value[k] = creal(matrix.value[k]);
    }
    return matrix;
}

/* Checks the plain and the transposed solve, and returns the bytes of an entry. */
static double check_factors(const SparseMatrix *matrix, int threads)
{
    const Run run = {.threads = threads};
    TestLu lu = {0};
    double bytes = NAN;
    if (lu_analyse(matrix, &run, &lu.symbolic, &lu.error) == SHEETMODE_OK &&
        lu_factor(lu.symbolic, matrix, &run, &lu.numeric, &lu.error) == SHEETMODE_OK) {
        check_solves(matrix, lu.numeric);
        bytes = (double)lu_counts(lu.numeric).bytes / (double)lu_counts(lu.numeric).entries;
    }
    test_lu_destroy(&lu);
    return bytes;
}

TEST(only_fronts_that_a_complex_entry_reaches_are_stored_as_complex)
{
    for (int p = 1; p <= 7; p += 2) {
        TestMesh mesh = polar_mesh(2, 3, p, 2, p == 3);
        const int size = (int)mesh.pattern.size, threads = 1 + p / 2 % 2;
        const SparseMatrix real = partly_real(&mesh, size), mixed = partly_real(&mesh, size - 3);
        const SparseMatrix lossy = partly_real(&mesh, 0);
        CHECK(check_factors(&real, threads) == 8);
        CHECK(check_factors(&lossy, threads) == 16);
        const double bytes = check_factors(&mixed, threads);
        CHECK(bytes > 8 && bytes < 16);
        pool_release(&mesh.pool);
    }
}

TEST(the_factors_of_a_transpose_solve_with_the_transpose)
{
    const Run run = {.threads = 1};
    TestMesh mesh = polar_mesh(2, 2, 3, 2, true);
    const SparseMatrix matrix = partly_real(&mesh, (int)mesh.pattern.size / 2);
    cplx *x = POOL_ARRAY(&mesh.pool, cplx, matrix.size),
         *b = POOL_ARRAY(&mesh.pool, cplx, matrix.size);
    TestLu lu = {0};
    const bool factored =
        x && b && lu_analyse(&matrix, &run, &lu.symbolic, &lu.error) == SHEETMODE_OK &&
        lu_factor_transpose(lu.symbolic, &matrix, &run, &lu.numeric, &lu.error) == SHEETMODE_OK;
    CHECK(factored);
    Random random = {3};
    for (int transposed = 0; factored && transposed < 2; transposed++) {
        for (size_t i = 0; i < matrix.size; i++) {
            x[i] = random_cplx(&random);
            b[i] = 0;
        }
        sparse_multiply_add(&matrix, !transposed, 1, x, b);
        lu_solve(lu.numeric, transposed, b);
        for (size_t i = 0; i < matrix.size; i++)
            CHECK_AT_MOST(cabs(b[i] - x[i]), 1e-9);
    }
    test_lu_destroy(&lu);
    pool_release(&mesh.pool);
}
