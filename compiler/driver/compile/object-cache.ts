/**
 * The objects of units, kept between compiles. An entry is named for a hash of all that decides its contents, so none is
 * ever stale. It appears by one rename and starts with a hash of the rest, so a race, a kill or a bad disk costs only a miss.
 */
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail } from '../../diagnostics/diagnostic';
import { cacheFolder, remove } from '../files';

const DEFAULT_MEGABYTES = 1024;
const HASH_BYTES = 32;

function digest(parts: readonly (string | Buffer)[]): Buffer {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest();
}

export function limitInBytes(): number {
  const text = process.env.TSCHPL_CACHE_MB || String(DEFAULT_MEGABYTES);
  if (!/^\d+$/.test(text)) fail(undefined, `TSCHPL_CACHE_MB must be a number of megabytes, not '${text}'`);
  return Number(text) * 2 ** 20;
}

export class ObjectCache {
  private grew = false;

  /** `toolchain` describes what makes the entries: LLVM and its settings, or the parser. */
  constructor(
    private readonly toolchain: string,
    private readonly folder = join(cacheFolder(), 'objects'),
    private readonly limit = limitInBytes(),
  ) {}

  keyOf(text: readonly Buffer[]): string {
    return digest([this.toolchain, '\0', ...text]).toString('hex');
  }

  find(key: string): Buffer | undefined {
    const path = join(this.folder, key);
    try {
      const entry = readFileSync(path);
      const object = entry.subarray(HASH_BYTES);
      if (!digest([key, object]).equals(entry.subarray(0, HASH_BYTES))) return undefined;
      const now = new Date();
      utimesSync(path, now, now);
      return object;
    } catch {
      return undefined;
    }
  }

  keep(key: string, object: Buffer): void {
    const staged = join(this.folder, `${key}.${process.pid}`);
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(staged, Buffer.concat([digest([key, object]), object]));
      renameSync(staged, join(this.folder, key));
      this.grew = true;
    } catch {
      // A full or read-only disk makes later compiles slower, and this one no worse.
      remove(staged);
    }
  }

  /** Removes the entries that were used longest ago, until the rest are within the limit. */
  trim(): void {
    if (!this.grew) return;
    this.grew = false;
    const entries = readdirSync(this.folder).flatMap((name) => {
      const path = join(this.folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats ? { path, size: stats.size, used: stats.mtimeMs } : [];
    });
    let total = 0;
    for (const { path, size } of entries.sort((x, y) => y.used - x.used)) {
      total += size;
      if (total > this.limit) remove(path);
    }
  }
}
