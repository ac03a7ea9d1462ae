#include "mesh/locate.h"

#include "base/scalar.h"
#include "mesh/geometry.h"

static Box box_union(Box a, Box b)
{
    return (Box){{fmin(a.low.x, b.low.x), fmin(a.low.y, b.low.y)},
                 {fmax(a.high.x, b.high.x), fmax(a.high.y, b.high.y)}};
}

static const Box empty_box = {{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};

/* The box of the nodes, widened since a curved side bulges between them. */
static Box cell_box(const Mesh *mesh, size_t cell)
{
    const size_t count = mesh_nodes_per_cell(mesh);
    Box box = empty_box;
    for (const Point *node = mesh->nodes + cell * count; node < mesh->nodes + (cell + 1) * count;
         node++) {
        box.low.x = node->x < box.low.x ? node->x : box.low.x;
        box.low.y = node->y < box.low.y ? node->y : box.low.y;
        box.high.x = node->x > box.high.x ? node->x : box.high.x;
        box.high.y = node->y > box.high.y ? node->y : box.high.y;
    }
    const Point bulge = {(box.high.x - box.low.x) / 8, (box.high.y - box.low.y) / 8};
    return (Box){{box.low.x - bulge.x, box.low.y - bulge.y},
                 {box.high.x + bulge.x, box.high.y + bulge.y}};
}

Status locator_init(Locator *locator, const Mesh *mesh, Pool *pool, Error *error)
{
    size_t leaves = 1;
    while (leaves < mesh->cell_count)
        leaves *= 2;
    Box *boxes = POOL_ARRAY(pool, Box, 2 * leaves);
    if (!boxes)
        return OUT_OF_MEMORY(error);
    for (size_t cell = 0; cell < leaves; cell++)
        boxes[leaves + cell] = cell < mesh->cell_count ? cell_box(mesh, cell) : empty_box;
    for (size_t node = leaves - 1; node > 0; node--)
        boxes[node] = box_union(boxes[2 * node], boxes[2 * node + 1]);
    *locator = (Locator){mesh, boxes, leaves};
    return SHEETMODE_OK;
}

static Location nearest_node(const Mesh *mesh, size_t cell, Point point)
{
    const int count = mesh->node_rule.count;
    const Point *nodes = mesh->nodes + cell * mesh_nodes_per_cell(mesh);
    int nearest = 0;
    double least = HUGE_VAL;
    for (int i = 0; i < count * count; i++) {
        const double distance = abs_squared(cplx_of(nodes[i].x - point.x, nodes[i].y - point.y));
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return (Location){cell, mesh->node_rule.point[nearest % count],
                      mesh->node_rule.point[nearest / count]};
}

static double clamp_to_cell(double coordinate)
{
    return fmax(-1, fmin(1, coordinate));
}

/* Newton's method on the cell's map, held inside the cell. If the point lies beyond a side, the
 * iteration comes to rest on that side with a step that does not vanish. */
static bool invert_map(const Mesh *mesh, size_t cell, Point point, Location *location)
{
    enum { MOST_STEPS = 20 };
    Location at = nearest_node(mesh, cell, point);
    for (int step = 0; step < MOST_STEPS; step++) {
        const Rule xi = point_rule(at.xi), eta = point_rule(at.eta);
        Grid grid;
        Frame frame;
        grid_init(&grid, mesh, &xi, &eta);
        cell_frames(mesh, cell, &grid, &frame);
        const Point miss = {point.x - frame.at.x, point.y - frame.at.y}, *tangent = frame.tangent;
        const double d_xi = (miss.x * tangent[1].y - miss.y * tangent[1].x) / frame_area(&frame);
        const double d_eta = (miss.y * tangent[0].x - miss.x * tangent[0].y) / frame_area(&frame);
        const Location next = {cell, clamp_to_cell(at.xi + d_xi), clamp_to_cell(at.eta + d_eta)};
        const double wanted = fabs(d_xi) + fabs(d_eta);
        if (wanted < 1e-7) {
            *location = next;
            return true;
        }
        if (fabs(next.xi - at.xi) + fabs(next.eta - at.eta) < 1e-3 * fmin(wanted, 1))
            return false;
        at = next;
    }
    return false;
}

static bool locate_below(const Locator *locator, size_t node, Point point, Location *location)
{
    const Box *box = &locator->boxes[node];
    if (!(point.x >= box->low.x && point.x <= box->high.x && point.y >= box->low.y &&
          point.y <= box->high.y))
        return false;
    if (node >= locator->first_leaf)
        return invert_map(locator->mesh, node - locator->first_leaf, point, location);
    return locate_below(locator, 2 * node, point, location) ||
           locate_below(locator, 2 * node + 1, point, location);
}

bool locate(const Locator *locator, Point point, Location *location)
{
    return locate_below(locator, 1, point, location);
}
