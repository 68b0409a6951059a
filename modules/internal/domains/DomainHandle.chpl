/*
  The `_domain` handle: ownership, sharing with arrays, and iteration.

  A handle wraps a domain descriptor (docs/domain-maps.md). A *view* holds the descriptor itself, so a literal or a
  slice costs no allocation. A domain variable points to a counted box, which also lists the arrays to reallocate.
*/
module DomainHandle {
  enum chpl_DomainKind { rectangular, associative, sparseSubset }

  pragma "handle"
  record _domain {
    param rank: int;
    type idxType;
    param strides: strideKind;
    param _kind: chpl_DomainKind;
    type _implType;
    param _boxed: bool;
    /* The box, or in a view the descriptor. */
    var _instance;
    /* Each locale's copy of the descriptor, or `none`. */
    var _replicas;

    forwarding _value except these;

    inline proc deinit() {
      if _boxed then if !chpl_isInRoom(this) then _release();
    }

    proc _release() {
      if _instance.release() {
        if _replicas.type != nothing then _replicas.destroy();
        if _kind != chpl_DomainKind.rectangular then _instance.impl.dsiDestroy();
        delete _instance;
      }
    }

    /* For a module's constant, which is never moved to a variable. */
    proc _fix() {
      if _kind == chpl_DomainKind.rectangular then _instance.fixed = true;
    }

    proc type _typeName param do return chpl_domainTypeName(rank, idxType, strides, _kind, _implType);

    proc type _isView param do return !_boxed;

    proc type _createEmpty() {
      var proto: _implType;
      return new chpl_DomainType(proto)._create();
    }

    inline proc _value const ref {
      if !_boxed then return _instance;
      else if _replicas.type == nothing then return _instance.impl;
      else return _replicas.mine;
    }

    proc _copy() {
      if _kind == chpl_DomainKind.rectangular then return chpl_newDomain(_value, fixed=false);
      else return _describe()._createFrom(this);
    }

    proc _copyType type do return chpl_newDomain(_value, fixed=false).type;

    /* An owning handle to this very domain, for an array to keep. */
    pragma "keeps domain"
    proc _share() {
      if _boxed {
        if chpl_isInRoom(this) then return chpl_copyOutOfRoom(this);
        _instance.retain();
        return new _domain(rank, idxType, strides, _kind, _implType, true, _instance, _replicas);
      } else if _kind == chpl_DomainKind.rectangular {
        return chpl_newDomain(_instance, fixed=true);
      } else {
        return _copy();
      }
    }

    proc _describe() do return new chpl_DomainType(_value);

    proc _promotionType type do return fullIdxType;

    /* The type of an index: `idxType`, or a tuple of it above rank 1. */
    proc fullIdxType type {
      if rank == 1 then return idxType; else return rank*idxType;
    }

    iter these() {
      for i in _value.these() do yield i;
    }

    iter these(param tag: iterKind) where tag == iterKind.leader {
      for followThis in _value.these(tag=iterKind.leader) do yield followThis;
    }

    /* For other iterators to call. A `forall` goes straight to the leader. */
    iter these(param tag: iterKind) where tag == iterKind.standalone {
      forall i in this do yield i;
    }

    iter these(param tag: iterKind, followThis) where tag == iterKind.follower {
      for i in _value.these(tag=iterKind.follower, followThis) do yield i;
    }
  }

  /* A link in a domain's list of arrays. */
  class chpl_Dependent: chpl_Watched {
    var previous, next: unmanaged chpl_Dependent?;
  }

  /* The part of a domain's box that does not depend on its type. */
  class chpl_DomainState: chpl_Watched {
    /* No variable but a constant names the domain, so it never changes and need not list its arrays. */
    var fixed: bool;
    var listLock: int(8);
    /* If it stands for a domain that never changes (SmallArrays), that one's locale. */
    var home: int(32) = -1;
    var references = 1;
    var arrays: unmanaged chpl_Dependent?;

    proc retain() {
      __primitive("atomicAdd", references, 1, chpl_relaxedOrder);
    }

    /* Whether that was the last reference. */
    proc release(): bool do return __primitive("atomicSub", references, 1, chpl_sequentialOrder) == 1;

    proc link(array: unmanaged chpl_Dependent) {
      if fixed then return;
      chpl_privateLock(listLock);
      array.next = arrays;
      if arrays != nil then arrays!.previous = array;
      arrays = array;
      chpl_spinUnlock(listLock);
    }

    proc unlink(array: unmanaged chpl_Dependent) {
      if fixed then return;
      chpl_privateLock(listLock);
      if array.previous != nil then array.previous!.next = array.next; else arrays = array.next;
      if array.next != nil then array.next!.previous = array.previous;
      chpl_spinUnlock(listLock);
    }
  }

  class chpl_DomainBox: chpl_DomainState {
    var impl;
  }

  /* The arrays over one domain, as its descriptor sees them. */
  record chpl_Dependents {
    type implType;
    var state: unmanaged chpl_DomainState;

    /* Passes `change` to the `dsiUpdate` of every array. It takes no lock: elements may be arrays over this domain. */
    proc notify(const ref change) {
      var array = state.arrays;
      while array != nil {
        __primitive("dispatch", "chpl_domainChanged", array!, this, change);
        if __primitive("has general views") then chpl_renewViews(array!, ended=false);
        array = array!.next;
      }
      if __primitive("has general views") then chpl_renewViews(state, ended=false);
    }
  }

  /* Every change to a domain goes through this. */
  pragma "changes indices"
  inline proc _domain._dependents do return new chpl_Dependents(_implType, _instance);

  proc chpl_kindOfDomain(const ref impl) param {
    if __primitive("resolves", impl.dsiGetIndices()) then return chpl_DomainKind.rectangular;
    else if __primitive("resolves", impl.dsiParent()) then return chpl_DomainKind.sparseSubset;
    else return chpl_DomainKind.associative;
  }

  pragma "returns view"
  inline proc chpl_domainView(const ref impl) {
    return new _domain(impl.rank, impl.idxType, impl.strides, chpl_kindOfDomain(impl), impl.type, false, impl, none);
  }

  proc chpl_newDomain(const ref impl, fixed: bool) {
    return chpl_domainIn(new unmanaged chpl_DomainBox(fixed=fixed, impl=impl));
  }

  inline proc chpl_domainIn(box) {
    const ref impl = box.impl;
    param kind = chpl_kindOfDomain(impl);
    if chpl_isPrivatized(impl) then
      return new _domain(impl.rank, impl.idxType, impl.strides, kind, impl.type, true, box, chpl_replicate(box.impl));
    else
      return new _domain(impl.rank, impl.idxType, impl.strides, kind, impl.type, true, box, none);
  }

  /* A counted reference to a domain. Unlike a handle, its copies name the same domain. */
  record domainRef {
    var dom;

    proc init=(other: domainRef) {
      this.dom = other.dom._share();
    }
  }

  proc chpl_localeId(const ref d: _domain): int {
    if d._boxed then return chpl_homeOf(d);
    else return __primitive("locale of", __primitive("address of", d));
  }

  proc isDomainType(type t) param do return __primitive("is subtype", t, _domain);
  proc isDomainValue(e) param do return isDomainType(e.type);
  proc isDomain(type t) param do return isDomainType(t);
  proc isDomain(e) param do return isDomainType(e.type);
}
