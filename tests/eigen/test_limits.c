/* Degenerate polynomials, bad requests, and failing callbacks. */
#include "base/random.h"
#include "support/spectrum.h"
#include "support/test.h"

/* A quadratic whose first `special` rows have the roots 2 and -3, and the others `rest` twice. */
static Spectrum *two_kinds(Pool *pool, size_t size, size_t special, cplx rest)
{
    cplx *roots = POOL_ARRAY(pool, cplx, 2 * size);
    for (size_t i = 0; roots && i < 2 * size; i++)
        roots[i] = i / 2 >= special ? rest : i % 2 == 0 ? 2 : -3;
    return roots ? spectrum_create(pool, size, 2, roots) : NULL;
}

TEST(a_huge_tie_is_cut_short_and_the_reach_says_so)
{
    Pool pool = {0};
    const Spectrum *spectrum = two_kinds(&pool, 500, 500, 0);
    REQUIRE(spectrum);
    const EigenRequest request = request_near(1.5, 5);
    EigenResult result;
    Error error;
    REQUIRE_OK(eigen_solve(&spectrum->polynomial, &request, &test_run, &pool, &result, &error),
               error);
    check_eigenvalues(&request, &result, spectrum->roots, 1000, 1e-13, 0);
    CHECK(result.count < 50 && result.reach < 0.5);
    pool_release(&pool);
}

SLOW_TEST(all_copies_of_a_huge_cluster_are_not_pursued_for_ever)
{
    Pool pool = {0};
    const Spectrum *spectrum = two_kinds(&pool, 500, 500, 0);
    REQUIRE(spectrum);
    const cplx corners[] = {1 - I, 3, 1 + I};
    EigenRequest request = request_near(1.5, 0);
    request.corners = corners;
    request.corner_count = LENGTH(corners);
    EigenResult result;
    Error error;
    REQUIRE_OK(eigen_solve(&spectrum->polynomial, &request, &test_run, &pool, &result, &error),
               error);
    REQUIRE(!result.converged && result.count >= 100 && result.count < 500);
    CHECK_CLOSE(result.pairs[result.count - 1].value, 2, 1e-13);
    pool_release(&pool);
}

TEST(a_large_polynomial_with_few_finite_eigenvalues_gives_just_those)
{
    for (size_t trial = 0; trial < 8; trial++) {
        test_context("trial %zu", trial);
        Pool pool = {0};
        const Spectrum *spectrum = two_kinds(&pool, 2000, trial / 2, INFINITY);
        REQUIRE(spectrum);
        EigenRequest request = request_near(1, 10);
        request.certify = trial % 2 == 0;
        EigenResult result;
        Error error;
        REQUIRE_OK(eigen_solve(&spectrum->polynomial, &request, &test_run, &pool, &result, &error),
                   error);
        check_eigenvalues(&request, &result, spectrum->roots, 4000, 1e-13, 0);
        CHECK(result.count == trial / 2 * 2);
        CHECK_AT_MOST((double)result.steps, 60);
        pool_release(&pool);
    }
}

/* Seen from the centre of a circle of eigenvalues, no polynomial of low degree tells them apart. */
SLOW_TEST(a_hopeless_search_gives_up_and_says_so)
{
    const size_t size = 1500;
    Pool pool = {0};
    cplx *roots = POOL_ARRAY(&pool, cplx, size);
    REQUIRE(roots);
    for (size_t i = 0; i < size; i++)
        roots[i] = 3 + cexp(2 * PI * I * (double)i / (double)size);
    const Spectrum *spectrum = spectrum_create(&pool, size, 1, roots);
    REQUIRE(spectrum);
    const EigenRequest request = request_near(3, 2);
    EigenResult result;
    Error error;
    REQUIRE_OK(eigen_solve(&spectrum->polynomial, &request, &test_run, &pool, &result, &error),
               error);
    CHECK(!result.converged && result.reach == 0);
    CHECK_AT_MOST((double)result.steps, 1100);
    pool_release(&pool);
}

static void check_failure(const Polynomial *polynomial, EigenRequest request, const Run *run,
                          Status expected, const char *cause)
{
    Pool pool = {0};
    EigenResult result;
    Error error = {0};
    test_context("%s", cause);
    CHECK(eigen_solve(polynomial, &request, run, &pool, &result, &error) == expected);
    CHECK_CONTAINS(error.message, cause);
    pool_release(&pool);
}

TEST(bad_requests_are_refused_with_their_cause)
{
    const Mobius map = {1, -1, 1, 1};
    const cplx clockwise[] = {0, I, 1}, dented[] = {0, 2, 0.5 + 0.5 * I, 2 * I}, flat[] = {0, 1, 2};
    const struct {
        EigenRequest request;
        const char *cause;
    } cases[] = {
        {{.mobius = {0, 1, 1, 0}, .count = 1}, "finite shift"},
        {{.mobius = {1, 2, 3, 6}, .count = 1}, "degenerate"},
        {{.mobius = {1, 2, NAN, 6}, .count = 1}, "degenerate"},
        {{.mobius = map, .count = 1, .target = NAN}, "target"},
        {{.mobius = map}, "bounded region"},
        {{.mobius = map, .count = 1, .tolerance = -1}, "tolerance"},
        {{.mobius = map, .corners = clockwise, .corner_count = 3}, "anticlockwise"},
        {{.mobius = map, .corners = dented, .corner_count = 4}, "convex"},
        {{.mobius = map, .corners = flat, .corner_count = 3}, "polygon"},
        {{.mobius = map, .corners = flat, .corner_count = 1}, "polygon"},
    };
    Pool pool = {0};
    const Spectrum *spectrum = two_kinds(&pool, 3, 3, 0);
    REQUIRE(spectrum);
    for (size_t i = 0; i < LENGTH(cases); i++)
        check_failure(&spectrum->polynomial, cases[i].request, &test_run, SHEETMODE_BAD_INPUT,
                      cases[i].cause);
    pool_release(&pool);
}

static void solve_to_nan(void *context, cplx *x)
{
    (void)context;
    x[1] = NAN;
}

static int cancel(void *user, const char *stage, double fraction)
{
    (void)user;
    return stage && fraction > 0;
}

TEST(failures_of_the_callbacks_end_the_solve_with_their_cause)
{
    Pool pool = {0};
    Spectrum *spectrum = two_kinds(&pool, 3, 3, 0);
    REQUIRE(spectrum);
    const EigenRequest request = request_near(1, 2);
    const Run cancelling = {.threads = 1, .progress = cancel};
    check_failure(&spectrum->polynomial, request, &cancelling, SHEETMODE_CANCELLED, "cancelled");
    spectrum->polynomial.solve = solve_to_nan;
    check_failure(&spectrum->polynomial, request, &test_run, SHEETMODE_FAILED, "not finite");
    spectrum->coefficients[0] = spectrum->coefficients[1] = spectrum->coefficients[2] = 0;
    check_failure(&spectrum->polynomial, request, &test_run, SHEETMODE_FAILED,
                  "singular for all k");
    spectrum->coefficients[1] = NAN;
    check_failure(&spectrum->polynomial, request, &test_run, SHEETMODE_FAILED, "A1");
    pool_release(&pool);
}
