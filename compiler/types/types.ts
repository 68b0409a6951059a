/** Chapel's types. Every type is interned, so types are equal exactly when they are the same object. */

import type { Span } from '../diagnostics/span';
import type * as ir from '../ir/nodes';
import type { Aggregate } from './aggregates';
import type { Enumeration } from './enums';
import type { Lazy } from './lazy';

export type NumericKind = 'int' | 'uint' | 'real' | 'imag' | 'complex';
export type Manager = 'owned' | 'shared' | 'borrowed' | 'unmanaged' | 'any';
/** The built-in generic types; a numeric kind stands for all its widths, as in `int(?)`. */
export type Family = 'any' | 'integral' | 'numeric' | 'enum' | 'record' | 'union' | 'tuple' | 'lazy' | NumericKind;

export interface PlainType {
  readonly kind: 'void' | 'nothing' | 'nil' | 'bool';
  readonly id: number;
}

export interface NumericType {
  readonly kind: NumericKind;
  readonly id: number;
  readonly bits: number;
}

export interface AddressType {
  readonly kind: 'address';
  readonly id: number;
  readonly wide: boolean;
}

export interface EnumType {
  readonly kind: 'enum';
  readonly id: number;
  readonly of: Enumeration;
}

export interface TupleType {
  readonly kind: 'tuple';
  readonly id: number;
  readonly elements: readonly Type[];
}

export interface RecordType {
  readonly kind: 'record';
  readonly id: number;
  readonly of: Aggregate;
}

export interface ClassType {
  readonly kind: 'class';
  readonly id: number;
  /** Absent in `class`, `owned` and the like, which stand for any class. */
  readonly of: Aggregate | undefined;
  readonly manager: Manager;
  readonly nilable: boolean | 'any';
}

/** An iterator call, promoted call, loop expression or `zip` that no loop has consumed yet. */
export interface LazyType {
  readonly kind: 'lazy';
  readonly id: number;
  readonly of: Lazy;
  readonly storage: ir.StructType;
}

export interface FunctionFormal {
  readonly name: string;
  readonly intent: string;
  readonly type: Type;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly id: number;
  readonly formals: readonly FunctionFormal[];
  readonly result: Type;
  readonly throws: boolean;
  readonly returns: 'ref' | 'const ref' | undefined;
}

export interface FamilyType {
  readonly kind: 'family';
  readonly id: number;
  readonly family: Family;
}

export type Type =
  | PlainType
  | NumericType
  | AddressType
  | EnumType
  | TupleType
  | RecordType
  | ClassType
  | LazyType
  | FunctionType
  | FamilyType;

let lastId = 0;
/** A number that no other type, aggregate or cached list has: the currency of cache keys. */
export const freshId = (): number => ++lastId;

const interned = new Map<string, Type>();

function intern<T extends Type>(key: string, make: (id: number) => T): T {
  const known = interned.get(key);
  if (known) return known as T;
  const type = make(freshId());
  interned.set(key, type);
  return type;
}

/** Drops the types that mention one program's declarations, so that a process can compile many. */
export function forgetDeclaredTypes(): void {
  for (const [key, type] of interned) {
    if (type.kind === 'tuple' || type.kind === 'function' || (type.kind === 'class' && type.of)) interned.delete(key);
  }
}

const plain = (kind: PlainType['kind']): PlainType => ({ kind, id: freshId() });
export const VOID = plain('void');
export const NOTHING = plain('nothing');
export const NIL = plain('nil');
export const BOOL = plain('bool');
export const ADDRESS: AddressType = { kind: 'address', id: freshId(), wide: false };
export const WIDE_ADDRESS: AddressType = { kind: 'address', id: freshId(), wide: true };

export const numeric = (kind: NumericKind, bits: number): NumericType =>
  intern(kind + bits, (id) => ({ kind, id, bits }));
export const INT = numeric('int', 64);
export const UINT = numeric('uint', 64);
export const REAL = numeric('real', 64);
export const IMAG = numeric('imag', 64);
export const COMPLEX = numeric('complex', 128);

export const WIDTHS: Readonly<Record<NumericKind, readonly number[]>> = {
  int: [8, 16, 32, 64],
  uint: [8, 16, 32, 64],
  real: [32, 64],
  imag: [32, 64],
  complex: [64, 128],
};

export const family = (name: Family): FamilyType => intern(`?${name}`, (id) => ({ kind: 'family', id, family: name }));
export const ANY = family('any');

export function tupleOf(elements: readonly Type[]): TupleType {
  return intern(`(${elements.map((element) => element.id)}`, (id) => ({ kind: 'tuple', id, elements }));
}

export function classOf(of: Aggregate | undefined, manager: Manager, nilable: boolean | 'any'): ClassType {
  return intern(`${of?.id}${manager}${nilable}`, (id) => ({ kind: 'class', id, of, manager, nilable }));
}

export function functionOf(
  formals: readonly FunctionFormal[],
  result: Type,
  throws: boolean,
  returns?: FunctionType['returns'],
): FunctionType {
  const key = `proc${formals.map((formal) => formal.intent + formal.name + formal.type.id)}:${result.id}${throws}${returns}`;
  return intern(key, (id) => ({ kind: 'function', id, formals, result, throws, returns }));
}

export const withNilable = (type: ClassType, nilable: boolean): ClassType => classOf(type.of, type.manager, nilable);

export const isNumeric = (type: Type): type is NumericType => 'bits' in type;
export const isIntegral = (type: Type): type is NumericType & { kind: 'int' | 'uint' } =>
  type.kind === 'int' || type.kind === 'uint';
export const isScalar = (type: Type): boolean => type === BOOL || isNumeric(type);
export const isManaged = (type: Type): type is ClassType & { manager: 'owned' | 'shared' } =>
  type.kind === 'class' && (type.manager === 'owned' || type.manager === 'shared');
export const isHomogeneous = (type: TupleType): boolean => type.elements.every((each) => each === type.elements[0]);

/** The width of a number's components. */
export const componentBits = (type: NumericType): number => (type.kind === 'complex' ? type.bits / 2 : type.bits);

export const aggregateOf = (type: Type): Aggregate | undefined =>
  type.kind === 'record' || type.kind === 'class' ? type.of : undefined;

export const hasPragma = (type: Type, pragma: string): boolean =>
  type.kind === 'record' && type.of.definition.pragmas.includes(pragma);

/** Arrays and domains. */
export const isHandle = (type: Type): type is RecordType & { readonly handle: true } => hasPragma(type, 'handle');

export function isGeneric(type: Type): boolean {
  switch (type.kind) {
    case 'family':
      return true;
    case 'tuple':
      return type.elements.some(isGeneric);
    case 'record':
      return type.of.generic;
    case 'class':
      return !type.of || type.manager === 'any' || type.nilable === 'any' || type.of.generic;
    default:
      return false;
  }
}

/** A named place in the source, for messages. */
export interface Named {
  readonly name: string;
  readonly span: Span;
}

/** A scalar, or a tuple of nothing else. It is copied whole, however many elements it has. */
export const isFlat = (type: Type): boolean => (type.kind === 'tuple' ? type.elements.every(isFlat) : isScalar(type));
