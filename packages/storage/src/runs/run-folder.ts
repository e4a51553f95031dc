import { type FileSource, newSourceId } from '@slicedb/kernels';
import { damaged } from '../disk/failures.ts';
import type { Run } from './run.ts';
import type { ThreadCache } from './thread-cache.ts';

const RUN_FILE = /^\d+\.run$/;

/**
 * Reads the run files of one slice. Each RunFolder has its own id in the block cache, so two never share cached blocks.
 */
export class RunFolder implements FileSource {
  readonly id = newSourceId();
  readonly cache: ThreadCache;
  readonly path: string;

  constructor(cache: ThreadCache, path: string) {
    this.cache = cache;
    this.path = path;
  }

  pathOf(file: number): string {
    return `${this.path}/${file}.run`;
  }

  /** Returns the number of the run file at this path, or undefined if the path is not that of one in this folder. */
  numberOf(path: string): number | undefined {
    const number = Number.parseInt(path.slice(this.path.length + 1), 10);
    return path === this.pathOf(number) ? number : undefined;
  }

  read(file: number, target: Uint8Array, offset: number): number {
    return this.cache.file(this.pathOf(file)).read(target, offset);
  }

  damaged(file: number, finding: string): Error {
    return damaged(this.pathOf(file), finding);
  }

  /** Returns the numbers of the run files in the folder. */
  list(): number[] {
    const names = this.cache.disk.list(this.path).filter((name) => RUN_FILE.test(name));
    return names.map((name) => Number.parseInt(name, 10));
  }

  protected sizeOf(file: number): number | undefined {
    return this.cache.disk.sizeOf(this.pathOf(file));
  }

  /** Returns a source for the same files with a new cache id, so that its reads go to the disk. */
  uncached(): FileSource {
    return { id: newSourceId(), read: this.read.bind(this), damaged: this.damaged.bind(this) };
  }

  checkSizes(runs: readonly Run[]): void {
    for (const { number, size } of runs.flatMap(({ files }) => files)) {
      const found = this.sizeOf(number);
      if (found === undefined) throw this.damaged(number, 'it is missing');
      if (found !== size) throw this.damaged(number, `it has ${found} bytes instead of ${size}`);
    }
  }

  close(file: number): void {
    this.cache.closeFile(this.pathOf(file));
  }

  remove(file: number): void {
    this.close(file);
    this.cache.disk.remove(this.pathOf(file));
  }
}
