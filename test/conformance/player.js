import { DbError } from 'slicedb';
import { KEY_CREATOR_ERROR, keyCreatorFor, nullifierFor, toAnswer, toArgument } from './trace.js';

/**
 * Replays the calls of one trace. It keeps databases, indexes, transactions and cursors under their names in the trace.
 */
export class Player {
  #name;
  #schema;
  #env;
  #readers = {};
  #transactions = {};
  #cursors = {};

  constructor(name, schema) {
    this.#name = name;
    this.#schema = schema;
  }

  /**
   * Opens the trace's databases, indexes and foreign keys in a store that other traces also use. If `givesOptions` is
   * false, the databases are opened without options, which tests that the options were stored.
   */
  async enter(env, givesOptions) {
    const { databases, indexes, foreign } = this.#schema;
    this.#env = env;
    for (const [name, options] of Object.entries(databases)) {
      const key = ['recno', 'queue'].includes(options.type) ? undefined : 'bytes';
      const given = givesOptions ? { ...options, key, value: 'bytes' } : undefined;
      this.#readers[name] = await env.database(`${this.#name} ${name}`, given);
    }
    const existing = Object.keys(indexes).filter((name) => !indexes[name].late || name in this.#readers);
    for (const name of existing) await this.#associate(name);
    for (const { parent, index, onDelete } of foreign) {
      const rule = onDelete === 'nullify' ? { onDelete, nullify: nullifierFor(indexes[index]) } : { onDelete };
      await this.#readers[parent].associateForeign(this.#readers[index], rule);
    }
  }

  async #associate(name) {
    const index = this.#schema.indexes[name];
    const options = { key: 'bytes', unique: index.unique, multiple: index.multiple, local: index.local };
    this.#readers[name] = await this.#readers[index.on].associate(name, keyCreatorFor(index), options);
  }

  /** Makes one call, and returns its result or error in the notation of the step's `expect`. */
  async answer(step) {
    try {
      return toAnswer(await this.#call(step));
    } catch (error) {
      if (!(error instanceof DbError) && error !== KEY_CREATOR_ERROR) throw error;
      return { error: error.code, size: error.size };
    }
  }

  #call({ op, db, cursor, txn, parent, key, value, expect: _expect, ...rest }) {
    const options = { ...rest, txn: this.#transactions[txn] };
    for (const bound of ['gte', 'lt']) if (bound in rest) options[bound] = toArgument(rest[bound]);
    const data = [key, value].filter((item) => item !== undefined).map(toArgument);
    const reader = this.#readers[db];
    if (cursor && op !== 'cursor') return this.#cursors[cursor][op](...data, options);

    const special = {
      associate: () => this.#associate(db),
      begin: () => {
        this.#transactions[txn] = (this.#transactions[parent] ?? this.#env).begin();
      },
      commit: () => options.txn.commit(),
      abort: () => options.txn.abort(),
      cursor: () => {
        this.#cursors[cursor] = reader.cursor(options);
      },
      getMany: () => reader.getMany(rest.keys.map(toArgument), options),
      getInto: async () => {
        const buffer = Buffer.alloc(rest.buffer, '?');
        const size = await reader.getInto(data[0], buffer, options);
        return size === undefined ? undefined : [size, buffer.subarray(0, size)];
      },
      // slicedb keeps hash databases in key order too, so their entries need no sorting here.
      entries: () => reader.entries(options).toArray(),
      join: () => {
        const conditions = rest.on.map(([index, wanted]) => [this.#readers[index], toArgument(wanted)]);
        return reader.join(conditions, options).toArray();
      },
    };
    return special[op] ? special[op]() : reader[op](...data, options);
  }
}
