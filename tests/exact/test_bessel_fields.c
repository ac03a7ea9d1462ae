/* The fields of the Bessel method obey Maxwell's equations and the conventions of solution.h. */
#include "shells.h"

static const Stack GUIDES[] = {
    {{{2 + 0.02 * I, 1.5 + 0.01 * I, 0.2, SIGMA, 0.7 * SIGMA},
      {4, 1, 0.3, SIGMA, SIGMA},
      {1.2 + 0.01 * I, 1, 0, 0, 0}}},
    {{{4, 1, 2.5, 0, 0}, {1, 1, 0, 0, 0}}},
    {{{1, 1, 0.3, 0, SIGMA}, {1, 1, 0, 0, 0}}},                /* backward waves without E_z */
    {{{4, 1, 2.5, 0, 0}, {1, 1, 3.3, 0, 0}, {4, 1, 0, 0, 0}}}, /* leaky */
};
enum { BOUND_GUIDES = 3 };

typedef struct {
    cplx of[FIELD_COMPONENTS];
} Field;

typedef struct {
    Concentric guide;
    const Solution *solution;
    size_t index;
} Probe;

static Field field_at(const Probe *probe, cplx point)
{
    const FieldSource *source = &probe->solution->fields;
    Field field = {{0}};
    if (source->at(source->context, probe->index, creal(point), cimag(point), field.of, NULL))
        field.of[FIELD_EZ] = NAN;
    return field;
}

static double size_of(Field field)
{
    double sum = 0;
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        sum += abs_squared(field.of[c]);
    return sqrt(sum);
}

static void for_each_mode(size_t guides, void (*check)(const Probe *))
{
    for (size_t g = 0; g < guides; g++) {
        Trial trial;
        REQUIRE_OK(trial_solve(&trial, &GUIDES[g], range_request(1.15, 24)), trial.error);
        CHECK(trial.solution->mode_count > 3);
        for (size_t i = 0; i < trial.solution->mode_count; i++) {
            test_context("guide %zu, mode %zu", g, i);
            check(&(Probe){stack_concentric(&GUIDES[g]), trial.solution, i});
        }
        solution_destroy(trial.solution);
    }
}

/* By differences of fourth order. */
static Field derivative(const Probe *probe, cplx point, cplx direction)
{
    const double h = 1e-4, weights[] = {1, -8, 0, 8, -1};
    Field result = {{0}};
    for (int j = 0; j < 5; j++) {
        const Field field = field_at(probe, point + (j - 2) * h * direction);
        for (int c = 0; c < FIELD_COMPONENTS; c++)
            result.of[c] += weights[j] * field.of[c] / (12 * h);
    }
    return result;
}

/* curl E = i mu H and curl H = -i eps E, at the origin and in every region. */
static void check_maxwell(const Probe *probe)
{
    const cplx ik = I * probe->solution->modes[probe->index].k;
    const Shell *shells = probe->guide.shells;
    const double scale = cabs(ik) * size_of(field_at(probe, shells[0].radius * cexp(0.3 * I)));
    for (size_t place = 0; place <= probe->guide.circles + 1; place++) {
        const size_t l = place > 0 ? place - 1 : 0;
        const double rho = place == 0 ? 0
                           : l == 0   ? 0.8 * shells[0].radius
                                      : 1.1 * shells[l - 1].radius;
        const cplx point = rho * cexp(2.1 * I);
        const Field f = field_at(probe, point);
        const Field dx = derivative(probe, point, 1), dy = derivative(probe, point, I);
        for (int x = FIELD_EX; x <= FIELD_HX; x += 3) {
            const cplx curl[] = {dy.of[x + 2] - ik * f.of[x + 1], ik * f.of[x] - dx.of[x + 2],
                                 dx.of[x + 1] - dy.of[x]};
            const cplx factor = x == FIELD_EX ? I * shells[l].mu : -I * shells[l].eps;
            for (int c = 0; c < 3; c++)
                CHECK_AT_MOST(cabs(curl[c] - factor * f.of[FIELD_HX - x + c]), 1e-8 * scale);
        }
    }
}

TEST(bessel_fields_obey_maxwells_equations)
{
    for_each_mode(LENGTH(GUIDES), check_maxwell);
}

static cplx tangential(Field field, int x, cplx normal)
{
    return field.of[x + 1] * creal(normal) - field.of[x] * cimag(normal);
}

static void check_jumps(const Probe *probe)
{
    const cplx normal = cexp(-0.9 * I);
    for (size_t l = 0; l < probe->guide.circles; l++) {
        const Shell *shell = &probe->guide.shells[l];
        const Field in = field_at(probe, shell->radius * (1 - 1e-14) * normal);
        const Field out = field_at(probe, shell->radius * (1 + 1e-14) * normal);
        const cplx e_t = tangential(in, FIELD_EX, normal), e_z = in.of[FIELD_EZ];
        const cplx h_t_jump = tangential(out, FIELD_HX, normal) - tangential(in, FIELD_HX, normal);
        const double bound = 1e-11 * size_of(in);
        CHECK_AT_MOST(cabs(out.of[FIELD_EZ] - e_z), bound);
        CHECK_AT_MOST(cabs(tangential(out, FIELD_EX, normal) - e_t), bound);
        CHECK_AT_MOST(cabs(h_t_jump - shell->sigma_z * e_z), bound);
        CHECK_AT_MOST(cabs(out.of[FIELD_HZ] - in.of[FIELD_HZ] + shell->sigma_t * e_t), bound);
    }
}

TEST(bessel_fields_obey_the_jump_conditions)
{
    for_each_mode(LENGTH(GUIDES), check_jumps);
}

typedef struct {
    double power, e_squared, e_fourth;
} Sums;

/* Over a ring, by two-point Gauss rules in rho and the trapezoidal rule in theta. */
static void add_ring(const Probe *probe, double inner, double outer, Sums *sums)
{
    const int panels = 40, angles = 2 * probe->solution->modes[probe->index].azimuthal_order + 1;
    const double width = (outer - inner) / panels;
    for (int panel = 0; panel < panels; panel++)
        for (int point = 0; point < 2 * angles; point++) {
            const double rho = inner + width * (panel + 0.5 + (point % 2 - 0.5) / sqrt(3));
            const double area = PI * rho * width / angles;
            const Field f = field_at(probe, rho * cexp(2 * PI * I * point / angles));
            const double e2 = abs_squared(f.of[0]) + abs_squared(f.of[1]) + abs_squared(f.of[2]);
            sums->power += area / 2 *
                           creal(f.of[FIELD_EX] * conj(f.of[FIELD_HY]) -
                                 f.of[FIELD_EY] * conj(f.of[FIELD_HX]));
            sums->e_squared += area * e2;
            sums->e_fourth += area * e2 * e2;
        }
}

static void check_integrals(const Probe *probe)
{
    const Mode *mode = &probe->solution->modes[probe->index];
    const double sign = cimag(mode->k) < 0 ? -1 : 1;
    Sums sums = {0};
    double inner = 0;
    for (size_t l = 0; l <= probe->guide.circles; l++) {
        const double before = sums.power;
        for (int piece = 0; piece < (l < probe->guide.circles ? 1 : 4); piece++) {
            const double outer =
                l < probe->guide.circles ? probe->guide.shells[l].radius : 2 * inner;
            add_ring(probe, inner, outer, &sums);
            inner = outer;
        }
        CHECK_AT_MOST(fabs(sign * (sums.power - before) - mode->power_share[l]), 1e-4);
    }
    CHECK_CLOSE(sums.power, sign, 1e-4);
    CHECK_CLOSE(mode->effective_area, sums.e_squared * sums.e_squared / sums.e_fourth, 1e-4);
}

TEST(bessel_fields_have_unit_power_and_the_stated_shares_and_area)
{
    for_each_mode(BOUND_GUIDES, check_integrals);
}

/* The first of a double mode is a positive cosine, and the second a positive sine. */
static void check_phase(const Probe *probe)
{
    const Mode *mode = &probe->solution->modes[probe->index];
    const int m = mode->azimuthal_order;
    const bool is_second = probe->index > 0 && mode[-1].k == mode->k;
    const cplx crest = is_second ? cexp(I * PI / (2 * m)) : 1;
    cplx e_z = 0, h_z = 0;
    for (size_t l = 0; l < probe->guide.circles; l++) {
        const Field f = field_at(probe, probe->guide.shells[l].radius * (1 - 1e-14) * crest);
        e_z = cabs(f.of[FIELD_EZ]) > cabs(e_z) ? f.of[FIELD_EZ] : e_z;
        h_z = cabs(f.of[FIELD_HZ]) > cabs(h_z) ? f.of[FIELD_HZ] : h_z;
    }
    const cplx reference = cabs(e_z) > cabs(h_z) ? e_z : h_z;
    CHECK(cabs(reference) > 1e-3);
    CHECK_CLOSE(reference, cabs(reference), 1e-12);
}

TEST(bessel_fields_have_the_conventional_phase)
{
    for_each_mode(LENGTH(GUIDES), check_phase);
}

TEST(bessel_modes_absorb_twice_im_k)
{
    Random random = {8};
    for (int draw = 0; draw < 30; draw++) {
        const Stack stack = random_stack(&random);
        Request request = range_request(1.5, 20);
        request.tolerance = 1e-9;
        Trial trial;
        REQUIRE_OK(trial_solve(&trial, &stack, request), trial.error);
        for (size_t i = 0; i < trial.solution->mode_count; i++) {
            test_context("draw %d, mode %zu", draw, i);
            const Mode *mode = &trial.solution->modes[i];
            CHECK_CLOSE(mode->absorbed, 2 * cimag(mode->k), 1e-9);
        }
        solution_destroy(trial.solution);
    }
}

/* At high order the two circles feel each other by a factor of 1e-80 and less. */
TEST(bessel_modes_of_a_sheet_ignore_a_distant_circle)
{
    const Stack alone = {{{1, 1, 1.5, 10 * SIGMA, 0}, {1, 1, 0, 0, 0}}};
    const Stack ringed = {{alone.shells[0], {1, 1, 4, 0, 0}, {0.5, 1, 0, 0, 0}}};
    Trial first, second;
    REQUIRE_OK(trial_solve(&first, &alone, range_request(9, 13)), first.error);
    REQUIRE_OK(trial_solve(&second, &ringed, range_request(9, 13)), second.error);
    if (CHECK(first.solution->mode_count == second.solution->mode_count))
        for (size_t i = 0; i < first.solution->mode_count; i++)
            CHECK_CLOSE(second.solution->modes[i].effective_area,
                        first.solution->modes[i].effective_area, 1e-10);
    CHECK(first.solution->mode_count > 100);
    solution_destroy(first.solution);
    solution_destroy(second.solution);
}
