/** Dynamic dispatch: redirects calls of a class's method once some subclass turns out to override it. */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { isClassic } from '../../syntax/edition';
import type { Aggregate } from '../../types/aggregates';
import { isDomain } from '../../types/facts/views';
import { type Operand, rvalue, typeOperand, type Value } from '../../types/operand';
import type { Instance } from '../../types/routines/instance';
import type { Routine } from '../../types/routines/routine';
import { typeName } from '../../types/spelling';
import { type Context, collect, into } from '../../types/state/context';
import { type ClassType, classOf, isHandle, VOID } from '../../types/types';
import { emitIteration } from '../loops/iterate';
import { headersOf } from '../objects/headers';
import { hierarchyOf } from '../objects/hierarchy';
import { propagatingHandler } from '../statements/errors';
import { firstValue } from '../statements/variables';
import { tryMove } from '../values/cleanups';
import { converts } from '../values/conversion';
import { addressOf } from '../values/emit';
import { initialValue } from '../values/initialization';
import { ownedType, retainViews, shareDomain, temporary } from '../values/lifetime';
import type { Call } from './arguments';
import { choose, tryCall } from './call';
import { generated, parameter } from './generated';
import { parameterOperands } from './instantiate';

interface Dispatcher {
  /** The calls and iteration sources to redirect. */
  readonly sites: { fn: ir.Fn }[];
  readonly omitted: readonly number[];
  fn?: ir.Fn;
}

const dispatchersOf = new WeakMap<Instance, Map<string, Dispatcher>>();

/** `omitted`: the positions of the parameters that take defaults, which are the override's own. */
export function dispatchDynamically(
  cx: Context,
  instance: Instance,
  site: { fn: ir.Fn },
  span: Span,
  omitted: readonly number[] = [],
): void {
  const dispatchers = dispatchersOf.get(instance) ?? new Map<string, Dispatcher>();
  dispatchersOf.set(instance, dispatchers);
  let dispatcher = dispatchers.get(`${omitted}`);
  if (!dispatcher) {
    dispatcher = { sites: [], omitted };
    dispatchers.set(`${omitted}`, dispatcher);
    watchOverrides(cx, instance, dispatcher, span);
  }
  dispatcher.sites.push(site);
  site.fn = dispatcher.fn ?? site.fn;
}

/** The dispatcher's own parameters as the arguments of an override, which takes over what they own. */
function handOn(cx: Context, instance: Instance, params: readonly ir.Var[], span: Span): Operand[] {
  return parameterOperands(instance, params).map((operand, i) => {
    const { mode } = instance.parameters[i];
    if (operand.kind === 'type') return operand;
    if (mode === 'in' || mode === 'const in') return temporary(cx, operand.type, operand.expr, span);
    if (mode !== 'out') return operand;
    const initialize = (at: Context, value: Value | undefined): Value => {
      at.out.push(b.assign(operand.expr, firstValue(at, typeOperand(operand.type), value, span).expr));
      return operand;
    };
    return { ...operand, initialize };
  });
}

const sameNames = (x: Routine, y: Routine): boolean =>
  x.library || x.formals.every(({ name }, i) => name === y.formals[i]?.name);

function watchOverrides(cx: Context, instance: Instance, dispatcher: Dispatcher, span: Span): void {
  const { routine, fn: base } = instance;
  const receiverType = instance.parameters[0].template.type as ClassType;
  const hierarchy = hierarchyOf(cx.compilation);
  const params = base.params.map(({ name, type }) => parameter(name, type));
  const [fn, body] = generated(cx, { ...base, name: `${base.name}.dispatch`, params }, base.span);
  const inner = instance.throws ? { ...body, handler: propagatingHandler(params[params.length - 1]) } : body;
  hierarchy.forEachSubclass(receiverType.of as Aggregate, (subclass) => {
    if (subclass === receiverType.of) return;
    const branch = into(inner, []);
    const [self, ...rest] = handOn(branch, instance, params, span);
    const object = (self as Value).expr;
    const receiver = rvalue(classOf(subclass, 'borrowed', false), object);
    const args = routine.decl.parenless ? undefined : rest.map((operand) => ({ operand }));
    const call: Call = { name: routine.name, receiver, args, span, promotes: false, direct: true };
    const chosen = choose(inner, call)?.[0];
    if (!chosen || chosen.routine === routine || !overrides(chosen.bindings[0].template, receiverType)) return;
    const { formals, decl } = chosen.routine;
    if (!decl.override && !isClassic(decl.span) && !sameNames(routine, chosen.routine)) return;
    const defaulted = dispatcher.omitted.filter((i) => formals[i]?.defaultValue && formals[i].intent !== 'param');
    const given = args?.flatMap(({ operand }, i) =>
      defaulted.includes(i + 1) ? [] : [{ name: i >= defaulted[0] ? formals[i + 1].name : undefined, operand }],
    );
    forward(branch, instance, { ...call, args: given }, decl.span);
    if (!dispatcher.fn) {
      dispatcher.fn = fn;
      fn.result = base.result;
      inner.out.push(...callThrough(base, params, span));
      for (const site of dispatcher.sites) site.fn = fn;
    }
    headersOf(cx.compilation).noteRead(receiverType.of, 'id');
    inner.out.unshift(b.when(hierarchy.hasClass(object, subclass), branch.out));
  });
}

const overrides = ({ type }: Operand, base: ClassType): boolean => type.kind === 'class' && type.of !== base.of;

function callThrough(base: ir.Fn, params: readonly ir.Var[], span: Span): ir.Stmt[] {
  const args = params.map(b.use);
  const result: ir.Var = { name: 'result', type: base.result };
  if (base.iterator) {
    const body: ir.Stmt[] = [{ kind: 'yield', value: b.use(result) }];
    return [{ kind: 'iterate', sources: [{ fn: base, args, item: result }], body, span }];
  }
  if (base.result.kind === 'void') return [{ kind: 'call', fn: base, args, span }];
  return [
    { kind: 'declare', variable: result },
    { kind: 'call', result: b.use(result), fn: base, args, span },
    { kind: 'return', value: b.use(result) },
  ];
}

/** Calls the override, and returns or yields what it does as the overridden method would. */
function forward(cx: Context, base: Instance, call: Call, overrideSpan: Span): void {
  const expected = base.result as Value;
  const pass = (inner: Context, given: Operand): ir.Expr => {
    if (base.sharesDomain && given.kind === 'value' && ownedType(inner, given.type, call.span) === expected.type)
      return shareDomain(inner, given, call.span).expr;
    // A view or a reference is passed on as it is, so its form must be the same.
    const isExact = base.returnsView || (expected.access !== 'rvalue' && isHandle(expected.type));
    if (
      given.kind !== 'value' ||
      !(isExact ? given.type === expected.type : converts(inner, given, expected.type, call.span))
    ) {
      const types = `'${typeName(expected.type)}', but its override gives '${typeName(given.type)}'`;
      const { decl, library } = base.routine;
      fail(library ? overrideSpan : decl.span, `'${call.name}' gives ${types}`, {
        notes: [`the override is on line ${overrideSpan.line}`],
      });
    }
    if (expected.access !== 'rvalue' && isDomain(given.type) && given.expr.kind === 'var' && !base.fn.iterator)
      fail(overrideSpan, "an override that may return a view's domain by 'const ref' is not supported yet", {
        help: 'return the domain by value',
      });
    if (expected.access !== 'rvalue') return addressOf(inner, given);
    if (base.returnsView) {
      if (!tryMove(inner, given)) retainViews(inner, given, call.span);
      return given.expr;
    }
    return initialValue(inner, typeOperand(expected.type), given, call.span).expr;
  };
  const result = tryCall(cx, call) as Operand;
  if (base.fn.iterator) {
    emitIteration(cx, [result as Value], {}, call.span, (inner, [item]) => {
      inner.out.push({
        kind: 'yield',
        value: pass(inner, item.kind === 'value' ? { ...item, expiring: item.whole } : item),
      });
    });
  }
  const returnsValue = !base.fn.iterator && (expected.type !== VOID || result.type !== VOID);
  cx.out.push({ kind: 'return', value: returnsValue ? pass(cx, result) : undefined });
}

/** Runs `emit` with `object` borrowed as whichever class it has at run time. */
export function switchOnClass(
  cx: Context,
  object: ir.Expr,
  base: Aggregate,
  emit: (cx: Context, object: Value) => void,
): void {
  const hierarchy = hierarchyOf(cx.compilation);
  const label = { name: 'dispatched' };
  const cases: ir.Stmt[] = [];
  cx.out.push({ kind: 'block', label, body: cases });
  headersOf(cx.compilation).noteChoice(base, cases);
  hierarchy.forEachSubclass(base, (subclass) => {
    const branch = collect(cx, (inner) => emit(inner, rvalue(classOf(subclass, 'borrowed', false), object)));
    cases.push(b.when(hierarchy.hasClass(object, subclass), [...branch, { kind: 'break', label }]));
  });
}
