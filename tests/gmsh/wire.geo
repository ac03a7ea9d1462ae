// A wire of radius 0.1 in a disc of radius 2, with n elements on each quarter of the wire.
DefineConstant[ n = 2 ];
radii[] = {0.1, 1.6, 2};
Point(1) = {0, 0, 0};
For c In {0:2}
  For q In {0:3}
    Point(10 * c + q + 10) = {radii[c] * Cos(q * Pi / 2), radii[c] * Sin(q * Pi / 2), 0};
  EndFor
  For q In {0:3}
    Circle(10 * c + q + 10) = {10 * c + q + 10, 1, 10 * c + (q + 1) % 4 + 10};
  EndFor
  Curve Loop(c + 1) = {10 * c + 10 : 10 * c + 13};
EndFor
Transfinite Curve{10:13} = n + 1;
Transfinite Curve{20:23, 30:33} = 4;
Plane Surface(1) = {1}; Plane Surface(2) = {2, 1}; Plane Surface(3) = {3, 2};
Mesh.MeshSizeExtendFromBoundary = 0;
Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.9 * Fabs(Sqrt(x * x + y * y) - 0.1)", 0.16 / n);
Background Field = 1;
Physical Surface("core") = {1};
Physical Surface("air") = {2, 3};
Physical Curve("coat") = {10:13};
