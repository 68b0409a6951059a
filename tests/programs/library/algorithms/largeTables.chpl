// Tables of several megabytes, which the heap aligns, start empty in memory that was used before, and are all given back.
use MemDiagnostics;

proc fill(n: int) {
  var D: domain(int), Twice: [D] int;
  const Between: [1..n] int = 1;
  for i in 1..n {
    D.add(7 * i);
    Twice[7 * i] += 14 * i;
  }
  var right = 0;
  for i in 1..n do if !D.contains(7 * i + 1) && Twice[7 * i] == 14 * i then right += Between[i];
  return right;
}

for n in (140_000, 70_000, 300_000) {
  const before = memoryUsed(), right = fill(n), leaked = memoryUsed() - before;
  writeln(right, " ", leaked);
}
