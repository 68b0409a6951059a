/**
 * How long the things that an expression refers to are known to last. Where that cannot be told they last for ever,
 * so that doubt never refuses a program.
 */

import type { Span } from '../diagnostics/span';
import type * as ast from '../syntax/ast';
import { definitionOf } from '../types/aggregates';
import { borrows, owns } from '../types/borrows';
import type { CallFact, Facts } from '../types/facts/usage';
import { isByValue } from '../types/routines/instance';
import { isManaged, type Type } from '../types/types';

/** The life of a variable or a temporary; undefined is for ever. */
export interface Extent {
  /** 0 for what the caller passed, and one more for each block. */
  readonly depth: number;
  /** Absent for a temporary. */
  readonly name?: string;
  readonly span: Span;
}

export interface Local {
  /** How long the variable, or what it refers to, lasts. */
  readonly storage: Extent | undefined;
  /** How long the objects that its value borrows last. */
  borrowed: Extent | undefined;
  /** For a reference to a choice between variables: how long the shortest-lived of them lasts. */
  readonly chosen?: Extent;
  /** For a reference that awaits split initialization: the depth of its declaration. */
  readonly awaitedAt?: number;
}

export function shortest(extents: readonly (Extent | undefined)[]): Extent | undefined {
  return extents.reduce((x, y) => (y && (!x || y.depth > x.depth) ? y : x), undefined);
}

/** A call with the expression for each of its parameters. */
export interface ResolvedCall extends CallFact {
  readonly given: readonly (ast.Expression | undefined)[];
}

export class Extents {
  /** The depth at which the current statement's temporaries end. */
  temporaries = 1;

  constructor(
    private readonly facts: Facts,
    private readonly lookup: (name: string) => Local | undefined,
    /** The type of `this`, in a method. */
    private readonly self: Type | undefined,
  ) {}

  typeOf(node: ast.Expression): Type | undefined {
    if (node.kind === 'identifier' && node.name === 'this') return this.self;
    const operand = this.facts.operands.get(node);
    return operand?.kind === 'value' ? operand.type : undefined;
  }

  /** The receiver of `node`, if it names a field. */
  holderOf(node: ast.Expression): ast.Expression | undefined {
    if (node.kind !== 'dot' && (node.kind !== 'identifier' || this.lookup(node.name))) return undefined;
    const holder = node.kind === 'dot' ? node.receiver : { ...node, name: 'this' };
    const type = this.typeOf(holder);
    return type && definitionOf(type)?.field(node.name) ? holder : undefined;
  }

  callAt(node: ast.Expression): ResolvedCall | undefined {
    if (node.kind !== 'call' && node.kind !== 'dot') return undefined;
    const [callee, args] = node.kind === 'call' ? [node.callee, node.args.map(({ value }) => value)] : [node, []];
    const name = 'name' in callee ? callee.name : undefined;
    const calls = this.facts.calls.get(node.span) ?? [];
    const named = (wanted?: string) => calls.filter(({ instance }) => instance.routine.name === wanted).at(-1);
    const call = named('this') ?? named(name);
    if (!call || args.some(({ kind }) => kind === 'expand')) return undefined;
    const { routine } = call.instance;
    const implicit: ast.Identifier = { kind: 'identifier', name: 'this', span: node.span };
    const receiver = routine.name === 'this' ? callee : callee.kind === 'dot' ? callee.receiver : implicit;
    const all = routine.isMethod ? [receiver, ...args] : args;
    return { ...call, given: call.actuals.map((position) => (position === undefined ? undefined : all[position])) };
  }

  /** How long the place that `node` names lasts. */
  storage(node: ast.Expression): Extent | undefined {
    const holder = this.holderOf(node);
    if (holder) return this.inside(holder);
    if (node.kind === 'identifier') return this.lookup(node.name)?.storage;
    if (node.kind === 'tryExpression') return this.storage(node.operand);
    if (node.kind === 'call' && this.typeOf(node.callee)?.kind === 'tuple') return this.storage(node.callee);
    const operand = this.facts.operands.get(node);
    if (operand?.kind !== 'value') return undefined;
    if (node.kind === 'ifExpression' && operand.asReference)
      return shortest([node.whenTrue, node.whenFalse].map((branch) => branch && this.storage(branch)));
    // With return-intent overloads, this is only what the reading one gives.
    if (operand.temporary && operand.access === 'rvalue' && !operand.asMutable)
      return { depth: this.temporaries, span: node.span };
    const call = operand.access === 'rvalue' ? undefined : this.callAt(node);
    return call && this.fromArguments(call, (each, byValue) => (byValue ? this.object(each) : this.inside(each)));
  }

  /** The same for a choice between variables, as in `if c then a else b`. Misusing one is only warned of. */
  chosenStorage(node: ast.Expression): Extent | undefined {
    if (node.kind === 'identifier') return this.lookup(node.name)?.chosen;
    if (node.kind !== 'ifExpression' || !this.facts.operands.has(node)) return undefined;
    const branches = [node.whenTrue, node.whenFalse].filter((branch) => branch && this.facts.operands.has(branch));
    return shortest(branches.map((branch) => branch && (this.chosenStorage(branch) ?? this.storage(branch))));
  }

  /** How long the objects that `node`'s value borrows last. */
  borrowed(node: ast.Expression): Extent | undefined {
    if (!borrows(this.typeOf(node))) return undefined;
    const holder = this.holderOf(node);
    if (holder) return this.borrowed(holder);
    switch (node.kind) {
      case 'identifier':
        return this.lookup(node.name)?.borrowed;
      case 'unary':
      case 'tryExpression':
        return this.object(node.operand);
      case 'cast':
        return this.object(node.value);
      case 'ifExpression':
        return shortest([node.whenTrue, node.whenFalse].map((branch) => branch && this.object(branch)));
      case 'tuple':
      case 'array':
        return shortest(node.elements.map((element) => this.borrowed(element)));
      case 'new':
        if (this.typeOf(node)?.kind === 'class') return { depth: this.temporaries, span: node.span };
        return shortest(node.args.map(({ value }) => this.borrowed(value)));
      default:
        return this.borrowedByCall(node);
    }
  }

  /** How long a borrow of `node`'s value is good for. */
  object(node: ast.Expression): Extent | undefined {
    const type = this.typeOf(node);
    return type && isManaged(type) ? this.storage(node) : this.borrowed(node);
  }

  /** How long the fields or elements of `node`'s value last. */
  inside(node: ast.Expression): Extent | undefined {
    return this.typeOf(node)?.kind === 'class' ? this.object(node) : this.storage(node);
  }

  /** How long every object that can be borrowed from `node`'s value lasts. */
  reachable(node: ast.Expression): Extent | undefined {
    return shortest([this.borrowed(node), owns(this.typeOf(node)) ? this.storage(node) : undefined]);
  }

  /** A result lasts as long as `lifetime return` says; else as a method's receiver, or a procedure's arguments. */
  fromArguments(
    { instance: { routine, parameters }, given }: ResolvedCall,
    extent: (argument: ast.Expression, byValue: boolean) => Extent | undefined,
  ): Extent | undefined {
    const stated = routine.decl.lifetime.find((clause) => clause.kind === 'identifier')?.name;
    const source = stated ?? (routine.isMethod ? 'this' : undefined);
    return shortest(
      parameters.map(({ formal, mode, template }, i) => {
        const argument = given[i];
        const isMoved = mode.endsWith('in') && !borrows(template.type);
        const counts = argument && !isMoved && (source === undefined || source === formal.name);
        return counts ? extent(argument, isByValue(mode)) : undefined;
      }),
    );
  }

  private borrowedByCall(node: ast.Expression): Extent | undefined {
    if (node.kind === 'call') {
      const { callee } = node;
      if (callee.kind === 'dot' && callee.name === 'borrow') return this.object(callee.receiver);
      if (this.typeOf(callee)?.kind === 'tuple') return this.borrowed(callee);
    }
    const call = this.callAt(node);
    return call && this.fromArguments(call, (argument) => this.reachable(argument));
  }
}
