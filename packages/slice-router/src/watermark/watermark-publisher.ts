import { performance } from 'node:perf_hooks';
import { sleep } from '@slicedb/core';
import { hasCode } from '@slicedb/encoding';
import type { DiskFile, FlushPoint } from '@slicedb/storage';
import type { Host } from '../host/host.ts';
import {
  CLOSED_WATERMARK,
  encodeWatermark,
  IDLE_LEASE_FACTOR,
  REOPEN_MS,
  WATERMARK_BYTES,
  WATERMARK_FILE,
  type Watermark,
} from './watermark.ts';

export type Counted = 'manifests' | 'flushes' | 'compactions';

/**
 * Writes the commit watermark. Replicas, the instances that read the store while this one writes it, learn from the
 * watermark how far the logs are committed.
 */
export class WatermarkPublisher {
  readonly #host: Host;
  readonly #path: string;
  readonly #readLease: number;
  #open: { file: DiskFile; watermark: Watermark; buffer: Buffer } | undefined;
  #counter = 0;
  #idleLeasesEnd = 0;

  constructor(host: Host, readLease: number) {
    this.#host = host;
    this.#path = `${host.name}/${WATERMARK_FILE}`;
    this.#readLease = readLease;
  }

  /**
   * Creates the file. It must be called before this instance changes anything that a replica may be reading. The file
   * gets its full size now, so that a full disk cannot fail a later update.
   */
  async begin({ epoch, group, groupCounts }: FlushPoint): Promise<void> {
    if (this.#open) return;
    const { id: owner, disk, isShared } = this.#host;
    const counts = { manifests: 0, flushes: 0, compactions: 0 };
    const watermark = {
      owner,
      epoch,
      group,
      groupCounts,
      recovered: group,
      ...counts,
      readLease: isShared ? this.#readLease : 0,
    };
    const buffer = Buffer.alloc(WATERMARK_BYTES);
    const file = await this.#create();
    try {
      encodeWatermark(watermark, 0, buffer);
      file.write([buffer], 0);
    } catch (error) {
      try {
        // A partial write may still look like a valid watermark to a replica that has the file open, so truncate it
        // first.
        file.truncate(0);
        disk.remove(this.#path);
      } finally {
        file.close();
      }
      throw error;
    }
    this.#open = { file, watermark, buffer };
    this.#idleLeasesEnd = performance.now() + this.#readLease * IDLE_LEASE_FACTOR;
  }

  async #create(): Promise<DiskFile> {
    const { disk } = this.#host;
    try {
      return disk.open(this.#path, 'create');
    } catch (error) {
      if (!hasCode(error, 'EACCES')) throw error;
      // The file belongs to another user, so replace it. Then wait until replicas have stopped reading the old file.
      disk.remove(this.#path);
      await sleep(2 * REOPEN_MS);
      return disk.open(this.#path, 'create');
    }
  }

  #write(): void {
    const open = this.#open;
    open?.file.write([encodeWatermark(open.watermark, ++this.#counter, open.buffer)], 0);
  }

  /**
   * Publishes a commit group, and then spins until no replica may still rely on an earlier read of the watermark (see
   * `Watermark.readLease`). After that, every new read in any process sees the group.
   */
  published(group: number, groupCounts: number[]): void {
    const watermark = this.#open?.watermark;
    if (!watermark) return;
    watermark.group = group;
    watermark.groupCounts = groupCounts;
    this.#write();
    const leasesEnd = Math.max(performance.now() + watermark.readLease, this.#idleLeasesEnd);
    while (performance.now() < leasesEnd);
  }

  count(what: Counted): void {
    if (this.#open) this.#open.watermark[what]++;
    this.#write();
  }

  /** Removes the file after a clean close. A failed store leaves it behind, as a killed process would. */
  end(isClean: boolean): void {
    const file = this.#open?.file;
    this.#open = undefined;
    try {
      if (!file || !isClean) return;
      // Mark the file as closed first, because a replica that has it open would not notice its removal.
      file.write([CLOSED_WATERMARK], 0);
      this.#host.disk.remove(this.#path);
    } finally {
      file?.close();
    }
  }
}
