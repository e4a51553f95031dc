// A session makes calls on an open store, and records them in the history that history-checker.js checks.
import { EXCEPTION, TRANSIENT_CODES } from '../simulator/faults.js';
import { CallTracker, schemaRaceCode } from './call-tracker.js';
import { csvOf } from './csv.js';
import { abbreviate } from './history-checker.js';
import { rebuildIndex } from './model.js';
import { appendMarkerKey, SCHEMA } from './schema.js';

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export const kindOf = ({ mode, steps }) =>
  mode === 'standalone' ? steps[0].kind : mode === 'autocommit' ? 'autocommit write' : mode;

const pairs = async (scan, second) => (await scan.toArray()).map((entry) => [entry.key, entry[second]]);

async function* trickle(rows) {
  for (const [i, row] of rows.entries()) {
    if (i % 4 === 0) await pause(1);
    yield row;
  }
}

/**
 * Runs each kind of step on the store. The arguments are the session, the step, the handles that the step names, and
 * the scope, which is { txn }, { snapshot } or undefined.
 */
const STEPS = {
  get: (_, { key }, { db }, scope) => db.getAll(key, scope),
  count: (_, __, { db }, scope) => db.count(scope),
  scan: (_, __, { db }, scope) => pairs(db.entries(scope), 'value'),
  scanIndex: (_, __, { index }, scope) => pairs(index.entries(scope), 'primaryKey'),
  put: (_, { key, value }, { db }, scope) => db.put(key, value, scope),
  delete: (_, { key }, { db }, scope) => db.delete(key, scope),
  deleteRange: (_, { gte, lte }, { db }, scope) => db.deleteRange({ gte, lte, ...scope }),
  deleteListed: (_, { key }, { index }, scope) => index.delete(key, scope),
  async increment(_, { key, stamp }, { db }, scope) {
    const old = await db.get(key, scope);
    await db.put(key, { stamp, count: (old?.count ?? 0) + 1 }, scope);
    return old?.stamp && { stamp: old.stamp };
  },
  update: (_, { key, stamp }, { db }) =>
    db.update(key, (old) => ({ stamp, count: (old?.count ?? 0) + 1 })).then(({ count }) => count),
  truncate: (_, __, { db }, scope) => db.truncate(scope),
  load: async (_, { rows, onDuplicate, slow }, { db }) =>
    (await db.load(slow ? trickle(rows) : rows, { onDuplicate })).loaded,
  async loadFile({ paths }, step, { db }) {
    const { text, options } = csvOf(step);
    return (await db.loadFile(paths.inputFile(text), { ...options, onDuplicate: step.onDuplicate })).loaded;
  },
  async consume(_, __, { db }, scope) {
    const job = await db.consume(scope);
    return job && [job.key, job.value];
  },
  async append({ tables }, { value }, { db }, scope) {
    const number = await db.append(value, scope);
    await tables.notes.handle.put(appendMarkerKey(number), value, scope);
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

const ROLL_BACK = new Error('The workload rolls this transaction back');

export class Session {
  env;
  /** `paths.inputFile(text)` writes a file and returns its path. `paths.backupFolder(id)` returns a backup's path. */
  paths;
  /** For each database: its handle, the handles of its indexes, and their foreign key rules. */
  tables = {};
  /** Whether the store has failed or is closing. The session then starts no more calls. */
  isStopped = false;
  isMultiProcess;
  /** The option that the store was opened with. */
  writeOrder = 'database';
  #closing = false;
  #record;
  #isExpectedError;
  #tracker;

  /**
   * `record(entry)` appends to the history. `isExpectedError(error, steps)` returns whether the faults so far can
   * explain an error of a call with those steps. `tracker` is passed only if other processes share the history.
   */
  constructor(env, record = () => {}, isExpectedError = () => false, paths = undefined, tracker = undefined) {
    this.isMultiProcess = tracker !== undefined;
    this.#tracker = tracker ?? new CallTracker();
    this.env = env;
    this.paths = paths;
    this.#record = record;
    this.#isExpectedError = isExpectedError;
  }

  /** Opens every database and index, checks each index against its records, and returns { state, slices }. */
  async readState() {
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
        throw new Error(
          `The index ${index} of ${db} has\n  ${abbreviate(stored)}\nand a rebuild\n  ${abbreviate(rebuilt)}`,
        );
      }
      state[db] = { rows, indexes: { ...rules } };
    }
    return { state, slices: this.env.sliceCount };
  }

  /** Opens whichever of these databases and their indexes exist. A replica uses this, since it cannot create them. */
  async openHandles(databases) {
    const unlessMissing = (error) => {
      const isMissing = error.code === 'ENOENT' || error.code === 'EACCES' || /no longer exists/.test(error.message);
      if (!isMissing) this.#outcomeOfError(error);
    };
    for (const db of databases) {
      if (!this.tables[db]) await STEPS.create(this, { db }).catch(unlessMissing);
      const { handle, indexes } = this.tables[db] ?? {};
      for (const index of handle ? Object.keys(SCHEMA[db].indexes) : [])
        if (!indexes[index]) await STEPS.associate(this, { db, index }, { db: handle }).catch(unlessMissing);
    }
  }

  async verify() {
    const report = await this.env.verify().catch((error) => void this.#outcomeOfError(error));
    const isUnexpected = (message) => !this.#isExpectedError({ code: 'DB_VERIFY_BAD', message });
    if (report?.problems.some(isUnexpected)) throw new Error(`verify() finds: ${abbreviate(report.problems)}`);
  }

  /**
   * Makes a backup, which must hold the state at the time of the call. Its contents are checked after the process ends.
   */
  async backup() {
    if (this.isStopped) return;
    const id = this.#tracker.nextId++;
    this.#record({ id, mode: 'backup', steps: [{ kind: 'backup' }] });
    const finished = this.env.backup(this.paths.backupFolder(id));
    this.#record({ id, outcome: 'acknowledged' });
    try {
      await finished;
      this.#record({ id, finished: true });
    } catch (error) {
      if (!this.#isExpectedError(error)) throw error;
    }
  }

  close() {
    this.isStopped = true;
    this.#closing = true;
    return this.env.close();
  }

  /**
   * Returns 'refused' if the error means that the call had no effect, or undefined if the outcome is unknown. Rethrows
   * an error that no fault explains.
   */
  #outcomeOfError(error, steps) {
    if (this.#closing && error.code === 'EINVAL') return 'refused';
    if (!this.#isExpectedError(error, steps)) throw error;
    if (error.message.includes('may or may not have happened')) return undefined;
    if ([...TRANSIENT_CODES, 'DB_VERIFY_BAD'].includes(error.code) || error.message === EXCEPTION) return 'refused';
    this.isStopped = true;
    return undefined;
  }

  /** Returns a function that runs the step. Handles are looked up at once, so that they are no newer than the call. */
  #prepare(step) {
    const table = this.tables[step.db];
    const handles = { db: table?.handle, index: table?.indexes[step.index] };
    const mayBeGone = ['scanIndex', 'deleteListed'].includes(step.kind) || SCHEMA[step.db]?.removable;
    return async (scope) => {
      try {
        return (await STEPS[step.kind](this, step, handles, scope)) ?? null;
      } catch (error) {
        const breaksRule = error.code === 'DB_KEYEXIST' || error.code === 'DB_FOREIGN_CONFLICT';
        if (error.code === 'DB_SLICE_CORRUPT' && step.kind === 'setSlicing') return { refused: error.code };
        if (breaksRule || (error.code === 'EINVAL' && mayBeGone && !this.#closing)) return { refused: error.code };
        const refused = this.isMultiProcess && schemaRaceCode(step, error);
        if (refused) return { refused };
        throw error;
      }
    };
  }

  /**
   * Makes one call, records it in the history, and returns whether it was acknowledged. The modes are:
   * - 'autocommit': one write without a transaction.
   * - 'standalone': any other single operation, such as a load, a scan or a schema change.
   * - 'transaction', 'rollback' and 'snapshot': several steps, with a pause of `wait` ms before the last.
   */
  async call(mode, steps, wait = 0) {
    if (this.isStopped) return false;
    const id = this.#tracker.nextId++;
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

    this.#record({ id, mode, steps, writeOrder: this.writeOrder });
    const call = this.#tracker.begin(this, steps[0] ?? {});
    try {
      if (mode === 'snapshot') return await this.#inSnapshot(id, perform);
      await (mode === 'autocommit' || mode === 'standalone'
        ? perform()
        : this.env.transaction((txn) => perform({ txn })));
    } catch (error) {
      if (error !== ROLL_BACK) {
        const lostSchemaRace =
          call.racesSchemaChange && call.kind.startsWith('load') && error.code === 'DB_LOCK_DEADLOCK';
        const outcome = lostSchemaRace ? 'refused' : this.#outcomeOfError(error, steps);
        if (outcome) this.#record({ id, outcome });
        return false;
      }
    } finally {
      this.#tracker.end(call);
    }
    this.#record({ id, outcome: 'acknowledged' });
    return true;
  }

  /** A snapshot shows the state from when it was taken, so the call is acknowledged before its reads run. */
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
