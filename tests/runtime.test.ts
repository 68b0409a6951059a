/** The runtime on one locale: its tasks under stress, how it fails, and its settings. */
import assert from 'node:assert/strict';
import { testOutput } from './runtime/output';
import { compile, output, run, scratchFile } from './runtime/support';

const ROUNDS = Number(process.env.TSCHPL_STRESS_ROUNDS ?? 2);

describe('tasks under stress', function () {
  this.timeout(ROUNDS * 30_000 + 30_000);
  const cases = ['short_tasks', 'short_loops', 'blocked_tasks', 'handoffs', 'spinning', 'tree', 'heap', 'overdue_nap'];

  for (const workers of ['1', '2', '8']) {
    it(`passes ${ROUNDS} rounds with ${workers} workers`, () => {
      const stress = compile('tests/runtime/stress.chpl', ['--ccflags=-iquote runtime-c']);
      for (let round = 0; round < ROUNDS; round++)
        for (const name of cases)
          assert.equal(output([stress, `--name=${name}`], { CHPL_RT_NUM_THREADS_PER_LOCALE: workers }), 'ok\n');
    });
  }
});

describe('a program that fails', () => {
  function failure(...args: string[]): string {
    const { status, stderr } = run([compile('tests/runtime/failures.chpl'), ...args]);
    assert.equal(status, 1, stderr);
    return stderr.replaceAll('tests/runtime/', '');
  }

  it('lists the blocked tasks of a deadlock', () => {
    const report = failure('--how=deadlock');
    assert.match(report, /^error: deadlock: every task is blocked\n/);
    assert.match(report, /failures.chpl:23: 3 tasks wait for a sync variable to become full\n/);
    assert.match(report, /failures.chpl:24: 1 task waits for a sync variable to become empty\n/);
  });

  it('reports a stack overflow, after its earlier output', () => {
    assert.match(failure('--how=overflow'), /error: stack overflow: .*CHPL_RT_CALL_STACK_SIZE/);
    assert.equal(run([compile('tests/runtime/failures.chpl'), '--how=overflow']).stdout, 'before\n');
  });

  it('names the line that ran out of memory', () => {
    assert.match(failure('--how=memory'), /^failures.chpl:19: error: .*out of memory/i);
  });

  it('stops at --memMax', () => {
    assert.match(failure('--how=deadlock', '--memMax=1'), /error: out of memory: .* would exceed --memMax=1/);
  });

  it('names a config that is unknown, empty or malformed', () => {
    assert.match(failure('--cuont=1'), /error: .*--cuont=1/);
    assert.match(failure('--count'), /error: .*'count' is missing/);
    assert.match(failure('--count=many'), /'many'.*\n.*setting of 'count'/);
    assert.match(failure('-nl', '0'), /error: numLocales must be an integer of at least 1/);
  });

  it('names the line of a fault in a config file', () => {
    assert.match(failure('-f', scratchFile('bad.conf', 'count=1\nsize=2\n')), /bad.conf:2: error: .*'size'/);
    assert.match(failure('-f', 'absent.conf'), /error: cannot read the config file 'absent.conf'/);
  });
});

describe('output on one locale', function () {
  this.timeout(180_000);
  testOutput(1);
});

describe('settings', () => {
  const settings = (args: readonly string[], threads = '3'): string =>
    output([compile('tests/runtime/failures.chpl'), '--how=settings', ...args], {
      CHPL_RT_NUM_THREADS_PER_LOCALE: threads,
    });

  it('takes the number of workers from CHPL_RT_NUM_THREADS_PER_LOCALE', () => {
    assert.equal(settings([], '5'), 'before\n(1, none, false, 5)\n');
  });

  it('reports leaks, and only those, for --memLeaks', () => {
    assert.equal(settings(['--memLeaks']), 'before\n(1, none, false, 3)\n');
    const { stderr } = run([compile('tests/runtime/failures.chpl'), '--how=leak', '--memLeaks']);
    assert.match(stderr, /^warning: \d+ bytes were never freed\n$/);
  });

  const text = '# a comment\ncount = 7\ntitle="café 😀"\nflag=true';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  const encodings = {
    'no final newline': text,
    'a BOM': `\ufeff${text}\n`,
    CRLF: `${text}\n`.replaceAll('\n', '\r\n'),
    'UTF-16LE': utf16,
    'UTF-16BE': Buffer.from(utf16).swap16(),
    'UTF-16 and no BOM': utf16.subarray(2),
  };
  for (const [name, contents] of Object.entries(encodings)) {
    it(`reads a config file with ${name}`, () => {
      assert.equal(settings(['-f', scratchFile(`${name}.conf`, contents)]), 'before\n(7, café 😀, true, 3)\n');
    });
  }
});
