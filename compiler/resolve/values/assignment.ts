/** Assignment, compound assignment and swap: the built-in cases, and the rules for what may be modified. */

import { type Advice, fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { viewFactsOf } from '../../types/facts/views';
import { elementsOf, expectValue, NO_VALUE, named, type Operand, rvalue, type Value } from '../../types/operand';
import { typeName } from '../../types/spelling';
import { type Context, collect } from '../../types/state/context';
import { isFlat, isHandle, isManaged, isScalar, type Type } from '../../types/types';
import { positional } from '../calls/arguments';
import { noMatch, tryCall } from '../calls/call';
import { promote, promotionType } from '../calls/promotion';
import { hasEnumsToNumber, numbered } from '../classic/rules';
import { applyOperator, scalarBinary, tryOperator, userOperator } from '../expressions/operators';
import { checkDefaultAssignment } from '../objects/conversions';
import { assignFields } from '../objects/records';
import { conversionAdvice, convert, converts, forElements, requireInitializer } from './conversion';
import { declare, pin, snapshot } from './emit';
import { initialValue } from './initialization';
import { destroy, isView } from './lifetime';

/** Checks that `value` may be changed, and notes that its variable is. `action` completes "cannot ...", with the value at its `@` or its end. */
export function mutate(value: Value, span: Span, action = 'assign to'): Value {
  const target = value.asMutable?.() ?? value;
  const { root } = target;
  if (target.access === 'mutable') {
    if (root) root.modified = true;
    return target;
  }
  const refuse = (subject: string, advice?: Advice, place = ''): never =>
    fail(
      span,
      `cannot ${action.includes('@') ? action.replace('@', () => subject) : `${action} ${subject}`}${place}`,
      advice,
    );
  if (target.constant !== undefined) return refuse('a param');
  if (target.access === 'rvalue') return refuse('a temporary value', { help: 'store it in a variable first' });
  if (!root) return refuse('a constant');
  if (root.role === 'shadow') {
    const notes = ['each task sees an outer variable as a constant'];
    const help = `to share it, write: with (ref ${root.name}); to add up in parallel: with (+ reduce ${root.name})`;
    return refuse(`'${root.name}'`, { notes, help }, ' inside a parallel loop or task');
  }
  if (!target.whole && root.isMutable) return refuse(`a constant part or alias of '${root.name}'`);
  const help = { formal: "give it a 'ref' or 'in' intent", variable: "declare it with 'var'", index: undefined };
  const subject = action.includes('@') ? `the constant '${root.name}'` : `'${root.name}', which is constant`;
  return refuse(subject, { help: help[root.role] });
}

const isBuiltIn = (type: Type): boolean => type.kind !== 'record' && type.kind !== 'tuple' && type.kind !== 'lazy';

export function assignValue(cx: Context, target: Value, source: Operand, span: Span): void {
  const { type } = target;
  if (target.replace) {
    mutate(target, span);
    target.replace(cx, source);
    return;
  }
  if (userOperator(cx, '=', [target, source], span)) return;
  const value = forElements(cx, type, expectValue(source, span), span);
  if (isManaged(type) && (isManaged(value.type) || value.type.kind === 'nil')) {
    replace(cx, pin(cx, mutate(target, span)), initialValue(cx, { kind: 'type', type }, value, span), span);
  } else if (isBuiltIn(type) && converts(cx, value, type, span)) {
    const stored = convert(cx, value, type, span).expr;
    cx.out.push({ kind: 'assign', target: mutate(target, span).expr, value: stored, span });
  } else if (isScalar(type) && hasEnumsToNumber([value], span)) {
    assignValue(cx, target, numbered(cx, value, span), span);
  } else if (type.kind === 'tuple' && value.type.kind === 'tuple') {
    assignTuple(cx, target, value, span);
  } else if (type.kind === 'lazy') {
    promote(
      cx,
      { operands: [target, value], sources: promotionType(cx, value, span) ? [0, 1] : [0], key: '=', span },
      (inner, [to, from]) => {
        assignValue(inner, to as Value, from, span);
        return NO_VALUE;
      },
    );
  } else if (isBuiltIn(value.type) !== isBuiltIn(type) || !isBuiltIn(type)) {
    assignByOverload(cx, target, value, span);
  } else {
    cannotAssign(type, value.type, span);
  }
}

function cannotAssign(to: Type, from: Type, span: Span): never {
  return fail(span, `cannot assign a '${typeName(from)}' to a '${typeName(to)}'`, conversionAdvice(from, to));
}

function assignByOverload(cx: Context, target: Value, value: Value, span: Span): void {
  const { type } = target;
  const call = { name: '=', args: positional([target, value]), span };
  if (tryCall(cx, { ...call, promotes: false })) {
    requireInitializer(cx, type, value, span);
    return;
  }
  if (type.kind === 'record' && converts(cx, value, type, span)) {
    if (target.access === 'mutable') checkDefaultAssignment(type, span);
    assignFields(cx, mutate(target, span), convert(cx, value.asReference?.() ?? value, type, span), span);
  } else if (isBuiltIn(type)) {
    mutate(target, span);
    cannotAssign(type, value.type, span);
  } else if (!(type.kind === 'lazy' ? tryOperator(cx, '=', [target, value], span) : tryCall(cx, call))) {
    if (type.kind === 'record' && !type.of.definition.sym.span.file.library) noMatch(cx, call);
    cannotAssign(type, value.type, span);
  }
}

/** Stores owned bits in `target`, then destroys what it held. */
function replace(cx: Context, target: Value, bits: Value, span: Span): void {
  const fresh = snapshot(cx, bits.expr);
  const old = snapshot(cx, target.expr);
  cx.out.push({ kind: 'assign', target: target.expr, value: fresh, span });
  const body = collect(cx, (inner) => destroy(inner, rvalue(target.type, old), span));
  const release: ir.Stmt = { kind: 'block', body };
  viewFactsOf(cx.compilation).replacements.add(release);
  cx.out.push(release);
}

function assignTuple(cx: Context, target: Value, value: Value, span: Span): void {
  const writable = target.parts ? target : pin(cx, mutate(target, span));
  if (!target.parts && target.type === value.type && isFlat(target.type)) {
    cx.out.push({ kind: 'assign', target: writable.expr, value: value.expr, span });
    return;
  }
  const [targets, sources] = [elementsOf(writable), elementsOf(value)];
  if (targets.length !== sources.length) {
    fail(span, `cannot assign a tuple of ${sources.length} elements to one of ${targets.length}`);
  }
  targets.forEach((each, i) => {
    assignValue(cx, expectValue(each, span), sources[i], span);
  });
}

/** `target op= source`. */
export function assignCompound(cx: Context, op: string, target: Value, source: Operand, span: Span): void {
  if (userOperator(cx, `${op}=`, [target, source], span)) return;
  if (!isScalar(target.type) || !isScalar(source.type)) {
    if (tryCall(cx, { name: `${op}=`, args: positional([target, source]), span, promotes: false })) return;
    if (tryOperator(cx, `${op}=`, [target, source], span)) return;
  }
  const writable = target.parts ? target : pin(cx, mutate(target, span));
  const current = named(writable);
  const reduces = target.root?.accumulator !== undefined;
  const scalar = source.kind === 'value' ? scalarBinary(cx, op, current, source, span, reduces) : undefined;
  assignValue(cx, writable, scalar ?? applyOperator(cx, op, [current, source], span), span);
}

function holdsHandle(type: Type): boolean {
  if (type.kind === 'tuple') return type.elements.some(holdsHandle);
  return isHandle(type) || (type.kind === 'record' && type.of.storedTypes().some(holdsHandle));
}

export function swap(cx: Context, left: Value, right: Value, span: Span): void {
  if (userOperator(cx, '<=>', [left, right], span)) return;
  if (!isBuiltIn(left.type) && tryCall(cx, { name: '<=>', args: positional([left, right]), span })) return;
  if (left.type.kind === 'tuple' && (left.parts || right.parts || isView(cx, left.type, span))) {
    const others = elementsOf(right);
    for (const [i, each] of elementsOf(left).entries()) swap(cx, each as Value, others[i] as Value, span);
    return;
  }
  if (left.type !== right.type) fail(span, `cannot swap a '${typeName(left.type)}' with a '${typeName(right.type)}'`);
  const [x, y] = [left, right].map((side) => pin(cx, mutate(side, span, 'swap')));
  if (left.type.kind === 'tuple' && holdsHandle(left.type)) {
    const others = elementsOf(y);
    for (const [i, each] of elementsOf(x).entries()) swap(cx, each as Value, others[i] as Value, span);
    return;
  }
  const hasIdentity = (type: Type): boolean => type.kind === 'record' || holdsHandle(type);
  if (left.type.kind === 'record' && left.type.of.storedTypes().some(hasIdentity)) {
    swapByAssignment(cx, x, y, span);
    return;
  }
  const held = b.use(declare(cx, 'held', x.expr.type, x.expr));
  cx.out.push(b.assign(x.expr, y.expr), b.assign(y.expr, held));
}

/** Fields such as arrays have an identity that a swap of bits would carry along. */
function swapByAssignment(cx: Context, x: Value, y: Value, span: Span): void {
  const copy = initialValue(cx, undefined, named(x), span);
  const held: Value = { ...copy, expr: b.use(declare(cx, 'held', copy.expr.type, copy.expr)), access: 'mutable' };
  assignValue(cx, x, named(y), span);
  assignValue(cx, y, held, span);
  destroy(cx, held, span);
}
