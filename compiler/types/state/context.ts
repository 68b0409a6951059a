/** Where resolution stands: the scope, the routine and the statement list that receives code. */

import type { Diagnostic } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import type * as ir from '../../ir/nodes';
import type { Scope } from '../../names/scopes';
import type { Switches } from '../../optimizations/switches';
import type * as ast from '../../syntax/ast';
import type { Measure } from '../layout/foreign';
import type { Operand } from '../operand';
import type { Instance, PendingResult } from '../routines/instance';
import type { Compilation } from './compilation';
import type { Observer } from './observer';

export interface Options {
  readonly optimizations: Switches;
  readonly checks: {
    readonly bounds: boolean;
    readonly nil: boolean;
    readonly division: boolean;
    readonly cast: boolean;
    readonly local: boolean;
    readonly union: boolean;
    readonly formalDomain: boolean;
  };
  /** Values for configs, given at compile time. */
  readonly settings: ReadonlyMap<string, ast.Expression>;
  readonly mainModule?: string;
  /** The program is a library for this language: it has no `main`. */
  readonly library?: 'c' | 'python';
  /** C files or objects are named on the command line. */
  readonly hasCFiles?: boolean;
  /** It is built for one locale only. */
  readonly local?: boolean;
  /** The preview edition of Chapel 2.x. */
  readonly preview?: boolean;
  readonly warnDeprecated: boolean;
  /** An attribute for another tool than these gets a warning, unless `warnUnknownTools` is false. */
  readonly attributeTools?: readonly string[];
  readonly warnUnknownTools?: boolean;
  /** Each of these refusals is made unless it is false. */
  readonly lifetimeChecking?: boolean;
  readonly staticNilChecking?: boolean;
  readonly overrideChecking?: boolean;
  /** Every module treats errors as a prototype module does. */
  readonly permitUnhandledErrors?: boolean;
  /** Raises the limit on how deeply a routine instantiates itself. */
  readonly instantiationDepth?: number;
  /** What `ChplConfig` says of this compile, by name. */
  readonly buildFacts?: Readonly<Record<string, (() => string) | undefined>>;
  /** Lays out an `extern` type as C does. */
  readonly measure?: Measure;
  readonly observer?: Observer;
  warn(diagnostic: Diagnostic): void;
  /** Called often, so that a long compile can show its progress. */
  tick?(): void;
}

/** One routine body, or the module-level code, under resolution. */
export interface Frame {
  readonly instance?: Instance;
  /** The `return`s or `yield`s seen so far; they are completed once the result type is known. */
  readonly results: PendingResult[];
  /** How many calls so far can leave their statement with an error. */
  exits?: number;
  /** How many calls so far gave a result that may point into the memory of an argument. */
  loans?: number;
  /** A routine's statements so far. */
  body?: readonly ir.Stmt[];
}

export interface Self {
  readonly operand: Operand;
  /** Names declared in scopes at least this deep hide the members of `this`. */
  readonly depth: number;
  /** In an initialiser: whether all the fields have values yet. */
  readonly construction?: { readonly complete: boolean };
}

/** A call that led here, and its own callers. Generic code also sees the routines visible at these points. */
export interface CallSite {
  readonly scope: Scope;
  readonly span: Span;
  readonly frame: Frame;
  readonly outer: CallSite | undefined;
}

/** What becomes of an error. */
export interface Handler {
  /** Nothing here catches errors: they end the program. */
  readonly halts?: boolean;
  /**
   * Emits code that takes over `error`, a non-nil owned `Error`, and does not continue.
   * `unchecked`: the program need not have provided for it.
   */
  raise(cx: Context, error: ir.Expr, span: Span, unchecked?: boolean): void;
}

export interface LoopTarget {
  readonly name: string | undefined;
  readonly exit: ir.Label;
  readonly next: ir.Label;
  readonly outer: LoopTarget | undefined;
  /** The labels that some `break` or `continue` uses. */
  readonly used: Set<ir.Label>;
}

export interface Context {
  readonly compilation: Compilation;
  readonly options: Options;
  readonly frame: Frame;
  readonly scope: Scope;
  readonly out: ir.Stmt[];
  readonly self: Self | undefined;
  readonly site: CallSite | undefined;
  readonly handler: Handler;
  readonly loop: LoopTarget | undefined;
  /** Only the type is wanted, so nothing is really modified. */
  readonly typeOnly?: boolean;
  /** The code is in the body of a user's `forall`. */
  readonly inForall?: boolean;
  /** Where the cursors of the enclosing loops are declared. */
  readonly cursors?: ir.Stmt[];
  /** What runs once before the innermost loop, in each of its tasks. */
  readonly taskStart?: ir.Stmt[];
  /** Calls whose result is already at hand: array accesses that a `forall` follows. */
  readonly known?: ReadonlyMap<ast.Expression, Operand>;
}

export const into = (cx: Context, out: ir.Stmt[]): Context => ({ ...cx, out });
export const within = (cx: Context, scope: Scope): Context => ({ ...cx, scope });

/** Ignores errors: for code that never runs. */
const NO_HANDLER: Handler = { halts: true, raise() {} };

/** A context whose code is thrown away: for finding types and params. */
export const dryRun = (cx: Context): Context => ({ ...cx, out: [], handler: NO_HANDLER });

/** A context in which `undo` runs before an error moves on. */
export function undoOnError(cx: Context, undo: (cx: Context) => void): Context {
  const { handler } = cx;
  if (handler.halts) return cx;
  const raise: Handler['raise'] = (at, ...error) => {
    undo({ ...at, handler });
    handler.raise(at, ...error);
  };
  return { ...cx, handler: { raise } };
}

/** The statements that `emit` produces, as a scope of their own. */
export function collect(cx: Context, emit: (inner: Context) => unknown): ir.Stmt[] {
  const out: ir.Stmt[] = [];
  emit(into(cx, out));
  return out;
}

/** Reserves the current position, for code that is decided later. */
export function reserve(cx: Context): ir.Stmt[] {
  const body: ir.Stmt[] = [];
  cx.out.push({ kind: 'seq', body });
  return body;
}

/** Runs `emit` in a block, at whose end its temporaries are destroyed. */
export function block(cx: Context, emit: (inner: Context) => unknown, label?: ir.Label): void {
  const body = collect(cx, emit);
  if (body.length > 0) cx.out.push({ kind: 'block', label, body });
}
