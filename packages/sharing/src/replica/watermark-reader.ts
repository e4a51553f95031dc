import { hasCode } from '@slicedb/encoding';
import {
  type Directory,
  decodeWatermark,
  isClosedWatermark,
  sliceFolder,
  stampOf,
  WATERMARK_BYTES,
  WATERMARK_FILE,
  type Watermark,
} from '@slicedb/slice-router';
import { type DiskFile, SLICE_MANIFEST_FILE } from '@slicedb/storage';

/**
 * A read can see a torn watermark while the writer is rewriting it. If this many reads in a row are torn, a power cut
 * must have left the file that way, and the store is taken to have no writer.
 */
const MAX_TORN_READS = 64;
/** The number of bytes of a slice manifest that are compared to detect a new writer. They include the epoch. */
const MANIFEST_HEAD = 256;

/** The result of reading the watermark. The same object is returned for as long as nothing changes. */
export interface Observation {
  stamp: string;
  /** Undefined if nobody is writing the store. */
  watermark: Watermark | undefined;
}

export class WatermarkReader {
  readonly #directory: Directory;
  readonly #buffer = Buffer.alloc(WATERMARK_BYTES);
  /** The file stays open only while it holds a valid watermark, because the next writer may create a new file. */
  #file: DiskFile | undefined;
  #last: Observation = { stamp: '', watermark: undefined };
  #ignoredStamp: string | undefined;

  constructor(directory: Directory) {
    this.#directory = directory;
  }

  /**
   * Ignores the current watermark if its writer is dead. The file is never synced, so after a power cut it may be
   * behind or ahead of the logs. Any later watermark comes from a live writer, and is trusted.
   */
  async ignoreIfDead(): Promise<void> {
    const owner = this.read().watermark?.owner;
    if (owner === undefined || (await this.#directory.isAlive(owner))) return;
    const { stamp, watermark } = this.read();
    if (watermark?.owner === owner) this.#ignoredStamp = stamp;
    this.#last = { stamp: '', watermark: undefined };
  }

  read(): Observation {
    for (let attempt = 0; attempt < MAX_TORN_READS; attempt++) {
      this.#file ??= this.#openIfThere(`${this.#directory.name}/${WATERMARK_FILE}`);
      const bytes = this.#buffer.subarray(0, this.#file?.read(this.#buffer, 0) ?? 0);
      if (isClosedWatermark(bytes)) break;
      const stamp = stampOf(bytes);
      if (stamp === this.#last.stamp) return this.#last;
      if (stamp === this.#ignoredStamp) break;
      const watermark = decodeWatermark(bytes);
      if (!watermark) continue;
      this.#last = { stamp, watermark };
      return this.#last;
    }
    this.close();
    // A writer may have opened and closed the store since the last read. Slice 0's manifest would show that.
    const stamp = this.#headOfFirstSliceManifest();
    if (stamp !== this.#last.stamp) this.#last = { stamp, watermark: undefined };
    return this.#last;
  }

  #openIfThere(path: string): DiskFile | undefined {
    const { disk } = this.#directory;
    try {
      return disk.sizeOf(path) === undefined ? undefined : disk.open(path, 'read');
    } catch (error) {
      if (hasCode(error, 'DB_VERIFY_BAD')) return undefined;
      throw error;
    }
  }

  #headOfFirstSliceManifest(): string {
    const file = this.#openIfThere(`${sliceFolder(this.#directory, 0)}/${SLICE_MANIFEST_FILE}`);
    try {
      return `list ${this.#buffer.toString('latin1', 0, file?.read(this.#buffer.subarray(0, MANIFEST_HEAD), 0) ?? 0)}`;
    } finally {
      file?.close();
    }
  }

  /** Closes the file. The next `read` opens it again. */
  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }
}
