/*
  A growable sequence.

  Elements live in segments that double in size and never move, so `pushBack` invalidates no reference.
*/
module List {
  public use ListCompat;
  private use CollectionSupport;

  pragma "keeps types"
  record list {
    type eltType;
    /* Whether the methods take a lock. */
    param parSafe: bool = false;
    var _size: int;
    var _items: chpl_Segments(eltType, sparing=true);
    var _lock: lockType(parSafe) = newLock(parSafe);

    proc init(type eltType, param parSafe = false) {
      checkElementType(eltType, "list element type");
      this.eltType = eltType;
      this.parSafe = parSafe;
    }

    /* From another list, an array, a bounded range or an iterator. */
    proc init(const ref other, param parSafe = false) {
      this.eltType = itemType(other);
      this.parSafe = parSafe;
      init this;
      _pushAll(other);
    }

    proc init=(const ref other: list(?)) {
      this.eltType = if this.type.eltType != ? && this.type.eltType != other.eltType then this.type.eltType
                     else other.eltType;
      this.parSafe = if this.type.parSafe != ? then this.type.parSafe else other.parSafe;
      if !isConstCopyableType(eltType) then
        compilerError("Cannot copy list with element type that cannot be copied");
      init this;
      _pushAll(other);
    }

    proc init=(const ref other) where chpl_isSequence(other.type) {
      this.eltType = if this.type.eltType != ? then this.type.eltType else itemType(other);
      this.parSafe = if this.type.parSafe != ? then this.type.parSafe else false;
      init this;
      _pushAll(other);
    }

    proc ref deinit() {
      _clear();
    }

    proc ref _clear() {
      if !isPODType(eltType) then
        for i in 0..<_size do __primitive("destroy", _items[i]);
      _items.free();
      _size = 0;
    }

    proc ref _conformElements() {
      for i in 0..<_size do chpl_conformInPlace(_items[i], eltType);
    }

    /* The raw memory for one more element. */
    inline proc ref _next() ref {
      const size = _size;
      if size == _items.capacity then _items.grow();
      _size = size + 1;
      return _items[size];
    }

    proc ref _pushAll(const ref items) {
      if isRangeType(items.type) then
        if items.bounds != boundKind.both then compilerError("Cannot fill a list from an unbounded range");
      for item in items {
        var copy: eltType = item;
        __primitive("move into", _next(), copy);
      }
    }

    /* Moves the elements from `from` onwards by `distance`, leaving raw memory behind. */
    proc ref _slide(from: int, distance: int) {
      while _size + distance > _items.capacity do _items.grow();
      for k in 0..<(_size - from) {
        const i = if distance > 0 then _size - 1 - k else from + k;
        __primitive("move into", _items[i + distance], __primitive("take", _items[i]));
      }
      _size += distance;
    }

    inline proc _holds(i: int): bool do return i: uint < _size: uint;

    inline proc _checkIndex(i: int) {
      if boundsChecking then
        if !_holds(i) then halt("Invalid list index: ", i);
    }

    inline proc size: int do return chpl_readCount(_size, parSafe);

    inline proc isEmpty(): bool do return size == 0;

    inline proc indices do return 0..<_size;

    /* Adds `x` at the end and returns its index. */
    inline proc ref pushBack(in x: eltType): int {
      const guard = hold(_lock);
      __primitive("move into", _next(), __primitive("conform", eltType, x));
      return _size - 1;
    }

    /* Adds the items of a list, an array or a range, and returns their indices. */
    proc ref pushBack(const ref other): range where _takesItemsOf(other.type) {
      const guard = hold(_lock);
      const before = _size;
      _pushAll(other);
      return before..<_size;
    }

    proc _takesItemsOf(type t) param {
      // A slice, or an array of another layout, is one item of a list of arrays.
      if isArrayType(t) && isArrayType(eltType) then return isArrayType(t._eltType) && !chpl_accepts(eltType, t);
      else return (chpl_isSequence(t) || isSubtype(t, list(?))) && !isCoercible(t, eltType);
    }

    proc contains(const ref x: eltType): bool do return _size > 0 && find(x) >= 0;

    proc contains(predicate): bool where isPredicate(predicate.type, eltType) do return find(predicate) >= 0;

    inline proc ref first ref do return _items[_endIndex("first", 0)];
    inline proc const first const ref do return _items[_endIndex("first", 0)];

    inline proc ref last ref do return _items[_endIndex("last", _size - 1)];
    inline proc const last const ref do return _items[_endIndex("last", _size - 1)];

    inline proc _endIndex(param name: string, i: int): int {
      if boundsChecking then
        if _size == 0 then chpl_fail("halt reached - Called \"list." + name + "\" on an empty list.");
      return i;
    }

    /* Inserts `x` before position `idx`. Returns false if `idx` is not in `0..size`. */
    proc ref insert(idx: int, in x: eltType): bool {
      const guard = hold(_lock);
      if idx < 0 || idx > _size then return false;
      _slide(idx, 1);
      __primitive("move into", _items[idx], __primitive("conform", eltType, x));
      return true;
    }

    pragma "items is also arr" pragma "items is also lst"
    proc ref insert(idx: int, const ref items): bool where _takesItemsOf(items.type) {
      var copies: list(eltType);
      copies._pushAll(items);
      const guard = hold(_lock);
      if idx < 0 || idx > _size then return false;
      if copies._size > 0 then _slide(idx, copies._size);
      for i in 0..<copies._size do __primitive("move into", _items[idx + i], __primitive("take", copies._items[i]));
      copies._size = 0;
      return true;
    }

    /* Removes the first `count` elements equal to `x`, or all of them for 0. Returns how many went. */
    proc ref remove(const ref x: eltType, count: int = 1): int {
      const guard = hold(_lock);
      // `x` may be one of the elements, so all comparisons come before any removal.
      var doomed: list(int);
      for i in 0..<_size {
        if count < 0 || (count > 0 && doomed._size == count) then break;
        if _items[i] == x then doomed.pushBack(i);
      }
      if doomed._size == 0 then return 0;
      var removed = 0;
      for i in doomed[0]..<_size {
        if removed < doomed._size && doomed[removed] == i {
          __primitive("destroy", _items[i]);
          removed += 1;
        } else {
          __primitive("move into", _items[i - removed], __primitive("take", _items[i]));
        }
      }
      _size -= removed;
      return removed;
    }

    proc ref popBack(): eltType {
      const guard = hold(_lock);
      _size = _endIndex("popBack", _size - 1);
      return __primitive("take", _items[_size]);
    }

    proc ref getAndRemove(idx: int): eltType {
      const guard = hold(_lock);
      if boundsChecking then
        if !_holds(idx) then halt("Index for \"list.getAndRemove\" out of bounds: ", idx);
      var result = __primitive("take", _items[idx]);
      _slide(idx + 1, -1);
      return result;
    }

    pragma "frees elements"
    proc ref clear() {
      const guard = hold(_lock);
      _clear();
    }

    /* The index of the first `x` in `start..end`, or -1. A negative `end` means the end of the list. */
    proc find(const ref x: eltType, start: int = 0, end: int = -1): int {
      const guard = hold(_lock);
      if _size == 0 then return -1;
      for i in _searched(start, end) do
        if _items[i] == x then return i;
      return -1;
    }

    /* The same for the first element of which `predicate` is true. */
    proc find(predicate, start: int = 0, end: int = -1): int where isPredicate(predicate.type, eltType) {
      const guard = hold(_lock);
      if _size == 0 then return -1;
      for i in _searched(start, end) do
        if predicate(_items[i]) then return i;
      return -1;
    }

    inline proc _searched(start: int, end: int) {
      if boundsChecking {
        if !_holds(start) then halt("Start index for \"list.find\" out of bounds: ", start);
        if end >= _size then halt("End index for \"list.find\" out of bounds: ", end);
      }
      return start..(if end < 0 then _size - 1 else end);
    }

    proc count(const ref x: eltType): int {
      const guard = hold(_lock);
      var matches = 0;
      for i in 0..<_size do
        if _items[i] == x then matches += 1;
      return matches;
    }

    proc ref sort() {
      import Comparators;
      _sort(new Comparators.DefaultComparator(), stable=false);
    }

    proc ref sort(comparator) {
      _sort(comparator, stable=false);
    }

    proc ref _sort(comparator, param stable: bool) {
      import SortKernels;
      const guard = hold(_lock);
      var flat: chpl_Slots(eltType);
      flat.resize(0, _size);
      for i in 0..<_size do __primitive("move into", flat[i], __primitive("take", _items[i]));
      SortKernels.sortSlots(flat, _size, comparator, stable);
      for i in 0..<_size do __primitive("move into", _items[i], __primitive("take", flat[i]));
      flat.free();
    }

    proc getValue(i: int): eltType {
      const guard = hold(_lock);
      _checkIndex(i);
      return _items[i];
    }

    proc getBorrowed(i: int) {
      if !isClassType(eltType) then compilerError("Only lists of classes support 'getBorrowed'");
      const guard = hold(_lock);
      _checkIndex(i);
      return _items[i].borrow();
    }

    /* Replaces element `i`. Returns false if there is none. */
    proc ref replace(i: int, in x: eltType): bool {
      const guard = hold(_lock);
      if !_holds(i) then return false;
      __primitive("destroy", _items[i]);
      __primitive("move into", _items[i], __primitive("conform", eltType, x));
      return true;
    }

    /* Calls `updater(i, element)` while holding the lock. */
    proc update(i: int, updater) throws {
      const guard = hold(_lock);
      _checkIndex(i);
      return updater(i, _items[i]);
    }

    inline proc ref this(i: int) ref do return _at(i);
    inline proc const this(i: int) const ref do return _at(i);

    inline proc _at(i: int) ref {
      const guard = hold(_lock);
      _checkIndex(i);
      return _items[i];
    }

    proc toArray() {
      const guard = hold(_lock);
      if isOwnedClassType(eltType) && isNilableClassType(eltType) {
        // As with any copy of such a value, the objects move and leave nil behind.
        var result: [0..<_size] eltType;
        for i in 0..<_size do result[i] = _items[i];
        return result;
      } else {
        return arrayOf(eltType, _size, _items);
      }
    }

    iter these() ref {
      const count = _size;
      for i in __primitive("count", count) {
        if chpl_hasShrunk(i, _size) then return;
        yield _items[i];
      }
    }

    iter these(param tag: iterKind) where tag == iterKind.leader {
      for chunk in (0..<_size).these(iterKind.leader) do yield chunk;
    }

    iter these(param tag: iterKind, followThis) ref where tag == iterKind.follower {
      if boundsChecking then
        if followThis(0).size > 0 && followThis(0).high >= _size then
          chpl_fail("halt reached - zippered iterations have non-equal lengths");
      for i in followThis(0) do yield _items[i: int];
    }

    proc serialize(writer, ref serializer) throws {
      const guard = hold(_lock);
      var items = serializer.startList(writer, _size);
      for i in 0..<_size do items.writeElement(_items[i]);
      items.endList();
    }

    proc ref deserialize(reader, ref deserializer) throws {
      clear();
      var items = deserializer.startList(reader);
      while items.hasMore() do pushBack(items.readElement(eltType));
      items.endList();
    }

    proc init(type eltType, param parSafe: bool, reader, ref deserializer) throws {
      this.init(eltType, parSafe);
      deserialize(reader, deserializer);
    }

    proc hash(): uint {
      var combined: uint;
      for i in 0..<_size do combined = combined * 31 + chpl_hash(_items[i]);
      return combined;
    }
  }

  operator list.=(ref lhs: list(?), const ref rhs: list(?)) {
    // Copying first makes assignment to itself, or from one of its own elements, safe.
    var copy: list(lhs.eltType);
    copy._pushAll(rhs);
    const guard = hold(lhs._lock);
    lhs._items <=> copy._items;
    lhs._size <=> copy._size;
  }

  operator list.=(ref lhs: list(?), const ref rhs) where chpl_isSequence(rhs.type) {
    var copy: list(lhs.eltType);
    copy._pushAll(rhs);
    const guard = hold(lhs._lock);
    lhs._items <=> copy._items;
    lhs._size <=> copy._size;
  }

  operator list.==(const ref a: list(?), const ref b: list(?)): bool {
    if a._size != b._size then return false;
    for i in 0..<a._size do
      if a._items[i] != b._items[i] then return false;
    return true;
  }

  operator list.!=(const ref a: list(?), const ref b: list(?)): bool do return !(a == b);

  operator :(const ref rhs, type t: list(?)) where chpl_isSequence(rhs.type) || isSubtype(rhs.type, list(?)) {
    var result: t = rhs;
    return result;
  }
}
