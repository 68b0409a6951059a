/* A hash set. Its order of iteration is unspecified. */
module Set {
  private use CollectionSupport, HashTable;

  pragma "keeps types"
  record set {
    type eltType;
    /* Whether the methods take a lock. */
    param parSafe: bool = false;
    /* Accepted for compatibility: the table always grows when it is half full. */
    const resizeThreshold: real = 0.5;
    var _table: hashTable(eltType, nothing);
    var _lock: lockType(parSafe) = newLock(parSafe);

    proc init(type eltType, param parSafe: bool = false, resizeThreshold: real = 0.5, initialCapacity: int = 0) {
      checkElementType(eltType, "set element type");
      this.eltType = eltType;
      this.parSafe = parSafe;
      this.resizeThreshold = resizeThreshold;
      init this;
      _table.reserve(initialCapacity);
    }

    pragma "last resort"
    proc init(type eltType, resizeThreshold: real, initialCapacity: int = 0) {
      this.init(eltType, false, resizeThreshold, initialCapacity);
    }

    proc init(type eltType, const ref iterable, param parSafe: bool = false, resizeThreshold: real = 0.5,
              initialCapacity: int = 0) where !isNumericType(iterable.type) && iterable.type != bool {
      this.init(eltType, parSafe, resizeThreshold, initialCapacity);
      for x in iterable do add(x);
    }

    pragma "last resort"
    proc init(type eltType, const ref iterable, resizeThreshold: real, initialCapacity: int = 0)
        where !isNumericType(iterable.type) && iterable.type != bool {
      this.init(eltType, iterable, false, resizeThreshold, initialCapacity);
    }

    proc init=(const ref other: set(?)) {
      this.eltType = if this.type.eltType != ? && this.type.eltType != other.eltType then this.type.eltType
                     else other.eltType;
      this.parSafe = if this.type.parSafe != ? then this.type.parSafe else other.parSafe;
      if eltType != other.eltType then
        compilerError("cannot initialize ", this.type: string, " from ", other.type: string,
                      " due to element type mismatch");
      this.resizeThreshold = other.resizeThreshold;
      init this;
      _table.reserve(other.size);
      for x in other do add(x);
    }

    proc ref deinit() {
      _table.clear();
    }

    proc ref _conformElements() {
      for position in 0..<_table.size do chpl_conformInPlace(_table[position], eltType);
    }

    inline proc size: int do return chpl_readCount(_table.size, parSafe);

    inline proc isEmpty(): bool do return size == 0;

    proc ref add(in element: eltType) {
      const guard = hold(_lock);
      const (position, fresh) = _table.claim(element);
      if !fresh then return;
      __primitive("move into", _table[position], __primitive("conform", eltType, element));
    }

    proc contains(const element: eltType): bool {
      const guard = hold(_lock);
      return _table.find(element) >= 0;
    }

    /* Returns whether `element` was there. */
    proc ref remove(const element: eltType): bool {
      const guard = hold(_lock);
      return _table.remove(element);
    }

    proc ref clear() {
      const guard = hold(_lock);
      _table.clear();
    }

    proc isDisjoint(const ref other: set(eltType, ?)): bool {
      for x in this do
        if other.contains(x) then return false;
      return true;
    }

    proc isIntersecting(const ref other: set(eltType, ?)): bool do return !isDisjoint(other);

    iter these() const ref {
      for position in 0..<_table.size {
        if chpl_hasShrunk(position, _table.size) then return;
        yield _table[position];
      }
    }

    iter these(param tag: iterKind) where tag == iterKind.leader {
      for chunk in (0..<_table.size).these(iterKind.leader) do yield chunk;
    }

    iter these(param tag: iterKind, followThis) const ref where tag == iterKind.follower {
      for position in _table.chunkOf(followThis) do yield _table[position];
    }

    proc toArray() {
      const guard = hold(_lock);
      return arrayOf(eltType, _table.size, _table);
    }

    /* The default format has braces, where a list has brackets. */
    proc serialize(writer, ref serializer) throws {
      import DefaultSerializers.defaultSerializer;
      const guard = hold(_lock);
      if serializer.type == defaultSerializer {
        writer.writeLiteral("{");
        for position in 0..<_table.size {
          if position > 0 then writer.writeLiteral(", ");
          writer.write(_table[position]);
        }
        writer.writeLiteral("}");
      } else {
        var items = serializer.startList(writer, _table.size);
        for x in this do items.writeElement(x);
        items.endList();
      }
    }

    proc ref deserialize(reader, ref deserializer) throws {
      import DefaultDeserializers.defaultDeserializer;
      clear();
      var items = if deserializer.type == defaultDeserializer then deserializer.startMap(reader)
                  else deserializer.startList(reader);
      while items.hasMore() do add(items.readElement(eltType));
      items.endList();
    }

    /* Independent of order, as equality is. */
    proc hash(): uint {
      var sum: uint;
      for x in this do sum += chpl_hash(x);
      return sum;
    }
  }

  operator set.=(ref lhs: set(?), const ref rhs: set(?)) {
    var copy: set(lhs.eltType) = rhs;
    const guard = hold(lhs._lock);
    lhs._table <=> copy._table;
  }

  operator :(const ref x: set(?), type t: set(?)) {
    var result: t = x;
    return result;
  }

  /* The members of `a` that are, or are not, in `b`. */
  private proc filtered(const ref a, const ref b, inB: bool) {
    if a.eltType != b.eltType then compilerError("the sets have different element types");
    var result: set(a.eltType, a.parSafe || b.parSafe);
    for x in a do
      if b.contains(x) == inB then result.add(x);
    return result;
  }

  operator set.|(const ref a: set(?), const ref b: set(?)) {
    var result: set(a.eltType, a.parSafe || b.parSafe) = a;
    result |= b;
    return result;
  }

  operator set.|=(ref lhs: set(?), const ref rhs: set(?)) {
    for x in rhs do lhs.add(x);
  }

  operator set.+(const ref a: set(?), const ref b: set(?)) do return a | b;

  operator set.+=(ref lhs: set(?), const ref rhs: set(?)) {
    lhs |= rhs;
  }

  operator set.-(const ref a: set(?), const ref b: set(?)) do return filtered(a, b, inB=false);

  operator set.-=(ref lhs: set(?), const ref rhs: set(?)) {
    // Backwards, because `rhs` may be `lhs` and removal moves the last element.
    for position in 0..<rhs.size by -1 do lhs.remove(rhs._table[position]);
  }

  operator set.&(const ref a: set(?), const ref b: set(?)) do return filtered(a, b, inB=true);

  operator set.^(const ref a: set(?), const ref b: set(?)) {
    var result = filtered(a, b, inB=false);
    for x in b do
      if !a.contains(x) then result.add(x);
    return result;
  }

  operator set.<=(const ref a: set(?), const ref b: set(?)): bool {
    if a.size > b.size then return false;
    for x in a do
      if !b.contains(x) then return false;
    return true;
  }

  operator set.==(const ref a: set(?), const ref b: set(?)): bool do return a.size == b.size && a <= b;
  operator set.!=(const ref a: set(?), const ref b: set(?)): bool do return !(a == b);
  operator set.<(const ref a: set(?), const ref b: set(?)): bool do return a.size < b.size && a <= b;
  operator set.>(const ref a: set(?), const ref b: set(?)): bool do return b < a;
  operator set.>=(const ref a: set(?), const ref b: set(?)): bool do return b <= a;
}
