var A: [0..60 by 4] int, B: [0..60 by -6] int;
A[8] = B[54];
A[10] = 1;
