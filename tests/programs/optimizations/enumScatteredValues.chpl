// Scattered integers come from a packed table when they lie within 255 of each other, and from comparisons otherwise.
enum near { a = -100, b = 7, c = 3, d = 3, e = 90, f = 91, g = -1, h = 155, i = 0, j = 50, k = 20, l = 30, m = 40,
            n = 60, o = 70, p = 154, q = -99 }
enum far { a = -100, b = 7, c = 3, d = 90, e = 156, f = 0 }
enum late { a, b, c = 9, d = 5, e = 200, f = 1, g = 77, h = 12, i = 40 }
enum high { a = max(int), b = max(int) - 255, c = max(int) - 2, d = max(int) - 9, e = max(int) - 4 }
enum low { a = min(int) + 255, b = min(int), c = min(int) + 2, d = min(int) + 9, e = min(int) + 4 }

writeln(for each in near do each: int);
writeln(for each in far do each: int);
writeln(for each in late.c..late.i do each: int);
writeln(for each in high do max(int) - each: int);
writeln(for each in low do each: int - min(int));
