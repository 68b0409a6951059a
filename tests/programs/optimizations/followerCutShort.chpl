// No part of an iterator runs once one before it has ended the loop or the program, so that part may be unable to run.
config const n = 9, zero = 0;
var A: [1..3] int = [10, 20, 30];

iter elements() { for i in 1..n do yield A[i]; }
iter endlessElements() { for i in 1.. do yield A[i]; }
iter naturals() { for i in 1.. do yield i; }
iter three() { var i = 1; while i <= 3 { yield i; i += 1; } }
iter failingAt(k: int) throws { for i in 1..n { if i == k then throw new Error(); yield i; } }
iter exitingAt(k: int) { for i in 1..n { if i == k then exit(0); yield i; } }

// Its set-up never ends for 0.
iter halvings(in x: int) {
  var steps = 0;
  while x & 1 == 0 { x >>= 1; steps += 1; }
  for i in 1..n do yield steps + i;
}

try { for (_, _, x) in zip(1..n, failingAt(4), elements()) do writeln(x); } catch { writeln("thrown"); }
try { for (_, _, x) in zip(1..n, failingAt(1), halvings(zero)) do writeln(x); } catch { writeln("thrown"); }
for (_, _, x) in zip(naturals(), three(), endlessElements()) do writeln(x);
for (_, x) in zip(exitingAt(1), halvings(zero)) do writeln(x);
