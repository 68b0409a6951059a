/** What resolution records about arrays' storage, for the proofs in this folder. The library's pragmas supply it. */

import type { Span } from '../../diagnostics/span';
import { sameType } from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { definitionOf } from '../aggregates';
import { lower } from '../layout/lower';
import { type Operand, operandKey, type Value } from '../operand';
import type { Instance } from '../routines/instance';
import type { Routine } from '../routines/routine';
import type { Context } from '../state/context';
import { perCompilation } from '../state/slot';
import { isHandle, type Type } from '../types';
import { heldDomainsOf } from './held-domains';

/** Something that a call does to an array or a domain. */
export type Act =
  /** Changes a domain, and so moves the elements of its arrays. `hasPieces`: other locales may hold tables of those. */
  | {
      readonly kind: 'resize';
      readonly indices: string;
      readonly layout: Type | undefined;
      readonly hasPieces: boolean;
    }
  /** Exchanges an array's storage, if `question` answers true. */
  | { readonly kind: 'swap'; readonly element: ir.Type; readonly question: ir.Fn }
  /** Makes a C pointer, which may be kept for ever: to an array's elements, or else to a `target` that may be in one. */
  | { readonly kind: 'pin'; readonly target: ir.Type; readonly isArray: boolean }
  /** May wait for another task, or be ordered after it. */
  | { readonly kind: 'synchronize' };

/** Something that a result or a running iterator points to. */
export type Loan =
  | { readonly kind: 'elements'; readonly element: ir.Type }
  /** A raw view, and the kinds of domain that it depends on: any, if they are not known. */
  | { readonly kind: 'view'; readonly site: string; readonly indices?: readonly string[]; readonly leader?: Leader };

/** The argument whose indices a view has: a domain that it was sliced by, or an array that it shows whole. */
export interface Leader {
  readonly argument: ir.Expr;
  /** The kind of domain, if a change of one may change these indices. */
  readonly indices?: string;
  readonly is: 'array' | 'constant' | 'variable';
}

/** Whether the result of `fn` may point to what its arguments do, or change as their domains do. */
export const passesOn = ({ refers, givesDomain }: ir.Fn): boolean => refers === true || givesDomain === true;

/** The places in the source whose views take the general form. */
export type GeneralSites = ReadonlySet<string> | 'all';

const ANY_SITE = '';
const siteOf = ({ file, start, end }: Span): string => `${file.path}:${start}:${end}`;

const binding = (type: Type, name: string): Operand | undefined =>
  isHandle(type) ? type.of.bindings.get(name) : undefined;

const elementOf = (type: Type): Type | undefined => binding(type, '_eltType')?.type;

/** An array has the same key as its domain. */
const indicesOf = (type: Type): string =>
  ['rank', 'idxType', 'strides', '_kind'].map((name) => operandKey(binding(type, name) as Operand)).join();

const isBoxed = (type: Type): boolean => (binding(type, '_boxed') as Value | undefined)?.constant === true;

export const isDomain = (type: Type): boolean => isHandle(type) && elementOf(type) === undefined;

export const isDomainView = (type: Type): boolean => isDomain(type) && !isBoxed(type);

/** Whether it is an array, and no view. */
export const ownsElements = (type: Type): boolean => elementOf(type) !== undefined && isBoxed(type);

const layoutOf = (type: Type): Type | undefined => binding(type, '_implType')?.type;

/** Whether a change of a domain may move the elements of an array of this type. A view may depend on any domain. */
export function mayMove({ indices, layout }: Act & { kind: 'resize' }, array: Type): boolean {
  if (!isBoxed(array)) return true;
  const descriptor = lower(layoutOf(array) as Type);
  const domain = descriptor.kind === 'struct' ? descriptor.fields.find(({ name }) => name === 'dom') : undefined;
  return indices === indicesOf(array) && (!domain || !layout || sameType(domain.type, lower(layout)));
}

/** The type of the descriptor, if `type` is a view of an array. */
export const descriptorOfView = (type: Type): Type | undefined =>
  elementOf(type) && !isBoxed(type) ? layoutOf(type) : undefined;

const holdsView = (type: Type): boolean =>
  type.kind === 'tuple' ? type.elements.some(holdsView) : descriptorOfView(type) !== undefined;

/** Says of a routine that is called, or taken as a value, what its result may lead to. */
export function noteResult({ routine, fn, result, returnsView, sharesDomain }: Instance): void {
  const isReference = result?.kind === 'value' && result.access !== 'rvalue';
  const givesIndices = result !== undefined && isDomain(result.type);
  // A domain holds none of the elements of the array that it came from.
  fn.refers = !givesIndices && (isReference || returnsView);
  const isOwn = returnsView && (!routine.library || routine.has('gives domain'));
  fn.givesDomain = givesIndices && (isReference || isOwn || sharesDomain);
}

export class ViewFacts {
  /** Each concerns every argument of the function. */
  readonly ofFunction = new Map<ir.Fn, Act | Loan>();
  readonly ofCall = new Map<ir.Stmt, Loan>();
  /** The routines that let a `forall` follow an array which it indexes, and the array's type. */
  readonly covering = new Map<ir.Fn, Type>();
  /** The routines that keep their first argument, which is a domain view, for an array or a type. */
  readonly keepingDomains = new Set<ir.Fn>();
  /** The sites whose views a serial loop only walks through. */
  private readonly walked = new Set<string>();
  /** The `defer`s that only destroy a view. */
  readonly cleanups = new Set<ir.Stmt>();
  /** The procedures that are used as values and can throw. */
  readonly throwingValues = new Set<ir.Fn>();
  /** Whether C may have been given the address of one of those. */
  exposesThrowing = false;

  /** The statements that destroy what an `owned` or `shared` value held before it was assigned. */
  readonly replacements = new Set<ir.Stmt>();
  /** The C functions that free an array's elements. */
  readonly freeing = new Set<ir.Fn>();
  /** The iterators that walk one block of elements, which they find once. */
  readonly walking = new Set<ir.Fn>();
  /** The routines that take a lock by which no task can wait for another's work. */
  readonly privateLocks = new Set<ir.Fn>();
  private readonly clearing = new Set<ir.Fn>();

  /** The instances whose code depends on each site's form. Undefined stands for code outside any routine. */
  private readonly dependents = new Map<string, Set<Instance | undefined>>();

  constructor(private general: GeneralSites) {}

  private noteDependent({ frame }: Context, site: string): void {
    this.dependents.set(site, (this.dependents.get(site) ?? new Set()).add(frame.instance));
  }

  /** A value of this type becomes a bare address, or is passed to C. */
  noteExposed(type: Type): void {
    this.exposesThrowing ||= type.kind === 'function' && type.throws;
  }

  /** Whether any view of the program may have the general form. */
  anyGeneral(cx: Context): boolean {
    this.noteDependent(cx, ANY_SITE);
    return this.general === 'all' || this.general.size > 0;
  }

  /** From now on these sites, and no others, give the general form. Returns what was resolved with none that did. */
  makeGeneral(sites: ReadonlySet<string>): Set<Instance | undefined> {
    this.general = sites;
    return new Set([ANY_SITE, ...sites].flatMap((site) => [...(this.dependents.get(site) ?? [])]));
  }

  /** Whether this call of a routine that makes a view must give the general form. */
  wantsGeneral(cx: Context, routine: Routine, span: Span): boolean {
    if (!isSite(cx, routine)) return false;
    this.noteDependent(cx, siteOf(span));
    return this.general === 'all' || this.general.has(siteOf(span));
  }

  noteWalked(span: Span): void {
    this.walked.add(siteOf(span));
  }

  isWalked(span: Span): boolean {
    return this.walked.has(siteOf(span));
  }

  releasesStorage(fn: ir.Fn): boolean {
    return this.clearing.has(fn) || this.ofFunction.get(fn)?.kind === 'resize';
  }

  noteIterator({ routine, fn }: Instance): void {
    if (routine.has('walks storage')) this.walking.add(fn);
  }

  noteCall(cx: Context, instance: Instance, call: ir.Stmt & { kind: 'call' }, given: readonly Operand[]): void {
    const { routine, fn, result, parameters } = instance;
    noteResult(instance);
    const refersToDomain = result?.kind === 'value' && result.access !== 'rvalue' && isDomain(result.type);
    const isHeld = instance.sharesDomain || (refersToDomain && given.some(({ type }) => holdsView(type)));
    if (isHeld && call.result?.kind === 'var') heldDomainsOf(cx.compilation).add(call.result.variable);
    if (!routine.library || routine.decl.pragmas.length === 0 || parameters.length === 0) return;
    if (routine.has('frees elements')) (fn.cName ? this.freeing : this.clearing).add(fn);
    if (routine.has('private lock')) this.privateLocks.add(fn);
    const [first, ...rest] = parameters.map(({ template }) => template.type);
    if (routine.has('keeps domain') && !isBoxed(first)) this.keepingDomains.add(fn);
    if (fn.coversLeader) this.covering.set(fn, first);
    if (!this.ofFunction.has(fn)) {
      const fact = declaredFact(cx, routine, fn, first);
      if (fact) this.ofFunction.set(fn, fact);
    }
    if (isSite(cx, routine)) {
      const indices = isBoxed(first) ? [first, ...rest].filter(isBoxed).map(indicesOf) : undefined;
      const leader = routine.has('follows indices') ? leaderOf(given, call.args) : undefined;
      this.ofCall.set(call, { kind: 'view', site: siteOf(call.span), indices, leader });
    }
  }
}

export const viewFactsOf = perCompilation(({ generalViews }) => new ViewFacts(generalViews));

/** One routine that makes a view may be written in terms of another. */
const buildsOnViews = (caller: Routine | undefined): boolean =>
  caller !== undefined && (caller.has('makes view') || caller.has('makes general view'));

const isSite = (cx: Context, routine: Routine): boolean =>
  routine.has('makes view') && !buildsOnViews(cx.frame.instance?.routine);

const isConstantVariable = ({ whole, root }: Value): boolean =>
  whole === true && root?.role === 'variable' && !root.isMutable;

/** The last array or domain that a call is given. No argument before it is a param or a type. */
function leaderOf(given: readonly Operand[], args: readonly ir.Expr[]): Leader {
  const at = given.map(({ type }) => isHandle(type)).lastIndexOf(true);
  const leader = given[at] as Value;
  const is = elementOf(leader.type) ? 'array' : isConstantVariable(leader) ? 'constant' : 'variable';
  const mayChange = is === 'array' || (isBoxed(leader.type) && !leader.temporary);
  return { argument: args[at], indices: mayChange ? indicesOf(leader.type) : undefined, is };
}

/** Whether a domain is rectangular, and not of the default layout. */
function hasPieces({ compilation }: Context, domain: Type, span: Span): boolean {
  const layout = layoutOf(domain);
  if (!layout) return true;
  const isRectangular = (binding(domain, '_kind') as Value).constant === 0n;
  return isRectangular && definitionOf(layout) !== compilation.definition('DefaultRectangularDom', span);
}

function declaredFact(cx: Context, routine: Routine, fn: ir.Fn, subject: Type): Act | Loan | undefined {
  const element = (): ir.Type => lower(elementOf(subject) ?? subject);
  if (routine.has('lends elements')) return { kind: 'elements', element: element() };
  if (routine.has('changes indices'))
    return {
      kind: 'resize',
      indices: indicesOf(subject),
      layout: layoutOf(subject),
      hasPieces: hasPieces(cx, subject, fn.span),
    };
  if (routine.has('exchanges storage')) return { kind: 'swap', element: element(), question: fn };
  if (routine.has('keeps address')) return { kind: 'pin', target: element(), isArray: isHandle(subject) };
  return undefined;
}
