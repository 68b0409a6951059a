/** Decides each of the library's shortcuts, which may be taken as false, and as true on one locale: see `chpl_shortcut`. */
import * as b from '../../ir/build';
import type { Program, Stmt } from '../../ir/nodes';
import { callGraph, isLoop, mapBodies, replaceEach, someStatement } from '../../ir/walk';
import { SHORTCUT } from '../analysis/c-functions';
import type { Settings } from '../pass';
import { simplify } from '../scalar/simplify';

const isShortcut = (stmt: Stmt): stmt is Stmt & { kind: 'call' } => stmt.kind === 'call' && stmt.fn.cName === SHORTCUT;

export function decideShortcuts(program: Program, settings: Settings): void {
  /** A loop that scatters atomic updates would take its shortcuts at random, which costs more than they save. */
  const list = (body: Stmt[], scatters: boolean): Stmt[] =>
    replaceEach(body, (stmt) => {
      if (isShortcut(stmt)) {
        const taken = !scatters && settings.optimizations.fires('own-piece-first');
        return stmt.result ? b.assign(stmt.result, taken && program.distributed ? stmt.args[0] : b.bool(taken)) : [];
      }
      const updates = (each: Stmt): boolean => each.kind === 'intrinsic' && each.unordered === true;
      return mapBodies(stmt, (inner) => list(inner, isLoop(stmt) ? someStatement(inner, updates) : scatters));
    });
  for (const fn of callGraph(program).functions) {
    if (!someStatement(fn.body, isShortcut)) continue;
    fn.body = list(fn.body, false);
    simplify(fn, program, settings);
  }
}
