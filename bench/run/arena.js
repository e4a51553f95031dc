import { closeSync, cpSync, fsyncSync, mkdtempSync, openSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expectedContents } from '../data/contents.js';
import { writeCsv } from '../data/csv.js';
import { runProcess } from './child-process.js';

const CHILD = fileURLToPath(new URL('../trials/child.js', import.meta.url));

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

/** Blocks in use, so that a sparse file counts for what it takes. */
const sizeOnDisk = (folder) => filesIn(folder).reduce((bytes, path) => bytes + statSync(path).blocks * 512, 0);

/** Where the trials run: a temporary folder, with the files and stores that they share. */
export class Arena {
  #root;
  #slices;
  #made = new Map();

  constructor({ parent, slices }) {
    this.#root = mkdtempSync(join(parent, 'slicedb-bench-'));
    this.#slices = slices;
  }

  remove() {
    rmSync(this.#root, { recursive: true, force: true, maxRetries: 3 });
  }

  csv(data, from = 0, to = data.rows) {
    return this.#once(['csv', data, from, to], () => {
      const path = join(this.#root, `${data.variant}-${data.rows}-${from}-${to}.csv`);
      writeCsv(path, data, from, to);
      return path;
    });
  }

  /** Runs a function of trials/ in a child process. `wholeProcess` has the figures from its start to its exit. */
  async trial(contestant, home, trial, input) {
    const options = { slices: this.#slices, ...contestant.options };
    const request = JSON.stringify({ module: contestant.module, home, options, trial, input });
    const { output, ...wholeProcess } = await runProcess({ script: CHILD, args: [request] }, options.cores);
    return { peakBytes: wholeProcess.peakBytes, ...JSON.parse(output), wholeProcess };
  }

  /** A store that has the vendors and no items. */
  async emptyStore(contestant) {
    const folder = this.#newFolder();
    await this.trial(contestant, folder, 'addVendors');
    return folder;
  }

  /** A loaded store, which all the trials that only read share. */
  sharedStore(contestant, data) {
    return this.#once(['store', contestant.module, contestant.options, data], async () => {
      const folder = await this.emptyStore(contestant);
      await this.trial(contestant, folder, 'loadFile', { csv: this.csv(data) });
      // LevelDB replays a load's log at the next opening, which no timing should pay for.
      await this.trial(contestant, folder, 'openAndGet', { data });
      return folder;
    });
  }

  /** A copy of the shared store, on disk before any timing starts. */
  async loadedStore(contestant, data) {
    const folder = this.#newFolder();
    cpSync(await this.sharedStore(contestant, data), folder, { recursive: true });
    for (const path of filesIn(folder)) {
      const file = openSync(path, 'r+');
      fsyncSync(file);
      closeSync(file);
    }
    return folder;
  }

  /** Reopens a store in a new process and compares its contents with the right ones. */
  async check(contestant, home, { data, rows = data.rows, quantities }) {
    const unpinned = { ...contestant, options: { ...contestant.options, cores: undefined } };
    const reading = this.trial(unpinned, home, 'readContents', { data });
    const expected = quantities
      ? expectedContents(data, rows, quantities)
      : this.#once(['contents', data, rows], () => expectedContents(data, rows));
    const { contents } = await reading;
    if (contents !== expected) throw new Error(`${contestant.name} holds\n  ${contents}\ninstead of\n  ${expected}`);
  }

  async checkAndRemove(contestant, folder, outcome) {
    const diskBytes = sizeOnDisk(folder);
    await this.check(contestant, folder, outcome).finally(() => rmSync(folder, { recursive: true }));
    return { diskBytes };
  }

  #newFolder() {
    return mkdtempSync(join(this.#root, 'store-'));
  }

  #once(parts, make) {
    const key = JSON.stringify(parts);
    if (!this.#made.has(key)) this.#made.set(key, make());
    return this.#made.get(key);
  }
}
