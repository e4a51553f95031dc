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

/** Writes the note, by which other openings follow this one. */
export class WatermarkPublisher {
  readonly #host: Host;
  readonly #path: string;
  readonly #readLease: number;
  #open: { file: DiskFile; watermark: Watermark; buffer: Buffer } | undefined;
  #counter = 0;
  #silentUntil = 0;

  constructor(host: Host, readLease: number) {
    this.#host = host;
    this.#path = `${host.name}/${WATERMARK_FILE}`;
    this.#readLease = readLease;
  }

  /** Comes before the opening changes anything that a reader may be reading. It takes all the room that it will need. */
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
        // The part that was written may be a whole note, and a reader that has the file open would stay with it.
        file.truncate(0);
        disk.remove(this.#path);
      } finally {
        file.close();
      }
      throw error;
    }
    this.#open = { file, watermark, buffer };
    this.#silentUntil = performance.now() + this.#readLease * IDLE_LEASE_FACTOR;
  }

  async #create(): Promise<DiskFile> {
    const { disk } = this.#host;
    try {
      return disk.open(this.#path, 'create');
    } catch (error) {
      if (!hasCode(error, 'EACCES')) throw error;
      // Another user has left it. Followers may have that file open for a while yet.
      disk.remove(this.#path);
      await sleep(2 * REOPEN_MS);
      return disk.open(this.#path, 'create');
    }
  }

  #write(): void {
    const open = this.#open;
    open?.file.write([encodeWatermark(open.watermark, ++this.#counter, open.buffer)], 0);
  }

  /** When it returns, every read that begins shows the round. */
  published(group: number, groupCounts: number[]): void {
    const watermark = this.#open?.watermark;
    if (!watermark) return;
    watermark.group = group;
    watermark.groupCounts = groupCounts;
    this.#write();
    const leasesEnd = Math.max(performance.now() + watermark.readLease, this.#silentUntil);
    while (performance.now() < leasesEnd);
  }

  count(what: Counted): void {
    if (this.#open) this.#open.watermark[what]++;
    this.#write();
  }

  /** A store that has failed leaves its note, as a killed one does. */
  end(isClean: boolean): void {
    const file = this.#open?.file;
    this.#open = undefined;
    try {
      if (!file || !isClean) return;
      // A reader that has the file open would not notice that it is gone.
      file.write([CLOSED_WATERMARK], 0);
      this.#host.disk.remove(this.#path);
    } catch {
      // The note that stays is true, until the next writer replaces it.
    } finally {
      file?.close();
    }
  }
}
