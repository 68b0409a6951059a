/*
  Assigning, initialising and swapping whole arrays.

  Plain elements move between blocks of memory in the runtime. Everything else is a zippered loop, which is parallel
  when the source allows and the work repays the tasks.
*/
module ArrayAssignment {
  pragma "no promotion"
  inline operator =(ref array: _array, source) {
    chpl_assignArray(array, source);
  }

  private proc nesting(type t) param: int {
    if isArrayType(t) then return 1 + nesting(t._eltType); else return 0;
  }

  /* Whether `source` is one value for every element, rather than a value for each. */
  private proc isOneValue(type eltType, const ref source) param {
    type t = source.type;
    if __primitive("kind", t) == "iterator" then return false;
    else if isArrayType(t) then return nesting(t) <= nesting(eltType);
    else if isArrayType(eltType) then return !isTupleType(t) && isOneValue(eltType._eltType, source);
    else if isDomainType(t) then return isDomainType(eltType);
    else if isRangeType(t) then return isRangeType(eltType) || isDomainType(eltType);
    else if isTupleType(t) then return __primitive("coerces", t, eltType);
    else if __primitive("coerces", t, eltType) || t == string then return true;
    else if t == bytes then return !isIntegralType(eltType);
    else return !__primitive("resolves", source.these());
  }

  /* The array, domain or range that gives `source` its shape, or `none`. */
  proc chpl_shapeType(const ref source) type {
    if __primitive("kind", source.type) == "iterator" then return __primitive("leader", source).type;
    else return source.type;
  }

  private proc canFollow(const ref array: _array, const ref source) param {
    type shape = chpl_shapeType(source);
    if isRangeType(shape) && !hasExtents(shape) then
      return false;
    else if isRangeType(shape) then
      return array._kind == chpl_DomainKind.rectangular && array.rank == 1 && __primitive("is parallel", source);
    else if isArrayType(shape) || isDomainType(shape) then
      return shape._kind == array._kind && shape.rank == array.rank && __primitive("is parallel", source) &&
             (array._kind == chpl_DomainKind.rectangular || chpl_isPrivatized(array._value) == isDistributed(shape));
    else
      return false;
  }

  private proc isDistributed(type shape) param do return chpl_isPrivatized(__primitive("element", nil: _address, shape._implType, 0));

  /* Whether a loop that assigns to each element of `array` should skip its leader. */
  private inline proc staysSerial(const ref array: _array, param cheap = true): bool {
    return chpl_isShort(array, cheap && __primitive("is pod", array._eltType));
  }

  private proc copiesBits(const ref array: _array, const ref source) param {
    type t = array._eltType;
    if !isArrayType(source.type) then return false;
    else if source._eltType != t || source.rank != array.rank || !__primitive("is pod", t) then return false;
    else if chpl_distributed && __primitive("has pointers", t) then return false;
    else if chpl_isDefaultArray(array) && chpl_isDefaultArray(source) then return true;
    else return isIntegralType(array.idxType) && isIntegralType(source.idxType) && chpl_canCopyBlocks(array._value, source._value);
  }

  inline proc chpl_checkSameShape(const ref array: _array, const ref source) {
    if array._kind == chpl_DomainKind.rectangular && source._kind == chpl_DomainKind.rectangular {
      if array.rank != source.rank then compilerError("rank mismatch in array assignment");
      for param d in 0..<array.rank do
        if array.dim(d).size != source.dim(d).size then
          tsc_array_bad_shape(__primitive("location"), "assigning between arrays of different shapes", d,
                              array.dim(d).size, source.dim(d).size);
    }
  }

  inline proc chpl_assignArray(ref array: _array, source) {
    if isOneValue(array._eltType, source) {
      if !chpl_isDefaultArray(array) || !staysSerial(array) then
        forall element in array do element = source;
      else
        for element in array do element = source;
    } else if isTupleType(source.type) {
      storeTuple(array, source, none);
    } else if isRangeType(source.type) {
      // A longer range gives its first members.
      if boundsChecking && hasExtents(source.type) then
        if source.size < array.size then
          tsc_array_bad_shape(__primitive("location"), "assigning a range to a larger array", 0, array.size, source.size);
      assignEach(array, source # array.size);
    } else {
      if isArrayType(source.type) {
        if array._kind == chpl_DomainKind.rectangular && array.rank != source.rank then
          compilerError("rank mismatch in array assignment");
        if boundsChecking then chpl_checkSameShape(array, source);
      }
      if copiesBits(array, source) then assignPlain(array, source);
      else if mayOverlapBeneath(array, source) then assignWrapped(array, source);
      else assignEach(array, source);
    }
  }

  private proc isWrapper(type t) param do return isSubtype(t, chpl_RelabeledArr) || isSubtype(t, chpl_SliceArr);

  /* The descriptor that a rank change or a reindexing of a distributed array takes its elements from. */
  private proc beneath(const ref impl) const ref {
    if isWrapper(impl.type) then return beneath(impl.base); else return impl;
  }

  private proc mayOverlapBeneath(const ref array: _array, const ref source) param {
    if !isArrayType(source.type) then return false;
    else if !isWrapper(array._implType) && !isWrapper(source._implType) then return false;
    else if source._eltType != array._eltType || !__primitive("is pod", array._eltType) then return false;
    else if array._kind != chpl_DomainKind.rectangular || source._kind != chpl_DomainKind.rectangular then return false;
    else if beneath(array._value).dom.rank != beneath(source._value).dom.rank then return false;
    else return __primitive("resolves", beneath(array._value).dsiOverlaps(beneath(source._value)));
  }

  /* The copy is distributed as the source is, and shares no domain with it. */
  private proc assignWrapped(ref array: _array, const ref source: _array) {
    if beneath(array._value).dsiOverlaps(beneath(source._value)) {
      const held = forall element in chpl_arrayView(source._value) do element;
      assignEach(array, held);
    } else {
      assignEach(array, source);
    }
  }

  /*
    Between overlapping views of plain elements, every element is read before any is written.
    'bulk-transfer' copies blocks of memory. It holds when assigning an element copies its bits, and both sides are made
    of such blocks (`copiesBits`). The runtime sees to overlap within one block.
  */
  private inline proc assignPlain(ref array: _array, const ref source: _array) {
    param oneBlock = chpl_isDefaultArray(array) && chpl_isDefaultArray(source);
    param views = !array._boxed || !source._boxed;
    if oneBlock {
      if __primitive("optimizes", "bulk-transfer") then array._value.copyBits(source._value);
      else if views then assignThroughCopy(array, source);
      else assignEach(array, source);
    } else {
      if views && __primitive("resolves", array._value.dsiOverlaps(source._value)) {
        if array._value.dsiOverlaps(source._value) {
          assignThroughCopy(array, source);
          return;
        }
      }
      if __primitive("optimizes", "bulk-transfer") then chpl_copyBlocks(array._value, source._value);
      else assignEach(array, source);
    }
  }

  private proc assignThroughCopy(ref array: _array, const ref source: _array) {
    const held = chpl_defaultDom(source.dims()).dsiBuildArray(chpl_elementsOf(source._eltType), initialize=false);
    if __primitive("optimizes", "bulk-transfer") {
      chpl_copyBlocks(held, source._value);
      chpl_copyBlocks(array._value, held);
    } else {
      assignEach(chpl_arrayView(held), source);
      assignEach(array, chpl_arrayView(held));
    }
    held.dsiDestroy(false);
  }

  private inline proc assignEach(ref array: _array, source) {
    if !canFollow(array, source) {
      for (element, value) in zip(array, source) do element = value;
    } else if !chpl_isDefaultArray(array) || chpl_canThrow(source) ||
              !(chpl_readsRoom(source) || staysSerial(array, __primitive("is cheap", source))) {
      assignInParallel(array, source);
    } else {
      for (element, value) in zip(array, source) do element = value;
    }
  }

  private proc assignInParallel(ref array: _array, source) {
    forall (element, value) in zip(array, source) do element = value;
  }

  /* Gives a new array of plain elements its values. It overlaps nothing, so a small one needs no call of the runtime. */
  inline proc chpl_fillPlain(ref array: _array, source) {
    if isArrayType(source.type) && copiesBits(array, source) && chpl_isDefaultArray(source) && chpl_isInRoom(array) {
      if boundsChecking then chpl_checkSameShape(array, source);
      for (element, value) in zip(array, source) do element = value;
    } else {
      chpl_assignArray(array, source);
    }
  }

  /* Initialises the raw elements of `array` from whatever could be assigned to it. */
  proc chpl_fillArray(ref array: _array, source, const ref elements) {
    if isOneValue(array._eltType, source) {
      if chpl_isDefaultArray(array) then
        for place in array do __primitive("move into", place, elements.makeFrom(source));
      else
        forall place in array do __primitive("move into", place, elements.makeFrom(source));
    } else if isTupleType(source.type) {
      storeTuple(array, source, elements);
    } else {
      if isArrayType(source.type) && boundsChecking then chpl_checkSameShape(array, source);
      if canFollow(array, source) {
        forall (place, value) in zip(array, source) {
          if !chpl_hasDescriptor(array._eltType) {
            var element: elements.declaredType = value;
            __primitive("move into", place, element);
          } else {
            __primitive("move into", place, elements.makeFrom(value));
          }
        }
      } else {
        for (place, value) in zip(array, source) {
          if !chpl_hasDescriptor(array._eltType) {
            var element: elements.declaredType = value;
            __primitive("move into", place, element);
          } else {
            __primitive("move into", place, elements.makeFrom(value));
          }
        }
      }
    }
  }

  /* Initialises the raw elements of `array` with copies of those of `source`, which has the same indices. */
  proc chpl_copyElements(ref array: _array, const ref source: _array) {
    // Copying an `owned` takes it from the source, which the handle's constness would forbid.
    ref mutable = chpl_arrayView(source._value);
    if chpl_isDefaultArray(array) || array._kind != chpl_DomainKind.rectangular then
      for (place, element) in zip(array, mutable) do __primitive("move into", place, element);
    else
      forall (place, element) in zip(array, mutable) do __primitive("move into", place, element);
  }

  /* A tuple holds the elements, with one level of nesting for each dimension. `elements` is `none` to assign. */
  private proc storeTuple(ref array: _array, const ref values, const ref elements) {
    if array._kind != chpl_DomainKind.rectangular then compilerError("cannot assign a tuple to an irregular array");
    var at: array.rank*array.idxType;
    storeRows(array, values, elements, at, 0);
  }

  private proc storeRows(ref array: _array, const ref values, const ref elements, ref at, param d: int) {
    if !isTupleType(values.type) then compilerError("the tuple is not nested as deeply as the array has dimensions");
    const indices = array.dim(d);
    if values.size != indices.size then
      tsc_array_bad_shape(__primitive("location"), "assigning a tuple to an array of a different size", d, indices.size,
                          values.size);
    var position = 0;
    for value in values {
      at(d) = indices.orderToIndex(position);
      position += 1;
      if d < array.rank - 1 then storeRows(array, value, elements, at, d + 1);
      else if elements.type == nothing then array[at] = value;
      else __primitive("move into", array[at], elements.makeFrom(value));
    }
  }

  /*
    'swap-storage' holds when nothing that points into either array can be in use during the swap: a view, a loop over
    one, a reference to an element or a C pointer. Where the compiler proves that, it makes this return true.
  */
  pragma "exchanges storage"
  private proc mayExchange(const ref a: _array, const ref b: _array): bool do return false;

  private proc hasOwnSwap(type t) param {
    if isTupleType(t) {
      for param k in 0..<(if isHomogeneousTupleType(t) then 1 else t.size) do if hasOwnSwap(t(k)) then return true;
      return false;
    } else if __primitive("kind", t) == "record" || __primitive("kind", t) == "class" || isEnumType(t) {
      return __primitive("resolves", __primitive("call", "<=>", __primitive("element", nil: _address, t, 0),
                                                 __primitive("element", nil: _address, t, 1)));
    } else {
      return false;
    }
  }

  private proc exchangeStorage(ref a: _array, ref b: _array): bool {
    if !a._instance.ownsStorage || !b._instance.ownsStorage then return false;
    if !a._instance.state.impl.dsiExchange(b._instance.state.impl) then return false;
    if a._replicas.type != nothing {
      const first = a._replicas, second = b._replicas;
      coforall id in 0..<numLocales do on chpl_localeFromId(id) do first.mine.impl.dsiExchange(second.mine.impl);
    }
    return true;
  }

  pragma "no promotion"
  operator <=>(ref a: _array, ref b: _array) {
    if a.rank != b.rank then compilerError("rank mismatch in array swap");
    if boundsChecking then chpl_checkSameShape(a, b);
    if a.type == b.type && a._boxed && __primitive("is pod", a._eltType) && !hasOwnSwap(a._eltType) then
      if __primitive("resolves", a._instance.state.impl.dsiExchange(b._instance.state.impl)) then
        if mayExchange(a, b) && exchangeStorage(a, b) then return;
    if !chpl_isDefaultArray(a) || !staysSerial(a) then
      forall (x, y) in zip(a, b) do x <=> y;
    else
      for (x, y) in zip(a, b) do x <=> y;
    if a.type == b.type && a._boxed then
      if __primitive("resolves", a._value.dsiSwapCaches(b._value)) then a._value.dsiSwapCaches(b._value);
  }

  /* Zippered iterands must have the same shape. Unbounded ranges fit any. */
  inline proc chpl_checkZip(const ref leader, const ref follower)
      where (chpl_hasDescriptor(leader.type) || chpl_hasDescriptor(follower.type)) &&
            hasExtents(leader.type) && hasExtents(follower.type) {
    const expected = extentsOf(leader), actual = extentsOf(follower);
    if expected.size == actual.size then
      for param d in 0..<expected.size do
        if expected(d) != actual(d) then
          tsc_array_bad_shape(__primitive("location"), "zippered iterations have non-equal lengths", d, expected(d),
                              actual(d));
  }

  private proc hasExtents(type t) param {
    if isRangeType(t) then return t.bounds == boundKind.both;
    else if chpl_hasDescriptor(t) then return t._kind == chpl_DomainKind.rectangular;
    else return false;
  }

  private inline proc extentsOf(const ref x) {
    if isRangeType(x.type) then return (x.size,); else return x.shape;
  }
}
