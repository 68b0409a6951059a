// A serial loop over a slice finds each element afresh, since its body may move the array.
record Row {
  var D = {1..4};
  var items: [D] int = 1..4;
}

var rows: [1..2] Row;
for (x, y) in zip(rows[1].items[2..4], rows[2].items[1..4 by -1 # 3]) {
  x += 10 * y;
  for row in rows do row.D = {1..row.D.size * 8};
}
writeln(rows[1].items[1..5]);

var D = {1..2, 1..3};
var A: [D] int = [(i, j) in D] 10 * i + j;
var seen: string;
for x in A[.., 2..] {
  seen += x: string + " ";
  D = {0..D.high(0) + 20, 0..9};
}
// Neither a rank change nor a slice by a domain is walked so.
for x in A[2, 1..3] { x = -x; D = {0..D.high(0) + 1, 0..9}; }
var Window = {1..1, 1..2};
for x in A[Window] { x *= 2; D = {0..D.high(0) + 1, 0..9}; }
writeln(seen, "\n", A[1..2, 1..3]);
