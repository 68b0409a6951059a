/**
 * Traversal of the IR, one level at a time. Nodes have many shapes, so V8 reads `kind` slowly: the busiest routines read
 * it once, and make each kind of node with its fields in one order.
 */
import * as b from './build';
import type { Expr, Fn, Program, Stmt, Var } from './nodes';

export function forEachOperand(expr: Expr, visit: (operand: Expr) => void): void {
  switch (expr.kind) {
    case 'var':
    case 'int':
      break;
    case 'deref':
      visit(expr.pointer);
      break;
    case 'field':
      visit(expr.base);
      break;
    case 'element':
      visit(expr.base);
      visit(expr.index);
      break;
    case 'address':
      visit(expr.place);
      break;
    case 'offset':
      visit(expr.pointer);
      visit(expr.index);
      break;
    case 'aggregate':
      for (const part of expr.parts) visit(part);
      break;
    case 'unary':
    case 'convert':
      visit(expr.operand);
      break;
    case 'binary':
      visit(expr.left);
      visit(expr.right);
      break;
    case 'select':
      visit(expr.condition);
      visit(expr.whenTrue);
      visit(expr.whenFalse);
      break;
    default:
  }
}

/** The same operation on other operands. An address and a dereference cancel. */
export function mapOperands(expr: Expr, map: (operand: Expr) => Expr): Expr {
  switch (expr.kind) {
    case 'deref':
      return b.deref(map(expr.pointer), expr.type);
    case 'field':
      return { kind: 'field', type: expr.type, base: map(expr.base), index: expr.index };
    case 'element':
      return { kind: 'element', type: expr.type, base: map(expr.base), index: map(expr.index) };
    case 'address':
      return b.address(map(expr.place));
    case 'offset':
      return {
        kind: 'offset',
        type: expr.type,
        pointer: map(expr.pointer),
        element: expr.element,
        index: map(expr.index),
      };
    case 'aggregate':
      return { kind: 'aggregate', type: expr.type, parts: expr.parts.map(map) };
    case 'unary':
      return { kind: 'unary', type: expr.type, op: expr.op, operand: map(expr.operand) };
    case 'convert':
      return { kind: 'convert', type: expr.type, operand: map(expr.operand), bitwise: expr.bitwise };
    case 'binary':
      return {
        kind: 'binary',
        type: expr.type,
        op: expr.op,
        left: map(expr.left),
        right: map(expr.right),
        exact: expr.exact,
      };
    case 'select':
      return b.select(map(expr.condition), map(expr.whenTrue), map(expr.whenFalse));
    default:
      return expr;
  }
}

/** The place that a statement stores into. */
export function targetOf(stmt: Stmt): Expr | undefined {
  const { kind } = stmt;
  if (kind === 'assign') return stmt.target;
  return kind === 'call' || kind === 'callPointer' || kind === 'intrinsic' ? stmt.result : undefined;
}

/** The expressions that a statement itself evaluates, which do not include its target. */
export function forEachInput(stmt: Stmt, visit: (expr: Expr) => void): void {
  const { kind } = stmt;
  switch (kind) {
    case 'declare':
      break;
    case 'assign':
    case 'yield':
    case 'return':
      if (stmt.value) visit(stmt.value);
      break;
    case 'call':
    case 'callPointer':
    case 'intrinsic':
      if (kind === 'callPointer') visit(stmt.target);
      for (const arg of stmt.args) visit(arg);
      break;
    case 'if':
    case 'local':
      if (stmt.condition) visit(stmt.condition);
      break;
    case 'count':
      if (stmt.count) visit(stmt.count);
      break;
    case 'iterate':
      for (const { args } of stmt.sources) for (const arg of args) visit(arg);
      break;
    case 'spawn':
    case 'on':
      if (stmt.locale) visit(stmt.locale);
      if (kind === 'spawn' && stmt.group) visit(stmt.group);
      break;
    default:
  }
}

export function forEachBody(stmt: Stmt, visit: (body: Stmt[]) => void): void {
  switch (stmt.kind) {
    case 'declare':
    case 'assign':
    case 'call':
    case 'break':
    case 'return':
    case 'yield':
    case 'intrinsic':
    case 'callPointer':
      return;
    case 'if':
      visit(stmt.whenTrue);
      visit(stmt.whenFalse);
      return;
    case 'iterate':
      if (stmt.perTask) visit(stmt.perTask);
      if (stmt.mismatch) visit(stmt.mismatch);
      break;
    default:
  }
  visit(stmt.body);
}

/** The same statement with other expressions, its target included, and other bodies. */
export function mapStatement(stmt: Stmt, expr: (expr: Expr) => Expr, body: (body: Stmt[]) => Stmt[]): Stmt {
  switch (stmt.kind) {
    case 'declare':
    case 'break':
      return stmt;
    case 'assign': {
      const value = expr(stmt.value);
      return b.assign(expr(stmt.target), value, stmt.span, stmt.unordered);
    }
    case 'call': {
      const { fn, args, result, eager, span } = stmt;
      return { kind: 'call', args: args.map(expr), result: result && expr(result), fn, eager, span };
    }
    case 'intrinsic':
      return { ...stmt, args: stmt.args.map(expr), result: stmt.result && expr(stmt.result) };
    case 'callPointer':
      return {
        ...stmt,
        target: expr(stmt.target),
        args: stmt.args.map(expr),
        result: stmt.result && expr(stmt.result),
      };
    case 'if':
      return b.when(expr(stmt.condition), body(stmt.whenTrue), body(stmt.whenFalse), stmt.span);
    case 'block':
      return { kind: 'block', label: stmt.label, body: body(stmt.body) };
    case 'count':
      return { ...stmt, count: stmt.count && expr(stmt.count), body: body(stmt.body) };
    case 'return':
      return { kind: 'return', value: stmt.value && expr(stmt.value) };
    case 'yield':
      return { kind: 'yield', value: expr(stmt.value) };
    case 'iterate':
      return {
        ...stmt,
        sources: stmt.sources.map((source) => ({ ...source, args: source.args.map(expr) })),
        perTask: stmt.perTask && body(stmt.perTask),
        mismatch: stmt.mismatch && body(stmt.mismatch),
        body: body(stmt.body),
      };
    case 'spawn': {
      const { group, locale } = stmt;
      return { ...stmt, group: group && expr(group), locale: locale && expr(locale), body: body(stmt.body) };
    }
    case 'on':
      return { ...stmt, locale: expr(stmt.locale), body: body(stmt.body) };
    case 'local':
      return { ...stmt, condition: stmt.condition && expr(stmt.condition), body: body(stmt.body) };
    default:
      return { ...stmt, body: body(stmt.body) };
  }
}

type AnyCall = Stmt & { kind: 'call' | 'callPointer' | 'intrinsic' };

/** The same call with other inputs, and no result. */
export function mapInputs(stmt: AnyCall, expr: (expr: Expr) => Expr): AnyCall {
  if (stmt.kind !== 'call') return mapStatement({ ...stmt, result: undefined }, expr, (body) => body) as AnyCall;
  const { fn, args, eager, span } = stmt;
  return { kind: 'call', args: args.map(expr), result: undefined, fn, eager, span };
}

/** Like `flatMap`, which is several times slower. */
export function replaceEach(body: readonly Stmt[], replace: (stmt: Stmt) => Stmt | Stmt[]): Stmt[] {
  const out: Stmt[] = [];
  for (const stmt of body) {
    const replaced = replace(stmt);
    if (Array.isArray(replaced)) for (const each of replaced) out.push(each);
    else out.push(replaced);
  }
  return out;
}

const unchanged = (expr: Expr): Expr => expr;

export function mapBodies(stmt: Stmt, body: (body: Stmt[]) => Stmt[]): Stmt {
  const { kind } = stmt;
  if (kind === 'declare' || kind === 'assign' || kind === 'call') return stmt;
  return kind === 'if' || 'body' in stmt ? mapStatement(stmt, unchanged, body) : stmt;
}

/** Replaces each statement, at any depth, after those inside it. */
export function replaceStatements(body: Stmt[], replace: (stmt: Stmt) => Stmt | Stmt[]): Stmt[] {
  const list = (each: Stmt[]): Stmt[] => replaceEach(each, (stmt) => replace(mapBodies(stmt, list)));
  return list(body);
}

/** Replaces the uses of variables for which `replacement` gives an expression. */
export function substitute(body: Stmt[], replacement: (variable: Var) => Expr | undefined): Stmt[] {
  const expr = (each: Expr): Expr =>
    each.kind === 'var' ? (replacement(each.variable) ?? each) : mapOperands(each, expr);
  const list = (each: Stmt[]): Stmt[] => each.map((stmt) => mapStatement(stmt, expr, list));
  return list(body);
}

export function forEachStatement(body: readonly Stmt[], visit: (stmt: Stmt) => void): void {
  const list = (each: readonly Stmt[]): void => {
    for (const stmt of each) {
      visit(stmt);
      forEachBody(stmt, list);
    }
  };
  list(body);
}

export function someStatement(body: readonly Stmt[], test: (stmt: Stmt) => boolean): boolean {
  let found = false;
  const list = (each: readonly Stmt[]): void => {
    for (const stmt of each) {
      found ||= test(stmt);
      if (found) return;
      forEachBody(stmt, list);
    }
  };
  list(body);
  return found;
}

/** Every expression of a statement, at any depth, but not those of its bodies. */
export function forEachExpression(stmt: Stmt, visit: (expr: Expr) => void): void {
  if (stmt.kind === 'declare') return;
  const deep = (expr: Expr): void => {
    visit(expr);
    forEachOperand(expr, deep);
  };
  forEachInput(stmt, deep);
  const target = targetOf(stmt);
  if (target) deep(target);
}

export function forEachDeclared(stmt: Stmt, visit: (variable: Var) => void): void {
  const { kind } = stmt;
  if (kind === 'declare') visit(stmt.variable);
  else if (kind === 'count') visit(stmt.index);
  else if (kind === 'iterate') for (const { item } of stmt.sources) visit(item);
}

/** The local variables that `body` mentions and does not declare, in order of first mention. */
export function freeVariables(body: readonly Stmt[]): Set<Var> {
  const mentioned = new Set<Var>();
  const declared: Var[] = [];
  const mention = (expr: Expr): void => {
    if (expr.kind === 'var' && !expr.variable.global) mentioned.add(expr.variable);
  };
  const declare = (variable: Var): void => void declared.push(variable);
  forEachStatement(body, (stmt) => {
    forEachDeclared(stmt, declare);
    forEachExpression(stmt, mention);
  });
  for (const variable of declared) mentioned.delete(variable);
  return mentioned;
}

export function calleesOf(stmt: Stmt): readonly Fn[] {
  const { kind } = stmt;
  return kind === 'call' ? [stmt.fn] : kind === 'iterate' ? stmt.sources.map(({ fn }) => fn) : [];
}

export const isLoop = ({ kind }: Stmt): boolean => kind === 'loop' || kind === 'count' || kind === 'iterate';

/** Whether its speed can matter. */
export function isBusy({ hot, isGlue, body = [] }: Fn): boolean {
  return (hot && !isGlue) || someStatement(body, (stmt) => isLoop(stmt) && !(stmt.kind === 'count' && stmt.rare));
}

/** A function with a body. */
export type Defined = Fn & { body: Stmt[] };
export const isDefined = (fn: Fn): fn is Defined => fn.body !== undefined;

export interface CallGraph {
  /** Those that have bodies and can be reached; callees come before callers, except around a cycle. */
  readonly functions: readonly Defined[];
  /** Those whose callers are not all known: the roots, and the targets of function pointers. */
  readonly escaping: ReadonlySet<Fn>;
  /** At least one of each cycle. */
  readonly recursive: ReadonlySet<Fn>;
}

/** For a program whose graph is being kept: that graph, once it has been asked for. */
const keptGraphs = new WeakMap<Program, CallGraph | undefined>();

/**
 * While it is kept, code that adds a call of a function with a body must have it forgotten. Calls may go, which leaves
 * spare functions.
 */
export function keepCallGraph(program: Program, keep: boolean): void {
  if (!keep) keptGraphs.delete(program);
  else if (!keptGraphs.has(program)) keptGraphs.set(program, undefined);
}

/** For code that has added such a call, or has left many functions unused. */
export function forgetCallGraph(program: Program): void {
  if (keptGraphs.has(program)) keptGraphs.set(program, undefined);
}

export function callGraph(program: Program): CallGraph {
  const graph = keptGraphs.get(program) ?? findCallGraph(program);
  if (keptGraphs.has(program)) keptGraphs.set(program, graph);
  return graph;
}

function findCallGraph({ configure, main, exports }: Program): CallGraph {
  const functions: Defined[] = [];
  const escaping = new Set([configure, main, ...exports]);
  const recursive = new Set<Fn>();
  const finished = new Map<Fn, boolean>();
  const pointers = (expr: Expr): void => {
    const { kind } = expr;
    if (kind === 'function') escaping.add(expr.fn);
    else if (kind !== 'var' && kind !== 'int') forEachOperand(expr, pointers);
  };
  const list = (body: readonly Stmt[]): void => {
    for (const stmt of body) {
      const { kind } = stmt;
      if (kind === 'declare') continue;
      if (kind === 'call') enter(stmt.fn);
      else if (kind === 'iterate') for (const source of stmt.sources) enter(source.fn);
      forEachInput(stmt, pointers);
      const target = targetOf(stmt);
      if (target) pointers(target);
      else forEachBody(stmt, list);
    }
  };
  const enter = (fn: Fn): void => {
    const state = finished.get(fn);
    if (state === false) recursive.add(fn);
    if (state !== undefined || !isDefined(fn)) return;
    finished.set(fn, false);
    list(fn.body);
    if (fn.measure) enter(fn.measure);
    finished.set(fn, true);
    functions.push(fn);
  };
  for (const fn of escaping) enter(fn);
  return { functions, escaping, recursive };
}
