import { sliceTable } from '@slicedb/encoding';
import { SliceReader, type TableSnapshot, type TableSource } from '@slicedb/worker';
import type { Manifest, SliceLink } from '../host/host.ts';

/** A slice's table as this thread has it open. It stays open for old snapshots after the slice has been removed. */
export class SharedTable {
  readonly name: string;
  readonly #source: TableSource;
  #users = 1;

  constructor(link: SliceLink) {
    this.name = link.name;
    this.#source = link.openTable();
  }

  snapshot(): TableSnapshot {
    const snapshot = this.#source.snapshot();
    this.#users++;
    return snapshot;
  }

  release(): void {
    if (--this.#users === 0) this.#source.close();
  }
}

/** A snapshot of every slice's table. With the overlay of that time on top, it is one moment of the store. */
export class Base {
  readonly readers: SliceReader[];
  /** The slice of each bucket. */
  readonly owners: Uint8Array;
  /** Whether a slice may hold entries of others, which must be passed over. */
  readonly hasStrays: boolean;
  /** The views that are open on it. */
  users = 0;
  #held: { table: SharedTable; snapshot: TableSnapshot }[];

  constructor(tables: SharedTable[], { slices, state }: Manifest) {
    this.#held = tables.slice(0, slices).map((table) => ({ table, snapshot: table.snapshot() }));
    this.readers = this.#held.map(({ table, snapshot }) => new SliceReader(snapshot, table.name));
    this.owners = sliceTable(slices);
    this.hasStrays = state === 'reslicing';
  }

  close(): void {
    for (const { table, snapshot } of this.#held) {
      snapshot.close();
      table.release();
    }
    this.#held = [];
    // A read through a closed snapshot would crash the process.
    this.readers.length = 0;
  }
}
