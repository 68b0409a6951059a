/** `value: type`. Casts that involve run-time strings, and the library's own types, are overloads of `:`. */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { definitionOf } from '../../types/aggregates';
import type { Enumeration } from '../../types/enums';
import { viewFactsOf } from '../../types/facts/views';
import { floatType, lower } from '../../types/layout/lower';
import {
  boolParam,
  elementsOf,
  intParam,
  type Operand,
  param,
  rvalue,
  type TypeOperand,
  tupleOfParts,
  typeOperand,
  type Value,
} from '../../types/operand';
import { instantiateFor, instantiates } from '../../types/relations';
import { wrap } from '../../types/scalars/fold';
import { convertNumber } from '../../types/scalars/numbers';
import { paramText, typeName } from '../../types/spelling';
import { type Context, collect } from '../../types/state/context';
import { BOOL, classOf, INT, isHandle, isIntegral, isScalar, REAL, type Type } from '../../types/types';
import { positional } from '../calls/arguments';
import { callLibrary, tryCall } from '../calls/call';
import { procedureName } from '../calls/first-class';
import { promote, promotionType } from '../calls/promotion';
import { castObject } from '../objects/classes';
import { convert, converts } from '../values/conversion';
import { declare, failWhen, snapshot } from '../values/emit';
import { initialValue } from '../values/initialization';
import { own, temporary } from '../values/lifetime';
import { isDescribed } from '../values/run-time-types';
import { userOperator } from './operators';

function isText(type: Type): boolean {
  const definition = definitionOf(type);
  return definition?.sym.span.file.library === true && (definition.name === 'string' || definition.name === 'bytes');
}

export function cast(cx: Context, operand: Operand, target: TypeOperand, span: Span): Operand {
  const to = target.type;
  const found =
    userOperator(cx, ':', [operand, target], span) ??
    (operand.kind === 'type' ? castType(operand.type, to) : builtInCast(cx, operand, target, span)) ??
    tryCall(cx, { name: ':', args: positional([operand, target]), span, promotes: false });
  if (found) return found;
  if (operand.kind === 'value') {
    if (operand.type === to && isDescribed(target) && !span.file.library)
      return temporary(cx, to, initialValue(cx, target, operand, span).expr, span);
    if (instantiates(operand.type, to)) return operand;
    if (converts(cx, operand, to, span)) return convert(cx, operand, to, span);
    if (isHandle(to) && target.descriptor) return temporary(cx, to, initialValue(cx, target, operand, span).expr, span);
    if (promotionType(cx, operand, span)) {
      return promote(cx, { operands: [operand, target], sources: [0], key: ':', span }, (inner, [item, type]) =>
        cast(inner, item, type as TypeOperand, span),
      );
    }
  }
  return fail(
    span,
    `cannot cast ${operand.kind === 'type' ? 'the type' : 'a'} '${typeName(operand.type)}' to '${typeName(to)}'`,
  );
}

function castType(from: Type, to: Type): Operand | undefined {
  if (isText(to)) return param(to, typeName(from));
  if (from.kind !== 'class' || to.kind !== 'class') return undefined;
  const manager = to.manager === 'any' ? from.manager : to.manager;
  return typeOperand(classOf(to.of ?? from.of, manager, to.nilable === 'any' ? from.nilable : to.nilable));
}

function builtInCast(cx: Context, value: Value, target: TypeOperand, span: Span): Operand | undefined {
  const { type: from, constant } = value;
  const to = target.type.kind === 'family' ? (instantiateFor(target.type, from) ?? target.type) : target.type;
  if (from === to && (isScalar(to) || to.kind === 'enum' || constant !== undefined)) {
    return constant === undefined ? rvalue(to, value.expr) : value;
  }
  if (isScalar(from) && isScalar(to)) return convertNumber(value, to);
  if (constant !== undefined && isText(to)) {
    if (typeof constant !== 'string') return param(to, paramText(value));
    return definitionOf(to)?.name === 'bytes' ? param(to, constant) : undefined;
  }
  if (typeof constant === 'string') return parseParam(constant, to);
  if (from.kind === 'enum' && isScalar(to)) return convertNumber(enumToInteger(cx, value, from.of, span), to);
  if (to.kind === 'enum' && (isIntegral(from) || from === BOOL)) return integerToEnum(cx, value, to.of, span);
  if (to.kind === 'class') {
    if (from.kind === 'class') return castObject(cx, value, to, span);
    if (from.kind === 'nil' && to.nilable !== true)
      fail(span, `nil cannot be cast to the non-nilable '${typeName(to)}'`);
    const type = classOf(to.of, to.manager === 'any' ? 'borrowed' : to.manager, to.nilable);
    if (from.kind === 'nil' || from.kind === 'address') return temporary(cx, type, b.convert(value.expr, b.WIDE), span);
  }
  if (from.kind === 'function' && isText(to) && definitionOf(to)?.name === 'string')
    return procedureName(cx, value, span);
  if (from.kind === 'class' && to === BOOL) return rvalue(BOOL, b.notNull(value.expr));
  const pointerLike = (type: Type): boolean =>
    ['address', 'class', 'nil', 'function'].includes(type.kind) || isIntegral(type);
  if ((from.kind === 'address' || to.kind === 'address') && pointerLike(from) && pointerLike(to)) {
    viewFactsOf(cx.compilation).noteExposed(from);
    return rvalue(to, b.convert(value.expr, lower(to)));
  }
  if (from.kind !== 'tuple') return undefined;
  const parts = elementsOf(value);
  if (to.kind === 'tuple' && to.elements.length === parts.length) {
    return tupleOfParts(elementsOf(target).map((element, i) => cast(cx, parts[i], element as TypeOperand, span)));
  }
  if (to.kind !== 'complex' || parts.length !== 2 || !from.elements.every(isScalar)) return undefined;
  const components = parts.map((part) => b.convert((part as Value).expr, floatType(to.bits / 2)));
  return rvalue(to, b.aggregate(lower(to), components));
}

/** Text that is not plainly a value of the type is left for the library to reject at run time. */
function parseParam(text: string, to: Type): Value | undefined {
  const trimmed = text.trim();
  if (to === BOOL) return trimmed === 'true' || trimmed === 'false' ? boolParam(trimmed === 'true') : undefined;
  if (to.kind === 'enum') return to.of.constant(trimmed.replace(`${to.of.name}.`, ''));
  if (to.kind === 'real')
    return /^[-+]?\d+(\.\d*)?(e[-+]?\d+)?$/i.test(trimmed)
      ? convertNumber(param(REAL, Number(trimmed)), to)
      : undefined;
  if (!isIntegral(to) || !/^-?\d+$/.test(trimmed)) return undefined;
  return wrap(BigInt(trimmed), to) === BigInt(trimmed) ? param(to, BigInt(trimmed)) : undefined;
}

function requireValues(of: Enumeration, span: Span): (bigint | undefined)[] {
  if (!of.hasValues) {
    fail(span, `the constants of '${of.name}' have no integer values`, {
      help: "give the first one a value, such as '= 0'",
    });
  }
  return of.names.map((_, i) => of.integer(i));
}

function enumToInteger(cx: Context, value: Value, of: Enumeration, span: Span): Value {
  if (value.constant !== undefined) {
    const integer = of.integer(Number(value.constant));
    return integer === undefined
      ? fail(span, `'${paramText(value)}' has no integer value`)
      : intParam(BigInt.asIntN(64, integer));
  }
  const integers = requireValues(of, span);
  const ordinal = snapshot(cx, value.expr);
  const first = integers.findIndex((integer) => integer !== undefined);
  if (first > 0)
    failWhen(
      cx,
      b.binary('lt', ordinal, b.int(first)),
      `a constant of '${of.name}' that has no integer value was cast`,
      span,
    );
  const packed = packedInteger(ordinal, integers);
  if (packed) return rvalue(INT, packed);
  // Runs of consecutive values share one addition.
  const shifted = (i: number): ir.Expr =>
    b.binary('add', ordinal, b.int(BigInt.asIntN(64, (integers[i] as bigint) - BigInt(i))));
  let result = shifted(first);
  for (let i = first + 1; i < integers.length; i++) {
    if (integers[i] !== (integers[i - 1] as bigint) + 1n)
      result = b.select(b.binary('ge', ordinal, b.int(i)), shifted(i), result);
  }
  return rvalue(INT, result);
}

/**
 * Finds a constant's integer in a table of bytes, kept eight to a word as distances from the least. There is no such
 * table unless the distances fit, and choosing among its words is shorter than choosing among runs of consecutive values.
 */
function packedInteger(ordinal: ir.Expr, integers: readonly (bigint | undefined)[]): ir.Expr | undefined {
  const values = integers.filter((integer) => integer !== undefined);
  const [least] = [...values].sort((one, other) => Number(one - other));
  const runs = values.filter((integer, i) => integer - 1n !== values[i - 1]).length;
  if (runs <= Math.ceil(integers.length / 8) + 2 || values.some((integer) => integer - least > 255n)) return undefined;
  const wordFrom = (start: number): ir.Expr => {
    const bytes = integers.slice(start, start + 8).map((integer) => (integer ?? least) - least);
    const bits = bytes.reduceRight((word, byte) => (word << 8n) | byte, 0n);
    return b.int(BigInt.asIntN(64, bits));
  };
  let word = wordFrom(0);
  for (let i = 8; i < integers.length; i += 8) word = b.select(b.binary('ge', ordinal, b.int(i)), wordFrom(i), word);
  const shift = b.binary('mul', b.binary('and', ordinal, b.int(7)), b.int(8));
  const distance = b.binary('and', b.binary('shr', word, shift), b.int(255));
  return b.binary('add', distance, b.int(BigInt.asIntN(64, least)));
}

function integerToEnum(cx: Context, value: Value, of: Enumeration, span: Span): Value {
  const integers = requireValues(of, span);
  const known = value.constant === undefined ? -1 : integers.indexOf(BigInt(value.constant as bigint));
  if (known >= 0) return param(of.type, BigInt(known));
  if (value.constant !== undefined && !span.file.library)
    fail(span, `no constant of '${of.name}' has the value ${value.constant}`);
  const integer = snapshot(cx, convertNumber(value, INT).expr);
  const ordinal = b.use(declare(cx, 'ordinal', b.I64, b.int(-1)));
  for (const [i, each] of [...integers.entries()].reverse()) {
    if (each !== undefined)
      cx.out.push(b.when(b.binary('eq', integer, b.int(BigInt.asIntN(64, each))), [b.assign(ordinal, b.int(i))]));
  }
  const failure = collect(cx, (inner) => {
    const error = callLibrary(
      inner,
      'chpl_enumCastError',
      [rvalue(INT, integer), cx.compilation.text(of.name, span)],
      span,
    );
    inner.handler.raise(inner, own(inner, error, span).expr, span, true);
  });
  cx.out.push(b.when(b.binary('lt', ordinal, b.int(0)), failure));
  return rvalue(of.type, ordinal);
}
