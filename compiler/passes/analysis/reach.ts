/** Whether code may do some one thing, itself or through what it calls. Code that ends the program counts too. */
import type { Fn, Stmt } from '../../ir/nodes';
import { type CallGraph, calleesOf, someStatement } from '../../ir/walk';
import { FREE, waitsForNothing } from './c-functions';

type Test = (stmt: Stmt) => boolean;

export class Reach {
  private doers: Set<Fn> | undefined;

  /** `enters`: what a function does counts for its callers. */
  constructor(
    private readonly graph: CallGraph,
    private readonly does: Test,
    private readonly enters: (fn: Fn) => boolean = () => true,
  ) {}

  in(body: readonly Stmt[]): boolean {
    this.doers ??= this.findDoers();
    return this.search(body, this.doers);
  }

  private search(body: readonly Stmt[], doers: ReadonlySet<Fn>): boolean {
    return someStatement(body, (stmt) => this.does(stmt) || calleesOf(stmt).some((fn) => doers.has(fn)));
  }

  private findDoers(): Set<Fn> {
    const [functions, found] = [this.graph.functions.filter(this.enters), new Set<Fn>()];
    for (let again = true; again; ) {
      again = false;
      for (const fn of functions) {
        if (found.has(fn) || !this.search(fn.body, found)) continue;
        found.add(fn);
        // Callees come first, so no other has callers that were passed over.
        again ||= this.graph.recursive.has(fn);
      }
    }
    return found;
  }
}

const observes: Test = (stmt) =>
  stmt.kind === 'callPointer' || (stmt.kind === 'intrinsic' && stmt.result !== undefined);

const waits: Test = (stmt) => observes(stmt) || (stmt.kind === 'call' && !stmt.fn.body && !waitsForNothing(stmt.fn));

/** The library's ways to end the program only report why. */
const goesOn = ({ noReturn, span }: Fn): boolean => !noReturn || !span.file.library;

/** Chapel code may learn an atomic variable's value. */
export const observing = (graph: CallGraph): Reach => new Reach(graph, observes);

/** It may wait for a task that it did not start. */
export const waiting = (graph: CallGraph): Reach => new Reach(graph, waits, goesOn);

/** It may free memory, or wait for a task that does. */
export const freeing = (graph: CallGraph): Reach =>
  new Reach(graph, (stmt) => waits(stmt) || (stmt.kind === 'call' && stmt.fn.cName === FREE), goesOn);
