/**
 * Finds the raw views over whose domains an array may be made, as in `var B = A[D]`. That array must follow `D` long
 * after the view has gone, which only a general view can arrange.
 *
 * It works back from each routine that keeps a domain view, through assignments, arguments and results, in any order.
 */

import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { type CallGraph, forEachInput, forEachOperand, forEachStatement, targetOf } from '../../ir/walk';
import { type Leader, type Loan, passesOn, type ViewFacts } from '../../types/facts/views';
import { type Effect, type Effects, mayAlias } from './effects';
import { mayPoint } from './loans';

/** Something in `fn` that gives a variable its value. */
interface Source {
  readonly fn: ir.Fn;
  readonly inputs: readonly ir.Expr[];
  /** The call or iterator whose result it is. */
  readonly stmt?: ir.Stmt;
  readonly callee?: ir.Fn;
}

function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

class Flows {
  readonly sources = new Map<ir.Var, Source[]>();
  readonly arguments = new Map<ir.Var, Source[]>();
  readonly results = new Map<ir.Fn, ir.Expr[]>();
  readonly owners = new Map<ir.Var, ir.Fn>();

  constructor(
    private readonly graph: CallGraph,
    private readonly facts: ViewFacts,
  ) {
    for (const fn of graph.functions) {
      for (const param of fn.params) this.owners.set(param, fn);
      forEachStatement(fn.body, (stmt) => this.statement(stmt, fn));
    }
  }

  private pass(fn: ir.Fn, { params }: ir.Fn, args: readonly ir.Expr[]): void {
    for (const [i, param] of params.entries())
      if (args[i] && mayPoint(param.type)) addTo(this.arguments, param, { fn, inputs: [args[i]] });
  }

  private statement(stmt: ir.Stmt, fn: ir.Fn): void {
    const target = targetOf(stmt);
    const root = target && mayPoint(target.type) ? b.rootOf(target) : undefined;
    const give = (source: Source): void => void (root?.kind === 'var' && addTo(this.sources, root.variable, source));
    if (stmt.kind === 'assign') give({ fn, inputs: [stmt.value] });
    else if ((stmt.kind === 'return' || stmt.kind === 'yield') && stmt.value) addTo(this.results, fn, stmt.value);
    else if (stmt.kind === 'iterate') {
      for (const { fn: callee, args, item } of stmt.sources) {
        this.pass(fn, callee, args);
        if (mayPoint(item.type)) addTo(this.sources, item, { fn, inputs: args, callee });
      }
    } else if (stmt.kind === 'callPointer') {
      for (const callee of this.graph.escaping) {
        if (callee.params.length !== stmt.args.length) continue;
        this.pass(fn, callee, stmt.args);
        give({ fn, inputs: stmt.args, callee });
      }
    } else if (stmt.kind === 'call') {
      this.pass(fn, stmt.fn, stmt.args);
      const view = this.facts.ofCall.get(stmt);
      // A descriptor does not know whose indices it has.
      const isDescriptor = this.facts.ofFunction.get(stmt.fn)?.kind === 'elements';
      if (view?.kind === 'view') give({ fn, inputs: view.leader ? [view.leader.argument] : [], stmt });
      else if (passesOn(stmt.fn) && !isDescriptor) give({ fn, inputs: stmt.args, callee: stmt.fn });
    }
  }
}

/** The calls whose views' domains may be kept. */
function keptViews(graph: CallGraph, facts: ViewFacts): Set<ir.Stmt> {
  const flows = new Flows(graph, facts);
  const kept = new Set<ir.Stmt>();
  /** True if every call of its function keeps it; false if only the calls whose results are kept, and so their arguments. */
  const seen = new Map<ir.Var, boolean>();
  const pending: { variable: ir.Var; fn: ir.Fn; always: boolean }[] = [];
  const keep = (expr: ir.Expr, fn: ir.Fn, always: boolean): void => {
    if (!mayPoint(expr.type)) return;
    if (expr.kind === 'var') pending.push({ variable: expr.variable, fn, always });
    else forEachOperand(expr, (operand) => keep(operand, fn, always));
  };
  for (const fn of graph.functions) if (facts.keepingDomains.has(fn)) keep(b.use(fn.params[0]), fn, true);
  const entered = new Set<ir.Fn>();
  for (const { variable, fn, always: asked } of pending) {
    // A nested routine names its caller's variables without being passed them.
    const always = asked || (flows.owners.get(variable) ?? fn) !== fn;
    if (seen.get(variable) === true || seen.get(variable) === always) continue;
    seen.set(variable, always);
    for (const source of flows.sources.get(variable) ?? []) {
      for (const input of source.inputs) keep(input, source.fn, always || source.fn !== fn);
      if (source.stmt) kept.add(source.stmt);
      const { callee } = source;
      if (!callee || entered.has(callee)) continue;
      entered.add(callee);
      for (const result of flows.results.get(callee) ?? []) keep(result, callee, false);
    }
    if (always) for (const source of flows.arguments.get(variable) ?? []) keep(source.inputs[0], source.fn, true);
  }
  return kept;
}

/** The variables whose whole value is read. A domain's is read to move it, and another variable may then change it. */
function movedVariables({ functions }: CallGraph): Set<ir.Var> {
  const moved = new Set<ir.Var>();
  const read = (expr: ir.Expr): void => {
    if (expr.kind === 'var') moved.add(expr.variable);
    else if (expr.kind === 'aggregate' || expr.kind === 'select') forEachOperand(expr, read);
  };
  for (const { body } of functions) {
    forEachStatement(body, (stmt) => {
      const target = targetOf(stmt);
      forEachInput(stmt, (input) => input === target || read(input));
    });
  }
  return moved;
}

/** The sites whose views may give an array a domain that later changes. */
export function followedSites(graph: CallGraph, facts: ViewFacts, effects: Effects): string[] {
  const resizes = new Map<string | undefined, Effect[]>();
  for (const act of effects.everywhere) if (act.fact.kind === 'resize') addTo(resizes, act.fact.indices, act);
  let moved: Set<ir.Var> | undefined;
  const mayChange = (fact: Loan, { argument, indices, is }: Leader, fn: ir.Fn): boolean => {
    if (!resizes.has(indices)) return false;
    moved ??= movedVariables(graph);
    const named = is === 'array' ? undefined : effects.subjectOf(argument, fn);
    const subject = named && (named.global || !moved.has(named)) ? named : undefined;
    if (is === 'constant' && subject?.type.kind === 'struct') return false;
    return resizes.get(indices)?.some((act) => mayAlias(act, { fact, subject })) === true;
  };
  const changing = new Map<ir.Stmt, string>();
  for (const fn of graph.functions) {
    forEachStatement(fn.body, (stmt) => {
      const view = facts.ofCall.get(stmt);
      if (view?.kind === 'view' && view.leader && mayChange(view, view.leader, fn)) changing.set(stmt, view.site);
    });
  }
  return changing.size === 0 ? [] : [...keptViews(graph, facts)].flatMap((stmt) => changing.get(stmt) ?? []);
}
