#include "base/random.h"
#include "support/test.h"
#include "waveguide/graphene.h"

typedef struct {
    double frequency_thz, fermi_ev, temperature_k, tau_ps, re, im;
} Row;

static void check_rows(const Row *rows, size_t count, double tolerance)
{
    for (const Row *row = rows; row < rows + count; row++)
        for (int sign = -1; sign <= 1; sign += 2) {
            test_context("%g THz, %g eV, %g K", row->frequency_thz, sign * row->fermi_ev,
                         row->temperature_k);
            CHECK_CLOSE(graphene_conductivity(row->frequency_thz, sign * row->fermi_ev,
                                              row->temperature_k, row->tau_ps),
                        cplx_of(row->re, row->im), tolerance);
        }
}

TEST(graphene_has_the_reference_conductivities)
{
    static const Row rows[] = {{30, 0.5, 300, 0.5, 0.00124798328, 0.11578228182},
                               {3, 0.2, 77, 1, 0.02489239638, 0.46875611258},
                               {100, 0.1, 300, 0.1, 0.02267598476, -0.00143952937},
                               {193.4, 0.4, 300, 0.1, 0.01156483240, -0.01135288117}};
    check_rows(rows, LENGTH(rows), 1e-9);
}

/* The Kubo integral in its usual form and SI units, by mpmath with 30 digits. The rounded alpha and
 * Z0 of CODATA 2018 agree to 3e-12. */
TEST(graphene_matches_direct_integration_when_cold_hot_undoped_and_at_the_interband_edge)
{
    static const Row rows[] = {
        {193.4, 0.4, 4, 0.1, 0.0102432129122182, -0.0427864645189103},
        {193.4, 0.4, 0.01, 0.1, 0.00012012059051686, -0.0525303776243244},
        {193.4, 0.3999, 1, 1, 0.012737602143804, -0.052914014910365},
        {193.4, 0.41, 30, 0.1, 0.000578200962776778, -0.0180140172981552},
        {30, 0.5, 0.1, 0.5, 0.0012479822765215, 0.115799415000383},
        {1, 0, 300, 1, 0.0401795733647624, 0.244358725363612},
        {0.01, 0.02, 300, 10, 12.5950562562475, 7.91365793133028},
        {500, 0, 2, 0.05, 0.0229253306922931, -1.36925570395944e-10},
        {60, -0.1, 2000, 0.02, 0.0112349100483971, 0.0202958207372781},
        {10, 0.05, 30, 2, 0.00028108179072758, 0.0287839337159116},
    };
    check_rows(rows, LENGTH(rows), 1e-11);
}

TEST(graphene_tends_to_its_conductivity_at_zero_temperature)
{
    static const double temperatures[] = {1e-5, 1e-12, 1e-60, 1e-300};
    Random random = {4};
    for (int trial = 0; trial < 100; trial++) {
        const double frequency = random_between(&random, 1, 400);
        const double fermi = random_between(&random, -0.8, 0.8);
        for (size_t i = 0; i < LENGTH(temperatures); i++)
            CHECK_CLOSE(graphene_conductivity(frequency, fermi, temperatures[i], 0.3),
                        graphene_conductivity(frequency, fermi, 0, 0.3), 1e-10);
    }
    /* Undoped graphene absorbs pi alpha = 2.29% of the light. */
    CHECK_CLOSE(graphene_conductivity(200, 0, 0, 1), PI / 137.035999084, 1e-11);
}
