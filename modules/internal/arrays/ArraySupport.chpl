/* What domains and arrays need from the runtime: runtime-c/arrays.h, a lock of one word, and privatisation. */
module ArraySupport {
  extern proc tsc_array_extent(a: int, b: int, location: _address): int;
  extern proc tsc_array_fits(count: int, size: int): bool;
  extern proc tsc_array_alloc(count: int, size: int, zeroed: bool, location: _address): _address;
  extern proc tsc_array_resize(block: _address, used: int, capacity: int, size: int, hashed: bool,
                               location: _address): _address;
  extern proc tsc_array_move(to: _address, toPosition: int, from: _address, fromPosition: int, count: int, size: int);
  extern proc tsc_array_copy(to: _wideAddress, from: _wideAddress, rank: int, layout: _wideAddress, size: int);
  pragma "frees elements"
  extern "tsc_free" proc chpl_freeElements(block: _wideAddress);

  pragma "no return"
  extern proc tsc_array_bad_index(location: _address, rank: int, dimension: int, i: int, first: int, count: int,
                                  stride: int);
  pragma "no return"
  extern proc tsc_array_bad_slice(location: _address, dimension: int, from: int, to: int, low: int, high: int);
  pragma "no return"
  extern proc tsc_array_bad_shape(location: _address, what: _address, dimension: int, expected: int, actual: int);
  pragma "no return"
  extern proc tsc_array_bad_dimension(location: _address, dimension: int, rank: int);

  proc chpl_copyBytes(to: _wideAddress, from: _wideAddress, size: int) {
    extern proc tsc_copy(to: _wideAddress, from: _wideAddress, size: int, location: _address);
    tsc_copy(to, from, size, nil);
  }

  /* C11's memory orders, as the atomic primitives take them. */
  param chpl_relaxedOrder = 0, chpl_acquireOrder = 2, chpl_releaseOrder = 3, chpl_sequentialOrder = 5;

  proc chpl_spinLock(ref lock: integral) {
    extern proc tsc_task_backoff(round: int);
    var round = 0;
    while __primitive("atomicExchange", lock, 1: lock.type, chpl_acquireOrder) != 0 {
      tsc_task_backoff(round);
      round += 1;
    }
  }

  /* A collection's size, which under `parSafe` another task may be changing. The caller may hold its lock. */
  inline proc chpl_readCount(const ref count: int, param parSafe: bool): int {
    if parSafe then return __primitive("atomicLoad", count, chpl_acquireOrder); else return count;
  }

  /* For a lock through which no task of the user's can learn anything of another. */
  pragma "private lock"
  inline proc chpl_privateLock(ref lock: integral) do chpl_spinLock(lock);

  inline proc chpl_spinUnlock(ref lock: integral) {
    __primitive("atomicStore", lock, 0: lock.type, chpl_releaseOrder);
  }

  /* Names one value on each locale. The record itself is plain, and means the same everywhere. */
  record perLocale {
    type valueType;
    var id: int;

    inline proc mine ref do return __primitive("element", chpl_getPrivate(id), valueType, 0);

    /* Gives every locale the bits of `value`, which goes on owning whatever it points to. */
    proc broadcast(const ref value: valueType) {
      tsc_private_assign(id, __primitive("address of", value), __primitive("layout of", valueType));
    }

    /* Frees the values without running their destructors. */
    proc destroy() {
      tsc_private_destroy(id);
    }
  }

  private extern proc tsc_private_create(value: _wideAddress, layout: _address): int;
  private extern proc tsc_private_assign(id: int, value: _wideAddress, layout: _address);
  private extern proc tsc_private_destroy(id: int);

  /* A zeroed `valueType` on every locale. */
  proc newPerLocale(type valueType) {
    return new perLocale(valueType, tsc_private_create(nil: _wideAddress, __primitive("layout of", valueType)));
  }

  proc chpl_replicate(const ref value) {
    const id = tsc_private_create(__primitive("address of", value), __primitive("layout of", value.type));
    return new perLocale(value.type, id);
  }

  proc chpl_isPrivatized(const ref impl) param {
    if chpl_distributed && __primitive("resolves", impl.dsiSupportsPrivatization()) then
      return impl.dsiSupportsPrivatization();
    else
      return false;
  }
}
