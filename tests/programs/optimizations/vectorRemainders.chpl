// Every length leaves its own share to wide vectors, narrow vectors and scalar code. Each loop is checked against a formula.
config const longest = 100;

var wrong = 0;
serial do for n in 1..longest {
  var A: [0..n + 1] real, B: [0..n + 1] int(32);
  forall i in 1..n with (ref A, ref B) {
    A[i] = i;
    if i % 2 == 1 then B[i] = 1;
  }
  if A[0] != 0 || A[n + 1] != 0 || B[n + 1] != 0 then wrong += 1;
  if + reduce A != n * (n + 1) / 2 || max reduce A != n || + reduce B != (n + 1) / 2 then wrong += 1;
  if max reduce abs(-A) != n || min reduce A[1..n] != 1 then wrong += 1;
  for sought in 1..n + 1 {
    var found = false, last = 0.0;
    for i in 1..n {
      if A[i] == sought then found = true;
      last = A[i];
    }
    if found != (sought <= n) || last != n || (|| reduce (A == sought)) != found then wrong += 1;
  }
}
writeln(wrong);
