/**
 * Takes the search for an element's owner out of a loop that updates, gathers or scatters at irregular indices. The loop
 * only notes each index, with its operand or destination. After every few hundred iterations one tight loop, which all
 * arrays of a type share, turns the indices into addresses, and the runtime takes the whole bundle.
 *
 * Holds when the operation may wait for the loop's end (batching.ts), the loop does nothing else with the element's
 * address, and it can be left only at its end or by ending the program.
 *
 * Only the loops that run on several locales are changed, and so none with checks on: see loops/one-locale.ts.
 */
import * as b from '../../ir/build';
import { clone, copyOf } from '../../ir/clone';
import { layoutOf } from '../../ir/layout';
import type { Expr, Fn, Intrinsic, Program, Stmt, Type, Var } from '../../ir/nodes';
import { analyzeUsage, type Usages } from '../../ir/usage';
import {
  callGraph,
  type Defined,
  forEachExpression,
  forEachStatement,
  forgetCallGraph,
  isDefined,
  isLoop,
  mapBodies,
  someStatement,
  targetOf,
} from '../../ir/walk';
import { SHORTCUT } from '../analysis/c-functions';
import { canLeave } from '../control';
import { INDEX_AT } from '../loops/pieces';
import { callsOut, irregularSearches } from '../loops/version';
import type { Settings } from '../pass';
import { expand } from '../scalar/inline';
import { simplify } from '../scalar/simplify';

type Call = Stmt & { kind: 'call' };
type Count = Stmt & { kind: 'count'; count: Expr };
type Delayed = Stmt & { kind: 'assign' | 'intrinsic' };

/** `TSC_BUNDLE`. */
const BUNDLE = 256;
const MAX_BUNDLES = 4;

/** The runtime's `TSC_ATOMIC_` constants: for integers, and for reals. */
const OPERATIONS: Partial<Record<Intrinsic, readonly number[]>> = {
  atomicAdd: [3, 9],
  atomicSub: [4, 10],
  atomicAnd: [5],
  atomicOr: [6],
  atomicXor: [7],
};

const isDelayed = (stmt: Stmt): stmt is Delayed =>
  (stmt.kind === 'assign' || stmt.kind === 'intrinsic') && stmt.unordered === true;

function statementsOf<T extends Stmt>(body: readonly Stmt[], test: (stmt: Stmt) => stmt is T): T[] {
  const found: T[] = [];
  forEachStatement(body, (stmt) => test(stmt) && found.push(stmt));
  return found;
}

const isShortcut = (stmt: Stmt): stmt is Call => stmt.kind === 'call' && stmt.fn.cName === SHORTCUT;

/** Statements that hold no others keep their identity. */
function rewritten(body: Stmt[], change: (stmt: Stmt) => Stmt[] | undefined): Stmt[] {
  const list = (each: Stmt[]): Stmt[] => rewritten(each, change);
  return body.flatMap((stmt) => change(stmt) ?? (stmt.kind === 'if' || 'body' in stmt ? mapBodies(stmt, list) : stmt));
}

function without(shortcut: Call, body: Stmt[]): Stmt[] {
  const { result } = shortcut;
  if (result?.kind !== 'var') return body;
  return rewritten(body, (stmt) => {
    if (stmt === shortcut) return [b.assign(result, b.bool(false))];
    const tests = stmt.kind === 'if' && stmt.condition.kind === 'var' && stmt.condition.variable === result.variable;
    return tests ? stmt.whenFalse : undefined;
  });
}

/** A pointer to an element, or to a part of one. */
interface Found {
  readonly search: Call;
  readonly fn: Defined;
  /** From the element's address. */
  readonly part: (element: Expr) => Expr;
  readonly fields: readonly number[];
}

/** The search that gives `pointer` its value, if nothing else is done with the result. */
function searchFor(pointer: Expr, body: readonly Stmt[]): Found | undefined {
  if (pointer.kind === 'address' && pointer.place.kind === 'field') {
    const { base, index } = pointer.place;
    const whole = searchFor(b.address(base), body);
    const part = (element: Expr): Expr =>
      b.address(b.field(b.deref(whole?.part(element) ?? element, base.type), index));
    return whole && { ...whole, part, fields: [...whole.fields, index] };
  }
  if (pointer.kind !== 'var') return undefined;
  const isIt = (expr?: Expr): boolean => expr?.kind === 'var' && expr.variable === pointer.variable;
  const writers: Stmt[] = [];
  let [isOwn, mentions] = [false, 0];
  forEachStatement(body, (stmt) => {
    isOwn ||= stmt.kind === 'declare' && stmt.variable === pointer.variable;
    if (isIt(targetOf(stmt))) writers.push(stmt);
    forEachExpression(stmt, (expr) => {
      if (isIt(expr)) mentions++;
    });
  });
  const [writer] = writers;
  if (!isOwn || writers.length !== 1 || mentions !== 2) return undefined;
  if (writer.kind === 'assign') return searchFor(writer.value, body);
  const isSearch = writer.kind === 'call' && writer.fn.takesIndex === true;
  return isSearch && isDefined(writer.fn)
    ? { search: writer, fn: writer.fn, part: (each) => each, fields: [] }
    : undefined;
}

/** What is noted beside an index, and the runtime's routine for a bundle of them with its first arguments. */
interface Operation {
  readonly pointer: Expr;
  readonly noted: Expr;
  readonly routine: string;
  readonly args: readonly Expr[];
}

function wordOf(value: Expr): Expr {
  const { type } = value;
  if (type.kind !== 'float') return b.convert(value, b.U64);
  return b.convert({ kind: 'convert', type: b.intType(type.bits, false), operand: value, bitwise: true }, b.U64);
}

/** The ways in which a statement might be bundled. */
function operationsOf(stmt: Delayed): Operation[] {
  if (stmt.kind === 'intrinsic') {
    const [pointer, operand] = stmt.args;
    const code = OPERATIONS[stmt.name]?.[operand.type.kind === 'float' ? 1 : 0];
    const args = [b.int(code ?? 0), b.int(layoutOf(operand.type).size)];
    return code ? [{ pointer, noted: wordOf(operand), routine: 'tsc_update_each', args }] : [];
  }
  const { target, value } = stmt;
  const { size } = layoutOf(target.type);
  if (target.kind !== 'deref' || size === 0) return [];
  const args = [b.int(size)];
  const scatter = { pointer: target.pointer, noted: value, routine: 'tsc_put_each', args };
  if (value.kind !== 'deref') return [scatter];
  return [{ pointer: value.pointer, noted: target.pointer, routine: 'tsc_get_each', args }, scatter];
}

/** A routine with the search's parameters, but with the indices, room for the addresses and their count for the index. */
function searchOfMany({ fn, part, search }: Found): Defined {
  const params = fn.params.map(copyOf);
  const [indices, addresses, element]: Var[] = ['indices', 'addresses', 'element'].map((name) => ({
    name,
    type: b.WIDE,
  }));
  const [count, k]: Var[] = ['count', 'k'].map((name) => ({ name, type: b.I64 }));
  const slot = (pointer: Var, type: Type): Expr =>
    b.deref({ kind: 'offset', type: b.WIDE, pointer: b.use(pointer), element: type, index: b.use(k) }, type);
  const args = params.map((param, i) => (i === INDEX_AT ? slot(indices, param.type) : b.use(param)));
  const body = [b.declare(element)];
  expand(fn, { ...search, args, result: b.use(element), span: fn.span }, (code) => code, body);
  body.push(b.assign(slot(addresses, b.WIDE), part(b.use(element))));
  params.splice(INDEX_AT, 1, indices, addresses, count);
  const loop: Stmt = { kind: 'count', index: k, count: b.use(count), rare: true, body };
  return { name: `${fn.name}.many`, params, result: b.VOID, body: [loop], hot: true, neverInline: true, span: fn.span };
}

class Bundling {
  private readonly routines = new Map<Fn, Map<string, Fn>>();

  constructor(
    private readonly program: Program,
    private readonly settings: Settings,
  ) {}

  private routineFor(found: Found): Fn {
    const byPart = this.routines.get(found.fn) ?? new Map<string, Fn>();
    this.routines.set(found.fn, byPart);
    let routine = byPart.get(found.fields.join());
    if (!routine) {
      const made = searchOfMany(found);
      simplify(made, this.program, this.settings);
      byPart.set(found.fields.join(), made);
      routine = made;
    }
    return routine;
  }

  bundled(loop: Count, usages: Usages): Stmt | Stmt[] {
    const { irregular, steady } = irregularSearches(loop, usages);
    const shortcuts = statementsOf(loop.body, isShortcut);
    const [before, after]: Stmt[][] = [[], []];
    const bundled: ('updates' | 'copies')[] = [];
    let { body } = loop;
    const bundle = (stmt: Delayed, { pointer, noted, routine, args }: Operation, shortcut?: Call): boolean => {
      const trial = shortcut ? without(shortcut, body) : body;
      const found = searchFor(pointer, trial);
      // Evenly spaced copies are left to loops/pieces.ts.
      if (!found || !steady.has(found.search) || (stmt.kind === 'assign' && !irregular.has(found.search))) return false;
      const { search } = found;
      const index = search.args[INDEX_AT];
      const buffer = (name: string, element: Type): Var => ({ name, type: { kind: 'array', element, length: BUNDLE } });
      const buffers = [buffer('indices', index.type), buffer('addresses', b.WIDE), buffer('noted', noted.type)];
      const [held, filled]: Var[] = [
        { name: 'index', type: index.type },
        { name: 'filled', type: b.I64 },
      ];
      const next = (variable: Var): Expr => b.element(b.use(variable), b.use(filled));
      const note: Stmt[] = [
        { kind: 'assign', target: next(buffers[2]), value: noted, span: stmt.span },
        b.assign(next(buffers[0]), b.use(held)),
        b.assign(b.use(filled), b.binary('add', b.use(filled), b.int(1), true)),
      ];
      const keep = [b.assign(b.use(held), index), b.assign(search.result as Expr, b.zero(b.WIDE))];
      body = [
        b.declare(held),
        ...rewritten(trial, (each) => (each === search ? keep : each === stmt ? note : undefined)),
      ];
      const [indices, addresses, others] = buffers.map((variable) => b.address(b.use(variable)));
      const span = stmt.span ?? search.span;
      const given = search.args.flatMap((arg, i) => (i === INDEX_AT ? [indices, addresses, b.use(filled)] : [arg]));
      bundled.push(stmt.kind === 'assign' ? 'copies' : 'updates');
      before.push(...buffers.map(b.declare), ...b.define(filled, b.int(0)));
      after.push(
        { kind: 'call', fn: this.routineFor(found), args: given, span },
        b.callC(routine, [...args, addresses, others, b.use(filled), b.userLocation], span),
      );
      return true;
    };
    for (const stmt of statementsOf(loop.body, isDelayed).slice(0, MAX_BUNDLES))
      operationsOf(stmt).some((operation) => [undefined, ...shortcuts].some((each) => bundle(stmt, operation, each)));
    if (after.length === 0 || !this.settings.optimizations.fires('bundle-accesses')) return loop;

    const [total, first, round, k]: Var[] = ['total', 'first', 'round', 'k'].map((name) => ({ name, type: b.I64 }));
    const unsigned = (variable: Var): Expr => b.convert(b.use(variable), b.U64);
    const size = b.int(BUNDLE, b.U64);
    const left = b.binary('sub', unsigned(total), unsigned(first));
    const hasRest = b.binary('ne', b.binary('rem', unsigned(total), size), b.int(0, b.U64));
    const rounds = b.binary('add', b.binary('div', unsigned(total), size), b.convert(hasRest, b.U64));
    const inner: Stmt = {
      kind: 'count',
      index: k,
      count: b.convert(b.select(b.binary('lt', left, size), left, size), b.I64),
      origin: loop.origin,
      bundled,
      forall: loop.forall,
      unaligned: loop.unaligned,
      body: clone([...b.define(loop.index, b.binary('add', b.use(first), b.use(k), true)), ...body]),
    };
    const each = [...b.define(first, b.binary('mul', b.use(round), b.int(BUNDLE))), ...before, inner, ...after];
    return [
      ...b.define(total, b.convert(loop.count, b.I64)),
      { kind: 'count', index: round, count: b.convert(rounds, b.I64), body: each },
    ];
  }
}

const isCandidate = (stmt: Stmt): stmt is Count =>
  stmt.kind === 'count' &&
  stmt.count !== undefined &&
  stmt.unaligned !== 'seldom' &&
  someStatement(stmt.body, isDelayed) &&
  !someStatement(stmt.body, isLoop) &&
  !callsOut(stmt.body) &&
  !canLeave(stmt.body);

export function bundleAccesses(program: Program, settings: Settings): void {
  const { optimizations, debug, localChecks } = settings;
  if (!program.distributed || debug || localChecks || !optimizations.allows('bundle-accesses')) return;
  const bundling = new Bundling(program, settings);
  for (const fn of callGraph(program).functions) {
    if (!someStatement(fn.body, isCandidate)) continue;
    const usages = analyzeUsage(fn.params, fn.body);
    const list = (body: Stmt[]): Stmt[] =>
      body.flatMap((stmt) => {
        if (isCandidate(stmt)) return bundling.bundled(stmt, usages);
        return stmt.kind === 'local' ? stmt : mapBodies(stmt, list);
      });
    fn.body = list(fn.body);
    simplify(fn, program, settings);
    forgetCallGraph(program);
  }
}
