/* Array types, the making of elements, and reallocation when a domain changes. */
module ArrayTypes {
  /* The run-time part of an array type. */
  record chpl_ArrayType {
    var over;
    var elements;

    proc _staticType type do return chpl_newArray(over.dom, elements, initialize=false).type;

    proc _create() {
      if !elements.hasDefault then
        compilerError("cannot default-initialize an array whose element type '", elements.eltType: string,
                      "' has no default value");
      return chpl_newArray(over.dom, elements, initialize=true);
    }

    /* For `noinit`. Only plain elements may stay raw: any other would be destroyed, or assigned, as if it had a value. */
    proc _createUnset()
        where over.dom._kind == chpl_DomainKind.rectangular && __primitive("is pod", elements.eltType) {
      return chpl_newArray(over.dom, elements, initialize=false);
    }

    proc _createFrom(source) where !chpl_givesElements(source, elements.eltType) {
      param plain = __primitive("is pod", elements.eltType);
      if over.dom._kind == chpl_DomainKind.rectangular || !elements.hasDefault {
        var result = chpl_newArray(over.dom, elements, initialize=false);
        if plain then chpl_fillPlain(result, source); else chpl_fillArray(result, source, elements);
        return result;
      } else {
        var result = _create();
        chpl_assignArray(result, source);
        return result;
      }
    }

    /* `in` moves a temporary here and copies anything else, so no element is copied more often than it must be. */
    proc _createFrom(in source) where chpl_givesElements(source, elements.eltType) {
      var result = chpl_newArray(over.dom, elements, initialize=false);
      if boundsChecking then chpl_checkSameShape(result, source);
      for (place, element) in zip(result, source) {
        __primitive("move into", place, __primitive("take", element));
        chpl_conformInPlace(place, elements.declaredType);
      }
      source._instance.ownsElements = false;
      return result;
    }
  }

  proc chpl_givesElements(const ref source, type eltType) param {
    if isArrayType(source.type) && !__primitive("is pod", eltType) && !chpl_hasDescriptor(eltType) then
      return source._eltType == eltType && chpl_isDefaultArray(source);
    else
      return false;
  }

  proc chpl_arrayType(const ref dom: _domain, type eltType) {
    if __primitive("is generic", eltType) then
      compilerError("array element type cannot be generic: '", eltType: string, "'");
    if chpl_mayUseRoom(dom) then return chpl_arrayTypeInRoom(dom, chpl_elementsOf(eltType));
    else return new chpl_ArrayType(new domainRef(dom._share()), chpl_elementsOf(eltType));
  }

  /* `T.domain`, given the descriptor of the array type. */
  proc chpl_domainOfType(const ref descriptor) const ref do return descriptor.over.dom;

  proc chpl_hasDescriptor(type t) param do return isArrayType(t) || isDomainType(t);

  proc chpl_describesElements(type t) param do return chpl_hasDescriptor(t) || __primitive("has run-time part", t);

  proc chpl_elementsOf(type eltType) {
    if !chpl_describesElements(eltType) then
      return new chpl_Elements(eltType, none);
    else if !chpl_hasDescriptor(eltType) then
      return new chpl_Elements(eltType, __primitive("uniform descriptor", eltType));
    else if __primitive("descriptor", eltType).type == nothing then
      return new chpl_Elements(eltType, chpl_emptyDescriptor(eltType));
    else
      return new chpl_Elements(eltType, __primitive("descriptor", eltType));
  }

  /* Makes the elements of one array. `descriptor` is the run-time part of their type, or `none`. */
  record chpl_Elements {
    type eltType;
    var descriptor;

    proc hasDefault param {
      if isArrayType(eltType) then return descriptor.elements.hasDefault;
      else return isDomainType(eltType) || __primitive("can default", eltType);
    }

    proc declaredType type {
      if descriptor.type == nothing then return eltType; else return __primitive("with descriptor", descriptor);
    }

    proc make() {
      if descriptor.type == nothing {
        var element: eltType;
        return element;
      } else {
        return descriptor._create();
      }
    }

    proc makeFrom(source) {
      if descriptor.type == nothing {
        var element: eltType = source;
        return element;
      } else {
        return descriptor._createFrom(source);
      }
    }

    /* Gives the raw memory at `place` the default value. */
    inline proc initialize(ref place: eltType) {
      __primitive("move into", place, make());
    }

    /* Memory on this locale for `count` elements. Release it with `chpl_freeElements`. */
    proc allocate(count: int, param initialize: bool): _wideAddress {
      const data = tsc_array_alloc(count, __primitive("size of", eltType), initialize, __primitive("location"));
      // 'zeroed-elements' holds when the default value's bits are all zero, as the memory's are.
      if initialize && !(chpl_defaultsToZero(eltType) && __primitive("optimizes", "zeroed-elements")) then
        for k in __primitive("count", count) do __primitive("move into", __primitive("element", data, eltType, k), make());
      return data: _wideAddress;
    }
  }

  proc chpl_defaultsToZero(type t) param {
    param kind = __primitive("kind", t);
    if kind == "tuple" then return isHomogeneousTupleType(t) && chpl_defaultsToZero(t(0));
    else return kind == "int" || kind == "real" || kind == "bool" || kind == "uint" || kind == "imag" ||
                kind == "complex" || kind == "class" || kind == "nothing";
  }

  /* Runs for each array over a domain that changes. Arrays over other types of domain cannot be in its list. */
  proc chpl_domainChanged(box, const ref dependents, const ref change) {
    if __primitive("is subtype", box.type, borrowed chpl_ArrayBox) {
      ref state = box.state;
      if state.dom._implType == dependents.implType && change.type == chpl_ResizeEnded {
        checkFilled(state.impl, state.elements);
      } else if state.dom._implType == dependents.implType {
        if __primitive("resolves", state.impl.dsiUpdate(change, state.elements)) ||
           state.dom._kind != chpl_DomainKind.rectangular then
          state.impl.dsiUpdate(change, state.elements);
        else
          chpl_reallocate(state.impl, change, state.elements);
        if chpl_isPrivatized(state.impl) &&
           (state.dom._kind == chpl_DomainKind.rectangular || __primitive("resolves", change.replacesParts)) then
          new perLocale(state.type, box.replicaId).broadcast(state);
      }
    } else if __primitive("is subtype", box.type, borrowed chpl_Follower) {
      if box.leader.dom._implType == dependents.implType && change.type != chpl_ResizeEnded then box.follow(change);
    }
  }

  /* Sent when a checked `unsafeAssign` ends. */
  record chpl_ResizeEnded { }

  private inline proc pointerIn(ref element) ref {
    return __primitive("element", __primitive("address of", element), _wideAddress, 0);
  }

  private proc checkFilled(const ref impl, const ref elements) {
    if !elements.hasDefault {
      if __primitive("kind", impl.eltType) != "class" then
        halt("'unsafeAssign' can check only elements of class type, not '", impl.eltType: string, "'");
      else
        for element in chpl_arrayView(impl) do
          if pointerIn(element) == nil then
            halt("after 'unsafeAssign', some elements of type '", impl.eltType: string, "' remain uninitialized");
    }
  }

  /* The change that a rectangular domain's arrays hear of. */
  record chpl_NewIndices {
    var dom;
    /* `unsafeAssign` leaves elements with no default value for the user to initialise. */
    var mayLeaveRaw: bool;
  }

  /* Moves the elements whose indices remain into new storage. */
  proc chpl_reallocate(ref impl, const ref change, const ref elements) {
    type eltType = impl.eltType;
    param rank = impl.dom.rank;
    param plain = __primitive("is pod", eltType) && elements.hasDefault;
    const old = impl;
    const fresh = change.dom.dsiBuildArray(elements, initialize=plain);
    const oldRanges = old.dom.dsiGetIndices(), newRanges = change.dom.dsiGetIndices();
    if plain {
      const common = chpl_sliceRanges(newRanges, oldRanges);
      if chpl_sizeOfRanges(common) > 0 {
        const part = change.dom.dsiMap().dsiNewRectangularDom(common);
        chpl_assignArray(chpl_arrayView(chpl_sliceOf(fresh, part)), chpl_arrayView(chpl_sliceOf(old, part)));
      }
    } else {
      for i in change.dom.these() {
        const at = chpl_indexTuple(rank, i);
        if chpl_rangesContain(oldRanges, at) then
          __primitive("move into", fresh.dsiAccess(at), __primitive("take", old.dsiAccess(at)));
        else if elements.hasDefault then
          elements.initialize(fresh.dsiAccess(at));
        else if !change.mayLeaveRaw then
          halt("Can't resize domains whose arrays' elements don't have default values");
        else if __primitive("kind", eltType) == "class" then
          pointerIn(fresh.dsiAccess(at)) = nil;
      }
      for i in old.dom.these() {
        const at = chpl_indexTuple(rank, i);
        if !chpl_rangesContain(newRanges, at) then __primitive("destroy", old.dsiAccess(at));
      }
    }
    old.dsiDestroy(false);
    chpl_replace(impl, fresh);
  }

  /* Assignment without `=`, which a descriptor need not support. */
  inline proc chpl_replace(ref place, const ref value) {
    __primitive("destroy", place);
    __primitive("move into", place, value);
  }

  /* The run-time half of a formal's type `[D] T`. */
  inline proc chpl_checkFormalDomain(const ref array: _array, const ref dom: _domain) {
    if array._kind == chpl_DomainKind.rectangular && dom._kind == chpl_DomainKind.rectangular {
      if array.rank != dom.rank then
        compilerError("rank mismatch passing array argument: expected ", dom.rank: string, " but got ", array.rank: string);
      for param d in 0..<dom.rank {
        const given = array.dim(d), wanted = dom.dim(d);
        if given.size != wanted.size || (wanted.size > 0 && chpl_firstOrdinal(given) != chpl_firstOrdinal(wanted)) ||
           (wanted.size > 1 && given.stride: int != wanted.stride: int) then
          if array.size > 0 || dom.size > 0 then
            chpl_fail("halt reached - domain mismatch: an array argument or result does not have its declared indices");
      }
    } else if array._kind != dom._kind {
      compilerError("the domain of an array argument is not of the kind that its formal declares");
    }
  }

  pragma "no promotion"
  operator :(source, type t: _array) where !isArrayType(source.type) || source.type != t {
    if narrows(source, t._eltType) {
      var array: t = source: t._eltType;
      return array;
    } else {
      var array: t = source;
      return array;
    }
  }

  /* Whether the elements of `source` need a cast of their own. */
  private proc narrows(const ref source, type eltType) param {
    if chpl_hasDescriptor(eltType) || !(isArrayType(source.type) || __primitive("kind", source.type) == "iterator") then
      return false;
    else
      return !__primitive("coerces", __primitive("element type", source), eltType) &&
             __primitive("resolves", source: eltType);
  }
}
