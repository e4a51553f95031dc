// The one loop behind scans, checkpoints, loads, spills, compactions and copies: it takes the entries of a merge, leaves
// out those that do not count, and hands the rest to a run builder or a batch.
import { Bytes } from '../bytes';
import { appendEntry } from '../entry';
import { Builder } from '../runs/builder';
import { found, Stack } from '../runs/stack';
import { MergeIterator } from './iterator';
import { Prefilter } from './prefilter';

/** What passes besides live entries. */
enum Keep {
  /** Only deletions of keys that `beneath` has. */
  Live,
  Deletions,
  /** Hidden entries too. */
  All,
}

enum Outcome {
  Paused,
  FileIsFull,
  Ended,
}

/** JavaScript fills this in, and reads the results of each step from it. */
@unmanaged
export class Merge {
  /** How the step changes the number and size of live entries, were it laid over `beneath`. */
  records: f64;
  bytes: f64;
  read: u32;
  passed: u32;
  /** Live entries that were left out as another slice's. */
  foreign: u32;

  iterator: MergeIterator;
  keep: Keep;
  beneath: Stack | null;
  prefilter: Prefilter | null;
  /** If not 0, the slice of each bucket. Only those of `slice` pass. */
  owners: usize;
  slice: u32;
  builder: Builder | null;
  fileBytes: u32;
  batch: Bytes | null;
  /** How much the current key shares with the last one that passed. */
  shared: u32;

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
    if (prefilter) prefilter.see(iterator, beneath, isStored);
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

/** Runs until it has read or passed so many entries, or read so many bytes. */
export function stepMerge(merge: Merge, mostRead: u32, mostPassed: u32, mostBytes: u32): Outcome {
  const iterator = merge.iterator;
  const builder = merge.builder;
  const batch = merge.batch;
  let outcome = Outcome.Paused;
  memory.fill(changetype<usize>(merge), 0, offsetof<Merge>('iterator'));
  iterator.read = 0;
  for (let bytes: u32 = 0; iterator.read < mostRead && merge.passed < mostPassed && bytes < mostBytes; ) {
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
