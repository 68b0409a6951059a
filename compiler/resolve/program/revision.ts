/**
 * Gives some sites' views the general form in a program that is already resolved, by resolving again only the routines
 * that asked about them. Each new body takes the place of the old one in the same function.
 *
 * Holds when those routines' results stay as they were. A view then leaves its routine only as an argument, or within a
 * nested routine or a loop expression, and the new body makes its own instances of all those.
 */

import { CompileError } from '../../diagnostics/diagnostic';
import { viewFactsOf } from '../../types/facts/views';
import { operandKey } from '../../types/operand';
import type { Instance } from '../../types/routines/instance';
import type { Compilation } from '../../types/state/compilation';
import { resolveBody } from '../calls/instantiate';
import { finishPostponed } from './entry';

/** What callers have relied on. */
function signatureOf({ result, returnsView, sharesDomain, aliasesReceiver, lends }: Instance): string {
  const access = result?.kind === 'value' && result.access;
  return [result && operandKey(result), access, returnsView, sharesDomain, aliasesReceiver, lends].join();
}

/** A type's run-time part and an initializer's choice of type are not in the signature. A failure may have been tested for. */
function isRevisable(instance: Instance | undefined): instance is Instance {
  return instance?.state === 'done' && instance.result?.kind === 'value' && !instance.routine.isInitializer;
}

function resolveAgain(compilation: Compilation, instance: Instance): boolean {
  const before = signatureOf(instance);
  instance.state = 'new';
  instance.firstResult = undefined;
  resolveBody(compilation.contextFor(instance.site.scope, instance.site.outer), instance, instance.site.span);
  return signatureOf(instance) === before;
}

/** Returns false if the rule does not hold. The program must then be resolved afresh. */
export function reviseViews(compilation: Compilation, sites: ReadonlySet<string>): boolean {
  const dependents = [...viewFactsOf(compilation).makeGeneral(sites)];
  try {
    if (!dependents.every(isRevisable) || !dependents.every((each) => resolveAgain(compilation, each))) return false;
    finishPostponed(compilation);
    return true;
  } catch (error) {
    if (error instanceof CompileError) return false;
    throw error;
  }
}
