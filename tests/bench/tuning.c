#include "bench/tuning.h"

#include "bench/report.h"
#include "support/json.h"

#include <string.h>

static const struct {
    const char *name, *words;
} solvers[] = {
    {"MUMPS with AMD", "mumps 0"},       {"MUMPS with AMF", "mumps 2"},
    {"MUMPS with SCOTCH", "mumps 3"},    {"MUMPS with PORD", "mumps 4"},
    {"MUMPS with QAMD", "mumps 6"},      {"UMFPACK with AMD", "umfpack 1"},
    {"UMFPACK with METIS", "umfpack 3"},
};
enum { MUMPS_ORDERINGS = 5 }; /* which come first */
_Static_assert(LENGTH(solvers) <= MOST_SOLVERS, "a subject has room for every solver's LU");

/* SLEPc's own choice for 10 eigenvalues comes first. */
static const int basis_sizes[] = {25, 35, 50};

/* SLEPc may stop at this many times our backward error. */
static const double allowance = 10;

/* About how many solves an eigenproblem takes, to weigh them against the factorisation. */
enum { SOLVES = 50, FEWEST_DIGITS = 4, MOST_DIGITS = 14 };

typedef struct {
    size_t solver;
    int digits; /* the tolerance is 10^-digits */
    int basis;
} Settings;

static Subject *trial;

void peer_prepare(Subject *small)
{
    trial = small;
}

static double lu_cost(const Child *lu, const char *path)
{
    if (lu->status != 0)
        return INFINITY;
    return path ? child_number(lu, path)
                : child_number(lu, "seconds.total") + SOLVES * child_number(lu, "seconds.solve");
}

/* Of the first `count` solvers, the least at `path` or, if that is NULL, the cheapest for an
 * eigenproblem. */
static size_t best_solver(const Subject *subject, const char *path, size_t count)
{
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        if (lu_cost(&subject->peer_lus[i], path) < lu_cost(&subject->peer_lus[best], path))
            best = i;
    return best;
}

/* Tries every solver once, and the fastest again as often as we are tried. */
static bool try_solvers(Subject *subject)
{
    Child *lus = subject->peer_lus;
    if (lus[0].output)
        return true;
    if (!subject_export(subject))
        return false;
    for (size_t i = 0; i < LENGTH(solvers); i++)
        lus[i] = child_run(PEER " lu %s %d", solvers[i].words, TARGET);
    const size_t best = best_solver(subject, "seconds.total", LENGTH(solvers));
    const Child again = child_best(OWN_TOTAL, PEER " lu %s %d", solvers[best].words, TARGET);
    if (lu_cost(&again, "seconds.total") < lu_cost(&lus[best], "seconds.total"))
        lus[best] = again;
    for (size_t i = 0; i < LENGTH(solvers); i++)
        if (lus[i].status == 0)
            report_lu(text_of("%s, %s", solvers[i].name, subject_name(subject)), &lus[i]);
        else
            report_note(text_of("%s failed at %s.", solvers[i].name, subject_name(subject)));
    return true;
}

const Child *peer_lu(Subject *subject, const char *path)
{
    if (!trial || !try_solvers(subject))
        return NULL;
    return succeeded(&subject->peer_lus[best_solver(subject, path, LENGTH(solvers))],
                     "the other LU");
}

static const char *command(Settings settings)
{
    return text_of(PEER " eig %s %d %d 1e-%d %d", solvers[settings.solver].words, TARGET, COUNT,
                   settings.digits, settings.basis);
}

static bool reaches(const Child *peer, const Subject *subject, double error)
{
    return peer->status == 0 && same_eigenvalues(peer, &subject->export) &&
           child_number(peer, "error") <= error;
}

/* Finds by bisection the loosest tolerance that reaches the error, and returns the time with it. */
static double loosen(Settings *settings, double error)
{
    double seconds = INFINITY;
    int too_few = FEWEST_DIGITS - 1, enough = MOST_DIGITS + 1;
    while (enough - too_few > 1) {
        settings->digits = (too_few + enough + 1) / 2;
        const Child peer = child_run("%s", command(*settings));
        if (reaches(&peer, trial, error)) {
            enough = settings->digits;
            seconds = fmin(seconds, child_seconds(&peer, OWN_TOTAL));
        } else {
            too_few = settings->digits;
        }
    }
    settings->digits = min_int(enough, MOST_DIGITS);
    return seconds;
}

/* The fastest basis size, each at its own loosest tolerance. If SLEPc cannot come as near as we do
 * with any tolerance, it need only come near its own best. */
static Settings calibrate(void)
{
    Settings best = {best_solver(trial, NULL, MUMPS_ORDERINGS), MOST_DIGITS, basis_sizes[0]};
    const Child strictest = child_run("%s", command(best));
    const double error =
        allowance * fmax(child_number(&trial->export, "error"), child_number(&strictest, "error"));
    double least = INFINITY;
    for (size_t i = 0; i < LENGTH(basis_sizes); i++) {
        Settings settings = {.solver = best.solver, .basis = basis_sizes[i]};
        const double seconds = loosen(&settings, error);
        if (seconds < least) {
            least = seconds;
            best = settings;
        }
    }
    return best;
}

/* On this subject too, SLEPc is not held to a smaller error than ours if a looser run is faster. */
static Child race(const Subject *subject, Settings *settings)
{
    const double ours = child_number(&subject->export, "error");
    Child peer = child_best(OWN_TOTAL, "%s", command(*settings));
    while (subject != trial && settings->digits > FEWEST_DIGITS && reaches(&peer, subject, ours)) {
        const Settings looser = {settings->solver, settings->digits - 2, settings->basis};
        const Child next = child_best(OWN_TOTAL, "%s", command(looser));
        if (!reaches(&next, subject, allowance * ours) ||
            child_seconds(&next, OWN_TOTAL) > child_seconds(&peer, OWN_TOTAL))
            break;
        *settings = looser;
        peer = next;
    }
    return peer;
}

static void report_race(const Subject *subject, Settings settings)
{
    const Child *peer = &subject->peer;
    const char *version = json_find(peer->output, "version");
    if (peer->status != 0 || !version)
        return;
    report_solve(text_of("SLEPc %.*s, %s, %s, tolerance 1e-%d, basis %d",
                         (int)strcspn(version + 1, "\""), version + 1, subject_name(subject),
                         solvers[settings.solver].name, settings.digits, settings.basis),
                 peer, OWN_TOTAL, child_number(peer, "error"));
    report_note(text_of("With %s unknowns, SLEPc's eigenvalues and ours differ by at most %.1e.",
                        count_text(child_number(peer, "unknowns")),
                        child_distance(peer, &subject->export)));
}

/* UMFPACK's LU is timed without PETSc, under which it can be far slower, or fail. So where it looks
 * cheapest, it must also beat MUMPS in the race itself. */
static void race_fastest(Subject *subject, Settings settings)
{
    Settings rival = settings;
    settings.solver = best_solver(subject, NULL, MUMPS_ORDERINGS);
    rival.solver = best_solver(subject, NULL, LENGTH(solvers));
    subject->peer = race(subject, &settings);
    if (rival.solver != settings.solver) {
        const Child other = race(subject, &rival);
        if (lu_cost(&other, "seconds.total") < lu_cost(&subject->peer, "seconds.total")) {
            subject->peer = other;
            settings = rival;
        }
    }
    report_race(subject, settings);
}

const Child *peer_solve(Subject *subject)
{
    static Settings settings;
    if (!trial)
        return NULL;
    if (settings.basis == 0) {
        if (!try_solvers(trial) || !subject_export(trial))
            return NULL;
        settings = calibrate();
    }
    if (!subject->peer.output) {
        if (!try_solvers(subject) || !subject_export(subject))
            return NULL;
        race_fastest(subject, settings);
    }
    if (!succeeded(&subject->peer, "SLEPc") ||
        !report_require(same_eigenvalues(&subject->peer, &subject->export),
                        "SLEPc's eigenvalues are not ours"))
        return NULL;
    return &subject->peer;
}
