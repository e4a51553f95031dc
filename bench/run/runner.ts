import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Changes, expectedContents } from '../data/contents.ts';
import { writeCsv } from '../data/csv.ts';
import type { DataSet } from '../data/inventory.ts';
import { expectedInvoices } from '../data/invoice-contents.ts';
import type { InvoiceSet } from '../data/invoices.ts';
import { writeJsonLines } from '../data/json-lines.ts';
import { writeParquet } from '../data/parquet.ts';
import { type Engine, variant } from '../engines/index.ts';
import { inBench } from '../paths.ts';
import type { Home, Request } from '../trials/child.ts';
import type { InputOf, ResultOf, TrialName } from '../trials/index.ts';
import { Barrier } from './barrier.ts';
import { type ProcessUsage, runProcess } from './child-process.ts';
import { copyFolder, fingerprint, sizeOnDisk } from './folders.ts';

/** The contents that a store should have: a data set and the changes made to it. */
export interface Expected extends Changes {
  data: DataSet | InvoiceSet;
}

export type TrialResult<Name extends TrialName> = ResultOf<Name> & { peakBytes?: number; wholeProcess: ProcessUsage };

const CHILD = inBench('dist/trials/child.js');

const keyOf = ({ data, rows = data.rows, quantities = new Map(), overwrites = 0 }: Expected): unknown[] => [
  data,
  rows,
  [...quantities],
  overwrites,
];

/** Runs trials in child processes, and owns the temporary folder that holds their input files and stores. */
export class Runner {
  readonly #root: string;
  readonly slices: number;
  readonly #memoized = new Map<string, unknown>();

  constructor({ parent, slices }: { parent: string; slices: number }) {
    this.#root = mkdtempSync(join(parent, 'slicedb-bench-'));
    this.slices = slices;
  }

  remove(): void {
    rmSync(this.#root, { recursive: true, force: true, maxRetries: 3 });
  }

  csv(data: DataSet | InvoiceSet, from = 0, to = data.rows): string {
    return this.memoize(['csv', data, from, to], () => {
      const path = join(this.#root, `${data.variant}-${data.rows}-${from}-${to}.csv`);
      writeCsv(path, data, from, to);
      return path;
    });
  }

  jsonLines(data: DataSet): string {
    return this.memoize(['jsonl', data], () => {
      const path = join(this.#root, `${data.variant}-${data.rows}.jsonl`);
      writeJsonLines(path, data);
      return path;
    });
  }

  parquet(data: DataSet): Promise<string> {
    return this.memoize(['parquet', data], async () => {
      const path = join(this.#root, `${data.variant}-${data.rows}.parquet`);
      await writeParquet(path, this.csv(data));
      return path;
    });
  }

  /** Runs a function of trials/ in a child process. `wholeProcess` covers the process from start to exit. */
  async trial<Name extends TrialName>(
    engine: Engine,
    home: Home,
    trial: Name,
    input?: InputOf<Name>,
    barrier?: Barrier,
  ): Promise<TrialResult<Name>> {
    const options = { slices: this.slices, ...engine.options };
    const request = JSON.stringify({ module: engine.module, home, options, trial, input } satisfies Request);
    const { output, ...wholeProcess } = await runProcess({ script: CHILD, args: [request] }, options.cores, barrier);
    return { peakBytes: wholeProcess.peakBytes, ...JSON.parse(output), wholeProcess };
  }

  /** Runs a trial in one process for each input, all at once. The processes share one barrier. */
  async together<Name extends TrialName>(
    engine: Engine,
    home: Home,
    trial: Name,
    inputs: InputOf<Name>[],
  ): Promise<TrialResult<Name>[]> {
    const barrier = new Barrier(inputs.length);
    const trials = inputs.map((input) => this.trial(engine, home, trial, input, barrier));
    try {
      return await Promise.all(trials);
    } catch (error) {
      barrier.killAll();
      await Promise.allSettled(trials);
      throw error;
    }
  }

  /** Returns the folder of a new store that is ready for a load. An inventory store already has its vendors. */
  async emptyStore(engine: Engine, data?: DataSet | InvoiceSet): Promise<string> {
    const folder = this.#newFolder();
    await this.trial(engine, folder, data?.variant === 'wide' ? 'createInvoices' : 'addVendors');
    return folder;
  }

  /** Returns a store that is loaded once. Read-only trials use it directly, whatever their cache size or sharing. */
  templateStore(engine: Engine, data: DataSet): Promise<string> {
    const loader = variant(engine, engine.name, { cacheSize: undefined, shared: undefined });
    return this.memoize(['store', loader.module, loader.options, data], async () => {
      const folder = await this.emptyStore(loader);
      await this.trial(loader, folder, 'loadFile', { file: this.csv(data) });
      await this.trial(loader, folder, 'finishLoad');
      return folder;
    });
  }

  /** Returns a copy of the template store, for a trial that writes. */
  async loadedStore(engine: Engine, data: DataSet): Promise<string> {
    return this.copyOf(await this.templateStore(engine, data));
  }

  copyOf(template: string): string {
    const folder = this.#newFolder();
    copyFolder(template, folder);
    return folder;
  }

  /** Reopens a store in a new process and throws unless it has the expected contents. */
  async check(engine: Engine, home: Home, expected: Expected): Promise<void> {
    const { data } = expected;
    const unpinned = variant(engine, engine.name, { cores: undefined });
    const reading =
      data.variant === 'wide'
        ? this.trial(unpinned, home, 'readInvoices', { data })
        : this.trial(unpinned, home, 'readContents', { data });
    const compute = () => (data.variant === 'wide' ? expectedInvoices(data) : expectedContents(data, expected));
    const wanted = this.memoize(['contents', keyOf(expected)], compute);
    const { contents } = await reading;
    if (contents !== wanted) throw new Error(`${engine.name} holds\n  ${contents}\ninstead of\n  ${wanted}`);
  }

  async checkAndRemove(engine: Engine, folder: string, expected: Expected): Promise<{ diskBytes: number }> {
    const diskBytes = sizeOnDisk(folder);
    const check = () => this.check(engine, folder, expected);
    try {
      if (engine.deterministic) await this.memoize(['check', await fingerprint(folder), keyOf(expected)], check);
      else await check();
    } finally {
      rmSync(folder, { recursive: true });
    }
    return { diskBytes };
  }

  /** Calls `make` the first time that the key `parts` is seen, and returns the same result on later calls. */
  memoize<T>(parts: unknown[], make: () => T): T {
    const key = JSON.stringify(parts);
    if (!this.#memoized.has(key)) this.#memoized.set(key, make());
    return this.#memoized.get(key) as T;
  }

  #newFolder(): string {
    return mkdtempSync(join(this.#root, 'store-'));
  }
}
