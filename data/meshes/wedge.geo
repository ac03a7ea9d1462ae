// A triangular ridge, 200 nm wide and 150 nm high, on a substrate in a metal box.
// gmsh -2 wedge.geo
far = 500; near = 70;
Point(1) = {-800, -600, 0, far}; Point(2) = {800, -600, 0, far};
Point(3) = {800, 0, 0, far};     Point(4) = {800, 800, 0, far};
Point(5) = {-800, 800, 0, far};  Point(6) = {-800, 0, 0, far};
Point(7) = {-100, 0, 0, near};   Point(8) = {0, 150, 0, near};   Point(9) = {100, 0, 0, near};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {6, 1}; Line(7) = {6, 7}; Line(8) = {7, 8}; Line(9) = {8, 9}; Line(10) = {9, 3};
Curve Loop(1) = {1, 2, -10, -9, -8, -7, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7:10, 3:5};                Plane Surface(2) = {2};

Physical Surface("glass") = {1};
Physical Surface("air") = {2};
Physical Curve("graphene") = {8, 9};
Physical Curve("box") = {1:6};
