/** How a function uses each of its local variables. */
import { rootOf } from './build';
import type { Expr, Stmt, Var } from './nodes';
import { forEachBody, forEachInput, forEachOperand, targetOf } from './walk';

/** A list of statements that run one after another. A block without a label is part of the list around it. */
interface Scope {
  open: boolean;
}

export class Usage {
  /** Its value can affect what the program does. */
  live = false;
  /** It must be in memory: its address is taken, or it is indexed by a variable. */
  pinned = false;
  writes = 0;
  /** Only a part of it is written somewhere. */
  partial = false;
  /** A task other than the one that declares it may mention it. */
  shared = false;
  /** It is mentioned outside its scope. */
  escapes = false;
  /** It is mentioned before its declaration. */
  early = false;
  /** Some write is conditional, repeated, or after a mention that may run later. */
  irregular = false;
  /** It has been mentioned by code that may run later: a task, or a `defer`. */
  sealed = false;
  /** What its values are computed from. */
  readonly sources: Usage[] = [];
  scope: Scope | undefined = undefined;
  deferral: Stmt | undefined = undefined;
  task: Stmt | undefined = undefined;

  /** `order`: how many variables are declared or mentioned before it. */
  constructor(readonly order: number) {}

  /** Each read sees the last write before it in the text. */
  get straight(): boolean {
    return !this.pinned && !this.irregular && !(this.escapes && this.writes > 1);
  }

  /** It has one value for the whole of its life. */
  get constant(): boolean {
    return this.straight && this.writes <= 1 && !this.partial;
  }
}

export type Usages = ReadonlyMap<Var, Usage>;

/** `keep` names variables that must stay in memory, as a debugger needs. */
export function analyzeUsage(params: readonly Var[], body: Stmt[], keep?: (variable: Var) => boolean): Usages {
  const usages = new Map<Var, Usage>();
  const roots: Usage[] = [];
  let scope: Scope = { open: true };
  let deferral: Stmt | undefined;
  let task: Stmt | undefined;
  /** Where reads are recorded: in the variable being assigned, or among the roots of liveness. */
  let reader = roots;

  const usageOf = (variable: Var): Usage => {
    let usage = usages.get(variable);
    if (!usage) {
      usage = new Usage(usages.size);
      usages.set(variable, usage);
    }
    return usage;
  };
  const pin = (usage: Usage): void => {
    usage.pinned = true;
    roots.push(usage);
  };
  const declare = (variable: Var, writes: number): void => {
    const usage = usageOf(variable);
    usage.scope = scope;
    usage.deferral = deferral;
    usage.task = task;
    usage.writes += writes;
    if (keep?.(variable)) pin(usage);
  };
  const mention = (variable: Var): Usage => {
    const usage = usageOf(variable);
    if (!usage.scope) usage.early = usage.irregular = true;
    else if (!usage.scope.open) usage.escapes = true;
    if (usage.deferral !== deferral) usage.sealed = true;
    if (usage.task !== task) usage.shared = true;
    return usage;
  };
  /** Reads what selects a place, and returns the local variable that it is part of. */
  const select = (place: Expr): Usage | undefined => {
    const { kind } = place;
    if (kind === 'var') return place.variable.global ? undefined : mention(place.variable);
    if (kind === 'field') return select(place.base);
    if (kind !== 'element') return void (kind === 'deref' ? read(place.pointer) : read(place));
    const usage = select(place.base);
    if (place.index.kind === 'int') return usage;
    read(place.index);
    if (usage) usage.pinned = true;
    return usage;
  };
  const read = (expr: Expr): void => {
    const { kind } = expr;
    if (kind === 'var' || kind === 'field' || kind === 'element' || kind === 'address') {
      const usage = select(kind === 'address' ? expr.place : expr);
      if (!usage) return;
      reader.push(usage);
      if (kind === 'address') usage.pinned = true;
    } else forEachOperand(expr, read);
  };
  const write = (target: Expr): void => {
    const usage = select(target);
    if (!usage) return;
    usage.writes++;
    if (target.kind !== 'var') usage.partial = true;
    if (usage.scope !== scope || usage.sealed) usage.irregular = true;
  };
  const nested = (inner: Stmt[], declarations?: () => void): void => {
    const outer = scope;
    scope = { open: true };
    declarations?.();
    list(inner);
    scope.open = false;
    scope = outer;
  };
  const plain = (inner: Stmt[]): void => nested(inner);
  const statement = (stmt: Stmt): void => {
    const { kind } = stmt;
    if (kind === 'declare') return declare(stmt.variable, 0);
    const target = targetOf(stmt);
    if (target && (kind === 'assign' || (kind === 'call' && stmt.fn.pure))) {
      const root = rootOf(target);
      reader = root.kind === 'var' && !root.variable.global ? usageOf(root.variable).sources : roots;
      forEachInput(stmt, read);
      write(target);
      reader = roots;
      return;
    }
    forEachInput(stmt, read);
    if (target) return write(target);
    if (kind === 'block' && !stmt.label) return list(stmt.body);
    if (kind === 'count') return nested(stmt.body, () => declare(stmt.index, 1));
    if (kind !== 'defer' && kind !== 'spawn' && kind !== 'iterate') return forEachBody(stmt, plain);
    const outer = { deferral, task };
    if (kind === 'iterate') iteration(stmt);
    else {
      deferral = stmt;
      if (kind === 'spawn') {
        task = stmt;
        for (const variable of stmt.moved) pin(usageOf(variable));
      }
      nested(stmt.body);
    }
    ({ deferral, task } = outer);
  };
  const iteration = (stmt: Stmt & { kind: 'iterate' }): void => {
    const { sources, perTask, mismatch, body } = stmt;
    if (mismatch) nested(mismatch);
    task = stmt; // the iterator may yield from tasks
    nested([], () => {
      list(perTask ?? []);
      nested(body, () => {
        for (const { item } of sources) declare(item, 1);
      });
    });
  };
  const list = (each: Stmt[]): void => {
    for (const stmt of each) statement(stmt);
  };

  for (const param of params) declare(param, 1);
  list(body);
  for (let usage = roots.pop(); usage; usage = roots.pop()) {
    if (usage.live) continue;
    usage.live = true;
    for (const source of usage.sources) if (!source.live) roots.push(source);
  }
  return usages;
}

/** Whether a statement does nothing but give a value to a variable that is never needed. */
export function isIdle(stmt: Stmt, usages: Usages): boolean {
  const { kind } = stmt;
  if (kind !== 'assign' && (kind !== 'call' || !stmt.fn.pure)) return false;
  const target = targetOf(stmt);
  const root = target && rootOf(target);
  return !root || (root.kind === 'var' && usages.get(root.variable)?.live === false);
}

export const isUsers = ({ span }: Var): boolean => span?.file.library === false;
