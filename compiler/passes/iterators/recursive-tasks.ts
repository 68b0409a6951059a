/**
 * A recursive iterator that yields from its tasks can be neither inlined nor stepped. It becomes a procedure that calls
 * the loop's body through a pointer. Each iteration then counts as a task of its own for the loop's task intents.
 */
import * as b from '../../ir/build';
import { clone, copyOf } from '../../ir/clone';
import type { Expr, Fn, Label, Program, Stmt, StructType, Var } from '../../ir/nodes';
import {
  callGraph,
  type Defined,
  forEachStatement,
  forgetCallGraph,
  freeVariables,
  isDefined,
  replaceStatements,
  someStatement,
} from '../../ir/walk';
import { yields } from '../control';
import { yieldsFromTask } from './machines';

type Iterate = Stmt & { kind: 'iterate' };

/** `fn`, and the iterators whose items it passes on, directly or not. */
function suppliersOf(fn: Fn, found = new Set<Defined>()): Set<Defined> {
  if (!isDefined(fn) || found.has(fn)) return found;
  found.add(fn);
  forEachStatement(fn.body, (stmt) => {
    if (stmt.kind === 'iterate' && yields(stmt)) for (const source of stmt.sources) suppliersOf(source.fn, found);
  });
  return found;
}

function jumpsOut(body: readonly Stmt[]): boolean {
  const labels = new Set<Label | undefined>();
  return someStatement(body, (stmt) => {
    if (stmt.kind === 'block') labels.add(stmt.label);
    return stmt.kind === 'return' || (stmt.kind === 'break' && !labels.has(stmt.label));
  });
}

/** A `begin` may refer to a constant record after the iteration that started it has ended. */
const isCopied = ({ forwardable, type }: Var): boolean =>
  forwardable === true && (type.kind === 'struct' ? type.role === 'handle' : type.kind !== 'array');

class Converter {
  private readonly procedures = new Map<Fn, Fn>();

  constructor(private readonly unruly: ReadonlySet<Fn>) {}

  convert(body: Stmt[]): Stmt[] {
    return replaceStatements(body, (stmt) => (this.applies(stmt) ? this.loop(stmt) : stmt));
  }

  applies(stmt: Stmt): stmt is Iterate {
    if (stmt.kind !== 'iterate' || stmt.sources.length > 1) return false;
    return this.unruly.has(stmt.sources[0].fn) && !jumpsOut(stmt.body);
  }

  private procedure(iterator: Fn): Fn {
    const known = this.procedures.get(iterator);
    if (known) return known;
    const consumer: Var = { name: 'consumer', type: b.RAW, forwardable: true };
    const environment: Var = { name: 'environment', type: b.WIDE, forwardable: true };
    const { name, span } = iterator;
    const params = iterator.params.map(copyOf);
    const fn: Fn = { name, params: [consumer, environment, ...params], result: b.VOID, span };
    this.procedures.set(iterator, fn);
    const variables = new Map(iterator.params.map((param, i) => [param, b.use(params[i])]));
    const calling = replaceStatements(clone(iterator.body ?? [], { variables }), (stmt) =>
      stmt.kind === 'yield'
        ? { kind: 'callPointer', target: b.use(consumer), args: [b.use(environment), stmt.value], span }
        : stmt,
    );
    fn.body = this.convert(calling);
    return fn;
  }

  private loop({ sources: [source], perTask = [], body, span }: Iterate): Stmt {
    const code = [...perTask, ...body];
    const outer = [...freeVariables(code)].filter((variable) => variable !== source.item);
    const captured = outer.map((variable) => (isCopied(variable) ? b.use(variable) : b.address(b.use(variable))));
    const fields = outer.map(({ name }, i) => ({ name, type: captured[i].type }));
    const type: StructType = { kind: 'struct', name: 'environment', fields };
    const pointer: Var = { name: 'environment', type: b.WIDE };
    const item = copyOf(source.item);
    const variables = new Map<Var, Expr>([[source.item, b.use(item)]]);
    const prologue = outer.flatMap((variable, i) => {
      const forwardableTarget = variable.forwardable ? variable.type : undefined;
      const own: Var = isCopied(variable) ? copyOf(variable) : { ...fields[i], forwardable: true, forwardableTarget };
      variables.set(variable, isCopied(variable) ? b.use(own) : b.deref(b.use(own), variable.type));
      return b.define(own, b.field(b.deref(b.use(pointer), type), i));
    });
    const consumer: Fn = {
      name: `${source.fn.name}.body`,
      params: [pointer, item],
      result: b.VOID,
      body: [...prologue, ...clone(code, { variables })],
      span,
    };
    const environment: Var = { name: 'environment', type };
    const args = [
      { kind: 'function', type: b.RAW, fn: consumer } as const,
      b.address(b.use(environment)),
      ...source.args,
    ];
    const call: Stmt = { kind: 'call', fn: this.procedure(source.fn), args, span };
    return { kind: 'block', body: [...b.define(environment, b.aggregate(type, captured)), call] };
  }
}

export function callRecursiveIterators(program: Program): void {
  const { functions, recursive } = callGraph(program);
  const roots = [...recursive].filter(
    (fn) => fn.iterator && [...suppliersOf(fn)].some(({ body }) => yieldsFromTask(body)),
  );
  if (roots.length === 0) return;
  const reachesRoot = (fn: Defined): boolean => roots.some((root) => suppliersOf(fn).has(root as Defined));
  const unruly = new Set<Fn>(functions.filter((fn) => fn.iterator && reachesRoot(fn)));
  const converter = new Converter(unruly);
  for (const fn of functions)
    if (!unruly.has(fn) && someStatement(fn.body, (stmt) => converter.applies(stmt)))
      fn.body = converter.convert(fn.body);
  forgetCallGraph(program);
}
