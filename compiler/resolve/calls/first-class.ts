/** Procedures as values. They capture nothing, so a value is the address of a function. */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import { isInEdition } from '../../names/attributes';
import type { Sym } from '../../names/scopes';
import type * as ast from '../../syntax/ast';
import { heldDomainsOf } from '../../types/facts/held-domains';
import { isDomain, noteResult, viewFactsOf } from '../../types/facts/views';
import { lower } from '../../types/layout/lower';
import {
  expectValue,
  NO_VALUE,
  named,
  type Operand,
  place,
  placeholder,
  rvalue,
  typeOperand,
  type Value,
} from '../../types/operand';
import { type Instance, isByValue, modeOf } from '../../types/routines/instance';
import { isMatch } from '../../types/routines/match';
import { Routine, routineOf } from '../../types/routines/routine';
import { typeName } from '../../types/spelling';
import { type Context, dryRun, reserve } from '../../types/state/context';
import { type FunctionFormal, type FunctionType, functionOf, isGeneric, VOID } from '../../types/types';
import { evaluate, evaluateType } from '../expressions/evaluate';
import { checkError, errorSlot } from '../statements/errors';
import { converts } from '../values/conversion';
import { addressOf, declare, failWhen, snapshot } from '../values/emit';
import { temporary } from '../values/lifetime';
import type { Argument } from './arguments';
import { instantiate, resolveBody } from './instantiate';
import { pass } from './invoke';
import { match } from './match';
import { procedureNamesOf } from './procedure-names';
import { promote, promotionType } from './promotion';
import { isReferential, packReferences } from './referential';

function formalsOf(cx: Context, routine: Routine, use?: Span): FunctionFormal[] {
  const inner = dryRun(cx.compilation.contextFor(routine.scope));
  return routine.formals.map(({ name, intent, type, defaultValue, variadic, pattern, span }) => {
    const declared = type ? evaluateType(inner, type).type : defaultValue && evaluate(inner, defaultValue).type;
    if (!declared || isGeneric(declared) || variadic || intent === 'type' || intent === 'param') {
      fail(
        use ?? span,
        `the formal '${name}' makes '${routine.name || 'this procedure'}' generic, so it cannot be used as a value`,
      );
    }
    const shown = intent === 'const' && modeOf(intent, declared) === modeOf(undefined, declared) ? undefined : intent;
    return {
      name: pattern?.kind === 'identifier' && pattern.name === '_' ? '' : name,
      intent: shown ?? '',
      type: declared,
    };
  });
}

/** The one instance of a routine that is not generic. */
export function concreteInstance(cx: Context, routine: Routine, span: Span): Instance {
  const args = formalsOf(cx, routine, span).map(({ type }) => ({ operand: placeholder(type) }));
  const found = match(cx, routine, args, false, span);
  if (!isMatch(found)) fail(span, `'${routine.name}' cannot be used here: ${found.reason()}`);
  const instance = instantiate(cx, found, span);
  resolveBody(cx, instance, span);
  return instance;
}

function valueOfRoutine(cx: Context, routine: Routine, span: Span): Value {
  if (routine.decl.form !== 'proc' || routine.isMethod)
    fail(span, `'${routine.name}' is not a procedure that can be a value`);
  const instance = concreteInstance(cx, routine, span);
  const result = instance.result as Operand;
  if (result.kind !== 'value' || result.constant !== undefined) {
    fail(span, `'${routine.name}' returns a type or a param, so it cannot be used as a value`);
  }
  const returns = result.access === 'rvalue' ? undefined : result.access === 'const' ? 'const ref' : 'ref';
  const type = functionOf(formalsOf(cx, routine), result.type, instance.throws, returns);
  noteResult(instance);
  if (instance.throws) viewFactsOf(cx.compilation).throwingValues.add(instance.fn);
  procedureNamesOf(cx.compilation).add(instance.fn, cx.compilation.text(`${routine.name || 'anonymous'}()`, span).expr);
  return rvalue(type, { kind: 'function', type: b.RAW, fn: instance.fn });
}

export function routineValue(cx: Context, syms: readonly Sym[], span: Span): Value {
  const current = syms.filter((each) => each.kind !== 'routine' || isInEdition(each.decl, cx.options.preview));
  const [sym] = current;
  if (!sym) fail(span, `'${syms[0].name}' is not in this edition`);
  if (current.length > 1 || sym.kind !== 'routine')
    fail(span, `'${sym.name}' is overloaded, so it cannot be used as a value`);
  return valueOfRoutine(cx, routineOf(cx.compilation, sym), span);
}

/** An anonymous procedure, or without a body, a procedure type. */
export function lambdaValue(cx: Context, decl: ast.Routine): Operand {
  const routine = new Routine(cx.compilation, decl, cx.scope);
  if (decl.body) return valueOfRoutine(cx, routine, decl.span);
  const result = decl.returnType ? evaluateType(dryRun(cx), decl.returnType).type : VOID;
  const returns = decl.returnIntent === 'ref' || decl.returnIntent === 'const ref' ? decl.returnIntent : undefined;
  return typeOperand(functionOf(formalsOf(cx, routine), result, decl.throws, returns));
}

/** The older `func(argument types..., result type)`. */
export function funcType(operands: readonly Operand[], span: Span): Operand {
  if (operands.some(({ kind }) => kind !== 'type')) fail(span, "the arguments of 'func' must be types");
  const formals = operands.slice(0, -1).map(({ type }) => ({ name: '', intent: '', type }));
  return typeOperand(functionOf(formals, operands.at(-1)?.type ?? VOID, false));
}

/** `procedure: string` */
export function procedureName(cx: Context, procedure: Value, span: Span): Value {
  const unset = cx.compilation.text('nil', span);
  const result = b.use(declare(cx, 'name', unset.expr.type, unset.expr));
  const address = snapshot(cx, procedure.expr);
  procedureNamesOf(cx.compilation).lookUp(reserve(cx), address, result);
  return temporary(cx, unset.type, result, span);
}

export function callPointer(
  cx: Context,
  callee: Value,
  type: FunctionType,
  args: readonly Argument[],
  span: Span,
): Operand {
  if (args.length !== type.formals.length) {
    fail(span, `a '${typeName(type)}' takes ${type.formals.length} arguments, not ${args.length}`);
  }
  const sources = args.flatMap(({ name, operand }, i) => {
    const wanted = (type.formals.find((formal) => formal.name === name) ?? type.formals[i]).type;
    const promotes =
      operand.kind === 'value' && !converts(cx, operand, wanted, span) && promotionType(cx, operand, span);
    return promotes ? [i + 1] : [];
  });
  if (sources.length > 0) {
    const operands = [callee, ...args.map(({ operand }) => operand)];
    return promote(
      cx,
      { operands, sources, key: `pointer${args.map(({ name }) => name)}`, span },
      (inner, [each, ...items]) =>
        callPointer(
          inner,
          each as Value,
          type,
          items.map((operand, i) => ({ name: args[i].name, operand })),
          span,
        ),
    );
  }
  const unnamed = args.filter(({ name }) => !name);
  const sequels: ((cx: Context) => void)[] = [];
  const passed = type.formals.map((formal) => {
    const argument = args.find(({ name }) => name === formal.name) ?? unnamed.shift();
    if (!argument) fail(span, `no argument is given for the formal '${formal.name}'`);
    const mode = modeOf((formal.intent || undefined) as ast.Intent | undefined, formal.type);
    const passing = { mode, type: formal.type, action: `pass @ to the formal '${formal.name}'` };
    const value = pass(cx, passing, expectValue(argument.operand, span), sequels, span);
    if (isReferential((formal.intent || undefined) as ast.Intent | undefined, formal.type))
      return packReferences(cx, value);
    return isByValue(mode) ? value.expr : addressOf(cx, value);
  });
  if (cx.options.checks.nil) failWhen(cx, b.isNull(callee.expr), 'attempt to call a nil procedure', span);
  const error = type.throws ? errorSlot(cx) : undefined;
  if (error) passed.push(b.address(b.use(error)));
  const result =
    type.result === VOID ? undefined : b.use(declare(cx, 'result', type.returns ? b.WIDE : lower(type.result)));
  cx.out.push({ kind: 'callPointer', result, target: callee.expr, args: passed, span });
  if (error) checkError(cx, error, span);
  for (const sequel of sequels) sequel(cx);
  if (result && type.returns)
    return place(type.result, b.deref(result, lower(type.result)), type.returns === 'ref' ? 'mutable' : 'const');
  if (!result) return NO_VALUE;
  const value = temporary(cx, type.result, result, span);
  if (!isDomain(type.result)) return value;
  // The procedure may have shared its domain, which no variable may then take over.
  if (result.kind === 'var') heldDomainsOf(cx.compilation).add(result.variable);
  return named(value, 'const');
}
