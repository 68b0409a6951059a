/** Copies of code, with variables and labels of their own. */
import * as b from './build';
import type { Expr, Label, Stmt, Var } from './nodes';
import { forEachDeclared, forEachStatement, mapOperands, mapStatement } from './walk';

export const copyOf = ({ name, type, forwardable, forwardableTarget, unpromised, known, settled, span }: Var): Var => ({
  name,
  type,
  forwardable,
  forwardableTarget,
  unpromised,
  known,
  settled,
  span,
});

export interface Cloning {
  /** Replacements for variables that the code does not declare. The copies of those that it does are added. */
  readonly variables?: Map<Var, Expr>;
  /** Replaces each `return`. */
  readonly onReturn?: (value: Expr | undefined) => Stmt[];
}

export function clone(body: Stmt[], { variables = new Map(), onReturn }: Cloning = {}): Stmt[] {
  const labels = new Map<Label, Label>();
  const declare = (variable: Var): void => void variables.set(variable, b.use(copyOf(variable)));
  forEachStatement(body, (stmt) => forEachDeclared(stmt, declare));
  const renamed = (variable: Var): Var => {
    const replacement = variables.get(variable);
    return replacement?.kind === 'var' ? replacement.variable : variable;
  };
  const expr = (each: Expr): Expr =>
    each.kind === 'var' ? (variables.get(each.variable) ?? each) : mapOperands(each, expr);
  const statement = (stmt: Stmt): Stmt => {
    const { kind } = stmt;
    if (kind === 'declare') return b.declare(renamed(stmt.variable));
    if (kind === 'break') return b.leave(labels.get(stmt.label) ?? stmt.label);
    if (kind === 'block' && stmt.label) {
      const label = { ...stmt.label };
      labels.set(stmt.label, label);
      return { kind: 'block', label, body: list(stmt.body) };
    }
    const copy = mapStatement(stmt, expr, list);
    if (copy.kind === 'count') copy.index = renamed(copy.index);
    else if (copy.kind === 'spawn') copy.moved = copy.moved.map(renamed);
    else if (copy.kind === 'iterate')
      copy.sources = copy.sources.map((source) => ({ ...source, item: renamed(source.item) }));
    return copy;
  };
  const list = (each: Stmt[]): Stmt[] => {
    const out: Stmt[] = [];
    for (const stmt of each) {
      if (stmt.kind === 'return' && onReturn) out.push(...onReturn(stmt.value && expr(stmt.value)));
      else out.push(statement(stmt));
    }
    return out;
  };
  return list(body);
}
