/** The checks that need both types and control flow. They run on the user's code, once the whole program is resolved. */

import type { Check } from '../diagnostics/checks';
import type { Module } from '../names/scopes';
import type * as ast from '../syntax/ast';
import { isClassic } from '../syntax/edition';
import { bodiesOf, factsOf } from '../types/facts/usage';
import type { Instance } from '../types/routines/instance';
import type { Compilation } from '../types/state/compilation';
import type { Frame } from '../types/state/context';
import { isManaged } from '../types/types';
import { EmptinessChecker } from './emptiness';
import { LifetimeChecker } from './lifetimes';
import { checkMoves } from './moves';

const isExempt = ({ library, pragmas, span }: Module): boolean =>
  library || pragmas.includes('unsafe') || isClassic(span);

export function safetyChecks(compilation: Compilation): Check[] {
  return bodiesOf(compilation).flatMap(({ frame, of }) =>
    'routine' in of ? routineChecks(compilation, frame, of) : moduleChecks(compilation, frame, of),
  );
}

function routineChecks(compilation: Compilation, frame: Frame, instance: Instance): Check[] {
  const { options } = compilation;
  const { routine, parameters } = instance;
  const { body } = routine.decl;
  if (!body || isExempt(routine.scope.module) || routine.has('unsafe')) return [];
  const facts = factsOf(frame);
  const owning = parameters.filter(({ mode, formal }) => mode.endsWith('in') && !formal.variadic);
  const formals = owning.map(({ formal }) => formal);
  const checks: Check[] = [];
  if (options.lifetimeChecking !== false)
    checks.push(() => new LifetimeChecker(compilation, facts, instance).visit(body));
  if (options.staticNilChecking !== false) {
    const lent = parameters
      .filter(({ mode, template: { type } }) => mode === 'ref' && isManaged(type) && !type.nilable)
      .map(({ formal }) => formal);
    checks.push(() => {
      const checker = new EmptinessChecker(facts, [...formals, ...lent], body, compilation);
      checker.visit(body);
      checker.checkRestored(lent);
      checkMoves(compilation, frame);
    });
  }
  return checks;
}

/** Any routine may change a module's variables, so only the misuse of its blocks' variables is an error. */
function moduleChecks(compilation: Compilation, frame: Frame, module: Module): Check[] {
  const { options } = compilation;
  if (isExempt(module)) return [];
  const checks: Check[] = [];
  const facts = factsOf(frame);
  const isCode = ({ kind }: ast.Statement): boolean =>
    kind !== 'variables' && kind !== 'routine' && kind !== 'aggregate';
  for (const statement of module.body) {
    if (options.lifetimeChecking !== false)
      checks.push(() => new LifetimeChecker(compilation, facts).statement(statement));
    if (options.staticNilChecking !== false && isCode(statement))
      checks.push(() => new EmptinessChecker(facts, [], statement, compilation).visit(statement));
  }
  if (options.staticNilChecking === false) return checks;
  const whole: ast.Block = { kind: 'block', statements: module.body, span: module.span };
  checks.push(() => {
    new EmptinessChecker(facts, [], whole, compilation, true).visit(whole);
    checkMoves(compilation, frame, module);
  });
  return checks;
}
