// A ribbon from x = -0.2 to 0.2, embedded in the middle of a square.
Point(1) = {-1.2, -1.2, 0, 1.2}; Point(2) = {1.2, -1.2, 0, 1.2};
Point(3) = {1.2, 1.2, 0, 1.2}; Point(4) = {-1.2, 1.2, 0, 1.2};
Point(5) = {-0.2, 0, 0, 0.2}; Point(6) = {0.2, 0, 0, 0.2};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1}; Line(5) = {5, 6};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve{5} In Surface{1};
Physical Surface("air") = {1};
Physical Curve("ribbon") = {5};
