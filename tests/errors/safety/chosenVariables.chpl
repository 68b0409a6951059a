// These are warnings, which --warnings-as-errors makes errors.
var lasting = 1;

proc either(c: bool) ref {
  var a = 1, b = 2;
  return if c then a else b; // error: may return a reference into 'a'
}

proc named(c: bool, ref given: int) ref {
  var inner = 3;
  ref choice = if c then lasting else if given > 0 then given else inner;
  return choice; // error: may return a reference into 'inner'
}

proc safe(c: bool, ref given: int) ref do return if c then lasting else given;

proc decided(param c: bool) ref {
  var unused = 4;
  return if c then lasting else unused;
}

writeln(either(true), named(true, lasting), safe(true, lasting), decided(true));
