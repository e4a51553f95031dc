import {
  ALL_KEYS,
  type ByteString,
  DELETED,
  ENTRY_HEADER,
  Field as Entry,
  type KeyRange,
  type LineSet,
  PackedBytes,
  PackedEntry,
  type StoredEntry,
  type TreeEntry,
  toBytes,
  viewOf,
} from '@slicedb/encoding';
import type { Builder } from './builder.ts';
import type { Address } from './exports.ts';
import type { Kernel } from './kernel.ts';
import type { Memtable } from './memtable.ts';
import { LONGEST_INLINE_VALUE, type Stack } from './stack.ts';

/** What passes besides live entries: only deletions of stored keys, all deletions, or hidden entries too. */
export const Keep = { live: 0, deletions: 1, all: 2 } as const;
export type Keep = (typeof Keep)[keyof typeof Keep];

const OUTCOMES = ['paused', 'file is full', 'ended'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** Which groups of entries to set aside. See assembly/sorting/sieve.ts. */
export interface PrefilterOptions {
  byTuple: boolean;
  takesAll: boolean;
  takesClashes: boolean;
  parents: Stack[];
}

/** The layout of `Merge` in assembly/transfer.ts. */
const Field = {
  records: 0,
  bytes: 8,
  read: 16,
  passed: 20,
  foreign: 24,
  iterator: 28,
  keep: 32,
  beneath: 36,
  prefilter: 40,
  owners: 44,
  slice: 48,
  builder: 52,
  fileBytes: 56,
  batch: 60,
  shared: 64,
  end: 68,
} as const;

/** A database's tree as a view at `seq` has it. */
export interface Records {
  seq: number;
  /** Two at most, the newer first. */
  memtables: (Memtable | undefined)[];
  /** By slice. */
  stacks: readonly Stack[];
  /** The kernel's copy of the slice of each bucket. */
  owners: Address;
}

/** The layout of `Records` in assembly/follow.ts. */
const RecordsField = { newer: 8, older: 12, owners: 16, stacks: 20 } as const;

const LARGE_REFERENCE = 16;
const UNLIMITED = 2 ** 31 - 1;

function unexpectedDeletion(): never {
  throw new Error('A deletion has passed where none can');
}

/** Merges runs and unsorted entries, step by step, into run files or batches. */
export class Merge {
  /** Over all steps: how the entries change the number and size of the live ones, and how many were looked at. */
  records = 0;
  bytes = 0;
  read = 0;
  passed = 0;
  /** Live entries that were left out as another slice's. */
  foreign = 0;
  readonly #kernel: Kernel;
  readonly #address: Address;
  readonly #iterator: Address;
  #builder: Builder | undefined;
  /** A step that throws leaves the cursors in the middle of a move. */
  #state: 'ready' | 'moving' | 'ended' = 'ready';

  constructor(kernel: Kernel, { gte, lt }: KeyRange = ALL_KEYS, reverse = false) {
    this.#kernel = kernel;
    this.#iterator = kernel.exports.newMergeIterator(kernel.lend(gte, lt), gte.length, lt.length, reverse);
    this.#address = kernel.exports.allocate(Field.end) >>> 0;
    for (let field = 0; field < Field.end; field += 4) this.#set(field, 0);
    this.#set(Field.iterator, this.#iterator);
    this.#set(Field.shared, UNLIMITED);
  }

  #get(field: number): number {
    return this.#kernel.word(this.#address + field);
  }

  #set(field: number, value: number): void {
    this.#kernel.setWord(this.#address + field, value);
  }

  /** Sources come before the first step. With `readAhead`, blocks are read so many bytes at a time, past the cache. */
  addStack(stack: Stack, readAhead = 0, areSpills = false): void {
    this.#kernel.exports.addStackSource(this.#iterator, stack.address, readAhead, areSpills);
  }

  /** Adds what a view at `seq` has of a memtable. It hides the sources that come after it. */
  addMemtable(table: Memtable, seq: number): void {
    this.#kernel.exports.addMemtableSource(this.#iterator, table.address, seq);
  }

  /** Adds the entries that `listEntries` has put in a list. They must stay where they are. */
  addList(list: Address): void {
    this.#kernel.exports.addListSource(this.#iterator, list);
  }

  addPartitions(partitions: Address): void {
    this.#kernel.exports.addPartitionsSource(this.#iterator, partitions);
  }

  skip({ bits }: LineSet): void {
    this.#kernel.append(this.#kernel.exports.skippedLines(this.#iterator), bits);
  }

  keep(kept: Keep): void {
    this.#set(Field.keep, kept);
  }

  /** Names the stored entries that these will replace. */
  layOver(stack: Stack | undefined): void {
    this.#set(Field.beneath, stack?.address ?? 0);
  }

  onlySlice(owners: Uint8Array, slice: number): void {
    this.#set(Field.owners, this.#kernel.allocateFor(owners));
    this.#set(Field.slice, slice);
  }

  setPrefilter({ byTuple, takesAll, takesClashes, parents }: PrefilterOptions): void {
    const { exports } = this.#kernel;
    const prefilter = exports.newPrefilter(byTuple, takesAll, takesClashes);
    for (const parent of parents) exports.addParent(prefilter, parent.address);
    this.#set(Field.prefilter, prefilter);
  }

  /** If another transfer has written to the builder, the last two arguments are its `lastKey` and `sharedWithPassed`. */
  writeTo(builder: Builder, fileBytes: number, lastKey: ByteString, shared: number): void {
    this.#set(Field.shared, shared);
    this.#builder = builder;
    this.#set(Field.builder, builder.address);
    this.#set(Field.fileBytes, fileBytes);
    this.#kernel.append(this.#kernel.word(this.#iterator), toBytes(lastKey));
  }

  /** Keeps the entries that pass for `takeEntries`. */
  collect(): void {
    this.#set(Field.batch, this.#kernel.exports.newBytes());
  }

  step(mostRead = UNLIMITED, mostBytes = UNLIMITED, mostPassed = UNLIMITED): Outcome {
    const kernel = this.#kernel;
    if (this.#state === 'ended') return 'ended';
    if (this.#state === 'moving') throw new Error('A merge cannot go on after a failed step.');
    this.#state = 'moving';
    if (this.#builder) kernel.output = this.#builder.output;
    const outcome = kernel.exports.stepMerge(this.#address, mostRead, mostPassed, mostBytes);
    this.records += kernel.bytes.readDoubleLE(this.#address + Field.records);
    this.bytes += kernel.bytes.readDoubleLE(this.#address + Field.bytes);
    this.read += this.#get(Field.read);
    this.passed += this.#get(Field.passed);
    this.foreign += this.#get(Field.foreign);
    this.#state = OUTCOMES[outcome] === 'ended' ? 'ended' : 'ready';
    return OUTCOMES[outcome];
  }

  /** The last key that was read, whether it passed or not. */
  get lastKey(): ByteString {
    return this.#kernel.contents(this.#kernel.word(this.#iterator)).toString('latin1');
  }

  /** How much of `lastKey` the last key that passed has too. */
  get sharedWithPassed(): number {
    return this.#get(Field.shared);
  }

  #take(bytes: Address): Buffer {
    const copy = this.#kernel.copyOut(this.#kernel.word(bytes), this.#kernel.lengthOf(bytes));
    this.#kernel.clear(bytes);
    return copy;
  }

  /** An entry batch, with empty values, of what the sieve has set aside since the last call. */
  takeCandidates(): Buffer {
    const prefilter = this.#get(Field.prefilter);
    return prefilter === 0 ? Buffer.alloc(0) : this.#take(this.#kernel.word(prefilter));
  }

  /** A deletion among them has no value. */
  takeEntries(): TreeEntry[] {
    return this.#takeAs((page, keyAt, keyEnd, bucket) => ({
      key: page.latin1(keyAt, keyEnd),
      bucket,
      value: undefined,
    }));
  }

  /** For a transfer that keeps no deletions. */
  takeLive(): StoredEntry[] {
    return this.#takeAs(unexpectedDeletion);
  }

  /** Like `takeLive`, for an index. Most entries come with their record. */
  takeFollowed({ seq, memtables, stacks, owners }: Records): StoredEntry[] {
    const kernel = this.#kernel;
    const { exports } = kernel;
    const [records, values] = [exports.allocate(RecordsField.stacks + stacks.length * 4) >>> 0, exports.newBytes()];
    try {
      kernel.bytes.writeDoubleLE(seq, records);
      kernel.setWord(records + RecordsField.newer, memtables[0]?.address ?? 0);
      kernel.setWord(records + RecordsField.older, memtables[1]?.address ?? 0);
      kernel.setWord(records + RecordsField.owners, owners);
      for (let i = 0; i < stacks.length; i++) kernel.setWord(records + RecordsField.stacks + i * 4, stacks[i].address);
      exports.followEntries(this.#get(Field.batch), records, values);
      const [entries, found] = [this.takeLive(), this.#takeAs(() => undefined, values)];
      for (let i = 0; i < found.length; i++) entries[i].record = found[i];
      return entries;
    } finally {
      exports.freeBytes(values);
      exports.release(records);
    }
  }

  #takeAs<T>(
    deletion: (page: PackedBytes, keyAt: number, keyEnd: number, bucket: number) => T,
    batch = this.#get(Field.batch),
  ): (StoredEntry | T)[] {
    const bytes = this.#take(batch);
    const view = viewOf(bytes);
    const page = new PackedBytes(bytes, view);
    const entries: (StoredEntry | T)[] = [];
    for (let at = 0, end = page.bytes.length; at < end; ) {
      const keyAt = at + ENTRY_HEADER;
      const keyEnd = keyAt + view.getUint32(at + Entry.keyLength, true);
      const bucket = view.getUint16(at + Entry.bucket, true);
      const length = view.getInt32(at + Entry.valueLength, true);
      at = keyEnd + (length > LONGEST_INLINE_VALUE ? LARGE_REFERENCE : Math.max(length, 0));
      if (length === DELETED) entries.push(deletion(page, keyAt, keyEnd, bucket));
      else if (length <= LONGEST_INLINE_VALUE) entries.push(new PackedEntry(page, keyAt, keyEnd, at, bucket));
      else entries.push({ key: page.latin1(keyAt, keyEnd), bucket, value: this.#largeValue(view, keyEnd, length) });
    }
    return entries;
  }

  #largeValue(batch: DataView, at: number, length: number): Buffer {
    const [folder, file, offset, checksum] = [0, 4, 8, 12].map((field) => batch.getUint32(at + field, true));
    const value = this.#kernel.largeValue({ folder, file, offset, checksum }, length);
    return folder === 0 ? Buffer.from(value) : value;
  }

  /** The stacks and the builder stay their owners'. */
  free(): void {
    const { exports } = this.#kernel;
    const [prefilter, batch] = [this.#get(Field.prefilter), this.#get(Field.batch)];
    if (prefilter !== 0) exports.freePrefilter(prefilter);
    if (batch !== 0) exports.freeBytes(batch);
    exports.release(this.#get(Field.owners));
    exports.freeMergeIterator(this.#iterator);
    exports.release(this.#address);
  }
}
