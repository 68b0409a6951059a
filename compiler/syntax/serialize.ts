/**
 * A compact form of the syntax tree, for the library, which is parsed when the compiler is built, and for the cache.
 *
 * The first line is JSON: the distinct strings, and the shapes, each of which lists the fields of an object. The rest
 * is a stream of numbers in ASCII characters. A routine's body is preceded by its length, so that the reader can step
 * over it and come back only if the body is wanted, which most never are.
 */
import type { SourceFile, Span } from '../diagnostics/span';
import type { Block, File } from './ast';

/** What a value starts with. Tags from `Object` up are objects, and give the index of the shape. */
enum Tag {
  Undefined,
  False,
  True,
  EmptyList,
  List,
  String,
  BigInt,
  Number,
  Span,
  Deferred,
  Object,
}

/** Numbers are in base 32, low digits first. The last digit is one of `@` to `_`, and the others of space to `?`. */
const BASE = 32;
const INNER_DIGITS = 32;
const LAST_DIGITS = 64;

type Header = readonly [strings: readonly string[], shapes: readonly (readonly string[])[]];

function encodeNumber(number: number): string {
  if (number < BASE) return String.fromCharCode(LAST_DIGITS + number);
  return String.fromCharCode(INNER_DIGITS + (number % BASE)) + encodeNumber(Math.floor(number / BASE));
}

function intern(table: Map<string, number>, key: string): number {
  const index = table.get(key) ?? table.size;
  if (index === table.size) table.set(key, index);
  return index;
}

export function serializeFile(file: File): string {
  const strings = new Map<string, number>();
  const shapes = new Map<string, number>();
  const tagged = (tag: Tag, number?: number): string =>
    encodeNumber(tag) + (number === undefined ? '' : encodeNumber(number));

  function encodeField(owner: object, key: string, value: unknown): string {
    if (key === 'span') {
      const { start, end, line } = value as Span;
      return tagged(Tag.Span, start) + encodeNumber(end - start) + encodeNumber(line);
    }
    const encoded = encode(value);
    const deferred = key === 'body' && value !== undefined && 'kind' in owner && owner.kind === 'routine';
    return deferred ? tagged(Tag.Deferred, encoded.length) + encoded : encoded;
  }

  function encode(value: unknown): string {
    if (typeof value === 'boolean') return tagged(value ? Tag.True : Tag.False);
    if (typeof value === 'string') return tagged(Tag.String, intern(strings, value));
    if (typeof value === 'bigint') return tagged(Tag.BigInt, intern(strings, String(value)));
    if (typeof value === 'number') return tagged(Tag.Number, intern(strings, String(value)));
    if (typeof value !== 'object' || value === null) return tagged(Tag.Undefined);
    if (Array.isArray(value)) {
      return value.length === 0 ? tagged(Tag.EmptyList) : tagged(Tag.List, value.length) + value.map(encode).join('');
    }
    const keys = Object.keys(value);
    let encoded = tagged(Tag.Object + intern(shapes, keys.join()));
    for (const key of keys) encoded += encodeField(value, key, (value as Record<string, unknown>)[key]);
    return encoded;
  }

  const stream = encode(file);
  const header: Header = [[...strings.keys()], [...shapes.keys()].map((keys) => keys.split(','))];
  // Escaped, the whole is ASCII, which is the quickest to read and is the same in any encoding.
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(header).replace(/[\x7f-\uffff]/g, escaped)}\n${stream}`;
}

const NONE: readonly never[] = [];

const DEFERRED = Symbol('deferred body');

interface DeferredBody {
  readonly reader: Reader;
  readonly position: number;
  body: Block | undefined;
}

/** One accessor serves all routines, so that they keep sharing a hidden class. */
const BODY_ACCESSOR: PropertyDescriptor = {
  enumerable: true,
  get(this: { readonly [DEFERRED]: DeferredBody }): Block {
    const deferred = this[DEFERRED];
    deferred.body ??= deferred.reader.valueAt(deferred.position) as Block;
    return deferred.body;
  },
};

class Reader {
  private position = 0;

  constructor(
    private readonly data: string,
    private readonly strings: Header[0],
    private readonly shapes: Header[1],
    private readonly file: SourceFile,
  ) {}

  valueAt(position: number): unknown {
    this.position = position;
    return this.value(this.number());
  }

  private number(): number {
    let number = 0;
    for (let scale = 1; ; scale *= BASE) {
      const code = this.data.charCodeAt(this.position++);
      if (!(code < LAST_DIGITS)) return number + (code - LAST_DIGITS) * scale;
      number += (code - INNER_DIGITS) * scale;
    }
  }

  private value(tag: number): unknown {
    switch (tag) {
      case Tag.Undefined:
        return undefined;
      case Tag.False:
        return false;
      case Tag.True:
        return true;
      case Tag.EmptyList:
        return NONE;
      case Tag.List: {
        const list: unknown[] = [];
        for (let left = this.number(); left > 0; left--) list.push(this.value(this.number()));
        return list;
      }
      case Tag.String:
        return this.strings[this.number()];
      case Tag.BigInt:
        return BigInt(this.strings[this.number()]);
      case Tag.Number:
        return Number(this.strings[this.number()]);
      case Tag.Span: {
        const start = this.number();
        return { file: this.file, start, end: start + this.number(), line: this.number() };
      }
      default:
        return this.object(this.shapes[tag - Tag.Object]);
    }
  }

  private object(keys: readonly string[]): object {
    const object: Record<string, unknown> = {};
    for (let index = 0; index < keys.length; index++) {
      const tag = this.number();
      if (tag !== Tag.Deferred) {
        object[keys[index]] = this.value(tag);
        continue;
      }
      const length = this.number();
      const deferred: DeferredBody = { reader: this, position: this.position, body: undefined };
      Object.defineProperty(object, DEFERRED, { value: deferred });
      Object.defineProperty(object, keys[index], BODY_ACCESSOR);
      this.position += length;
    }
    return object;
  }
}

/** Never reads `source.text`, which may therefore be loaded on demand. */
export function deserializeFile(data: string, source: SourceFile): File {
  const streamStart = data.indexOf('\n') + 1;
  const [strings, shapes]: Header = JSON.parse(data.slice(0, streamStart));
  return new Reader(data, strings, shapes, source).valueAt(streamStart) as File;
}
