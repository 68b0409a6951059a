// The domain of `A[D]` is `D`, so an array that is made from the slice changes with `D`, even when the slice has gone.
use BlockDist, ReplicatedDist, StencilDist;

proc ways() {
  var A: [1..10] int = 1..10;
  var D = {2..4};
  var copied = A[D], doubled = A[D] * 2, looped = [x in A[D]] x + 1, summed = + scan A[D];
  ref S = A[D];
  var declared: [S.domain] int = 7, typed: S.type = 8;
  var byRange = A[2..4], grown: [S.domain.expand(1)] int, counted = S # 2;
  var indices = S.domain;
  D = {3..5};
  writeln(copied, " | ", doubled, " | ", looped, " | ", summed, " | ", declared, " | ", typed);
  writeln(byRange.domain, grown.domain, counted.domain, indices);
}
ways();

// Through formals, results, fields, iterators, overrides and nested routines.
var A: [1..10] int = 1..10;
var D = {1..2};
proc byIn(in X) { D = {1..3}; writeln(X); }
proc copyOf(X) { var Y = X; return Y; }
proc slice() ref do return A[D];
proc sliceCopy() do return A[D];
iter slices() ref { yield A[D]; }
record Holder { var data; }
class Base { proc part() ref do return A[D]; }
class Derived: Base { override proc part() ref do return A[D]; }
proc nested() {
  ref S = A[D];
  proc inner() { var Y = S; return Y; }
  return inner();
}
byIn(A[D]);
{
  var object: Base = new Derived();
  var a = copyOf(A[D]), b = slice(), c = sliceCopy(), d = new Holder(A[D]), e = object.part(), f = nested();
  for s in slices() {
    var g = s;
    D = {2..5};
    writeln((a.size, b.size, c.size, d.data.size, e.size, f.size, g.size));
  }
}

// A reference to a slice's domain, and a slice by it.
proc references() {
  var B: [1..10] int = 11..20;
  var Window = {1..2};
  const ref first = A[Window].domain;
  ref S = A[Window];
  ref T = B[S.domain];
  var U = B[A[Window].domain];
  Window = {2..4};
  writeln(first, " ", T, " | ", U);
}
references();

// The domain is a field, or is irregular.
record Grid { var inside = {1..2}; }
proc others() {
  var grid: Grid;
  var part = A[grid.inside];
  grid.inside = {2..3};
  var Names = {"a", "b", "c"}, Some = {"a"};
  var ages: [Names] int = 5;
  var chosen = ages[Some];
  Some += "b";
  writeln(part, " | ", chosen["a"], " ", chosen["b"]);
}
others();

// The array has a stride or a distribution that the domain lacks. The copy outlives the array.
proc unlike(ref Window) {
  var Spread = blockDist.createArray(1..10, int, 1..10);
  return Spread[Window];
}
proc mixed() {
  var Window = {4..6}, Odd = {1..5 by 2};
  var far = unlike(Window);
  var Strided: [1..9 by 2] int = 1..5;
  var near = Strided[Odd], dense = A[Odd];
  var Dense = {1..4}, between = Strided[Dense];
  Dense = {2..7};
  writeln(between, " ", between.domain.first);
  Window = {5..8};
  Odd = {3..13 by 2};
  writeln(far, " | ", near, " | ", dense, " | ", far.domain, near.domain);

  var Cells = stencilDist.createDomain(1..4, fluff=(1,));
  var Heat: [Cells] int = 1;
  var plain = Heat.noFluffView();
  var Shared = {1..2} dmapped new replicatedDist();
  var Table: [Shared] int = 3;
  var own = Table.replicand(Locales[numLocales - 1]);
  own = 2;
  Cells = {1..5};
  Shared = {1..3};
  writeln(plain, " | ", own);
}
mixed();
