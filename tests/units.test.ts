/** Large programs: their units, the threads that compile them, and the cache. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect } from 'chai';
import { newCounters, UnitQueue } from '../compiler/driver/compile/unit-queue';
import { requireLlvm } from '../compiler/driver/toolchain/tools';
import { Llvm } from '../compiler/llvm/binding';
import { Folder, isInstalled, outputOf, run, TSCHPL } from './support';

const ROUTINES = 100;

/** Routine k adds `k * k` to the total, if `factor` is 1 for all. */
function program(factorOf: (k: number) => number = () => 1, heading = ''): string {
  const numbers = Array.from({ length: ROUTINES }, (_, k) => k + 1);
  const routine = (k: number) => `proc add${k}(n: int) {
  var A: [1..n] int;
  for i in 1..n do A[i] = ${k} * ${factorOf(k)};
  for i in 1..n + extra * ${Number(k === ROUTINES)} do total += A[i];
}`;
  const calls = numbers.map((k) => `add${k}(${k});`);
  return [
    `${heading}config const extra = 0;`,
    'var total = 0;',
    ...numbers.map(routine),
    ...calls,
    'writeln(total);',
  ].join('\n');
}

const TOTAL = (ROUTINES * (ROUTINES + 1) * (2 * ROUTINES + 1)) / 6;

/** A folder with a cache of its own, which shares the runtime that is already built. */
class Project extends Folder {
  readonly objects = this.file('cache/tschpl/objects');
  readonly env = { XDG_CACHE_HOME: this.file('cache') };

  constructor() {
    super({ 'big.chpl': program() });
    const usual = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'tschpl');
    mkdirSync(this.file('cache/tschpl'), { recursive: true });
    for (const name of readdirSync(usual).filter((each) => each.startsWith('runtime-')))
      symlinkSync(join(usual, name), this.file(`cache/tschpl/${name}`));
  }

  /** Returns how many units LLVM compiled, and how many there are. */
  compile(flags: string[] = [], env = {}): number[] {
    const words = [TSCHPL, '-O0', '--print-passes', ...flags, 'big.chpl'];
    const { status, stderr } = run(words, { cwd: this.path, env: { ...this.env, ...env } });
    expect(status, stderr).to.equal(0);
    return (/LLVM, (\d+) of (\d+) units/.exec(stderr) ?? []).slice(1).map(Number);
  }

  result(): number {
    return Number(this.output('./big'));
  }
}

describe('a large program', function () {
  this.timeout(0);

  it('keeps the tree of a long module until its text changes, and survives damage to it', () => {
    const project = new Project();
    const module = (value: number) =>
      `${'// padding\n'.repeat(1000)}proc answer() { var a, b = ${value}; return a + b; }`;
    const answer = (flags: string[] = []): number => {
      project.compile(flags);
      return project.result();
    };
    project.write('big.chpl', 'use Long;\nwriteln(answer());');
    project.write('Long.chpl', module(1));
    expect([answer(), answer()]).to.deep.equal([2, 2]);
    const trees = project.file('cache/tschpl/trees');
    const entries = readdirSync(trees);
    expect(entries).to.have.length(1);
    writeFileSync(join(trees, entries[0]), 'damaged');
    expect(answer()).to.equal(2);
    project.write('Long.chpl', module(4));
    expect(answer(['--no-cache'])).to.equal(8);
    expect(readdirSync(trees)).to.deep.equal(entries);
    expect(answer()).to.equal(8);
  });

  it('is compiled again only where it changes, and keeps its lines right', () => {
    const project = new Project();
    const [first, count] = project.compile(['-O1']);
    expect(first).to.equal(count).and.to.be.above(3);
    expect(project.result()).to.equal(TOTAL);
    project.write(
      'big.chpl',
      program((k) => (k === 10 ? 3 : 1), '// one line more\n'),
    );
    // The routine's unit, and that of the data.
    expect(project.compile(['-O1'])[0]).to.equal(2);
    expect(project.result()).to.equal(TOTAL + 200);
    expect(project.failure('./big', '--extra=1')).to.include(`big.chpl:${3 + 5 * ROUTINES - 1}: error: halt reached`);
    expect(project.compile(['-O1', '--no-checks'])[0]).to.be.above(2);
  });

  it('names the routine that overflows the stack', () => {
    const project = new Project();
    project.write(
      'big.chpl',
      program(undefined, '\nproc deep(n: int): int do return 1 + deep(n + 1) / 2;\nwriteln(deep(0));\n'),
    );
    expect(project.compile()[1]).to.be.above(1);
    expect(project.failure('./big')).to.include('big.chpl:2: error: stack overflow');
  });

  it("keeps a variable's symbol apart from a method's, in a folder with an odd name", () => {
    const project = new Project();
    const heading = `module Shapes { record total { proc data(n: int) do return n; } }
require "a\\"b/one.h";
extern proc one(): int;
import Shapes;
`;
    const text = program(undefined, heading).replaceAll('+= A[i]', '+= (new Shapes.total()).data(A[i]) * one()');
    mkdirSync(project.file('a"b'));
    project.write('a"b/one.h', 'static inline long one(void) { return 1; }\n');
    project.write('big.chpl', text);
    expect(project.compile(['-g'])[1]).to.be.above(3);
    expect(project.result()).to.equal(TOTAL);
  });

  it('keeps one of the instances that have the same code, and each of those that differ', () => {
    const project = new Project();
    const text = `record Box { param tag: int; var value; }
var counted: atomic int;
proc twice(box) { coforall 1..2 do counted.add((box.value * 2): int); }
proc tagged(box) { coforall 1..2 do counted.add(box.tag); }
proc next(param tag) { @functionStatic var calls = 0; on here do calls += 1; return calls; }
for param tag in 1..400 { twice(new Box(tag, 1)); tagged(new Box(tag, 1)); }
twice(new Box(1, 1.5));
writeln(counted.read(), " ", next(1), next(1), next(2));
`;
    project.write('big.chpl', text);
    const words = [TSCHPL, '-O0', '--verify', '--no-warnings', '--report-optimizations', 'big.chpl'];
    const { stderr } = run(words, { cwd: project.path, env: project.env });
    // All but one of the tasks of `twice` for integers go.
    expect(Number(/^merge-instances (\d+)/m.exec(stderr)?.[1]), stderr).to.be.at.least(399);
    expect(project.output('./big').trim()).to.equal(`${400 * 4 + 400 * 401 + 6} 121`);
  });

  it('never uses a damaged object, and keeps the cache within its limit', () => {
    const project = new Project();
    const [, count] = project.compile();
    const [cut, changed] = readdirSync(project.objects).map((name) => join(project.objects, name));
    writeFileSync(cut, readFileSync(cut).subarray(0, 100));
    const bytes = readFileSync(changed);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(changed, bytes);
    expect(project.compile()).to.deep.equal([2, count]);
    expect(project.result()).to.equal(TOTAL);
    expect(project.compile(['--no-cache', '-j', '1'])).to.deep.equal([count, count]);
    const old = join(project.objects, 'old');
    writeFileSync(old, Buffer.alloc(3 << 20));
    utimesSync(old, 1, 1);
    project.compile(['-g'], { TSCHPL_CACHE_MB: '3' });
    expect(readdirSync(project.objects)).to.have.length.above(count).and.not.include('old');
    expect(project.result()).to.equal(TOTAL);
  });

  // The main thread takes over from one that fails, so no compile would show this.
  it('has units compiled by another thread', async () => {
    const [folder, llvm] = [new Folder({}), requireLlvm()];
    const codegen = { ...new Llvm(llvm).host(), effort: 'none', product: 'llvm', positionIndependent: false } as const;
    const setting = { folder: folder.path, counters: newCounters(), codegen, llvm };
    const queue = new UnitQueue(setting);
    const ticket = queue.offer([Buffer.from('define i32 @seven() { ret i32 7 }')]);
    queue.close();
    await once(new Worker(join(TSCHPL, '../../build/llvm-thread.cjs'), { workerData: setting, execArgv: [] }), 'exit');
    expect(readFileSync(queue.pathOf(ticket, 'o'), 'utf8')).to.include('ret i32 7');
  });

  it('is right when compiles race for the cache', async () => {
    const project = new Project();
    const racing = ['one', 'two'].map((name) => {
      const options = { cwd: project.path, env: { ...process.env, ...project.env } };
      const child = spawn(TSCHPL, ['-O0', '-j', '3', '-o', name, 'big.chpl'], options);
      return new Promise((resolve) => child.on('close', resolve));
    });
    expect(await Promise.all(racing)).to.deep.equal([0, 0]);
    for (const name of ['one', 'two']) expect(Number(project.output(`./${name}`))).to.equal(TOTAL);
    expect(project.compile()[0]).to.equal(0);
  });

  it('shows its progress on a terminal, once it has taken two seconds', function () {
    if (!isInstalled('script')) this.skip();
    const project = new Project();
    project.write('slow.cjs', 'const uptime = process.uptime; process.uptime = () => uptime() * 100;');
    const env = { ...project.env, TERM: 'xterm', NODE_OPTIONS: `--require ${project.file('slow.cjs')}`, TSCHPL };
    const shown = outputOf(['script', '-qec', '"$TSCHPL" -O0 big.chpl', '/dev/null'], { cwd: project.path, env });
    expect(shown).to.match(/tschpl: resolve \(\d+ s\)/);
    expect(shown.endsWith('\r\x1b[K')).to.equal(true);
    expect(run([TSCHPL, '-O0', 'big.chpl'], { cwd: project.path, env }).stderr).to.equal('');
  });
});

describe('a long tuple', () => {
  it('is initialised by one copy, and not an element at a time', () => {
    const source = `config param n = 1;
record Table { const squares: n*int; }
proc squares() { var t: n*int; for i in 0..<n do t[i] = i * i; return t; }
var first: n*int = squares();
const table = new Table(first);
first[9] = 0;
writeln(table.squares[9] + first[9] + first[n - 1]);`;
    const folder = new Folder({ 'long.chpl': source });
    const [short, long] = [100, 4000].map((n) => {
      folder.output(TSCHPL, '-O0', `-sn=${n}`, '--emit-llvm', '-o', 'long.ll', 'long.chpl');
      return readFileSync(folder.file('long.ll')).length;
    });
    expect(long).to.be.below(1.1 * short);
    expect(Number(folder.output(TSCHPL, 'run', '-sn=4000', 'long.chpl'))).to.equal(81 + 3999 ** 2);
  });
});
