#include "bench/subject.h"

#include "bench/report.h"

#include <string.h>

const char *subject_name(const Subject *subject)
{
    return text_of("%sp = %d", subject->is_edge ? "edge elements, " : "", subject->order);
}

const Child *succeeded(const Child *child, const char *what)
{
    return report_require(child->status == 0, text_of("%s did not succeed", what)) ? child : NULL;
}

bool same_eigenvalues(const Child *child, const Child *reference)
{
    return child_modes(child) == COUNT && child_distance(child, reference) < 1e-7;
}

static const char *choose_settings(const Subject *subject)
{
    const char *request =
        text_of("solve.target=%d solve.count=%d solve.estimate=false mesh.order=%d solve.method=%s",
                TARGET, COUNT, subject->order, subject->is_edge ? "edge" : "quartic");
    const Child mesh =
        child_run(WORKER " mesh %g %s %s", subject->unknowns, subject->file, request);
    return text_of("%s mesh.sectors=%g mesh.refine=%g", request,
                   child_number(&mesh, "mesh.sectors"), child_number(&mesh, "mesh.refine"));
}

const char *subject_case(Subject *subject, const char *prefix)
{
    if (!subject->settings)
        subject->settings = choose_settings(subject);
    const char *words = subject->file;
    for (const char *at = subject->settings; *at; at += strspn(at, " ")) {
        const size_t length = strcspn(at, " ");
        words = text_of("%s %s%.*s", words, prefix, (int)length, at);
        at += length;
    }
    return words;
}

const Child *subject_solve(Subject *subject, int threads)
{
    Child *solve = &subject->solves[threads - 1];
    if (!solve->output) {
        *solve = child_best(WHOLE_PROCESS, COMMAND " solve %s --threads %d --json",
                            subject_case(subject, "--set "), threads);
        const bool is_tested = threads == 1 && subject->export.output;
        if (solve->status == 0)
            report_solve(
                text_of("`solve`, %s, %g sectors, refine %g%s", subject_name(subject),
                        child_number(solve, "mesh.sectors"), child_number(solve, "mesh.refine"),
                        threads > 1 ? ", two threads" : ""),
                solve, WHOLE_PROCESS, is_tested ? child_number(&subject->export, "error") : NAN);
    }
    if (!succeeded(solve, "`solve`"))
        return NULL;
    return report_require(child_modes(solve) == COUNT, "`solve` found too few modes") ? solve
                                                                                      : NULL;
}

const Child *subject_export(Subject *subject)
{
    static const Subject *in_file;
    if (in_file != subject)
        subject->export = child_run(WORKER " export %s", subject_case(subject, ""));
    in_file = subject;
    return succeeded(&subject->export, "writing the matrices");
}

const Child *subject_eig(Subject *subject)
{
    Child *eig = &subject->eig;
    if (!eig->output) {
        if (!subject_export(subject))
            return NULL;
        *eig = child_best(OWN_TOTAL, WORKER " eig %d %d", TARGET, COUNT);
        if (eig->status == 0) {
            report_solve(text_of("`eig`, %s", subject_name(subject)), eig, OWN_TOTAL,
                         child_number(eig, "error"));
            report_require(same_eigenvalues(eig, &subject->export), "`eig` and `solve` disagree");
        }
    }
    return succeeded(eig, "`eig`");
}

const Child *subject_lu(Subject *subject)
{
    Child *lu = &subject->lu;
    if (!lu->output) {
        if (!subject_export(subject))
            return NULL;
        *lu = child_best(OWN_TOTAL, WORKER " lu %d", TARGET);
        if (lu->status == 0)
            report_lu(text_of("ours, %s", subject_name(subject)), lu);
    }
    return succeeded(lu, "our LU");
}
