/**
 * Iterators as state machines, which run from one `yield` to the next on request.
 *
 * The code stays structured. `state` is 0 while it runs, and otherwise the number of the `yield` where it stopped; to
 * resume, it starts from the top and skips everything that does not lead there.
 */
import { unsupported } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import { clone, copyOf } from '../../ir/clone';
import type { Expr, Fn, Stmt, StructType, Type, Var } from '../../ir/nodes';
import { analyzeUsage } from '../../ir/usage';
import {
  type Defined,
  freeVariables,
  isLoop,
  mapBodies,
  replaceStatements,
  someStatement,
  substitute,
} from '../../ir/walk';
import { yields } from '../control';
import { hasDefers, withoutDefers } from '../defers';
import { isBegin, isLaunch } from '../tasks/outline';

/** Code that takes an iterator's items one at a time, inside some other loop. */
export interface Stepper {
  readonly setUp: Stmt[];
  /** Around each iteration; `before` declares the item. */
  readonly before: Stmt[];
  readonly after: Stmt[];
  /** Closes the iterator if it is stopped at a `yield`. `setUp` has deferred the same. */
  readonly close?: Stmt;
  /** After the last iteration. */
  readonly finish: Stmt[];
}

export interface Ending {
  /** Runs, and leaves the loop, when there is no item. */
  readonly exhausted: Stmt[];
  /** Runs if there is an item after the last iteration. Without it the iterator is simply abandoned. */
  readonly leftOver?: Stmt[];
}

export function yieldsFromTask(code: readonly Stmt[]): boolean {
  return someStatement(code, (stmt) => (stmt.kind === 'spawn' || stmt.kind === 'on') && yields(stmt));
}

/** Whether a `yield` of `code` may run on another locale than its start. */
export function yieldsElsewhere(code: readonly Stmt[]): boolean {
  const moves = (stmt: Stmt): boolean => stmt.kind === 'on' || (stmt.kind === 'spawn' && stmt.locale !== undefined);
  return someStatement(code, (stmt) => moves(stmt) && yields(stmt));
}

const DONE = b.int(-1, b.I32);
const RUNNING = b.int(0, b.I32);

interface Machine {
  /** What must last from one step to the next. */
  readonly variables: Var[];
  /** Stores the next item, or sets the state to `DONE`. */
  readonly step: Stmt[];
}

/**
 * A machine's variables are reused by its next step, so each `begin` of `step` gets copies of those that it would have
 * taken by value from `code`.
 */
function copyingForTasks(step: Stmt[], code: Stmt[]): Stmt[] {
  if (!someStatement(code, isBegin)) return step;
  const usages = analyzeUsage([], code);
  return replaceStatements(step, (stmt) => {
    if (stmt.kind !== 'spawn' || !isBegin(stmt)) return stmt;
    const byValue = (each: Var): boolean =>
      each.forwardable === true || stmt.moved.includes(each) || usages.get(each)?.constant === true;
    const copies = new Map([...freeVariables(stmt.body)].filter(byValue).map((each) => [each, copyOf(each)]));
    const body = clone(stmt.body, { variables: new Map([...copies].map(([each, copy]) => [each, b.use(copy)])) });
    const task = { ...stmt, body, moved: stmt.moved.map((each) => copies.get(each) ?? each) };
    return [...[...copies].flatMap(([each, copy]) => b.define(copy, b.use(each))), task];
  });
}

/** If `abandon` holds when the machine resumes, it runs its `defer`s and ends. */
function machineOf(code: Stmt[], item: Expr, state: Expr, abandon: Expr, span: Span): Machine {
  if (yieldsFromTask(code))
    unsupported(span, "zippering or recursion of an iterator that yields from a task or an 'on'");
  const [end, suspend] = [{ name: 'end' }, { name: 'suspend' }];
  const variables: Var[] = [];
  const running = b.binary('eq', state, RUNNING);
  let count = 0;
  /** Whether it is running, or seeking one of the `yield`s so far. */
  const reached = (): Expr => b.binary('le', state, b.int(count, b.I32));
  const hoist = (body: Stmt[]): Stmt[] =>
    body.flatMap((stmt) => {
      if (stmt.kind === 'declare') variables.push(stmt.variable);
      if (stmt.kind === 'declare') return [];
      return (isLoop(stmt) && !yields(stmt)) || stmt.kind === 'spawn' || stmt.kind === 'on'
        ? stmt
        : mapBodies(stmt, hoist);
    });
  const counted = ({ index, count: limit, body }: Stmt & { kind: 'count' }): Stmt[] => {
    const [bound, label] = [{ name: 'count', type: b.I64 }, { name: 'counted' }];
    variables.push(index, bound);
    const test = limit ? [b.when(b.binary('eq', b.use(index), b.use(bound)), [b.leave(label)])] : [];
    const next = b.assign(b.use(index), b.binary('add', b.use(index), b.int(1)));
    return [
      b.assign(b.use(index), b.int(0)),
      b.assign(b.use(bound), limit ?? b.int(0)),
      { kind: 'block', label, body: [{ kind: 'loop', body: [...test, ...body, next] }] },
    ];
  };
  const resumable = (stmt: Stmt): Stmt[] => {
    if (stmt.kind === 'yield') {
      const stop = [b.assign(item, stmt.value), b.assign(state, b.int(++count, b.I32)), b.leave(suspend)];
      return [b.when(running, stop), b.assign(state, RUNNING)];
    }
    if (stmt.kind === 'count') return list(counted(stmt));
    if (stmt.kind !== 'if') return [mapBodies(stmt, list)];
    const whenTrue = list(stmt.whenTrue);
    // On the way back to a `yield` the condition is not evaluated: it may no longer be safe to.
    const taken: Var = { name: 'taken', type: b.BOOL };
    const decide = b.when(running, [b.assign(b.use(taken), stmt.condition)], [b.assign(b.use(taken), reached())]);
    return [b.declare(taken), decide, b.when(b.use(taken), whenTrue, list(stmt.whenFalse))];
  };
  const list = (body: Stmt[]): Stmt[] => {
    const marks = body.map(yields);
    const last = marks.lastIndexOf(true);
    const out: Stmt[] = [];
    let skipped: Stmt[] | undefined;
    for (const [i, stmt] of body.entries()) {
      if (i > last) out.push(stmt);
      else if (marks[i]) {
        const inner = resumable(stmt);
        out.push(...(i === last ? inner : [b.when(reached(), inner)]));
        skipped = undefined;
      } else if (skipped) skipped.push(stmt);
      else {
        skipped = [stmt];
        out.push(b.when(running, skipped));
      }
    }
    return out;
  };
  const stoppable = replaceStatements(code, (stmt) =>
    stmt.kind === 'yield' ? [stmt, b.when(abandon, [b.leave(end)])] : stmt,
  );
  const body = copyingForTasks(list(hoist(withoutDefers([{ kind: 'block', label: end, body: stoppable }]))), code);
  return { variables, step: [{ kind: 'block', label: suspend, body: [...body, b.assign(state, DONE)] }] };
}

/** `home` is the locale that sets the machine up, if iterations may run on others. Each step returns there. */
export function stepOnStack(
  code: Stmt[],
  item: Var,
  { exhausted, leftOver }: Ending,
  span: Span,
  home?: Expr,
): Stepper {
  const next: Var = { name: item.name, type: item.type };
  const state: Var = { name: 'state', type: b.I32 };
  const abandon: Var = { name: 'abandon', type: b.BOOL };
  const { variables, step } = machineOf(code, b.use(next), b.use(state), b.use(abandon), span);
  const setUp = [
    ...[...variables, next].map(b.declare),
    ...b.define(state, RUNNING),
    ...b.define(abandon, b.bool(false)),
  ];
  const closing = (): Stmt =>
    b.when(b.binary('gt', b.use(state), RUNNING), [b.assign(b.use(abandon), b.bool(true)), ...clone(step)]);
  const atHome = (body: Stmt[]): Stmt[] => (home ? [{ kind: 'on', locale: home, body, span }] : body);
  const close = hasDefers(code) ? atHome([closing()])[0] : undefined;
  if (close) setUp.push({ kind: 'defer', body: [closing()] });
  const done = b.binary('eq', b.use(state), DONE);
  return {
    setUp,
    close,
    before: [...atHome(step), b.when(done, exhausted), ...b.define(item, b.use(next))],
    after: [],
    finish: leftOver ? [...clone(step), b.when(b.not(done), leftOver)] : [],
  };
}

interface HeapMachine {
  readonly frame: StructType;
  /** The state, the item, the arguments, and then the variables. */
  readonly fields: { name: string; type: Type }[];
  readonly step: Fn;
  readonly span: Span;
}

/** Recursive iterators, whose variables are in a frame on the heap. */
export class HeapMachines {
  private readonly machines = new Map<Defined, HeapMachine>();

  private machine(iterator: Defined, span: Span): HeapMachine {
    let machine = this.machines.get(iterator);
    if (!machine) {
      const fields = [{ name: 'state', type: b.I32 }, { name: 'item', type: iterator.result }, ...iterator.params];
      const params: Var[] = [
        { name: 'frame', type: b.RAW },
        { name: 'abandon', type: b.BOOL },
      ];
      const step = { name: `${iterator.name}.step`, params, result: b.VOID, span: iterator.span };
      machine = { frame: { kind: 'struct', name: 'frame', fields }, fields, step, span };
      this.machines.set(iterator, machine);
    }
    return machine;
  }

  /** The code of an iterator that yields what `iterator` does. The arguments are evaluated in `out`. */
  run(iterator: Defined, args: readonly Expr[], span: Span, out: Stmt[]): Stmt[] {
    const { frame, fields, step } = this.machine(iterator, span);
    const pointer: Var = { name: 'frame', type: b.RAW };
    const size: Var = { name: 'size', type: b.I64 };
    // The frame's size is not known yet, but it starts with these fields.
    const head: StructType = { kind: 'struct', name: frame.name, fields: fields.slice(0, 2 + args.length) };
    const field = (index: number): Expr => b.field(b.deref(b.use(pointer), head), index);
    const call = (abandon: boolean): Stmt => ({
      kind: 'call',
      fn: step,
      args: [b.use(pointer), b.bool(abandon)],
      span,
    });
    const cleanUp = [
      b.when(b.binary('gt', field(0), RUNNING), [call(true)]),
      b.callC('tsc_free', [b.use(pointer)], span),
    ];
    out.push(
      b.declare(size),
      { kind: 'call', result: b.use(size), fn: this.sizer(iterator), args: [], span },
      b.declare(pointer),
      b.callC('tsc_alloc', [b.use(size)], span, b.use(pointer)),
      b.assign(field(0), RUNNING),
      ...args.map((arg, i) => b.assign(field(2 + i), arg)),
      { kind: 'defer', body: cleanUp },
    );
    const label = { name: 'exhausted' };
    const test = b.when(b.binary('eq', field(0), DONE), [b.leave(label)]);
    return [
      { kind: 'block', label, body: [{ kind: 'loop', body: [call(false), test, { kind: 'yield', value: field(1) }] }] },
    ];
  }

  private readonly sizers = new Map<Defined, Fn>();

  private sizer(iterator: Defined): Fn {
    const fn = this.sizers.get(iterator) ?? {
      name: `${iterator.name}.size`,
      params: [],
      result: b.I64,
      span: iterator.span,
    };
    this.sizers.set(iterator, fn);
    return fn;
  }

  /** Once every iterator has been expanded. */
  finish(): void {
    for (const [iterator, { frame, fields, step, span }] of this.machines) {
      const [raw, abandon] = step.params.map(b.use);
      // A task or an `on` may reach the frame from another locale, where a C pointer means nothing.
      const wide: Var = { name: 'frame', type: b.WIDE, forwardable: true };
      const travels = someStatement(iterator.body, isLaunch);
      const pointer = travels ? b.use(wide) : raw;
      const field = (index: number): Expr => b.field(b.deref(pointer, frame), index);
      const label = { name: 'return' };
      const body = clone(iterator.body, { onReturn: () => [b.leave(label)] });
      const machine = machineOf([{ kind: 'block', label, body }], field(1), field(0), abandon, span);
      const held = new Map(machine.variables.map((variable) => [variable, field(fields.push(variable) - 1)]));
      for (const [i, param] of iterator.params.entries()) held.set(param, field(2 + i));
      const opening = travels ? b.define(wide, b.convert(raw, b.WIDE)) : [];
      step.body = [...opening, ...substitute(machine.step, (variable) => held.get(variable))];
      this.sizer(iterator).body = [{ kind: 'return', value: b.sizeOf(frame) }];
    }
  }
}
