/**
 * Every optimisation, wherever it is made: in the resolver, the library, a pass, or as a promise to LLVM. The rule that
 * makes each one right stands at the top of its code. With all of them off, a program is lowered and nothing more.
 */

interface Entry {
  readonly summary: string;
  /** The switches of `chpl` that mean the same. */
  readonly aliases?: readonly string[];
  /** -O0 keeps it, because it shortens the compile or spares messages. */
  readonly quick?: boolean;
}

const TABLE = {
  // The resolver's.
  'direct-ranges': {
    summary: 'count through low..high without making a range',
    aliases: ['optimize-range-iteration'],
    quick: true,
  },
  'auto-local-access': {
    summary: "follow an array that a forall indexes with the loop's index",
    aliases: ['dynamic-auto-local-access'],
    quick: true,
  },
  'fast-followers': { summary: 'skip ownership tests for arrays aligned with the leader', quick: true },
  'sparse-cursors': { summary: 'search a sparse array from where the last access ended' },
  'join-in-place': { summary: "append to the temporary string within a chain of '+'" },
  'lent-items': { summary: "lend the pieces that 'split' yields to a serial loop" },
  'trim-headers': { summary: 'give objects no class id, or no count of owners, if nothing reads it' },
  'fuse-statements': { summary: 'run consecutive whole-array statements and reductions as one loop' },
  'fuse-foralls': { summary: 'run consecutive foralls over the same indices as one' },
  'sparse-positions': { summary: 'step through a sparse array beside a loop over its domain' },
  'serial-foralls': { summary: 'start no tasks for a short, cheap forall inside another' },
  'serial-statements': { summary: 'start no tasks for a short, cheap whole-array statement', quick: true },

  // The library's.
  'swap-storage': { summary: "exchange the storage of arrays in '<=>'", quick: true },
  'raw-views': { summary: 'let a slice point straight at the elements', quick: true },
  'walked-views': { summary: 'let a serial loop walk a slice of an array that may move, with no box', quick: true },
  'bulk-transfer': { summary: 'assign arrays in blocks', quick: true },
  'flat-arrays': { summary: 'visit a whole array of any rank in one loop', quick: true },
  'zeroed-elements': { summary: 'take zeroed memory for default values', quick: true },
  'two-pass-scans': { summary: 'scan runs of an array in parallel', quick: true },
  'scan-in-place': { summary: 'scan straight into the array that is assigned', quick: true },

  // The passes'.
  'known-values': { summary: "use the values of a module's constants, and an array's constant bounds" },
  'stack-arrays': { summary: 'put small arrays on the stack' },
  inline: { summary: 'inline small routines', quick: true },
  'unroll-recursion': { summary: 'inline a small routine into itself' },
  simplify: {
    summary: 'propagate values, split records and drop dead code',
    aliases: ['copy-propagation', 'scalar-replacement', 'dead-code-elimination'],
    quick: true,
  },
  'select-branches': { summary: 'turn a short branch into selects' },
  'fuse-zips': {
    summary: 'zipper nests of counted loops, loop for loop',
    aliases: ['optimize-loop-iterators'],
    quick: true,
  },
  'fuse-runs': { summary: 'zipper other iterators a run at a time' },
  'remote-value-forwarding': { summary: "give a task or an 'on' copies of constants", quick: true },
  'optimize-forall-unordered-ops': { summary: "batch a forall's remote atomic updates", quick: true },
  'auto-aggregation': { summary: "batch a forall's gathers and scatters", quick: true },
  'task-trees': { summary: "start a loop's tasks on other locales down a tree, and end them up it", quick: true },
  'reduction-trees': { summary: "add up a reduction's parts as those tasks end", quick: true },
  'cache-remote': { summary: 'cache what a forall reads from other hosts', quick: true },
  'loop-invariant-code-motion': { summary: 'load descriptors and globals before a loop' },
  'forward-stores': { summary: 'keep an element that a loop updates in a register' },
  'hold-globals': { summary: "keep a module's number that a loop sets in a register" },
  'short-sums': { summary: 'unroll an inner sum of a few reals' },
  'integer-magnitudes': { summary: 'find the greatest absolute value by comparing bits' },
  'short-rows': { summary: 'take one vector at a time in a short forall inside another' },
  'ragged-loops': { summary: 'do not unroll an inner loop whose length is data' },
  'collapse-nests': { summary: 'run a nest over adjacent rows as one loop' },
  'infer-locality': { summary: 'drop the tests of pointers that cannot be remote', quick: true },
  'version-loops': { summary: "make a loop's checks once for many iterations" },
  'own-piece-first': { summary: "look for an element in this locale's piece before asking who owns it" },
  'remote-stretches': { summary: "walk through other locales' pieces of an array, or copies of them" },
  'bundle-accesses': { summary: "find the owners for a forall's updates, gathers and scatters many at a time" },
  'one-locale-loops': { summary: 'copy a loop that indexes distributed arrays indirectly, for runs on one locale' },
  'lone-updates': { summary: 'update atomic variables with plain instructions until a second task starts' },
  'shifted-bases': { summary: "take an array's low bound from its address, for an index read from an array" },
  'last-task-in-place': { summary: 'run the last task of a parallel loop or a cobegin in its parent', quick: true },
  'prefetch-lists': { summary: 'prefetch the wide entries through which a loop gathers' },
  'masked-sums': { summary: 'add under a mask, and not a branch, that compares a gathered real' },
  'less-code': { summary: 'give a large program less code where that seldom costs time', quick: true },
  'merge-instances': { summary: "keep one of a large program's instances that have the same code", quick: true },

  // Promises to LLVM.
  vectorize: { summary: "tell LLVM that a parallel loop's iterations are independent" },
  'alias-tags': { summary: 'tell LLVM which accesses cannot overlap' },
  'no-overflow': { summary: 'tell LLVM that index arithmetic does not overflow' },
  reassociate: { summary: "let LLVM reorder a reduction's additions, and fuse multiply-add under --fast" },
  'vector-math': { summary: "let loops call the C library's vector exp, log and sin under --fast" },
  'runtime-attributes': { summary: 'tell LLVM what memory the runtime touches' },
} as const satisfies Record<string, Entry>;

export type Optimization = keyof typeof TABLE;

export const OPTIMIZATIONS: Readonly<Record<Optimization, Entry>> = TABLE;
export const OPTIMIZATION_NAMES = Object.keys(TABLE) as readonly Optimization[];

export const isOptimization = (name: string): name is Optimization => Object.hasOwn(TABLE, name);
