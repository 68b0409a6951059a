/**
 * Moves the body of each task and `on` into a function of its own, leaving one call in its place.
 *
 * Constants are passed by value, since a task may outlive them, and everything else by address. So is a constant whose
 * own address matters (analysis/identity.ts), if it outlasts the task.
 *
 * Remote value forwarding spares an `on` its messages: it takes a copy of any variable that nothing else can reach
 * while it runs, and returns the new value; and it takes a copy of the constant that a reference names.
 */
import * as b from '../../ir/build';
import { copyOf } from '../../ir/clone';
import { layoutOf } from '../../ir/layout';
import type { Expr, Program, Stmt, StructType, Type, Var } from '../../ir/nodes';
import { analyzeUsage, isUsers, type Usage, type Usages } from '../../ir/usage';
import {
  callGraph,
  type Defined,
  forEachExpression,
  forEachStatement,
  freeVariables,
  mapBodies,
  replaceEach,
  someStatement,
  substitute,
  targetOf,
} from '../../ir/walk';
import type { Switches } from '../../optimizations/switches';
import { marksAbsent } from '../analysis/c-functions';
import { Identities } from '../analysis/identity';
import type { Settings } from '../pass';
import { simplify } from '../scalar/simplify';

export type Launch = Stmt & { kind: 'spawn' | 'on' };
export const isLaunch = (stmt: Stmt): stmt is Launch => stmt.kind === 'spawn' || stmt.kind === 'on';

/** A task on this locale is given the address of a constant larger than this, if that lasts until the join. */
const MAX_COPIED_BYTES = 256;

function assignedIn(body: readonly Stmt[]): Set<Var> {
  const assigned = new Set<Var>();
  forEachStatement(body, (stmt) => {
    const target = targetOf(stmt);
    const root = target && b.rootOf(target);
    if (root?.kind === 'var') assigned.add(root.variable);
  });
  return assigned;
}

type Passing = 'value' | 'result' | 'address';

/** A task is joined within the scope of its group, which a variable that is declared earlier outlasts. */
function outlasts(variable: Var, group: Expr, usages: Usages): boolean {
  const root = group.kind === 'address' ? b.rootOf(group.place) : undefined;
  const orderOf = (each: Var): number => usages.get(each)?.order ?? -1;
  return root?.kind === 'var' && orderOf(variable) < orderOf(root.variable);
}

/** What is known of the function whose tasks are being outlined. */
interface Surroundings {
  readonly usages: Usages;
  readonly identities: Identities;
  readonly optimizations: Switches;
}

/** The language has a `begin` refer to a record, which must therefore outlast it. A handle may be a temporary's. */
const isRecord = (type: Type): boolean => type.kind === 'struct' && type.role !== 'handle';

/** Whether a variable lasts until the task or `on` has ended. */
function survives(variable: Var, launch: Launch, usages: Usages): boolean {
  if (launch.kind === 'on') return true;
  return launch.group ? outlasts(variable, launch.group, usages) : isUsers(variable) && isRecord(variable.type);
}

function passing(variable: Var, launch: Launch, assigned: boolean, surroundings: Surroundings): Passing {
  const { usages, identities, optimizations } = surroundings;
  const usage = usages.get(variable) as Usage;
  if (launch.kind === 'spawn' && launch.moved.includes(variable)) return 'value';
  if (identities.variables.has(variable) && survives(variable, launch, usages)) return 'address';
  if (!assigned && (variable.forwardable || usage.constant)) {
    if (launch.kind !== 'spawn' || !launch.group || layoutOf(variable.type).size <= MAX_COPIED_BYTES) return 'value';
    const stays = !launch.locale && !someStatement(launch.body, isLaunch);
    return stays && outlasts(variable, launch.group, usages) ? 'address' : 'value';
  }
  if (launch.kind === 'spawn' || usage.pinned || usage.shared) return 'address';
  return !optimizations.fires('remote-value-forwarding') ? 'address' : assigned ? 'result' : 'value';
}

export const isBegin = (stmt: Stmt): boolean => stmt.kind === 'spawn' && !stmt.group;

/** A `local` statement counts on handles having come along, so they do whatever the switches say. */
function checksLocality({ body }: Launch): boolean {
  let found = false;
  forEachStatement(body, (stmt) =>
    forEachExpression(stmt, (expr) => {
      found ||= expr.kind === 'unary' && expr.op === 'isRemote';
    }),
  );
  return found;
}

function outline(parent: Defined, launch: Launch, created: Defined[], surroundings: Surroundings): Stmt[] {
  const { identities, optimizations } = surroundings;
  const [params, args, prologue, results]: [Var[], Expr[], Stmt[], Var[]] = [[], [], [], []];
  const inner = new Map<Var, Expr>();
  const assigned = assignedIn(launch.body);
  for (const variable of freeVariables(launch.body)) {
    const { name, type, forwardableTarget } = variable;
    const mode = passing(variable, launch, assigned.has(variable), surroundings);
    const copy = copyOf(variable);
    if (mode === 'address') {
      const pointer: Var = { name, type: b.WIDE, forwardable: true, unpromised: true };
      params.push(pointer);
      args.push(b.address(b.use(variable)));
      inner.set(variable, b.deref(b.use(pointer), type));
      continue;
    }
    inner.set(variable, b.use(copy));
    identities.inherit(copy, variable);
    const staysPut = identities.holders.has(variable) && (!isBegin(launch) || isRecord(forwardableTarget ?? type));
    if (mode === 'result') results.push(variable);
    // A `begin` may outlive a slice that its routine was given.
    const carried = (): boolean =>
      isBegin(launch) ||
      (launch.locale !== undefined &&
        (checksLocality(launch) ||
          (!someStatement(launch.body, marksAbsent) && optimizations.fires('remote-value-forwarding'))));
    if (mode === 'value' && forwardableTarget && !staysPut && carried()) {
      const target: Var = { name, type: forwardableTarget, forwardable: true };
      params.push(target);
      args.push(b.deref(b.use(variable), forwardableTarget));
      prologue.push(...b.define(copy, b.address(b.use(target))));
    } else {
      params.push(copy);
      args.push(b.use(variable));
    }
  }
  const type: StructType = { kind: 'struct', name: 'results', fields: results };
  const epilogue: Stmt[] = results.length > 0 ? [{ kind: 'return', value: b.aggregate(type, results.map(b.use)) }] : [];
  const body = [
    ...prologue,
    ...keepingMoves(
      substitute([...launch.body, ...epilogue], (each) => inner.get(each)),
      inner,
    ),
  ];
  const name = `${parent.name}.${launch.kind === 'on' ? 'on' : 'task'}`;
  const span = launch.span.file === parent.span.file ? launch.span : parent.span;
  const fn: Defined = { name, params, result: results.length > 0 ? type : b.VOID, body, span };
  created.push(fn);
  if (results.length === 0) return [{ ...launch, body: [{ kind: 'call', fn, args, span: launch.span }] }];
  const held: Var = { name: 'results', type };
  return [
    b.declare(held),
    { ...launch, body: [{ kind: 'call', result: b.use(held), fn, args, span: launch.span }] },
    ...results.map((variable, i) => b.assign(b.use(variable), b.field(b.use(held), i))),
  ];
}

/** A nested task takes over the copy of what it would have moved. */
function keepingMoves(body: Stmt[], inner: ReadonlyMap<Var, Expr>): Stmt[] {
  forEachStatement(body, (stmt) => {
    if (stmt.kind !== 'spawn') return;
    stmt.moved = stmt.moved.flatMap((variable) => {
      const copy = inner.get(variable) ?? b.use(variable);
      return copy.kind === 'var' ? [copy.variable] : [];
    });
  });
  return body;
}

export function outlineTasks(program: Program, settings: Settings): void {
  const graph = callGraph(program);
  const pending = graph.functions.filter(({ body }) => someStatement(body, isLaunch));
  if (pending.length === 0) return;
  const [identities, { optimizations }] = [new Identities(graph), settings];
  for (let fn = pending.pop(); fn; fn = pending.pop()) {
    if (!someStatement(fn.body, isLaunch)) continue;
    const [parent, created] = [fn, [] as Defined[]];
    const usages = analyzeUsage(fn.params, fn.body);
    const list = (body: Stmt[]): Stmt[] =>
      replaceEach(body, (stmt) =>
        isLaunch(stmt) ? outline(parent, stmt, created, { usages, identities, optimizations }) : mapBodies(stmt, list),
      );
    fn.body = list(fn.body);
    // Simplifying makes new variables, of which `identities` would know nothing.
    for (const each of created)
      if (program.distributed && !identities.concerns(each)) simplify(each, program, settings);
    pending.push(...created);
  }
}
