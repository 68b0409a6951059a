/*
  A hash map that many tasks use at once.

  A key's hash chooses one of many shards, each a table with its own lock, so tasks seldom meet. An operation runs on
  the map's locale. No memory is reached without its lock, so the methods accept a token and have no need of one.
*/
module ConcurrentMap {
  public use EpochManager only TokenWrapper;
  private use EpochManager, HashTable, Ring, SpinLock;

  private param shardCount = 256;

  private type token = borrowed TokenWrapper?;

  private record shard {
    type keyType, valType;
    var lock: spinLock;
    var table: hashTable(keyType, valType);

    /* Fills the entry that `claim` has just made. */
    proc ref fill(position: int, in key: keyType, in val: valType) {
      __primitive("move into", table[position], key);
      __primitive("move into", table.entries[position].val, val);
    }

    proc ref copyTo(ref pairs) {
      lock.acquire();
      for position in 0..<table.size do
        pairs.items.pushBack((table[position], table.entries[position].val));
      lock.release();
    }
  }

  class ConcurrentMap {
    type keyType, valType;
    var _shards: [0..<shardCount] shard(keyType, valType);
    const _manager = new owned LocalEpochManager();

    proc init(type keyType, type valType) {
      this.keyType = keyType;
      this.valType = valType;
    }

    proc deinit() do for each in _shards do each.table.clear();

    /* A token, which a task may pass to the other methods. */
    proc getToken(): owned TokenWrapper do return _manager.register();

    proc tryReclaim() do _manager.tryReclaim();

    /* The shard of `key`, which the caller must release. A table uses the other half of the hash. */
    inline proc _locked(const ref key: keyType) ref {
      ref home = _shards[(chpl_hash(key) >> 24): int & (shardCount - 1)];
      home.lock.acquire();
      return home;
    }

    /* Returns whether `key` was present. */
    proc _store(const ref key: keyType, const ref val: valType, param adding: bool, param replacing: bool): bool {
      var present: bool;
      on this {
        ref home = _locked(key);
        const (position, fresh) = if adding then home.table.claim(key) else (home.table.find(key), false);
        if fresh then home.fill(position, key, val);
        else if replacing && position >= 0 then home.table.entries[position].val = val;
        home.lock.release();
        present = !fresh && position >= 0;
      }
      return present;
    }

    /* Adds the pair unless `key` is present, and says whether it did. */
    proc add(const key: keyType, const val: valType, tok: token = nil): bool {
      return !_store(key, val, adding=true, replacing=false);
    }

    /* Replaces the value of `key` if it is present, and says whether it did. */
    proc set(const key: keyType, const val: valType, tok: token = nil): bool {
      return _store(key, val, adding=false, replacing=true);
    }

    proc addOrSet(const key: keyType, const val: valType, tok: token = nil) {
      _store(key, val, adding=true, replacing=true);
    }

    /* Calls `updater(value)` while no other task can use `key`, first adding a default value if it is missing. The
       updater must not use the map. */
    proc update(const key: keyType, updater, tok: token = nil) throws {
      on this {
        ref home = _locked(key);
        defer home.lock.release();
        const (position, fresh) = home.table.claim(key);
        if fresh {
          var initial: valType;
          home.fill(position, key, initial);
        }
        updater(home.table.entries[position].val);
      }
    }

    proc _fetch(const ref key: keyType, param removing: bool): (bool, valType) {
      var result: (bool, valType);
      on this {
        ref home = _locked(key);
        const position = home.table.find(key);
        if position >= 0 then result = (true, home.table.entries[position].val);
        if removing then home.table.remove(key);
        home.lock.release();
      }
      return result;
    }

    /* Whether `key` is present, and a copy of its value. */
    proc getValue(const key: keyType, tok: token = nil): (bool, valType) do return _fetch(key, removing=false);

    /* Removes `key` and returns its value. Halts if it is missing. */
    proc getAndRemove(const key: keyType, tok: token = nil): valType {
      var (found, val) = _fetch(key, removing=true);
      if !found then halt("map index ", key, " out of bounds");
      return val;
    }

    proc contains(const key: keyType, tok: token = nil): bool {
      var found: bool;
      on this {
        ref home = _locked(key);
        found = home.table.find(key) >= 0;
        home.lock.release();
      }
      return found;
    }

    /* Whether `key` was present. */
    proc remove(const key: keyType, tok: token = nil): bool {
      var found: bool;
      on this {
        ref home = _locked(key);
        found = home.table.remove(key);
        home.lock.release();
      }
      return found;
    }

    /* Adds or replaces each pair of `m`. */
    proc extend(m: borrowed ConcurrentMap(keyType, valType)) {
      forall (key, val) in m do addOrSet(key, val);
    }

    proc clearMap() {
      on this do for each in _shards {
        each.lock.acquire();
        each.table.clear();
        each.lock.release();
      }
    }

    /* The number of pairs. It is exact when no task is changing the map. */
    proc size: int {
      var total = 0;
      for each in _shards {
        each.lock.acquire();
        total += each.table.size;
        each.lock.release();
      }
      return total;
    }

    iter _pairsOf(number: int): (keyType, valType) {
      var pairs: snapshot((keyType, valType));
      _shards[number].copyTo(pairs);
      while pairs.items.size > 0 do yield pairs.items.popFront();
    }

    /* Yields copies of the pairs, in no particular order. The loop may change the map. */
    iter these(): (keyType, valType) {
      for number in 0..<shardCount do for pair in _pairsOf(number) do yield pair;
    }

    iter these(param tag: iterKind): (keyType, valType) where tag == iterKind.standalone {
      on this do forall number in 0..<shardCount do for pair in _pairsOf(number) do yield pair;
    }

    iter items(): (keyType, valType) do for pair in this do yield pair;
    iter keys(): keyType do for pair in this do yield pair(0);
    iter values(): valType do for pair in this do yield pair(1);

    iter items(param tag: iterKind): (keyType, valType) where tag == iterKind.standalone {
      forall pair in this do yield pair;
    }

    iter keys(param tag: iterKind): keyType where tag == iterKind.standalone do forall pair in this do yield pair(0);
    iter values(param tag: iterKind): valType where tag == iterKind.standalone do forall pair in this do yield pair(1);

    proc toArray() {
      var pairs: snapshot((keyType, valType));
      for each in _shards do each.copyTo(pairs);
      var result: [0..<pairs.items.size] (keyType, valType) = for i in 0..<pairs.items.size do pairs.items[i];
      return result;
    }

    proc keysToArray() {
      var result = for pair in toArray() do pair(0);
      return result;
    }

    proc valuesToArray() {
      var result = for pair in toArray() do pair(1);
      return result;
    }

    override proc serialize(writer, ref serializer) throws {
      const all = toArray();
      var pairs = serializer.startMap(writer, all.size);
      for (key, val) in all {
        pairs.writeKey(key);
        pairs.writeValue(val);
      }
      pairs.endMap();
    }

    override proc deserialize(reader, ref deserializer) throws {
      clearMap();
      var pairs = deserializer.startMap(reader);
      while pairs.hasMore() {
        const key = pairs.readKey(keyType);
        addOrSet(key, pairs.readValue(valType));
      }
      pairs.endMap();
    }

    /* Maps are equal if they have the same pairs. */
    operator ==(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)): bool {
      if a.size != b.size then return false;
      for (key, val) in a do if b.getValue(key) != (true, val) then return false;
      return true;
    }

    operator !=(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)): bool do return !(a == b);

    proc _copy() {
      var result = new ConcurrentMap(keyType, valType);
      result.extend(this);
      return result;
    }
  }

  // These combine the sets of keys. Where both maps have a key, the left one's value stays.

  operator |=(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) {
    forall (key, val) in b do a.add(key, val);
  }

  operator +=(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) do a |= b;

  operator &=(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) {
    forall key in a.keys() do if !b.contains(key) then a.remove(key);
  }

  operator -=(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) {
    forall key in b.keys() do a.remove(key);
  }

  operator ^=(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) {
    forall (key, val) in b do if !a.remove(key) then a.add(key, val);
  }

  operator |(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) {
    var result = a._copy();
    result |= b;
    return result;
  }

  operator +(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) do return a | b;

  operator &(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) {
    var result = a._copy();
    result &= b;
    return result;
  }

  operator -(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) {
    var result = a._copy();
    result -= b;
    return result;
  }

  operator ^(a: borrowed ConcurrentMap(?k, ?v), b: borrowed ConcurrentMap(k, v)) {
    var result = a._copy();
    result ^= b;
    return result;
  }
}
