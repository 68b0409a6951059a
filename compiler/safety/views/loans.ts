/**
 * Finds what may happen while a reference, a view or a running iterator is in use.
 *
 * A loan begins at the call or loop that gives it. It lasts until the last mention of any variable that was computed
 * from it; through the whole of a loop, if it was made outside; and to the end of the scope, if a `defer` mentions it.
 * What a `defer` does counts again at the end of its scope, which a loan made after it may outlast.
 */

import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { type Defined, forEachBody, forEachExpression, forEachOperand, isLoop, targetOf } from '../../ir/walk';
import { type Act, type Loan, passesOn, type ViewFacts } from '../../types/facts/views';
import type { Effect, Effects } from './effects';

export interface Hold {
  readonly loans: readonly Effect<Loan>[];
  /** What the function does meanwhile. */
  readonly acts: ReadonlySet<Effect<Act>>;
  /** A `begin` may use it: the function's own, or one in a routine that is given it. */
  readonly detached: boolean;
  /** A global keeps it. */
  readonly global: boolean;
}

interface Interval {
  readonly loans: readonly Effect<Loan>[];
  /** Positions in the list of the function's acts. */
  readonly from: number;
  to: number;
  /** The constructs around its beginning. */
  readonly within: readonly Extent[];
  detached: boolean;
  global: boolean;
}

/** A loop or a scope, and the intervals that must last until it ends. */
interface Extent {
  readonly repeats: boolean;
  readonly lasting: Set<Interval>;
  /** What its `defer`s do. */
  readonly deferred: Set<Effect<Act>>;
}

/** A distributed array's handle names its storage by number, and holds no pointer. */
export function mayPoint(type: ir.Type): boolean {
  if (type.kind === 'struct') return type.role === 'handle' || type.fields.some((field) => mayPoint(field.type));
  return type.kind === 'array' ? mayPoint(type.element) : type.kind === 'pointer';
}

/** `captured`: the local variables that other functions mention. */
export function holdsIn(fn: Defined, effects: Effects, facts: ViewFacts, captured: ReadonlySet<ir.Var>): Hold[] {
  const acts: Effect<Act>[] = [];
  const intervals: Interval[] = [];
  const carried = new Map<ir.Var, Set<Interval>>();
  const extents: Extent[] = [];
  /** The scope of the `defer` that is being read. */
  let deferredTo: Extent | undefined;
  let detached = false;

  const carriedBy = (expr: ir.Expr, found: Set<Interval>): void => {
    if (expr.kind === 'var') for (const each of carried.get(expr.variable) ?? []) found.add(each);
    else forEachOperand(expr, (operand) => carriedBy(operand, found));
  };
  const give = (variable: ir.Var, given: Iterable<Interval>): void => {
    for (const interval of given) {
      carried.set(variable, (carried.get(variable) ?? new Set()).add(interval));
      if (variable.global || captured.has(variable)) interval.to = Number.POSITIVE_INFINITY;
      interval.global ||= variable.global !== undefined;
      // The function that mentions it may run in any task.
      interval.detached ||= interval.to === Number.POSITIVE_INFINITY && effects.detached.size > 0;
    }
  };
  const mention = (expr: ir.Expr): void => {
    if (expr.kind !== 'var') return;
    for (const interval of carried.get(expr.variable) ?? []) {
      interval.to = Math.max(interval.to, acts.length);
      interval.detached ||= detached;
      extents.find((each) => each.repeats && !interval.within.includes(each))?.lasting.add(interval);
      deferredTo?.lasting.add(interval);
    }
  };
  const inside = (repeats: boolean, read: (extent: Extent) => void): void => {
    const extent: Extent = { repeats, lasting: new Set(), deferred: new Set() };
    extents.push(extent);
    read(extent);
    extents.pop();
    acts.push(...extent.deferred);
    for (const interval of extent.lasting) interval.to = Math.max(interval.to, acts.length);
  };
  const scope = (body: readonly ir.Stmt[]): void => inside(false, () => body.forEach(statement));

  /** Does the statement's own part. Returns the loans that it passes on to its target or its items. */
  const perform = (stmt: ir.Stmt): Set<Interval> => {
    const own = effects.of(stmt, fn);
    const from = acts.length;
    acts.push(...own.acts);
    const outer = detached;
    detached ||= effects.detaches(stmt);
    forEachExpression(stmt, mention);
    detached = outer;
    const given = new Set<Interval>();
    if (own.loans.length > 0) {
      const interval = { loans: own.loans, from, to: acts.length, within: [...extents], detached, global: false };
      intervals.push(interval);
      given.add(interval);
    }
    for (const input of passedOn(stmt)) carriedBy(input, given);
    return given;
  };

  function statement(stmt: ir.Stmt): void {
    if (stmt.kind === 'declare' || facts.cleanups.has(stmt)) return;
    if (stmt.kind === 'seq') return stmt.body.forEach(statement);
    if (isLoop(stmt)) {
      return inside(true, (loop) => {
        const given = perform(stmt);
        for (const interval of given) loop.lasting.add(interval);
        if (stmt.kind === 'iterate') for (const { item } of stmt.sources) if (mayPoint(item.type)) give(item, given);
        // What a task borrows as it starts is kept through all its iterations.
        const opening = stmt.kind === 'iterate' ? stmt.perTask : undefined;
        opening?.forEach(statement);
        forEachBody(stmt, (body) => body !== opening && inside(opening !== undefined, () => body.forEach(statement)));
      });
    }
    const given = perform(stmt);
    const target = targetOf(stmt);
    const root = target && b.rootOf(target);
    if (target && root?.kind === 'var' && given.size > 0 && mayPoint(target.type)) give(root.variable, given);
    const outer = { deferredTo, detached };
    if (stmt.kind === 'defer') deferredTo ??= extents.at(-1);
    if (stmt.kind === 'spawn' && !stmt.group) detached = true;
    const start = acts.length;
    forEachBody(stmt, scope);
    if (stmt.kind === 'defer') for (const act of acts.slice(start)) extents.at(-1)?.deferred.add(act);
    ({ deferredTo, detached } = outer);
  }

  scope(fn.body);
  return intervals
    .filter(({ from, to }) => to > from)
    .map(({ from, to, ...rest }) => ({ ...rest, acts: new Set(acts.slice(from, to)) }));
}

/** The expressions whose loans a statement's result may share. Any other call's result owns what it points to. */
function passedOn(stmt: ir.Stmt): readonly ir.Expr[] {
  if (stmt.kind === 'assign') return [stmt.value];
  if (stmt.kind === 'iterate') return stmt.sources.flatMap(({ args }) => args);
  return stmt.kind === 'callPointer' || (stmt.kind === 'call' && passesOn(stmt.fn)) ? stmt.args : [];
}
