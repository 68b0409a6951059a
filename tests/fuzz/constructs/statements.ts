/** Every kind of statement, and how likely it is at a given point. */
import { refuse } from '../model/machine';
import { type Code, oneOf, type Scope, sequence } from '../scope';
import { aliased } from './aliases';
import { accumulation, assignment, atomicSteps, copy, recurrence, sharedUpdate, swap } from './assignments';
import { branch, call, deferred, earlyExit, guardedUse, recovery, tryCatch } from './control';
import { distantAccesses } from './distant';
import { alignedLoop, forLoop, loopNest, parallelLoop, sparseLoops, whileLoop } from './loops';
import { neighbourSums } from './neighbours';
import { forallNest, forallRun, sparseWalk } from './plain-loops';
import { recordSwap } from './records';
import { smallArrays } from './small-arrays';
import { globalTally, greatestGap, nestedRows, rowSums, treeWalk } from './small-routines';
import { narrowArray } from './sparse';
import { handOff, independentTasks, onStatement, relay, spreadTotals } from './tasks';
import { splitLoop } from './text';
import { arrayAssignment, arraySwap, reduction, resize, scan, statementRun } from './whole-arrays';
import { movingWindow } from './windows';

export interface Kind {
  make(scope: Scope): Code;
  /** Its weight outside any loop, and inside one. */
  readonly weights: readonly [outside: number, inside: number];
  /** How many levels of statement it needs beneath it. */
  readonly depth: number;
  allowed(scope: Scope): boolean;
}

const kind = (
  make: Kind['make'],
  outside: number,
  inside: number,
  depth = 0,
  allowed: Kind['allowed'] = () => true,
): Kind => ({
  make,
  weights: [outside, inside],
  depth,
  allowed,
});

const startsTasks = ({ vector }: Scope): boolean => !vector;
const isAlone = ({ parallel }: Scope): boolean => !parallel;

const onMatrices =
  (make: Kind['make']): Kind['make'] =>
  (scope) => {
    const arrays = scope.arrays.filter(({ spans }) => spans.length === 2);
    return arrays.length > 0 ? make({ ...scope, arrays }) : refuse('there is no matrix');
  };

/** As often as not in a routine or beside an alias, where two names may mean one array. */
const amongAliases =
  (make: Kind['make']): Kind['make'] =>
  (scope) => {
    const { unit } = scope;
    const around = { ...scope, unit: { ...unit, block: (inner: Scope) => make({ ...inner, unit }) } };
    return oneOf(scope, [4, () => make(scope)], [2, () => call(around)], [1, () => aliased(around)]);
  };

/** Longer patterns. One is added to a program that is otherwise complete, so that they crowd nothing out. */
export const IDIOMS: readonly Kind[] = [
  kind(smallArrays, 2, 0),
  kind(amongAliases(statementRun), 4, 0),
  kind(amongAliases(forallRun), 3.5, 0),
  kind(forallNest, 1.7, 0),
  kind(sparseWalk, 1.7, 0),
  kind(neighbourSums, 3.5, 0),
  kind(movingWindow, 2, 0),
];

/** A program that uses locales gets one of these instead. */
export const DISTANT_IDIOMS: readonly Kind[] = [kind(distantAccesses, 1, 0), kind(spreadTotals, 1, 0)];

export const KINDS: readonly Kind[] = [
  kind(assignment, 0.5, 8),
  kind(copy, 0, 3),
  kind(recurrence, 0, 6),
  kind(accumulation, 0, 3),
  kind(swap, 0.1, 0.7),
  kind(atomicSteps, 0.2, 3),
  kind(sharedUpdate, 0, 6),
  kind(earlyExit, 0, 4),
  kind(recovery, 0, 2.5),
  kind(guardedUse, 0, 4),
  kind(resize, 0.5, 0.4),
  kind(arrayAssignment, 4, 0.5, 0, startsTasks),
  kind(arraySwap, 1, 0.4, 0, startsTasks),
  kind(recordSwap, 4.5, 0, 0, (scope) => isAlone(scope) && !scope.unit.distributed),
  kind(reduction, 1.5, 0.3, 0, startsTasks),
  kind((scope) => sequence(scan(scope), scan(scope)), 4, 0, 0, startsTasks),
  kind(branch, 0.1, 2.5, 1),
  kind(deferred, 0.2, 0.6, 1),
  kind(tryCatch, 1, 0.5, 1, startsTasks),
  kind(call, 2, 1.2, 1),
  kind(aliased, 7, 1.5, 1),
  kind(forLoop, 12, 1, 1),
  kind(whileLoop, 1, 0.1, 1),
  kind(loopNest, 3, 0, 1),
  kind((scope) => parallelLoop(scope, 'forall'), 10, 0.4, 1, startsTasks),
  kind((scope) => parallelLoop(scope, 'foreach'), 2.5, 0.6, 1),
  kind((scope) => parallelLoop(scope, 'coforall'), 1.2, 0.1, 1, startsTasks),
  kind(onMatrices(arrayAssignment), 2.5, 0, 0, startsTasks),
  kind(onMatrices(forLoop), 2.5, 0, 1),
  kind(sparseLoops, 1.6, 0, 1, isAlone),
  kind(narrowArray, 1.5, 0, 1, isAlone),
  kind(smallArrays, 0.3, 0.4, 0, startsTasks),
  kind(statementRun, 0.3, 0.2, 0, startsTasks),
  kind(forallRun, 0.3, 0.2, 0, startsTasks),
  kind(splitLoop, 2.8, 0, 1, (scope) => isAlone(scope) && startsTasks(scope)),
  ...[treeWalk, nestedRows, globalTally].map((make) =>
    kind(make, 1.3, 0, 1, (scope) => isAlone(scope) && startsTasks(scope)),
  ),
  kind(rowSums, 11, 0, 1, (scope) => isAlone(scope) && startsTasks(scope) && !scope.unit.distributed),
  kind(greatestGap, 4.5, 0, 1, (scope) => isAlone(scope) && startsTasks(scope)),
  kind(independentTasks, 0.6, 0.1, 1, startsTasks),
  kind(handOff, 0.8, 0.1, 1, startsTasks),
  kind(relay, 0.5, 0, 1, isAlone),
  kind(onStatement, 45, 0.8, 1, (scope) => scope.unit.distributed && startsTasks(scope)),
  kind(alignedLoop, 24, 0, 1, (scope) => scope.unit.distributed && startsTasks(scope)),
  kind(spreadTotals, 10, 0, 1, (scope) => scope.unit.distributed && startsTasks(scope)),
  // Most of what is done for remote data is done in a `forall`.
  kind(
    (scope) => parallelLoop(scope, 'forall'),
    20,
    0,
    1,
    (scope) => scope.unit.distributed && startsTasks(scope),
  ),
];
