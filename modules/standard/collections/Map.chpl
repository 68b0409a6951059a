/* A hash map. Its order of iteration is unspecified. */
module Map {
  public use MapCompat;
  private use CollectionSupport, HashTable;

  class KeyNotFoundError: Error {
    proc init() {
      super.init("key not found");
    }

    proc init(const ref key) {
      super.init(describeMissing(key));
    }
  }

  private proc describeMissing(const ref key): string {
    if __primitive("resolves", key: string) then return "key '" + key: string + "' not found";
    else return "key not found";
  }

  pragma "keeps types"
  record map {
    type keyType, valType;
    /* Whether the methods take a lock. */
    param parSafe: bool = false;
    /* Accepted for compatibility: the table always grows when it is half full. */
    const resizeThreshold: real = defaultHashTableResizeThreshold;
    var _table: hashTable(keyType, valType);
    var _lock: lockType(parSafe) = newLock(parSafe);

    proc init(type keyType, type valType, param parSafe: bool = false,
              resizeThreshold: real = defaultHashTableResizeThreshold, initialCapacity: int = 0) {
      checkElementType(keyType, "map key type");
      checkElementType(valType, "map value type");
      this.keyType = keyType;
      this.valType = valType;
      this.parSafe = parSafe;
      this.resizeThreshold = resizeThreshold;
      init this;
      _table.reserve(initialCapacity);
    }

    pragma "last resort"
    proc init(type keyType, type valType, resizeThreshold: real, initialCapacity: int = 0) {
      this.init(keyType, valType, false, resizeThreshold, initialCapacity);
    }

    proc init=(const ref other: map(?)) {
      this.keyType = if this.type.keyType != ? && this.type.keyType != other.keyType then this.type.keyType
                     else other.keyType;
      this.valType = if this.type.valType != ? && this.type.valType != other.valType then this.type.valType
                     else other.valType;
      this.parSafe = if this.type.parSafe != ? then this.type.parSafe else other.parSafe;
      if keyType != other.keyType || valType != other.valType then
        compilerError("cannot initialize ", this.type: string, " from ", other.type: string, " due to ",
                      if keyType != other.keyType then "key" else "value", " type mismatch");
      if !isConstCopyableType(keyType) || !isConstCopyableType(valType) then
        compilerError("initializing map with non-copyable type");
      this.resizeThreshold = other.resizeThreshold;
      init this;
      extend(other);
    }

    proc ref deinit() {
      _table.clear();
    }

    proc ref _conformElements() {
      for position in 0..<_table.size {
        chpl_conformInPlace(_table[position], keyType);
        chpl_conformInPlace(_table.entries[position].val, valType);
      }
    }

    inline proc size: int do return chpl_readCount(_table.size, parSafe);

    inline proc isEmpty(): bool do return size == 0;

    pragma "frees elements"
    proc ref clear() {
      const guard = hold(_lock);
      _table.clear();
    }

    proc contains(const k: keyType): bool {
      const guard = hold(_lock);
      return _table.find(k) >= 0;
    }

    /* Adds or replaces each entry of `m`. */
    proc ref extend(const ref m: map(keyType, valType, ?)) {
      for position in 0..<m._table.size do
        addOrReplace(m._table[position], m._table.entries[position].val);
    }

    /* Adds an entry unless `k` has one. Returns whether it did. */
    proc ref add(in k: keyType, in v: valType): bool {
      const guard = hold(_lock);
      const (position, fresh) = _table.claim(k);
      if !fresh then return false;
      __primitive("move into", _table[position], __primitive("conform", keyType, k));
      __primitive("move into", _table.entries[position].val, __primitive("conform", valType, v));
      return true;
    }

    /* Changes the value for `k` if it has one. Returns whether it did. */
    proc ref replace(k: keyType, in v: valType): bool {
      const guard = hold(_lock);
      const position = _table.find(k);
      if position < 0 then return false;
      __primitive("destroy", _table.entries[position].val);
      __primitive("move into", _table.entries[position].val, __primitive("conform", valType, v));
      return true;
    }

    proc ref addOrReplace(in k: keyType, in v: valType) {
      const guard = hold(_lock);
      const (position, fresh) = _table.claim(k);
      if !fresh then _table.destroy(position);
      __primitive("move into", _table[position], __primitive("conform", keyType, k));
      __primitive("move into", _table.entries[position].val, __primitive("conform", valType, v));
    }

    proc ref remove(k: keyType): bool {
      const guard = hold(_lock);
      return _table.remove(k);
    }

    proc ref getAndRemove(k: keyType): valType {
      const guard = hold(_lock);
      if !_table.unlink(k) then halt("map index ", k, " out of bounds");
      __primitive("destroy", _table[_table.size]);
      return __primitive("take", _table.entries[_table.size].val);
    }

    /* The value for `k`, which is added with a default value if it is missing. */
    proc ref this(k: keyType) ref where isDefaultInitializableType(valType) {
      const guard = hold(_lock);
      const found = _table.entryOf(k);
      if chpl_usually(found.data != nil) then return found[0].val;
      const position = _addDefault(k);
      return _table.entries[position].val;
    }

    /* `in` copies the key before the table can move, in case it lives there. */
    proc ref _addDefault(in k: keyType): int {
      var initial: valType;
      const position = _table.claim(k)(0);
      __primitive("move into", _table[position], __primitive("conform", keyType, k));
      __primitive("move into", _table.entries[position].val, initial);
      return position;
    }

    proc ref this(k: keyType) ref throws where !isDefaultInitializableType(valType) {
      const guard = hold(_lock);
      return _existing(k);
    }

    /* Without a `where` clause of its own, it would always lose to those above. */
    pragma "unchecked errors"
    proc const this(k: keyType) const ref throws where valType != void {
      const guard = hold(_lock);
      return _existing(k);
    }

    inline proc _existing(const ref k: keyType) ref throws {
      const position = _table.find(k);
      if position < 0 then throw new KeyNotFoundError(k);
      return _table.entries[position].val;
    }

    /* A copy of the value for `k`, or `sentinel` if there is none. */
    proc get(k: keyType, const sentinel: valType): valType {
      const guard = hold(_lock);
      const found = _table.entryOf(k);
      if found.data == nil then return sentinel;
      return found[0].val;
    }

    /* Calls `updater(key, value)` while holding the lock, first adding a default value if `k` is missing. */
    proc ref update(const ref k: keyType, updater) throws {
      const guard = hold(_lock);
      var position = _table.find(k);
      if position < 0 {
        if isDefaultInitializableType(valType) then position = _addDefault(k); else throw new KeyNotFoundError(k);
      }
      const ref key = _table[position];
      return updater(key, _table.entries[position].val);
    }

    iter keys() const ref {
      for position in 0..<_table.size {
        if chpl_hasShrunk(position, _table.size) then return;
        yield _table[position];
      }
    }

    iter keys(param tag: iterKind) where tag == iterKind.leader {
      for chunk in (0..<_table.size).these(iterKind.leader) do yield chunk;
    }

    iter keys(param tag: iterKind, followThis) const ref where tag == iterKind.follower {
      for position in _table.chunkOf(followThis) do yield _table[position];
    }

    iter values() ref {
      for position in 0..<_table.size {
        if chpl_hasShrunk(position, _table.size) then return;
        yield _table.entries[position].val;
      }
    }

    iter values(param tag: iterKind) where tag == iterKind.leader {
      for chunk in (0..<_table.size).these(iterKind.leader) do yield chunk;
    }

    iter values(param tag: iterKind, followThis) ref where tag == iterKind.follower {
      for position in _table.chunkOf(followThis) do yield _table.entries[position].val;
    }

    proc keysToArray() {
      const guard = hold(_lock);
      return arrayOf(keyType, _table.size, _table);
    }

    proc valuesToArray() {
      const guard = hold(_lock);
      var result = for i in 0..<_table.size do _table.entries[i].val;
      return result;
    }

    proc toArray() {
      const guard = hold(_lock);
      var result: [0..<_table.size] (keyType, valType) =
        for i in 0..<_table.size do (_table[i], _table.entries[i].val);
      return result;
    }

    proc serialize(writer, ref serializer) throws {
      const guard = hold(_lock);
      var pairs = serializer.startMap(writer, _table.size);
      for position in 0..<_table.size {
        pairs.writeKey(_table[position]);
        pairs.writeValue(_table.entries[position].val);
      }
      pairs.endMap();
    }

    proc ref deserialize(reader, ref deserializer) throws {
      clear();
      var pairs = deserializer.startMap(reader);
      while pairs.hasMore() {
        var key = pairs.readKey(keyType);
        addOrReplace(key, pairs.readValue(valType));
      }
      pairs.endMap();
    }

    proc init(type keyType, type valType, param parSafe: bool, reader, ref deserializer) throws {
      this.init(keyType, valType, parSafe);
      deserialize(reader, deserializer);
    }
  }

  operator map.=(ref lhs: map(?), const ref rhs: map(?)) {
    var copy: map(lhs.keyType, lhs.valType) = rhs;
    const guard = hold(lhs._lock);
    lhs._table <=> copy._table;
  }

  operator map.==(const ref a: map(?), const ref b: map(?)): bool {
    if a.size != b.size then return false;
    for position in 0..<a.size {
      const match = b._table.find(a._table[position]);
      if match < 0 || a._table.entries[position].val != b._table.entries[match].val then return false;
    }
    return true;
  }

  operator map.!=(const ref a: map(?), const ref b: map(?)): bool do return !(a == b);
}
