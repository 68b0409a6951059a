/**
 * Copies, moves and destruction.
 *
 * A call's result is a temporary whose destructor is deferred to the end of the statement. Whatever
 * needs a value of its own calls `own`, which cancels that destructor if it can, and copies otherwise.
 */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { holdsSoleOwners } from '../../types/borrows';
import { noteTransfer } from '../../types/facts/usage';
import { viewFactsOf } from '../../types/facts/views';
import { lower } from '../../types/layout/lower';
import { type Cleanup, elementsOf, expectValue, place, rvalue, typeOperand, type Value } from '../../types/operand';
import { typeName } from '../../types/spelling';
import { type Context, collect, into, reserve } from '../../types/state/context';
import { needsCopy, needsDestroy } from '../../types/traits';
import { isHandle, isManaged, type Type, tupleOf } from '../../types/types';
import { callLibrary, callMethod, tryMethod } from '../calls/call';
import { releaseObject, retainObject } from '../objects/classes';
import { ownersOf } from '../objects/owners';
import { copyRecord, destroyRecord } from '../objects/records';
import { mutate } from './assignment';
import { noteScheduled, tryMove } from './cleanups';
import { addressOf, declare, snapshot } from './emit';

export function destroy(cx: Context, value: Value, span: Span): void {
  const { type } = value;
  if (!needsDestroy(type)) return;
  if (isManaged(type)) releaseObject(cx, value, span);
  else if (type.kind === 'record') {
    cx.out.push({ kind: 'call', fn: destroyRecord(cx, type.of), args: [addressOf(cx, value)], span });
  } else {
    const elements = elementsOf({ ...value, parts: undefined });
    for (const element of [...elements].reverse()) destroy(cx, element as Value, span);
  }
}

/** Destroys `value` when control leaves the current scope. */
export function scheduleDestroy(cx: Context, value: Value, span: Span): Cleanup {
  if (!needsDestroy(value.type)) return { defer: { kind: 'defer', body: [] }, setUp: [] };
  const setUp = reserve(cx);
  const defer = { kind: 'defer' as const, body: collect(cx, (inner) => destroy(inner, value, span)) };
  cx.out.push(defer);
  const cleanup = { defer, setUp, exits: cx.frame.exits };
  noteScheduled(value, cleanup);
  return cleanup;
}

/** Takes charge of the bits of `expr` until the end of the statement, unless something moves them first. */
export function temporary(cx: Context, type: Type, expr: ir.Expr, span: Span): Value {
  if (type.kind !== 'record' && type.kind !== 'tuple' && !isManaged(type)) return rvalue(type, expr);
  const value = rvalue(type, expr.kind === 'var' ? expr : b.use(declare(cx, 't', lower(type), expr)));
  return { ...value, temporary: scheduleDestroy(cx, value, span) };
}

/** Slices and the like, which stand for other values' storage. */
export function isView(cx: Context, type: Type, span: Span): boolean {
  if (type.kind === 'tuple') return type.elements.some((element) => isView(cx, element, span));
  if (!isHandle(type)) return type.kind === 'lazy';
  const { traits } = type.of;
  traits.view ??= (callMethod(into(cx, []), typeOperand(type), '_isView', undefined, span) as Value).constant === true;
  return traits.view;
}

/** A copy of the bits of `value` is about to be destroyed separately, as a view that is returned is. */
export function retainViews(cx: Context, value: Value, span: Span): void {
  if (!isView(cx, value.type, span) || !viewFactsOf(cx.compilation).anyGeneral(cx)) return;
  if (isHandle(value.type)) tryMethod(cx, value, '_retain', [], span, true);
  else if (value.type.kind === 'tuple') for (const part of elementsOf(value)) retainViews(cx, part as Value, span);
}

/** The bits of a new handle to this very domain, which keeps it alive. Whoever holds them must not move them to a variable. */
export const shareDomain = (cx: Context, domain: Value, span: Span): Value =>
  own(cx, callMethod(cx, domain, '_share', [], span) as Value, span);

/**
 * Bits that the caller must store at once and later destroy: `value` itself, moved, or a copy.
 * A view or a lazy value becomes an array or domain of its own, so the type may change.
 */
export function own(cx: Context, value: Value, span: Span): Value {
  const { type } = value;
  if (type.kind === 'void') fail(span, 'this expression has no value');
  if (isManaged(type) && type.manager === 'owned') noteTransfer(cx, value, span);
  if (type.kind === 'lazy') return own(cx, callLibrary(cx, 'chpl_materialize', [value], span), span);
  if (typeof value.constant === 'string') return rvalue(type, value.expr); // a literal owns nothing
  if (type.kind === 'tuple' && (value.parts || isView(cx, type, span))) return ownElements(cx, value, span);
  if ((!isView(cx, type, span) && tryMove(cx, value)) || !needsCopy(type)) return rvalue(type, value.expr);
  if (type.kind === 'tuple') return ownElements(cx, value, span);
  if (isManaged(type)) return type.manager === 'owned' ? transfer(cx, value, span) : retainObject(cx, value, span);
  if (!isHandle(type)) return copyRecord(cx, value, span);
  if (!span.file.library && !value.temporary && holdsSoleOwners(type))
    fail(span, `cannot copy a '${typeName(type)}': its elements would be left without their objects`);
  const copy = callMethod(cx, value, '_copy', [], span) as Value;
  tryMove(cx, copy);
  return rvalue(copy.type, copy.expr);
}

function ownElements(cx: Context, tuple: Value, span: Span): Value {
  const elements = elementsOf(tuple).map((element) => own(cx, expectValue(element, span), span));
  const type = tupleOf(elements.map((element) => element.type));
  const exprs = elements.map((element) => element.expr);
  return rvalue(type, b.aggregate(lower(type), exprs));
}

/** Copying an `owned` value takes the object and leaves nil behind. */
function transfer(cx: Context, value: Value, span: Span): Value {
  const source = value.asMutable?.() ?? value;
  if (source.access === 'const') {
    fail(span, `cannot transfer ownership out of a constant '${typeName(source.type)}'`, {
      help: "borrow it with '.borrow()', or make the source a 'var'",
    });
  }
  const from = source.access === 'rvalue' ? source : mutate(source, span, 'transfer ownership out of');
  const pointer = snapshot(cx, from.expr);
  if (from.access !== 'rvalue') ownersOf(cx.compilation).noteEmptied(from.type);
  if (b.isPlace(from.expr)) cx.out.push(b.assign(from.expr, b.zero(b.WIDE)));
  return rvalue(source.type, pointer);
}

/** The type that a variable initialised from a `type` has. */
export function ownedType(cx: Context, type: Type, span: Span): Type {
  if (!isView(cx, type, span)) return type;
  const stand = place(type, b.use({ name: 'view', type: lower(type) }), 'const');
  if (isHandle(type)) return callMethod(into(cx, []), stand, '_copyType', undefined, span).type;
  return own(into(cx, []), stand, span).type;
}
