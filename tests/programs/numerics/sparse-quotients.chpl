// Products and quotients of two sparse matrices are computed only where both store an element.
use LinearAlgebra, LinearAlgebra.Sparse;

proc show(type t, large: t) {
  var left = CSRDomain(1, 4), right = CSRDomain(1, 4);
  left += [(0, 0), (0, 1)];
  right += [(0, 1), (0, 2)];
  var A: [left] t, B: [right] t;
  (A[0, 0], A[0, 1], B[0, 1], B[0, 2]) = (large, 12: t, 4: t, large);
  for C in (A.elementDiv(B), A.times(B)) do writeln(C.size, ": ", [j in 0..3] C[0, j]);
}
show(int, 1000);
show(real, inf);
