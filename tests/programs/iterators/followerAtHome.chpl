// A follower runs on its loop's locale, although the leader yields on others.
iter hops(n: int) {
  for i in 1..n do on Locales[i % numLocales] do yield i;
}

iter upTo(n: int): int {
  if n > 0 {
    for i in upTo(n - 1) do yield i;
    yield n;
  }
}

iter places(n: int) {
  defer writeln("closed on ", here.id);
  for 1..n do yield here.id;
}

for (i, j) in zip(hops(3), upTo(3)) do writeln((i, j, here.id));

on Locales[1] do
  for (i, j, place) in zip(hops(4), upTo(4), places(4)) {
    writeln((j, place, here.id));
    if i == 2 then break;
  }
