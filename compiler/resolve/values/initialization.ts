/** The first value of a variable, field, formal or result, from its declared type, its initializer, or both. */

import { fail } from '../../diagnostics/diagnostic';
import type { Span } from '../../diagnostics/span';
import * as b from '../../ir/build';
import { lower } from '../../types/layout/lower';
import {
  elementsOf,
  expectValue,
  named,
  type Operand,
  place,
  placeholder,
  rvalue,
  type TypeOperand,
  tupleOfParts,
  typeOperand,
  type Value,
} from '../../types/operand';
import { instantiateFor, instantiates } from '../../types/relations';
import { typeName } from '../../types/spelling';
import { type Context, dryRun } from '../../types/state/context';
import {
  classOf,
  hasPragma,
  isFlat,
  isGeneric,
  isHandle,
  isManaged,
  isScalar,
  type Type,
  tupleOf,
} from '../../types/types';
import { callMethod, choose, hasMethod, tryMethod } from '../calls/call';
import { hasEnumsToNumber, numbered } from '../classic/rules';
import { withDefaults } from '../generics/type-constructors';
import { constructRecord, convertRecord } from '../objects/records';
import { assignValue } from './assignment';
import { tryMove } from './cleanups';
import { conversionAdvice, convert, converts, forElements, requireCast } from './conversion';
import { declare } from './emit';
import { isView, own, ownedType } from './lifetime';
import { conform, describedField, hasRunTimePart, isDescribed, unpacked } from './run-time-types';

/** Like `own`, these return bits that the caller must store at once. */
export function initialValue(cx: Context, declared: TypeOperand | undefined, init: Value, span: Span): Value {
  if (!declared) return own(cx, init, span);
  if (declared.loose && declared.descriptor && ownedType(cx, init.type, span) === declared.type)
    return conform(cx, declared, own(cx, init, span), span);
  if (hasPragma(declared.type, 'keeps types') && isDescribed(declared) && !declared.descriptor) {
    const bits = initialValue(cx, typeOperand(declared.type), init, span);
    return conform(cx, { ...declared, loose: declared.loose && init.type === declared.type }, bits, span);
  }
  if (declared.descriptor)
    return adopt(
      cx,
      callMethod(cx, declared.descriptor(cx), '_createFrom', [forElements(cx, declared.type, init, span)], span),
    );
  let { type } = declared;
  if (isGeneric(type) || (type !== init.type && instantiates(init.type, type))) {
    const owned = init.type.kind === 'lazy' || isHandle(init.type) ? ownedType(cx, init.type, span) : init.type;
    type = instantiateFor(type, owned) ?? type;
  }
  if (type.kind === 'tuple' && (type !== init.type || (declared.parts && !isFlat(type)))) {
    return initialTuple(cx, declared.parts ? declared : typeOperand(type), init, span);
  }
  if (
    type === init.type ||
    (isView(cx, init.type, span) && isHandle(type) && ownedType(cx, init.type, span) === type)
  ) {
    return own(cx, init, span);
  }
  if (isManaged(type) && isManaged(init.type) && converts(cx, init, type, span)) {
    return rvalue(type, own(cx, init, span).expr);
  }
  if (!isGeneric(type) && converts(cx, init, type, span)) return own(cx, convert(cx, init, type, span), span);
  if (isManaged(type) && type.manager === 'shared' && isManaged(init.type) && init.type.of) {
    const asShared = { ...init.type, manager: 'shared' as const };
    if (converts(cx, rvalue(asShared, init.expr), type, span)) return rvalue(type, own(cx, init, span).expr);
  }
  if (isScalar(type) && hasEnumsToNumber([init], span))
    return initialValue(cx, declared, numbered(cx, init, span), span);
  if (isHandle(type) && !isGeneric(type)) {
    const shaped = tryMethod(cx, typeOperand(type), '_shapedLike', [init], span, true);
    return shaped ? own(cx, shaped as Value, span) : defaultThenAssign(cx, declared, init, span);
  }
  const converted = type.kind === 'record' ? convertRecord(cx, type, init, span) : undefined;
  // An `extern type` has no initializers, so its `=` serves.
  if (!converted && isOpaque(type) && choose(cx, { name: '=', args: assignment(type, init), span, promotes: false }))
    return defaultThenAssign(cx, declared, init, span);
  if (converted && !isGeneric(type)) requireCast(cx, converted.type, init, span);
  return converted ?? mismatch(type, init.type, span);
}

const isOpaque = (type: Type): boolean =>
  type.kind === 'record' && type.of.definition.sym.decl.linkage === 'extern' && type.of.storedFields.length === 0;

const assignment = (to: Type, source: Value) => [{ operand: placeholder(to) }, { operand: source }];

function mismatch(to: Type, from: Type, span: Span): never {
  return fail(span, `cannot initialize a '${typeName(to)}' from a '${typeName(from)}'`, conversionAdvice(from, to));
}

function adopt(cx: Context, result: Operand): Value {
  tryMove(cx, result as Value);
  return rvalue(result.type, (result as Value).expr);
}

function defaultThenAssign(cx: Context, declared: TypeOperand, init: Value, span: Span): Value {
  const { type, expr } = defaultValue(cx, declared, span);
  const target = place(type, b.use(declare(cx, 't', expr.type, expr)), 'mutable');
  assignValue(cx, target, init, span);
  return rvalue(type, target.expr);
}

function initialTuple(cx: Context, declared: TypeOperand, init: Value, span: Span): Value {
  const types = elementsOf(declared) as readonly TypeOperand[];
  if (init.type.kind !== 'tuple' || init.type.elements.length !== types.length) {
    mismatch(declared.type, init.type, span);
  }
  const parts = elementsOf(init);
  return assemble(types.map((type, i) => initialValue(cx, type, expectValue(parts[i], span), span)));
}

function assemble(elements: readonly Value[]): Value {
  const type = tupleOf(elements.map((element) => element.type));
  const exprs = elements.map((element) => element.expr);
  return rvalue(type, exprs.every((e) => e.kind === 'zero') ? b.zero(lower(type)) : b.aggregate(lower(type), exprs));
}

/** The value of a variable declared with `noinit`. */
export function unsetValue(cx: Context, declared: TypeOperand, span: Span): Value {
  const unset = declared.descriptor && tryMethod(cx, declared.descriptor(cx), '_createUnset', [], span);
  return unset ? adopt(cx, unset) : defaultValue(cx, declared, span);
}

export function defaultValue(cx: Context, declared: TypeOperand, span: Span): Value {
  if (declared.descriptor) return adopt(cx, callMethod(cx, declared.descriptor(cx), '_create', [], span));
  const type = withDefaults(cx, declared.type, span);
  if (type.kind === 'tuple') {
    const elements = declared.parts ?? type.elements.map(typeOperand);
    return assemble(elements.map((element) => defaultValue(cx, element, span)));
  }
  if (isGeneric(type)) {
    fail(span, `the generic type '${typeName(type)}' has no default value`, {
      help:
        type.kind === 'class' && type.of && type.manager === 'any'
          ? `name its management, as in 'owned ${typeName(classOf(type.of, 'any', true))}', or give an initial value`
          : 'complete the type, or give an initial value',
    });
  }
  if (type.kind === 'void') fail(span, "a variable cannot have the type 'void'", { help: "use 'nothing'" });
  if (type.kind === 'class' && !type.nilable) {
    fail(span, `the non-nilable type '${typeName(type)}' has no default value`, {
      help: `give an initial value, or allow nil with '${typeName(type)}?'`,
    });
  }
  if (isHandle(type)) return adopt(cx, callMethod(cx, typeOperand(type), '_createEmpty', [], span));
  if (type.kind === 'record') {
    const described = [...(declared.described ?? [])];
    return constructRecord(
      cx,
      type.of,
      described.map(([name, operand]) => ({ name, operand })),
      span,
    );
  }
  return rvalue(type, b.zero(lower(type)));
}

/** `value.type`, with its run-time part. */
export function typeOf(cx: Context, value: Value, span: Span): TypeOperand {
  if (
    value.type.kind === 'tuple' &&
    value.type.elements.some((each) => holdsHandle(each) || hasRunTimePart(cx, each, span))
  ) {
    const parts = elementsOf(value).map((part) => (part.kind === 'type' ? part : typeOf(cx, part, span)));
    return tupleOfParts(parts) as TypeOperand;
  }
  if (value.type.kind === 'record' && !isHandle(value.type)) {
    const { of } = value.type;
    const unfinished = of.generic || (value === cx.self?.operand && cx.self.construction?.complete === false);
    const fields = unfinished ? [] : of.definition.fields.filter((field) => of.describes(field));
    const described = new Map(fields.map((field) => [field.name, describedField(value, of, field)]));
    return { ...typeOperand(value.type), described };
  }
  if (!isHandle(value.type)) return typeOperand(value.type);
  const descriptor = (inner: Context): Value => callMethod(inner, named(value), '_describe', [], span) as Value;
  // The library asks about views all the time, and needs no owning type for them.
  return { kind: 'type', type: span.file.library ? value.type : ownedType(cx, value.type, span), descriptor };
}

const holdsHandle = (type: Type): boolean =>
  isHandle(type) || (type.kind === 'tuple' && type.elements.some(holdsHandle));

/** The type that a library descriptor stands for. */
export function describedType(cx: Context, descriptor: Value, span: Span): TypeOperand {
  const stand = named(descriptor, 'const');
  const { type } = hasMethod(cx, stand, '_staticType')
    ? callMethod(dryRun(cx), stand, '_staticType', undefined, span)
    : callMethod(dryRun(cx), stand, '_create', [], span);
  return unpacked(cx, { kind: 'type', type, descriptor: () => stand }, span);
}
