// A view must outlive what a task that runs beside it does, however that task was started.
var D = {1..3};
var A: [D] int = 1..3;
var asked, done: sync bool;

proc grow() { asked.readFE(); D = {1..D.size * 100}; done.writeEF(true); }
proc touch(i) {
  ref S = A[1..3];
  asked.writeEF(true);
  done.readFE();
  S[i] *= 10;
}
proc deeper(i) do touch(i);
cobegin { grow(); deeper(1); }

// The iterator's tasks change its own array while the loop's body has a view of it.
iter sharing(param tag: iterKind) ref where tag == iterKind.standalone {
  var Own = {1..3};
  var B: [Own] int = 4..6;
  coforall task in 1..2 with (ref Own) {
    if task == 1 then yield B;
    else { asked.readFE(); Own = {1..1000}; done.writeEF(true); }
  }
  writeln(B[1..4]);
}
iter sharing() ref { var B: [1..3] int; yield B; }
proc mark(ref X) {
  ref S = X[2..3];
  asked.writeEF(true);
  done.readFE();
  S = -1;
}
forall X in sharing() do mark(X);

proc later() {
  ref S = A[2..3];
  asked.writeEF(true);
  done.readFE();
  S[3] = 7;
}
proc start() { begin grow(); }
sync { start(); later(); }
writeln(A[1..4]);
