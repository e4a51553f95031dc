import type { Kernel } from '@slicedb/kernels';
import { type NewFiles, RunWriter, Sorter, type VersionSet } from '@slicedb/storage';

/** The sorter, run writer and output files that turn unsorted entries into new runs of a slice. */
export class SortedOutput {
  readonly sorter: Sorter;
  readonly files: NewFiles;
  readonly writer: RunWriter;

  constructor(versionSet: VersionSet, kernel: Kernel, budget: number, tuning = versionSet.tuning) {
    const { cache, path } = versionSet.folder;
    this.sorter = new Sorter(kernel, budget, tuning, () => cache.disk.openTemporary(path));
    this.files = versionSet.newFiles();
    this.writer = new RunWriter(kernel, this.files, tuning);
  }

  /** Frees everything, and deletes the files that were not handed over. */
  close(): void {
    this.writer.free();
    this.sorter.clear();
    this.files.discard();
  }
}
