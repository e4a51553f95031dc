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

/** A note that is still not whole after so many reads is what a power cut has left. */
const READS_OF_A_TORN_WATERMARK = 64;
/** The start of a list has its epoch, which every writer raises. */
const MANIFEST_HEAD = 256;

/** What a look at the store has found. It is the same object for as long as nothing changes. */
export interface Observation {
  stamp: string;
  /** Unless nobody is writing. */
  watermark: Watermark | undefined;
}

export class WatermarkReader {
  readonly #directory: Directory;
  readonly #buffer = Buffer.alloc(WATERMARK_BYTES);
  /** Kept only while it has a note, as the next writer may make another file. */
  #file: DiskFile | undefined;
  #last: Observation = { stamp: '', watermark: undefined };
  #ignoredStamp: string | undefined;

  constructor(directory: Directory) {
    this.#directory = directory;
  }

  /** After a power cut, a note may be behind the logs or ahead of them. Any later one has been written since. */
  async ignoreIfDead(): Promise<void> {
    const owner = this.look().watermark?.owner;
    if (owner === undefined || (await this.#directory.isAlive(owner))) return;
    const { stamp, watermark } = this.look();
    if (watermark?.owner === owner) this.#ignoredStamp = stamp;
    this.#last = { stamp: '', watermark: undefined };
  }

  look(): Observation {
    for (let read = 0; read < READS_OF_A_TORN_WATERMARK; read++) {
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
    // A writer may have come and gone since the last look.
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

  /** The next look opens the file again. */
  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }
}
