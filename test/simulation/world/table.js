// Stands in for LMDB: an ordered map with snapshots, whose transactions are atomic and durable.
import { newSortedMap } from '@slicedb/core';
import { MAX_TABLE_KEY } from '@slicedb/worker';
import { Injected } from './faults.js';

class Cursor {
  key = '';
  value;
  #pairs;

  constructor(pairs) {
    this.#pairs = pairs;
  }

  next() {
    const { done, value: pair } = this.#pairs.next();
    if (done) return false;
    this.key = pair[0];
    this.value = pair[1];
    return true;
  }

  close() {
    this.#pairs = undefined;
  }
}

/** Using it after `close` throws, where LMDB would crash. */
class Access {
  cells;

  constructor(cells) {
    this.cells = cells;
  }

  get(key) {
    return this.cells.get(key);
  }

  cursor(from, reverse) {
    return new Cursor(reverse ? this.cells.entriesReversed(from, []) : this.cells.entries(from, []));
  }

  put(bytes, keyEnd, end) {
    if (keyEnd > MAX_TABLE_KEY) throw new Error(`A table key of ${keyEnd} bytes`);
    this.cells.set(bytes.toString('latin1', 0, keyEnd), Buffer.from(bytes.subarray(keyEnd, end)));
  }

  remove(key) {
    this.cells.delete(key);
  }

  close() {
    this.cells = undefined;
  }
}

export class SimulatedTable {
  cells = newSortedMap();
}

/** A `TableFile` for one process. */
export function openTable(table, { faults, random }, writable) {
  return {
    snapshot: () => new Access(table.cells),
    write(work) {
      if (!writable) throw new Error('A read-only store changes its table');
      faults.step('inside');
      const writer = new Access(table.cells.clone());
      const result = work(writer);
      const noRoom = faults.lackOfRoom('table', true);
      if (noRoom) throw noRoom;
      const fails = faults.strikes('failed write') || faults.strikes('failed sync');
      if (!fails || random.chance(0.5)) table.cells = writer.cells;
      writer.close();
      if (fails) throw new Injected('EIO');
      return result;
    },
    checkStructure: () => [],
    close() {},
  };
}
