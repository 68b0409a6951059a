/* The map methods and operators of Chapel 1.22 to 1.33. */
module MapCompat {
  private use Map, CollectionSupport;

  @deprecated("use 'replace' instead of 'set'")
  proc ref map.set(k: keyType, in v: valType): bool do return replace(k, v);

  @deprecated("use 'addOrReplace' instead of 'addOrSet'")
  proc ref map.addOrSet(in k: keyType, in v: valType) {
    addOrReplace(k, v);
  }

  @deprecated("index the map instead of calling 'getValue'")
  proc map.getValue(k: keyType): valType throws {
    if !isCopyableType(valType) then
      compilerError("cannot call `getValue()` for non-copyable map value type: ", valType: string);
    const guard = hold(_lock);
    return _existing(k);
  }

  @deprecated("use 'get' instead of 'getValue'")
  proc map.getValue(k: keyType, const sentinel: valType): valType do return get(k, sentinel);

  @deprecated("index the map instead of calling 'getBorrowed'")
  proc map.getBorrowed(k: keyType) where isClassType(valType) do return getReference(k).borrow();

  @deprecated("index the map instead of calling 'getReference'")
  proc map.getReference(k: keyType) ref {
    const guard = hold(_lock);
    const position = _table.find(k);
    if position < 0 then halt("map index ", k, " out of bounds");
    return _table.entries[position].val;
  }

  @deprecated("iterate over 'keys()' instead of the map")
  iter map.these() const ref {
    for key in keys() do yield key;
  }

  iter map.these(param tag: iterKind) where tag == iterKind.leader {
    for chunk in (0..<size).these(iterKind.leader) do yield chunk;
  }

  iter map.these(param tag: iterKind, followThis) const ref where tag == iterKind.follower {
    for position in _table.chunkOf(followThis) do yield _table[position];
  }

  @deprecated("zip 'keys()' and 'values()' instead of calling 'items'")
  iter map.items() {
    for position in 0..<size do yield (_table[position], _table.entries[position].val);
  }

  iter map.items(param tag: iterKind) where tag == iterKind.leader {
    for chunk in (0..<size).these(iterKind.leader) do yield chunk;
  }

  iter map.items(param tag: iterKind, followThis) where tag == iterKind.follower {
    for position in _table.chunkOf(followThis) do yield (_table[position], _table.entries[position].val);
  }

  @deprecated("use 'extend' instead of '|' on maps")
  operator map.|(const ref a: map(?), const ref b: map(?)) {
    var result = a;
    result.extend(b);
    return result;
  }

  @deprecated("use 'extend' instead of '+' on maps")
  operator map.+(const ref a: map(?), const ref b: map(?)) do return a | b;

  @deprecated("set operations on maps are no longer part of Chapel")
  operator map.&(const ref a: map(?), const ref b: map(?)) {
    var result: a.type;
    for (key, value) in zip(a.keys(), a.values()) do
      if b.contains(key) then result.add(key, value);
    return result;
  }

  @deprecated("set operations on maps are no longer part of Chapel")
  operator map.-(const ref a: map(?), const ref b: map(?)) {
    var result: a.type;
    for (key, value) in zip(a.keys(), a.values()) do
      if !b.contains(key) then result.add(key, value);
    return result;
  }

  @deprecated("set operations on maps are no longer part of Chapel")
  operator map.^(const ref a: map(?), const ref b: map(?)) do return (a - b) | (b - a);
}
