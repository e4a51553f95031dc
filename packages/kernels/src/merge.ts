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

/**
 * Which entries a merge outputs in addition to live ones:
 * - `live`: only the tombstones of keys that are live in the stack passed to `setBaseRuns`;
 * - `deletions`: all tombstones;
 * - `all`: all tombstones, and shadowed entries too.
 */
export const Keep = { live: 0, deletions: 1, all: 2 } as const;
export type Keep = (typeof Keep)[keyof typeof Keep];

const OUTCOMES = ['paused', 'file is full', 'ended'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** Which groups of entries the constraint prefilter selects as candidates. See assembly/merge/prefilter.ts. */
export interface PrefilterOptions {
  byTuple: boolean;
  takesAll: boolean;
  takesClashes: boolean;
  parents: Stack[];
}

/** The offsets of the fields of `Merge` in assembly/merge/merge.ts. `end` is its size. */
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

/** A snapshot of a database's tree at sequence number `seq`, in which the records of index entries are looked up. */
export interface Records {
  seq: number;
  /** At most two memtables, the newer one first. */
  memtables: (Memtable | undefined)[];
  /** The runs of each slice. */
  stacks: readonly Stack[];
  /** The address of the kernel's copy of the table that maps each bucket to its slice. */
  owners: Address;
}

/** The offsets of the fields of `Records` in assembly/follow.ts. */
const RecordsField = { newer: 8, older: 12, owners: 16, stacks: 20 } as const;

/** The size of the reference that replaces a large value in a merge's output batch. */
const LARGE_REFERENCE = 16;
const UNLIMITED = 2 ** 31 - 1;

function unexpectedDeletion(): never {
  throw new Error('A deletion has passed where none can');
}

/**
 * Merges runs, memtables and unsorted entries into run files or batches. Add the sources and choose the output first,
 * then call `step` until it returns 'ended', and finally call `free`.
 */
export class Merge {
  /** How the output changes the number of live entries. This and the counts below are totals over all steps. */
  records = 0;
  /** The change in the total length of live keys and values that the output makes. */
  bytes = 0;
  /** The number of entries read from the sources. */
  read = 0;
  /** The number of entries that passed the filter, and were output. */
  passed = 0;
  /** The number of live entries that were dropped because they belong to another slice. */
  foreign = 0;
  readonly #kernel: Kernel;
  readonly #address: Address;
  readonly #iterator: Address;
  #builder: Builder | undefined;
  /** The state stays 'moving' if a step throws. The cursors are then in the middle of a move, and cannot continue. */
  #state: 'ready' | 'moving' | 'ended' = 'ready';

  constructor(kernel: Kernel, { gte, lt }: KeyRange = ALL_KEYS, reverse = false) {
    this.#kernel = kernel;
    this.#iterator = kernel.exports.newMergeIterator(kernel.toScratch(gte, lt), gte.length, lt.length, reverse);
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

  /**
   * Adds a stack's runs as sources. With `readAhead`, files are read that many bytes at a time, bypassing the cache.
   * Set `areSpills` if the runs are the temporary runs of an external sort.
   */
  addStack(stack: Stack, readAhead = 0, areSpills = false): void {
    this.#kernel.exports.addStackSource(this.#iterator, stack.address, readAhead, areSpills);
  }

  /**
   * Adds a memtable as a snapshot at `seq` sees it. Its entries shadow those of the sources that are added after it.
   */
  addMemtable(table: Memtable, seq: number): void {
    this.#kernel.exports.addMemtableSource(this.#iterator, table.address, seq);
  }

  /** Adds the entries that `listEntries` has put in a list. Their memory must stay allocated while the merge runs. */
  addList(list: Address): void {
    this.#kernel.exports.addListSource(this.#iterator, list);
  }

  addPartitions(partitions: Address): void {
    this.#kernel.exports.addPartitionsSource(this.#iterator, partitions);
  }

  /** Skips the entries that come from these lines of a load's input. */
  skip({ bits }: LineSet): void {
    this.#kernel.append(this.#kernel.exports.skippedLines(this.#iterator), bits);
  }

  keep(kept: Keep): void {
    this.#set(Field.keep, kept);
  }

  /**
   * Sets the stored runs that the output will be applied on top of. Each key is looked up there, to keep `records` and
   * `bytes` exact and to decide which tombstones are needed.
   */
  setBaseRuns(stack: Stack | undefined): void {
    this.#set(Field.beneath, stack?.address ?? 0);
  }

  /** Drops the live entries of other slices. `owners` maps each bucket to its slice. */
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

  /**
   * Sends the output to a builder, and ends a step when the file reaches `fileBytes`. If an earlier merge has written
   * to the builder, `lastKey` and `shared` must be that merge's `lastKey` and `sharedWithPassed`.
   */
  writeTo(builder: Builder, fileBytes: number, lastKey: ByteString, shared: number): void {
    this.#set(Field.shared, shared);
    this.#builder = builder;
    this.#set(Field.builder, builder.address);
    this.#set(Field.fileBytes, fileBytes);
    this.#kernel.append(this.#kernel.word(this.#iterator), toBytes(lastKey));
  }

  /** Collects the output in a batch, to be read with `takeEntries`, `takeLive` or `takeWithRecords`. */
  collect(): void {
    this.#set(Field.batch, this.#kernel.exports.newBytes());
  }

  /**
   * Runs until it has read `maxRead` entries or `maxBytes` bytes, or output `maxPassed` entries. It also stops when
   * the builder's file is full, and at the end of the sources.
   */
  step(maxRead = UNLIMITED, maxBytes = UNLIMITED, maxPassed = UNLIMITED): Outcome {
    const kernel = this.#kernel;
    if (this.#state === 'ended') return 'ended';
    if (this.#state === 'moving') throw new Error('A merge cannot go on after a failed step.');
    this.#state = 'moving';
    if (this.#builder) kernel.output = this.#builder.output;
    const outcome = kernel.exports.stepMerge(this.#address, maxRead, maxPassed, maxBytes);
    this.records += kernel.bytes.readDoubleLE(this.#address + Field.records);
    this.bytes += kernel.bytes.readDoubleLE(this.#address + Field.bytes);
    this.read += this.#get(Field.read);
    this.passed += this.#get(Field.passed);
    this.foreign += this.#get(Field.foreign);
    this.#state = OUTCOMES[outcome] === 'ended' ? 'ended' : 'ready';
    return OUTCOMES[outcome];
  }

  /** The last key that was read, whether or not it was output. */
  get lastKey(): ByteString {
    return this.#kernel.contents(this.#kernel.word(this.#iterator)).toString('latin1');
  }

  /** The length of the prefix that `lastKey` shares with the last key that went to the builder. */
  get sharedWithPassed(): number {
    return this.#get(Field.shared);
  }

  #take(bytes: Address): Buffer {
    const copy = this.#kernel.copyOut(this.#kernel.word(bytes), this.#kernel.lengthOf(bytes));
    this.#kernel.clear(bytes);
    return copy;
  }

  /**
   * Returns the candidates that the prefilter has selected since the last call, as an entry batch with empty values.
   */
  takeCandidates(): Buffer {
    const prefilter = this.#get(Field.prefilter);
    return prefilter === 0 ? Buffer.alloc(0) : this.#take(this.#kernel.word(prefilter));
  }

  /** Returns the entries collected since they were last taken. A tombstone's value is undefined. */
  takeEntries(): TreeEntry[] {
    return this.#takeAs((page, keyAt, keyEnd, bucket) => ({
      key: page.latin1(keyAt, keyEnd),
      bucket,
      value: undefined,
    }));
  }

  /**
   * Returns the entries collected since they were last taken. It throws on a tombstone, so the merge must keep none.
   */
  takeLive(): StoredEntry[] {
    return this.#takeAs(unexpectedDeletion);
  }

  /**
   * Returns the collected entries of an index, with each entry's `record` set where the kernel could look it up. The
   * caller must look up the others: missing records, large ones, and those past the first MiB or so.
   */
  takeWithRecords({ seq, memtables, stacks, owners }: Records): StoredEntry[] {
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

  /** Frees the merge. Its sources and its builder belong to the caller, and are not freed. */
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
