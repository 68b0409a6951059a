/**
 * Gives an innermost loop a second version, without the tests that can be made for many iterations at once: bounds
 * checks, whether an index is in this locale's piece of an array, and whether a pointer is local.
 *
 * Where the tests fail for the whole loop it is halved, down to short stretches that the original runs. So a stencil
 * pays only at its edges, and a check still fails in the iteration where it should. A `forall` may get a third version,
 * for the stretches that lie in other locales' pieces (pieces.ts).
 *
 * Holds when stretch.ts proves from values that the loop cannot change that a test goes one way in every iteration.
 */
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import { clone } from '../../ir/clone';
import { isWide } from '../../ir/layout';
import { isLocalPointer } from '../../ir/locality';
import type { Expr, Program, Stmt, Var } from '../../ir/nodes';
import { analyzeUsage, type Usages } from '../../ir/usage';
import {
  callGraph,
  forEachBody,
  forEachDeclared,
  forEachStatement,
  isLoop,
  mapBodies,
  mapOperands,
  mapStatement,
  replaceEach,
  someStatement,
  targetOf,
} from '../../ir/walk';
import type { Switches } from '../../optimizations/switches';
import { isHarmless, isHint, LOCALE_COUNT, SHORTCUT } from '../analysis/c-functions';
import { appendBlock, ends, halts, sizeOf } from '../control';
import type { Settings } from '../pass';
import { simplify } from '../scalar/simplify';
import { firstIndices, INDEX_AT, Pieces } from './pieces';
import { asCondition, both, eitherPointer, type Fact, LONGEST_STRETCH, originsOf, Stretch } from './stretch';

type Count = Stmt & { kind: 'count'; count: Expr };

type Call = Stmt & { kind: 'call' };

const MAX_SIZE = 2000;
const MAX_DISTANT_SIZE = 400;
const SHORTEST = 8;
const SHORT_STRETCH = b.int(SHORTEST, b.U64);

function writtenIn(body: readonly Stmt[], written = new Set<Var>()): Set<Var> {
  forEachStatement(body, (stmt) => {
    const target = targetOf(stmt);
    const root = target && b.rootOf(target);
    if (root?.kind === 'var') written.add(root.variable);
    forEachDeclared(stmt, (variable) => written.add(variable));
  });
  return written;
}

class Specialization {
  readonly stretch: Stretch;
  /** What must hold for the specialised body to be right: of the stretch, and of the whole loop. */
  readonly guards: Expr[] = [];
  readonly origins = new Map<Var | Expr, Expr>();
  private readonly pinned = new Set<Var>();
  private readonly breaks = new Map<object, number>();

  constructor(
    loop: Count,
    private readonly usages: Usages,
    private readonly distributed: boolean,
    steps: Expr,
    /** If given, no shortcut is taken, and this may replace each search for an element. */
    private readonly onSearch?: (call: Call, stretch: Stretch) => Stmt | undefined,
  ) {
    const changing = writtenIn([loop]);
    const isInvariant = (variable: Var): boolean => {
      const usage = usages.get(variable);
      return usage !== undefined && !changing.has(variable) && !usage.pinned && (!usage.shared || usage.constant);
    };
    this.stretch = new Stretch(steps, isInvariant, (variable) => !changing.has(variable));
  }

  private localized(pointer: Expr): Expr {
    const origins = !isLocalPointer(pointer) && originsOf(this.stretch.of(pointer));
    if (!origins) return pointer;
    for (const origin of origins) this.origins.set(origin.kind === 'var' ? origin.variable : origin, origin);
    return { kind: 'unary', type: pointer.type, op: 'assumeLocal', operand: pointer };
  }

  private readonly expr = (expr: Expr): Expr => {
    if (!this.distributed || expr.kind === 'address') return expr;
    const mapped = mapOperands(expr, this.expr);
    return mapped.kind === 'deref' ? b.deref(this.localized(mapped.pointer), mapped.type) : mapped;
  };

  private forget(variables: Iterable<Var>): void {
    for (const variable of variables) this.stretch.facts.delete(variable);
  }

  private branch(stmt: Stmt & { kind: 'if' }, out: Stmt[]): void {
    const { always, never, expected } = asCondition(this.stretch.of(stmt.condition));
    const usual = halts(stmt.whenTrue) ? false : halts(stmt.whenFalse) ? true : expected;
    const guard = usual === undefined ? undefined : usual ? always : never;
    if (guard && (guard.kind !== 'int' || guard.value !== 0n)) {
      this.guards.push(guard);
      this.list(usual ? stmt.whenTrue : stmt.whenFalse, out);
      return;
    }
    const { facts } = this.stretch;
    const written = [...writtenIn([stmt])];
    const snapshot = (): (Fact | undefined)[] => written.map((variable) => facts.get(variable));
    const [condition, before] = [this.expr(stmt.condition), snapshot()];
    const arms = [stmt.whenTrue, stmt.whenFalse].map((body) => {
      for (const [i, variable] of written.entries())
        facts.set(variable, this.pinned.has(variable) ? undefined : before[i]);
      return { code: halts(body) ? this.untouched(body) : this.list(body, []), after: snapshot() };
    });
    for (const [i, variable] of written.entries())
      facts.set(variable, isWide(variable.type) ? eitherPointer(arms[0].after[i], arms[1].after[i]) : undefined);
    out.push({ ...stmt, condition, whenTrue: arms[0].code, whenFalse: arms[1].code });
  }

  private untouched(body: Stmt[]): Stmt[] {
    forEachStatement(body, (stmt) => stmt.kind === 'break' && this.countBreak(stmt.label));
    return body;
  }

  private countBreak(label: object): void {
    this.breaks.set(label, (this.breaks.get(label) ?? 0) + 1);
  }

  private statement(stmt: Stmt, out: Stmt[]): void {
    const { stretch } = this;
    if (stmt.kind === 'if') return this.branch(stmt, out);
    if (stmt.kind === 'block') {
      const body = this.list(stmt.body, []);
      const breaks = (stmt.label && this.breaks.get(stmt.label)) ?? 0;
      const last = body.at(-1);
      if (breaks > (last?.kind === 'break' && last.label === stmt.label ? 1 : 0)) this.forget(writtenIn(body));
      return appendBlock(out, body, stmt.label, breaks);
    }
    if (stmt.kind === 'call' && this.onSearch) {
      const replacement = stmt.fn.isFallback ? this.onSearch(stmt, stretch) : undefined;
      if (replacement) return this.statement(replacement, out);
      if (stmt.fn.cName === SHORTCUT && stmt.result?.kind === 'var') {
        this.statement(b.assign(stmt.result, b.bool(false)), out);
        const known = stretch.facts.get(stmt.result.variable);
        if (known) stretch.facts.set(stmt.result.variable, { ...asCondition(known), expected: false });
        return;
      }
    }
    if (stmt.kind === 'break') this.countBreak(stmt.label);
    if ('body' in stmt) {
      this.forget([...writtenIn([stmt]), ...this.pinned]);
      return void out.push(...this.untouched([stmt]));
    }
    const hint = stmt.kind === 'call' && isHint(stmt.fn) ? stmt.args : undefined;
    const target = targetOf(stmt);
    let fact = stmt.kind === 'assign' ? stretch.of(stmt.value) : undefined;
    if (hint) fact = { ...asCondition(stretch.of(hint[0])), expected: hint[1].kind === 'int' && hint[1].value !== 0n };
    out.push(mapStatement(stmt, this.expr, (body) => body));
    const root = target && b.rootOf(target);
    const calls =
      stmt.kind === 'call' ? !isHarmless(stmt.fn) : stmt.kind === 'callPointer' || stmt.kind === 'intrinsic';
    if (calls || root?.kind === 'deref') this.forget(this.pinned);
    if (root?.kind !== 'var') return;
    const usage = this.usages.get(root.variable);
    stretch.facts.set(root.variable, root === target && usage && !usage.shared ? fact : undefined);
    if (usage?.pinned) this.pinned.add(root.variable);
  }

  list(body: Stmt[], out: Stmt[]): Stmt[] {
    for (const stmt of body) if (!ends(out.at(-1))) this.statement(stmt, out);
    return out;
  }
}

const least = (x: Expr, y: Expr): Expr => b.select(b.binary('lt', x, y), x, y);
const unsigned = (name: string): Var => ({ name, type: b.U64 });

/** What the iterations of a loop do where its tests pass, in a program that may have several locales. */
export function usualBody(loop: Stmt & { kind: 'count' | 'loop' }, usages: Usages): Stmt[] {
  if (!isCandidate(loop, true)) return loop.body;
  const special = new Specialization(loop, usages, true, b.use({ name: 'steps', type: b.I64 }));
  const first = b.use({ name: 'first', type: b.I64 });
  special.stretch.facts.set(loop.index, { kind: 'linear', first, step: b.int(1) });
  return special.list(loop.body, []);
}

/** The searches for an element whose index is not linear in the loop's, and those whose array is always the same. */
export function irregularSearches(loop: Count, usages: Usages): Record<'irregular' | 'steady', Set<Stmt>> {
  const found = { irregular: new Set<Stmt>(), steady: new Set<Stmt>() };
  const note = (call: Call, stretch: Stretch): undefined => {
    if (!call.fn.takesIndex) return;
    const index = call.args[INDEX_AT];
    if (!firstIndices(stretch.of(index), index.type)) found.irregular.add(call);
    if (call.args.every((arg) => arg === index || stretch.isFixed(arg))) found.steady.add(call);
  };
  const special = new Specialization(loop, usages, true, b.use({ name: 'steps', type: b.I64 }), note);
  const first = b.use({ name: 'first', type: b.I64 });
  special.stretch.facts.set(loop.index, { kind: 'linear', first, step: b.int(1) });
  special.list(loop.body, []);
  return found;
}

const isLocal = (origin: Expr): Expr => b.binary('eq', b.localeOf(origin), b.localeOf(b.zero(b.WIDE)));
const searches = (body: Stmt[]): boolean =>
  !halts(body) &&
  body.some((stmt) => {
    let found = stmt.kind === 'call' && stmt.fn.measure !== undefined;
    forEachBody(stmt, (inner) => (found ||= searches(inner)));
    return found;
  });

/** The version for other locales' pieces, with the code that sets `served` and the code that must precede it. */
interface Distant {
  readonly declarations: Stmt[];
  readonly ask: Stmt[];
  readonly take: Stmt[];
  readonly body: Stmt[];
  readonly span: Span;
}

function distantVersion(
  loop: Count,
  usages: Usages,
  first: Expr,
  steps: Expr,
  length: Expr,
  served: Expr,
): Distant | undefined {
  if (!loop.forall || loop.unaligned === 'seldom' || !searches(loop.body) || sizeOf(loop.body) > MAX_DISTANT_SIZE)
    return undefined;
  const pieces = new Pieces(b.binary('sub', b.use(loop.index), first));
  const special = new Specialization(loop, usages, true, steps, pieces.replace);
  special.stretch.facts.set(loop.index, { kind: 'linear', first, step: b.int(1) });
  const body = special.list(loop.body, []);
  const wanted = [...[...special.origins.values()].map(isLocal), ...special.guards].reduce(both, b.bool(true));
  const opening = pieces.opening(body, length, b.convert(wanted, b.I64), served);
  if (!opening) return undefined;
  return {
    declarations: [b.declare(opening.all)],
    ask: [...special.stretch.code, ...opening.ask],
    take: opening.take,
    body,
    span: opening.span,
  };
}

function versioned(loop: Count, usages: Usages, distributed: boolean, optimizations: Switches): Stmt | Stmt[] {
  const variables = ['count', 'start', 'length', 'shortest', 'served'].map(unsigned);
  const [count, start, length, shortest, served] = variables.map(b.use);
  const first = b.convert(start, b.I64);
  const steps = b.convert(b.binary('sub', length, b.int(1, b.U64)), b.I64);
  const special = new Specialization(loop, usages, distributed, steps);
  special.stretch.facts.set(loop.index, { kind: 'linear', first, step: b.int(1) });
  const body = special.list(loop.body, []);
  const { guards, origins, stretch } = special;
  const mayReach = distributed && optimizations.allows('remote-stretches');
  const distant = mayReach ? distantVersion(loop, usages, first, steps, length, served) : undefined;
  if ((!distant && guards.length + origins.size === 0) || !optimizations.fires('version-loops')) return loop;

  const part = (code: Stmt[], rare: boolean): Stmt[] => {
    const index: Var = { name: loop.index.name, type: b.I64 };
    const shifted = [...b.define(loop.index, b.binary('add', first, b.use(index), true)), ...code];
    return [{ ...loop, index, count: b.convert(length, b.I64), body: clone(shifted), rare }];
  };
  const [local, passes, wasCut]: Var[] = [
    { name: 'local', type: b.BOOL },
    { name: 'passes', type: b.BOOL },
    { name: 'wasCut', type: b.BOOL }, // at the edge of a piece, so the next stretch may be long
  ];
  const [done, retry] = [{ name: 'done' }, { name: 'retry' }];
  const left = b.binary('sub', count, start);
  const divisible = both(b.use(local), b.binary('gt', length, shortest));
  const halve = [b.assign(length, b.binary('shr', length, b.int(1, b.U64))), b.leave(retry)];
  const tests = [
    ...stretch.code,
    ...b.define(local, [...origins.values()].map(isLocal).reduce(both, b.bool(true))),
    ...b.define(passes, guards.reduce(both, b.use(local))),
  ];
  const original = part(loop.body, true);
  const doubled = least(b.binary('add', length, length), LONGEST_STRETCH);
  let [run, nextLength]: [Stmt[], Expr] = [
    [b.when(b.use(passes), part(body, false), [b.when(divisible, halve), ...original])],
    doubled,
  ];
  if (distant && optimizations.fires('remote-stretches')) {
    const none = b.int(0, b.U64);
    // Where pieces are strided, no test shows that a stretch is in this locale's, so that is found as any other is.
    const isUsual = searches(body);
    const cut = b.select(b.binary('gt', served, shortest), served, shortest);
    const shorten = b.when(b.binary('lt', cut, length), [
      b.assign(length, cut),
      b.assign(b.use(wasCut), b.bool(true)),
      b.leave(retry),
    ]);
    const otherwise = [
      ...distant.declarations,
      b.assign(served, none),
      b.when(b.binary('gt', length, SHORT_STRETCH), distant.ask),
      b.assign(b.use(passes), b.binary('eq', served, length)),
      b.when(
        b.use(passes),
        // Its strides are unknown, so vectors would only make it longer.
        [...distant.take, ...part(distant.body, true)],
        [b.when(b.binary('ne', served, none), [shorten], [b.when(divisible, halve)]), ...original],
      ),
    ];
    const serve = b.callC('tsc_serve', [length], distant.span);
    run = [
      b.when(b.binary('ne', b.use(LOCALE_COUNT), b.int(1)), [serve]),
      ...(isUsual ? otherwise : [b.when(b.use(passes), part(body, false), otherwise)]),
    ];
    nextLength = b.select(b.use(wasCut), LONGEST_STRETCH, doubled);
  }
  const step: Stmt[] = [
    b.when(b.binary('eq', start, count), [b.leave(done)]),
    b.assign(length, least(left, length)),
    ...tests,
    ...run,
    // After each failure more is left to the original, so a long run of them costs few tests.
    b.assign(shortest, b.select(b.use(passes), SHORT_STRETCH, b.binary('add', length, length))),
    b.assign(start, b.binary('add', start, length)),
    b.assign(length, nextLength),
    b.assign(b.use(wasCut), b.bool(false)),
  ];
  return [
    ...variables.map(b.declare),
    ...b.define(wasCut, b.bool(false)),
    b.assign(count, b.convert(loop.count, b.U64)),
    b.assign(start, b.int(0, b.U64)),
    b.assign(length, LONGEST_STRETCH),
    b.assign(shortest, SHORT_STRETCH),
    { kind: 'block', label: done, body: [{ kind: 'loop', body: [{ kind: 'block', label: retry, body: step }] }] },
  ];
}

/** A loop that calls the library's routines or starts tasks spends its time there. One of a single stretch is unrolled. */
function isCandidate(stmt: Stmt, distributed: boolean): stmt is Count {
  if (stmt.kind !== 'count' || !stmt.count || (stmt.count.kind === 'int' && stmt.count.value <= SHORTEST)) return false;
  if (someStatement(stmt.body, (each) => isLoop(each) || each.kind === 'spawn' || each.kind === 'on')) return false;
  const checks = (each: Stmt): boolean => each.kind === 'if' && (halts(each.whenTrue) || halts(each.whenFalse));
  return (distributed || someStatement(stmt.body, checks)) && sizeOf(stmt.body) <= MAX_SIZE && !callsOut(stmt.body);
}

export function callsOut(body: readonly Stmt[]): boolean {
  return body.some((stmt) => stmt.kind === 'call' && stmt.fn.span.file.library && !isHarmless(stmt.fn));
}

/** Neither it nor a loop in it is worth more code. */
function leftAlone(loop: Stmt): Stmt {
  forEachStatement([loop], (stmt) => {
    if (stmt.kind === 'count') stmt.rare = true;
  });
  return loop;
}

export function versionLoops(program: Program, settings: Settings): void {
  const { distributed } = program;
  const { optimizations, debug } = settings;
  if (debug || !optimizations.allows('version-loops')) return;
  const gains = (stmt: Stmt): stmt is Count => isCandidate(stmt, distributed);
  for (const fn of callGraph(program).functions) {
    if (!someStatement(fn.body, gains)) continue;
    const usages = analyzeUsage(fn.params, fn.body);
    const list = (body: Stmt[], remote: boolean): Stmt[] =>
      replaceEach(body, (stmt) => {
        if (program.large && stmt.kind === 'count' && stmt.unaligned === 'seldom' && optimizations.fires('less-code'))
          return leftAlone(stmt);
        if (gains(stmt)) return versioned(stmt, usages, remote, optimizations);
        return mapBodies(stmt, (inner) => list(inner, remote && stmt.kind !== 'local'));
      });
    fn.body = list(fn.body, distributed);
    simplify(fn, program, settings);
  }
  for (const fn of callGraph(program).functions) fn.measure = undefined;
}
