// A 5 by 3 rectangle. Its left part has triangles that run anticlockwise, and its right part
// quadrilaterals that run clockwise. The top is in two curve groups, and the numbers have gaps.
h = 1.6;
Point(1) = {0, 0, 0, h}; Point(2) = {2, 0, 0, h}; Point(3) = {5, 0, 0, h};
Point(4) = {5, 3, 0, h}; Point(5) = {2, 3, 0, h}; Point(6) = {0, 3, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2};
Transfinite Surface{2}; Recombine Surface{2};
Physical Surface("left part", 10) = {1};
Physical Surface(25) = {2};
Physical Curve("outline", 3) = {1:6};
Physical Curve("top", 40) = {-4, 5};
Physical Point("origin", 7) = {1};
