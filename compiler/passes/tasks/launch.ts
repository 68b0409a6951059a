/** Turns each outlined task and `on`, and each broadcast, into a call of the runtime with a block of arguments. */
import * as b from '../../ir/build';
import { layoutOf } from '../../ir/layout';
import type { Expr, Fn, Program, Stmt, StructType, Var } from '../../ir/nodes';
import {
  callGraph,
  type Defined,
  forgetCallGraph,
  isLoop,
  mapBodies,
  replaceStatements,
  someStatement,
} from '../../ir/walk';
import type { Switches } from '../../optimizations/switches';
import { EffectAnalysis } from '../analysis/effects';
import { canLeave } from '../control';
import type { Settings } from '../pass';
import { markHot } from '../scalar/heat';
import { isLaunch, type Launch } from './outline';

/** A function that the runtime can call: it unpacks the block, whose first field receives the result. */
function entryFor(fn: Fn, block: StructType, isGlue: boolean): Expr {
  const pointer: Var = { name: 'arguments', type: b.RAW };
  const field = (index: number): Expr => b.field(b.deref(b.use(pointer), block), index);
  const result = fn.result.kind === 'void' ? undefined : field(0);
  const { span } = fn;
  const body: Stmt[] = [{ kind: 'call', result, fn, args: fn.params.map((_, i) => field(i + 1)), span }];
  return {
    kind: 'function',
    type: b.RAW,
    fn: { name: `${fn.name}.entry`, params: [pointer], result: b.VOID, body, hot: fn.hot, isGlue, span },
  };
}

interface Manner {
  /** The parent will only wait after starting this task. */
  readonly isLast?: boolean;
  /** The variable that holds the runtime's wave, which the task joins. */
  readonly wave?: Var;
}

const blockFor = (fn: Fn): StructType => ({
  kind: 'struct',
  name: 'arguments',
  fields: [{ name: 'result', type: fn.result }, ...fn.params],
});

/** Simplification may have put statements round the call, which take its results apart in the caller's frame. */
function launch(stmt: Launch, manner: Manner = {}): Stmt[] {
  return stmt.body.flatMap((each) => (each.kind === 'call' ? launchCall(stmt, each, manner) : each));
}

const startsTask = (stmt: Stmt): boolean =>
  stmt.kind === 'spawn' || (stmt.kind === 'call' && stmt.fn.cName === 'tsc_spawn');

function launchCall(
  stmt: Launch,
  { fn, args, result, span }: Stmt & { kind: 'call' },
  { isLast, wave }: Manner,
): Stmt[] {
  const type = blockFor(fn);
  const block: Var = { name: 'arguments', type };
  // Beside a message or a task, what a distribution's leader does for each locale costs nothing.
  const isLeaders = stmt.kind === 'spawn' && span.file.library;
  fn.isGlue = isLeaders && stmt.locale !== undefined && someStatement(fn.body ?? [], startsTask);
  const [entry, address] = [entryFor(fn, type, isLeaders), b.address(b.use(block))];
  const out = b.define(block, b.aggregate(type, [b.zero(fn.result), ...args]));
  const location = span.file.library ? b.zero(b.RAW) : b.locationOf(span);
  if (stmt.kind === 'on') {
    const resultSize = b.int(layoutOf(fn.result).size);
    out.push(b.callC('tsc_value_on', [stmt.locale, entry, address, b.layoutFor(type), resultSize, location], span));
    return result ? [...out, b.assign(result, b.field(b.use(block), 0))] : out;
  }
  const group = stmt.group ?? b.zero(b.WIDE);
  const remote = stmt.locale && [stmt.locale, group, entry, address, b.layoutFor(type), location];
  if (remote && wave) out.push(b.callC('tsc_wave_add', [b.address(b.use(wave)), ...remote], span));
  else if (remote) out.push(b.callC('tsc_value_spawn_on', remote, span));
  else out.push(b.callC(isLast ? 'tsc_spawn_last' : 'tsc_spawn', [group, entry, address, b.sizeOf(type)], span));
  return out;
}

/**
 * A leader's last task runs in place, so a parallel loop that has one task starts none.
 * Holds for the library's `coforall`s, after whose last task the parent only waits. One that sends its tasks to locales
 * does so only if it has just one, for this locale.
 */
function runningLastInPlace(loop: Stmt, optimizations: Switches): Stmt {
  const last = loop.kind === 'count' ? loop.body.at(-1) : undefined;
  if (loop.kind !== 'count' || !loop.count || last?.kind !== 'spawn') return loop;
  if (!last.group || !last.span.file.library) return loop;
  if (!optimizations.fires('last-task-in-place')) return { ...loop, rare: true };
  for (const call of last.body) if (call.kind === 'call') call.fn.neverInline = true;
  const count: Var = { name: 'count', type: loop.count.type };
  // The runtime may deal the chunks to workers (runtime-c/tasks/affinity.c), and the last to another than this one.
  const kept: Var = { name: 'kept', type: b.I64 };
  const deal = b.callC('tsc_group_deal', [last.group, b.use(kept)], last.span, b.use(kept));
  const dealing = last.locale
    ? []
    : [...b.define(kept, b.use(count)), b.when(b.binary('gt', b.use(kept), b.int(1)), [deal])];
  const isLast = last.locale
    ? b.binary('and', b.binary('eq', b.use(count), b.int(1)), b.binary('eq', last.locale, b.localeOf(b.zero(b.WIDE))))
    : b.binary('eq', b.binary('add', b.use(loop.index), b.int(1)), b.use(kept));
  const body = [...loop.body.slice(0, -1), b.when(isLast, last.body, [last])];
  return {
    kind: 'block',
    body: [...b.define(count, loop.count), ...dealing, { ...loop, count: b.use(count), body, rare: true }],
  };
}

/**
 * The last task of a `cobegin` is never queued. Holds when the next statement joins its group, since a task that joins
 * first runs its own newest child.
 */
function launchingLastDirectly(body: Stmt[], optimizations: Switches): Stmt[] {
  const variableAt = (pointer?: Expr): Var | undefined =>
    pointer?.kind === 'address' && pointer.place.kind === 'var' ? pointer.place.variable : undefined;
  return body.flatMap((stmt, i) => {
    const next = body.at(i + 1);
    const joined = next?.kind === 'call' && next.fn.cName === 'tsc_group_join' ? variableAt(next.args[0]) : undefined;
    const isLast = stmt.kind === 'spawn' && !stmt.locale && joined !== undefined && variableAt(stmt.group) === joined;
    if (isLast && optimizations.fires('last-task-in-place')) return launch(stmt, { isLast });
    return mapBodies(stmt, (inner) => launchingLastDirectly(inner, optimizations));
  });
}

const isSent = (stmt: Stmt): stmt is Stmt & { kind: 'spawn' } =>
  stmt.kind === 'spawn' && stmt.group !== undefined && stmt.locale !== undefined;

/** `Locales` looks for this locale's own table, and makes it the first time. Neither step waits for a task. */
function findsLocales(stmt: Stmt): boolean {
  if (stmt.kind === 'call') return stmt.fn.outsideTransactions === true;
  const pointer = stmt.kind === 'intrinsic' && stmt.name === 'atomicLoad' ? stmt.args[0] : undefined;
  return pointer?.kind === 'address' && pointer.place.kind === 'var' && pointer.place.variable.global === 'perLocale';
}

/**
 * The tasks that a `coforall` sends to other locales start together, after its loop, down a tree (comm/waves.h).
 * Holds when the loop cannot wait for them: it has no other exit, does not synchronise, and calls nothing unknown.
 * Nor may it wait on its way to ending the program.
 */
function inWaves(fn: Defined, body: Stmt[], analysis: () => EffectAnalysis, optimizations: Switches): Stmt[] {
  const parentsPart = (stmt: Stmt): Stmt | Stmt[] =>
    isSent(stmt) ? stmt.body.filter(({ kind }) => kind !== 'call') : findsLocales(stmt) ? [] : stmt;
  const cannotWait = (loop: Stmt): boolean => {
    if (canLeave([loop])) return false;
    const own = replaceStatements([loop], parentsPart);
    return !analysis().of(own, () => false).unknown && !analysis().mayWait(own);
  };
  return body.flatMap((stmt) => {
    if (!someStatement([stmt], isSent)) return stmt;
    // A loop that is not counted ends by leaving the block around it.
    const repeats = isLoop(stmt) || (stmt.kind === 'block' && stmt.body.some(({ kind }) => kind === 'loop'));
    if (!repeats || !cannotWait(stmt) || !optimizations.fires('task-trees'))
      return mapBodies(stmt, (inner) => inWaves(fn, inner, analysis, optimizations));
    const wave: Var = { name: 'wave', type: b.RAW };
    const loop = replaceStatements([runningLastInPlace(stmt, optimizations)], (each) =>
      isSent(each) ? launch(each, { wave }) : each,
    );
    return [...b.define(wave, b.zero(b.RAW)), ...loop, b.callC('tsc_wave_send', [b.use(wave)], fn.span)];
  });
}

/**
 * A task in such a tree leaves its part of a reduction with the runtime, which adds up the parts as the tasks end.
 * Holds for the routine that the library marks: nothing reads the total until the loop has ended.
 */
function addingUpOnTheWay(fn: Defined, optimizations: Switches): Stmt[] {
  const { params, result, body, span } = fn;
  const [total] = params;
  if (params.length !== 3 || result.kind !== 'void' || total.local || !optimizations.fires('reduction-trees'))
    return body;
  const isKept: Var = { name: 'isKept', type: b.BOOL };
  const args = [entryFor(fn, blockFor(fn), false), ...params.map(b.use), b.bool(true)];
  return [b.declare(isKept), b.callC('tsc_carry', args, span, b.use(isKept)), b.when(b.not(b.use(isKept)), body)];
}

const isBroadcast = (stmt: Stmt): stmt is Stmt & { kind: 'intrinsic' } =>
  stmt.kind === 'intrinsic' && stmt.name === 'broadcast';

export function launchTasks(program: Program, { optimizations }: Settings): void {
  // A function that is no longer called must not make others hot.
  forgetCallGraph(program);
  const graph = callGraph(program);
  markHot(graph, program);
  let effects: EffectAnalysis | undefined;
  const analysis = (): EffectAnalysis => (effects ??= new EffectAnalysis(program));
  for (const fn of graph.functions) {
    if (fn.addsUpOnTheWay) fn.body = addingUpOnTheWay(fn, optimizations);
    if (!someStatement(fn.body, (stmt) => isLaunch(stmt) || isBroadcast(stmt))) continue;
    const body = replaceStatements(inWaves(fn, fn.body, analysis, optimizations), (stmt) =>
      runningLastInPlace(stmt, optimizations),
    );
    fn.body = replaceStatements(launchingLastDirectly(body, optimizations), (stmt) => {
      if (!isBroadcast(stmt)) return isLaunch(stmt) ? launch(stmt) : stmt;
      const [global] = stmt.args;
      if (global.kind !== 'address') throw new Error('only a global can be broadcast');
      return program.distributed
        ? b.callC('tsc_value_broadcast', [global, b.layoutFor(global.place.type)], fn.span)
        : [];
    });
  }
}
