/* solve --verify, and the commands on guides without layers. */
#include "support/command.h"
#include "support/folder.h"
#include "support/json.h"
#include "support/test.h"

#include <string.h>
#include <unistd.h>

#define QUICK " --threads 1 --set solve.tolerance=1e-4"
#define HADLEY "data/hadley.toml" QUICK
#define HADLEY_K 2.65679692

TEST(every_method_agrees_on_a_coated_tube)
{
    const Transcript *run =
        command("solve data/tube.toml --verify --json --set 'solve.range=[9,10]'" QUICK);
    CHECK(run->status == 0 && json_is(json_find(run->out, "verdict"), "\"pass\""));
    CHECK(json_is(json_find(run->out, "method"), "\"quartic\""));
    CHECK(json_is(json_find(run->out, "results.1.method"), "\"bessel\""));
    CHECK(json_is(json_find(run->out, "results.2.method"), "\"edge\""));
    CHECK_CLOSE(json_as_complex(json_find(run->out, "modes.0.k")), 9.44390418 + 0.10372892 * I,
                1e-4);
    CHECK(json_is(json_find(run->out, "comparison.0.finding"), "\"agrees\""));
}

TEST(a_verification_says_when_it_has_no_second_opinion_or_no_errors)
{
    const Transcript *run = command("solve --verify " HADLEY);
    CHECK(run->status == 0);
    CHECK_CONTAINS(run->err, "no second opinion");
    CHECK_CONTAINS(run->out, "Verification: unchecked");
    run = command("solve --verify --set solve.estimate=false --set mesh.order=2 data/tube.toml");
    CHECK(run->status == 2 && !run->out[0]);
    CHECK_CONTAINS(run->err, "estimate = false");
    CHECK(command("solve --verify --method edge,bessel data/tube.toml")->status == 2);
}

/* Eight cells around cannot carry the higher azimuthal orders, which the Bessel method finds. */
SLOW_TEST(a_verification_fails_on_a_mesh_that_loses_modes)
{
    const Transcript *run =
        command("solve data/paper/table1.toml --verify --csv --threads 1 --set solve.count=13 "
                "--set mesh.order=1 --set mesh.sectors=8");
    CHECK(run->status == 3);
    CHECK_CONTAINS(run->err, "the methods disagree");
    CHECK_CONTAINS(run->out, "difference,allowed,finding,title\n");
}

TEST(a_planar_result_has_regions_and_a_te_fraction_but_no_azimuthal_order)
{
    const Transcript *run = command("solve " HADLEY " --json --out %s", folder_fresh());
    CHECK(run->status == 0);
    CHECK(json_is(json_find(run->out, "modes.0.m"), "null"));
    CHECK(json_is(json_find(run->out, "mesh.sectors"), "null"));
    CHECK(json_is(json_find(run->out, "mesh.radius"), "null"));
    CHECK(json_is(json_find(run->out, "regions.0"), "\"box 1\""));
    CHECK(json_is(json_find(run->out, "regions.1"), "\"background\""));
    CHECK(json_as_number(json_find(run->out, "modes.0.te_fraction")) >
          0.9); /* E meets the electric walls */
    CHECK(access(folder_path("mode-01-et.svg"), R_OK) == 0);
    run = command("solve " HADLEY);
    CHECK_CONTAINS(run->out, " TE ");
    CHECK(!strstr(run->out, " m ") && !strstr(run->out, "sectors"));
}

SLOW_TEST(a_planar_guide_converges_in_the_order_and_has_no_radius_to_vary)
{
    const Transcript *run = command("converge data/hadley.toml --threads 1 --values 2,4 --json");
    CHECK(run->status == 0 && json_is(json_find(run->out, "held.radius"), "null"));
    CHECK_CLOSE(json_as_complex(json_find(run->out, "steps.1.modes.0.k")), HADLEY_K, 1e-4);
    CHECK(json_as_number(json_find(run->out, "steps.1.modes.0.rate")) > 1);
    CHECK_CONTAINS(command("converge " HADLEY " --over radius")->err, "only a guide of layers");
    CHECK_CONTAINS(command("converge " HADLEY " --over pml")->err, "no PML");
}

TEST(the_exported_matrices_of_edge_elements_have_the_mode)
{
    const char *folder = folder_fresh();
    CHECK(command("export data/hadley.toml --threads 1 --set mesh.order=3 --out %s", folder)
              ->status == 0);
    CHECK(folder_file_count() == 3);
    const Transcript *run =
        command("eig %s/A?.mtx --target 2.7 --count 1 --json --threads 1", folder);
    CHECK_CLOSE(json_as_complex(json_find(run->out, "modes.0.k")), HADLEY_K, 1e-3);
}

/* Pauli blocking sets in at half the photon energy, 0.4 eV, over a few kT. */
SLOW_TEST(the_modulator_turns_clear_as_the_fermi_level_passes_half_the_photon_energy)
{
    double loss[3];
    for (int i = 0; i < 3; i++) {
        const Transcript *run =
            command("solve data/modulator.toml --json --threads 1 --set fermi=0.%d "
                    "--set 'domain.x=[0, 400]' --set domain.left=pec",
                    2 * i + 2);
        CHECK(run->status == 0);
        loss[i] = json_as_number(json_find(run->out, "modes.0.loss_db_per_um"));
    }
    CHECK(loss[0] > 0.03 && loss[0] < 0.2);
    CHECK_CLOSE(loss[1], loss[0] / 2, 0.05);
    CHECK(loss[2] > 0 && loss[2] < loss[0] / 20);
}
