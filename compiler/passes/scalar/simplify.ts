/**
 * Shrinks a function before LLVM sees it.
 *
 * A variable that is written only in straight-line code is replaced by its current value, kept as a tree of *atoms*:
 * expressions that cost nothing and never change. Other records and tuples are split into a variable for each scalar.
 * Constants are folded, and code that is dead or cannot be reached is dropped.
 */
import * as b from '../../ir/build';
import { copyOf } from '../../ir/clone';
import { fitsRegisters, isWide } from '../../ir/layout';
import type { Expr, Label, Program, Stmt, Type, Var } from '../../ir/nodes';
import { analyzeUsage, isIdle, isUsers, type Usages } from '../../ir/usage';
import { type Defined, forEachStatement, mapInputs, mapOperands, mapStatement } from '../../ir/walk';
import type { Switches } from '../../optimizations/switches';
import { isHint } from '../analysis/c-functions';
import { appendBlock, ends } from '../control';
import type { Settings } from '../pass';
import { emitAsSelects } from './branches';
import { fold, partOf, zeroOf } from './fold';
import { Recall } from './recall';

/** A long function of a large program gets fewer, since each goes over all of it for the little that is left. */
const [MAX_ROUNDS, FEW_ROUNDS, MANY_VARIABLES] = [6, 2, 300];

/** Whether `place` is the same memory wherever it is named, given which pointers are fixed. */
export function isFixedPlace(place: Expr, isFixed: (pointer: Expr) => boolean): boolean {
  if (place.kind === 'field') return isFixedPlace(place.base, isFixed);
  if (place.kind === 'element') return place.index.kind === 'int' && isFixedPlace(place.base, isFixed);
  // A C pointer means nothing on another locale, and each locale has its own copy of some globals.
  if (place.kind === 'deref') return isWide(place.pointer.type) && isFixed(place.pointer);
  return place.kind === 'var' && place.variable.global !== 'perLocale' && place.variable.global !== 'extern';
}

const partsOf = (value: Expr): Expr[] => b.partTypes(value.type).map((_, i) => partOf(value, i));

class Round {
  /** Another round may find more. */
  progress = false;
  readonly orphans: Stmt[] = [];
  /** The present value of each straight variable, and the pieces of each split one. */
  private readonly values = new Map<Var, Expr>();
  /** The variables that are atoms. */
  private readonly atoms = new Set<Var>();
  /** The conditions that are known to go one way, which a select would slow. */
  private readonly expected = new Set<Var>();
  /** The variable that each piece was split from. */
  private readonly wholes = new Map<Var, Var>();
  private readonly breaks = new Map<Label, number>();

  constructor(
    private readonly usages: Usages,
    private readonly distributed: boolean,
    private readonly optimizations: Switches,
  ) {}

  /** For a variable that has its first value on entry. */
  enter(variable: Var): void {
    if (this.usages.get(variable)?.constant || this.isStraight(variable)) this.atoms.add(variable);
  }

  private isStraight(variable: Var): boolean {
    const usage = this.usages.get(variable);
    return usage?.straight === true && fitsRegisters(variable.type);
  }

  private readonly isPrivate = (variable: Var): boolean => {
    const usage = this.usages.get(this.wholes.get(variable) ?? variable);
    return !variable.global && !usage?.pinned && !usage?.shared;
  };

  private readonly isAtom = (expr: Expr): boolean => {
    switch (expr.kind) {
      case 'int':
      case 'float':
      case 'zero':
      case 'bytes':
      case 'function':
        return true;
      case 'var':
        return this.atoms.has(expr.variable);
      case 'field':
        return this.isAtom(expr.base);
      case 'element':
        return expr.index.kind === 'int' && this.isAtom(expr.base);
      case 'address':
        return isFixedPlace(expr.place, this.isAtom);
      default:
        return false;
    }
  };

  readonly recall = new Recall(
    this.isAtom,
    (variable) => this.isPrivate(variable) && !this.usages.get(this.wholes.get(variable) ?? variable)?.sealed,
  );

  private readonly substituted = (expr: Expr): Expr => {
    const { kind } = expr;
    if (kind === 'var') return this.values.get(expr.variable) ?? expr;
    return kind === 'int' ? expr : fold(mapOperands(expr, this.substituted));
  };

  private readonly expr = (expr: Expr): Expr => this.recall.read(this.substituted(expr));

  private place(place: Expr): Expr {
    return this.recall.select(this.substituted(place));
  }

  private temporary(like: Var, type: Type, out: Stmt[]): Expr {
    const variable = type === like.type ? copyOf(like) : { name: like.name, type };
    this.atoms.add(variable);
    out.push(b.declare(variable));
    return b.use(variable);
  }

  /** Evaluates `value` now, into atoms. */
  private atomize(value: Expr, like: Var, out: Stmt[], stmt: Stmt & { kind: 'assign' }): Expr {
    if (value.kind === 'aggregate') {
      const parts = value.parts.map((part) => this.atomize(part, like, out, stmt));
      return b.aggregate(value.type, parts);
    }
    if (value.type.kind === 'void') return b.zero(value.type);
    if (this.isAtom(value) && !this.forwardsTarget(like, value)) {
      if (value.kind === 'address') this.progress = true;
      return value;
    }
    const target = this.temporary(like, value.type, out);
    out.push(b.assign(target, value, stmt.span));
    return target;
  }

  /** A pointer whose target an `on` would carry along must stay, or the target would be fetched. */
  private forwardsTarget(like: Var, value: Expr): boolean {
    if (!this.distributed || !like.forwardableTarget) return false;
    if (value.kind === 'var') value.variable.forwardableTarget ??= like.forwardableTarget;
    if (value.kind !== 'address') return false;
    const root = b.rootOf(value.place);
    if (root.kind !== 'var') return root.kind === 'deref';
    // The handle in a field of the user's record would stay behind with the record.
    return root !== value.place && isUsers(root.variable) && !like.span?.file.library;
  }

  /** Records that `place`, in a straight variable, now holds `atoms`. */
  private update(place: Expr, atoms: Expr): void {
    if (place.kind === 'var') this.values.set(place.variable, atoms);
    if (place.kind !== 'field' && place.kind !== 'element') return;
    const index = place.kind === 'field' ? place.index : Number((place.index as Expr & { kind: 'int' }).value);
    const parts = partsOf(this.substituted(place.base));
    if (index >= 0 && index < parts.length) parts[index] = atoms;
    this.update(place.base, b.aggregate(place.base.type, parts));
  }

  private declare(variable: Var, out: Stmt[]): void {
    const usage = this.usages.get(variable);
    if (!usage?.live) return;
    this.recall.active ||= variable.settled === true;
    if (this.isStraight(variable)) this.values.set(variable, zeroOf(variable.type));
    else if (
      usage.pinned ||
      usage.early ||
      variable.settled ||
      !b.isAggregate(variable.type) ||
      !fitsRegisters(variable.type)
    )
      out.push(b.declare(variable));
    else {
      const split = (type: Type): Expr => {
        if (b.isAggregate(type)) return b.aggregate(type, b.partTypes(type).map(split));
        const piece: Var = { name: variable.name, type, forwardable: variable.forwardable };
        this.wholes.set(piece, variable);
        out.push(b.declare(piece));
        return b.use(piece);
      };
      this.values.set(variable, split(variable.type));
      this.progress = true;
    }
  }

  private assign(stmt: Stmt & { kind: 'assign' }, out: Stmt[], value = this.expr(stmt.value)): void {
    const root = b.rootOf(stmt.target);
    const variable = root.kind === 'var' && !root.variable.global ? root.variable : undefined;
    if (variable && this.isStraight(variable)) {
      this.update(stmt.target, this.atomize(value, variable, out, stmt));
      return;
    }
    const store = (target: Expr, part: Expr): void => {
      if (target.kind === 'aggregate') for (const [i, piece] of target.parts.entries()) store(piece, partOf(part, i));
      else if (target.type.kind !== 'void') {
        out.push(b.assign(target, part, stmt.span, stmt.unordered));
        this.recall.store(target, part);
      }
    };
    const target = this.place(stmt.target);
    store(target, variable && target.kind === 'aggregate' ? this.atomize(value, variable, out, stmt) : value);
  }

  private isDead(target: Expr): boolean {
    const root = b.rootOf(target);
    return root.kind === 'var' && this.usages.get(root.variable)?.live === false;
  }

  private call(stmt: Stmt & { kind: 'call' | 'callPointer' | 'intrinsic' }, out: Stmt[]): void {
    const { result, span } = stmt;
    const call = mapInputs(stmt, this.expr);
    const root = result && b.rootOf(result);
    const dead = !result || this.isDead(result);
    if (!result || (dead && stmt.kind !== 'callPointer')) out.push(call);
    else if (root?.kind === 'var' && (dead || this.values.has(root.variable) || this.isStraight(root.variable))) {
      call.result = this.temporary(root.variable, result.type, out);
      out.push(call);
      if (call.kind === 'call' && isHint(call.fn) && call.result.kind === 'var')
        this.expected.add(call.result.variable);
      if (!dead) this.assign(b.assign(result, call.result, span), out, call.result);
    } else {
      call.result = this.place(result);
      this.recall.store(call.result, undefined);
      out.push(call);
    }
  }

  private branch(stmt: Stmt & { kind: 'if' }, out: Stmt[]): void {
    const condition = this.expr(stmt.condition);
    if (condition.kind === 'int') {
      appendBlock(out, this.sequence(condition.value ? stmt.whenTrue : stmt.whenFalse));
      this.progress = true;
      return;
    }
    const branch = b.when(condition, this.list(stmt.whenTrue), this.list(stmt.whenFalse), stmt.span);
    const tested = condition.kind === 'unary' ? condition.operand : condition;
    const predictable = tested.kind === 'var' && this.expected.has(tested.variable);
    if (!predictable && emitAsSelects(branch, this.isPrivate, this.optimizations, out)) this.progress = true;
    else out.push(branch);
  }

  private statement(stmt: Stmt, out: Stmt[]): void {
    switch (stmt.kind) {
      case 'declare':
        return this.declare(stmt.variable, out);
      case 'assign':
        return this.assign(stmt, out);
      case 'call':
      case 'callPointer':
      case 'intrinsic':
        return this.call(stmt, out);
      case 'if':
        return this.branch(stmt, out);
      case 'block': {
        const { label } = stmt;
        const forget = this.recall.mark();
        appendBlock(out, this.sequence(stmt.body), label, label && this.breaks.get(label));
        const last = out.at(-1);
        if (label && (last?.kind !== 'block' || last.label !== label)) this.progress = true;
        else if (label) forget();
        return;
      }
      case 'break':
        this.breaks.set(stmt.label, (this.breaks.get(stmt.label) ?? 0) + 1);
        break;
      case 'count':
        this.enter(stmt.index);
        break;
      case 'iterate':
        for (const { item } of stmt.sources) this.enter(item);
        break;
      default:
    }
    const mapped = mapStatement(stmt, this.expr, this.apart);
    const idle = (mapped.kind === 'defer' || (mapped.kind === 'count' && mapped.count)) && mapped.body.length === 0;
    if (!idle) out.push(mapped);
  }

  /** A variable that is declared in unreachable code may still be mentioned after it, on a path that never runs. */
  private skip(unreachable: Stmt): void {
    forEachStatement([unreachable], (stmt) => {
      if (stmt.kind === 'declare' && this.usages.get(stmt.variable)?.escapes) this.orphans.push(stmt);
    });
  }

  /** Code that may not run. */
  readonly list = (body: Stmt[]): Stmt[] => {
    const forget = this.recall.mark();
    const out = this.sequence(body);
    forget();
    return out;
  };

  /** Code that may run again, or later. */
  private readonly apart = (body: Stmt[]): Stmt[] => {
    this.recall.forgetTruths();
    return this.list(body);
  };

  private sequence(body: Stmt[]): Stmt[] {
    const out: Stmt[] = [];
    for (const stmt of body) {
      if (out.length > 0 && ends(out[out.length - 1])) this.skip(stmt);
      else if (!isIdle(stmt, this.usages)) this.statement(stmt, out);
    }
    return out;
  }
}

export function simplify(fn: Defined, { distributed, large }: Program, { debug, optimizations }: Settings): void {
  if (!optimizations.fires('simplify')) return;
  for (let rounds = 0, again = true; again && rounds < MAX_ROUNDS; rounds++) {
    const usages = analyzeUsage(fn.params, fn.body, debug ? isUsers : undefined);
    const round = new Round(usages, distributed, optimizations);
    for (const param of fn.params) round.enter(param);
    const body = round.list(fn.body);
    fn.body = round.orphans.concat(body);
    const isEnough = large && usages.size > MANY_VARIABLES && rounds + 1 >= FEW_ROUNDS;
    again = (round.progress || round.recall.used) && !isEnough;
  }
}
