/*
  The table behind maps and sets.

  Entries are numbered in order of insertion, so iteration is a counted loop. Growth does not move them: `m[k] = f()`
  holds a reference while `f` adds others. Removal moves the last entry into the gap. A separate array of buckets, probed
  linearly, holds 32 bits of each key's hash above its position plus one; growing and deleting therefore never hash or
  compare a key.

  In place of a text key an entry holds its head, which is the whole of a short text. The keys lie apart, since a search
  seldom needs them and more entries then stay in cache.
*/
module HashTable {
  private use CollectionSupport;

  record hashEntry {
    type keyType, valType;
    var key: if isText(keyType) then textHead else keyType;
    var val: valType;
  }

  private proc isText(type t) param do return t == string || t == bytes;

  /* The runtime's `tsc_head`. */
  record textHead {
    var low, high: uint;
  }

  private inline proc headOf(const ref key) {
    extern proc tsc_text_head(text: _wideAddress, size: int): textHead;
    if isText(key.type) then return tsc_text_head(key._data, key._numBytes); else return none;
  }

  private inline proc tagOf(const ref key, const ref head): uint {
    if isText(key.type) then return chpl_mixBits(chpl_mixBits(head.low) ^ head.high) >> 32;
    else return chpl_hash(key) >> 32;
  }

  record hashTable {
    type keyType, valType;
    var entries: chpl_Segments(hashEntry(keyType, valType), sparing=false);
    var texts: if isText(keyType) then chpl_Segments(keyType, sparing=true) else nothing;
    var buckets: chpl_Slots(uint);
    /* There are twice as many buckets as `capacity`, which is 0 or a power of two. */
    var size, capacity: int;

    /* The key at `position`. */
    inline proc this(position: int) ref {
      if isText(keyType) then return texts[position]; else return entries[position].key;
    }

    /* Whether `entry`, which is at `position`, is for `key`. */
    inline proc matches(const ref entry, position: int, const ref key, const ref head): bool {
      if isText(keyType) then
        return (entry.key.low == head.low) & (entry.key.high == head.high) &&
               (head.high != max(uint) || texts[position] == key);
      else if isArrayType(keyType) then return entry.key.equals(key);
      else return entry.key == key;
    }

    inline proc destroy(position: int) {
      __primitive("destroy", entries[position]);
      if isText(keyType) then __primitive("destroy", texts[position]);
    }

    inline proc wrap(bucket: int): int do return bucket & (2 * capacity - 1);

    /* The position of the entry in `bucket`, or -1. */
    inline proc positionIn(bucket: int): int do return (buckets[bucket] & 0xffffffff): int - 1;

    /* The bucket that holds `key`, or else the empty one where it belongs. */
    inline proc probe(const ref key, const ref head, tag: uint): int {
      var bucket = wrap(tag: int);
      while buckets[bucket] != 0 {
        const position = positionIn(bucket);
        if buckets[bucket] >> 32 == tag && matches(entries[position], position, key, head) then break;
        bucket = wrap(bucket + 1);
      }
      return bucket;
    }

    inline proc probe(const ref key): int {
      const head = headOf(key);
      return probe(key, head, tagOf(key, head));
    }

    /* The position of `key`, or -1. */
    proc find(const ref key): int do return if size == 0 then -1 else positionIn(probe(key));

    /* The entry for `key`, at index 0, or nil. It spares finding the segment again. */
    inline proc entryOf(const ref key) {
      var found: chpl_Slots(hashEntry(keyType, valType));
      if size == 0 then return found;
      const head = headOf(key), tag = tagOf(key, head);
      var bucket = wrap(tag: int);
      while buckets[bucket] != 0 {
        if buckets[bucket] >> 32 == tag {
          ref entry = entries[positionIn(bucket)];
          if matches(entry, positionIn(bucket), key, head) {
            found.data = __primitive("address of", entry);
            break;
          }
        }
        bucket = wrap(bucket + 1);
      }
      return found;
    }

    /* The position of `key`, and whether it is new. The caller must initialise a new entry. */
    proc ref claim(const ref key): (int, bool) {
      const head = headOf(key), tag = tagOf(key, head);
      if capacity == 0 then reserve(1);
      var bucket = probe(key, head, tag);
      if buckets[bucket] != 0 then return (positionIn(bucket), false);
      if size == capacity {
        reserve(size + 1);
        bucket = vacancy(tag);
      }
      if size == entries.capacity then entries.grow();
      if isText(keyType) {
        if size == texts.capacity then texts.grow();
        entries[size].key = head;
      }
      size += 1;
      buckets[bucket] = tag << 32 | size: uint;
      return (size - 1, true);
    }

    inline proc vacancy(tag: uint): int {
      var bucket = wrap(tag: int);
      while buckets[bucket] != 0 do bucket = wrap(bucket + 1);
      return bucket;
    }

    proc ref reserve(wanted: int) {
      if wanted <= capacity then return;
      if wanted > 1 << 31 then chpl_fail("halt reached - a map or set cannot hold more than 2**31 elements");
      const old = buckets, oldCount = 2 * capacity;
      if capacity == 0 then capacity = 4;
      while capacity < wanted do capacity *= 2;
      buckets.data = nil;
      buckets.resize(0, 2 * capacity, hashed=true);
      for bucket in 0..<oldCount do
        if old[bucket] != 0 then buckets[vacancy(old[bucket] >> 32)] = old[bucket];
      if oldCount > 0 then old.free();
    }

    /* Takes `key` out of the buckets and moves its entry to position `size`, for the caller to dispose of. */
    proc ref unlink(const ref key): bool {
      if size == 0 then return false;
      var hole = probe(key);
      const position = positionIn(hole);
      if position < 0 then return false;
      var next = wrap(hole + 1);
      while buckets[next] != 0 {
        if wrap(next - (buckets[next] >> 32): int) >= wrap(next - hole) {
          buckets[hole] = buckets[next];
          hole = next;
        }
        next = wrap(next + 1);
      }
      buckets[hole] = 0;
      size -= 1;
      if position != size {
        const tag = tagOf(this[size], headOf(this[size]));
        var bucket = wrap(tag: int);
        while positionIn(bucket) != size do bucket = wrap(bucket + 1);
        buckets[bucket] = tag << 32 | (position + 1): uint;
        chpl_swapBits(entries[position], entries[size]);
        if isText(keyType) then chpl_swapBits(texts[position], texts[size]);
      }
      return true;
    }

    proc ref remove(const ref key): bool {
      if !unlink(key) then return false;
      destroy(size);
      return true;
    }

    proc ref clear() {
      if isText(keyType) || !isPODType(hashEntry(keyType, valType)) then
        for position in 0..<size do destroy(position);
      if capacity > 0 {
        entries.free();
        if isText(keyType) then texts.free();
        buckets.free();
      }
      buckets.data = nil;
      size = 0;
      capacity = 0;
    }

    /* Checks a leader's chunk against this table, and returns its range. */
    inline proc chunkOf(followThis) {
      if boundsChecking then
        if followThis(0).size > 0 && followThis(0).high >= size then
          chpl_fail("halt reached - zippered iterations have non-equal lengths");
      return followThis(0);
    }
  }
}
