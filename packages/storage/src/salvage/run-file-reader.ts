// Reads a run file that may be damaged. A kernel's cursor stops at the first bad checksum, whereas this reader notes
// the keys that the damage covers and goes on. docs/format.md describes the layout.
import { type ByteString, compareKeys, hash32, type KeyRange } from '@slicedb/encoding';
import { type FileSource, LONGEST_INLINE_VALUE, newSourceId, Stack } from '@slicedb/kernels';
import { Damage, damaged, orDamage } from '../disk/failures.ts';
import type { RunFile } from '../runs/run.ts';
import type { ThreadCache } from '../runs/thread-cache.ts';

const NODE_HEADER = 12;
const SLOT = 16;
const Slot = { offset: 0, length: 4, checksum: 8, boundAt: 12 } as const;
/** Trying every bit of a node takes time that is quadratic in its length. */
const LONGEST_MENDED_NODE = 2 ** 15;

/** A node or a block, with the keys that it covers. */
interface Part extends KeyRange {
  offset: number;
  length: number;
  checksum: number;
}

export interface FileEntry {
  key: ByteString;
  bucket: number;
  /** Undefined for a tombstone. A large value is read only on demand, and throws `Damage` if it is damaged. */
  value: Buffer | (() => Buffer) | undefined;
}

/** A range of keys whose entries in a file cannot be read. `key` is its lower bound. */
export interface Gap {
  key: ByteString;
  lt: ByteString;
  damage: Damage;
  /** Returns false if the file is known to have no entry for a key in the range. */
  mayHold(key: ByteString): boolean;
}

function childrenOf(node: Buffer, parent: KeyRange): Part[] {
  const count = node.readUInt32LE(0);
  const field = (child: number, at: number): number => node.readUInt32LE(NODE_HEADER + child * SLOT + at);
  const boundAt = (child: number): number => NODE_HEADER + count * SLOT + field(child, Slot.boundAt);
  const boundAfter = (child: number): ByteString => node.toString('latin1', boundAt(child), boundAt(child + 1));
  return Array.from({ length: count }, (_, child) => {
    const gte = child === 0 ? parent.gte : boundAfter(child - 1);
    return {
      offset: field(child, Slot.offset),
      length: field(child, Slot.length),
      checksum: field(child, Slot.checksum),
      gte: compareKeys(gte, parent.gte) > 0 ? gte : parent.gte,
      lt: child === count - 1 ? parent.lt : boundAfter(child),
    };
  });
}

export class RunFileReader implements FileSource {
  readonly id = newSourceId();
  /** The damaged nodes that the reader has been able to mend in memory. */
  readonly mended: Damage[] = [];
  readonly #cache: ThreadCache;
  readonly #path: string;
  readonly #file: RunFile;
  /** The contents of the mended nodes, by their offsets. */
  readonly #mendedNodes = new Map<number, Buffer>();

  constructor(cache: ThreadCache, path: string, file: RunFile) {
    this.#cache = cache;
    this.#path = path;
    this.#file = file;
  }

  read(_file: number, target: Uint8Array, offset: number): number {
    return this.#mendedNodes.get(offset)?.copy(target) ?? this.#cache.file(this.#path).read(target, offset);
  }

  damaged(_file: number, finding: string): Damage {
    return damaged(this.#path, finding);
  }

  /** Yields the file's entries and gaps in key order. */
  *[Symbol.iterator](): Generator<FileEntry | Gap> {
    const { size, rootLength, rootChecksum, gte, lt } = this.#file;
    yield* this.#walk({ offset: size - rootLength, length: rootLength, checksum: rootChecksum, gte, lt }, 2);
  }

  /** `height` is 2 for the root, 1 for a section and 0 for a block. */
  *#walk(part: Part, height: number): Generator<FileEntry | Gap> {
    if (part.lt <= part.gte) return;
    const bytes = orDamage(() => this.#readChecked(part, height > 0));
    if (bytes instanceof Damage)
      yield { key: part.gte, lt: part.lt, damage: bytes, mayHold: (key) => height > 0 || this.#passesFilter(key) };
    else if (height === 0) yield* this.#entriesOf(bytes, part.gte);
    else for (const child of childrenOf(bytes, part)) yield* this.#walk(child, height - 1);
  }

  #readBytes(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    if (this.read(0, bytes, offset) < length) throw damaged(this.#path, 'it is cut short');
    return bytes;
  }

  /**
   * Reads a part and checks its checksum. A node covers many blocks, so if one flipped bit explains its checksum, the
   * bit is flipped back. The node's children must still match their own checksums. A block has no such second check,
   * and is never mended.
   */
  #readChecked({ offset, length, checksum }: Part, isNode: boolean): Buffer {
    const bytes = this.#readBytes(offset, length);
    const { kernel } = this.#cache;
    const copy = kernel.allocateFor(bytes) >>> 0;
    const isRight = (): boolean => kernel.exports.checksumOf(copy, length, offset) >>> 0 === checksum;
    try {
      if (isRight()) return bytes;
      const damage = damaged(this.#path, `the block at byte ${offset} has a wrong checksum`);
      for (let bit = 0; isNode && length <= LONGEST_MENDED_NODE && bit < length * 8; bit++) {
        kernel.bytes[copy + (bit >>> 3)] ^= 1 << (bit & 7);
        if (isRight()) return this.#useMended(offset, kernel.copyOut(copy, length), damage);
        kernel.bytes[copy + (bit >>> 3)] = bytes[bit >>> 3];
      }
      throw damage;
    } finally {
      kernel.exports.release(copy);
    }
  }

  #useMended(offset: number, node: Buffer, damage: Damage): Buffer {
    this.#mendedNodes.set(offset, node);
    this.mended.push(damage);
    return node;
  }

  /** A lookup asks the section's Bloom filter first, and reaches the damaged block only if the key may be in it. */
  #passesFilter(key: ByteString): boolean {
    const stack = new Stack(this.#cache.kernel, this, [{ files: [this.#file] }]);
    try {
      return orDamage(() => stack.valueLengthOf(key)) instanceof Damage;
    } finally {
      stack.free();
    }
  }

  *#entriesOf(block: Buffer, gte: ByteString): Generator<FileEntry> {
    const end = block.length - 2 - 2 * block.readUInt16LE(block.length - 2);
    let at = 0;
    const readVarint = (): number => {
      let value = 0;
      for (let scale = 1; ; scale *= 0x80) {
        value += (block[at] & 0x7f) * scale;
        if (block[at++] < 0x80) return value;
      }
    };
    for (let key = ''; at < end; ) {
      const [shared, rest, length] = [readVarint(), readVarint(), readVarint() - 1];
      const bucket = block.readUInt16LE(at);
      const valueAt = at + 2 + rest;
      key = key.slice(0, shared) + block.toString('latin1', at + 2, valueAt);
      at = valueAt + (length > LONGEST_INLINE_VALUE ? 8 : Math.max(length, 0));
      const stored = length < 0 ? undefined : block.subarray(valueAt, at);
      if (key < gte) continue;
      yield {
        key,
        bucket,
        value: stored && length > LONGEST_INLINE_VALUE ? () => this.#large(stored, length) : stored,
      };
    }
  }

  #large(reference: Buffer, length: number): Buffer {
    const offset = reference.readUInt32LE(0);
    const value = this.#readBytes(offset, length);
    if (hash32(value) === reference.readUInt32LE(4)) return value;
    throw damaged(this.#path, `the value at byte ${offset} has a wrong checksum`);
  }
}

/** Returns the first damage in a file, including its large values, or undefined if it is intact. */
export function damageIn(reader: RunFileReader): Damage | undefined {
  return orDamage(() => {
    for (const item of reader) {
      if ('damage' in item) return item.damage;
      if (typeof item.value === 'function') item.value();
    }
    return reader.mended[0];
  });
}
