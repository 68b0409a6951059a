/**
 * libLLVM's C API, through koffi. A module crosses the boundary once, as text, and is then parsed, verified, optimised
 * and emitted with one call each.
 */
import type { IKoffiLib, KoffiFunction } from 'koffi';
import { koffi } from './foreign-calls';

/** How hard LLVM works: `none` compiles soonest, `basic` is the default build, and `full` is `--fast`. */
export type Effort = 'none' | 'basic' | 'full';

export type Product = 'object' | 'assembly' | 'llvm';

export interface Target {
  readonly cpu: string;
  readonly features: string;
}

export interface CodegenOptions extends Target {
  readonly effort: Effort;
  readonly product: Product;
  /** For a shared library; executables are linked at a fixed address. */
  readonly positionIndependent: boolean;
  readonly time: <T>(stage: string, work: () => T) => T;
}

const PIPELINES: Record<Effort, string> = {
  none: 'always-inline,function(sroa)',
  basic: 'default<O2>',
  full: 'default<O3>',
};

const SETTINGS = [
  // A choice among a few classes or cases is quicker by comparisons than by an indirect jump.
  '-min-jump-table-entries=8',
  // A loop that makes strided slices tests the stride's sign, and its index arithmetic folds only once that is known.
  '-unswitch-threshold=150',
  // A loop that takes four vectors of eight at a time would otherwise leave up to 31 iterations to scalar code.
  '-epilogue-vectorization-minimum-VF=8',
];

const CODEGEN_LEVELS: Record<Effort, number> = { none: 0, basic: 1, full: 3 };
const RELOCATION = { static: 1, positionIndependent: 2 };
const FILE_TYPES = { assembly: 0, object: 1 };
const RETURN_STATUS = 2;
const RTLD_LAZY = 1;
const BACK_ENDS: Partial<Record<string, string>> = { x64: 'X86', arm64: 'AArch64' };

type Handle = unknown;

// Foreign calls run on koffi's own stack, and some of LLVM's passes recurse deeply.
koffi.config({ sync_stack_size: 16 << 20, async_stack_size: 1 << 20 });

let libc: IKoffiLib | undefined;

function cFunction(prototype: string): KoffiFunction {
  libc ??= koffi.load('libc.so.6');
  return libc.func(prototype);
}

/** Starts loading the library on another thread, which takes about as long as resolving a small program. */
export function preloadLlvm(path: string): void {
  try {
    cFunction('void *dlopen(const char *, int)').async(path, RTLD_LAZY, () => {});
  } catch {
    // Older C libraries keep dlopen elsewhere; the library then loads when it is first needed.
  }
}

/** Ends the process without running LLVM's destructors, which are slow and may race with `preloadLlvm`. */
export function exitAtOnce(status: number): void {
  cFunction('void _exit(int)')(status);
}

export class Llvm {
  private readonly library: IKoffiLib;
  private readonly functions = new Map<string, KoffiFunction>();
  private readonly machines = new Map<string, Handle>();
  private readonly triple: string;

  /** `initialized`: another thread has set the library up. */
  constructor(path: string, { initialized = false } = {}) {
    this.library = koffi.load(path, { lazy: true });
    this.triple = this.call('const char *LLVMGetDefaultTargetTriple()');
    if (initialized) return;
    for (const part of ['TargetInfo', 'Target', 'TargetMC', 'AsmPrinter', 'AsmParser']) {
      this.call(`void LLVMInitialize${BACK_ENDS[process.arch]}${part}()`);
    }
    const settings = ['tschpl', ...SETTINGS, ...(process.env.TSCHPL_LLVM_FLAGS?.split(' ') ?? [])];
    this.call('void LLVMParseCommandLineOptions(int, const char **, const char *)', settings.length, settings, '');
  }

  version(): string {
    const parts = [[0], [0], [0]];
    this.call('void LLVMGetVersion(_Out_ uint32_t *, _Out_ uint32_t *, _Out_ uint32_t *)', ...parts);
    return parts.join('.');
  }

  host(): Target {
    return {
      cpu: this.call('const char *LLVMGetHostCPUName()'),
      features: this.call('const char *LLVMGetHostCPUFeatures()'),
    };
  }

  /** Throws if LLVM refuses the module, which is a fault in the compiler. */
  compile(text: readonly Buffer[], options: CodegenOptions): Buffer {
    const machine = this.machine(options);
    const context = this.call('void *LLVMContextCreate()');
    try {
      const module = options.time('LLVM parse', () => this.parse(context, this.withTarget(text, machine)));
      options.time('LLVM optimise', () => this.optimise(module, machine, options.effort));
      return options.time('LLVM emit', () => this.emit(module, machine, options.product));
    } finally {
      this.call('void LLVMContextDispose(void *)', context);
    }
  }

  /** Binds a function when it is first called, so that start-up pays for no others. */
  private call<T = Handle>(prototype: string, ...args: unknown[]): T {
    const bound = this.functions.get(prototype) ?? this.library.func(prototype);
    this.functions.set(prototype, bound);
    return bound(...args);
  }

  private machine({ cpu, features, effort, positionIndependent }: CodegenOptions): Handle {
    const key = [cpu, features, effort, positionIndependent].join();
    if (!this.machines.has(key)) {
      const target = [null];
      const message = [''];
      const find = 'int LLVMGetTargetFromTriple(const char *, _Out_ void **, _Out_ char **)';
      if (this.call(find, this.triple, target, message)) throw new Error(message[0]);
      const create = 'void *LLVMCreateTargetMachine(void *, const char *, const char *, const char *, int, int, int)';
      const relocation = positionIndependent ? RELOCATION.positionIndependent : RELOCATION.static;
      const level = CODEGEN_LEVELS[effort];
      this.machines.set(key, this.call(create, target[0], this.triple, cpu, features, level, relocation, 0));
    }
    return this.machines.get(key);
  }

  /** The parser needs the layout to choose alignments, so it cannot be set afterwards. */
  private withTarget(text: readonly Buffer[], machine: Handle): Buffer {
    const layout = this.call('void *LLVMCreateTargetDataLayout(void *)', machine);
    const spelling = this.call('const char *LLVMCopyStringRepOfTargetData(void *)', layout);
    this.call('void LLVMDisposeTargetData(void *)', layout);
    return Buffer.concat([Buffer.from(`target datalayout = "${spelling}" target triple = "${this.triple}" `), ...text]);
  }

  private parse(context: Handle, bytes: Buffer): Handle {
    const copy = 'void *LLVMCreateMemoryBufferWithMemoryRangeCopy(const void *, size_t, const char *)';
    const buffer = this.call(copy, bytes, bytes.length, 'program');
    const module = [null];
    const message = [''];
    const parse = 'int LLVMParseIRInContext(void *, void *, _Out_ void **, _Out_ char **)';
    if (this.call(parse, context, buffer, module, message)) throw new Error(`invalid LLVM IR: ${message[0]}`);
    if (this.call('int LLVMVerifyModule(void *, int, _Out_ char **)', module[0], RETURN_STATUS, message)) {
      throw new Error(`invalid LLVM IR: ${message[0]}`);
    }
    return module[0];
  }

  private optimise(module: Handle, machine: Handle, effort: Effort): void {
    const options = this.call('void *LLVMCreatePassBuilderOptions()');
    for (const feature of ['LoopVectorization', 'SLPVectorization', 'LoopInterleaving', 'LoopUnrolling']) {
      this.call(`void LLVMPassBuilderOptionsSet${feature}(void *, int)`, options, Number(effort !== 'none'));
    }
    const pipeline = process.env.TSCHPL_LLVM_PASSES ?? PIPELINES[effort];
    const error = this.call(
      'void *LLVMRunPasses(void *, const char *, void *, void *)',
      module,
      pipeline,
      machine,
      options,
    );
    this.call('void LLVMDisposePassBuilderOptions(void *)', options);
    if (error) throw new Error(this.call('const char *LLVMGetErrorMessage(void *)', error));
  }

  private emit(module: Handle, machine: Handle, product: Product): Buffer {
    if (product === 'llvm')
      return Buffer.from(this.call<string>('const char *LLVMPrintModuleToString(void *)', module));
    const message = [''];
    const buffer = [null];
    const emit = 'int LLVMTargetMachineEmitToMemoryBuffer(void *, void *, int, _Out_ char **, _Out_ void **)';
    if (this.call(emit, machine, module, FILE_TYPES[product], message, buffer)) throw new Error(message[0]);
    const start = this.call('void *LLVMGetBufferStart(void *)', buffer[0]);
    const size = this.call<number>('size_t LLVMGetBufferSize(void *)', buffer[0]);
    const bytes = Buffer.from(koffi.decode(start, 'uint8_t', size));
    this.call('void LLVMDisposeMemoryBuffer(void *)', buffer[0]);
    return bytes;
  }
}
