/**
 * Inlines small functions, and those marked `inline` where they may run often, callees first.
 * Holds unless the callee may change a variable that its caller takes for a constant.
 */
import * as b from '../../ir/build';
import { clone, copyOf } from '../../ir/clone';
import type { Expr, Fn, Program, Stmt, Var } from '../../ir/nodes';
import { analyzeUsage } from '../../ir/usage';
import {
  callGraph,
  type Defined,
  forEachStatement,
  isDefined,
  isLoop,
  mapBodies,
  someStatement,
  targetOf,
} from '../../ir/walk';
import { appendBlock, halts, neverReturns, sizeOf } from '../control';
import type { Settings } from '../pass';
import { markHot } from './heat';
import { applyKnownValues } from './known-values';
import { isFixedPlace, simplify } from './simplify';
import { findTepidCalls } from './tepid';

/** How often code runs: once; once for each task, loop or library call; or once for each element. */
type Rate = 'once' | 'often' | 'always';

/** The largest function that is inlined at each rate: if it does not ask to be, and if it does. */
const LIMITS: Readonly<Record<Rate, readonly [number, number]>> = {
  once: [4, 10],
  often: [6, 24],
  always: [20, 400],
};

/** In a large program, the largest routine of the user's that is inlined. */
const MOST_OF_USERS = 100;

/** Inlining a routine of the user's lets a slice or record that was made for the call dissolve into scalars. */
function takesTemporary({ fn, args }: Stmt & { kind: 'call' }): boolean {
  const isTemporary = (arg: Expr): boolean =>
    arg.kind === 'address' && arg.place.kind === 'var' && !arg.place.variable.span && b.isAggregate(arg.place.type);
  return !fn.span.file.library && args.some(isTemporary);
}

/** A `deinit` may change a constant, which its loops and tasks must therefore see only through a pointer. */
const changesConstant = ({ finalizes, span, body }: Defined): boolean =>
  finalizes === true && (!span.file.library || someStatement(body, isLoop));

/** It may read a remote array that its loop never touches, so it must stay out of a `local` statement. */
const asksEarly = ({ coversLeader, body }: Defined): boolean => coversLeader === true && !answersConstant(body);

const answersConstant = ([first]: readonly Stmt[]): boolean => first?.kind === 'return' && first.value?.kind === 'int';

const constantParams = new WeakMap<Stmt[], ReadonlySet<Var>>();

/** Emits the passing of `args`, and returns what stands for each parameter. */
export function bindParameters(fn: Defined, args: readonly Expr[], out: Stmt[]): Map<Var, Expr> {
  let constants = constantParams.get(fn.body);
  if (!constants) {
    const usages = analyzeUsage(fn.params, fn.body);
    constants = new Set(fn.params.filter((param) => usages.get(param)?.constant));
    constantParams.set(fn.body, constants);
  }
  const variables = new Map<Var, Expr>();
  for (const [i, param] of fn.params.entries()) {
    const arg = args[i];
    const fixed =
      arg.kind === 'int' || arg.kind === 'bytes' || (arg.kind === 'address' && isFixedPlace(arg.place, () => false));
    if (fixed && constants.has(param)) variables.set(param, arg);
    else {
      const copy = copyOf(param);
      out.push(...b.define(copy, arg));
      variables.set(param, b.use(copy));
    }
  }
  return variables;
}

/** `within` is applied to the copy of the callee's body. */
export function expand(
  callee: Defined,
  call: Stmt & { kind: 'call' },
  within: (body: Stmt[]) => Stmt[],
  out: Stmt[],
): void {
  const { args, result, span } = call;
  const label = { name: callee.name };
  let breaks = 0;
  // The target may be something that the callee's destructors read, or that its code would select differently.
  const held: Var | undefined =
    result && (result.kind !== 'var' || result.variable.global) ? { name: 'result', type: result.type } : undefined;
  if (held) out.push(b.declare(held));
  const target = held ? b.use(held) : result;
  const onReturn = (value: Expr | undefined): Stmt[] => {
    breaks++;
    return target && value ? [b.assign(target, value), b.leave(label)] : [b.leave(label)];
  };
  const variables = bindParameters(callee, args, out);
  const body = within(clone(callee.body, { variables, onReturn }));
  if (callee.span.file.library && !span.file.library) {
    // Communication is reported at the user's line.
    forEachStatement(body, (stmt) => {
      if (stmt.kind === 'assign' || stmt.kind === 'intrinsic') stmt.span = span;
    });
  }
  appendBlock(out, body, label, breaks);
  if (held && result) out.push(b.assign(result, b.use(held), span));
}

/** A loop that starts tasks, or that takes a leader's chunks, is short. */
function rateInside(stmt: Stmt, outer: Rate): Rate {
  if (!isLoop(stmt)) return outer;
  if (stmt.kind === 'iterate' && stmt.forall) return 'always';
  const divides = (each: Stmt): boolean =>
    each.kind === 'spawn' || (each.kind === 'iterate' && each.perTask !== undefined);
  const leads = stmt.kind === 'iterate' && stmt.perTask !== undefined && !stmt.forall;
  const short = leads || ('body' in stmt && someStatement(stmt.body, divides));
  return short ? 'often' : 'always';
}

export function inlineCalls(program: Program, settings: Settings): void {
  const graph = callGraph(program);
  markHot(graph, program);
  const tepid = findTepidCalls(graph, program).outer;
  const sizes = new Map<Fn, number>();
  const worthwhile = (call: Stmt & { kind: 'call' }, rate: Rate): boolean => {
    const size = sizes.get(call.fn);
    const most = call.fn.span.file.library ? Infinity : settings.debug ? -1 : program.large ? MOST_OF_USERS : Infinity;
    if (size === undefined || size > most) return false;
    return (
      size <= LIMITS[rate][call.fn.inline || call.eager || takesTemporary(call) ? 1 : 0] &&
      settings.optimizations.fires('inline')
    );
  };
  const list = (body: Stmt[], outer: Rate): Stmt[] => {
    const usual = halts(body) ? 'once' : outer;
    const out: Stmt[] = [];
    for (const stmt of body) {
      const rate =
        stmt.kind === 'call' && stmt.eager
          ? 'always'
          : usual === 'always' && tepid.has(stmt) && settings.optimizations.fires('less-code')
            ? 'often'
            : usual;
      if (stmt.kind === 'call' && isDefined(stmt.fn) && worthwhile(stmt, rate))
        expand(stmt.fn, stmt, (code) => (rate === 'always' ? list(code, rate) : code), out);
      else out.push(mapBodies(stmt, (inner) => list(inner, rateInside(stmt, rate))));
    }
    return out;
  };
  for (const fn of graph.functions) {
    fn.body = list(
      fn.body,
      fn.hot && (fn.isFallback || fn.isMeasure || !fn.span.file.library)
        ? 'always'
        : fn.hot || fn.iterator
          ? 'often'
          : 'once',
    );
    if (fn === program.main || !fn.span.file.library) applyKnownValues(fn, settings.optimizations);
    simplify(fn, program, settings);
    if (!fn.iterator && neverReturns(fn.body)) fn.noReturn = true;
    fn.pure = settings.optimizations.allows('simplify') && !fn.iterator && !someStatement(fn.body, hasEffect);
    const isApart = fn.neverInline || fn.isFallback || fn.noReturn || asksEarly(fn);
    if (!isApart && !graph.recursive.has(fn) && !changesConstant(fn)) sizes.set(fn, sizeOf(fn.body));
  }
}

function hasEffect(stmt: Stmt): boolean {
  const target = targetOf(stmt);
  const root = target && b.rootOf(target);
  if (root && (root.kind !== 'var' || root.variable.global)) return true;
  return stmt.kind === 'call' ? !stmt.fn.pure : !INERT.has(stmt.kind);
}

const INERT: ReadonlySet<Stmt['kind']> = new Set(['declare', 'assign', 'block', 'if', 'break', 'return']);
