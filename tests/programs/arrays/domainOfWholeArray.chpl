// A whole array's domain is returned as a plain reference, though the routine also makes a slice.
var D = {2..4};
var X: [D] int, A: [1..10] int = 1..10, go: sync bool;
proc cleared(n: int) const ref : domain(1) {
  if n > 0 then return cleared(n - 1);
  X[3..4] = 0;
  return X.domain;
}
class Plain { proc indices() const ref do return D; }
proc ofSlice() const ref do return X[3..4].domain;
class Clearing: Plain { override proc indices() const ref { X[ofSlice()] = 0; return cleared(0); } }
proc start() {
  const ref d = cleared(2);
  begin { go.readFE(); writeln(d); }
}
var object: Plain = new Clearing();
var B = A[object.indices()];
D = {3..6};
writeln(B);
sync { start(); go.writeEF(true); }
