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

proc main() {
  ref S = getMiddle();
  D = {1..400};
  S = 9;
  ref x = getElement(2);
  X <=> Y;
  x = 5;
  const ref d = passedOn();
  Window = {1..3};
  writeln(A[1..4], " | ", X, " | ", Y, " | ", d);
}
