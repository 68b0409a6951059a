/** A routine instantiated for one set of argument types: its signature, and what is known of its result. */

import type { CompileError } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import type * as ir from '../../ir/nodes';
import type { RoutineSym } from '../../names/scopes';
import type * as ast from '../../syntax/ast';
import type { Operand, Variable } from '../operand';
import type { CallSite, Context } from '../state/context';
import { passesByValue } from '../traits';
import { hasPragma, type Type } from '../types';
import type { Formal, Routine } from './routine';

/** `maybe ref` is the default for arrays and for a record's `this`: `ref` if the body modifies it. */
export type Mode = 'static' | 'const' | 'const ref' | 'ref' | 'maybe ref' | 'in' | 'const in' | 'out' | 'inout';

export interface Parameter {
  readonly formal: Formal;
  template: Operand;
  readonly mode: Mode;
  /** How the value, or a type's descriptor, is passed. */
  readonly by: 'nothing' | 'value' | 'pointer' | 'parts';
  variable?: Variable;
}

export interface Instance {
  readonly id: number;
  readonly routine: Routine;
  readonly parameters: readonly Parameter[];
  readonly fn: ir.Fn;
  /** Its last parameter is where it stores an error. */
  readonly throws: boolean;
  readonly site: CallSite;
  state: 'new' | 'active' | 'done' | CompileError;
  /** What a call gives, or an iterator yields: a type, a param, or a stand-in whose `access` tells a reference. */
  result?: Operand;
  /** The first `return` or `yield`, which gives a recursive call its type. */
  firstResult?: PendingResult;
  /** The array or domain type that it is declared to return, which a recursive call before any `return` assumes. */
  declaredHandle?: Type;
  /** A recursive call has relied on `result`. */
  resultUsed?: boolean;
  /** The result refers into the receiver, so it is constant when the receiver is. */
  aliasesReceiver?: boolean;
  /** The result is a view that was not copied. */
  returnsView?: boolean;
  /** It returns a domain by `const ref`, and does so by a handle of its own to that very domain. */
  sharesDomain?: boolean;
  /** The result may point into the memory of an argument, whatever its type says. */
  lends?: boolean;
  borrowings?: Map<RoutineSym, Borrowing>;
}

export function modeOf(intent: ast.Intent | undefined, type: Type, receiver = false): Mode {
  if (intent === 'type' || intent === 'param') return 'static';
  if (receiver && type.kind === 'class' && type.manager === 'borrowed') return 'const';
  if (intent && intent !== 'const') return intent;
  if (intent === 'const') return passesByValue(type) ? 'const' : 'const ref';
  if (holdsReferences(type) || (receiver && !passesByValue(type))) return 'maybe ref';
  return passesByValue(type) && !(receiver && type.kind === 'tuple') ? 'const' : receiver ? 'maybe ref' : 'const ref';
}

const holdsReferences = (type: Type): boolean =>
  type.kind === 'tuple' ? type.elements.some(holdsReferences) : hasPragma(type, 'ref intent');

export const isByValue = (mode: Mode): boolean => mode === 'const' || mode === 'in' || mode === 'const in';

export interface PendingResult {
  /** Emits where the statement stands. */
  readonly cx: Context;
  readonly operand: Operand;
  readonly span: Span;
}

/** A routine that an instance reached through its callers' scopes. */
export interface Borrowing {
  readonly name: string;
  readonly method: boolean;
  readonly sym: RoutineSym;
}
