#include "bench/sweep.h"

#include "bench/report.h"

void sweep_row(const Row *row)
{
    const Child one = child_best(WHOLE_PROCESS, COMMAND " solve %s --threads 1 --json", row->file);
    const Child all =
        child_best(WHOLE_PROCESS, COMMAND " sweep %s a=0.28:0.32:50 --threads 1 --csv", row->file);
    if (report_require(one.status == 0 && all.status == 0, "`solve` or `sweep` failed"))
        report_figure("a sweep of 50 points against one `solve`", SECONDS, all.wall, one.wall,
                      AT_MOST, row->bound);
}
