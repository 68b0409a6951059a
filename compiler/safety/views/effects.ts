/** What each call may do to arrays and domains, and what its result may point to, through everything that it calls. */

import * as b from '../../ir/build';
import type * as ir from '../../ir/nodes';
import { type CallGraph, type Defined, forEachBody, someStatement } from '../../ir/walk';
import { type Act, type Loan, passesOn, type ViewFacts } from '../../types/facts/views';

/** `subject` is the array or domain variable concerned, or a parameter that points to it, if either is known. */
export interface Effect<Fact = Act | Loan> {
  readonly fact: Fact;
  readonly subject?: ir.Var;
}

/** Code that other tasks may run beside. */
interface Region {
  /** Each task has its own. */
  readonly declared: Set<ir.Var>;
  /** It is in a `begin`, which runs beside whatever follows. */
  readonly detached: boolean;
}

interface Call {
  readonly stmt: ir.Stmt;
  readonly callee: ir.Fn;
  /** Absent for a call through a pointer or from C. */
  readonly args?: readonly ir.Expr[];
  readonly region?: Region;
}

interface Summary {
  readonly calls: Call[];
  readonly declared: Set<ir.Var>;
  readonly effects: Set<Effect>;
}

export const SYNCHRONIZE: Effect<Act> = { fact: { kind: 'synchronize' } };

/** The runtime's routines that order a task after no others but its own children. */
const QUIET = /^tsc_(array|alloc|free|group|loop|shortcut|private_get)/;

const isLoan = (effect: Effect): effect is Effect<Loan> =>
  effect.fact.kind === 'elements' || effect.fact.kind === 'view';
const isAct = (effect: Effect): effect is Effect<Act> => !isLoan(effect);
const isSnapshot = ({ forwardable, span, type }: ir.Var): boolean => forwardable === true && !span && type === b.WIDE;
const isParameter = (subject: ir.Var | undefined): boolean => subject?.type.kind === 'pointer';

/** Two variables never share storage. */
export const mayAlias = ({ subject: x }: Effect, { subject: y }: Effect): boolean =>
  x === y || !x || !y || isParameter(x) || isParameter(y);

export class Effects {
  /** Every act of the program, on the variable that it finally concerns. */
  readonly everywhere = new Set<Effect<Act>>();
  /** Those that one task may perform on what another can reach. */
  readonly concurrent = new Set<Effect<Act>>();
  /** Those, by the function that starts the tasks; under undefined if they are a `begin`'s. */
  readonly ofTasks = new Map<ir.Fn | undefined, Set<Effect<Act>>>();
  /** The functions that a `begin` may run. */
  readonly detached = new Set<ir.Fn>();
  /** The functions in which a call changes a domain or swaps arrays. */
  readonly changing = new Set<ir.Fn>();
  /** The functions that may start a `begin`, which may still use their arguments when they have returned. */
  private readonly beginning = new Set<ir.Fn>();
  private readonly summaries = new Map<ir.Fn, Summary>();
  private readonly byStatement = new Map<ir.Stmt, Call[]>();
  private readonly interned = new Map<Act | Loan, Map<ir.Var | undefined, Effect>>();
  private readonly spawning = new Map<ir.Fn, boolean>();
  /** What each pointer that is set only once was set to. */
  private readonly pointers = new Map<ir.Var, ir.Expr>();
  private readonly owningResults = new Set<ir.Var>();
  /** The functions whose addresses are known. C cannot call one that throws, unless the program hands it one. */
  private readonly calledByC: readonly { fn: ir.Fn }[];
  private readonly throwing: readonly { fn: ir.Fn }[];
  private readonly transactions: ReadonlySet<ir.Stmt[]>;

  constructor(
    private readonly facts: ViewFacts,
    private readonly graph: CallGraph,
    { main, configure, transactions }: ir.Program,
  ) {
    this.transactions = new Set(transactions.map(({ body }) => body));
    const callbacks = [...graph.escaping].filter((fn) => fn !== main && fn !== configure).map((fn) => ({ fn }));
    const throws = ({ fn }: { fn: ir.Fn }): boolean =>
      !facts.exposesThrowing && facts.throwingValues.has(fn) && !fn.cName;
    this.calledByC = callbacks.filter((each) => !throws(each));
    this.throwing = callbacks.filter(throws);
    for (const fn of graph.functions) this.survey(fn);
    for (let pending = graph.functions; pending.length > 0; ) {
      const grown = new Set<ir.Fn>(pending.filter((fn) => this.absorb(fn)));
      pending = graph.functions.filter((fn) => this.summaries.get(fn)?.calls.some(({ callee }) => grown.has(callee)));
    }
    for (const fn of graph.functions) this.collect(fn);
    for (const fn of this.detached)
      for (const { callee } of this.summaries.get(fn)?.calls ?? []) this.detached.add(callee);
  }

  /** What a statement of `fn` itself does, and what its result or its iterators point to. */
  of(stmt: ir.Stmt, fn: ir.Fn): { acts: Effect<Act>[]; loans: Effect<Loan>[] } {
    const all = (this.byStatement.get(stmt) ?? []).flatMap((call) => this.through(call, fn));
    if (this.synchronizes(stmt)) all.push(SYNCHRONIZE);
    return { acts: all.filter(isAct), loans: all.filter(isLoan) };
  }

  /** Whether what a statement passes to its callees may be used by a task that outlasts it. */
  detaches(stmt: ir.Stmt): boolean {
    return this.byStatement.get(stmt)?.some(({ callee }) => this.beginning.has(callee)) === true;
  }

  /** The functions that `fn` may call or iterate over. */
  calledBy(fn: ir.Fn): ir.Fn[] {
    return this.summaries.get(fn)?.calls.map(({ callee }) => callee) ?? [];
  }

  private synchronizes(stmt: ir.Stmt): boolean {
    // An `atomic` statement is still a plain block here.
    if (stmt.kind === 'block') return this.transactions.has(stmt.body);
    if (stmt.kind === 'intrinsic') return stmt.name !== 'unreachable' && stmt.name !== 'broadcast';
    if (stmt.kind !== 'call' || stmt.fn.body || stmt.fn.noReturn) return false;
    const name = stmt.fn.cName ?? '';
    return !name.startsWith('llvm.') && !QUIET.test(name);
  }

  private effect(fact: Act | Loan, subject: ir.Var | undefined): Effect {
    const known = this.interned.get(fact) ?? new Map<ir.Var | undefined, Effect>();
    const effect = known.get(subject) ?? { fact, subject };
    this.interned.set(fact, known.set(subject, effect));
    return effect;
  }

  subjectOf(arg: ir.Expr | undefined, caller: ir.Fn): ir.Var | undefined {
    const copied = arg?.kind === 'var' ? this.pointers.get(arg.variable) : undefined;
    if (copied) return this.subjectOf(copied, caller);
    if (arg?.kind === 'var')
      return isParameter(arg.variable) && caller.params.includes(arg.variable) ? arg.variable : undefined;
    if (arg?.kind !== 'address' || arg.place.kind !== 'var') return undefined;
    const { variable } = arg.place;
    const owns = variable.span !== undefined || this.owningResults.has(variable);
    return owns && variable.type.kind === 'struct' && variable.type.role === 'handle' ? variable : undefined;
  }

  /** Whether an iterator may yield from a task. */
  private spawns(fn: ir.Fn): boolean {
    if (!this.spawning.has(fn)) {
      this.spawning.set(fn, true);
      this.spawning.set(fn, this.startsTasks(fn.body ?? []));
    }
    return this.spawning.get(fn) === true;
  }

  private startsTasks(body: readonly ir.Stmt[]): boolean {
    return someStatement(
      body,
      (stmt) => stmt.kind === 'spawn' || (stmt.kind === 'iterate' && stmt.sources.some(({ fn }) => this.spawns(fn))),
    );
  }

  private survey(fn: Defined): void {
    const summary: Summary = { calls: [], declared: new Set(fn.params), effects: new Set() };
    this.summaries.set(fn, summary);
    const visit = (stmt: ir.Stmt, outer: Region | undefined): void => {
      const parallel = stmt.kind === 'spawn' || (stmt.kind === 'iterate' && this.startsTasks([stmt]));
      const detached = outer?.detached === true || (stmt.kind === 'spawn' && !stmt.group);
      if (detached) this.beginning.add(fn);
      const region = parallel ? { declared: new Set<ir.Var>(), detached } : outer;
      if (stmt.kind === 'declare') {
        if (!stmt.variable.global) summary.declared.add(stmt.variable);
        region?.declared.add(stmt.variable);
      }
      if (stmt.kind === 'call' && !passesOn(stmt.fn) && stmt.result?.kind === 'var')
        this.owningResults.add(stmt.result.variable);
      if (stmt.kind === 'assign' && stmt.target.kind === 'var' && isSnapshot(stmt.target.variable))
        this.pointers.set(stmt.target.variable, stmt.value);
      if (this.synchronizes(stmt)) summary.effects.add(SYNCHRONIZE);
      const calls = this.callees(stmt).map(({ fn: callee, args }): Call => ({ stmt, callee, args, region }));
      if (calls.length > 0) this.byStatement.set(stmt, calls);
      summary.calls.push(...calls);
      forEachBody(stmt, (body) => {
        for (const each of body) visit(each, region);
      });
    };
    for (const stmt of fn.body) visit(stmt, undefined);
  }

  private callees(stmt: ir.Stmt): readonly { fn: ir.Fn; args?: readonly ir.Expr[] }[] {
    if (stmt.kind === 'iterate') return stmt.sources;
    if (stmt.kind === 'call' && stmt.fn.body) return stmt.fn.noReturn ? [] : [stmt];
    if (stmt.kind === 'call') return stmt.fn.span.file.library ? [] : this.calledByC;
    if (stmt.kind !== 'callPointer') return [];
    // The pointer may be to a C function.
    return [...this.calledByC, ...this.throwing.filter(({ fn }) => fn.params.length === stmt.args.length)];
  }

  /** The callee's effects, in the caller's terms. */
  private through({ stmt, callee, args }: Call, caller: ir.Fn): Effect[] {
    const found: Effect[] = [];
    const add = (fact: Act | Loan, arg: ir.Expr | undefined): void => {
      // What lies within a variable is in no array.
      if (fact.kind === 'pin' && !fact.isArray && arg?.kind === 'address' && b.rootOf(arg.place).kind === 'var') return;
      found.push(this.effect(fact, this.subjectOf(arg, caller)));
    };
    const declared = this.facts.ofFunction.get(callee);
    if (declared) for (const arg of args ?? [undefined]) add(declared, arg);
    const view = this.facts.ofCall.get(stmt);
    if (view) add(view, undefined);
    for (const effect of this.summaries.get(callee)?.effects ?? []) {
      if (isParameter(effect.subject)) add(effect.fact, args?.[callee.params.indexOf(effect.subject as ir.Var)]);
      else found.push(effect);
    }
    return found;
  }

  /** Adds what the function's callers can see of its calls. Returns whether there was anything new. */
  private absorb(fn: ir.Fn): boolean {
    const { calls, declared, effects } = this.summaries.get(fn) as Summary;
    const before = effects.size + this.beginning.size;
    for (const call of calls) {
      if (this.beginning.has(call.callee)) this.beginning.add(fn);
      for (const effect of this.through(call, fn)) {
        const { subject } = effect;
        // Nothing that a caller holds can point into a variable that this call declares.
        const isLocal = subject !== undefined && !isParameter(subject) && declared.has(subject);
        if (isLoan(effect) ? passesOn(fn) || fn.iterator : !isLocal) effects.add(effect);
      }
    }
    return effects.size + this.beginning.size > before;
  }

  private collect(fn: ir.Fn): void {
    for (const call of (this.summaries.get(fn) as Summary).calls) {
      const { region } = call;
      if (region?.detached) this.detached.add(call.callee);
      for (const effect of this.through(call, fn).filter(isAct)) {
        const { fact, subject } = effect;
        if (fact.kind === 'synchronize') continue;
        if (!isParameter(subject) || this.graph.escaping.has(fn)) this.everywhere.add(effect);
        if (fact.kind === 'pin') continue;
        this.changing.add(fn);
        if (!region || (subject && region.declared.has(subject))) continue;
        this.concurrent.add(effect);
        const starter = region.detached ? undefined : fn;
        this.ofTasks.set(starter, (this.ofTasks.get(starter) ?? new Set()).add(effect));
      }
    }
  }
}
