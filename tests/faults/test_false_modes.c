/* One coarse solve that has false modes as soon as their cure is lost. */
#include "support/solved.h"
#include "support/test.h"

TEST(a_coarse_unfiltered_solve_has_just_the_eleven_modes_of_the_coated_core)
{
    Solved solved = solve_case("data/coated-core.toml", "%s",
                               "domain.radius=0.6 solve.method=quartic solve.estimate=false "
                               "solve.min_eta=3 mesh.order=3 mesh.sectors=16");
    REQUIRE_OK(solved.status, solved.error);
    CHECK_CLOSE((double)solved.solution->mode_count, 11, 0);
    solved_release(&solved);
}
