/** Warnings for uses of routines, types and variables marked `@deprecated`. */

import type { Span } from '../../diagnostics/span';
import type { Sym } from '../../names/scopes';
import type * as ast from '../../syntax/ast';
import type { Context } from '../../types/state/context';

type Marked = ast.Routine | ast.Aggregate | ast.Enum | ast.Variables;

/** The library's older spellings are accepted silently unless the user asks. */
export function warnIfDeprecated(cx: Context, declaration: Marked, symbol: string, span: Span): void {
  if (span.file.library || (declaration.span.file.library && !cx.options.warnDeprecated)) return;
  const mark = declaration.attributes.find(({ name }) => name === 'deprecated');
  if (!mark) return;
  const text = (mark.args.find(({ name }) => name === 'notes') ?? mark.args.find(({ name }) => !name))?.value;
  cx.compilation.warn(
    span,
    text?.kind === 'string' ? Buffer.from(text.value, 'latin1').toString() : `${symbol} is deprecated`,
  );
}

/** A routine is left to its call, which knows the overload. */
export function warnIfNameDeprecated(cx: Context, sym: Sym, span: Span): void {
  if (sym.kind === 'variable') warnIfDeprecated(cx, sym.statement, sym.name, span);
  else if (sym.kind === 'aggregate' || sym.kind === 'enum') warnIfDeprecated(cx, sym.decl, sym.name, span);
}
