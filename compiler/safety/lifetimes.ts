/** Lifetime checking: a borrow or a reference may not be stored in, or returned to, what outlasts its target. */

import { fail } from '../diagnostics/diagnostic';
import type { Span } from '../diagnostics/span';
import { staticAttribute } from '../names/attributes';
import { patternNames } from '../names/scopes/declarations';
import type * as ast from '../syntax/ast';
import { forEachChild } from '../syntax/walk';
import { borrows } from '../types/borrows';
import type { Facts } from '../types/facts/usage';
import { type Instance, isByValue } from '../types/routines/instance';
import type { Compilation } from '../types/state/compilation';
import { isHandle, isManaged, isScalar } from '../types/types';
import { type Extent, Extents, type Local, type ResolvedCall, shortest } from './extents';

const SHARE = "to keep the object, store it as 'owned' or 'shared'";

function refuse(span: Span, message: string, source: Extent, help = SHARE): never {
  const note = source.name
    ? `'${source.name}' is declared on line ${source.span.line}, and ends with its block`
    : `the temporary on line ${source.span.line} ends with its statement or block`;
  return fail(span, message, { notes: source.depth > 0 ? [note] : [], help });
}

const spell = ({ name }: Extent): string => (name ? `'${name}'` : 'a temporary');
const outlasts = (target: Extent | undefined, source: Extent): boolean => (target?.depth ?? -1) < source.depth;

export class LifetimeChecker {
  /** One map for each depth. */
  private readonly scopes: Map<string, Local>[] = [new Map()];
  private readonly extents: Extents;

  /** Without an instance, the code is a module's. */
  constructor(
    private readonly compilation: Compilation,
    private readonly facts: Facts,
    private readonly instance?: Instance,
  ) {
    const self = instance?.routine.isMethod ? instance.parameters[0].template : undefined;
    this.extents = new Extents(facts, (name) => this.lookup(name), self?.kind === 'value' ? self.type : undefined);
    for (const { formal, mode, template } of instance?.parameters ?? []) {
      const passed = { depth: 0, name: formal.name, span: formal.span };
      const isCopy =
        isByValue(mode) &&
        !formal.variadic &&
        (mode !== 'const' || isScalar(template.type) || (template.type.kind === 'class' && !isManaged(template.type)));
      this.scopes[0].set(formal.name, { storage: isCopy ? { ...passed, depth: 1 } : passed, borrowed: passed });
    }
  }

  visit(node: ast.Node): void {
    switch (node.kind) {
      case 'routine':
      case 'aggregate':
      case 'module':
      case 'interface':
        return;
      case 'block':
        this.nested(() => {
          for (const statement of node.statements) this.statement(statement);
        });
        return;
      case 'loop':
      case 'loopExpression':
        this.loop(node);
        return;
      case 'if':
      case 'while':
      case 'let':
      case 'catch':
      case 'manage':
        this.nested(() => this.visitChildren(node));
        return;
      default:
        this.visitChildren(node);
    }
  }

  statement(node: ast.Statement): void {
    // The temporaries of a declaration last as long as its variable.
    const extended = node.kind === 'variables' || (node.kind === 'assign' && this.isSplitInit(node));
    this.extents.temporaries = this.depth + (extended ? 0 : 1);
    this.visit(node);
  }

  private get depth(): number {
    return this.scopes.length - 1;
  }

  private lookup(name: string): Local | undefined {
    for (let depth = this.depth; depth >= 0; depth--)
      if (this.scopes[depth].has(name)) return this.scopes[depth].get(name);
    return undefined;
  }

  private nested(visit: () => void): void {
    this.scopes.push(new Map());
    visit();
    this.scopes.pop();
  }

  private isSplitInit({ target }: ast.Assignment): boolean {
    return target.kind === 'identifier' && !this.facts.operands.has(target) && !this.extents.holderOf(target);
  }

  private visitChildren(node: ast.Node): void {
    if ((node.kind === 'catch' || node.kind === 'managed') && node.name)
      this.scopes[this.depth].set(node.name, { storage: undefined, borrowed: undefined });
    forEachChild(node, (child) => this.visit(child));
    if (node.kind === 'variables' || node.kind === 'let') this.declare(node);
    else if (node.kind === 'assign') this.assign(node);
    else if (node.kind === 'return' && node.value) this.checkReturn(node.value, node.span);
    else if (node.kind === 'call') this.checkConstraints(this.extents.callAt(node), node.span);
  }

  private declare(node: ast.Variables | ast.Let): void {
    if (this.depth === 0 || (node.kind === 'variables' && staticAttribute(node))) return;
    const refers = node.kind === 'variables' && node.storage.endsWith('ref');
    for (const { pattern, type, init } of node.declarators) {
      const declared = type && this.facts.operands.get(type)?.type;
      const isWhole = pattern.kind === 'identifier' && init;
      const borrowed = isWhole && (borrows(declared) ? this.extents.object(init) : this.extents.borrowed(init));
      for (const { name, span } of patternNames(pattern)) {
        const storage = refers ? isWhole && this.extents.storage(init) : { depth: this.depth, name, span };
        this.scopes[this.depth].set(name, {
          storage: storage || undefined,
          borrowed: borrowed || undefined,
          chosen: refers && isWhole ? this.extents.chosenStorage(init) : undefined,
          awaitedAt: refers && !init ? this.depth : undefined,
        });
      }
    }
  }

  private loop(node: ast.Loop | ast.LoopExpression): void {
    const { iterand, index, body } = node;
    if (!iterand || !body) return;
    this.visit(iterand);
    const { extents } = this;
    const { temporaries } = extents;
    this.nested(() => {
      const type = extents.typeOf(iterand);
      const stored = type !== undefined && isHandle(type);
      const call = stored ? undefined : extents.callAt(iterand);
      const routine = call?.instance.routine;
      for (const { name } of node.intents.filter((each) => each.intent !== 'ref'))
        this.scopes[this.depth].set(name, {
          storage: { depth: this.depth, name, span: node.span },
          borrowed: undefined,
        });
      for (const { name, span } of patternNames(index)) {
        // An iterator may lend what it holds itself, so what it yields is good for one iteration.
        const lends =
          routine?.decl.form === 'iter' && !routine.isMethod && !routine.library && !routine.decl.lifetime.length;
        const yielded = lends ? { depth: this.depth, name, span } : undefined;
        const borrowed = stored ? extents.borrowed(iterand) : yielded;
        this.scopes[this.depth].set(name, { storage: stored ? extents.storage(iterand) : yielded, borrowed });
      }
      extents.temporaries = this.depth;
      this.visit(body);
      const source = body.kind === 'block' ? undefined : extents.borrowed(body);
      if (source && !source.name && source.depth === this.depth)
        refuse(body.span, 'each element would borrow from a temporary that ends before it is used', source);
    });
    extents.temporaries = temporaries;
  }

  private assign(node: ast.Assignment): void {
    const { target, value, operator, span } = node;
    if (operator !== '=' && operator !== '<=>') return;
    const { extents } = this;
    const type = extents.typeOf(target) ?? this.typeAwaitedBy(target) ?? extents.typeOf(value);
    if (this.isSplitInit(node) && this.bindReference(target, value, span)) return;
    if (!borrows(type)) return;
    this.store(target, extents.object(value), span);
    if (operator === '<=>') this.store(value, extents.object(target), span);
  }

  /** The first value of a `ref` that was declared without one. */
  private bindReference(target: ast.Expression, value: ast.Expression, span: Span): boolean {
    const local = target.kind === 'identifier' ? this.lookup(target.name) : undefined;
    if (local?.awaitedAt === undefined) return false;
    const referent = this.extents.storage(value);
    if (referent?.name && referent.depth > local.awaitedAt)
      refuse(
        span,
        `this reference would outlive ${spell(referent)}`,
        referent,
        'declare the variable beside the reference',
      );
    return true;
  }

  /** The type of a field that an initializer is giving its first value. */
  private typeAwaitedBy(target: ast.Expression) {
    const self = this.instance?.routine.isInitializer ? this.instance.parameters[0].template.type : undefined;
    const of = self?.kind === 'class' || self?.kind === 'record' ? self.of : undefined;
    const field =
      'name' in target && this.extents.holderOf(target) ? of?.definition.field(target.name ?? '') : undefined;
    return field?.storage === 'var' || field?.storage === 'const' ? of?.fieldType(field) : undefined;
  }

  /** The variable that `node` is a part of; undefined if it is reached in some other way. */
  private variableOf(node: ast.Expression): ast.Identifier | undefined {
    const indexed = node.kind === 'call' && this.extents.typeOf(node.callee) ? node.callee : undefined;
    const whole = this.extents.holderOf(node) ?? indexed;
    if (whole) return this.variableOf(whole);
    return node.kind === 'identifier' ? node : undefined;
  }

  private store(target: ast.Expression, source: Extent | undefined, span: Span): void {
    const variable = this.variableOf(target);
    if (!source || !variable || (source.depth === 0 && !this.instance)) return;
    const local = this.lookup(variable.name);
    const isObject = variable !== target && this.extents.typeOf(variable)?.kind === 'class';
    const extent = isObject ? this.extents.object(variable) : local?.storage;
    // An object that nobody owns, and the variables of an enclosing routine, have no known extent.
    const isGlobal = !local && !isObject && this.isGlobal(variable);
    if (source.depth === 0) this.checkFormal(variable, isGlobal, extent, source, span);
    else if ((extent || isGlobal) && outlasts(extent, source))
      refuse(span, `'${variable.name}' would outlive ${spell(source)}, whose object it borrows`, source);
    if (local && !isObject) local.borrowed = shortest([local.borrowed, source]);
  }

  private isGlobal(node: ast.Identifier): boolean {
    const operand = this.facts.operands.get(node);
    // A module's variable may be split-initialized in one of its blocks.
    if (!operand) return !this.instance;
    return operand?.kind === 'value' && operand.expr.kind === 'var' && operand.expr.variable.global !== undefined;
  }

  /** Only a `lifetime` clause can say that what one formal borrows outlasts another formal, or a global. */
  private checkFormal(
    target: ast.Identifier,
    isGlobal: boolean,
    extent: Extent | undefined,
    source: Extent,
    span: Span,
  ) {
    const decl = this.instance?.routine.decl;
    if (!decl || decl.form === 'operator' || source.name === 'this' || !source.name) return;
    const says = (side: ast.Expression, name?: string): boolean => side.kind === 'identifier' && side.name === name;
    const isReversed = (clause: ast.Expression): boolean =>
      clause.kind === 'binary' &&
      clause.operator === '>' &&
      says(clause.left, extent?.name) &&
      says(clause.right, source.name);
    if (decl.lifetime.length > 0 && !decl.lifetime.some(isReversed)) return;
    if (
      !isGlobal &&
      (extent?.depth !== 0 || (extent.name === 'this' && !decl.lifetime.length) || extent.name === source.name)
    )
      return;
    const help = `state that it does not, with: lifetime ${extent?.name ?? target.name} < ${source.name}`;
    refuse(span, `'${target.name}' may outlive the object that '${source.name}' borrows`, source, help);
  }

  private checkReturn(value: ast.Expression, span: Span): void {
    const result = this.instance?.result;
    if (result?.kind !== 'value') return;
    const { extents } = this;
    const referent = result.access === 'rvalue' ? undefined : extents.storage(value);
    if (referent && referent.depth > 0)
      refuse(span, `cannot return a reference into ${spell(referent)}`, referent, 'return it by value');
    const chosen = result.access === 'rvalue' ? undefined : extents.chosenStorage(value);
    if (chosen && chosen.depth > 0)
      this.compilation.warn(span, `this may return a reference into ${spell(chosen)}, which ends with the call`, '', {
        help: 'return it by value',
      });
    const source = borrows(result.type) ? extents.object(value) : undefined;
    if (source && source.depth > 0) refuse(span, `cannot return a borrow of ${spell(source)}`, source);
  }

  /** `lifetime a < b` means that the routine may store in `a` what `b` borrows. */
  private checkConstraints(call: ResolvedCall | undefined, span: Span): void {
    if (!call) return;
    const { routine, parameters } = call.instance;
    const argument = (node: ast.Expression): ast.Expression | undefined =>
      call.given[parameters.findIndex(({ formal }) => node.kind === 'identifier' && formal.name === node.name)];
    for (const clause of routine.decl.lifetime) {
      if (clause.kind !== 'binary') continue;
      const sides = [argument(clause.left), argument(clause.right)];
      const [target, source] = clause.operator.startsWith('>') ? sides.reverse() : sides;
      if (target && source && borrows(this.extents.typeOf(target))) this.store(target, this.localOnly(source), span);
    }
    // The library's collections keep what they are given.
    const [receiver, ...others] = call.given;
    if (!routine.library || !routine.isMethod || !receiver || !borrows(this.extents.typeOf(receiver))) return;
    for (const [i, other] of others.entries()) {
      const { mode, template } = parameters[i + 1];
      if (other && mode === 'in' && borrows(template.type)) this.store(receiver, this.localOnly(other), span);
    }
  }

  private localOnly(node: ast.Expression): Extent | undefined {
    const extent = this.extents.object(node);
    return extent && extent.depth > 0 ? extent : undefined;
  }
}
