// Makes calls on an open store, and writes the journal that history.js judges.
import { Company, lateRefusal } from './company.js';
import { csvOf } from './csv.js';
import { brief } from './history.js';
import { rebuildIndex } from './model.js';
import { receiptFor, SCHEMA } from './schema.js';

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export const kindOf = ({ mode, steps }) => (mode === 'job' ? steps[0].kind : mode === 'call' ? 'single write' : mode);

const pairs = async (scan, second) => (await scan.toArray()).map((entry) => [entry.key, entry[second]]);

async function* trickle(rows) {
  for (const [i, row] of rows.entries()) {
    if (i % 4 === 0) await pause(1);
    yield row;
  }
}

/** Each gets the session, the step, the handles that the step names, and { txn } or { snapshot }. */
const STEPS = {
  get: (_, { key }, { db }, scope) => db.getAll(key, scope),
  count: (_, __, { db }, scope) => db.count(scope),
  scan: (_, __, { db }, scope) => pairs(db.entries(scope), 'value'),
  scanIndex: (_, __, { index }, scope) => pairs(index.entries(scope), 'primaryKey'),
  put: (_, { key, value }, { db }, scope) => db.put(key, value, scope),
  delete: (_, { key }, { db }, scope) => db.delete(key, scope),
  truncate: (_, __, { db }, scope) => db.truncate(scope),
  load: async (_, { rows, onDuplicate, slow }, { db }) =>
    (await db.load(slow ? trickle(rows) : rows, { onDuplicate })).loaded,
  async loadFile({ places }, step, { db }) {
    const { text, options } = csvOf(step);
    return (await db.loadFile(places.inputFile(text), { ...options, onDuplicate: step.onDuplicate })).loaded;
  },
  async consume(_, __, { db }, scope) {
    const job = await db.consume(scope);
    return job && [job.key, job.value];
  },
  async append({ tables }, { value }, { db }, scope) {
    const number = await db.append(value, scope);
    await tables.notes.handle.put(receiptFor(number), value, scope);
    return number;
  },
  async create({ env, tables }, { db }) {
    const handle = await env.database(db, SCHEMA[db].options);
    tables[db] = { handle, indexes: {}, rules: {} };
  },
  async remove({ env, tables }, { db }) {
    await env.removeDatabase(db);
    delete tables[db];
  },
  async associate({ tables }, step, { db }) {
    const { field, keyOf = { field }, options } = SCHEMA[step.db].indexes[step.index];
    tables[step.db].indexes[step.index] = await db.associate(step.index, keyOf, options);
  },
  async dropIndex({ tables }, step, { db }) {
    await db.dropIndex(step.index);
    delete tables[step.db].indexes[step.index];
  },
  async setRule({ tables }, step, { index }) {
    const parent = tables[SCHEMA[step.db].indexes[step.index].parent].handle;
    await (step.rule ? parent.associateForeign(index, { onDelete: step.rule }) : parent.dropForeign(index));
    tables[step.db].rules[step.index] = step.rule;
  },
  reslice: ({ env }, { count }) => env.reslice(count),
  compact: ({ env }) => env.compact(),
  setSlicing: (_, { before }, { db }) => db.setSliceCallback({ before }),
};

const ROLL_BACK = new Error('The transaction gives up');

export class Session {
  env;
  /** `inputFile(text)` writes a file and gives its path, and `backupFolder(id)` says where a backup goes. */
  places;
  /** By database: its handle, its indexes' handles, and their rules. */
  tables = {};
  /** Set once the store has failed or is being closed. */
  over = false;
  hasCompany;
  #closing = false;
  #record;
  #isExcused;
  #company;

  /** `isExcused` says whether the faults so far can explain an error with this code. */
  constructor(env, record = () => {}, isExcused = () => false, places = undefined, company = undefined) {
    this.hasCompany = company !== undefined;
    this.#company = company ?? new Company();
    this.env = env;
    this.places = places;
    this.#record = record;
    this.#isExcused = isExcused;
  }

  /** Takes up what the store has, checks every index against a rebuild, and gives { state, slices }. */
  async survey() {
    const state = {};
    for (const db of await this.env.databaseNames()) {
      await STEPS.create(this, { db });
      const { handle, indexes, rules } = this.tables[db];
      const rows = await STEPS.scan(this, {}, { db: handle });
      if ((await handle.count()) !== rows.length) throw new Error(`The count of ${db} is not ${rows.length}.`);
      for (const { name: index, foreign } of (await handle.describe()).indexes) {
        await STEPS.associate(this, { db, index }, { db: handle });
        rules[index] = foreign?.onDelete ?? null;
        const [stored, rebuilt] = [
          await STEPS.scanIndex(this, {}, { index: indexes[index] }),
          rebuildIndex(db, index, rows),
        ];
        if (JSON.stringify(stored) === JSON.stringify(rebuilt)) continue;
        throw new Error(`The index ${index} of ${db} has\n  ${brief(stored)}\nand a rebuild\n  ${brief(rebuilt)}`);
      }
      state[db] = { rows, indexes: { ...rules } };
    }
    return { state, slices: this.env.sliceCount };
  }

  /** For a read-only opening: gets handles for what others have made of these databases so far. */
  async takeUp(databases) {
    const unlessMissing = (error) => {
      const isMissing = error.code === 'ENOENT' || error.code === 'EACCES' || /no longer exists/.test(error.message);
      if (!isMissing) this.#judge(error);
    };
    for (const db of databases) {
      if (!this.tables[db]) await STEPS.create(this, { db }).catch(unlessMissing);
      const { handle, indexes } = this.tables[db] ?? {};
      for (const index of handle ? Object.keys(SCHEMA[db].indexes) : [])
        if (!indexes[index]) await STEPS.associate(this, { db, index }, { db: handle }).catch(unlessMissing);
    }
  }

  async verify() {
    const report = await this.env.verify().catch((error) => void this.#judge(error));
    if (report && !report.ok) throw new Error(`verify() finds: ${brief(report.problems)}`);
  }

  /** Like a snapshot, it shows the moment of the call. What it holds is looked at once the process has ended. */
  async backup() {
    if (this.over) return;
    const id = this.#company.nextId++;
    this.#record({ id, mode: 'backup', steps: [{ kind: 'backup' }] });
    const finished = this.env.backup(this.places.backupFolder(id));
    this.#record({ id, outcome: 'acknowledged' });
    try {
      await finished;
      this.#record({ id, finished: true });
    } catch (error) {
      if (!this.#isExcused(error.code, error)) throw error;
    }
  }

  close() {
    this.over = true;
    this.#closing = true;
    return this.env.close();
  }

  /** Gives the outcome that an error stands for, which is undefined if nobody can know it. */
  #judge(error) {
    if (this.#closing && error.code === 'EINVAL') return 'refused';
    if (!this.#isExcused(error.code, error)) throw error;
    if (error.code === 'ENOSPC') return 'refused';
    this.over = true;
    return undefined;
  }

  /** Looks the handles up now, so that they are no newer than the call. */
  #prepare(step) {
    const table = this.tables[step.db];
    const handles = { db: table?.handle, index: table?.indexes[step.index] };
    const mayBeGone = step.kind === 'scanIndex' || SCHEMA[step.db]?.removable;
    return async (scope) => {
      try {
        return (await STEPS[step.kind](this, step, handles, scope)) ?? null;
      } catch (error) {
        const breaksRule = error.code === 'DB_KEYEXIST' || error.code === 'DB_FOREIGN_CONFLICT';
        if (error.code === 'DB_SLICE_CORRUPT' && step.kind === 'setSlicing') return { refused: error.code };
        if (breaksRule || (error.code === 'EINVAL' && mayBeGone && !this.#closing)) return { refused: error.code };
        const refused = this.hasCompany && lateRefusal(step, error);
        if (refused) return { refused };
        throw error;
      }
    };
  }

  /**
   * Modes: `call` is one write without a transaction, `job` any other single call, and `transaction`, `rollback` and
   * `snapshot` take several steps, with a pause of `wait` ms before the last. Says whether the call was acknowledged.
   */
  async call(mode, steps, wait = 0) {
    if (this.over) return false;
    const id = this.#company.nextId++;
    const prepared = steps.map((step) => this.#prepare(step));
    const perform = async (scope) => {
      const results = [];
      for (const step of prepared) {
        if (wait > 0 && results.length === steps.length - 1) await pause(wait);
        results.push(await step(scope));
      }
      this.#record({ id, results });
      if (mode === 'rollback') throw ROLL_BACK;
    };

    this.#record({ id, mode, steps });
    const call = this.#company.begin(this, steps[0] ?? {});
    try {
      if (mode === 'snapshot') return await this.#inSnapshot(id, perform);
      await (mode === 'call' || mode === 'job' ? perform() : this.env.transaction((txn) => perform({ txn })));
    } catch (error) {
      if (error !== ROLL_BACK) {
        const givesUp = call.isCrossed && call.kind.startsWith('load') && error.code === 'DB_LOCK_DEADLOCK';
        const outcome = givesUp ? 'refused' : this.#judge(error);
        if (outcome) this.#record({ id, outcome });
        return false;
      }
    } finally {
      this.#company.end(call);
    }
    this.#record({ id, outcome: 'acknowledged' });
    return true;
  }

  /** However late it is read, a snapshot shows the moment at which it was taken. */
  async #inSnapshot(id, perform) {
    const snapshot = this.env.snapshot();
    this.#record({ id, outcome: 'acknowledged' });
    try {
      await perform({ snapshot });
      return true;
    } finally {
      await snapshot.close();
    }
  }
}
