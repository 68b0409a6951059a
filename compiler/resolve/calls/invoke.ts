/** Emits a call to a chosen routine: evaluates defaults, passes each argument by its intent, takes the result. */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { mentionedNames } from '../../names/flow';
import type * as ast from '../../syntax/ast';
import { noteCall } from '../../types/facts/usage';
import { viewFactsOf } from '../../types/facts/views';
import { lower } from '../../types/layout/lower';
import type { Capture } from '../../types/lazy';
import {
  elementsOf,
  NO_VALUE,
  named,
  type Operand,
  place,
  typeOperand,
  type Value,
  walking,
} from '../../types/operand';
import type { Instance, Mode, Parameter } from '../../types/routines/instance';
import type { Match } from '../../types/routines/match';
import type { Formal, Routine } from '../../types/routines/routine';
import { type Context, into, reserve } from '../../types/state/context';
import { isHandle, type Type, VOID } from '../../types/types';
import { evaluate, evaluateType } from '../expressions/evaluate';
import { keepArguments } from '../loops/iterate';
import { captureOf, makeLazy } from '../loops/lazy';
import { checkError, errorSlot } from '../statements/errors';
import { noteLending } from '../statements/temporaries';
import { assignValue, mutate } from '../values/assignment';
import { convert, converts } from '../values/conversion';
import { addressOf, declare, inMemory, pin } from '../values/emit';
import { initialValue } from '../values/initialization';
import { own, temporary } from '../values/lifetime';
import { conform, hasRunTimePart, isDescribed, packed, unpacked } from '../values/run-time-types';
import type { Argument } from './arguments';
import { callLibrary, callMethod, tryMethod } from './call';
import { warnIfDeprecated } from './deprecation';
import { dispatchDynamically } from './dispatch';
import { instantiate, resolveBody } from './instantiate';
import { bindCount, bindFormal, signatureContext } from './match';
import {
  bindQueries,
  describedFormalType,
  handleAccepts,
  isCompleteArrayType,
  isCompleteType,
  isPattern,
} from './patterns';
import { packReferences } from './referential';

export interface Invocation {
  readonly args: readonly Argument[];
  readonly span: Span;
  /** Call this very method, not an override of it. */
  readonly direct?: boolean;
}

/** Emitted after the call has returned without an error. */
type Sequel = (cx: Context) => void;

export function invoke(cx: Context, match: Match, { args, span, direct }: Invocation): Operand {
  const { routine } = match;
  const views = viewFactsOf(cx.compilation);
  if (views.wantsGeneral(cx, routine, span)) return generalView(cx, match, args, span);
  const instance = instantiate(cx, match, span);
  cx.options.observer?.call?.(span, instance);
  warnIfDeprecated(cx, routine.decl, routine.name, span);
  const iterates = routine.decl.form === 'iter';
  const result = iterates ? undefined : resolveBody(cx, instance, span);
  if (result && isStatic(result) && !routine.isInitializer) return result;
  noteCall(cx, span, { instance, actuals: match.bindings.map(({ actual }) => actual) });
  const operands = withDefaults(cx, match, args, span);
  const receiver = routine.isMethod ? operands[0] : undefined;
  const virtual = !direct && receiver?.kind === 'value' && !receiver.undispatched && isOverridable(instance);
  const omitted = match.bindings.flatMap(({ actual }, i) => (virtual && actual === undefined ? [i] : []));
  const sequels: Sequel[] = [];
  const prepared = instance.parameters.map((parameter, i) =>
    prepare(cx, instance, parameter, operands[i], sequels, span),
  );
  if (!result) {
    const captures = prepared.map((operand, i): Capture => {
      const { by, template } = instance.parameters[i];
      if (by === 'nothing') return { template, by };
      return captureOf(cx, operand, by === 'pointer');
    });
    const constant = receiver?.kind === 'value' && receiver.access === 'const';
    const production = { kind: 'iterator' as const, instance, scope: cx.scope, constant, virtual, omitted };
    const lazy = makeLazy(cx, production, 'iterator', captures, `${instance.id}${constant}${virtual}${omitted}`);
    keepArguments(cx, instance, prepared, lazy, span);
    return lazy;
  }
  if (routine.decl.linkage === 'extern')
    for (const operand of prepared) if (operand.kind === 'value') views.noteExposed(operand.type);
  const passed = prepared.flatMap((operand, i) => argumentExpr(cx, instance.parameters[i], operand));
  const error = instance.throws ? errorSlot(cx) : undefined;
  if (error) passed.push(b.address(b.use(error)));
  const slot = instance.fn.result.kind === 'void' ? undefined : declare(cx, 'result', instance.fn.result);
  const call = { kind: 'call' as const, result: slot && b.use(slot), fn: instance.fn, args: passed, span };
  cx.out.push(call);
  noteLending(cx, instance);
  views.noteCall(cx, instance, call, operands);
  if (virtual) dispatchDynamically(cx, instance, call, span, omitted);
  if (error) checkError(cx, error, span, routine.has('unchecked errors') || !routine.decl.throws);
  const switched = receiver?.kind === 'value' && receiver.asMutable && (prepared[0] as Value).access === 'mutable';
  const value = takeResult(cx, instance, result, slot, switched ? prepared[0] : receiver, span);
  for (const sequel of sequels) sequel(cx);
  return value;
}

/** The same view, in the form that outlives changes to its array. */
function generalView(cx: Context, match: Match, args: readonly Argument[], span: Span): Operand {
  const [array, ...rest] = withDefaults(cx, match, args, span);
  const given = [cx.compilation.text(match.routine.name, span), ...rest];
  const { optimizations } = cx.options;
  const mayWalk = viewFactsOf(cx.compilation).isWalked(span) && optimizations.allows('walked-views');
  const walked = mayWalk ? tryMethod(cx, array, '_walked', given, span, true) : undefined;
  if (walked) optimizations.record('walked-views');
  return walked ?? callMethod(cx, array, '_general', given, span);
}

/** A param or a plain type is known without running anything. */
const isStatic = (result: Operand): boolean =>
  result.kind === 'type' ? !result.descriptor : result.constant !== undefined;

function isOverridable({ routine, parameters }: Instance): boolean {
  const { type } = parameters[0].template;
  // A method without parentheses stands for a field, so the static type decides.
  if (routine.decl.parenless && !routine.library) return false;
  const special = routine.isInitializer || routine.name === 'deinit' || routine.name === 'postinit';
  return type.kind === 'class' && type.manager === 'borrowed' && !special && routine.receiverDefinition() !== undefined;
}

function takeResult(
  cx: Context,
  instance: Instance,
  result: Operand,
  slot: ir.Var | undefined,
  receiver: Operand | undefined,
  span: Span,
): Operand {
  const held = slot ? b.use(slot) : b.zero(b.VOID);
  if (instance.routine.isInitializer) return result;
  if (result.kind === 'type') {
    const descriptor = named(temporary(cx, (result.descriptor as () => Value)().type, held, span), 'const');
    return unpacked(cx, { kind: 'type', type: result.type, descriptor: () => descriptor }, span);
  }
  if (result.type === VOID) return NO_VALUE;
  const aliased = instance.aliasesReceiver && receiver?.kind === 'value' ? receiver : undefined;
  const shared = (value: Value, access: Value['access']): Value => ({
    ...value,
    access: aliased?.access === 'const' ? 'const' : access,
    root: aliased?.root,
    asMutable: aliased?.asMutable && (() => ({ ...value, access, root: aliased.asMutable?.().root })),
  });
  if (result.access !== 'rvalue') {
    if (slot) slot.forwardable = true;
    if (slot && isHandle(result.type)) slot.forwardableTarget = lower(result.type);
    return shared(place(result.type, b.deref(held, lower(result.type)), result.access), result.access);
  }
  const value = temporary(cx, result.type, held, span);
  if (instance.sharesDomain) return named(value, 'const');
  if (slot && !value.temporary) slot.forwardable = true;
  if (instance.returnsView && value.temporary) viewFactsOf(cx.compilation).cleanups.add(value.temporary.defer);
  return instance.returnsView ? shared(value, instance.routine.has('gives domain') ? 'const' : 'mutable') : value;
}

/** One operand for each parameter. A default is evaluated in the callee's scope, and sees the earlier formals. */
function withDefaults(cx: Context, { routine, bindings }: Match, args: readonly Argument[], span: Span): Operand[] {
  const operands = bindings.map(({ actual, template }) => (actual === undefined ? template : args[actual].operand));
  const last = bindings
    .map(({ actual, formal }) => actual === undefined && formal.intent !== 'param')
    .lastIndexOf(true);
  if (last < 0) return operands;
  let inner: Context = { ...signatureContext(cx, routine, span), out: cx.out, handler: cx.handler };
  for (const formal of routine.formals.slice(0, routine.formals.indexOf(bindings[last].formal) + 1)) {
    const seen = bindings.flatMap(({ formal: each, actual, template }, i) => {
      if (each !== formal) return [];
      if (actual === undefined && formal.intent !== 'param')
        operands[i] = defaultOf(inner, formal, template.type, span);
      const later = bindings
        .slice(i + 1, last + 1)
        .flatMap((next) =>
          [next.formal.type ?? [], (next.actual === undefined && next.formal.defaultValue) || []].flat(),
        );
      operands[i] = copyForDefaults(inner, formal, template.type, operands[i], later, span);
      const operand = operands[i];
      if (operand.kind === 'type' || formal.intent === 'param') return [operand.kind === 'type' ? operand : template];
      const converted = converts(cx, operand, template.type, span)
        ? convert(cx, named(operand), template.type, span)
        : operand;
      return [named({ ...converted, constant: undefined }, formal.intent === 'ref' ? converted.access : 'const')];
    });
    if (formal.type && isPattern(formal.type)) bindQueries(inner, formal.type, seen[0]);
    bindCount(inner, formal, seen.length);
    inner = bindFormal(inner, routine, formal, seen) ?? inner;
  }
  return operands;
}

function defaultOf(cx: Context, formal: Parameter['formal'], type: Type, span: Span): Operand {
  const { intent } = formal;
  const value = evaluate(cx, formal.defaultValue as ast.Expression);
  if (value.kind === 'type') return value;
  const writable =
    intent === 'out' || intent === 'inout' || (intent === 'ref' && value.access === 'rvalue' && value.type === type);
  // A literal takes the indices that the formal declares.
  const indexed = formal.type && isCompleteArrayType(formal.type) && evaluateType(cx, formal.type).type === type;
  const spelled = !indexed && !writable && !formal.span.file.library && formal.type && isCompleteType(formal.type);
  const alias = spelled && value.access === 'rvalue' && hasRunTimePart(cx, type, span) && evaluate(cx, formal.type);
  if (alias && alias.kind === 'type' && isDescribed(alias) && alias.type === type && value.type === type)
    return temporary(cx, type, conform(cx, alias, own(cx, value, span), span).expr, span);
  if (!writable && !indexed && (converts(cx, value, type, span) || handleAccepts(cx, type, value.type, formal)))
    return value;
  const declared = formal.type && isHandle(type) ? evaluateType(cx, formal.type) : typeOperand(type);
  const converted = temporary(cx, type, initialValue(cx, declared, value, span).expr, span);
  return writable ? { ...inMemory(cx, converted), access: 'mutable' } : converted;
}

/** The operand as it will be passed. */
function prepare(
  cx: Context,
  instance: Instance,
  parameter: Parameter,
  operand: Operand,
  sequels: Sequel[],
  span: Span,
): Operand {
  if (operand.kind === 'type') return packed(cx, operand, span);
  if (parameter.mode === 'static') return operand;
  const { formal, template, variable } = parameter;
  const { routine } = instance;
  let { mode } = parameter;
  const isTemporary = operand.access === 'rvalue' && !operand.asMutable;
  if (formal.name === 'this' && routine.isMethod) {
    if (routine.isInitializer || routine.name === 'deinit' || routine.name === 'postinit') return operand;
    // Reading an array through a `ref` method does not change it; what is done with the result may.
    const reads = isHandle(operand.type) && (instance.aliasesReceiver || routine.decl.form === 'iter');
    // Chapel lets a loop run over a constant whose `these` is declared with `ref`.
    const isLoop = routine.name === 'these' && !routine.library && operand.access === 'const' && !operand.asMutable;
    if (mode === 'ref' && (reads || isTemporary || isLoop)) mode = 'const ref';
  }
  const isWalked = mode === 'maybe ref' && variable?.modified === 'by a loop' && formal.name === 'this';
  if (isWalked && operand.access === 'const' && !operand.asMutable) mode = 'const ref';
  if (mode === 'maybe ref') mode = variable?.modified && !isTemporary ? 'ref' : 'const ref';
  if (routine.decl.linkage === 'extern' && mode === 'const' && isHandle(operand.type)) {
    if (formal.intent?.startsWith('const') === false && !cx.typeOnly) {
      const action = `pass @ to the '${formal.intent}' formal '${formal.name}' of '${routine.name}'`;
      pass(cx, { mode: 'ref', type: template.type, action }, operand, sequels, span);
    }
    return callLibrary(cx, 'chpl_dataAddress', [operand], span);
  }
  if (parameter.mode === 'maybe ref' && operand.parts && variable?.modified) mode = 'ref';
  if (parameter.by === 'parts' && operand.parts) {
    if (mode === 'ref') markArraysModified(operand, span);
    mode = 'const ref';
  }
  if (cx.typeOnly && mode === 'ref') mode = 'const ref';
  const action = formal.name === 'this' ? `call '${routine.name}', which modifies its receiver, on` : undefined;
  // The user sees no call in an implicit conversion.
  const receiver = routine.library && routine.name === '_from' ? 'a routine that may change it' : undefined;
  const passing = action ?? `pass @ to ${receiver ?? `the '${mode}' formal '${formal.name}' of '${routine.name}'`}`;
  const send = () =>
    pass(
      cx,
      { mode, type: template.type, action: routine.name.endsWith('=') ? 'assign to' : passing },
      operand,
      sequels,
      span,
    );
  return isWalked ? walking(operand, send) : send();
}

function markArraysModified({ parts = [] }: Value, span: Span): void {
  for (const part of parts) {
    if (part.kind === 'value' && part.parts) markArraysModified(part, span);
    else if (part.kind === 'value' && part.access === 'mutable' && isHandle(part.type)) mutate(part, span);
  }
}

export interface Passing {
  readonly mode: Mode;
  readonly type: Type;
  /** Completes "cannot ..." if the argument must be modifiable and is not. */
  readonly action: string;
}

export function pass(cx: Context, { mode, type, action }: Passing, given: Value, sequels: Sequel[], span: Span): Value {
  const argument = given.initialize && mode !== 'out' ? given.initialize(cx, undefined) : given;
  const owned = (value: Value): Value => {
    const bits = initialValue(cx, typeOperand(type), value, span);
    return place(type, b.use(declare(cx, 'argument', lower(type), bits.expr)), 'mutable');
  };
  switch (mode) {
    case 'in':
    case 'const in':
      return owned(argument);
    case 'out':
    case 'inout': {
      const target = argument.initialize ? undefined : pin(cx, mutate(argument, span, action));
      const fresh = (): Value => place(type, b.use(declare(cx, 'argument', lower(type))), 'mutable');
      const passed = mode === 'inout' && target ? owned(named(target)) : fresh();
      // An `inout` copy has a value already, so it is destroyed even if the call throws.
      const copy = mode === 'inout' && target ? temporary(cx, type, passed.expr, span) : undefined;
      sequels.push((after) => {
        const written = copy ?? temporary(after, type, passed.expr, span);
        if (target) assignValue(after, target, written, span);
        else argument.initialize?.(after, written);
      });
      return passed;
    }
    case 'ref':
      if (argument.temporary && isHandle(argument.type) && argument.access === 'rvalue' && !argument.asMutable)
        return argument;
      return argument.parts ? passParts(cx, argument, sequels) : mutate(argument, span, action);
    default: {
      if (mode === 'const ref' && argument.asReference) return convert(cx, argument.asReference(), type, span);
      if (argument.type.kind !== 'lazy' || type.kind === 'lazy') return convert(cx, argument, type, span);
      return temporary(cx, type, own(cx, argument, span).expr, span);
    }
  }
}

/** A tuple of separate variables is passed as a shallow copy, which is then copied back. */
function passParts(cx: Context, tuple: Value, sequels: Sequel[]): Value {
  const copy = inMemory(cx, tuple);
  const restore = (after: Context, from: Value, to: Operand): void => {
    if (to.kind === 'type') return;
    if (to.parts) for (const [i, part] of to.parts.entries()) restore(after, elementsOf(from)[i] as Value, part);
    else if (to.access === 'mutable' && b.isPlace(to.expr)) after.out.push(b.assign(to.expr, from.expr));
    if (to.root && to.access === 'mutable') to.root.modified = true;
  };
  sequels.push((after) => restore(after, copy, tuple));
  return copy;
}

function argumentExpr(cx: Context, { by }: Parameter, operand: Operand): ir.Expr[] {
  if (by === 'nothing') return [];
  const value = operand.kind === 'type' ? operand.descriptor?.(cx) : operand;
  if (!value) return fail(undefined, 'a type has lost its run-time part');
  if (by === 'parts') return [packReferences(cx, value)];
  return [by === 'pointer' ? addressOf(cx, value) : value.expr];
}

// Overloads that differ only in return intent. Which one is meant depends on what is done with the result,
// so the reading call is emitted first, and is replaced if the result turns out to be modified or referred to.

export const referenceIntent = ({ decl }: Routine): string =>
  decl.returnIntent?.endsWith('ref') ? decl.returnIntent : 'value';

export function invokeByIntent(
  cx: Context,
  matches: readonly Match[],
  invocation: Invocation,
  receiver: Operand | undefined,
): Operand {
  const by = (intent: string): Match | undefined => matches.find(({ routine }) => referenceIntent(routine) === intent);
  const [writer, referrer] = [by('ref'), by('const ref')];
  const reader = by('value') ?? (referrer as Match);
  const constant = receiver?.kind === 'value' && receiver.access === 'const' && receiver.type.kind !== 'class';
  if (reader.routine.decl.form === 'iter') return invoke(cx, writer && !constant ? writer : reader, invocation);
  const setUp = into(cx, reserve(cx));
  const inner = into(cx, reserve(cx));
  const read = invoke(inner, reader, invocation);
  if (read.kind === 'type') return read;
  // A method may be called on the result before the choice is final, so that call goes through a pointer.
  const hasMethods = (read.type.kind === 'record' || read.type.kind === 'tuple') && read.constant === undefined;
  const pointer = hasMethods ? declare(setUp, 'chosen', b.WIDE) : undefined;
  const point = (value: Value): Value => {
    if (!pointer || value.type !== read.type) return value;
    pointer.forwardable = true;
    inner.out.push(b.assign(b.use(pointer), addressOf(inner, value)));
    return { ...value, expr: b.deref(b.use(pointer), value.expr.type) };
  };
  let current = { match: reader, value: point(read) };
  const switchTo = (other: Match) => (): Value => {
    if (current.match !== other && current.match !== writer) {
      inner.out.length = 0;
      const result = invoke(inner, other, invocation) as Value;
      // The receiver may have been such a call too.
      current = { match: other, value: point((other === writer && result.asMutable?.()) || result) };
    }
    return current.value;
  };
  return {
    ...current.value,
    asMutable: writer ? switchTo(writer) : current.value.asMutable,
    asReference: referrer && referrer !== reader ? switchTo(referrer) : undefined,
  };
}

/** A default that is made from an `in` array or domain must follow the copy, so that is made first if a `later` type or default names it. */
function copyForDefaults(
  cx: Context,
  formal: Formal,
  type: Type,
  given: Operand,
  later: readonly ast.Expression[],
  span: Span,
): Operand {
  const copies = (formal.intent === 'in' || formal.intent === 'const in') && !formal.span.file.library;
  if (!copies || given.kind !== 'value' || given.initialize || !isHandle(given.type) || !isHandle(type)) return given;
  if (!later.some((each) => mentionedNames(each).has(formal.name))) return given;
  const copy = temporary(cx, type, initialValue(cx, typeOperand(type), given, span).expr, span);
  const declared = formal.type && describedFormalType(cx, formal.type, copy);
  return declared ? temporary(cx, type, conform(cx, declared, own(cx, copy, span), span).expr, span) : copy;
}
