import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Contestant, variant } from '../contestants/index.ts';
import { type Changes, expectedContents } from '../data/contents.ts';
import { writeCsv } from '../data/csv.ts';
import type { DataSet } from '../data/inventory.ts';
import { expectedInvoices } from '../data/invoice-contents.ts';
import type { InvoiceSet } from '../data/invoices.ts';
import { writeJsonLines } from '../data/json-lines.ts';
import { writeParquet } from '../data/parquet.ts';
import { inBench } from '../paths.ts';
import type { Home, Request } from '../trials/child.ts';
import type { InputOf, ResultOf, TrialName } from '../trials/index.ts';
import { Barrier } from './barrier.ts';
import { type ProcessUsage, runProcess } from './child-process.ts';
import { copyFolder, fingerprint, sizeOnDisk } from './folders.ts';

/** What a store should hold. */
export interface Outcome extends Changes {
  data: DataSet | InvoiceSet;
}

export type TrialResult<Name extends TrialName> = ResultOf<Name> & { peakBytes?: number; wholeProcess: ProcessUsage };

const CHILD = inBench('dist/trials/child.js');

const keyOf = ({ data, rows = data.rows, quantities = new Map(), overwrites = 0 }: Outcome): unknown[] => [
  data,
  rows,
  [...quantities],
  overwrites,
];

/** Where the trials run: a temporary folder, with the files and stores that they share. */
export class Arena {
  readonly #root: string;
  readonly slices: number;
  readonly #made = new Map<string, unknown>();

  constructor({ parent, slices }: { parent: string; slices: number }) {
    this.#root = mkdtempSync(join(parent, 'slicedb-bench-'));
    this.slices = slices;
  }

  remove(): void {
    rmSync(this.#root, { recursive: true, force: true, maxRetries: 3 });
  }

  csv(data: DataSet | InvoiceSet, from = 0, to = data.rows): string {
    return this.once(['csv', data, from, to], () => {
      const path = join(this.#root, `${data.variant}-${data.rows}-${from}-${to}.csv`);
      writeCsv(path, data, from, to);
      return path;
    });
  }

  jsonLines(data: DataSet): string {
    return this.once(['jsonl', data], () => {
      const path = join(this.#root, `${data.variant}-${data.rows}.jsonl`);
      writeJsonLines(path, data);
      return path;
    });
  }

  parquet(data: DataSet): Promise<string> {
    return this.once(['parquet', data], async () => {
      const path = join(this.#root, `${data.variant}-${data.rows}.parquet`);
      await writeParquet(path, this.csv(data));
      return path;
    });
  }

  /** Runs a function of trials/ in a child process. `wholeProcess` has the figures from its start to its exit. */
  async trial<Name extends TrialName>(
    contestant: Contestant,
    home: Home,
    trial: Name,
    input?: InputOf<Name>,
    barrier?: Barrier,
  ): Promise<TrialResult<Name>> {
    const options = { slices: this.slices, ...contestant.options };
    const request = JSON.stringify({ module: contestant.module, home, options, trial, input } satisfies Request);
    const { output, ...wholeProcess } = await runProcess({ script: CHILD, args: [request] }, options.cores, barrier);
    return { peakBytes: wholeProcess.peakBytes, ...JSON.parse(output), wholeProcess };
  }

  /** Runs a trial in one process for each input, all at once. They wait for each other at one barrier. */
  async together<Name extends TrialName>(
    contestant: Contestant,
    home: Home,
    trial: Name,
    inputs: InputOf<Name>[],
  ): Promise<TrialResult<Name>[]> {
    const barrier = new Barrier(inputs.length);
    const trials = inputs.map((input) => this.trial(contestant, home, trial, input, barrier));
    try {
      return await Promise.all(trials);
    } catch (error) {
      barrier.abandon();
      await Promise.allSettled(trials);
      throw error;
    }
  }

  /** A store that is ready for a load: it has the vendors and no items, or no lines of invoices. */
  async emptyStore(contestant: Contestant, data?: DataSet | InvoiceSet): Promise<string> {
    const folder = this.#newFolder();
    await this.trial(contestant, folder, data?.variant === 'wide' ? 'createInvoices' : 'addVendors');
    return folder;
  }

  /** A loaded store, which all the trials that only read share, whatever their cache. */
  sharedStore(contestant: Contestant, data: DataSet): Promise<string> {
    const loader = variant(contestant, contestant.name, { cacheSize: undefined, shared: undefined });
    return this.once(['store', loader.module, loader.options, data], async () => {
      const folder = await this.emptyStore(loader);
      await this.trial(loader, folder, 'loadFile', { file: this.csv(data) });
      // LevelDB replays a load's log at the next opening, which no timing should pay for.
      await this.trial(loader, folder, 'openAndGet', { data });
      return folder;
    });
  }

  /** A copy of the shared store, on disk before any timing starts. */
  async loadedStore(contestant: Contestant, data: DataSet): Promise<string> {
    const folder = this.#newFolder();
    copyFolder(await this.sharedStore(contestant, data), folder);
    return folder;
  }

  /** Reopens a store in a new process and compares its contents with the right ones. */
  async check(contestant: Contestant, home: Home, outcome: Outcome): Promise<void> {
    const { data } = outcome;
    const unpinned = variant(contestant, contestant.name, { cores: undefined });
    const reading =
      data.variant === 'wide'
        ? this.trial(unpinned, home, 'readInvoices', { data })
        : this.trial(unpinned, home, 'readContents', { data });
    const expect = () => (data.variant === 'wide' ? expectedInvoices(data) : expectedContents(data, outcome));
    const expected = this.once(['contents', keyOf(outcome)], expect);
    const { contents } = await reading;
    if (contents !== expected) throw new Error(`${contestant.name} holds\n  ${contents}\ninstead of\n  ${expected}`);
  }

  async checkAndRemove(contestant: Contestant, folder: string, outcome: Outcome): Promise<{ diskBytes: number }> {
    const diskBytes = sizeOnDisk(folder);
    const check = () => this.check(contestant, folder, outcome);
    try {
      if (contestant.repeatable) await this.once(['check', await fingerprint(folder), keyOf(outcome)], check);
      else await check();
    } finally {
      rmSync(folder, { recursive: true });
    }
    return { diskBytes };
  }

  /** Does the work that `parts` name the first time, and gives its result ever after. */
  once<T>(parts: unknown[], make: () => T): T {
    const key = JSON.stringify(parts);
    if (!this.#made.has(key)) this.#made.set(key, make());
    return this.#made.get(key) as T;
  }

  #newFolder(): string {
    return mkdtempSync(join(this.#root, 'store-'));
  }
}
