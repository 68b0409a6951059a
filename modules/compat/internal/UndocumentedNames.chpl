/* Names that Chapel does not document, but that public programs use. Each does what those programs expect of it. */
module UndocumentedNames {
  /* Whether this is a rectangular array of the default layout, and not a view of one. */
  proc _array.isDefaultRectangular() param do return _boxed && chpl_isDefaultArray(this);

  proc _domain.isDefaultRectangular() param do return chpl_isDefaultDomain(this);

  /* The same, asked of an array's `_instance`. */
  proc chpl_ArrayBox.isDefaultRectangular() param do return isSubtype(state.impl.type, DefaultRectangularArr);

  /* Whether the array lies on one locale, whatever its layout. */
  proc _array.chpl_isNonDistributedArray() param do return chpl_domainDistIsLayout(_dom);

  /* A tuple as it is, and anything else as a tuple of one. */
  inline proc chpl__tuplify(x) do return if isTupleType(x.type) then x else (x,);

  /* The number of indices of a sparse domain. */
  proc _domain.getNNZ(): int where isSparse() do return size;

  /* In a compressed layout, `startIdx[i]` is the position, from 1, of the first index in row or column `i` or beyond it. */
  proc _domain.startIdx(i: idxType): int where isSparse() && _value.compressed {
    return _value.list.boundsOf(chpl_toOrdinal(i))(0) + 1;
  }

  iter string.chpl_bytes(): uint(8) {
    for byte in this.bytes() do yield byte;
  }

  iter bytes.chpl_bytes(): uint(8) {
    for byte in this do yield byte;
  }

  /* Whether this is the type of a call of an iterator that yields references. */
  proc isRefIterType(type t) param do return __primitive("yields references", t);

  proc _defaultOf(type t) {
    var value: t;
    return value;
  }

  /* What `write` would print. */
  proc chpl_stringify_wrapper(const args...): string do return chpl_stringify((...args));

  inline proc chpl_nodeID: int(32) do return here.id: int(32);

  /* Whether the program was compiled for one locale alone. */
  param _local = !chpl_distributed;

  proc chpl__isArrayView(const ref array: _array) param do return !array._boxed;

  /* Whether the domain lies on one locale, whatever its layout. */
  proc chpl_domainDistIsLayout(const ref dom: _domain) param {
    return !__primitive("resolves", dom._value.dsiMap().targetLocales());
  }

  /* An atomic that is used on its own locale alone. Any atomic is the processor's there. */
  proc chpl__processorAtomicType(type valueType) type do return atomic valueType;

  /* What the C functions `chpl_task_getInfoChapel` and `chpl_task_getId` point to and return. */
  record chpl_task_infoChapel_t {}
  type chpl_taskID_t = int;

  /* C's names for the memory orders, which `chpl_atomic_thread_fence` takes. */
  param memory_order_relaxed = memoryOrder.relaxed, memory_order_acquire = memoryOrder.acquire,
        memory_order_release = memoryOrder.release, memory_order_acq_rel = memoryOrder.acqRel,
        memory_order_seq_cst = memoryOrder.seqCst;

  inline proc chpl_atomic_thread_fence(param order: memoryOrder) do atomicFence(order);
}
