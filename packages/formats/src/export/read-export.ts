import {
  carriesEntries,
  type ImportTarget,
  type Lined,
  type PortableDatabase,
  type PortableEntry,
  type PortableRecord,
} from '@slicedb/core';
import { BUCKETS, invalid, show } from '@slicedb/encoding';
import { counted, quoted } from '../wording.ts';
import { checkedDatabase } from './definitions.ts';
import { objectOf, optional, present, refuseOtherFields, whole, wholeUpTo } from './expected-json.ts';
import { ExportLineReader, type Line } from './json-lines.ts';
import { LargeValue } from './large-values.ts';
import { revived } from './notation.ts';
import { EXPORT_VERSION, type ExportCounts } from './write-export.ts';

const NO_EXPORT = 'this is not how an export begins. For CSV and JSON files, use load';
const RECORD_FIELDS = ['db', 'key', 'bucket', 'value'];
const LARGE_RECORD_FIELDS = ['db', 'key', 'bucket', 'open'];
const ENTRY_FIELDS = ['db', 'index', 'key', 'primaryKey', 'bucket'];
const NOUNS = [
  ['databases', 'database', 'databases'],
  ['records', 'record', 'records'],
  ['entries', 'index entry', 'index entries'],
] as const;

const checkedBucket = optional(wholeUpTo(BUCKETS - 1));
const checkedCounts = objectOf<ExportCounts>((field) => ({
  databases: field('databases', whole),
  records: field('records', whole),
  entries: field('entries', whole),
}));

function checkHeader({ slicedb, version }: Line): void {
  if (slicedb !== 'export') throw invalid(NO_EXPORT);
  if (version !== EXPORT_VERSION)
    throw invalid(`the export has version ${show(version)}, and this slicedb reads ${EXPORT_VERSION}. Use a newer one`);
}

const valueIn = (line: Line, field: string): unknown => revived(present(line[field], field));

/** Reads a file that `slicedb export` wrote. Call `definitions` first, and then `readInto`. */
export class ExportReader {
  readonly name: string;
  readonly #lines: ExportLineReader;
  readonly #databases = new Map<unknown, Lined<PortableDatabase>>();
  readonly #counts: ExportCounts = { databases: 0, records: 0, entries: 0 };
  /** The databases and indexes whose lines have begun. The lines of each must be contiguous. */
  readonly #begun = new Set<object>();
  /** The current line, which has been read but not yet processed. */
  #line: Line = {};

  constructor(path: string, signal?: AbortSignal) {
    this.#lines = new ExportLineReader(path, NO_EXPORT, signal);
    this.name = this.#lines.name;
  }

  async definitions(): Promise<Lined<PortableDatabase>[]> {
    const header = await this.#firstLine();
    this.#checked(() => checkHeader(header));
    for (await this.#advance(); 'database' in this.#line; await this.#advance()) this.#checked(() => this.#define());
    this.#counts.databases = this.#databases.size;
    return [...this.#databases.values()];
  }

  /** Passes all records and index entries to `target`. Throws unless their counts match the export's last line. */
  async readInto(target: Pick<ImportTarget, 'addRecords' | 'addEntries'>): Promise<ExportCounts> {
    while (!('end' in this.#line)) {
      const { database, index } = this.#checked(() => this.#beginGroup());
      if (index === undefined) await target.addRecords(database, this.#records(database));
      else await target.addEntries(database, index, this.#entries(database, index));
    }
    this.#checked(() => this.#checkEnd());
    if (await this.#lines.next()) throw this.#lines.fault('more follows the last line. Import each export by itself');
    return this.#counts;
  }

  close(): Promise<void> {
    return this.#lines.close();
  }

  async #firstLine(): Promise<Line> {
    const first = await this.#lines.next();
    if (first) return first;
    throw invalid(`${this.name} is empty.`);
  }

  async #advance(): Promise<void> {
    const line = await this.#lines.next();
    if (!line) throw this.#lines.fault('the export stops here, without its "end" line, so it is cut short');
    this.#line = line;
  }

  /**
   * Advances to the next line if that line is already buffered, which avoids an `await`. Returns whether it advanced.
   */
  #advanceBuffered(): boolean {
    const line = this.#lines.nextBuffered();
    if (line) this.#line = line;
    return line !== undefined;
  }

  /** Runs `read`, and adds the file name and line number to any error. */
  #checked<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw this.#lines.fault(error);
    }
  }

  #define(): void {
    refuseOtherFields(this.#line, ['database'], 'a definition');
    const database = checkedDatabase(this.#line.database, 'database');
    if (this.#databases.has(database.name)) throw invalid(`the database ${quoted(database.name)} is defined twice`);
    this.#databases.set(database.name, { ...database, line: this.#lines.number });
  }

  #beginGroup(): { database: string; index: string | undefined } {
    const { db, index: indexName } = this.#line;
    if (db === undefined) throw invalid('a record, an index entry or the "end" line belongs here');
    const database = this.#databases.get(db);
    if (!database) throw invalid(`the export does not define a database ${show(db)}`);
    const index = database.indexes.find((known) => known.name === indexName && carriesEntries(database, known));
    if (indexName !== undefined && !index)
      throw invalid(`${quoted(database.name)} has no index ${show(indexName)} whose entries are exported`);
    if (this.#begun.has(index ?? database)) {
      const lines = index ? `entries of the index ${quoted(index.name)}` : `records of ${quoted(database.name)}`;
      throw invalid(`the ${lines} must stand together`);
    }
    this.#begun.add(index ?? database);
    return { database: database.name, index: index?.name };
  }

  async *#records(database: string): AsyncGenerator<Lined<PortableRecord>> {
    while (this.#line.db === database && this.#line.index === undefined) {
      const record = this.#checked(() => this.#record());
      if ('open' in this.#line) record.value = await this.#largeValue();
      this.#counts.records++;
      yield record;
      if (!this.#advanceBuffered()) await this.#advance();
    }
  }

  #record(): Lined<PortableRecord> {
    const line = this.#line;
    const isLarge = 'open' in line;
    refuseOtherFields(line, isLarge ? LARGE_RECORD_FIELDS : RECORD_FIELDS, 'a record');
    const value = isLarge ? undefined : valueIn(line, 'value');
    return { key: valueIn(line, 'key'), value, bucket: checkedBucket(line.bucket, 'bucket'), line: this.#lines.number };
  }

  async #largeValue(): Promise<unknown> {
    const large = this.#checked(() => new LargeValue(this.#line.open));
    while (large.isOpen) {
      await this.#advance();
      this.#checked(() => large.take(this.#line));
    }
    return large.value;
  }

  async *#entries(database: string, index: string): AsyncGenerator<Lined<PortableEntry>> {
    while (this.#line.db === database && this.#line.index === index) {
      this.#counts.entries++;
      yield this.#checked(() => this.#entry());
      if (!this.#advanceBuffered()) await this.#advance();
    }
  }

  #entry(): Lined<PortableEntry> {
    const line = this.#line;
    refuseOtherFields(line, ENTRY_FIELDS, 'an index entry');
    const [key, primaryKey] = [valueIn(line, 'key'), valueIn(line, 'primaryKey')];
    return { key, primaryKey, bucket: checkedBucket(line.bucket, 'bucket'), line: this.#lines.number };
  }

  #checkEnd(): void {
    refuseOtherFields(this.#line, ['end'], 'the last line');
    const exported = checkedCounts(this.#line.end, 'end');
    for (const [kind, noun, plural] of NOUNS) {
      if (exported[kind] === this.#counts[kind]) continue;
      throw invalid(
        `the export was written with ${counted(exported[kind], noun, plural)}, and now has ${this.#counts[kind]}. ` +
          'If you meant to add or remove lines, correct the count in this one',
      );
    }
  }
}
