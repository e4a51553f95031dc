import { carriesEntries, type ExportSource, type PortableDatabase, type PortableRecord } from '@slicedb/core';
import { invalid, messageOf, show } from '@slicedb/encoding';
import { quoted } from '../wording.ts';
import { checkedDatabase } from './definitions.ts';
import { isLarge, largeValueLines } from './large-values.ts';
import { toNotation } from './notation.ts';

export const EXPORT_VERSION = 1;
const BATCH_LENGTH = 2 ** 16;

export interface ExportCounts {
  databases: number;
  records: number;
  entries: number;
}

const bucketField = (bucket: number | undefined): string => (bucket === undefined ? '' : `,"bucket":${bucket}`);

/** Produces the lines of an export in batches. It reads more of the store only when the next batch is requested. */
export class ExportWriter {
  readonly counts: ExportCounts;
  readonly #source: ExportSource;
  readonly #databases: PortableDatabase[];
  readonly #batch: string[] = [];
  #length = 0;

  constructor(source: ExportSource, databases: PortableDatabase[]) {
    this.#source = source;
    this.#databases = databases;
    this.counts = { databases: databases.length, records: 0, entries: 0 };
  }

  async *batches(): AsyncGenerator<string[]> {
    this.#add(JSON.stringify({ slicedb: 'export', version: EXPORT_VERSION }));
    for (const database of this.#databases)
      this.#add(JSON.stringify({ database: checkedDatabase(database, 'database') }));
    for (const database of this.#databases) {
      for await (const page of this.#source.records(database.name)) yield* this.#records(database.name, page);
      for (const index of database.indexes)
        if (carriesEntries(database, index)) yield* this.#entries(database.name, index.name);
    }
    this.#add(JSON.stringify({ end: this.counts }));
    yield this.#take();
  }

  *#records(database: string, page: Iterable<PortableRecord>): Generator<string[]> {
    const place = `"db":${JSON.stringify(database)}`;
    for (const { key, value, bucket } of page) {
      this.counts.records++;
      const before = `${place},"key":${toNotation(key)}${bucketField(bucket)},`;
      try {
        const lines = isLarge(value) ? largeValueLines(value, before) : [`{${before}"value":${toNotation(value)}}`];
        for (const line of lines) if (this.#add(line)) yield this.#take();
      } catch (error) {
        throw invalid(`Cannot export ${show(key)} of ${quoted(database)}: ${messageOf(error)}.`);
      }
    }
  }

  async *#entries(database: string, index: string): AsyncGenerator<string[]> {
    const place = `"db":${JSON.stringify(database)},"index":${JSON.stringify(index)}`;
    for await (const page of this.#source.entries(database, index)) {
      for (const { key, primaryKey, bucket } of page) {
        this.counts.entries++;
        const line = `{${place},"key":${toNotation(key)},"primaryKey":${toNotation(primaryKey)}${bucketField(bucket)}}`;
        if (this.#add(line)) yield this.#take();
      }
    }
  }

  /** Adds a line to the batch, and returns whether the batch is full. */
  #add(line: string): boolean {
    this.#batch.push(line);
    this.#length += line.length;
    return this.#length >= BATCH_LENGTH;
  }

  #take(): string[] {
    this.#length = 0;
    return this.#batch.splice(0);
  }
}
