// The random workload. It runs concurrent callers: writers, loaders, a reader, and one caller each for schema changes,
// slice callback changes, reslices, compactions and backups.
import { DEFAULT_TUNING } from '@slicedb/slice-router';
import { fileRows, hasColumns } from './csv.js';
import { Records, SHELF_KEYS } from './records.js';
import { SCHEMA } from './schema.js';
import { pause } from './session.js';

/**
 * Chooses the features that a seed uses. Enabling only a subset makes those features interact more often (swarm
 * testing).
 */
export function chooseProfile(random) {
  const groups = [
    ['vendors', 'items'],
    ['vendors', 'items', 'parts'],
    ['notes', 'jobs'],
    ['tags'],
    ['events'],
    ['drafts'],
    ['shelves'],
    ['counters'],
  ];
  const databases = new Set(
    random.times(1, 3, () => groups[random.chance(0.4) ? random.below(2) : random.below(groups.length)]).flat(),
  );
  return {
    databases: [...databases],
    sliceCounts: [1, 1, 2, 2, 2, 2, 3, 3, 4, 5],
    keys: random.pick([4, 10, 24]),
    uniqueKeys: random.pick([12, 400]),
    longKeys: random.chance(0.1) ? 0.15 : 0,
    longValues: random.chance(0.1) ? 0.2 : 0,
    loads: random.chance(0.6),
    files: random.chance(0.3),
    compactions: random.chance(0.25),
    backups: random.chance(0.15),
    reslices: random.chance(0.45),
    schemaChanges: random.chance(0.5),
    damage: random.chance(0.25),
    writeOrder: random.pick(['database', 'key']),
  };
}

/** Chooses limits that are often small enough for a few calls to reach them. */
export const chooseTuning = (random) => ({
  flushBytes: random.pick([300, 1500, 5000, 1_000_000]),
  reclaimDelay: random.pick([3, 30, 1000]),
  historyBytes: random.pick([0, 10_000, 1_000_000]),
  blockBytes: random.pick([16, 100, 4096]),
  sectionBlocks: random.pick([1, 2, 64]),
  fileBytes: random.pick([60, 250, 250, 1000, 1000, 1_000_000]),
  sortBytes: random.pick([100, 100_000]),
  stepEntries: random.pick([2, 8, 100]),
  cacheSize: random.pick([0, 1000, 100_000]),
  // With 64 MiB, a load creates its own kernel instance for each slice. That is slow, so it is chosen rarely.
  loadMemory: random.chance(0.02) ? 2 ** 26 : random.pick([200, 100_000]),
  smallBuild: random.pick([0, 0, 500]),
  largeCommit: random.pick([2, 4, 12, 10_000, 10_000]),
  // The owner waits out a read lease in a busy loop, during which no simulated event can run.
  readLease: 0,
});

export const chooseFullTuning = (random) => ({ ...DEFAULT_TUNING, ...chooseTuning(random) });

export class Workload {
  #session;
  #random;
  #profile;
  #records;
  /** The recently written keys of each database. */
  #recent = {};

  constructor(session, random, profile, state) {
    this.#session = session;
    this.#random = random;
    this.#profile = profile;
    this.#records = new Records(random, profile);
    for (const db in SCHEMA) this.#recent[db] = state[db]?.rows.map(([key]) => key) ?? [];
  }

  async run() {
    const random = this.#random;
    const { loads, reslices, schemaChanges, compactions, backups, databases } = this.#profile;
    await this.#setUp();
    const callers = [
      ...random.times(1, 3, () => this.#repeat(2, 7, 2, () => this.write())),
      ...random.times(0, loads ? 2 : 0, () => this.#repeat(1, 2, 10, () => this.#load())),
      this.#repeat(0, 2, 15, () => this.#read()),
      this.#repeat(0, schemaChanges ? 4 : 0, 8, () => this.#changeSchema()),
      this.#repeat(0, reslices ? 2 : 0, 10, () => this.#reslice()),
      this.#repeat(0, compactions ? 2 : 0, 20, () => this.#standalone({ kind: 'compact' })),
      this.#repeat(0, backups ? 2 : 0, 30, () => this.#session.backup()),
      ...random.times(0, databases.includes('counters') ? 5 : 0, () => this.#repeat(1, 3, 1, () => this.#contend())),
      this.#repeat(0, databases.includes('shelves') ? 3 : 0, 15, () => this.#changeSlicing()),
    ];
    await Promise.all(callers);
  }

  /**
   * Runs the workload together with frequent short reads, which would reveal a stale view of another process's commits.
   */
  runWithQuickReads() {
    return Promise.all([this.run(), this.#repeat(2, 8, 15, () => this.#quickRead())]);
  }

  /** Runs the read-only workload of a replica, while other processes write. */
  async runAsReplica() {
    const { backups, databases } = this.#profile;
    const quickRead = async () => {
      await this.#session.openHandles(databases);
      await this.#quickRead();
    };
    await Promise.all([
      this.#repeat(10, 40, 8, quickRead),
      this.#repeat(1, 4, 40, () => this.#read()),
      this.#repeat(0, backups ? 1 : 0, 60, () => this.#session.backup()),
    ]);
  }

  #quickRead() {
    const db = this.#random.pick(Object.keys(this.#session.tables));
    return db && this.#standalone({ kind: this.#random.pick(['scan', 'scan', 'count']), db });
  }

  async #repeat(least, most, longestPause, act) {
    for (let left = this.#random.between(least, most); left > 0 && !this.#session.isStopped; left--) {
      if (this.#random.chance(0.7)) await pause(this.#random.fraction() * longestPause);
      await act();
    }
  }

  #standalone(step) {
    return this.#session.call('standalone', [step]);
  }

  async #setUp() {
    const { tables } = this.#session;
    const missing = this.#profile.databases.filter((db) => !tables[db]);
    await Promise.all(missing.map((db) => this.#standalone({ kind: 'create', db })));
    const addIndex = async ({ db, index }) => {
      // Never skip an index that has a key creator function if there are other processes. Once one of them has created
      // the index, this process could not write without the function.
      if (this.#random.chance(0.3) && !(this.#session.isMultiProcess && SCHEMA[db].indexes[index].keyOf)) return;
      await this.#standalone({ kind: 'associate', db, index });
      if (this.#mayHaveRule(db, index) && this.#random.chance(0.9)) await this.#setRule(db, index);
    };
    await Promise.all(this.#indexesOf(missing).map(addIndex));
  }

  #indexesOf(databases) {
    const present = databases.filter((db) => this.#session.tables[db]);
    return present.flatMap((db) => Object.keys(SCHEMA[db].indexes).map((index) => ({ db, index })));
  }

  #mayHaveRule(db, index) {
    const { tables } = this.#session;
    return tables[db].indexes[index] && tables[SCHEMA[db].indexes[index].parent];
  }

  #setRule(db, index) {
    return this.#standalone({
      kind: 'setRule',
      db,
      index,
      rule: this.#random.pick(['cascade', 'cascade', 'nullify', 'abort']),
    });
  }

  #changeSchema() {
    const random = this.#random;
    const { tables } = this.#session;
    if (this.#profile.databases.includes('drafts') && random.chance(0.5)) {
      return this.#standalone({ kind: tables.drafts ? 'remove' : 'create', db: 'drafts' });
    }
    const { db, index } = random.pick(this.#indexesOf(Object.keys(tables))) ?? {};
    if (!db) return undefined;
    if (!tables[db].indexes[index]) return this.#standalone({ kind: 'associate', db, index });
    if (tables[db].rules[index]) return this.#standalone({ kind: 'setRule', db, index, rule: null });
    if (this.#mayHaveRule(db, index) && random.chance(0.7)) return this.#setRule(db, index);
    return this.#standalone({ kind: 'dropIndex', db, index });
  }

  /**
   * Empties `shelves`, changes its slice callback and writes to it again. The keys are deleted because truncating would
   * replace the tree. This way, a key that is written again has older versions in another bucket.
   */
  async #changeSlicing() {
    const [random, session, db] = [this.#random, this.#session, 'shelves'];
    if (!session.tables[db]) return;
    await session.call(
      'transaction',
      SHELF_KEYS.map((key) => ({ kind: 'delete', db, key })),
    );
    await this.#standalone({ kind: 'setSlicing', db, before: random.pick(SCHEMA[db].slicings) });
    const puts = random.times(1, 3, () => this.#row(db)).map(([key, value]) => ({ kind: 'put', db, key, value }));
    await session.call('transaction', puts);
  }

  /** Changes a hot key, mostly in a transaction that does more, so that transactions run in groups. */
  #contend() {
    const [random, session] = [this.#random, this.#session];
    if (!session.tables.counters) return undefined;
    if (random.chance(0.2)) return session.call('autocommit', [this.#counterStep(false)]);
    const steps = [this.#counterStep(true), ...random.times(0, 1, () => this.#step(true))];
    return session.call(random.chance(0.1) ? 'rollback' : 'transaction', steps, random.pick([0, 0, 0, 0, 1, 25]));
  }

  #counterStep(inTransaction) {
    const random = this.#random;
    const kind = inTransaction ? 'increment' : 'update';
    return {
      kind,
      db: 'counters',
      key: random.pick(['hot', 'hot', 'hot', 'warm']),
      stamp: random.between(100_000, 999_999),
    };
  }

  #reslice() {
    return this.#standalone({ kind: 'reslice', count: this.#random.pick(this.#profile.sliceCounts) });
  }

  #parentKey = (parent) => this.#random.pick(this.#recent[parent].slice(-6));

  #row(db) {
    const row = [this.#records.key(db), this.#records.value(db, this.#parentKey)];
    this.#recent[db].push(row[0]);
    return row;
  }

  #step(inTransaction) {
    const random = this.#random;
    const { tables } = this.#session;
    const db = random.pick(Object.keys(tables));
    // Appends run only in transactions, because the model needs the record number before the commit.
    if (db === 'jobs' && (!inTransaction || !tables.notes || random.chance(0.3))) return { kind: 'consume', db };
    if (db === 'jobs') return { kind: 'append', db, value: this.#records.value(db) };
    if (db === 'counters' && random.chance(0.7)) return this.#counterStep(inTransaction);

    const reads = inTransaction ? 1 : 0;
    const writes = { put: 14, delete: 4, deleteRange: 1.5, deleteListed: 0.5, truncate: 0.5 };
    const kind = random.weighted({ ...writes, get: 2 * reads, count: reads, scanIndex: reads });
    const index = random.pick(Object.keys(tables[db].indexes));
    if (kind === 'scanIndex') return index ? { kind, db, index } : { kind: 'scan', db };
    const someKey = () => random.pick(this.#recent[db]) ?? this.#records.key(db);
    if (kind === 'deleteRange') {
      const [gte, lte] = [someKey(), someKey()].sort();
      return { kind, db, gte, lte };
    }
    if (kind === 'deleteListed') {
      const listed = index && [this.#records.value(db, this.#parentKey)[SCHEMA[db].indexes[index].field]].flat()[0];
      return listed === undefined || listed === null
        ? { kind: 'delete', db, key: someKey() }
        : { kind, db, index, key: listed };
    }
    if (kind !== 'put') return { kind, db, key: someKey() };
    const [key, value] = this.#row(db);
    return { kind, db, key, value };
  }

  /** Makes a random transaction or a few autocommit writes. Returns whether all were acknowledged. */
  async write() {
    const random = this.#random;
    const session = this.#session;
    if (Object.keys(session.tables).length === 0) return true;
    const mode = random.weighted({ autocommit: 10, transaction: 10, rollback: 1 });
    if (mode === 'autocommit') {
      return (await Promise.all(random.times(1, 3, () => session.call(mode, [this.#step(false)])))).every(Boolean);
    }
    const steps = random.times(1, 5, () => this.#step(true));
    return session.call(mode, steps, random.pick([0, 0, 1, 12]));
  }

  #load() {
    const random = this.#random;
    const db = random.pick(Object.keys(this.#session.tables).filter((name) => name !== 'jobs'));
    if (!db) return undefined;
    const onDuplicate = !SCHEMA[db].options.duplicates && random.chance(0.1) ? 'error' : 'replace';
    const rows = random.times(1, random.pick([3, 16]), () => this.#row(db));
    if (this.#profile.files && hasColumns(db) && random.chance(0.6)) {
      const dialect = { delimiter: random.pick([',', ';', '\t']), lineEnd: random.pick(['\n', '\r\n']) };
      return this.#standalone({
        kind: 'loadFile',
        db,
        rows: fileRows(db, rows, random.chance(0.3)),
        onDuplicate,
        ...dialect,
      });
    }
    return this.#standalone({ kind: 'load', db, rows, onDuplicate, slow: random.chance(0.3) });
  }

  #read() {
    const random = this.#random;
    if (random.chance(0.1)) return this.#session.verify();
    const steps = Object.entries(this.#session.tables).flatMap(([db, { indexes }]) => [
      { kind: 'count', db },
      ...Object.keys(indexes).flatMap((index) => (random.chance(0.4) ? [{ kind: 'scanIndex', db, index }] : [])),
      { kind: 'scan', db },
    ]);
    return this.#session.call('snapshot', steps, random.pick([0, 5, 40]));
  }
}
