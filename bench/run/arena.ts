import { closeSync, cpSync, fsyncSync, mkdtempSync, openSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Contestant } from '../contestants/index.ts';
import { expectedContents } from '../data/contents.ts';
import { writeCsv } from '../data/csv.ts';
import type { DataSet } from '../data/inventory.ts';
import { expectedInvoices } from '../data/invoice-contents.ts';
import type { InvoiceSet } from '../data/invoices.ts';
import { inBench } from '../paths.ts';
import type { Home, Request } from '../trials/child.ts';
import type { InputOf, ResultOf, TrialName } from '../trials/index.ts';
import { type ProcessUsage, runProcess } from './child-process.ts';

/** What a store should hold: the first `rows` of a data set, some with the quantities that updates gave them. */
export interface Outcome {
  data: DataSet | InvoiceSet;
  rows?: number;
  quantities?: Map<number, number>;
}

export type TrialResult<Name extends TrialName> = ResultOf<Name> & { peakBytes?: number; wholeProcess: ProcessUsage };

const CHILD = inBench('dist/trials/child.js');

const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

/** Blocks in use, so that a sparse file counts for what it takes. */
export const sizeOnDisk = (folder: string): number =>
  filesIn(folder).reduce((bytes, path) => bytes + statSync(path).blocks * 512, 0);

/** Where the trials run: a temporary folder, with the files and stores that they share. */
export class Arena {
  readonly #root: string;
  readonly #slices: number;
  readonly #made = new Map<string, unknown>();

  constructor({ parent, slices }: { parent: string; slices: number }) {
    this.#root = mkdtempSync(join(parent, 'slicedb-bench-'));
    this.#slices = slices;
  }

  remove(): void {
    rmSync(this.#root, { recursive: true, force: true, maxRetries: 3 });
  }

  csv(data: DataSet | InvoiceSet, from = 0, to = data.rows): string {
    return this.#once(['csv', data, from, to], () => {
      const path = join(this.#root, `${data.variant}-${data.rows}-${from}-${to}.csv`);
      writeCsv(path, data, from, to);
      return path;
    });
  }

  /** Runs a function of trials/ in a child process. `wholeProcess` has the figures from its start to its exit. */
  async trial<Name extends TrialName>(
    contestant: Contestant,
    home: Home,
    trial: Name,
    input?: InputOf<Name>,
  ): Promise<TrialResult<Name>> {
    const options = { slices: this.#slices, ...contestant.options };
    const request = JSON.stringify({ module: contestant.module, home, options, trial, input } satisfies Request);
    const { output, ...wholeProcess } = await runProcess({ script: CHILD, args: [request] }, options.cores);
    return { peakBytes: wholeProcess.peakBytes, ...JSON.parse(output), wholeProcess };
  }

  /** A store that is ready for a load: it has the vendors and no items, or no lines of invoices. */
  async emptyStore(contestant: Contestant, data?: DataSet | InvoiceSet): Promise<string> {
    const folder = this.#newFolder();
    await this.trial(contestant, folder, data?.variant === 'wide' ? 'createInvoices' : 'addVendors');
    return folder;
  }

  /** A loaded store, which all the trials that only read share. */
  sharedStore(contestant: Contestant, data: DataSet): Promise<string> {
    return this.#once(['store', contestant.module, contestant.options, data], async () => {
      const folder = await this.emptyStore(contestant);
      await this.trial(contestant, folder, 'loadFile', { csv: this.csv(data) });
      // LevelDB replays a load's log at the next opening, which no timing should pay for.
      await this.trial(contestant, folder, 'openAndGet', { data });
      return folder;
    });
  }

  /** A copy of the shared store, on disk before any timing starts. */
  async loadedStore(contestant: Contestant, data: DataSet): Promise<string> {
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
  async check(contestant: Contestant, home: Home, { data, rows = data.rows, quantities }: Outcome): Promise<void> {
    const unpinned = { ...contestant, options: { ...contestant.options, cores: undefined } };
    const reading =
      data.variant === 'wide'
        ? this.trial(unpinned, home, 'readInvoices', { data })
        : this.trial(unpinned, home, 'readContents', { data });
    const expect = () => (data.variant === 'wide' ? expectedInvoices(data) : expectedContents(data, rows, quantities));
    const expected = quantities ? expect() : this.#once(['contents', data, rows], expect);
    const { contents } = await reading;
    if (contents !== expected) throw new Error(`${contestant.name} holds\n  ${contents}\ninstead of\n  ${expected}`);
  }

  async checkAndRemove(contestant: Contestant, folder: string, outcome: Outcome): Promise<{ diskBytes: number }> {
    const diskBytes = sizeOnDisk(folder);
    await this.check(contestant, folder, outcome).finally(() => rmSync(folder, { recursive: true }));
    return { diskBytes };
  }

  #newFolder(): string {
    return mkdtempSync(join(this.#root, 'store-'));
  }

  #once<T>(parts: unknown[], make: () => T): T {
    const key = JSON.stringify(parts);
    if (!this.#made.has(key)) this.#made.set(key, make());
    return this.#made.get(key) as T;
  }
}
