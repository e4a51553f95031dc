import type { Watermark } from '@slicedb/slice-router';
import { type Replayed, replay } from '@slicedb/slice-router';
import type { SliceManifest } from '@slicedb/storage';
import { type LoggedGroup, LogTail } from '@slicedb/storage';
import type { PinnedFileSet } from './pinned-file-set.ts';

/** Tails the logs of all slices. Each log is read from the last flushed commit group in its slice manifest. */
export class LogReader {
  /** For each slice, the last flushed commit group when reading began. */
  readonly flushedGroups: number[];
  readonly #fileSet: PinnedFileSet;
  readonly #tails: LogTail[] = [];

  constructor(fileSet: PinnedFileSet, manifests: SliceManifest[]) {
    this.#fileSet = fileSet;
    this.flushedGroups = manifests.map(({ state }) => state.group);
    if (fileSet.manifest.state === 'migrated') return;
    try {
      for (const [slice, { state }] of manifests.entries()) {
        const { cache, path } = fileSet.folders[slice];
        this.#tails.push(new LogTail(cache.disk, path, state));
      }
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Returns each slice's log records from where the previous call stopped up to the watermark. */
  readTo({ group, groupCounts, epoch, recovered }: Watermark): LoggedGroup[][] {
    return this.flushedGroups.map(
      (_, slice) => this.#tails[slice]?.readTo({ group, groupCount: groupCounts[slice] ?? 0, epoch, recovered }) ?? [],
    );
  }

  replay(logged: LoggedGroup[][], beneath: Pick<SliceManifest, 'trees'>[]): Replayed[] {
    return logged.map((groups, slice) => {
      const replayed = replay(slice, logged.length, beneath[slice].trees, groups);
      if (replayed.changesTrees) this.#fileSet.pin(slice, replayed.loaded);
      return replayed;
    });
  }

  close(): void {
    for (const tail of this.#tails) tail.close();
  }
}
