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

enum { SIDE = 48, LOSSY_LINE = 15 };

/* The cells are real, and the elements after them complex. */
static void lossy_line_element(void *context, size_t element, int thread, cplx *matrix)
{
    mesh_element(context, element, thread, matrix);
    for (int i = 0; element < (size_t)SIDE * SIDE && i < 16; i++)
        matrix[i] = creal(matrix[i]);
}

/* The bytes of an entry, for a grid with a lossy line across it, well off its middle. */
static double bytes_with_lossy_line(bool is_told)
{
    TestMesh mesh = polar_mesh(SIDE, 0, 1, 1, false);
    GridPlace *places = POOL_ARRAY(&mesh.pool, GridPlace, SIDE * (size_t)(SIDE + 1));
    for (int cell = 0; places && cell < SIDE * (SIDE + 1); cell++) {
        const int x = cell % SIDE, y = cell / SIDE;
        places[cell] = (GridPlace){{x, y < SIDE ? y : LOSSY_LINE}, is_told && y < SIDE};
        if (y < SIDE)
            continue;
        mesh_new_element(&mesh);
        for (int end = x; end <= x + 1; end++)
            mesh_add_node(&mesh, LOSSY_LINE * (SIDE + 1) + end, 1);
    }
    mesh.pattern.places = places;
    mesh.diagonal = 2;
    TestLu lu = {0};
    double bytes = NAN;
    if (lu_analyse_elements(&mesh.pattern, &test_run, &lu.symbolic, &lu.error) == SHEETMODE_OK &&
        lu_factor_elements(lu.symbolic, lossy_line_element, &mesh, &test_run, &lu.numeric,
                           &lu.error) == SHEETMODE_OK)
        bytes = (double)lu_counts(lu.numeric).bytes / (double)lu_counts(lu.numeric).entries;
    test_lu_destroy(&lu);
    pool_release(&mesh.pool);
    return bytes;
}

/* With the line as the first separator, only its own 49 x 49 entries are complex, of some 90,000.
 */
TEST(a_lossy_line_is_cut_first_so_that_both_sides_are_real)
{
    CHECK_AT_MOST(bytes_with_lossy_line(true), 8.4);
    CHECK(bytes_with_lossy_line(false) > 10);
}
