import { type FileSource, newSourceId } from '@slicedb/kernels';
import type { DiskFile } from '../disk/disk.ts';
import type { FileTarget } from '../runs/run-writer.ts';

/** One temporary file that holds a sort's spilled runs and partition chunks, end to end. It is never synced. */
export class SpillFile implements FileSource, FileTarget {
  readonly id = newSourceId();
  readonly #file: DiskFile;
  /**
   * Each run or chunk counts as a numbered file. These are their start offsets, including that of the one being
   * written.
   */
  readonly #starts = [0];
  #size = 0;

  constructor(file: DiskFile) {
    this.#file = file;
  }

  append(bytes: Uint8Array): void {
    this.#file.write([bytes], this.#size);
    this.#size += bytes.length;
  }

  endFile(): { number: number; size: number } {
    const number = this.#starts.push(this.#size) - 2;
    return { number, size: this.#size - this.#starts[number] };
  }

  /**
   * Appends a partition's chunk, and returns its file number. The chunk is written at a multiple of its own size,
   * because aligned writes are fastest.
   */
  addChunk(bytes: Uint8Array): number {
    const over = this.#size % bytes.length;
    if (over > 0) {
      this.append(new Uint8Array(bytes.length - over));
      this.endFile();
    }
    this.append(bytes);
    return this.endFile().number;
  }

  read(file: number, target: Uint8Array, offset: number): number {
    return this.#file.read(target, this.#starts[file] + offset);
  }

  damaged(_file: number, finding: string): Error {
    return new Error(`A temporary file is not as it was written: ${finding}`);
  }

  close(): void {
    this.#file.close();
  }
}
