import { breathe } from '@slicedb/core';
import {
  type Answer,
  dispatch,
  ExitGuard,
  type Method,
  openSliceDisk,
  SliceEngine,
  type TableSource,
} from '@slicedb/worker';
import type { SliceLink } from './host.ts';

function neverLoads(): never {
  throw new Error('A read-only slice takes no load');
}

/** A slice on the calling thread. A read-only store has nothing for threads to do, and opens sooner without them. */
export class LocalLink implements SliceLink {
  readonly name: string;
  readonly #engine: SliceEngine;
  #table: TableSource | undefined;

  constructor(directory: string) {
    this.name = directory;
    this.#engine = new SliceEngine({
      readPiece: neverLoads,
      openDisk: (mode) => {
        const disk = openSliceDisk(directory, mode, new ExitGuard());
        this.#table = disk.table;
        return disk;
      },
    });
  }

  async call<M extends Method>(method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>> {
    await breathe();
    return dispatch(this.#engine, method, args) as Answer<M>;
  }

  openTable(): TableSource {
    const table = this.#table;
    if (!table) throw new Error('The slice is not open');
    // The engine closes it.
    return { snapshot: () => table.snapshot(), close() {} };
  }

  async close(): Promise<void> {
    await this.call('close', false);
  }
}
