// Jacobi's iteration converges on a diagonally dominant matrix. The solution is 1, 2, 3.
use LinearAlgebra;

const A = Matrix([5.0, 1.0, 0.0], [1.0, 6.0, 2.0], [0.0, -1.0, 4.0]), b = Vector(7.0, 19.0, 10.0);
var x = Vector(3);
const steps = jacobi(A, x, b, tol=1e-12);
writeln(x, " ", steps > 1 && steps < 100, " ", max reduce abs(dot(A, x) - b) < 1e-10);

// One step from zero divides by the diagonal.
x = 0;
jacobi(A, x, b, maxiter=1);
writeln(x);
