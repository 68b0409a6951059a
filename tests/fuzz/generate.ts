/**
 * Writes valid programs aimed at the optimiser. Each construct comes with its meaning in TypeScript, so the expected
 * output owes nothing to the compiler. Statements are drawn freely, and drawn again until the model accepts them.
 */
import { assignment } from './constructs/assignments';
import { DISTANT_IDIOMS, IDIOMS, KINDS, type Kind } from './constructs/statements';
import { type ElementType, Jump, refuse, unlessInvalid } from './model/machine';
import { type Draft, evaluate, finish, needed, type Program, removable, unmarked } from './program';
import { Random } from './random';
import { type Code, type Scope, sequence, type Unit } from './scope';
import { type Style, Variables } from './variables';

/** The share of programs that end by `exit`. Each costs another start of the locales. */
const STOPPING = 0.08;
/** Compile time follows length: in characters, a program is complete at the first, and no statement exceeds the second. */
const [ENOUGH, LONGEST] = [160, 800];
/** The share of programs that get an idiom too, and its greatest length. */
const [IDIOMATIC, LONGEST_IDIOM] = [0.6, 1000];
const ATTEMPTS = 30;

class Author {
  private readonly definitions = new Map<string, string>();
  private readonly variables: Variables;
  private readonly weights: ReadonlyMap<Kind, number>;
  private readonly stop = new Jump();
  private count = 0;

  constructor(
    private readonly name: string,
    private readonly random: Random,
    private readonly style: Style,
  ) {
    this.variables = new Variables(random, style);
    // Each program favours a few kinds and lacks others, which reaches further than one even mixture does.
    this.weights = new Map(KINDS.map((kind) => [kind, random.pick([0.1, 1, 1, 3])]));
  }

  private kindFor(scope: Scope, outermost = false): Kind {
    const weightOf = (kind: Kind): number =>
      kind.depth <= scope.depth && kind.allowed(scope)
        ? kind.weights[Number(scope.inLoop)] * (outermost ? 1 : (this.weights.get(kind) ?? 1))
        : 0;
    return this.random.weighted(KINDS.map((kind) => [weightOf(kind), kind] as const));
  }

  private readonly block = (
    outer: Scope,
    length = this.style.lean ? 1 : this.random.pick([1, 1, 1, 2, 2, 3]),
  ): Code => {
    const scope = { ...outer, depth: Math.max(0, outer.depth - 1) };
    const statement = (): Code => {
      for (let attempt = 0; attempt < 8; attempt++) {
        const code = unlessInvalid(() => this.kindFor(scope).make(scope));
        if (code) return code;
      }
      return assignment(scope);
    };
    return sequence(...Array.from({ length }, () => removable(statement(), ++this.count)));
  };

  private scope(): Scope {
    const { random, block } = this;
    const { distributed, lean, begins, stops } = this.style;
    const { places, arrays, domains, permutation, receipts, optional } = this.variables;
    const unit: Unit = {
      distributed,
      lean,
      begins,
      stop: stops ? this.stop : undefined,
      permutation,
      receipts,
      block,
      name: (stem) => `${stem}${++this.count}`,
      define: (name, text) => this.definitions.set(name, text),
    };
    const flags = { parallel: false, vector: false, shadowed: false, inLoop: false };
    const entities = { places: random.shuffled(places), arrays: random.shuffled(arrays), domains, optional };
    return {
      unit,
      random,
      ...entities,
      ...flags,
      indices: [],
      updates: [],
      exits: [],
      depth: lean ? 1 : random.pick([1, 2, 2]),
    };
  }

  private draft(statements: readonly Code[]): Draft {
    const { name, definitions, stop } = this;
    const { distributed } = this.style;
    return { name, distributed, definitions, stop, variables: this.variables.all, body: sequence(...statements) };
  }

  /** What it needs at module level counts for half, since much of it is headers and an overload that is never compiled. */
  private lengthOf({ text }: Code): number {
    const definitions = [...needed(text, this.definitions)].map((name) => this.definitions.get(name));
    return unmarked(text).length + unmarked(definitions.join('')).length / 2;
  }

  /** A statement that can follow `earlier`. The kind is kept between attempts, or the easy kinds would prevail. */
  private next(earlier: readonly Code[], kind: Kind, longest: number): Code | undefined {
    const { stops } = this.style;
    const attempt = (): Code => {
      const code = removable(kind.make(this.scope()), ++this.count);
      if (this.lengthOf(code) > longest) refuse('too long');
      return evaluate(this.draft([...earlier, code])).stops === stops ? code : refuse('does not stop');
    };
    for (let tries = 0; tries < ATTEMPTS; tries++) {
      const code = unlessInvalid(attempt);
      if (code) return code;
    }
    return undefined;
  }

  program(): Program {
    const statements: Code[] = [];
    const { stops } = this.style;
    while (statements.length === 0 || (!stops && this.lengthOf(sequence(...statements)) < ENOUGH)) {
      const code = this.next(statements, this.kindFor(this.scope(), true), LONGEST);
      if (code) statements.push(code);
    }
    if (!stops && this.style.distributed) {
      const code = this.next(statements, this.random.pick(DISTANT_IDIOMS), 2 * LONGEST_IDIOM);
      if (code) statements.push(code);
    } else if (!stops && this.random.chance(IDIOMATIC)) {
      const kind = this.random.weighted(IDIOMS.map((each) => [each.weights[0], each] as const));
      const code = this.next(statements, kind, LONGEST_IDIOM);
      if (code) statements.push(code);
    }
    return finish(this.draft(statements));
  }
}

/** So many consecutive programs are meant to be compiled together. */
export const ROUND = 200;
const DISTRIBUTED_EVERY = 8;
const TYPES: readonly ElementType[] = ['real', 'int(32)', 'real', 'uint(8)'];
const DISTRIBUTIONS = ['blockDist', 'cyclicDist', 'blockDist'];

/** A seed and a number name one program, whichever others are made. */
export function generateProgram(seed: number, number: number): Program {
  const random = new Random(new Random(seed).below(2 ** 32) + Math.imul(number, 0x9e3779b1));
  // Each type and distribution costs its own copy of the library, so a round has few.
  const round = seed + Math.floor(number / ROUND);
  const distributed = number % DISTRIBUTED_EVERY === 0;
  const style: Style = {
    distributed,
    // One `begin` that reads an atomic stops the batching of updates in all of its executable.
    begins: !distributed || round % 4 === 0,
    lean: random.chance(0.4),
    stops: random.chance(STOPPING),
    type: random.chance(0.7) ? 'int' : TYPES[round % TYPES.length],
    distribution: DISTRIBUTIONS[round % DISTRIBUTIONS.length],
  };
  return new Author(`program_${seed}_${number}`, random, style).program();
}
