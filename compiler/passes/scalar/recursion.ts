/**
 * 'unroll-recursion': inlines into itself a small routine that calls itself twice, which spares a walk over a tree most
 * of its calls. LLVM never does. Holds as inlining does; and the routine keeps no variable in memory, so that the stack
 * grows no faster.
 */
import type { Program, Stmt } from '../../ir/nodes';
import { analyzeUsage } from '../../ir/usage';
import {
  callGraph,
  type Defined,
  forEachStatement,
  forgetCallGraph,
  isLoop,
  replaceStatements,
  someStatement,
} from '../../ir/walk';
import { sizeOf } from '../control';
import type { Settings } from '../pass';
import { expand } from './inline';
import { simplify } from './simplify';

/** Of the routine once it is unrolled. */
const MAX_SIZE = 1200;
const MAX_LEVELS = 2;

const callsItself = (stmt: Stmt, fn: Defined): stmt is Stmt & { kind: 'call' } =>
  stmt.kind === 'call' && stmt.fn === fn;

function countCalls(fn: Defined): number {
  let calls = 0;
  forEachStatement(fn.body, (stmt) => {
    if (callsItself(stmt, fn)) calls++;
  });
  return calls;
}

function isPlain(fn: Defined): boolean {
  if (fn.iterator || fn.neverInline || fn.isFallback || fn.finalizes || fn.span.file.library) return false;
  if (someStatement(fn.body, (stmt) => isLoop(stmt) || stmt.kind === 'spawn' || stmt.kind === 'on')) return false;
  return countCalls(fn) >= 2 && ![...analyzeUsage(fn.params, fn.body).values()].some(({ pinned }) => pinned);
}

function unroll(fn: Defined, original: Defined): void {
  fn.body = replaceStatements(fn.body, (stmt) => {
    if (!callsItself(stmt, fn)) return stmt;
    const out: Stmt[] = [];
    expand(original, stmt, (same) => same, out);
    return out;
  });
}

export function unrollRecursion(program: Program, settings: Settings): void {
  const { optimizations, debug } = settings;
  if (debug || !optimizations.allows('unroll-recursion')) return;
  const { functions, recursive } = callGraph(program);
  for (const fn of functions) {
    if (!recursive.has(fn) || !isPlain(fn)) continue;
    const original = { ...fn };
    const fits = (): boolean => sizeOf(fn.body) + countCalls(fn) * sizeOf(original.body) <= MAX_SIZE;
    for (let level = 0; level < MAX_LEVELS && fits(); level++) unroll(fn, original);
    if (fn.body === original.body) continue;
    optimizations.record('unroll-recursion');
    simplify(fn, program, settings);
    forgetCallGraph(program);
  }
}
