/*
  The default associative layout.

  Indices sit in slots in the order in which they were added, and a removed index's slot is used again. A linearly probed
  table of buckets leads from a hash to a slot, so growing it never reorders the elements of the domain's arrays.
*/
module DefaultAssociative {
  /* Marks a slot's hash as live. A free slot holds the number of the next free one, plus 1. */
  private param live = 1: uint << 63;

  private inline proc sameKey(const ref a, const ref b): bool {
    if isArrayType(a.type) then return a.equals(b); else return a == b;
  }

  /*
    Such a key is quick to hash again, and can hold a free slot's link, so its slot keeps only whether it is live. No two
    have the same hash.
  */
  private proc isWord(type idxType) param do return idxType == int || idxType == uint;

  class chpl_KeyTable {
    type idxType;
    var keys: chpl_Slots(idxType);
    var marks: chpl_Slots(if isWord(idxType) then bool else uint);
    /*
      There are twice as many buckets as slots, a power of two. An empty one holds 0. From its lowest bit, any other holds
      a slot's number, a flag, and the bits of the hash that do not choose its home. Only a bucket that is its key's home
      may have the flag clear, and it then shows the whole hash.
    */
    var buckets: chpl_Slots(uint);
    var capacity, used, count, firstFree, lock: int;

    proc deinit() {
      if !__primitive("is pod", idxType) then
        for slot in 0..<used do if isLive(slot) then __primitive("destroy", keys[slot]);
      keys.free();
      marks.free();
      buckets.free();
    }

    inline proc isLive(slot: int): bool do return if isWord(idxType) then marks[slot] else marks[slot] & live != 0;

    inline proc hashOf(const ref key: idxType): uint do return chpl_hash(key) | (if isWord(idxType) then 0: uint else live);

    inline proc hashIn(slot: int): uint do return if isWord(idxType) then hashOf(keys[slot]) else marks[slot];

    inline proc nextFree(slot: int) ref do if isWord(idxType) then return keys[slot]; else return marks[slot];

    inline proc home(hash: uint): int do return (hash & (2 * capacity - 1): uint): int;

    inline proc after(bucket: int): int do return (bucket + 1) & (2 * capacity - 1);

    /* The slot that `bucket` leads to, or -1. */
    inline proc slotIn(bucket: int): int {
      return if buckets[bucket] == 0 then -1 else (buckets[bucket] & (capacity - 1): uint): int;
    }

    inline proc tagOf(hash: uint): uint do return hash & ~((2 * capacity - 1): uint);

    inline proc link(bucket: int, slot: int, hash: uint) {
      const entry = tagOf(hash) | slot: uint;
      buckets[bucket] = if bucket == home(hash) && entry != 0 then entry else entry | capacity: uint;
    }

    /* Equal integers have equal hashes, but a record's own `==` and `hash` may disagree. */
    inline proc holds(slot: int, const ref key: idxType, hash: uint): bool {
      if isIntegralType(idxType) || idxType == string then return keys[slot] == key;
      else return marks[slot] == hash && sameKey(keys[slot], key);
    }

    /* The bucket that holds `key`, or the empty one where it would go. */
    inline proc probe(const ref key: idxType, hash: uint): int {
      var bucket = home(hash);
      // The whole hash spares a look at the key, which is likely to miss the cache.
      if isWord(idxType) && (buckets[bucket] ^ tagOf(hash)) < capacity: uint then return bucket;
      while buckets[bucket] != 0 {
        if tagOf(buckets[bucket] ^ hash) == 0 && holds(slotIn(bucket), key, hash) then break;
        bucket = after(bucket);
      }
      return bucket;
    }

    /* The slot of `key`, or -1. */
    proc find(const ref key: idxType): int {
      return if count == 0 then -1 else slotIn(probe(key, hashOf(key)));
    }

    proc reserve(wanted: int, const ref arrays) {
      if wanted <= capacity then return;
      if wanted > 1 << 48 then halt("an associative domain cannot hold ", wanted, " indices");
      var grown = max(capacity, 8);
      while grown < wanted do grown *= 2;
      keys.resize(used, grown, hashed=true);
      marks.resize(used, grown, hashed=true);
      buckets.resize(0, 2 * grown, hashed=true);
      capacity = grown;
      for slot in 0..<used {
        if isLive(slot) {
          const hash = hashIn(slot);
          var bucket = home(hash);
          while buckets[bucket] != 0 do bucket = after(bucket);
          link(bucket, slot, hash);
        }
      }
      arrays.notify(new chpl_SlotChange(chpl_SlotAction.grow, used, grown));
    }

    proc insert(const ref key: idxType, const ref arrays): int {
      const hash = hashOf(key);
      if count > 0 && buckets[probe(key, hash)] != 0 then return 0;
      reserve(count + 1, arrays);
      var slot = used;
      if firstFree == 0 {
        used += 1;
      } else {
        slot = firstFree - 1;
        firstFree = nextFree(slot): int;
      }
      __primitive("move into", keys[slot], key);
      link(probe(key, hash), slot, hash);
      marks[slot] = if isWord(idxType) then true else hash;
      count += 1;
      arrays.notify(new chpl_SlotChange(chpl_SlotAction.insert, slot, 0));
      return 1;
    }

    proc erase(const ref key: idxType, const ref arrays): int {
      if count == 0 then return 0;
      var hole = probe(key, hashOf(key));
      const slot = slotIn(hole);
      if slot < 0 then return 0;
      // Later entries of the run move back into the hole, unless that would put them before their home.
      const mask = 2 * capacity - 1;
      var bucket = after(hole);
      while buckets[bucket] != 0 {
        const moved = slotIn(bucket), hash = hashIn(moved);
        if (bucket - home(hash)) & mask >= (bucket - hole) & mask {
          link(hole, moved, hash);
          hole = bucket;
        }
        bucket = after(bucket);
      }
      buckets[hole] = 0;
      release(slot, arrays);
      return 1;
    }

    proc release(slot: int, const ref arrays) {
      arrays.notify(new chpl_SlotChange(chpl_SlotAction.erase, slot, 0));
      __primitive("destroy", keys[slot]);
      if isWord(idxType) then marks[slot] = false;
      nextFree(slot) = firstFree: nextFree(slot).type;
      firstFree = slot + 1;
      count -= 1;
    }

    proc clear(const ref arrays) {
      for slot in 0..<used do if isLive(slot) then release(slot, arrays);
      buckets.resize(0, 2 * capacity, hashed=true);
      used = 0;
      firstFree = 0;
    }
  }

  /* What an associative leader hands its followers: some slots of its own table. */
  record chpl_KeyChunk {
    var table;
    var slots: range;
  }

  private inline proc checkChunk(const ref followThis, const ref table) {
    if !__primitive("is subtype", followThis.type, chpl_KeyChunk) then
      compilerError("an associative domain or array can only follow another in a zippered loop");
    if followThis.table.count != table.count then halt("zippered associative array does not match the iterated domain");
  }

  record DefaultAssociativeDom {
    type idxType;
    /* Changes always exclude one another. This makes queries wait for them too. */
    param parSafe: bool;
    var storage: unmanaged chpl_KeyTable(idxType)?;

    proc rank param do return 1;
    proc strides param do return strideKind.one;
    inline proc table do return storage!;

    proc dsiMap() do return new defaultLayout();

    proc dsiNewEmpty() do return new DefaultAssociativeDom(idxType, parSafe, new unmanaged chpl_KeyTable(idxType));

    proc dsiDestroy() {
      delete storage;
    }

    inline proc dsiNumIndices(): int do return chpl_readCount(table.count, parSafe);

    inline proc slotOf(const ref key: idxType): int {
      if parSafe then chpl_spinLock(table.lock);
      const slot = table.find(key);
      if parSafe then chpl_spinUnlock(table.lock);
      return slot;
    }

    proc dsiMember(const ref i): bool do return slotOf(i(0)) >= 0;

    proc dsiAdd(const ref i, const ref arrays): int {
      var added: int;
      on table {
        chpl_spinLock(table.lock);
        added = table.insert(i(0), arrays);
        chpl_spinUnlock(table.lock);
      }
      return added;
    }

    proc dsiRemove(const ref i, const ref arrays): int {
      var removed: int;
      on table {
        chpl_spinLock(table.lock);
        removed = table.erase(i(0), arrays);
        chpl_spinUnlock(table.lock);
      }
      return removed;
    }

    proc dsiClear(const ref arrays) {
      on table {
        chpl_spinLock(table.lock);
        table.clear(arrays);
        chpl_spinUnlock(table.lock);
      }
    }

    proc dsiRequestCapacity(capacity: int, const ref arrays) {
      on table {
        chpl_spinLock(table.lock);
        table.reserve(capacity, arrays);
        chpl_spinUnlock(table.lock);
      }
    }

    iter these() {
      const keys = table;
      for slot in 0..<keys.used do if keys.isLive(slot) then yield keys.keys[slot];
    }

    iter these(param tag: iterKind) where tag == iterKind.leader {
      const keys = table;
      const tasks = if keys.count == 0 then 0 else chpl_taskCount(keys.count);
      for chunk in chpl_divideBox(iterKind.leader, (keys.used,), tasks) do yield new chpl_KeyChunk(keys, chunk(0));
    }

    iter these(param tag: iterKind, followThis) where tag == iterKind.follower {
      checkChunk(followThis, table);
      const leader = followThis.table;
      for slot in followThis.slots {
        if leader.isLive(slot) {
          if leader != table && table.find(leader.keys[slot]) < 0 then halt("zippered associative domains do not match");
          yield leader.keys[slot];
        }
      }
    }

    proc dsiBuildArray(const ref elements, param initialize: bool) {
      var values: chpl_Slots(elements.eltType);
      values.resize(0, table.capacity, hashed=true);
      if initialize then
        for slot in 0..<table.used do if table.isLive(slot) then elements.initialize(values[slot]);
      return new DefaultAssociativeArr(elements.eltType, this, values);
    }
  }

  record DefaultAssociativeArr {
    type eltType;
    var dom;
    var slots: chpl_Slots(eltType);

    inline proc dsiAccess(const ref i) ref {
      const slot = dom.slotOf(i(0));
      if slot < 0 then chpl_indexNotIn(i, chpl_domainView(dom));
      return slots[slot];
    }

    proc ref dsiUpdate(const ref change, const ref elements) {
      chpl_applyChange(slots, change, elements, hashed=true);
    }

    iter these() ref {
      const keys = dom.table;
      for slot in 0..<keys.used do if keys.isLive(slot) then yield slots[slot];
    }

    iter these(param tag: iterKind, followThis) ref where tag == iterKind.follower {
      checkChunk(followThis, dom.table);
      const leader = followThis.table;
      for slot in followThis.slots {
        if leader.isLive(slot) {
          const mine = if leader == dom.table then slot else dom.table.find(leader.keys[slot]);
          if mine < 0 then halt("zippered associative array does not match the iterated domain");
          yield slots[mine];
        }
      }
    }

    proc dsiDestroy(param destroyElements: bool) {
      if destroyElements then for element in these() do __primitive("destroy", element);
      slots.free();
    }
  }

  /* `{a, b, c}` */
  proc chpl_associativeDomainOf(const ref keys) {
    type idxType = chpl_commonType(keys.type, 0, keys.size);
    var dom = chpl_domainType(idxType)._create();
    for key in keys do dom.add(key);
    return dom;
  }

  /* `[a => x, b => y]`. A repeated key keeps its last value. */
  pragma "no promotion"
  proc chpl_associativeLiteral(in parts...) {
    type idxType = chpl_commonType(parts.type, 0, parts.size, 2);
    type eltType = chpl_commonType(parts.type, 1, parts.size, 2);
    var dom = chpl_domainType(idxType)._create();
    for param k in 0..<parts.size / 2 do dom.add(parts(2 * k));
    var result = chpl_newArray(dom, chpl_elementsOf(eltType), initialize=false);
    // Slots are handed out in order, so a key is repeated if its slot is already filled.
    var filled = 0;
    for param k in 0..<parts.size / 2 {
      const slot = dom._value.slotOf(parts(2 * k));
      if slot < filled then __primitive("destroy", result._value.slots[slot]); else filled += 1;
      __primitive("move into", result._value.slots[slot], chpl_convertElement(eltType, parts(2 * k + 1)));
    }
    return result;
  }
}
