import { DbError, hasCode } from '@slicedb/encoding';
import { descriptorLimit } from '../disk/descriptor-limit.ts';
import type { Disk, DiskFile } from '../disk/disk.ts';

const LARGEST_COPY = 64 * 2 ** 10;
const MAX_COPIED_BYTES = 32 * 2 ** 20;
const MAX_REOPENED_FILES = 32;

/** A run file of another process, which that process may delete at any time. */
export type PinnedFile = Pick<DiskFile, 'read' | 'size' | 'close'>;

const budgets = new WeakMap<Disk, PinBudget>();

function deletedMeanwhile(path: string): DbError {
  const finding = `The store's writer has deleted ${path}, which this process had no descriptor to keep open.`;
  return new DbError('DB_LOCK_DEADLOCK', `${finding} Read again, or raise the limit on open files (ulimit -n).`);
}

/**
 * Bounds the descriptors with which a thread's replicas pin run files. Files are kept open until they take a quarter of
 * the process's limit. From then on, small files are copied into memory. Beyond half of the limit, the other files are
 * opened only while they are read, and a read that finds its file deleted fails.
 */
export class PinBudget {
  readonly #disk: Disk;
  readonly #limit: number;
  #descriptors = 0;
  #copiedBytes = 0;
  /** The files beyond the budget that are open at present, oldest first. */
  readonly #reopened = new Map<PinnedFile, DiskFile>();

  static of(disk: Disk): PinBudget {
    const budget = budgets.get(disk) ?? new PinBudget(disk, descriptorLimit());
    budgets.set(disk, budget);
    return budget;
  }

  constructor(disk: Disk, limit: number) {
    this.#disk = disk;
    this.#limit = limit;
  }

  pin(path: string): PinnedFile {
    const file = this.#disk.open(path, 'read');
    if (this.#descriptors < this.#limit / 4) return this.#keepOpen(file);
    let kept: PinnedFile | undefined;
    try {
      const size = file.size();
      if (size <= LARGEST_COPY && this.#copiedBytes + size <= MAX_COPIED_BYTES) return this.#copy(file, size);
      if (this.#descriptors < this.#limit / 2) kept = this.#keepOpen(file);
      return kept ?? this.#openOnDemand(path, size);
    } finally {
      if (!kept) file.close();
    }
  }

  #keepOpen(file: DiskFile): PinnedFile {
    this.#descriptors++;
    return {
      read: (target, position) => file.read(target, position),
      size: () => file.size(),
      close: () => {
        this.#descriptors--;
        file.close();
      },
    };
  }

  #copy(file: DiskFile, size: number): PinnedFile {
    const space = new Uint8Array(size);
    const bytes = space.subarray(0, file.read(space, 0));
    this.#copiedBytes += size;
    return {
      read(target, position) {
        const part = bytes.subarray(position, position + target.length);
        target.set(part);
        return part.length;
      },
      size: () => bytes.length,
      close: () => {
        this.#copiedBytes -= size;
      },
    };
  }

  #openOnDemand(path: string, size: number): PinnedFile {
    const pinned: PinnedFile = {
      read: (target, position) => (this.#reopened.get(pinned) ?? this.#reopen(pinned, path)).read(target, position),
      size: () => size,
      close: () => {
        const file = this.#reopened.get(pinned);
        this.#reopened.delete(pinned);
        file?.close();
      },
    };
    return pinned;
  }

  #reopen(pinned: PinnedFile, path: string): DiskFile {
    const [oldest] = this.#reopened.keys();
    if (this.#reopened.size >= MAX_REOPENED_FILES) oldest.close();
    let file: DiskFile;
    try {
      file = this.#disk.open(path, 'read');
    } catch (error) {
      throw hasCode(error, 'DB_VERIFY_BAD') ? deletedMeanwhile(path) : error;
    }
    // After a reslice, the path may name a new file. If that has the same size, its checksums tell it apart.
    if (file.size() !== pinned.size()) {
      file.close();
      throw deletedMeanwhile(path);
    }
    this.#reopened.set(pinned, file);
    return file;
  }
}
