/** `on`, `begin` and `cobegin`, and tasks that hand work to each other through atomics and sync variables. */
import { spanOf, upTo } from '../model/arrays';
import { Cell, type Machine } from '../model/machine';
import {
  braced,
  type Code,
  type Entity,
  inert,
  isWritable,
  mentions,
  newIndex,
  newPlace,
  oneOf,
  overlap,
  type Scope,
  sequence,
} from '../scope';
import { assignment } from './assignments';
import { element, value } from './expressions';

function onClause(scope: Scope): string {
  const spread = scope.arrays.filter(({ distributed }) => distributed);
  const indexed = { ...scope, places: [], arrays: [] };
  return oneOf(
    scope,
    [3, () => 'on Locales[numLocales - 1]'],
    [2, () => 'on Locales[(here.id + 1) % numLocales]'],
    [spread.length > 0, () => `on ${element({ ...indexed, indices: [] }, scope.random.pick(spread), 0).text}`],
  );
}

export function onStatement(scope: Scope): Code {
  const exits = scope.exits.filter(({ kind }) => kind === 'throw');
  const body = scope.unit.block({ ...scope, exits, depth: scope.inLoop ? scope.depth : scope.depth + 1 }, 1);
  // A variable of the caller's that the other locale changes must come back.
  const whole =
    scope.places.some(isWritable) && scope.random.chance(0.6)
      ? sequence(body, assignment({ ...scope, arrays: [] }))
      : body;
  return { text: `${onClause(scope)} {\n${whole.text}\n}`, run: whole.run };
}

const inTask = (scope: Scope): Scope => ({
  ...scope,
  domains: [],
  updates: [],
  exits: [],
  optional: undefined,
  parallel: true,
  shadowed: true,
});

/** The clause that lets tasks see, and change, the very variables that they mention. */
function sharedBy({ places, arrays }: Scope, text: string): string {
  const entities = [...places, ...arrays].filter(({ root }) => mentions(text, root));
  const intents = new Map(
    entities.map(({ root }) => [root, entities.some((each) => each.root === root && each.writable)]),
  );
  const list = [...intents].map(([root, writable]) => `${writable ? 'ref' : 'const ref'} ${root}`);
  return list.length > 0 ? ` with (${list.join(', ')})` : '';
}

function somewhere(scope: Scope, body: Code): Code {
  const away = scope.unit.distributed && scope.random.chance(0.6);
  return { ...body, text: `${away ? `${onClause(scope)} ` : ''}{\n${body.text}\n}` };
}

/** Starts the tasks, in any order, and waits for them. */
function launched(scope: Scope, tasks: readonly Code[]): string {
  const texts = scope.random.shuffled(tasks).map((task) => somewhere(scope, task).text);
  return !scope.unit.begins || scope.random.chance(0.5)
    ? `cobegin${sharedBy(scope, texts.join())} {\n${texts.join('\n')}\n}`
    : `sync {\n${texts.map((text) => `begin${sharedBy(scope, text)} ${text}`).join('\n')}\n}`;
}

/** Two tasks, each of which writes only its own share of the variables. */
export function independentTasks(scope: Scope): Code {
  const names = [...new Set([...scope.places, ...scope.arrays].flatMap(({ storage }) => storage))];
  const first = names.filter(() => scope.random.chance(0.5));
  const tasks = [first, names.filter((name) => !first.includes(name))].map((others) => {
    const isMine = ({ storage }: Entity): boolean => !overlap(storage, others);
    return scope.unit.block(
      { ...inTask(scope), places: scope.places.filter(isMine), arrays: scope.arrays.filter(isMine) },
      1,
    );
  });
  return { text: launched(scope, tasks), run: (m) => m.forall(tasks, (task) => task.run(m)) };
}

/** One task waits for another, and must then see all that it did. */
export function handOff(scope: Scope): Code {
  const { random, unit } = scope;
  const [signal, inner] = [unit.name('signal'), inTask(scope)];
  const [received, slot] = newPlace(unit.name('received'), 'int', { writable: false });
  const sent = value(inner, 0);
  const odd = { text: `${sent.text} | 1`, run: (m: Machine) => sent.run(m) | 1n };
  const read = `const ${received.text} = ${signal}.read();`;
  const [type, send, receive] = random.pick([
    ['sync int', 'writeEF', `const ${received.text} = ${signal}.readFE();`],
    ['atomic int', 'write', `while ${signal}.read() == 0 do currentTask.yieldExecution();\n${read}`],
    ['atomic int', 'add', `while ${signal}.read() == 0 do currentTask.yieldExecution();\n${read}`],
  ]);
  const producer = sequence(unit.block(inner, 1), {
    text: `${signal}.${send}(${odd.text});`,
    run: (m) => slot.set(new Cell('int', odd.run(m))),
  });
  const consumer = sequence(inert(receive), unit.block({ ...inner, places: [...inner.places, received] }, 1));
  return braced({
    text: `var ${signal}: ${type};\n${launched(scope, [producer, consumer])}`,
    run: sequence(producer, consumer).run,
  });
}

/** The tasks of a `coforall` take turns. */
export function relay(scope: Scope): Code {
  const { random, unit } = scope;
  const [turn, count] = [unit.name('turn'), random.between(2, 4)];
  const [index, slot] = newIndex(unit.name('t'), spanOf(0, count));
  const work = unit.block({ ...inTask(scope), indices: [...scope.indices, index], inLoop: true }, 1);
  const away = unit.distributed ? ` do on Locales[${index.text} % numLocales]` : '';
  const run = (m: Machine): void => {
    for (const k of upTo(count)) {
      slot.set(k);
      work.run(m);
    }
  };
  const loop = `coforall ${index.text} in 0..<${count}${sharedBy(scope, work.text)}${away}`;
  return braced({
    text: `var ${turn}: atomic int;\n${loop} {\n${turn}.waitFor(${index.text});\n${work.text}\n${turn}.add(1);\n}`,
    run,
  });
}

const COMBINERS: readonly [string, (x: number, y: number) => number][] = [
  ['max', Math.max],
  ['min', Math.min],
  ['+', (x, y) => x + y],
  ['|', (x, y) => x | y],
  ['^', (x, y) => x ^ y],
];

/** Tasks on every locale add to totals, which come back with their ends. */
export function spreadTotals(scope: Scope): Code {
  const { random, unit } = scope;
  const [sum, other, count] = [unit.name('sum'), unit.name('other'), random.between(1, 7)];
  const [operator, combine] = random.pick(COMBINERS);
  const type = random.pick(['int', 'int(32)', 'uint', /\w/.test(operator) ? 'real' : 'uint(16)']);
  const [index, indexSlot] = newIndex(unit.name('t'), spanOf(0, count));
  const term = value({ ...inTask(scope), indices: [...scope.indices, index], inLoop: true }, 0);
  const [result, slot] = newPlace(unit.name('result'), 'int', { writable: false });
  const work = `${sum} += ${term.text} & 255;\n${other} reduce= (${index.text} * 5 % 7): ${type};`;
  const shared = sharedBy(scope, work).replace(/^ with \((.*)\)$/, ', $1');
  const loop = `coforall ${index.text} in 0..<${count} with (+ reduce ${sum}, ${operator} reduce ${other}${shared})`;
  const text = `var ${sum}: int, ${other}: ${type} = 2;\n${loop} do on Locales[${index.text} % numLocales] {\n${work}\n}`;
  const run = (m: Machine): void => {
    let total = BigInt(upTo(count).reduce((so, k) => combine(so, (k * 5) % 7), 2));
    for (const k of upTo(count)) {
      indexSlot.set(k);
      total += term.run(m) & 255n;
    }
    slot.set(new Cell('int', total));
  };
  const totals = { text: `${text}\nconst ${result.text} = ${sum} + ${other}: int;`, run };
  return braced(sequence(totals, unit.block({ ...scope, places: [...scope.places, result] }, 1)));
}
