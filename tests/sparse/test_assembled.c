/* Compressed matrices and their LU. */
#include "sparse/meshes.h"
#include "sparse/residual.h"

typedef struct {
    Pool pool;
    Random random;
    Triplet *triplets;
    size_t count, room;
} Draft;

static void put(Draft *draft, int row, int column, cplx value)
{
    draft->triplets =
        pool_grow(&draft->pool, draft->triplets, &draft->room, draft->count + 1, sizeof(Triplet));
    if (!draft->triplets)
        abort();
    draft->triplets[draft->count++] = (Triplet){row, column, value};
}

static int any_below(Draft *draft, int count)
{
    return (int)random_below(&draft->random, (size_t)count);
}

/* Builds the matrix and starts a new one. */
static SparseMatrix build(Draft *draft, int size)
{
    SparseMatrix matrix;
    if (sparse_from_triplets((size_t)size, draft->triplets, draft->count, &draft->pool, &matrix,
                             NULL))
        abort();
    draft->count = 0;
    return matrix;
}

/* A random permutation matrix, which keeps it nonsingular, plus `extra` entries anywhere. */
static SparseMatrix random_matrix(Draft *draft, int size, int extra)
{
    for (int j = 0; j < size; j++) {
        put(draft, j, j, cexp(I * random_between(&draft->random, 0, 2 * PI)));
        Triplet *other = &draft->triplets[any_below(draft, j + 1)];
        draft->triplets[j].row = other->row;
        other->row = j;
    }
    for (int k = 0; k < extra; k++) {
        const int row = any_below(draft, size), column = any_below(draft, size);
        put(draft, row, column, random_cplx(&draft->random));
    }
    return build(draft, size);
}

static Status factor_matrix(const SparseMatrix *matrix, TestLu *lu)
{
    if (!lu->symbolic)
        TRY(lu_analyse(matrix, &test_run, &lu->symbolic, &lu->error));
    return lu_factor(lu->symbolic, matrix, &test_run, &lu->numeric, &lu->error);
}

static LuCounts check_matrix(const SparseMatrix *matrix)
{
    TestLu lu = {0};
    LuCounts counts = {0};
    if (CHECK(factor_matrix(matrix, &lu) == SHEETMODE_OK)) {
        check_solves(matrix, lu.numeric);
        counts = lu_counts(lu.numeric);
    }
    test_lu_destroy(&lu);
    return counts;
}

static void check_fails(const SparseMatrix *matrix, const char *cause)
{
    TestLu lu = {0};
    CHECK(factor_matrix(matrix, &lu) == SHEETMODE_FAILED);
    CHECK_CONTAINS(lu.error.message, cause);
    test_lu_destroy(&lu);
}

TEST(triplets_are_sorted_and_their_duplicates_summed)
{
    const Triplet triplets[] = {{2, 0, 1}, {0, 2, 2}, {0, 0, 3}, {2, 0, 4 * I}, {2, 2, 0}};
    const size_t start[] = {0, 2, 2, 4};
    const int row[] = {0, 2, 0, 2};
    const cplx value[] = {3, 1 + 4 * I, 2, 0};
    Pool pool = {0};
    SparseMatrix a;
    Error error;
    REQUIRE_OK(sparse_from_triplets(3, triplets, LENGTH(triplets), &pool, &a, &error), error);
    for (size_t k = 0; k < 4; k++)
        CHECK(a.start[k] == start[k] && a.row[k] == row[k] && a.value[k] == value[k]);
    CHECK(sparse_from_triplets(2, triplets, 1, &pool, &a, &error) == SHEETMODE_BAD_INPUT);
    CHECK_CONTAINS(error.message, "(2, 0)");
    pool_release(&pool);
}

TEST(a_combination_of_matrices_multiplies_like_the_dense_sum)
{
    enum { SIZE = 12, TERMS = 3 };
    const cplx weight[TERMS] = {2, -I, 0.5 + I}, alpha = 1 - 2 * I;
    Draft draft = {0};
    SparseMatrix term[TERMS], sum;
    cplx dense[SIZE][SIZE] = {{0}}, x[SIZE];
    for (int t = 0; t < TERMS; t++) {
        term[t] = random_matrix(&draft, SIZE, 20);
        for (int k = 0; k < SIZE + 20; k++)
            dense[draft.triplets[k].row][draft.triplets[k].column] +=
                weight[t] * draft.triplets[k].value;
    }
    REQUIRE(sparse_combine(term, weight, TERMS, &draft.pool, &sum, NULL) == SHEETMODE_OK);
    for (int i = 0; i < SIZE; i++)
        x[i] = random_cplx(&draft.random);
    for (int transposed = 0; transposed < 2; transposed++) {
        cplx y[SIZE];
        sparse_multiply_add(&sum, transposed, alpha, x, memcpy(y, x, sizeof y));
        for (int i = 0; i < SIZE; i++) {
            cplx expected = x[i];
            for (int j = 0; j < SIZE; j++)
                expected += alpha * (transposed ? dense[j][i] : dense[i][j]) * x[j];
            CHECK_CLOSE(y[i], expected, 1e-13);
        }
    }
    pool_release(&draft.pool);
}

TEST(lu_solves_random_matrices_with_empty_diagonals)
{
    size_t delayed = 0;
    for (int seed = 0; seed < 300; seed++) {
        test_context("seed %d", seed);
        Draft draft = {.random = {(uint64_t)seed}};
        const int size = seed < 10 ? seed : 1 + any_below(&draft, 200);
        const SparseMatrix matrix = random_matrix(&draft, size, size * (seed % 7) / 2);
        delayed += check_matrix(&matrix).delayed;
        pool_release(&draft.pool);
    }
    CHECK(delayed > 1000);
}

TEST(lu_counts_a_dense_matrix_as_textbooks_do)
{
    enum { SIZE = 450 };
    for (int real = 0; real <= 1; real++) {
        Draft draft = {0};
        for (int k = 0; k < SIZE * SIZE; k++) {
            const cplx value = random_cplx(&draft.random);
            put(&draft, k % SIZE, k / SIZE, real ? creal(value) : value);
        }
        const SparseMatrix matrix = build(&draft, SIZE);
        const LuCounts counts = check_matrix(&matrix);
        CHECK(counts.entries == (size_t)SIZE * SIZE && counts.delayed == 0);
        CHECK_CLOSE(counts.flops, (real ? 2.0 : 8.0) / 3 * SIZE * SIZE * SIZE, 1e-2);
        pool_release(&draft.pool);
    }
}

TEST(lu_solves_assembled_saddle_points)
{
    for (int p = 1; p <= 4; p++) {
        test_context("p = %d", p);
        TestMesh mesh = polar_mesh(3, 3, p, 2, true);
        const SparseMatrix matrix = mesh_assemble(&mesh);
        check_matrix(&matrix);
        pool_release(&mesh.pool);
    }
}

/* The fill stays linear. Merging small fronts pads a row to a dozen entries or so. */
TEST(lu_keeps_diagonal_banded_and_arrow_matrices_sparse)
{
    enum { SIZE = 10000 };
    for (int shape = 0; shape < 6; shape++) {
        const int band = shape % 2, arrows = shape / 2;
        test_context("band %d, %d dense rows", band, arrows);
        Draft draft = {0};
        for (int j = 0; j < SIZE; j++) {
            put(&draft, j, j, 4);
            put(&draft, j, max_int(j - band, 0), random_cplx(&draft.random));
            for (int i = 0; i < arrows; i++)
                put(&draft, i * 777, j, random_cplx(&draft.random));
        }
        const SparseMatrix matrix = build(&draft, SIZE);
        CHECK_AT_MOST((double)check_matrix(&matrix).entries, (1 + 20 * band + 3 * arrows) * SIZE);
        pool_release(&draft.pool);
    }
}

/* With A = R B C, the solution of A x = R B y is C^-1 y, to the accuracy that B allows. */
TEST(lu_is_accurate_on_badly_scaled_rows_and_columns)
{
    TestMesh mesh = polar_mesh(3, 2, 2, 2, false);
    const SparseMatrix a = mesh_assemble(&mesh);
    cplx *y = POOL_ARRAY(&mesh.pool, cplx, a.size), *x = POOL_ARRAY(&mesh.pool, cplx, a.size);
    double *scale = POOL_ARRAY(&mesh.pool, double, 2 * a.size);
    REQUIRE(x && y && scale);
    Random random = {1};
    for (size_t i = 0; i < 2 * a.size; i++)
        scale[i] = pow(10, random_between(&random, -8, 8));
    for (size_t j = 0; j < a.size; j++) {
        y[j] = cexp(I * (double)j) / scale[a.size + j];
        for (size_t k = a.start[j]; k < a.start[j + 1]; k++)
            a.value[k] *= scale[a.row[k]] * scale[a.size + j];
    }
    sparse_multiply_add(&a, false, 1, y, x);
    TestLu lu = {0};
    REQUIRE_OK(factor_matrix(&a, &lu), lu.error);
    lu_solve(lu.numeric, false, x);
    for (size_t j = 0; j < a.size; j++)
        CHECK_CLOSE(x[j], y[j], 1e-8);
    test_lu_destroy(&lu);
    pool_release(&mesh.pool);
}

TEST(lu_fails_on_a_zero_row_or_column_and_on_any_entry_that_is_not_finite)
{
    for (int seed = 0; seed < 200; seed++) {
        test_context("seed %d", seed);
        Draft draft = {.random = {(uint64_t)seed}};
        const int size = 1 + any_below(&draft, 60), lost = any_below(&draft, size);
        const SparseMatrix a = random_matrix(&draft, size, size * (seed % 3));
        cplx *entry = &a.value[random_below(&draft.random, a.start[size])];
        *entry = seed % 4 < 2 ? cplx_of(1, NAN) : INFINITY;
        check_fails(&a, "not finite");
        *entry = 1;
        for (int j = 0; j < size; j++)
            for (size_t k = a.start[j]; k < a.start[j + 1]; k++)
                a.value[k] *= (seed % 2 ? j : a.row[k]) != lost;
        check_fails(&a, "singular");
        pool_release(&draft.pool);
    }
}

TEST(lu_fails_on_dependent_rows)
{
    Draft draft = {0};
    for (int k = 0; k < 4; k++)
        put(&draft, k % 2, k / 2, (1.0 + k % 2) * (k < 2 ? 1 : I));
    const SparseMatrix matrix = build(&draft, 2);
    check_fails(&matrix, "singular");
    pool_release(&draft.pool);
}

TEST(lu_takes_new_values_but_refuses_another_pattern)
{
    Draft draft = {0};
    const SparseMatrix a = random_matrix(&draft, 50, 0), other = random_matrix(&draft, 50, 0);
    TestLu lu = {0};
    REQUIRE_OK(factor_matrix(&a, &lu), lu.error);
    CHECK(factor_matrix(&other, &lu) == SHEETMODE_BAD_INPUT);
    CHECK(lu_factor_elements(lu.symbolic, mesh_element, NULL, &test_run, &lu.numeric, NULL) ==
          SHEETMODE_BAD_INPUT);
    for (size_t k = 0; k < a.start[a.size]; k++)
        a.value[k] *= (double)k + 1;
    REQUIRE_OK(factor_matrix(&a, &lu), lu.error);
    check_solves(&a, lu.numeric);
    test_lu_destroy(&lu);
    pool_release(&draft.pool);
}
