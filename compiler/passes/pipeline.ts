/** The passes from resolved IR to code generation, in order. Each changes the program's functions in place. */

import type { Program } from '../ir/nodes';
import { verifyProgram } from '../ir/verify';
import { forgetCallGraph, keepCallGraph } from '../ir/walk';
import { markAbsentArrays } from './arrays/absent';
import { placeSmallArrays } from './arrays/rooms';
import { lowerDefers } from './defers';
import { inlineIterators } from './iterators/expand';
import { callRecursiveIterators } from './iterators/recursive-tasks';
import { weighProgram } from './large-programs';
import { collapseNests } from './loops/collapse';
import { forwardStores } from './loops/forward';
import { speedGathers } from './loops/gathers';
import { holdGlobals } from './loops/globals';
import { hoistInvariants } from './loops/hoist';
import { promiseIndependence } from './loops/independence';
import { compareMagnitudes } from './loops/magnitudes';
import { copyForOneLocale } from './loops/one-locale';
import { adoptMeasures } from './loops/pieces';
import { markRaggedLoops } from './loops/ragged';
import { versionShortRows } from './loops/short-rows';
import { unrollShortSums } from './loops/short-sums';
import { decideShortcuts } from './loops/shortcuts';
import { versionLoops } from './loops/version';
import { liftOuterVariables } from './outer-variables';
import type { Pass, Settings } from './pass';
import { applyWarningFlags } from './run-time-warnings';
import { inlineCalls } from './scalar/inline';
import { unrollRecursion } from './scalar/recursion';
import { mergeInstances } from './scalar/twins';
import { batchCommunication } from './tasks/batching';
import { bundleAccesses } from './tasks/bundles';
import { launchTasks } from './tasks/launch';
import { checkLocalStatements } from './tasks/local-checks';
import { inferLocality } from './tasks/locality';
import { findLoneUpdates } from './tasks/lone-updates';
import { findUnobservedUpdates } from './tasks/observers';
import { outlineTasks } from './tasks/outline';

/** Those that lower must run. The others, and the optional parts of these, ask `optimizations` before they act. */
const pipeline: Readonly<Record<string, Pass>> = {
  weighProgram, // a large one is given less code
  markAbsentArrays, // nothing is read early of an array that may not exist
  liftOuterVariables, // a function is given its callers' variables, and the user's line, as arguments
  adoptMeasures, // what versionLoops may call in place of a search for an element's owner
  placeSmallArrays, // on the stack, where their owner is plain to see
  checkLocalStatements, // with checks on, `local` is tested and promises nothing
  applyWarningFlags, // to the warnings of the running program
  callRecursiveIterators, // those that yield from tasks call the loop's body
  inlineCalls, // and simplifies: slices and ranges dissolve into scalars
  unrollRecursion,
  findUnobservedUpdates, // a forall's atomic updates that no task watches
  inlineIterators, // zippered nests of counted loops fuse
  batchCommunication, // remote updates, copies and reads in a parallel loop
  lowerDefers,
  outlineTasks, // constants are forwarded by value
  mergeInstances, // those that have come to the same code
  hoistInvariants, // descriptors are loaded before a loop
  copyForOneLocale, // a loop that searches for owners need not, on one locale
  bundleAccesses, // on several, it leaves that to a loop of its own
  speedGathers, // lists of neighbours are prefetched, and their cut-offs masked
  forwardStores, // an element that a loop keeps updating is not reloaded
  holdGlobals, // nor is a module's number
  collapseNests, // short rows that are adjacent in memory make one long loop
  markRaggedLoops,
  inferLocality, // only pointers that may cross an `on` are tested
  versionLoops, // checks and tests are made once for many iterations
  unrollShortSums, // a sum over a few dimensions needs no loop
  decideShortcuts,
  refineLocality: inferLocality,
  promiseIndependence,
  findLoneUpdates, // atomic updates are plain while there is one task
  compareMagnitudes, // the greatest of some absolute values is found among integers
  versionShortRows, // of a forall in a forall
  launchTasks,
};

/**
 * The passes share a call graph, which is found again after each of these: they add functions or calls, or leave many
 * functions unused. One that seldom does so calls `forgetCallGraph` itself.
 */
const RESHAPING: ReadonlySet<Pass> = new Set([adoptMeasures, inlineCalls, inlineIterators, outlineTasks, launchTasks]);

export interface PassOptions extends Settings {
  readonly verify: boolean;
  after(pass: string, program: Program): void;
  time<T>(pass: string, work: () => T): T;
}

export function runPasses(program: Program, options: PassOptions): Program {
  if (options.verify) verifyProgram(program, false);
  keepCallGraph(program, true);
  for (const [name, pass] of Object.entries(pipeline)) {
    options.time(name, () => pass(program, options));
    if (RESHAPING.has(pass)) forgetCallGraph(program);
    options.after(name, program);
    if (options.verify) verifyProgram(program, pass !== weighProgram && pass !== markAbsentArrays);
  }
  keepCallGraph(program, false);
  return program;
}
