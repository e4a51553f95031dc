import { hasCode } from '@slicedb/encoding';
import { Kernel } from '@slicedb/kernels';
import type { Disk, DiskFile } from '../disk/disk.ts';

const MAX_OPEN_FILES = 256;
/** A kernel's memory has 32-bit addresses, and the cache must leave room for other data. */
export const LARGEST_CACHE = 2 ** 31;
/** Work that needs more memory than this gets its own kernel, because WebAssembly memory never shrinks. */
const MAX_SHARED_MEMORY = 8 * 2 ** 20;

const caches = new WeakMap<Disk, ThreadCache>();

/** The resources that all stores on a thread share for reading: a kernel with its block cache, and open files. */
export class ThreadCache {
  readonly disk: Disk;
  #kernel: Kernel | undefined;
  /** The `cacheSize` of each open store. */
  readonly #claims = new Map<object, number>();
  #size: number | undefined;
  /** The open files by path, oldest first. */
  readonly #files = new Map<string, DiskFile>();

  static of(disk: Disk): ThreadCache {
    const cache = caches.get(disk) ?? new ThreadCache(disk);
    caches.set(disk, cache);
    return cache;
  }

  private constructor(disk: Disk) {
    this.disk = disk;
  }

  get kernel(): Kernel {
    this.#kernel ??= new Kernel();
    return this.#kernel;
  }

  kernelFor(memory: number): Kernel {
    return memory > MAX_SHARED_MEMORY ? new Kernel() : this.kernel;
  }

  /** Registers a store's `cacheSize`. The cache takes the largest registered size. */
  claim(owner: object, bytes: number): void {
    this.#claims.set(owner, Math.min(bytes, LARGEST_CACHE));
    this.#resize();
  }

  /** Unregisters a store. The store must have freed all that it holds in the kernel, which may be dropped here. */
  release(owner: object): void {
    if (!this.#claims.delete(owner)) return;
    if (this.#claims.size > 0) this.#resize();
    else if (this.kernel.bytes.length > MAX_SHARED_MEMORY) {
      this.#kernel = undefined;
      this.#size = undefined;
    }
  }

  #resize(): void {
    const size = Math.max(...new Set(this.#claims.values()));
    if (size !== this.#size) this.kernel.exports.setCacheSize(size);
    this.#size = size;
  }

  file(path: string): DiskFile {
    let file = this.#files.get(path);
    if (file) return file;
    const [oldest] = this.#files.keys();
    if (this.#files.size >= MAX_OPEN_FILES) this.closeFile(oldest);
    file = this.#open(path);
    this.#files.set(path, file);
    return file;
  }

  /** If the process has no descriptor left, the cache gives up its own, so that reads go on. */
  #open(path: string): DiskFile {
    try {
      return this.disk.open(path, 'read');
    } catch (error) {
      if (!hasCode(error, 'EMFILE') || this.#files.size === 0) throw error;
      this.closeFiles();
      return this.disk.open(path, 'read');
    }
  }

  closeFile(path: string): void {
    const file = this.#files.get(path);
    this.#files.delete(path);
    file?.close();
  }

  /** Closes the open files in a directory, or all of them. A later read opens them again. */
  closeFiles(directory?: string): void {
    for (const path of this.#files.keys()) if (!directory || path.startsWith(`${directory}/`)) this.closeFile(path);
  }
}
