/** Questions about control flow, and the tidying of blocks. */
import type { Label, Stmt } from '../ir/nodes';
import { forEachStatement, isLoop, someStatement } from '../ir/walk';

/** Whether control never passes from this statement to the next. */
export function ends(stmt: Stmt | undefined): boolean {
  switch (stmt?.kind) {
    case 'break':
    case 'return':
    case 'loop':
      return true;
    case 'count':
      return !stmt.count;
    case 'call':
      return stmt.fn.noReturn === true;
    case 'intrinsic':
      return stmt.name === 'unreachable';
    case 'if':
      return ends(stmt.whenTrue.at(-1)) && ends(stmt.whenFalse.at(-1));
    case 'block':
      return !stmt.label && ends(stmt.body.at(-1));
    default:
      return false;
  }
}

/** Whether control can reach the end of `body`. Unlike `ends`, it needs no tidied code. */
export function completes(body: readonly Stmt[]): boolean {
  return body.every((stmt) => {
    if (stmt.kind === 'if') return completes(stmt.whenTrue) || completes(stmt.whenFalse);
    if (stmt.kind !== 'block') return !ends(stmt);
    const finishes = (each: Stmt): boolean => each.kind === 'break' && each.label === stmt.label;
    return completes(stmt.body) || (!stmt.label?.abandons && someStatement(stmt.body, finishes));
  });
}

function endsProgram(body: readonly Stmt[]): boolean {
  if (body.length === 0) return false;
  const last = body[body.length - 1];
  const { kind } = last;
  if (kind === 'block' && !last.label) return endsProgram(last.body);
  return (kind === 'call' || kind === 'intrinsic') && ends(last);
}

export const neverReturns = (body: readonly Stmt[]): boolean => endsProgram(body) && !canLeave(body);

/** Whether `body` ends the program with little more work, as a failed check does. A `yield` may run anything. */
export const halts = (body: readonly Stmt[]): boolean =>
  neverReturns(body) && !someStatement(body, (stmt) => isLoop(stmt) || stmt.kind === 'yield');

/** Removes the breaks that only do what reaching the end of `body` would, and returns how many. */
function dropFinalBreaks(body: Stmt[], label: Label): number {
  const last = body.at(-1);
  if (last?.kind === 'break' && last.label === label) {
    body.pop();
    return 1;
  }
  if (last?.kind === 'if') return dropFinalBreaks(last.whenTrue, label) + dropFinalBreaks(last.whenFalse, label);
  return last?.kind === 'block' ? dropFinalBreaks(last.body, label) : 0;
}

/** Appends a block that has `breaks` breaks to its label, or just its statements if it does nothing for them. */
export function appendBlock(out: Stmt[], body: Stmt[], label?: Label, breaks = 0): void {
  if (label && breaks > 0 && breaks > dropFinalBreaks(body, label)) out.push({ kind: 'block', label, body });
  else if (body.some(({ kind }) => kind === 'defer')) out.push({ kind: 'block', body });
  else for (const stmt of body) out.push(stmt);
}

/** Whether a `break` or `return` can leave `body`. */
export function canLeave(body: readonly Stmt[]): boolean {
  const inside = new Set<Label | undefined>();
  return someStatement(body, (stmt) => {
    if (stmt.kind === 'block') inside.add(stmt.label);
    return stmt.kind === 'return' || (stmt.kind === 'break' && !inside.has(stmt.label));
  });
}

export const yields = (stmt: Stmt): boolean => someStatement([stmt], ({ kind }) => kind === 'yield');

/** A rough measure of the code that `body` becomes. */
export function sizeOf(body: readonly Stmt[]): number {
  let size = 0;
  forEachStatement(body, ({ kind }) => {
    if (kind === 'call') size += 2;
    else if (kind === 'iterate') size += 20;
    else if (kind !== 'declare' && kind !== 'block') size++;
  });
  return size;
}
