/* The LU of sums of elements. */
#include "sparse/meshes.h"
#include "sparse/residual.h"

/* Analyses the mesh unless that is done, and factors it. */
static Status factor_mesh(TestMesh *mesh, const Run *run, TestLu *lu)
{
    if (!lu->symbolic)
        TRY(lu_analyse_elements(&mesh->pattern, run, &lu->symbolic, &lu->error));
    return lu_factor_elements(lu->symbolic, mesh_element, mesh, run, &lu->numeric, &lu->error);
}

/* Checks both solves, and releases the mesh. */
static LuCounts check_mesh(TestMesh *mesh)
{
    TestLu lu = {0};
    LuCounts counts = {0};
    if (CHECK(factor_mesh(mesh, &test_run, &lu) == SHEETMODE_OK)) {
        const SparseMatrix matrix = mesh_assemble(mesh);
        check_solves(&matrix, lu.numeric);
        counts = lu_counts(lu.numeric);
        CHECK(counts.delayed > 0 || counts.entries == lu_predicted_counts(lu.symbolic).entries);
    }
    test_lu_destroy(&lu);
    pool_release(&mesh->pool);
    return counts;
}

TEST(lu_solves_polar_meshes_of_every_degree)
{
    for (int p = 1; p <= 10; p++) {
        test_context("p = %d", p);
        TestMesh mesh = polar_mesh(1 + 9 / (p * p), 1 + 6 / p, p, 2, false);
        check_mesh(&mesh);
    }
}

TEST(lu_delays_multipliers_whose_diagonal_is_zero)
{
    for (int p = 2; p <= 4; p++) {
        test_context("p = %d", p);
        TestMesh mesh = polar_mesh(3, 2, p, 2, true);
        CHECK(check_mesh(&mesh).delayed > 0);
    }
}

/* Element e holds node e and up to four others nearby, so the mesh may fall into pieces. */
static TestMesh random_mesh(Random *random)
{
    const int nodes = 1 + (int)random_below(random, 120), fields = 1 + (int)random_below(random, 3);
    const size_t reach = 1 + random_below(random, 12), most = 1 + random_below(random, 5);
    TestMesh mesh = mesh_begin((size_t)nodes * (size_t)fields, (size_t)nodes + 1, 15);
    mesh.seed = random_bits(random);
    mesh_new_element(&mesh); /* an empty one */
    for (int e = 0; e < nodes; e++) {
        mesh_new_element(&mesh);
        size_t left = 1 + random_below(random, most);
        for (int node = e; left-- > 0 && node < nodes; node += 1 + (int)random_below(random, reach))
            mesh_add_node(&mesh, node, fields);
    }
    return mesh;
}

TEST(lu_solves_random_meshes)
{
    for (int seed = 0; seed < 200; seed++) {
        test_context("seed %d", seed);
        TestMesh mesh = random_mesh(&(Random){(uint64_t)seed});
        check_mesh(&mesh);
    }
}

TEST(lu_solves_whatever_places_the_elements_claim)
{
    for (int seed = 0; seed < 100; seed++) {
        test_context("seed %d", seed);
        Random random = {(uint64_t)seed};
        TestMesh mesh = seed % 4 ? random_mesh(&random) : polar_mesh(3, 2, 2, 2, true);
        GridPlace *places = POOL_ARRAY(&mesh.pool, GridPlace, mesh.pattern.count);
        REQUIRE(places);
        for (size_t e = 0; e < mesh.pattern.count; e++)
            for (int axis = 0; axis < PLACE_AXES; axis++)
                places[e].along[axis] = (int)random_below(&random, 1 + (size_t)seed % 7);
        mesh.pattern.places = places;
        check_mesh(&mesh);
    }
}

TEST(lu_solves_no_unknowns)
{
    TestMesh mesh = mesh_begin(0, 0, 0);
    CHECK(check_mesh(&mesh).entries == 0);
}

TEST(lu_gives_the_same_bits_on_any_number_of_threads)
{
    TestMesh mesh = polar_mesh(8, 8, 3, 3, true);
    const size_t size = mesh.pattern.size;
    cplx *first = POOL_ARRAY(&mesh.pool, cplx, 2 * size),
         *x = POOL_ARRAY(&mesh.pool, cplx, 2 * size);
    REQUIRE(first && x);
    for (int threads = 1; threads <= 3; threads++) {
        TestLu lu = {0};
        REQUIRE_OK(factor_mesh(&mesh, &(Run){.threads = threads}, &lu), lu.error);
        Random random = {1};
        for (size_t i = 0; i < 2 * size; i++)
            x[i] = random_cplx(&random);
        lu_solve(lu.numeric, false, x);
        lu_solve(lu.numeric, true, x + size);
        if (threads == 1)
            memcpy(first, x, 2 * size * sizeof *x);
        size_t different = 0;
        for (size_t i = 0; i < 2 * size; i++)
            different += x[i] != first[i];
        CHECK(different == 0);
        test_lu_destroy(&lu);
    }
    const SparseMatrix matrix = mesh_assemble(&mesh);
    Random random = {1};
    sparse_multiply_add(&matrix, false, 1, first, memset(x, 0, size * sizeof *x));
    CHECK_CLOSE(x[0], random_cplx(&random), 1e-8);
    pool_release(&mesh.pool);
}

TEST(lu_factors_again_with_new_values_even_after_a_failure)
{
    TestMesh mesh = polar_mesh(4, 3, 2, 2, true);
    TestLu lu = {0};
    for (int round = 0; round < 6; round++) {
        test_context("round %d", round);
        const Run run = {.threads = 1 + round / 4};
        mesh.seed = (uint64_t)round;
        mesh.diagonal = round % 2 ? INFINITY : NAN;
        CHECK(factor_mesh(&mesh, &run, &lu) == SHEETMODE_FAILED);
        CHECK_CONTAINS(lu.error.message, "not finite");
        mesh.diagonal = 0;
        REQUIRE_OK(factor_mesh(&mesh, &run, &lu), lu.error);
        const SparseMatrix matrix = mesh_assemble(&mesh);
        check_solves(&matrix, lu.numeric);
    }
    test_lu_destroy(&lu);
    pool_release(&mesh.pool);
}

TEST(lu_calls_unknowns_in_no_element_singular)
{
    TestMesh mesh = polar_mesh(2, 1, 1, 1, false);
    mesh.pattern.size += 100000;
    TestLu lu = {0};
    CHECK(factor_mesh(&mesh, &test_run, &lu) == SHEETMODE_FAILED);
    CHECK_CONTAINS(lu.error.message, "singular");
    test_lu_destroy(&lu);
    pool_release(&mesh.pool);
}

TEST(lu_refuses_elements_with_repeated_or_unknown_unknowns)
{
    TestMesh mesh = polar_mesh(2, 1, 1, 1, false);
    TestLu lu = {0};
    mesh.unknown[5] = mesh.unknown[4];
    CHECK(factor_mesh(&mesh, &test_run, &lu) == SHEETMODE_BAD_INPUT);
    CHECK_CONTAINS(lu.error.message, "element 1 names unknown 1 twice");
    mesh.unknown[5] = 17;
    CHECK(factor_mesh(&mesh, &test_run, &lu) == SHEETMODE_BAD_INPUT);
    CHECK_CONTAINS(lu.error.message, "unknown 17, but there are 17");
    test_lu_destroy(&lu);
    pool_release(&mesh.pool);
}

static int cancel_when_spent(void *user, const char *stage, double fraction)
{
    CHECK(stage[0] != '\0' && fraction >= 0 && fraction <= 1);
    int *reports_left = user;
    return (*reports_left)-- == 0;
}

TEST(lu_can_be_cancelled_at_every_report)
{
    TestMesh mesh = polar_mesh(4, 3, 2, 2, false);
    Status status = SHEETMODE_CANCELLED;
    int reports = 0;
    for (; status == SHEETMODE_CANCELLED; reports++) {
        int left = reports;
        TestLu lu = {0};
        status = factor_mesh(&mesh, &(Run){1, cancel_when_spent, &left}, &lu);
        CHECK(status == (left < 0 ? SHEETMODE_CANCELLED : SHEETMODE_OK));
        test_lu_destroy(&lu);
    }
    CHECK(reports > 10);
    pool_release(&mesh.pool);
}

/* The entries of L and U for a block of nodes on a grid of nine-point stencils, dissected by
 * straight lines as George did. The flags say which of its sides lie on earlier lines. */
static double straight_fill(int width, int height, int left, int right, int below, int above)
{
    if (width == 0 || height == 0)
        return 0;
    if (width < height)
        return straight_fill(height, width, below, above, left, right);
    const double border = (width + left + right) * (height + below + above) - width * height;
    return height * (height + 2 * border) +
           straight_fill(width / 2, height, left, 1, below, above) +
           straight_fill((width - 1) / 2, height, 1, right, below, above);
}

TEST(lu_fill_on_a_grid_is_near_that_of_straight_dissection)
{
    for (int n = 40; n <= 160; n += 40) {
        test_context("%d cells a side", n);
        TestMesh mesh = polar_mesh(n, 0, 1, 2, false);
        TestLu lu = {0};
        REQUIRE_OK(lu_analyse_elements(&mesh.pattern, &test_run, &lu.symbolic, &lu.error),
                   lu.error);
        const double entries = (double)lu_predicted_counts(lu.symbolic).entries;
        CHECK_CLOSE(entries, 4 * straight_fill(n + 1, n + 1, 0, 0, 0, 0), 0.15);
        const double peak = (double)lu_peak_bytes(lu.symbolic) / (entries * sizeof(cplx));
        CHECK(peak > 1 && peak < 2);
        test_lu_destroy(&lu);
        pool_release(&mesh.pool);
    }
}

TEST(lu_fill_on_a_grid_with_places_is_that_of_straight_dissection)
{
    for (int n = 40; n <= 160; n += 40) {
        test_context("%d cells a side", n);
        TestMesh mesh = polar_mesh(n, 0, 1, 2, false);
        GridPlace *places = POOL_ARRAY(&mesh.pool, GridPlace, mesh.pattern.count);
        REQUIRE(places);
        for (int cell = 0; cell < n * n; cell++)
            places[cell] = (GridPlace){.along = {cell % n, cell / n}};
        mesh.pattern.places = places;
        TestLu lu = {0};
        REQUIRE_OK(lu_analyse_elements(&mesh.pattern, &test_run, &lu.symbolic, &lu.error),
                   lu.error);
        CHECK_CLOSE((double)lu_predicted_counts(lu.symbolic).entries,
                    4 * straight_fill(n + 1, n + 1, 0, 0, 0, 0), 0.1);
        test_lu_destroy(&lu);
        pool_release(&mesh.pool);
    }
}
