/* The `by`, `align` and `#` operators on ranges, and the arithmetic of strides. */
module RangeStriding {
  /*
    What a range stores when its stride may be other than 1 or -1. The alignment is kept as an `anchor`, any ordinal
    congruent to the members. It is usually one of the bounds, and then finding the first index needs no division.
  */
  record chpl_Striding {
    var stride: int;
    var anchor: int;
    var aligned: bool;

    inline proc modulus: uint do return (if stride < 0 then -stride else stride): uint;

    /* The distance from `ordinal` up to the nearest aligned one. */
    inline proc gapAbove(ordinal: int): uint {
      return if ordinal == anchor then 0: uint else chpl_distanceModulo(ordinal, anchor, modulus);
    }

    inline proc gapBelow(ordinal: int): uint {
      return if ordinal == anchor then 0: uint else chpl_distanceModulo(anchor, ordinal, modulus);
    }

    inline proc count(low: int, high: int, ascends: bool): int do return countOf(low, high, stride, anchor, ascends);
  }

  pragma "nonzero divisors"
  private proc countOf(low: int, high: int, stride: int, anchor: int, ascends: bool): int {
    const striding = new chpl_Striding(stride, anchor, true);
    const gap = if ascends then striding.gapAbove(low) else striding.gapBelow(high);
    const span = (high - low): uint;
    return if high < low || gap > span then 0 else ((span - gap) / striding.modulus): int + 1;
  }

  /* `to - from` modulo `modulus`, without overflow. */
  pragma "nonzero divisors"
  proc chpl_distanceModulo(from: int, to: int, modulus: uint): uint {
    if to >= from then return (to - from): uint % modulus;
    const rest = (from - to): uint % modulus;
    return if rest == 0 then rest else modulus - rest;
  }

  /* The striding of any range, stored or not. */
  inline proc chpl_stridingOf(r): chpl_Striding {
    if r._unit then return new chpl_Striding(r._step, r._low, true); else return r._striding;
  }

  inline proc chpl_stridedRange(type idxType, param bounds: boundKind, param strides: strideKind,
                                low: int, high: int, striding: chpl_Striding) {
    if strides == strideKind.one || strides == strideKind.negOne then
      return new range(idxType, bounds, strides, low, high, none);
    else
      return new range(idxType, bounds, strides, low, high, striding);
  }

  /* The kind of the product of two strides. */
  proc chpl_strideProduct(param a: strideKind, param b: strideKind) param {
    if a == strideKind.one then return b;
    else if b == strideKind.one then return a;
    else if a == strideKind.any || b == strideKind.any then return strideKind.any;
    else if a == strideKind.negOne && b == strideKind.negOne then return strideKind.one;
    else if (a == strideKind.positive) == (b == strideKind.positive) then return strideKind.positive;
    else return strideKind.negative;
  }

  proc chpl_strideKindOf(param step) param {
    if step == 1 then return strideKind.one;
    else if step > 0 then return strideKind.positive;
    else if step: int == -1 then return strideKind.negOne;
    else return strideKind.negative;
  }

  inline operator by(r: range(?), param step: integral) {
    param limit = chpl_highestOrdinal(chpl_strideType(r.idxType));
    if step == 0 then compilerError("the 'by' operator cannot take a value of zero for its step argument");
    if (step > 0 && step: uint > limit: uint) || (step < 0 && step: int < -limit - 1) then
      compilerError("the step argument of the 'by' operator is too large and cannot be represented within the ",
                    "range's stride type ", chpl_strideType(r.idxType): string);
    return chpl_stride(r, step: int, chpl_strideProduct(r.strides, chpl_strideKindOf(step)));
  }

  inline operator by(r: range(?), step) {
    param kind = __primitive("kind", step.type);
    if kind != "int" && kind != "uint" && kind != "bool" then
      compilerError("can't apply 'by' to a range with idxType ", r.idxType: string, " using a step of type ",
                    step.type: string);
    if boundsChecking {
      if step: int == 0 then chpl_fail("halt reached - the step argument of the 'by' operator is zero");
      type strideType = chpl_strideType(r.idxType);
      if strideType != int || step.type == uint then
        if (step: strideType): int != step: int || (kind == "uint" && step: int < 0) then
          chpl_fail("halt reached - the step argument of the 'by' operator is too large and cannot be represented " +
                    "within the range's stride type " + strideType: string);
    }
    return chpl_stride(r, step: int, chpl_strideProduct(r.strides, if kind == "int" then strideKind.any
                                                                   else strideKind.positive));
  }

  inline proc chpl_stride(r, step: int, param strides: strideKind) {
    if strides == strideKind.one || strides == strideKind.negOne {
      return new range(r.idxType, r.bounds, strides, r._low, r._high, none);
    } else if r._unit && r.bounds == boundKind.both {
      const stride = r._step * step;
      const striding = new chpl_Striding(stride, if stride > 0 then r._low else r._high, true);
      return new range(r.idxType, r.bounds, strides, r._low, r._high, striding);
    } else {
      var striding = chpl_stridingOf(r);
      const wasUnit = striding.modulus == 1;
      striding.stride *= step;
      if r._hasEnd(striding.stride > 0) then
        striding.anchor = if striding.stride > 0 then r._alignedLow else r._alignedHigh;
      else if wasUnit then
        striding.aligned = striding.modulus == 1;
      return new range(r.idxType, r.bounds, strides, r._low, r._high, striding);
    }
  }

  inline operator align(r: range(?), alignment) {
    param integers = isIntegralType(r.idxType) && (isIntegralType(alignment.type) || alignment.type == bool);
    if !integers && alignment.type != r.idxType then
      compilerError("can't align a range with idxType ", r.idxType: string, " using a value of type ",
                    alignment.type: string);
    var result = r;
    if !r._unit {
      if !integers || alignment.type == r.idxType {
        result._striding.anchor = chpl_toOrdinal(alignment);
      } else {
        const modulus = r._striding.modulus;
        const residue = if alignment.type == uint then alignment % modulus
                        else chpl_distanceModulo(0, alignment: int, modulus);
        result._striding.anchor = residue: int + chpl_zeroOrdinal(r.idxType);
      }
      result._striding.aligned = true;
    }
    return result;
  }

  /* `..#0` needs no bound to count from. */
  inline operator #(r: range(int, boundKind.neither, strideKind.one), param count: int) where count == 0 do return 1..0;

  inline operator #(r: range(?), count) {
    param kind = __primitive("kind", count.type);
    if kind != "int" && kind != "uint" && kind != "bool" then
      compilerError("can't apply '#' to a range with idxType ", r.idxType: string, " using a count of type ",
                    count.type: string);
    const n = count: int;
    if r.bounds == boundKind.low && r.strides == strideKind.one && r.idxType == int {
      if boundsChecking {
        if n < 0 then chpl_fail("halt reached - With a negative count, the range must have a last index.");
        if (r._low + n - 1 < r._low) != (n == 0) then
          chpl_fail("halt reached - the bound of this counted range overflows");
      }
      return new range(int, boundKind.both, strideKind.one, r._low, r._low + n - 1, none);
    } else {
      if r.bounds == boundKind.neither && !r._finite then
        compilerError("count operator is not defined for unbounded ranges");
      const fromLast = kind == "int" && n < 0;
      if boundsChecking then chpl_checkCount(r, n, fromLast);
      const span = n * r._step;
      var low = r._low, high = r._high;
      if n == 0 {
        const gap = if r._ascends then r._step else -r._step;
        if r.bounds == boundKind.high then low = high + gap; else high = low - gap;
        // The missing neighbour of a type's extreme value cannot be a bound.
        if high < chpl_lowestOrdinal(r.idxType) || low > chpl_highestOrdinal(r.idxType) || low <= high {
          high = chpl_zeroOrdinal(r.idxType);
          low = high + 1;
        }
      } else if fromLast != r._ascends {
        high = low + span - 1;
        if !r._unit then
          if high < low || high > r._high then high = r._high;
      } else {
        low = high + span + 1;
        if !r._unit then
          if low > high || low < r._low then low = r._low;
      }
      return new range(r.idxType, boundKind.both, r.strides, low, high, r._striding);
    }
  }

  proc chpl_checkCount(r, count: int, fromLast: bool) {
    if count == 0 then return;
    if r.bounds != boundKind.both {
      if !r._aligned then
        chpl_fail("halt reached - count -- Cannot count off elements from a range which is ambiguously aligned.");
      if !fromLast && !r._hasEnd(r._ascends) then
        chpl_fail("halt reached - With a positive count, the range must have a first index.");
      if fromLast && !r._hasEnd(!r._ascends) then
        chpl_fail("halt reached - With a negative count, the range must have a last index.");
    }
    const wanted = (if fromLast then -count else count): uint;
    if !r._unit {
      // Room for as many whole strides spares a division.
      const modulus = chpl_stridingOf(r).modulus;
      if r._aligned && (wanted | modulus) >> 32 == 0 && r._low <= r._high then
        if wanted * modulus <= (r._high - r._low): uint then return;
    }
    if wanted > r._count: uint then
      chpl_fail("halt reached - bounded range is too small to access that many elements");
  }
}
