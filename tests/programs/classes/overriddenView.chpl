// An override may return or yield a slice, which names its array's elements.
var D = {1..4};
var A: [D] int = 1..4;
class Left {
  proc part() ref do return A[1..2];
  iter parts() ref { yield A[1..1]; }
}
class Right: Left {
  override proc part() ref do return A[3..4];
  override iter parts() ref { yield A[2..2]; yield A[4..4]; }
}
var side: Left = new Right();
ref half = side.part();
D = {1..400};
half += 10;
for one in side.parts() do one *= -1;
writeln(A[1..4]);
