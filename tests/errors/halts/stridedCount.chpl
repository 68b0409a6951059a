config const n = 3;
const fits = (0..12 by 4 align 1) # n, wide = (0..16 by 4 align 1) # -n;
assert(fits.last == 9 && wide.first == 5);
writeln((0..12 by 4 align 1) # (n + 1));
