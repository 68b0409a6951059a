// A forall names a distributed array in code that does not run, while another task changes its domain.
use BlockDist;
config const never = false, rounds = 200;
const D = blockDist.createDomain(1..300);
var Changing = blockDist.createDomain(1..400);
var A: [D] int, B: [Changing] int;
var done: atomic bool, passes = 0;

cobegin with (ref Changing, ref passes, ref A) {
  {
    for round in 1..rounds do Changing = {1..(if round % 2 == 0 then 400 else 3)};
    done.write(true);
  }
  do {
    forall i in D with (ref A) {
      if never then A[i] += B[i + 1];
      A[i] += 1;
    }
    passes += 1;
    currentTask.yieldExecution();
  } while !done.read();
}
writeln(&& reduce (A == passes));
