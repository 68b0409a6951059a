/** The commands that turn the program's object files into an executable or a library. */
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fail } from '../../diagnostics/diagnostic';
import type * as ir from '../../ir/nodes';
import type { ExportedProcedure } from '../../resolve/exports/signature';
import { libraryHeader } from '../c-interop/export-header';
import { SHIM_FLAGS } from '../c-interop/header-queries';
import type { Foreign } from '../c-interop/requirements';
import type { Options } from '../cli/options';
import { libraryName, pythonModuleName, refuseToOverwrite } from '../compile/output';
import { buildFolder, isFile, packageRoot } from '../files';
import type { Command, Plan } from './plan';
import { type EngineTools, ensureEngine } from './regex-engine';
import { ensureRuntime, LINK_INPUT, LINK_OUTPUT, type Runtime, SYSTEM_LIBRARIES } from './runtime';
import { INSTALL, requireCCompiler } from './tools';

export interface Link {
  readonly program: ir.Program;
  readonly wrapped: readonly ExportedProcedure[];
  readonly options: Options;
  readonly foreign: Foreign;
  /** Present if the program has regular expressions. */
  readonly engineTools?: EngineTools;
  readonly objects: readonly string[];
  readonly output: string;
  readonly scratch: string;
}

interface Compiled {
  readonly commands: readonly Command[];
  readonly objects: readonly string[];
  /** What must be linked after the objects. */
  readonly libraries: readonly string[];
}

function compileC({ options, foreign, engineTools, scratch }: Link): Compiled {
  const shim = join(scratch, 'shim.c');
  if (foreign.shim) writeFileSync(shim, foreign.shim);
  const files = [...foreign.cFiles, ...(foreign.shim ? [shim] : [])];
  const objects = files.map((_, index) => join(scratch, `foreign${index}.o`));
  const flags = [
    options.effort === 'full' ? '-O3' : options.effort === 'basic' ? '-O1' : '-O0',
    ...(options.cpu === 'native' ? ['-march=native'] : []),
    ...(options.debug ? ['-g'] : []),
    ...(options.library ? ['-fPIC'] : []),
    '-I.',
    ...foreign.cFlags,
  ];
  const commands = files.map((file, index): Command => {
    const own = file === shim ? SHIM_FLAGS : [];
    return { purpose: 'compile C', words: [requireCCompiler(), ...flags, ...own, '-c', file, '-o', objects[index]] };
  });
  const engine = engineTools && ensureEngine(engineTools);
  return {
    commands,
    objects: [...objects, ...foreign.objects, ...(engine?.objects ?? [])],
    libraries: [...foreign.linkFlags, ...(engine?.libraries ?? [])],
  };
}

/** The user's libraries may call the runtime, and parts of the runtime call the libraries that modules of ours name. */
function withRuntime({ libraries }: Compiled, archive: string): string[] {
  return libraries.length === 0 ? [archive] : [archive, ...libraries, archive];
}

function commFlags({ comm }: Options, { layers }: Runtime): string[] {
  if (comm === undefined) return [];
  const built = comm === 'none' || layers.some((layer) => (comm === 'mpi' ? layer.includes('mpi') : layer === comm));
  if (!built) {
    fail(undefined, `the communication layer '${comm}' was not found on this machine`, {
      help: comm === 'gasnet' ? 'set GASNET_ROOT to where GASNet-EX is installed' : INSTALL.mpi,
    });
  }
  return comm === 'mpi' ? [] : [`--defsym=tsc_default_comm=tsc_comm_name_${comm}`];
}

export function planExecutable(link: Link): Plan {
  const { options, foreign, objects, output, scratch } = link;
  const runtime = ensureRuntime({ mpicc: options.mpicc });
  const c = compileC(link);
  const executable = join(scratch, 'program');
  const inputs = [...objects, ...c.objects, ...withRuntime(c, runtime.archive)];
  // Dropping the routines that are never called takes time, and saves memory.
  const trimming = options.debug ? [] : ['--strip-debug', ...(options.effort === 'full' ? ['--gc-sections'] : [])];
  const linkerFlags = [...commFlags(options, runtime), ...trimming];
  // Flags of the user's are written for the C compiler, unless they only name libraries.
  const direct = foreign.linkFlags.every((flag) => /^-[lL]./.test(flag)) ? runtime.linker : undefined;
  const words = direct
    ? [
        ...direct.flatMap((word) => (word === LINK_INPUT ? inputs : word === LINK_OUTPUT ? executable : word)),
        ...linkerFlags,
      ]
    : [
        requireCCompiler(),
        '-no-pie',
        ...inputs,
        ...SYSTEM_LIBRARIES,
        ...linkerFlags.map((flag) => `-Wl,${flag}`),
        '-o',
        executable,
      ];
  const seesLocales =
    link.program.distributed || objects.some((path) => readFileSync(path).includes('tsc_locale_count'));
  return {
    commands: [...c.commands, { purpose: 'link', words }],
    results: [{ from: executable, to: output }],
    seesLocales,
  };
}

/** A shared library, the module that calls it, and that module's own copy of the code that converts values. */
function planPythonModule(link: Link): Plan {
  const { options, objects, output, scratch, wrapped } = link;
  const writer: typeof import('../c-interop/python-module') = require(join(buildFolder, 'python.cjs'));
  const name = pythonModuleName(options);
  const [support, target] = [`_${name}_chpl`, join(options.libraryFolder, `${name}.py`)];
  if (isFile(target) && !readFileSync(target, 'latin1').startsWith(writer.HEADING)) {
    fail(undefined, `the module would overwrite '${target}', which tschpl did not write`, {
      help: 'choose another name with --library-python-name, or another folder with --library-dir',
    });
  }
  const clash = wrapped.find((a, index) =>
    wrapped.slice(0, index).some((b) => writer.pythonName(a.name) === writer.pythonName(b.name)),
  );
  if (clash) fail(clash.span, `two exported procedures would be called '${writer.pythonName(clash.name)}' in Python`);
  const { archive } = ensureRuntime({ loadable: true });
  const c = compileC(link);
  const [library, module] = [join(scratch, 'library'), join(scratch, 'library.py')];
  writeFileSync(module, writer.pythonModule(wrapped, support, basename(output)));
  const inputs = [...objects, ...c.objects, ...withRuntime(c, archive), ...SYSTEM_LIBRARIES];
  // A missing symbol is an error now and not at the import, and two such libraries each call their own runtime.
  const words = [requireCCompiler(), '-shared', '-Wl,-z,defs,-Bsymbolic', ...inputs, '-o', library];
  const results = [
    { from: library, to: output, makeFolder: true },
    { from: join(packageRoot, 'python/library/support.py'), to: join(options.libraryFolder, `${support}.py`) },
    { from: module, to: target },
  ];
  return { commands: [...c.commands, { purpose: 'link', words }], results };
}

/** The library holds the runtime too, so its caller needs nothing else from tschpl. */
export function planLibrary(link: Link): Plan {
  if (link.options.python) return planPythonModule(link);
  const { program, options, foreign, objects, output, scratch } = link;
  const { archive } = ensureRuntime({ mpicc: options.mpicc });
  const c = compileC(link);
  const [library, header] = [join(scratch, 'library'), join(scratch, 'library.h')];
  const name = options.libraryHeader ?? libraryName(options);
  writeFileSync(header, libraryHeader(name, program, foreign.headers, link.wrapped));
  const inputs = [...objects, ...c.objects];
  const shared = [requireCCompiler(), '-shared', ...inputs, ...withRuntime(c, archive), ...SYSTEM_LIBRARIES];
  const command: Command = options.sharedLibrary
    ? { purpose: 'link', words: [...shared, '-o', library] }
    : { purpose: 'archive', words: ['ar', 'qs', library, ...inputs] };
  if (!options.sharedLibrary) copyFileSync(archive, library);
  const results = [
    { from: library, to: output, makeFolder: true },
    { from: header, to: join(options.libraryFolder, `${name}.h`) },
  ];
  refuseToOverwrite(results[1].to, foreign.headers);
  return { commands: [...c.commands, command], results };
}
