/** `return` and `yield`. Their code is completed once all of them have been seen and the result type is known. */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { canFallThrough } from '../../names/flow';
import type * as ast from '../../syntax/ast';
import { forEachChild } from '../../syntax/walk';
import { heldDomainsOf, leadsToHeld } from '../../types/facts/held-domains';
import { isDomain, isDomainView } from '../../types/facts/views';
import { lower } from '../../types/layout/lower';
import {
  expectValue,
  NO_VALUE,
  type Operand,
  operandKey,
  placeholder,
  rvalue,
  typeOperand,
  type Value,
} from '../../types/operand';
import { instantiateFor, instantiates, isSubtype } from '../../types/relations';
import type { Instance, PendingResult } from '../../types/routines/instance';
import { typeName } from '../../types/spelling';
import { type Context, dryRun, into, reserve } from '../../types/state/context';
import { isGeneric, isHandle, NOTHING, type Type, tupleOf, VOID } from '../../types/types';
import { callLibrary } from '../calls/call';
import { descriptorType } from '../calls/match';
import { bindQueries, isCompleteArrayType, isCompleteType, patternType } from '../calls/patterns';
import { commonType } from '../expressions/conditional';
import { evaluate, evaluateType } from '../expressions/evaluate';
import { checkFormalDomain } from '../loops/expressions';
import { releaseArguments } from '../loops/iterate';
import { constructionAt } from '../objects/construction';
import { tryMove } from '../values/cleanups';
import { convert } from '../values/conversion';
import { addressOf, declare, emitFailure } from '../values/emit';
import { initialValue } from '../values/initialization';
import { isView, own, ownedType, retainViews, shareDomain } from '../values/lifetime';
import { conform, hasRunTimePart, packed } from '../values/run-time-types';

function note(cx: Context, operand: Operand, span: Span): void {
  const instance = cx.frame.instance as Instance;
  const result = { cx: into(cx, reserve(cx)), operand, span };
  cx.frame.results.push(result);
  instance.firstResult ??= result;
}

export function resolveReturn(cx: Context, { value, span }: ast.Return): boolean {
  const routine = cx.frame.instance?.routine;
  if (!routine) fail(span, "'return' must be inside a routine");
  if (routine.decl.form === 'iter' || routine.isInitializer) {
    if (value) fail(span, `${routine.isInitializer ? 'an initializer' : 'an iterator'} cannot return a value`);
    constructionAt(cx)?.finish(cx, span);
    cx.out.push({ kind: 'return' });
    return false;
  }
  const operand = value ? evaluate(cx, value) : NO_VALUE;
  // A local variable dies here, so it is moved out.
  note(cx, operand.kind === 'value' && operand.whole ? { ...operand, expiring: true } : operand, span);
  return false;
}

export function resolveYield(cx: Context, { value, span }: ast.Yield): boolean {
  if (cx.frame.instance?.routine.decl.form !== 'iter') fail(span, "'yield' must be inside an iterator");
  const operand = expectValue(evaluate(cx, value), span);
  if (operand.type === VOID) fail(span, 'this expression has no value to yield');
  note(cx, operand, span);
  return true;
}

function givesValue(node: ast.Node): boolean {
  if (node.kind === 'return' || node.kind === 'yield') return node.value !== undefined;
  let found = false;
  if (node.kind !== 'routine' && node.kind !== 'aggregate')
    forEachChild(node, (child) => (found ||= givesValue(child)));
  return found;
}

/** The result of an instance whose body is still being resolved. */
export function recursiveResult(instance: Instance, span: Span): Operand {
  const { decl, name } = instance.routine;
  instance.resultUsed = true;
  if (instance.result) return instance.result;
  if (instance.firstResult && decl.returnIntent !== 'param') return decide(instance, [instance.firstResult], undefined);
  if (instance.declaredHandle) return setResult(instance, placeholder(instance.declaredHandle, accessOf(decl)));
  if (decl.body && !givesValue(decl.body)) return setResult(instance, NO_VALUE);
  return fail(decl.span.file.library ? span : decl.span, `the result type of '${name}' depends on a recursive call`, {
    help: 'declare the return type',
  });
}

function setResult(instance: Instance, result: Operand, held?: ir.Type): Operand {
  instance.result = result;
  instance.fn.result =
    held ?? (result.kind === 'type' ? b.VOID : result.access === 'rvalue' ? lower(result.type) : b.WIDE);
  return result;
}

const accessOf = ({ returnIntent }: ast.Routine): Value['access'] =>
  returnIntent === 'ref' ? 'mutable' : returnIntent === 'const ref' ? 'const' : 'rvalue';

/** Among return-intent overloads, the one that a result of this access calls for. */
function referred(value: Value, access: Value['access']): Value {
  return (access === 'mutable' ? value.asMutable?.() : access === 'const' ? value.asReference?.() : undefined) ?? value;
}

/** Whether these are domains, and a reference to one may not outlast the routine, as that of its own view would not. */
function mustShare({ compilation, frame }: Context, values: readonly Value[]): boolean {
  if (!values.every(({ type }) => isDomain(type))) return false;
  const places = values.map(({ expr }) => expr);
  return (
    values.some(({ type }) => isDomainView(type)) || leadsToHeld(places, frame.body ?? [], heldDomainsOf(compilation))
  );
}

/** Runs `resolve`, which resolves the body and tells whether control can reach its end. */
export function finishResults(cx: Context, instance: Instance, resolve: () => boolean): void {
  const { decl, name, library } = instance.routine;
  const { returnType, returnIntent } = decl;
  const declared = returnType && declaredResult(cx, returnType);
  const isStatic = returnIntent === 'param' || returnIntent === 'type';
  if (declared && !isGeneric(declared) && !isStatic) {
    if (isHandle(declared)) instance.declaredHandle = declared;
    else setResult(instance, declared === VOID ? NO_VALUE : placeholder(declared, accessOf(decl)));
  }
  cx.frame.body = cx.out;
  const reachesEnd = resolve();
  const { results } = cx.frame;
  if (results.length === 0) {
    if (isStatic) fail(decl.span, `'${name}' must return a ${returnIntent}`);
    if (declared && declared !== VOID && declared !== NOTHING && reachesEnd && decl.form !== 'iter') {
      const message = `'${name}' is declared to return '${typeName(declared)}', but returns nothing`;
      // Chapel holds only the values that are returned to a generic result type.
      if (isGeneric(declared) && !library) cx.compilation.warn(decl.span, message, '', { help: 'leave out the type' });
      else fail(decl.span, message);
    }
    if (!instance.result)
      setResult(instance, declared && !isGeneric(declared) ? placeholder(declared, 'rvalue') : NO_VALUE);
    return;
  }
  const assumed = instance.resultUsed ? instance.result : undefined;
  const result = decide(instance, results, declared);
  if (assumed && assumed.type !== result.type) {
    fail(decl.span, `the result type of '${name}' depends on a recursive call`, { help: 'declare the return type' });
  }
  if (assumed?.kind === 'value' && assumed.access !== 'rvalue' && instance.sharesDomain) {
    fail(decl.span, `returning a view's domain by 'const ref' after a recursive call is not supported yet`, {
      help: 'return the domain by value',
    });
  }
  if (reachesEnd && result.type !== VOID && result.type !== NOTHING && decl.form !== 'iter' && !library) {
    // Only a context manager that swallows an error can skip a `return` that every path seems to reach.
    const manages = decl.body?.statements.at(-1)?.kind === 'manage' && !canFallThrough(decl.body.statements);
    if (!manages) fail(decl.span, `'${name}' can reach its end without returning a value`);
    emitFailure(cx, `'${name}' reached its end without returning a value`, decl.span);
  }
  for (const pending of results) complete(cx, instance, pending, result);
}

/** An array type with a domain is complete; one without is generic. */
function declaredResult(cx: Context, node: ast.Expression): Type {
  return isCompleteArrayType(node) ? evaluateType(dryRun(cx), node).type : patternType(cx, node);
}

/** In a generic tuple, an index of rank 1 may stand where a tuple of one was declared, and stays a scalar. */
function instantiateResult(declared: Type, actual: Type): Type | undefined {
  if (declared.kind !== 'tuple' || actual.kind !== 'tuple') return instantiateFor(declared, actual);
  const elements = declared.elements.map((element, i) => {
    const [only, second] = element.kind === 'tuple' ? element.elements : [];
    return only && !second && only === actual.elements[i] ? only : element;
  });
  return instantiateFor(tupleOf(elements), actual);
}

function decide(instance: Instance, results: readonly PendingResult[], declared: Type | undefined): Operand {
  const { routine, parameters } = instance;
  const { decl, name } = routine;
  const [{ cx, operand: first, span }] = results;
  if (decl.returnIntent === 'type' || decl.returnIntent === 'param') return decideStatic(instance, results, declared);
  const values = results.map(({ operand, span }) => {
    if (operand.kind === 'type') fail(span, `'${name}' returns a type, so it needs the 'type' return intent`);
    if ((operand.type === VOID) !== ((declared ?? first.type) === VOID)) {
      fail(
        span,
        operand.type === VOID ? `this 'return' needs a value` : `'${name}' returns no value elsewhere, but does here`,
      );
    }
    return referred(operand, accessOf(decl));
  });
  if (first.type === VOID) return setResult(instance, NO_VALUE);
  const receiver = routine.isMethod && parameters[0].template.type.kind !== 'class' ? parameters[0] : undefined;
  const aliases =
    receiver && (isHandle(receiver.template.type) || values.some(({ root }) => root && root === receiver.variable));
  let access = accessOf(decl);
  if (
    access === 'const' &&
    decl.form !== 'iter' &&
    !routine.library &&
    (instance.sharesDomain || mustShare(cx, values))
  ) {
    instance.sharesDomain = true;
    return setResult(instance, placeholder(ownedType(cx, first.type, span), 'rvalue'));
  }
  const keepsView =
    access !== 'rvalue' ||
    routine.has('returns view') ||
    routine.has('no copy return') ||
    (name === 'these' && first.type.kind === 'lazy');
  const stored = values.every((value) => value.access !== 'rvalue' && !value.temporary && b.isPlace(value.expr));
  if (
    keepsView &&
    isView(cx, first.type, span) &&
    (access === 'rvalue' || !stored || values[0].root?.role === 'variable')
  ) {
    instance.returnsView = true;
    instance.aliasesReceiver = aliases;
    return setResult(instance, placeholder(first.type, 'rvalue'));
  }
  if (access !== 'rvalue' && routine.library)
    access = stored ? (values.some((v) => v.access === 'const') ? 'const' : access) : 'rvalue';
  if (access !== 'rvalue') {
    instance.aliasesReceiver = aliases;
    return setResult(
      instance,
      placeholder(declared && !isGeneric(declared) && !isHandle(declared) ? declared : first.type, access),
    );
  }
  const concrete =
    declared && (isGeneric(declared) ? instantiateResult(declared, ownedType(cx, first.type, span)) : declared);
  const keepsLayout = concrete && decl.returnType?.kind === 'loopExpression' && isHandle(first.type);
  const type =
    keepsLayout && bindQueries(dryRun(cx), decl.returnType as ast.Expression, first)
      ? ownedType(cx, first.type, span)
      : (concrete ?? commonType(cx, values, span));
  if (declared && (!concrete || isGeneric(concrete)))
    fail(span, `cannot return a '${typeName(first.type)}' as a '${typeName(declared)}'`);
  if (!type) {
    const types = [...new Set(values.map((value) => `'${typeName(value.type)}'`))].join(' and ');
    fail(decl.span, `'${name}' ${decl.form === 'iter' ? 'yields' : 'returns'} unrelated types: ${types}`, {
      help: 'declare the return type',
    });
  }
  return setResult(instance, placeholder(type, 'rvalue'));
}

function decideStatic(instance: Instance, results: readonly PendingResult[], declared: Type | undefined): Operand {
  const { name, decl } = instance.routine;
  const operands = results.map(({ cx, operand, span }): Operand => {
    if (decl.returnIntent === 'type') {
      if (operand.kind !== 'type') fail(span, `'${name}' must return a type, not a value`);
      if (declared && !isSubtype(operand.type, declared))
        fail(span, `'${typeName(operand.type)}' is not a '${typeName(declared)}'`);
      return packed(cx, operand, span);
    }
    if (operand.kind !== 'value' || operand.constant === undefined) fail(span, `'${name}' must return a param`);
    return declared ? convert(cx, operand, instantiateFor(declared, operand.type) ?? declared, span) : operand;
  });
  const [first] = operands;
  const other = operands.findIndex((operand) => operandKey(operand) !== operandKey(first));
  if (other >= 0) fail(results[other].span, `what '${name}' returns must not depend on a run-time condition`);
  if (first.kind === 'value') return setResult(instance, first);
  const described = descriptorType(results[0].cx, first);
  if (!described) return setResult(instance, typeOperand(first.type));
  return setResult(
    instance,
    { kind: 'type', type: first.type, descriptor: () => placeholder(described) },
    lower(described),
  );
}

function complete(home: Context, instance: Instance, { cx, operand, span }: PendingResult, result: Operand): void {
  const { decl } = instance.routine;
  const emit = (value: ir.Expr | undefined): void => {
    // The value is stored before the destructors run.
    const held = value && b.use(declare(cx, 'result', value.type, value));
    cx.out.push(decl.form === 'iter' && held ? { kind: 'yield', value: held } : { kind: 'return', value: held });
  };
  if (operand.kind === 'type') {
    const { descriptor } = packed(cx, operand, span);
    return emit(descriptor && own(cx, descriptor(cx), span).expr);
  }
  const expected = result as Value;
  if (expected.type === VOID || expected.constant !== undefined) return emit(undefined);
  if (instance.sharesDomain) {
    if (ownedType(cx, operand.type, span) !== expected.type)
      fail(span, 'the domains that a routine returns must have one type');
    return emit(shareDomain(cx, operand, span).expr);
  }
  if (instance.returnsView) {
    if (operand.type !== expected.type) fail(span, 'the views that a routine returns must have one type');
    if (!tryMove(cx, operand)) retainViews(cx, operand, span);
    releaseArguments(cx, operand);
    return emit(operand.expr);
  }
  if (expected.access !== 'rvalue') return emit(addressOf(cx, checkedReference(instance, operand, expected, span)));
  const takesIndices = operand.type.kind === 'lazy' && decl.returnType && isCompleteArrayType(decl.returnType);
  const converts =
    takesIndices || (isHandle(expected.type) && decl.returnType && ownedType(cx, operand.type, span) !== expected.type);
  const declared = converts
    ? evaluateType({ ...home, out: cx.out }, decl.returnType as ast.Expression)
    : typeOperand(expected.type);
  const bits = initialValue(cx, declared, operand, span);
  const { returnType } = decl;
  if (converts || !returnType || (!isHandle(bits.type) && !hasRunTimePart(cx, bits.type, span))) return emit(bits.expr);
  const signature = { ...home, out: cx.out };
  const held = rvalue(bits.type, b.use(declare(cx, 'array', bits.expr.type, bits.expr)));
  const adopts = !instance.routine.library && isCompleteType(returnType) && !isOverRanges(returnType);
  const whole = adopts ? evaluate(signature, returnType) : undefined;
  if (whole?.kind !== 'type' || whole.type !== held.type) {
    checkFormalDomain(signature, returnType, held, span);
    return emit(held.expr);
  }
  if (returnType.kind === 'loopExpression' && whole.descriptor && cx.options.checks.bounds)
    callLibrary(cx, 'chpl_checkResult', [held, whole.descriptor(cx)], span);
  return emit(conform(cx, whole, held, span).expr);
}

/** A result must have these very indices already, and there is no domain for it to follow. */
function isOverRanges(type: ast.Expression): boolean {
  if (type.kind !== 'loopExpression' || type.body?.kind === 'loopExpression') return false;
  return type.iterand?.kind === 'range' || type.iterand?.kind === 'domain';
}

function checkedReference({ routine }: Instance, operand: Value, expected: Value, span: Span): Value {
  const verb = routine.decl.form === 'iter' ? 'yield' : 'return';
  const value = referred(operand, expected.access);
  if (!instantiates(value.type, expected.type)) {
    fail(span, `cannot ${verb} a reference to a '${typeName(value.type)}' as one to a '${typeName(expected.type)}'`);
  }
  if (expected.access === 'mutable' && value.access === 'const')
    fail(span, `cannot ${verb} a 'ref' to a constant`, { help: "use 'const ref'" });
  if (verb === 'yield' && (value.access !== 'rvalue' || expected.access === 'const')) return value;
  if (value.access === 'rvalue' || value.temporary) fail(span, `cannot ${verb} a reference to a temporary value`);
  if (value.root?.cleanup && value.root.frame.instance?.routine === routine && !routine.library) {
    fail(span, `cannot return a reference to '${value.root.name}', which ends with '${routine.name}'`);
  }
  return value;
}
