/*
  The general form of a slice, rank change or reindexing, which outlives changes to its array and to the domain that it
  was sliced by. The compiler calls `_general` in place of a routine with `pragma "makes view"`, unless it has proved
  that a raw view will do (compiler/safety/views).

  The handle points to a counted box. That holds the descriptor of a raw view and a *recipe* for making it, and watches
  what the recipe reads. Each change makes the descriptor anew, so access costs what it does in an array. It also holds
  a domain that arrays can be declared over, and that changes as the view's indices do (FollowingDomains).
*/
module GeneralViews {
  /* The box of an array, a domain or a general view. */
  class chpl_Watched {
    var watchLock: int(8);
    /* It is on the stack (SmallArrays). */
    var inRoom = false;
    var watches: unmanaged chpl_Watch?;
  }

  /* A link in the list of the views that depend on `target`, which is nil once that has been destroyed. */
  class chpl_Watch {
    var view: unmanaged chpl_ViewState;
    var target: unmanaged chpl_Watched?;
    var previous, next: unmanaged chpl_Watch?;
  }

  /* The part of a view's box that does not depend on its type. */
  class chpl_ViewState: chpl_Watched {
    var references = 1;
    /* The array has every element of the view. */
    var fits = true;
    /* The array has been destroyed. */
    var orphaned = false;
    var arrayWatch, domainWatch: unmanaged chpl_Watch?;

    proc retain() {
      __primitive("atomicAdd", references, 1, chpl_relaxedOrder);
    }

    /* Whether that was the last reference. */
    proc release(): bool do return __primitive("atomicSub", references, 1, chpl_sequentialOrder) == 1;

    proc remake() { }
  }

  /* A handle knows no more than this, so a slice of a slice has the type of a slice. */
  class chpl_ViewBox: chpl_ViewState {
    var impl;
    var dom;
  }

  class chpl_ViewMaker: chpl_ViewBox(?) {
    var source;
    var recipe;
    var replicas;

    override proc remake() {
      const ref parent = source.alias.handle;
      fits = !orphaned;
      if isGeneral(parent) then fits &&= parent._instance.fits;
      if fits then fits = recipe.fits(parent);
      if fits then chpl_replace(impl, recipe.make(parent));
      if replicas.type != nothing then replicas.broadcast(new chpl_ViewReplica(impl, chpl_aliasOf(dom), fits));
    }
  }

  /* The fields of an array's or a domain's handle, which own nothing and have no destructor. */
  record chpl_Alias {
    type handleType;
    var instance, replicas;

    inline proc handle ref do return __primitive("element", __primitive("address of", this), handleType, 0);
  }

  inline proc chpl_aliasOf(const ref handle) do return new chpl_Alias(handle.type, handle._instance, handle._replicas);

  /* A parent that is a general view is kept alive. */
  record chpl_ViewSource {
    var alias;

    proc deinit() {
      if isGeneral(alias.handle) then __primitive("destroy", alias.handle);
    }
  }

  record chpl_ViewReplica {
    var impl;
    var dom;
    var fits: bool;
  }

  private proc isGeneral(const ref array: _array) param {
    return !array._boxed && array._instance.type != array._implType;
  }

  pragma "no return"
  proc chpl_viewDoesNotFit() {
    chpl_fail("halt reached - this array view has indices that its array no longer has");
  }

  private proc watch(view: unmanaged chpl_ViewState, target: unmanaged chpl_Watched) {
    const link = new unmanaged chpl_Watch(view, target);
    chpl_privateLock(target.watchLock);
    link.next = target.watches;
    if target.watches != nil then target.watches!.previous = link;
    target.watches = link;
    chpl_spinUnlock(target.watchLock);
    return link;
  }

  private proc stopWatching(watch: unmanaged chpl_Watch?) {
    if watch == nil then return;
    const link = watch!;
    if link.target != nil {
      const target = link.target!;
      chpl_privateLock(target.watchLock);
      if link.previous != nil then link.previous!.next = link.next; else target.watches = link.next;
      if link.next != nil then link.next!.previous = link.previous;
      chpl_spinUnlock(target.watchLock);
    }
    delete link;
  }

  /* Remakes the views of something that has changed or, if `ended`, is about to be destroyed; and then their views. */
  proc chpl_renewViews(target: borrowed chpl_Watched, ended: bool): void {
    if target.watches == nil then return;
    chpl_privateLock(target.watchLock);
    var link = target.watches;
    while link != nil {
      const view = link!.view;
      if ended {
        view.orphaned = true;
        link!.target = nil;
      }
      // A local slice is a part of what its own locale holds.
      on view do view.remake();
      chpl_renewViews(view, false);
      link = link!.next;
    }
    chpl_spinUnlock(target.watchLock);
  }

  /* Ends the watches of a view whose last handle has gone. */
  proc chpl_detachView(view: unmanaged chpl_ViewState) {
    stopWatching(view.arrayWatch);
    stopWatching(view.domainWatch);
    chpl_renewViews(view, true);
  }

  /* The domain of a view whose indices are now those of the descriptor `indices`. */
  private proc domainOf(const ref indices, const ref parent: _array, const ref recipe) {
    if isSubtype(recipe.type, byVariable) {
      const ref part = recipe.part.dom;
      if chpl_slicesByRanges(parent._value, part) && parent.strides != strideKind.one then
        return chpl_following(indices, part, within=parent.dims());
      else
        return chpl_sameOrFollowing(indices, part);
    } else if (recipe.type == replicandOf || recipe.type == withoutFluff) && (parent._boxed || isGeneral(parent)) {
      return chpl_following(indices, parent._dom, within=none);
    } else {
      return chpl_domainView(indices)._share();
    }
  }

  pragma "returns view"
  private proc newGeneralView(const ref parent: _array, in recipe) {
    const impl = recipe.make(parent);
    var dom = domainOf(impl.dom, parent, recipe);
    const replicas = if chpl_isPrivatized(impl) then chpl_replicate(new chpl_ViewReplica(impl, chpl_aliasOf(dom), true))
                     else none;
    if isGeneral(parent) then parent._instance.retain();
    const maker = new unmanaged chpl_ViewMaker(impl=impl, dom=dom._share(), recipe=recipe, replicas=replicas,
                                               source=new chpl_ViewSource(chpl_aliasOf(parent)));
    if parent._boxed || isGeneral(parent) then maker.arrayWatch = watch(maker, parent._instance);
    if isSubtype(maker.recipe.type, byVariable) then maker.domainWatch = watch(maker, maker.recipe.part.dom._instance);
    const box: unmanaged chpl_ViewBox(impl.type, dom.type) = maker;
    return new _array(impl.eltType, impl.dom.rank, impl.dom.idxType, impl.dom.strides, chpl_kindOfDomain(impl.dom),
                      impl.type, false, box, replicas);
  }

  /* The general form of what the routine `name` gives. The raw form is made first, for its checks and its indices. */
  pragma "returns view"
  pragma "no promotion"
  pragma "makes general view"
  proc _array._general(param name: string, const args...) {
    if name == "#" {
      const ref counted = this # args(0);
      return _general("this", counted._dom);
    } else if name == "this" && isTupleType(args(0).type) {
      return _general(name, (...args(0)));
    } else if name != "this" && isDomainType(args(0).type) {
      return _general(name, (...args(0).dims()));
    } else {
      const ref raw = __primitive("method", this, name, (...args));
      if name == "reindex" then return newGeneralView(this, new reindexing(dims(), raw.dims()));
      else if name == "_reshaped" then return newGeneralView(this, new reshaping(raw.dims()));
      else if name == "localSlice" then return newGeneralView(this, new localPart(raw.dims()));
      else if name == "replicand" then return newGeneralView(this, new replicandOf(args(0)));
      else if !isDomainType(args(0).type) then
        return newGeneralView(this, new byRanges(chpl_sliceRanges(dims(), args, inside=true), args));
      else if args(0)._boxed then return newGeneralView(this, new byVariable(new domainRef(args(0)._share())));
      else return newGeneralView(this, new byIndices(args(0)._value));
    }
  }

  pragma "returns view"
  proc _array._general(param name: string) where name == "noFluffView" {
    return newGeneralView(this, new withoutFluff());
  }

  /*
    For a view that a serial loop only walks through. 'walked-views' asks the array for each element, and needs no box.
    It holds when the view has fixed indices of an array variable, and nothing has to check that it still fits.
  */
  pragma "returns view"
  pragma "no promotion"
  pragma "makes general view"
  inline proc _array._walked(param name: string, const args...)
      where name == "this" && _boxed && !boundsChecking && chpl_countRanges(args.type) == rank {
    const ref raw = this((...args));
    return chpl_arrayView(new chpl_WalkedArr(_eltType, chpl_aliasOf(this), chpl_defaultDom(raw.dims())));
  }

  record chpl_WalkedArr {
    type eltType;
    var array;
    var dom;

    inline proc dsiAccess(const ref i) ref do return array.handle._value.dsiAccess(i);
  }

  private proc holdsAll(const ref array: _array, const ref ranges): bool {
    var holds = true;
    for param d in 0..<ranges.size do holds &&= array.dim(d).contains(ranges(d));
    return holds || chpl_sizeOfRanges(ranges) == 0;
  }

  /* Any other pair is checked at each access. */
  private proc holdsDomain(const ref array: _array, const ref part: _domain): bool {
    if array._kind == chpl_DomainKind.rectangular && part._kind == chpl_DomainKind.rectangular then
      for param d in 0..<array.rank do if !chpl_sliceFits(array.dim(d), part.dim(d)) then return false;
    return true;
  }

  /* A bound that `parts` leave out stays what it was when the slice was made. */
  private record byRanges {
    var ranges, parts;

    proc fits(const ref parent) do return holdsAll(parent, ranges);
    proc make(const ref parent) do return chpl_sliceAt(parent._value, ranges, parts);
  }

  private record byVariable {
    var part;

    proc fits(const ref parent) do return holdsDomain(parent, part.dom);
    proc make(const ref parent) do return chpl_sliceByDomain(parent._value, part.dom);
  }

  private record byIndices {
    var part;

    proc fits(const ref parent) do return holdsDomain(parent, chpl_domainView(part));
    proc make(const ref parent) do return chpl_sliceByDomain(parent._value, chpl_domainView(part));
  }

  /* Names the elements that were at `original`; or the parent's new ones, if it has moved and kept its shape. */
  private record reindexing {
    var original, labels;

    proc fits(const ref parent) {
      return holdsAll(parent, original) || parent.shape == chpl_domainView(chpl_defaultDom(labels)).shape;
    }

    proc make(const ref parent) {
      const ranges = if holdsAll(parent, original) then original else parent.dims();
      return chpl_reindex(chpl_sliceAt(parent._value, ranges, ranges), labels);
    }
  }

  private record reshaping {
    var ranges;

    proc fits(const ref parent) do return parent.size == chpl_sizeOfRanges(ranges) && chpl_isUnbroken(parent._value);
    proc make(const ref parent) do return chpl_reshape(parent._value, ranges);
  }

  private record localPart {
    var ranges;

    proc fits(const ref parent) {
      if !holdsAll(parent, ranges) then return false;
      if chpl_isDefaultArray(parent) || !parent.hasSingleLocalSubdomain() then return true;
      else return parent.localSubdomain().contains(chpl_domainView(chpl_defaultDom(ranges)));
    }

    proc make(const ref parent) do return chpl_localPieceOf(chpl_sliceAt(parent._value, ranges, ranges));
  }

  private record replicandOf {
    var holder: locale;

    proc fits(const ref parent) do return true;
    proc make(const ref parent) do return parent._value.dsiReplicand(holder);
  }

  private record withoutFluff {
    proc fits(const ref parent) do return true;
    proc make(const ref parent) do return parent._value.dsiWithoutCache();
  }
}
