/** Declarations of variables, references, params and type aliases. */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { staticAttribute } from '../../names/attributes';
import { completeDeclarators, isNoinit } from '../../names/declarators';
import type { Sym } from '../../names/scopes';
import type * as ast from '../../syntax/ast';
import { FOLLOWS_CONSTNESS } from '../../syntax/build';
import { isClassic } from '../../syntax/edition';
import { foreignOf } from '../../types/layout/foreign';
import { lower } from '../../types/layout/lower';
import {
  elementsOf,
  expectValue,
  named,
  type Operand,
  place,
  rvalue,
  type TypeOperand,
  typeOperand,
  type Value,
  type Variable,
} from '../../types/operand';
import { instantiateFor, instantiates, isSubtype } from '../../types/relations';
import { typeName } from '../../types/spelling';
import { type Context, collect, dryRun } from '../../types/state/context';
import { holdsSync } from '../../types/traits';
import { isHandle, type Named, NIL, type Type, WIDE_ADDRESS } from '../../types/types';
import { tryMethod } from '../calls/call';
import { bindQueries, completedArrayType, handleAccepts, isPattern } from '../calls/patterns';
import { evaluate, evaluateType, namedType } from '../expressions/evaluate';
import { destructure, hasMember } from '../expressions/names';
import { configuredValue } from '../program/globals';
import { mutate } from '../values/assignment';
import { liveFlag } from '../values/cleanups';
import { convert } from '../values/conversion';
import { declare, pin, snapshot } from '../values/emit';
import { defaultValue, initialValue, unsetValue } from '../values/initialization';
import { destroy, own, scheduleDestroy } from '../values/lifetime';
import { isLoose, packed, unpacked } from '../values/run-time-types';
import { noteKnownValues } from './known-values';
import { awaitInitialization, type Position } from './split-init';
import { declareStatics } from './statics';
import { type Mark, mark, sortTemporaries } from './temporaries';

export function variablesNode(storage: ast.Storage, declarators: readonly ast.Declarator[], span: Span): ast.Variables {
  const modifiers = { visibility: undefined, linkage: undefined, linkName: undefined, pragmas: [], attributes: [] };
  return { kind: 'variables', storage, config: false, declarators, span, ...modifiers };
}

export const isGlobal = (cx: Context): boolean => cx.scope === cx.scope.module.scope;

export function symbolOf(cx: Context, { name, span }: Named): Sym {
  return cx.scope.declared(name).find(({ kind }) => kind === 'variable') ?? cx.scope.lookup(name, span)[0];
}

export function declareVariables(cx: Context, statement: ast.Variables, position?: Position): void {
  const { storage } = statement;
  const attribute = cx.frame.instance && storage !== 'param' && storage !== 'type' && staticAttribute(statement);
  if (attribute) {
    declareStatics(cx, statement, attribute);
    return;
  }
  let start = mark(cx);
  let types: Type[] = [];
  const define = (name: Named, operand: Operand): void => {
    cx.compilation.meanings.set(symbolOf(cx, name), operand);
    types.push(operand.type);
  };
  let awaited = false;
  const endDeclarators = (): void => {
    // A variable that awaits its value still needs the temporaries of its type.
    if (position && !awaited && (storage === 'var' || storage === 'const'))
      endTemporaries(cx, start, types, statement.span);
    [start, types, awaited] = [mark(cx), [], false];
  };
  const isMember = (name: string): boolean => Boolean(cx.self && hasMember(cx, cx.self.operand, name));
  let previous: { node: ast.Declarator; declared?: TypeOperand; init?: Operand } | undefined;
  for (const node of completeDeclarators(statement.declarators)) {
    const { pattern, span } = node;
    // Declarators that share expressions evaluate them once; each variable is a copy of the one before.
    const shared =
      previous && previous.node.type === node.type && previous.node.init === node.init ? previous : undefined;
    if (!shared) endDeclarators();
    const declared = shared ? shared.declared : node.type && evaluateType(cx, node.type);
    const unset = isNoinit(node.init);
    if (unset && (!declared || !isHandle(declared.type) || storage !== 'var'))
      fail(span, "'noinit' is only for an array 'var' with a declared type");
    const initial = (at: Context): Operand | undefined => {
      const setting =
        statement.config && pattern.kind === 'identifier'
          ? cx.compilation.setting(pattern.name, cx.scope.module, statement.visibility === 'private')
          : undefined;
      const expression = setting ?? (unset ? undefined : node.init);
      return shared?.init && !statement.config ? shared.init : expression && evaluate(at, expression);
    };
    previous = { node, declared };
    if (pattern.kind === 'tuplePattern') {
      const init = initial(cx);
      declareTuple(cx, pattern, storage, declared, init, define);
      if (init?.kind === 'value') previous.init = named(init);
    } else if (statement.linkage === 'extern' && !node.init) {
      define(pattern, externalVariable(cx, statement, pattern, declared));
    } else if (statement.config && (storage === 'var' || storage === 'const')) {
      const value = configuredValue(cx, pattern, statement.visibility === 'private', declared, initial);
      define(pattern, storeVariable(cx, pattern, value, storage));
    } else if (statement.pragmas.includes('per locale') && declared) {
      define(
        pattern,
        place(declared.type, b.use({ name: pattern.name, type: lower(declared.type), global: 'perLocale' }), 'mutable'),
      );
    } else if (unset && declared) {
      const operand = storeVariable(cx, pattern, unsetValue(cx, declared, span), 'var');
      define(pattern, operand);
      noteKnownValues(cx, statement, node, operand, undefined, isMember);
    } else {
      const init = initial(cx);
      if (!init && awaitInitialization(cx, pattern, storage, declared, position)) {
        awaited = true;
        continue;
      }
      if (init && node.type?.kind === 'loopExpression' && !declared?.descriptor) checkPattern(cx, node.type, init);
      const stored = storage === 'var' || storage === 'const';
      const open = stored && !declared?.descriptor && init?.kind === 'value' && isHandle(init.type);
      const completed = open && node.type?.kind === 'loopExpression' && completedArrayType(cx, node.type, init);
      const given = storage === 'ref' ? unshadowed(node.init, init) : init;
      const operand = declareOne(cx, pattern, storageFor(statement, node, given), completed || declared, given, span);
      define(pattern, operand);
      noteKnownValues(cx, statement, node, operand, init, isMember);
      const reusable = init?.kind === 'type' || init?.constant !== undefined || init?.type === NIL;
      previous.init = init && (reusable ? init : operand.kind === 'value' ? named(operand) : operand);
    }
  }
  endDeclarators();
}

/** A `ref` to an element of a constant, or to a field of a constant formal, may be declared, and is itself constant. */
function storageFor({ storage, pragmas }: ast.Variables, node: ast.Declarator, init: Operand | undefined): ast.Storage {
  if (storage !== 'ref' || init?.kind !== 'value' || init.access === 'mutable') return storage;
  const isField = node.init?.kind === 'dot' && (isHandle(init.type) || init.root?.role === 'formal');
  const isPart = (node.init?.kind === 'call' || isField) && init.access === 'const' && init.root && !init.asMutable;
  return isPart || pragmas.includes(FOLLOWS_CONSTNESS) ? 'const ref' : storage;
}

/** A task's view of an outer variable is constant, but not once an `if` expression has chosen it. Programs rely on that. */
function unshadowed(node: ast.Expression | undefined, init: Operand | undefined): Operand | undefined {
  const chosen =
    node?.kind === 'ifExpression' && [node.whenTrue, node.whenFalse].every((x) => x?.kind === 'identifier');
  return chosen && init?.kind === 'value' && init.root?.role === 'shadow' ? { ...init, access: 'mutable' } : init;
}

export function checkPattern(cx: Context, type: ast.Expression, init: Operand): void {
  if (isPattern(type) && isHandle(init.type) && !bindQueries(dryRun(cx), type, init)) {
    fail(type.span, `the initial value, a '${typeName(init.type)}', does not have this type`);
  }
}

function externalVariable(
  cx: Context,
  statement: ast.Variables,
  { name, span }: Named,
  declared: TypeOperand | undefined,
): Operand {
  const { compilation } = cx;
  if (statement.storage === 'type')
    return typeOperand(foreignOf(compilation).opaqueType(cx, statement, { name, span }));
  if (!declared) fail(span, `the extern variable '${name}' needs a type`);
  const cName = compilation.linkName(statement, name, cx.scope);
  return foreignOf(compilation).variable(cx, cName, declared.type, statement.storage !== 'var', span);
}

export function declareOne(
  cx: Context,
  name: Named,
  storage: ast.Storage,
  declared: TypeOperand | undefined,
  init: Operand | undefined,
  span: Span,
): Operand {
  if (storage === 'type' && declared && init && !isSubtype(init.type, declared.type))
    cx.compilation.warn(
      span,
      `'${typeName(init.type)}' is not a '${typeName(declared.type)}', as '${name.name}' is declared`,
    );
  if (storage === 'type') return typeAlias(cx, name, init && namedType(init), span);
  if (init?.kind === 'type') {
    fail(span, `'${name.name}' is initialized with the type '${typeName(init.type)}', not a value`, {
      help: `to name the type write 'type ${name.name} = ...'; to declare a variable of it, '${name.name}: ...'`,
    });
  }
  if (!init && (!declared || storage.endsWith('ref')))
    fail(span, `'${name.name}' needs ${declared ? '' : 'a type or '}an initial value`);
  if (storage === 'param') return paramValue(cx, name, declared, init, span);
  if (storage.endsWith('ref')) return reference(cx, name, storage === 'ref', declared, init as Value, span);
  return storeVariable(cx, name, firstValue(cx, declared, init, span), storage);
}

export function firstValue(cx: Context, declared: TypeOperand | undefined, init: Value | undefined, span: Span): Value {
  if (!init) return defaultValue(cx, declared as TypeOperand, span);
  if (!declared && init.type === NIL)
    fail(span, 'a type cannot be inferred from nil', { help: "declare a nilable class type, such as 'owned C?'" });
  return initialValue(cx, declared, init, span);
}

function typeAlias(cx: Context, { name }: Named, init: Operand | undefined, span: Span): Operand {
  if (init?.kind !== 'type')
    fail(span, init ? `'${name}' must name a type, not a value` : `the type alias '${name}' needs a type`);
  const whole = packed(cx, init, span);
  if (!whole.descriptor) return init;
  const descriptor = named(storeVariable(cx, { name, span }, own(cx, whole.descriptor(cx), span), 'const'));
  return unpacked(cx, { ...whole, descriptor: () => descriptor }, span, isLoose(init));
}

function paramValue(
  cx: Context,
  { name }: Named,
  declared: TypeOperand | undefined,
  init: Value | undefined,
  span: Span,
): Value {
  const value = init ?? cx.compilation.defaultParam((declared as TypeOperand).type, span);
  const converted = declared
    ? convert(cx, value, instantiateFor(declared.type, value.type) ?? declared.type, span)
    : value;
  if (converted.constant !== undefined) return converted;
  return fail(span, `the value of the param '${name}' is not known at compile time`, { help: "use 'const'" });
}

function reference(
  cx: Context,
  { name }: Named,
  writable: boolean,
  declared: TypeOperand | undefined,
  init: Value,
  span: Span,
): Value {
  if (declared && !isHandle(declared.type) && !instantiates(init.type, declared.type)) {
    fail(span, `a reference to a '${typeName(declared.type)}' cannot refer to a '${typeName(init.type)}'`);
  }
  const fits = (to: Type): boolean => instantiates(init.type, to) || handleAccepts(cx, to, init.type, { span });
  if (declared && !span.file.library && !fits(declared.type))
    cx.compilation.warn(span, `'${name}' refers to a '${typeName(init.type)}', not a '${typeName(declared.type)}'`);
  const { root } = init;
  const modified = root?.modified;
  // A temporary record lives as long as the reference, and may be changed through it.
  const lasting = init.asMutable || (!init.temporary && !init.parts);
  const changes = writable && lasting && !init.isObjectConstant;
  const target = changes ? mutate(init, span, "make a 'ref' to") : (init.asReference?.() ?? init);
  if (root) root.modified = modified;
  if (target.parts && writable) return named(target);
  const access = writable && target.access !== 'const' ? 'mutable' : 'const';
  const pinned = pin(cx, target, name);
  const mayTravel = isHandle(pinned.type) && cx.compilation.graph.distributed && !span.file.library;
  const handle = mayTravel ? travelling(cx, { name, span }, pinned) : undefined;
  if (handle) return place(pinned.type, handle, access, target.root);
  if (!isGlobal(cx) || (pinned.expr.kind === 'var' && pinned.expr.variable.global))
    return place(pinned.type, pinned.expr, access, target.root);
  const pointer = storeVariable(cx, { name, span }, rvalue(WIDE_ADDRESS, b.address(pinned.expr)), 'const');
  return place(pinned.type, b.deref(pointer.expr, pinned.expr.type), access, target.root);
}

/**
 * The handle that a `ref` names, such that it reaches other locales as a variable's or a formal's does. A `local`
 * statement counts on that. Undefined if a module's `ref` names a field or an element, which stays where it is.
 */
function travelling(cx: Context, name: Named, handle: Value): ir.Expr | undefined {
  const { expr } = handle;
  if (expr.kind !== 'var') {
    if (isGlobal(cx)) return undefined;
    const pointer = snapshot(cx, b.address(expr), name.name);
    if (pointer.kind === 'var') pointer.variable.forwardableTarget = expr.type;
    return b.deref(pointer, expr.type);
  }
  if (expr.variable.span || expr.variable.global) return undefined;
  expr.variable.forwardable = true;
  if (!isGlobal(cx)) return expr;
  const copy = allocateVariable(cx, name, handle.type, 'const');
  if (copy.expr.kind === 'var') copy.expr.variable.borrows = true;
  fillVariable(cx, copy, handle, name.span);
  return copy.expr;
}

/** The storage of a variable, without a value. */
export function allocateVariable(cx: Context, { name, span }: Named, type: Value['type'], storage: ast.Storage): Value {
  const steady = isHandle(type) || (storage !== 'var' && !holdsSync(type));
  const variable: ir.Var = { name, type: lower(type), span, forwardable: steady };
  if (isGlobal(cx)) variable.global = steady ? 'replicated' : 'home';
  else cx.out.push({ kind: 'declare', variable });
  const root: Variable = { name, span, frame: cx.frame, role: 'variable', isMutable: storage === 'var' };
  return { ...place(type, b.use(variable), storage === 'var' ? 'mutable' : 'const', root), whole: true };
}

export function fillVariable(cx: Context, target: Value, bits: Value, span: Span): void {
  cx.out.push({ kind: 'assign', target: target.expr, value: bits.expr, span });
  if (target.expr.kind === 'var' && target.expr.variable.global === 'replicated' && cx.compilation.graph.distributed) {
    cx.out.push({ kind: 'intrinsic', name: 'broadcast', args: [b.address(target.expr)], span });
  }
}

/** A variable that holds `bits` and destroys them when its scope ends. */
export function storeVariable(cx: Context, name: Named, bits: Value, storage: ast.Storage): Value {
  const value = allocateVariable(cx, name, bits.type, storage);
  fillVariable(cx, value, bits, name.span);
  const isConstant = storage === 'const' && isGlobal(cx) && !name.span.file.library;
  if (isConstant && isHandle(value.type)) tryMethod(cx, value, '_fix', [], name.span, true);
  // A library's globals outlive its initialization.
  if (isGlobal(cx) && cx.options.library) return value;
  const cleanup = scheduleDestroy(cx, value, name.span);
  if (value.root && !isGlobal(cx)) value.root.cleanup = cleanup;
  return value;
}

function declareTuple(
  cx: Context,
  pattern: ast.TuplePattern,
  storage: ast.Storage,
  declared: TypeOperand | undefined,
  init: Operand | undefined,
  define: (name: Named, operand: Operand) => void,
): void {
  const { span } = pattern;
  if (!init && !declared) fail(span, 'these variables need a type or an initial value');
  if (init && (storage !== 'var' && storage !== 'const' ? true : init.parts && !declared)) {
    const types = new Map<Named, TypeOperand>();
    if (declared?.type.kind === 'tuple')
      destructure(pattern, declared, (name, type) => types.set(name, type as TypeOperand));
    destructure(pattern, init, (name, part) => {
      const type = types.get(name);
      if (type && storage !== 'param' && !isHandle(type.type) && !instantiates(part.type, type.type))
        cx.compilation.warn(
          span,
          `'${name.name}' stands for a '${typeName(part.type)}', not a '${typeName(type.type)}'`,
        );
      define(name, declareOne(cx, name, storage, storage === 'param' ? type : undefined, part, span));
    });
    return;
  }
  // The whole tuple is made once; each variable then takes over the bits of its element.
  const bits = firstValue(cx, declared, init && expectValue(init, span), span);
  const whole = rvalue(bits.type, b.use(declare(cx, 'tuple', bits.expr.type, bits.expr)));
  destructure(pattern, whole, () => undefined);
  const take = (each: ast.Pattern, part: Value): void => {
    if (each.kind === 'tuplePattern')
      for (const [i, element] of elementsOf(part).entries()) take(each.elements[i], element as Value);
    else if (each.name === '_') scheduleDestroy(cx, part, span);
    else define(each, storeVariable(cx, each, part, storage));
  };
  take(pattern, whole);
}

/** Ends the temporaries made since a mark. The library and the classic edition keep theirs. */
export function endTemporaries(cx: Context, since: Mark, variables: readonly Type[], span: Span): void {
  if (span.file.library || isClassic(span)) return;
  for (const { value, cleanup } of sortTemporaries(cx, since, variables).spent.reverse()) {
    // Where an error may have left the statement early, the deferred destructor is still needed.
    const live = cleanup.exits === cx.frame.exits ? undefined : liveFlag(cx, cleanup, true);
    if (live) {
      const end = collect(cx, (inner) => destroy(inner, value, span));
      cx.out.push(b.when(live, end), b.assign(live, b.bool(false)));
    } else {
      cx.out.push({ kind: 'block', body: cleanup.defer.body });
      cleanup.defer.body = [];
    }
  }
}
