// A square, with one of the mistakes that are easily made.
DefineConstant[ fault = 0 ];
SetFactory("OpenCASCADE");
Mesh.MeshSizeMin = 1; Mesh.MeshSizeMax = 1;
Rectangle(1) = {-1, -1, 0, 2, 2};
If (fault == 1) // the disc lies on top of the square
  Disk(2) = {0, 0, 0, 0.5};
  Physical Surface("all") = {1, 2};
ElseIf (fault == 2) // a second square beside the first has its own nodes
  Rectangle(2) = {1, -1, 0, 2, 2};
  Physical Surface("all") = {1, 2};
ElseIf (fault == 3) // the ribbon is not embedded
  Point(11) = {-0.3, 0.1, 0}; Point(12) = {0.3, 0.1, 0}; Line(11) = {11, 12};
  Physical Surface("all") = {1};
  Physical Curve("ribbon") = {11};
ElseIf (fault == 4) // the disc is in no group, so it is not saved
  Disk(2) = {0, 0, 0, 0.5};
  BooleanFragments{ Surface{1}; Delete; }{ Surface{2}; Delete; }
  Physical Surface("all") = {3};
ElseIf (fault == 5) // the square is in two groups
  Physical Surface("all") = {1};
  Physical Surface("again") = {1};
EndIf
