/*
  The default rectangular layout: row-major, in one block of one locale's memory.

  An array descriptor is a pointer with an extent and a step for each dimension. Slices, rank changes and reindexings
  are the same record with other numbers in it, so they cost a few instructions and no memory.
*/
module DefaultRectangular {
  record DefaultRectangularDom {
    param rank: int;
    type idxType;
    param strides: strideKind;
    var ranges: rank*range(idxType, boundKind.both, strides);

    inline proc dsiMap() do return new defaultLayout();

    inline proc dsiGetIndices() const ref do return ranges;

    iter these() {
      var firsts, steps, counts: rank*int;
      for param d in 0..<rank {
        firsts(d) = chpl_firstOrdinal(ranges(d));
        steps(d) = ranges(d)._step;
        counts(d) = ranges(d).size;
      }
      for i in chpl_walkIndices(idxType, strides == strideKind.one, 0, firsts, steps, counts) do yield i;
    }

    iter these(param tag: iterKind) where tag == iterKind.leader {
      var counts: rank*int;
      var size = 1;
      for param d in 0..<rank {
        counts(d) = ranges(d).size;
        size *= counts(d);
      }
      const tasks = if size == 0 then 0 else chpl_taskCount(size);
      for chunk in chpl_divideBox(iterKind.leader, counts, tasks) do yield chunk;
    }

    iter these(param tag: iterKind, followThis) where tag == iterKind.follower {
      const chunk = chpl_chunkOf(rank, followThis);
      var firsts, steps, counts: rank*int;
      for param d in 0..<rank {
        const stride = ranges(d)._step;
        firsts(d) = chpl_firstOrdinal(ranges(d)) + chpl_firstOrdinal(chunk(d)) * stride;
        steps(d) = stride * chunk(d)._step;
        counts(d) = chunk(d)._count;
      }
      param unit = strides == strideKind.one && chpl_stridesOfAll(chunk.type) == strideKind.one;
      for i in chpl_walkIndices(idxType, unit, 0, firsts, steps, counts) do yield i;
    }

    proc dsiBuildArray(const ref elements, param initialize: bool) {
      type eltType = elements.eltType;
      var firsts, counts, steps: rank*int;
      var size = 1;
      for param k in 0..<rank {
        param d = rank - 1 - k;
        firsts(d) = chpl_firstOrdinal(ranges(d));
        counts(d) = ranges(d).size;
        steps(d) = size;
        size = if k == 0 then counts(d) else tsc_array_extent(size, counts(d), __primitive("location"));
      }
      const data = elements.allocate(size, initialize);
      return new DefaultRectangularArr(eltType, rank, true, this, data, firsts, counts, steps);
    }
  }

  inline proc chpl_defaultDom(const ref ranges) {
    return new DefaultRectangularDom(ranges.size, ranges(0).idxType, ranges(0).strides, ranges);
  }

  record DefaultRectangularArr {
    type eltType;
    param rank: int;
    /* Neighbours in the last dimension are neighbours in memory. */
    param contiguous: bool;
    var dom;
    /* The element at the first index. */
    var data: _wideAddress;
    /* For each dimension: the first index's ordinal, the number of indices, and the elements between neighbours. */
    var firsts, counts, steps: rank*int;
    /* In the last dimension, elements are as far apart as their indices, as in a strided slice of a dense array. */
    param spaced = false;

    inline proc dsiAccess(const ref i) ref {
      var offset = 0;
      for param d in 0..<rank {
        const distance = chpl_ordinalOf(i(d)) - firsts(d);
        var position = distance;
        if dom.strides != strideKind.one then
          position = if boundsChecking then chpl_exactPosition(distance, dom.ranges(d)._step)
                     else chpl_positionAt(distance, dom.ranges(d)._step);
        if boundsChecking then
          if position: uint >= counts(d): uint then
            tsc_array_bad_index(__primitive("location"), rank, d, chpl_ordinalOf(i(d)), firsts(d), counts(d),
                                dom.ranges(d)._step);
        if spaced && d == rank - 1 then position = distance;
        else if !contiguous || d < rank - 1 then position = __primitive("exact mul", position, steps(d));
        offset = __primitive("exact add", offset, position);
      }
      return __primitive("element", data, eltType, offset);
    }

    inline proc holds(const ref i): bool {
      if dom.strides != strideKind.one {
        var inside = true;
        for param d in 0..<rank {
          const distance = chpl_ordinalOf(i(d)) - firsts(d), stride = dom.ranges(d)._step;
          const position = chpl_positionAt(distance, stride);
          inside &= (position * stride == distance) & (position: uint < counts(d): uint);
        }
        return inside;
      } else {
        var inside = true;
        for param d in 0..<rank do inside &= (chpl_ordinalOf(i(d)) - firsts(d)): uint < counts(d): uint;
        return inside;
      }
    }

    pragma "walks storage"
    iter these() ref {
      var walk = steps;
      if contiguous then walk(rank - 1) = 1;
      const start = data, extents = counts;
      for element in chpl_walkElements(eltType, 0, start, walk, extents) do yield element;
    }

    /* 'flat-arrays': one loop visits every element in order. Holds for a whole array, which has no gaps. */
    pragma "walks storage"
    iter unbroken() ref {
      var size = 1;
      for param d in 0..<rank do size *= counts(d);
      const start = data, count = size;
      for k in __primitive("count", count) do yield __primitive("element", start, eltType, k);
    }

    iter these(param tag: iterKind, followThis) ref where tag == iterKind.follower {
      const (start, walk, extents) = locate(chpl_chunkOf(rank, followThis));
      for element in chpl_walkElements(eltType, 0, start, walk, extents) do yield element;
    }

    /* Only distributed programs gain from this: the aligned loop need not ask where each element is. */
    proc dsiAlignedWith(const ref leader: DefaultRectangularDom(?)): bool
        where chpl_distributed && leader.type == dom.type {
      return __primitive("locale of", data) == here.id;
    }

    proc dsiCovers(const ref leader: dom.type): bool {
      return __primitive("locale of", data) == here.id && chpl_rangesCover(dom.ranges, leader.ranges);
    }

    iter dsiFollowAligned(followThis) ref {
      const (start, walk, extents) = locate(followThis);
      for element in chpl_walkElements(eltType, 0, __primitive("assume local", start), walk, extents) do yield element;
    }

    /* The first element, steps and extents of a chunk of zero-based ranges. */
    inline proc locate(const ref chunk) {
      var walk, extents: rank*int;
      var offset = 0;
      for param d in 0..<rank {
        const step = if contiguous && d == rank - 1 then 1 else steps(d);
        offset += chpl_firstOrdinal(chunk(d)) * step;
        walk(d) = step * chunk(d)._step;
        extents(d) = chunk(d)._count;
      }
      return (__primitive("address of", __primitive("element", data, eltType, offset)), walk, extents);
    }

    inline proc dsiSlice(const ref part: DefaultRectangularDom(?)) {
      var newFirsts, newCounts, newSteps: rank*int;
      var offset = 0;
      for param d in 0..<rank {
        const (position, distance) = chpl_positionsIn(dom.ranges(d), part.ranges(d));
        const step = if contiguous && d == rank - 1 then 1 else steps(d);
        offset += position * step;
        newFirsts(d) = chpl_firstOrdinal(part.ranges(d));
        newCounts(d) = part.ranges(d)._count;
        newSteps(d) = step * distance;
      }
      const start = __primitive("address of", __primitive("element", data, eltType, offset));
      param dense = contiguous && part.strides == strideKind.one && dom.strides == strideKind.one;
      param asIndices = !dense && (spaced || contiguous && dom.strides == strideKind.one);
      return new DefaultRectangularArr(eltType, rank, dense, part, start, newFirsts, newCounts, newSteps, asIndices);
    }

    inline proc dsiRelabel(const ref labels, const ref axes, param keepsLast: bool) {
      var newFirsts, newCounts, newSteps: labels.rank*int;
      for param d in 0..<labels.rank {
        newFirsts(d) = chpl_firstOrdinal(labels.ranges(d));
        newCounts(d) = labels.ranges(d).size;
        newSteps(d) = steps(axes(d));
      }
      return new DefaultRectangularArr(eltType, labels.rank, contiguous && keepsLast, labels, data, newFirsts, newCounts,
                                       newSteps);
    }

    proc ref dsiExchange(ref other): bool {
      const alike = counts == other.counts && __primitive("locale of", data) == __primitive("locale of", other.data);
      if alike then data <=> other.data;
      return alike;
    }

    iter dsiPieces(const ref ranges) {
      yield dsiSlice(chpl_defaultDom(ranges));
    }

    proc dsiHasRuns() param do return true;

    proc dsiRun(const in i, step: int, most: int): (_wideAddress, int, int) {
      param last = rank - 1;
      const start = __primitive("address of", dsiAccess(i)), stride = dom.ranges(last)._step, advance = step / stride;
      if advance * stride != step then return (start, 0, 1);
      const position = chpl_positionAt(chpl_ordinalOf(i(last)) - firsts(last), stride);
      const further = if advance > 0 then (counts(last) - 1 - position) / advance else position / -advance;
      return (start, if contiguous then advance else advance * steps(last), min(most, further + 1));
    }

    proc dsiDestroy(param destroyElements: bool) {
      if destroyElements && !__primitive("is pod", eltType) {
        var size = 1;
        for param d in 0..<rank do size *= counts(d);
        for k in __primitive("count", size) do __primitive("destroy", __primitive("element", data, eltType, k));
      }
      chpl_freeElements(data);
    }

    /* Copies plain elements from an array of the same shape. Either may be remote, and they may overlap. */
    inline proc copyBits(const ref source) {
      if rank == 1 && contiguous && source.contiguous && !chpl_distributed {
        extern "llvm.memmove.p0.p0.i64" proc move(to: _wideAddress, from: _wideAddress, size: int, volatile: bool);
        if counts(0) < 4096 {
          move(data, source.data, counts(0) * __primitive("size of", eltType), false);
          return;
        }
      }
      const layout = (counts, steps, source.steps);
      tsc_array_copy(data, source.data, rank, __primitive("address of", layout), __primitive("size of", eltType));
    }
  }

  proc chpl_isDefaultArray(const ref array: _array) param {
    return __primitive("is subtype", array._implType, DefaultRectangularArr);
  }

  proc chpl_isDefaultDomain(const ref dom: _domain) param {
    return __primitive("is subtype", dom._implType, DefaultRectangularDom);
  }
}
