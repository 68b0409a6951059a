// Conjugate gradients on a sparse domain in compressed rows: a 27-point stencil on a cube.
use Harness, CompressedSparseLayout;
config const side = 32, iterations = 300;
const n = side ** 3, Rows = {0..<n};

var Nonzeros: sparse subdomain({0..<n, 0..<n}) dmapped new csrLayout();
for (x, y, z) in {0..<side, 0..<side, 0..<side} do
  for (p, q, r) in {x - 1..x + 1, y - 1..y + 1, z - 1..z + 1}[0..<side, 0..<side, 0..<side] do
    Nonzeros += ((x * side + y) * side + z, (p * side + q) * side + r);

var A: [Nonzeros] real;
forall (i, j) in Nonzeros with (ref A) do A[i, j] = if i == j then 26.001 else -1.0;

var X, Q: [Rows] real, R = [i in Rows] noise(i), P = R;

startClock();
var rho = + reduce (R * R);
for step in 1..iterations {
  forall i in Rows with (ref Q) {
    var sum = 0.0;
    for j in Nonzeros.dimIter(1, i) do sum += A[i, j] * P[j];
    Q[i] = sum;
  }
  const alpha = rho / (+ reduce (P * Q)), previous = rho;
  X += alpha * P;
  R -= alpha * Q;
  rho = + reduce (R * R);
  P = R + (rho / previous) * P;
}
stopClock();
report(+ reduce X);
