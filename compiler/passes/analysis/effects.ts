/**
 * What a stretch of code may do, with all that it calls: the one analysis that the optimisations of loops share. It
 * ignores the order of statements, so each fact is "may". Code that can only end the program is left out, since
 * nothing runs after it, except where a fact says otherwise.
 */
import * as b from '../../ir/build';
import { isWide } from '../../ir/layout';
import type { Expr, Fn, Intrinsic, Program, Stmt, Var } from '../../ir/nodes';
import type { Usages } from '../../ir/usage';
import {
  type CallGraph,
  callGraph,
  forEachBody,
  forEachInput,
  forEachOperand,
  forEachStatement,
  someStatement,
  targetOf,
} from '../../ir/walk';
import { ends, halts } from '../control';
import { Accesses, cellsOf } from './accesses';
import { FREE, isHarmless } from './c-functions';
import { Exposure } from './exposure';
import { observing, type Reach, waiting } from './reach';

const UPDATES: ReadonlySet<Intrinsic> = new Set(['atomicAdd', 'atomicSub', 'atomicAnd', 'atomicOr', 'atomicXor']);

/** An atomic operation whose result is unused. It tells the task nothing, so it lets it see no other task's stores. */
export const isUpdate = (stmt: Stmt): stmt is Stmt & { kind: 'intrinsic' } =>
  stmt.kind === 'intrinsic' && UPDATES.has(stmt.name) && !stmt.result;

const isUsersCall = (stmt: Stmt): boolean => stmt.kind === 'call' && !stmt.span.file.library;

const JOIN = 'tsc_group_join';

/** A part of a parallel loop on this locale: counting its tasks, starting one, or waiting for them. */
const isFork = (stmt: Stmt): boolean =>
  stmt.kind === 'spawn'
    ? stmt.group !== undefined && stmt.locale === undefined
    : stmt.kind === 'call' && (stmt.fn.cName === JOIN || stmt.fn.cName === 'tsc_loop_tasks');

export class Effects {
  /** It may do anything, or wait for a task that does. The other facts are then incomplete. */
  unknown = false;
  readonly reads = new Accesses();
  readonly writes = new Accesses();
  /** The atomic variables that it updates. */
  readonly updates = new Accesses();
  frees = false;
  halts = false;
  /** The user's own code may end the program, and may first read or print anything. */
  exits = false;

  /** Nothing outside it can tell that it has run, unless it halts. */
  get isQuiet(): boolean {
    return !this.unknown && !this.frees && this.writes.isEmpty && this.updates.isEmpty;
  }

  add(other: Effects): void {
    this.unknown ||= other.unknown;
    this.frees ||= other.frees;
    this.halts ||= other.halts;
    this.exits ||= other.exits;
    for (const key of ['reads', 'writes', 'updates'] as const) this[key].add(other[key]);
  }

  /** Whether the two may run in either order. An update tells other tasks that every access before it has been made. */
  commutesWith(other: Effects): boolean {
    const disturbs = (x: Effects, y: Effects): boolean => {
      if (x.unknown) return !y.isQuiet || !y.reads.isEmpty || y.halts;
      if (y.exits && (x.exits || !x.isQuiet)) return true;
      if ((x.frees || !x.updates.isEmpty) && !(y.reads.isEmpty && y.isQuiet)) return true;
      return x.writes.overlaps(y.reads) || x.writes.overlaps(y.writes);
    };
    return !disturbs(this, other) && !disturbs(other, this);
  }
}

/** The variables that are only ever given the address of an array's element. */
function elementPointers(body: readonly Stmt[], isPrivate: (variable: Var) => boolean): Set<Var> {
  const [found, others] = [new Set<Var>(), new Set<Var>()];
  /** The variables that each one is copied to. */
  const copies = new Map<Var, Var[]>();
  forEachStatement(body, (stmt) => {
    if (stmt.kind === 'declare' && isWide(stmt.variable.type) && isPrivate(stmt.variable)) found.add(stmt.variable);
    const target = targetOf(stmt);
    if (target?.kind !== 'var' || !isWide(target.type)) return;
    const value = stmt.kind === 'assign' ? stmt.value : undefined;
    if (value?.kind === 'var') copies.set(value.variable, [...(copies.get(value.variable) ?? []), target.variable]);
    else if (value?.kind !== 'offset' && !(stmt.kind === 'call' && stmt.fn.takesIndex)) others.add(target.variable);
  });
  for (const source of copies.keys()) if (!found.has(source)) others.add(source);
  for (const variable of others) {
    found.delete(variable);
    for (const copy of copies.get(variable) ?? []) others.add(copy);
  }
  return found;
}

export class EffectAnalysis {
  readonly graph: CallGraph;
  private readonly summaries = new Map<Fn, Effects>();
  private readonly observers: Reach;
  private readonly waiters: Reach;
  private exposure: Exposure | undefined;

  /**
   * `throughForks`: tasks that the code starts and joins, and its `on` statements, count as part of it, which is enough
   * to say what it may write.
   */
  constructor(
    private readonly program: Program,
    private readonly throughForks = false,
  ) {
    this.graph = callGraph(program);
    [this.observers, this.waiters] = [observing(this.graph), waiting(this.graph)];
  }

  private summary(fn: Fn): Effects | undefined {
    if (!fn.body || this.graph.recursive.has(fn)) return undefined;
    const summary = this.summaries.get(fn) ?? this.of(fn.body, ({ global }) => !global);
    this.summaries.set(fn, summary);
    return summary;
  }

  /** The effects of a part of a function whose variables are used as `usages` says. */
  within(body: Stmt[], usages: Usages): Effects {
    return this.of(body, (variable) => !variable.global && !usages.get(variable)?.pinned);
  }

  /** `isPrivate`: no code but this can reach the variable through a pointer. */
  of(body: Stmt[], isPrivate: (variable: Var) => boolean): Effects {
    const effects = new Effects();
    const elements = elementPointers(body, isPrivate);
    const access = (place: Expr, accesses: Accesses): void => {
      const root = b.rootOf(place);
      if (root.kind === 'var') accesses.variables.add(root.variable);
      if (root.kind === 'var' ? isPrivate(root.variable) : root.kind !== 'deref') return;
      const pointer = root.kind === 'deref' ? root.pointer : undefined;
      const isElement = pointer?.kind === 'offset' || (pointer?.kind === 'var' && elements.has(pointer.variable));
      accesses.note(place, isElement && pointer.type === b.WIDE);
      accesses.foreign ||= pointer !== undefined && (this.program.punned === true || pointer.kind === 'address');
    };
    const select = (place: Expr): void => {
      if (place.kind === 'element') read(place.index);
      if (place.kind === 'field' || place.kind === 'element') select(place.base);
      else if (place.kind !== 'var') forEachOperand(place, read);
    };
    const read = (expr: Expr): void => {
      if (expr.kind === 'address') return select(expr.place);
      if (!b.isPlace(expr)) return forEachOperand(expr, read);
      access(expr, effects.reads);
      select(expr);
    };
    const call = (fn: Fn): void => {
      const summary = fn.noReturn || isHarmless(fn) ? null : this.summary(fn);
      if (summary) effects.add(summary);
      effects.unknown ||= summary === undefined;
      effects.halts ||= fn.noReturn === true;
      effects.frees ||= fn.cName === FREE;
    };
    const list = (statements: Stmt[]): void => {
      if (statements !== body && halts(statements)) {
        effects.halts = true;
        effects.exits ||= someStatement(statements, isUsersCall);
        return;
      }
      for (const stmt of statements) {
        if (stmt.kind === 'declare') continue;
        const target = targetOf(stmt);
        if (target) {
          access(target, effects.writes);
          select(target);
        }
        forEachInput(stmt, read);
        effects.exits ||= isUsersCall(stmt) && ends(stmt);
        if (this.throughForks && isFork(stmt)) {
          if (stmt.kind === 'call' && stmt.args[0].kind === 'address') access(stmt.args[0].place, effects.writes);
          else effects.unknown ||= stmt.kind === 'call' && stmt.fn.cName === JOIN;
        } else if (stmt.kind === 'call') call(stmt.fn);
        else if (stmt.kind === 'iterate') for (const { fn } of stmt.sources) call(fn);
        else if (stmt.kind === 'on') effects.unknown ||= !this.throughForks;
        else if (stmt.kind === 'callPointer' || stmt.kind === 'spawn') effects.unknown = true;
        else if (stmt.kind === 'intrinsic') effects.unknown ||= stmt.name !== 'unreachable' && !isUpdate(stmt);
        if (isUpdate(stmt)) access(b.deref(stmt.args[0], stmt.args[1].type), effects.updates);
        forEachBody(stmt, list);
      }
    };
    list(body);
    return effects;
  }

  /** Whether a store through a reference, anywhere in the program, may change a part of `place`. */
  isExposed(place: Expr): boolean {
    this.exposure ??= new Exposure(this.graph);
    return this.exposure.reaches(place);
  }

  /** Whether code with these effects may change `place`, which is a part of a variable or of a record or object. */
  changes({ unknown, writes, updates }: Effects, place: Expr): boolean {
    const root = b.rootOf(place);
    const cells = cellsOf(place);
    // What a pointer names, if it is in no field, may be anything.
    if (unknown || (root.kind === 'deref' && cells.some(({ field }) => field === undefined))) return true;
    return [writes, updates].some(({ variables, fields, references, foreign }) => {
      if (root.kind === 'var' && variables.has(root.variable)) return true;
      if (cells.some(({ type, field }) => fields.has(`${type} ${field}`))) return true;
      return (foreign || cells.some(({ type }) => references.has(type))) && this.isExposed(place);
    });
  }

  /** Whether Chapel code in `body` may learn an atomic variable's value, even on its way to ending the program. */
  observesAtomics(body: readonly Stmt[]): boolean {
    return this.observers.in(body);
  }

  /** Whether `body` may wait for a task that it did not start, even on its way to ending the program. */
  mayWait(body: readonly Stmt[]): boolean {
    return this.waiters.in(body);
  }
}
