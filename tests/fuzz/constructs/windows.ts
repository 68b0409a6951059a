/** Slices whose arrays or domains change: one that a loop walks through, and an array that is made from one. */
import { membersOf, type Span, spanOf } from '../model/arrays';
import type { Machine } from '../model/machine';
import type { Code, Scope } from '../scope';
import { rangeText } from './expressions';

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

export function movingWindow({ random, unit }: Scope): Code {
  const [Whole, Base, Window, Made, x] = ['Whole', 'Base', 'Window', 'Made', 'x'].map((name) => unit.name(name));
  const size = random.between(6, 40);
  const part = (): Span => {
    const low = random.between(1, size);
    return spanOf(low, random.between(1, size - low + 1));
  };
  const [walked, before, after] = [part(), part(), part()];
  const growth = random.between(1, 300);
  const marked = (i: number): number => (membersOf(walked).includes(i) ? i + 100 : i);
  const [declaration, factor] = random.pick<[string, number]>([
    [`var ${Made} = ${Base}[${Window}];`, 1],
    [`var ${Made} = 3 * ${Base}[${Window}];`, 3],
    [`var ${Made} = [${x} in ${Base}[${Window}]] 2 * ${x};`, 2],
    [`var ${Made}: [${Base}[${Window}].domain] int = ${Base}[${Window}];`, 1],
  ]);
  const kept = membersOf(after).map((i) => (membersOf(before).includes(i) ? factor * marked(i) : 0));
  const text = `{
var ${Whole} = {1..${size}}, ${Window} = {${rangeText(before)}};
var ${Base}: [${Whole}] int = 1..${size};
for ${x} in ${Base}[${rangeText(walked)}] {
${x} += 100;
${Whole} = {1..${Whole}.size + ${growth}};
}
${declaration}
${Window} = {${rangeText(after)}};
${unit.receipts.text}.add(1000 * ${Made}.size + (+ reduce ${Made}));
}`;
  return {
    text,
    run: (m: Machine) => m.accumulate(unit.receipts.cell(m), '+', BigInt(1000 * kept.length + sum(kept))),
  };
}
