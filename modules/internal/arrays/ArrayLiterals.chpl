/* Arrays made from values: literals, and lazy values that are captured in a variable. */
module ArrayLiterals {
  /* A new array with raw elements over `dom`. Elements that are arrays or domains will bring their own types. */
  private inline proc rawArray(const ref dom: _domain, type eltType) {
    return chpl_newArray(dom, chpl_elementsOf(eltType), initialize=false);
  }

  /* Lets a finished array of arrays or domains take the run-time type of its elements from the first. */
  private inline proc adoptElementType(ref array: _array) {
    if chpl_hasDescriptor(array._eltType) {
      for element in array {
        chpl_replace(array._instance.state.elements.descriptor, element._describe());
        break;
      }
    } else if chpl_describesElements(array._eltType) {
      for element in array {
        chpl_replace(array._instance.state.elements.descriptor, __primitive("uniform descriptor", element.type));
        break;
      }
    }
  }

  private proc eitherOf(type a, type b, choice: bool) {
    return if choice then __primitive("element", nil: _address, a, 0) else __primitive("element", nil: _address, b, 0);
  }

  private proc unify(type a, type b) type {
    if a == b || __primitive("coerces", b, a) then return a;
    else if __primitive("coerces", a, b) then return b;
    else if __primitive("resolves", eitherOf(a, b, true)) then return eitherOf(a, b, true).type;
    else compilerError("can't compute a unified element type for this array: it has both '", a: string, "' and '",
                       b: string, "'");
  }

  /* The common type of a tuple's elements `low`, `low + step`, ... below `high`. Halving keeps the recursion shallow. */
  proc chpl_commonType(type tupleType, param low: int, param high: int, param step = 1) type {
    param count = (high - low + step - 1) / step;
    param middle = low + count / 2 * step;
    if count == 1 || isHomogeneousTupleType(tupleType) then return tupleType(low);
    else return unify(chpl_commonType(tupleType, low, middle, step), chpl_commonType(tupleType, middle, high, step));
  }

  private proc arrayOf(const ref dom: _domain, in values) {
    type eltType = chpl_commonType(values.type, 0, values.size);
    var result = rawArray(dom, eltType);
    const data = result._value.data;
    moveElements(eltType, data, values);
    adoptElementType(result);
    return result;
  }

  private inline proc moveElements(type eltType, data, in values: ?tupleType)
      where isHomogeneousTupleType(tupleType) {
    __primitive("move into", __primitive("element", data, tupleType, 0), values);
  }

  private inline proc moveElements(type eltType, data, in values) {
    for param k in 0..<values.size do
      __primitive("move into", __primitive("element", data, eltType, k), chpl_convertElement(eltType, values(k)));
  }

  /* Converts a value that is about to be destroyed. An owner gives up its object, and is left nil. */
  proc chpl_convertElement(type eltType, ref value) {
    if __primitive("kind", value.type) == "class" && __primitive("manager", value.type) == "owned" &&
       __primitive("manager", eltType) == "owned" {
      ref pointer = __primitive("element", __primitive("address of", value), _wideAddress, 0);
      const taken = pointer;
      pointer = nil;
      return __primitive("reinterpret", eltType, taken);
    } else if chpl_hasDescriptor(eltType) && value.type == eltType {
      return value;
    } else {
      var element: eltType = value;
      return element;
    }
  }

  pragma "no promotion"
  proc chpl_arrayLiteral(in values...?count) do return arrayOf({0..<count}, values);

  pragma "no promotion"
  proc chpl_shapedLiteral(shape, in values...) {
    var ranges: shape.size*range;
    for param d in 0..<shape.size do ranges(d) = 0..<shape(d);
    return arrayOf(chpl_domainView(chpl_defaultDom(ranges)), values);
  }

  proc chpl_hasShape(type t) param {
    if isRangeType(t) then return t.bounds == boundKind.both; else return chpl_hasDescriptor(t);
  }

  /* A raw array with the indices of an array, domain or range. */
  proc chpl_arrayShapedLike(const ref shape, type eltType) {
    if isRangeType(shape.type) then return rawArray({shape}, eltType);
    else if isDomainType(shape.type) then return rawArray(shape, eltType);
    else return rawArray(shape._dom, eltType);
  }

  proc chpl_materialize(lazy) {
    type eltType = __primitive("element type", lazy);
    if chpl_hasShape(chpl_shapeType(lazy)) && !isPODType(eltType) && __primitive("can throw", lazy) {
      // An error must not leave an array with only some of its elements.
      var items = collect(lazy, eltType);
      var result = chpl_arrayShapedLike(__primitive("leader", lazy), eltType);
      for (place, item) in zip(result, items) do __primitive("move into", place, item);
      adoptElementType(result);
      return result;
    } else if chpl_hasShape(chpl_shapeType(lazy)) {
      var result = chpl_arrayShapedLike(__primitive("leader", lazy), eltType);
      if __primitive("is parallel", lazy) && !staysInRoom(result, lazy) then
        forall (place, value) in zip(result, lazy) do __primitive("move into", place, value);
      else
        for (place, value) in zip(result, lazy) do __primitive("move into", place, value);
      adoptElementType(result);
      return result;
    } else {
      return collect(lazy, eltType);
    }
  }

  pragma "no promotion"
  private proc mayStay(const ref lazy) param do return __primitive("is cheap", lazy) && !__primitive("can throw", lazy);

  pragma "no promotion"
  private inline proc staysInRoom(const ref array, const ref lazy) where mayStay(lazy) do return chpl_isInRoom(array);

  pragma "no promotion"
  private proc staysInRoom(const ref array, const ref lazy) param where !mayStay(lazy) do return false;

  /* The items of any iterand in order, as an array indexed from 0. */
  proc chpl_collect(items) do return collect(items, __primitive("element type", items));

  /* The length is unknown, so the elements gather in a buffer that doubles. */
  private proc collect(lazy, type eltType) {
    const size = __primitive("size of", eltType);
    var buffer: _address = nil;
    var count, capacity = 0;
    var complete = false;
    defer {
      // The iterator may throw.
      if !complete then
        for k in __primitive("count", count) do __primitive("destroy", __primitive("element", buffer, eltType, k));
      chpl_freeElements(buffer: _wideAddress);
    }
    for value in lazy {
      if count == capacity {
        capacity = 2 * capacity + 8;
        buffer = tsc_array_resize(buffer, count, capacity, size, hashed=false, __primitive("location"));
      }
      __primitive("move into", __primitive("element", buffer, eltType, count), value);
      count += 1;
    }
    var result = rawArray({0..<count}, eltType);
    tsc_array_move(result._value.data: _address, 0, buffer, 0, count, size);
    complete = true;
    adoptElementType(result);
    return result;
  }
}
