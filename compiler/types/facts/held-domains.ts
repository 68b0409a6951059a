/**
 * Finds the references to domains that may end with the routine that has them. Such a one points into a general view,
 * or to the handle by which a call or an `if` has shared a domain.
 */

import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { calleesOf, forEachOperand, forEachStatement, freeVariables, targetOf } from '../../ir/walk';
import { perCompilation } from '../state/slot';

/** Those handles, and the first pointers into those views. */
export const heldDomainsOf = perCompilation(() => new Set<ir.Var>());

const mayLead = (type: ir.Type): boolean => type.kind === 'pointer' || b.partTypes(type).some(mayLead);

/** The variables that a call of `fn` may name without being passed them, as a nested routine does. */
function namedBy(fn: ir.Fn): ir.Expr[] {
  const routines = new Set([fn]);
  const named: ir.Var[] = [];
  for (const { body, span } of routines) {
    if (!body || span.file.library) continue;
    named.push(...freeVariables(body));
    forEachStatement(body, (stmt) => {
      for (const callee of calleesOf(stmt)) routines.add(callee);
    });
  }
  return named.map(b.use);
}

/** What each variable may have got an address from. A call's result that is no reference owns what it points to. */
function sourcesIn(body: readonly ir.Stmt[]): Map<ir.Var, ir.Expr[]> {
  const sources = new Map<ir.Var, ir.Expr[]>();
  const add = (variable: ir.Var, from: readonly ir.Expr[]): void =>
    void sources.set(variable, [...(sources.get(variable) ?? []), ...from]);
  forEachStatement(body, (stmt) => {
    if (stmt.kind === 'iterate') for (const { fn, item, args } of stmt.sources) add(item, [...args, ...namedBy(fn)]);
    const target = targetOf(stmt);
    const root = target && b.rootOf(target);
    if (root?.kind !== 'var') return;
    if (stmt.kind === 'assign') add(root.variable, [stmt.value]);
    else if ((stmt.kind === 'call' || stmt.kind === 'callPointer') && target?.type.kind === 'pointer')
      add(root.variable, stmt.kind === 'call' ? [...stmt.args, ...namedBy(stmt.fn)] : stmt.args);
  });
  return sources;
}

/** Whether any of `places`, which `body` computes, may be reached from a variable that is `held`. */
export function leadsToHeld(places: readonly ir.Expr[], body: readonly ir.Stmt[], held: ReadonlySet<ir.Var>): boolean {
  if (held.size === 0) return false;
  const sources = sourcesIn(body);
  const reached = new Set<ir.Var>();
  const reach = (expr: ir.Expr): void => {
    if (!mayLead(expr.type)) return;
    if (expr.kind === 'var') reached.add(expr.variable);
    else forEachOperand(expr, reach);
  };
  places.forEach(reach);
  for (const variable of reached) sources.get(variable)?.forEach(reach);
  return [...reached].some((variable) => held.has(variable));
}
