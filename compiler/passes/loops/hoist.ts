/**
 * Loads descriptors and globals once, before a loop that cannot change them. LLVM would not: a load that follows a
 * bounds check, or stands under a condition, or may communicate, stays where it is.
 *
 * Holds when nothing in the loop can write the place or wait for a task that does, and the load either cannot fault or
 * runs whenever the loop is entered. One that cannot fault is of a variable, of a record that a formal refers to and that
 * cannot have been freed (analysis/referents.ts), or of what a handle points to, unless the loop mentions an array that may
 * not exist (arrays/absent.ts).
 *
 * A `forwardable` variable may be given a value in a loop that does not declare it, as in an iterator's state machine.
 * Only a statement that names it does that, so no store through a pointer can change it.
 */
import * as b from '../../ir/build';
import { fitsRegisters, layoutOf } from '../../ir/layout';
import type { Expr, Program, Stmt, Var } from '../../ir/nodes';
import { analyzeUsage, type Usages } from '../../ir/usage';
import {
  callGraph,
  forEachDeclared,
  forEachOperand,
  forEachStatement,
  isLoop,
  mapBodies,
  mapInputs,
  mapOperands,
  mapStatement,
  replaceEach,
  replaceStatements,
  someStatement,
  substitute,
  targetOf,
} from '../../ir/walk';
import { isHarmless, marksAbsent, PRIVATE_COPY } from '../analysis/c-functions';
import { EffectAnalysis, type Effects } from '../analysis/effects';
import { Referents } from '../analysis/referents';
import { canLeave, halts } from '../control';
import type { Settings } from '../pass';
import { simplify } from '../scalar/simplify';

/** Read in place of what a nil pointer names, on a path where the loop would not have read it. */
const BLANK: Var = { name: 'blank', type: { kind: 'array', element: b.I64, length: 512 }, global: 'replicated' };

const insideHandle = (place: Expr): boolean =>
  (place.kind === 'field' || place.kind === 'element') &&
  ((place.base.type.kind === 'struct' && place.base.type.role === 'handle') || insideHandle(place.base));

/** Whether control may never pass from this statement to the next. */
function mayStop(stmt: Stmt): boolean {
  const stops = (each: Stmt): boolean =>
    each.kind === 'call' ? !each.fn.pure && !isHarmless(each.fn) : isLoop(each) || each.kind === 'intrinsic';
  return canLeave([stmt]) || someStatement([stmt], stops);
}

/** Arithmetic that is promised not to overflow where it stands may do so before the loop, and reach a version's guard. */
function wrapping(expr: Expr): Expr {
  const mapped = mapOperands(expr, wrapping);
  return mapped.kind === 'binary' && mapped.exact && mapped.type.kind === 'int' ? { ...mapped, exact: false } : mapped;
}

class Hoisting {
  readonly before: Stmt[] = [];
  /** Something in `before` is safe only if the loop runs. */
  needsIteration = false;
  private readonly inside = new Set<Var>();
  /** Unlike `effects`, it covers code that ends the program, which may still use a value from before it. */
  private readonly assigned = new Set<Var>();
  /** The first iteration is certain to get this far. */
  private certain = true;
  /** A variable for each expression that has been hoisted, by its spelling. */
  private readonly hoisted = new Map<string, Expr>();
  /** The spellings of the loads that stayed only because they may not run. */
  private readonly doubtful = new Set<string>();
  private readonly numbers = new Map<object, number>();
  private readonly replaced = new Map<Var, Expr>();
  private readonly mentionsAbsent: boolean;

  constructor(
    loop: Stmt,
    private readonly effects: Effects,
    private readonly usages: Usages,
    private readonly context: FunctionContext,
    private readonly lasts: (formal: Var) => boolean,
  ) {
    this.mentionsAbsent = someStatement([loop], marksAbsent);
    forEachStatement([loop], (stmt) => {
      forEachDeclared(stmt, (variable) => this.inside.add(variable));
      const target = targetOf(stmt);
      const root = target && b.rootOf(target);
      if (root?.kind === 'var') this.assigned.add(root.variable);
    });
  }

  private number(thing: object): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
    return this.numbers.get(thing) as number;
  }

  private spelling(expr: Expr): string {
    let text = `${expr.kind}${this.number(expr.type)}`;
    if (expr.kind === 'var') return `v${this.number(expr.variable)}`;
    if (expr.kind === 'int' || expr.kind === 'float') text += `=${Object.is(expr.value, -0) ? '-0' : expr.value}`;
    else if (expr.kind === 'field') text += `.${expr.index}`;
    else if (expr.kind === 'binary' || expr.kind === 'unary')
      text += `${expr.op}${expr.kind === 'binary' && expr.exact ? '!' : ''}`;
    else if (expr.kind === 'offset') text += `*${this.number(expr.element)}`;
    else if (expr.kind !== 'deref' && expr.kind !== 'element' && expr.kind !== 'address')
      text += `#${this.number(expr)}`;
    forEachOperand(expr, (operand) => {
      text += `(${this.spelling(operand)})`;
    });
    return text;
  }

  private once(key: string, type: Expr['type'], emit: (target: Expr) => Stmt, descriptor: boolean): Expr {
    let value = this.hoisted.get(key);
    if (!value) {
      const variable: Var = { name: 'invariant', type };
      value = b.use(variable);
      this.before.push(b.declare(variable), emit(value));
      this.hoisted.set(key, value);
      if (descriptor) this.context.descriptors.add(variable);
    }
    return value;
  }

  private keep(expr: Expr, descriptor: boolean): Expr {
    return this.once(this.spelling(expr), expr.type, (target) => b.assign(target, expr), descriptor);
  }

  /** Whether an expression without loads has one value throughout the loop, and cannot fault. */
  private isInvariant(expr: Expr): boolean {
    switch (expr.kind) {
      case 'var': {
        const { variable } = expr;
        if (variable.global || this.inside.has(variable) || this.assigned.has(variable)) return false;
        const usage = this.usages.get(variable);
        return !usage?.pinned && (!usage?.shared || usage.constant);
      }
      case 'address':
        return this.isFixed(expr.place);
      case 'deref':
        return false;
      case 'element':
        return expr.index.kind === 'int' && this.isInvariant(expr.base);
      default: {
        const divides = expr.kind === 'binary' && (expr.op === 'div' || expr.op === 'rem') && expr.type.kind === 'int';
        let all = !divides || (expr.right.kind === 'int' && expr.right.value > 0n);
        forEachOperand(expr, (operand) => {
          all &&= this.isInvariant(operand);
        });
        return all;
      }
    }
  }

  private isFixed(place: Expr): boolean {
    if (place.kind === 'field') return this.isFixed(place.base);
    if (place.kind === 'element') return place.index.kind === 'int' && this.isFixed(place.base);
    if (place.kind === 'deref') return this.isInvariant(place.pointer);
    return place.kind === 'var' && !this.inside.has(place.variable);
  }

  /** Whether a pointer leads into the descriptor of an array or domain. */
  private isDescriptor(expr: Expr): boolean {
    if (this.isPrivateCopy(expr)) return true;
    if (expr.kind === 'address') return this.inDescriptor(expr.place);
    const root = b.rootOf(expr);
    return insideHandle(expr) || (root.kind === 'var' && this.context.descriptors.has(root.variable));
  }

  private isPrivateCopy(expr: Expr): boolean {
    return expr.kind === 'var' && this.context.copies.has(expr.variable);
  }

  private inDescriptor(place: Expr): boolean {
    const root = b.rootOf(place);
    return insideHandle(place) || (root.kind === 'deref' && this.isDescriptor(root.pointer));
  }

  private changes(place: Expr): boolean {
    return this.context.analysis.changes(this.effects, place);
  }

  /** The value of a place in memory, read before the loop, if that is safe. */
  private load(place: Expr): Expr | undefined {
    const root = b.rootOf(place);
    if (!this.isFixed(place) || !fitsRegisters(place.type) || place.type.kind === 'void') return undefined;
    const descriptor = this.inDescriptor(place);
    // Only a handle's own pointer leads to more of the descriptor; the others lead to elements.
    const leadsOn =
      insideHandle(place) &&
      place.kind === 'field' &&
      place.base.type.kind === 'struct' &&
      place.base.type.role === 'handle';
    if (root.kind === 'var') {
      const { variable } = root;
      if (variable.global === 'extern' || this.effects.writes.variables.has(variable)) return undefined;
      return variable.forwardable || !this.changes(place) ? this.keep(place, leadsOn) : undefined;
    }
    if (root.kind !== 'deref' || !descriptor || this.changes(place)) return undefined;
    const { pointer, type } = root;
    const sound =
      this.isDescriptor(pointer) || (type.kind === 'struct' && type.role !== 'object' && this.isLastingFormal(pointer));
    if (!sound || this.mentionsAbsent || layoutOf(type).size > layoutOf(BLANK.type).size) {
      this.needsIteration ||= this.certain;
      if (this.certain) return this.keep(place, leadsOn);
      // A load that may not run can still share one that is certain to.
      const key = this.spelling(place);
      if (!this.hoisted.has(key)) this.doubtful.add(key);
      return this.hoisted.get(key);
    }
    const safe = this.notNil(pointer);
    const rebase = (each: Expr): Expr =>
      each === root ? b.deref(safe, type) : each.kind === 'int' ? each : mapOperands(each, rebase);
    return this.keep(rebase(place), leadsOn);
  }

  private isLastingFormal(pointer: Expr): boolean {
    return pointer.kind === 'var' && this.context.params.includes(pointer.variable) && this.lasts(pointer.variable);
  }

  /** A handle that has not been initialised yet holds nil. */
  private notNil(pointer: Expr): Expr {
    if (pointer.kind === 'address') {
      const rebase = (each: Expr): Expr =>
        each.kind === 'deref' ? b.deref(this.notNil(each.pointer), each.type) : mapOperands(each, rebase);
      return b.address(rebase(pointer.place));
    }
    const blank = b.convert(b.address(b.use(BLANK)), pointer.type);
    const emit = (target: Expr): Stmt => b.assign(target, b.select(b.isNull(pointer), blank, pointer));
    const safe = this.once(`safe ${this.spelling(pointer)}`, pointer.type, emit, true);
    // In a `local` statement, code that does not run may name another locale's array.
    if (safe.kind === 'var') safe.variable.unpromised = true;
    return safe;
  }

  /** Rewrites what selects a place, without reading it. */
  private readonly place = (place: Expr): Expr => {
    if (place.kind === 'field') return { ...place, base: this.place(place.base) };
    if (place.kind === 'element') return b.element(this.place(place.base), this.expr(place.index));
    return place.kind === 'var' ? (this.replaced.get(place.variable) ?? place) : mapOperands(place, this.expr);
  };

  private readonly expr = (expr: Expr): Expr => {
    if (expr.kind === 'address') return b.address(this.place(expr.place));
    if (!b.isPlace(expr)) return mapOperands(expr, this.expr);
    const place = this.place(expr);
    return (!this.isInvariant(place) && this.load(place)) || place;
  };

  /** The variable that `stmt` gives its only value, if it is the loop's own. */
  private defined(target: Expr | undefined): Var | undefined {
    const variable = target?.kind === 'var' ? target.variable : undefined;
    const usage = variable && this.usages.get(variable);
    return variable && usage?.constant && !usage.escapes && this.inside.has(variable) ? variable : undefined;
  }

  private statement(stmt: Stmt): Stmt[] {
    if (stmt.kind === 'assign') {
      const [variable, value] = [this.defined(stmt.target), this.expr(stmt.value)];
      if (!variable || !this.isInvariant(value))
        return [b.assign(this.place(stmt.target), value, stmt.span, stmt.unordered)];
      const free = value.kind === 'var' || value.kind === 'address';
      this.replaced.set(variable, free ? value : this.keep(wrapping(value), false));
      return [];
    }
    if (stmt.kind === 'call' || stmt.kind === 'callPointer' || stmt.kind === 'intrinsic') {
      const call = mapInputs(stmt, this.expr);
      const variable = this.defined(stmt.result);
      const isCopy = call.kind === 'call' && call.fn.cName === PRIVATE_COPY && (this.certain || !this.mentionsAbsent);
      if (variable && isCopy && this.isInvariant(call.args[0])) {
        this.needsIteration ||= this.mentionsAbsent;
        const copy = this.once(
          `copy ${this.spelling(call.args[0])}`,
          variable.type,
          (result) => ({ ...call, result }),
          false,
        );
        if (copy.kind === 'var') this.context.copies.add(copy.variable);
        this.replaced.set(variable, copy);
        return [];
      }
      this.certain &&= !mayStop(stmt);
      return [{ ...call, result: stmt.result && this.place(stmt.result) }];
    }
    const { certain } = this;
    const nested = (body: Stmt[]): Stmt[] => {
      this.certain &&= stmt.kind === 'block';
      // Code that ends the program gains nothing, but must not mention a variable that has gone.
      return halts(body) ? substitute(body, (variable) => this.replaced.get(variable)) : this.list(body);
    };
    const mapped = mapStatement(stmt, this.expr, nested);
    this.certain = certain && !mayStop(stmt);
    return [mapped];
  }

  private readonly list = (body: Stmt[]): Stmt[] => replaceEach(body, (stmt) => this.statement(stmt));

  /** Goes over the body again if a load that stayed was later found to be certain. */
  rewrite(body: Stmt[]): Stmt[] {
    const once = this.list(body);
    this.certain = false;
    return [...this.doubtful].some((key) => this.hoisted.has(key)) ? this.list(once) : once;
  }
}

interface FunctionContext {
  readonly analysis: EffectAnalysis;
  readonly params: readonly Var[];
  /** The variables that hold a handle or point into a descriptor, and those that point to a locale's private copy. */
  readonly descriptors: Set<Var>;
  readonly copies: Set<Var>;
}

function hoistAll(program: Program, settings: Settings): void {
  const analysis = new EffectAnalysis(program, true);
  const referents = new Referents(analysis.graph);
  for (const fn of analysis.graph.functions) {
    if (!someStatement(fn.body, isLoop)) continue;
    const usages = analyzeUsage(fn.params, fn.body);
    const context: FunctionContext = { analysis, params: fn.params, descriptors: new Set(), copies: new Set() };
    let changed = false;
    const earlier: Stmt[] = [];
    const list = (body: Stmt[]): Stmt[] => replaceEach(body, statement);
    const statement = (stmt: Stmt): Stmt | Stmt[] => {
      if (stmt.kind === 'call' || stmt.kind === 'callPointer' || stmt.kind === 'intrinsic') earlier.push(stmt);
      if (stmt.kind !== 'count' && stmt.kind !== 'loop') return mapBodies(stmt, list);
      const lasts = referents.lasting(fn, [...earlier]);
      // For an inner loop, the rest of this one has run before.
      earlier.push(stmt);
      const effects = analysis.within(stmt.body, usages);
      // What a routine that it calls does elsewhere is only an effect, but its own code must stay on this locale.
      if (effects.unknown || someStatement(stmt.body, (each) => each.kind === 'on')) return mapBodies(stmt, list);
      const hoisting = new Hoisting(stmt, effects, usages, context, lasts);
      const code = [{ ...stmt, body: list(hoisting.rewrite(stmt.body)) }];
      if (hoisting.before.length > 0) changed = settings.optimizations.fires('loop-invariant-code-motion');
      const all = [...hoisting.before, ...code];
      const count = stmt.kind === 'count' && hoisting.needsIteration ? stmt.count : undefined;
      return count ? b.when(b.binary('ne', count, b.zero(count.type)), all) : all;
    };
    fn.body = list(fn.body);
    if (changed) simplify(fn, program, settings);
  }
}

export function hoistInvariants(program: Program, settings: Settings): void {
  if (settings.optimizations.allows('loop-invariant-code-motion')) hoistAll(program, settings);
  for (const fn of callGraph(program).functions)
    if (someStatement(fn.body, marksAbsent))
      fn.body = replaceStatements(fn.body, (stmt) => (marksAbsent(stmt) ? [] : stmt));
}
