/**
 * Proves the rules of four optimisations, on the whole resolved program.
 *
 * 'raw-views': a view may point straight at the elements when neither its array's domain nor a domain that it was
 * sliced by can change while it is in use; nor the latter at any time, if an array may be made over the view's domain.
 * 'swap-storage': `A <=> B` may exchange storage when nothing that points into either array can be in use meanwhile.
 * 'auto-local-access': a `forall` may follow an array that it indexes when the array's domain cannot change while it runs.
 * 'remote-stretches': a `forall` may look up pieces ahead of their use when no distributed domain can change while it runs.
 *
 * Another task's acts count wherever the holder synchronises: without that they would race with it. An array or domain
 * that is not known may be any other of its type.
 */

import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { type CallGraph, callGraph, forEachStatement, freeVariables } from '../../ir/walk';
import type { Switches } from '../../optimizations/switches';
import { type Act, type Loan, mayMove, type ViewFacts } from '../../types/facts/views';
import { type Effect, Effects, mayAlias, SYNCHRONIZE } from './effects';
import { followedSites } from './keeping';
import { holdsIn } from './loans';
import { rivalsIn } from './rivals';

export interface Findings {
  /** The sites whose raw views may outlive a change. */
  readonly unsafeSites: ReadonlySet<string>;
  /** Makes the optimisations that were proved, and counts them. */
  apply(optimizations: Switches): void;
}

export function examineViews(program: ir.Program, facts: ViewFacts): Findings {
  const graph = callGraph(program);
  const kindOf = (fn: ir.Fn): string | undefined => facts.ofFunction.get(fn)?.kind;
  const questions = graph.functions.filter((fn) => kindOf(fn) === 'swap');
  const sites = rawSites(graph, facts);
  const resizes = graph.functions.flatMap((fn) => (kindOf(fn) === 'resize' ? (facts.ofFunction.get(fn) as Act) : []));
  const covering = graph.functions.filter((fn) => resizes.some((act) => displaces(act, fn, facts)));
  const needed = questions.length > 0 || covering.length > 0 || (sites.size > 0 && resizes.length > 0);
  const { unsafeSites, refused } = needed ? findConflicts(program, graph, facts, covering) : noConflicts();
  const apply = (optimizations: Switches): void => {
    for (const _ of sites) optimizations.record('raw-views');
    for (const fn of questions)
      if (!refused.has(fn) && optimizations.fires('swap-storage')) fn.body = [{ kind: 'return', value: b.bool(true) }];
    for (const fn of covering.filter((each) => refused.has(each))) {
      if (fn.isMeasure) fn.isDisplaced = true;
      else fn.body = [{ kind: 'return', value: b.bool(false) }];
    }
  };
  return { unsafeSites, apply };
}

/** Whether `act` may move the elements that `fn` lets a loop follow, or free the tables that it reads. */
function displaces(act: Act, fn: ir.Fn, { covering }: ViewFacts): boolean {
  if (act.kind !== 'resize') return false;
  const array = covering.get(fn);
  return fn.isMeasure ? act.hasPieces : array !== undefined && mayMove(act, array);
}

function rawSites({ functions }: CallGraph, { ofCall }: ViewFacts): Set<string> {
  const sites = new Set<string>();
  if (ofCall.size === 0) return sites;
  for (const { body } of functions) {
    forEachStatement(body, (stmt) => {
      const loan = ofCall.get(stmt);
      if (loan?.kind === 'view') sites.add(loan.site);
    });
  }
  return sites;
}

const noConflicts = () => ({ unsafeSites: new Set<string>(), refused: new Set<ir.Fn>() });

function findConflicts(
  program: ir.Program,
  graph: CallGraph,
  facts: ViewFacts,
  covering: readonly ir.Fn[],
): ReturnType<typeof noConflicts> {
  const found = noConflicts();
  const effects = new Effects(facts, graph, program);
  const judge = (loans: readonly Effect<Loan>[], acts: Iterable<Effect<Act>>): void => {
    for (const act of acts) {
      for (const loan of loans) {
        const [done, lent] = [act.fact, loan.fact];
        if (done.kind === 'resize' && lent.kind === 'view') {
          if (lent.indices?.includes(done.indices) ?? true) found.unsafeSites.add(lent.site);
        } else if (done.kind === 'swap' && lent.kind === 'elements') {
          if (b.sameType(done.element, lent.element) && mayAlias(act, loan)) found.refused.add(done.question);
        }
      }
    }
  };
  for (const site of followedSites(graph, facts, effects)) found.unsafeSites.add(site);
  const rivalsOf = rivalsIn(program, graph, effects);
  const captured = new Set(
    graph.functions.flatMap(({ body, params }) => [...freeVariables(body)].filter((each) => !params.includes(each))),
  );
  for (const fn of graph.functions) {
    const inBegin = effects.detached.has(fn);
    const alone = effects.concurrent.size === 0 && effects.detached.size === 0 && program.exports.length === 0;
    if (alone && !effects.changing.has(fn)) continue;
    for (const { loans, acts, detached, global } of holdsIn(fn, effects, facts, captured)) {
      judge(loans, acts);
      if (acts.has(SYNCHRONIZE)) judge(loans, inBegin || detached ? effects.everywhere : rivalsOf(fn));
      // C may call a library's routines once its modules are initialised.
      if (global && program.exports.length > 0) judge(loans, effects.everywhere);
    }
  }
  // What the loop's own body does is among the concurrent acts.
  for (const fn of covering) {
    const acts = effects.detached.has(fn) || program.exports.length > 0 ? effects.everywhere : effects.concurrent;
    if ([...acts].some(({ fact }) => displaces(fact, fn, facts))) found.refused.add(fn);
  }
  for (const pin of effects.everywhere) {
    if (pin.fact.kind !== 'pin') continue;
    for (const swap of effects.everywhere) {
      if (swap.fact.kind === 'swap' && contains(swap.fact.element, pin.fact.target) && mayAlias(pin, swap))
        found.refused.add(swap.fact.question);
    }
  }
  return found;
}

const contains = (whole: ir.Type, part: ir.Type): boolean =>
  b.sameType(whole, part) || [...new Set(b.partTypes(whole))].some((each) => contains(each, part));
