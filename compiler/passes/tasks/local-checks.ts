/**
 * With checks on, turns each `local` statement from a promise into tests.
 *
 * Reaching another locale's memory halts where --fast would take the promise: in the statement's own text and in the
 * `inline` routines that it calls. Everywhere else the access is made properly, so it is only warned of: in other routines
 * of the user's, in tasks, by `on`, and for a variable that is named directly. A routine is tested in a copy of its own.
 */
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import { clone, copyOf } from '../../ir/clone';
import { isWide } from '../../ir/layout';
import type { Expr, Fn, Program, Stmt, Var } from '../../ir/nodes';
import {
  callGraph,
  type Defined,
  forEachDeclared,
  forEachInput,
  forEachOperand,
  forgetCallGraph,
  isDefined,
  mapBodies,
  someStatement,
  targetOf,
} from '../../ir/walk';
import type { Settings } from '../pass';
import { WARN_ONCE } from '../run-time-warnings';

const REMOTE_DATA = 'cannot access remote data in local block';
const REMOTE_TASK = 'cannot move to another locale in local block';

/** How the code in a `local` statement is tested. */
interface Demand {
  readonly halts: boolean;
  /** Whether the statement is in force. */
  readonly active: Expr;
}

interface Position {
  readonly demand: Demand | undefined;
  /** The user's line. */
  readonly location: Expr;
  readonly span: Span;
  /** The variables declared since the innermost `on`, if there is one. */
  readonly near: Set<Var> | undefined;
}

const HERE = b.localeOf(b.zero(b.WIDE));
const isElsewhere = (pointer: Expr): Expr => ({ kind: 'unary', type: b.BOOL, op: 'isRemote', operand: pointer });
const lenient = (demand: Demand | undefined): Demand | undefined => demand && { ...demand, halts: false };

/** A handle or constant that travels with a task is not where its pointer says. */
const isForwarded = (pointer: Expr): boolean => pointer.kind === 'var' && !!pointer.variable.forwardableTarget;

/** Visits the variables and dereferences that `expr` reads or writes, each after those that locate it. */
function forEachAccess(expr: Expr, visit: (root: Expr) => void): void {
  const locate = (place: Expr): void => {
    if (place.kind === 'deref') forEachAccess(place.pointer, visit);
    if (place.kind === 'field' || place.kind === 'element') locate(place.base);
    if (place.kind === 'element') forEachAccess(place.index, visit);
  };
  if (expr.kind === 'address') locate(expr.place);
  else if (!b.isPlace(expr)) forEachOperand(expr, (operand) => forEachAccess(operand, visit));
  else {
    locate(expr);
    if (expr.type.kind !== 'void') visit(b.rootOf(expr));
  }
}

/** Each statement of the source is a block, and only some of its parts say where they are. */
function usersSpan(stmt: Stmt): Span | undefined {
  if (stmt.kind === 'block') return stmt.body.map(usersSpan).find((span) => span !== undefined);
  const span = stmt.kind === 'declare' ? stmt.variable.span : 'span' in stmt ? stmt.span : undefined;
  return span?.file.library === false ? span : undefined;
}

function startsTasks(fn: Fn, seen = new Set<Fn>()): boolean {
  if (seen.has(fn)) return false;
  seen.add(fn);
  const starts = (stmt: Stmt): boolean =>
    stmt.kind === 'iterate'
      ? stmt.sources.some((source) => startsTasks(source.fn, seen))
      : stmt.kind === 'spawn' || stmt.kind === 'on';
  return someStatement(fn.body ?? [], starts);
}

function testsFor(stmt: Stmt, { halts, active }: Demand, { location, span, near }: Position): Stmt[] {
  const tests: Stmt[] = [];
  const test = (broken: Expr, message: string, fatal: boolean): void => {
    const report = b.callC(fatal ? 'tsc_fail' : WARN_ONCE, [location, b.bytes(message)], span);
    if (report.kind === 'call') report.fn.noReturn = fatal;
    tests.push(b.when(b.binary('and', active, broken), [report]));
  };
  const through = (pointer: Expr): void => {
    if (isWide(pointer.type) && !isForwarded(pointer)) test(isElsewhere(pointer), REMOTE_DATA, halts);
  };
  const target = targetOf(stmt);
  const access = (root: Expr): void => {
    if (root.kind === 'deref') through(root.pointer);
    if (root.kind !== 'var' || root.variable.span?.file.library !== false || root.variable.forwardable) return;
    const { variable } = root;
    // A variable that an `on` only reads may have come along with it.
    const isLeftBehind = !variable.global && near?.has(variable) === false && target && b.rootOf(target) === root;
    if (variable.global === 'home') test(b.binary('ne', HERE, b.int(0)), REMOTE_DATA, false);
    else if (isLeftBehind) test(isElsewhere(b.address(root)), REMOTE_DATA, false);
  };
  forEachInput(stmt, (input) => forEachAccess(input, access));
  if (target) forEachAccess(target, access);
  if (stmt.kind === 'intrinsic' && stmt.name.startsWith('atomic')) through(stmt.args[0]);
  if ((stmt.kind === 'on' || stmt.kind === 'spawn') && stmt.locale && !stmt.span.file.library)
    test(b.binary('ne', stmt.locale, HERE), REMOTE_TASK, false);
  return tests;
}

class Instrumenter {
  private readonly halting = new Map<Fn, Fn>();
  private readonly warning = new Map<Fn, Fn>();
  /** The bodies as they were before any test was added. */
  private readonly originals = new Map<Fn, Stmt[]>();

  rewrite(fn: Defined): void {
    const { body, span } = fn;
    this.originals.set(fn, body);
    fn.body = this.list(body, { demand: undefined, location: b.locationOf(span), span, near: undefined });
  }

  private list(body: readonly Stmt[], outer: Position): Stmt[] {
    let position = outer;
    return body.flatMap((stmt) => {
      const span = usersSpan(stmt);
      if (span) position = { ...position, span, location: b.locationOf(span) };
      forEachDeclared(stmt, (variable) => position.near?.add(variable));
      const tests = position.demand ? testsFor(stmt, position.demand, position) : [];
      return [...tests, this.statement(stmt, position)];
    });
  }

  private statement(stmt: Stmt, position: Position): Stmt {
    const { demand, location } = position;
    const inside = (each: Stmt, changes: Partial<Position> = {}): Stmt =>
      mapBodies(each, (body) => this.list(body, { ...position, ...changes }));
    const redirect = <T extends { fn: Fn; args: readonly Expr[] }>(call: T): T => {
      const fn = demand && this.copyFor(call.fn, demand.halts && call.fn.inline === true);
      return fn ? { ...call, fn, args: [...call.args, location, demand.active] } : call;
    };
    switch (stmt.kind) {
      case 'local': {
        const own: Demand = { halts: !stmt.condition, active: stmt.condition ?? b.bool(true) };
        const either = demand && { halts: false, active: b.binary('or', demand.active, own.active) };
        return inside({ kind: 'block', body: stmt.body }, { demand: own.halts ? own : (either ?? own) });
      }
      case 'call':
        return redirect(stmt);
      case 'iterate': {
        const parallel = demand && stmt.sources.some(({ fn }) => startsTasks(fn));
        const sources = stmt.sources.map((source) => (source.fn.span.file.library ? source : redirect(source)));
        return inside({ ...stmt, sources }, { demand: parallel ? lenient(demand) : demand });
      }
      case 'on':
      case 'spawn':
        return inside(stmt, { demand: lenient(demand), near: stmt.locale ? new Set() : position.near });
      default:
        return inside(stmt);
    }
  }

  /** The routine as a `local` statement calls it, which also takes the user's line and whether to test. */
  private copyFor(fn: Fn, halts: boolean): Fn | undefined {
    // The library's own bookkeeping is not the program's to answer for.
    if (!isDefined(fn) || fn.cName || (fn.span.file.library && !fn.inline)) return undefined;
    const copies = halts ? this.halting : this.warning;
    const known = copies.get(fn);
    if (known) return known;
    const location: Var = { name: 'location', type: b.RAW, forwardable: true };
    const active: Var = { name: 'active', type: b.BOOL, forwardable: true };
    const params = fn.params.map(copyOf);
    const copy: Defined = { ...fn, params: [...params, location, active], pure: false };
    copies.set(fn, copy);
    const variables = new Map(fn.params.map((param, i) => [param, b.use(params[i])]));
    copy.body = this.list(clone(this.originals.get(fn) ?? fn.body, { variables }), {
      demand: { halts, active: b.use(active) },
      location: b.use(location),
      span: fn.span,
      near: undefined,
    });
    return copy;
  }
}

export function checkLocalStatements(program: Program, { localChecks }: Settings): void {
  if (!localChecks || !program.distributed) return;
  const instrumenter = new Instrumenter();
  for (const fn of callGraph(program).functions)
    if (someStatement(fn.body, ({ kind }) => kind === 'local')) instrumenter.rewrite(fn);
  forgetCallGraph(program);
}
