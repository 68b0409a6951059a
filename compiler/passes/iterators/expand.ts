/**
 * Replaces each loop over iterators by their code. The leading iterator is inlined, with the loop's body at its
 * `yield`. A zippered one joins it loop for loop if both are nests of counted loops, and is otherwise stepped.
 *
 * Stepping is the meaning: before each iteration the iterators advance one after another, in the order written, and
 * none advances once one has thrown. A follower runs on the loop's locale, wherever the leader yields.
 *
 * The quicker ways interleave their code differently. They hold for a follower whose effects commute with those of
 * every other iterator. They also run an endless one on past its last `yield`, and start it for a loop that is empty,
 * so it must have no effects, and that code must be unable to fail.
 *
 * They also run a part of one iterator before another has had its turn, in which that may end the loop or the program.
 * The part must then have no effects, and be the library's own, since the user's may fail or hang.
 */
import * as b from '../../ir/build';
import { clone } from '../../ir/clone';
import type { Expr, Fn, IterationSource, LoopFacts, Program, Stmt, Var } from '../../ir/nodes';
import {
  type Defined,
  forEachDeclared,
  forEachStatement,
  isDefined,
  isLoop,
  mapBodies,
  replaceStatements,
  someStatement,
} from '../../ir/walk';
import { EffectAnalysis, Effects } from '../analysis/effects';
import { appendBlock, completes, sizeOf, yields } from '../control';
import { hasDefers } from '../defers';
import type { Settings } from '../pass';
import { bindParameters } from '../scalar/inline';
import { simplify } from '../scalar/simplify';
import { endsOnlyByThrowing, mayOverrun, mayStartEarly } from './endless';
import { fuse, nestOf, stepNest } from './fusion';
import { HeapMachines, type Stepper, stepOnStack, yieldsElsewhere, yieldsFromTask } from './machines';
import { fuseRuns } from './runs';

type Iterate = Stmt & { kind: 'iterate' };

interface Iterator {
  readonly source: IterationSource;
  readonly code: Stmt[];
  readonly bounded: boolean;
  readonly effects: Effects;
  /** None of its code is the user's. */
  readonly isLibrarys: boolean;
}

/** How much code an iterator with several `yield`s may add by repeating the loop's body. */
const MAX_REPEATED = 60;

/** A throw or an exit ends the other iterator, whose effects, failure or hanging would show how far it had got. */
const mayCutShort = ({ source, effects }: Iterator, other: Iterator): boolean =>
  (source.errorAt !== undefined || effects.exits || effects.unknown) && !(other.effects.isQuiet && other.isLibrarys);

const commute = (x: Iterator, y: Iterator): boolean =>
  x.effects.commutesWith(y.effects) && !mayCutShort(x, y) && !mayCutShort(y, x);

const hasThrown = ({ args, errorAt }: IterationSource): Expr[] =>
  errorAt === undefined ? [] : [b.not(b.isNull(b.deref(args[errorAt], b.WIDE)))];

function presentLocale(out: Stmt[]): Expr {
  const variable: Var = { name: 'home', type: b.I64, forwardable: true };
  out.push(...b.define(variable, b.localeOf(b.zero(b.WIDE))));
  return b.use(variable);
}

function countYields(body: readonly Stmt[]): number {
  let count = 0;
  forEachStatement(body, ({ kind }) => {
    if (kind === 'yield') count++;
  });
  return count;
}

/** Gives the loops that yield the facts of the loop that calls the iterator, in place of their own. */
function passOnFacts(code: Stmt[], { forall, independent, unaligned, origin }: LoopFacts): void {
  forEachStatement(code, (stmt) => {
    if ((stmt.kind === 'count' || stmt.kind === 'loop') && yields(stmt))
      Object.assign(stmt, { forall, independent, unaligned }, origin && { origin });
  });
}

/** The variables that `code` declares. */
function declaredIn(code: readonly Stmt[]): Set<Var> {
  const declared = new Set<Var>();
  forEachStatement(code, (stmt) => forEachDeclared(stmt, (variable) => declared.add(variable)));
  return declared;
}

/** Puts `body` at each `yield` of `code`, and `perTask` at the start of each task that yields. */
function atYields(code: Stmt[], { item }: IterationSource, body: Stmt[], perTask: Stmt[] = []): Stmt[] {
  const once = countYields(code) === 1;
  const task = (statements: Stmt[]): Stmt[] => {
    const variables = new Map();
    let opening: Stmt[] | undefined;
    const list = (each: Stmt[]): Stmt[] => each.map(statement);
    const statement = (stmt: Stmt): Stmt => {
      if (stmt.kind !== 'yield') return mapBodies(stmt, stmt.kind === 'spawn' || stmt.kind === 'on' ? task : list);
      opening ??= once ? perTask : clone(perTask, { variables });
      const iteration = [b.declare(item), ...body];
      const [declaration, ...rest] = once ? iteration : clone(iteration, { variables });
      const received = b.use((declaration as Stmt & { kind: 'declare' }).variable);
      return { kind: 'block', body: [declaration, b.assign(received, stmt.value), ...rest] };
    };
    const replaced = list(statements);
    return opening ? [...opening, ...replaced] : replaced;
  };
  return task(code);
}

class Expander {
  private readonly finished = new Map<Fn, boolean>();
  /** The functions that loop over an iterator of the user's, directly or not. */
  private readonly delegating = new Set<Fn>();
  /** The iterators that are one `for` loop as written. What that loop expands to depends on the optimisations. */
  private readonly singleLoops = new Set<Fn>();
  readonly heap = new HeapMachines();
  readonly analysis: EffectAnalysis;

  constructor(
    private readonly program: Program,
    private readonly settings: Settings,
  ) {
    this.analysis = new EffectAnalysis(program);
  }

  /** Returns false for an iterator that is being expanded, which is therefore recursive. */
  expand(fn: Defined): boolean {
    const state = this.finished.get(fn);
    if (state !== undefined) return state;
    this.finished.set(fn, false);
    if (fn.iterator && loopsOnce(fn.body)) this.singleLoops.add(fn);
    if (someStatement(fn.body, ({ kind }) => kind === 'iterate')) {
      fn.body = replaceStatements(fn.body, (stmt) => {
        if (stmt.kind !== 'iterate') return stmt;
        const code = this.loop(stmt);
        if (!stmt.sources.every(this.isLibrarys)) this.delegating.add(fn);
        return code;
      });
      simplify(fn, this.program, this.settings);
    }
    this.finished.set(fn, true);
    return true;
  }

  /** Asked once the iterator has been expanded. */
  private readonly isLibrarys = ({ fn }: IterationSource): boolean => fn.span.file.library && !this.delegating.has(fn);

  /** A copy of the iterator's code for these arguments, which are evaluated in `out`. */
  private codeOf({ fn, args }: IterationSource, loop: Iterate, out: Stmt[]): Stmt[] {
    if (!isDefined(fn)) throw new Error(`the iterator ${fn.name} has no body`);
    if (!this.expand(fn)) return this.heap.run(fn, args, loop.span, out);
    const label = { name: fn.name };
    let breaks = 0;
    const onReturn = (): Stmt[] => {
      breaks++;
      return [b.leave(label)];
    };
    const body = clone(fn.body, { variables: bindParameters(fn, args, out), onReturn });
    const code: Stmt[] = [];
    appendBlock(code, body, label, breaks);
    return code;
  }

  /** The effects are needed only of iterators that are zippered. */
  private prepare(loop: Iterate, out: Stmt[]): Iterator[] {
    const all = loop.sources.map((source) => ({ source, code: this.codeOf(source, loop, out) }));
    const own = all.length > 1 ? declaredIn([...out, ...all.flatMap(({ code }) => code)]) : undefined;
    return all.map(({ source, code }) => ({
      source,
      code,
      bounded: completes(code),
      isLibrarys: this.isLibrarys(source),
      effects: own ? this.analysis.of(code, (variable) => own.has(variable)) : new Effects(),
    }));
  }

  private loop(loop: Iterate): Stmt {
    const { optimizations } = this.settings;
    const out: Stmt[] = [];
    const all = this.prepare(loop, out);
    const movable = (each: Iterator): boolean => all.every((other) => other === each || commute(each, other));
    // An endless iterator does not decide the length of a loop that has another. Leading costs it one step more than
    // the loop has, so it leads only a user's iterator, which can tell which ran first. Every build must choose alike.
    const deciding = all.find(({ bounded }) => bounded);
    const inOrder = deciding && !deciding.isLibrarys && !all.some(({ code }) => yieldsFromTask(code));
    const lead = all.find((each) => each.bounded || (inOrder && !each.isLibrarys)) ?? all[0];
    const stop = { name: 'stop' };
    const unequal = loop.sources.some(endsOnlyByThrowing) ? undefined : loop.mismatch;
    const mismatch = (): Stmt[] | undefined => unequal && clone(unequal);
    const unlessThrown = (): Stmt[] => loop.sources.flatMap(hasThrown).map((thrown) => b.when(thrown, [b.leave(stop)]));
    // A nest's length is compared before the code after its loop has run, which may throw.
    const throws = loop.sources.some(({ errorAt }) => errorAt !== undefined);
    const home = all.length > 1 && yieldsElsewhere(lead.code) ? presentLocale(out) : undefined;
    let { code } = lead;
    let { body } = loop;
    const steppers: Stepper[] = [];
    for (const follower of all.filter((each) => each !== lead)) {
      const { source, code: own, bounded, effects } = follower;
      // An endless leader's last step is one that no iterator after the deciding one takes.
      const keepsStep = lead.bounded || !deciding;
      const quick = !home && keepsStep && movable(follower) && (bounded || (effects.isQuiet && mayOverrun(own)));
      const nests = quick && (bounded ? !throws : mayStartEarly(own)) && optimizations.allows('fuse-zips');
      const [leading, following] = nests ? [nestOf(code), nestOf(own)] : [];
      // The library's followers have one loop for each dimension of the chunk. A user's may nest its loops in any way.
      const sameShape = loop.sameShape === true && lead.isLibrarys && follower.isLibrarys;
      const joined = leading && following && fuse(leading, following, source.item, sameShape, mismatch);
      if (joined) {
        optimizations.record('fuse-zips');
        code = joined;
        continue;
      }
      const leftOver = bounded && follower !== deciding ? (mismatch() ?? []) : undefined;
      const failure = follower !== deciding && mismatch();
      const ending = { exhausted: failure ? [...unlessThrown(), ...failure] : [b.leave(stop)], leftOver };
      const runs = quick && optimizations.allows('fuse-runs');
      const inRuns = runs ? fuseRuns(code, own, source.item, ending, loop.span) : undefined;
      if (inRuns) optimizations.record('fuse-runs');
      code = inRuns?.code ?? code;
      const stepper = inRuns?.stepper ?? (following && stepNest(following, source.item, ending));
      steppers.push(stepper ?? stepOnStack(own, source.item, ending, loop.span, home));
    }
    if (steppers.some(({ before }) => before.length > 0)) {
      const after = steppers.flatMap((each) => each.after);
      body = [...steppers.flatMap((each) => each.before), { kind: 'block', body }, ...after];
    }
    if (hasDefers(lead.code) && loop.sources.every(({ fn }) => this.singleLoops.has(fn)))
      body = closingFirst(steppers, body);
    const repeats = (countYields(code) - 1) * sizeOf(body) > MAX_REPEATED && !yieldsFromTask(code);
    if (repeats) code = stepping(code, lead.source, loop);
    passOnFacts(code, loop);
    const main: Stmt = { kind: 'block', body: atYields(code, lead.source, body, loop.perTask) };
    const finish = steppers.flatMap((each) => [...unlessThrown(), ...each.finish]);
    out.push(...steppers.flatMap((each) => each.setUp), main, ...finish);
    return { kind: 'block', label: steppers.length > 0 ? stop : undefined, body: out };
  }
}

/** Whether each `yield` of `code` stands in one `for` loop, and in no other loop. */
function loopsOnce(code: readonly Stmt[]): boolean {
  const repeats = (stmt: Stmt): stmt is Stmt & { body: Stmt[] } => isLoop(stmt) && yields(stmt);
  return !someStatement(code, (stmt) => repeats(stmt) && (stmt.kind === 'loop' || someStatement(stmt.body, repeats)));
}

/**
 * The language does not say in what order iterators are closed when an iteration leaves the loop, but every build must
 * agree. Single `for` loops close last first, as one fused loop does. Otherwise the leader closes first.
 */
function closingFirst(steppers: readonly Stepper[], iteration: Stmt[]): Stmt[] {
  const closings = steppers.flatMap(({ close }) => close ?? []).reverse();
  if (closings.length === 0) return iteration;
  const leaving: Var = { name: 'leaving', type: b.BOOL };
  return [
    ...b.define(leaving, b.bool(true)),
    { kind: 'defer', body: [b.when(b.use(leaving), closings)] },
    ...iteration,
    b.assign(b.use(leaving), b.bool(false)),
  ];
}

/** The same iterator with one `yield`. */
function stepping(code: Stmt[], { item: { name, type } }: IterationSource, { span }: Iterate): Stmt[] {
  const [item, label] = [{ name, type }, { name: 'exhausted' }];
  const { setUp, before } = stepOnStack(code, item, { exhausted: [b.leave(label)] }, span);
  const value: Expr = b.use(item);
  return [...setUp, { kind: 'block', label, body: [{ kind: 'loop', body: [...before, { kind: 'yield', value }] }] }];
}

export function inlineIterators(program: Program, settings: Settings): void {
  const expander = new Expander(program, settings);
  for (const fn of expander.analysis.graph.functions) if (!fn.iterator) expander.expand(fn);
  expander.heap.finish();
}
