/* The transverse fields, from the axial ones:
 *
 *     E_t = i (k grad E_z + mu  R H_z) / ks^2,
 *     H_t = i (k grad H_z - eps R E_z) / ks^2,      R u = (du/dy, -du/dx). */
#include "forms/form.h"

void to_cartesian(const Frame *frame, cplx along_xi, cplx along_eta, cplx vector[2])
{
    const Point *tangent = frame->tangent;
    const double inverse = 1 / frame_area(frame);
    vector[0] = (tangent[1].y * along_xi - tangent[0].y * along_eta) * inverse;
    vector[1] = (tangent[0].x * along_eta - tangent[1].x * along_xi) * inverse;
}

void field_from_axial(const FieldPoint *point, const cplx *e, const cplx *h,
                      cplx field[FIELD_COMPONENTS])
{
    cplx grad_e[2], grad_h[2];
    to_cartesian(point->frame, e[derivative_of(0, 0)], e[derivative_of(0, 1)], grad_e);
    to_cartesian(point->frame, h[derivative_of(0, 0)], h[derivative_of(0, 1)], grad_h);
    const cplx k = point->k, factor = I / (point->eps * point->mu - k * k);
    field[FIELD_EX] = factor * (k * grad_e[0] + point->mu * grad_h[1]);
    field[FIELD_EY] = factor * (k * grad_e[1] - point->mu * grad_h[0]);
    field[FIELD_HX] = factor * (k * grad_h[0] - point->eps * grad_e[1]);
    field[FIELD_HY] = factor * (k * grad_h[1] + point->eps * grad_e[0]);
    field[FIELD_EZ] = e[0];
    field[FIELD_HZ] = h[0];
}
