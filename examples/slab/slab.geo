// An office floor in metres, with a rounded corner and a stair opening.
// slab.msh comes from: gmsh -2 -order 2 slab.geo
size = 1.5;

Point(1) = {0, 0, 0, size};
Point(2) = {14, 0, 0, size};
Point(3) = {14, 4, 0, size}; // the center of the rounded corner
Point(4) = {18, 4, 0, size};
Point(5) = {18, 11, 0, size};
Point(6) = {0, 11, 0, size};
Line(1) = {1, 2};
Circle(2) = {2, 3, 4};
Line(3) = {4, 5};
Line(4) = {5, 6};
Line(5) = {6, 1};

Point(11) = {7.5, 6.5, 0, size};
Point(12) = {10.5, 6.5, 0, size};
Point(13) = {10.5, 9, 0, size};
Point(14) = {7.5, 9, 0, size};
Line(11) = {11, 12};
Line(12) = {12, 13};
Line(13) = {13, 14};
Line(14) = {14, 11};

Curve Loop(1) = {1:5};
Curve Loop(2) = {11:14};
Plane Surface(1) = {1, 2};

Physical Curve("facade") = {1, 2, 3};
Physical Curve("north wall") = {4};
Physical Curve("core wall") = {5};
Physical Curve("stairs") = {11:14};
Physical Surface("slab") = {1};
