// The two ways in which a follower reads the whole store. Either may meet files that have changed under it, which
// shows as damage.
import { RunFolder, runsOf } from '@slicedb/storage';
import { inspectSlice, type LoggedRound, LogTail } from '@slicedb/worker';
import { decide, slicesAhead } from '../commit/recovery.ts';
import { type Replayed, replay } from '../read/replay.ts';
import type { Era, SliceList } from './era.ts';
import type { Note } from './note.ts';

export interface Reading {
  round: number;
  slices: Replayed[];
  /** The slices whose runs have rounds that others have only logged. */
  ahead: number[];
}

/** With nobody writing, the store is what a recovery would make of it. */
export function readAtRest(era: Era): Reading {
  const { manifest, folders } = era;
  const { id: store, slices: count, state } = manifest;
  const found = folders.map((folder, slice) =>
    inspectSlice(new RunFolder(folder.cache, folder.path), { store, slice }, state !== 'migrated'),
  );
  const { round } = decide(
    found,
    folders.map(({ path }) => path),
  );
  const slices = found.slice(0, count).map(({ trees, rounds }, slice) => {
    const committed = rounds.filter((record) => record.round <= round);
    const replayed = replay(slice, count, trees, committed);
    era.pin(slice, runsOf(replayed.trees.values()));
    return replayed;
  });
  return { round, slices, ahead: slicesAhead(found) };
}

/** Reads the logs from some lists on, as far as each note says. */
export class LogReader {
  /** What the lists that it began at had reached. */
  readonly checkpoints: number[];
  readonly #era: Era;
  readonly #tails: LogTail[] = [];

  constructor(era: Era, lists: SliceList[]) {
    this.#era = era;
    this.checkpoints = lists.map(({ state }) => state.round);
    if (era.manifest.state === 'migrated') return;
    try {
      for (const [slice, { state }] of lists.entries()) {
        const { cache, path } = era.folders[slice];
        this.#tails.push(new LogTail(cache.disk, path, state));
      }
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** By slice. */
  readTo({ round, shares, epoch, recovered }: Note): LoggedRound[][] {
    return this.checkpoints.map(
      (_, slice) => this.#tails[slice]?.readTo({ round, shares: shares[slice] ?? 0, epoch, recovered }) ?? [],
    );
  }

  replay(logged: LoggedRound[][], beneath: Pick<SliceList, 'trees'>[]): Replayed[] {
    return logged.map((rounds, slice) => {
      const replayed = replay(slice, logged.length, beneath[slice].trees, rounds);
      if (replayed.changesTrees) this.#era.pin(slice, replayed.loaded);
      return replayed;
    });
  }

  close(): void {
    for (const tail of this.#tails) tail.close();
  }
}
