/** The files of one compile: those on the command line, and those that they reach by naming a module. */
import { dirname, join, resolve } from 'node:path';
import { CompileError, fail } from '../../diagnostics/diagnostic';
import type { SourceFile } from '../../diagnostics/span';
import { inEdition } from '../../names/attributes';
import type { ModuleSource } from '../../names/scopes';
import type * as ast from '../../syntax/ast';
import { decodeSource } from '../../syntax/decode';
import { type Edition, parseFile } from '../../syntax/parse';
import { expandExternBlocks } from '../c-interop/extern-blocks';
import { LibraryBindings } from '../c-interop/library-bindings';
import type { Options } from '../cli/options';
import { isFile, readInput } from '../files';
import { mpiRequirements } from '../toolchain/mpi';
import type { Library } from './library';
import type { Reporter } from './reporter';
import { TreeCache } from './tree-cache';

export function readTree(path: string, edition: Edition | undefined): ast.File {
  return parseFile({ path, text: decodeSource(readInput(path), path), library: false }, { edition });
}

export class Sources implements ModuleSource {
  readonly userFiles: ast.File[] = [];
  private readonly parsed = new Map<string, ast.File>();
  private readonly trees = new TreeCache();
  readonly folders: readonly string[];
  readonly bindings: LibraryBindings;

  /** Reports the first syntax error of each file on the command line. */
  constructor(
    private readonly options: Options,
    private readonly library: Library,
    reporter: Reporter,
  ) {
    const fromEnvironment = process.env.CHPL_MODULE_PATH?.split(':').filter(Boolean) ?? [];
    this.folders = [...new Set([...options.sources.map(dirname), ...options.moduleFolders, ...fromEnvironment])];
    this.bindings = new LibraryBindings({
      folders: this.folders,
      cFlags: options.cFlags,
      linkFlags: options.linkFlags,
      settings: options.settings,
      userTrees: () => this.userTrees(),
      textsOf: (name) => library.textsOf(name),
      isStandard: this.isStandard,
    });
    for (const path of options.sources) {
      try {
        if (!this.parsed.has(resolve(path))) this.userFiles.push(this.load(path));
      } catch (error) {
        reporter.caught(error);
      }
    }
    this.trees.trim();
  }

  /** Every file of the user's that has been read. */
  paths(): string[] {
    return [...this.parsed.keys()];
  }

  userTrees(): ast.File[] {
    return [...this.parsed.values()];
  }

  texts(): string[] {
    return [...this.parsed.values()].map(({ span }) => span.file.text);
  }

  find(moduleName: string, libraryOnly: boolean): ast.File | undefined {
    const path = libraryOnly
      ? undefined
      : this.folders.map((folder) => join(folder, `${moduleName}.chpl`)).find(isFile);
    return path === undefined ? this.bound(this.library.module(moduleName)) : this.load(path);
  }

  internalDefining(name: string): readonly ast.File[] {
    return this.library.internalDefining(name);
  }

  internalNames(): Iterable<string> {
    return this.library.internalNames();
  }

  beside(file: SourceFile, path: string): ast.File | undefined {
    const joined = path.startsWith('/') ? path : join(dirname(file.path), path);
    if (file.library) return this.bound(this.library.file(joined));
    const found = [joined, path].find(isFile);
    return found === undefined ? undefined : this.load(found);
  }

  private readonly isStandard = (name: string): boolean => this.library.internalDefining(name).length > 0;

  private bound(file: ast.File | undefined): ast.File | undefined {
    if (file) this.bindings.requirements.push(...mpiRequirements(file, this.options, this.userTrees()));
    return file && this.bindings.bind(file);
  }

  private load(path: string): ast.File {
    const tree = this.parsed.get(resolve(path)) ?? this.read(path);
    this.parsed.set(resolve(path), tree);
    return tree;
  }

  private read(path: string): ast.File {
    const { edition, preview, cFlags, cache, sources } = this.options;
    // A file that is named alone is the likeliest to have been edited.
    const isKept = cache && (sources.length > 1 || path !== sources[0]);
    const parsed = isKept ? this.trees.read(path, edition) : readTree(path, edition);
    if (!sources.includes(path)) this.trees.trim();
    const tree = { ...parsed, statements: inEdition(parsed.statements, preview) };
    return expandExternBlocks(tree, { cFlags, isStandard: this.isStandard });
  }
}

/** The value of `-sNAME=TEXT`, which is a Chapel expression. */
export function parseSetting(name: string, text: string): ast.Expression {
  const prefix = 'var value = ';
  try {
    const { statements } = parseFile({ path: `-s${name}`, text: `${prefix}${text};`, library: false });
    const [first] = statements;
    const value = statements.length === 1 && first.kind === 'variables' ? first.declarators[0].init : undefined;
    if (value) return value;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
  }
  return fail(undefined, `the value in '-s${name}=${text}' is not a Chapel expression`, {
    help: `a string needs quotes that outlast the shell: -s${name}='"text"'`,
  });
}
