/**
 * Finds what other tasks may do while a function runs, unless that function is itself in a `begin`.
 *
 * A `begin` runs beside anything. Any other task ends with the statement that started it, so it runs only beside the
 * function that has that statement and all that this calls. If the function is an iterator, it may yield meanwhile, so
 * the functions that loop over it count as having the statement too.
 */

import type * as ir from '../../ir/nodes';
import type { CallGraph } from '../../ir/walk';
import type { Act } from '../../types/facts/views';
import type { Effect, Effects } from './effects';

type Rivals = (fn: ir.Fn) => Iterable<Effect<Act>>;

/** Adds each function's bits to those of its neighbours, and so on. */
function spread(bits: Map<ir.Fn, bigint>, neighbours: (fn: ir.Fn) => Iterable<ir.Fn>): void {
  const pending = new Set(bits.keys());
  for (const fn of pending) {
    pending.delete(fn);
    for (const next of neighbours(fn)) {
      const before = bits.get(next) ?? 0n;
      const after = before | (bits.get(fn) as bigint);
      if (after === before) continue;
      bits.set(next, after);
      pending.add(next);
    }
  }
}

export function rivalsIn({ main, configure }: ir.Program, graph: CallGraph, effects: Effects): Rivals {
  const acts = [...effects.concurrent];
  if (acts.length === 0) return () => [];
  const bitOf = new Map(acts.map((act, k) => [act, 1n << BigInt(k)]));
  const bitsOf = (some: Iterable<Effect<Act>> = []): bigint =>
    [...some].reduce((sum, act) => sum | (bitOf.get(act) as bigint), 0n);
  const bits = new Map<ir.Fn, bigint>();
  for (const [fn, some] of effects.ofTasks) if (fn) bits.set(fn, bitsOf(some));
  const loopers = new Map<ir.Fn, Set<ir.Fn>>();
  for (const fn of graph.functions)
    for (const callee of effects.calledBy(fn))
      if (callee.iterator) loopers.set(callee, (loopers.get(callee) ?? new Set()).add(fn));
  spread(bits, (fn) => loopers.get(fn) ?? []);
  // C may call it from anywhere.
  for (const fn of graph.escaping) if (fn !== main && fn !== configure) bits.set(fn, bitsOf(acts));
  spread(bits, (fn) => effects.calledBy(fn));
  const ofBegins = bitsOf(effects.ofTasks.get(undefined));
  const lists = new Map<bigint, Effect<Act>[]>();
  return (fn) => {
    const own = ofBegins | (bits.get(fn) ?? 0n);
    if (!lists.has(own))
      lists.set(
        own,
        acts.filter((act) => own & (bitOf.get(act) as bigint)),
      );
    return lists.get(own) ?? [];
  };
}
