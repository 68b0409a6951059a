/* The run-time parts of types other than arrays' and domains', and the giving of a declared type to a value. */
module RunTimeTypes {
  /* The run-time part of a tuple or record type: a descriptor for each part that has one. */
  record chpl_CompoundType {
    type whole;
    var parts;

    proc _staticType type do return whole;

    proc _create() {
      var value: __primitive("with descriptor", this);
      return value;
    }

    proc _createFrom(source) {
      var value: __primitive("with descriptor", this) = source;
      return value;
    }
  }

  proc chpl_compoundType(type t, const parts...) do return new chpl_CompoundType(t, parts);

  /* Stands in for the run-time part of an array or domain type where that is not known. */
  proc chpl_emptyDescriptor(type t) {
    if isArrayType(t) {
      var proto: __primitive("element", nil: _address, t._implType, 0).dom.type;
      return chpl_arrayType(new chpl_DomainType(proto)._create(), t._eltType);
    } else {
      return t._createEmpty()._describe();
    }
  }

  /* A copy of an array of another type, where this type's own indices are not known. It keeps them if it can. */
  proc type _array._shapedLike(const ref source: _array)
      where __primitive("is subtype", _implType, DefaultRectangularArr) && source._kind == _kind && source.rank == rank &&
            isIntegralType(idxType) && strides == strideKind.one {
    var ranges: rank*range(idxType, boundKind.both, strides);
    for param d in 0..<rank {
      const given = source.dim(d);
      const low = if given.stride == 1 && given.size > 0 then chpl_firstOrdinal(given): idxType else 0: idxType;
      ranges(d) = (low..#given.size: idxType): ranges(d).type;
    }
    var result: [chpl_domainView(chpl_defaultDom(ranges))] _eltType = source;
    return result;
  }

  /* `array` as a value of the described type, if it has that shape. Otherwise it keeps its own indices. */
  proc chpl_conform(in array: _array, const ref declared) {
    if array._kind == chpl_DomainKind.rectangular {
      if !hasType(array, declared) && hasShape(array, declared) then return declared._createFrom(array);
    } else if array._kind == chpl_DomainKind.associative {
      if !hasType(array, declared) && array.size > 0 && array._dom == declared.over.dom then
        return declared._createFrom(array);
    }
    return array;
  }

  proc chpl_conform(in dom: _domain, const ref declared) {
    if dom._kind == chpl_DomainKind.rectangular && !__primitive("is subtype", dom._implType, DefaultRectangularDom) then
      return declared._createFrom(dom);
    else
      return dom;
  }

  /* Whether two domains will always have the same indices. */
  private inline proc sameDomain(const ref a: _domain, const ref b: _domain): bool {
    if a._instance == b._instance then return true;
    if !__primitive("is subtype", a._implType, DefaultRectangularDom) then return false;
    else return a._instance.fixed && b._instance.fixed && a.dims() == b.dims();
  }

  /* Whether the array is over the domain that is declared, and so are its elements. */
  private proc hasType(const ref array: _array, const ref declared): bool {
    if !sameDomain(array._dom, declared.over.dom) then return false;
    if isArrayType(array._eltType) then
      for element in array do
        if !hasType(element, declared.elements.descriptor) then return false;
    return true;
  }

  private proc hasShape(const ref array: _array, const ref declared): bool {
    if array._kind != chpl_DomainKind.rectangular {
      return hasType(array, declared);
    } else {
      for param d in 0..<array.rank do
        if array.dim(d).size != declared.over.dom.dim(d).size then return false;
      if isArrayType(array._eltType) then
        for element in array do
          if !hasShape(element, declared.elements.descriptor) then return false;
      return true;
    }
  }

  /* The argument of an `in` formal declared `[D] T` needs only the shape of `D`. */
  proc chpl_checkCopy(const ref array: _array, const ref declared) {
    const ref dom = declared.over.dom;
    if array._kind != dom._kind || array.rank != dom.rank then
      chpl_checkFormalDomain(array, dom);
    else if array._kind == chpl_DomainKind.rectangular then
      for param d in 0..<dom.rank do
        if array.dim(d).size != dom.dim(d).size then chpl_checkFormalDomain(array, dom);
  }

  inline proc chpl_checkResult(const ref array: _array, const ref declared) {
    chpl_checkFormalDomain(array, declared.over.dom);
  }

  /* Makes an element that a collection already holds a value of `eltType`. */
  inline proc chpl_conformInPlace(ref element, type eltType) {
    if __primitive("has run-time part", eltType) then
      __primitive("move into", element, __primitive("conform", eltType, __primitive("take", element)));
  }
}
