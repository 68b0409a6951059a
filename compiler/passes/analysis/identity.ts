/**
 * Which local variables a copy cannot stand in for, because their own address matters: it may reach a `begin`, which
 * may outlive the copy, or the user may ask which locale it is on. An address is followed through variables, arguments
 * and results, and through memory, where all the fields of one name count as one.
 */
import * as b from '../../ir/build';
import type { Expr, Fn, Stmt, Var } from '../../ir/nodes';
import {
  type CallGraph,
  forEachExpression,
  forEachOperand,
  forEachStatement,
  freeVariables,
  targetOf,
} from '../../ir/walk';
import { cellsOf } from './accesses';
import { holdsPointers } from './exposure';

/**
 * What can hold an address: a local variable, a function's result, the fields of one name, the arguments or the
 * results of calls through pointers, or `KEPT`.
 */
type Holder = Var | Fn | string | typeof INDIRECT | typeof RETURNED | typeof KEPT;
const INDIRECT = Symbol('passed through a pointer');
const RETURNED = Symbol('returned through a pointer');
const KEPT = Symbol('kept by a begin, or located');

/** The names of the fields in which a place in memory holds pointers. Those that are in no field share one. */
const slotsOf = (place: Expr): string[] =>
  cellsOf(place).flatMap(({ type, field = '' }) => (type === 'pointer' ? [field] : []));

export class Identities {
  /** The variables whose address matters. */
  readonly variables = new Set<Var>();
  /** What may hold such an address. */
  readonly holders = new Set<Holder>([KEPT]);
  private readonly suppliers = new Map<Holder, { holders: Holder[]; variables: Var[] }>();

  constructor({ functions, escaping }: CallGraph) {
    for (const fn of functions) forEachStatement(fn.body, (stmt) => this.statement(stmt, fn));
    for (const { params } of escaping) for (const param of params) this.suppliersOf(param).holders.push(INDIRECT);
    for (const fn of escaping) this.suppliersOf(RETURNED).holders.push(fn);
    for (const holder of this.holders) {
      const { holders, variables } = this.suppliersOf(holder);
      for (const each of holders) this.holders.add(each);
      for (const each of variables) this.variables.add(each);
    }
  }

  /** `copy` takes the place of `variable` in a task. */
  inherit(copy: Var, variable: Var): void {
    if (this.variables.has(variable)) this.variables.add(copy);
    if (this.holders.has(variable)) this.holders.add(copy);
  }

  /** Whether a task is given a pointer whose target it must not copy. */
  concerns({ params }: Fn): boolean {
    return params.some((param) => param.forwardableTarget !== undefined && this.holders.has(param));
  }

  private suppliersOf(holder: Holder): { holders: Holder[]; variables: Var[] } {
    const found = this.suppliers.get(holder) ?? { holders: [], variables: [] };
    this.suppliers.set(holder, found);
    return found;
  }

  private flow(value: Expr, into: Holder): void {
    if (!holdsPointers(value.type)) return;
    if (b.rootOf(value).kind === 'deref') this.suppliersOf(into).holders.push(...slotsOf(value));
    else if (value.kind === 'var') this.suppliersOf(into).holders.push(value.variable);
    else if (value.kind !== 'address') forEachOperand(value, (operand) => this.flow(operand, into));
    else {
      const root = b.rootOf(value.place);
      if (root.kind === 'deref') this.flow(root.pointer, into);
      else if (root.kind === 'var') this.suppliersOf(into).variables.push(root.variable);
    }
  }

  /** What a variable holds may be read, or written, through its address. */
  private share(place: Expr): void {
    const root = b.rootOf(place);
    if (root.kind !== 'var' || !holdsPointers(place.type)) return;
    for (const slot of slotsOf(place)) {
      this.suppliersOf(slot).holders.push(root.variable);
      this.suppliersOf(root.variable).holders.push(slot);
    }
  }

  private statement(stmt: Stmt, within: Fn): void {
    const target = targetOf(stmt);
    const root = target && b.rootOf(target);
    const receivers: Holder[] = root?.kind === 'var' ? [root.variable] : target ? slotsOf(target) : [];
    if (stmt.kind === 'assign') for (const into of receivers) this.flow(stmt.value, into);
    else if (stmt.kind === 'return' && stmt.value) this.flow(stmt.value, within);
    else if (stmt.kind === 'callPointer') {
      for (const arg of stmt.args) this.flow(arg, INDIRECT);
      for (const into of receivers) this.suppliersOf(into).holders.push(RETURNED);
    } else if (stmt.kind === 'call' && stmt.fn.body) {
      for (const [i, arg] of stmt.args.entries()) this.flow(arg, stmt.fn.params[i]);
      for (const into of receivers) this.suppliersOf(into).holders.push(stmt.fn);
    } else if (stmt.kind === 'spawn' && !stmt.group) {
      // It takes its own copy of a forwardable target.
      for (const each of freeVariables(stmt.body)) if (!each.forwardableTarget) this.flow(b.use(each), KEPT);
    }
    const isUsers = !within.span.file.library;
    forEachExpression(stmt, (expr) => {
      if (expr.kind === 'address') this.share(expr.place);
      else if (isUsers && expr.kind === 'unary' && expr.op === 'localeOf') this.flow(expr.operand, KEPT);
    });
  }
}
