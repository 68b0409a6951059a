/*
  Slices, rank changes and reindexings of arrays, in their raw form: a descriptor that points at the elements.

  'raw-views' holds when no domain that the view depends on can change while the view is in use; and, if an array may be
  made over the view's domain, when the domain that gave it its indices never changes. The compiler proves that for each
  call of a routine with `pragma "makes view"`, and otherwise calls `_general` (GeneralViews).

  A descriptor may make its own views with `dsiSlice` and `dsiRelabel`. The two records here serve those that do not.
*/
module ArrayViews {
  /* The elements of `base` at the indices of `dom`. */
  record chpl_SliceArr {
    type eltType;
    var base;
    var dom;

    inline proc dsiAccess(const ref i) ref {
      if boundsChecking then
        if !chpl_domainView(dom).contains(chpl_unwrapIndex(i)) then chpl_indexNotIn(i, chpl_domainView(dom));
      return base.dsiAccess(i);
    }

    inline proc dsiRead(const ref i) const ref {
      if chpl_kindOfDomain(base.dom) == chpl_DomainKind.sparseSubset then return base.dsiRead(i);
      else return base.dsiAccess(i);
    }
  }

  /* The elements of `base` under other indices. Dimension `d` runs along `axes(d)`; the others have one index. */
  record chpl_RelabeledArr {
    type eltType;
    var base;
    var dom;
    var axes;

    inline proc dsiAccess(const ref i) ref {
      if boundsChecking then
        if !chpl_rangesContain(dom.ranges, i) then chpl_indexNotIn(i, chpl_domainView(dom));
      const ref ranges = base.dom.dsiGetIndices();
      var ordinals: ranges.size*int;
      for param d in 0..<ranges.size do ordinals(d) = chpl_firstOrdinal(ranges(d));
      for param d in 0..<dom.rank {
        const position = chpl_positionAt(chpl_ordinalOf(i(d)) - chpl_firstOrdinal(dom.ranges(d)), dom.ranges(d)._step);
        ordinals(axes(d)) += position * ranges(axes(d))._step;
      }
      var at: ranges.size*base.dom.idxType;
      for param d in 0..<ranges.size do at(d) = chpl_indexAt(base.dom.idxType, ordinals(d));
      return base.dsiAccess(at);
    }

    proc dsiDestroy(param destroyElements: bool) {
      base.dsiDestroy(destroyElements);
    }

    proc dsiSupportsPrivatization() param do return chpl_isPrivatized(base);
  }

  pragma "no return"
  proc chpl_indexNotIn(const ref i, const ref dom: _domain) {
    if dom._kind == chpl_DomainKind.rectangular then
      halt("array index out of bounds\nnote: index was ", chpl_unwrapIndex(i), " but array bounds are ",
           chpl_unwrapIndex(dom.dims()));
    else
      halt("array index out of bounds: ", chpl_unwrapIndex(i));
  }

  inline proc chpl_sliceOf(const ref impl, const ref part) {
    if __primitive("resolves", impl.dsiSlice(part)) then return impl.dsiSlice(part);
    else return new chpl_SliceArr(impl.eltType, impl, part);
  }

  inline proc chpl_relabel(const ref impl, const ref ranges, const ref axes, param keepsLast: bool,
                           param renames = false) {
    const labels = chpl_relabeledDom(impl.dom, ranges, axes, renames);
    if __primitive("resolves", impl.dsiRelabel(labels, axes, keepsLast)) then
      return impl.dsiRelabel(labels, axes, keepsLast);
    else
      return new chpl_RelabeledArr(impl.eltType, impl, labels, axes);
  }

  /* A slice may leave bounds out, but those that it gives must lie inside the array unless it is empty. */
  inline proc chpl_sliceFits(whole, part): bool {
    if part.idxType != whole.idxType {
      const clamped = chpl_clampRange(whole.idxType, part);
      if part.bounds == boundKind.both then
        if clamped._count != part._count then return false;
      return chpl_sliceFits(whole, clamped);
    } else {
      // A range with no alignment takes the array's.
      const from = if !part._hasLow then whole._low else if part._aligned then part._alignedLow else part._low;
      const to = if !part._hasHigh then whole._high else if part._aligned then part._alignedHigh else part._high;
      const fits = from > to || (from >= whole._low && to <= whole._high);
      // The aligned bounds of an empty range may have wrapped.
      if part.strides != strideKind.one && part.bounds == boundKind.both then return fits || part._count == 0;
      else return fits;
    }
  }

  private inline proc checkSlice(whole, part, dim: int) {
    if !isRangeType(part.type) {
      if !whole.contains(part: whole.idxType) || !chpl_keepsValue(part, whole.idxType) then
        tsc_array_bad_slice(__primitive("location"), dim, chpl_ordinalOf(part), chpl_ordinalOf(part),
                            chpl_ordinalOf(whole.lowBound), chpl_ordinalOf(whole.highBound));
    } else if part.bounds != boundKind.neither {
      if !chpl_sliceFits(whole, part) {
        const low = chpl_ordinalOf(whole.lowBound), high = chpl_ordinalOf(whole.highBound);
        tsc_array_bad_slice(__primitive("location"), dim, if part._hasLow then chpl_ordinalOf(part.low) else low,
                            if part._hasHigh then chpl_ordinalOf(part.high) else high, low, high);
      }
    }
  }

  /* The descriptor of the elements at `ranges`, without the dimensions in which `parts` has an index. */
  inline proc chpl_sliceAt(const ref impl, const ref ranges, const ref parts) {
    const slice = chpl_sliceOf(impl, impl.dom.dsiMap().dsiNewRectangularDom(ranges));
    if chpl_countRanges(parts.type) == parts.size {
      return slice;
    } else {
      const axes = chpl_keptAxes(parts);
      param keepsLast = isRangeType(parts(parts.size - 1).type);
      return chpl_relabel(slice, chpl_selectRanges(ranges, axes), axes, keepsLast);
    }
  }

  /* A distributed or irregular domain keeps its own way of iterating. */
  proc chpl_slicesByRanges(const ref impl, const ref part: _domain) param {
    return chpl_kindOfDomain(impl.dom) == chpl_DomainKind.rectangular && chpl_isDefaultDomain(part);
  }

  inline proc chpl_sliceByDomain(const ref impl, const ref part: _domain) {
    if chpl_slicesByRanges(impl, part) {
      const ref whole = impl.dom.dsiGetIndices();
      return chpl_sliceAt(impl, chpl_rangesOfSlice(whole, part._value.ranges), whole);
    } else {
      return chpl_sliceOf(impl, part._value);
    }
  }

  /* Unlike a range, a domain gives the slice its own direction. */
  inline proc chpl_rangesOfSlice(const ref whole, const ref part) {
    if whole(0).strides == strideKind.one || whole(0).strides == strideKind.positive {
      return chpl_sliceRanges(whole, part, inside=true);
    } else {
      var ranges: part.size*range(part(0).idxType, boundKind.both, strideKind.any);
      for param d in 0..<part.size do ranges(d) = part(d) by (if whole(d).stride < 0 then -1 else 1);
      return chpl_sliceRanges(whole, ranges, inside=true);
    }
  }

  inline proc chpl_reindex(const ref impl, const ref labels) {
    var axes: labels.size*int;
    for param d in 0..<labels.size do axes(d) = d;
    return chpl_relabel(impl, labels, axes, keepsLast=true, renames=true);
  }

  inline proc chpl_localPieceOf(const ref impl) {
    if __primitive("resolves", impl.dsiLocalPiece()) then return impl.dsiLocalPiece(); else return impl;
  }

  /* A slice; or a rank change, if some of `parts` are indices. */
  pragma "returns view"
  pragma "makes view"
  inline proc _array.this(parts...?n)
      where n == rank && _kind == chpl_DomainKind.rectangular && chpl_countRanges(parts.type) > 0 {
    const ref impl = _value;
    const ref whole = impl.dom.dsiGetIndices();
    if boundsChecking then
      for param d in 0..<rank do checkSlice(whole(d), parts(d), d);
    return chpl_arrayView(chpl_sliceAt(impl, chpl_sliceRanges(whole, parts, inside=true), parts));
  }

  pragma "returns view"
  pragma "makes view"
  inline proc _array.this(const ref parts: _tuple)
      where parts.size == rank && _kind == chpl_DomainKind.rectangular && chpl_countRanges(parts.type) > 0 {
    return this((...parts));
  }

  /* A slice by a domain. */
  pragma "returns view"
  pragma "makes view"
  pragma "follows indices"
  inline proc _array.this(const ref part: _domain) {
    if part.rank != rank then compilerError("slicing an array with a domain of a different rank");
    if boundsChecking {
      if _kind == chpl_DomainKind.rectangular && part._kind == chpl_DomainKind.rectangular {
        for param d in 0..<rank do checkSlice(dims()(d), part.dims()(d), d);
      } else if _kind != chpl_DomainKind.sparseSubset {
        if !_dom.contains(part) then halt("array slice out of bounds");
      }
    }
    return chpl_arrayView(chpl_sliceByDomain(_value, part));
  }

  /* The same elements under other indices, which must have the same shape. */
  pragma "returns view"
  pragma "makes view"
  inline proc _array.reindex(newDims: range(?)...) {
    if _kind != chpl_DomainKind.rectangular then compilerError("only rectangular arrays can be reindexed");
    if newDims.size != rank then
      compilerError("rank mismatch: cannot reindex() from ", rank: string, " dimension(s) to ", newDims.size: string);
    if boundsChecking then
      for param d in 0..<rank do
        if newDims(d).size != dim(d).size then
          tsc_array_bad_shape(__primitive("location"), "reindexing an array with a different shape", d, dim(d).size,
                              newDims(d).size);
    return chpl_arrayView(chpl_reindex(_value, chpl_unifyRanges(newDims)));
  }

  pragma "returns view"
  pragma "makes view"
  inline proc _array.reindex(const ref newDomain: _domain) do return reindex((...newDomain.dims()));

  /* A slice that lies on this locale, as an array of the default layout. */
  pragma "returns view"
  pragma "makes view"
  proc _array.localSlice(parts: range(?)...) {
    const ref slice = this((...parts));
    if chpl_localChecking && chpl_isDefaultArray(slice) then chpl_checkLocalSlice(slice);
    return chpl_arrayView(chpl_localPieceOf(slice._value));
  }

  pragma "returns view"
  pragma "makes view"
  proc _array.localSlice(const ref part: _domain) do return localSlice((...part.dims()));

  /* The copy of a replicated array that `loc` holds. */
  pragma "returns view"
  pragma "makes view"
  pragma "follows indices"
  proc _array.replicand(loc: locale) where __primitive("resolves", _value.dsiReplicand(loc)) {
    return chpl_arrayView(_value.dsiReplicand(loc));
  }

  /* A stencil array, reading from the owners and never from a cache. */
  pragma "returns view"
  pragma "makes view"
  pragma "follows indices"
  proc _array.noFluffView() where __primitive("resolves", _value.dsiWithoutCache()) {
    return chpl_arrayView(_value.dsiWithoutCache());
  }

  pragma "returns view"
  pragma "makes view"
  inline operator #(array: _array, counts) {
    if array._kind != chpl_DomainKind.rectangular then
      compilerError("cannot apply '#' to associative and sparse domains and arrays");
    return array[array._dom # counts];
  }
}
