// An independent reader of run files. It shares no code with the kernels, so it pins the file format.
import { ALL_KEYS, type ByteString, hash32, prepareHashing, type TreeEntry, toBytes } from '@slicedb/encoding';
import { Kernel } from '@slicedb/kernels';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import xxhash from 'xxhash-wasm';
import {
  entries,
  LONGEST_INLINE_VALUE,
  latest,
  listsOf,
  shown,
  sizeOf,
  tunings,
  within,
} from '../entries.test-support.ts';
import type { RunFile } from './run.ts';
import { MemoryFiles, writeRun } from './runs.test-support.ts';

beforeAll(prepareHashing);

const { h64Raw: xxh64 } = await xxhash();

const NODE_HEADER = 12;
const SLOT = 16;
const RESTART_INTERVAL = 16;

interface Place {
  offset: number;
  length: number;
  checksum: number;
}

function check(holds: boolean, rule: string): void {
  if (!holds) throw new Error(`The file breaks a rule: ${rule}`);
}

function filterHash(key: ByteString): bigint {
  const times = (a: bigint, b: bigint): bigint => BigInt.asUintN(64, a * b);
  const padded = Buffer.concat([toBytes(key)], Math.ceil(key.length / 32) * 32 || 32);
  let sum = BigInt(key.length);
  for (let at = 0; at < padded.length; at += 8) {
    sum = BigInt.asUintN(64, sum + padded.readBigUInt64LE(at) * 0xc2b2ae3d27d4eb4fn);
    sum = times((sum << 31n) | (sum >> 33n), 0x9e3779b185ebca87n);
  }
  return times(sum ^ (sum >> 32n), 0x165667b19e3779f9n) >> 32n;
}

function filterHas(filter: Buffer, key: ByteString): boolean {
  const hash = filterHash(key);
  const word = filter.readBigUInt64LE(Number((hash * BigInt(filter.length / 8)) >> 32n) * 8);
  const mixed = hash * 0x9e3779b97f4a7c15n;
  return [58n, 52n, 46n, 40n, 34n].every((shift) => (word >> ((mixed >> shift) & 63n)) & 1n);
}

class PlainReader {
  /** The byte ranges that a checksum covers. */
  readonly checked: Place[] = [];
  readonly #file: Buffer;

  constructor(file: Buffer) {
    this.#file = file;
  }

  #read(
    place: Place,
    checksumOf = (bytes: Buffer) => Number(xxh64(bytes, BigInt(place.offset)) & 0xffff_ffffn),
  ): Buffer {
    const bytes = this.#file.subarray(place.offset, place.offset + place.length);
    check(checksumOf(bytes) === place.checksum, 'checksums match');
    this.checked.push(place);
    return bytes;
  }

  /** Reads the entries below a node. The root has depth 0, and a section depth 1. */
  node(place: Place, depth: number): TreeEntry[] {
    const bytes = this.#read(place);
    const [count, filterAt, filterWords] = [0, 4, 8].map((at) => bytes.readUInt32LE(at));
    const bounds = bytes.toString('latin1', NODE_HEADER + count * SLOT, filterAt);
    const slots = Array.from({ length: count }, (_, i) => {
      const [offset, length, checksum, boundAt] = [0, 4, 8, 12].map((at) =>
        bytes.readUInt32LE(NODE_HEADER + i * SLOT + at),
      );
      return { offset, length, checksum, boundAt };
    });
    const children = slots.map((slot) => (depth === 0 ? this.node(slot, 1) : this.#block(slot)));
    for (let i = 1; i < count; i++) {
      const bound = bounds.slice(slots[i - 1].boundAt, slots[i].boundAt);
      const [last, next] = [children[i - 1].at(-1).key, children[i][0].key];
      check(last < bound && next.startsWith(bound), 'a bound parts its children');
      check(last.startsWith(bound.slice(0, -1)), 'a bound is as short as can be');
    }
    const found = children.flat();
    const filter = bytes.subarray(filterAt);
    check(filter.length === filterWords * 8, 'the filter ends the node');
    check(depth === 0 ? filterWords === 0 : found.every(({ key }) => filterHas(filter, key)), 'sections have filters');
    return found;
  }

  #block(place: Place): TreeEntry[] {
    const bytes = this.#read(place);
    const restartCount = bytes.readUInt16LE(bytes.length - 2);
    const end = bytes.length - 2 - restartCount * 2;
    const found: TreeEntry[] = [];
    let at = 0;
    const take = (length: number): Buffer => {
      at += length;
      return bytes.subarray(at - length, at);
    };
    const varint = (): number => {
      const [byte] = take(1);
      return byte < 0x80 ? byte : byte - 0x80 + varint() * 0x80;
    };
    while (at < end) {
      const isRestart = found.length % RESTART_INTERVAL === 0;
      if (isRestart)
        check(bytes.readUInt16LE(end + (found.length / RESTART_INTERVAL) * 2) === at, 'restarts are listed');
      const [shared, rest, length] = [varint(), varint(), varint() - 1];
      const bucket = take(2).readUInt16LE();
      const before = found.at(-1)?.key ?? '';
      const key = before.slice(0, shared) + take(rest).toString('latin1');
      check(isRestart ? shared === 0 : key[shared] !== before[shared], 'a key shares all that it may');
      const value =
        length > LONGEST_INLINE_VALUE ? this.#large(take(8), length) : length < 0 ? undefined : take(length);
      found.push({ key, bucket, value });
    }
    check(at === end && restartCount === Math.ceil(found.length / RESTART_INTERVAL), 'a block has nothing else');
    return found;
  }

  #large(reference: Buffer, length: number): Buffer {
    return this.#read({ offset: reference.readUInt32LE(0), length, checksum: reference.readUInt32LE(4) }, hash32);
  }
}

function decode(bytes: Buffer, { size, rootLength, rootChecksum }: RunFile): TreeEntry[] {
  const reader = new PlainReader(bytes);
  const found = reader.node({ offset: size - rootLength, length: rootLength, checksum: rootChecksum }, 0);
  let end = 0;
  for (const { offset, length } of reader.checked.sort((a, b) => a.offset - b.offset)) {
    check(offset === end, 'every byte is under one checksum');
    end += length;
  }
  check(end === bytes.length, 'the root ends the file');
  return found;
}

test('a plain reader finds in the files what was written, and what their descriptions say', () => {
  const kernel = new Kernel();
  const property = fc.property(listsOf(entries, 200), tunings, (list, tuning) => {
    const target = new MemoryFiles();
    const files = writeRun(kernel, target, list, { tuning }).runs.flatMap((run) => run.files);
    const decoded = files.map((file) => decode(target.files[file.number], file));
    expect(shown(decoded.flat())).toEqual(shown(latest(list)));
    expect(files.map(({ entries, content }) => ({ records: entries, bytes: content }))).toEqual(decoded.map(sizeOf));
    for (const [i, file] of files.entries()) {
      check(within(decoded[i], file).length === file.entries, 'its keys are in its range');
      check(file.lt <= (decoded[i + 1]?.[0].key ?? ALL_KEYS.lt), 'its range ends before the next file');
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
