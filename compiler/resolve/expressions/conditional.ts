/** Expressions that evaluate only some of their operands: `if`, `&&` and `||`. */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import type * as ast from '../../syntax/ast';
import { isClassic } from '../../syntax/edition';
import { heldDomainsOf } from '../../types/facts/held-domains';
import { descriptorOfView, isDomain, viewFactsOf } from '../../types/facts/views';
import { lower } from '../../types/layout/lower';
import {
  boolParam,
  elementsOf,
  expectValue,
  NO_VALUE,
  named,
  type Operand,
  place,
  rvalue,
  type TypeOperand,
  typeOperand,
  type Value,
} from '../../types/operand';
import { ancestor } from '../../types/relations';
import { typeName } from '../../types/spelling';
import { type Context, into, reserve } from '../../types/state/context';
import { BOOL, classOf, isIntegral, isScalar, type Type, tupleOf, VOID } from '../../types/types';
import { promotionType } from '../calls/promotion';
import { tryMove } from '../values/cleanups';
import { converts, truth } from '../values/conversion';
import { addressOf, declare } from '../values/emit';
import { initialValue } from '../values/initialization';
import { own, ownedType, shareDomain, temporary } from '../values/lifetime';
import { hasRunTimePart, isDescribed, uniformDescriptor, unpacked } from '../values/run-time-types';
import { evaluate, evaluateValue } from './evaluate';
import { applyOperator } from './operators';

export function logical(cx: Context, node: ast.Binary): Operand {
  const { operator, span } = node;
  const left = evaluateValue(cx, node.left);
  if (promotionType(cx, left, span)) {
    if (!span.file.library && !isClassic(span))
      fail(span, `'${operator}' may skip its right side, so it cannot be promoted`, { help: `use '${operator[0]}'` });
    return applyOperator(cx, operator, [left, evaluate(cx, node.right)], span);
  }
  if (isIntegral(left.type) && !span.file.library && !isClassic(span))
    fail(span, `'${operator}' needs bools, not a '${typeName(left.type)}'`, { help: "compare it, as in 'x != 0'" });
  const decisive = operator === '||';
  const first = truth(cx, left, node.left.span);
  if (first.constant === decisive) return boolParam(decisive);
  const inner = first.constant === undefined ? into(cx, []) : cx;
  const right = evaluateValue(inner, node.right);
  if (promotionType(cx, right, span)) {
    if (inner !== cx) cx.out.push({ kind: 'seq', body: inner.out });
    return applyOperator(cx, operator, [first, right], span);
  }
  const second = truth(inner, right, node.right.span);
  if (inner === cx) return second;
  if (inner.out.length === 0 && isHarmless(second.expr))
    return rvalue(BOOL, b.binary(decisive ? 'or' : 'and', first.expr, second.expr));
  const result = b.use(declare(cx, 'condition', b.BOOL, first.expr));
  cx.out.push(b.when(decisive ? b.not(result) : result, [...inner.out, b.assign(result, second.expr)]));
  return rvalue(BOOL, result);
}

/** Safe and cheap to evaluate even when its value is not wanted. */
function isHarmless(expr: ir.Expr): boolean {
  switch (expr.kind) {
    case 'int':
    case 'float':
    case 'zero':
      return true;
    case 'var':
      return !expr.variable.global;
    case 'unary':
    case 'convert':
      return expr.operand.type.kind !== 'float' && isHarmless(expr.operand);
    case 'binary':
      return !['div', 'rem', 'shl', 'shr'].includes(expr.op) && isHarmless(expr.left) && isHarmless(expr.right);
    default:
      return false;
  }
}

/** The type that all these values convert to, as for the branches of an `if` or a routine's returns. */
export function commonType(cx: Context, values: readonly Value[], span: Span): Type | undefined {
  const types = values.map(({ type }) => ownedType(cx, type, span));
  const [first] = types;
  if (types.every((type) => type === first)) return first;
  const fits = (type: Type): boolean =>
    values.every((value, i) => types[i] === type || converts(cx, value, type, span));
  // A param adapts to the others, unless it is wider.
  const widest = types.find((type) =>
    values.every((value, i) => converts(cx, rvalue(types[i], value.expr), type, span)),
  );
  const found = types.filter((_, i) => values[i].constant === undefined).find(fits) ?? widest ?? types.find(fits);
  if (found) return found;
  if (
    first.kind === 'tuple' &&
    types.every((type) => type.kind === 'tuple' && type.elements.length === first.elements.length)
  ) {
    const columns = first.elements.map((_, i) =>
      commonType(
        cx,
        values.map((value) => elementsOf(value)[i] as Value),
        span,
      ),
    );
    return columns.every((column) => column !== undefined) ? tupleOf(columns) : undefined;
  }
  const classes = types.filter((type) => type.kind === 'class');
  const nilable = classes.length < types.length || classes.some((type) => type.nilable);
  let of = classes[0]?.of;
  while (of && !classes.every((type) => of && ancestor(type.of, of))) of = of.parent;
  const manager = classes.every((type) => type.manager === classes[0].manager) ? classes[0]?.manager : 'borrowed';
  return of && fits(classOf(of, manager, nilable)) ? classOf(of, manager, nilable) : undefined;
}

/** Two types with one static part may still differ at run time. */
function chosenType(cx: Context, condition: Value, branches: Context[], types: TypeOperand[], span: Span): TypeOperand {
  const [{ type }] = types;
  if (!types.some(isDescribed) || !hasRunTimePart(cx, type, span)) return typeOperand(type);
  const bits = branches.map((branch, i) => own(branch, uniformDescriptor(branch, types[i], span), span));
  const result = b.use(declare(cx, 'chosen', bits[0].expr.type));
  for (const [i, { out }] of branches.entries()) out.push(b.assign(result, bits[i].expr));
  cx.out.push(b.when(condition.expr, branches[0].out, branches[1].out));
  const descriptor = named(temporary(cx, bits[0].type, result, span), 'const');
  return unpacked(cx, { kind: 'type', type, descriptor: () => descriptor }, span, false);
}

const lasting = (value: Value): boolean => value.access !== 'rvalue' && b.isPlace(value.expr) && !value.temporary;

/**
 * A choice between scalars that are not both variables reads them into `result`. Returns the function that makes it a
 * choice between places after all, for a `const ref`. The branches must not have read their values yet.
 */
function referLater(cx: Context, branches: readonly Context[], values: readonly Value[], result: ir.Expr): () => Value {
  const [setUp, lengths, { type }] = [into(cx, reserve(cx)), branches.map(({ out }) => out.length), values[0]];
  let chosen: Value | undefined;
  return () => {
    if (chosen) return chosen;
    const pointer = b.use(declare(setUp, 'chosen', b.WIDE));
    for (const [i, branch] of branches.entries()) {
      branch.out.length = lengths[i];
      const value = values[i].asReference?.() ?? values[i];
      branch.out.push(b.assign(pointer, addressOf(branch, value)), b.assign(result, value.expr));
    }
    chosen = place(type, b.deref(pointer, result.type), 'const');
    return chosen;
  };
}

/** An `if` expression whose branches have been evaluated, and which is not yet emitted. */
interface Choice {
  readonly choice: ir.Stmt;
  readonly branches: readonly Context[];
  readonly values: readonly Value[];
  readonly span: Span;
}

export function conditional(cx: Context, node: ast.IfExpression): Operand {
  const { whenTrue, whenFalse, span } = node;
  if (!whenFalse) fail(span, "an 'if' expression needs an 'else', except directly inside a loop expression");
  const condition = truth(cx, evaluate(cx, node.condition), node.condition.span);
  if (condition.constant !== undefined) return evaluate(cx, condition.constant ? whenTrue : whenFalse);
  const branches = [into(cx, []), into(cx, [])];
  const operands = [evaluate(branches[0], whenTrue), evaluate(branches[1], whenFalse)];
  if (operands.every(({ kind, type }) => kind === 'type' && type === operands[0].type))
    return chosenType(cx, condition, branches, operands as TypeOperand[], span);
  if (operands.some(({ kind }) => kind === 'type')) fail(span, 'a choice between types needs a param condition');
  const values = operands.map((operand) => expectValue(operand, span));
  const choice: ir.Stmt = {
    kind: 'if',
    condition: condition.expr,
    whenTrue: branches[0].out,
    whenFalse: branches[1].out,
    span,
  };
  const [x, y] = values;
  if (x.type === VOID && y.type === VOID) {
    cx.out.push(choice);
    return NO_VALUE;
  }
  const hasTemporaries = branches.some(({ out }) => out.some(({ kind }) => kind === 'defer'));
  const worthReferring = !isScalar(x.type) || (x.access === 'mutable' && y.access === 'mutable');
  if (x.type === y.type && x.type.kind !== 'lazy' && values.every(lasting) && !hasTemporaries && worthReferring) {
    const pointer = b.use(declare(cx, 'chosen', b.WIDE));
    for (const [i, { out }] of branches.entries()) out.push(b.assign(pointer, b.address(values[i].expr)));
    cx.out.push(choice);
    const chosen = place(x.type, b.deref(pointer, lower(x.type)), x.access === y.access ? x.access : 'const');
    const asMutable = (): Value => {
      for (const { root } of values) if (root) root.modified = true;
      return chosen;
    };
    return { ...chosen, asMutable };
  }
  const pending = { choice, branches, values, span };
  const same = chooseView(cx, pending) ?? chooseDomain(cx, pending);
  if (same) return same;
  const type = commonType(
    cx,
    values.filter((value) => value.type !== VOID),
    span,
  );
  if (!type) fail(span, `the branches have unrelated types, '${typeName(x.type)}' and '${typeName(y.type)}'`);
  const result = b.use(declare(cx, 'chosen', lower(type)));
  const areScalars = x.type === y.type && isScalar(type) && !hasTemporaries && !span.file.library;
  const canRefer = areScalars && values.every((value) => lasting(value) || value.asReference);
  const asReference = canRefer ? referLater(cx, branches, values, result) : undefined;
  for (const [i, branch] of branches.entries()) {
    if (values[i].type === VOID) continue;
    const bits = initialValue(branch, typeOperand(type), { ...values[i], expiring: false }, span);
    branch.out.push(b.assign(result, bits.expr));
  }
  cx.out.push(choice);
  return { ...temporary(cx, type, result, span), asReference };
}

/**
 * An `if` expression between two views is a view too: it names the elements of the one that is chosen.
 * Emits `choice`, unless the values are not views of one layout into arrays that outlast their branches.
 */
function chooseView(cx: Context, { choice, branches, values, span }: Choice): Value | undefined {
  const { cleanups } = viewFactsOf(cx.compilation);
  const [x, y] = values;
  const layout = descriptorOfView(x.type);
  if (!layout || layout !== descriptorOfView(y.type) || values.some((value) => !value.temporary)) return undefined;
  const ends = (stmt: ir.Stmt): boolean =>
    stmt.kind === 'seq' ? stmt.body.some(ends) : stmt.kind === 'defer' && stmt.body.length > 0 && !cleanups.has(stmt);
  if (branches.some(({ out }) => out.some(ends))) return undefined;
  // The program is then resolved again with every view general.
  if (x.type !== y.type) fail(span, 'the views that an expression chooses between must have one form');
  const result = b.use(declare(cx, 'chosen', lower(x.type)));
  for (const [i, branch] of branches.entries()) {
    tryMove(branch, values[i]);
    branch.out.push(b.assign(result, values[i].expr));
  }
  cx.out.push(choice);
  const chosen = temporary(cx, x.type, result, span);
  if (chosen.temporary) cleanups.add(chosen.temporary.defer);
  if (values.some(({ access }) => access === 'const')) return { ...chosen, access: 'const' };
  const asMutable = (): Value => {
    for (const { root } of values) if (root) root.modified = true;
    return { ...chosen, access: 'mutable' };
  };
  return { ...chosen, access: 'mutable', asMutable };
}

/**
 * An `if` expression between a view's domain and another that already exists gives that very domain, and no copy.
 * Emits `choice`, unless one of them is new or their types differ.
 */
function chooseDomain(cx: Context, { choice, branches, values, span }: Choice): Value | undefined {
  const exists = (value: Value): boolean => isDomain(value.type) && (value.access === 'const' || lasting(value));
  if (!values.every(exists) || !values.some(({ access }) => access === 'const')) return undefined;
  const [type, other] = values.map((value) => ownedType(cx, value.type, span));
  if (type !== other) return undefined;
  const result = b.use(declare(cx, 'chosen', lower(type)));
  for (const [i, branch] of branches.entries()) {
    const bits = shareDomain(branch, values[i], span);
    branch.out.push(b.assign(result, bits.expr));
  }
  cx.out.push(choice);
  if (result.kind === 'var') heldDomainsOf(cx.compilation).add(result.variable);
  return named(temporary(cx, type, result, span), 'const');
}
