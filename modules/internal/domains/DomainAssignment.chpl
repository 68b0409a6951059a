/* Changing a domain's indices, and the set operations of irregular domains. */
module DomainAssignment {
  pragma "no promotion"
  operator =(ref dom: _domain, const ref source) {
    if !dom._boxed then compilerError("cannot assign to a domain that is not a variable");
    if dom._kind == chpl_DomainKind.rectangular {
      chpl_setIndices(dom, chpl_assignedIndices(dom._value, source), mayLeaveRaw=false);
    } else if dom.size == 0 {
      addAll(dom, source);
    } else {
      // Elements at indices that stay keep their values.
      var wanted = dom._describe()._create();
      addAll(wanted, source);
      const unwanted = for i in dom do if !wanted.contains(i) then i;
      for k in unwanted.domain by -1 do dom.remove(unwanted[k]);
      addAll(dom, wanted);
    }
  }

  /* Gives a rectangular domain another map of the same type. Its arrays keep their values, which move to their new owners. */
  proc ref _domain.redistribute(const ref map) {
    if _kind != chpl_DomainKind.rectangular then compilerError("only rectangular domains can be redistributed");
    if !_boxed then compilerError("cannot redistribute a domain that is not a variable");
    const impl = map.dsiNewRectangularDom(_value.dsiGetIndices());
    if impl.type != _implType then
      compilerError("a domain that is mapped by '", _value.dsiMap().type: string, "' cannot be redistributed by '",
                    map.type: string, "'; 'indirectDist' can express any distribution");
    chpl_setIndices(this, impl, mayLeaveRaw=false, remapped=true);
  }

  proc chpl_setIndices(ref dom: _domain, const ref impl, mayLeaveRaw: bool, remapped = false) {
    const changed = remapped || dom._value.dsiGetIndices() != impl.dsiGetIndices() ||
                    chpl_sizeOfRanges(impl.dsiGetIndices()) == 0;
    chpl_replace(dom._instance.impl, impl);
    if dom._replicas.type != nothing then dom._replicas.broadcast(dom._instance.impl);
    if changed then dom._dependents.notify(new chpl_NewIndices(impl, mayLeaveRaw));
  }

  private proc addAll(ref dom: _domain, const ref source) {
    if __primitive("coerces", source.type, dom.fullIdxType) then
      compilerError("cannot assign an index to a domain; add it with '+='");
    else if dom._kind == chpl_DomainKind.sparseSubset && isListOf(source, dom.fullIdxType) then
      dom.bulkAdd(source);
    else if dom._kind == chpl_DomainKind.sparseSubset then
      dom.bulkAdd(chpl_collect(for i in source do chpl_unwrapIndex(asIndex(dom, i))));
    else
      for i in source do dom.add(i);
  }

  private proc isListOf(const ref source, type idxType) param {
    if isArrayType(source.type) then return chpl_isDefaultArray(source) && source.rank == 1 && source._eltType == idxType;
    else return false;
  }

  /* Removes every index. */
  proc ref _domain.clear() {
    if _kind == chpl_DomainKind.rectangular {
      var empty: _value.dsiGetIndices().type;
      this = empty;
    } else {
      _value.dsiClear(_dependents);
    }
  }

  private inline proc asIndex(const ref dom: _domain, const ref i) {
    if i.type == dom.fullIdxType {
      return chpl_indexTuple(dom.rank, i);
    } else if i.type == 1*dom.fullIdxType {
      return i;
    } else {
      const converted: dom.fullIdxType = i;
      return chpl_indexTuple(dom.rank, converted);
    }
  }

  /* Whether `x` is a collection of indices rather than one. */
  private proc isMany(const ref dom: _domain, const ref x) param {
    type t = x.type;
    return !__primitive("coerces", t, dom.fullIdxType) &&
           (chpl_hasDescriptor(t) || isRangeType(t) || __primitive("kind", t) == "iterator" ||
            (isTupleType(t) && __primitive("coerces", t(0), dom.fullIdxType)));
  }

  /* Adds an index, or each index of a collection. Returns how many were new. */
  pragma "no promotion"
  pragma "i is also idx"
  proc ref _domain.add(const ref i): int {
    if _kind == chpl_DomainKind.rectangular then compilerError("Cannot add indices to a rectangular domain");
    if !isMany(this, i) {
      return _value.dsiAdd(asIndex(this, i), _dependents);
    } else {
      const before = size;
      addAll(this, i);
      return size - before;
    }
  }

  proc ref _domain.add(const parts...?n): int where n > 1 do return add(parts);

  /* Removes an index, or each index of a collection. Returns how many were present. */
  pragma "no promotion"
  pragma "i is also idx"
  proc ref _domain.remove(const ref i): int {
    if _kind == chpl_DomainKind.rectangular then compilerError("Cannot remove indices from a rectangular domain");
    if !isMany(this, i) {
      return _value.dsiRemove(asIndex(this, i), _dependents);
    } else {
      const members = chpl_collect(i);
      var removed = 0;
      for member in members do removed += remove(member);
      return removed;
    }
  }

  proc ref _domain.requestCapacity(capacity: integral) {
    if _kind != chpl_DomainKind.associative then compilerError("requestCapacity() needs an associative domain");
    if capacity < 0 then halt("domain.requestCapacity can only be invoked on sizes >= 0");
    _value.dsiRequestCapacity(capacity: int, _dependents);
  }

  /* Adds many indices to a sparse domain at once. Returns how many were new. */
  proc ref _domain.bulkAdd(const inds, dataSorted = false, isUnique = false, addOn: locale = here): int {
    if _kind != chpl_DomainKind.sparseSubset then compilerError("bulkAdd() needs a sparse domain");
    if !isArrayType(inds.type) then return bulkAdd(chpl_collect(inds), dataSorted);
    else return _value.dsiBulkAdd(inds, dataSorted, _dependents);
  }

  proc ref _domain.bulkAddNoPreserveInds(ref inds: [], dataSorted = false, isUnique = false, addOn: locale = here): int {
    return bulkAdd(inds, dataSorted);
  }

  /* Collects indices for a sparse domain and adds them `size` at a time. */
  record SparseIndexBuffer {
    var target;
    var pending;
    var count: int;

    proc ref add(i) {
      pending[count] = i;
      count += 1;
      if count == pending.size then commit();
    }

    proc ref commit() {
      if count > 0 then target.dom.bulkAdd(pending[0..<count]);
      count = 0;
    }

    proc ref deinit() {
      commit();
    }
  }

  proc _domain.createIndexBuffer(size: int, dataSorted = false, isUnique = false) {
    var pending: [0..<max(size, 1)] fullIdxType;
    return new SparseIndexBuffer(new domainRef(_share()), pending);
  }

  pragma "no promotion"
  operator +=(ref dom: _domain, const ref i) {
    dom.add(i);
  }

  pragma "no promotion"
  operator -=(ref dom: _domain, const ref i) {
    dom.remove(i);
  }

  operator +(const ref dom: _domain, const ref i) where isSetOperand(dom, i) {
    var result = dom;
    result.add(i);
    return result;
  }

  operator +(const ref i, const ref dom: _domain)
      where __primitive("coerces", i.type, dom.fullIdxType) {
    return dom + i;
  }

  operator -(const ref dom: _domain, const ref i) where isSetOperand(dom, i) {
    var result = dom;
    result.remove(i);
    return result;
  }

  private proc isSetOperand(const ref dom: _domain, const ref x) param {
    return isDomainType(x.type) || __primitive("coerces", x.type, dom.fullIdxType);
  }

  operator |(const ref a: _domain, const ref b: _domain) where a.isIrregular() do return a + b;

  operator &(const ref a: _domain, const ref b: _domain) where a.isIrregular() do return a[b];

  operator ^(const ref a: _domain, const ref b: _domain) where a.isIrregular() {
    var result = a;
    result ^= b;
    return result;
  }

  operator |=(ref a: _domain, const ref b: _domain) {
    a.add(b);
  }

  operator &=(ref a: _domain, const ref b: _domain) {
    a.remove(for i in a do if !b.contains(i) then i);
  }

  operator ^=(ref a: _domain, const ref b: _domain) {
    const members = chpl_collect(b);
    for i in members do if a.contains(i) then a.remove(i); else a.add(i);
  }

  operator <=>(ref a: _domain, ref b: _domain) {
    const old = a;
    a = b;
    b = old;
  }

  /*
    Resizes a domain whose arrays' elements have no default value. Inside the `manage` statement, each new element must
    be given one with `initialize`.
  */
  record unsafeAssignManager {
    param checks: bool;
    var target;
    var before, after;

    proc ref enterContext() ref {
      chpl_setIndices(target.dom, chpl_assignedRanges(target.dom._value, after), mayLeaveRaw=true);
      return this;
    }

    proc exitContext(in error: owned Error?) throws {
      if error != nil then throw error;
      if checks then target.dom._dependents.notify(new chpl_ResizeEnded());
    }

    /* The indices that the assignment adds. */
    iter newIndices() {
      for i in target.dom do
        if !chpl_rangesContain(before, chpl_indexTuple(before.size, i)) then yield i;
    }

    proc isElementInitialized(const ref array: [], i): bool {
      if __primitive("kind", array._eltType) != "class" then
        compilerError("only elements of class type can be checked for initialization");
      return __primitive("element", __primitive("address of", array[i]), _wideAddress, 0) != nil;
    }

    proc initialize(ref array: [], i, in value: array._eltType) {
      if !__primitive("coerces", i.type, array.fullIdxType) then
        compilerError("invalid index type ", i.type: string, " for array with rank ", array.rank: string);
      if array._dom._instance != target.dom._instance then
        halt("Can only initialize elements of arrays declared over the domain being resized");
      if __primitive("can default", array._eltType) then
        compilerError("cannot call 'initialize' on an array whose elements have a default value");
      if checks then
        if isElementInitialized(array, i) then halt("Element at array index '", i, "' is already initialized");
      __primitive("move into", array[i], value);
    }
  }

  proc ref _domain.unsafeAssign(const ref dom: _domain, param checks: bool = false) {
    if _kind != chpl_DomainKind.rectangular then compilerError("unsafeAssign() needs a rectangular domain");
    return new unsafeAssignManager(checks, new domainRef(_share()), dims(), dom.dims());
  }
}
