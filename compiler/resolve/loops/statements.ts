/** Loop statements. Each resolver returns whether control can pass on to the next statement. */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import { indexedBy } from '../../names/flow';
import type * as ast from '../../syntax/ast';
import { forEachChild } from '../../syntax/walk';
import { definitionOf } from '../../types/aggregates';
import { viewFactsOf } from '../../types/facts/views';
import type { Consumer } from '../../types/lazy';
import { elementsOf, intParam, type Operand, param, place, tupleOfParts, type Value } from '../../types/operand';
import { commonIntegral, convertNumber } from '../../types/scalars/numbers';
import { block, type Context, collect, dryRun, type LoopTarget, within } from '../../types/state/context';
import { passesByValue } from '../../types/traits';
import { INT, isHandle, isHomogeneous, isIntegral } from '../../types/types';
import { callLibrary } from '../calls/call';
import { classicIterand } from '../classic/rules';
import { evaluate, evaluateAll, evaluateValue } from '../expressions/evaluate';
import { bindPattern, destructure, hasMember, selfComesFirst } from '../expressions/names';
import { holdsOwned } from '../objects/records';
import { refuseInParamRoutine, testCondition } from '../statements/branches';
import { TaskErrors } from '../statements/errors';
import { TaskIntents, withShadows } from '../statements/intents';
import { resolveBlock, resolveStatements } from '../statements/statements';
import { resolveCoforall } from '../statements/tasks';
import { declare, snapshot } from '../values/emit';
import { emitForall } from './forall';
import { emitCount, emitSerialLoop, releaseArguments } from './iterate';
import { operandsOf } from './lazy';

function loopTarget(cx: Context, name: string | undefined): LoopTarget {
  return { name, exit: { name: 'exit' }, next: { name: 'next' }, outer: cx.loop, used: new Set() };
}

export function resolveJump(cx: Context, { kind, label, span }: ast.Jump): boolean {
  let target = cx.loop;
  while (target && label && target.name !== label) target = target.outer;
  if (!target) fail(span, label ? `there is no enclosing loop labelled '${label}'` : `'${kind}' must be inside a loop`);
  const destination = kind === 'break' ? target.exit : target.next;
  target.used.add(destination);
  cx.out.push({ kind: 'break', label: destination });
  return false;
}

export function resolveWhile(cx: Context, node: ast.While, name?: string): boolean {
  const loop = loopTarget(cx, name);
  refuseInParamRoutine(cx, 'a while loop', node.span);
  let endless = false;
  const test = (outer: Context): Context => {
    const [inner, condition] = testCondition(outer, node.condition);
    endless = condition.constant === true;
    if (!endless) outer.out.push(b.when(b.not(condition.expr), [{ kind: 'break', label: loop.exit }]));
    return inner;
  };
  const body = collect({ ...cx, loop }, (inner) => {
    if (!node.bodyFirst) {
      // The condition's temporaries end before the body, unless it declares a variable that may borrow from them.
      const declares = node.condition.kind === 'variables';
      if (!declares) block(inner, test);
      block(declares ? test(inner) : inner, (each) => resolveBlock(each, node.body), loop.next);
      return;
    }
    // The condition sees the body's variables, so they are declared outside what `continue` leaves.
    const scoped = within(inner, inner.scope.child(node.body.statements, node.condition as ast.Expression));
    const statements = collect(scoped, (each) => resolveStatements(each, node.body.statements, true));
    inner.out.push(
      loop.used.has(loop.next)
        ? { kind: 'block', label: loop.next, body: statements }
        : { kind: 'seq', body: statements },
    );
    test(scoped);
  });
  cx.out.push({ kind: 'block', label: loop.exit, body: [{ kind: 'loop', body }] });
  return !endless || loop.used.has(loop.exit);
}

/** Binds the index and resolves one iteration's body. */
function iteration(cx: Context, node: ast.Loop, item: Operand, loop: LoopTarget): boolean {
  const inner = { ...cx, scope: cx.scope.child(), loop };
  inner.scope.body = node.body;
  if (node.index) bindIndex(inner, node.index, item);
  let continues = true;
  block(inner, (each) => (continues = resolveBlock(each, node.body)), loop.next);
  return continues || loop.used.has(loop.next);
}

/** A constant that holds `value`, and that its last mention may move from. */
function indexVariable(cx: Context, { name, span }: ast.Identifier, value: Value): Value {
  const cleanup = value.temporary ?? (value.whole ? value.root?.cleanup : undefined);
  const root = { name, span, frame: cx.frame, role: 'index' as const, cleanup };
  return { ...place(value.type, value.expr, 'const', root), whole: true };
}

/** Whether the first use of an item, or of a part of it, may move from it. */
export const isMovable = (item: Operand): boolean =>
  item.kind === 'value' && (item.parts?.some(isMovable) ?? Boolean(item.temporary ?? item.expiring));

/** The same item in a form that can be used many times: it is computed once, and no use but the last moves from it. */
export function reusable(cx: Context, name: ast.Identifier, item: Operand): Operand {
  if (item.kind !== 'value' || item.constant !== undefined || item.type.kind === 'lazy') return item;
  if (item.parts) {
    const parts = item.parts.map((part) => reusable(cx, name, part));
    const isSame = parts.every((part, i) => part === item.parts?.[i]);
    return isSame ? item : { ...item, parts, expr: (tupleOfParts(parts) as Value).expr };
  }
  const value = b.isPlace(item.expr) ? item : { ...item, expr: snapshot(cx, item.expr, name.name) };
  if (!isMovable(value)) return value;
  if (!holdsOwned(value.type)) return indexVariable(cx, name, value);
  // It cannot be copied, so whichever use asks for it takes it.
  if (value.temporary) value.temporary.isNamed = true;
  return value;
}

export function bindIndex(cx: Context, pattern: ast.Pattern, item: Operand): void {
  destructure(pattern, item, (name, part) => {
    if (part.kind !== 'value' || part.constant !== undefined || part.parts)
      return bindPattern(cx, name, reusable(cx, name, part));
    const value = b.isPlace(part.expr) ? part : { ...part, expr: snapshot(cx, part.expr, name.name) };
    const { access, root } = value;
    const isOwn = access === 'rvalue' || (access === 'const' && (!root || root.role === 'index'));
    bindPattern(cx, name, isOwn ? indexVariable(cx, name, value) : value);
  });
}

export function resolveLoop(cx: Context, node: ast.Loop, name?: string): boolean {
  if (node.loop === 'coforall') return resolveCoforall(cx, node);
  if (node.loop === 'forall' || node.loop === 'bracket') return resolveForall(cx, node);
  const loop = loopTarget(cx, name);
  let continues = true;
  const emit = (inner: Context): void => {
    const unrolled = (items: readonly Operand[]): void => {
      continues = items.every((item) => iteration(inner, node, item, { ...loop, next: { name: 'next' } }));
    };
    if (node.loop === 'for param') return unrolled(paramValues(inner, node.iterand));
    refuseInParamRoutine(cx, "a loop other than 'for param'", node.span);
    if (node.loop === 'foreach' && node.intents.length > 0) return foreachWithIntents(inner, node, loop);
    const independent = node.loop === 'foreach';
    for (const { kind, span } of node.iterand.kind === 'zip' ? node.iterand.iterands : [node.iterand])
      if (kind === 'call') viewFactsOf(cx.compilation).noteWalked(span);
    const consume: Consumer = (each, item) => iteration(each, node, item, loop);
    return forEachItem(inner, node.iterand, independent, unrolled, consume, !hasBegin(node.body));
  };
  block(cx, emit, loop.exit);
  return continues || loop.used.has(loop.exit);
}

function hasBegin(node: ast.Node): boolean {
  let found = node.kind === 'begin';
  forEachChild(node, (child) => {
    found ||= hasBegin(child);
  });
  return found;
}

/** The whole loop is one task. The iterand is outside it, and sees the outer variables. */
function foreachWithIntents(cx: Context, node: ast.Loop, loop: LoopTarget): void {
  const intents = new TaskIntents(cx, node.intents);
  const exit = { name: 'exit' };
  const target = { ...loop, exit };
  const run = (inner: Context): void => {
    const task = intents.openTask(inner, intents.copyIn(inner));
    const step = (at: Context, item: Operand): void => {
      iteration({ ...at, scope: task.scope, self: task.self }, node, item, { ...target, next: { name: 'next' } });
    };
    const unrolled = (items: readonly Operand[]): void => {
      for (const item of items) step(inner, item);
    };
    forEachItem(inner, node.iterand, !intents.keepState, unrolled, step);
  };
  block(cx, run, exit);
  intents.finish(cx);
}

/**
 * A serial loop over `iterand`: unrolled for a tuple of mixed types, and counted directly for `low..high`.
 * `inTurn`: `consume` has done with each item when it takes the next.
 */
export function forEachItem(
  cx: Context,
  iterand: ast.Expression,
  independent: boolean,
  unrolled: (items: readonly Operand[]) => void,
  consume: Consumer,
  inTurn = false,
): void {
  if (countDirectly(cx, iterand, independent, consume)) return;
  const operand = classicIterand(cx, evaluate(cx, iterand), iterand.span);
  releaseArguments(cx, operand);
  const items = separateItems(operand, iterand);
  if (items) unrolled(items);
  else
    emitSerialLoop(
      cx,
      inTurn ? lendingItems(cx, operand, iterand.span) : operand,
      { independent },
      iterand.span,
      consume,
    );
}

/**
 * 'lent-items': an iterator of the library's lends each item, where it would make one for the loop to destroy.
 * Holds for a serial loop over the call itself: its index is constant, is copied by whatever keeps it, and is not used
 * once the next item is asked for. The tasks of a `coforall` would use theirs for longer, and so might a `begin`.
 */
function lendingItems(cx: Context, iterand: Operand, span: Span): Operand {
  const lazy = iterand.type.kind === 'lazy' ? iterand.type.of : undefined;
  if (lazy?.kind !== 'iterator' || !lazy.instance.routine.has('can lend items')) return iterand;
  if (!cx.options.optimizations.fires('lent-items')) return iterand;
  return callLibrary(cx, 'chpl_lendItems', operandsOf(iterand as Value), span);
}

function separateItems(operand: Operand, node: ast.Expression): readonly Operand[] | undefined {
  // A tuple expression refers to its records; a variadic formal, to whatever its intent says.
  const isReferredTo = (part: Operand): boolean => {
    if (part.kind === 'type' || part.access === 'rvalue') return false;
    if (passesByValue(part.type)) return part.access === 'mutable' && node.kind === 'identifier';
    return part.access === 'mutable' || !node.span.file.library;
  };
  const mixed = (each: Operand): boolean =>
    each.type.kind === 'tuple' &&
    (each.kind === 'type' || !isHomogeneous(each.type) || each.parts?.some(isReferredTo) === true);
  const runTime = (part: Operand): Operand =>
    part.kind === 'value' && !part.parts ? { ...part, constant: undefined, temporary: undefined } : part;
  if (mixed(operand)) return elementsOf(operand).map(runTime);
  const zipped =
    node.kind === 'zip' && operand.type.kind === 'lazy' && operand.type.of.description === 'zip'
      ? operandsOf(operand as Value)
      : [];
  if (!zipped.some(mixed) || !zipped.every(({ type }) => type.kind === 'tuple')) return undefined;
  const columns = zipped.map(elementsOf);
  if (columns.some(({ length }) => length !== columns[0].length))
    fail(node.span, 'these zippered tuples differ in size');
  return columns[0].map((_, i) => tupleOfParts(columns.map((column) => runTime(column[i]))));
}

/** The commonest loops need no range. Holds for `int` bounds, a stride of one, and the library's `#`. */
function countDirectly(cx: Context, node: ast.Expression, independent: boolean, consume: Consumer): boolean {
  const isCount = node.kind === 'binary' && node.operator === '#';
  const counted =
    isCount && !cx.options.checks.bounds && (node.span.file.library || !cx.compilation.userOperators.has('#'));
  const range = counted ? node.left : node;
  if (range.kind !== 'range' || !range.low || (counted ? range.high : !range.high)) return false;
  const nodes = [range.low, counted ? node.right : (range.high as ast.Expression)];
  const trial = nodes.map((each) => evaluate(dryRun(cx), each));
  if (!trial.every(({ kind, type }) => kind === 'value' && type === INT)) return false;
  if (!cx.options.optimizations.fires('direct-ranges')) return false;
  // A range's bounds are read as a call's arguments are, once both have been evaluated. `low..` is made before its count.
  const [low, limit] = (counted ? nodes.map((each) => [each]) : [nodes]).flatMap((together) =>
    evaluateAll(cx, together).map((bound) => snapshot(cx, (bound as Value).expr)),
  );
  const span = counted ? limit : b.binary('sub', limit, low);
  const inclusive = !counted && !range.open;
  const empty = counted ? b.binary('le', limit, b.int(0)) : b.binary(inclusive ? 'lt' : 'le', limit, low);
  // Every int is one more than a count can be, and more than a loop will ever reach.
  const partial =
    (low.kind === 'int' && low.value > -(2n ** 63n)) || (limit.kind === 'int' && limit.value < 2n ** 63n - 1n);
  const last = partial ? b.int(1) : b.convert(b.binary('ne', span, b.int(-1)), b.I64);
  const count = b.select(empty, b.int(0), inclusive ? b.binary('add', span, last) : span);
  emitCount(cx, count, { independent }, (inner, step) => {
    const index = declare(inner, 'i', b.I64, b.binary('add', low, (step as Value).expr, true));
    index.forwardable = true;
    consume(inner, place(INT, b.use(index), 'const'));
  });
  return true;
}

const MAX_UNROLLED = 100_000n;

/** The indices of a `for param` loop. */
function paramValues(cx: Context, node: ast.Expression): Value[] {
  const integer = (each: ast.Expression): Value => {
    const value = evaluateValue(dryRun(cx), each);
    const usable = typeof value.constant === 'bigint' || typeof value.constant === 'boolean';
    return usable ? value : fail(each.span, "the bounds and stride of a 'for param' loop must be integer params");
  };
  const amount = (value: Value): bigint => BigInt(value.constant as bigint);
  if (node.kind === 'binary' && node.operator === 'by') {
    const [values, stride] = [paramValues(cx, node.left), Number(amount(integer(node.right)))];
    if (stride === 0) fail(node.right.span, 'the stride of a range cannot be zero');
    return (stride < 0 ? values.reverse() : values).filter((_, i) => i % stride === 0);
  }
  const counted = node.kind === 'binary' && node.operator === '#' ? amount(integer(node.right)) : undefined;
  const range = node.kind === 'binary' && counted !== undefined ? node.left : node;
  if (counted !== undefined && (range.kind !== 'range' || (range.low && range.high))) {
    const values = paramValues(cx, range);
    return counted < 0n ? values.slice(Number(counted)) : values.slice(0, Number(counted));
  }
  if (range.kind === 'dot' && range.name === 'indices') {
    const { type } = evaluate(dryRun(cx), range.receiver);
    if (type.kind === 'tuple') return type.elements.map((_, i) => intParam(i));
  }
  if (range.kind !== 'range' || (counted === undefined && !(range.low && range.high))) {
    return fail(node.span, "a 'for param' loop needs a bounded range written with params");
  }
  const [low, high] = [range.low, range.high].map((bound) => bound && integer(bound));
  if (counted !== undefined && (low ? counted < 0n : counted > 0n))
    fail(node.span, `a ${counted < 0n ? 'negative count needs a high' : 'positive count needs a low'} bound`);
  const [first, second] = [(low ?? high) as Value, (high ?? low) as Value];
  const last = high ? amount(high) - (range.open ? 1n : 0n) : amount(first) + (counted as bigint) - 1n;
  const start = low ? amount(low) : last + (counted as bigint) + 1n;
  if (last - start > MAX_UNROLLED) fail(node.span, `a 'for param' loop can have at most ${MAX_UNROLLED} iterations`);
  const type = first.type === second.type ? first.type : commonIntegral(first, second);
  const values: Value[] = [];
  for (let i = start; i <= last; i++)
    values.push(isIntegral(type) || type.kind === 'enum' ? param(type, i) : convertNumber(intParam(i), type));
  return values;
}

/** What a name in the body of a `forall` means, if that is a variable outside it. */
function outerArray(cx: Context, name: string, intents: TaskIntents, span: Span): Operand | undefined {
  const syms = cx.scope.lookup(name, span);
  if (!intents.shares(name) || (cx.self && selfComesFirst(cx, syms) && hasMember(cx, cx.self.operand, name)))
    return undefined;
  return syms.length === 1 ? cx.compilation.meanings.get(syms[0]) : undefined;
}

/** A `forall` whose items each need a body of their own is one task. */
function unrolledForall(cx: Context, node: ast.Loop, items: readonly Operand[]): boolean {
  const intents = new TaskIntents(cx, node.intents);
  const errors = new TaskErrors(cx, node.span);
  block(cx, (inner) => {
    const task = intents.openTask(inner, intents.copyIn(inner));
    for (const item of items)
      errors.guard(task, (guarded) => iteration(guarded, node, item, loopTarget(cx, undefined)));
  });
  intents.finish(cx);
  errors.rethrow(cx);
  return true;
}

function resolveForall(cx: Context, node: ast.Loop): boolean {
  const { span, index, body } = node;
  const iterand = evaluate(cx, node.iterand);
  const items = separateItems(iterand, node.iterand);
  if (items) return unrolledForall(cx, node, items);
  const home = withShadows(cx, body, node.intents);
  const intents = new TaskIntents(home, node.intents);
  const errors = new TaskErrors(cx, span);
  const accesses = new Map<Value, ast.Expression[]>();
  if (index?.kind === 'identifier' && cx.compilation.graph.distributed && isHandle(iterand.type)) {
    for (const call of indexedBy(body, index.name)) {
      const array = call.callee.kind === 'identifier' ? outerArray(home, call.callee.name, intents, span) : undefined;
      if (array?.kind === 'value' && isHandle(array.type)) accesses.set(array, [...(accesses.get(array) ?? []), call]);
    }
  }
  const overIndices = accesses.size > 0 && definitionOf(iterand.type) === cx.compilation.definition('_domain', span);
  emitForall(home, {
    iterand,
    span,
    errors,
    orSerial: node.loop === 'bracket',
    keepsState: intents.keepState,
    indexed: overIndices ? [...accesses.keys()] : [],
    openTask: (task) => intents.openTask(task, intents.copyIn(task)),
    body(inner, item, elements) {
      const known = new Map(
        [...elements].flatMap(([array, element]) =>
          (accesses.get(array) ?? []).map((call) => [call, element] as const),
        ),
      );
      const loop = loopTarget({ ...inner, loop: undefined }, undefined);
      errors.guard({ ...inner, known, inForall: true }, (guarded) => iteration(guarded, node, item, loop));
    },
  });
  intents.finish(cx);
  errors.rethrow(cx);
  return true;
}
