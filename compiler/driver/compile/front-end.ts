/** From modules to a checked program in the typed IR: resolution, then the checks and proofs on what it gives. */

import { runChecks } from '../../diagnostics/checks';
import { CompileError } from '../../diagnostics/diagnostic';
import type { ModuleSource } from '../../names/scopes/graph';
import { completeProgram, type ResolvedProgram, resolveProgram, reviseViews } from '../../resolve';
import { safetyChecks } from '../../safety';
import { guardDangling } from '../../safety/dangling';
import { guardEarlyUses } from '../../safety/early-uses';
import { examineViews, type Findings } from '../../safety/views';
import { type GeneralSites, viewFactsOf } from '../../types/facts/views';
import type { Compilation } from '../../types/state/compilation';
import type { Options } from '../../types/state/context';

/**
 * A view's form is part of its type. If some raw view proves unsafe, the routines that make it are resolved again; failing
 * that, the whole program; and failing that, the whole program with no raw view at all.
 */
export function runFrontEnd(source: ModuleSource, options: Options): ResolvedProgram {
  const { optimizations } = options;
  const forgetFirings = optimizations.checkpoint();
  const again = (general: GeneralSites): Attempt => {
    forgetFirings();
    return resolveWith(source, { ...options, warn: () => undefined }, general);
  };
  let attempt = resolveWith(source, options, optimizations.allows('raw-views') ? new Set() : 'all', true);
  if (attempt.findings.unsafeSites.size > 0) {
    try {
      attempt = again(attempt.findings.unsafeSites);
    } catch (error) {
      // Two views that must have one type now differ in form.
      if (!(error instanceof CompileError)) throw error;
    }
    if (attempt.findings.unsafeSites.size > 0) attempt = again('all');
  }
  const { compilation, program, findings } = attempt;
  if (options.checks.nil) guardEarlyUses(compilation, program);
  findings.apply(optimizations);
  guardDangling(compilation, program, options.warn);
  return program;
}

interface Attempt {
  readonly compilation: Compilation;
  readonly program: ResolvedProgram;
  readonly findings: Findings;
}

function resolveWith(source: ModuleSource, options: Options, general: GeneralSites, revises = false): Attempt {
  let isRevising = false;
  const warn: Options['warn'] = (warning) => isRevising || options.warn(warning);
  const resolution = resolveProgram(source, { ...options, warn }, general);
  const { compilation } = resolution;
  runChecks([...safetyChecks(compilation), ...resolution.checks]);
  const examine = (): Findings => examineViews(resolution.program, viewFactsOf(compilation));
  let findings = examine();
  if (revises && findings.unsafeSites.size > 0) {
    isRevising = true;
    // A slice by the domain of a view that has become general may have to follow suit.
    for (let sites = findings.unsafeSites; reviseViews(compilation, sites); ) {
      const revised = examine();
      const all = new Set([...sites, ...revised.unsafeSites]);
      findings = revised.unsafeSites.size === 0 ? revised : { ...revised, unsafeSites: all };
      if (all.size === sites.size) break;
      sites = all;
    }
    isRevising = false;
  }
  return { compilation, program: completeProgram(resolution), findings };
}
