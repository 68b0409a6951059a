// A procedure that is only ever called as a value may return a slice, an element or a slice's domain.
var D = {1..4};
var A: [D] int = 1..4;
var X, Y: [1..3] real;
var Window = {2..3};
proc middle() ref do return A[2..3];
proc element(i: int) ref do return X[i];
proc indices() const ref do return A[Window].domain;
const (getMiddle, getElement, getIndices) = (middle, element, indices);
proc passedOn() const ref do return getIndices();

proc same(const ref d) const ref do return d;
proc laundered() const ref { const ref d = getIndices(); return same(d); }

record Triple { var a, b, c: int; }
proc itself(const ref t: Triple) const ref do return t;
proc keptByBegin(n: int) {
  const get = itself, triple = new Triple(n, n + 1, n + 2);
  var go, done: sync bool;
  cobegin {
    { const ref t = get(triple); begin { go.readFE(); writeln(t); done.writeEF(true); } }
    { }
  }
  var count: atomic int;
  coforall i in 1..16 do cobegin { count.add(i); count.add(i); }
  go.writeEF(true);
  done.readFE();
}

proc main() {
  keptByBegin(A[1]);
  ref S = getMiddle();
  D = {1..400};
  S = 9;
  ref x = getElement(2);
  X <=> Y;
  x = 5;
  const ref d = passedOn(), e = laundered();
  Window = {1..3};
  writeln(A[1..4], " | ", X, " | ", Y, " | ", d, e);
}
