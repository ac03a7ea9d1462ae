// Two wires of radius 100 nm with a gap of 20 nm, in a disc of radius 1500 nm.
// gmsh -2 -order 2 -bin wire-pair.geo
SetFactory("OpenCASCADE");
radius = 100; gap = 20; domain = 1500;
Disk(1) = {-radius - gap / 2, 0, 0, radius};
Disk(2) = {radius + gap / 2, 0, 0, radius};
Disk(3) = {0, 0, 0, 0.8 * domain}; // the PML starts on a line of the mesh
Disk(4) = {0, 0, 0, domain};
BooleanFragments{ Surface{1:4}; Delete; }{}

Physical Surface("wires") = {1, 2};
Physical Surface("air") = {3, 4};
Physical Curve("graphene") = Boundary{ Surface{1, 2}; };

// Elements are smallest in the gap and on the wires, and grow with the distance from them.
Field[1] = MathEval;
Field[1].F = Sprintf("35 + 0.7 * Fabs(Sqrt((Fabs(x) - %g)^2 + y^2) - %g)", radius + gap / 2, radius);
Field[2] = MathEval;
Field[2].F = "10 + 0.2 * Sqrt(x^2 + y^2) + (x^2 + y^2) / 2000";
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.MinimumCirclePoints = 12;
