/** Constructors for IR types and expressions. */
import type { Span } from '../diagnostics/span';
import type { BinaryOp, Expr, Fn, Label, Stmt, Type, Var } from './nodes';

export const VOID: Type = { kind: 'void' };
export const BOOL: Type = { kind: 'bool' };
export const RAW: Type = { kind: 'pointer', wide: false };
export const WIDE: Type = { kind: 'pointer', wide: true };

const integers = new Map<number, Type>();
export function intType(bits: number, signed: boolean): Type {
  const key = signed ? -bits : bits;
  const type = integers.get(key) ?? { kind: 'int', bits, signed };
  integers.set(key, type);
  return type;
}

export const I32 = intType(32, true);
export const I64 = intType(64, true);
export const U64 = intType(64, false);
export const F32: Type = { kind: 'float', bits: 32 };
export const F64: Type = { kind: 'float', bits: 64 };

export const int = (value: bigint | number, type: Type = I64): Expr => ({ kind: 'int', type, value: BigInt(value) });
export const bool = (value: boolean): Expr => int(value ? 1 : 0, BOOL);
export const float = (value: number, type: Type): Expr => ({ kind: 'float', type, value });
export const zero = (type: Type): Expr => ({ kind: 'zero', type });
export const bytes = (value: string, type: Type = RAW): Expr => ({ kind: 'bytes', type, value });
export const sizeOf = (of: Type): Expr => ({ kind: 'sizeOf', type: I64, of });
export const userLocation: Expr = { kind: 'userLocation', type: RAW };
export const use = (variable: Var): Expr => ({ kind: 'var', type: variable.type, variable });
export const aggregate = (type: Type, parts: readonly Expr[]): Expr => ({ kind: 'aggregate', type, parts });
export const not = (operand: Expr): Expr => ({ kind: 'unary', type: operand.type, op: 'not', operand });
export const negate = (operand: Expr): Expr => ({ kind: 'unary', type: operand.type, op: 'neg', operand });
export const localeOf = (operand: Expr): Expr => ({ kind: 'unary', type: I64, op: 'localeOf', operand });
export const declare = (variable: Var): Stmt => ({ kind: 'declare', variable });
export const leave = (label: Label): Stmt => ({ kind: 'break', label });

export function assign(target: Expr, value: Expr, span?: Span, unordered?: boolean): Stmt & { kind: 'assign' } {
  return { kind: 'assign', target, value, unordered, span };
}

/** Declares a variable with its first value. */
export const define = (variable: Var, value: Expr): Stmt[] => [declare(variable), assign(use(variable), value)];

/** A call of a C function whose signature is that of its operands. */
export function callC(cName: string, args: readonly Expr[], span: Span, result?: Expr): Stmt {
  const params = args.map(({ type }, i) => ({ name: `argument${i}`, type }));
  const fn: Fn = { name: cName, cName, params, result: result?.type ?? VOID, span };
  return { kind: 'call', fn, args, result, span };
}

/** The runtime's description of a type: its size, and where its wide pointers are. */
export const layoutFor = (of: Type): Expr => ({ kind: 'layoutOf', type: RAW, of });

/** The C string "file:line". */
export const locationOf = ({ file, line }: Span): Expr => bytes(Buffer.from(`${file.path}:${line}`).toString('latin1'));

export function deref(pointer: Expr, type: Type): Expr {
  return pointer.kind === 'address' && sameType(pointer.place.type, type)
    ? pointer.place
    : { kind: 'deref', type, pointer };
}

export function address(place: Expr): Expr {
  return place.kind === 'deref' && place.pointer.type === WIDE ? place.pointer : { kind: 'address', type: WIDE, place };
}

export function field(base: Expr, index: number): Expr {
  if (base.kind === 'aggregate') return base.parts[index];
  if (base.type.kind === 'array') return element(base, int(index));
  if (base.type.kind !== 'struct') throw new Error(`field of a ${base.type.kind}`);
  return { kind: 'field', type: base.type.fields[index].type, base, index };
}

export function element(base: Expr, index: Expr): Expr {
  if (base.type.kind !== 'array') throw new Error(`element of a ${base.type.kind}`);
  return { kind: 'element', type: base.type.element, base, index };
}

const comparisons: ReadonlySet<BinaryOp> = new Set(['eq', 'ne', 'lt', 'le', 'gt', 'ge']);

export function binary(op: BinaryOp, left: Expr, right: Expr, exact = false): Expr {
  return { kind: 'binary', type: comparisons.has(op) ? BOOL : left.type, op, left, right, exact };
}

export function convert(operand: Expr, type: Type): Expr {
  return operand.type === type ? operand : { kind: 'convert', type, operand };
}

export function select(condition: Expr, whenTrue: Expr, whenFalse: Expr): Expr {
  return { kind: 'select', type: whenTrue.type, condition, whenTrue, whenFalse };
}

export const isNull = (pointer: Expr): Expr => binary('eq', pointer, zero(pointer.type));
export const notNull = (pointer: Expr): Expr => binary('ne', pointer, zero(pointer.type));

export function when(condition: Expr, whenTrue: Stmt[], whenFalse: Stmt[] = [], span?: Span): Stmt & { kind: 'if' } {
  return { kind: 'if', condition, whenTrue, whenFalse, span };
}

export function isPlace(expr: Expr): boolean {
  const { kind } = expr;
  return kind === 'field' || kind === 'element' ? isPlace(expr.base) : kind === 'var' || kind === 'deref';
}

/** The variable or dereference that a place is part of. */
export function rootOf(place: Expr): Expr {
  const { kind } = place;
  return kind === 'field' || kind === 'element' ? rootOf(place.base) : place;
}

export const isAggregate = ({ kind }: Type): boolean => kind === 'struct' || kind === 'array';

export function partTypes(type: Type): readonly Type[] {
  if (type.kind === 'struct') return type.fields.map((each) => each.type);
  return type.kind === 'array' ? new Array<Type>(type.length).fill(type.element) : [];
}

export function sameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  return a.kind === 'array' && b.kind === 'array' && a.length === b.length && sameType(a.element, b.element);
}
