/* Products, powers and element-wise arithmetic, of dense and sparse operands. */
module MatrixProducts {
  private use List;
  private use super.MatrixStorage, super.MatrixKernels, super.MatrixDistribution, super.MatrixFactories;

  /* The product of two scalars, vectors or matrices. A vector is a row on the left, and a column on the right. */
  proc dot(const ref A: [], const ref B: []) {
    if A.rank > 2 || B.rank > 2 then compilerError("dot() needs vectors or matrices");
    requireFit(A.dim(A.rank - 1).size == B.dim(0).size, A, B, "dot");
    type t = productType(A.eltType, B.eltType);
    if A.rank == 1 && B.rank == 1 {
      return inner(A, B);
    } else if A.isSparse() && B.isSparse() {
      if storesRows(A) && storesRows(B) then return sparseProduct(A, B, t);
      else return sparseProduct(compressed(A), compressed(B), t);
    } else if A.isRectangular() && B.isRectangular() && (isSpread(A) || isSpread(B)) {
      var C = zerosLike(A, B, t, (...resultSpace(A, B).dims()));
      spreadProduct(A, B, C);
      return C;
    } else {
      var C: [resultSpace(A, B)] t;
      if A.isSparse() then addSparseTimesDense(A, B, C);
      else if B.isSparse() then addDenseTimesSparse(A, B, C);
      else denseProduct(A, B, C);
      return C;
    }
  }

  proc dot(const ref A: [], b: numeric) {
    var C: [A.domain] productType(A.eltType, b.type) = A * b;
    return C;
  }

  proc dot(a: numeric, const ref B: []) do return dot(B, a);
  proc dot(a: numeric, b: numeric) do return a * b;

  proc _array.dot(const ref A: []) do return MatrixProducts.dot(this, A);
  proc _array.dot(a: numeric) do return MatrixProducts.dot(this, a);

  private proc resultSpace(const ref A: [], const ref B: []) {
    if A.rank == 1 then return {B.dim(1)}; else if B.rank == 1 then return {A.dim(0)}; else return {A.dim(0), B.dim(1)};
  }

  private proc denseProduct(const ref A: [], const ref B: [], ref C: [] ?t) {
    const m = if A.rank == 1 then 1 else A.dim(0).size, n = if B.rank == 1 then 1 else B.dim(1).size, k = B.dim(0).size;
    if isOneBlock(A) && isOneBlock(B) && A.eltType == t && B.eltType == t {
      if A.locale.id == here.id && B.locale.id == here.id {
        multiply(m, n, k, A, B, C);
        return;
      }
    }
    multiply(m, n, k, plain(A, t), plain(B, t), C);
  }

  /* The index of `to` that has the position of `i` in `from`. */
  private inline proc matching(i, from: range(?), to: range(?)) {
    if from.strides == strideKind.one && to.strides == strideKind.one then
      return to.lowBound + (i - from.lowBound): to.idxType;
    else return to.orderToIndex(from.indexOrder(i));
  }

  private proc addSparseTimesDense(const ref A: [], const ref B: [], ref C: []) {
    const columns = A.dim(1), rows = B.dim(0);
    inline proc add(ref C, i, p, a) {
      const row = matching(p, columns, rows);
      if B.rank == 1 then C[i] += a * B[row]; else for j in B.dim(1) do C[i, j] += a * B[row, j];
    }
    if storesRows(A) then forall i in A.dim(0) with (ref C) do for (p, a) in A.colsAndVals(i) do add(C, i, p, a);
    else for ((i, p), a) in zip(A.domain, A) do add(C, i, p, a);
  }

  private proc addDenseTimesSparse(const ref A: [], const ref B: [], ref C: []) {
    const columns = A.dim(A.rank - 1), rows = B.dim(0);
    if A.rank == 1 {
      for ((p, j), b) in zip(B.domain, B) do C[j] += A[matching(p, rows, columns)] * b;
    } else {
      forall i in A.dim(0) with (ref C) do
        for ((p, j), b) in zip(B.domain, B) do C[i, j] += A[i, matching(p, rows, columns)] * b;
    }
  }

  /* Gustavson's method: each row of the product is gathered in a dense vector. */
  private proc sparseProduct(const ref A: [], const ref B: [], type t) {
    const rows = A.dim(0), columns = B.dim(1);
    var entries: list(((rows.idxType, columns.idxType), t));
    var sums: [columns] t, isTouched: [columns] bool, touched: list(columns.idxType);
    for i in rows {
      for (p, a) in A.colsAndVals(i) do
        for (j, b) in B.colsAndVals(matching(p, A.dim(1), B.dim(0))) {
          if !isTouched[j] then touched.pushBack(j);
          isTouched[j] = true;
          sums[j] += a * b;
        }
      for j in touched {
        entries.pushBack(((i, j), sums[j]));
        sums[j] = 0: t;
        isTouched[j] = false;
      }
      touched.clear();
    }
    return assemble(rows, columns, entries, t);
  }

  /* The sum of the products of the elements. Neither vector is conjugated. */
  proc inner(const ref A: [], const ref B: []) {
    requireRank(A, 1, "inner");
    requireRank(B, 1, "inner");
    requireFit(A.size == B.size, A, B, "inner");
    return + reduce (A * B);
  }

  proc outer(const ref A: [], const ref B: []) {
    requireRank(A, 1, "outer");
    requireRank(B, 1, "outer");
    var C = zerosLike(A, B, productType(A.eltType, B.eltType), A.dim(0), B.dim(0));
    if isSpread(C) && A.isRectangular() && B.isRectangular() {
      forall (rows, columns) in blocksOf(C) with (ref C) {
        const a = fetch(A, A.eltType, rows), b = fetch(B, B.eltType, columns);
        forall (i, j) in {rows, columns} with (ref C) do C[i, j] = a[i] * b[j];
      }
    } else {
      forall (i, j) in C.domain with (ref C) do C[i, j] = A[i] * B[j];
    }
    return C;
  }

  proc cross(const ref A: [], const ref B: []) {
    requireRank(A, 1, "cross");
    requireRank(B, 1, "cross");
    if A.size != 3 || B.size != 3 then halt("cross() needs two vectors of 3, not ", shapeText(A), " and ", shapeText(B));
    const a = plain(A), b = plain(B);
    var C: [A.dim(0)] productType(A.eltType, B.eltType);
    for (i, c) in zip(0..2, C) do c = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
    return C;
  }

  /* The Kronecker product, indexed from 0. */
  proc kron(const ref A: [], const ref B: []) {
    requireRank(A, 2, "kron");
    requireRank(B, 2, "kron");
    const (m, n) = sizes(A), (p, q) = sizes(B);
    var C = zerosLike(A, B, productType(A.eltType, B.eltType), 0..<m * p, 0..<n * q);
    proc fill(ref C, rows, columns) {
      const a = plain(A), b = plain(B);
      forall (i, j) in {rows, columns} with (ref C) do C[i, j] = a[i / p, j / q] * b[i % p, j % q];
    }
    if isSpread(C) then forall own in blocksOf(C) with (ref C) do fill(C, (...own)); else fill(C, (...C.dims()));
    return C;
  }

  /* `A` to the power `b`, by repeated squaring. */
  proc matPow(const ref A: [], b: integral) {
    requireSquare(A, "matPow");
    if b < 0 then halt("matPow() needs a power that is not negative; take that of inv(A)");
    return power(A, b: int);
  }

  private proc power(const ref A: [], b: int) where A.isSparse() {
    // A sparse array cannot be assigned another pattern, so each factor is an object of its own.
    class Factor { const value; }
    var result = new Factor(eye(A.domain, A.eltType)), square = new Factor(compressed(A)), rest = b;
    while rest > 0 {
      if rest % 2 == 1 then result = new Factor(dot(result.value, square.value));
      rest /= 2;
      if rest > 0 then square = new Factor(dot(square.value, square.value));
    }
    return compressed(result.value);
  }

  private proc power(const ref A: [], b: int) where !A.isSparse() {
    const n = A.dim(0).size;
    var square = copyLike(A, A.eltType, 0..<n, 0..<n), result = eye(square.domain, A.eltType), rest = b;
    while rest > 0 {
      if rest % 2 == 1 then result = dot(result, square);
      rest /= 2;
      if rest > 0 then square = dot(square, square);
    }
    return copyLike(result, A.eltType, A.dim(0), A.dim(1));
  }

  private inline proc combine(param op: string, a, b) {
    if op == "plus" then return a + b;
    else if op == "minus" then return a - b;
    else if op == "times" then return a * b;
    else return a / b;
  }

  private proc elementwise(param op: string, const ref A: [], const ref B: []) {
    if A.rank != B.rank then compilerError(op, "() needs two arrays of one rank");
    for param d in 0..<A.rank do requireFit(A.dim(d).size == B.dim(d).size, A, B, op);
    type t = productType(A.eltType, B.eltType);
    if A.isSparse() && B.isSparse() {
      param needsBoth = op == "times" || op == "elementDiv";
      var entries: list((2 * A.idxType, t));
      for (ij, a) in zip(A.domain, A) {
        const other = indexAt(B, (...positionOf(A, ij)));
        entries.pushBack((ij, if needsBoth && !B.domain.contains(other) then 0: t else combine(op, a, B[other]): t));
      }
      for (other, b) in zip(B.domain, B) {
        const ij = indexAt(A, (...positionOf(B, other)));
        if !A.domain.contains(ij) then entries.pushBack((ij, if needsBoth then 0: t else combine(op, 0: t, b): t));
      }
      return assemble(A.dim(0), A.dim(1), entries, t);
    } else if A.isSparse() {
      return elementwise(op, Matrix(A), B);
    } else if B.isSparse() {
      return elementwise(op, A, Matrix(B));
    } else {
      var C: [A.domain] t;
      forall (c, a, b) in zip(C, A, B) do c = combine(op, a, b): t;
      return C;
    }
  }

  /* Element by element. If both operands are sparse, the result stores the indices that either does, and a product or
     a quotient is 0 unless both do. */
  proc _array.plus(const ref A: []) do return elementwise("plus", this, A);
  proc _array.minus(const ref A: []) do return elementwise("minus", this, A);
  proc _array.times(const ref A: []) do return elementwise("times", this, A);
  proc _array.elementDiv(const ref A: []) do return elementwise("elementDiv", this, A);
}
