// A text key stays with its value as a table grows and as removals move its last entry, whether it is short or long.
use Map, Set, MemDiagnostics;

proc keyOf(type t, i: int) do return (if i % 3 == 0 then "a key of more than sixteen bytes " + i: string else i: string): t;

proc check(type t, n: int) {
  var numbers: map(t, int), keys: set(t);
  for i in 0..<n {
    numbers[keyOf(t, i)] = i;
    keys.add(keyOf(t, i));
  }
  for i in 0..<n by 2 {
    if i % 4 == 0 then numbers.remove(keyOf(t, i)); else assert(numbers.getAndRemove(keyOf(t, i)) == i);
    keys.remove(keyOf(t, i));
  }
  for i in 1..<n by 4 do numbers.addOrReplace(keyOf(t, i), i);
  const copy = numbers;
  for (key, i) in zip(copy.keys(), copy.values()) do assert(key == keyOf(t, i) && keys.contains(key));
  for i in 0..<n do assert(numbers.contains(keyOf(t, i)) == (i % 2 == 1));
  const sizes = (copy.size, keys.size);
  numbers.clear();
  numbers.add(keyOf(t, 0), 7);
  assert(numbers[keyOf(t, 0)] == 7 && numbers.size == 1);
  return sizes;
}

for n in (0, 3, 5, 9, 1000) {
  const before = memoryUsed(), sizes = (check(string, n), check(bytes, n)), leaked = memoryUsed() - before;
  writeln(sizes, " ", leaked);
}
