/*
  Arithmetic on indices and tuples of ranges, shared by rectangular domain maps.

  An index's *ordinal* is its value as an `int`; its *position* counts from 0 in a range's order. Ordinals wrap: a
  `uint` of 2**63 or more has a negative one, and a difference is right only modulo 2**64. To compare them, first add
  `chpl_zeroOrdinal(idxType)`, which gives a range's own ordinals.
*/
module IndexArithmetic {
  inline proc chpl_ordinalOf(i): int {
    if __primitive("kind", i.type) == "enum" then return __primitive("enum ordinal", i);
    else return i: int;
  }

  inline proc chpl_indexAt(type idxType, ordinal: int): idxType {
    if __primitive("kind", idxType) == "enum" then return __primitive("enum constant", idxType, ordinal);
    else return ordinal: idxType;
  }

  /* Whether the index `i` is the same number as an `idxType`. */
  inline proc chpl_keepsValue(i, type idxType) param where i.type == idxType || !isIntegralType(i.type) do return true;

  inline proc chpl_keepsValue(i: integral, type idxType): bool where i.type != idxType {
    return (i: idxType): i.type == i && (i: idxType < 0) == (i < 0);
  }

  /* The ordinal of the first index; meaningless, but harmless, when `r` is empty. */
  inline proc chpl_firstOrdinal(r): int {
    if r.strides == strideKind.one then return chpl_ordinalOf(r.lowBound);
    else return chpl_ordinalOf(r.first);
  }

  /* The position in `whole` of `part`'s first index, and the distance between positions of its indices. */
  pragma "nonzero divisors"
  inline proc chpl_positionsIn(whole, part): 2*int {
    const offset = chpl_firstOrdinal(part) - chpl_firstOrdinal(whole);
    if whole.strides == strideKind.one {
      return (offset, part._step);
    } else {
      const above = if whole.idxType == part.idxType then part._first >= whole._first else offset >= 0;
      const position = if above == whole._ascends then chpl_positionAt(offset, whole._step)
                       else -chpl_positionAt(-offset, whole._step);
      return (position, part._step / whole._step);
    }
  }

  private extern "llvm.cttz.i64" proc trailingZeros(x: int, zeroIsUndefined: bool): int;

  /*
    How many strides make up `distance`, which may have wrapped. It is huge for a distance against the stride's
    direction. Most strides need no division.
  */
  pragma "nonzero divisors"
  inline proc chpl_positionAt(distance: int, stride: int): int {
    if stride & (stride - 1) == 0 then return (distance: uint >> (trailingZeros(stride, true) & 63)): int;
    return (if stride > 0 then distance: uint / stride: uint else (-distance): uint / (-stride): uint): int;
  }

  /* The same if that is a whole number. Otherwise it is, as a `uint`, past the end of any range with this stride. */
  inline proc chpl_exactPosition(distance: int, stride: int): int {
    if stride & (stride - 1) == 0 {
      // A rotation, which moves a remainder to the top.
      const bits = trailingZeros(stride, true);
      return ((distance: uint >> (bits & 63)) | (distance: uint << (-bits & 63))): int;
    }
    const position = chpl_positionAt(distance, stride);
    return if position * stride == distance then position else -1;
  }

  /* `condition`, which usually holds. A loop is given a version for the stretches where it does. */
  inline proc chpl_usually(condition: bool): bool {
    extern "llvm.expect.i1" proc expect(value: bool, expected: bool): bool;
    return expect(condition, true);
  }

  /*
    The same for a condition that only opens a quicker way to the same result, and that always holds on one locale. The
    compiler may take it as false, or there as true.
  */
  inline proc chpl_shortcut(condition: bool): bool {
    extern "tsc_shortcut" proc shortcut(value: bool, expected: bool): bool;
    return shortcut(condition, true);
  }

  /* `count` integers from `first`, `stride` apart. */
  inline proc chpl_progression(type idxType, first: int, count: int, stride: int) {
    const last = first + (count - 1) * stride;
    const low = if count == 0 then 1 else if stride > 0 then first else last;
    const high = if count == 0 then 0 else if stride > 0 then last else first;
    param zero = chpl_zeroOrdinal(idxType);
    const striding = new chpl_Striding(stride, zero + (if stride > 0 then low else high), true);
    return chpl_stridedRange(idxType, boundKind.both, strideKind.any, zero + low, zero + high, striding);
  }

  /* The indices that stand in `target` where `part` stands in `whole`. All are tuples of ranges. */
  proc chpl_correspondingRanges(const ref part, const ref whole, const ref target) {
    type idxType = target(0).idxType;
    var result: target.size*range(idxType, boundKind.both, strideKind.any);
    for param d in 0..<target.size {
      const (start, step) = chpl_positionsIn(whole(d), part(d));
      const stride = target(d)._step;
      result(d) = chpl_progression(idxType, chpl_firstOrdinal(target(d)) + start * stride, part(d).size, step * stride);
    }
    return result;
  }

  inline proc chpl_sizeOfRanges(const ref ranges): int {
    var size = ranges(0).size;
    for param d in 1..<ranges.size do size *= ranges(d).size;
    return size;
  }

  inline proc chpl_rangesContain(const ref ranges, const ref i): bool {
    var inside = true;
    for param d in 0..<ranges.size do inside &&= ranges(d).contains(i(d));
    return inside;
  }

  /* Whether `whole` has the indices of `part`, in the same steps. Ranges that may be strided must be equal. */
  inline proc chpl_rangesCover(const ref whole, const ref part): bool {
    if whole(0).strides != strideKind.one then return whole == part;
    var covers = true;
    for param d in 0..<whole.size do
      covers &= (whole(d)._low <= part(d)._low) & (part(d)._high <= whole(d)._high);
    return covers;
  }

  /* A chunk of positions in `part`, as positions in `whole`, which covers it. Neither is strided. */
  inline proc chpl_shiftChunk(const ref chunk, const ref part, const ref whole) {
    var shifted = chunk;
    for param d in 0..<chunk.size {
      const distance = chpl_firstOrdinal(part(d)) - chpl_firstOrdinal(whole(d));
      shifted(d) = chunk(d) + distance;
    }
    return shifted;
  }

  /* An index as descriptors receive it: a tuple, even at rank 1. */
  inline proc chpl_indexTuple(param rank: int, const ref i) {
    if rank == 1 then return (i,); else return i;
  }

  /* The inverse: a 1-tuple is its element. */
  inline proc chpl_unwrapIndex(const ref i) {
    if i.size == 1 then return i(0); else return i;
  }

  proc chpl_countRanges(type tupleType, param from = 0) param: int {
    if from == tupleType.size then return 0;
    else if !isRangeType(tupleType(from)) && isHomogeneousTupleType(tupleType) then return 0;
    else return isRangeType(tupleType(from)): int + chpl_countRanges(tupleType, from + 1);
  }

  /* The narrowest kind that covers both. */
  proc chpl_commonStrides(param a: strideKind, param b: strideKind) param {
    if a == b then return a;
    else if (a == strideKind.one || a == strideKind.positive) && (b == strideKind.one || b == strideKind.positive) then
      return strideKind.positive;
    else if (a == strideKind.negOne || a == strideKind.negative) &&
            (b == strideKind.negOne || b == strideKind.negative) then
      return strideKind.negative;
    else return strideKind.any;
  }

  proc chpl_stridesOfAll(type tupleType, param from = 0) param {
    if from == tupleType.size - 1 then return tupleType(from).strides;
    else return chpl_commonStrides(tupleType(from).strides, chpl_stridesOfAll(tupleType, from + 1));
  }

  /* Gives a tuple of bounded ranges a single type. */
  inline proc chpl_unifyRanges(const ref ranges) {
    for param d in 0..<ranges.size {
      if ranges(d).bounds != boundKind.both then compilerError("the ranges of a domain must be bounded");
      if ranges(d).idxType != ranges(0).idxType then compilerError("idxType varies among domain's dimensions");
    }
    if ranges.size == 1 || isHomogeneousTupleType(ranges.type) {
      return ranges;
    } else {
      type rangeType = range(ranges(0).idxType, boundKind.both, chpl_stridesOfAll(ranges.type));
      var result: ranges.size*rangeType;
      for param d in 0..<ranges.size do result(d) = ranges(d): rangeType;
      return result;
    }
  }

  /* One dimension of a slice. An index selects a range of one. If `inside`, no bound of `part` needs clipping. */
  inline proc chpl_sliceRange(whole, part, param inside = false) {
    param plain = inside && whole.strides == strideKind.one;
    if !isRangeType(part.type) then return chpl_singleton(whole, part, plain);
    else if plain && part.idxType == whole.idxType && part.bounds == boundKind.both then return part;
    else if part.idxType == whole.idxType then return whole[part];
    else return whole[part: range(whole.idxType, part.bounds, part.strides)];
  }

  private inline proc chpl_singleton(whole, i, param plain: bool) {
    if !__primitive("coerces", i.type, whole.idxType) && !(isIntegralType(i.type) && isIntegralType(whole.idxType)) then
      compilerError("cannot slice a dimension of '", whole.idxType: string, "' by a '", i.type: string, "'");
    const at = i: whole.idxType;
    if plain then return at..at; else return whole[at..at];
  }

  private inline proc chpl_sliceEach(const ref whole, const ref parts, param d: int, param inside: bool) {
    if d == whole.size - 1 then return (chpl_sliceRange(whole(d), parts(d), inside),);
    else return (chpl_sliceRange(whole(d), parts(d), inside), (...chpl_sliceEach(whole, parts, d + 1, inside)));
  }

  inline proc chpl_sliceRanges(const ref whole, const ref parts, param inside = false) {
    if whole.size != parts.size then compilerError("rank mismatch in slice");
    return chpl_unifyRanges(chpl_sliceEach(whole, parts, 0, inside));
  }

  /* The dimensions that a rank change by `parts` keeps. */
  inline proc chpl_keptAxes(const ref parts) {
    var axes: chpl_countRanges(parts.type)*int;
    var kept = 0;
    for param d in 0..<parts.size {
      if isRangeType(parts(d).type) {
        axes(kept) = d;
        kept += 1;
      }
    }
    return axes;
  }

  inline proc chpl_selectRanges(const ref ranges, const ref axes) {
    var result: axes.size*ranges(0).type;
    for param d in 0..<axes.size do result(d) = ranges(axes(d));
    return result;
  }

  /*
    Indices in row-major order, as a nest of counted loops that fuses with others when zippered. `unit`: every stride
    is 1. The arithmetic is exact unless the ordinals are a `uint`'s, or strides can add up to more than `max(int)`.
  */
  iter chpl_walkIndices(type idxType, param unit: bool, param d: int, firsts, strides, counts) {
    param exact = if idxType == int then unit else chpl_lowestOrdinal(idxType) != chpl_topBit;
    for k in __primitive("count", counts(d)) {
      const i = chpl_indexAt(idxType,
                             if exact then __primitive("exact add", firsts(d), __primitive("exact mul", k, strides(d)))
                             else firsts(d) + k * strides(d));
      if counts.size == 1 then yield i;
      else if d == counts.size - 1 then yield (i,);
      else for rest in chpl_walkIndices(idxType, unit, d + 1, firsts, strides, counts) do yield (i, (...rest));
    }
  }

  /* The same for elements that lie `steps` apart. */
  iter chpl_walkElements(type eltType, param d: int, data, steps, counts) ref {
    for k in __primitive("count", counts(d)) {
      if d == counts.size - 1 {
        yield __primitive("element", data, eltType, __primitive("exact mul", k, steps(d)));
      } else {
        const row = __primitive("address of", __primitive("element", data, eltType, __primitive("exact mul", k, steps(d))));
        for element in chpl_walkElements(eltType, d + 1, row, steps, counts) do yield element;
      }
    }
  }

  /* Checks that a leader's chunk has the follower's rank, and returns it as a tuple. */
  inline proc chpl_chunkOf(param rank: int, const ref followThis) {
    if isRangeType(followThis.type) then
      return chpl_chunkOf(rank, (followThis,));
    else if !isTupleType(followThis.type) || chpl_countRanges(followThis.type) != followThis.size then
      compilerError("a rectangular domain or array cannot follow this leader in a zippered loop");
    else if followThis.size != rank then
      compilerError("rank mismatch in zippered iteration (can't zip a ", followThis.size: string,
                    "D expression with a ", rank: string, "D one)");
    else
      return followThis;
  }

  /*
    Divides a box of the given extents among `tasks` tasks, along the first dimension that has room for them all or
    else the longest. Yields zero-based ranges.
  */
  iter chpl_divideBox(param tag: iterKind, counts, tasks: int) where tag == iterKind.leader {
    param rank = counts.size;
    var axis = 0;
    for param d in 1..<rank do
      if counts(axis) < tasks && counts(d) > counts(axis) then axis = d;
    const split = axis;
    const chunks = if counts(split) < tasks then counts(split) else tasks;
    coforall task in 0..<chunks {
      var chunk: rank*range;
      for param d in 0..<rank {
        if rank == 1 || d == split {
          const (low, high) = chpl_chunk(counts(d), chunks, task);
          chunk(d) = low..<high;
        } else {
          chunk(d) = 0..<counts(d);
        }
      }
      yield chunk;
    }
  }
}
