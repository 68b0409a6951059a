/*
  The `_array` handle: ownership, element access and iteration.

  A handle wraps an array descriptor (docs/domain-maps.md). An array variable points to a box, which keeps the domain
  alive and is told when the domain changes. A *raw view* holds the descriptor itself and owns nothing; a *general view*
  points to a box of its own (GeneralViews).
*/
module ArrayHandle {
  pragma "handle"
  pragma "ref intent"
  record _array {
    type _eltType;
    param rank: int;
    type idxType;
    param strides: strideKind;
    param _kind: chpl_DomainKind;
    type _implType;
    param _boxed: bool;
    /* The box, or in a raw view the descriptor. */
    var _instance;
    /* Each locale's copy of the box's state, or `none`. */
    var _replicas;

    forwarding _value except these;

    inline proc deinit() {
      if _boxed {
        if __primitive("has general views") then chpl_renewViews(_instance, ended=true);
        if !chpl_isInRoom(this) then _free();
      } else if _instance.type != _implType {
        if _instance.release() {
          chpl_detachView(_instance);
          if _replicas.type != nothing then _replicas.destroy();
          delete _instance;
        }
      }
    }

    proc _free() {
      _instance.state.dom._instance.unlink(_instance);
      if _replicas.type != nothing then _replicas.destroy();
      if _instance.ownsStorage {
        if __primitive("is pod", _eltType) then _instance.state.impl.dsiDestroy(false);
        else if _instance.ownsElements then _instance.state.impl.dsiDestroy(true);
        else _instance.state.impl.dsiDestroy(false);
      }
      delete _instance;
    }

    /* A copy of this view's bits is about to become a handle in its own right. */
    inline proc _retain() {
      if _instance.type != _implType then _instance.retain();
    }

    proc type _typeName param {
      type domType = __primitive("element", nil: _address, _implType, 0).dom.type;
      return "[" + chpl_domainTypeName(rank, idxType, strides, _kind, domType) + "] " + _eltType: string;
    }

    proc type _isView param do return !_boxed;

    proc type _createEmpty() {
      type domImplType = __primitive("element", nil: _address, _implType, 0).dom.type;
      var proto: domImplType;
      return chpl_arrayType(new chpl_DomainType(proto)._create(), _eltType)._create();
    }

    pragma "lends elements"
    inline proc _value const ref {
      if _instance.type == _implType {
        return _instance;
      } else if _boxed {
        if _replicas.type == nothing then return _instance.state.impl; else return _replicas.mine.impl;
      } else if _replicas.type == nothing {
        if boundsChecking then if !_instance.fits then chpl_viewDoesNotFit();
        return _instance.impl;
      } else {
        if boundsChecking then if !_replicas.mine.fits then chpl_viewDoesNotFit();
        return _replicas.mine.impl;
      }
    }

    inline proc _dom const ref where _boxed {
      if _replicas.type == nothing then return _instance.state.dom;
      else return _replicas.mine.dom;
    }

    inline proc _dom const ref where !_boxed && _instance.type != _implType {
      if _replicas.type == nothing then return _instance.dom;
      else return _replicas.mine.dom.handle;
    }

    pragma "returns view"
    pragma "gives domain"
    inline proc _dom where _instance.type == _implType do return chpl_domainView(_value.dom);

    /* How to make this array's elements. A view does not know, so imitates one of them. */
    proc _elements {
      if _boxed && chpl_describesElements(_eltType) {
        return _instance.state.elements;
      } else {
        if chpl_hasDescriptor(_eltType) then
          for element in this do return new chpl_Elements(_eltType, element._describe());
        else if chpl_describesElements(_eltType) then
          for element in this do return chpl_elementsOf(element.type);
        return chpl_elementsOf(_eltType);
      }
    }

    proc _copy() {
      var result = chpl_newArray(_dom, _elements, initialize=false);
      if __primitive("is pod", _eltType) then chpl_fillPlain(result, this);
      else chpl_copyElements(result, this);
      return result;
    }

    proc _copyType type do return chpl_newArray(_dom, _elements, initialize=false).type;

    proc _describe() do return new chpl_ArrayType(new domainRef(_dom._share()), _elements);

    proc _promotionType type do return _eltType;

    /* The type of the elements. */
    proc eltType type {
      if chpl_describesElements(_eltType) then return __primitive("with descriptor", _elements.descriptor);
      else return _eltType;
    }

    proc type eltType type do return _eltType;

    /* The type of an index: `idxType`, or a tuple of it above rank 1. */
    proc fullIdxType type {
      if rank == 1 then return idxType; else return rank*idxType;
    }

    inline proc this(const i: idxType...?n) ref where n == rank && _kind != chpl_DomainKind.sparseSubset {
      return _value.dsiAccess(i);
    }

    inline proc this(const i: rank*idxType) ref where _kind == chpl_DomainKind.rectangular {
      return _value.dsiAccess(i);
    }

    iter these() ref {
      if _boxed && __primitive("is subtype", _implType, DefaultRectangularArr) &&
         __primitive("optimizes", "flat-arrays") then
        for element in _value.unbroken() do yield element;
      else if !_boxed && _instance.type != _implType then
        // The loop's body may move the elements, so each is found afresh.
        for i in chpl_domainView(_value.dom) do yield _value.dsiAccess(chpl_indexTuple(rank, i));
      else if __primitive("resolves", _value.these()) then
        for element in _value.these() do yield element;
      else
        for i in _value.dom.these() do yield _value.dsiAccess(chpl_indexTuple(rank, i));
    }

    iter these(param tag: iterKind) where tag == iterKind.leader {
      if chpl_leadsItself(_value) then
        for followThis in _value.these(tag=iterKind.leader) do yield followThis;
      else
        for followThis in _value.dom.these(tag=iterKind.leader) do yield followThis;
    }

    iter these(param tag: iterKind, followThis, param fast: bool = false) ref where tag == iterKind.follower {
      if fast then
        for element in _value.dsiFollowAligned(followThis) do yield element;
      else if __primitive("resolves", _value.these(tag=iterKind.follower, followThis)) then
        for element in _value.these(tag=iterKind.follower, followThis) do yield element;
      else
        for i in _value.dom.these(tag=iterKind.follower, followThis) do
          yield _value.dsiAccess(chpl_indexTuple(rank, i));
    }

    /* For other iterators to call. A `forall` goes straight to the leader. */
    iter these(param tag: iterKind) ref where tag == iterKind.standalone {
      forall element in this do yield element;
    }

    proc _alignedWith(const ref leader: _domain): bool
        where __primitive("resolves", _value.dsiAlignedWith(leader._value)) {
      return _value.dsiAlignedWith(leader._value);
    }

    proc _alignedWith(const ref leader: _array): bool
        where __primitive("resolves", _value.dsiAlignedWith(leader._value.dom)) && !chpl_leadsItself(leader._value) {
      return _value.dsiAlignedWith(leader._value.dom);
    }

    proc _canCover param do return __primitive("resolves", _value.dsiCovers(_value.dom));

    /* Whether each of the leader's indices is one of this array's, and on the locale that the leader gives it. */
    pragma "covers leader"
    proc _covers(const ref leader: _domain): bool {
      if _canCover then return _value.dsiCovers(leader._value); else return _value.dsiAlignedWith(leader._value);
    }

    /* Yields the elements at the indices, and not the positions, of a chunk of a domain that this array covers. */
    iter these(param tag: iterKind, followThis, const ref over: _domain) ref where tag == iterKind.follower {
      if _canCover && strides == strideKind.one {
        const chunk = chpl_shiftChunk(followThis, over._value.dsiGetIndices(), _value.dom.dsiGetIndices());
        for element in _value.dsiFollowAligned(chunk) do yield element;
      } else {
        for element in _value.dsiFollowAligned(followThis) do yield element;
      }
    }

    /* A slice of a distributed array is often shifted from its leader. */
    proc _isSeldomUnaligned param do return _canCover && (_boxed || chpl_isDefaultArray(this));

    /* Indexing it in a loop is about as quick as following it. */
    proc _isQuickByIndex param {
      if __primitive("resolves", _value.hasDensePieces) then return _value.hasDensePieces;
      else return chpl_isDefaultArray(this);
    }
  }

  proc chpl_leadsItself(const ref impl) param do return __primitive("resolves", impl.these(tag=iterKind.leader));

  record chpl_ArrayState {
    var dom;
    var elements;
    var impl;
  }

  class chpl_ArrayBox: chpl_Dependent {
    var state;
    var replicaId: if chpl_distributed then int else nothing;
    /* False once the elements have moved to another array. */
    var ownsElements = true;
    /* False if the elements, which are then plain data, lie in a room or in memory that C code provided. */
    var ownsStorage = true;
  }

  pragma "returns view"
  inline proc chpl_arrayView(const ref impl) {
    return new _array(impl.eltType, impl.dom.rank, impl.dom.idxType, impl.dom.strides, chpl_kindOfDomain(impl.dom),
                      impl.type, false, impl, none);
  }

  /* A new array over `dom`. Unless `initialize`, the caller must move a value into each element. */
  inline proc chpl_newArray(const ref dom: _domain, const ref elements, param initialize: bool) {
    if chpl_mayUseRoom(dom, elements.eltType) then return chpl_arrayInRoom(dom, elements, initialize);
    else return chpl_arrayOnHeap(dom, elements, initialize);
  }

  pragma "keeps domain"
  proc chpl_arrayOnHeap(const ref dom: _domain, const ref elements, param initialize: bool) {
    if !dom._boxed && dom._kind != chpl_DomainKind.rectangular {
      return chpl_newArray(dom._copy(), elements, initialize);
    } else {
      const impl = dom._value.dsiBuildArray(elements, initialize);
      const box = new unmanaged chpl_ArrayBox(state=new chpl_ArrayState(dom._share(), elements, impl));
      box.state.dom._instance.link(box);
      if chpl_isPrivatized(impl) {
        const replicas = chpl_replicate(box.state);
        box.replicaId = replicas.id;
        return new _array(impl.eltType, dom.rank, dom.idxType, dom.strides, dom._kind, impl.type, true, box, replicas);
      } else {
        return new _array(impl.eltType, dom.rank, dom.idxType, dom.strides, dom._kind, impl.type, true, box, none);
      }
    }
  }

  proc chpl_localeId(const ref array: _array): int {
    if array._boxed then return __primitive("locale of", array._instance);
    else if chpl_isDefaultArray(array) then return __primitive("locale of", array._value.data);
    else return __primitive("locale of", __primitive("address of", array));
  }

  proc isArrayType(type t) param do return __primitive("is subtype", t, _array);
  proc isArrayValue(e) param do return isArrayType(e.type);
  proc isArray(type t) param do return isArrayType(t);
  proc isArray(e) param do return isArrayType(e.type);
}
