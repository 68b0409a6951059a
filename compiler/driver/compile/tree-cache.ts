/**
 * The syntax trees of the user's long files, kept between compiles, so that an edit to one file spares the parsing
 * of the others. A tree is named for the file's path and bytes, the edition that was asked for, and the compiler itself.
 */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type * as ast from '../../syntax/ast';
import { decodeSource } from '../../syntax/decode';
import { type Edition, isClassic } from '../../syntax/edition';
import { parseFile } from '../../syntax/parse';
import { deserializeFile, serializeFile } from '../../syntax/serialize';
import { buildFolder, cacheFolder, readInput } from '../files';
import { limitInBytes, ObjectCache } from './object-cache';

/** In bytes. A shorter file is parsed about as soon as the cache is opened. */
const SHORTEST_KEPT = 8192;
/** Of the objects' limit. Trimming looks at every entry of a folder, so the trees have a small one of their own. */
const SHARE = 1 / 64;

function openCache(): ObjectCache | undefined {
  const bundle = statSync(join(buildFolder, 'tschpl.cjs'), { throwIfNoEntry: false });
  if (!bundle || limitInBytes() === 0) return undefined;
  return new ObjectCache(`${bundle.ino} ${bundle.ctimeMs}`, join(cacheFolder(), 'trees'), limitInBytes() * SHARE);
}

export class TreeCache {
  private cache: ObjectCache | undefined;

  read(path: string, edition: Edition | undefined): ast.File {
    const bytes = readInput(path);
    const file = { path, text: decodeSource(bytes, path), library: false };
    if (bytes.length < SHORTEST_KEPT) return parseFile(file, { edition });
    this.cache ??= openCache();
    if (!this.cache) return parseFile(file, { edition });
    const key = this.cache.keyOf([Buffer.from(`${path}\0${edition}\0`), bytes]);
    const kept = this.cache.find(key);
    if (kept) return deserializeFile(kept.toString('latin1'), file);
    const tree = parseFile(file, { edition });
    // The parser notes facts of a classic file that are not in its tree.
    if (!isClassic(tree.span)) this.cache.keep(key, Buffer.from(serializeFile(tree), 'latin1'));
    return tree;
  }

  trim(): void {
    this.cache?.trim();
  }
}
