// The loop behind scans, flushes, loads, external sorts, compactions and copies. It reads entries from a
// `MergeIterator`, filters them, and passes the rest to a run builder or a batch.
import { Bytes } from '../bytes';
import { appendEntry } from '../entry';
import { Builder } from '../runs/builder';
import { found, Stack } from '../runs/stack';
import { MergeIterator } from './iterator';
import { Prefilter } from './prefilter';

/** Live entries always pass the filter. This says which other entries pass too. */
enum Keep {
  /** The tombstones of keys that are live in the stored runs (`Merge.beneath`). */
  Live,
  /** All tombstones. */
  Deletions,
  /** All tombstones, and shadowed entries too. */
  All,
}

enum Outcome {
  Paused,
  FileIsFull,
  Ended,
}

/**
 * The settings of a merge, and the results of its last step. JavaScript allocates it and accesses its fields by offset
 * (`Field` in ../../src/merge.ts). Each step first zeroes the fields before `iterator`.
 */
@unmanaged
export class Merge {
  /**
   * How the step's output changes the number and total size of live entries, when it is applied on top of `beneath`.
   */
  records: f64;
  bytes: f64;
  read: u32;
  passed: u32;
  /** The number of live entries that were dropped because they belong to another slice. */
  foreign: u32;

  iterator: MergeIterator;
  keep: Keep;
  /** The stored runs that the output will be applied on top of, if any. */
  beneath: Stack | null;
  prefilter: Prefilter | null;
  /**
   * The address of a table of the slice that owns each bucket, or 0. If it is set, only the live entries of `slice`
   * pass.
   */
  owners: usize;
  slice: u32;
  builder: Builder | null;
  /** A step ends once the builder's file has reached this size. */
  fileBytes: u32;
  batch: Bytes | null;
  /** The length of the prefix that the current key shares with the last key that went to the builder. */
  shared: u32;

  /** Returns whether the iterator's current entry passes the filter. It also updates the totals and the prefilter. */
  @inline
  admits(): bool {
    const iterator = this.iterator;
    const entry = iterator.current;
    const beneath = this.beneath;
    const isStored = beneath !== null && !iterator.repeated && beneath.has(entry.key, entry.keyLength);
    if (isStored) {
      this.records -= 1;
      this.bytes -= f64(entry.keyLength + found.valueLength);
    }
    const prefilter = this.prefilter;
    if (prefilter) prefilter.examine(iterator, beneath, isStored);
    if (iterator.repeated) return this.keep === Keep.All;
    if (!entry.isLive) return isStored || this.keep !== Keep.Live;
    if (this.owners !== 0 && u32(load<u8>(this.owners + entry.bucket)) !== this.slice) {
      this.foreign++;
      return false;
    }
    this.records += 1;
    this.bytes += f64(entry.keyLength + entry.valueLength);
    return true;
  }
}

/**
 * Runs one step of a merge. The step ends at any of the three limits, when the builder's file is full, or at the end of
 * the input. `maxBytes` limits the bytes of keys and values read.
 */
export function stepMerge(merge: Merge, maxRead: u32, maxPassed: u32, maxBytes: u32): Outcome {
  const iterator = merge.iterator;
  const builder = merge.builder;
  const batch = merge.batch;
  let outcome = Outcome.Paused;
  memory.fill(changetype<usize>(merge), 0, offsetof<Merge>('iterator'));
  iterator.read = 0;
  for (let bytes: u32 = 0; iterator.read < maxRead && merge.passed < maxPassed && bytes < maxBytes; ) {
    if (!iterator.next()) {
      outcome = Outcome.Ended;
      break;
    }
    const entry = iterator.current;
    bytes += entry.keyLength + max(entry.valueLength, 0);
    merge.shared = min(merge.shared, iterator.shared);
    if (!merge.admits()) continue;
    merge.passed++;
    if (batch) appendEntry(batch, entry);
    if (!builder) continue;
    builder.add(entry, merge.shared);
    merge.shared = u32.MAX_VALUE;
    if (builder.size >= merge.fileBytes) {
      outcome = Outcome.FileIsFull;
      break;
    }
  }
  merge.read = iterator.read;
  return outcome;
}
