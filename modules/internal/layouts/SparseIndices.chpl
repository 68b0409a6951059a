/*
  The sorted index lists behind sparse domains: coordinates (COO), and compressed rows or columns (CSR, CSC).

  Both hold *keys*: tuples of ordinals, with the major dimension first. A key's position is its slot in the arrays.
*/
module SparseIndices {
  /* The positions of the keys that start with `major`. Rows are short, and a range would test its bounds for overflow. */
  iter chpl_rowPositions(keys, major: int) {
    const (first, end) = keys.boundsOf(major);
    for k in __primitive("count", end - first) do yield first + k;
  }

  class chpl_CoordinateList {
    param rank: int;
    var count, capacity, lock: int;
    var keys: chpl_Slots(rank*int);

    proc deinit() {
      keys.free();
    }

    proc grow(newCapacity: int) {
      keys.resize(count, newCapacity);
      capacity = newCapacity;
    }

    /* Whether `key` is present, and its position or the one that it would take. */
    proc locate(const ref key: rank*int): (bool, int) {
      var low = 0, high = count;
      if count > 0 {
        // Most matrices fill their rows evenly, so the search gallops out from a proportional guess.
        const first = keys[0](0): real, span = keys[count - 1](0): real - first + 1;
        const start = (min(max((key(0): real - first) / span, 0.0), 1.0) * (count - 1)): int;
        var reach = 1;
        if keys[start] < key {
          while start + reach < count && keys[start + reach] < key do reach *= 4;
          (low, high) = (start + reach / 4 + 1, min(start + reach, count));
        } else {
          while start - reach >= 0 && !(keys[start - reach] < key) do reach *= 4;
          (low, high) = (max(start - reach + 1, 0), start - reach / 4);
        }
      }
      while low < high {
        const middle = (low + high) >> 1;
        if keys[middle] < key then low = middle + 1; else high = middle;
      }
      return (low < count && keys[low] == key, low);
    }

    /* The position of `key` if it is at `cursor` or just before, and otherwise -1. */
    inline proc guess(const key: rank*int, cursor: int): int {
      if cursor < count && keys[cursor] == key then return cursor;
      return if (cursor - 1): uint < count: uint && keys[cursor - 1] == key then cursor - 1 else -1;
    }

    proc insert(position: int, const ref key: rank*int) {
      keys.move(position + 1, position, count - position);
      keys[position] = key;
      count += 1;
    }

    proc erase(position: int, const ref key: rank*int) {
      count -= 1;
      keys.move(position, position + 1, count - position);
    }

    proc clear() {
      count = 0;
    }

    iter between(low: int, high: int) {
      const all = keys;
      for position in low..<high do yield all[position];
    }

    /* The first position of the keys that start with `major`, and the one after their last. */
    proc boundsOf(major: int): 2*int {
      var key: rank*int;
      for param d in 1..<rank do key(d) = min(int);
      key(0) = major;
      const low = locate(key)(1);
      var high = low;
      while high < count && keys[high](0) == major do high += 1;
      return (low, high);
    }

    inline proc minorAt(position: int): int do return keys[position](rank - 1);
  }

  /* "Row" stands for the major dimension. Only rows from the first to the last that were ever used have an entry. */
  class chpl_CompressedList {
    var count, capacity, lock: int;
    var minors: chpl_Slots(int);
    /* Row `firstRow + r` has the positions from `starts[r]` up to `starts[r + 1]`. */
    var starts: chpl_Slots(int);
    var firstRow, rows, rowCapacity: int;

    proc deinit() {
      minors.free();
      starts.free();
    }

    proc grow(newCapacity: int) {
      minors.resize(count, newCapacity);
      capacity = newCapacity;
    }

    inline proc boundsOf(major: int): 2*int {
      const row = major - firstRow;
      if row: uint < rows: uint then return (starts[row], starts[row + 1]);
      const position = if row < 0 then 0 else count;
      return (position, position);
    }

    inline proc minorAt(position: int): int do return minors[position];

    inline proc locate(const ref key: 2*int): (bool, int) {
      const (first, end) = boundsOf(key(0));
      var low = first, high = end;
      while low < high {
        const middle = (low + high) >> 1;
        if minors[middle] < key(1) then low = middle + 1; else high = middle;
      }
      return (low < end && minors[low] == key(1), low);
    }

    /* The position of `key` if it is at `cursor` or starts its row, and otherwise -1. */
    inline proc guess(const key: 2*int, cursor: int): int {
      const row = key(0) - firstRow;
      if row: uint >= rows: uint then return -1;
      const low = starts[row], high = starts[row + 1];
      if chpl_usually(low <= cursor && cursor < high && minors[cursor] == key(1)) then return cursor;
      return if low < high && minors[low] == key(1) then low else -1;
    }

    /* Extends the rows that have an entry to include `major`. */
    proc cover(major: int) {
      if rows == 0 then firstRow = major;
      const before = max(firstRow - major, 0);
      const needed = max(rows + before, major - firstRow + 1);
      if needed >= rowCapacity {
        starts.resize(min(rows + 1, rowCapacity), 2 * needed + 1);
        rowCapacity = 2 * needed + 1;
      }
      if before > 0 then starts.move(before, 0, rows + 1);
      for row in 0..before do starts[row] = 0;
      for row in rows + before + 1..needed do starts[row] = count;
      firstRow -= before;
      rows = needed;
    }

    proc insert(position: int, const ref key: 2*int) {
      if (key(0) - firstRow): uint >= rows: uint then cover(key(0));
      minors.move(position + 1, position, count - position);
      minors[position] = key(1);
      for row in key(0) - firstRow + 1..rows do starts[row] += 1;
      count += 1;
    }

    proc erase(position: int, const ref key: 2*int) {
      count -= 1;
      minors.move(position, position + 1, count - position);
      for row in key(0) - firstRow + 1..rows do starts[row] -= 1;
    }

    proc clear() {
      count = 0;
      rows = 0;
    }

    iter between(low: int, high: int) {
      var row = 0, above = rows;
      while above - row > 1 {
        const middle = (row + above) >> 1;
        if starts[middle] <= low then row = middle; else above = middle;
      }
      for position in low..<high {
        while starts[row + 1] <= position do row += 1;
        yield (firstRow + row, minors[position]);
      }
    }
  }
}
