/* Spectra shaped like a waveguide's. The bounds on the steps guard against crawling. */
#include "base/random.h"
#include "support/spectrum.h"
#include "support/test.h"

#include <string.h>

enum { SIZE = 600 };

static EigenRequest guide_request(size_t count)
{
    EigenRequest request = request_near(17, count);
    request.corners = guide_region;
    request.corner_count = LENGTH(guide_region);
    return request;
}

static void check_guide(size_t modes, size_t copies, size_t count, double most_steps)
{
    for (unsigned seed = 0; seed < 2; seed++) {
        test_context("%zu modes, %zu copies, count %zu, seed %u", modes, copies, count, seed);
        Pool pool = {0};
        const Spectrum *guide = spectrum_of_guide(&pool, SIZE, modes, copies, seed);
        REQUIRE(guide);
        const EigenRequest request = guide_request(count);
        EigenResult result;
        Error error;
        REQUIRE_OK(eigen_solve(&guide->polynomial, &request, &test_run, &pool, &result, &error),
                   error);
        check_eigenvalues(&request, &result, guide->roots, 4 * SIZE, 1e-13, 0);
        if (count == 0 || count > modes * copies)
            CHECK(result.count == modes * copies && isinf(result.reach));
        CHECK(result.factorisations == 1);
        CHECK_AT_MOST((double)result.steps, most_steps);
        pool_release(&pool);
    }
}

TEST(the_ten_nearest_simple_modes_are_found)
{
    check_guide(20, 1, 10, 75);
}

TEST(both_copies_of_double_modes_are_found)
{
    check_guide(12, 2, 10, 85);
}

TEST(every_copy_of_fivefold_modes_is_found)
{
    check_guide(3, 5, 0, 160);
}

TEST(a_region_with_fewer_modes_than_asked_for_is_not_crawled_through)
{
    check_guide(3, 2, 10, 70);
    check_guide(0, 1, 10, 25);
}

TEST(the_basis_grows_to_hold_a_hundred_modes)
{
    check_guide(50, 2, 0, 260);
}
