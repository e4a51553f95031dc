import { SCHEMA } from './schema.js';

/** Numbers the calls of all sessions that share a history, and tracks which calls overlap with a schema change. */
export class CallTracker {
  nextId = 0;
  #pending = new Set();

  /**
   * Registers a call and returns its record. The record's `racesSchemaChange` becomes true if a concurrent call may
   * change the definition of the same database.
   */
  begin(session, { kind, db }) {
    const call = { session, kind, db, racesSchemaChange: false };
    for (const other of this.#pending) {
      call.racesSchemaChange ||= mayChangeSchemaOf(other, call);
      other.racesSchemaChange ||= mayChangeSchemaOf(call, other);
    }
    this.#pending.add(call);
    return call;
  }

  end(call) {
    this.#pending.delete(call);
  }
}

/**
 * Returns whether the first call may change the definition of the database that `other` uses. Index builds and loads
 * count only across sessions, because within one process they wait for each other.
 */
function mayChangeSchemaOf({ session, kind, db }, other) {
  if (!db || db !== other.db) return false;
  const startsLoadGeneration = kind.startsWith('load') && SCHEMA[db].options.duplicates === 'unsorted';
  return kind === 'setSlicing' || (session !== other.session && (kind === 'associate' || startsLoadGeneration));
}

/**
 * Returns the code to record if a schema change by another process explains this error, or else undefined. The model
 * checks each such refusal, except for EINVAL.
 */
export function schemaRaceCode({ kind }, { code, message }) {
  if (code === 'DB_SECONDARY_BAD' && message.includes('needs its key creator')) return 'EINVAL';
  if (code === 'ENOENT' && (kind === 'remove' || kind === 'dropIndex')) return code;
  const isOutdated = /no longer exists|already refers to|has no foreign key/.test(message);
  return code === 'EINVAL' && kind === 'setRule' && isOutdated ? code : undefined;
}
