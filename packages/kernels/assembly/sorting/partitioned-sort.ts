import { allocate, Bytes } from '../bytes';
import { BatchEntry, SourceKind } from '../entry';
import { PARTITIONS, Partitions } from './partitions';
import { newSort, Sort } from './sort';

const SAMPLES_PER_PARTITION: u32 = 64;

/** A merge source that reads back and sorts one partition at a time. It does not own the partitions, or free them. */
@unmanaged
export class PartitionedSort extends Sort {
  partitions: Partitions = changetype<Partitions>(0);
  nextIndex: u32 = 0;
  /** The address of a buffer that is large enough for the entries of any one partition. */
  entries: usize = 0;

  private enterNext(): void {
    const partitions = this.partitions;
    while (this.nextIndex < PARTITIONS && partitions.at(this.nextIndex).entries === 0) this.nextIndex++;
    if (this.nextIndex === PARTITIONS) return;
    const partition = partitions.at(this.nextIndex);
    partitions.read(partition, this.entries);
    this.beginBatch(this.entries, partition.entries, partitions.depthOf(this.nextIndex++));
  }

  @inline
  advanceAcrossPartitions(): void {
    if (this.at === this.itemsEnd) this.enterNext();
    this.advance();
  }

  release(): void {
    heap.free(this.entries);
    this.free();
  }
}

export function newPartitionedSort(partitions: Partitions): PartitionedSort {
  const sort = new PartitionedSort();
  sort.kind = SourceKind.Partitions;
  sort.partitions = partitions;
  sort.entries = allocate(partitions.largest(false));
  sort.makeRoom(partitions.largest(true));
  return sort;
}

/**
 * Creates partitions whose key ranges divide a sample of the entries in `list` evenly. The list must not be empty. The
 * partitions write their entries to the temporary file `tempFileId`, in chunks of `chunkBytes`. Each partition holds at
 * most `maxBytes`.
 */
export function newPartitions(list: Bytes, tempFileId: u32, chunkBytes: u32, maxBytes: u32): Partitions {
  const samples = PARTITIONS * SAMPLES_PER_PARTITION;
  const chosen = new Bytes(samples * 4);
  for (let i: u32 = 0; i < samples; i++) {
    chosen.push(load<u32>(list.start + usize((u64(list.length / 4) * i) / samples) * 4));
  }
  const sort = newSort(chosen);
  chosen.length = 0;
  for (let i: u32 = 0; i < samples; i++) {
    const entry: BatchEntry = sort.take();
    if (i > 0 && i % SAMPLES_PER_PARTITION === 0) chosen.push(changetype<u32>(entry));
  }
  const partitions = new Partitions(tempFileId, chunkBytes, maxBytes);
  partitions.divideAt(chosen);
  sort.free();
  chosen.free();
  return partitions;
}
