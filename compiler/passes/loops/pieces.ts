/**
 * Lets a stretch of a `forall` walk through other locales' pieces of its arrays, as in `A[i - 1, j]` or `A[j, i]`. Each
 * search for an element's owner becomes a pointer and a stride, which the runtime works out before the stretch: into
 * shared memory on this host, and otherwise into a copy that it fetches in one transfer.
 *
 * Holds when every index is linear in the loop's; the loop neither synchronises nor calls anything with an effect; and
 * it only loads and stores through the pointers, values that hold no pointer themselves. A copy serves only loads, only
 * if the loop can store nothing on another host, and only while the task may cache (tasks/batching.ts).
 * The pieces are looked up even for a search that never runs, so no task may be changing their domain (safety/views).
 */
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import { isWide, leavesOf } from '../../ir/layout';
import { isLocalPlace, isLocalPointer } from '../../ir/locality';
import type { Expr, Fn, Program, Stmt, Type, Var } from '../../ir/nodes';
import { analyzeUsage } from '../../ir/usage';
import {
  callGraph,
  forEachBody,
  forEachExpression,
  forEachInput,
  forEachOperand,
  forEachStatement,
  mapBodies,
  targetOf,
} from '../../ir/walk';
import { FREE, isHarmless } from '../analysis/c-functions';
import { halts } from '../control';
import type { Settings } from '../pass';
import type { Fact, Stretch } from './stretch';

type Call = Stmt & { kind: 'call' };

/** `tsc_stretch`. */
const STRETCH: Type = {
  kind: 'struct',
  name: 'stretch',
  fields: Object.entries({ start: b.WIDE, stride: b.I64, count: b.I64, size: b.I64, limit: b.WIDE }).map(
    ([name, type]) => ({ name, type }),
  ),
};

/** `TSC_MOST_TILES`. */
const MAX_SEARCHES = 30;
/** In a set of searches, which has a bit for each: any pointer that may be remote and comes from none. */
const OTHER = 1 << MAX_SEARCHES;

/** A search is given an array, its table, and then the index. */
export const INDEX_AT = 2;

/** The library names a search's `measure` by calling it, which must not really happen. */
export function adoptMeasures(program: Program, { optimizations, debug }: Settings): void {
  const wanted =
    program.distributed &&
    !debug &&
    !program.large &&
    optimizations.allows('version-loops') &&
    optimizations.allows('remote-stretches');
  for (const fn of callGraph(program).functions) {
    const list = (body: Stmt[]): Stmt[] =>
      body.flatMap((stmt) => {
        if (stmt.kind !== 'call' || !stmt.fn.isMeasure) return mapBodies(stmt, list);
        fn.takesIndex = program.distributed;
        if (wanted && !stmt.fn.isDisplaced) fn.measure = stmt.fn;
        return [];
      });
    if (fn.isFallback) fn.body = list(fn.body);
  }
}

/** An index in the first two iterations of a stretch, if it is linear. */
export function firstIndices(fact: Fact | undefined, type: Type): [Expr, Expr] | undefined {
  if (fact?.kind === 'fixed') return [fact.value, fact.value];
  if (fact?.kind === 'linear') return [fact.first, b.binary('add', fact.first, b.convert(fact.step, fact.first.type))];
  if (fact?.kind !== 'parts') return undefined;
  const parts = b.partTypes(type).map((part, i) => firstIndices(fact.parts[i], part));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const inIteration = (k: number): Expr =>
    b.aggregate(
      type,
      parts.map((part) => part[k]),
    );
  return [inIteration(0), inIteration(1)];
}

/** Follows the results of searches through a loop's body, to see what it does with them. */
class Uses {
  /** The searches whose elements it may store to. */
  stored = 0;
  /** It does nothing with them, or beside them, that the rule forbids. */
  isPlain = true;
  private readonly sources: Map<Var, number>;

  constructor(body: Stmt[], starts: readonly Var[]) {
    this.sources = new Map(starts.map((start, k) => [start, 1 << k]));
    const usages = analyzeUsage([], body);
    const isOwn = (variable: Var): boolean => {
      const usage = usages.get(variable);
      return usage?.scope !== undefined && !usage.pinned && isWide(variable.type);
    };
    // The body has no loop, so one pass in order sees every value that a variable may have where it is read.
    forEachStatement(body, (stmt) => {
      const target = targetOf(stmt);
      if (target?.kind !== 'var' || !isOwn(target.variable)) return;
      const given = stmt.kind === 'assign' ? this.sourcesOf(stmt.value) : OTHER;
      this.sources.set(target.variable, (this.sources.get(target.variable) ?? 0) | given);
    });
    this.list(body);
  }

  private sourcesOf(pointer: Expr): number {
    const root = pointer.kind === 'address' ? b.rootOf(pointer.place) : undefined;
    if (root?.kind === 'deref') return this.sourcesOf(root.pointer);
    if (pointer.kind === 'offset') return this.sourcesOf(pointer.pointer);
    if (pointer.kind === 'select') return this.sourcesOf(pointer.whenTrue) | this.sourcesOf(pointer.whenFalse);
    if (pointer.kind === 'unary') return this.sourcesOf(pointer.operand) & ~OTHER;
    return (
      (pointer.kind === 'var' ? this.sources.get(pointer.variable) : undefined) ?? (isLocalPointer(pointer) ? 0 : OTHER)
    );
  }

  private isFound(pointer: Expr): boolean {
    return (this.sourcesOf(pointer) & ~OTHER) !== 0;
  }

  /** Where a pointer is followed, or given to a variable that is followed in turn. */
  private pointer(pointer: Expr): void {
    if (pointer.kind === 'address') this.select(pointer.place);
    else if (pointer.kind === 'offset' || pointer.kind === 'select' || pointer.kind === 'unary')
      forEachOperand(pointer, (each) => (isWide(each.type) ? this.pointer(each) : this.value(each)));
    else if (pointer.kind !== 'var') this.value(pointer);
  }

  private select(place: Expr): void {
    if (place.kind === 'element') this.value(place.index);
    if (place.kind === 'field' || place.kind === 'element') this.select(place.base);
    else if (place.kind === 'deref') this.pointer(place.pointer);
  }

  private access(place: Expr): void {
    const root = b.rootOf(place);
    // Pointers are retagged as they pass between locales.
    if (root.kind === 'deref' && this.isFound(root.pointer))
      this.isPlain &&= !leavesOf(place.type).some(({ type }) => isWide(type));
    this.select(place);
  }

  private readonly value = (expr: Expr): void => {
    if (this.isFound(expr)) this.isPlain = false;
    else if (expr.kind === 'address') this.select(expr.place);
    else if (b.isPlace(expr)) this.access(expr);
    else forEachOperand(expr, this.value);
  };

  private statement(stmt: Stmt): void {
    const target = targetOf(stmt);
    if (target) {
      const root = b.rootOf(target);
      this.stored |= root.kind === 'deref' ? this.sourcesOf(root.pointer) : isLocalPlace(target) ? 0 : OTHER;
      this.access(target);
    }
    if (stmt.kind === 'call') {
      const { fn } = stmt;
      this.isPlain &&= !fn.isFallback && fn.cName !== FREE && (fn.pure === true || isHarmless(fn));
    } else this.isPlain &&= stmt.kind !== 'intrinsic' && stmt.kind !== 'callPointer';
    if (stmt.kind === 'assign' && target?.kind === 'var' && this.sources.has(target.variable)) this.pointer(stmt.value);
    else forEachInput(stmt, this.value);
    forEachBody(stmt, this.list);
  }

  /** Code that ends the program may do anything, which includes dropping the copies. */
  private readonly list = (body: Stmt[]): void => {
    if (!halts(body)) for (const stmt of body) this.statement(stmt);
    else
      forEachStatement(body, (stmt) =>
        forEachExpression(stmt, (expr) => {
          this.isPlain &&= !this.isFound(expr);
        }),
      );
  };
}

interface Opening {
  /** Holds what `ask` leaves for `take`. */
  readonly all: Var;
  readonly ask: Stmt[];
  readonly take: Stmt[];
  readonly span: Span;
}

/** The searches of one loop, gathered as its body is specialised. */
export class Pieces {
  private readonly searches: { call: Call; measure: Fn; args: Expr[]; start: Var; stride: Var }[] = [];

  /** `position` counts the iterations of the stretch from 0. */
  constructor(private readonly position: Expr) {}

  /** What takes the place of a search, if anything can. */
  readonly replace = (call: Call, stretch: Stretch): Stmt | undefined => {
    const { fn, result } = call;
    if (!fn.measure || !result || this.searches.length === MAX_SEARCHES) return undefined;
    const indices = firstIndices(stretch.of(call.args[INDEX_AT]), call.args[INDEX_AT].type);
    if (!indices || !call.args.every((arg, i) => i === INDEX_AT || stretch.isFixed(arg))) return undefined;
    const [start, stride] = [
      { name: 'start', type: b.WIDE },
      { name: 'stride', type: b.I64 },
    ];
    this.searches.push({
      call,
      measure: fn.measure,
      args: [...call.args.slice(0, INDEX_AT), ...indices],
      start,
      stride,
    });
    const pointer: Expr = { kind: 'unary', type: b.WIDE, op: 'assumeLocal', operand: b.use(start) };
    const index = b.binary('mul', this.position, b.use(stride));
    return b.assign(result, { kind: 'offset', type: b.WIDE, pointer, element: b.intType(8, false), index });
  };

  /**
   * If the rule holds of the specialised `body`: the code that sets `served` as `tsc_stretches_open` says, and the code
   * that must come before `body` if that is the whole `length`.
   */
  opening(body: Stmt[], length: Expr, wanted: Expr, served: Expr): Opening | undefined {
    const { searches } = this;
    if (searches.length === 0) return undefined;
    const uses = new Uses(
      body,
      searches.map(({ start }) => start),
    );
    if (!uses.isPlain) return undefined;
    const all: Var = { name: 'stretches', type: { kind: 'array', element: STRETCH, length: searches.length } };
    const stretchOf = (k: number): Expr => b.field(b.use(all), k);
    const ask = searches.map(({ call, measure, args }, k): Stmt => {
      // A routine that can fail is also given the user's line.
      const given = [...args, b.address(stretchOf(k)), ...call.args.slice(INDEX_AT + 1)];
      return { kind: 'call', fn: measure, args: given.slice(0, measure.params.length), span: call.span };
    });
    const inPlace = b.int(uses.stored & OTHER ? OTHER - 1 : uses.stored);
    const args = [b.address(b.use(all)), b.int(searches.length), length, inPlace, wanted];
    ask.push(b.callC('tsc_stretches_open', args, searches[0].call.span, served));
    const take = searches.flatMap(({ start, stride }, k) => [
      ...b.define(start, b.field(stretchOf(k), 0)),
      ...b.define(stride, b.field(stretchOf(k), 1)),
    ]);
    return { ask, take, all, span: searches[0].call.span };
  }
}
