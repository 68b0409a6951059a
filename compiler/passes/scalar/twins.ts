/**
 * 'merge-instances': a large program keeps one of the functions that one piece of source has made, if they have come to
 * the same code. The tasks of a generic routine often have, since most depend on few of its types.
 *
 * Holds when the two agree in every statement, flag and source position, and differ only in the identity of their own
 * variables and labels and in the names of structs. Only calls are redirected, so a function keeps its address. It comes
 * after inlining, so that no function mixes one struct with another like it.
 */
import type { Span } from '../../diagnostics/span';
import type { Fn, Program, StructType } from '../../ir/nodes';
import { callGraph, type Defined, forEachStatement, forgetCallGraph } from '../../ir/walk';
import type { Settings } from '../pass';

/** How many earlier functions one is compared with, at most. */
const MOST_TRIED = 32;

/** Any object of the IR. It is compared field by field, so that no flag can be overlooked. */
type Node = Readonly<Record<string, unknown>>;

const isNode = (value: unknown): value is Node => typeof value === 'object' && value !== null;

const isSameSpan = (x: Span, y: Span): boolean => x.file === y.file && x.start === y.start && x.line === y.line;

class Comparison {
  /** Pairs the variables and labels of the two functions, in each direction. */
  private readonly forth = new Map<Node, Node>();
  private readonly back = new Map<Node, Node>();

  constructor(
    private readonly first: Fn,
    private readonly second: Fn,
  ) {}

  agrees(): boolean {
    return this.fields(this.first, this.second);
  }

  private fields(x: object, y: object): boolean {
    const [left, right] = [x as Node, y as Node];
    for (const key in left) if (!this.values(left[key], right[key], key)) return false;
    for (const key in right) if (left[key] === undefined && right[key] !== undefined) return false;
    return true;
  }

  private values(x: unknown, y: unknown, key: string): boolean {
    if (!isNode(x) || !isNode(y)) return Object.is(x, y);
    if (key === 'type' && x === y) return true;
    if (key === 'span') return isSameSpan(x as unknown as Span, y as unknown as Span);
    if (key === 'origin') return x === y;
    if (key === 'fn' || key === 'measure') return this.callees(x as unknown as Fn, y as unknown as Fn);
    if (Array.isArray(x))
      return Array.isArray(y) && x.length === y.length && x.every((each, i) => this.values(each, y[i], key));
    if (x instanceof Map) return y instanceof Map && this.values([...x], [...y], key);
    if (x.kind !== y.kind) return false;
    if (x.kind === 'struct') return x === y || this.structs(x as unknown as StructType, y as unknown as StructType);
    if (x.kind === 'function') return x.fn === y.fn;
    return x.kind === undefined && x.name !== undefined ? this.named(x, y) : this.fields(x, y);
  }

  /** Each call of the runtime may describe its function anew. */
  private callees(x: Fn, y: Fn): boolean {
    return x === y || (x === this.first && y === this.second) || (!x.body && !y.body && this.fields(x, y));
  }

  /** The fields' names matter, since they are alias classes. */
  private structs(x: StructType, y: StructType): boolean {
    if (x.role !== y.role || x.cName !== y.cName || x.fields.length !== y.fields.length) return false;
    return x.fields.every(
      ({ name, type }, i) => name === y.fields[i].name && this.values(type, y.fields[i].type, 'type'),
    );
  }

  /** Variables, or labels. */
  private named(x: Node, y: Node): boolean {
    if (x.global || y.global) return x === y;
    if (this.forth.has(x) || this.back.has(y)) return this.forth.get(x) === y;
    this.forth.set(x, y);
    this.back.set(y, x);
    return this.fields(x, y);
  }
}

export function mergeInstances(program: Program, { optimizations, debug }: Settings): void {
  if (!program.large || debug || !optimizations.allows('merge-instances')) return;
  const twins = new Map<Fn, Fn>();
  const numbers = new Map<Fn, number>();
  /** Those that are kept, by their source and a digest of their statements and callees. */
  const kept = new Map<string, Defined[]>();
  for (const fn of callGraph(program).functions) {
    let digest = 0;
    forEachStatement(fn.body, (stmt) => {
      if (stmt.kind === 'call') stmt.fn = twins.get(stmt.fn) ?? stmt.fn;
      digest = (Math.imul(digest, 31) + (stmt.kind === 'call' ? (numbers.get(stmt.fn) ?? 0) : stmt.kind.length)) | 0;
    });
    const key = `${fn.name} ${fn.span.start} ${digest}`;
    const similar = kept.get(key) ?? [];
    const twin = similar.find((each) => new Comparison(fn, each).agrees());
    if (twin && optimizations.fires('merge-instances')) twins.set(fn, twin);
    else {
      numbers.set(fn, numbers.size + 1);
      kept.set(key, [fn, ...similar.slice(0, MOST_TRIED - 1)]);
    }
  }
  if (twins.size > 0) forgetCallGraph(program);
}
