// A `local` statement may index a distributed array through a `ref` to a slice or a field.
use BlockDist;

const D = blockDist.createDomain(0..<30);
var A: [D] int;
class Box { var X: [D] int; }
record Holder { var X: [D] int; }

{
  ref slice = A[1..28];
  forall i in slice.domain with (ref slice) do local { slice[i] = 1; }
  writeln(+ reduce A);
}

ref Inner = A[2..27];
proc throughRefs() {
  var box = new Box(), holder: Holder;
  ref slice = A[1..28], inBox = box.X, inHolder = holder.X;
  coforall loc in Locales with (ref slice, ref inBox, ref inHolder, ref Inner) do on loc {
    const mine = Inner.localSubdomain();
    local {
      for i in mine {
        slice[i] += 1;
        Inner[i] += 1;
        inBox[i] = 2;
        inHolder[i] = 3;
      }
    }
  }
  writeln((+ reduce A, + reduce box.X, + reduce holder.X));
}
throughRefs();

// A module's slice still follows its array when that grows.
var Growing = {1..4};
var B: [Growing] int;
ref Part = B[2..3];
proc mark() { Part[2] = 7; }
Growing = {0..999};
mark();
writeln(B[2]);
