// A slice's domain may be returned by `const ref`, or chosen by an `if`, and is still the domain that it was sliced by.
use List;
config const yes = true;
var A: [1..10] int = 1..10;
var D = {2..4}, E = {1..2};

proc domainOf(X) const ref do return X.domain;
proc direct() const ref do return A[D].domain;
proc passed() const ref { ref S = A[D]; return domainOf(S); }
proc named() const ref { ref S = A[D]; const ref d = S.domain; return d; }
proc ofRanges() const ref do return domainOf(A[5..6]);
proc either(X) const ref { if yes then return X.domain; else return E; }
proc chosen(X, Y) const ref do return if yes then X.domain else Y.domain;
proc same(const ref d: domain(1)) const ref do return d;
proc throughValue() const ref { const call = same; return call(direct()); }
proc throughTuple() const ref { const ref d = direct(); for each in (d, E) do return each; return E; }
class Base { proc indices() const ref do return A[1..1].domain; }
class Derived: Base { override proc indices() const ref do return D; }

const ref kept = passed();
proc main() {
  const ref a = direct(), b = named(), c = ofRanges(), f = throughValue(), g = throughTuple();
  ref S = A[D];
  proc inner() const ref do return S.domain;
  var object: Base = new Derived();
  var V: [inner()] int, W: [either(S)] int, X: [chosen(S, A[1..1])] int, Y: [if yes then A[D].domain else E] int;
  var Z: [object.indices()] int;
  // These are copies.
  var own = direct(), other = if yes then S.domain else E;
  own = {0..0};
  writeln(D);
  D = {3..7};
  writeln(kept, a, b, c, own, other, f, g);
  writeln((V.size, W.size, X.size, Y.size, Z.size));

  const asValue = direct;
  var viaValue = asValue();
  viaValue = {0..0};
  var Strided: [0..20 by 2] int, Even = {0..4 by 2}, picked = Strided[Even];
  Even = {0..9 by 3};
  writeln(D, picked.domain);

  var rows: list([1..3] int);
  rows.pushBack(A[2..4]);
  rows.insert(0, A[1..5 by 2]);
  writeln(rows.size, ": ", rows[0], " | ", rows[1]);
}
