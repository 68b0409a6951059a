/**
 * The typed IR: monomorphic, structured, and free of Chapel's overloading, ownership and error rules.
 *
 * Expressions have no side effects and are evaluated when the statement that holds them runs, so a
 * node may be shared. Calls are statements. Every assignment copies bits: copies, moves, destructors
 * and error checks are already explicit calls, `defer`s and `break`s.
 */
import type { Span } from '../diagnostics/span';

export type Type =
  | { readonly kind: 'void' } // has no size; may be the type of a variable, field or argument
  | { readonly kind: 'bool' }
  | { readonly kind: 'int'; readonly bits: number; readonly signed: boolean }
  | { readonly kind: 'float'; readonly bits: number }
  | PointerType
  | StructType
  | ArrayType;

/**
 * Pointers are untyped and 64 bits long. A wide one (reference, class value, array data) may name
 * another locale's memory: its top 16 bits hold that locale's id + 1, and are 0 for memory of the locale
 * that holds the pointer. Wide pointers are retagged whenever a value moves between locales.
 */
export interface PointerType {
  readonly kind: 'pointer';
  readonly wide: boolean;
}

/** Laid out as in C, and compared by identity. A class's struct repeats its parent's fields first. */
export interface StructType {
  readonly kind: 'struct';
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly type: Type }[];
  /** The C spelling of an `extern record` or complex type. */
  readonly cName?: string;
  /** It is an array's or domain's handle, or a class's object. */
  readonly role?: 'handle' | 'object';
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: Type;
  readonly length: number;
}

/** A constant; or what is known of a value's parts, by field name or index, and with `*` for a pointer's target. */
export type Known = Expr | ReadonlyMap<string, Known>;

export interface Var {
  readonly name: string;
  readonly type: Type;
  /** Its bits never change between its initialisation and its `deinit`, so a task or another locale may take a copy. */
  forwardable?: boolean;
  /** For a pointer: the type of a target that is itself forwardable while the pointer is in scope. */
  forwardableTarget?: Type;
  /** For a pointer: it always names memory of the locale that holds it. */
  local?: boolean;
  /** For a pointer that a pass made: the program does not know of it, so a `local` statement promises nothing of it. */
  unpromised?: boolean;
  /** It is a copy of a handle that stands in for a pointer to it: it owns nothing, and is not used for longer. */
  borrows?: boolean;
  /** Once a part of it is set, nothing but a store that names it changes that part. */
  settled?: boolean;
  /** What always holds of its value, once it has one. */
  known?: Known;
  /** Absent for locals. `home` lives on locale 0; `replicated` is copied everywhere by `broadcast`. */
  global?: 'home' | 'replicated' | 'perLocale' | 'extern';
  /** Where the user declared it; absent for temporaries. */
  readonly span?: Span;
}

/** Identifies a block that `break` can leave. Compared by identity. */
export interface Label {
  readonly name: string;
  /** A break to it gives up a transaction's attempt, so it is not a way for the code to finish. */
  readonly abandons?: boolean;
}

export type UnaryOp =
  | 'neg'
  | 'not' // logical on bool, bitwise on int
  | 'localeOf' // wide pointer to the id of its locale, as int(64)
  | 'isRemote' // for a check: unlike `localeOf`, it may be asked of a copy in place of the original
  | 'assumeLocal'; // the same wide pointer, promised to name this locale's memory

export type ArithmeticOp = 'add' | 'sub' | 'mul' | 'div' | 'rem' | 'and' | 'or' | 'xor' | 'shl' | 'shr';
export type ComparisonOp = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';
export type BinaryOp = ArithmeticOp | ComparisonOp;

/** `var` and `deref` are places; so are `field` and `element` of a place. */
export type Expr = { readonly type: Type } & (
  | { readonly kind: 'int'; readonly value: bigint } // also bool: 0 or 1
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'zero' } // all bits zero, of any type
  | { readonly kind: 'bytes'; readonly value: string } // pointer to constant NUL-terminated data; one char a byte
  | { readonly kind: 'function'; readonly fn: Fn }
  | { readonly kind: 'sizeOf'; readonly of: Type }
  /** Points to a `tsc_layout`: the size of a type, and where its wide pointers are. */
  | { readonly kind: 'layoutOf'; readonly of: Type }
  /** A C string, "file:line", of the innermost call that is in user code. */
  | { readonly kind: 'userLocation' }
  | { readonly kind: 'var'; readonly variable: Var }
  | { readonly kind: 'deref'; readonly pointer: Expr }
  | { readonly kind: 'field'; readonly base: Expr; readonly index: number }
  | { readonly kind: 'element'; readonly base: Expr; readonly index: Expr }
  | { readonly kind: 'address'; readonly place: Expr }
  | { readonly kind: 'offset'; readonly pointer: Expr; readonly element: Type; readonly index: Expr }
  | { readonly kind: 'aggregate'; readonly parts: readonly Expr[] } // a struct or array
  | { readonly kind: 'unary'; readonly op: UnaryOp; readonly operand: Expr }
  /** Operands have one type. Signed integers wrap unless `exact` (no overflow; for floats, may reassociate). */
  | {
      readonly kind: 'binary';
      readonly op: BinaryOp;
      readonly left: Expr;
      readonly right: Expr;
      readonly exact?: boolean;
    }
  /** By value among bool, int, float and pointer; `bitwise` reinterprets an equal number of bits. */
  | { readonly kind: 'convert'; readonly operand: Expr; readonly bitwise?: boolean }
  | { readonly kind: 'select'; readonly condition: Expr; readonly whenTrue: Expr; readonly whenFalse: Expr }
);

/** The first argument of each atomic is a wide pointer; the last is a C11 memory order as int(64). */
export type Intrinsic =
  | 'atomicLoad' // (p, order)
  | 'atomicStore' // (p, value, order)
  | 'atomicExchange' // (p, value, order): the old value, as for the five below
  | 'atomicAdd'
  | 'atomicSub'
  | 'atomicAnd'
  | 'atomicOr'
  | 'atomicXor'
  | 'atomicCompareExchange' // (p, expected, desired, order): the old value
  | 'fence' // (order)
  | 'broadcast' // (address of a replicated global): copy it to every locale
  | 'unreachable';

/** One of the iterators that a loop runs in step. */
export interface IterationSource {
  readonly fn: Fn;
  readonly args: readonly Expr[];
  /** Declared by the loop; receives each yielded value. */
  readonly item: Var;
  /** If it throws: which of `args` points to the error. */
  readonly errorAt?: number;
}

/**
 * What the construct that made a loop says of its iterations. It speaks of that loop's body alone, so it does not pass
 * through a `yield` to the body of a loop that calls the iterator.
 */
export interface LoopFacts {
  /** It is one task's share of a `forall`. */
  forall?: boolean;
  /** No iteration depends on another: any two might have run in different tasks, and the tasks have no state. */
  independent?: boolean;
  /**
   * It is what a `forall` runs when its arrays are not aligned, and another loop runs when they are. It is expected to
   * run `seldom` or `often`, or to be `alike` in speed to the other.
   */
  unaligned?: 'seldom' | 'often' | 'alike';
  /** What it only notes, for the code after it to do (passes/tasks/bundles.ts). */
  bundled?: readonly ('updates' | 'copies')[];
  /** Only while loops are being reported: what the copies of one loop have in common. */
  origin?: LoopOrigin;
  /** Likewise: the number by which it is found again in LLVM's output. */
  tag?: number;
}

/** Compared by identity. */
export interface LoopOrigin {
  readonly span: Span;
}

/** What LLVM is told of a counted loop's length. */
export interface LoopAdvice {
  /** Its length, or an inner loop's, cannot be predicted. */
  ragged?: boolean;
  short?: boolean;
}

/** Every `Stmt[]` in a node is a scope: its `defer`s run when control leaves it. `seq` alone is not. */
export type Stmt =
  | { kind: 'declare'; variable: Var } // precedes every use; leaves it uninitialised
  /** An `unordered` copy between two locales' memories may wait for the next fence. */
  | { kind: 'assign'; target: Expr; value: Expr; unordered?: boolean; span?: Span }
  /** An `eager` call is worth inlining even where the code around it is not. */
  | { kind: 'call'; result?: Expr; fn: Fn; args: readonly Expr[]; eager?: boolean; span: Span }
  | { kind: 'callPointer'; result?: Expr; target: Expr; args: readonly Expr[]; span: Span }
  | {
      kind: 'intrinsic';
      result?: Expr;
      name: Intrinsic;
      args: readonly Expr[];
      /** No task reads an atomic variable until the `forall` that makes this update has ended. */
      unobserved?: boolean;
      /** This update may wait for the next fence. */
      unordered?: boolean;
      /** It has no result, and need not be atomic while the runtime has started no workers. */
      lone?: boolean;
      span?: Span;
    }
  | { kind: 'seq'; body: Stmt[] } // spliced into the enclosing scope
  | { kind: 'block'; label?: Label; body: Stmt[] }
  /** `spare`: the second arm does the work of both, and about as quickly. */
  | { kind: 'if'; condition: Expr; whenTrue: Stmt[]; whenFalse: Stmt[]; spare?: boolean; span?: Span }
  | ({ kind: 'loop'; body: Stmt[] } & LoopFacts) // until a `break` or `return`
  /**
   * Declares `index` (int(64)) and runs it from 0 up to `count`, which is unsigned and evaluated once;
   * forever if there is none. `vectorize`: LLVM is told that it is independent. `rare`: it is a fallback, or
   * starts tasks.
   */
  | ({ kind: 'count'; index: Var; count?: Expr; vectorize?: boolean; rare?: boolean; body: Stmt[] } & LoopFacts &
      LoopAdvice)
  | { kind: 'break'; label: Label }
  | { kind: 'return'; value?: Expr } // without a value in a function that has one: the result is unused
  | { kind: 'defer'; body: Stmt[] }
  | { kind: 'yield'; value: Expr }
  | ({
      kind: 'iterate';
      /** The first decides the length. */
      sources: readonly IterationSource[];
      /** The sources follow one leader, so the library's nests of counted loops agree dimension by dimension. */
      sameShape?: boolean;
      /** Runs, and does not return, if a bounded source's length differs from the first's. */
      mismatch?: Stmt[];
      /** Opens the scope of each task of a parallel iterator that yields; `body` sees its variables. */
      perTask?: Stmt[];
      body: Stmt[];
      span: Span;
    } & LoopFacts)
  /**
   * Runs `body` as a new task, on `locale` (an int(64) id) if given. `group` points to the task group
   * that a later call joins; without it the task joins the enclosing `sync` statement and may outlive
   * this scope. The task gets its own bitwise copy of each variable in `moved`.
   */
  | { kind: 'spawn'; group?: Expr; locale?: Expr; moved: readonly Var[]; body: Stmt[]; span: Span }
  | { kind: 'on'; locale: Expr; body: Stmt[]; span: Span }
  /**
   * Everything that the program accesses in `body` is on this locale. With a `condition` that is only tested, and never
   * assumed. `alone`: there is no other locale.
   */
  | { kind: 'local'; condition?: Expr; alone?: boolean; body: Stmt[]; span?: Span };

/** A body may name local variables of a function that is among its callers on every call path. */
export interface Fn {
  /** For people; not unique. */
  readonly name: string;
  params: Var[];
  /** For an iterator, the type that it yields. */
  result: Type;
  /** Absent for a C function. */
  body?: Stmt[];
  readonly iterator?: boolean;
  /** The source asked for inlining. */
  inline?: boolean;
  /** The symbol of an extern or exported function, which follows the C calling convention. */
  cName?: string;
  /** For a function that a library exports: its line in the header. */
  cPrototype?: string;
  /** It is generated C that calls the C function which was declared at `span`. */
  readonly isShim?: boolean;
  /** For a variadic C function, how many arguments are fixed. */
  readonly fixedArguments?: number;
  noReturn?: boolean;
  /** A transaction calls it as it is: it only fills a cache of the library's, which need never be undone. */
  readonly outsideTransactions?: boolean;
  /** Its result is a reference or a view, so may point into an array. */
  refers?: boolean;
  /** Its result may be the very domain of an array or a view, and not a copy. */
  givesDomain?: boolean;
  /** It is a record's `deinit`, which may change even a `forwardable` variable. */
  finalizes?: boolean;
  /** It is the `deinit` of an array that owns its elements. */
  destroysArray?: boolean;
  /** Inlining it would only repeat it, or would swell the frames of a recursion. */
  neverInline?: boolean;
  /** It is the slow way to an element, which is worth inlining only in a loop that has no quicker version. */
  readonly isFallback?: boolean;
  /** Given a total, a part of the same plain type, and their size, it adds up. Only the loop's end reads the total. */
  readonly addsUpOnTheWay?: boolean;
  /** It is a fallback that is given an array, its table and an index, and only computes the element's address. */
  takesIndex?: boolean;
  /** For such a one: the routine that says how far a stretch of indices stays in one piece (passes/loops/pieces.ts). */
  measure?: Fn;
  readonly isMeasure?: boolean;
  /** For a measure: another task may free the tables that it reads, so no loop may call it. */
  isDisplaced?: boolean;
  /** It says whether a `forall` may follow the array that is its first argument, and may always answer false. */
  readonly coversLeader?: boolean;
  /** It only starts tasks, which takes far longer than its own code does. */
  isGlue?: boolean;
  /** It ends, and has no effect but its result. */
  pure?: boolean;
  /** It may be called many times: from a loop, by recursion, or from a function that is. */
  hot?: boolean;
  /** `span.file.library` tells library code from the user's. */
  readonly span: Span;
}

/** An `atomic` statement. `body` is that of a `block`, which passes/tasks/transactions.ts rewrites before any other pass. */
export interface Transaction {
  readonly body: Stmt[];
  readonly span: Span;
}

/** Functions and globals are those reachable from these roots. */
export interface Program {
  /** Runs on every locale before the command line is read: declares the configs. */
  readonly configure: Fn;
  /** Runs on locale 0 as the first task and returns the exit status as int(64). */
  readonly main: Fn;
  readonly exports: readonly Fn[];
  readonly transactions: readonly Transaction[];
  /** False when no `on` can run: then no pointer is ever remote. */
  readonly distributed: boolean;
  /** The user's code is so long that code which seldom runs should be small, not quick. */
  large?: boolean;
  /** It may spread arrays over several locales, which an `on` alone does not. */
  readonly spreadsArrays?: boolean;
  /** It can reach memory through a C pointer, which may see any object as any type and may become a reference. */
  readonly punned?: boolean;
  /** The user declares an `extern var`, which a thread of C's may change. */
  readonly sharesVariables?: boolean;
  /** It can move the bits of one variable into another, with MemMove. */
  readonly movesBits?: boolean;
  /** The arguments of `require` statements: headers, C files and `-l` flags. */
  readonly requirements: readonly { readonly text: string; readonly span: Span }[];
}
