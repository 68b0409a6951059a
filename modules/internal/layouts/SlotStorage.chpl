/*
  Storage for irregular domains and their arrays.

  The domain gives each index a numbered slot, and each array keeps its element for that index in the same slot of its own
  memory. When slots come, go or move, the domain sends its arrays a `chpl_SlotChange`.
*/
module SlotStorage {
  /* Memory for a run of values. It neither initialises nor destroys them. */
  record chpl_Slots {
    type eltType;
    var data: _wideAddress;

    inline proc this(slot: int) ref do return __primitive("element", data, eltType, slot);

    /* Makes room for `capacity` values, keeping the first `used`. New memory is zeroed. `hashed`: it is read at random. */
    proc ref resize(used: int, capacity: int, hashed = false) {
      on chpl_localeFromId(__primitive("locale of", __primitive("address of", this))) do
        data = tsc_array_resize(data: _address, used, capacity, __primitive("size of", eltType), hashed,
                                __primitive("location")): _wideAddress;
    }

    /* Gives empty storage room for `capacity` values on this locale, without zeroing it. */
    inline proc ref reserve(capacity: int) {
      extern proc tsc_alloc(size: int): _wideAddress;
      data = tsc_alloc(capacity * __primitive("size of", eltType));
    }

    proc move(to: int, from: int, count: int) {
      if count > 0 then
        on chpl_localeFromId(__primitive("locale of", data)) do
          tsc_array_move(data: _address, to, data: _address, from, count, __primitive("size of", eltType));
    }

    proc free() {
      chpl_freeElements(data);
    }
  }

  /* Whether a loop over a collection must stop short of `slot`, because its body has removed elements. */
  inline proc chpl_hasShrunk(slot: int, size: int): bool {
    extern proc tsc_warn_once(location: _address, message: _address);
    if !boundsChecking || slot < size then return false;
    tsc_warn_once(__primitive("location"), "elements were removed during this loop, which may have missed others");
    return true;
  }

  enum chpl_SlotAction {
    /* There are `count` slots now, of which the first `slot` are in use. */
    grow,
    /* `slot` is new, and the `count` slots from there have moved up by one. */
    insert,
    /* `slot` has gone, and the `count` slots after it have moved down by one. */
    erase,
    /* There are `count` slots in use. The first `slot` have moved to `moves`, in order, and the rest are new. */
    spread
  }

  record chpl_SlotChange {
    var action: chpl_SlotAction;
    var slot, count: int;
    var moves: chpl_Slots(int);
  }

  proc chpl_applyChange(ref slots: chpl_Slots(?), const ref change: chpl_SlotChange, const ref elements,
                        hashed = false) {
    const slot = change.slot, count = change.count;
    select change.action {
      when chpl_SlotAction.grow do slots.resize(slot, count, hashed);
      when chpl_SlotAction.insert {
        slots.move(slot + 1, slot, count);
        initializeNew(slots, slot, elements);
      }
      when chpl_SlotAction.erase {
        __primitive("destroy", slots[slot]);
        slots.move(slot, slot + 1, count);
      }
      when chpl_SlotAction.spread {
        var old = slot - 1;
        for to in 0..<count by -1 {
          if old >= 0 && change.moves[old] == to {
            if old != to then __primitive("move into", slots[to], __primitive("take", slots[old]));
            old -= 1;
          } else {
            initializeNew(slots, to, elements);
          }
        }
      }
    }
  }

  private proc initializeNew(const ref slots, slot: int, const ref elements) {
    if elements.hasDefault then elements.initialize(slots[slot]);
    else halt("Can't resize domains whose arrays' elements don't have default values");
  }
}
