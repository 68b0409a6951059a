// A slice's domain outlasts the routine that got it, also when a nested routine hands it back.
config const yes = true;
var A: [1..10] int;
var D = {2..3}, E = {5..6};
proc ofSlice() const ref do return A[D].domain;
proc same(const ref d) const ref do return d;

proc viaCall() const ref {
  const ref d = same(ofSlice());
  proc inner() const ref do return d;
  proc outer() const ref do return inner();
  return outer();
}
proc viaChoice() const ref {
  const ref first = ofSlice();
  const ref d = if yes then first else E;
  proc inner() const ref do return d;
  return inner();
}
// An index says nothing of where a domain lives.
proc byIndex(n: int) const ref {
  if n > 0 then return E;
  ref S = A[D];
  var copy = S;
  for i in S.domain do return byIndex(i);
  return E;
}

proc main() {
  const ref a = viaCall(), b = viaChoice(), c = byIndex(0);
  D = {1..4};
  E = {7..9};
  writeln(a, b, c);
}
