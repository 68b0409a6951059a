/* Sparse domains and arrays on one locale, over either of the index lists in SparseIndices. */
module DefaultSparse {
  proc chpl_sparsePrototype(const ref parent: domainRef(?), param compressed: bool, param byRows: bool) {
    param rank = parent.dom.rank;
    if compressed && rank != 2 then compilerError("compressed sparse layouts need a domain of rank 2");
    var list: if compressed then unmanaged chpl_CompressedList? else unmanaged chpl_CoordinateList(rank)?;
    return new DefaultSparseDom(rank, parent.dom.idxType, parent.dom.strides, compressed, byRows, parent, list);
  }

  /* The domain map of compressed sparse rows, or columns. */
  record chpl_CompressedLayout {
    param byRows: bool;

    proc dsiNewSparseDom(const ref parent) do return chpl_sparsePrototype(parent, compressed=true, byRows);

    proc type dsiIsDomainMap() param do return true;
  }

  /* The positions that a leader's chunk names. */
  private inline proc positionsIn(const ref followThis, count: int): range {
    const chunk = chpl_chunkOf(1, followThis)(0);
    if chunk.strides != strideKind.one then compilerError("a sparse domain or array cannot follow a strided leader");
    if chunk.highBound >= count then halt("zippered iterations have non-equal lengths");
    return chunk.lowBound: int..chunk.highBound: int;
  }

  record DefaultSparseDom {
    param rank: int;
    type idxType;
    param strides: strideKind;
    param compressed: bool;
    param byRows: bool;
    var parent;
    var storage;

    inline proc list do return storage!;

    proc dsiMap() {
      if compressed then return new chpl_CompressedLayout(byRows); else return new defaultLayout();
    }

    inline proc dsiParent() const ref do return parent;

    proc dsiNewEmpty() {
      var fresh = this;
      if compressed then fresh.storage = new unmanaged chpl_CompressedList();
      else fresh.storage = new unmanaged chpl_CoordinateList(rank);
      return fresh;
    }

    proc dsiDestroy() {
      delete storage;
    }

    inline proc keyOf(const ref i) {
      var key: rank*int;
      for param d in 0..<rank do key(d) = chpl_toOrdinal(i(if byRows then d else rank - 1 - d): idxType);
      return key;
    }

    inline proc indexOf(const ref key) {
      var i: rank*idxType;
      for param d in 0..<rank do i(d) = chpl_fromOrdinal(idxType, key(if byRows then d else rank - 1 - d));
      return chpl_unwrapIndex(i);
    }

    inline proc checkInParent(const ref i) {
      if boundsChecking then
        if !parent.dom.contains(i) then
          halt("Sparse domain/array index out of bounds: ", chpl_unwrapIndex(i), " (expected to be within ", parent.dom, ")");
    }

    inline proc dsiNumIndices(): int do return list.count;

    proc dsiMember(const ref i): bool do return list.locate(keyOf(i))(0);

    proc dsiLast() {
      var last: rank*int;
      for key in list.between(list.count - 1, list.count) do last = key;
      return indexOf(last);
    }

    proc reserve(wanted: int, const ref arrays) {
      if wanted <= list.capacity then return;
      list.grow(max(wanted, 2 * list.capacity, 8));
      arrays.notify(new chpl_SlotChange(chpl_SlotAction.grow, list.count, list.capacity));
    }

    proc dsiAdd(const ref i, const ref arrays): int {
      checkInParent(i);
      const key = keyOf(i);
      var added = 0;
      on list {
        chpl_spinLock(list.lock);
        const (found, position) = list.locate(key);
        if !found {
          reserve(list.count + 1, arrays);
          arrays.notify(new chpl_SlotChange(chpl_SlotAction.insert, position, list.count - position));
          list.insert(position, key);
          added = 1;
        }
        chpl_spinUnlock(list.lock);
      }
      return added;
    }

    proc dsiRemove(const ref i, const ref arrays): int {
      const key = keyOf(i);
      on list {
        chpl_spinLock(list.lock);
        const (found, position) = list.locate(key);
        if !found then halt("index not in domain: ", chpl_unwrapIndex(i));
        list.erase(position, key);
        arrays.notify(new chpl_SlotChange(chpl_SlotAction.erase, position, list.count - position));
        chpl_spinUnlock(list.lock);
      }
      return 1;
    }

    proc dsiClear(const ref arrays) {
      for position in 0..<list.count by -1 do arrays.notify(new chpl_SlotChange(chpl_SlotAction.erase, position, 0));
      list.clear();
    }

    proc dsiBulkAdd(const ref indices: [], dataSorted: bool, const ref arrays): int {
      use Sort;
      var added: int;
      on list {
        // Indices that are at hand and in order need no copy.
        param atHand = !chpl_distributed && chpl_isDefaultArray(indices);
        var incoming: [0..<if atHand && areAscending(indices) then 0 else indices.size] rank*int;
        if incoming.size > 0 {
          var ascending = true;
          for (i, k) in zip(indices, 0..) {
            incoming[k] = checkedKeyOf(i);
            if k > 0 && incoming[k] < incoming[k - 1] then ascending = false;
          }
          if !ascending then sort(incoming);
        }
        chpl_spinLock(list.lock);
        if atHand && incoming.size == 0 then added = merge(for i in indices do checkedKeyOf(i), indices.size, arrays);
        else added = merge(incoming, incoming.size, arrays);
        chpl_spinUnlock(list.lock);
      }
      return added;
    }

    inline proc checkedKeyOf(const ref i): rank*int {
      const at: rank*idxType = chpl_indexTuple(rank, i);
      checkInParent(at);
      return keyOf(at);
    }

    proc areAscending(const ref indices: []): bool {
      var last = min(rank*int);
      for i in indices {
        const key = checkedKeyOf(i);
        if key < last then return false;
        last = key;
      }
      return true;
    }

    /* Rebuilds the list from its own keys and the `count` sorted ones that `incoming` yields. */
    proc merge(incoming, count: int, const ref arrays): int {
      const before = list.count;
      const old: [0..<before] rank*int = list.between(0, before);
      var moves: [0..<before] int;
      reserve(before + count, arrays);
      list.clear();
      var kept = 0;
      var last: rank*int;
      proc append(key) {
        if list.count == 0 || key != last then list.insert(list.count, key);
        last = key;
      }
      proc keepNext() {
        moves[kept] = list.count;
        append(old[kept]);
        kept += 1;
      }
      for key in incoming {
        while kept < before && !(key < old[kept]) do keepNext();
        append(key);
      }
      while kept < before do keepNext();
      arrays.notify(new chpl_SlotChange(chpl_SlotAction.spread, before, list.count, new chpl_Slots(int, moves._value.data)));
      return list.count - before;
    }

    iter these() {
      for key in list.between(0, list.count) do yield indexOf(key);
    }

    iter these(param tag: iterKind) where tag == iterKind.leader {
      const count = list.count;
      for chunk in chpl_divideBox(iterKind.leader, (count,), if count == 0 then 0 else chpl_taskCount(count)) do
        yield chunk;
    }

    iter these(param tag: iterKind, followThis) where tag == iterKind.follower {
      const positions = positionsIn(followThis, list.count);
      for key in list.between(positions.lowBound, positions.highBound + 1) do yield indexOf(key);
    }

    /* A copy of the indices, in order. */
    proc getCoordinates() {
      const coordinates: [0..<dsiNumIndices()] if rank == 1 then idxType else rank*idxType = these();
      return coordinates;
    }

    proc rows() do return parent.dom.dim(0);
    proc cols() do return parent.dom.dim(1);

    /* The indices along dimension `d` at index `i` of the other. */
    iter dimIter(param d: int, i: idxType) {
      if rank != 2 || d != (if byRows then 1 else 0) then
        compilerError("dimIter() on a sparse domain must run along the dimension that is stored contiguously");
      const keys = list;
      for position in chpl_rowPositions(keys, chpl_toOrdinal(i: idxType)) do
        yield chpl_fromOrdinal(idxType, keys.minorAt(position));
    }

    /* The same, each with its position. */
    iter _positionsAlong(param d: int, i: idxType) where rank == 2 && d == (if byRows then 1 else 0) {
      const keys = list;
      for position in chpl_rowPositions(keys, chpl_toOrdinal(i: idxType)) do
        yield (chpl_fromOrdinal(idxType, keys.minorAt(position)), position);
    }

    iter colsInRow(r: idxType) {
      for c in dimIter(1, r) do yield c;
    }

    iter rowsInCol(c: idxType) {
      for r in dimIter(0, c) do yield r;
    }

    proc dsiBuildArray(const ref elements, param initialize: bool) {
      var values, implicit: chpl_Slots(elements.eltType);
      values.resize(0, list.capacity);
      implicit.resize(0, 1);
      if !elements.hasDefault then compilerError("the elements of a sparse array must have a default value");
      elements.initialize(implicit[0]);
      if initialize then for position in 0..<list.count do elements.initialize(values[position]);
      return new DefaultSparseArr(elements.eltType, this, values, implicit);
    }
  }

  /* An index that is added keeps the value that it had while it was absent. */
  private record implicitValues {
    const implicit;

    proc hasDefault param do return true;

    inline proc initialize(ref place) do __primitive("move into", place, implicit[0]);
  }

  record DefaultSparseArr {
    type eltType;
    var dom;
    var slots, implicit: chpl_Slots(eltType);

    inline proc dsiIRV() ref do return implicit[0];

    inline proc dsiAccess(const ref i) ref do return slots[search(i, mustExist=true)];

    inline proc dsiRead(const ref i) const ref {
      const position = search(i, mustExist=false);
      if position >= 0 then return slots[position]; else return implicit[0];
    }

    inline proc isOver(const ref other: DefaultSparseDom(?)): bool {
      if other.type == dom.type then return other.storage == dom.storage; else return false;
    }

    proc dsiTakesCursor() param do return true;

    inline proc dsiAccessNear(ref cursor: int, const i) ref {
      var position = dom.list.guess(dom.keyOf(i), cursor);
      if !chpl_usually(position >= 0) then position = search(i, mustExist=true);
      cursor = position + 1;
      return slots[position];
    }

    inline proc dsiReadNear(ref cursor: int, const i) const ref {
      var position = dom.list.guess(dom.keyOf(i), cursor);
      if !chpl_usually(position >= 0) {
        position = search(i, mustExist=false);
        if position < 0 then return implicit[0];
      }
      cursor = position + 1;
      return slots[position];
    }

    /* The position of `i`, or -1. */
    proc search(const in i, mustExist: bool): int {
      const (found, position) = dom.list.locate(dom.keyOf(i));
      if found then return position;
      dom.checkInParent(i);
      param at = if chpl_classicOutput then ": " else " at index ";
      if mustExist then halt("attempting to assign a 'zero' value in a sparse array" + at, chpl_unwrapIndex(i));
      return -1;
    }

    proc ref dsiUpdate(const ref change, const ref elements) {
      if __primitive("can copy", eltType, true) then chpl_applyChange(slots, change, new implicitValues(implicit));
      else chpl_applyChange(slots, change, elements);
    }

    iter these() ref {
      const values = slots;
      for position in __primitive("count", dom.list.count) do yield values[position];
    }

    iter these(param tag: iterKind, followThis) ref where tag == iterKind.follower {
      const values = slots, positions = positionsIn(followThis, dom.list.count);
      for k in __primitive("count", positions.size) do yield values[positions.lowBound + k];
    }

    proc getCoordinates() do return dom.getCoordinates();

    proc rows() do return dom.rows();
    proc cols() do return dom.cols();

    /* The column and value of each element that is stored in row `r`. */
    iter colsAndVals(r: dom.idxType) {
      if !dom.byRows then compilerError("colsAndVals() needs an array that is stored by rows");
      for entry in entriesOf(r) do yield entry;
    }

    /* The row and value of each element that is stored in column `c`. */
    iter rowsAndVals(c: dom.idxType) {
      if dom.byRows then compilerError("rowsAndVals() needs an array that is stored by columns");
      for entry in entriesOf(c) do yield entry;
    }

    iter entriesOf(major) {
      const keys = dom.list, values = slots;
      for position in chpl_rowPositions(keys, chpl_toOrdinal(major: dom.idxType)) do
        yield (chpl_fromOrdinal(dom.idxType, keys.minorAt(position)), values[position]);
    }

    proc dsiDestroy(param destroyElements: bool) {
      if destroyElements then for element in these() do __primitive("destroy", element);
      __primitive("destroy", implicit[0]);
      slots.free();
      implicit.free();
    }
  }
}
