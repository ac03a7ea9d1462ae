/* Refinement of a vertex separator in the manner of Fiduccia and Mattheyses.
 *
 * A move takes a vertex from the separator to one side, and pulls its neighbours on the other side
 * into the separator. A pass makes the best moves towards one side, also through losses, and then
 * goes back to the best state that it saw. Passes alternate between the sides. */
#include "sparse/refine.h"

enum { MOST_PASSES = 12 };

typedef struct {
    Refiner work;
    const Graph *graph;
    unsigned char *side;
    int weight[3]; /* of each side */
    int members, queued, logged;
    unsigned char to, from;
} Pass;

bool refiner_take(int size, Pool *pool, Refiner *refiner)
{
    const size_t n = (size_t)size;
    int *block = pool_take_raw(pool, 6 * n, sizeof(int));
    if (block) /* a pass logs a vertex at most twice */
        *refiner = (Refiner){block, block + n, block + 2 * n, block + 3 * n, block + 4 * n};
    return block != NULL;
}

/* Moves v, whose gain has risen, up from place i in the heap. Among equals the latest comes first,
 * which keeps a run of moves in one place. */
static void sift_up(Pass *pass, int v, int i)
{
    const Refiner *work = &pass->work;
    while (i > 0 && work->gain[work->heap[(i - 1) / 2]] <= work->gain[v]) {
        work->heap[i] = work->heap[(i - 1) / 2];
        work->place[work->heap[i]] = i;
        i = (i - 1) / 2;
    }
    work->heap[i] = v;
    work->place[v] = i;
}

static int take_best(Pass *pass)
{
    const Refiner *work = &pass->work;
    const int best = work->heap[0], last = work->heap[--pass->queued];
    int i = 0;
    for (int child = 1; child < pass->queued; child = 2 * i + 1) {
        child += work->gain[work->heap[child + 1]] > work->gain[work->heap[child]];
        if (work->gain[work->heap[child]] < work->gain[last] || child == pass->queued)
            break;
        work->heap[i] = work->heap[child];
        work->place[work->heap[i]] = i;
        i = child;
    }
    work->heap[i] = last;
    work->place[last] = i;
    return best;
}

/* Queues v by its gain: the weight that the separator loses if v moves. */
static void enqueue(Pass *pass, int v)
{
    const Graph *graph = pass->graph;
    int gain = graph->weight[v];
    for (size_t k = graph->start[v]; k < graph->start[v + 1]; k++) {
        const int u = graph->neighbour[k];
        gain -= (pass->side[u] == pass->from) * graph->weight[u];
    }
    pass->work.gain[v] = gain;
    sift_up(pass, v, pass->queued++);
}

static void set_side(Pass *pass, int v, unsigned char side)
{
    pass->weight[pass->side[v]] -= pass->graph->weight[v];
    pass->weight[side] += pass->graph->weight[v];
    pass->side[v] = side;
}

static void pull_in(Pass *pass, int v)
{
    const Graph *graph = pass->graph;
    for (size_t k = graph->start[v]; k < graph->start[v + 1]; k++) {
        const int u = graph->neighbour[k];
        if (pass->side[u] == SEPARATOR) {
            pass->work.gain[u] += graph->weight[v];
            sift_up(pass, u, pass->work.place[u]);
        }
    }
    set_side(pass, v, SEPARATOR);
    pass->work.log[pass->logged++] = v;
    enqueue(pass, v);
}

static void move(Pass *pass, int v)
{
    const Graph *graph = pass->graph;
    set_side(pass, v, pass->to);
    pass->work.log[pass->logged++] = v;
    for (size_t k = graph->start[v]; k < graph->start[v + 1]; k++)
        if (pass->side[graph->neighbour[k]] == pass->from)
            pull_in(pass, graph->neighbour[k]);
}

/* Undoes all but the first `kept` changes of side, and lists the separator anew. */
static void roll_back(Pass *pass, int kept)
{
    const Refiner *work = &pass->work;
    while (pass->logged > kept) {
        const int v = work->log[--pass->logged];
        set_side(pass, v, pass->side[v] == SEPARATOR ? pass->from : SEPARATOR);
    }
    int count = 0;
    for (int i = 0; i < pass->members + kept; i++) {
        const int v = i < pass->members ? work->members[i] : work->log[i - pass->members];
        if (pass->side[v] == SEPARATOR)
            work->members[count++] = v;
    }
    pass->members = count;
}

/* Returns whether the pass lowered the cost. */
static bool run_pass(Pass *pass, unsigned char to)
{
    pass->to = to;
    pass->from = to == LEFT ? RIGHT : LEFT;
    pass->queued = pass->logged = 0;
    for (int i = 0; i < pass->members; i++)
        enqueue(pass, pass->work.members[i]);
    const int patience = min_int(3 * pass->members, 3000);
    double best = bisection_cost(pass->weight);
    int kept = 0;
    for (int idle = 0; idle < patience && pass->queued > 0; idle++) {
        move(pass, take_best(pass));
        const double cost = bisection_cost(pass->weight);
        if (cost < best) {
            best = cost;
            kept = pass->logged;
            idle = -1;
        }
    }
    roll_back(pass, kept);
    return kept > 0;
}

double refine_separator(const Refiner *refiner, const Graph *graph, unsigned char *side)
{
    Pass pass = {.work = *refiner, .graph = graph};
    pass.side = side;
    for (int v = 0; v < graph->size; v++) {
        pass.weight[side[v]] += graph->weight[v];
        if (side[v] == SEPARATOR)
            refiner->members[pass.members++] = v;
    }
    unsigned char to = pass.weight[LEFT] < pass.weight[RIGHT] ? LEFT : RIGHT;
    for (int count = 0, failures = 0; count < MOST_PASSES && failures < 2; count++) {
        failures = run_pass(&pass, to) ? 0 : failures + 1;
        to = pass.from;
    }
    return bisection_cost(pass.weight);
}
