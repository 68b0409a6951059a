// With --one-locale and without 'own-piece-first', every access searches for its element's owner.
use BlockDist, CyclicDist;

var A = blockDist.createArray(1..6, int), B = cyclicDist.createArray(1..6, int);
for i in 1..6 do A[i] = i * i;
forall i in 1..6 with (ref B) do B[i] = A[7 - i];
writeln(B);
