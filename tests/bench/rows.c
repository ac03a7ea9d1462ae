#include "bench/rows.h"

#include "bench/report.h"
#include "bench/sweep.h"
#include "bench/tuning.h"

#define SOLVE COMMAND " solve --threads 1 --json "

static Subject small = {.file = "data/paper/table3a-eps1.toml", .order = 6, .unknowns = 15e3};
static Subject medium = {.file = "data/paper/table3a-eps1.toml", .order = 6, .unknowns = 150e3};
static Subject quadratic = {.file = "data/paper/table3a-eps1.toml", .order = 2, .unknowns = 300e3};
static Subject edge = {
    .file = "data/paper/table3a-eps1.toml", .is_edge = true, .order = 6, .unknowns = 100e3};
/* At p = 1 there are two unknowns to a cell. */
static Subject many_cells = {.file = "data/paper/table3b-eps1.toml", .order = 1, .unknowns = 740e3};
static Subject largest = {.file = "data/paper/table3b-eps1.toml", .order = 4, .unknowns = 2e6};

Subject *const trial_subject = &small;

static const char *size_text(const Subject *subject, const Child *child)
{
    return text_of("%s, %s unknowns", subject_name(subject),
                   count_text(child_number(child, "unknowns")));
}

static void against_slepc(const Row *row, const char *name, const Child *ours, Clock clock)
{
    if (!ours)
        return;
    const Child *peer = peer_solve(row->subject);
    report_figure(text_of("%s against SLEPc; %s", name, size_text(row->subject, ours)), SECONDS,
                  child_seconds(ours, clock), peer ? child_seconds(peer, OWN_TOTAL) : NAN,
                  TIMES_LESS, row->bound);
    if (row->memory_bound > 0)
        report_figure("their peak memory", BYTES, ours->bytes, peer ? peer->bytes : NAN, AT_MOST,
                      row->memory_bound);
}

static void solve(const Row *row)
{
    const Child *tested = subject_export(row->subject), *ours = subject_solve(row->subject, 1);
    if (tested && ours &&
        report_require(same_eigenvalues(ours, tested), "the matrices are not those of `solve`"))
        against_slepc(row, "whole `solve`", ours, WHOLE_PROCESS);
}

static void eig(const Row *row)
{
    against_slepc(row, "`eig`", subject_eig(row->subject), OWN_TOTAL);
}

static void lu_figure(const Row *row, const char *measure, Unit unit, const char *path,
                      double bound)
{
    const Child *peer = peer_lu(row->subject, path);
    report_figure(measure, unit, child_number(&row->subject->lu, path),
                  peer ? child_number(peer, path) : NAN, AT_MOST, bound);
}

static void lu(const Row *row)
{
    const Child *ours = subject_lu(row->subject);
    if (!ours)
        return;
    lu_figure(row, text_of("LU against the fastest other; %s", size_text(row->subject, ours)),
              SECONDS, "seconds.total", 1);
    lu_figure(row, "one solve against the fastest other", SECONDS, "seconds.solve", 1);
    lu_figure(row, "fill against the least other", ENTRIES, "entries", row->bound);
}

static void threads(const Row *row)
{
    const Child *one = subject_solve(row->subject, 1), *two = subject_solve(row->subject, 2);
    if (one && two &&
        report_require(child_distance(two, one) <= 1e-12, "the threads change the eigenvalues"))
        report_figure(text_of("two threads against one; %s", size_text(row->subject, two)), SECONDS,
                      two->wall, one->wall, TIMES_LESS, row->bound);
}

/* The bounds are for exactly ten times the unknowns, and follow a power law to the true factor. */
static void growth(const Row *row)
{
    const Child *less = subject_solve(&small, 1), *more = subject_solve(row->subject, 1);
    if (!less || !more)
        return;
    const double factor = child_number(more, "unknowns") / child_number(less, "unknowns");
    report_figure(text_of("%.1f times the unknowns; %s", factor, size_text(row->subject, more)),
                  SECONDS, more->wall, less->wall, AT_MOST, pow(row->bound, log10(factor)));
    report_figure("their peak memory", BYTES, more->bytes, less->bytes, AT_MOST,
                  pow(row->memory_bound, log10(factor)));
}

static void fits(const Row *row)
{
    const Child *ours = subject_solve(row->subject, 1);
    if (ours)
        report_figure(text_of("the deformed guide's peak memory; %s cells, %s",
                              count_text(child_number(ours, "mesh.cells")),
                              size_text(row->subject, ours)),
                      BYTES, ours->bytes, row->memory_bound, AT_MOST, 1);
}

static void rates(const Row *row)
{
    const Child rate = child_run(WORKER " rates %s", subject_case(row->subject, ""));
    if (!succeeded(&rate, "measuring the rates"))
        return;
    const double stream = child_number(&rate, "bytes.stream");
    report_figure(text_of("factorisation against ZGEMM; %s", size_text(row->subject, &rate)),
                  FLOP_RATE, child_number(&rate, "flops.factor"),
                  child_number(&rate, "flops.zgemm"), NO_GOAL, 0);
    report_figure("triangular solves against streaming", BYTE_RATE,
                  child_number(&rate, "bytes.solve"), stream, NO_GOAL, 0);
    report_figure("whole iteration against streaming", BYTE_RATE,
                  child_number(&rate, "bytes.iterate"), stream, NO_GOAL, 0);
}

static void automatic(const Row *row)
{
    const Child chosen = child_best(WHOLE_PROCESS, SOLVE "%s", row->file);
    if (!succeeded(&chosen, "the default solve"))
        return;
    const Child plain = child_best(
        WHOLE_PROCESS,
        SOLVE "%s --set solve.estimate=false --set mesh.order=%g --set mesh.refine=%g "
              "--set mesh.sectors=%g --set domain.radius=%.17g",
        row->file, child_number(&chosen, "mesh.order"), child_number(&chosen, "mesh.refine"),
        child_number(&chosen, "mesh.sectors"), child_number(&chosen, "mesh.radius"));
    if (!succeeded(&plain, "the plain solve") ||
        !report_require(child_distance(&plain, &chosen) < 1e-6, "the two solves disagree"))
        return;
    const double unknowns = child_number(&chosen, "unknowns");
    report_figure(text_of("default `solve` against a plain one; p = %g, %s unknowns",
                          child_number(&chosen, "mesh.order"), count_text(unknowns)),
                  SECONDS, chosen.wall, plain.wall, AT_MOST, row->bound);
    if (child_number(&plain, "unknowns") != unknowns)
        report_note(text_of("In `%s` the plain solve has other rings, and %s unknowns.", row->name,
                            count_text(child_number(&plain, "unknowns"))));
}

static void gradient(const Row *row)
{
    const Child with = child_best(WHOLE_PROCESS, SOLVE "%s --gradient", row->file);
    const Child without = child_best(WHOLE_PROCESS, SOLVE "%s", row->file);
    if (succeeded(&with, "the gradient") && succeeded(&without, "the solve"))
        report_figure("`solve --gradient` with 20 constants and 6 modes against `solve`", SECONDS,
                      with.wall, without.wall, AT_MOST, row->bound);
}

static void too_many(const Row *row)
{
    const char *request = text_of(SOLVE "%s --set solve.target=9 --set solve.count=", row->file);
    const Child many = child_best(WHOLE_PROCESS, "%s40", request);
    const Child all = child_best(WHOLE_PROCESS, "%s5", request);
    if (succeeded(&many, "asking for 40 modes") && succeeded(&all, "asking for 5 modes") &&
        report_require(child_distance(&many, &all) < 1e-6, "the two solves disagree"))
        report_figure("asking for 40 modes against the 5 that exist", SECONDS, many.wall, all.wall,
                      AT_MOST, row->bound);
}

/* The bound is the tolerance, which the true error must meet. */
static void digits(const Row *row)
{
    const Child exact = child_run(SOLVE "%s --method bessel", row->file);
    const Child ours =
        child_best(WHOLE_PROCESS, SOLVE "%s --set solve.tolerance=%g", row->file, row->bound);
    if (!succeeded(&exact, "the Bessel method") || !succeeded(&ours, "`solve`"))
        return;
    report_figure(text_of("Table 1 to %.0e; p = %g, %s unknowns", row->bound,
                          child_number(&ours, "mesh.order"),
                          count_text(child_number(&ours, "unknowns"))),
                  SECONDS, ours.wall, NAN, NO_GOAL, 0);
    const double error = child_distance(&ours, &exact);
    if (report_require(isfinite(error), "the modes are not those of the Bessel method"))
        report_figure("its true error against the tolerance", RELATIVE_ERROR, error, row->bound,
                      AT_MOST, 1);
}

/* Rows on one subject stand together, since the file holds the matrices of only one. */
const Row rows[] = {
    {"solve-15k", "quick", solve, &small, .bound = 5},
    {"eig-15k", "quick", eig, &small, .bound = 2},
    {"lu-15k", "quick", lu, &small, .bound = 1.2},

    {"solve-150k", "medium", solve, &medium, .bound = 5},
    {"eig-150k", "medium", eig, &medium, .bound = 2},
    {"lu-150k", "medium", lu, &medium, .bound = 1.2},
    {"threads", "medium", threads, &medium, .bound = 1.5},
    {"growth", "medium", growth, &medium, .bound = 16, .memory_bound = 13},
    {"rates", "medium", rates, &medium, .bound = 0},

    {"solve-300k", "medium", solve, &quadratic, .bound = 3, .memory_bound = 0.5},
    {"eig-300k", "medium", eig, &quadratic, .bound = 2},
    {"lu-300k", "medium", lu, &quadratic, .bound = 1.2},

    {"solve-edge", "medium", solve, &edge, .bound = 3},

    {"default-table1", "quick", automatic, .file = "data/paper/table1.toml", .bound = 2.5},
    {"default-table3a", "quick", automatic, .file = "data/paper/table3a-eps1.toml", .bound = 2.5},
    {"default-tube", "quick", automatic, .file = "data/tube.toml", .bound = 2.5},
    {"default-wire", "quick", automatic, .file = "data/coated-wire.toml", .bound = 2.5},
    {"default-graded", "quick", automatic, .file = "data/graded-core.toml", .bound = 2.5},
    {"default-ellipse", "quick", automatic, .file = "data/ellipse.toml", .bound = 2.5},
    {"gradient", "quick", gradient, .file = "tests/bench/twenty.toml", .bound = 3},
    {"sweep", "quick", sweep_row, .file = "data/graded-core.toml", .bound = 25},
    {"too-many", "quick", too_many, .file = "data/tube.toml", .bound = 2},
    {"digits-4", "quick", digits, .file = "tests/bench/table1.toml", .bound = 1e-4},
    {"digits-8", "quick", digits, .file = "tests/bench/table1.toml", .bound = 1e-8},
    {"digits-11", "quick", digits, .file = "tests/bench/table1.toml", .bound = 1e-11},

    {"fits-370k", "large", fits, &many_cells, .memory_bound = 16e9},
    {"fits-2m", "large", fits, &largest, .memory_bound = 16e9},
};

const size_t row_count = LENGTH(rows);
